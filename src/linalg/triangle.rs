//! The Cholesky factor of a Gram matrix whose vectors come and go.

use super::kernels::{add_columns, dot, dot_columns, rotate};
use crate::base::{Array, array};

/// The columns that a solve takes in one pass.
const WIDTH: usize = 8;

/// A lower triangular L, held by columns, so that solves and rotations all run along memory.
#[derive(Default)]
pub(crate) struct UpdatedCholesky {
    size: usize,
    stride: usize,
    entries: Array<f64>,
}

impl UpdatedCholesky {
    /// Replaces `vector` with `L⁻¹ vector`.
    pub fn solve(&self, vector: &mut [f64]) {
        for start in (0..self.size).step_by(WIDTH) {
            let (end, mut weights) = (self.size.min(start + WIDTH), [0.0; WIDTH]);
            for j in start..end {
                let column = &self.entries[j * self.stride..][..end];
                vector[j] /= column[j];
                weights[j - start] = -vector[j];
                (j + 1..end).for_each(|i| vector[i] += weights[j - start] * column[i]);
            }
            add_columns(&mut vector[end..], &self.entries[start * self.stride + end..], self.stride, &weights);
        }
    }

    /// Replaces `vector` with `L⁻ᵀ vector`.
    pub fn solve_transposed(&self, vector: &mut [f64]) {
        for start in (0..self.size).step_by(WIDTH).rev() {
            let (end, mut known) = (self.size.min(start + WIDTH), [0.0; WIDTH]);
            let below = &self.entries[start * self.stride + end..];
            dot_columns(&mut known[..end - start], below, self.stride, &vector[end..]);
            for j in (start..end).rev() {
                let column = &self.entries[j * self.stride..][..end];
                let rest =
                    (j + 1..end).rev().fold(vector[j] - known[j - start], |rest, i| rest - column[i] * vector[i]);
                vector[j] = rest * column[j].recip();
            }
        }
    }

    /// The last vector's distance from the span of the others.
    pub fn last_distance(&self) -> f64 {
        self.entries[(self.size - 1) * (self.stride + 1)]
    }

    /// Adds a vector of length 1, given its `products` with the others. Its squared distance from their span is taken
    /// to be at least `floor`.
    pub fn push(&mut self, mut products: Array<f64>, floor: f64) {
        self.solve(&mut products);
        products.push((1.0 - dot(&products, &products)).max(floor).sqrt());
        if self.size == self.stride {
            // An odd number of cache lines, so that the entries of a row do not evict each other.
            let stride = (self.size + self.size / 4).next_multiple_of(16) + 8;
            let mut entries = array![0.0; stride * stride];
            for j in 0..self.size {
                entries[j * stride..][..self.size].copy_from_slice(&self.entries[j * self.stride..][..self.size]);
            }
            (self.stride, self.entries) = (stride, entries);
        }
        self.entries[self.size..].iter_mut().step_by(self.stride).zip(products).for_each(|(entry, new)| *entry = new);
        self.size += 1;
    }

    /// Removes a vector. `solved`, which is `L⁻¹ v` for some v, becomes that for v without the same entry.
    pub fn remove(&mut self, place: usize, solved: &mut Array<f64>) {
        let size = self.size;
        // Each later row is one entry too long, and a rotation of two columns folds that into its diagonal.
        for j in 0..size - 1 {
            let (column, later) = self.entries[j * self.stride..].split_at_mut(self.stride);
            if j >= place && later[j + 1] != 0.0 {
                let length = (column[j + 1].powi(2) + later[j + 1].powi(2)).sqrt();
                let (cosine, sine) = (column[j + 1] / length, later[j + 1] / length);
                rotate(&mut column[j + 1..size], &mut later[j + 1..size], cosine, sine);
                let (a, b) = (solved[j], solved[j + 1]);
                (solved[j], solved[j + 1]) = (cosine * a + sine * b, cosine * b - sine * a);
            }
            column.copy_within(j.max(place) + 1..size, j.max(place));
        }
        solved.pop();
        self.size -= 1;
    }
}
