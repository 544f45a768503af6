//! A solve from start to end: its limits, and what is kept when it stops or fails.

use std::mem::take;
use std::time::{Duration, Instant};

use super::Solver;
use super::dispatch::{dispatch, dispatch_within};
use super::handover::Handover;
use super::salvage::salvage;
use super::solution::{Finding, Solution};
use crate::arith::{Pace, Rational};
use crate::base::{Result, catch_exhaustion, fallibly};
use crate::control::{Halt, Statistics, StopReason};
use crate::oracle::{Callbacks, Oracles, Record};
use crate::simplex::{Aim, Simplex};

/// The least time that a solve is given after one that the time limit stopped before it got anywhere.
const LEAST_SECOND_CHANCE: Duration = Duration::from_micros(10);
/// About what the checker takes to prove a bound, and the seconds by which that may run past a time limit.
const SECONDS_PER_COLUMN: f64 = 15e-9;
const SECONDS_PER_ENTRY: f64 = 5e-9;
const ALLOWED_OVERRUN: f64 = 0.04;

/// How much a solve must prove.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Demand<'a> {
    Exact,
    BoundOnly,
    Within(&'a Rational),
}

impl Solver {
    /// Solves the explicit rows and the pool, with no oracle.
    pub fn solve(&mut self) -> Result<Solution<'_>> {
        self.solve_with(&mut Callbacks::new())
    }

    /// Solves exactly. After an error there is no solution, and the solver has none of the rows and columns that this
    /// solve's oracles returned.
    pub fn solve_with(&mut self, callbacks: &mut Callbacks<'_>) -> Result<Solution<'_>> {
        self.run(callbacks, Demand::Exact)
    }

    /// Proves a bound without the exact finish: drains the float oracle, and checks the float duals as they are, after
    /// Neumaier and Shcherbina. That ends as stopped for [`StopReason::BoundOnly`], with a bound, reduced costs and an
    /// approximate point, or as cutoff. Where floats prove nothing, it goes on as [`Solver::solve_with`] does.
    pub fn safe_bound(&mut self, callbacks: &mut Callbacks<'_>) -> Result<Solution<'_>> {
        self.run(callbacks, Demand::BoundOnly)
    }

    /// How long before its time limit a solve must stop, so that proving a bound for a very large LP does not overrun it.
    fn time_to_salvage(&self) -> Duration {
        let entries = self.model.nonzero_count() + self.pool.bytes() / 16;
        let pass = SECONDS_PER_COLUMN * self.model.column_count() as f64 + SECONDS_PER_ENTRY * entries as f64;
        Duration::from_secs_f64((pass - ALLOWED_OVERRUN).min(self.options.time_limit.unwrap_or(0.0) / 2.0).max(0.0))
    }

    /// The limits of a solve that starts now.
    fn pace(&self) -> Pace {
        let mut pace = self.options.pace(Some(self.interrupt.clone()));
        pace.deadline = pace.deadline.map(|deadline| deadline - self.time_to_salvage());
        // Some steps, such as one lifting, cannot be taken up halfway. Under a shorter limit they would never end.
        if let Some(wasted) = self.record.wasted.filter(|_| self.options.time_limit > Some(0.0)) {
            let second_chance = Instant::now() + (2 * wasted).max(LEAST_SECOND_CHANCE);
            pace.deadline = pace.deadline.map(|deadline| deadline.max(second_chance));
        }
        pace
    }

    pub(super) fn run(&mut self, callbacks: &mut Callbacks<'_>, demand: Demand<'_>) -> Result<Solution<'_>> {
        self.options.check()?;
        self.expected_oracles.admit(callbacks)?;
        let previous = self.answer.take();
        self.revision += 1;
        // Trimming a pool in the middle of a solve that is being resumed could keep it from ever ending.
        if previous.is_none_or(|answer| answer.reason.is_none_or(|reason| reason == StopReason::BoundOnly)) {
            self.pricing = Default::default();
            if callbacks.pricers.has_any() {
                fallibly(|| self.age_out_columns())?;
            }
            let (pooled, handover) = (self.pool.rows().len(), take(&mut self.handover));
            catch_exhaustion(|| self.pool.trim(self.options.pool_max_age, self.options.pool_byte_limit))?;
            if self.pool.rows().len() == pooled {
                self.handover = handover;
            }
        }
        self.lineage.see_all_columns();
        let (mark, pace, start) = (self.pool.mark(), self.pace(), Instant::now());
        // Held apart from the solver, so that a callback that panics leaves no record behind.
        let (mut record, mut handover) = (take(&mut self.record), take(&mut self.handover));
        let accepted = record.len();
        // Each of the two keeps what holds only while the other has not run.
        match callbacks.pricers.has_any() {
            true => handover = Handover::default(),
            false => self.pricing = Default::default(),
        }
        let attempt = || match callbacks.pricers.has_any() {
            true => self.attempt_priced(&mut record, callbacks, &pace, demand == Demand::BoundOnly),
            false => self.attempt(&mut record, &mut handover, callbacks, &pace, demand),
        };
        let answer = fallibly(attempt).inspect_err(|_| {
            self.pool.roll_back(mark);
            self.simplex.forget_stop();
        })?;
        let Statistics { iterations, oracle_rows, oracle_columns, .. } = self.statistics;
        let got_nowhere = iterations + oracle_rows + oracle_columns == 0 && record.len() == accepted;
        let allowed = pace.deadline.filter(|_| got_nowhere && answer.reason == Some(StopReason::TimeLimit));
        record.wasted = allowed.map(|deadline| deadline.saturating_duration_since(start));
        match answer.reason {
            Some(StopReason::Interrupt) => self.interrupt.clear(),
            None | Some(StopReason::BoundOnly) => {
                (record, handover, self.pricing) = Default::default();
                self.make_columns_older();
                self.pool.grow_older(self.simplex.tight_oracle_rows());
            }
            Some(_) => {}
        }
        (self.record, self.handover, self.answer) = (record, handover, Some(answer));
        self.solution()
    }

    /// Runs the engines, and keeps the statistics however they end.
    fn attempt(
        &mut self,
        record: &mut Record,
        handover: &mut Handover,
        callbacks: &mut Callbacks<'_>,
        pace: &Pace,
        demand: Demand<'_>,
    ) -> Result<Finding> {
        let Self { model, options, pool, columns, simplex, .. } = self;
        let overtime = pace.without_deadline();
        let (mut oracles, mut meter) = Oracles::with_meter(model, options, pool, columns, record, callbacks, pace);
        let bound_only = demand == Demand::BoundOnly;
        let vertex = options.vertex && !bound_only;
        let aim = Aim { cutoff: self.cutoff.as_ref(), bound_only, vertex, call_budget: None };
        let solve = || match demand {
            Demand::Within(tolerance) => dispatch_within(simplex, handover, &mut oracles, &mut meter, aim, tolerance),
            _ => dispatch(simplex, handover, &mut oracles, &mut meter, aim),
        };
        let ending = catch_exhaustion(solve).unwrap_or_else(|_| {
            // The engine may be half changed, and its memory is what the answer needs.
            (*simplex, *handover) = (Simplex::default(), Handover::default());
            Err(Halt::Stopped(StopReason::MemoryLimit))
        });
        let answer = match ending {
            Ok(verified) => Ok(Finding::of_end(verified)),
            Err(Halt::Stopped(reason)) => {
                oracles.pace = &overtime;
                salvage(simplex, &mut oracles, &mut meter, reason, matches!(demand, Demand::Within(_)))
            }
            Err(Halt::Failed(error)) => Err(error),
        };
        let statistics = meter.finish();
        self.keep_statistics(statistics, answer.as_ref().ok(), callbacks);
        answer
    }

    /// Also tells the log how the solve has ended, unless it failed.
    pub(super) fn keep_statistics(
        &mut self,
        statistics: Statistics,
        answer: Option<&Finding>,
        callbacks: &mut Callbacks<'_>,
    ) {
        self.statistics = statistics;
        (self.statistics.working_rows, self.statistics.working_columns) = self.simplex.mirror.size();
        self.totals.absorb(&self.statistics);
        if let Some(answer) = answer.filter(|_| callbacks.has_log()) {
            let (status, Statistics { iterations, oracle_calls, .. }) = (answer.verified.status(), &self.statistics);
            callbacks.tell_log(&format!("{status} after {iterations} iterations and {oracle_calls} oracle calls"));
        }
    }
}
