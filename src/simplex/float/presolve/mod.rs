//! Presolve, as a way to guess a first basis: shrink the LP in doubles, solve that, and undo the steps on its basis.
//!
//! The whole LP is then solved from that basis, and the exact finish sees the whole LP alone. So a reduction that
//! rounding made wrong costs some pivots and nothing else, and no step has to be undone in exact arithmetic.

mod comparisons;
mod matrix;
mod postsolve;
mod reductions;

use self::matrix::Shrinking;
use self::postsolve::Postsolve;
use super::course::Course;
use super::crash::crash;
use super::lp::Lp;
use super::run::{FloatStage, Monitor, timed};
use crate::arith::Pace;
use crate::base::{Array, array};
use crate::control::Halt;
use crate::simplex::tuning::{LEAST_PRESOLVED_SHARE, LEAST_ROWS_FOR_PRESOLVE};

/// Reports the objective of the whole LP.
struct Offset<'a>(&'a mut dyn Monitor, f64);

impl Monitor for Offset<'_> {
    fn pivot(&mut self, objective: f64) -> Result<(), Halt> {
        self.0.pivot(objective + self.1)
    }

    fn factorization(&mut self) {
        self.0.factorization();
    }

    fn pace(&self) -> &Pace {
        self.0.pace()
    }

    fn interior_iteration(&mut self, objective: f64) -> Result<(), Halt> {
        self.0.interior_iteration(objective + self.1)
    }

    fn record(&mut self, stage: FloatStage, seconds: f64) {
        self.0.record(stage, seconds);
    }
}

/// Moves a large LP that has never been solved and has no basis to a better basis, also if the run is cut short.
pub(in crate::simplex) fn presolve(
    lp: &mut Lp<f64>,
    limit: Option<f64>,
    monitor: &mut dyn Monitor,
) -> Result<(), Halt> {
    let pace = monitor.pace();
    if !lp.is_new() || lp.row_count() < LEAST_ROWS_FOR_PRESOLVE || pace.afford(4 * lp.bytes()).is_err() {
        return Ok(());
    }
    let shrinking = timed(FloatStage::Presolve, monitor, |monitor| {
        let mut shrinking = Shrinking::new(lp);
        reductions::reduce(&mut shrinking, monitor.pace()).map(|()| shrinking)
    })?;
    if (shrinking.steps.len() as f64) < LEAST_PRESOLVED_SHARE * lp.row_count() as f64 {
        crash(lp);
        return Ok(());
    }
    let (logicals, offset) = (lp.matrix.logicals(), shrinking.offset);
    let (mut small, origins) = shrinking.to_lp(logicals);
    crash(&mut small);
    let run =
        Course::default().solve_any_way(&mut small, limit.map(|limit| limit - offset), &mut Offset(monitor, offset));
    let mut whole = Postsolve { logicals, status: lp.statuses().into(), reduced: array![0.0; lp.variable_count()] };
    let reduced = if run.is_ok() { Array::from(small.reduced_costs()) } else { small.safe_reduced_costs() };
    for (variable, origin) in origins.into_iter().enumerate() {
        (whole.status[origin], whole.reduced[origin]) = (small.statuses()[variable], reduced[variable]);
    }
    shrinking.steps.iter().rev().for_each(|step| whole.undo(step));
    let Postsolve { status, reduced, .. } = whole;
    lp.take_guess(&status, reduced);
    run.map(drop)
}
