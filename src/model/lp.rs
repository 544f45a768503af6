//! The model: its columns, rows, objective and labels, kept in step.

use std::ops::Range;

use super::bounds::Bounds;
use super::column_table::{ColumnTable, Setting};
use super::columns::Columns;
use super::deletion::Deletion;
use super::form::Changes;
use super::keys::{RowIndex, RowKey};
use super::labels::{Labels, Name};
use super::limits::{MAX_COLUMNS, check_number};
use super::row::Row;
use super::row_table::RowTable;
use super::sense::Sense;
use crate::arith::{Numbers, Rational, Sum, Vector};
use crate::base::{Array, Error, Result, StdVec, array, catch_exhaustion, check_index, check_size, fallibly};

/// `min` or `max c·x + constant` subject to column bounds and explicit rows. Cloning costs no copy until one changes.
///
/// Each change is made whole or not at all. Changing or reading one row, column or coefficient costs about its own
/// entries, amortised; a deletion also moves what comes after it.
#[derive(Clone, Debug, Default)]
pub struct Model {
    sense: Sense,
    constant: Rational,
    columns: ColumnTable,
    rows: RowTable,
    labels: Labels,
}

/// A model without its costs and column bounds.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    sense: Sense,
    constant: Rational,
    pub column_count: usize,
    pub rows: RowTable,
    labels: Labels,
}

impl Model {
    /// A minimisation with no columns and no rows.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.columns.len()
    }

    /// The number of explicit rows.
    pub fn row_count(&self) -> usize {
        self.rows().len()
    }

    /// The number of nonzero coefficients in the explicit rows.
    pub fn nonzero_count(&self) -> usize {
        self.rows.nonzero_count()
    }

    /// Whether the objective is minimised or maximised.
    pub fn sense(&self) -> Sense {
        self.sense
    }

    /// The objective's constant.
    pub fn constant(&self) -> &Rational {
        &self.constant
    }

    /// The cost of a column.
    pub fn cost(&self, column: usize) -> Result<Rational> {
        check_index("column", column, self.column_count()).and_then(|()| fallibly(|| Ok(self.cost_at(column))))
    }

    /// The bounds of a column.
    pub fn bounds(&self, column: usize) -> Result<Bounds> {
        check_index("column", column, self.column_count()).and_then(|()| fallibly(|| Ok(self.bounds_at(column))))
    }

    /// An explicit row.
    pub fn row(&self, row: RowIndex) -> Result<&Row> {
        check_index("row", row.0, self.row_count()).map(|()| &self.rows()[row.0])
    }

    /// The explicit rows, in order.
    pub fn rows(&self) -> &[Row] {
        self.rows.rows()
    }

    /// The nonzero coefficients of a column in the explicit rows, in order of row.
    pub fn column(&self, column: usize) -> Result<StdVec<(RowIndex, Rational)>> {
        check_index("column", column, self.column_count())?;
        fallibly(|| Ok(self.rows.column(column, self.column_count()).into()))
    }

    /// `c·x + constant`.
    pub fn objective_at(&self, x: &Vector) -> Result<Rational> {
        x.indices().last().map_or(Ok(()), |&last| check_index("column", last as usize, self.column_count()))?;
        fallibly(|| Ok(self.cost_of(x) + &self.constant))
    }

    /// `c·x`, for a vector within the columns.
    pub(crate) fn cost_of(&self, x: &Vector) -> Rational {
        let mut sum = Sum::default();
        x.entries().for_each(|(j, numerator)| sum.add(numerator, &self.cost_at(j)));
        sum.over(x.denominator())
    }

    #[inline]
    pub(crate) fn cost_at(&self, column: usize) -> Rational {
        self.columns.cost(column)
    }

    #[inline]
    pub(crate) fn bounds_at(&self, column: usize) -> Bounds {
        self.columns.bounds(column)
    }

    pub(crate) fn costs(&self) -> &Numbers {
        self.columns.costs()
    }

    pub(crate) fn lowers(&self) -> &Numbers {
        self.columns.lowers()
    }

    pub(crate) fn uppers(&self) -> &Numbers {
        self.columns.uppers()
    }

    /// The first column whose bounds cross.
    pub(crate) fn crossed_column(&self) -> Option<usize> {
        // Where the doubles are the numbers, they decide.
        let integers = self.lowers().integers().zip(self.uppers().integers());
        self.columns_excluding_zero().find(|&column| match integers {
            Some((lowers, uppers)) => lowers[column] > uppers[column],
            None => self.bounds_at(column).is_crossed(),
        })
    }

    /// The columns whose bounds do not allow 0, increasing.
    pub(crate) fn columns_excluding_zero(&self) -> impl Iterator<Item = usize> + '_ {
        self.columns.excluding_zero()
    }

    /// About how much memory the model holds.
    pub(crate) fn bytes(&self) -> usize {
        let rows: usize = self.rows().iter().map(|row| size_of_val(row) + row.bytes()).sum();
        self.columns.bytes() + rows
    }

    /// Sets whether the objective is minimised or maximised.
    pub fn set_sense(&mut self, sense: Sense) {
        self.sense = sense;
    }

    /// Sets the objective's constant.
    pub fn set_constant(&mut self, constant: impl Into<Rational>) -> Result<()> {
        let constant = constant.into();
        check_number(&constant).map(|()| self.constant = constant)
    }

    /// Adds a column that is in no row, and gives its number.
    pub fn add_column(&mut self, cost: impl Into<Rational>, bounds: Bounds) -> Result<usize> {
        let mut columns = Columns::new();
        columns.push(cost, &bounds)?;
        Ok(self.add_columns(columns)?.start)
    }

    /// Adds all of the columns or none, and gives their numbers.
    pub fn add_columns(&mut self, mut columns: Columns) -> Result<Range<usize>> {
        fallibly(|| {
            let entries = columns.take_entries(self.column_count())?;
            self.append_columns(columns, entries)
        })
    }

    /// Adds a batch whose entries have been taken out of it.
    pub(crate) fn append_columns(
        &mut self,
        mut columns: Columns,
        entries: Array<(RowKey, Changes)>,
    ) -> Result<Range<usize>> {
        let added = self.column_count()..self.column_count() + columns.len();
        check_size("columns", added.end, MAX_COLUMNS)?;
        let explicit = |(key, changes)| match key {
            RowKey::Explicit(row) => self.row(row).map(|_| (row, changes)),
            RowKey::Oracle(_) => Err(Error::Argument(format!("a new column names {key}, which is not kept"))),
        };
        let edits = entries.into_iter().map(explicit).collect::<Result<_>>()?;
        self.columns.make_room_to_append(&mut columns);
        self.rows.edit(edits)?;
        self.columns.append(columns);
        Ok(added)
    }

    /// Adds a row, and gives its number.
    pub fn add_row(&mut self, row: Row) -> Result<RowIndex> {
        fallibly(|| self.add_rows(array![row].into()))
    }

    /// Adds all of the rows or none, and gives the number of the first.
    pub fn add_rows(&mut self, rows: StdVec<Row>) -> Result<RowIndex> {
        fallibly(|| {
            let first = RowIndex(self.row_count());
            rows.iter().try_for_each(|row| row.check_columns(self.column_count()))?;
            self.rows.append(rows.into()).map(|()| first)
        })
    }

    /// Sets the cost of a column.
    pub fn set_cost(&mut self, column: usize, cost: impl Into<Rational>) -> Result<()> {
        fallibly(|| self.columns.set([(column, Setting::Cost(cost.into()))]))
    }

    /// Sets the bounds of a column.
    pub fn set_bounds(&mut self, column: usize, bounds: Bounds) -> Result<()> {
        fallibly(|| self.columns.set([(column, Setting::Bounds(bounds))]))
    }

    /// Sets bounds that are known to be valid, of a column that exists.
    pub(crate) fn put_bounds(&mut self, column: usize, bounds: &Bounds) {
        self.columns.set([(column, Setting::Bounds(bounds.clone()))]).expect("the column and its bounds are valid");
    }

    /// Sets the sides of a row.
    pub fn set_sides(&mut self, row: RowIndex, sides: Bounds) -> Result<()> {
        fallibly(|| self.set_many_sides(array![(row, sides)]))
    }

    pub(crate) fn set_many_sides(&mut self, changes: Array<(RowIndex, Bounds)>) -> Result<()> {
        self.rows.set_sides(changes)
    }

    /// Sets one coefficient; 0 removes it.
    pub fn set_coefficient(&mut self, row: RowIndex, column: usize, value: impl Into<Rational>) -> Result<()> {
        check_index("column", column, self.column_count())?;
        fallibly(|| self.rows.rewrite(row, array![(column as u32, value.into())]))
    }

    /// Sets a coefficient as if the column had come with it, so that the row keeps its id.
    pub(crate) fn complete_column(&mut self, row: RowIndex, column: usize, value: Rational) -> Result<()> {
        check_index("column", column, self.column_count())?;
        self.rows.edit(array![(row, array![(column as u32, value)])])
    }

    /// The same for entries in several columns and distinct rows.
    pub(crate) fn complete_columns(&mut self, entries: Array<(RowIndex, Changes)>) -> Result<()> {
        self.rows.edit(entries)
    }

    /// Removes the name and the mark of a column.
    pub(crate) fn clear_labels(&mut self, column: usize) {
        self.labels.copy_column(&Labels::default(), column);
    }

    /// Deletes rows. The rest keep their order; the result holds each old row's new number.
    pub fn delete_rows(&mut self, rows: &[RowIndex]) -> Result<StdVec<Option<RowIndex>>> {
        fallibly(|| {
            let numbers = self.row_numbers_without(rows)?;
            self.remove_rows(rows).map(|()| numbers)
        })
    }

    /// As [`Model::delete_rows`], without the new numbers. So removing the last rows costs nothing for the others.
    pub fn remove_rows(&mut self, rows: &[RowIndex]) -> Result<()> {
        fallibly(|| self.row_deletion(rows).map(|deletion| self.apply_row_deletion(&deletion)))
    }

    pub(crate) fn row_deletion(&self, rows: &[RowIndex]) -> Result<Deletion> {
        Deletion::new("row", rows.iter().map(|row| row.0), self.row_count())
    }

    pub(crate) fn row_numbers_without(&self, rows: &[RowIndex]) -> Result<StdVec<Option<RowIndex>>> {
        Ok(Array::from_iter(self.row_deletion(rows)?.numbers().into_iter().map(|new| new.map(RowIndex))).into())
    }

    pub(crate) fn apply_row_deletion(&mut self, deletion: &Deletion) {
        self.labels.rows.make_room_to_delete(deletion);
        self.rows.delete(deletion);
        self.labels.rows.delete(deletion);
    }

    /// Deletes columns. The rest keep their order; the result holds each old column's new number.
    pub fn delete_columns(&mut self, columns: &[usize]) -> Result<StdVec<Option<usize>>> {
        fallibly(|| {
            let numbers = self.column_deletion(columns)?.numbers();
            self.remove_columns(columns).map(|()| numbers.into())
        })
    }

    /// As [`Model::delete_columns`], without the new numbers. So removing the last columns costs nothing for the others.
    pub fn remove_columns(&mut self, columns: &[usize]) -> Result<()> {
        fallibly(|| self.apply_column_deletion(&self.column_deletion(columns)?))
    }

    pub(crate) fn column_deletion(&self, columns: &[usize]) -> Result<Deletion> {
        Deletion::new("column", columns.iter().copied(), self.column_count())
    }

    pub(crate) fn apply_column_deletion(&mut self, deletion: &Deletion) -> Result<()> {
        self.columns.make_room_to_delete();
        self.labels.columns.make_room_to_delete(deletion);
        self.labels.integer.make_room_to_delete(deletion);
        self.rows.delete_columns(deletion, self.columns.len())?;
        self.columns.delete(deletion);
        self.labels.columns.delete(deletion);
        self.labels.integer.delete(deletion);
        Ok(())
    }

    pub(crate) fn column_table(&self) -> &ColumnTable {
        &self.columns
    }

    /// The caller keeps the number of columns.
    pub(crate) fn column_table_mut(&mut self) -> &mut ColumnTable {
        &mut self.columns
    }

    pub(crate) fn row_table(&self) -> &RowTable {
        &self.rows
    }

    /// All but the costs and the column bounds, at no cost of copying.
    pub(crate) fn frame(&self) -> Frame {
        let Self { sense, constant, columns, rows, labels } = self.clone();
        Frame { sense, constant, column_count: columns.len(), rows, labels }
    }

    /// An older frame for this model's columns, given its `rows` in them. The newer columns keep their labels, and so do
    /// those in places that have `changed` hands.
    pub(crate) fn widen(&self, older: &Frame, rows: RowTable, changed: impl Iterator<Item = usize>) -> Frame {
        let mut frame = Frame { column_count: self.column_count(), rows, ..older.clone() };
        frame.labels.columns.continue_with(&self.labels.columns, older.column_count);
        frame.labels.integer.continue_with(&self.labels.integer, older.column_count);
        changed.for_each(|column| frame.labels.copy_column(&self.labels, column));
        frame
    }

    /// Takes a frame with the same columns.
    pub(crate) fn set_frame(&mut self, frame: Frame) {
        (self.sense, self.constant, self.labels) = (frame.sense, frame.constant, frame.labels);
        if !self.rows.is_clone_of(&frame.rows) {
            self.rows = frame.rows;
        }
    }

    /// Whether both are the same LP, whatever their names and marks.
    pub fn is_same_lp(&self, other: &Self) -> bool {
        (self.sense, &self.constant, &self.columns, self.rows())
            == (other.sense, &other.constant, &other.columns, other.rows())
    }

    /// The model's name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.labels.model.text()
    }

    /// Names the model. Here and for other names, the empty text removes the name.
    pub fn set_name(&mut self, name: &str) {
        self.labels.model = Name::new(name);
    }

    /// The objective's name, if it has one.
    pub fn objective_name(&self) -> Option<&str> {
        self.labels.objective.text()
    }

    /// Names the objective.
    pub fn set_objective_name(&mut self, name: &str) {
        self.labels.objective = Name::new(name);
    }

    /// The name of a column, if there is such a column and it has one.
    pub fn column_name(&self, column: usize) -> Option<&str> {
        self.labels.columns.get(column).and_then(Name::text)
    }

    /// Names a column.
    pub fn set_column_name(&mut self, column: usize, name: &str) -> Result<()> {
        check_index("column", column, self.column_count())?;
        Ok(catch_exhaustion(|| self.labels.columns.set(column, Name::new(name)))?)
    }

    /// The name of a row, if there is such a row and it has one.
    pub fn row_name(&self, row: RowIndex) -> Option<&str> {
        self.labels.rows.get(row.0).and_then(Name::text)
    }

    /// Names a row.
    pub fn set_row_name(&mut self, row: RowIndex, name: &str) -> Result<()> {
        check_index("row", row.0, self.row_count())?;
        Ok(catch_exhaustion(|| self.labels.rows.set(row.0, Name::new(name)))?)
    }

    /// Whether there is such a column and it is marked as an integer. Solving relaxes the mark.
    pub fn is_integer(&self, column: usize) -> bool {
        self.labels.integer.get(column) == Some(&true)
    }

    /// Marks a column as an integer, or removes the mark.
    pub fn set_integer(&mut self, column: usize, integer: bool) -> Result<()> {
        check_index("column", column, self.column_count())?;
        Ok(catch_exhaustion(|| self.labels.integer.set(column, integer))?)
    }
}
