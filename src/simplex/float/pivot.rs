//! The steps that a primal and a dual pivot share.

use super::{Basic, Lp};
use crate::arith::Real;
use crate::linalg::{Floats, Keep};
use crate::model::BasisStatus;
use crate::simplex::tuning::{NEGLIGIBLE, NOISE_SHARE, PIVOT_AGREEMENT};

/// A number from 0 to 1 that looks random and is the same in every run.
pub(super) fn jitter(variable: usize) -> f64 {
    let mixed = (variable as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 11) as f64 / (1_u64 << 53) as f64
}

impl<T: Real> Lp<T> {
    /// Solves for the column of a variable, and keeps it for an update.
    pub(super) fn compute_column(&mut self, variable: usize) {
        let (size, column) = (self.row_count(), &mut self.scratch.column);
        column.reset(size);
        self.columns.iter(variable).for_each(|(row, value)| column.put(row, value));
        self.lu.solve(Floats::default(), column, Keep::ForUpdate);
    }

    /// Multiplies the row of the inverse into the matrix.
    pub(super) fn compute_tableau_row(&mut self) {
        let (count, scratch) = (self.given.len(), &mut self.scratch);
        scratch.sums.resize(count, T::ZERO);
        scratch.touched.resize(count + 1, 0);
        let (sums, freedom) = (&mut scratch.sums[..count], &self.freedom[..count]);
        let work: usize = scratch.inverse_row.places.iter().map(|&row| self.rows.len(row as usize)).sum();
        // Entries are written without a branch, and the length grows only for those that count.
        scratch.tableau_row.resize(count.min(work) + 1, (0, T::ZERO));
        let (packed, mut len) = (&mut scratch.tableau_row[..], 0);
        let mut pack = |variable: usize, sum: &mut T| {
            let value = std::mem::take(sum);
            packed[len] = (variable as u32, value);
            len += usize::from((freedom[variable] != 0) & (value.abs() > T::tolerance(NEGLIGIBLE)));
        };
        if 2 * work < count {
            let mut touched = 0;
            for (row, multiplier) in scratch.inverse_row.iter() {
                let (variables, entries) = self.rows.get(row);
                variables
                    .iter()
                    .zip(entries)
                    .for_each(|(&variable, &entry)| sums[variable as usize] += multiplier * entry);
                scratch.touched[touched..touched + variables.len()].copy_from_slice(variables);
                touched += variables.len();
            }
            scratch.touched[..touched]
                .iter()
                .for_each(|&variable| pack(variable as usize, &mut sums[variable as usize]));
        } else {
            for (row, multiplier) in scratch.inverse_row.iter() {
                self.rows.iter(row).for_each(|(variable, entry)| sums[variable] += multiplier * entry);
            }
            sums.iter_mut().enumerate().for_each(|(variable, sum)| pack(variable, sum));
        }
        scratch.tableau_row.truncate(len);
    }

    /// Whether the pivot is the same by row and by column. If not, the factors have lost accuracy.
    pub(super) fn pivots_agree(by_row: T, by_column: T) -> bool {
        (by_row - by_column).abs() <= T::tolerance(PIVOT_AGREEMENT) * by_row.abs().smaller(by_column.abs())
    }

    /// Whether a pivot that fresh factors give by row and by column is nothing but their rounding errors.
    pub(super) fn is_noise(by_row: T, by_column: T) -> bool {
        (by_row - by_column).abs() >= T::of(NOISE_SHARE) * by_row.abs().smaller(by_column.abs())
    }

    /// Swaps the variable at `position`, which leaves to `status`, for `entering`, which takes the value `value`.
    /// The reduced costs move by `dual_step` times the tableau row.
    pub(super) fn exchange(&mut self, position: usize, status: BasisStatus, entering: usize, value: T, dual_step: T) {
        let leaving = self.basis[position] as usize;
        if dual_step != T::ZERO {
            self.duals_lag = true;
            let reduced = &mut self.reduced[..];
            self.scratch
                .tableau_row
                .iter()
                .for_each(|&(variable, entry)| reduced[variable as usize] -= dual_step * entry);
        }
        (self.reduced[entering], self.reduced[leaving]) = (T::ZERO, -dual_step);
        self.place(leaving, status);
        self.place(entering, BasisStatus::Basic);
        self.basis[position] = entering as u32;
        self.basics[position] =
            Basic { value, lower: self.working[entering].lower, upper: self.working[entering].upper };
        self.lu.update(position, self.scratch.column.values[position]);
    }

    /// A run that takes more pivots than this is going round in rounding errors.
    pub(super) fn patience(&self) -> usize {
        1000 + 40 * self.row_count() + 8 * self.variable_count()
    }
}
