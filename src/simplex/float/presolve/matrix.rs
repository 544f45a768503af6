//! An LP from which rows and columns go, and the changes that reductions are made of.

use super::postsolve::{GoneColumn, PresolveStep};
use crate::base::{Array, array, keep_headroom};
use crate::model::BasisStatus;
use crate::simplex::float::lp::Lp;
use crate::simplex::float::parts::Variable;

/// A sum this small beside its terms is taken to have cancelled.
const CANCELLED: f64 = 1e-11;

/// A row or a column. Its entries may name lines that are gone.
#[derive(Clone, Default)]
pub(super) struct RowOrColumn {
    entries: Array<(u32, f64)>,
    /// The entries in lines that are still there.
    pub len: usize,
    pub lower: f64,
    pub upper: f64,
    pub is_alive: bool,
    /// Whether it has changed since the reductions last looked at it.
    pub is_changed: bool,
}

/// The least or the greatest value of a row: a finite part, and how many terms are infinite.
#[derive(Clone, Copy, Default)]
pub(super) struct Extreme {
    sum: f64,
    infinite: u32,
}

impl Extreme {
    fn add(&mut self, term: f64) {
        if term.is_finite() { self.sum += term } else { self.infinite += 1 }
    }

    /// The value less one of its terms, if that is finite.
    pub fn without(self, term: f64) -> Option<f64> {
        (self.infinite == u32::from(!term.is_finite())).then(|| self.sum - if term.is_finite() { term } else { 0.0 })
    }
}

/// Columns go by the numbers of their variables; those of logical variables are gone from the start.
pub(super) struct Shrinking {
    pub rows: Array<RowOrColumn>,
    pub columns: Array<RowOrColumn>,
    pub costs: Array<f64>,
    pub offset: f64,
    pub steps: Array<PresolveStep>,
    /// The entries that may still be visited, which keeps presolve linear in the size of the LP.
    pub allowance: isize,
    extremes: Array<Option<[Extreme; 2]>>,
}

pub(super) fn living<'a>(
    line: &'a RowOrColumn,
    others: &'a [RowOrColumn],
) -> impl Iterator<Item = (usize, f64)> + Clone + 'a {
    line.entries.iter().map(|&(index, entry)| (index as usize, entry)).filter(|entry| others[entry.0].is_alive)
}

impl RowOrColumn {
    /// The least and the greatest value of the line times `factor`.
    pub fn times(&self, factor: f64) -> [f64; 2] {
        if factor > 0.0 {
            [factor * self.lower, factor * self.upper]
        } else {
            [factor * self.upper, factor * self.lower]
        }
    }

    fn find(&self, index: usize) -> Option<usize> {
        self.entries.iter().position(|entry| entry.0 as usize == index)
    }

    /// Adds to the entry at a place, or makes one.
    fn add_to_entry(&mut self, place: Option<usize>, index: usize, change: f64) {
        self.is_changed = true;
        match place {
            Some(at) if (self.entries[at].1 + change).abs() > CANCELLED * change.abs() => self.entries[at].1 += change,
            Some(at) => {
                self.entries.swap_remove(at);
                self.len -= 1;
            }
            None => {
                self.entries.push((index as u32, change));
                self.len += 1;
            }
        }
    }
}

impl Shrinking {
    pub fn new(lp: &Lp<f64>) -> Self {
        let line = |variable: usize, entries: Array<(u32, f64)>| {
            keep_headroom(variable);
            let Variable { lower, upper, .. } = *lp.variable(variable);
            RowOrColumn { len: entries.len(), entries, lower, upper, is_alive: true, is_changed: true }
        };
        let listed = |(indices, values): (&[u32], &[f64]), except: u32| {
            let mut entries: Array<_> = indices.iter().copied().zip(values.iter().copied()).collect();
            entries.retain(|entry| entry.0 != except && entry.1 != 0.0);
            entries
        };
        let mut columns: Array<_> = (0..lp.variable_count())
            .map(|variable| line(variable, listed(lp.matrix.columns().get(variable), u32::MAX)))
            .collect();
        lp.matrix.logicals().iter().for_each(|&variable| columns[variable as usize].is_alive = false);
        Self {
            rows: (0..lp.row_count())
                .map(|row| line(lp.logical(row), listed(lp.matrix.rows().get(row), lp.logical(row) as u32)))
                .collect(),
            columns,
            costs: lp.variables.given().iter().map(|data| data.cost).collect(),
            offset: 0.0,
            steps: Array::new(),
            allowance: (crate::simplex::tuning::PRESOLVE_VISITS * lp.matrix.rows().extent()) as isize,
            extremes: array![None; lp.row_count()],
        }
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        living(&self.rows[row], &self.columns)
    }

    pub fn column(&self, column: usize) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        living(&self.columns[column], &self.rows)
    }

    /// The least and the greatest value that the bounds allow a row.
    pub fn extremes(&mut self, row: usize) -> [Extreme; 2] {
        self.extremes[row].unwrap_or_else(|| {
            let mut extremes = [Extreme::default(); 2];
            self.rows[row].entries.retain(|entry| self.columns[entry.0 as usize].is_alive);
            for (column, entry) in self.row(row) {
                extremes.iter_mut().zip(self.columns[column].times(entry)).for_each(|(sum, term)| sum.add(term));
            }
            self.allowance -= self.rows[row].len as isize;
            *self.extremes[row].insert(extremes)
        })
    }

    fn touch(&mut self, row: usize) {
        (self.rows[row].is_changed, self.extremes[row]) = (true, None);
    }

    pub fn set_bounds(&mut self, column: usize, lower: f64, upper: f64) {
        let line = &mut self.columns[column];
        (line.lower, line.upper, line.is_changed) = (lower, upper, true);
        self.allowance -= line.entries.len() as isize;
        (0..line.entries.len()).for_each(|at| self.touch(self.columns[column].entries[at].0 as usize));
    }

    pub fn drop_row(&mut self, row: usize) {
        self.rows[row].is_alive = false;
        for (column, _) in std::mem::take(&mut self.rows[row].entries) {
            let line = &mut self.columns[column as usize];
            (line.len, line.is_changed) = (line.len.saturating_sub(1), true);
        }
    }

    /// Takes a column out, leaving `value` times it in the rows and the objective.
    fn remove_column(&mut self, column: usize, value: f64) -> GoneColumn {
        let entries: Array<_> = self.column(column).collect();
        self.columns[column].is_alive = false;
        self.offset += self.costs[column] * value;
        for &(row, entry) in &entries {
            let line = &mut self.rows[row];
            (line.lower, line.upper, line.len) = (line.lower - entry * value, line.upper - entry * value, line.len - 1);
            self.touch(row);
        }
        GoneColumn { index: column, cost: self.costs[column], entries }
    }

    /// Holds a column at its lower or upper bound.
    pub fn fix(&mut self, column: usize, status: BasisStatus) {
        let RowOrColumn { lower, upper, .. } = self.columns[column];
        let column = self.remove_column(column, if status == BasisStatus::Lower { lower } else { upper });
        self.steps.push(PresolveStep::Fixed { column, status: (lower < upper).then_some(status) });
    }

    fn add_to_entry(&mut self, row: usize, column: usize, change: f64) {
        let (across, down) = (&mut self.rows[row], &mut self.columns[column]);
        let lens = [across.entries.len(), down.entries.len()];
        // The shorter line tells whether the entry is new, which spares a search of a dense one.
        let is_new = if lens[0] < lens[1] { across.find(column) } else { down.find(row) }.is_none();
        let places = if is_new { [None; 2] } else { [across.find(column), down.find(row)] };
        across.add_to_entry(places[0], column, change);
        down.add_to_entry(places[1], row, change);
        self.allowance -= 1 + if is_new { lens[0].min(lens[1]) } else { lens[0] + lens[1] } as isize / 8;
    }

    pub fn set_sides(&mut self, row: usize, lower: f64, upper: f64) {
        let line = &mut self.rows[row];
        (line.lower, line.upper, line.is_changed) = (lower, upper, true);
        line.entries.iter().for_each(|entry| self.columns[entry.0 as usize].is_changed = true);
    }

    /// Expresses a column by the others of the equation `row = side`. The row lives on as the column's bounds.
    pub fn substitute(&mut self, row: usize, side: f64, column: usize, pivot: f64) {
        let mut gone = self.remove_column(column, side / pivot);
        gone.entries.retain(|entry| entry.0 != row);
        let [least, greatest] = self.columns[column].times(pivot);
        (self.rows[row].lower, self.rows[row].upper) = (side - greatest, side - least);
        if gone.cost != 0.0 || !gone.entries.is_empty() {
            self.allowance -= self.rows[row].len as isize;
            for (other, entry) in self.row(row).collect::<Array<_>>() {
                self.costs[other] -= gone.cost * entry / pivot;
                self.columns[other].is_changed = true;
                for &(target, factor) in &gone.entries {
                    self.add_to_entry(target, other, -factor * entry / pivot);
                }
            }
        }
        self.steps.push(PresolveStep::Substituted { column: gone, row, pivot });
    }

    /// What is left, and the variable of the whole LP that each of its variables stands for.
    pub fn to_lp(&self, logicals: &[u32]) -> (Lp<f64>, Array<usize>) {
        let (mut lp, mut origins, mut numbers) = (Lp::loading(), Array::new(), array![0; self.columns.len()]);
        for (column, line) in self.columns.iter().enumerate().filter(|(_, line)| line.is_alive) {
            numbers[column] =
                lp.add_variable(Variable { cost: self.costs[column], lower: line.lower, upper: line.upper }, []);
            origins.push(column);
        }
        for (row, line) in self.rows.iter().enumerate().filter(|(_, line)| line.is_alive) {
            let logical = Variable { cost: 0.0, lower: line.lower, upper: line.upper };
            lp.add_row(logical, self.row(row).map(|(column, entry)| (numbers[column], entry)));
            origins.push(logicals[row] as usize);
        }
        lp.pack();
        (lp, origins)
    }
}
