//! Conic problems: each is posed on a system, and ends with an exact, checked certificate that the `olp_answer_` calls
//! read. Any of them can end as `OLP_OUTCOME_STOPPED`, and can fail as `olp_solve` does. The problems on a cone give
//! `OLP_ERROR_ARGUMENT` if a side is not 0. Reading a part that the answer does not have is `OLP_ERROR_STATE`.

use super::system::{olp_system, pose, read_system};
use crate::base::Array;
use crate::capi::boundary::coded::{Coded, sum_of_flags};
use crate::capi::boundary::constants::*;
use crate::capi::boundary::fault::{Checked, Fault};
use crate::capi::boundary::pointers::{Out, OutArray, array, count_of, index_of, indices_of, put};
use crate::capi::lp::edit::paired;
use crate::capi::values::numbers::{View, number_of, olp_numbers};
use crate::capi::values::rational::{olp_rational, put_rational};
use crate::capi::values::vector::{olp_vector, put_vector};
use crate::conic::{Answer, System};
use crate::{MAX_ROWS, Vector};

/// A view with an entry for each variable.
unsafe fn dense_vector_of(system: &System, view: *const olp_numbers, name: &'static str) -> Checked<Vector> {
    let view = View::new(view, name, system.dimension())?;
    Ok(Vector::from_dense((0..system.dimension()).map(|j| view.get(j)).collect::<Checked<Array<_>>>()?))
}

unsafe fn with_answer(system: *const olp_system, work: impl FnOnce(&Answer) -> Checked) -> i32 {
    let missing = || Fault::new(OLP_ERROR_STATE, "there is no answer: no problem was posed since the system changed");
    read_system(system, |state| work(state.answer.as_ref().ok_or_else(missing)?))
}

fn part<T>(answer: &Answer, what: &str, part: Option<T>) -> Checked<T> {
    part.ok_or_else(|| Fault::new(OLP_ERROR_STATE, format_args!("this {} outcome has no {what}", answer.outcome())))
}

/// Strong conic feasibility (Theorem 1.3 i): is there a point of the cone at which the known row `first`, which has one
/// side, is not tight? `outcome` may be NULL.
///
/// Feasible: such a point, which satisfies any other strict row strictly too. Infeasible: multipliers whose rows sum to
/// 0, one of them on a strict row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_conic_strong_feasibility(system: *mut olp_system, first: i32, outcome: *mut i32) -> i32 {
    pose(system, outcome, |system, oracle| {
        Ok(system.strong_feasibility(index_of(first, "first", system.rows().len())?, oracle)?)
    })
}

/// Conic validity (Theorem 1.3 ii): is `cost x >= 0` on all of the cone? `cost` has an entry for each variable.
/// `outcome` may be NULL.
///
/// Valid: multipliers on independent rows, which sum to the cost. Invalid: a ray of the cone with `cost ray < 0`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_conic_validity(
    system: *mut olp_system,
    cost: *const olp_numbers,
    outcome: *mut i32,
) -> i32 {
    pose(system, outcome, |system, oracle| Ok(system.validity(&dense_vector_of(system, cost, "cost")?, oracle)?))
}

/// Conic minimum ratio (Theorem 1.3 iii): the least `cost x / denominator x` over the points of the cone with a positive
/// denominator. `cost` and `denominator` have an entry for each variable. `rows` and `multipliers` have `count` entries,
/// and must sum to the denominator, or the call gives `OLP_ERROR_ARGUMENT`. `outcome` may be NULL.
///
/// Optimal: a point, its value, and multipliers that sum to `cost - value denominator`. Infeasible: multipliers that sum
/// to `-denominator`. Unbounded: a point, and a ray with `denominator ray = 0` and `cost ray < 0`. Stopped: the best
/// point so far and its value, if there is one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_conic_minimum_ratio(
    system: *mut olp_system,
    cost: *const olp_numbers,
    denominator: *const olp_numbers,
    count: i64,
    rows: *const i32,
    multipliers: *const olp_numbers,
    outcome: *mut i32,
) -> i32 {
    pose(system, outcome, |system, oracle| {
        let (cost, denominator) =
            (dense_vector_of(system, cost, "cost")?, dense_vector_of(system, denominator, "denominator")?);
        let rows = indices_of(array(rows, "rows", count_of(count, "count", MAX_ROWS)?)?, "rows", system.rows().len())?;
        let multipliers = View::new(multipliers, "multipliers", rows.len())?;
        let proof = paired(&rows, |k, _| multipliers.get(k))?;
        Ok(system.minimum_ratio(&cost, &denominator, &proof, oracle)?)
    })
}

/// Maximum support of the cone. `outcome` may be NULL.
///
/// Feasible: a point of the relative interior; multipliers that sum to 0, which proves their rows to be implicit
/// equalities; the cone's dimension; and that many points which span it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_conic_maximum_support(system: *mut olp_system, outcome: *mut i32) -> i32 {
    pose(system, outcome, |system, oracle| Ok(system.maximum_support(oracle)?))
}

/// APPROX-CONIC-DUAL, by the option "inner_method". The cone need not be polyhedral. `epsilon` has one entry, which is
/// positive. `outcome` may be NULL.
///
/// Feasible: a point. Nearly infeasible: multipliers y with `|sum y_i a_i| < epsilon` and `sum |y_i| |a_i| >= 1`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_conic_approximate_dual(
    system: *mut olp_system,
    epsilon: *const olp_numbers,
    outcome: *mut i32,
) -> i32 {
    pose(system, outcome, |system, oracle| Ok(system.approximate_dual(&number_of(epsilon, "epsilon")?, oracle)?))
}

/// Feasibility of the polyhedron (Theorem 1.1 i), with an oracle that is shown points only. `outcome` may be NULL.
///
/// Feasible: a point. Infeasible: Farkas multipliers, whose rows sum to 0, and whose sides sum to more than 0, or to 0
/// with a strict row among them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_conic_feasibility(system: *mut olp_system, outcome: *mut i32) -> i32 {
    pose(system, outcome, |system, oracle| Ok(system.feasibility(oracle)?))
}

/// Dual feasibility for minimising `cost` over the polyhedron (Theorem 1.1 ii), with an oracle that is shown rays only.
/// `cost` has an entry for each variable. `outcome` may be NULL.
///
/// Valid: multipliers that sum to the cost, and as the value the lower bound that they prove. Invalid: a ray of the
/// recession cone with `cost ray < 0`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_conic_dual_feasibility(
    system: *mut olp_system,
    cost: *const olp_numbers,
    outcome: *mut i32,
) -> i32 {
    pose(
        system,
        outcome,
        |system, oracle| Ok(system.dual_feasibility(&dense_vector_of(system, cost, "cost")?, oracle)?),
    )
}

/// Maximum support of the polyhedron, with an oracle that is shown points only. `outcome` may be NULL.
///
/// Feasible: a point of the relative interior; multipliers on the implicit equalities; the dimension; and one more
/// spanning point than that. Infeasible: Farkas multipliers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_conic_relative_interior(system: *mut olp_system, outcome: *mut i32) -> i32 {
    pose(system, outcome, |system, oracle| Ok(system.relative_interior(oracle)?))
}

/// The approximate Farkas certificate of Definition 2, for any convex set whose oracle returns valid rows. `radius` and
/// `epsilon` have one entry each, which is positive. `outcome` may be NULL.
///
/// Feasible: a point. Nearly infeasible: multipliers y with `sum |y_i| |a_i| >= 1` and
/// `radius |sum y_i a_i| - sum y_i side_i < epsilon`. Infeasible: a multiplier on a row such as `0 >= 1`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_conic_approximate_farkas(
    system: *mut olp_system,
    radius: *const olp_numbers,
    epsilon: *const olp_numbers,
    outcome: *mut i32,
) -> i32 {
    pose(system, outcome, |system, oracle| {
        Ok(system.approximate_farkas(&number_of(radius, "radius")?, &number_of(epsilon, "epsilon")?, oracle)?)
    })
}

/// Gives the outcome of the last problem, why it stopped or `OLP_REASON_NONE`, and the sum of the flags among
/// `OLP_HAS_POINT`, `OLP_HAS_RAY`, `OLP_HAS_DUALS`, `OLP_HAS_OBJECTIVE` (a value) and `OLP_HAS_DIMENSION` for the parts
/// that it has. `outcome`, `reason` and `parts` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_answer_outcome(
    system: *const olp_system,
    outcome: *mut i32,
    reason: *mut i32,
    parts: *mut i32,
) -> i32 {
    with_answer(system, |answer| {
        let (outcome, reason) = (Out::optional(outcome, "outcome")?, Out::optional(reason, "reason")?);
        Out::optional(parts, "parts")?.put(sum_of_flags([
            (OLP_HAS_POINT, answer.point().is_some()),
            (OLP_HAS_RAY, answer.ray().is_some()),
            (OLP_HAS_DUALS, !answer.multipliers().is_empty()),
            (OLP_HAS_OBJECTIVE, answer.value().is_some()),
            (OLP_HAS_DIMENSION, answer.dimension().is_some()),
        ]));
        outcome.put(answer.outcome().code());
        reason.put(answer.stop_reason().map_or(OLP_REASON_NONE, Coded::code));
        Ok(())
    })
}

/// Gives the nonzero values of the point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_answer_point(system: *const olp_system, point: *mut olp_vector) -> i32 {
    with_answer(system, |answer| put_vector(point, "point", part(answer, "point", answer.point())?.iter()))
}

/// Gives the nonzero values of the ray.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_answer_ray(system: *const olp_system, ray: *mut olp_vector) -> i32 {
    with_answer(system, |answer| put_vector(ray, "ray", part(answer, "ray", answer.ray())?.iter()))
}

/// Gives the ratio at the point, or the bound that a dual feasible solution proves.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_answer_value(system: *const olp_system, value: *mut olp_rational) -> i32 {
    with_answer(system, |answer| put_rational(value, "value", part(answer, "value", answer.value())?.clone()))
}

/// Gives the nonzero multipliers, if any, by known row: in `on_lower` the positive ones, which weigh lower sides, and
/// in `on_upper` the negative ones, which weigh upper sides. A row with two sides may be in both.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_answer_multipliers(
    system: *const olp_system,
    on_lower: *mut olp_vector,
    on_upper: *mut olp_vector,
) -> i32 {
    with_answer(system, |answer| {
        let (on_lower, on_upper) = (Out::new(on_lower, "on_lower")?, Out::new(on_upper, "on_upper")?);
        let on_lower = on_lower.stage(answer.multipliers().iter().filter(|entry| entry.1.sign().is_gt()).cloned());
        let on_upper = on_upper.stage(answer.multipliers().iter().filter(|entry| entry.1.sign().is_lt()).cloned());
        on_lower.commit();
        on_upper.commit();
        Ok(())
    })
}

/// Gives the dimension of the cone or the polyhedron, and the number of its spanning points. `point_count` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_answer_dimension(
    system: *const olp_system,
    dimension: *mut i64,
    point_count: *mut i64,
) -> i32 {
    with_answer(system, |answer| {
        let point_count = Out::optional(point_count, "point_count")?;
        put(dimension, "dimension", part(answer, "dimension", answer.dimension())? as i64)?;
        point_count.put(answer.spanning_points().len() as i64);
        Ok(())
    })
}

/// Gives one of the accepted points that span the cone, or affinely span the polyhedron, by its `place` from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_answer_spanning_point(
    system: *const olp_system,
    place: i64,
    point: *mut olp_vector,
) -> i32 {
    with_answer(system, |answer| {
        let points = answer.spanning_points();
        put_vector(point, "point", points[index_of(place, "place", points.len())?].iter())
    })
}

/// Gives the known rows that made the last problem lower its estimate of delta for the last time, and how many they
/// are. `rows` needs room for that many, which is at most `olp_system_get_row_count`; it may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_answer_witness(
    system: *const olp_system,
    capacity: i64,
    rows: *mut i32,
    count: *mut i64,
) -> i32 {
    read_system(system, |state| {
        let witness = state.system.witness();
        let rows = OutArray::optional(capacity, rows, "rows", witness.len())?;
        put(count, "count", witness.len() as i64).map(|()| rows.fill(witness.iter().map(|&row| row as i32)))
    })
}
