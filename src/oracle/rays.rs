//! Putting an improving ray to an oracle: as it is, or as ever farther points for an oracle that takes no rays.

use super::{Oracles, Query, Reply};
use crate::arith::{IBig, Rational, Vector};
use crate::certificate::violations;
use crate::control::{Halt, Meter};

/// The farthest that a float oracle is shown, as a power of two, with room left for its sums.
const FLOAT_FAR_POINT_BITS: u64 = 900;

/// What the oracles say of a point with an improving ray.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RayReply {
    /// A pooled row now cuts off the point or the ray.
    Separated,
    /// Both are accepted: the LP is unbounded.
    Accepted,
    /// No row cuts them off, but nothing is proven: only the relaxation is known to be unbounded.
    Undecided,
}

/// Asks about `point` and `ray`, which satisfy every known row.
pub(crate) fn ask_along(
    oracles: &mut Oracles<'_>,
    point: &Vector,
    ray: &Vector,
    meter: &mut Meter<'_>,
) -> Result<RayReply, Halt> {
    let first_new = oracles.pool.next_id();
    let reply = put_ray(oracles, point, ray, meter)?;
    if reply == RayReply::Separated {
        oracles.record.passed.clear();
    }
    if reply != RayReply::Undecided || oracles.pool.next_id() == first_new {
        return Ok(reply);
    }
    // Rows may come with any verdict. Only those that cut something off count, or new ones could come for ever.
    let evidence = oracles.evidence();
    let holds = violations(&evidence, point, false)?.is_empty() && violations(&evidence, ray, true)?.is_empty();
    Ok(if holds { RayReply::Undecided } else { RayReply::Separated })
}

/// Whether rays go to the exact oracle, as they do unless there is only a float one.
fn asks_exactly(oracles: &Oracles<'_>) -> bool {
    oracles.has_exact_oracle() || !oracles.has_float_oracle()
}

/// What passes is noted, since one ray takes several calls, and a limit may allow fewer in each solve.
fn ask_once(oracles: &mut Oracles<'_>, x: &Vector, is_ray: bool, meter: &mut Meter<'_>) -> Result<Reply, Halt> {
    if oracles.record.passed.iter().any(|passed| passed.1 == is_ray && passed.0 == *x) {
        return Ok(Reply::Passed);
    }
    let reply = match asks_exactly(oracles) {
        true => oracles.ask_exact(x, is_ray, meter)?,
        false => oracles.ask_float_about(&Query::from_vector(oracles.model.column_count(), x, is_ray), meter)?,
    };
    if reply == Reply::Passed {
        oracles.record.passed.push((x.clone(), is_ray));
    }
    Ok(reply)
}

fn put_ray(oracles: &mut Oracles<'_>, point: &Vector, ray: &Vector, meter: &mut Meter<'_>) -> Result<RayReply, Halt> {
    let exact = asks_exactly(oracles);
    if if exact { oracles.takes_rays() } else { oracles.float_takes_rays() } {
        let mut reply = RayReply::Accepted;
        for (x, is_ray) in [(ray, true), (point, false)] {
            match ask_once(oracles, x, is_ray, meter)? {
                Reply::Separated(_) => return Ok(RayReply::Separated),
                Reply::Passed => reply = RayReply::Undecided,
                Reply::Accepted => {}
            }
        }
        return Ok(reply);
    }
    let limit = meter.options.far_point_bits.min(if exact { u64::MAX } else { FLOAT_FAR_POINT_BITS });
    // Nearer points than the best accepted one can teach nothing that a farther one does not.
    let reached = oracles.record.best_point().map_or(0, |best| best.magnitude().max(0).unsigned_abs());
    // Whole multiples of the ray keep an integral point integral.
    let reached = if oracles.is_lazy() { reached.max(ray.magnitude().unsigned_abs()) } else { reached };
    let mut bits = (reached + 1).next_power_of_two().min(limit);
    loop {
        let step = Rational::dyadic(IBig::ONE, bits as i64 - ray.magnitude());
        match ask_once(oracles, &point.plus_multiple(&step, ray).reduced(), false, meter)? {
            Reply::Separated(_) => return Ok(RayReply::Separated),
            Reply::Passed if exact => return Ok(RayReply::Undecided),
            _ if bits == limit => return Ok(RayReply::Undecided),
            _ => bits = (2 * bits).min(limit),
        }
    }
}
