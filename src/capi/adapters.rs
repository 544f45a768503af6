//! The condition number delta, strong oracles, and LPs in standard form.

use super::boundary::coded::Coded;
use super::boundary::constants::{OLP_ERROR_NULL, OLP_ORACLE_ROW, OLP_REASON_NONE};
use super::boundary::fault::{Checked, Fault};
use super::boundary::pointers::{Out, count_of};
use super::foreign::call::olp_cuts;
use super::lp::solver::{change, inspect_model, olp_solver, with_callbacks};
use super::values::numbers::{BoundsView, number_of, olp_numbers};
use super::values::rational::{olp_rational, put_bounds};
use super::values::rows::row_of;
use super::values::vector::{StagedVector, olp_vector};
use crate::base::Array;
use crate::standard_form::{self, Amounts};
use crate::strong::Adapter;
use crate::{MAX_COLUMNS, Rational, Row, RowKey, Scope, Vector, delta};

/// Matrix: the coefficients of the explicit rows.
pub const OLP_MATRIX_ROWS: i32 = 160;
/// Matrix: `(a | -side)` for each side of an explicit row and each bound of a column, and `(0 | 1)`. Its delta is the one
/// that governs the solving of the LP.
pub const OLP_MATRIX_HOMOGENIZED: i32 = 161;

unsafe fn measure(
    solver: *const olp_solver,
    matrix: i32,
    value: *mut olp_rational,
    of: fn(&[Row]) -> crate::Result<Rational>,
) -> i32 {
    inspect_model(solver, |model| {
        let value = Out::new(value, "value")?;
        value.set(match matrix {
            OLP_MATRIX_ROWS => of(model.rows())?,
            OLP_MATRIX_HOMOGENIZED => of(&delta::homogenized(model)?)?,
            _ => return Err(Fault::unknown_constant("matrix", matrix)),
        });
        Ok(())
    })
}

/// Gives the square of the condition number delta exactly: the least squared sine between a row and a span of other rows
/// that does not hold it. `matrix` is an `OLP_MATRIX_` constant. `OLP_ERROR_TOO_LARGE`, at once, for a matrix that
/// would take more than some seconds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_delta_squared(solver: *const olp_solver, matrix: i32, value: *mut olp_rational) -> i32 {
    measure(solver, matrix, value, delta::squared)
}

/// Gives a positive lower bound on `olp_delta_squared`, from Hadamard's inequality, for a matrix of any size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_delta_squared_lower_bound(
    solver: *const olp_solver,
    matrix: i32,
    value: *mut olp_rational,
) -> i32 {
    measure(solver, matrix, value, |rows| Ok(delta::squared_lower_bound(rows)))
}

/// Adds a row for a strong oracle, which knows only a direction a such that `a x` is less on all of its polyhedron than
/// at the query. For a ray r, `a r` must be positive and `a x` bounded above. The side is found by continued fractions.
///
/// `columns` and `values` have `length` entries. `max_denominator` and `max_coordinate` have one, and are a promise: each
/// minimal face holds a point with a common denominator and coordinates no larger. `tag` and `flags` are those of
/// `olp_cuts_add`. `OLP_ERROR_ARGUMENT` for a direction of zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_cuts_add_direction(
    cuts: *mut olp_cuts,
    length: i64,
    columns: *const i32,
    values: *const olp_numbers,
    max_denominator: *const olp_numbers,
    max_coordinate: *const olp_numbers,
    tag: u64,
    flags: i32,
) -> i32 {
    let Some(handle) = cuts.as_ref() else { return OLP_ERROR_NULL };
    handle.0.enter_cuts(|query, cuts| {
        cuts.timed(|cuts| {
            let direction = row_of(query.column_count(), length, columns, values, std::ptr::null(), std::ptr::null())?;
            let adapter = Adapter::new(
                number_of(max_denominator, "max_denominator")?,
                number_of(max_coordinate, "max_coordinate")?,
            )?;
            let row = adapter.row(query, &Vector::from_entries(direction.iter()))?;
            Ok(cuts.add_tagged(row, tag, Scope::decode(flags, "flags")?)?)
        })
    })
}

/// Replaces the LP by the dual of `min c x` over `x >= 0` and `count` rows that have no columns yet. `lower` and `upper`
/// have `count` entries, and may be NULL; each row has one side, or two equal ones.
///
/// The solver's variables are then the rows' prices y. A column with entries a and cost c is the oracle row `a y <= c`,
/// from the pricing routine or from `olp_add_pool_rows`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_load_standard_form(
    solver: *mut olp_solver,
    count: i64,
    lower: *const olp_numbers,
    upper: *const olp_numbers,
) -> i32 {
    change(solver, |solver| {
        let count = count_of(count, "count", MAX_COLUMNS)?;
        let sides = BoundsView::new(lower, upper, count)?;
        let rows = (0..count).map(|row| sides.get(row)).collect::<Checked<Array<_>>>()?;
        solver.load(standard_form::dual_model(rows)?);
        Ok(())
    })
}

/// Solves the LP of `olp_load_standard_form`. The exact oracle is its pricing routine, and must have `OLP_TAKES_RAYS`.
///
/// `outcome` is optimal, infeasible, unbounded or stopped, or feasible after a cutoff or a pass, as an `OLP_OUTCOME_`
/// constant, and `reason` an `OLP_REASON_` one. The next four give proven bounds on the optimum, in the form of
/// `olp_get_bounds`. `amounts` is a feasible x if there is an upper bound, and `ray` the improving ray of an unbounded LP,
/// both by the columns' ids in the pool, where `olp_get_pool_row` gives their tags. `prices` proves the lower bound, or
/// infeasibility. `outcome`, `reason`, `lower`, `upper`, `amounts`, `ray` and `prices` may be NULL.
///
/// `OLP_ERROR_STATE` if the solver does not hold such a dual; the other errors are those of `olp_solve`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_solve_standard_form(
    solver: *mut olp_solver,
    outcome: *mut i32,
    reason: *mut i32,
    has_lower: *mut i32,
    lower: *mut olp_rational,
    has_upper: *mut i32,
    upper: *mut olp_rational,
    amounts: *mut olp_vector,
    ray: *mut olp_vector,
    prices: *mut olp_vector,
) -> i32 {
    with_callbacks(solver, |solver, callbacks| {
        let (outcome, reason) = (Out::optional(outcome, "outcome")?, Out::optional(reason, "reason")?);
        let (amounts, ray) = (Out::optional(amounts, "amounts")?, Out::optional(ray, "ray")?);
        let prices = Out::optional(prices, "prices")?;
        // Checked now, so that a solve is not spent on a call that cannot report.
        Out::new(has_lower, "has_lower").and(Out::new(has_upper, "has_upper"))?;
        let answer = standard_form::solve(solver, callbacks)?;
        let by_id = |list: Amounts| list.into_iter().map(|(column, amount)| (RowKey::Oracle(column.id), amount));
        let vectors = [
            amounts.stage_rows(OLP_ORACLE_ROW, by_id(answer.columns)),
            ray.stage_rows(OLP_ORACLE_ROW, by_id(answer.ray)),
            prices.stage(answer.prices.unwrap_or_default().iter()),
        ];
        put_bounds(answer.objective, has_lower, lower, has_upper, upper)?;
        outcome.put(answer.outcome.code());
        reason.put(answer.stop_reason.map_or(OLP_REASON_NONE, Coded::code));
        vectors.into_iter().for_each(StagedVector::commit);
        Ok(())
    })
}
