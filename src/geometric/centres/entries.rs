//! A row's coefficients in doubles, and its products with dense vectors.

use crate::base::{Array, array};
use crate::geometric::tuning::{DENSE_ROW, work};
use crate::linalg::kernels::{add_columns, dot};

pub(super) struct RowEntries {
    /// In increasing order of column.
    pub nonzeros: Array<(u32, f64)>,
    /// All entries, if so few are 0 that the kernels are faster on them.
    dense: Option<Array<f64>>,
}

impl RowEntries {
    pub fn new(nonzeros: Array<(u32, f64)>, columns: usize) -> Self {
        let dense = (nonzeros.len() * DENSE_ROW > columns + 4 * DENSE_ROW).then(|| {
            let mut dense = array![0.0; columns];
            nonzeros.iter().for_each(|&(column, value)| dense[column as usize] = value);
            dense
        });
        Self { nonzeros, dense }
    }

    pub fn times(&self, x: &[f64]) -> f64 {
        if let Some(dense) = &self.dense {
            return dot(dense, x);
        }
        let (fours, rest) = self.nonzeros.as_chunks::<4>();
        let term = |&(column, value): &(u32, f64)| value * x[column as usize];
        let sum_of_four = |[a, b, c, d]: &[(u32, f64); 4]| (term(a) + term(b)) + (term(c) + term(d));
        fours.iter().map(sum_of_four).sum::<f64>() + rest.iter().map(term).sum::<f64>()
    }

    pub fn add_to(&self, sum: &mut [f64], factor: f64) {
        match &self.dense {
            Some(dense) => add_columns(sum, dense, 0, &[factor]),
            None => self.nonzeros.iter().for_each(|&(column, value)| sum[column as usize] += factor * value),
        }
    }

    pub fn get(&self, column: usize) -> f64 {
        let search = || self.nonzeros.binary_search_by_key(&column, |entry| entry.0 as usize);
        self.dense.as_ref().map_or_else(|| search().map_or(0.0, |at| self.nonzeros[at].1), |dense| dense[column])
    }

    /// That of one product.
    pub fn work(&self) -> f64 {
        let sparse = work::SCATTERED * self.nonzeros.len() as f64;
        self.dense.as_ref().map_or(sparse, |dense| work::STREAMED * dense.len() as f64)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.nonzeros[..]) + self.dense.as_deref().map_or(0, size_of_val)
    }
}
