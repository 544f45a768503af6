//! The engine's main loop: a float optimum of all that is known, then a safe bound, in-out queries or the exact finish.

use std::ops::Range;
use std::time::Instant;

use super::aim::Aim;
use super::exact::{Conclusion, Finish, Ladder};
use super::float::Ending;
use super::in_out::{self, InOut, Look};
use super::intake::{FloatOracle, Intake, RowSource};
use super::prices::FloatPrices;
use super::tolerant::TolerantFinish;
use super::tuning::CUTOFF_MARGIN;
use super::working::{ColumnSource, Mirror, readout};
use crate::arith::{Rational, Vector};
use crate::base::Array;
use crate::certificate::{Claim, Evidence, Multipliers, Verified};
use crate::control::{Halt, Meter, Statistics, StopReason};
use crate::model::Constraint;
use crate::oracle::{Oracles, Relaxed, try_claim};

/// The parts of the engine, for the length of one call.
pub(super) struct CutLoop<'a, 'm> {
    pub mirror: &'a mut Mirror,
    pub intake: &'a mut Intake,
    pub ladder: &'a mut Ladder,
    pub columns: &'a mut dyn ColumnSource,
    pub meter: &'a mut Meter<'m>,
}

impl<'m> CutLoop<'_, 'm> {
    /// Solves; `None` means that the budget of oracle calls is spent.
    pub fn solve(&mut self, oracles: &mut Oracles<'_>, aim: Aim<'_>) -> Result<Option<Verified>, Halt> {
        self.mirror.sync(&oracles.evidence(), self.columns, self.meter)?;
        let cutoff = aim.cutoff.map(|cutoff| readout::float_objective(&self.mirror.set, oracles.model, cutoff));
        let (margin, budget) =
            (CUTOFF_MARGIN * (1.0 + cutoff.map_or(0.0, f64::abs)), aim.call_budget.unwrap_or(u64::MAX));
        // The float objective at which pivots give up, and the oracle calls during which in-out queries may start.
        let mut limit = cutoff.map(|cutoff| cutoff + margin);
        let mut in_out = 0..if aim.vertex || oracles.is_lazy() { 0 } else { budget };
        loop {
            let float_budget = if oracles.record.is_float_drained && !aim.bound_only { 0 } else { budget };
            let ending = self.float_optimum(&mut FloatOracle::new(oracles, float_budget, in_out.clone()), limit)?;
            if matches!(ending, Ending::Optimal | Ending::Unbounded { .. })
                && in_out::is_due(&oracles.evidence(), &self.meter.statistics, &in_out)
            {
                match self.in_out(oracles, aim, limit, &mut in_out)? {
                    Some(claim) => return Ok(Some(oracles.check(claim, self.meter)?)),
                    None => continue,
                }
            }
            oracles.record.is_float_drained = ending != Ending::PastLimit;
            if matches!(ending, Ending::Optimal | Ending::PastLimit) {
                let is_reached = cutoff.is_some_and(|cutoff| self.mirror.set.lp.objective() >= cutoff - margin);
                let cutoff = aim.cutoff.filter(|_| is_reached);
                if (cutoff.is_some() || aim.bound_only && ending == Ending::Optimal)
                    && let Some(verified) = self.finishing(|finish| finish.safe_bound(&oracles.evidence(), cutoff))?
                {
                    return Ok(Some(verified));
                }
            }
            if let (Ending::Infeasible { variable, below }, true) = (ending, aim.bound_only)
                && let Some(farkas) = readout::rounded_farkas(&mut self.mirror.set, variable, below)
                && let Some(verified) = try_claim(&oracles.evidence(), Claim::Infeasible { farkas }, self.meter)?
            {
                return Ok(Some(verified));
            }
            if ending == Ending::PastLimit {
                limit = None;
                continue;
            }
            if self.meter.statistics.oracle_calls >= budget {
                oracles.record.is_float_drained = false;
                return Ok(None);
            }
            let conclusion = self.finishing(|finish| finish.conclude(oracles, ending, aim))?;
            oracles.record.is_float_drained = false;
            let (set, evidence) = (&mut self.mirror.set, oracles.evidence());
            match conclusion {
                Conclusion::Proven(verified) => return Ok(Some(*verified)),
                Conclusion::PointCutOff(rows) => self.intake.admit(set, rows, true, &evidence, self.meter)?,
                Conclusion::RayCutOff(rows) => self.intake.admit(set, rows, false, &evidence, self.meter)?,
            };
        }
    }

    /// Solves in floats alone; `None` means that they have proven nothing.
    pub fn solve_within(
        &mut self,
        oracles: &mut Oracles<'_>,
        cutoff: Option<&Rational>,
        tolerance: &Rational,
    ) -> Result<Option<Verified>, Halt> {
        self.mirror.sync(&oracles.evidence(), self.columns, self.meter)?;
        let level = cutoff.map(|cutoff| readout::float_objective(&self.mirror.set, oracles.model, cutoff));
        let mut limit = level.map(|level| level + CUTOFF_MARGIN * (1.0 + level.abs()));
        loop {
            let ending = self.float_optimum(&mut FloatOracle::new(oracles, u64::MAX, 0..0), limit)?;
            let set = &mut self.mirror.set;
            let cutoff = cutoff.filter(|_| ending == Ending::PastLimit || level < Some(set.lp.objective()));
            let mut finish = TolerantFinish { set, evidence: oracles.evidence(), tolerance, meter: self.meter };
            match finish.conclude(ending, cutoff)? {
                None if ending == Ending::PastLimit => limit = None,
                verified => return Ok(verified),
            }
        }
    }

    /// Solves in floats alone, and proves nothing.
    pub fn estimate(&mut self, oracles: &mut Oracles<'_>, cutoff: Option<&Rational>) -> Result<Ending, Halt> {
        self.mirror.sync(&oracles.evidence(), self.columns, self.meter)?;
        let level = cutoff.map(|cutoff| readout::float_objective(&self.mirror.set, oracles.model, cutoff));
        let limit = level.map(|level| level + CUTOFF_MARGIN * (1.0 + level.abs()));
        self.float_optimum(&mut FloatOracle::new(oracles, u64::MAX, 0..0), limit)
    }

    pub fn pivot_on_known_rows(&mut self, evidence: &Evidence<'_>) -> Result<Ending, Halt> {
        self.mirror.sync(evidence, self.columns, self.meter)?;
        self.float_optimum(&mut { *evidence }, None)
    }

    pub fn solve_known_rows(&mut self, evidence: &Evidence<'_>) -> Result<Relaxed, Halt> {
        let ending = self.pivot_on_known_rows(evidence)?;
        self.finishing(|finish| finish.relaxed(evidence, ending))
    }

    /// Solves in floats alone, as far as the float oracle's rows go.
    pub fn float_prices(&mut self, oracles: &mut Oracles<'_>) -> Result<Option<FloatPrices>, Halt> {
        self.mirror.sync(&oracles.evidence(), self.columns, self.meter)?;
        let ending = self.float_optimum(&mut FloatOracle::new(oracles, u64::MAX, 0..u64::MAX), None)?;
        oracles.record.is_float_drained = ending == Ending::Optimal;
        Ok(FloatPrices::new(&mut self.mirror.set, oracles.model, ending))
    }

    /// Pivots until floats see no violated row and no column worth bringing in.
    fn float_optimum(&mut self, rows: &mut dyn RowSource, limit: Option<f64>) -> Result<Ending, Halt> {
        // Doubles would undo the pivots of a higher rung.
        if self.ladder.is_halfway() {
            return Ok(Ending::Failed);
        }
        let mut priced_at = self.meter.statistics.iterations;
        loop {
            let model = rows.evidence().model;
            let ending = self.mirror.pivot(model, limit, self.meter)?;
            self.mirror.report(model, ending, self.meter)?;
            let pivots = self.meter.statistics.iterations - priced_at;
            let grew = match ending {
                Ending::Optimal if self.columns.is_due(&self.mirror.set, model, pivots) => {
                    priced_at += pivots;
                    self.price(&rows.evidence(), None)? || self.separate(rows, None)?
                }
                Ending::Optimal => self.separate(rows, None)? || self.price(&rows.evidence(), None)?,
                Ending::Unbounded { variable, rising } => {
                    let mut ray = self.mirror.set.lp.edge_direction(variable);
                    ray.iter_mut().for_each(|value| *value *= if rising { 1.0 } else { -1.0 });
                    self.separate(rows, Some(ray))? || self.separate(&mut rows.evidence(), None)?
                }
                Ending::Infeasible { variable, below } => self.price(&rows.evidence(), Some((variable, below)))?,
                Ending::PastLimit => self.price(&rows.evidence(), None)?,
                Ending::Failed => false,
            };
            if !grew {
                return Ok(ending);
            }
            self.meter.afford(self.mirror.set.lp.bytes())?;
        }
    }

    fn separate(&mut self, rows: &mut dyn RowSource, ray: Option<Array<f64>>) -> Result<bool, Halt> {
        if rows.evidence().oracle_rows.is_empty() && !rows.may_ask(&self.meter.statistics) {
            return Ok(false);
        }
        self.timed(
            |done| &mut done.intake_seconds,
            |this| this.intake.separate(&mut this.mirror.set, rows, ray, this.meter),
        )
    }

    /// Brings in columns that improve the objective, or that can mend a basic variable that is below or above its
    /// bound, and tells whether there were any.
    fn price(&mut self, evidence: &Evidence<'_>, infeasible: Option<(usize, bool)>) -> Result<bool, Halt> {
        let set = &mut self.mirror.set;
        if !self.columns.has_outside(set, evidence.model) {
            return Ok(false);
        }
        let start = Instant::now();
        let farkas = infeasible.map(|(variable, below)| readout::farkas(set, variable, below));
        let columns = self.columns.price(set, farkas.as_deref(), evidence)?;
        let grew = set.bring_in(evidence, columns.into_iter().map(|j| Constraint::Column(j as usize)))?;
        if grew {
            // The objective may fall now, so its old record no longer holds.
            *self.intake = Intake::default();
        }
        self.meter.statistics.pricing_rounds += 1;
        self.meter.statistics.pricing_seconds += start.elapsed().as_secs_f64();
        Ok(grew)
    }

    /// Counts for a `phase` whatever time of `work` no other phase claims.
    fn timed<T>(&mut self, phase: fn(&mut Statistics) -> &mut f64, work: impl FnOnce(&mut Self) -> T) -> T {
        let claimed = |done: &Statistics| {
            let own = done.intake_seconds + done.pricing_seconds + done.pivot_seconds + done.in_out_seconds;
            done.oracle_seconds + own + done.finish_seconds + done.check_seconds
        };
        let (start, before) = (Instant::now(), claimed(&self.meter.statistics));
        let result = work(self);
        let done = &mut self.meter.statistics;
        *phase(done) += (start.elapsed().as_secs_f64() - (claimed(done) - before)).max(0.0);
        result
    }

    fn finishing<T>(&mut self, work: impl FnOnce(&mut Finish<'_, 'm>) -> T) -> T {
        let finish =
            |this: &mut Self| work(&mut Finish { mirror: this.mirror, ladder: this.ladder, meter: this.meter });
        self.timed(|done| &mut done.finish_seconds, finish)
    }

    /// Ends the solve by in-out queries, or leaves the vertex at least as many `calls` as have been made so far.
    fn in_out(
        &mut self,
        oracles: &mut Oracles<'_>,
        aim: Aim<'_>,
        limit: Option<f64>,
        calls: &mut Range<u64>,
    ) -> Result<Option<Claim>, Halt> {
        let claim =
            self.timed(|done| &mut done.in_out_seconds, |this| this.walk_and_look(oracles, aim, limit, calls.end));
        if matches!(claim, Err(Halt::Stopped(StopReason::OracleCallLimit))) {
            self.exact_optimum(oracles)?;
        }
        calls.start = 2 * self.meter.statistics.oracle_calls;
        claim
    }

    fn walk_and_look(
        &mut self,
        oracles: &mut Oracles<'_>,
        aim: Aim<'_>,
        limit: Option<f64>,
        budget: u64,
    ) -> Result<Option<Claim>, Halt> {
        let mut in_out = InOut::new(&oracles.evidence(), oracles.record.best_point())?;
        while self.meter.statistics.oracle_calls < budget {
            in_out.walk(oracles, self.meter, budget)?;
            let ending = self.float_optimum(&mut oracles.evidence(), limit)?;
            match in_out.judge(ending, self.mirror.set.lp.objective(), self.meter.statistics.oracle_calls) {
                Look::Later => {}
                Look::ForBound => _ = self.exact_optimum(oracles)?,
                Look::ForOptimum => {
                    let Some((vertex, duals)) = self.exact_optimum(oracles)? else { break };
                    if let Some(claim) = in_out.try_optimal_face(oracles, self.meter, aim, vertex, duals)? {
                        return Ok(Some(claim));
                    }
                    let calls = budget.min(self.meter.statistics.oracle_calls + in_out.respite());
                    self.float_optimum(&mut FloatOracle::new(oracles, calls, 0..0), limit)?;
                }
                Look::NoMore => break,
            }
        }
        Ok(None)
    }

    /// The vertex and the duals of the known rows. The duals are kept, in case the solve is stopped.
    fn exact_optimum(&mut self, oracles: &mut Oracles<'_>) -> Result<Option<(Vector, Multipliers)>, Halt> {
        let Relaxed::Optimal { point, duals } = self.solve_known_rows(&oracles.evidence())? else { return Ok(None) };
        oracles.duals_so_far = Some(duals.clone());
        Ok(Some((point, duals)))
    }
}
