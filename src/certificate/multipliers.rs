//! The weights that a proof gives to rows.

use crate::arith::{IBig, Rational, UBig, Vector, power_of_two};
use crate::base::Array;
use crate::model::RowKey;

/// Row multipliers y over one denominator. The multipliers z of the bounds follow from them: `z = c − Aᵀy` for duals,
/// and `z = −Aᵀy` for a proof of infeasibility.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Multipliers {
    /// Strictly increasing; entry k of `values` belongs to `keys[k]`.
    keys: Array<RowKey>,
    values: Vector,
}

impl Multipliers {
    /// From numerators on distinct rows, in any order.
    pub fn from_numerators(entries: impl IntoIterator<Item = (RowKey, IBig)>, denominator: UBig) -> Self {
        let mut entries: Array<_> = entries.into_iter().filter(|(_, n)| !n.is_zero()).collect();
        entries.sort_unstable_by_key(|entry| entry.0);
        let keys = entries.iter().map(|entry| entry.0).collect();
        Self::in_order(keys, entries.into_iter().map(|entry| entry.1).collect(), denominator)
    }

    fn in_order(keys: Array<RowKey>, numerators: Array<IBig>, denominator: UBig) -> Self {
        assert!(keys.is_sorted_by(|a, b| a < b), "a row has two multipliers");
        Self { keys, values: Vector::without_gaps(numerators, denominator) }
    }

    /// From values in any order; those on the same row add up.
    pub fn from_entries(entries: impl IntoIterator<Item = (RowKey, Rational)>) -> Self {
        let mut entries: Array<_> = entries.into_iter().collect();
        entries.sort_unstable_by_key(|entry| entry.0);
        let add = |run: &[(RowKey, Rational)]| (run[0].0, run[1..].iter().fold(run[0].1.clone(), |sum, e| sum + &e.1));
        let sums = entries.chunk_by(|a, b| a.0 == b.0).map(add).filter(|(_, sum)| !sum.is_zero());
        let (keys, values): (Array<_>, Array<_>) = sums.unzip();
        Self { keys, values: Vector::from_dense(values) }
    }

    /// The nearest multiples of 2 to the minus `bits`, which is not negative, to finite doubles on distinct rows.
    pub fn rounded(entries: impl IntoIterator<Item = (RowKey, f64)>, bits: i64) -> Self {
        let scale = power_of_two(bits);
        let mut scaled: Array<_> = entries.into_iter().map(|(key, value)| (key, value * scale)).collect();
        scaled.retain(|entry| entry.1.abs() >= 0.5 && entry.1.is_finite());
        scaled.sort_unstable_by_key(|entry| entry.0);
        let numerator = |&(_, value): &(RowKey, f64)| match value.abs() < 1e18 {
            true => IBig::from((value + 0.5_f64.next_down().copysign(value)) as i64),
            false => Rational::from_f64(value).unwrap_or_default().top(),
        };
        Self::in_order(
            scaled.iter().map(|entry| entry.0).collect(),
            scaled.iter().map(numerator).collect(),
            UBig::ONE << bits as usize,
        )
    }

    /// The positive multiple whose entries are coprime integers.
    pub fn primitive(&self) -> Self {
        Self { keys: self.keys.clone(), values: self.values.clone().primitive() }
    }

    /// The rows with a nonzero multiplier, explicit ones first.
    pub fn keys(&self) -> &[RowKey] {
        &self.keys
    }

    pub fn numerators(&self) -> impl ExactSizeIterator<Item = (RowKey, &IBig)> {
        self.keys.iter().copied().zip(self.values.numerators())
    }

    /// The numerator of each of the keys.
    pub(super) fn weights(&self) -> &[IBig] {
        self.values.numerators()
    }

    /// A guess at the multiplier of each of the keys.
    pub fn doubles(&self) -> Array<f64> {
        self.values.doubles(0)
    }

    pub fn denominator(&self) -> &UBig {
        self.values.denominator()
    }

    pub fn numerator(&self, key: RowKey) -> IBig {
        self.keys.binary_search(&key).map_or(IBig::ZERO, |at| self.values.numerators()[at].clone())
    }

    pub fn negated(&self) -> Self {
        Self::from_numerators(self.numerators().map(|(key, numerator)| (key, -numerator)), self.denominator().clone())
    }

    pub fn get(&self, key: RowKey) -> Rational {
        self.keys.binary_search(&key).map_or(Rational::ZERO, |at| self.values.value_at(at))
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (RowKey, Rational)> + '_ {
        self.values.iter().map(|(at, value)| (self.keys[at], value))
    }
}
