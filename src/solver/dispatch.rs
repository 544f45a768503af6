//! Which engine solves.

use super::handover::Handover;
use crate::arith::Rational;
use crate::certificate::{Claim, Evidence, Status, Verified};
use crate::control::{Halt, Meter, Method};
use crate::model::Constraint;
use crate::oracle::Oracles;
use crate::simplex::{Aim, Simplex, try_within};

/// A column or a known row whose sides cross.
pub(super) fn crossed(evidence: &Evidence<'_>) -> Option<Constraint> {
    let row = || evidence.rows().find(|(_, row)| row.sides().is_crossed()).map(|(key, _)| Constraint::Row(key));
    evidence.model.crossed_column().map(Constraint::Column).or_else(row)
}

pub(super) fn dispatch<'a>(
    simplex: &mut Simplex,
    handover: &mut Handover,
    oracles: &mut Oracles<'a>,
    meter: &mut Meter<'a>,
    aim: Aim<'_>,
) -> Result<Verified, Halt> {
    simplex.mirror.forget_duals();
    if let Some(constraint) = crossed(&oracles.evidence()) {
        return Ok(oracles.check(Claim::Crossed(constraint), meter)?);
    }
    meter.pace.poll()?;
    meter.afford(0)?;
    // The optimum is found as usual first, since queries at vertices alone can take far more calls.
    if !aim.vertex
        || !oracles.record.has_reached_optimum && (oracles.has_any() || meter.options.method == Method::Geometric)
    {
        let verified = by_method(simplex, handover, oracles, meter, Aim { vertex: false, ..aim })?;
        if !aim.vertex || !matches!(verified.status(), Status::Optimal | Status::RelaxationOptimal) {
            return Ok(verified);
        }
        oracles.record.has_reached_optimum = true;
    }
    by_simplex(simplex, oracles, meter, aim)
}

/// As [`dispatch`]. An exact proof of infeasibility that does not survive the widening is given as it is.
pub(super) fn dispatch_within<'a>(
    simplex: &mut Simplex,
    handover: &mut Handover,
    oracles: &mut Oracles<'a>,
    meter: &mut Meter<'a>,
    aim: Aim<'_>,
    tolerance: &Rational,
) -> Result<Verified, Halt> {
    // An exact oracle judges exact points alone.
    if !oracles.has_exact_oracle() && crossed(&oracles.evidence()).is_none() {
        meter.pace.poll()?;
        if let Some(verified) = simplex.solve_within(oracles, meter, aim.cutoff, tolerance)? {
            return Ok(verified);
        }
    }
    let exact = dispatch(simplex, handover, oracles, meter, aim)?;
    if !matches!(exact.status(), Status::Infeasible | Status::Cutoff) {
        return Ok(exact);
    }
    match try_within(&oracles.evidence(), exact.claim().clone(), tolerance, meter)? {
        Ok(widened) => Ok(widened),
        Err(_) if exact.status() == Status::Cutoff => {
            dispatch_within(simplex, handover, oracles, meter, Aim { cutoff: None, ..aim }, tolerance)
        }
        Err(_) => Ok(exact),
    }
}

pub(super) fn by_simplex(
    simplex: &mut Simplex,
    oracles: &mut Oracles<'_>,
    meter: &mut Meter<'_>,
    aim: Aim<'_>,
) -> Result<Verified, Halt> {
    Ok(simplex.solve(oracles, meter, aim)?.expect("there is no budget of calls"))
}

fn by_method<'a>(
    simplex: &mut Simplex,
    handover: &mut Handover,
    oracles: &mut Oracles<'a>,
    meter: &mut Meter<'a>,
    aim: Aim<'_>,
) -> Result<Verified, Halt> {
    let verified = match meter.options.method {
        // The geometric engine has no float bound to offer, and needs a judge for the points that it moves to.
        _ if aim.bound_only || (oracles.has_float_oracle() && !oracles.has_exact_oracle()) => None,
        Method::Geometric => handover.by_choice(simplex, oracles, meter, aim)?,
        Method::Auto if oracles.has_exact_oracle() => handover.by_turns(simplex, oracles, meter, aim)?,
        _ => None,
    };
    verified.map_or_else(|| by_simplex(simplex, oracles, meter, aim), Ok)
}
