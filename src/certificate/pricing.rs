//! From a checked answer about the loaded columns to one about all columns, on the exact pricing oracle's word.
//!
//! A column outside the LP adds the term z_j·x_j to c·x = y·Ax + z·x. The oracle says how much all such terms can gain,
//! so the bound that y proves for the loaded columns, less that gain, holds for all. With c = 0, the same turns Farkas
//! multipliers for the loaded columns into a proof for all.

use super::duality::{proven_bound, weighted_sides};
use super::{Claim, Evidence, Flaw, Multipliers, Verified};
use crate::arith::Rational;
use crate::model::Sense;

/// What the exact pricing oracle has said: under these multipliers, the columns outside the LP gain at most `gain`.
#[derive(Clone, Debug)]
pub(crate) struct Testimony {
    pub multipliers: Multipliers,
    /// Whether it was said of Farkas multipliers, and so with no costs.
    pub is_farkas: bool,
    pub gain: Rational,
}

impl Testimony {
    /// Farley's: no column outside is wanted once the duals are divided by the positive `factor`.
    pub fn of_factor(duals: &Multipliers, factor: &Rational) -> Self {
        let scaled = duals.numerators().map(|(key, y)| (key, y * factor.bottom()));
        let multipliers = Multipliers::from_numerators(scaled, duals.denominator() * factor.top().into_parts().1);
        Self { multipliers, is_farkas: false, gain: Rational::ZERO }
    }

    /// The bound that it proves, for the columns that were loaded when it was given.
    pub fn bound(self, evidence: &Evidence<'_>) -> Result<PricedBound, Flaw> {
        if self.is_farkas || self.gain.sign().is_lt() {
            return Err(Flaw::NotPriced);
        }
        let (loaded, _) = proven_bound(evidence, &self.multipliers)?;
        let value = if evidence.model.sense() == Sense::Minimize { loaded - &self.gain } else { loaded + &self.gain };
        Ok(PricedBound { testimony: self, value, has_duals: true })
    }

    /// The proof that no choice of columns is feasible.
    pub fn infeasible(self, evidence: &Evidence<'_>) -> Result<Verified, Flaw> {
        if !self.is_farkas || self.gain.sign().is_lt() {
            return Err(Flaw::NotPriced);
        }
        if weighted_sides(evidence, &self.multipliers, None, Sense::Minimize)?.0 <= self.gain {
            return Err(Flaw::NoContradiction);
        }
        let claim = Claim::Infeasible { farkas: self.multipliers };
        Ok(Verified { outside_gain: Some(self.gain), ..Verified::new(claim, None, None) })
    }
}

/// A bound that holds for all columns.
#[derive(Clone, Debug)]
pub(crate) struct PricedBound {
    testimony: Testimony,
    value: Rational,
    has_duals: bool,
}

impl PricedBound {
    pub fn value(&self) -> &Rational {
        &self.value
    }

    pub fn testimony(&self) -> &Testimony {
        &self.testimony
    }

    /// The bound still holds once more columns are loaded. But if those may gain, its duals no longer show it.
    pub fn outlive_loading(&mut self) {
        self.has_duals &= self.testimony.gain.is_zero();
    }

    fn duals(&self) -> Option<Multipliers> {
        self.has_duals.then(|| self.testimony.multipliers.clone())
    }

    fn beside(&self, claim: Claim, objective: Option<Rational>) -> Verified {
        Verified {
            outside_gain: Some(self.testimony.gain.clone()),
            ..Verified::new(claim, objective, Some(self.value.clone()))
        }
    }

    pub fn cutoff(&self, sense: Sense, cutoff: &Rational) -> Option<Verified> {
        let duals = (!sense.prefers(&self.value, cutoff)).then(|| self.duals())??;
        Some(self.beside(Claim::Cutoff { duals, cutoff: cutoff.clone() }, None))
    }
}

/// What holds of all columns, given an answer about the `loaded` ones. Of that answer's own bound nothing is left.
pub(crate) fn with_all_columns(loaded: Verified, bound: Option<&PricedBound>, sense: Sense) -> Result<Verified, Flaw> {
    let is_accepted = loaded.is_point_accepted();
    let Verified { claim, objective, .. } = loaded;
    if is_accepted && bound.zip(objective.as_ref()).is_some_and(|(bound, value)| sense.prefers(value, &bound.value)) {
        return Err(Flaw::BoundBeaten);
    }
    let closing = bound.filter(|bound| bound.testimony.gain.is_zero() && Some(&bound.value) == objective.as_ref());
    let (closing, duals) = (closing.and_then(PricedBound::duals), bound.and_then(PricedBound::duals));
    let claim = match (claim, closing) {
        (Claim::Optimal { point, .. }, Some(duals)) => Claim::Optimal { point, duals },
        (Claim::RelaxationOptimal { point, .. }, Some(duals)) => Claim::RelaxationOptimal { point, duals },
        (Claim::Optimal { point, duals: own } | Claim::RelaxationOptimal { point, duals: own }, None) => {
            Claim::RestrictedOptimal { point, duals: if bound.is_some() { duals } else { Some(own) }, is_accepted }
        }
        (Claim::Stopped { point, .. }, _) => Claim::Stopped { point, duals },
        (Claim::Infeasible { farkas }, _) => {
            return Ok(Verified::new(Claim::RestrictedInfeasible { farkas }, None, None));
        }
        // A point and a ray are 0 outside, and crossed sides stay crossed.
        (claim @ (Claim::Unbounded { .. } | Claim::RelaxationUnbounded { .. } | Claim::Crossed(_)), _) => {
            return Ok(Verified::new(claim, objective, None));
        }
        _ => return Err(Flaw::NotPriced),
    };
    Ok(match bound {
        Some(bound) => bound.beside(claim, objective),
        None => Verified::new(claim, objective, None),
    })
}
