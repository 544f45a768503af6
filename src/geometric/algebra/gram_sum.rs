//! A Gram matrix that is summed from sparse vectors, for a dense factor.

use super::gram::{GramFactor, Panel, add_squares, diagonal_panels};
use super::matrix::Matrix;
use crate::arith::{Expired, Pace};
use crate::base::Array;
use crate::geometric::tuning::{BLOCK, DENSE_VECTOR, work};
use crate::linalg::kernels::PANEL;

/// A diagonal matrix plus weighted squares `v vᵀ` of sparse vectors.
pub(crate) struct GramSum {
    panels: Array<Panel>,
    /// Vectors that are dense enough for the kernels, and wait until there is a block of them.
    dense: Matrix,
    work: f64,
}

impl GramSum {
    pub fn new(diagonal: impl ExactSizeIterator<Item = f64>) -> Self {
        let work = (diagonal.len() as f64).powi(3) / 6.0;
        Self { dense: Matrix::zeros(diagonal.len(), 0), panels: diagonal_panels(diagonal), work }
    }

    /// That of the sum so far, and of its factor.
    pub fn work(&self) -> f64 {
        self.work
    }

    /// The indices must increase, and `weight` must not be negative.
    pub fn add_square(&mut self, entries: &[(u32, f64)], weight: f64, pace: &Pace) -> Result<(), Expired> {
        if weight == 0.0 {
            return Ok(());
        }
        self.work += work::SCATTERED * entries.len() as f64;
        if entries.len() * DENSE_VECTOR > self.dense.height() + 2 * PANEL {
            self.work += self.dense.height().pow(2) as f64 / 2.0;
            let (column, root) = (self.dense.push_zeros(), weight.sqrt());
            entries.iter().for_each(|&(index, value)| column[index as usize] = root * value);
            return if self.dense.width() == BLOCK { self.add_dense(pace) } else { Ok(()) };
        }
        self.work += work::SCATTERED * entries.len().pow(2) as f64 / 2.0;
        for (place, &(row, value)) in entries.iter().enumerate() {
            let (panel, lane, factor) = (&mut self.panels[row as usize / PANEL], row as usize % PANEL, weight * value);
            entries[..=place].iter().for_each(|&(column, other)| panel[column as usize][lane] += factor * other);
        }
        if entries.len() > BLOCK { pace.poll() } else { Ok(()) }
    }

    fn add_dense(&mut self, pace: &Pace) -> Result<(), Expired> {
        add_squares(&mut self.panels, &self.dense, |_| 1.0, pace)?;
        self.dense.clear();
        Ok(())
    }

    /// With the diagonal raised by the share `floor`, which lets dependent vectors pass, and its zeros made 1.
    pub fn factor(mut self, floor: f64, pace: &Pace) -> Result<Option<GramFactor>, Expired> {
        self.add_dense(pace)?;
        for row in 0..self.dense.height() {
            let entry = &mut self.panels[row / PANEL][row][row % PANEL];
            *entry = if *entry == 0.0 { 1.0 } else { *entry * (1.0 + floor) };
        }
        GramFactor::of_panels(self.panels, self.dense.height(), pace)
    }
}
