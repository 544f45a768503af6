//! A double for every column and row.

use super::keys::{Constraint, RowKey};
use super::lp::Model;
use super::row::{OracleRow, Row};
use crate::base::{StdVec, array};

/// A double for every column, explicit row and pooled row. The call that gives them says what they mean.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Doubles {
    /// One for each column.
    pub columns: StdVec<f64>,
    /// One for each explicit row.
    pub rows: StdVec<f64>,
    /// One for each pooled row, in increasing order of id.
    pub oracle_rows: StdVec<f64>,
}

impl Doubles {
    /// From the three lists.
    pub fn new(columns: StdVec<f64>, rows: StdVec<f64>, oracle_rows: StdVec<f64>) -> Self {
        Self { columns, rows, oracle_rows }
    }

    pub(crate) fn zeros(model: &Model, pool: &[OracleRow]) -> Self {
        let [columns, rows, pooled] = [model.column_count(), model.row_count(), pool.len()].map(|len| array![0.0; len]);
        Self::new(columns.into(), rows.into(), pooled.into())
    }

    /// The entry of a column or a known row.
    #[inline]
    pub(crate) fn get(&self, pool: &[OracleRow], constraint: Constraint) -> f64 {
        match constraint {
            Constraint::Column(column) => self.columns[column],
            Constraint::Row(RowKey::Explicit(row)) => self.rows[row.0],
            Constraint::Row(RowKey::Oracle(id)) => self.oracle_rows[pool.partition_point(|row| row.id < id)],
        }
    }

    #[inline]
    pub(crate) fn entry(&mut self, pool: &[OracleRow], constraint: Constraint) -> &mut f64 {
        match constraint {
            Constraint::Column(column) => &mut self.columns[column],
            Constraint::Row(RowKey::Explicit(row)) => &mut self.rows[row.0],
            Constraint::Row(RowKey::Oracle(id)) => &mut self.oracle_rows[pool.partition_point(|row| row.id < id)],
        }
    }

    /// Sets each row's entry to `a·x`, where x is the columns' entries.
    pub(crate) fn fill_activities(&mut self, model: &Model, pool: &[OracleRow]) {
        let rows = model.rows().iter().chain(pool.iter().map(|pooled| &pooled.row));
        for (row, activity) in rows.zip(self.rows.iter_mut().chain(&mut self.oracle_rows)) {
            let mut sum = 0.0;
            row.visit_doubles(|column, entry| sum += entry * self.columns[column]);
            *activity = sum;
        }
    }

    /// Subtracts `Aᵀy` from the columns' entries, where y is the rows' entries.
    pub(crate) fn subtract_rows(&mut self, model: &Model, pool: &[OracleRow]) {
        let rows = model.rows().iter().chain(pool.iter().map(|pooled| &pooled.row));
        let weighted = rows.zip(self.rows.iter().chain(&self.oracle_rows)).filter(|pair| *pair.1 != 0.0);
        weighted.for_each(|(row, y): (&Row, _)| _ = row.visit_doubles(|j, entry| self.columns[j] -= y * entry));
    }
}
