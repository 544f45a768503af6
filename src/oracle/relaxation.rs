//! What an engine does with the known rows alone: solve their LP, and put a claim to the checker.

use std::time::Instant;

use crate::arith::Vector;
use crate::base::Error;
use crate::certificate::{self, Claim, Evidence, Flaw, Multipliers, Verified};
use crate::control::{Halt, Meter};

/// The exact answer to the LP of the known rows alone. Multipliers are basic.
#[derive(Clone, Debug)]
pub(crate) enum Relaxed {
    Optimal { point: Vector, duals: Multipliers },
    Infeasible { farkas: Multipliers },
    Unbounded { point: Vector, ray: Vector },
}

/// Solves the LP of the bounds, the explicit rows and the pool, warm. No sides may cross.
pub(crate) trait Relaxation {
    fn solve_known_rows(&mut self, evidence: &Evidence<'_>, meter: &mut Meter<'_>) -> Result<Relaxed, Halt>;

    /// Its optimal value as floats see it, which is infinite if they see a ray, unless they see neither.
    fn estimate_known_rows(&mut self, evidence: &Evidence<'_>, meter: &mut Meter<'_>) -> Result<Option<f64>, Halt>;
}

/// Puts a claim to the checker, and counts the time.
pub(crate) fn timed_check(evidence: &Evidence<'_>, claim: Claim, meter: &mut Meter<'_>) -> Result<Verified, Flaw> {
    let start = Instant::now();
    let verdict = certificate::check(evidence, claim);
    meter.statistics.check_seconds += start.elapsed().as_secs_f64();
    verdict
}

/// The checker's verdict on a claim that floats suggested, and that may well be false.
pub(crate) fn try_claim(
    evidence: &Evidence<'_>,
    claim: Claim,
    meter: &mut Meter<'_>,
) -> Result<Option<Verified>, Halt> {
    match timed_check(evidence, claim, meter) {
        Err(Flaw::Expired(expired)) => Err(expired.into()),
        verdict => Ok(verdict.ok()),
    }
}

/// For a claim that must be true.
impl From<Flaw> for Halt {
    fn from(flaw: Flaw) -> Self {
        match flaw {
            Flaw::Expired(expired) => expired.into(),
            _ => Self::Failed(Error::Internal(format!("the checker refused an answer: {flaw}"))),
        }
    }
}
