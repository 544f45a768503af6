//! How a conic problem ended, with its certificate.

use std::fmt;

use crate::arith::{Rational, Vector};
use crate::base::Array;
use crate::control::StopReason;

/// How a problem ended. Each method of [`System`](super::System) says which of these it can give, and with what.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outcome {
    /// There is a point.
    Feasible,
    /// Multipliers prove that there is no point.
    Infeasible,
    /// Multipliers sum to the cost.
    Valid,
    /// The cost is negative along a ray.
    Invalid,
    /// A point attains the least ratio, and multipliers prove it.
    Optimal,
    /// A point and a ray show that the ratio has no lower bound.
    Unbounded,
    /// Multipliers prove that there is next to no room for a point.
    NearlyInfeasible,
    /// A limit, an interrupt or the oracle's STOP ended the problem. The rows learnt so far are kept.
    Stopped,
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::Valid => "valid",
            Self::Invalid => "invalid",
            Self::Optimal => "optimal",
            Self::Unbounded => "unbounded",
            Self::NearlyInfeasible => "nearly_infeasible",
            Self::Stopped => "stopped",
        })
    }
}

/// What the engine believes. Only the checker turns it into an [`Answer`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct ConicClaim {
    pub outcome: Outcome,
    pub point: Option<Vector>,
    pub ray: Option<Vector>,
    pub multipliers: Array<(usize, Rational)>,
    pub spanning_points: Array<Vector>,
    pub stop_reason: Option<StopReason>,
}

impl ConicClaim {
    pub fn new(outcome: Outcome) -> Self {
        Self {
            outcome,
            point: None,
            ray: None,
            multipliers: Array::new(),
            spanning_points: Array::new(),
            stop_reason: None,
        }
    }

    pub fn with_point(outcome: Outcome, point: Vector) -> Self {
        Self { point: Some(point), ..Self::new(outcome) }
    }

    pub fn with_multipliers(outcome: Outcome, multipliers: Array<(usize, Rational)>) -> Self {
        Self { multipliers, ..Self::new(outcome) }
    }
}

/// An outcome with a certificate that has been checked in exact arithmetic. It is true if the oracle's rows are valid.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    pub(super) claim: ConicClaim,
    pub(super) value: Option<Rational>,
    pub(super) dimension: Option<usize>,
}

impl Answer {
    /// How the problem ended.
    pub fn outcome(&self) -> Outcome {
        self.claim.outcome
    }

    /// The point, where the outcome has one.
    pub fn point(&self) -> Option<&Vector> {
        self.claim.point.as_ref()
    }

    /// The ray, where the outcome has one.
    pub fn ray(&self) -> Option<&Vector> {
        self.claim.ray.as_ref()
    }

    /// Row numbers, increasing, with their nonzero multipliers. A positive one weighs the row's lower side and a
    /// negative one its upper side, so a row with two sides may be listed twice.
    pub fn multipliers(&self) -> &[(usize, Rational)] {
        &self.claim.multipliers
    }

    /// The ratio at the point, or the bound that a dual feasible solution proves.
    pub fn value(&self) -> Option<&Rational> {
        self.value.as_ref()
    }

    /// After a search for the relative interior: accepted points that span the cone, or affinely span the polyhedron,
    /// and no more of them than that takes.
    pub fn spanning_points(&self) -> &[Vector] {
        &self.claim.spanning_points
    }

    /// After a search for the relative interior that found a point: the dimension of the cone or the polyhedron.
    pub fn dimension(&self) -> Option<usize> {
        self.dimension
    }

    /// Why the problem was stopped, if it was.
    pub fn stop_reason(&self) -> Option<StopReason> {
        self.claim.stop_reason
    }
}
