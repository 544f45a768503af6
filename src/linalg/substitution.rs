//! Long entries of an integer solution from the equations that it solves. That takes time linear in their length, which
//! joining their digits does not.

use super::Lists;
use crate::arith::{Expired, IBig, Pace, UBig, Vector};
use crate::base::{Array, array};

/// An equation is the cheaper way to an unknown with this many digits for each of its terms, and for three more.
const DIGITS_PER_TERM: usize = 5;

/// Which unknowns follow from the others, and how.
#[derive(Default)]
pub(super) struct Substitution {
    /// Each equation with the unknown that it gives, in an order in which that is its only open one.
    steps: Array<(usize, usize)>,
    is_given: Array<bool>,
}

impl Substitution {
    /// For unknowns with `lengths` digits. The `incomplete` equations have more terms than their lists.
    pub fn new(equations: &Lists<i128>, incomplete: impl Iterator<Item = usize>, lengths: &[usize]) -> Self {
        let (size, pays) =
            (lengths.len(), |terms: usize, unknown: usize| lengths[unknown] >= DIGITS_PER_TERM * (terms + 3));
        let mut is_open: Array<bool> = (0..size).map(|unknown| pays(1, unknown)).collect();
        if !is_open.contains(&true) {
            return Self::default();
        }
        let mut meetings = Lists::default();
        meetings.transpose(equations, size, 0, drop);
        let mut is_usable = array![true; size];
        incomplete.for_each(|equation| is_usable[equation] = false);
        let unknowns = |equation: usize| equations.indices(equation).iter().map(|&unknown| unknown as usize);
        let mut open_counts: Array<usize> = (0..size).map(|e| unknowns(e).filter(|&j| is_open[j]).count()).collect();
        let with_count = |count: usize| (0..size).filter(|&e| is_usable[e] && open_counts[e] == count).collect();
        let (mut ready, mut nearly): (Array<usize>, Array<usize>) = (with_count(1), with_count(2));
        let mut by_reach: Array<usize> = (0..size).collect();
        by_reach.sort_by_key(|&unknown| meetings.len(unknown));
        let mut plan = Self { steps: Array::new(), is_given: array![false; size] };
        loop {
            // With no equation ready, an unknown is left to its digits, and best one that makes an equation ready.
            let equation = ready.pop().or_else(|| nearly.pop());
            let unknown = match equation {
                Some(equation) => unknowns(equation).filter(|&j| is_open[j]).max_by_key(|&j| meetings.len(j)),
                None if by_reach.is_empty() => return plan,
                None => by_reach.pop().filter(|&unknown| is_open[unknown]),
            };
            let Some(unknown) = unknown else { continue };
            if let Some(equation) = equation.filter(|&e| open_counts[e] == 1 && pays(equations.len(e), unknown)) {
                plan.steps.push((equation, unknown));
                plan.is_given[unknown] = true;
            }
            is_open[unknown] = false;
            for other in meetings.indices(unknown).iter().map(|&other| other as usize).filter(|&e| is_usable[e]) {
                open_counts[other] -= 1;
                match open_counts[other] {
                    1 => ready.push(other),
                    2 => nearly.push(other),
                    _ => {}
                }
            }
        }
    }

    pub fn gives(&self, unknown: usize) -> bool {
        self.is_given.get(unknown) == Some(&true)
    }

    /// Fills in the integer solution `x` for the numerators of `rhs` times `multiple`.
    pub fn complete(
        &self,
        equations: &Lists<i128>,
        rhs: &Vector,
        multiple: &UBig,
        x: &mut [IBig],
        pace: &Pace,
    ) -> Result<(), Expired> {
        for &(equation, unknown) in &self.steps {
            pace.poll()?;
            let side = rhs.indices().binary_search(&(equation as u32));
            let (mut rest, mut own) = (side.map_or(IBig::ZERO, |at| &rhs.numerators()[at] * multiple), 1);
            for (j, value) in equations.iter(equation) {
                match value {
                    _ if j == unknown => own = value,
                    1 => rest -= &x[j],
                    -1 => rest += &x[j],
                    _ => rest -= &x[j] * IBig::from(value),
                }
            }
            x[unknown] = rest / IBig::from(own);
        }
        Ok(())
    }
}
