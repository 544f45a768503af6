//! One run of a search: its limits, its callbacks and its statistics, which every solve in it shares.

use std::time::Instant;

use super::callbacks::SearchCallbacks;
use super::tuning::SOLVE_PIVOTS;
use crate::arith::{Interrupt, Pace, Vector};
use crate::control::{Halt, LazyRows, Method, Options, Statistics, StopReason};
use crate::oracle::{Callbacks, InSearch, RayReply, Reply};
use crate::simplex::{Estimate, Outlook};
use crate::solver::Solver;

pub(super) struct SearchRun<'r, 'c> {
    pub options: Options,
    pub pace: Pace,
    pub callbacks: &'r mut SearchCallbacks<'c>,
    pub statistics: Statistics,
    /// Pivots, with something for each solve.
    pub work: u64,
    /// That of the node in work.
    pub depth: u64,
    /// Whether a heuristic's own search is under way, of which only the oracles hear.
    pub is_nested: bool,
}

impl Drop for SearchRun<'_, '_> {
    fn drop(&mut self) {
        self.callbacks.oracles.in_search = None;
    }
}

impl<'r, 'c> SearchRun<'r, 'c> {
    pub fn new(options: Options, interrupt: Interrupt, callbacks: &'r mut SearchCallbacks<'c>) -> Self {
        let (pace, statistics) = (options.pace(Some(interrupt)), Statistics::default());
        Self { options, pace, callbacks, statistics, work: 0, depth: 0, is_nested: false }
    }

    /// The options with what is left of each limit.
    pub fn options_left(&self) -> Options {
        let left = self.pace.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        self.options.left_after(&self.statistics, left.map(|left| left.as_secs_f64()))
    }

    pub fn log(&mut self, line: impl FnOnce() -> String) {
        if !self.is_nested && self.callbacks.oracles.has_listener() {
            self.callbacks.oracles.tell_log(&line());
        }
    }

    /// Makes one call on a solver, under the limits that are left.
    fn on<T>(&mut self, solver: &mut Solver, call: impl FnOnce(&mut Solver, &mut Callbacks<'c>, &Pace) -> T) -> T {
        let lazy_rows = self.options.lazy_rows;
        // The geometric engine's queries are all fractional. The search ages rows itself, and keeps every column.
        *solver.options_mut() = Options {
            method: if lazy_rows == LazyRows::None { self.options.method } else { Method::Simplex },
            pool_max_age: None,
            pool_byte_limit: None,
            column_max_age: None,
            ..self.options_left()
        };
        self.callbacks.oracles.in_search = Some(InSearch { depth: self.depth, lazy_rows });
        let result = call(solver, &mut self.callbacks.oracles, &self.pace);
        self.statistics.absorb(solver.statistics());
        self.work += solver.statistics().iterations + SOLVE_PIVOTS;
        result
    }

    /// Solves in floats, with the float oracle.
    pub fn estimate(&mut self, solver: &mut Solver) -> Result<Estimate, Halt> {
        let estimate = self.on(solver, Solver::estimate)?;
        (estimate.outlook() != Outlook::Unfinished).then_some(estimate).ok_or(Halt::Stopped(StopReason::IterationLimit))
    }

    /// Makes some pivots in floats, on the known rows.
    pub fn try_out(&mut self, solver: &mut Solver, pivots: u64) -> Result<Estimate, Halt> {
        self.on(solver, |solver, _, pace| {
            let limit = &mut solver.options_mut().iteration_limit;
            *limit = Some(limit.map_or(pivots, |left| left.min(pivots)));
            solver.estimate(&mut Callbacks::new(), pace)
        })
    }

    /// Leaves the solver with a checked answer that no limit has cut short.
    pub fn solve(&mut self, solver: &mut Solver, is_bound_enough: bool) -> Result<(), Halt> {
        let reason = self.on(solver, |solver, oracles, pace| {
            solver.put_interrupt(pace.interrupt.clone().unwrap_or_default());
            let solution = if is_bound_enough { solver.safe_bound(oracles) } else { solver.solve_with(oracles) };
            solution.map(|solution| solution.stop_reason())
        });
        reason?.filter(|&reason| reason != StopReason::BoundOnly).map_or(Ok(()), |reason| Err(Halt::Stopped(reason)))
    }

    pub fn ask_about(&mut self, solver: &mut Solver, x: &Vector) -> Result<Reply, Halt> {
        self.on(solver, |solver, oracles, pace| solver.ask_about(x, oracles, pace))
    }

    pub fn ask_along(&mut self, solver: &mut Solver, point: &Vector, ray: &Vector) -> Result<RayReply, Halt> {
        self.on(solver, |solver, oracles, pace| solver.ask_along([point, ray], oracles, pace))
    }
}
