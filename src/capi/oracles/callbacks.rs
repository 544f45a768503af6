//! Callbacks: the oracles that separate and price, the callback for entries, the log and the progress callback. All run
//! on the thread that solves.

use std::ffi::{c_char, c_void};

use crate::capi::boundary::constants::*;
use crate::capi::boundary::fault::{Checked, Fault};
use crate::capi::boundary::guard::code_of;
use crate::capi::boundary::pointers::{input, put, word_of};
use crate::capi::foreign::oracle::{OracleFunction, olp_oracle_fn};
use crate::capi::foreign::pricer::{EntriesFunction, PricerFunction, olp_entries_fn, olp_pricer_fn};
use crate::capi::foreign::registry::{CallbackRegistry, Exactness, olp_log_fn, olp_progress, olp_progress_fn};
use crate::capi::lp::solver::{change_state, olp_solver};
use crate::solver::OracleKind;

pub(crate) fn takes_rays(flags: i32) -> Checked<bool> {
    if flags & !OLP_TAKES_RAYS == 0 { Ok(flags != 0) } else { Err(Fault::unknown_constant("flags", flags)) }
}

unsafe fn register(solver: *mut olp_solver, set: impl FnOnce(&mut CallbackRegistry)) -> i32 {
    change_state(solver, |state| {
        set(&mut state.registry);
        Ok(())
    })
}

unsafe fn register_oracle(solver: *mut olp_solver, kind: Exactness, given: Option<OracleFunction>, flags: i32) -> i32 {
    change_state(solver, |state| {
        state.registry.set_oracle(kind, given, takes_rays(flags)?);
        state.solver.declare_oracle([OracleKind::Exact, OracleKind::Float][kind as usize], given.is_some());
        Ok(())
    })
}

unsafe fn register_pricer(solver: *mut olp_solver, kind: Exactness, given: Option<PricerFunction>) -> i32 {
    change_state(solver, |state| {
        state.registry.set_pricer(kind, given);
        state.solver.declare_oracle([OracleKind::ExactPricer, OracleKind::FloatPricer][kind as usize], given.is_some());
        Ok(())
    })
}

/// Sets the exact oracle, the judge. Its queries satisfy every bound, explicit row and pooled row exactly.
///
/// `oracle` may be NULL, which removes it. `user` is passed back as it is. `flags` is 0 or `OLP_TAKES_RAYS`. The pool
/// stays: call `olp_clear_pool` if the new oracle describes another polyhedron. A new oracle ends the solution,
/// which it has not judged; removing one does not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_exact_oracle(
    solver: *mut olp_solver,
    oracle: olp_oracle_fn,
    user: *mut c_void,
    flags: i32,
) -> i32 {
    register_oracle(solver, Exactness::Exact, OracleFunction::new(oracle, user), flags)
}

/// Sets the float oracle, which is drained before the exact one is asked. Its queries are only nearly feasible, and its
/// rows are taken as given. `oracle` may be NULL; the arguments are those of `olp_set_exact_oracle`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_float_oracle(
    solver: *mut olp_solver,
    oracle: olp_oracle_fn,
    user: *mut c_void,
    flags: i32,
) -> i32 {
    register_oracle(solver, Exactness::Float, OracleFunction::new(oracle, user), flags)
}

/// Sets the exact pricing oracle. Only its word proves anything about the columns outside the LP. `pricer` may be NULL,
/// which removes it. A new pricer ends the solution; the columns that are loaded stay.
///
/// Beside a separation oracle or pooled rows, a solve needs `olp_set_entries` too, or gives `OLP_ERROR_STATE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_exact_pricer(
    solver: *mut olp_solver,
    pricer: olp_pricer_fn,
    user: *mut c_void,
) -> i32 {
    register_pricer(solver, Exactness::Exact, PricerFunction::new(pricer, user))
}

/// Sets the float pricing oracle, which is drained before the exact one is asked. Its columns are taken as given.
/// `pricer` may be NULL; the rules are those of `olp_set_exact_pricer`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_float_pricer(
    solver: *mut olp_solver,
    pricer: olp_pricer_fn,
    user: *mut c_void,
) -> i32 {
    register_pricer(solver, Exactness::Float, PricerFunction::new(pricer, user))
}

/// Sets the callback that gives the entries of implicit columns in rows that have never met them. `entries` may be
/// NULL, which removes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_entries(solver: *mut olp_solver, entries: olp_entries_fn, user: *mut c_void) -> i32 {
    register(solver, |registry| registry.set_entries(EntriesFunction::new(entries, user)))
}

/// Sets the receiver of log lines. `log` may be NULL, which makes the solver silent, as it is at first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_log(solver: *mut olp_solver, log: olp_log_fn, user: *mut c_void) -> i32 {
    register(solver, |registry| registry.set_log(log, user))
}

/// Sets the progress callback. `progress` may be NULL, which removes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_progress(
    solver: *mut olp_solver,
    progress: olp_progress_fn,
    user: *mut c_void,
) -> i32 {
    register(solver, |registry| registry.set_progress(progress, user))
}

/// Gives "iterations", "oracle_calls" or "seconds" so far, or "estimate": a guess at the objective value that proves
/// nothing, and is NaN if there is none. "has_estimate" is 1 if that is finite and 0 if not, for code whose
/// compiler assumes that there is no NaN. `OLP_ERROR_ARGUMENT` for any other name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_progress_get(progress: *const olp_progress, name: *const c_char, value: *mut f64) -> i32 {
    code_of(|| {
        let olp_progress(progress) = input(progress, "progress")?;
        let found = match word_of(name, "name")? {
            "iterations" => progress.iterations as f64,
            "oracle_calls" => progress.oracle_calls as f64,
            "seconds" => progress.seconds,
            "estimate" => progress.estimate.unwrap_or(f64::NAN),
            "has_estimate" => f64::from(progress.estimate.is_some_and(f64::is_finite)),
            other => return Err(Fault::argument(format_args!("progress has no {other:?}"))),
        };
        put(value, "value", found)
    })
}
