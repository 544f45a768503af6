//! In-out in the dual space, after Wentges: queries lean from the LP's duals towards a centre, so they jump about less.

use super::tuning::{CENTRE_WEIGHT, PLAIN_ROUNDS, ROWS_PER_COLUMN};
use crate::base::Array;
use crate::model::{Model, Sense};
use crate::oracle::OutsideBound;
use crate::simplex::FloatPrices;

#[derive(Clone, Debug, Default)]
pub(super) struct Stabilizer {
    centre: Option<FloatPrices>,
    /// The bound that the centre seems to prove, if the pricer states any.
    estimate: Option<f64>,
    /// Whether the centre was scaled by Farley's factor, so that it prices out every column.
    is_scaled: bool,
    /// Whether this round's query has found nothing which the LP's own duals want.
    has_missed: bool,
    rounds: u64,
    /// Whether the last round brought many columns.
    is_rich: bool,
}

impl Stabilizer {
    /// What to ask in place of the LP's own `prices`, if anything. After a miss, a second blend saves fewer calls than it
    /// costs.
    pub fn query(&self, prices: &FloatPrices) -> Option<FloatPrices> {
        let is_due = !prices.is_farkas && self.rounds >= PLAIN_ROUNDS && !self.is_rich && !self.has_missed;
        let centre = self.centre.as_ref().filter(|_| is_due)?;
        let weighted =
            |part: &'_ FloatPrices, weight: f64| Array::from_iter(part.rows.iter().map(|&(key, y)| (key, weight * y)));
        let mut terms = weighted(centre, CENTRE_WEIGHT);
        terms.append(&mut weighted(prices, 1.0 - CENTRE_WEIGHT));
        terms.sort_by_key(|term| term.0);
        let sums = terms.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, run.iter().map(|term| term.1).sum::<f64>()));
        let value = CENTRE_WEIGHT * centre.value + (1.0 - CENTRE_WEIGHT) * prices.value;
        Some(FloatPrices { rows: sums.filter(|term| term.1 != 0.0).collect(), is_farkas: false, value })
    }

    /// Takes the duals that were asked about, with what the pricer stated of them. The centre is the one with the best
    /// bound, or else the latest.
    pub fn observe(&mut self, mut asked: FloatPrices, bound: Option<&OutsideBound>, model: &Model) {
        let (sign, constant) =
            (if model.sense() == Sense::Minimize { 1.0 } else { -1.0 }, model.constant().approximate());
        let estimate = bound.map(|bound| match bound {
            OutsideBound::Gain(gain) => asked.value - sign * gain.approximate(),
            OutsideBound::Factor(factor) => {
                asked.rows.iter_mut().for_each(|term| term.1 /= factor.approximate());
                asked.value = (asked.value - constant) / factor.approximate() + constant;
                asked.value
            }
        });
        let is_better = estimate.zip(self.estimate).is_none_or(|(new, old)| sign * new > sign * old);
        if !asked.is_farkas && is_better && asked.rows.iter().all(|term| term.1.is_normal()) {
            self.is_scaled = matches!(bound, Some(OutsideBound::Factor(_)));
            (self.centre, self.estimate) = (Some(asked), estimate);
        }
    }

    pub fn miss(&mut self) {
        self.has_missed = true;
    }

    /// Ends a round that brought this many columns.
    pub fn end_round(&mut self, columns: usize, model: &Model) {
        (self.has_missed, self.rounds) = (false, self.rounds + 1);
        self.is_rich = columns > 1 && columns * ROWS_PER_COLUMN >= model.row_count();
    }

    pub fn estimate(&self) -> Option<f64> {
        self.estimate
    }

    /// The centre, if it is likelier to prove the estimate than the LP's own duals are.
    pub fn proving_centre(&self) -> Option<&FloatPrices> {
        self.centre.as_ref().filter(|_| self.is_scaled)
    }
}
