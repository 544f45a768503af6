//! Finding the pooled rows that may equal a given one.

use std::hash::{DefaultHasher, Hash, Hasher};

use crate::arith::{Coefficients, IBig, Rational, Terms};
use crate::base::Map;
use crate::model::{Bounds, RowId};

const PRIME: i128 = (1 << 61) - 1;

fn residue(value: &IBig) -> i128 {
    i128::try_from(value).or_else(|_| i128::try_from(value % IBig::from(PRIME))).unwrap_or(0).rem_euclid(PRIME)
}

/// The quotient of two residues, or 0 if there is none.
fn quotient(mut numerator: i128, denominator: i128) -> i128 {
    let (mut old, mut new) = ((PRIME as i64, 0_i64), (denominator as i64, 1));
    while new.0 != 0 {
        let times = old.0 / new.0;
        (old, new) = (new, (old.0 - times * new.0, old.1 - times * new.1));
    }
    numerator *= i128::from(old.1);
    numerator.rem_euclid(PRIME)
}

/// The sum has no dependence between its terms, so rows of a million columns hash at the speed of memory.
fn mix(column: u32) -> u32 {
    column.wrapping_add(column << 11) ^ (column >> 3)
}

fn weight(column: u32) -> i128 {
    let spread = (u64::from(column) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((spread ^ spread >> 32).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32).into()
}

/// A hash of a row's coefficients that is a sum over them, so that a new column adds to it.
#[derive(Clone, Copy, Debug, Hash)]
pub(super) struct Fingerprint {
    len: u32,
    columns: u32,
    /// The weighted sum of each coefficient less 1, modulo the prime.
    values: u64,
}

impl Fingerprint {
    pub fn of(terms: &Terms) -> Self {
        let weights = terms.columns.iter().map(|&column| weight(column));
        let values = |sum: i128| {
            quotient(sum.rem_euclid(PRIME), residue(&terms.denominator().into())) - weights.clone().sum::<i128>()
        };
        let values = match &terms.coefficients {
            Coefficients::Ones => 0,
            Coefficients::Words { numerators, .. } => {
                values(weights.clone().zip(numerators).map(|(weight, &n)| weight * i128::from(n)).sum())
            }
            Coefficients::Big { numerators, .. } => {
                values(weights.clone().zip(numerators).map(|(weight, n)| weight * residue(n)).sum())
            }
        };
        let columns = terms.columns.iter().copied().map(mix).fold(0, u32::wrapping_add);
        Self { len: terms.columns.len() as u32, columns, values: values.rem_euclid(PRIME) as u64 }
    }

    /// With coefficients in columns that had none.
    pub fn with(mut self, entries: &[(u32, Rational)]) -> Self {
        for (column, value) in entries.iter().filter(|entry| !entry.1.is_zero()) {
            let value = quotient(residue(&value.top()), residue(&value.bottom().into()));
            self.values = (i128::from(self.values) + weight(*column) * (value - 1)).rem_euclid(PRIME) as u64;
            (self.len, self.columns) = (self.len + 1, self.columns.wrapping_add(mix(*column)));
        }
        self
    }

    /// The key in [`Twins`] of a row with these coefficients.
    pub fn key(self, sides: &Bounds) -> u64 {
        let mut hasher = DefaultHasher::new();
        (self, sides).hash(&mut hasher);
        hasher.finish()
    }
}

/// The rows with each key, numbered from 0. Removing one takes no memory.
#[derive(Clone, Debug, Default)]
pub(super) struct Twins(Map<(u64, usize), RowId>);

impl Twins {
    pub fn with_key(&self, key: u64) -> impl Iterator<Item = RowId> + '_ {
        (0..).map_while(move |number| self.0.get(&(key, number)).copied())
    }

    /// After this, adding `more` rows takes no memory.
    pub fn reserve(&mut self, more: usize) {
        self.0.reserve(more);
    }

    pub fn add(&mut self, key: u64, id: RowId) {
        self.0.insert((key, self.with_key(key).count()), id);
    }

    pub fn remove(&mut self, key: u64, id: RowId) {
        let Some(number) = self.with_key(key).position(|twin| twin == id) else { return };
        let last = self.0.remove(&(key, self.with_key(key).count() - 1));
        if let (Some(gap), Some(last)) = (self.0.get_mut(&(key, number)), last) {
            *gap = last;
        }
    }
}
