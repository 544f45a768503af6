//! What a claim is checked against.

use crate::arith::{Pace, Vector};
use crate::model::{Model, OracleRow, Row, RowIndex, RowKey};

/// What the oracles have said about feasibility.
#[derive(Clone, Copy)]
pub(crate) enum Acceptance<'a> {
    /// There is no oracle, so the known rows are all the rows.
    NoOracle,
    /// The points and rays that the exact oracle accepted.
    Record { points: &'a [Vector], rays: &'a [Vector] },
}

/// All that the checker trusts.
#[derive(Clone, Copy)]
pub(crate) struct Evidence<'a> {
    pub model: &'a Model,
    /// In increasing order of id.
    pub oracle_rows: &'a [OracleRow],
    pub acceptance: Acceptance<'a>,
    pub pace: &'a Pace,
}

impl<'a> Evidence<'a> {
    pub fn row(&self, key: RowKey) -> Option<&'a Row> {
        match key {
            RowKey::Explicit(RowIndex(index)) => self.model.rows().get(index),
            RowKey::Oracle(id) => {
                let rows = self.oracle_rows;
                rows.binary_search_by_key(&id, |row| row.id).ok().map(|at| &rows[at].row)
            }
        }
    }

    /// The explicit rows, then the oracle's.
    pub fn rows(&self) -> impl Iterator<Item = (RowKey, &'a Row)> + use<'a> {
        let explicit = self.model.rows().iter().enumerate().map(|(i, row)| (RowKey::Explicit(RowIndex(i)), row));
        explicit.chain(self.oracle_rows.iter().map(|row| (RowKey::Oracle(row.id), &row.row)))
    }
}
