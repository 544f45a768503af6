//! The judge: what each kind of claim must show.

use super::duality::{proven_bound, weighted_sides};
use super::{Acceptance, Claim, Evidence, Flaw, Multipliers, Status, violations};
use crate::arith::{Rational, Vector};
use crate::model::{Constraint, Sense};

/// A claim that passed [`check`], with the values that the checker computed.
#[derive(Clone, Debug)]
pub(crate) struct Verified {
    pub(super) claim: Claim,
    pub(super) objective: Option<Rational>,
    pub(super) bound: Option<Rational>,
    pub(super) outside_gain: Option<Rational>,
    pub(super) is_tolerant: bool,
}

impl Verified {
    pub(super) fn new(claim: Claim, objective: Option<Rational>, bound: Option<Rational>) -> Self {
        Self { claim, objective, bound, outside_gain: None, is_tolerant: false }
    }

    /// For the judge in `tolerance.rs` alone.
    pub(super) fn tolerant(claim: Claim, bound: Option<Rational>) -> Self {
        Self { is_tolerant: true, ..Self::new(claim, None, bound) }
    }

    /// Whether it was judged with a tolerance.
    pub fn is_tolerant(&self) -> bool {
        self.is_tolerant
    }

    pub fn claim(&self) -> &Claim {
        &self.claim
    }

    /// The objective value of the claim's point.
    pub fn objective(&self) -> Option<&Rational> {
        self.objective.as_ref()
    }

    /// The bound that the claim's duals prove.
    pub fn bound(&self) -> Option<&Rational> {
        self.bound.as_ref()
    }

    /// What the pricing oracle has said that the columns outside gain at most, if the answer rests on that.
    pub fn outside_gain(&self) -> Option<&Rational> {
        self.outside_gain.as_ref()
    }

    /// Whether there is a point, and it is known to satisfy the rows that are not known too.
    pub fn is_point_accepted(&self) -> bool {
        match self.claim {
            Claim::RestrictedOptimal { is_accepted, .. } => is_accepted,
            _ if self.is_tolerant => false,
            Claim::Optimal { .. } | Claim::Unbounded { .. } | Claim::Stopped { point: Some(_), .. } => true,
            _ => false,
        }
    }

    pub fn status(&self) -> Status {
        match self.claim {
            Claim::Optimal { .. } => Status::Optimal,
            Claim::RelaxationOptimal { .. } => Status::RelaxationOptimal,
            Claim::WithinTolerance { .. } => Status::WithinTolerance,
            Claim::Infeasible { .. } | Claim::Crossed(_) => Status::Infeasible,
            Claim::Unbounded { .. } => Status::Unbounded,
            Claim::RelaxationUnbounded { .. } => Status::RelaxationUnbounded,
            Claim::Cutoff { .. } => Status::Cutoff,
            Claim::Stopped { .. } => Status::Stopped,
            Claim::RestrictedOptimal { .. } => Status::RestrictedOptimal,
            Claim::RestrictedInfeasible { .. } => Status::RestrictedInfeasible,
        }
    }
}

pub(super) fn require(holds: bool, flaw: Flaw) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(flaw) }
}

/// Checks that `x` satisfies every known constraint, and gives `c·x`.
pub(super) fn feasible(
    evidence: &Evidence<'_>,
    x: &Vector,
    is_ray: bool,
    needs_acceptance: bool,
) -> Result<Rational, Flaw> {
    require(x.indices().last().is_none_or(|&j| (j as usize) < evidence.model.column_count()), Flaw::UnknownColumn)?;
    if let Some(&constraint) = violations(evidence, x, is_ray)?.first() {
        return Err(Flaw::Violated(constraint));
    }
    if needs_acceptance && let Acceptance::Record { points, rays } = evidence.acceptance {
        require(if is_ray { rays } else { points }.iter().rev().any(|accepted| accepted == x), Flaw::NotAccepted)?;
    }
    Ok(evidence.model.cost_of(x))
}

/// The only maker of a [`Verified`] answer, beside the judges in `tolerance.rs` and `pricing.rs`.
pub(crate) fn check(evidence: &Evidence<'_>, claim: Claim) -> Result<Verified, Flaw> {
    let model = evidence.model;
    let needs_acceptance = !matches!(claim, Claim::RelaxationOptimal { .. } | Claim::RelaxationUnbounded { .. });
    let value = |point: &Vector| Ok::<_, Flaw>(feasible(evidence, point, false, needs_acceptance)? + model.constant());
    let bound = |duals: &Multipliers| Ok::<_, Flaw>(proven_bound(evidence, duals)?.0);
    let (objective, bound) = match &claim {
        Claim::Optimal { point, duals }
        | Claim::RelaxationOptimal { point, duals }
        | Claim::WithinTolerance { point, duals } => {
            let (value, (bound, support)) = (value(point)?, proven_bound(evidence, duals)?);
            require(value == bound, Flaw::Gap)?;
            require(support <= model.column_count(), Flaw::TooManyMultipliers)?;
            (Some(value), Some(bound))
        }
        Claim::Infeasible { farkas } => {
            let (sides, support) = weighted_sides(evidence, farkas, None, Sense::Minimize)?;
            require(sides.sign().is_gt(), Flaw::NoContradiction)?;
            require(support <= model.column_count() + 1, Flaw::TooManyMultipliers)?;
            (None, None)
        }
        &Claim::Crossed(constraint) => {
            let sides = match constraint {
                Constraint::Column(column) => model.bounds(column).map_err(|_| Flaw::UnknownColumn)?,
                Constraint::Row(key) => evidence.row(key).ok_or(Flaw::UnknownRow(key))?.sides().clone(),
            };
            require(sides.is_crossed(), Flaw::NotCrossed(constraint))?;
            (None, None)
        }
        Claim::Unbounded { point, ray } | Claim::RelaxationUnbounded { point, ray } => {
            let slope = feasible(evidence, ray, true, needs_acceptance)?;
            require(model.sense().prefers(&slope, &Rational::ZERO), Flaw::NotImproving)?;
            (Some(value(point)?), None)
        }
        Claim::Cutoff { duals, cutoff } => {
            let bound = bound(duals)?;
            require(!model.sense().prefers(&bound, cutoff), Flaw::CutoffNotReached)?;
            (None, Some(bound))
        }
        Claim::Stopped { point, duals } => {
            (point.as_ref().map(value).transpose()?, duals.as_ref().map(bound).transpose()?)
        }
        Claim::RestrictedOptimal { .. } | Claim::RestrictedInfeasible { .. } => return Err(Flaw::NotPriced),
    };
    Ok(Verified::new(claim, objective, bound))
}
