//! A dense square matrix of doubles that takes updates of rank one, and changes its size.

use super::kernels::{add_columns, dot_columns};
use crate::base::{Array, array};

/// The updates that wait, and then pass over the matrix together. More would not fit the first cache.
const DELAYED: usize = 8;
/// A vector that fills one place in this many meets whole columns, and a sparser one single entries.
const DENSE_VECTOR: usize = 7;

/// The matrix is `X + U Vᵀ`, where U and V hold the updates that wait.
#[derive(Clone, Debug, Default)]
pub(super) struct Square {
    size: usize,
    stride: usize,
    /// From `start` on, which lies on a cache line: the columns of U, and then those of X.
    entries: Array<f64>,
    start: usize,
    /// The rows of V.
    shares: Array<[f64; DELAYED]>,
    waiting: usize,
    /// Memory for products.
    products: Array<f64>,
    nonzeros: Array<(usize, f64)>,
}

impl Square {
    pub fn zeros(size: usize) -> Self {
        // Room to grow, in an odd number of cache lines, so that the entries of a row do not evict each other.
        let stride = (size + size / 8).next_multiple_of(16) + 8;
        let entries = array![0.0; (DELAYED + stride + 1) * stride];
        let start = entries.as_ptr().addr().wrapping_neg() % 64 / size_of::<f64>();
        Self { size, stride, entries, start, shares: array![[0.0; DELAYED]; size], ..Self::default() }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.entries)
    }

    /// The columns of U, and then those of X.
    fn columns_mut(&mut self) -> impl Iterator<Item = &mut [f64]> {
        self.entries[self.start..].chunks_mut(self.stride).take(DELAYED + self.size)
    }

    fn place(&self, column: usize) -> usize {
        self.start + (DELAYED + column) * self.stride
    }

    /// Makes a column zero, and gives it to be filled.
    pub fn clear_column(&mut self, column: usize) -> &mut [f64] {
        self.shares[column] = [0.0; DELAYED];
        let place = self.place(column);
        let entries = &mut self.entries[place..place + self.size];
        entries.fill(0.0);
        entries
    }

    pub fn clear_row(&mut self, row: usize) {
        self.columns_mut().for_each(|column| column[row] = 0.0);
    }

    /// Adds a row and a column of zeros.
    pub fn grow(&mut self) {
        if self.size == self.stride {
            let mut larger = Self::zeros(self.size);
            larger.columns_mut().zip(self.columns_mut()).for_each(|(new, old)| new[..old.len()].copy_from_slice(old));
            (self.stride, self.entries, self.start) = (larger.stride, larger.entries, larger.start);
        }
        self.shares.push([0.0; DELAYED]);
        self.size += 1;
        self.clear_column(self.size - 1);
        self.clear_row(self.size - 1);
    }

    /// The last row and the last column take the places of these.
    pub fn swap_remove(&mut self, row: usize, column: usize) {
        let last = self.size - 1;
        self.columns_mut().for_each(|column| column[row] = column[last]);
        let (from, to) = (self.place(last), self.place(column));
        self.entries.copy_within(from..from + last, to);
        self.shares.swap_remove(column);
        self.size = last;
    }

    /// Adds `left rightᵀ`.
    pub fn add_product(&mut self, left: &[f64], right: &[f64]) {
        let (size, stride) = (self.size, self.stride);
        let (updates, columns) = self.entries[self.start..].split_at_mut(DELAYED * stride);
        updates[self.waiting * stride..][..size].copy_from_slice(left);
        self.shares.iter_mut().zip(right).for_each(|(shares, &value)| shares[self.waiting] = value);
        self.waiting = (self.waiting + 1) % DELAYED;
        if self.waiting == 0 {
            for (column, shares) in columns.chunks_mut(stride).zip(&mut self.shares) {
                add_columns(&mut column[..size], updates, stride, &std::mem::take(shares));
            }
        }
    }

    /// Adds the matrix times `vector` to `sum`.
    pub fn add_times(&self, sum: &mut [f64], vector: &[f64]) {
        let mut weights = [0.0; DELAYED];
        for (shares, value) in self.shares.iter().zip(vector) {
            (0..DELAYED).for_each(|k| weights[k] += shares[k] * value);
        }
        add_columns(sum, &self.entries[self.start..], self.stride, &weights);
        add_columns(sum, &self.entries[self.place(0)..], self.stride, vector);
    }

    /// Adds the transposed matrix times `vector` to `sum`.
    pub fn add_transposed_times(&mut self, sum: &mut [f64], vector: &[f64]) {
        let Self { products, nonzeros, .. } = self;
        let columns = &self.entries[self.start..];
        products.resize(DELAYED + self.size, 0.0);
        nonzeros.clear();
        nonzeros.extend(vector.iter().copied().enumerate().filter(|entry| entry.1 != 0.0));
        if nonzeros.len() * DENSE_VECTOR >= self.size {
            dot_columns(products, columns, self.stride, vector);
        } else {
            for (product, column) in products.iter_mut().zip(columns.chunks(self.stride)) {
                *product = nonzeros.iter().map(|&(row, value)| column[row] * value).sum();
            }
        }
        let (weights, own) = products.split_first_chunk::<DELAYED>().expect("the updates come first");
        for ((sum, own), shares) in sum.iter_mut().zip(own).zip(&self.shares) {
            let half = |k: usize| shares[k] * weights[k] + shares[k + 4] * weights[k + 4];
            *sum += own + ((half(0) + half(2)) + (half(1) + half(3)));
        }
    }
}
