//! Reading a checked answer.

use std::sync::OnceLock;

use super::Solver;
use crate::arith::{Pace, Rational, Vector, scatter};
use crate::base::{Array, Error, Result, StdVec, check_index, fallibly};
use crate::certificate::{Claim, Multipliers, Reduced, Status, Verified};
use crate::control::{Halt, StopReason};
use crate::model::{Constraint, Model, OracleRow, Row, RowKey};

#[derive(Clone, Debug)]
pub(super) struct Answer {
    pub verified: Verified,
    pub reason: Option<StopReason>,
    reduced: OnceLock<Reduced>,
}

impl Answer {
    pub fn new(verified: Verified, reason: Option<StopReason>) -> Self {
        Self { verified, reason, reduced: OnceLock::new() }
    }
}

/// The checked answer of the last solve. A part that the outcome does not have is an error to read.
///
/// Duals y and reduced costs z satisfy `c = Aᵀy + z` in both senses. For an infeasible LP the same calls give the
/// Farkas multipliers, with `Aᵀy + z = 0`: a positive one weighs the lower side, a negative one the upper, and the
/// weighted sides sum to more than 0.
#[derive(Clone, Copy)]
pub struct Solution<'a> {
    solver: &'a Solver,
    answer: &'a Answer,
}

impl std::fmt::Debug for Solution<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Solution").field(&self.answer.verified).field(&self.answer.reason).finish()
    }
}

impl Solver {
    /// The answer of the last solve, unless the LP has changed since.
    pub fn solution(&self) -> Result<Solution<'_>> {
        let missing = || Error::State("there is no solution: the LP has not been solved since it last changed".into());
        Ok(Solution { solver: self, answer: self.answer.as_ref().ok_or_else(missing)? })
    }
}

impl<'a> Solution<'a> {
    fn part<T>(&self, what: &str, part: Option<T>) -> Result<T> {
        part.ok_or_else(|| Error::State(format!("this {} outcome has no {what}", self.status())))
    }

    /// The model that was solved.
    pub fn model(&self) -> &'a Model {
        &self.solver.model
    }

    /// The pooled oracle rows, which the point satisfies and the duals name.
    pub fn oracle_rows(&self) -> &'a [OracleRow] {
        self.solver.pool()
    }

    /// How the solve ended.
    pub fn status(&self) -> Status {
        self.answer.verified.status()
    }

    /// Why it stopped, if it did.
    pub fn stop_reason(&self) -> Option<StopReason> {
        self.answer.reason
    }

    /// The optimum, for an optimal or relaxation-optimal outcome.
    pub fn objective(&self) -> Result<&'a Rational> {
        let is_optimal = matches!(self.status(), Status::Optimal | Status::RelaxationOptimal);
        self.part("optimal value", self.answer.verified.objective().filter(|_| is_optimal))
    }

    /// The objective value at [`Solution::point`].
    pub fn point_objective(&self) -> Result<&'a Rational> {
        self.part("point", self.answer.verified.objective())
    }

    /// The objective value that the duals prove no feasible point to beat.
    pub fn bound(&self) -> Result<&'a Rational> {
        self.part("proven bound", self.answer.verified.bound())
    }

    /// The optimal point, the start of the ray, or the best accepted point of a stopped solve.
    pub fn point(&self) -> Result<&'a Vector> {
        let point = match self.answer.verified.claim() {
            Claim::Optimal { point, .. } | Claim::RelaxationOptimal { point, .. } => Some(point),
            Claim::Unbounded { point, .. } | Claim::RelaxationUnbounded { point, .. } => Some(point),
            Claim::Stopped { point, .. } => point.as_ref(),
            _ => None,
        };
        self.part("point", point)
    }

    /// The value of one column at [`Solution::point`].
    pub fn value(&self, column: usize) -> Result<Rational> {
        check_index("column", column, self.model().column_count())?;
        Ok(self.point()?.get(column))
    }

    /// Every column as a double: the point, or, after [`Solver::safe_bound`], the unchecked float optimum.
    pub fn approximate_point(&self) -> Result<StdVec<f64>> {
        fallibly(|| {
            let (support, values) = match self.answer.reason {
                Some(StopReason::BoundOnly) => self.solver.simplex.float_point(),
                _ => self.point().map(|point| (Array::from(point.indices()), point.doubles(0)))?,
            };
            Ok(scatter(self.model().column_count(), &support, &values).into())
        })
    }

    /// The value of `a·x` for a row, at the point.
    pub fn activity(&self, key: impl Into<RowKey>) -> Result<Rational> {
        Ok(self.row(key)?.activity(self.point()?))
    }

    /// An explicit or pooled row.
    pub fn row(&self, key: impl Into<RowKey>) -> Result<&'a Row> {
        match key.into() {
            RowKey::Explicit(index) => self.model().row(index),
            RowKey::Oracle(id) => Ok(&self.solver.pool_row(id)?.row),
        }
    }

    /// The improving ray of an unbounded or relaxation-unbounded outcome.
    pub fn ray(&self) -> Result<&'a Vector> {
        match self.answer.verified.claim() {
            Claim::Unbounded { ray, .. } | Claim::RelaxationUnbounded { ray, .. } => Ok(ray),
            _ => self.part("ray", None),
        }
    }

    /// The row or column whose sides cross, when that is the proof of infeasibility. There are no multipliers then.
    pub fn crossed(&self) -> Option<Constraint> {
        if let Claim::Crossed(constraint) = self.answer.verified.claim() { Some(*constraint) } else { None }
    }

    pub(crate) fn multipliers(&self) -> Result<&'a Multipliers> {
        let multipliers = match self.answer.verified.claim() {
            Claim::Optimal { duals, .. } | Claim::RelaxationOptimal { duals, .. } => Some(duals),
            Claim::Cutoff { duals, .. } | Claim::Infeasible { farkas: duals } => Some(duals),
            Claim::Stopped { duals, .. } => duals.as_ref(),
            _ => None,
        };
        self.part("multipliers", multipliers)
    }

    /// The nonzero row duals or Farkas multipliers, explicit rows first.
    pub fn duals(&self) -> Result<impl ExactSizeIterator<Item = (RowKey, Rational)> + use<'a>> {
        Ok(self.multipliers()?.iter())
    }

    /// The dual or Farkas multiplier of one row.
    pub fn dual(&self, key: impl Into<RowKey>) -> Result<Rational> {
        let key = key.into();
        self.row(key)?;
        Ok(self.multipliers()?.get(key))
    }

    /// The reduced cost or Farkas multiplier of one column. It belongs to the duals that prove [`Solution::bound`], so
    /// it is safe for fixing columns after any outcome that has a bound. The first call takes a pass over the rows.
    pub fn reduced_cost(&self, column: usize) -> Result<Rational> {
        let (model, multipliers) = (self.model(), self.multipliers()?);
        check_index("column", column, model.column_count())?;
        let costs = (self.status() != Status::Infeasible).then(|| model.costs());
        if self.answer.reduced.get().is_none() {
            let pace = Pace::default();
            let evidence = self.solver.evidence(&pace);
            let reduced = Reduced::new(&evidence, multipliers).map_err(|flaw| Halt::from(flaw).into_error())?;
            self.answer.reduced.get_or_init(|| reduced);
        }
        self.part("multipliers", self.answer.reduced.get().map(|reduced| reduced.get(costs, column)))
    }
}
