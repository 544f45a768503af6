//! Column generation: floats find most columns, and the exact pricer judges the exact optimum of those that are loaded.

use std::time::Instant;

use super::course::{PricingCourse, Request, Stage};
use super::dual_search::{DualEnding, DualSearch};
use super::loading::{Savepoint, load};
use super::tuning::*;
use crate::arith::Pace;
use crate::base::{Array, Error, Result, Set, catch_exhaustion};
use crate::certificate::{
    Acceptance, Claim, Evidence, Flaw, Multipliers, PricedBound, Status, Verified, check, with_all_columns,
};
use crate::control::{Halt, Listeners, Meter, Method, Options, StopReason};
use crate::model::Sense;
use crate::oracle::{
    Callbacks, FullColumn, Offered, Oracles, Prices, PricingRound, Record, Relaxation, Relaxed, Verdict,
};
use crate::simplex::{Aim, FloatPrices, Simplex};
use crate::solver::Solver;
use crate::solver::dispatch::{by_simplex, crossed};
use crate::solver::handover::call_budget;
use crate::solver::solution::Finding;

/// What follows a stage. One that halts is taken again when the solve is resumed.
enum Sequel {
    End(Box<Verified>),
    Then(Stage),
    Again,
    /// The pricer has asked to stop.
    StopAt(Stage),
}

struct Generation<'a, 'c> {
    solver: &'a mut Solver,
    callbacks: &'a mut Callbacks<'c>,
    record: &'a mut Record,
    course: PricingCourse,
    meter: Meter<'a>,
    aim: Aim<'a>,
    /// From before the first column of this solve was loaded.
    savepoint: Option<Savepoint>,
}

impl Solver {
    /// Solves with a pricing oracle, and keeps the statistics however it ends. After an error no column has come.
    pub(in crate::solver) fn attempt_priced(
        &mut self,
        record: &mut Record,
        callbacks: &mut Callbacks<'_>,
        pace: &Pace,
        bound_only: bool,
    ) -> Result<Finding> {
        if callbacks.pricers.entries.is_none() && (callbacks.has_separation_oracle() || !self.pool().is_empty()) {
            return Err(Error::State(
                "a pricing oracle needs a callback for entries beside a separation oracle or pooled rows".into(),
            ));
        }
        if self.pool.has_merged_tags {
            return Err(Error::State(
                "rows with different tags were pooled as one before the pricing oracle was declared: clear the pool"
                    .into(),
            ));
        }
        self.pool.has_outside_columns = true;
        let (options, cutoff): (Options, _) = (self.options.clone(), self.cutoff.clone());
        let (overtime, vertex) = (pace.without_deadline(), options.vertex && !bound_only);
        let request = Request { cutoff: cutoff.clone(), bound_only, vertex, callbacks: callbacks.pairing() };
        let mut course = std::mem::take(&mut self.pricing);
        if course.request.as_ref() != Some(&request) {
            course = PricingCourse { request: Some(request), ..PricingCourse::default() };
        }
        let aim = Aim { cutoff: cutoff.as_ref(), bound_only, vertex, ..Aim::default() };
        let meter = Meter::new(&options, pace, Listeners::default());
        let mut generation = Generation { solver: self, callbacks, record, course, meter, aim, savepoint: None };
        let answer =
            catch_exhaustion(|| generation.answer(&overtime)).unwrap_or(Err(Error::OutOfMemory)).or_else(|error| {
                generation.roll_back();
                if error == Error::OutOfMemory { generation.nothing(&overtime) } else { Err(error) }
            });
        let Generation { course, meter, .. } = generation;
        let statistics = meter.finish();
        self.pricing = course;
        self.keep_statistics(statistics, answer.as_ref().ok(), callbacks);
        answer
    }
}

impl<'a> Generation<'a, '_> {
    fn answer(&mut self, overtime: &'a Pace) -> Result<Finding> {
        if let Some(verified) = self.crossed(overtime).map_err(Halt::into_error)? {
            return Ok(Finding::of_end(verified));
        }
        let ending = loop {
            match self.take_stage() {
                Ok(None) => {}
                Ok(Some(verified)) => break Ok(Finding::of_end(verified)),
                Err(Halt::Stopped(reason)) => {
                    self.meter.pace = overtime;
                    break self.salvage(reason);
                }
                Err(failed) => break Err(failed),
            }
        };
        ending.map_err(Halt::into_error)
    }

    fn roll_back(&mut self) {
        (*self.record, self.course) = Default::default();
        if let Some(savepoint) = self.savepoint.take() {
            savepoint.restore(self.solver);
        }
    }

    /// The answer when memory has run out.
    fn nothing(&mut self, overtime: &'a Pace) -> Result<Finding> {
        (self.meter.pace, self.solver.simplex) = (overtime, Simplex::default());
        let verified =
            self.engine(|_, oracles, meter| Ok(oracles.check(Claim::Stopped { point: None, duals: None }, meter)?));
        Ok(Finding::new(verified.map_err(Halt::into_error)?, Some(StopReason::MemoryLimit)))
    }

    /// Lends the simplex engine and the separation oracles, for the columns that are loaded now.
    fn engine<T>(
        &mut self,
        work: impl FnOnce(&mut Simplex, &mut Oracles<'_>, &mut Meter<'_>) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        let Solver { model, pool, columns, simplex, .. } = &mut *self.solver;
        let (mut oracles, mut meter) =
            Oracles::with_meter(model, self.meter.options, pool, columns, self.record, self.callbacks, self.meter.pace);
        meter.swap_books(&mut self.meter);
        let result = work(simplex, &mut oracles, &mut meter);
        meter.swap_books(&mut self.meter);
        self.meter.held = meter.held;
        result
    }

    fn crossed(&self, overtime: &Pace) -> Result<Option<Verified>, Halt> {
        let evidence = self.solver.evidence(overtime);
        Ok(crossed(&evidence).map(|constraint| check(&evidence, Claim::Crossed(constraint))).transpose()?)
    }

    fn sense(&self) -> Sense {
        self.solver.model.sense()
    }

    fn take_stage(&mut self) -> Result<Option<Verified>, Halt> {
        self.meter.pace.poll()?;
        let mut stage = std::mem::take(&mut self.course.stage);
        let sequel = match &mut stage {
            Stage::Pivot => self.pivot(),
            Stage::Guess(prices) => self.guess(prices),
            Stage::Finish => self.finish(),
            Stage::Judge(loaded) => self.judge(loaded),
            Stage::Dual(search) => self.search_dual(search),
            Stage::Confirm { multipliers, is_farkas } => self.confirm(multipliers, *is_farkas),
        };
        self.course.stage = stage;
        match sequel? {
            Sequel::End(verified) => return Ok(Some(*verified)),
            Sequel::Then(stage) => self.course.stage = stage,
            Sequel::Again => {}
            Sequel::StopAt(stage) => {
                self.course.stage = stage;
                return Err(Halt::Stopped(StopReason::Oracle));
            }
        }
        Ok(None)
    }

    fn pivot(&mut self) -> Result<Sequel, Halt> {
        if self.is_dual_due() {
            self.course.has_tried_dual = true;
            if let Some(search) = DualSearch::new(self.solver, true)? {
                self.meter.statistics.handovers += u64::from(self.meter.options.method == Method::Auto);
                return Ok(Sequel::Then(Stage::Dual(search)));
            }
        }
        let pivots = self.meter.statistics.iterations;
        let prices = self.engine(|simplex, oracles, meter| simplex.float_prices(oracles, meter))?;
        let is_idle = std::mem::take(&mut self.course.awaits_pivot) && self.meter.statistics.iterations == pivots;
        Ok(Sequel::Then(match prices {
            Some(prices) if !is_idle && !self.course.is_going_round(&prices, &self.solver.model) => {
                Stage::Guess(prices)
            }
            _ => Stage::Finish,
        }))
    }

    /// Whether the geometric engine is to take the dual, which has a fixed dimension only if all rows are explicit.
    fn is_dual_due(&self) -> bool {
        let is_wanted = match self.meter.options.method {
            Method::Geometric => true,
            Method::Auto => self.course.calls >= call_budget(self.meter.options, self.solver.model.row_count()),
            Method::Simplex => false,
        };
        let is_alone = !self.callbacks.has_separation_oracle() && self.solver.pool().is_empty();
        is_wanted
            && is_alone
            && self.callbacks.pricers.exact.is_some()
            && !self.aim.bound_only
            && !self.course.has_tried_dual
    }

    /// Prices at the float duals, or between them and the centre, or where the float pricer has stated a bound.
    fn guess(&mut self, prices: &FloatPrices) -> Result<Sequel, Halt> {
        let (pricers, stabilizer) = (&self.callbacks.pricers, &self.course.stabilizer);
        let proves =
            pricers.exact.is_some() && !prices.is_farkas && self.course.is_proof_due(self.aim.cutoff, self.sense());
        let moved = match proves {
            true => stabilizer.proving_centre().cloned(),
            false => stabilizer.query(prices).filter(|_| self.meter.options.stabilize_duals),
        };
        let (asked, is_exact) = (moved.as_ref().unwrap_or(prices), proves || pricers.float.is_none());
        let safe = (proves && moved.is_none()).then(|| self.solver.simplex.mirror.guess_duals()).flatten();
        let rounded = safe.or_else(|| is_exact.then(|| asked.rounded(QUERY_BITS)));
        let query = rounded.as_ref().map_or(Prices::Float(&asked.rows), Prices::Exact);
        let mut offered = self.ask(query, prices.is_farkas, is_exact, false)?;
        self.meter.statistics.stabilized_queries += u64::from(moved.is_some());
        if proves {
            self.course.last_proof = (self.course.calls, self.course.stabilizer.estimate());
        } else {
            self.course.stabilizer.observe(asked.clone(), offered.bound.as_ref(), &self.solver.model);
        }
        if let Some(verified) = self.hear(&mut offered, false)? {
            return Ok(Sequel::End(verified.into()));
        }
        let is_wanted = |full: &FullColumn| full.seems_wanted(&prices.rows, prices.is_farkas, self.sense(), CLEAR_GAIN);
        let next = if offered.columns.iter().any(is_wanted) {
            self.load(&offered.columns, true)?;
            self.course.stabilizer.end_round(offered.columns.len(), &self.solver.model);
            self.course.awaits_pivot = true;
            Stage::Pivot
        } else if moved.is_none() {
            self.course.stabilizer.end_round(0, &self.solver.model);
            Stage::Finish
        } else {
            self.course.stabilizer.miss();
            if offered.verdict != Verdict::Stop {
                return Ok(Sequel::Again);
            }
            Stage::Guess(prices.clone())
        };
        Ok(go_on(next, offered.verdict))
    }

    fn finish(&mut self) -> Result<Sequel, Halt> {
        let aim = if self.course.has_passed { Aim { cutoff: None, bound_only: false, ..self.aim } } else { self.aim };
        let loaded = self.engine(|simplex, oracles, meter| by_simplex(simplex, oracles, meter, aim))?;
        if loaded.status() == Status::Optimal {
            self.course.point = loaded.claim().point().cloned();
        }
        // An earlier bound may show that no column is missing.
        if loaded.objective().is_some() || loaded.claim().multipliers().is_none() {
            let whole = self.with_all_columns(loaded.clone())?;
            if whole.status() != Status::RestrictedOptimal {
                return Ok(Sequel::End(whole.into()));
            }
        }
        Ok(Sequel::Then(Stage::Judge(loaded)))
    }

    /// Prices at the multipliers of an exact answer about the loaded columns.
    fn judge(&mut self, loaded: &Verified) -> Result<Sequel, Halt> {
        let (is_farkas, own) = (loaded.status() == Status::Infeasible, loaded.claim().multipliers());
        let own = own.expect("the other answers hold for all columns");
        let multipliers = if is_farkas { own.primitive() } else { own.clone() };
        let mut offered =
            self.ask(Prices::Exact(&multipliers), is_farkas, self.callbacks.pricers.exact.is_some(), true)?;
        if let Some(verified) = self.hear(&mut offered, true)? {
            return Ok(Sequel::End(verified.into()));
        }
        if offered.columns.iter().any(|full| full.gain(&multipliers, is_farkas, self.sense()).sign().is_gt()) {
            self.load(&offered.columns, true)?;
            (self.course.record, self.course.has_passed) = Default::default();
            return Ok(go_on(Stage::Pivot, offered.verdict));
        }
        if offered.verdict == Verdict::Stop {
            return Ok(Sequel::StopAt(Stage::Judge(loaded.clone())));
        }
        let has_safe_bound = self.aim.bound_only && self.course.bound.is_some();
        if loaded.status() == Status::Cutoff || loaded.status() == Status::Stopped && !has_safe_bound {
            self.course.has_passed = true;
            return Ok(Sequel::Then(Stage::Finish));
        }
        Ok(Sequel::End(self.with_all_columns(loaded.clone())?.into()))
    }

    fn search_dual(&mut self, search: &mut DualSearch) -> Result<Sequel, Halt> {
        let ending = search.run(self.solver, self.callbacks, &mut self.meter)?;
        let (DualEnding::Accepted(columns, ..) | DualEnding::ImprovingRay(columns) | DualEnding::Left(columns)) =
            &ending;
        let mut seen = Set::default();
        self.load(&columns.iter().filter(|full| seen.insert(full.column.tag())).cloned().collect::<Array<_>>(), false)?;
        Ok(Sequel::Then(match ending {
            DualEnding::Accepted(_, multipliers, is_farkas) => Stage::Confirm { multipliers, is_farkas },
            DualEnding::ImprovingRay(_) => DualSearch::new(self.solver, false)?.map_or(Stage::Finish, Stage::Dual),
            DualEnding::Left(_) => Stage::Finish,
        }))
    }

    fn confirm(&mut self, multipliers: &Multipliers, is_farkas: bool) -> Result<Sequel, Halt> {
        let mut offered = self.ask(Prices::Exact(multipliers), is_farkas, true, true)?;
        Ok(match self.hear(&mut offered, true)? {
            Some(verified) => Sequel::End(verified.into()),
            None => go_on(Stage::Finish, offered.verdict),
        })
    }

    fn ask(
        &mut self,
        prices: Prices<'_>,
        is_farkas: bool,
        is_for_exact_pricer: bool,
        is_final: bool,
    ) -> Result<Offered, Halt> {
        self.meter.count_call(is_for_exact_pricer)?;
        self.course.calls += 1;
        let Solver { model, pool, columns, .. } = &*self.solver;
        let round = PricingRound { model, rows: pool, columns, prices, is_farkas, is_for_exact_pricer, is_final };
        let offered = self.callbacks.pricers.ask(&round, &mut self.meter.statistics)?;
        if let Some(bound) = &self.course.bound {
            offered.columns.iter().try_for_each(|full| full.uphold(bound.testimony(), model.sense()))?;
        }
        Ok(offered)
    }

    /// Keeps the bound that the exact pricer's word proves, and gives the answer if that settles it. An acceptance that
    /// `is_final` takes the place of any earlier bound, whose duals may be gone.
    fn hear(&mut self, offered: &mut Offered, is_final: bool) -> Result<Option<Verified>, Halt> {
        let Some(testimony) = offered.testimony.take() else { return Ok(None) };
        // The pricer's word must not be lost to the deadline, since it would be asked again.
        let (pace, start, sense) = (self.meter.pace.without_deadline(), Instant::now(), self.sense());
        let evidence = self.solver.evidence(&pace);
        // Multipliers that floats suggested may prove nothing, whatever the pricer says of them.
        let (infeasible, bound) = match testimony.is_farkas {
            true => (testimony.infeasible(&evidence).ok(), None),
            false => (None, testimony.bound(&evidence).ok()),
        };
        self.meter.statistics.check_seconds += start.elapsed().as_secs_f64();
        let Some(bound) = bound else { return Ok(infeasible) };
        let is_better = self.course.bound.as_ref().is_none_or(|old| sense.prefers(old.value(), bound.value()));
        let cutoff = self.aim.cutoff.and_then(|cutoff| bound.cutoff(sense, cutoff));
        if is_better || is_final && offered.verdict == Verdict::Accept {
            self.course.bound = Some(bound);
        }
        Ok(cutoff)
    }

    fn with_all_columns(&self, loaded: Verified) -> Result<Verified, Halt> {
        let (value, bound) = (loaded.objective().cloned().unwrap_or_default(), self.course.bound.as_ref());
        with_all_columns(loaded, bound, self.sense()).map_err(|flaw| match (flaw, bound) {
            (Flaw::BoundBeaten, Some(bound)) => Halt::from(Error::Oracle(format!(
                "the exact pricing oracle's word gave the bound {}, but columns that are loaded reach {}",
                bound.value().brief(),
                value.brief()
            ))),
            (flaw, _) => flaw.into(),
        })
    }

    /// `is_in_step` tells that the simplex engine has seen the LP as it is, so that it can keep its factors.
    fn load(&mut self, columns: &[FullColumn], is_in_step: bool) -> Result<(), Halt> {
        if columns.is_empty() {
            return Ok(());
        }
        let (start, solver) = (Instant::now(), &mut *self.solver);
        self.savepoint.get_or_insert_with(|| Savepoint::of(solver));
        let places = load(solver, columns)?;
        self.record.forget_vertex();
        self.course.bound.iter_mut().for_each(PricedBound::outlive_loading);
        let (pace, Solver { model, pool, simplex, .. }) = (Pace::default(), solver);
        simplex.forget_stop();
        if is_in_step {
            let evidence = Evidence { model, oracle_rows: pool.rows(), acceptance: Acceptance::NoOracle, pace: &pace };
            simplex.follow_new_columns(&evidence, &places)?;
        }
        self.meter.statistics.oracle_columns += columns.len() as u64;
        self.meter.statistics.intake_seconds += start.elapsed().as_secs_f64();
        Ok(())
    }

    /// The best bound and the best feasible point of a solve that was cut short.
    fn salvage(&mut self, reason: StopReason) -> Result<Finding, Halt> {
        if let Some(verified) = self.crossed(self.meter.pace)? {
            return Ok(Finding::of_end(verified));
        }
        let outcome = match reason {
            StopReason::IterationLimit => self.bound_from_floats(),
            StopReason::OracleCallLimit | StopReason::Oracle => self.point_from_floats(),
            _ => Ok(()),
        };
        if let Err(failed @ Halt::Failed(_)) = outcome {
            return Err(failed);
        }
        let point = self.record.best_point().or(self.course.point.as_ref()).cloned();
        let claim = Claim::Stopped { point, duals: None };
        let loaded = self.engine(|_, oracles, meter| Ok(oracles.check(claim, meter)?))?;
        Ok(Finding::new(self.with_all_columns(loaded)?, Some(reason)))
    }

    /// Puts the duals at which the pivots have stopped to the exact pricer. That gives strong branching its bounds.
    fn bound_from_floats(&mut self) -> Result<(), Halt> {
        let is_possible =
            self.callbacks.pricers.exact.is_some() && matches!(self.course.stage, Stage::Pivot | Stage::Finish);
        let Some(duals) = is_possible.then(|| self.solver.simplex.mirror.guess_duals()).flatten() else {
            return Ok(());
        };
        let mut offered = self.ask(Prices::Exact(&duals), false, true, false)?;
        self.hear(&mut offered, false).map(drop)
    }

    /// With no separation oracle, the optimum of the loaded columns is feasible.
    fn point_from_floats(&mut self) -> Result<(), Halt> {
        if !self.callbacks.has_separation_oracle() && matches!(self.course.stage, Stage::Pivot | Stage::Guess(_)) {
            let relaxed =
                self.engine(|simplex, oracles, meter| simplex.solve_known_rows(&oracles.evidence(), meter))?;
            if let Relaxed::Optimal { point, .. } = relaxed {
                self.course.point = Some(point);
            }
            self.course.awaits_pivot = false;
        }
        Ok(())
    }
}

fn go_on(stage: Stage, verdict: Verdict) -> Sequel {
    if verdict == Verdict::Stop { Sequel::StopAt(stage) } else { Sequel::Then(stage) }
}
