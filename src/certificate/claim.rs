//! The outcomes of a solve, and the parts that a claim of each one has.

use std::fmt;

use super::Multipliers;
use crate::arith::{Rational, Vector};
use crate::base::{Error, Result};
use crate::model::Constraint;

/// How a solve ended. Each outcome comes with its proof, given that the oracle's rows are valid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// A feasible point, accepted by the exact oracle if there is one, and duals of equal value.
    Optimal,
    /// Farkas multipliers, or the one row or column whose sides cross.
    Infeasible,
    /// An accepted point and an accepted improving ray.
    Unbounded,
    /// Duals prove that the optimum is no better than the cutoff.
    Cutoff,
    /// Ended early, with the best proven bound and the best accepted point, if any. Solving again resumes.
    Stopped,
    /// The oracle is float only, or it passed: the exact optimum over the rows seen, hence a true bound.
    RelaxationOptimal,
    /// The rows seen allow an improving ray, which no exact oracle has accepted or refused.
    RelaxationUnbounded,
    /// After [`Solver::solve_within`](crate::Solver::solve_within): a point within the tolerance of every known row,
    /// and a true bound close to its value.
    WithinTolerance,
    /// The pricing oracle is float only, or it passed: the exact optimum of the loaded columns and the known rows. That
    /// is no bound, and there is one only if the exact pricer has stated it.
    RestrictedOptimal,
    /// The pricing oracle is float only, or it passed: the loaded columns are infeasible, and others may not be.
    RestrictedInfeasible,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Optimal => "optimal",
            Self::Infeasible => "infeasible",
            Self::Unbounded => "unbounded",
            Self::Cutoff => "cutoff",
            Self::Stopped => "stopped",
            Self::RelaxationOptimal => "relaxation_optimal",
            Self::RelaxationUnbounded => "relaxation_unbounded",
            Self::WithinTolerance => "within_tolerance",
            Self::RestrictedOptimal => "restricted_optimal",
            Self::RestrictedInfeasible => "restricted_infeasible",
        })
    }
}

impl Status {
    /// A part of an outcome, or the error of asking for one that it does not have.
    pub(crate) fn part<T>(self, what: &str, part: Option<T>) -> Result<T> {
        part.ok_or_else(|| Error::State(format!("this {self} outcome has no {what}")))
    }
}

/// What an engine believes, with its proof.
#[derive(Clone, Debug)]
pub(crate) enum Claim {
    Optimal { point: Vector, duals: Multipliers },
    RelaxationOptimal { point: Vector, duals: Multipliers },
    WithinTolerance { point: Vector, duals: Multipliers },
    Infeasible { farkas: Multipliers },
    Crossed(Constraint),
    Unbounded { point: Vector, ray: Vector },
    RelaxationUnbounded { point: Vector, ray: Vector },
    Cutoff { duals: Multipliers, cutoff: Rational },
    Stopped { point: Option<Vector>, duals: Option<Multipliers> },
    // No engine makes these two.
    RestrictedOptimal { point: Vector, duals: Option<Multipliers>, is_accepted: bool },
    RestrictedInfeasible { farkas: Multipliers },
}

impl Claim {
    pub fn point(&self) -> Option<&Vector> {
        match self {
            Self::Optimal { point, .. } | Self::RelaxationOptimal { point, .. } => Some(point),
            Self::Unbounded { point, .. } | Self::RelaxationUnbounded { point, .. } => Some(point),
            Self::WithinTolerance { point, .. } => Some(point),
            Self::RestrictedOptimal { point, .. } => Some(point),
            Self::Stopped { point, .. } => point.as_ref(),
            Self::RestrictedInfeasible { .. } | Self::Infeasible { .. } | Self::Crossed(_) | Self::Cutoff { .. } => {
                None
            }
        }
    }

    pub fn ray(&self) -> Option<&Vector> {
        if let Self::Unbounded { ray, .. } | Self::RelaxationUnbounded { ray, .. } = self { Some(ray) } else { None }
    }

    /// The duals or the Farkas multipliers.
    pub fn multipliers(&self) -> Option<&Multipliers> {
        match self {
            Self::Optimal { duals, .. } | Self::RelaxationOptimal { duals, .. } => Some(duals),
            Self::Cutoff { duals, .. } | Self::Infeasible { farkas: duals } => Some(duals),
            Self::WithinTolerance { duals, .. } => Some(duals),
            Self::RestrictedInfeasible { farkas } => Some(farkas),
            Self::Stopped { duals, .. } | Self::RestrictedOptimal { duals, .. } => duals.as_ref(),
            Self::Crossed(_) | Self::Unbounded { .. } | Self::RelaxationUnbounded { .. } => None,
        }
    }

    pub fn crossed(&self) -> Option<Constraint> {
        if let Self::Crossed(constraint) = self { Some(*constraint) } else { None }
    }
}
