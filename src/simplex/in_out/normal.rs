//! The normals of rows in doubles, and the products on which in-out queries spend their time.

use crate::base::{Array, array};
use crate::linalg::kernels::{add_columns, dot};

/// A vector that fills one place in this many is stored with its zeros, since a product then needs no indices.
const DENSE: usize = 6;

/// A vector of length 1.
pub(super) enum Normal {
    Sparse(Array<(u32, f64)>),
    /// From column 0 to the last that is not 0.
    Dense(Array<f64>),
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
            Self::Dense(values) => add_columns(&mut x[..values.len()], values, 0, &[weight]),
        }
    }

    pub fn bytes(&self) -> usize {
        match self {
            Self::Sparse(entries) => size_of_val(&**entries),
            Self::Dense(values) => size_of_val(&**values),
        }
    }
}
