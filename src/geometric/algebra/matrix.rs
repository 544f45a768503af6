//! A dense matrix of doubles, held by columns.

use crate::base::{Array, array};
use crate::linalg::kernels;

#[derive(Clone, PartialEq)]
pub(crate) struct Matrix {
    height: usize,
    width: usize,
    entries: Array<f64>,
}

impl Matrix {
    pub fn zeros(height: usize, width: usize) -> Self {
        Self { height, width, entries: array![0.0; height * width] }
    }

    pub fn identity(size: usize) -> Self {
        let mut matrix = Self::zeros(size, size);
        matrix.entries.iter_mut().step_by(size + 1).for_each(|entry| *entry = 1.0);
        matrix
    }

    pub fn height(&self) -> usize {
        self.height
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn column(&self, j: usize) -> &[f64] {
        &self.entries[j * self.height..][..self.height]
    }

    pub fn column_mut(&mut self, j: usize) -> &mut [f64] {
        &mut self.entries[j * self.height..][..self.height]
    }

    /// One column after another.
    pub(super) fn entries_mut(&mut self) -> &mut [f64] {
        &mut self.entries
    }

    pub fn is_finite(&self) -> bool {
        self.entries.iter().all(|entry| entry.is_finite())
    }

    pub fn push_column(&mut self, column: &[f64]) {
        self.entries.extend_from_slice(column);
        self.width += 1;
    }

    /// Adds a column of zeros, and gives it.
    pub(super) fn push_zeros(&mut self) -> &mut [f64] {
        self.entries.resize((self.width + 1) * self.height, 0.0);
        self.width += 1;
        self.column_mut(self.width - 1)
    }

    /// Leaves no columns.
    pub(super) fn clear(&mut self) {
        self.entries.clear();
        self.width = 0;
    }

    /// The last column takes the place of column `j`.
    pub fn swap_remove_column(&mut self, j: usize) {
        self.width -= 1;
        self.entries.copy_within(self.width * self.height.., j * self.height);
        self.entries.truncate(self.width * self.height);
    }

    pub fn times(&self, vector: &[f64]) -> Array<f64> {
        let mut product = array![0.0; self.height];
        kernels::add_columns(&mut product, &self.entries, self.height, vector);
        product
    }

    pub fn transpose_times(&self, vector: &[f64]) -> Array<f64> {
        let mut product = array![0.0; self.width];
        kernels::dot_columns(&mut product, &self.entries, self.height, vector);
        product
    }

    /// Adds `scale * vector * vectorᵀ`.
    pub fn add_square(&mut self, vector: &[f64], scale: f64) {
        kernels::add_square(&mut self.entries, vector, scale);
    }
}
