//! `min c·x` subject to `Ax = b` and `x >= 0`, solved through its dual (the paper's section 1.2): exact column generation.
//!
//! The dual, `max b·y` subject to `a·y <= c` for each column, is an ordinary [`Solver`]. A column is one of its oracle
//! rows, the pricing routine is its oracle, and x is its certificate.
//!
//! ```
//! use oraclelp::{Bounds, Callbacks, Row, Scope, standard_form};
//!
//! // Pay 7 with the fewest coins of 2 and 3.
//! let mut dual = standard_form::dual([Bounds::equal(7)])?;
//! let mut pricer = Callbacks::new().exact_with_rays(|prices, columns| {
//!     for coin in [2, 3] {
//!         let column = Row::new([(0, coin)], Bounds::at_most(1))?;
//!         if prices.violates(&column) {
//!             columns.add_tagged(column, coin as u64, Scope::Global)?;
//!         }
//!     }
//!     Ok(columns.verdict())
//! });
//! let answer = standard_form::solve(&mut dual, &mut pricer)?;
//! let (column, amount) = &answer.columns[0];
//! assert_eq!((column.tag, amount.to_string()), (3, "7/3".into()));
//! # Ok::<(), oraclelp::Error>(())
//! ```

use crate::arith::{Rational, Vector};
use crate::base::{Array, Error, Result, StdVec, fallibly, keep_headroom};
use crate::certificate::Status;
use crate::conic::Outcome;
use crate::control::StopReason;
use crate::model::{Bounds, Model, OracleRow, Row, RowKey, Scope, Sense};
use crate::oracle::{Callbacks, Cuts, Query, Verdict};
use crate::solver::{DualLp, Solution, Solver};

/// Columns with their amounts, all positive. A column's entries are its row's coefficients, and its cost is the row's
/// upper side.
pub type Amounts = StdVec<(OracleRow, Rational)>;

/// The checked answer to an LP in standard form.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// Optimal, infeasible, unbounded or stopped; or feasible, where a cutoff or a pricer that passed left `columns`
    /// unproven as the best.
    pub outcome: Outcome,
    /// Why it stopped, if it did. A pricer that passes before any columns are feasible counts as having stopped it.
    pub stop_reason: Option<StopReason>,
    /// Proven bounds on the optimum, which are equal when it is found. The upper one is the cost of `columns`, which are
    /// feasible if there is one, and the lower one is the worth of `prices`.
    pub objective: Bounds,
    /// A feasible x, on no more columns than there are rows if it is optimal.
    pub columns: Amounts,
    /// If unbounded: columns of negative cost in sum, which can be added to x any number of times.
    pub ray: Amounts,
    /// A price for each row, under which no column is worth more than its cost. If infeasible: prices under which no
    /// column is worth anything, but the right-hand side is.
    pub prices: Option<Vector>,
}

/// The dual of an LP with rows of these sides, each `=`, `>=` or `<=`, and no columns yet. Columns that are known in
/// advance go in through [`Solver::add_pool_rows`].
pub fn dual(rows: impl IntoIterator<Item = Bounds>) -> Result<Solver> {
    fallibly(|| dual_model(rows).map(Solver::from))
}

pub(crate) fn dual_model(rows: impl IntoIterator<Item = Bounds>) -> Result<Model> {
    let mut primal = Model::new();
    for (number, sides) in rows.into_iter().enumerate() {
        if sides.lower.is_some() == sides.upper.is_some() && !sides.is_equality() {
            return Err(Error::Argument(format!("row {number} of a standard form needs one side, or two equal ones")));
        }
        primal.add_row(Row::ones([], sides)?)?;
    }
    fallibly(|| Ok(DualLp::new(&primal, true)?.1))
}

/// Solves the LP of which `dual` is the dual. The exact oracle of `callbacks` is the pricing routine, and must take rays.
///
/// It is asked for columns with `a·y > c` under prices y, and adds each as the row `a·y <= c`. A ray asks for `a·y > 0`,
/// whatever the cost, and is answered with the same rows. With no oracle, the pooled columns are all the columns.
pub fn solve(dual: &mut Solver, callbacks: &mut Callbacks<'_>) -> Result<Answer> {
    fallibly(|| solve_dual(dual, callbacks))
}

fn solve_dual(dual: &mut Solver, callbacks: &mut Callbacks<'_>) -> Result<Answer> {
    check_shape(dual.model())?;
    if callbacks.exact_oracle().is_some_and(|(_, takes_rays)| !takes_rays) {
        return Err(Error::Argument(
            "a pricing routine must take rays, which ask for columns whatever they cost".into(),
        ));
    }
    if callbacks.pricers.has_any() {
        return Err(Error::Argument("a standard form is priced by the separation oracle of its dual".into()));
    }
    check_columns(dual.pool())?;
    let newest = dual.pool().last().map(|column| column.id);
    if let Err(error) = check_columns(dual.solve_with(callbacks)?.oracle_rows()) {
        let added = Array::from_iter(dual.pool().iter().map(|column| column.id).filter(|&id| Some(id) > newest));
        return dual.delete_pool_rows(&added).and(Err(error));
    }
    let solution = dual.solution()?;
    let mut answer = Answer {
        outcome: Outcome::Stopped,
        stop_reason: solution.stop_reason(),
        objective: Bounds { lower: None, upper: solution.bound().ok().cloned() },
        columns: amounts(&solution),
        ray: StdVec::new(),
        prices: None,
    };
    match solution.status() {
        Status::Optimal | Status::Stopped => {
            answer.outcome = if answer.stop_reason.is_none() { Outcome::Optimal } else { Outcome::Stopped };
            (answer.objective.lower, answer.prices) =
                (solution.point_objective().ok().cloned(), solution.point().ok().cloned());
        }
        Status::RelaxationOptimal | Status::WithinTolerance | Status::Cutoff => answer.outcome = Outcome::Feasible,
        Status::Unbounded => (answer.outcome, answer.prices) = (Outcome::Infeasible, Some(solution.ray()?.clone())),
        Status::RelaxationUnbounded => answer.stop_reason = Some(StopReason::Oracle),
        Status::RestrictedOptimal | Status::RestrictedInfeasible => unreachable!("the dual has no pricing oracle"),
        Status::Infeasible => {
            let ray = std::mem::take(&mut answer.columns);
            find_any_point(dual, callbacks, &mut answer)?;
            answer.ray = if answer.outcome == Outcome::Unbounded { ray } else { StdVec::new() };
        }
    }
    Ok(answer)
}

fn check_shape(model: &Model) -> Result<()> {
    let is_sign =
        |bounds: Bounds| !bounds.is_equality() && bounds.lower.iter().chain(&bounds.upper).all(Rational::is_zero);
    let is_dual = model.sense() == Sense::Maximize
        && model.row_count() == 0
        && model.constant().is_zero()
        && (0..model.column_count()).all(|column| is_sign(model.bounds_at(column)));
    if is_dual { Ok(()) } else { Err(Error::State("the solver does not hold the dual of a standard form".into())) }
}

fn cost_of(column: &Row, tag: u64) -> Result<&Rational> {
    let cost = column.sides().upper.as_ref().filter(|_| column.sides().lower.is_none());
    cost.ok_or_else(|| {
        Error::Oracle(format!("the column with tag {tag} must be a row with its cost as upper side, and no lower"))
    })
}

fn check_columns(columns: &[OracleRow]) -> Result<()> {
    columns.iter().try_for_each(|column| cost_of(&column.row, column.tag).map(drop))
}

/// The multipliers, if there are any. All weigh upper sides, so all have one sign.
fn amounts(solution: &Solution<'_>) -> Amounts {
    let rows = solution.oracle_rows();
    let column = |key| rows[rows.partition_point(|row| RowKey::Oracle(row.id) < key)].clone();
    Array::from_iter(solution.duals().into_iter().flatten().map(|(key, weight)| (column(key), weight.abs()))).into()
}

/// With no dual solution, the LP is unbounded or infeasible. Solving it with all costs 0 tells which.
fn find_any_point(dual: &mut Solver, callbacks: &mut Callbacks<'_>, answer: &mut Answer) -> Result<()> {
    // The columns with their true costs. The copy of each is tagged with its place here.
    let mut columns: Array<_> =
        dual.pool().iter().map(|column| (column.row.clone(), column.tag, column.scope)).collect();
    let costless = |row: &Row| row.with_sides(Bounds::at_most(0));
    let mut cone = dual.sibling();
    let copies = columns.iter().zip(0..).map(|(column, place)| {
        keep_headroom(place as usize);
        Ok((costless(&column.0)?, place, Scope::Global))
    });
    cone.add_pool_rows(copies.collect::<Result<Array<_>>>()?.into())?;

    let unpriced = if callbacks.has_float_oracle() { Verdict::Pass } else { Verdict::Accept };
    let mut pricer = Callbacks::new().exact_with_rays(|query, cuts| {
        let Some((oracle, _)) = callbacks.exact_oracle() else { return Ok(unpriced) };
        if query.support().is_empty() {
            return Ok(Verdict::Accept);
        }
        let mut found = Cuts::new(query.column_count());
        let verdict = oracle.separate(&Query::from_vector(query.column_count(), query.exact(), true), &mut found)?;
        for (row, tag, scope) in found.rows {
            cost_of(&row, tag)?;
            cuts.add_tagged(costless(&row)?, columns.len() as u64, Scope::Global)?;
            columns.push((row, tag, scope));
        }
        Ok(verdict)
    });
    let solved = cone.solve_with(&mut pricer).map(drop);
    drop(pricer);
    dual.count_work_of(&cone);
    solved?;

    let (solution, ids) = (cone.solution()?, dual.add_pool_rows(columns.into())?);
    if solution.bound().is_ok() {
        answer.outcome = Outcome::Unbounded;
        let mut used = Array::new();
        for (copy, amount) in amounts(&solution) {
            used.push((dual.pool_row(ids[copy.tag as usize])?.clone(), amount));
        }
        used.sort_unstable_by_key(|(column, _)| column.id);
        answer.columns = used.into();
        let costs = answer.columns.iter().map(|(column, amount)| Ok(cost_of(&column.row, column.tag)? * amount));
        answer.objective.upper = Some(costs.sum::<Result<_>>()?);
    } else if solution.status() == Status::Unbounded {
        (answer.outcome, answer.prices) = (Outcome::Infeasible, Some(solution.ray()?.clone()));
    } else {
        answer.stop_reason = solution.stop_reason().or(Some(StopReason::Oracle));
    }
    Ok(())
}
