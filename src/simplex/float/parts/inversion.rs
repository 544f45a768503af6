//! When a dense inverse of the basis would make pivots cheaper than its sparse factors do.

use super::matrix::FloatMatrix;
use crate::arith::Real;
use crate::simplex::tuning::*;

/// The weight that the past keeps at each factorisation.
const MEMORY: f32 = 0.75;

/// The books on what sparse factors have cost. They count operations, so the choice is the same in every run.
#[derive(Clone, Debug, Default)]
pub struct Inversion {
    /// The entries that sparse solves and factorisations have visited lately, and the sum over the same pivots of the
    /// size of the fresh factors.
    effort: f32,
    exposure: f32,
    /// The usual number of nonzeros in the leaving row of the inverse.
    row_nonzeros: f32,
    /// The pivots since the basis was set from outside, or an inverse failed to pay.
    pivots: usize,
    failures: u32,
}

impl Inversion {
    #[inline]
    pub fn note_leaving_row(&mut self, nonzeros: usize) {
        self.row_nonzeros += 0.03 * (nonzeros as f32 - self.row_nonzeros);
    }

    /// For a pivot on sparse factors, which had this many `entries` when they were fresh.
    #[inline]
    pub fn note_pivot(&mut self, entries: usize) {
        self.pivots += 1;
        self.exposure += entries as f32;
    }

    /// For sparse factors that have served their time.
    pub fn note_factors(&mut self, entries: usize, effort: usize) {
        self.effort = MEMORY * (self.effort + effort as f32 + (REFACTOR_COST * entries) as f32);
        self.exposure *= MEMORY;
    }

    pub fn note_new_basis(&mut self) {
        self.pivots = 0;
    }

    /// For an inverse that has ended after this many updates. One that has not paid doubles the wait for the next.
    pub fn note_inverse(&mut self, size: usize, updates: usize) {
        if 2 * updates < size {
            (self.pivots, self.failures) = (0, (self.failures + 1).min(16));
        } else {
            self.failures = self.failures.saturating_sub(1);
        }
    }

    /// The bytes of the inverse, if it should stand in for fresh factors of this many `entries`.
    pub fn advice<T: Real>(&self, matrix: &FloatMatrix<T>, basis: &[u32], entries: usize) -> Option<usize> {
        let patience = self.pivots >> self.failures;
        if patience < PIVOTS_BEFORE_INVERTING {
            return None;
        }
        let core = basis.iter().map(|&variable| variable as usize).filter(|&variable| !matrix.is_logical(variable));
        let (size, nonzeros) =
            core.fold((0, 0), |(size, sum), variable| (size + 1, sum + matrix.columns().len(variable)));
        let (bytes, slack) = (size * size * size_of::<f64>(), (basis.len() - size) as f32);
        // The passes over the inverse: for the update and the edge weights, and for the leaving row.
        let (side, row_length) = (size as f32, nonzeros as f32 / basis.len() as f32);
        let passes = side * (2.0 * self.row_nonzeros + side.min(7.0 * row_length) / 2.0) / DENSE_GAIN;
        let dense = passes + 1.25 * slack * (row_length + 3.0) + 10.0 * side;
        let sparse = self.effort / self.exposure * entries as f32;
        (size >= LEAST_INVERTED_CORE
            && patience >= PIVOTS_PER_INVERTED_COLUMN * size
            && bytes <= INVERSE_BYTES
            && dense < sparse)
            .then_some(bytes)
    }
}
