//! The float multipliers of the loaded columns' LP, as a pricing oracle is shown them.

use super::float::Ending;
use super::working::{WorkingSet, readout};
use crate::arith::Real;
use crate::base::Array;
use crate::certificate::Multipliers;
use crate::model::{Model, RowKey, Sense};

/// Duals or Farkas multipliers, each on a side that its row has.
#[derive(Clone, Debug)]
pub(crate) struct FloatPrices {
    /// Finite and not zero, in increasing order of row.
    pub rows: Array<(RowKey, f64)>,
    pub is_farkas: bool,
    /// The bound that the duals seem to prove for the loaded columns.
    pub value: f64,
}

impl FloatPrices {
    /// Those of a run that has ended as `ending`, if it has any.
    pub(super) fn new(set: &mut WorkingSet<f64>, model: &Model, ending: Ending) -> Option<Self> {
        let (multipliers, is_farkas) = match ending {
            Ending::Optimal => (readout::duals(set), false),
            Ending::Infeasible { variable, below } => (readout::farkas(set, variable, below), true),
            _ => return None,
        };
        let positive_is_lower = is_farkas || model.sense() == Sense::Minimize;
        let mut rows = Array::new();
        for (row, &y) in set.rows.iter().zip(&multipliers).filter(|pair| *pair.1 != 0.0) {
            let side = if (y > 0.0) == positive_is_lower { &row.row.sides().lower } else { &row.row.sides().upper };
            rows.extend(side.is_some().then_some((row.key, y)));
        }
        rows.sort_unstable_by_key(|row| row.0);
        let value = readout::true_objective(set, model)(set.lp.objective());
        multipliers.iter().all(|y| y.is_finite()).then_some(Self { rows, is_farkas, value })
    }

    /// On a grid on which the largest has about this many `bits`. Farkas multipliers come as integers.
    pub fn rounded(&self, bits: i64) -> Multipliers {
        let largest = self.rows.iter().map(|row| row.1.abs()).reduce(f64::max);
        let bits = largest.map_or(0, |largest| bits - (largest.level() >> 8)).clamp(0, 1000);
        let rounded = Multipliers::rounded(self.rows.iter().copied(), bits);
        if self.is_farkas { rounded.primitive() } else { rounded }
    }
}
