//! A sparse sum of doubles over columns, and a weighted sum of rows made of it.

use super::rows::CutRows;
use crate::base::{Array, array};

/// A sum that cancels to this share of its last term is taken for 0.
const CANCELLED: f64 = 1e-11;

pub struct ColumnSums {
    values: Array<f64>,
    is_listed: Array<bool>,
    columns: Array<u32>,
}

impl ColumnSums {
    pub fn new(column_count: usize) -> Self {
        Self { values: array![0.0; column_count], is_listed: array![false; column_count], columns: Array::new() }
    }

    pub fn clear(&mut self) {
        for column in self.columns.drain(..) {
            (self.values[column as usize], self.is_listed[column as usize]) = (0.0, false);
        }
    }

    #[inline]
    pub fn add(&mut self, column: u32, term: f64) {
        let at = column as usize;
        if !std::mem::replace(&mut self.is_listed[at], true) {
            self.columns.push(column);
        }
        let sum = self.values[at] + term;
        self.values[at] = if sum.abs() <= CANCELLED * term.abs() { 0.0 } else { sum };
    }

    pub fn add_multiple(&mut self, entries: &[(u32, f64)], multiple: f64) {
        entries.iter().for_each(|&(column, value)| self.add(column, multiple * value));
    }

    pub fn get(&self, column: usize) -> f64 {
        self.values[column]
    }

    /// The nonzero sums.
    pub fn iter(&self) -> impl Iterator<Item = (u32, f64)> + '_ {
        self.columns.iter().map(|&column| (column, self.values[column as usize])).filter(|entry| entry.1 != 0.0)
    }
}

/// `Σ weight·(a·x − r) = 0`, where each r stands for its row's activity.
pub struct RowSum {
    /// By place among the rows, with no repeats.
    pub weights: Array<(usize, f64)>,
    pub columns: ColumnSums,
}

impl RowSum {
    pub fn new(rows: &CutRows<'_>) -> Self {
        Self { weights: Array::new(), columns: ColumnSums::new(rows.x.len()) }
    }

    pub fn clear(&mut self) {
        self.weights.clear();
        self.columns.clear();
    }

    pub fn has(&self, place: usize) -> bool {
        self.weights.iter().any(|weight| weight.0 == place)
    }

    /// For a row that it does not have.
    pub fn add(&mut self, rows: &CutRows<'_>, place: usize, weight: f64) {
        self.weights.push((place, weight));
        self.columns.add_multiple(&rows.rows[place].floats.entries, weight);
    }
}
