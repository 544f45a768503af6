//! Ending an LP before the recursion does, by solving the LP of the known rows.
//!
//! Its duals prove a bound, and any feasible point where their rows are tight attains it. The LP's vertex is a poor
//! guess at one where the optimal face is large, so the best accepted point is projected onto that face.

use super::program::{Break, Program};
use crate::arith::{IBig, Rational, Vector};
use crate::base::Array;
use crate::certificate::{Claim, Multipliers, Reduced};
use crate::geometric::algebra::is_positive;
use crate::geometric::faces::{ConeRowKind, Face, Rows};
use crate::model::Constraint;
use crate::oracle::{RayReply, Relaxed, ask_along};

/// The next try waits for this share of the cuts so far. A larger share solves fewer LPs and overshoots by more.
const GROWTH: f64 = 0.06;
/// It waits at least for this many cuts a column, or for [`LEAST_WAIT`].
const WAIT_PER_COLUMN: f64 = 0.5;
const LEAST_WAIT: f64 = 8.0;
/// The accuracy of the projection, in bits of the distance that it moves the point.
const PROJECTION_BITS: isize = 12;

/// With more columns than this a projection is dear, and waits until the LP's value stands still.
const CHEAP_PROJECTION: usize = 32;

/// When to try, counted in cuts of the inner method.
pub(super) struct Schedule {
    cuts: u64,
    due: u64,
    least_wait: f64,
    /// The value of the LP at the last try.
    last_value: Option<Rational>,
}

impl Schedule {
    pub fn new(columns: usize) -> Self {
        Self { cuts: 0, due: 0, least_wait: LEAST_WAIT.max(WAIT_PER_COLUMN * columns as f64), last_value: None }
    }

    /// Gives the new count.
    pub fn count_cut(&mut self) -> u64 {
        self.cuts += 1;
        self.cuts
    }

    fn take_turn(&mut self) -> bool {
        let is_due = self.cuts >= self.due;
        if is_due {
            self.due = self.cuts + self.least_wait.max(GROWTH * self.cuts as f64) as u64;
        }
        is_due
    }
}

impl Program<'_, '_> {
    pub fn finish_early_if_due(&mut self, rows: &mut Rows) -> Result<(), Break> {
        if !self.meter.options.early_finish || !self.schedule.take_turn() {
            return Ok(());
        }
        self.meter.statistics.early_finish_tries += 1;
        let claim = match self.relaxation.solve_known_rows(&self.oracles.evidence(), self.meter)? {
            Relaxed::Infeasible { farkas } => Some(Claim::Infeasible { farkas }),
            Relaxed::Optimal { point, duals } => self.try_optimum(rows, point, duals)?,
            Relaxed::Unbounded { point, ray } => {
                let point = self.incumbent.clone().unwrap_or(point);
                match ask_along(self.oracles, &point, &ray, self.meter)? {
                    RayReply::Accepted => Some(Claim::Unbounded { point, ray }),
                    // Rows that came with accepted far points may still cut off the ray.
                    RayReply::Undecided if !self.take_new_rows(rows)? => {
                        Some(Claim::RelaxationUnbounded { point, ray })
                    }
                    RayReply::Undecided | RayReply::Separated => None,
                }
            }
        };
        match claim {
            Some(claim) => Err(Break::Solved(claim.into())),
            None => self.take_new_rows(rows).map(drop),
        }
    }

    /// The claim of a cutoff, if `duals` prove the value of `point` and that is no better than the cutoff.
    pub fn cutoff_claim(&self, point: &Vector, duals: &Multipliers) -> Option<Claim> {
        let (model, cutoff) = (self.oracles.model, self.cutoff?);
        let is_reached = !model.sense().prefers(&(model.cost_of(point) + model.constant()), cutoff);
        is_reached.then(|| Claim::Cutoff { duals: duals.clone(), cutoff: cutoff.clone() })
    }

    fn try_optimum(&mut self, rows: &Rows, vertex: Vector, duals: Multipliers) -> Result<Option<Claim>, Break> {
        self.oracles.duals_so_far = Some(duals.clone());
        if let Some(claim) = self.cutoff_claim(&vertex, &duals) {
            return Ok(Some(claim));
        }
        let model = self.oracles.model;
        let value = model.cost_of(&vertex);
        let stands_still = self.schedule.last_value.replace(value.clone()).is_some_and(|last| last == value);
        let point = match &self.incumbent {
            Some(point) if model.cost_of(point) == value => {
                return Ok(Some(Claim::Optimal { point: point.clone(), duals }));
            }
            Some(point) if stands_still || model.column_count() <= CHEAP_PROJECTION => {
                self.project(rows, point, &vertex, &duals)?
            }
            _ => None,
        };
        let point = point.unwrap_or(vertex);
        Ok(self.accepts_point(&point)?.then_some(Claim::Optimal { point, duals }))
    }

    /// A point near `near` that is optimal over the known rows. Rows that the projection violates are made tight too,
    /// which may leave no point.
    fn project(
        &self,
        rows: &Rows,
        near: &Vector,
        vertex: &Vector,
        duals: &Multipliers,
    ) -> Result<Option<Vector>, Break> {
        let (evidence, pace) = (self.oracles.evidence(), self.meter.pace);
        let reduced = Reduced::new(&evidence, duals)?;
        let has_dual = |constraint: Constraint| match constraint {
            Constraint::Column(column) => reduced.sign(Some(evidence.model.costs()), column).is_ne(),
            Constraint::Row(key) => duals.keys().binary_search(&key).is_ok(),
        };
        let (near, vertex) = (self.embedding.lift(near), self.embedding.lift(vertex));
        let mut face = Face::whole(self.embedding.dimension());
        for row in rows.all() {
            let binds = matches!(rows.kind(row), ConeRowKind::Paired(other) if row < other)
                || self.embedding.origin(row).is_some_and(|origin| has_dual(origin.0));
            if binds && rows[row].dot(&vertex).is_zero() {
                face.tighten(&rows[row], pace)?;
            }
        }
        while face.dimension() > 1 {
            let point: Array<IBig> = face.metric(pace)?.project(&near, PROJECTION_BITS)?;
            if !point.last().is_some_and(is_positive) {
                break;
            }
            let Some(row) = rows.most_violated(&point, false, pace)? else {
                return Ok(Some(self.embedding.vector(&point)));
            };
            face.tighten(&rows[row], pace)?;
        }
        Ok(None)
    }
}
