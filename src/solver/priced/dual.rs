//! The dual of a model, as an LP in which a column of the model is a row (the paper's section 1.2).

use crate::arith::{Rational, Vector};
use crate::base::{Array, Result, array};
use crate::certificate::Multipliers;
use crate::model::{Bounds, Columns, Model, Row, RowIndex, RowKey, Sense};

/// It maximises, over the duals of the model as a minimisation.
///
/// Each row has a variable for each side, or one for two equal sides. After those, each column with two different bounds
/// has a variable for its upper one.
#[derive(Debug)]
pub(crate) struct DualLp {
    /// The first variable of each row, and one past the last.
    starts: Array<usize>,
    /// What a cost of the model is multiplied by: 1, or −1 if it maximises, or 0.
    cost_factor: Rational,
}

impl DualLp {
    /// The dual of `model`, or of the same with no costs.
    pub fn new(model: &Model, has_costs: bool) -> Result<(Self, Model)> {
        let sign = if model.sense() == Sense::Minimize { 1 } else { -1 };
        let mut dual = Self { starts: array![0], cost_factor: Rational::from(sign * i32::from(has_costs)) };
        let mut variables = Array::new();
        for sides in model.rows().iter().map(Row::sides) {
            let signs = if sides.is_equality() {
                [Some(Bounds::FREE), None]
            } else {
                [Bounds::at_least(0), Bounds::at_most(0)].map(Some)
            };
            variables.extend(
                [&sides.lower, &sides.upper].into_iter().zip(signs).filter_map(|(side, sign)| side.clone().zip(sign)),
            );
            dual.starts.push(variables.len());
        }
        let mut rows = Array::new();
        for column in 0..model.column_count() {
            let (bounds, cost) = (model.bounds_at(column), model.cost_at(column) * &dual.cost_factor);
            let mut terms = dual.terms(model.column(column)?.into_iter());
            // The reduced cost times the bound that it weighs is a part of the objective.
            if let Some(bound) = bounds.lower.as_ref().or(bounds.upper.as_ref()) {
                terms.iter().for_each(|(variable, value)| variables[*variable].0 -= bound * value);
            }
            let sides = match (bounds.lower, bounds.upper) {
                (Some(lower), Some(upper)) if lower == upper => continue,
                (Some(lower), Some(upper)) => {
                    terms.push((variables.len(), -Rational::ONE));
                    variables.push((lower - upper, Bounds::at_least(0)));
                    Bounds::at_most(cost)
                }
                (Some(_), None) => Bounds::at_most(cost),
                (None, Some(_)) => Bounds::at_least(cost),
                (None, None) => Bounds::equal(cost),
            };
            rows.push(Row::new(terms, sides)?);
        }
        let (mut lp, mut columns) = (Model::new(), Columns::new());
        variables.iter().try_for_each(|(cost, bounds)| columns.push(cost, bounds))?;
        lp.set_sense(Sense::Maximize);
        lp.add_columns(columns)?;
        lp.add_rows(rows.into())?;
        Ok((dual, lp))
    }

    fn terms(&self, entries: impl Iterator<Item = (RowIndex, Rational)>) -> Array<(usize, Rational)> {
        let spread = |(row, value): (RowIndex, Rational)| {
            (self.starts[row.0]..self.starts[row.0 + 1]).map(move |at| (at, value.clone()))
        };
        entries.flat_map(spread).collect()
    }

    pub fn has_costs(&self) -> bool {
        !self.cost_factor.is_zero()
    }

    /// The row of a column that goes from 0 upwards.
    pub fn row(&self, cost: &Rational, entries: impl Iterator<Item = (RowIndex, Rational)>) -> Result<Row> {
        Row::new(self.terms(entries), Bounds::at_most(cost * &self.cost_factor))
    }

    /// The model's duals for a point, or its Farkas multipliers for a ray or where there are no costs.
    pub fn multipliers(&self, x: &Vector, is_farkas: bool) -> Multipliers {
        let of_rows = x.entries().filter(|(variable, _)| Some(variable) < self.starts.last());
        let row =
            |variable: usize| RowKey::Explicit(RowIndex(self.starts.partition_point(|&start| start <= variable) - 1));
        let parts: Array<_> = of_rows.map(|(variable, numerator)| (row(variable), numerator)).collect();
        let sums = parts.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, run.iter().map(|part| part.1).sum()));
        let multipliers = Multipliers::from_numerators(sums, x.denominator().clone());
        match is_farkas {
            true => multipliers.primitive(),
            false if self.cost_factor.sign().is_lt() => multipliers.negated(),
            false => multipliers,
        }
    }
}
