//! The solver's LP as the oracle of a cone.

use super::early_finish::Schedule;
use super::scaling::{self, log_sides};
use crate::arith::{IBig, Rational, Vector};
use crate::base::{Array, Error};
use crate::certificate::Claim;
use crate::control::{Halt, Meter};
use crate::geometric::faces::{Embedding, Rows};
use crate::geometric::recursion::{ConeOracle, Stop};
use crate::model::{Constraint, RowKey};
use crate::oracle::{Oracles, Query, RayReply, Relaxation, Reply, ask_along};

/// Cuts between two reports to the progress callback.
const REPORT_EVERY: u64 = 64;
/// Past 2 to this power a point is no use to a float oracle, and goes straight to the exact one.
const FLOAT_RANGE: i64 = 900;

/// Why the LP's oracle breaks off the recursion.
pub(super) enum Break {
    Halt(Halt),
    /// The early finish has the answer.
    Solved(Box<Claim>),
    /// The oracle passed, so no answer about the whole LP can be had.
    Passed,
    /// The oracle's first rows call for another scaling of the columns.
    Rescale,
    /// The equalities are dependent, and leave this many dimensions.
    TooLarge(usize),
}

impl<T: Into<Halt>> From<T> for Break {
    fn from(halt: T) -> Self {
        Self::Halt(halt.into())
    }
}

pub(super) struct Program<'a, 's> {
    pub oracles: &'a mut Oracles<'s>,
    pub meter: &'a mut Meter<'s>,
    pub relaxation: &'a mut dyn Relaxation,
    pub cutoff: Option<&'a Rational>,
    pub embedding: Embedding<Constraint>,
    /// The best accepted point.
    pub incumbent: Option<Vector>,
    /// Whether the last ray that no row cut off was accepted, and its point too.
    pub is_ray_accepted: bool,
    pub schedule: Schedule,
    reason: Option<Break>,
    /// How much of the pool is among the cone's rows.
    embedded: usize,
    shifts: Array<isize>,
    may_rescale: bool,
}

impl<'a, 's> Program<'a, 's> {
    pub fn new(
        oracles: &'a mut Oracles<'s>,
        meter: &'a mut Meter<'s>,
        relaxation: &'a mut dyn Relaxation,
        cutoff: Option<&'a Rational>,
    ) -> Self {
        let scaling = scaling::choose(&oracles.evidence());
        Self {
            schedule: Schedule::new(oracles.model.column_count()),
            oracles,
            meter,
            relaxation,
            cutoff,
            embedding: Embedding::recession(0).0,
            incumbent: None,
            is_ray_accepted: false,
            reason: None,
            embedded: 0,
            may_rescale: scaling.is_guess,
            shifts: scaling.shifts,
        }
    }

    /// The cone of all that is known, with the best accepted point as the incumbent.
    pub fn start(&mut self) -> Result<Rows, Break> {
        let mut rows;
        (self.embedding, rows) = Embedding::homogeneous(self.shifts.clone());
        for column in 0..self.oracles.model.column_count() {
            let unit = Vector::from_entries([(column, Rational::ONE)]);
            let bounds = self.oracles.model.bounds_at(column);
            self.embedding.add_form(&mut rows, Constraint::Column(column), &unit, &bounds, false);
        }
        for (key, row) in self.oracles.evidence().rows() {
            self.meter.pace.poll()?;
            self.meter.afford(rows.bytes())?;
            self.embedding.add_row(&mut rows, Constraint::Row(key), row, false);
        }
        self.embedded = self.oracles.pool.rows().len();
        self.incumbent = self.oracles.record.best_point().cloned();
        Ok(rows)
    }

    /// Adds the pool's new rows to the cone, and tells whether there were any.
    pub fn take_new_rows(&mut self, rows: &mut Rows) -> Result<bool, Break> {
        let new = &self.oracles.pool.rows()[self.embedded..];
        if self.may_rescale && new.iter().any(|pooled| log_sides(pooled.row.sides()).next().is_some()) {
            (self.may_rescale, self.shifts) = (false, scaling::choose(&self.oracles.evidence()).shifts);
            return Err(Break::Rescale);
        }
        for pooled in new {
            self.meter.pace.poll()?;
            self.embedding.add_row(rows, Constraint::Row(RowKey::Oracle(pooled.id)), &pooled.row, false);
        }
        self.embedded += new.len();
        Ok(!new.is_empty())
    }

    /// Whether the exact oracle accepts a point that satisfies the known rows. The float oracle is asked first.
    pub fn accepts_point(&mut self, x: &Vector) -> Result<bool, Break> {
        let (oracles, meter) = (&mut *self.oracles, &mut *self.meter);
        // The last call that a limit allows goes to the exact oracle, so that every resumed solve learns something.
        let has_calls = meter.options.oracle_call_limit.is_none_or(|limit| meter.statistics.oracle_calls + 1 < limit);
        if oracles.has_float_oracle() && has_calls && x.magnitude() < FLOAT_RANGE {
            let query = Query::from_vector(oracles.model.column_count(), x, false);
            if oracles.ask_float_about(&query, meter)? != Reply::Passed {
                return Ok(false);
            }
        }
        match oracles.ask_exact(x, false, meter)? {
            Reply::Passed => Err(Break::Passed),
            reply => Ok(reply == Reply::Accepted),
        }
    }

    fn judge(&mut self, point: &[IBig], rows: &mut Rows) -> Result<bool, Break> {
        let x = self.embedding.vector(point);
        let stands = if let (true, Some(incumbent)) = (self.embedding.is_ray(point), &self.incumbent) {
            let reply = ask_along(self.oracles, incumbent, &x, self.meter)?;
            self.is_ray_accepted = reply == RayReply::Accepted;
            // Rows that came with accepted far points may still cut off the ray.
            if reply == RayReply::Undecided && self.take_new_rows(rows)? {
                return Ok(false);
            }
            reply != RayReply::Separated
        } else {
            let is_accepted = self.accepts_point(&x)?;
            if is_accepted {
                self.incumbent = Some(x);
            }
            is_accepted
        };
        if !self.take_new_rows(rows)? && !stands {
            return Err(Error::Internal("a query of the geometric engine violates a known row".into()).into());
        }
        Ok(stands)
    }

    fn pass_checkpoint(&mut self, rows: &mut Rows) -> Result<(), Break> {
        self.meter.count_iteration()?;
        if self.schedule.count_cut().is_multiple_of(REPORT_EVERY) {
            let model = self.oracles.model;
            let value = self.incumbent.as_ref().map(|best| (model.cost_of(best) + model.constant()).approximate());
            self.meter.report(value)?;
        }
        self.finish_early_if_due(rows)
    }

    fn keep(&mut self, reason: Break) -> Stop {
        self.reason = Some(reason);
        Stop::Source
    }

    /// The reason behind a stop of the recursion.
    pub fn explain(&mut self, stop: Stop) -> Break {
        match stop {
            Stop::Expired(reason) => reason.into(),
            Stop::Dimension(dimension) => Break::TooLarge(dimension),
            Stop::Source => self.reason.take().expect("the reason was kept"),
        }
    }
}

impl ConeOracle for Program<'_, '_> {
    fn accepts(&mut self, point: &[IBig], rows: &mut Rows) -> Result<bool, Stop> {
        self.judge(point, rows).map_err(|reason| self.keep(reason))
    }

    fn before_cut(&mut self, rows: &mut Rows) -> Result<(), Stop> {
        self.pass_checkpoint(rows).map_err(|reason| self.keep(reason))
    }
}
