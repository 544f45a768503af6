//! A sparse exact vector over one common denominator, so that sums over it need no greatest common divisors.

use std::sync::Arc;

use dashu::base::{BitTest, UnsignedAbs};

use super::rational::twos_in;
use super::{IBig, Rational, UBig, decompose, gcd, lcm, quotient_to_f64};
use crate::base::{Array, StdVec, array, for_each_where, keep_headroom};

/// A sparse vector of exact numbers: a point, a ray, or a row of a tableau. Entries that it does not list are 0.
#[derive(Clone)]
pub struct Vector {
    /// Strictly increasing.
    indices: Array<u32>,
    /// None is zero. Clones share them, since those of a long answer fill megabytes.
    numerators: Arc<Array<IBig>>,
    /// Positive, and not always the least.
    denominator: UBig,
}

impl std::fmt::Debug for Vector {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

impl Default for Vector {
    fn default() -> Self {
        Self { indices: Array::new(), numerators: Arc::default(), denominator: UBig::ONE }
    }
}

impl Vector {
    /// From numerators at distinct indices, in any order, over a positive denominator.
    pub(crate) fn from_numerators(entries: impl IntoIterator<Item = (usize, IBig)>, denominator: UBig) -> Self {
        let mut entries: Array<_> =
            entries.into_iter().filter(|(_, n)| !n.is_zero()).map(|(j, n)| (j as u32, n)).collect();
        entries.sort_unstable_by_key(|entry| entry.0);
        assert!(entries.is_sorted_by(|a, b| a.0 < b.0) && !denominator.is_zero(), "a malformed vector");
        let indices = entries.iter().map(|entry| entry.0).collect();
        Self { indices, numerators: Arc::new(entries.into_iter().map(|entry| entry.1).collect()), denominator }
    }

    /// From the nonzero numerators at the indices 0, 1, 2 and so on, over a positive denominator.
    pub(crate) fn without_gaps(numerators: Array<IBig>, denominator: UBig) -> Self {
        assert!(!numerators.iter().any(IBig::is_zero) && !denominator.is_zero(), "a malformed vector");
        Self { indices: (0..numerators.len() as u32).collect(), numerators: Arc::new(numerators), denominator }
    }

    /// From values at distinct indices, in any order.
    pub(crate) fn from_entries(entries: impl IntoIterator<Item = (usize, Rational)>) -> Self {
        let entries: Array<_> = entries.into_iter().filter(|(_, value)| !value.is_zero()).collect();
        let denominator = entries.iter().fold(UBig::ONE, |common, (_, value)| lcm(&common, &value.bottom()));
        let scale = |(turn, (j, value)): (usize, &(usize, Rational))| {
            keep_headroom(turn);
            let bottom = value.bottom();
            (*j, value.top() * twos_in(&bottom).map_or_else(|| &denominator / bottom, |twos| &denominator >> twos))
        };
        let numerators: Array<_> = entries.iter().enumerate().map(scale).collect();
        Self::from_numerators(numerators, denominator)
    }

    /// The vector with these entries, in order from index 0.
    pub fn from_dense<T: Into<Rational>>(values: impl IntoIterator<Item = T>) -> Self {
        Self::from_entries(values.into_iter().map(Into::into).enumerate())
    }

    /// The exact values of finite doubles at distinct indices.
    pub(crate) fn from_doubles(entries: impl IntoIterator<Item = (usize, f64)>) -> Self {
        let parts: Array<_> = entries.into_iter().map(|(j, value)| (j, decompose(value))).collect();
        let lowest = parts.iter().map(|(_, (_, exponent))| *exponent).fold(0, i32::min);
        let numerators = parts.into_iter().map(|(j, (m, e))| (j, IBig::from(m) << (e - lowest) as usize));
        Self::from_numerators(numerators, UBig::ONE << lowest.unsigned_abs() as usize)
    }

    /// The indices of the nonzero entries, increasing.
    pub fn indices(&self) -> &[u32] {
        &self.indices
    }

    pub(crate) fn numerators(&self) -> &[IBig] {
        &self.numerators
    }

    pub(crate) fn denominator(&self) -> &UBig {
        &self.denominator
    }

    /// The indices of the nonzero entries with their numerators.
    pub(crate) fn entries(&self) -> impl ExactSizeIterator<Item = (usize, &IBig)> + Clone {
        self.indices.iter().map(|&j| j as usize).zip(self.numerators())
    }

    /// [`Vector::entries`], to be changed in place.
    pub(crate) fn into_entries(self) -> impl Iterator<Item = (usize, IBig)> {
        self.indices.into_iter().map(|j| j as usize).zip(Arc::unwrap_or_clone(self.numerators))
    }

    /// The entry at `index`.
    pub fn get(&self, index: usize) -> Rational {
        let found = self.indices.binary_search_by_key(&index, |&j| j as usize);
        found.map_or(Rational::ZERO, |at| self.value_at(at))
    }

    /// The value of the `at`-th nonzero entry.
    pub(crate) fn value_at(&self, at: usize) -> Rational {
        let value = Rational::from_parts(self.numerators[at].clone(), self.denominator.clone());
        // A long value takes small blocks, and callers collect them by the million.
        if value.words().is_none() {
            keep_headroom(at);
        }
        value
    }

    /// The nonzero entries with their indices, increasing.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (usize, Rational)> + '_ {
        self.indices.iter().enumerate().map(|(at, &j)| (j as usize, self.value_at(at)))
    }

    /// The first `len` entries, zeros included.
    pub fn to_dense(&self, len: usize) -> StdVec<Rational> {
        Array::from_iter((0..len).map(|index| self.get(index))).into()
    }

    /// Guesses at the nonzero entries times 2 to the `shift`.
    pub(crate) fn doubles(&self, shift: i64) -> Array<f64> {
        self.numerators.iter().map(|n| quotient_to_f64(n, &self.denominator, shift)).collect()
    }

    /// The binary logarithm of the largest entry, to within 1.
    pub(crate) fn magnitude(&self) -> i64 {
        let longest = self.numerators.iter().map(BitTest::bit_len).max();
        longest.map_or(0, |bits| bits as i64 - self.denominator.bit_len() as i64)
    }

    /// The same vector over its least common denominator.
    pub(crate) fn reduced(mut self) -> Self {
        let mut common = self.denominator.clone();
        for numerator in self.numerators() {
            if common.is_one() {
                return self;
            }
            common = gcd(&common, &numerator.unsigned_abs());
        }
        Arc::make_mut(&mut self.numerators).iter_mut().for_each(|numerator| *numerator /= &common);
        self.denominator /= common;
        self
    }

    /// The positive multiple whose entries are coprime integers.
    pub(crate) fn primitive(mut self) -> Self {
        let common = self.numerators.iter().fold(UBig::ZERO, |common, n| gcd(&common, &n.unsigned_abs()));
        Arc::make_mut(&mut self.numerators).iter_mut().for_each(|numerator| *numerator /= &common);
        Self { denominator: UBig::ONE, ..self }
    }

    pub(crate) fn negated(&self) -> Self {
        let numerators = Arc::new(self.numerators.iter().map(|numerator| -numerator).collect());
        Self { indices: self.indices.clone(), numerators, denominator: self.denominator.clone() }
    }

    /// `self + factor * other`.
    pub(crate) fn plus_multiple(&self, factor: &Rational, other: &Self) -> Self {
        let theirs = &other.denominator * factor.bottom();
        let denominator = lcm(&self.denominator, &theirs);
        let (own, their) = (&denominator / &self.denominator, factor.top() * (&denominator / theirs));
        let mut rest = other.entries().map(|(j, n)| (j, n * &their)).peekable();
        let mut sums = Array::with_capacity(self.indices.len().max(other.indices.len()));
        for (j, n) in self.entries() {
            sums.extend(std::iter::from_fn(|| rest.next_if(|entry| entry.0 < j)));
            sums.push((j, n * &own + rest.next_if(|entry| entry.0 == j).map_or(IBig::ZERO, |entry| entry.1)));
        }
        sums.extend(rest);
        Self::from_numerators(sums, denominator)
    }

    pub(crate) fn bytes(&self) -> usize {
        self.numerators.iter().map(|n| size_of::<(u32, IBig)>() + n.bit_len() / 8).sum()
    }
}

impl PartialEq for Vector {
    fn eq(&self, other: &Self) -> bool {
        let mut pairs = self.numerators.iter().zip(other.numerators());
        self.indices == other.indices
            && if self.denominator == other.denominator {
                pairs.all(|(a, b)| a == b)
            } else {
                pairs.all(|(a, b)| a * &other.denominator == b * &self.denominator)
            }
    }
}

impl Eq for Vector {}

/// All `len` entries of the vector of doubles that has `values` at the indices in `support`, and 0 elsewhere.
pub(crate) fn scatter(len: usize, support: &[u32], values: &[f64]) -> Array<f64> {
    let mut dense = array![0.0; len];
    support.iter().zip(values).for_each(|(&index, &value)| dense[index as usize] = value);
    dense
}

/// Finds where a sorted list of indices meets the columns of many rows.
pub(crate) struct Lookup<'a> {
    indices: &'a [u32],
    /// For each 32 indices, a bit for each that is listed, and how many are listed before them.
    blocks: Array<(u32, u32)>,
}

impl<'a> Lookup<'a> {
    /// A search in a row costs about as much as stepping over this many of its columns.
    const SEARCH_COST: usize = 12;

    fn block_count(indices: &[u32]) -> usize {
        indices.last().map_or(0, |&last| last as usize / 32 + 1)
    }

    /// The steps that it takes to build one.
    pub fn size(indices: &[u32]) -> usize {
        indices.len() + Self::block_count(indices)
    }

    pub fn new(indices: &'a [u32]) -> Self {
        let mut blocks = array![(0_u32, 0_u32); Self::block_count(indices)];
        for (at, &index) in indices.iter().enumerate().rev() {
            let block = &mut blocks[index as usize / 32];
            *block = (block.0 | 1 << (index % 32), at as u32);
        }
        Self { indices, blocks }
    }

    /// The place of `index` among the indices, if it is one.
    #[inline]
    pub fn place(&self, index: usize) -> Option<usize> {
        let (bits, before) = *self.blocks.get(index / 32)?;
        (bits >> (index % 32) & 1 == 1).then(|| (before + (bits & ((1 << (index % 32)) - 1)).count_ones()) as usize)
    }

    /// Calls `visit(place in columns, place in the indices)` for each index that the sorted `columns` hold too.
    #[inline]
    pub fn meet(&self, columns: &[u32], mut visit: impl FnMut(usize, usize)) {
        if columns.len() > Self::SEARCH_COST * self.indices.len() {
            let mut from = 0;
            for (at, &index) in self.indices.iter().enumerate() {
                let mut step = 1;
                while columns.get(from + step).is_some_and(|&column| column < index) {
                    (from, step) = (from + step, step * 2);
                }
                from += columns[from..columns.len().min(from + step)].partition_point(|&column| column < index);
                match columns.get(from) {
                    Some(&column) if column == index => visit(from, at),
                    Some(_) => {}
                    None => return,
                }
            }
            return;
        }
        let blocks = &self.blocks[..];
        let is_listed = |j: u32| blocks.get(j as usize / 32).map_or(0, |block| block.0) >> (j % 32) & 1 == 1;
        for_each_where(columns, is_listed, |place| {
            let ((bits, before), bit) = (blocks[columns[place] as usize / 32], columns[place] % 32);
            visit(place, (before + (bits & ((1 << bit) - 1)).count_ones()) as usize);
        });
    }
}
