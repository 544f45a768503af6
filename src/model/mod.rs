//! The explicit part of an LP: columns, rows and objective, exact and validated once.

mod basis;
mod bounds;
mod columns;
mod labels;
mod row;

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

pub(crate) use basis::SparseBasis;
pub use basis::{Basis, BasisStatus};
pub use bounds::Bounds;
pub use columns::Columns;
pub use row::{Constraint, OracleRow, Row, RowId, RowIndex, RowKey, Scope};

use crate::arith::{Numbers, Rational, Sum, Vector};
use crate::base::{Array, Error, Result, StdVec, array, check_index, check_size};

/// The most columns that a model may have.
pub const MAX_COLUMNS: usize = 200_000_000;
/// The most explicit rows that a model may have.
pub const MAX_ROWS: usize = 50_000_000;
/// The most nonzeros that the explicit rows may have together.
pub const MAX_NONZEROS: usize = 2_000_000_000;
/// The most bits in the numerator or the denominator of a number in a model or a row.
pub const MAX_NUMBER_BITS: usize = 1 << 23;

pub(crate) fn check_number(value: &Rational) -> Result<()> {
    if value.words().is_some() { Ok(()) } else { check_size("bits in a number", value.bits(), MAX_NUMBER_BITS) }
}

/// Whether the objective is minimised or maximised.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sense {
    /// Least is best.
    #[default]
    Minimize,
    /// Greatest is best.
    Maximize,
}

impl Sense {
    /// Whether objective value `a` is strictly better than `b`.
    pub fn prefers(self, a: &Rational, b: &Rational) -> bool {
        if self == Self::Minimize { a < b } else { a > b }
    }
}

/// `min` or `max c·x + constant` subject to column bounds and explicit rows. Cloning costs no copy until one changes.
#[derive(Clone, Debug, Default)]
pub struct Model {
    sense: Sense,
    constant: Rational,
    cost: Arc<Numbers>,
    lower: Arc<Numbers>,
    upper: Arc<Numbers>,
    rows: Arc<Array<Row>>,
    labels: Arc<labels::Labels>,
    nonzeros: usize,
    /// The columns that cannot be 0, so that a sparse point is checked without a pass over all columns.
    excluding_zero: BTreeSet<usize>,
}

/// A model without its column bounds.
#[derive(Clone, Debug)]
pub(crate) struct Frame(Model);

/// The new number of each of `count` things once those at `doomed` are gone.
fn renumber(what: &'static str, doomed: impl Iterator<Item = usize>, count: usize) -> Result<Array<Option<usize>>> {
    let mut numbers = array![Some(0); count];
    for index in doomed {
        check_index(what, index, count)?;
        numbers[index].take().ok_or(Error::Repeated { what, index })?;
    }
    numbers.iter_mut().flatten().enumerate().for_each(|(new, number)| *number = new);
    Ok(numbers)
}

/// Removes the items that have no new number.
fn retain_numbered<T>(items: &mut Array<T>, numbers: &[Option<usize>]) {
    let mut numbers = numbers.iter();
    items.retain(|_| numbers.next().is_some_and(Option::is_some));
}

impl Model {
    /// A minimisation with no columns and no rows.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.cost.len()
    }

    /// The number of explicit rows.
    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// The number of nonzero coefficients in the explicit rows.
    pub fn nonzero_count(&self) -> usize {
        self.nonzeros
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
        check_index("column", column, self.column_count()).map(|()| self.cost_at(column))
    }

    /// The bounds of a column.
    pub fn bounds(&self, column: usize) -> Result<Bounds> {
        check_index("column", column, self.column_count()).map(|()| self.bounds_at(column))
    }

    /// An explicit row.
    pub fn row(&self, row: RowIndex) -> Result<&Row> {
        check_index("row", row.0, self.row_count()).map(|()| &self.rows[row.0])
    }

    /// The explicit rows, in order.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// `c·x + constant`.
    pub fn objective_at(&self, x: &Vector) -> Result<Rational> {
        x.indices().last().map_or(Ok(()), |&last| check_index("column", last as usize, self.column_count()))?;
        Ok(self.cost_of(x) + &self.constant)
    }

    /// `c·x`, for a vector within the columns.
    pub(crate) fn cost_of(&self, x: &Vector) -> Rational {
        let mut sum = Sum::default();
        x.entries().for_each(|(j, numerator)| sum.add(numerator, &self.cost_at(j)));
        sum.over(x.denominator())
    }

    #[inline]
    pub(crate) fn cost_at(&self, column: usize) -> Rational {
        self.cost.get(column).unwrap_or_default()
    }

    #[inline]
    pub(crate) fn bounds_at(&self, column: usize) -> Bounds {
        Bounds { lower: self.lower.get(column), upper: self.upper.get(column) }
    }

    pub(crate) fn costs(&self) -> &Numbers {
        &self.cost
    }

    pub(crate) fn lowers(&self) -> &Numbers {
        &self.lower
    }

    pub(crate) fn uppers(&self) -> &Numbers {
        &self.upper
    }

    /// The first column whose bounds cross.
    pub(crate) fn crossed_column(&self) -> Option<usize> {
        self.columns_excluding_zero().find(|&column| self.bounds_at(column).is_crossed())
    }

    /// The columns whose bounds do not allow 0, increasing.
    pub(crate) fn columns_excluding_zero(&self) -> impl Iterator<Item = usize> + '_ {
        self.excluding_zero.iter().copied()
    }

    /// About how much memory the model holds.
    pub(crate) fn bytes(&self) -> usize {
        let rows: usize = self.rows.iter().map(|row| size_of_val(row) + row.terms().bytes()).sum();
        self.cost.bytes() + self.lower.bytes() + self.upper.bytes() + rows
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
        let added = self.column_count()..self.column_count() + columns.len();
        check_size("columns", added.end, MAX_COLUMNS)?;
        check_size("nonzeros", self.nonzeros + columns.entries.len(), MAX_NONZEROS)?;
        let extend = |(key, terms)| match key {
            RowKey::Explicit(index) => Ok((index, self.row(index)?.extended(key, terms)?)),
            RowKey::Oracle(_) => Err(Error::Argument(format!("a new column names {key}, which is not kept"))),
        };
        let extended: Array<_> = columns.take_entries(added.start).into_iter().map(extend).collect::<Result<_>>()?;
        extended.into_iter().for_each(|(index, row)| self.replace_row(index, row));
        Arc::make_mut(&mut self.cost).append(columns.cost);
        Arc::make_mut(&mut self.lower).append(columns.lower);
        Arc::make_mut(&mut self.upper).append(columns.upper);
        let excluding: Array<_> = added.clone().filter(|&j| !self.bounds_at(j).contains(&Rational::ZERO)).collect();
        self.excluding_zero.extend(excluding);
        Ok(added)
    }

    fn replace_row(&mut self, index: RowIndex, row: Row) {
        self.nonzeros = self.nonzeros + row.columns().len() - self.rows[index.0].columns().len();
        Arc::make_mut(&mut self.rows)[index.0] = row;
    }

    /// Adds a row, and gives its number.
    pub fn add_row(&mut self, row: Row) -> Result<RowIndex> {
        self.add_rows(array![row].into())
    }

    /// Adds all of the rows or none, and gives the number of the first.
    pub fn add_rows(&mut self, rows: StdVec<Row>) -> Result<RowIndex> {
        let first = RowIndex(self.row_count());
        let nonzeros = self.nonzeros + rows.iter().map(|row| row.columns().len()).sum::<usize>();
        check_size("rows", first.0 + rows.len(), MAX_ROWS)?;
        check_size("nonzeros", nonzeros, MAX_NONZEROS)?;
        rows.iter().try_for_each(|row| row.check_columns(self.column_count()))?;
        Arc::make_mut(&mut self.rows).extend(rows);
        self.nonzeros = nonzeros;
        Ok(first)
    }

    /// Fails where [`Model::set_cost`] would.
    pub(crate) fn check_cost(&self, column: usize, cost: &Rational) -> Result<()> {
        check_index("column", column, self.column_count()).and_then(|()| check_number(cost))
    }

    /// Sets the cost of a column.
    pub fn set_cost(&mut self, column: usize, cost: impl Into<Rational>) -> Result<()> {
        let cost = cost.into();
        self.check_cost(column, &cost)?;
        Arc::make_mut(&mut self.cost).set(column, Some(&cost), 0.0);
        Ok(())
    }

    /// Sets the bounds of a column.
    pub fn set_bounds(&mut self, column: usize, bounds: Bounds) -> Result<()> {
        check_index("column", column, self.column_count())?;
        bounds.check().map(|()| self.put_bounds(column, &bounds))
    }

    /// Sets bounds that are known to be valid, of a column that exists.
    pub(crate) fn put_bounds(&mut self, column: usize, bounds: &Bounds) {
        Arc::make_mut(&mut self.lower).set(column, bounds.lower.as_ref(), f64::NEG_INFINITY);
        Arc::make_mut(&mut self.upper).set(column, bounds.upper.as_ref(), f64::INFINITY);
        if bounds.contains(&Rational::ZERO) {
            self.excluding_zero.remove(&column);
        } else {
            self.excluding_zero.insert(column);
        }
    }

    /// Sets the sides of a row.
    pub fn set_sides(&mut self, row: RowIndex, sides: Bounds) -> Result<()> {
        let changed = self.row(row)?.with_sides(sides)?;
        self.replace_row(row, changed);
        Ok(())
    }

    /// Sets one coefficient; 0 removes it.
    pub fn set_coefficient(&mut self, row: RowIndex, column: usize, value: impl Into<Rational>) -> Result<()> {
        check_index("column", column, self.column_count())?;
        let old = self.row(row)?;
        let terms = old.iter().filter(|term| term.0 != column).chain([(column, value.into())]);
        let changed = Row::new(terms, old.sides().clone())?;
        self.replace_row(row, changed);
        Ok(())
    }

    /// Deletes rows. The rest keep their order; the result holds each old row's new number.
    pub fn delete_rows(&mut self, rows: &[RowIndex]) -> Result<StdVec<Option<RowIndex>>> {
        let numbers = renumber("row", rows.iter().map(|row| row.0), self.row_count())?;
        self.nonzeros -= rows.iter().map(|row| self.rows[row.0].columns().len()).sum::<usize>();
        retain_numbered(Arc::make_mut(&mut self.rows), &numbers);
        retain_numbered(&mut Arc::make_mut(&mut self.labels).rows, &numbers);
        Ok(numbers.into_iter().map(|number| number.map(RowIndex)).collect())
    }

    /// Deletes columns. The rest keep their order; the result holds each old column's new number.
    pub fn delete_columns(&mut self, columns: &[usize]) -> Result<StdVec<Option<usize>>> {
        let numbers = renumber("column", columns.iter().copied(), self.column_count())?;
        self.rows = Arc::new(self.rows.iter().map(|row| row.renumbered(&numbers)).collect());
        self.nonzeros = self.rows.iter().map(|row| row.columns().len()).sum();
        for list in [&mut self.cost, &mut self.lower, &mut self.upper] {
            Arc::make_mut(list).retain(|column| numbers[column].is_some());
        }
        let labels = Arc::make_mut(&mut self.labels);
        retain_numbered(&mut labels.columns, &numbers);
        retain_numbered(&mut labels.integer, &numbers);
        self.excluding_zero = self.columns_excluding_zero().filter_map(|column| numbers[column]).collect();
        Ok(numbers.into())
    }

    /// All but the column bounds, at no cost of copying.
    pub(crate) fn frame(&self) -> Frame {
        Frame(Self { lower: Arc::default(), upper: Arc::default(), excluding_zero: BTreeSet::new(), ..self.clone() })
    }

    /// Takes all but the column bounds from a model with the same columns.
    pub(crate) fn set_frame(&mut self, Frame(frame): Frame) {
        let Self { lower, upper, excluding_zero, .. } = std::mem::take(self);
        *self = Self { lower, upper, excluding_zero, ..frame };
    }

    /// Whether both are the same LP, whatever their names and marks.
    pub fn is_same_lp(&self, other: &Self) -> bool {
        (self.sense, &self.constant, &self.cost) == (other.sense, &other.constant, &other.cost)
            && (&self.lower, &self.upper, &self.rows) == (&other.lower, &other.upper, &other.rows)
    }
}
