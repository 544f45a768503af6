//! What a search needs to branch and to cut: strong branching with true bounds, and exact rows of the tableau.

use super::Solver;
use super::within::tolerance_of;
use crate::arith::{Rational, Vector};
use crate::base::{Array, Error, Result, StdVec, fallibly};
use crate::certificate::Status;
use crate::control::{Halt, Method, Options, StopReason};
use crate::model::{Bounds, Constraint, RowKey};
use crate::oracle::Callbacks;

/// What is proven about one child of a branching.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BranchOutcome {
    /// The child has no feasible point.
    Infeasible,
    /// This bound holds in the child, and is no better than the cutoff.
    Cutoff(Rational),
    /// This bound holds in the child.
    Bound(Rational),
    /// Nothing was proven within the limits.
    Unknown,
}

/// Both children of a column.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Branch {
    /// The column is at most the floor of the value.
    pub down: BranchOutcome,
    /// The column is at least that floor plus 1.
    pub up: BranchOutcome,
}

/// A row of the tableau: `Σ columns[j]·x_j + Σ rows[i]·r_i = 0` for every x, where `r_i = a_i·x`.
///
/// Its basic column or row has coefficient 1, and every other basic one has 0. So `columns = −Aᵀ·rows`, and `−rows` is
/// the row of the inverse of the basis matrix, whose columns are taken from `[A, −I]`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TableauRow {
    /// The coefficients of the columns.
    pub columns: Vector,
    /// The nonzero coefficients of the rows, explicit ones first.
    pub rows: StdVec<(RowKey, Rational)>,
}

impl Solver {
    /// Tries both children of each `(column, value)`, on the known rows, with at most `iteration_limit` pivots each.
    /// Every bound is checked. The solver is left as it was, its solution included, but for the statistics.
    /// Once the time limit or an interrupt has ended one child, the rest are [`BranchOutcome::Unknown`].
    pub fn strong_branch(&mut self, candidates: &[(usize, Rational)], iteration_limit: u64) -> Result<StdVec<Branch>> {
        self.strong_branch_with(candidates, iteration_limit, &mut Callbacks::new())
    }

    /// As [`Solver::strong_branch`], with the pricing oracles and the callback for entries, and no other callback. A
    /// solver whose LP has a pricing oracle needs this, since the loaded columns alone prove no bound. The columns that
    /// the children price are not kept.
    pub fn strong_branch_with(
        &mut self,
        candidates: &[(usize, Rational)],
        iteration_limit: u64,
        callbacks: &mut Callbacks<'_>,
    ) -> Result<StdVec<Branch>> {
        fallibly(|| {
            self.try_children(candidates, iteration_limit, None, &mut callbacks.pricers_alone()).map(Into::into)
        })
    }

    /// As [`Solver::strong_branch`], with each child solved as by [`Solver::solve_within`].
    pub fn strong_branch_within(
        &mut self,
        tolerance: f64,
        candidates: &[(usize, Rational)],
        iteration_limit: u64,
    ) -> Result<StdVec<Branch>> {
        fallibly(|| {
            tolerance_of(tolerance)?;
            self.try_children(candidates, iteration_limit, Some(tolerance), &mut Callbacks::new()).map(Into::into)
        })
    }

    fn try_children(
        &mut self,
        candidates: &[(usize, Rational)],
        iteration_limit: u64,
        tolerance: Option<f64>,
        pricers: &mut Callbacks<'_>,
    ) -> Result<Array<Branch>> {
        self.options.check()?;
        if self.expected_oracles.has_pricer() && !pricers.pricers.has_any() {
            return Err(Error::State(
                "this LP has a pricing oracle, without which strong branching proves nothing".into(),
            ));
        }
        let mut children = Array::new();
        for (column, value) in candidates {
            self.columns.check_occupied(*column)?;
            let (Bounds { lower, upper }, floor) = (self.model.bounds(*column)?, value.floor());
            let above = Some(&floor + Rational::ONE).max(lower.clone());
            let below = upper.clone().into_iter().chain([floor]).min();
            let pair = [Bounds { lower, upper: below }, Bounds { lower: above, upper }];
            pair.iter().try_for_each(Bounds::check)?;
            children.push((*column, pair));
        }
        let (start, deadline) = (std::time::Instant::now(), self.options.pace(None).deadline);
        let mut trial = Self { answer: None, interrupt: self.interrupt.clone(), ..self.clone() };
        trial.options = Options {
            method: Method::Simplex,
            iteration_limit: Some(iteration_limit),
            column_max_age: None,
            pool_max_age: None,
            pool_byte_limit: None,
            ..self.options.clone()
        };
        let mut is_over = false;
        let mut try_child = |column: usize, bounds: Bounds| {
            if is_over {
                return Ok(BranchOutcome::Unknown);
            }
            let left = deadline.map(|deadline| deadline.saturating_duration_since(std::time::Instant::now()));
            trial.options.time_limit = left.map(|left| left.as_secs_f64());
            trial.simplex.clone_from(&self.simplex);
            trial.model.put_bounds(column, &bounds);
            trial.changed();
            let solution = match tolerance {
                Some(tolerance) => trial.solve_within(tolerance, pricers)?,
                None => trial.safe_bound(pricers)?,
            };
            // Only the status says that a bound reaches the cutoff with the rows widened.
            let may_cut_off = tolerance.is_none() || solution.status() == Status::Cutoff;
            is_over = matches!(solution.stop_reason(), Some(StopReason::Interrupt | StopReason::TimeLimit));
            let beaten = |bound: &Rational| self.cutoff.as_ref().is_some_and(|c| !self.model.sense().prefers(bound, c));
            let outcome = match (solution.status(), solution.bound()) {
                (Status::Infeasible, _) => BranchOutcome::Infeasible,
                (_, Ok(bound)) if may_cut_off && beaten(bound) => BranchOutcome::Cutoff(bound.clone()),
                (_, Ok(bound)) => BranchOutcome::Bound(bound.clone()),
                (_, Err(_)) => BranchOutcome::Unknown,
            };
            trial.model.put_bounds(column, &self.model.bounds_at(column));
            Ok::<_, Error>(outcome)
        };
        let branch = |(column, [down, up]): (usize, [Bounds; 2])| {
            Ok(Branch { down: try_child(column, down)?, up: try_child(column, up)? })
        };
        let branches = children.into_iter().map(branch).collect::<Result<_>>()?;
        self.statistics = trial.totals;
        self.statistics.solver_seconds = start.elapsed().as_secs_f64();
        self.totals.absorb(&self.statistics);
        Ok(branches)
    }

    /// The exact tableau row of a column or a row that is basic in [`Solver::basis`]. It needs a solution.
    pub fn tableau_row(&self, basic: Constraint) -> Result<TableauRow> {
        let solution = self.solution()?;
        match basic {
            Constraint::Column(column) => self.model.bounds(column).map(drop)?,
            Constraint::Row(key) => solution.row(key).map(drop)?,
        }
        let pace = self.options.pace(None);
        fallibly(|| {
            let (columns, rows) = self.simplex.tableau_row(&self.evidence(&pace), basic).map_err(Halt::into_error)?;
            Ok(TableauRow { columns, rows: Array::from_iter(rows.iter()).into() })
        })
    }
}
