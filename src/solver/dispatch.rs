//! Which engine solves, and when the other one takes over.

use crate::certificate::{Claim, Evidence, Status, Verified};
use crate::control::{Halt, Meter, Method};
use crate::geometric;
use crate::model::Constraint;
use crate::oracle::Oracles;
use crate::simplex::{Aim, Simplex};

/// The oracle calls that `auto` leaves to simplex beside n², so that a small LP is not handed over for its far points.
const LEAST_CALL_BUDGET: u64 = 200;

/// A column or a known row whose sides cross.
pub(super) fn crossed(evidence: &Evidence<'_>) -> Option<Constraint> {
    let row = || evidence.rows().find(|(_, row)| row.sides().is_crossed()).map(|(key, _)| Constraint::Row(key));
    evidence.model.crossed_column().map(Constraint::Column).or_else(row)
}

pub(super) fn dispatch<'a>(
    simplex: &mut Simplex,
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
        let verified = by_method(simplex, oracles, meter, Aim { vertex: false, ..aim })?;
        if !aim.vertex || !matches!(verified.status(), Status::Optimal | Status::RelaxationOptimal) {
            return Ok(verified);
        }
        oracles.record.has_reached_optimum = true;
    }
    by_simplex(simplex, oracles, meter, aim)
}

fn by_simplex(
    simplex: &mut Simplex,
    oracles: &mut Oracles<'_>,
    meter: &mut Meter<'_>,
    aim: Aim<'_>,
) -> Result<Verified, Halt> {
    Ok(simplex.solve(oracles, meter, aim)?.expect("there is no budget of calls"))
}

fn by_method<'a>(
    simplex: &mut Simplex,
    oracles: &mut Oracles<'a>,
    meter: &mut Meter<'a>,
    aim: Aim<'_>,
) -> Result<Verified, Halt> {
    let verified = match meter.options.method {
        // The geometric engine has no float bound to offer, and needs a judge for the points that it moves to.
        _ if aim.bound_only || (oracles.has_float_oracle() && !oracles.has_exact_oracle()) => None,
        Method::Geometric => geometric::solve(oracles, meter, simplex, aim.cutoff)?,
        Method::Auto if oracles.has_exact_oracle() => simplex_then_geometric(simplex, oracles, meter, aim)?,
        _ => None,
    };
    verified.map_or_else(|| by_simplex(simplex, oracles, meter, aim), Ok)
}

/// `None` leaves the rest to simplex: the oracle has passed, or the LP is too large for the geometric engine.
fn simplex_then_geometric<'a>(
    simplex: &mut Simplex,
    oracles: &mut Oracles<'a>,
    meter: &mut Meter<'a>,
    aim: Aim<'_>,
) -> Result<Option<Verified>, Halt> {
    let quadratic = (oracles.model.column_count() as u64).pow(2) + LEAST_CALL_BUDGET;
    let call_budget = Some(meter.options.handover_calls.unwrap_or(quadratic));
    let verified = simplex.solve(oracles, meter, Aim { call_budget, ..aim })?;
    if verified.is_some() || !geometric::fits(&oracles.evidence()) {
        return Ok(verified);
    }
    meter.statistics.handovers += 1;
    meter.log(|done| format!("handing over to the geometric engine after {} oracle calls", done.oracle_calls));
    geometric::solve(oracles, meter, simplex, aim.cutoff)
}
