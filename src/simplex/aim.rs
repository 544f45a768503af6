//! What a solve asks of the engine.

use crate::arith::{Rational, Vector};
use crate::model::Model;

/// Where a solve may end short of the exact optimum, or must go past it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Aim<'a> {
    pub cutoff: Option<&'a Rational>,
    /// A safe bound is enough.
    pub bound_only: bool,
    /// An optimal point must be a vertex.
    pub vertex: bool,
    /// The oracle calls of this solve after which the engine gives way.
    pub call_budget: Option<u64>,
}

impl<'a> Aim<'a> {
    /// The cutoff, if `point` is no better.
    pub(super) fn cutoff_reached_at(&self, model: &Model, point: &Vector) -> Option<&'a Rational> {
        self.cutoff.filter(|cutoff| !model.sense().prefers(&(model.cost_of(point) + model.constant()), cutoff))
    }
}
