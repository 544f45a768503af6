//! Changes to the LP. Each is made whole or not at all, ends the life of the solution, and keeps the basis.
//!
//! A local oracle row holds only while the LP gets tighter, so a change that may loosen it drops all local rows.

use std::ops::Range;

use super::{Solver, Token};
use crate::arith::Rational;
use crate::base::{Array, Result, Set, StdVec, array};
use crate::model::{Bounds, Columns, Model, Row, RowId, RowIndex, RowKey, Scope, Sense};

impl Solver {
    /// Applies a change that the model makes whole or not at all.
    fn edit<T>(&mut self, loosens: bool, change: impl FnOnce(&mut Model) -> Result<T>) -> Result<T> {
        let result = change(&mut self.model)?;
        if loosens {
            self.drop_local_rows();
        }
        self.changed();
        Ok(result)
    }

    pub(super) fn drop_local_rows(&mut self) {
        if self.pool.has_local_rows() {
            self.pool.retain(|row, _| row.scope == Scope::Global);
        }
    }

    /// Replaces the LP, and drops the pool and the basis. Options and statistics stay.
    pub fn load(&mut self, model: Model) {
        self.model = model;
        self.pool.retain(|_, _| false);
        (self.simplex, self.lineage) = Default::default();
        self.changed();
    }

    /// Adds a column that is in no row, and gives its number. The pool is dropped.
    pub fn add_column(&mut self, cost: impl Into<Rational>, bounds: Bounds) -> Result<usize> {
        let mut columns = Columns::new();
        columns.push(cost, &bounds)?;
        Ok(self.add_columns(columns)?.start)
    }

    /// Adds columns, and gives their numbers. The pool is dropped, since its rows may not hold without them.
    pub fn add_columns(&mut self, columns: Columns) -> Result<Range<usize>> {
        let added = self.edit(false, |model| model.add_columns(columns))?;
        if !added.is_empty() {
            self.pool.retain(|_, _| false);
            self.lineage = Default::default();
        }
        Ok(added)
    }

    /// Adds columns whose entries state all of their nonzero coefficients in pooled rows, and keeps the pool.
    pub fn add_columns_keeping_pool(&mut self, mut columns: Columns) -> Result<Range<usize>> {
        let mut pooled = Columns::new();
        (pooled.entries, columns.entries) = columns.entries.into_iter().partition(|e| matches!(e.0, RowKey::Oracle(_)));
        let mut extended = Array::new();
        for (key, terms) in pooled.take_entries(self.model.column_count()) {
            if let RowKey::Oracle(id) = key {
                extended.push((id, self.pool_row(id)?.row.extended(key, terms)?));
            }
        }
        let added = self.edit(false, |model| model.add_columns(columns))?;
        extended.into_iter().for_each(|(id, row)| self.pool.replace(id, row));
        if !added.is_empty() {
            self.lineage = Default::default();
        }
        Ok(added)
    }

    /// Deletes columns, and the pooled rows that are local or hold one of them. Gives each old column's new number.
    pub fn delete_columns(&mut self, columns: &[usize]) -> Result<StdVec<Option<usize>>> {
        let numbers = self.edit(!columns.is_empty(), |model| model.delete_columns(columns))?;
        if columns.is_empty() {
            return Ok(numbers);
        }
        self.pool.retain(|pooled, _| pooled.row.columns().iter().all(|&j| numbers[j as usize].is_some()));
        for place in 0..self.pool.rows().len() {
            let pooled = &self.pool.rows()[place];
            self.pool.replace(pooled.id, pooled.row.renumbered(&numbers));
        }
        self.simplex.mirror.renumber_columns(&numbers);
        self.lineage = Default::default();
        Ok(numbers)
    }

    /// Adds an explicit row, and gives its number.
    pub fn add_row(&mut self, row: Row) -> Result<RowIndex> {
        self.add_rows(array![row].into())
    }

    /// Adds explicit rows, and gives the number of the first.
    pub fn add_rows(&mut self, rows: StdVec<Row>) -> Result<RowIndex> {
        self.edit(false, |model| model.add_rows(rows))
    }

    /// Deletes explicit rows, and gives each old row's new number. Deleting a slack row costs no pivot.
    pub fn delete_rows(&mut self, rows: &[RowIndex]) -> Result<StdVec<Option<RowIndex>>> {
        let numbers = self.edit(!rows.is_empty(), |model| model.delete_rows(rows))?;
        self.simplex.mirror.renumber_rows(&numbers);
        Ok(numbers)
    }

    /// Sets the bounds of a column.
    pub fn set_bounds(&mut self, column: usize, bounds: Bounds) -> Result<()> {
        let loosens = !bounds.is_within(&self.model.bounds(column)?);
        self.edit(loosens, |model| model.set_bounds(column, bounds))?;
        self.lineage.touch(column);
        Ok(())
    }

    /// Sets the bounds of several columns, in order.
    pub fn set_many_bounds(&mut self, changes: StdVec<(usize, Bounds)>) -> Result<()> {
        changes.iter().try_for_each(|(column, bounds)| self.model.bounds(*column).and_then(|_| bounds.check()))?;
        changes.into_iter().try_for_each(|(column, bounds)| self.set_bounds(column, bounds))
    }

    /// Sets the sides of an explicit row.
    pub fn set_sides(&mut self, row: RowIndex, sides: Bounds) -> Result<()> {
        let loosens = !sides.is_within(self.model.row(row)?.sides());
        self.edit(loosens, |model| model.set_sides(row, sides))
    }

    /// Sets the sides of several explicit rows, in order.
    pub fn set_many_sides(&mut self, changes: StdVec<(RowIndex, Bounds)>) -> Result<()> {
        changes.iter().try_for_each(|(row, sides)| self.model.row(*row).and_then(|_| sides.check()))?;
        changes.into_iter().try_for_each(|(row, sides)| self.set_sides(row, sides))
    }

    /// Sets the cost of a column.
    pub fn set_cost(&mut self, column: usize, cost: impl Into<Rational>) -> Result<()> {
        self.edit(false, |model| model.set_cost(column, cost))
    }

    /// Sets the costs of several columns, in order.
    pub fn set_many_costs(&mut self, changes: StdVec<(usize, Rational)>) -> Result<()> {
        changes.iter().try_for_each(|(column, cost)| self.model.check_cost(*column, cost))?;
        changes.into_iter().try_for_each(|(column, cost)| self.set_cost(column, cost))
    }

    /// Sets one coefficient of an explicit row; 0 removes it.
    pub fn set_coefficient(&mut self, row: RowIndex, column: usize, value: impl Into<Rational>) -> Result<()> {
        self.edit(true, |model| model.set_coefficient(row, column, value))
    }

    /// Sets whether the objective is minimised or maximised.
    pub fn set_sense(&mut self, sense: Sense) {
        self.model.set_sense(sense);
        self.changed();
    }

    /// Sets the objective's constant.
    pub fn set_constant(&mut self, constant: impl Into<Rational>) -> Result<()> {
        self.edit(false, |model| model.set_constant(constant))
    }

    /// Names a column. Names and marks are no part of the LP, so the solution stays readable.
    pub fn set_column_name(&mut self, column: usize, name: &str) -> Result<()> {
        self.model.set_column_name(column, name)
    }

    /// Names an explicit row.
    pub fn set_row_name(&mut self, row: RowIndex, name: &str) -> Result<()> {
        self.model.set_row_name(row, name)
    }

    /// Marks a column as an integer, or removes the mark. Solving relaxes it.
    pub fn set_integer(&mut self, column: usize, integer: bool) -> Result<()> {
        self.model.set_integer(column, integer)
    }

    /// Pools rows with their tags, as if an oracle had returned them, and gives their ids. A repeat gets its old id.
    pub fn add_pool_rows(&mut self, rows: StdVec<(Row, u64, Scope)>) -> Result<StdVec<RowId>> {
        rows.iter().try_for_each(|(row, ..)| row.check_columns(self.model.column_count()))?;
        self.changed();
        Ok(rows.into_iter().map(|(row, tag, scope)| self.pool.insert(row, tag, scope).0).collect())
    }

    /// Removes pooled rows. States saved earlier no longer bring pooled rows back.
    pub fn delete_pool_rows(&mut self, ids: &[RowId]) -> Result<()> {
        ids.iter().try_for_each(|&id| self.pool_row(id).map(drop))?;
        let doomed: Set<_> = ids.iter().collect();
        self.pool.retain(|row, _| !doomed.contains(&row.id));
        self.lineage.pool = Token::default();
        self.changed();
        Ok(())
    }

    /// Removes every pooled row, as is needed when the oracle's polyhedron changes.
    pub fn clear_pool(&mut self) {
        self.pool.retain(|_, _| false);
        self.lineage.pool = Token::default();
        self.changed();
    }
}
