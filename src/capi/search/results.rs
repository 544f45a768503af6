//! Results of a search: all that it has proven so far. They can be read before, between and after runs. A part that is
//! missing gives `OLP_ERROR_STATE`.

use std::ffi::c_char;

use super::handle::{olp_search, read_search};
use crate::base::Array;
use crate::capi::boundary::coded::{Coded, sum_of_flags};
use crate::capi::boundary::constants::*;
use crate::capi::boundary::fault::{Checked, Fault, joined};
use crate::capi::boundary::guard::code_of;
use crate::capi::boundary::pointers::{OutArray, input, put, put_text, word_of};
use crate::capi::foreign::steering::olp_search_progress;
use crate::capi::oracles::tags::put_tags;
use crate::capi::values::rational::{olp_rational, put_if_any, put_rational};
use crate::capi::values::vector::{olp_vector, put_vector};
use crate::{Rounding, SearchProgress};

unsafe fn put_figure(progress: &SearchProgress, name: *const c_char, value: *mut f64) -> Checked {
    let found = match word_of(name, "name")? {
        "nodes" => progress.nodes as f64,
        "open_nodes" => progress.open_nodes as f64,
        "seconds" => progress.seconds,
        "gap" => progress.gap(),
        "has_gap" => f64::from(progress.gap().is_finite()),
        other => return Err(Fault::argument(format_args!("a search's progress has no {other:?}"))),
    };
    put(value, "value", found)
}

/// Gives the status: optimal, infeasible, unbounded, cutoff, relaxation-unbounded, or stopped while nodes are open.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_status(search: *const olp_search, status: *mut i32) -> i32 {
    read_search(search, |search| put(status, "status", search.status().code()))
}

/// Gives why the last run, search of a subtree or merge stopped, or `OLP_REASON_NONE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_reason(search: *const olp_search, reason: *mut i32) -> i32 {
    read_search(search, |search| put(reason, "reason", search.stop_reason().map_or(OLP_REASON_NONE, Coded::code)))
}

/// Gives the sum of those of `OLP_HAS_OBJECTIVE`, `OLP_HAS_BOUND`, `OLP_HAS_POINT` and `OLP_HAS_RAY` that hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_parts(search: *const olp_search, parts: *mut i32) -> i32 {
    read_search(search, |search| {
        let flags = [
            (OLP_HAS_OBJECTIVE, search.objective().is_ok()),
            (OLP_HAS_BOUND, search.bound().is_some()),
            (OLP_HAS_POINT, search.point().is_some()),
            (OLP_HAS_RAY, search.ray().is_some()),
        ];
        put(parts, "parts", sum_of_flags(flags))
    })
}

/// Gives the proven optimum.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_objective(search: *const olp_search, objective: *mut olp_rational) -> i32 {
    read_search(search, |search| put_rational(objective, "objective", search.objective()?))
}

/// Gives the objective value that no solution is proven to beat.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_bound(search: *const olp_search, bound: *mut olp_rational) -> i32 {
    read_search(search, |search| put_rational(bound, "bound", search.status().part("bound", search.bound())?))
}

/// Gives the objective value of the best solution, which there is just when there is a point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_best_value(search: *const olp_search, value: *mut olp_rational) -> i32 {
    read_search(search, |search| put_rational(value, "value", search.status().part("solution", search.best_value())?))
}

/// Gives the nonzero values of the best solution, by column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_point(search: *const olp_search, point: *mut olp_vector) -> i32 {
    read_search(search, |search| put_vector(point, "point", search.status().part("solution", search.point())?.iter()))
}

/// Gives every column of the best solution as the nearest double. `values` needs room for `olp_search_column_count`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_doubles(search: *const olp_search, capacity: i64, values: *mut f64) -> i32 {
    read_search(search, |search| {
        let point = search.status().part("solution", search.point())?;
        let doubles: Array<_> = point.iter().map(|(_, value)| value.to_f64(Rounding::Nearest)).collect();
        OutArray::new(capacity, values, "values", search.column_count())?.scatter(0.0, point.indices(), &doubles);
        Ok(())
    })
}

/// Gives the nonzero values of an improving ray from the point, by column. They are integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_ray(search: *const olp_search, ray: *mut olp_vector) -> i32 {
    read_search(search, |search| put_vector(ray, "ray", search.status().part("ray", search.ray())?.iter()))
}

/// Gives the number of columns, those that a pricing oracle has brought included. None leaves during a search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_column_count(search: *const olp_search, count: *mut i64) -> i32 {
    read_search(search, |search| put(count, "count", search.column_count() as i64))
}

/// As `olp_get_column_tags`. `has_tags` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_column_tags(
    search: *const olp_search,
    first: i32,
    count: i64,
    tags: *mut u64,
    has_tags: *mut i32,
) -> i32 {
    read_search(search, |search| {
        put_tags(("column", search.column_count()), (first, count), tags, has_tags, |column| search.column_tag(column))
    })
}

/// Gives what went wrong without ending a run as text in `buffer`, each warning once and on a line of its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_warnings(
    search: *const olp_search,
    capacity: i64,
    buffer: *mut c_char,
    length: *mut i64,
) -> i32 {
    read_search(search, |search| {
        let lines = search.warnings().iter().map(|warning| warning.replace('\n', " ") + "\n");
        put_text(capacity, buffer, length, &joined(lines))
    })
}

/// As `olp_get_statistic`, for the last run, or the last subtree that was searched or merged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_get_statistic(
    search: *const olp_search,
    name: *const c_char,
    value: *mut f64,
) -> i32 {
    read_search(search, |search| put(value, "value", search.statistics().get(word_of(name, "name")?)?))
}

/// As `olp_search_progress_get`, for the search as it now stands, with the seconds of the last run.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_get_progress(
    search: *const olp_search,
    name: *const c_char,
    value: *mut f64,
) -> i32 {
    read_search(search, |search| put_figure(&search.progress(), name, value))
}

/// Gives the "nodes" of all runs, the "open_nodes", this run's "seconds", or the "gap": the distance from the bound to
/// the best value, over the size of that value. It is infinite while either is missing, and if only the value is 0.
/// "has_gap" is 1 if it is finite and 0 if not. `OLP_ERROR_ARGUMENT` for any other name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_progress_get(
    progress: *const olp_search_progress,
    name: *const c_char,
    value: *mut f64,
) -> i32 {
    code_of(|| put_figure(&input(progress, "progress")?.0, name, value))
}

/// Gives whether a bound is proven yet, as 1 or 0, and its value if one is. `value` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_progress_bound(
    progress: *const olp_search_progress,
    has_value: *mut i32,
    value: *mut olp_rational,
) -> i32 {
    code_of(|| put_if_any(has_value, value, input(progress, "progress")?.0.bound.as_ref()))
}

/// Gives whether there is a solution yet, as 1 or 0, and the best one's objective value if there is. `value` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_progress_best_value(
    progress: *const olp_search_progress,
    has_value: *mut i32,
    value: *mut olp_rational,
) -> i32 {
    code_of(|| put_if_any(has_value, value, input(progress, "progress")?.0.best_value.as_ref()))
}
