//! The rows that cuts are made of, as they stand at one point.

use crate::arith::Rational;
use crate::base::{Array, Map};
use crate::certificate::{Domain, End};
use crate::model::{RowId, RowKey, Scope};
use crate::search::state::Premise;
use crate::search::tuning::{CUT_DENSITY, FREE_CUT_ENTRIES, INTEGRALITY};
use crate::search::work::{MatrixDoubles, NodeLp, RowDoubles};

pub struct PooledRow {
    id: RowId,
    premise: Premise,
    floats: RowDoubles,
}

/// The global pooled rows that have no slack at `x`.
pub fn tight_pooled_rows(lp: &mut NodeLp, x: &[f64]) -> Array<PooledRow> {
    let mut tight = Array::new();
    for id in lp.pooled_ids(Scope::Global) {
        let premise = lp.premise(id.into());
        let row = &premise.row;
        let (activity, size) = row.terms().dot_dense(x);
        let is_met = |side: &Rational| (side.approximate() - activity).abs() <= INTEGRALITY * (1.0 + size);
        if End::BOTH.iter().any(|end| end.of(row.sides()).is_some_and(is_met)) {
            let floats = RowDoubles::new(row, &lp.domain);
            tight.push(PooledRow { id, floats, premise });
        }
    }
    tight
}

/// A row at the point, seen from its nearer side.
pub struct CutRow<'a> {
    pub premise: &'a Premise,
    pub floats: &'a RowDoubles,
    pub side: End,
    pub slack: f64,
    pub is_equality: bool,
}

impl CutRow<'_> {
    pub fn side_value(&self) -> f64 {
        self.floats.sides[self.side as usize]
    }

    pub fn has_integer_slack(&self) -> bool {
        self.floats.is_integral && self.side_value().fract() == 0.0
    }
}

/// The explicit rows, in their places, and then the pooled ones.
pub struct CutRows<'a> {
    pub rows: Array<CutRow<'a>>,
    pub matrix: &'a MatrixDoubles,
    pub domain: &'a Domain,
    pub x: &'a [f64],
    places: Map<RowId, usize>,
    /// The most entries of a cut.
    pub width: usize,
}

impl<'a> CutRows<'a> {
    pub fn new(lp: &'a NodeLp, pooled: &'a [PooledRow], x: &'a [f64]) -> Self {
        let explicit = lp.root().rows.iter().zip(&lp.matrix.rows);
        let at_point = |(premise, floats): (&'a Premise, &'a RowDoubles)| {
            let activity = floats.activity(x);
            let [above, below] = [activity - floats.sides[0], floats.sides[1] - activity];
            let (side, is_equality) = (End::least_for(above <= below), premise.row.sides().is_equality());
            CutRow {
                premise,
                floats,
                side,
                slack: if is_equality { 0.0 } else { above.min(below).max(0.0) },
                is_equality,
            }
        };
        let rows = explicit.chain(pooled.iter().map(|row| (&row.premise, &row.floats))).map(at_point).collect();
        let places = pooled.iter().map(|row| row.id).zip(lp.matrix.rows.len()..).collect();
        let free = (0..x.len()).filter(|&column| !lp.domain.is_fixed(column)).count();
        let width = FREE_CUT_ENTRIES + CUT_DENSITY * free as f64;
        Self { rows, matrix: &lp.matrix, domain: &lp.domain, x, places, width: width as usize }
    }

    pub fn place(&self, key: RowKey) -> Option<usize> {
        match key {
            RowKey::Explicit(row) => Some(row.0),
            RowKey::Oracle(id) => self.places.get(&id).copied(),
        }
    }
}
