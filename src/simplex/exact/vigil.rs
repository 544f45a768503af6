//! Runs that pause now and then, so that one with too few bits for its basis can be given up.

use crate::arith::{DoubleDouble, Pace, Real};
use crate::control::{Halt, Meter, StopReason};
use crate::simplex::float::{Course, Ending, Lp, Monitor};
use crate::simplex::tuning::{CONDITION_SHARE, TROUBLED_FACTORIZATIONS};
use crate::simplex::working::Watch;

/// Whether floats of this many `bits` are worth running on a basis whose inverse magnifies by 2 to the `condition`.
pub(super) fn suffices(bits: i64, condition: i64) -> bool {
    condition as f64 <= CONDITION_SHARE[usize::from(bits > DoubleDouble::BITS)] * bits as f64
}

/// Whether the floats of `lp` suffice for its basis, whose factors must be current.
pub(super) fn has_bits<T: Real>(lp: &mut Lp<T>) -> bool {
    suffices(T::BITS, lp.condition())
}

/// Pauses a run at its next pivot once it has been factoring again and again, or has gone on for long.
struct Vigil<'a, 'm> {
    watch: Watch<'a, 'm>,
    /// Each factorisation adds 1, and each pivot takes a little off.
    trouble: f32,
    pivots_left: usize,
    has_paused: bool,
}

impl Monitor for Vigil<'_, '_> {
    fn pivot(&mut self, objective: f64) -> Result<(), Halt> {
        self.has_paused = self.trouble >= TROUBLED_FACTORIZATIONS || self.pivots_left == 0;
        (self.trouble, self.pivots_left) = (0.8 * self.trouble, self.pivots_left.saturating_sub(1));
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

/// Lets `run` go on until it ends, or with `None` until there is trouble or it has made so many `pivots`.
pub(super) fn stint(
    pivots: usize,
    run: impl FnOnce(&mut dyn Monitor) -> Result<Ending, Halt>,
    meter: &mut Meter<'_>,
) -> Result<Option<Ending>, Halt> {
    let mut vigil = Vigil { watch: Watch::new(meter, None), trouble: 0.0, pivots_left: pivots, has_paused: false };
    let ending = run(&mut vigil);
    if vigil.has_paused { Ok(None) } else { ending.map(Some) }
}

/// Solves in stints of so many `pivots`, and fails once the basis is seen to ask for more bits.
pub(super) fn solve_watched<T: Real>(
    lp: &mut Lp<T>,
    course: &mut Course<T>,
    pivots: usize,
    meter: &mut Meter<'_>,
) -> Result<Ending, Halt> {
    loop {
        match stint(pivots, |vigil| course.solve(lp, None, vigil), meter)? {
            Some(ending) => return Ok(ending),
            None if has_bits(lp) => {}
            None => return Ok(Ending::Failed),
        }
    }
}
