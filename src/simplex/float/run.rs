//! What a run of either driver has in common: its dealings with the caller, its endings, and its trust in the factors.

use std::time::Instant;

use crate::arith::{Pace, Real};
use crate::control::Halt;
use crate::simplex::tuning::{NOISE_SHARE, PIVOT_AGREEMENT};

/// How a run ended, as far as floats can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::simplex) enum Ending {
    Optimal,
    /// This basic variable cannot reach its bound; it is below it if `below`.
    Infeasible {
        variable: usize,
        below: bool,
    },
    /// This variable can improve the objective without end; upwards if `rising`.
    Unbounded {
        variable: usize,
        rising: bool,
    },
    /// The dual objective has passed the limit.
    PastLimit,
    /// The precision is not enough.
    Failed,
}

/// The caller's side of a run.
pub(in crate::simplex) trait Monitor {
    /// Called before each pivot, with a guess at the objective value.
    fn pivot(&mut self, objective: f64) -> Result<(), Halt>;
    fn factorization(&mut self);
    fn pace(&self) -> &Pace;

    /// Called before each iteration of the interior point method.
    fn interior_iteration(&mut self, objective: f64) -> Result<(), Halt> {
        self.pivot(objective)
    }

    /// Called after a stint in one of the stages that are timed apart.
    fn record(&mut self, _stage: FloatStage, _seconds: f64) {}
}

/// What a float solve does beside the simplex method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::simplex) enum FloatStage {
    Presolve,
    Interior,
    Crossover,
}

/// Does `work`, and tells the monitor how long it took.
pub(super) fn timed<T>(stage: FloatStage, monitor: &mut dyn Monitor, work: impl FnOnce(&mut dyn Monitor) -> T) -> T {
    let start = Instant::now();
    let result = work(monitor);
    monitor.record(stage, start.elapsed().as_secs_f64());
    result
}

/// How far a driver believes the factors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Trust {
    /// They come straight from the basis, so what they show is believed.
    Fresh,
    Updated,
    /// They have shown something odd, and are made anew before the next pivot.
    Doubtful,
}

impl Trust {
    pub fn after(updates: usize) -> Self {
        if updates == 0 { Self::Fresh } else { Self::Updated }
    }
}

/// Whether the pivot is the same by row and by column. If not, the factors have lost accuracy.
pub(super) fn pivots_agree<T: Real>(by_row: T, by_column: T) -> bool {
    (by_row - by_column).abs() <= T::tolerance(PIVOT_AGREEMENT) * by_row.abs().smaller(by_column.abs())
}

/// Whether a pivot that fresh factors give by row and by column is nothing but their rounding errors.
pub(super) fn is_noise<T: Real>(by_row: T, by_column: T) -> bool {
    (by_row - by_column).abs() >= T::of(NOISE_SHARE) * by_row.abs().smaller(by_column.abs())
}
