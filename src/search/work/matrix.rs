//! The root's rows in doubles, by row and by column. They only suggest what exact arithmetic should look at.

use crate::base::{Array, array};
use crate::certificate::{Domain, End};
use crate::model::Row;
use crate::search::state::Premise;

/// A row without its fixed columns, whose terms are moved to the sides.
#[derive(Clone, Debug, Default)]
pub struct RowDoubles {
    pub entries: Array<(u32, f64)>,
    /// By [`End`].
    pub sides: [f64; 2],
    /// Whether it has integer coefficients on integer columns alone.
    pub is_integral: bool,
    pub norm: f64,
}

impl RowDoubles {
    pub fn new(row: &Row, domain: &Domain) -> Self {
        let (terms, mut fixed, mut entries) = (row.terms(), 0.0, Array::with_capacity(row.columns().len()));
        for (place, &column) in terms.columns.iter().enumerate() {
            match domain.is_fixed(column as usize) {
                true => fixed += terms.double(place) * domain.doubles()[0][column as usize],
                false => entries.push((column, terms.double(place))),
            }
        }
        let side =
            |end: End| end.of(row.sides()).map_or(-end.inwards() * f64::INFINITY, |side| side.approximate() - fixed);
        let is_whole = |&(column, value): &(u32, f64)| {
            domain.is_integer(column as usize) && value.fract() == 0.0 && value.abs() < 1e9
        };
        let norm = entries.iter().map(|entry| entry.1 * entry.1).sum::<f64>().sqrt();
        Self { sides: End::BOTH.map(side), is_integral: entries.iter().all(is_whole), norm, entries }
    }

    pub fn activity(&self, x: &[f64]) -> f64 {
        self.entries.iter().map(|&(column, value)| value * x[column as usize]).sum()
    }
}

#[derive(Debug, Default)]
pub struct MatrixDoubles {
    pub rows: Array<RowDoubles>,
    /// Where each column's entries start.
    starts: Array<usize>,
    entries: Array<(u32, f64)>,
}

impl MatrixDoubles {
    pub fn new(premises: &[Premise], domain: &Domain) -> Self {
        let rows: Array<_> = premises.iter().map(|premise| RowDoubles::new(&premise.row, domain)).collect();
        let mut starts = array![0; domain.len() + 2];
        rows.iter().flat_map(|row| &row.entries).for_each(|entry| starts[entry.0 as usize + 2] += 1);
        (2..starts.len()).for_each(|column| starts[column] += starts[column - 1]);
        let mut entries = array![(0, 0.0); starts[domain.len() + 1]];
        for (index, row) in rows.iter().enumerate() {
            for &(column, value) in &row.entries {
                entries[starts[column as usize + 1]] = (index as u32, value);
                starts[column as usize + 1] += 1;
            }
        }
        Self { rows, starts, entries }
    }

    pub fn entry_count(&self) -> usize {
        self.entries.len()
    }

    /// The rows of a column, each with the coefficient.
    pub fn column(&self, column: usize) -> &[(u32, f64)] {
        &self.entries[self.starts[column]..self.starts[column + 1]]
    }

    /// How many rows may stand in the way of moving a column towards this end.
    pub fn locks(&self, column: usize, end: End) -> usize {
        let side = |value: f64| if value > 0.0 { end } else { end.other() };
        self.column(column)
            .iter()
            .filter(|&&(row, value)| self.rows[row as usize].sides[side(value) as usize].is_finite())
            .count()
    }
}
