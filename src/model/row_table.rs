//! The explicit rows, with their stable ids.

use std::sync::Arc;

use super::bounds::Bounds;
use super::column_index::ColumnIndex;
use super::deletion::Deletion;
use super::form::Changes;
use super::keys::{FormId, FormIds, RowIndex};
use super::limits::{MAX_NONZEROS, MAX_ROWS};
use super::row::Row;
use crate::arith::Rational;
use crate::base::{Array, Result, check_index, check_size, keep_headroom};

/// Each change is made whole or not at all. Cloning costs no copy until one changes.
#[derive(Clone, Debug, Default)]
pub(crate) struct RowTable {
    rows: Arc<Array<Row>>,
    ids: Arc<Array<FormId>>,
    stock: FormIds,
    nonzeros: usize,
    by_column: ColumnIndex,
}

impl RowTable {
    #[inline]
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    pub fn ids(&self) -> &[FormId] {
        &self.ids
    }

    /// An id above that of every row so far, here and in all clones.
    pub fn unused_id(&self) -> FormId {
        self.stock.draw()
    }

    pub fn nonzero_count(&self) -> usize {
        self.nonzeros
    }

    /// Whether both have the same rows but for sides and newer columns, as far as that shows without a pass.
    pub fn shares_ids(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.ids, &other.ids)
    }

    /// Whether neither has changed since one was cloned from the other.
    pub(super) fn is_clone_of(&self, other: &Self) -> bool {
        self.shares_ids(other) && Arc::ptr_eq(&self.rows, &other.rows)
    }

    /// The same ids with other rows.
    pub fn with_rows(&self, rows: Array<Row>) -> Self {
        Self { nonzeros: rows.iter().map(Row::nonzero_count).sum(), rows: Arc::new(rows), ..self.clone() }
    }

    pub(super) fn column(&self, column: usize, column_count: usize) -> Array<(RowIndex, Rational)> {
        self.by_column.read(&self.rows, column, self.nonzeros + column_count)
    }

    pub(super) fn append(&mut self, mut rows: Array<Row>) -> Result<()> {
        let added = self.rows.len()..self.rows.len() + rows.len();
        let nonzeros = self.nonzeros + rows.iter().map(Row::nonzero_count).sum::<usize>();
        check_size("rows", added.end, MAX_ROWS)?;
        check_size("nonzeros", nonzeros, MAX_NONZEROS)?;
        let ids = Arc::make_mut(&mut self.ids);
        ids.reserve(added.len());
        Arc::make_mut(&mut self.rows).append(&mut rows);
        ids.extend(added.clone().map(|_| self.stock.draw()));
        self.nonzeros = nonzeros;
        self.by_column.note_rows(&self.rows, added);
        Ok(())
    }

    pub(super) fn set_sides(&mut self, changes: Array<(RowIndex, Bounds)>) -> Result<()> {
        for (row, sides) in &changes {
            check_index("row", row.0, self.rows.len()).and_then(|()| sides.check())?;
        }
        let rows = Arc::make_mut(&mut self.rows);
        changes.into_iter().for_each(|(row, sides)| rows[row.0].put_sides(sides));
        Ok(())
    }

    /// Changes coefficients of distinct rows, which keep their ids.
    pub(super) fn edit(&mut self, edits: Array<(RowIndex, Changes)>) -> Result<()> {
        edits.iter().try_for_each(|(row, _)| check_index("row", row.0, self.rows.len()))?;
        if edits.is_empty() {
            return Ok(());
        }
        let rows = Arc::make_mut(&mut self.rows);
        let (mut patches, mut nonzeros) = (Array::with_capacity(edits.len()), self.nonzeros);
        for (row, changes) in edits {
            keep_headroom(patches.len());
            self.by_column.note(row, &changes);
            let patch = rows[row.0].prepare(changes)?;
            nonzeros = nonzeros + patch.new_len() - rows[row.0].nonzero_count();
            patches.push((row, patch));
        }
        check_size("nonzeros", nonzeros, MAX_NONZEROS)?;
        patches.into_iter().for_each(|(row, patch)| rows[row.0].apply(patch));
        self.nonzeros = nonzeros;
        Ok(())
    }

    /// Changes coefficients of a row, which is another row from then on.
    pub(super) fn rewrite(&mut self, row: RowIndex, changes: Changes) -> Result<()> {
        Arc::make_mut(&mut self.ids);
        self.edit([(row, changes)].into())?;
        Arc::make_mut(&mut self.ids)[row.0] = self.stock.draw();
        Ok(())
    }

    pub(super) fn delete(&mut self, deletion: &Deletion) {
        let (rows, ids) = (Arc::make_mut(&mut self.rows), Arc::make_mut(&mut self.ids));
        let places = deletion.places().iter().copied();
        self.nonzeros -= places.clone().map(|row| rows[row].nonzero_count()).sum::<usize>();
        rows.remove_places(places.clone());
        ids.remove_places(places);
        self.by_column.note_rows(rows, deletion.first()..rows.len());
    }

    pub(super) fn delete_columns(&mut self, deletion: &Deletion, column_count: usize) -> Result<()> {
        if !deletion.is_at_the_end() {
            let numbers = deletion.numbers();
            let rows = self.rows.iter().enumerate().inspect(|(turn, _)| keep_headroom(*turn));
            *self = self.with_rows(rows.map(|(_, row)| row.renumbered(&numbers)).collect());
            return Ok(());
        }
        let mut entries = Array::new();
        for &column in deletion.places() {
            entries.extend(self.column(column, column_count).into_iter().map(|(row, _)| (row, column as u32)));
        }
        entries.sort_unstable();
        let rows = entries.chunk_by(|a, b| a.0 == b.0).enumerate().inspect(|(turn, _)| keep_headroom(*turn));
        self.edit(rows.map(|(_, row)| (row[0].0, row.iter().map(|e| (e.1, Rational::ZERO)).collect())).collect())
    }
}
