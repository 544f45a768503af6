//! Where column generation stands. It outlives a stop, and no stage makes two calls, so any positive limit is enough.

use std::sync::Arc;

use super::dual_search::DualSearch;
use super::stabilizer::Stabilizer;
use super::tuning::{CLEAR_GAIN, FIRST_PROOF, PATIENCE, WORTH_PROVING};
use crate::arith::{Rational, Vector};
use crate::certificate::{Multipliers, PricedBound, Verified};
use crate::model::{Model, Sense};
use crate::simplex::FloatPrices;

#[derive(Debug, Default)]
pub(super) enum Stage {
    /// Solve the loaded columns in floats.
    #[default]
    Pivot,
    /// Price at or near these duals of theirs.
    Guess(FloatPrices),
    /// Solve the loaded columns exactly.
    Finish,
    /// Price at the multipliers of this answer.
    Judge(Verified),
    /// Solve the dual by the geometric engine.
    Dual(Box<DualSearch>),
    /// Put the dual's optimum, or its ray, to the exact pricer once more, now that its columns are loaded.
    Confirm { multipliers: Multipliers, is_farkas: bool },
}

/// What a solve was asked for, and of which callbacks.
#[derive(Debug)]
pub(super) struct Request {
    pub cutoff: Option<Rational>,
    pub bound_only: bool,
    pub vertex: bool,
    pub callbacks: Arc<()>,
}

impl PartialEq for Request {
    fn eq(&self, other: &Self) -> bool {
        (&self.cutoff, self.bound_only, self.vertex) == (&other.cutoff, other.bound_only, other.vertex)
            && Arc::ptr_eq(&self.callbacks, &other.callbacks)
    }
}

#[derive(Debug, Default)]
pub(in crate::solver) struct PricingCourse {
    /// The rest holds for this request alone.
    pub(super) request: Option<Request>,
    pub(super) stage: Stage,
    pub(super) stabilizer: Stabilizer,
    /// The best proven bound.
    pub(super) bound: Option<PricedBound>,
    /// The last feasible point that was computed exactly.
    pub(super) point: Option<Vector>,
    pub(super) calls: u64,
    /// The number of calls at the last try to prove what the float pricer has stated, and its estimate then.
    pub(super) last_proof: (u64, Option<f64>),
    /// The best float value so far, for a minimisation, and the rounds since it was reached.
    pub(super) record: (Option<f64>, usize),
    /// Whether columns were loaded on the word of floats, and no pivot has followed yet.
    pub(super) awaits_pivot: bool,
    /// Whether the pricer has passed, so that only the exact optimum of the loaded columns is left to find.
    pub(super) has_passed: bool,
    pub(super) has_tried_dual: bool,
}

impl PricingCourse {
    /// Takes the float optimum of a round, and tells whether the value has not improved for too long.
    pub(super) fn is_going_round(&mut self, prices: &FloatPrices, model: &Model) -> bool {
        let value = if model.sense() == Sense::Minimize { prices.value } else { -prices.value };
        let is_record = !prices.is_farkas && self.record.0.is_none_or(|best| value < best - CLEAR_GAIN * best.abs());
        self.record = if is_record { (Some(value), 0) } else { (self.record.0, self.record.1 + 1) };
        self.record.1 > PATIENCE + 2 * model.row_count()
    }

    /// Whether a bound that is only stated so far should go to the exact pricer: once it seems to reach the cutoff, and
    /// now and then for a solve that may be stopped.
    pub(super) fn is_proof_due(&self, cutoff: Option<&Rational>, sense: Sense) -> bool {
        let Some(estimate) = self.stabilizer.estimate().filter(|&estimate| Some(estimate) != self.last_proof.1) else {
            return false;
        };
        let lead =
            |value: &Rational| (estimate - value.approximate()) * if sense == Sense::Minimize { 1.0 } else { -1.0 };
        let is_news = self.bound.as_ref().is_none_or(|bound| lead(bound.value()) > WORTH_PROVING * estimate.abs());
        cutoff.is_some_and(|cutoff| lead(cutoff) >= 0.0)
            || is_news && self.calls >= FIRST_PROOF.max(2 * self.last_proof.0)
    }
}
