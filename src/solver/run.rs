//! A solve from start to end: its limits, and what is kept when it stops or fails.

use std::mem::take;
use std::time::{Duration, Instant};

use super::Solver;
use super::dispatch::{Handover, dispatch, dispatch_within};
use super::salvage::salvage;
use super::solution::{Finding, Solution};
use crate::arith::{Pace, Rational};
use crate::base::{Result, catch_exhaustion, fallibly};
use crate::certificate::Claim;
use crate::control::{Halt, StopReason};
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

    /// Solves exactly. After an error there is no solution, and the pool has none of the rows that this solve's oracles
    /// returned.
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
        // Trimming the pool in the middle of a solve that is being resumed could keep it from ever ending.
        if self.answer.as_ref().is_none_or(|answer| answer.reason.is_none_or(|reason| reason == StopReason::BoundOnly))
        {
            let (pooled, handover) = (self.pool.rows().len(), take(&mut self.handover));
            catch_exhaustion(|| self.pool.trim(self.options.pool_max_age, self.options.pool_byte_limit))?;
            if self.pool.rows().len() == pooled {
                self.handover = handover;
            }
        }
        self.answer = None;
        self.revision += 1;
        self.lineage.see_all_columns();
        let (mark, pace, start) = (self.pool.mark(), self.pace(), Instant::now());
        // Held apart from the solver, so that a callback that panics leaves no record behind.
        let (mut record, mut handover) = (take(&mut self.record), take(&mut self.handover));
        let accepted = record.len();
        let answer =
            fallibly(|| self.attempt(&mut record, &mut handover, callbacks, &pace, demand)).inspect_err(|_| {
                self.pool.roll_back(mark);
                self.simplex.forget_stop();
            })?;
        let got_nowhere = self.statistics.iterations + self.statistics.oracle_rows == 0 && record.len() == accepted;
        let allowed = pace.deadline.filter(|_| got_nowhere && answer.reason == Some(StopReason::TimeLimit));
        record.wasted = allowed.map(|deadline| deadline.saturating_duration_since(start));
        match answer.reason {
            Some(StopReason::Interrupt) => self.interrupt.clear(),
            None | Some(StopReason::BoundOnly) => {
                (record, handover) = Default::default();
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
        let Self { model, options, pool, simplex, .. } = self;
        let overtime = Pace { threads: pace.threads, memory: pace.memory, ..Pace::default() };
        let (mut oracles, mut meter) = Oracles::with_meter(model, options, pool, record, callbacks, pace);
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
            Ok(verified) => {
                let reason = matches!(verified.claim(), Claim::Stopped { .. }).then_some(StopReason::BoundOnly);
                Ok(Finding::new(verified, reason))
            }
            Err(Halt::Stopped(reason)) => {
                oracles.pace = &overtime;
                salvage(simplex, &mut oracles, &mut meter, reason, matches!(demand, Demand::Within(_)))
            }
            Err(Halt::Failed(error)) => Err(error),
        };
        if let Ok(answer) = &answer {
            meter.log(|done| {
                let (status, calls) = (answer.verified.status(), done.oracle_calls);
                format!("{status} after {} iterations and {calls} oracle calls", done.iterations)
            });
        }
        self.statistics = meter.finish();
        (self.statistics.working_rows, self.statistics.working_columns) = self.simplex.mirror.size();
        self.totals.absorb(&self.statistics);
        answer
    }
}
