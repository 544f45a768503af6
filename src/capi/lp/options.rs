//! Options, the cutoff and statistics. Options and statistics go by name. None of these calls ends the solution.

use std::ffi::c_char;

use super::solver::{change, olp_solver, read};
use crate::capi::boundary::fault::Checked;
use crate::capi::boundary::guard::code_of;
use crate::capi::boundary::pointers::{Out, index_of, put, put_text, word_of};
use crate::capi::values::numbers::{cutoff_of, olp_numbers};
use crate::capi::values::rational::olp_rational;
use crate::{Options, Statistics};

unsafe fn set(solver: *mut olp_solver, name: *const c_char, value: impl FnOnce() -> Checked<String>) -> i32 {
    change(solver, |solver| Ok(solver.options_mut().set(word_of(name, "name")?, &value()?)?))
}

unsafe fn put_name(names: &[&str], index: i64, capacity: i64, buffer: *mut c_char, length: *mut i64) -> i32 {
    code_of(|| put_text(capacity, buffer, length, names[index_of(index, "index", names.len())?]))
}

/// Sets an option from text, such as "method" to "geometric", or "time_limit" to "2.5" or "none".
/// `OLP_ERROR_ARGUMENT` for an unknown name or a value that the option does not take; the message lists what is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_option(solver: *mut olp_solver, name: *const c_char, value: *const c_char) -> i32 {
    set(solver, name, || Ok(word_of(value, "value")?.into()))
}

/// As `olp_set_option`, from an integer. 1 and 0 are true and false.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_option_int64(solver: *mut olp_solver, name: *const c_char, value: i64) -> i32 {
    set(solver, name, || Ok(value.to_string()))
}

/// As `olp_set_option`, from a double. Infinity removes a limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_option_double(solver: *mut olp_solver, name: *const c_char, value: f64) -> i32 {
    set(solver, name, || Ok(value.to_string()))
}

/// Gives an option as text in `buffer`, which `olp_set_option` reads back. `OLP_ERROR_ARGUMENT` for an unknown name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_option(
    solver: *const olp_solver,
    name: *const c_char,
    capacity: i64,
    buffer: *mut c_char,
    length: *mut i64,
) -> i32 {
    read(solver, |solver| put_text(capacity, buffer, length, &solver.options().get(word_of(name, "name")?)?))
}

/// The number of options.
#[unsafe(no_mangle)]
pub extern "C" fn olp_option_count() -> i64 {
    Options::NAMES.len() as i64
}

/// Gives the name of an option as text in `buffer`. `OLP_ERROR_INDEX` unless `index` is below `olp_option_count`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_option_name(index: i64, capacity: i64, buffer: *mut c_char, length: *mut i64) -> i32 {
    put_name(Options::NAMES, index, capacity, buffer, length)
}

/// Makes solves end as `OLP_STATUS_CUTOFF` as soon as duals prove that the optimum is no better than `cutoff`, which
/// has one entry. `cutoff` may be NULL, which removes the cutoff.
///
/// Plus infinity when minimising, or minus infinity when maximising, removes it too, and it stays removed if the sense
/// changes later. The other infinity is `OLP_ERROR_NUMBER`. `DBL_MAX` and `INT64_MAX` are numbers here.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_cutoff(solver: *mut olp_solver, cutoff: *const olp_numbers) -> i32 {
    change(solver, |solver| {
        solver.set_cutoff(cutoff_of(cutoff, solver.model().sense())?);
        Ok(())
    })
}

/// Gives whether there is a cutoff, as 1 or 0, and its value if there is. `cutoff` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_cutoff(
    solver: *const olp_solver,
    has_cutoff: *mut i32,
    cutoff: *mut olp_rational,
) -> i32 {
    read(solver, |solver| {
        let (cutoff, has_cutoff) = (Out::optional(cutoff, "cutoff")?, Out::new(has_cutoff, "has_cutoff")?);
        if let Some(value) = solver.cutoff() {
            cutoff.set(value.clone());
        }
        has_cutoff.put(solver.cutoff().is_some().into());
        Ok(())
    })
}

/// Gives a statistic of the last solve or strong branching, such as "oracle_calls" or "solver_seconds".
/// `OLP_ERROR_ARGUMENT` for an unknown name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_statistic(solver: *const olp_solver, name: *const c_char, value: *mut f64) -> i32 {
    read(solver, |solver| put(value, "value", solver.statistics().get(word_of(name, "name")?)?))
}

/// As `olp_get_statistic`, over all the solves of this solver.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_total_statistic(
    solver: *const olp_solver,
    name: *const c_char,
    value: *mut f64,
) -> i32 {
    read(solver, |solver| put(value, "value", solver.total_statistics().get(word_of(name, "name")?)?))
}

/// The number of statistics.
#[unsafe(no_mangle)]
pub extern "C" fn olp_statistic_count() -> i64 {
    Statistics::NAMES.len() as i64
}

/// Gives the name of a statistic as text in `buffer`. `OLP_ERROR_INDEX` unless `index` is below `olp_statistic_count`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_statistic_name(index: i64, capacity: i64, buffer: *mut c_char, length: *mut i64) -> i32 {
    put_name(Statistics::NAMES, index, capacity, buffer, length)
}
