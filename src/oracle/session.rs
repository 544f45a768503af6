//! One solve's dealings with the caller: it keeps the promises made to oracles, holds them to theirs, and counts.

use std::sync::Arc;
use std::time::Instant;

use super::{Callbacks, Cuts, Pool, Progress, Query, Record, Verdict};
use crate::arith::{Pace, Rational, Vector};
use crate::base::{Array, Error};
use crate::certificate::{self, Acceptance, Claim, Evidence, Flaw, Multipliers, Verified};
use crate::control::{Halt, Options, Statistics, StopReason};
use crate::model::{Constraint, Model, Row, RowKey};

/// What came of a query.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Reply {
    /// The exact oracle accepted, or there is no oracle and no known row is violated.
    Accepted,
    /// Known constraints, at least one, that the query violates. After a float query: the rows that are new.
    Separated(Array<Constraint>),
    /// Nothing is known to be violated, and nothing is claimed.
    Passed,
}

/// The exact answer to the LP of the known rows alone. Multipliers are basic.
#[derive(Clone, Debug)]
pub(crate) enum Relaxed {
    Optimal { point: Vector, duals: Multipliers },
    Infeasible { farkas: Multipliers },
    Unbounded { point: Vector, ray: Vector },
}

/// Solves the LP of the bounds, the explicit rows and the pool, warm, without calling an oracle. No sides may cross.
pub(crate) trait Relaxation {
    fn solve_known_rows(&mut self, session: &mut Session<'_, '_>) -> Result<Relaxed, Halt>;
}

pub(crate) struct Session<'s, 'c> {
    pub model: &'s Model,
    pub options: &'s Options,
    pub pool: &'s mut Pool,
    pub record: &'s mut Record,
    pub pace: Pace,
    pub statistics: Statistics,
    /// The latest duals that an engine believes to prove a bound; checked if the solve stops.
    pub duals_so_far: Option<Multipliers>,
    /// A pooled row whose sides cross. Such a row ends the solve, as an error of the kind [`Session::CROSSED`].
    pub crossed: Option<RowKey>,
    callbacks: &'s mut Callbacks<'c>,
    started: Instant,
}

impl<'s, 'c> Session<'s, 'c> {
    /// Unwinds the engines once [`Session::crossed`] is set, so that none of them has to expect crossed sides.
    pub const CROSSED: Halt = Halt::Stopped(StopReason::Oracle);

    pub fn new(
        model: &'s Model,
        options: &'s Options,
        pool: &'s mut Pool,
        record: &'s mut Record,
        callbacks: &'s mut Callbacks<'c>,
        pace: Pace,
    ) -> Self {
        if !matches!((&record.judge, &callbacks.identity), (Some(a), Some(b)) if Arc::ptr_eq(a, b)) {
            *record = Record::default();
            record.judge = callbacks.identity.clone();
        }
        let (statistics, started) = (Statistics::default(), Instant::now());
        Self { model, options, pool, record, pace, statistics, duals_so_far: None, crossed: None, callbacks, started }
    }

    /// The statistics, with the clock stopped.
    pub fn finish(mut self) -> Statistics {
        self.statistics.solver_seconds = self.started.elapsed().as_secs_f64() - self.statistics.oracle_seconds;
        self.statistics
    }

    pub fn has_exact_oracle(&self) -> bool {
        self.callbacks.exact.is_some()
    }

    pub fn has_float_oracle(&self) -> bool {
        self.callbacks.float.is_some()
    }

    /// Whether [`Session::ask_exact`] may be given a ray: the exact oracle takes them, or there is none.
    pub fn takes_rays(&self) -> bool {
        self.callbacks.exact.as_ref().is_none_or(|exact| exact.takes_rays)
    }

    pub fn float_takes_rays(&self) -> bool {
        self.callbacks.float.as_ref().is_some_and(|float| float.takes_rays)
    }

    pub fn evidence(&self) -> Evidence<'_> {
        let acceptance = match self.has_exact_oracle() || self.has_float_oracle() {
            true => Acceptance::Record { points: &self.record.points, rays: &self.record.rays },
            false => Acceptance::NoOracle,
        };
        Evidence { model: self.model, oracle_rows: self.pool.rows(), acceptance, pace: &self.pace }
    }

    /// A known row.
    pub fn row(&self, key: RowKey) -> &Row {
        self.evidence().row(key).expect("engines name known rows only")
    }

    /// Puts a claim to the checker.
    pub fn check(&mut self, claim: Claim) -> Result<Verified, Flaw> {
        let start = Instant::now();
        let verdict = certificate::check(&self.evidence(), claim);
        self.statistics.check_seconds += start.elapsed().as_secs_f64();
        verdict
    }

    /// Sends a line to the log, if there is one.
    pub fn log(&mut self, line: impl FnOnce(&Statistics) -> String) {
        if let Some(log) = &mut self.callbacks.log {
            log(&line(&self.statistics));
        }
    }

    /// The iterations that the limit still allows.
    pub fn iterations_left(&self) -> u64 {
        self.options.iteration_limit.map_or(u64::MAX, |limit| limit.saturating_sub(self.statistics.iterations))
    }

    /// Counts an iteration that is about to be made, unless a limit forbids it.
    pub fn count_iteration(&mut self) -> Result<(), Halt> {
        if self.iterations_left() == 0 {
            return Err(Halt::Stopped(StopReason::IterationLimit));
        }
        self.statistics.iterations += 1;
        Ok(self.pace.poll()?)
    }

    /// Stops unless the memory limit has room for `bytes` beside the model, the pool and the record.
    pub fn afford(&self, bytes: usize) -> Result<(), Halt> {
        if self.pace.memory.is_some() {
            self.pace.afford(bytes.saturating_add(self.model.bytes() + self.pool.bytes() + self.record.bytes))?;
        }
        Ok(())
    }

    /// Tells the progress callback, which may stop the solve. `estimate` is a guess at the objective value.
    pub fn report(&mut self, estimate: Option<f64>) -> Result<(), Halt> {
        if let Some(progress) = &mut self.callbacks.progress {
            let Statistics { iterations, oracle_calls, .. } = self.statistics;
            let seconds = self.started.elapsed().as_secs_f64();
            if progress(&Progress { iterations, oracle_calls, seconds, estimate }).is_break() {
                return Err(Halt::Stopped(StopReason::Progress));
            }
        }
        Ok(self.pace.poll()?)
    }

    /// Asks the exact oracle, but only about what satisfies every known constraint and was not accepted before.
    /// A ray needs [`Session::takes_rays`]. With a float oracle alone, a feasible query is `Passed`.
    pub fn ask_exact(&mut self, x: &Vector, is_ray: bool) -> Result<Reply, Halt> {
        let start = Instant::now();
        let violated = certificate::violations(&self.evidence(), x, is_ray)?;
        self.statistics.check_seconds += start.elapsed().as_secs_f64();
        if !violated.is_empty() {
            return Ok(Reply::Separated(violated));
        }
        if !self.has_exact_oracle() {
            return Ok(if self.has_float_oracle() { Reply::Passed } else { Reply::Accepted });
        }
        if self.record.holds(self.model, x, is_ray) {
            return Ok(Reply::Accepted);
        }
        assert!(!is_ray || self.takes_rays(), "a ray for an oracle that takes none");
        let query = Query::from_vector(self.model.column_count(), x, is_ray);
        let (verdict, cuts) = self.call(true, &query)?;
        let start = Instant::now();
        let violated: Array<bool> =
            cuts.rows.iter().map(|(row, ..)| query.violates(row) || row.sides().is_crossed()).collect();
        self.statistics.intake_seconds += start.elapsed().as_secs_f64();
        match (verdict, violated.iter().position(|&violated| violated)) {
            (Verdict::Separated, None) => return Err(no_violated_row(&query, &cuts).into()),
            (Verdict::Accept, Some(place)) => {
                let row = describe(&cuts, place);
                return Err(Error::Oracle(format!("the exact oracle accepted a query that {row} cuts off")).into());
            }
            _ => {}
        }
        let pooled = self.take_in(verdict, cuts)?;
        let cutting: Array<_> =
            pooled.into_iter().zip(violated).filter(|pair| pair.1).map(|((row, _), _)| row).collect();
        if verdict == Verdict::Accept {
            self.record.push(self.model, x, is_ray);
            return Ok(Reply::Accepted);
        }
        Ok(if cutting.is_empty() { Reply::Passed } else { Reply::Separated(cutting) })
    }

    /// Asks the float oracle, if there is one, about nonzero `values` on an increasing `support`. It is `Separated`
    /// only by rows that the pool did not have, so repeating a row cannot make a loop; it is never `Accepted`.
    pub fn ask_float(&mut self, support: &[u32], values: &[f64], is_ray: bool) -> Result<Reply, Halt> {
        if !self.has_float_oracle() || is_ray && !self.float_takes_rays() || values.iter().any(|v| !v.is_finite()) {
            return Ok(Reply::Passed);
        }
        let (verdict, cuts) =
            self.call(false, &Query::from_doubles(self.model.column_count(), support, values, is_ray))?;
        let new: Array<_> = self.take_in(verdict, cuts)?.into_iter().filter(|row| row.1).map(|row| row.0).collect();
        Ok(if new.is_empty() { Reply::Passed } else { Reply::Separated(new) })
    }

    /// Asks the float oracle about an exact query, which is `Separated` by the rows that it violates exactly.
    pub fn ask_float_about(&mut self, query: &Query<'_>) -> Result<Reply, Halt> {
        let (verdict, cuts) = self.call(false, query)?;
        let violated: Array<bool> = cuts.rows.iter().map(|(row, ..)| query.violates(row)).collect();
        let pooled = self.take_in(verdict, cuts)?.into_iter().zip(violated);
        let cutting: Array<_> = pooled.filter(|pair| pair.1).map(|((row, _), _)| row).collect();
        Ok(if cutting.is_empty() { Reply::Passed } else { Reply::Separated(cutting) })
    }

    fn call(&mut self, exact: bool, query: &Query<'_>) -> Result<(Verdict, Cuts), Halt> {
        self.pace.poll()?;
        self.afford(0)?;
        if self.options.oracle_call_limit.is_some_and(|limit| self.statistics.oracle_calls >= limit) {
            return Err(Halt::Stopped(StopReason::OracleCallLimit));
        }
        self.statistics.oracle_calls += 1;
        self.statistics.exact_oracle_calls += u64::from(exact);
        let registered = if exact { &mut self.callbacks.exact } else { &mut self.callbacks.float };
        let oracle = &mut registered.as_mut().expect("the caller has looked for the oracle").oracle;
        let (mut cuts, start) = (Cuts::new(self.model.column_count()), Instant::now());
        let verdict = oracle.separate(query, &mut cuts);
        self.statistics.oracle_seconds += start.elapsed().saturating_sub(cuts.intake).as_secs_f64();
        self.statistics.intake_seconds += cuts.intake.as_secs_f64();
        Ok((verdict?, cuts))
    }

    /// Pools the rows, and gives each one's name and whether it is new.
    fn take_in(&mut self, verdict: Verdict, cuts: Cuts) -> Result<Array<(Constraint, bool)>, Halt> {
        let start = Instant::now();
        if let Some((place, what)) =
            self.record.contradiction(&cuts.rows.iter().map(|cut| &cut.0).collect::<Array<_>>())
        {
            let row = describe(&cuts, place);
            return Err(Error::Oracle(format!("{row} cuts off a {what} that the exact oracle accepted earlier")).into());
        }
        let mut pooled = Array::with_capacity(cuts.len());
        for (row, tag, scope) in cuts.rows {
            let crossed = row.sides().is_crossed();
            let (id, is_new) = self.pool.insert(row, tag, scope);
            self.statistics.oracle_rows += u64::from(is_new);
            self.crossed = self.crossed.or(crossed.then_some(RowKey::Oracle(id)));
            pooled.push((Constraint::Row(RowKey::Oracle(id)), is_new));
        }
        self.statistics.intake_seconds += start.elapsed().as_secs_f64();
        match verdict {
            _ if self.crossed.is_some() => Err(Self::CROSSED),
            Verdict::Stop => Err(Halt::Stopped(StopReason::Oracle)),
            _ => Ok(pooled),
        }
    }
}

fn describe(cuts: &Cuts, place: usize) -> String {
    format!("row {place} of the oracle's answer (tag {})", cuts.rows[place].1)
}

/// Names the row that comes nearest to being violated.
fn no_violated_row(query: &Query<'_>, cuts: &Cuts) -> Error {
    let slack = |row: &Row| {
        let activity = row.activity(query.exact());
        let side =
            |side: &Option<Rational>| side.clone().map(|side| if query.is_ray() { Rational::ZERO } else { side });
        let above = side(&row.sides().lower).map(|lower| &activity - lower);
        above.into_iter().chain(side(&row.sides().upper).map(|upper| upper - &activity)).min()
    };
    let nearest = cuts.rows.iter().enumerate().filter_map(|(place, (row, ..))| Some((slack(row)?, place))).min();
    let cause = match nearest {
        Some((slack, place)) => {
            let slack = if slack.bits() <= 128 { slack.to_string() } else { slack.to_decimal(17) };
            format!("no row is violated: {} is satisfied with slack {slack}", describe(cuts, place))
        }
        None => "it added no row with a side".into(),
    };
    Error::Oracle(format!("the exact oracle answered SEPARATED, but {cause}"))
}
