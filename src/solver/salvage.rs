//! The answer of a solve that was cut short: the best of what the checker can confirm in one more pass.

use super::solution::Finding;
use crate::arith::Expired;
use crate::base::{Result, catch_exhaustion};
use crate::certificate::{Claim, Flaw, Multipliers, Verified};
use crate::control::{Halt, Meter, StopReason};
use crate::model::Constraint;
use crate::oracle::Oracles;
use crate::simplex::Simplex;

/// The pace of `oracles` must have no deadline. `in_doubles` prefers a quick check to the last digits of the bound.
pub(super) fn salvage(
    simplex: &mut Simplex,
    oracles: &mut Oracles<'_>,
    meter: &mut Meter<'_>,
    reason: StopReason,
    in_doubles: bool,
) -> Result<Finding> {
    let answer = match oracles.crossed {
        Some(key) => oracles.check(Claim::Crossed(Constraint::Row(key)), meter).map(|proof| Finding::new(proof, None)),
        None => catch_exhaustion(|| best_provable(simplex, oracles, meter, in_doubles))
            .unwrap_or_else(|_| {
                *simplex = Simplex::default();
                oracles.check(Claim::Stopped { point: None, duals: None }, meter)
            })
            .map(|verified| Finding::new(verified, Some(reason))),
    };
    answer.map_err(|flaw| Halt::from(flaw).into_error())
}

fn best_provable(
    simplex: &mut Simplex,
    oracles: &mut Oracles<'_>,
    meter: &mut Meter<'_>,
    in_doubles: bool,
) -> Result<Verified, Flaw> {
    let quick = in_doubles.then(|| simplex.bound_within(oracles.evidence(), meter)).flatten();
    let bound = quick.or_else(|| best_bound(simplex, oracles, meter));
    let Some(point) = oracles.record.best_point() else {
        return bound.map_or_else(|| oracles.check(Claim::Stopped { point: None, duals: None }, meter), Ok);
    };
    let duals = bound.as_ref().and_then(|proof| match proof.claim() {
        Claim::Stopped { duals, .. } => duals.clone(),
        _ => None,
    });
    match oracles.check(Claim::Stopped { point: Some(point.clone()), duals }, meter) {
        Err(Flaw::Expired(Expired::Memory)) => {
            oracles.check(Claim::Stopped { point: Some(point.clone()), duals: None }, meter)
        }
        verdict => verdict,
    }
}

fn best_bound(simplex: &mut Simplex, oracles: &mut Oracles<'_>, meter: &mut Meter<'_>) -> Option<Verified> {
    let candidates = [oracles.duals_so_far.take(), simplex.mirror.guess_duals()];
    // Float duals may weigh a bound that is missing; they prove nothing then.
    let mut prove = |duals| oracles.check(Claim::Stopped { point: None, duals: Some(duals) }, meter).ok();
    let best = candidates.into_iter().flatten().filter_map(&mut prove).reduce(|old, new| {
        let is_better = old.bound().zip(new.bound()).is_none_or(|(old, new)| oracles.model.sense().prefers(old, new));
        if is_better { new } else { old }
    });
    // With no duals at all, the costs and the column bounds may still prove something.
    best.or_else(|| prove(Multipliers::default()))
}
