//! Exact multipliers on the known rows of a cone.

use super::rows::{RowRef, Rows};
use crate::arith::{Expired, IBig, Pace, Rational, UBig, lcm};
use crate::base::{Array, array};
use crate::geometric::algebra::Sparse;

/// In increasing order of row. No multiplier is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Combination(Array<(RowRef, Rational)>);

/// An exact vector: integers over a positive denominator.
pub(crate) struct Fraction {
    pub numerators: Sparse,
    pub denominator: UBig,
}

impl FromIterator<(RowRef, Rational)> for Combination {
    /// Multipliers of the same row add up.
    fn from_iter<I: IntoIterator<Item = (RowRef, Rational)>>(entries: I) -> Self {
        let (mut entries, mut sum) = (Array::from_iter(entries), Self::default());
        entries.sort_unstable_by_key(|entry| entry.0);
        entries.into_iter().for_each(|(row, value)| sum.add(row, &value));
        sum
    }
}

impl Combination {
    pub fn of(row: RowRef) -> Self {
        Self(array![(row, Rational::ONE)])
    }

    pub fn iter(&self) -> impl Iterator<Item = (RowRef, &Rational)> + Clone {
        self.0.iter().map(|(row, value)| (*row, value))
    }

    pub fn rows(&self) -> Array<RowRef> {
        self.0.iter().map(|entry| entry.0).collect()
    }

    fn place(&self, row: RowRef) -> Result<usize, usize> {
        self.0.binary_search_by_key(&row, |entry| entry.0)
    }

    pub fn get(&self, row: RowRef) -> Rational {
        self.place(row).map_or(Rational::ZERO, |place| self.0[place].1.clone())
    }

    pub fn add(&mut self, row: RowRef, value: &Rational) {
        match (self.place(row), self.get(row) + value) {
            (Ok(place), sum) if sum.is_zero() => drop(self.0.remove(place)),
            (Ok(place), sum) => self.0[place].1 = sum,
            (Err(_), sum) if sum.is_zero() => {}
            (Err(place), sum) => self.0.insert(place, (row, sum)),
        }
    }

    /// `self + factor * other`.
    pub fn plus(mut self, factor: &Rational, other: &Self) -> Self {
        other.iter().for_each(|(row, value)| self.add(row, &(factor * value)));
        self
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        Self::default().plus(factor, self)
    }

    /// The multipliers as integers over their least common denominator.
    pub fn numerators(&self, pace: &Pace) -> Result<(Array<(RowRef, IBig)>, UBig), Expired> {
        let common = self
            .iter()
            .try_fold(UBig::ONE, |common, (_, value)| pace.poll().map(|()| lcm(&common, &value.bottom())))?;
        let numerator =
            |(row, value): (RowRef, &Rational)| pace.poll().map(|()| (row, value.top() * (&common / value.bottom())));
        Ok((self.iter().map(numerator).collect::<Result<_, _>>()?, common))
    }

    /// `target − Mᵀ self`.
    pub fn shortfall(
        &self,
        target: &Fraction,
        rows: &Rows,
        dimension: usize,
        pace: &Pace,
    ) -> Result<Fraction, Expired> {
        let (numerators, common) = self.numerators(pace)?;
        let mut sum = array![IBig::ZERO; dimension];
        target.numerators.add_to(&mut sum, &common.clone().into());
        for (row, value) in numerators {
            pace.poll()?;
            rows[row].add_to(&mut sum, &-(value * &target.denominator));
        }
        Ok(Fraction { numerators: Sparse::from_dense(sum), denominator: common * &target.denominator })
    }

    /// Adds enough of the positive, vanishing combination `circuit` to leave no negative multiplier on its rows.
    pub fn made_nonnegative(self, circuit: &Self) -> Self {
        let needed = circuit.iter().map(|(row, value)| -self.get(row) / value).fold(Rational::ZERO, Rational::max);
        self.plus(&needed, circuit)
    }
}
