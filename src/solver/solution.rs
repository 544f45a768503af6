//! Reading a checked answer.

use std::sync::{Arc, OnceLock};

use crate::arith::{Pace, Rational, Vector, scatter};
use crate::base::{Array, Result, StdVec, check_index, fallibly};
use crate::certificate::{Acceptance, Evidence, Multipliers, Proof, Reduced, Status, Verified};
use crate::control::{Halt, StopReason};
use crate::model::{Constraint, Doubles, Model, OracleRow, Row, RowKey};
use crate::simplex::Simplex;

#[derive(Clone, Debug)]
pub(super) struct Finding {
    pub verified: Arc<Verified>,
    pub reason: Option<StopReason>,
    reduced: OnceLock<Reduced>,
    /// For a point whose value the checker has only enclosed.
    point_objective: OnceLock<Rational>,
}

impl Finding {
    pub fn new(verified: Verified, reason: Option<StopReason>) -> Self {
        Self { verified: Arc::new(verified), reason, reduced: OnceLock::new(), point_objective: OnceLock::new() }
    }

    /// Of a solve that nothing has cut short. If that is stopped, it was asked for a bound alone.
    pub fn of_end(verified: Verified) -> Self {
        let reason = (verified.status() == Status::Stopped).then_some(StopReason::BoundOnly);
        Self::new(verified, reason)
    }
}

/// The checked answer of the last solve. A part that the outcome does not have is an error to read.
///
/// Duals y and reduced costs z satisfy `c = Aᵀy + z` in both senses. For an infeasible LP the same calls give the
/// Farkas multipliers, with `Aᵀy + z = 0`: a positive one weighs the lower side, a negative one the upper, and the
/// weighted sides sum to more than 0.
#[derive(Clone, Copy)]
pub struct Solution<'a> {
    model: &'a Model,
    oracle_rows: &'a [OracleRow],
    /// Holds the float optimum of a safe bound.
    simplex: &'a Simplex,
    answer: &'a Finding,
}

impl std::fmt::Debug for Solution<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Solution").field(&self.answer.verified).field(&self.answer.reason).finish()
    }
}

impl<'a> Solution<'a> {
    pub(super) fn new(
        model: &'a Model,
        oracle_rows: &'a [OracleRow],
        simplex: &'a Simplex,
        answer: &'a Finding,
    ) -> Self {
        Self { model, oracle_rows, simplex, answer }
    }

    fn part<T>(&self, what: &str, part: Option<T>) -> Result<T> {
        self.status().part(what, part)
    }

    fn evidence<'p>(&self, pace: &'p Pace) -> Evidence<'p>
    where
        'a: 'p,
    {
        Evidence { model: self.model, oracle_rows: self.oracle_rows, acceptance: Acceptance::NoOracle, pace }
    }

    /// This answer as a value that outlives the next change. It costs a few words for each pooled row, and copies no
    /// coefficients.
    pub fn proof(&self) -> Result<Proof> {
        fallibly(|| Ok(Proof::new(self.model, self.oracle_rows, self.answer.verified.clone())))
    }

    /// The model that was solved.
    pub fn model(&self) -> &'a Model {
        self.model
    }

    /// The pooled oracle rows, which the point satisfies and the duals name.
    pub fn oracle_rows(&self) -> &'a [OracleRow] {
        self.oracle_rows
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
        let (point, model) = (self.point()?, self.model());
        let computed =
            || fallibly(|| Ok(self.answer.point_objective.get_or_init(|| model.cost_of(point) + model.constant())));
        self.answer.verified.objective().map_or_else(computed, Ok)
    }

    /// The objective value that the duals prove no feasible point to beat.
    pub fn bound(&self) -> Result<&'a Rational> {
        self.part("proven bound", self.answer.verified.bound())
    }

    /// The optimal point, the one within the tolerance, the start of the ray, or the best accepted point of a stopped solve.
    pub fn point(&self) -> Result<&'a Vector> {
        self.part("point", self.answer.verified.claim().point())
    }

    /// Whether there is a point, and it is feasible for the whole LP: the exact separation oracle has accepted it, or
    /// there is no such oracle. For [`Status::RestrictedOptimal`] the status alone does not tell.
    pub fn is_point_accepted(&self) -> bool {
        self.answer.verified.is_point_accepted()
    }

    /// The value of one column at [`Solution::point`].
    pub fn value(&self, column: usize) -> Result<Rational> {
        check_index("column", column, self.model().column_count())?;
        fallibly(|| Ok(self.point()?.get(column)))
    }

    /// Every column as a double: the point, or, after [`Solver::safe_bound`], the unchecked float optimum.
    pub fn approximate_point(&self) -> Result<StdVec<f64>> {
        fallibly(|| {
            let (support, values) = match self.answer.reason {
                Some(StopReason::BoundOnly) => self.simplex.float_point(),
                _ => self.point().map(|point| (Array::from(point.indices()), point.doubles(0)))?,
            };
            Ok(scatter(self.model().column_count(), &support, &values).into())
        })
    }

    /// [`Solution::approximate_point`], and `a·x` there for each row, summed in doubles.
    pub fn approximate_values(&self) -> Result<Doubles> {
        fallibly(|| {
            let mut values = Doubles::zeros(self.model(), self.oracle_rows());
            values.columns = self.approximate_point()?;
            values.fill_activities(self.model(), self.oracle_rows());
            Ok(values)
        })
    }

    /// Every reduced cost and dual, or Farkas multiplier, as a double. Those of the columns are summed in doubles.
    pub fn approximate_duals(&self) -> Result<Doubles> {
        let (model, pool, multipliers) = (self.model(), self.oracle_rows(), self.multipliers()?);
        fallibly(|| {
            let mut duals = Doubles::zeros(model, pool);
            if self.has_costs() {
                duals.columns.copy_from_slice(model.costs().doubles());
            }
            multipliers
                .keys()
                .iter()
                .zip(multipliers.doubles())
                .for_each(|(&key, y)| *duals.entry(pool, key.into()) = y);
            duals.subtract_rows(model, pool);
            Ok(duals)
        })
    }

    /// The value of `a·x` for a row, at the point.
    pub fn activity(&self, key: impl Into<RowKey>) -> Result<Rational> {
        fallibly(|| Ok(self.row(key)?.activity(self.point()?)))
    }

    /// An explicit or pooled row.
    pub fn row(&self, key: impl Into<RowKey>) -> Result<&'a Row> {
        match key.into() {
            RowKey::Explicit(index) => self.model().row(index),
            RowKey::Oracle(id) => {
                let place = self.oracle_rows.binary_search_by_key(&id, |row| row.id).map_err(|_| id.not_pooled())?;
                Ok(&self.oracle_rows[place].row)
            }
        }
    }

    /// The improving ray of an unbounded or relaxation-unbounded outcome.
    pub fn ray(&self) -> Result<&'a Vector> {
        self.part("ray", self.answer.verified.claim().ray())
    }

    /// The row or column whose sides cross, when that is the proof of infeasibility. There are no multipliers then.
    pub fn crossed(&self) -> Option<Constraint> {
        self.answer.verified.claim().crossed()
    }

    /// Whether the multipliers sum to the costs. Farkas multipliers sum to 0.
    fn has_costs(&self) -> bool {
        !matches!(self.status(), Status::Infeasible | Status::RestrictedInfeasible)
    }

    pub(crate) fn verified(&self) -> Arc<Verified> {
        self.answer.verified.clone()
    }

    pub(crate) fn multipliers(&self) -> Result<&'a Multipliers> {
        self.part("multipliers", self.answer.verified.claim().multipliers())
    }

    /// The nonzero row duals or Farkas multipliers, explicit rows first.
    pub fn duals(&self) -> Result<impl ExactSizeIterator<Item = (RowKey, Rational)> + use<'a>> {
        Ok(self.multipliers()?.iter())
    }

    /// The dual or Farkas multiplier of one row.
    pub fn dual(&self, key: impl Into<RowKey>) -> Result<Rational> {
        let key = key.into();
        self.row(key)?;
        fallibly(|| Ok(self.multipliers()?.get(key)))
    }

    /// The reduced cost or Farkas multiplier of one column. It belongs to the duals that prove [`Solution::bound`], so
    /// it is safe for fixing columns after any outcome that has a bound. The first call takes a pass over the rows.
    pub fn reduced_cost(&self, column: usize) -> Result<Rational> {
        let (model, multipliers) = (self.model(), self.multipliers()?);
        check_index("column", column, model.column_count())?;
        let costs = self.has_costs().then(|| model.costs());
        fallibly(|| {
            if self.answer.reduced.get().is_none() {
                let reduced = Reduced::new(&self.evidence(&Pace::default()), multipliers);
                _ = self.answer.reduced.set(reduced.map_err(|flaw| Halt::from(flaw).into_error())?);
            }
            self.part("multipliers", self.answer.reduced.get().map(|reduced| reduced.get(costs, column)))
        })
    }
}
