//! Whether the value of the known rows still moves. Floats tell as long as it does, which spares most exact solves.

use super::inquiry::seem_equal;
use crate::arith::Rational;

#[derive(Default)]
pub(super) struct Trend {
    /// The value at the last look, in floats.
    estimate: Option<f64>,
    /// The last exact value, and whether it is from that look.
    value: Option<Rational>,
    is_value_current: bool,
    /// The queries after which a look is exact whatever floats say, since they may be wrong.
    exact_due: u64,
}

impl Trend {
    fn seems_still(&self, estimate: Option<f64>) -> bool {
        self.estimate.zip(estimate).is_some_and(|(last, value)| seem_equal(last, value))
    }

    /// Whether floats have seen enough, in which case the look is over.
    pub fn may_skip(&mut self, estimate: Option<f64>, queries: u64) -> bool {
        let moves = estimate.is_some() && queries < self.exact_due && !self.seems_still(estimate);
        if moves {
            (self.estimate, self.is_value_current) = (estimate, false);
        }
        moves
    }

    pub fn stands_still(&self, estimate: Option<f64>, value: &Rational) -> bool {
        self.value.as_ref() == Some(value) || !self.is_value_current && self.seems_still(estimate)
    }

    /// Ends an exact look, which has found this value or a ray. Floats that were wrong about which get no say in the next.
    pub fn note(&mut self, estimate: Option<f64>, value: Option<Rational>, queries: u64) {
        let agrees = estimate.is_some_and(|estimate| estimate.is_finite() == value.is_some());
        *self = Self { estimate, value, is_value_current: true, exact_due: if agrees { 2 * queries } else { 0 } };
    }
}
