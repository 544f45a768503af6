//! The normals of rows in doubles, and the products on which in-out queries spend their time.

use crate::base::{Array, array};

/// A vector that fills one place in this many is stored with its zeros, since a product then needs no indices.
const DENSE: usize = 4;

/// A vector of length 1.
pub(super) enum Normal {
    Sparse(Array<(u32, f64)>),
    /// From column 0 to the last that is not 0.
    Dense(Array<f64>),
}

/// As far as `a` goes. The sum is in eight parts, none of which waits for another.
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b[..a.len()].as_chunks::<8>());
    let mut parts = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        (0..8).for_each(|lane| parts[lane] += a[lane] * b[lane]);
    }
    parts.into_iter().chain(a_rest.iter().zip(b_rest).map(|(a, b)| a * b)).sum()
}

impl Normal {
    /// The direction of these entries, whose columns increase, and their length.
    pub fn new(mut entries: Array<(u32, f64)>) -> (Self, f64) {
        let length = entries.iter().map(|entry| entry.1 * entry.1).sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
        entries.iter_mut().for_each(|entry| entry.1 /= length);
        let span = entries.last().map_or(0, |last| last.0 as usize + 1);
        if DENSE * entries.len() < span {
            return (Self::Sparse(entries), length);
        }
        let mut values = array![0.0; span];
        Self::Sparse(entries).add_to(&mut values, 1.0);
        (Self::Dense(values), length)
    }

    pub fn product(&self, x: &[f64]) -> f64 {
        match self {
            Self::Sparse(entries) => entries.iter().map(|&(column, value)| value * x[column as usize]).sum(),
            Self::Dense(values) => dot(values, x),
        }
    }

    pub fn add_to(&self, x: &mut [f64], weight: f64) {
        match self {
            Self::Sparse(entries) => entries.iter().for_each(|&(column, value)| x[column as usize] += weight * value),
            Self::Dense(values) => x.iter_mut().zip(values).for_each(|(x, value)| *x += weight * value),
        }
    }

    pub fn bytes(&self) -> usize {
        match self {
            Self::Sparse(entries) => size_of_val(&**entries),
            Self::Dense(values) => size_of_val(&**values),
        }
    }
}
