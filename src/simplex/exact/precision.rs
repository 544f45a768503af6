//! Runs in wider floats, and the precision that a basis asks for.

use super::basis::ExactBasis;
use super::examine::Hint;
use crate::arith::{Pace, Real};
use crate::base::Array;
use crate::certificate::Evidence;
use crate::control::{Halt, Meter, StopReason};
use crate::simplex::float::{Ending, Monitor};
use crate::simplex::tuning::{CONDITION_SHARE, TROUBLED_FACTORIZATIONS, UNWATCHED_PIVOTS};
use crate::simplex::working::{Watch, WorkingSet};

/// Those of the widest floats.
pub(super) const MOST_BITS: i64 = 4096;

/// Whether floats of this many `bits` keep their errors below their tolerances, on a basis whose inverse magnifies
/// by 2 to the `condition`.
pub(super) fn suffices(bits: i64, condition: i64) -> bool {
    condition as f64 <= CONDITION_SHARE * bits as f64
}

/// Pauses a run at its next pivot once it has been factoring again and again, or has gone on for long.
struct Vigil<'a, 'm> {
    watch: Watch<'a, 'm>,
    /// Each factorisation adds 1, and each pivot takes a little off.
    trouble: f32,
    pivots: usize,
    has_paused: bool,
}

impl Monitor for Vigil<'_, '_> {
    fn pivot(&mut self, objective: f64) -> Result<(), Halt> {
        self.has_paused = self.trouble >= TROUBLED_FACTORIZATIONS || self.pivots >= UNWATCHED_PIVOTS;
        (self.trouble, self.pivots) = (0.8 * self.trouble, self.pivots + 1);
        if self.has_paused { Err(Halt::Stopped(StopReason::IterationLimit)) } else { self.watch.pivot(objective) }
    }

    fn factorization(&mut self) {
        self.trouble += 1.0;
        self.watch.factorization();
    }

    fn pace(&self) -> &Pace {
        self.watch.pace()
    }
}

/// Runs to the end, or until the basis is seen to ask for more bits.
fn run<T: Real>(wide: &mut WorkingSet<T>, meter: &mut Meter<'_>) -> Result<Ending, Halt> {
    loop {
        let mut vigil = Vigil { watch: Watch::new(meter, None), trouble: 0.0, pivots: 0, has_paused: false };
        let ending = wide.solve(None, &mut vigil);
        if !vigil.has_paused {
            return ending;
        }
        if !suffices(T::BITS, wide.lp.condition()) {
            return Ok(Ending::Failed);
        }
    }
}

/// Solves a copy of the set in wider floats from `start`, or else goes on with the copy that was stopped. Gives the
/// condition of the last basis too.
pub(super) fn solve_wide<T: Real>(
    kept: &mut Option<Box<WorkingSet<T>>>,
    start: &ExactBasis,
    set: &mut WorkingSet<f64>,
    evidence: &Evidence<'_>,
    meter: &mut Meter<'_>,
) -> Result<(Hint, i64), Halt> {
    meter.afford(set.lp.bytes() * (1 + size_of::<T>() / size_of::<f64>()))?;
    meter.statistics.precision_raises += u64::from(kept.is_none());
    meter.log(|_| format!("raising the precision to {} bits", T::BITS));
    let wide = match kept {
        Some(wide) => wide,
        None => {
            let rows: Array<_> = set.rows.iter().map(|row| row.key).collect();
            let mut wide = Box::new(WorkingSet::new(evidence, set.columns.clone(), &rows)?);
            wide.adopt(evidence, &start.statuses)?;
            kept.insert(wide)
        }
    };
    let ending = run(wide, meter);
    set.adopt(evidence, &wide.basis())?;
    let (ending, condition) = (ending?, wide.lp.condition());
    // With too few bits, pivots pass for noise and a ray or a proof is not worth its exact test.
    let is_doubtful = ending != Ending::Optimal && !suffices(T::BITS, condition) && suffices(MOST_BITS, condition);
    let found = (if is_doubtful { Hint::Nothing } else { Hint::new(ending, &wide.members) }, condition);
    *kept = None;
    Ok(found)
}
