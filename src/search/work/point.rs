//! The point of a node's LP.

use crate::arith::{Rational, Vector, scatter};
use crate::base::Array;
use crate::certificate::{Domain, Multipliers, Slopes, fractional_columns};
use crate::model::Model;
use crate::search::tuning::INTEGRALITY;

#[derive(Debug, Default)]
pub struct NodePoint {
    /// A guess at the level of the LP.
    pub level: f64,
    pub values: Array<f64>,
    /// The integer columns in which it is certainly between two integers that are within the bounds.
    pub fractional: Array<u32>,
    /// If the LP was solved exactly. Doubles may not show what is fractional in it.
    pub exact: Option<Vector>,
    pub duals: Option<(Slopes, Multipliers)>,
}

impl NodePoint {
    /// Only the columns of the increasing `support` may be fractional.
    pub fn of_floats(
        level: f64,
        mut values: Array<f64>,
        domain: &Domain,
        support: impl Iterator<Item = usize>,
    ) -> Self {
        let ([lower, upper], mut fractional) = (domain.doubles(), Array::new());
        for column in support {
            let value = values[column].max(lower[column]).min(upper[column]);
            if domain.is_integer(column) && value != value as i64 as f64 && (value - value.round()).abs() > INTEGRALITY
            {
                fractional.push(column as u32);
            }
            values[column] = value;
        }
        Self { level, values, fractional, exact: None, duals: None }
    }

    pub fn of_exact(level: f64, point: &Vector, model: &Model) -> Self {
        let values = scatter(model.column_count(), point.indices(), &point.doubles(0));
        let fractional = fractional_columns(model, point).map(|column| column as u32).collect();
        Self { level, values, fractional, exact: Some(point.clone()), duals: None }
    }

    /// The integer below a fractional column's value.
    pub fn floor(&self, column: usize) -> Rational {
        self.exact.as_ref().map_or_else(|| (self.values[column].floor() as i64).into(), |x| x.get(column).floor())
    }

    /// How far a fractional column is above that, kept off 0 and 1.
    pub fn fraction(&self, column: usize) -> f64 {
        let exact = self.exact.as_ref().map(|x| x.get(column)).map(|x| (&x - x.floor()).approximate());
        exact.unwrap_or(self.values[column] - self.values[column].floor()).clamp(INTEGRALITY, 1.0 - INTEGRALITY)
    }

    /// Whether the bounds that have changed since a mark seem to leave it inside, with every fraction.
    pub fn is_within(&self, domain: &Domain, mark: usize) -> bool {
        domain.changed_since(mark).all(|(column, end)| {
            let past = end.inwards() * (domain.doubles()[end as usize][column] - self.values[column]);
            match &self.exact {
                Some(x) => domain.get(column, end).is_none_or(|bound| !end.is_tighter(&bound, &x.get(column))),
                None => past <= INTEGRALITY / 2.0,
            }
        })
    }
}
