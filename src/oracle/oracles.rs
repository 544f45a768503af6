//! One solve's dealings with the oracles: it keeps the promises made to them, and holds them to theirs.

use std::time::Instant;

use super::callbacks::Lent;
use super::{Callbacks, ColumnPool, Cuts, Pool, Query, Record, Verdict, timed_check};
use crate::arith::{Pace, Rational, Vector};
use crate::base::{Array, Error};
use crate::certificate::{self, Acceptance, Claim, Evidence, Flaw, Multipliers, Verified};
use crate::control::{Halt, Meter, Options, StopReason};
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

/// Code that asks nothing takes their [`Evidence`] instead.
pub(crate) struct Oracles<'a> {
    pub model: &'a Model,
    pub pool: &'a mut Pool,
    pub record: &'a mut Record,
    pub pace: &'a Pace,
    /// The latest duals that an engine believes to prove a bound; checked if the solve stops.
    pub duals_so_far: Option<Multipliers>,
    /// A pooled row whose sides cross. Such a row ends the solve, as an error of the kind [`Oracles::CROSSED`].
    pub crossed: Option<RowKey>,
    columns: &'a ColumnPool,
    exact: Option<Lent<'a>>,
    float: Option<Lent<'a>>,
    /// The model's, where there is a memory limit.
    model_bytes: usize,
    /// That of the node, in a search.
    depth: Option<u64>,
}

impl<'a> Oracles<'a> {
    /// Unwinds the engines once [`Oracles::crossed`] is set, so that none of them has to expect crossed sides.
    pub const CROSSED: Halt = Halt::Stopped(StopReason::Oracle);

    /// The two halves of a solve that starts now.
    pub fn with_meter(
        model: &'a Model,
        options: &'a Options,
        pool: &'a mut Pool,
        columns: &'a ColumnPool,
        record: &'a mut Record,
        callbacks: &'a mut Callbacks<'_>,
        pace: &'a Pace,
    ) -> (Self, Meter<'a>) {
        record.restrict_to(&callbacks.identity, &callbacks.pairing);
        let depth = callbacks.in_search.map(|search| search.depth);
        let ((exact, float, listeners), model_bytes) = (callbacks.lend(), pace.memory.map_or(0, |_| model.bytes()));
        let oracles = Self {
            model,
            pool,
            record,
            pace,
            duals_so_far: None,
            crossed: None,
            columns,
            exact,
            float,
            model_bytes,
            depth,
        };
        let mut meter = Meter::new(options, pace, listeners);
        meter.held = oracles.bytes();
        (oracles, meter)
    }

    fn bytes(&self) -> usize {
        self.model_bytes + self.pool.bytes() + self.record.bytes
    }

    pub fn has_any(&self) -> bool {
        self.has_exact_oracle() || self.has_float_oracle()
    }

    pub fn has_exact_oracle(&self) -> bool {
        self.exact.is_some()
    }

    pub fn has_float_oracle(&self) -> bool {
        self.float.is_some()
    }

    /// Whether the exact oracle passes on every fractional point.
    pub fn is_lazy(&self) -> bool {
        self.exact.as_ref().is_some_and(|exact| exact.is_lazy)
    }

    /// Whether [`Oracles::ask_exact`] may be given a ray: the exact oracle takes them, or there is none.
    pub fn takes_rays(&self) -> bool {
        self.exact.as_ref().is_none_or(|exact| exact.takes_rays)
    }

    pub fn float_takes_rays(&self) -> bool {
        self.float.as_ref().is_some_and(|float| float.takes_rays)
    }

    pub fn evidence(&self) -> Evidence<'_> {
        let acceptance = match self.has_any() {
            true => Acceptance::Record { points: &self.record.points, rays: &self.record.rays },
            false => Acceptance::NoOracle,
        };
        Evidence { model: self.model, oracle_rows: self.pool.rows(), acceptance, pace: self.pace }
    }

    /// Puts a claim to the checker.
    pub fn check(&self, claim: Claim, meter: &mut Meter<'_>) -> Result<Verified, Flaw> {
        timed_check(&self.evidence(), claim, meter)
    }

    /// Asks the exact oracle, but only about what satisfies every known constraint and was not accepted before.
    /// A ray needs [`Oracles::takes_rays`]. With a float oracle alone, a feasible query is `Passed`.
    pub fn ask_exact(&mut self, x: &Vector, is_ray: bool, meter: &mut Meter<'_>) -> Result<Reply, Halt> {
        let start = Instant::now();
        let violated = certificate::violations(&self.evidence(), x, is_ray)?;
        meter.statistics.check_seconds += start.elapsed().as_secs_f64();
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
        let (verdict, cuts) = self.call(true, &query, meter)?;
        let start = Instant::now();
        let violated: Array<bool> =
            cuts.rows.iter().map(|(row, ..)| query.violates(row) || row.sides().is_crossed()).collect();
        meter.statistics.intake_seconds += start.elapsed().as_secs_f64();
        match (verdict, violated.iter().position(|&violated| violated)) {
            (Verdict::Separated, None) => return Err(no_violated_row(&query, &cuts).into()),
            (Verdict::Accept, Some(place)) => {
                let row = describe(&cuts, place);
                return Err(Error::Oracle(format!("the exact oracle accepted a query that {row} cuts off")).into());
            }
            _ => {}
        }
        let pooled = self.take_in(verdict, cuts, meter)?;
        let cutting: Array<_> =
            pooled.into_iter().zip(violated).filter(|pair| pair.1).map(|((row, _), _)| row).collect();
        if verdict == Verdict::Accept {
            self.record.push(self.model, x, is_ray);
            meter.held = self.bytes();
            return Ok(Reply::Accepted);
        }
        Ok(if cutting.is_empty() { Reply::Passed } else { Reply::Separated(cutting) })
    }

    /// Asks the float oracle, if there is one, about nonzero `values` on an increasing `support`. It is `Separated`
    /// only by rows that the pool did not have, so repeating a row cannot make a loop; it is never `Accepted`.
    pub fn ask_float(
        &mut self,
        support: &[u32],
        values: &[f64],
        is_ray: bool,
        meter: &mut Meter<'_>,
    ) -> Result<Reply, Halt> {
        if !self.has_float_oracle() || is_ray && !self.float_takes_rays() || values.iter().any(|v| !v.is_finite()) {
            return Ok(Reply::Passed);
        }
        let (verdict, cuts) =
            self.call(false, &Query::from_doubles(self.model.column_count(), support, values, is_ray), meter)?;
        let new: Array<_> =
            self.take_in(verdict, cuts, meter)?.into_iter().filter(|row| row.1).map(|row| row.0).collect();
        Ok(if new.is_empty() { Reply::Passed } else { Reply::Separated(new) })
    }

    /// Asks the float oracle about an exact query, which is `Separated` by the rows that it violates exactly.
    pub fn ask_float_about(&mut self, query: &Query<'_>, meter: &mut Meter<'_>) -> Result<Reply, Halt> {
        let (verdict, cuts) = self.call(false, query, meter)?;
        let violated: Array<bool> = cuts.rows.iter().map(|(row, ..)| query.violates(row)).collect();
        let pooled = self.take_in(verdict, cuts, meter)?.into_iter().zip(violated);
        let cutting: Array<_> = pooled.filter(|pair| pair.1).map(|((row, _), _)| row).collect();
        Ok(if cutting.is_empty() { Reply::Passed } else { Reply::Separated(cutting) })
    }

    fn call(&mut self, exact: bool, query: &Query<'_>, meter: &mut Meter<'_>) -> Result<(Verdict, Cuts), Halt> {
        let registered = if exact { &mut self.exact } else { &mut self.float };
        let Lent { oracle, is_lazy, .. } = registered.as_mut().expect("the caller has looked for the oracle");
        if *is_lazy && query.is_fractional(self.model) {
            return Ok((Verdict::Pass, Cuts::new(self.model.column_count())));
        }
        meter.count_call(exact)?;
        let (mut cuts, start) = (Cuts::new(self.model.column_count()), Instant::now());
        let verdict = match self.columns.is_empty() && self.depth.is_none() {
            true => oracle.separate(query, &mut cuts),
            false => oracle.separate(&query.about_columns(self.columns).at_node(self.depth, self.model), &mut cuts),
        };
        meter.statistics.oracle_seconds += start.elapsed().saturating_sub(cuts.intake).as_secs_f64();
        meter.statistics.intake_seconds += cuts.intake.as_secs_f64();
        Ok((verdict?, cuts))
    }

    /// Pools the rows, and gives each one's name and whether it is new.
    fn take_in(
        &mut self,
        verdict: Verdict,
        cuts: Cuts,
        meter: &mut Meter<'_>,
    ) -> Result<Array<(Constraint, bool)>, Halt> {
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
            meter.statistics.oracle_rows += u64::from(is_new);
            self.crossed = self.crossed.or(crossed.then_some(RowKey::Oracle(id)));
            pooled.push((Constraint::Row(RowKey::Oracle(id)), is_new));
        }
        meter.statistics.intake_seconds += start.elapsed().as_secs_f64();
        meter.held = self.bytes();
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
            format!("no row is violated: {} is satisfied with slack {}", describe(cuts, place), slack.brief())
        }
        None => "it added no row with a side".into(),
    };
    Error::Oracle(format!("the exact oracle answered SEPARATED, but {cause}"))
}
