//! The solution: the checked answer of the last solve. After any change to the LP, and for a part that the outcome does
//! not have, these calls give `OLP_ERROR_STATE`.

use crate::base::{Array, keep_headroom};
use crate::capi::boundary::coded::{Coded, kind_and_index, sum_of_flags};
use crate::capi::boundary::constants::*;
use crate::capi::boundary::fault::{Checked, Fault};
use crate::capi::boundary::pointers::{Out, put, put_array};
use crate::capi::lp::solver::{olp_solver, read};
use crate::capi::values::doubles::OutDoubles;
use crate::capi::values::rational::{olp_rational, put_rational};
use crate::capi::values::rows::constraint_of;
use crate::capi::values::vector::{olp_vector, put_vector};
use crate::{Constraint, Solution};

unsafe fn with_solution(solver: *const olp_solver, work: impl FnOnce(Solution<'_>) -> Checked) -> i32 {
    read(solver, |solver| work(solver.solution()?))
}

/// Gives the status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_solution_status(solver: *const olp_solver, status: *mut i32) -> i32 {
    with_solution(solver, |solution| put(status, "status", solution.status().code()))
}

/// Gives why the solve stopped, or `OLP_REASON_NONE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_solution_reason(solver: *const olp_solver, reason: *mut i32) -> i32 {
    with_solution(solver, |solution| put(reason, "reason", solution.stop_reason().map_or(OLP_REASON_NONE, Coded::code)))
}

/// Gives the sum of the `OLP_HAS_` flags of the parts that this outcome has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_solution_parts(solver: *const olp_solver, parts: *mut i32) -> i32 {
    with_solution(solver, |solution| {
        let flags = [
            (OLP_HAS_OBJECTIVE, solution.objective().is_ok()),
            (OLP_HAS_BOUND, solution.bound().is_ok()),
            (OLP_HAS_POINT, solution.point().is_ok()),
            (OLP_HAS_RAY, solution.ray().is_ok()),
            (OLP_HAS_DUALS, solution.duals().is_ok()),
            (OLP_HAS_CROSSED, solution.crossed().is_some()),
        ];
        put(parts, "parts", sum_of_flags(flags))
    })
}

/// Gives the optimum of an optimal or relaxation-optimal outcome.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_solution_objective(solver: *const olp_solver, objective: *mut olp_rational) -> i32 {
    with_solution(solver, |solution| put_rational(objective, "objective", solution.objective()?.clone()))
}

/// Gives the objective value that the duals prove no feasible point to beat.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_solution_bound(solver: *const olp_solver, bound: *mut olp_rational) -> i32 {
    with_solution(solver, |solution| put_rational(bound, "bound", solution.bound()?.clone()))
}

/// Gives the nonzero values of the point, by column: the optimum, the start of the ray, or the best accepted point of
/// a stopped solve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_solution_point(solver: *const olp_solver, point: *mut olp_vector) -> i32 {
    with_solution(solver, |solution| put_vector(point, "point", solution.point()?.iter()))
}

/// Gives 1 if there is a point and it is feasible for the whole LP: the exact separation oracle has accepted it, or
/// there is no separation oracle. Gives 0 if not. For `OLP_STATUS_RESTRICTED_OPTIMAL` the status alone does not tell.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_solution_is_point_accepted(solver: *const olp_solver, is_accepted: *mut i32) -> i32 {
    with_solution(solver, |solution| put(is_accepted, "is_accepted", solution.is_point_accepted().into()))
}

/// Gives the objective value at the point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_solution_point_objective(solver: *const olp_solver, objective: *mut olp_rational) -> i32 {
    with_solution(solver, |solution| put_rational(objective, "objective", solution.point_objective()?.clone()))
}

/// Gives the value at the point of an `OLP_COLUMN`, or of `a x` for an `OLP_ROW` or an `OLP_ORACLE_ROW`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_solution_value(
    solver: *const olp_solver,
    kind: i32,
    index: i64,
    value: *mut olp_rational,
) -> i32 {
    with_solution(solver, |solution| match constraint_of(solution.model(), kind, index)? {
        Constraint::Column(column) => put_rational(value, "value", solution.point()?.get(column)),
        Constraint::Row(key) => put_rational(value, "value", solution.activity(key)?),
    })
}

/// Gives every column as a double: the point, or, after `olp_safe_bound`, the unchecked float optimum. `values` needs
/// room for `olp_get_column_count`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_solution_doubles(solver: *const olp_solver, capacity: i64, values: *mut f64) -> i32 {
    with_solution(solver, |solution| put_array(capacity, values, "values", solution.approximate_point()?.into_iter()))
}

/// Gives `olp_solution_doubles`, and `a x` there for each row, summed in doubles. `columns`, `rows` and `oracle_rows`
/// need room as in `olp_get_basis`, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_solution_value_doubles(
    solver: *const olp_solver,
    column_capacity: i64,
    columns: *mut f64,
    row_capacity: i64,
    rows: *mut f64,
    oracle_row_capacity: i64,
    oracle_rows: *mut f64,
) -> i32 {
    read(solver, |solver| {
        let outputs = [(column_capacity, columns), (row_capacity, rows), (oracle_row_capacity, oracle_rows)];
        OutDoubles::new(solver, outputs)?.put(solver.solution()?.approximate_values())
    })
}

/// Gives the nonzero values of the improving ray, by column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_solution_ray(solver: *const olp_solver, ray: *mut olp_vector) -> i32 {
    with_solution(solver, |solution| put_vector(ray, "ray", solution.ray()?.iter()))
}

/// Gives the nonzero multipliers of one kind: the duals y of each `OLP_ROW` by number or of each `OLP_ORACLE_ROW` by
/// id, or the reduced costs z of each `OLP_COLUMN`.
///
/// They satisfy `c = A'y + z` in both senses, and prove `olp_solution_bound`, so z is safe for fixing columns after any
/// outcome that has a bound. For an infeasible LP they are Farkas multipliers, with `A'y + z = 0`: a positive one
/// weighs the lower side, a negative one the upper, and the weighted sides sum to more than 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_solution_duals(solver: *const olp_solver, kind: i32, duals: *mut olp_vector) -> i32 {
    with_solution(solver, |solution| {
        let (duals, of_rows) = (Out::new(duals, "duals")?, solution.duals()?);
        match kind {
            OLP_ROW | OLP_ORACLE_ROW => duals.stage_rows(kind, of_rows).commit(),
            OLP_COLUMN => {
                let all = (0..solution.model().column_count())
                    .inspect(|&j| keep_headroom(j))
                    .map(|j| solution.reduced_cost(j).map(|z| (j, z)));
                let nonzero = all.filter(|entry| !entry.as_ref().is_ok_and(|entry| entry.1.is_zero()));
                duals.set(nonzero.collect::<crate::Result<Array<_>>>()?);
            }
            _ => return Err(Fault::unknown_constant("kind", kind)),
        }
        Ok(())
    })
}

/// Gives one multiplier of `olp_solution_duals`: the dual of a row, or the reduced cost of a column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_solution_dual(
    solver: *const olp_solver,
    kind: i32,
    index: i64,
    dual: *mut olp_rational,
) -> i32 {
    with_solution(solver, |solution| match constraint_of(solution.model(), kind, index)? {
        Constraint::Column(column) => put_rational(dual, "dual", solution.reduced_cost(column)?),
        Constraint::Row(key) => put_rational(dual, "dual", solution.dual(key)?),
    })
}

/// Gives all multipliers of `olp_solution_duals` as doubles, those of the columns summed in doubles. `columns`, `rows`
/// and `oracle_rows` need room as in `olp_get_basis`, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_solution_dual_doubles(
    solver: *const olp_solver,
    column_capacity: i64,
    columns: *mut f64,
    row_capacity: i64,
    rows: *mut f64,
    oracle_row_capacity: i64,
    oracle_rows: *mut f64,
) -> i32 {
    read(solver, |solver| {
        let outputs = [(column_capacity, columns), (row_capacity, rows), (oracle_row_capacity, oracle_rows)];
        OutDoubles::new(solver, outputs)?.put(solver.solution()?.approximate_duals())
    })
}

/// Gives the row or column whose sides cross, when that is the proof of infeasibility. There are no multipliers then.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_solution_crossed(solver: *const olp_solver, kind: *mut i32, index: *mut i64) -> i32 {
    with_solution(solver, |solution| {
        let (kind, index) = (Out::new(kind, "kind")?, Out::new(index, "index")?);
        let missing =
            || Fault::new(OLP_ERROR_STATE, format_args!("this {} outcome has no crossed sides", solution.status()));
        let crossed = kind_and_index(solution.crossed().ok_or_else(missing)?);
        kind.put(crossed.0);
        index.put(crossed.1);
        Ok(())
    })
}
