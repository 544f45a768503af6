//! Solving within a tolerance, for a host whose rows are rounded and must not be taken at their word.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::time::Instant;

use super::Solver;
use super::run::Demand;
use super::solution::{Finding, Solution};
use crate::arith::{Pace, Rational};
use crate::base::{Error, Result, fallibly};
use crate::certificate::{Claim, Status, check_within};
use crate::control::{Halt, Statistics};
use crate::model::{Model, RowIndex};
use crate::oracle::{Callbacks, Record};

/// The shares of the tolerance by which rows are widened in turn. A point uses all the room that it is given, and the
/// less it uses, the nearer to integers a host finds its values.
const WIDENINGS: [i64; 3] = [1024, 32, 1];

pub(super) fn tolerance_of(tolerance: f64) -> Result<Rational> {
    let wrong = || Error::Argument(format!("tolerance is {tolerance}, but must be finite and not negative"));
    Rational::from_f64(tolerance).ok().filter(|exact| exact.sign().is_ge()).ok_or_else(wrong)
}

/// What an answer for the widened LP says of the LP as given.
fn as_given(claim: Claim) -> Claim {
    match claim {
        Claim::Optimal { point, duals } | Claim::RelaxationOptimal { point, duals } => {
            Claim::WithinTolerance { point, duals }
        }
        Claim::Stopped { duals, .. } => Claim::Stopped { point: None, duals },
        other => other,
    }
}

fn widened(model: &Model, by: &Rational) -> Result<Model> {
    let mut wider = model.clone();
    let sides = model.rows().iter().enumerate().map(|(i, row)| (RowIndex(i), row.sides().widened(by)));
    wider.set_many_sides(sides.collect()).map(|()| wider)
}

impl Solver {
    /// Solves for a host whose rows are rounded, as a rule with no exact finish. The checker confirms each outcome:
    ///
    /// | status | what holds |
    /// |---|---|
    /// | [`Status::WithinTolerance`] | the point is within `tolerance` of every bound and known row; the bound holds for the LP as given; and the point's value is no worse than it by more than `tolerance·max(1, \|bound\|)` |
    /// | [`Status::Infeasible`], [`Status::Cutoff`] | the proof holds with both sides of every explicit row moved outwards by `tolerance` |
    /// | [`Status::Unbounded`] | the ray is exact, and starts within `tolerance` |
    /// | the others | as after [`Solver::solve_with`], which it goes on to where floats prove nothing |
    ///
    /// An exact oracle must see exact points, so with one the exact finish always runs. Oracle rows are not widened.
    /// An LP that is infeasible by less than the tolerance is solved with wider rows, which are then all that the
    /// oracles' queries satisfy. A limit that stops this last step makes the next solve begin it again.
    pub fn solve_within(&mut self, tolerance: f64, callbacks: &mut Callbacks<'_>) -> Result<Solution<'_>> {
        if callbacks.pricers.has_any() {
            return Err(Error::State("a solve within a tolerance takes no pricing oracle".into()));
        }
        let (tolerance, start) = (fallibly(|| tolerance_of(tolerance))?, Instant::now());
        self.run(callbacks, Demand::Within(&tolerance))?;
        if self
            .answer
            .as_ref()
            .is_some_and(|answer| answer.verified.status() == Status::Infeasible && !answer.verified.is_tolerant())
        {
            let (options, mut statistics) = (self.options.clone(), self.statistics.clone());
            let answer = fallibly(|| self.widen_in_turn(&tolerance, callbacks, start, &mut statistics));
            (self.options, self.statistics, self.record, self.answer) = (options, statistics, Record::default(), None);
            self.simplex.forget_stop();
            self.handover = Default::default();
            self.answer = Some(answer?);
        }
        self.solution()
    }

    fn widen_in_turn(
        &mut self,
        tolerance: &Rational,
        callbacks: &mut Callbacks<'_>,
        start: Instant,
        done: &mut Statistics,
    ) -> Result<Finding> {
        let (limits, mut refusal) = (self.options.clone(), Error::OutOfMemory);
        for share in WIDENINGS {
            let seconds = limits.time_limit.map(|limit| (limit - start.elapsed().as_secs_f64()).max(0.0));
            self.options = limits.left_after(done, seconds);
            let widening = tolerance / Rational::from(share);
            let (wider, rest) = (widened(&self.model, &widening)?, tolerance - widening);
            let given = std::mem::replace(&mut self.model, wider);
            self.changed();
            // The model must come back even if a callback panics.
            let ran = catch_unwind(AssertUnwindSafe(|| self.run(callbacks, Demand::Within(&rest)).map(drop)));
            self.model = given;
            let answer = self.answer.take();
            done.absorb(&self.statistics);
            ran.unwrap_or_else(|panic| resume_unwind(panic))?;
            let Some(Finding { verified, reason, .. }) = answer else { continue };
            match check_within(&self.evidence(&Pace::default()), as_given(verified.claim().clone()), tolerance) {
                Ok(verified) => return Ok(Finding::new(verified, reason)),
                Err(flaw) => refusal = Halt::from(flaw).into_error(),
            }
        }
        Err(refusal)
    }
}
