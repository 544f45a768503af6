//! Exact elimination of a sparse integer system, for as long as its equations stay short.
//!
//! Each unknown that it removes follows from one of those equations, and so needs no digits of its own.

use dashu::base::UnsignedAbs;

use crate::arith::{Expired, IBig, Pace, gcd};
use crate::base::{Array, array, keep_headroom};

/// The limit on an elimination's effort starts here and doubles, so that the cheapest come first.
const FIRST_LIMIT: usize = 16;

/// Terms that sum to 0, by increasing unknown. The last may be of one more unknown, the multiple of the right-hand side.
#[derive(Clone, Default)]
pub(super) struct SparseEquation {
    terms: Array<(usize, IBig)>,
    words: usize,
}

impl SparseEquation {
    pub fn new(terms: impl Iterator<Item = (usize, IBig)>) -> Self {
        let mut terms: Array<_> = terms.filter(|term| !term.1.is_zero()).collect();
        terms.sort_unstable_by_key(|term| term.0);
        Self::in_order(terms)
    }

    fn in_order(terms: Array<(usize, IBig)>) -> Self {
        Self { words: terms.iter().map(|term| term.1.as_sign_words().1.len()).sum(), terms }
    }

    pub fn terms(&self) -> impl Iterator<Item = (usize, &IBig)> {
        self.terms.iter().map(|term| (term.0, &term.1))
    }

    /// The words of all its coefficients.
    pub fn words(&self) -> usize {
        self.words
    }

    pub fn open<'a>(&'a self, is_open: &'a [bool]) -> impl Iterator<Item = usize> + 'a {
        self.terms.iter().map(|term| term.0).filter(|&unknown| is_open.get(unknown) == Some(&true))
    }

    fn find(&self, unknown: usize) -> Option<&IBig> {
        self.terms.binary_search_by_key(&unknown, |term| term.0).ok().map(|at| &self.terms[at].1)
    }

    pub fn coefficient(&self, unknown: usize) -> &IBig {
        self.find(unknown).expect("the equation holds the unknown")
    }

    /// The combination with `pivot` that lacks `unknown`, in lowest terms.
    fn without(&self, unknown: usize, pivot: &Self) -> Self {
        let (own, other) = (self.coefficient(unknown), pivot.coefficient(unknown));
        let common = gcd(&own.unsigned_abs(), &other.unsigned_abs());
        let (own_factor, other_factor) = (other / &common, -own / &common);
        let mut others = pivot.terms().filter(|term| term.0 != unknown).map(|(j, a)| (j, a * &other_factor)).peekable();
        let mut terms = Array::with_capacity(self.terms.len() + pivot.terms.len() - 2);
        for (j, a) in self.terms().filter(|term| term.0 != unknown) {
            terms.extend(std::iter::from_fn(|| others.next_if(|term| term.0 < j)));
            terms.push((j, a * &own_factor + others.next_if(|term| term.0 == j).map_or(IBig::ZERO, |term| term.1)));
        }
        terms.extend(others);
        terms.retain(|term| !term.1.is_zero());
        let mut sizes = terms.iter().map(|term| (&term.1).unsigned_abs());
        let mut content = sizes.next().unwrap_or_default();
        while let Some(size) = sizes.next().filter(|_| !content.is_one()) {
            content = gcd(&(size % &content), &content);
        }
        if !content.is_one() {
            terms.iter_mut().for_each(|term| term.1 /= &content);
        }
        Self::in_order(terms)
    }
}

pub(super) struct Condensation<'a> {
    equations: &'a mut [SparseEquation],
    /// The unknowns that are neither known nor eliminated.
    is_open: &'a mut [bool],
    /// Those of them that do not already follow from the known ones.
    is_tangled: Array<bool>,
    /// The equations of each tangled unknown.
    meetings: Array<Array<u32>>,
    /// The equations to be looked at.
    waiting: Array<u32>,
}

impl<'a> Condensation<'a> {
    pub fn new(equations: &'a mut [SparseEquation], is_open: &'a mut [bool]) -> Self {
        let mut meetings = array![Array::new(); is_open.len()];
        for (at, equation) in equations.iter().enumerate() {
            keep_headroom(at);
            equation.open(is_open).for_each(|unknown| meetings[unknown].push(at as u32));
        }
        Self { equations, is_tangled: Array::from(&*is_open), is_open, meetings, waiting: Array::new() }
    }

    /// Eliminates each unknown that an equation `gives`, where that handles at most `budget` words. Takes those
    /// equations out and returns them with their unknowns. Each needs only the later ones, and the unknowns left.
    pub fn run(
        mut self,
        budget: usize,
        gives: impl Fn(&SparseEquation, usize) -> bool,
        pace: &Pace,
    ) -> Result<Array<(SparseEquation, usize)>, Expired> {
        let mut pivots = Array::new();
        // Twice, for the equations that these are copies of. Eliminations only save time, so they end at the memory limit.
        let mut words = 2 * self.equations.iter().map(SparseEquation::words).sum::<usize>();
        let doubled = std::iter::successors(Some(FIRST_LIMIT), |limit| limit.checked_mul(2));
        for limit in [0].into_iter().chain(doubled.take_while(|&limit| limit < budget)).chain([budget]) {
            self.waiting.extend((0..self.equations.len() as u32).rev());
            while let Some(at) = self.waiting.pop() {
                pace.poll()?;
                let equation = &self.equations[at as usize];
                let open = || equation.open(&self.is_tangled);
                let Some(unknown) = open().min_by_key(|&unknown| self.meetings[unknown].len()) else { continue };
                let others = self.meetings[unknown].iter().filter(|&&other| other != at);
                let effort =
                    || others.map(|&other| equation.words + self.equations[other as usize].words).sum::<usize>();
                if open().nth(1).is_none() {
                    self.is_tangled[unknown] = false;
                    self.waiting.append(&mut self.meetings[unknown]);
                } else if let effort = effort()
                    && effort <= limit
                    && gives(equation, unknown)
                    && pace.afford(size_of::<u64>() * (words + effort)).is_ok()
                {
                    words += effort;
                    keep_headroom(pivots.len());
                    pivots.push((self.eliminate(at, unknown), unknown));
                }
            }
        }
        Ok(pivots)
    }

    fn eliminate(&mut self, at: u32, unknown: usize) -> SparseEquation {
        let pivot = std::mem::take(&mut self.equations[at as usize]);
        (self.is_open[unknown], self.is_tangled[unknown]) = (false, false);
        for target in std::mem::take(&mut self.meetings[unknown]).into_iter().filter(|&target| target != at) {
            let old = &mut self.equations[target as usize];
            let new = old.without(unknown, &pivot);
            for other in pivot.open(&self.is_tangled) {
                match (old.find(other), new.find(other)) {
                    (None, _) => self.meetings[other].push(target),
                    (_, None) => self.meetings[other].retain(|&equation| equation != target),
                    _ => {}
                }
            }
            *old = new;
            self.waiting.push(target);
        }
        for other in pivot.open(&self.is_tangled) {
            let meetings = &mut self.meetings[other];
            meetings.retain(|&equation| equation != at);
            self.waiting.extend(meetings.first().filter(|_| meetings.len() == 1).copied());
        }
        pivot
    }
}
