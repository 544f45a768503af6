//! Changes to the LP. Each is made whole or not at all, ends the life of the solution, and keeps the basis.
//!
//! A local oracle row holds only while the LP gets tighter, so a change that may loosen it drops all local rows.

use std::ops::Range;
use std::sync::Arc;

use super::Solver;
use super::lineage::{Lineage, Token};
use crate::arith::Rational;
use crate::base::{Array, Result, StdVec, array, fallibly};
use crate::model::{Bounds, Columns, Model, Row, RowId, RowIndex, RowKey, Scope, Sense, Setting};

impl Solver {
    /// Applies a change that is made whole or not at all.
    fn edit<T>(&mut self, loosens: bool, change: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        fallibly(|| {
            if loosens {
                self.pool.make_room_to_remove();
            }
            let result = change(self)?;
            if loosens {
                self.pool.remove_local_rows();
            }
            self.changed();
            Ok(result)
        })
    }

    /// Replaces the LP, and drops the pool and the basis. Options and statistics stay.
    pub fn load(&mut self, model: Model) {
        self.model = model;
        self.pool.clear();
        (self.simplex, self.lineage, self.columns) = Default::default();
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
        self.edit(false, |solver| solver.append_columns(columns, false))
    }

    /// Adds columns whose entries state all of their nonzero coefficients in pooled rows, and keeps the pool. The entry
    /// in a local row must hold wherever that row did.
    pub fn add_columns_keeping_pool(&mut self, columns: Columns) -> Result<Range<usize>> {
        self.edit(false, |solver| solver.append_columns(columns, true))
    }

    pub(super) fn append_columns(&mut self, mut columns: Columns, keeps_pool: bool) -> Result<Range<usize>> {
        let first = self.model.column_count();
        if columns.is_empty() {
            return Ok(first..first);
        }
        let (mut entries, mut pooled) = (columns.take_entries(first)?, Array::new());
        while keeps_pool && let Some(&(RowKey::Oracle(id), _)) = entries.last() {
            pooled.extend(entries.pop().map(|(_, changes)| (id, changes)));
        }
        let extension = self.pool.prepare_extension(pooled)?;
        let arrival = self.lineage.prepare_arrival(first, &columns);
        let added = self.model.append_columns(columns, entries)?;
        let has_older_nodes = self.lineage.arrive(arrival, self.model.row_table());
        if keeps_pool {
            self.pool.extend(extension, added.end, has_older_nodes);
        } else {
            self.pool.clear();
        }
        Ok(added)
    }

    /// Deletes columns, and the pooled rows that are local or hold one of them. Gives each old column's new number.
    pub fn delete_columns(&mut self, columns: &[usize]) -> Result<StdVec<Option<usize>>> {
        let numbers = fallibly(|| Ok(self.model.column_deletion(columns)?.numbers()))?;
        self.remove_columns(columns).map(|()| numbers.into())
    }

    /// As [`Solver::delete_columns`], without the new numbers. So removing the last columns costs nothing for the others.
    pub fn remove_columns(&mut self, columns: &[usize]) -> Result<()> {
        if columns.is_empty() {
            return self.edit(false, |_| Ok(()));
        }
        self.edit(true, |solver| {
            let deletion = solver.model.column_deletion(columns)?;
            let (mut pool, lineage) = (solver.pool.without_columns(&deletion), Lineage::default());
            let tagged = solver.columns.without_columns(&deletion).map_or_else(|| solver.columns.clone(), Arc::new);
            pool.iter_mut().for_each(|pool| pool.make_room_to_remove());
            solver.simplex.mirror.deletions.make_room_for_columns(&deletion);
            solver.model.apply_column_deletion(&deletion)?;
            solver.simplex.mirror.deletions.follow_columns(&deletion);
            (solver.lineage, solver.columns) = (lineage, tagged);
            if let Some(pool) = pool {
                solver.pool = pool;
            }
            Ok(())
        })
    }

    /// Adds an explicit row, and gives its number.
    pub fn add_row(&mut self, row: Row) -> Result<RowIndex> {
        self.edit(false, |solver| solver.model.add_row(row))
    }

    /// Adds explicit rows, and gives the number of the first.
    pub fn add_rows(&mut self, rows: StdVec<Row>) -> Result<RowIndex> {
        self.edit(false, |solver| solver.model.add_rows(rows))
    }

    /// Deletes explicit rows, and gives each old row's new number. Deleting a slack row costs no pivot.
    pub fn delete_rows(&mut self, rows: &[RowIndex]) -> Result<StdVec<Option<RowIndex>>> {
        let numbers = fallibly(|| self.model.row_numbers_without(rows))?;
        self.remove_rows(rows).map(|()| numbers)
    }

    /// As [`Solver::delete_rows`], without the new numbers. So removing the last rows costs nothing for the others.
    pub fn remove_rows(&mut self, rows: &[RowIndex]) -> Result<()> {
        if rows.is_empty() {
            return self.edit(false, |_| Ok(()));
        }
        self.edit(true, |Self { model, simplex, lineage, .. }| {
            let deletion = model.row_deletion(rows)?;
            let departure = lineage.prepare_departure(model.row_table(), deletion.places().iter().copied());
            simplex.mirror.deletions.make_room_for_rows(&deletion);
            model.apply_row_deletion(&deletion);
            simplex.mirror.deletions.follow_rows(&deletion);
            lineage.depart(departure);
            Ok(())
        })
    }

    /// Sets the bounds of a column.
    pub fn set_bounds(&mut self, column: usize, bounds: Bounds) -> Result<()> {
        fallibly(|| self.set_columns(array![(column, Setting::Bounds(bounds))]))
    }

    /// Sets the bounds of several columns, in order.
    pub fn set_many_bounds(&mut self, changes: StdVec<(usize, Bounds)>) -> Result<()> {
        fallibly(|| self.set_columns(changes.into_iter().map(|(j, bounds)| (j, Setting::Bounds(bounds))).collect()))
    }

    /// Sets the cost of a column.
    pub fn set_cost(&mut self, column: usize, cost: impl Into<Rational>) -> Result<()> {
        fallibly(|| self.set_columns(array![(column, Setting::Cost(cost.into()))]))
    }

    /// Sets the costs of several columns, in order.
    pub fn set_many_costs(&mut self, changes: StdVec<(usize, Rational)>) -> Result<()> {
        fallibly(|| self.set_columns(changes.into_iter().map(|(j, cost)| (j, Setting::Cost(cost))).collect()))
    }

    fn set_columns(&mut self, settings: Array<(usize, Setting)>) -> Result<()> {
        if settings.is_empty() {
            return Ok(());
        }
        let mut loosens = false;
        for (column, setting) in &settings {
            self.columns.check_occupied(*column)?;
            if self.columns.can_age_out(*column) {
                Arc::make_mut(&mut self.columns).hold(*column);
            }
            if let Setting::Bounds(bounds) = setting {
                loosens |= !bounds.is_within(&self.model.bounds(*column)?);
            }
        }
        self.edit(loosens, |solver| solver.lineage.set_columns(&mut solver.model, settings))
    }

    /// Sets the sides of an explicit row.
    pub fn set_sides(&mut self, row: RowIndex, sides: Bounds) -> Result<()> {
        fallibly(|| self.set_many_sides(array![(row, sides)].into()))
    }

    /// Sets the sides of several explicit rows, in order.
    pub fn set_many_sides(&mut self, changes: StdVec<(RowIndex, Bounds)>) -> Result<()> {
        if changes.is_empty() {
            return Ok(());
        }
        let loosens =
            |(row, sides): &(RowIndex, Bounds)| self.model.row(*row).is_ok_and(|row| !sides.is_within(row.sides()));
        let loosens = fallibly(|| Ok(changes.iter().any(loosens)))?;
        self.edit(loosens, |solver| solver.model.set_many_sides(changes.into()))
    }

    /// Sets one coefficient of an explicit row; 0 removes it.
    pub fn set_coefficient(&mut self, row: RowIndex, column: usize, value: impl Into<Rational>) -> Result<()> {
        if self.lineage.is_unseen(column) {
            self.edit(true, |solver| solver.model.complete_column(row, column, value.into()))?;
            // The entries in local rows were stated for the column as it was.
            self.pool.forget_departed_rows();
            return Ok(());
        }
        self.edit(true, |Self { model, lineage, .. }| {
            let place = (row.0 < model.row_count()).then_some(row.0);
            let departure = lineage.prepare_departure(model.row_table(), place.into_iter());
            model.set_coefficient(row, column, value).map(|()| lineage.depart(departure))
        })
    }

    /// Sets whether the objective is minimised or maximised.
    pub fn set_sense(&mut self, sense: Sense) {
        self.model.set_sense(sense);
        self.changed();
    }

    /// Sets the objective's constant.
    pub fn set_constant(&mut self, constant: impl Into<Rational>) -> Result<()> {
        self.edit(false, |solver| solver.model.set_constant(constant))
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
    ///
    /// Once the solver knows of a pricing oracle or has tagged columns, a repeat must have the same tag too, since rows
    /// may differ in the columns outside. Call [`Solver::declare_oracles`] first to tell it.
    pub fn add_pool_rows(&mut self, rows: StdVec<(Row, u64, Scope)>) -> Result<StdVec<RowId>> {
        self.edit(false, |Self { model, pool, .. }| {
            rows.iter().try_for_each(|(row, ..)| row.check_columns(model.column_count()))?;
            let mut ids = Array::with_capacity(rows.len());
            pool.make_room_for(rows.iter().map(|(row, ..)| row));
            ids.extend(rows.into_iter().map(|(row, tag, scope)| pool.insert_stated(row, tag, scope)));
            Ok(ids.into())
        })
    }

    /// Removes pooled rows. States saved earlier no longer bring pooled rows back.
    pub fn delete_pool_rows(&mut self, ids: &[RowId]) -> Result<()> {
        self.edit(false, |solver| solver.pool.remove(ids).map(|()| solver.lineage.pool = Token::default()))
    }

    /// Removes every pooled row, as is needed when the oracle's polyhedron changes.
    pub fn clear_pool(&mut self) {
        self.pool.clear();
        self.lineage.pool = Token::default();
        self.changed();
    }
}
