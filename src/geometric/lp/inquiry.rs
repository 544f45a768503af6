//! What one solve lends to the engine: the oracles, the limits, and the LP of the known rows.

use crate::arith::{Rational, Vector};
use crate::base::Error;
use crate::certificate::{Claim, Multipliers};
use crate::control::{Halt, Meter};
use crate::geometric::tuning::SAME_VALUE;
use crate::model::Sense;
use crate::oracle::{Oracles, Query, Relaxation, Relaxed, Reply};

/// Past 2 to this power a point is no use to a float oracle, and goes straight to the exact one.
const FLOAT_RANGE: i64 = 900;

/// Whether two objective values in floats may stand for the same number.
pub(super) fn seem_equal(a: f64, b: f64) -> bool {
    a.is_finite() && (a - b).abs() <= SAME_VALUE * (1.0 + a.abs())
}

/// Why a search is broken off.
pub(super) enum Break {
    Halt(Halt),
    /// The early finish has the answer.
    Solved(Box<Claim>),
    /// The oracle passed, so no answer about the whole LP can be had.
    Passed,
    /// New rows call for another scaling of the columns, or cut off a point that only another oracle had accepted.
    Restart,
    /// The core has outgrown the recursion's limits.
    TooLarge(Error),
}

impl<T: Into<Halt>> From<T> for Break {
    fn from(halt: T) -> Self {
        Self::Halt(halt.into())
    }
}

pub(crate) struct Inquiry<'a, 'o, 'm> {
    pub oracles: &'a mut Oracles<'o>,
    pub meter: &'a mut Meter<'m>,
    pub relaxation: &'a mut dyn Relaxation,
    pub cutoff: Option<&'a Rational>,
}

impl Inquiry<'_, '_, '_> {
    /// Whether the exact oracle accepts a point that satisfies the known rows. The float oracle is asked first.
    pub(super) fn accepts_point(&mut self, x: &Vector) -> Result<bool, Break> {
        Ok(self.passes_floats(x)? != Some(false) && self.accepts_exactly(x)?)
    }

    /// Whether the float oracle finds no row that such a point violates, if it can be asked.
    pub(super) fn passes_floats(&mut self, x: &Vector) -> Result<Option<bool>, Break> {
        let (oracles, meter) = (&mut *self.oracles, &mut *self.meter);
        // The last call that a limit allows goes to the exact oracle, so that every resumed solve learns something.
        let has_calls = meter.options.oracle_call_limit.is_none_or(|limit| meter.statistics.oracle_calls + 1 < limit);
        if !oracles.has_float_oracle() || !has_calls || x.magnitude() >= FLOAT_RANGE {
            return Ok(None);
        }
        let query = Query::from_vector(oracles.model.column_count(), x, false);
        Ok(Some(oracles.ask_float_about(&query, meter)? == Reply::Passed))
    }

    /// Takes no call for a point that this oracle has accepted before.
    pub(super) fn accepts_exactly(&mut self, x: &Vector) -> Result<bool, Break> {
        match self.oracles.ask_exact(x, false, self.meter)? {
            Reply::Passed => Err(Break::Passed),
            reply => Ok(reply == Reply::Accepted),
        }
    }

    /// Puts a point of the known rows on record, if there is no oracle. With one, those that it accepts are there already.
    pub(super) fn keep_feasible(&mut self, point: &Vector) {
        let oracles = &mut *self.oracles;
        if !oracles.has_exact_oracle() && oracles.record.best_point() != Some(point) {
            oracles.record.push(oracles.model, point, false);
        }
    }

    /// Counts the calls of `ask` as made at a centre of an inner method.
    pub(super) fn at_centre<T>(&mut self, ask: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.meter.statistics.oracle_calls;
        let reply = ask(self);
        self.meter.statistics.centre_queries += self.meter.statistics.oracle_calls - before;
        reply
    }

    /// Solves the LP of the known rows. Its duals are kept, in case the solve is stopped.
    pub(super) fn relax(&mut self) -> Result<Relaxed, Halt> {
        self.meter.pace.poll()?;
        let relaxed = self.relaxation.solve_known_rows(&self.oracles.evidence(), self.meter)?;
        if let Relaxed::Optimal { duals, .. } = &relaxed {
            self.oracles.duals_so_far = Some(duals.clone());
        }
        Ok(relaxed)
    }

    /// See [`Relaxation::estimate_known_rows`].
    pub(super) fn estimate(&mut self) -> Result<Option<f64>, Halt> {
        self.meter.pace.poll()?;
        self.relaxation.estimate_known_rows(&self.oracles.evidence(), self.meter)
    }

    /// Whether a bound of about this value could reach the cutoff, or the value of the best accepted point.
    pub(super) fn may_end_at(&self, bound: f64) -> bool {
        let model = self.oracles.model;
        let best = self.oracles.record.best_point().map(|best| model.cost_of(best) + model.constant());
        let sign = if model.sense() == Sense::Minimize { 1.0 } else { -1.0 };
        let is_reached = |value: f64| sign * (value - bound) <= 0.0 || seem_equal(value, bound);
        best.iter().chain(self.cutoff).any(|value| is_reached(value.approximate()))
    }

    /// The claim of a cutoff, if `duals` prove the value of `point` and that is no better than the cutoff.
    pub(super) fn cutoff_claim(&self, point: &Vector, duals: &Multipliers) -> Option<Claim> {
        let (model, cutoff) = (self.oracles.model, self.cutoff?);
        let is_reached = !model.sense().prefers(&(model.cost_of(point) + model.constant()), cutoff);
        is_reached.then(|| Claim::Cutoff { duals: duals.clone(), cutoff: cutoff.clone() })
    }
}
