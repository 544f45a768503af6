//! Solving within a tolerance, for a host whose rows are rounded doubles and must not be taken at their word.

use super::search::{ChildOutputs, Trial, strong_branch};
use crate::capi::lp::solver::{change, olp_solver, solve_by};
use crate::capi::values::numbers::olp_numbers;
use crate::capi::values::vector::olp_vector;

/// Solves, as a rule with no exact finish, and gives the status. `status` may be NULL. The checker confirms each outcome:
///
/// `OLP_STATUS_WITHIN_TOLERANCE`: the point is within `tolerance` of every bound and known row, the bound holds for the
/// LP as given, and the point's value is no worse than it by more than `tolerance * max(1, |bound|)`.
/// `OLP_STATUS_INFEASIBLE` and `OLP_STATUS_CUTOFF`: the proof holds with both sides of every explicit row moved outwards
/// by `tolerance`. `OLP_STATUS_UNBOUNDED`: the ray is exact, and starts within `tolerance`. Where floats prove nothing,
/// it goes on as `olp_solve` does, and may end as `OLP_STATUS_OPTIMAL` or with any other of its statuses and errors.
///
/// An exact oracle must see exact points, so with one the exact finish always runs. Oracle rows are not widened. An LP
/// that is infeasible by less than the tolerance is solved with wider rows, which are then all that the oracles'
/// queries satisfy. `OLP_ERROR_ARGUMENT` if `tolerance` is negative or not finite.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_solve_within(solver: *mut olp_solver, tolerance: f64, status: *mut i32) -> i32 {
    solve_by(solver, status, |solver, callbacks| Ok(solver.solve_within(tolerance, callbacks)?.status()))
}

/// As `olp_strong_branch`, with each child solved as by `olp_solve_within`. `down_bounds` and `up_bounds` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_strong_branch_within(
    solver: *mut olp_solver,
    tolerance: f64,
    count: i64,
    columns: *const i32,
    values: *const olp_numbers,
    iteration_limit: i64,
    down: *mut i32,
    up: *mut i32,
    down_bounds: *mut olp_vector,
    up_bounds: *mut olp_vector,
) -> i32 {
    let outputs = ChildOutputs { down, up, down_bounds, up_bounds };
    change(solver, |solver| {
        strong_branch(solver, Trial::Within(tolerance), count, columns, values, iteration_limit, outputs)
    })
}
