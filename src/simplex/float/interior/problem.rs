//! The LP as the interior point method sees it: `A x + offsets = s`, for the columns x that can move and the rows'
//! activities s, with a list of the bounds on both.

use super::normal::dot;
use crate::base::Array;
use crate::linalg::Lists;
use crate::simplex::float::lp::Lp;
use crate::simplex::float::parts::Variable;

/// `sign * (value − bound) ≥ 0`.
#[derive(Clone, Copy, Debug)]
pub(super) struct InteriorBound {
    pub unknown: u32,
    pub sign: f32,
    pub bound: f64,
}

/// Its *unknowns* are the columns that can move, and then the rows.
pub(super) struct InteriorProblem {
    pub columns: Lists<f64>,
    pub rows: Lists<f64>,
    /// By row, what the fixed columns add.
    offsets: Array<f64>,
    /// What they add to the objective.
    pub constant: f64,
    /// By unknown: the LP's variable, and its data.
    pub variables: Array<u32>,
    pub data: Array<Variable<f64>>,
    /// An equation has none.
    pub barriers: Array<InteriorBound>,
}

impl InteriorProblem {
    pub fn new(lp: &Lp<f64>) -> Self {
        let (mut columns, mut rows, mut variables) = (Lists::default(), Lists::default(), Array::new());
        let (mut offsets, mut constant) = (Array::filled(0.0, lp.row_count()), 0.0);
        for variable in (0..lp.variable_count()).filter(|&variable| !lp.matrix.is_logical(variable)) {
            let (data, entries) = (lp.variable(variable), lp.matrix.columns().iter(variable));
            if data.lower < data.upper {
                columns.add(entries);
                variables.push(variable as u32);
            } else {
                entries.for_each(|(row, entry)| offsets[row] += entry * data.lower);
                constant += data.cost * data.lower;
            }
        }
        variables.extend_from_slice(lp.matrix.logicals());
        rows.transpose(&columns, lp.row_count(), 0, |entry| entry);
        let data: Array<_> = variables.iter().map(|&variable| *lp.variable(variable as usize)).collect();
        let mut barriers = Array::new();
        for (unknown, data) in (0..).zip(&data).filter(|(_, data)| data.lower < data.upper) {
            let both =
                [(1.0, data.lower), (-1.0, data.upper)].map(|(sign, bound)| InteriorBound { unknown, sign, bound });
            barriers.extend(both.into_iter().filter(|barrier| barrier.bound.is_finite()));
        }
        Self { columns, rows, offsets, constant, variables, data, barriers }
    }

    /// By row, how far its unknown is above its activity.
    pub fn shortfalls(&self, values: &[f64]) -> Array<f64> {
        let own = values[self.columns.count()..].iter().zip(&self.offsets).enumerate();
        own.map(|(row, (value, offset))| value - offset - dot(&self.rows, row, values)).collect()
    }

    /// By unknown.
    pub fn reduced_costs(&self, duals: &[f64]) -> Array<f64> {
        let (columns, rows) = self.data.split_at(self.columns.count());
        let columns = columns.iter().enumerate().map(|(column, data)| data.cost - dot(&self.columns, column, duals));
        columns.chain(rows.iter().zip(duals).map(|(data, dual)| data.cost + dual)).collect()
    }
}
