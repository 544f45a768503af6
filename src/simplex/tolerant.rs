//! Ending a solve within a tolerance: the floats themselves go to the checker, with no exact point.

use std::time::Instant;

use super::exact::{ExactBasis, exact_basis};
use super::float::Ending;
use super::tuning::CLOSE_GAP;
use super::working::{WorkingSet, readout};
use crate::arith::{Rational, Vector};
use crate::certificate::{Claim, Evidence, Flaw, Multipliers, Verified, check_within};
use crate::control::{Halt, Meter};

pub(super) struct TolerantFinish<'a, 'm> {
    pub set: &'a mut WorkingSet<f64>,
    pub evidence: Evidence<'a>,
    pub tolerance: &'a Rational,
    pub meter: &'a mut Meter<'m>,
}

/// The checker's verdict on a claim that may well be false. A limit that cuts it short is an error.
pub(crate) fn try_within(
    evidence: &Evidence<'_>,
    claim: Claim,
    tolerance: &Rational,
    meter: &mut Meter<'_>,
) -> Result<Result<Verified, Flaw>, Halt> {
    let start = Instant::now();
    let verdict = check_within(evidence, claim, tolerance);
    meter.statistics.check_seconds += start.elapsed().as_secs_f64();
    if let Err(Flaw::Expired(expired)) = verdict { Err(expired.into()) } else { Ok(verdict) }
}

impl TolerantFinish<'_, '_> {
    /// What can be proven from a float run that has ended so. `cutoff` is given if the floats have reached it.
    pub fn conclude(&mut self, ending: Ending, cutoff: Option<&Rational>) -> Result<Option<Verified>, Halt> {
        if let Ending::Infeasible { variable, below } = ending {
            return self.infeasible(variable, below);
        }
        if let Some(cutoff) = cutoff.filter(|_| matches!(ending, Ending::Optimal | Ending::PastLimit))
            && let Some(verified) = self.by_duals(|duals| Claim::Cutoff { duals, cutoff: cutoff.clone() }, |_| true)?
        {
            return Ok(Some(verified));
        }
        if ending == Ending::Optimal { self.optimal() } else { Ok(None) }
    }

    /// A bound from the duals of a run that was cut short.
    pub fn stopped(&mut self) -> Result<Option<Verified>, Halt> {
        let Some(duals) = self.float_duals(false)? else { return Ok(None) };
        Ok(self.judge(Claim::Stopped { point: None, duals: Some(duals) })?.ok())
    }

    fn float_duals(&mut self, may_take_time: bool) -> Result<Option<Multipliers>, Halt> {
        if !self.set.lp.has_factors() {
            return Ok(None);
        }
        let leant = self.set.leaning.duals(&mut self.set.lp, may_take_time.then_some(self.evidence.pace))?;
        Ok(readout::finely_rounded(self.set, leant, false))
    }

    fn judge(&mut self, claim: Claim) -> Result<Result<Verified, Flaw>, Halt> {
        try_within(&self.evidence, claim, self.tolerance, self.meter)
    }

    fn optimal(&mut self) -> Result<Option<Verified>, Halt> {
        let guess = readout::point(self.set);
        if !guess.values.iter().all(|value| value.is_finite()) {
            return Ok(None);
        }
        let point =
            || Vector::from_doubles(guess.support.iter().map(|&j| j as usize).zip(guess.values.iter().copied()));
        let value = readout::true_objective(self.set, self.evidence.model)(self.set.lp.objective());
        let is_close = |bound: f64| (bound - value).abs() <= CLOSE_GAP * (1.0 + value.abs());
        self.by_duals(|duals| Claim::WithinTolerance { point: point(), duals }, is_close)
    }

    /// Tries the float duals, and then the exact ones of the basis, unless the former give a bound that `is_good`.
    fn by_duals(
        &mut self,
        claim: impl Fn(Multipliers) -> Claim,
        is_good: impl Fn(f64) -> bool,
    ) -> Result<Option<Verified>, Halt> {
        let Some(rounded) = self.float_duals(true)? else { return Ok(None) };
        let first = match self.judge(claim(rounded))? {
            Ok(verified) if verified.bound().is_some_and(|bound| is_good(bound.approximate())) => {
                return Ok(Some(verified));
            }
            // Better duals mend neither a point nor what the widening takes from a bound.
            Err(Flaw::Violated(_) | Flaw::CutoffNotReached) => return Ok(None),
            verdict => verdict.ok(),
        };
        let (model, pace, guess) = (self.evidence.model, self.evidence.pace, readout::duals(self.set));
        let mut basis = exact_basis(self.set, &self.evidence)?;
        let duals = basis.duals(model, Some(&readout::row_guess(self.set, &guess)), pace)?;
        Ok(self.judge_exact(&basis, duals.map(claim))?.or(first))
    }

    fn infeasible(&mut self, variable: usize, below: bool) -> Result<Option<Verified>, Halt> {
        let leant = self.set.leaning.farkas(&mut self.set.lp, variable, below)?;
        if let Some(farkas) = readout::finely_rounded(self.set, leant, true) {
            match self.judge(Claim::Infeasible { farkas })? {
                Err(Flaw::MissingSide(_)) => {}
                verdict => return Ok(verdict.ok()),
            }
        }
        let (basis, basic) = (exact_basis(self.set, &self.evidence)?, self.set.members[variable].constraint);
        let guess = readout::tableau_multipliers(self.set, variable);
        let row = basis.tableau_row(&self.evidence, basic, Some(&readout::row_guess(self.set, &guess)))?;
        self.judge_exact(&basis, row.map(|row| Claim::Infeasible { farkas: if below { row } else { row.negated() } }))
    }

    fn judge_exact(&mut self, basis: &ExactBasis, claim: Option<Claim>) -> Result<Option<Verified>, Halt> {
        basis.count(&mut self.meter.statistics);
        Ok(claim.map(|claim| self.judge(claim)).transpose()?.and_then(Result::ok))
    }
}
