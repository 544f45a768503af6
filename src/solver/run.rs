//! A solve from start to end: the choice of engine, the hand-over, and what is kept when it stops or fails.

use std::time::Duration;

use super::Solver;
use super::solution::{Answer, Solution};
use crate::arith::{Expired, Pace};
use crate::base::Result;
use crate::certificate::{Claim, Flaw, Multipliers, Verified};
use crate::control::{Halt, Method, StopReason};
use crate::geometric;
use crate::model::Constraint;
use crate::oracle::{Callbacks, Record, Session};
use crate::simplex::{Goal, Simplex};

/// The oracle calls that `auto` leaves to simplex beside n², so that a small LP is not handed over for its far points.
const LEAST_CALL_BUDGET: u64 = 200;
/// About what the checker takes to prove a bound, and the seconds by which that may run past a time limit.
const SECONDS_PER_COLUMN: f64 = 15e-9;
const SECONDS_PER_ENTRY: f64 = 5e-9;
const ALLOWED_OVERRUN: f64 = 0.04;

impl Solver {
    /// Solves the explicit rows and the pool, with no oracle.
    pub fn solve(&mut self) -> Result<Solution<'_>> {
        self.solve_with(&mut Callbacks::new())
    }

    /// Solves exactly. After an error there is no solution, and the pool has none of the rows that this solve's oracles
    /// returned.
    pub fn solve_with(&mut self, callbacks: &mut Callbacks<'_>) -> Result<Solution<'_>> {
        self.run(callbacks, false)
    }

    /// Proves a bound without the exact finish: drains the float oracle, and checks the float duals as they are, after
    /// Neumaier and Shcherbina. That ends as stopped for [`StopReason::BoundOnly`], with a bound, reduced costs and an
    /// approximate point, or as cutoff. Where floats prove nothing, it goes on as [`Solver::solve_with`] does.
    pub fn safe_bound(&mut self, callbacks: &mut Callbacks<'_>) -> Result<Solution<'_>> {
        self.run(callbacks, true)
    }

    /// How long before its time limit a solve must stop, so that proving a bound for a very large LP does not overrun it.
    fn time_to_salvage(&self) -> Duration {
        let entries = self.model.nonzero_count() + self.pool.bytes() / 16;
        let pass = SECONDS_PER_COLUMN * self.model.column_count() as f64 + SECONDS_PER_ENTRY * entries as f64;
        Duration::from_secs_f64((pass - ALLOWED_OVERRUN).min(self.options.time_limit.unwrap_or(0.0) / 2.0).max(0.0))
    }

    fn run(&mut self, callbacks: &mut Callbacks<'_>, bound_only: bool) -> Result<Solution<'_>> {
        self.options.check()?;
        self.expected_oracles.admit(callbacks)?;
        let previous = self.answer.take();
        self.revision += 1;
        // Trimming the pool in the middle of a solve that is being resumed could keep it from ever ending.
        if previous.is_none_or(|answer| answer.reason.is_none_or(|reason| reason == StopReason::BoundOnly)) {
            self.pool.trim(self.options.pool_max_age, self.options.pool_byte_limit);
        }
        let (mark, mut pace) = (self.pool.mark(), self.options.pace(Some(self.interrupt.clone())));
        pace.deadline = pace.deadline.map(|deadline| deadline - self.time_to_salvage());
        // Held apart from the solver, so that a callback that panics leaves no record behind.
        let mut record = std::mem::take(&mut self.record);
        let mut session = Session::new(&self.model, &self.options, &mut self.pool, &mut record, callbacks, pace);
        let goal = Goal { cutoff: self.cutoff.as_ref(), bound_only, call_budget: None };
        let ending = match dispatch(&mut session, &mut self.simplex, goal) {
            Ok(verified) => {
                let reason = matches!(verified.claim(), Claim::Stopped { .. }).then_some(StopReason::BoundOnly);
                Ok(Answer::new(verified, reason))
            }
            Err(Halt::Stopped(reason)) => salvage(&mut session, &mut self.simplex, reason),
            Err(Halt::Failed(error)) => Err(error),
        };
        if let Ok(answer) = &ending {
            session.log(|done| {
                let (status, calls) = (answer.verified.status(), done.oracle_calls);
                format!("{status} after {} iterations and {calls} oracle calls", done.iterations)
            });
        }
        self.statistics = session.finish();
        (self.statistics.working_rows, self.statistics.working_columns) = self.simplex.size();
        self.totals.absorb(&self.statistics);
        let answer = ending.inspect_err(|_| self.pool.roll_back(mark))?;
        match answer.reason {
            Some(StopReason::Interrupt) => self.interrupt.clear(),
            None | Some(StopReason::BoundOnly) => {
                record = Record::default();
                self.pool.grow_older(self.simplex.tight_oracle_rows());
            }
            Some(_) => {}
        }
        (self.record, self.answer) = (record, Some(answer));
        self.solution()
    }
}

/// A column or a known row whose sides cross.
pub(super) fn crossed(session: &Session<'_, '_>) -> Option<Constraint> {
    let row =
        || session.evidence().rows().find(|(_, row)| row.sides().is_crossed()).map(|(key, _)| Constraint::Row(key));
    session.model.crossed_column().map(Constraint::Column).or_else(row)
}

fn dispatch(session: &mut Session<'_, '_>, simplex: &mut Simplex, goal: Goal<'_>) -> Result<Verified, Halt> {
    simplex.forget_duals();
    if let Some(constraint) = crossed(session) {
        return Ok(session.check(Claim::Crossed(constraint))?);
    }
    session.pace.poll()?;
    session.afford(0)?;
    let answer = match session.options.method {
        // The geometric engine has no float bound to offer, and needs a judge for the points that it moves to.
        _ if goal.bound_only || (session.has_float_oracle() && !session.has_exact_oracle()) => None,
        Method::Geometric => geometric::solve(session, simplex, goal.cutoff)?,
        Method::Auto if session.has_exact_oracle() => simplex_then_geometric(session, simplex, goal)?,
        _ => None,
    };
    answer.map_or_else(|| Ok(simplex.solve(session, goal)?.expect("there is no budget of calls")), Ok)
}

/// `None` leaves the rest to simplex: the oracle has passed, or the LP is too large for the geometric engine.
fn simplex_then_geometric(
    session: &mut Session<'_, '_>,
    simplex: &mut Simplex,
    goal: Goal<'_>,
) -> Result<Option<Verified>, Halt> {
    let quadratic = (session.model.column_count() as u64).pow(2) + LEAST_CALL_BUDGET;
    let call_budget = Some(session.options.handover_calls.unwrap_or(quadratic));
    let answer = simplex.solve(session, Goal { call_budget, ..goal })?;
    if answer.is_some() || !geometric::fits(session) {
        return Ok(answer);
    }
    session.statistics.handovers += 1;
    session.log(|done| format!("handing over to the geometric engine after {} oracle calls", done.oracle_calls));
    geometric::solve(session, simplex, goal.cutoff)
}

/// The answer of a solve that was cut short: the best of what the checker can confirm in one more pass.
fn salvage(session: &mut Session<'_, '_>, simplex: &mut Simplex, reason: StopReason) -> Result<Answer> {
    session.pace = Pace { threads: session.pace.threads, memory: session.pace.memory, ..Pace::default() };
    let internal = |flaw: Flaw| Halt::from(flaw).into_error();
    if let Some(key) = session.crossed {
        return Ok(Answer::new(session.check(Claim::Crossed(Constraint::Row(key))).map_err(internal)?, None));
    }
    let mut best: Option<Verified> = None;
    for duals in [session.duals_so_far.take(), simplex.guess_duals()].into_iter().flatten() {
        // Float duals may weigh a bound that is missing; they prove nothing then.
        if let Ok(proof) = session.check(Claim::Stopped { point: None, duals: Some(duals) }) {
            let known = best.as_ref().and_then(Verified::bound).zip(proof.bound());
            if known.is_none_or(|(old, new)| session.model.sense().prefers(old, new)) {
                best = Some(proof);
            }
        }
    }
    // With no duals at all, the costs and the column bounds may still prove something.
    let best = best.or_else(|| session.check(Claim::Stopped { point: None, duals: Some(Multipliers::default()) }).ok());
    let (Some(point), proof) = (session.record.best_point().cloned(), &best) else {
        let nothing = || session.check(Claim::Stopped { point: None, duals: None }).map_err(internal);
        return Ok(Answer::new(best.map_or_else(nothing, Ok)?, Some(reason)));
    };
    let duals = proof.as_ref().and_then(|proof| match proof.claim() {
        Claim::Stopped { duals, .. } => duals.clone(),
        _ => None,
    });
    match session.check(Claim::Stopped { point: Some(point.clone()), duals }) {
        Err(Flaw::Expired(Expired::Memory)) => session.check(Claim::Stopped { point: Some(point), duals: None }),
        verdict => verdict,
    }
    .map(|verified| Answer::new(verified, Some(reason)))
    .map_err(internal)
}
