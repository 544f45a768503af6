//! Callbacks: the two oracles, the log and the progress callback. All run on the thread that solves.

use std::ffi::{c_char, c_void};
use std::ops::ControlFlow;

use super::call::Call;
use super::cuts::olp_cuts;
use super::query::olp_query;
use crate::capi::boundary::constants::*;
use crate::capi::boundary::fault::{Checked, Fault};
use crate::capi::boundary::float_environment::Host;
use crate::capi::boundary::guard::{c_string, code_of};
use crate::capi::boundary::pointers::{input, put, text_of};
use crate::capi::lp::solver::{change_state, olp_solver};
use crate::{Callbacks, Cuts, Error, Oracle, Progress, Query, Verdict};

/// An oracle: adds any number of valid rows to `cuts`, and returns `OLP_ACCEPT`, `OLP_SEPARATED`, `OLP_PASS` or
/// `OLP_STOP`. Any other value, 0 included, ends the solve with `OLP_ERROR_ORACLE`.
pub type olp_oracle_fn =
    Option<unsafe extern "C" fn(user: *mut c_void, query: *const olp_query, cuts: *mut olp_cuts) -> i32>;

/// Receives one line of the log, without a line break. The text lives until the callback returns.
pub type olp_log_fn = Option<unsafe extern "C" fn(user: *mut c_void, line: *const c_char)>;

/// Is told of progress, and returns `OLP_CONTINUE`. `OLP_STOP`, or any other value, ends the solve as stopped.
pub type olp_progress_fn = Option<unsafe extern "C" fn(user: *mut c_void, progress: *const olp_progress) -> i32>;

/// How far a solve has come. It lives until the progress callback returns.
pub struct olp_progress(Progress);

struct ForeignOracle {
    function: unsafe extern "C" fn(*mut c_void, *const olp_query, *mut olp_cuts) -> i32,
    user: *mut c_void,
    host: Host,
    /// These outlive each call, so that a pointer kept past its callback is refused and not followed.
    handles: std::sync::Arc<(olp_query, olp_cuts)>,
}

impl Oracle for ForeignOracle {
    fn separate(&mut self, query: &Query<'_>, cuts: &mut Cuts) -> crate::Result<Verdict> {
        let (query_handle, cuts_handle) = &*self.handles;
        let callback =
            || unsafe { (self.function)(self.user, query_handle, std::ptr::from_ref(cuts_handle).cast_mut()) };
        match query_handle.0.during(query, cuts, || self.host.call(callback))? {
            OLP_ACCEPT => Ok(Verdict::Accept),
            OLP_SEPARATED => Ok(Verdict::Separated),
            OLP_PASS => Ok(Verdict::Pass),
            OLP_STOP => Ok(Verdict::Stop),
            other => Err(Error::Oracle(format!(
                "the oracle returned {other}, which is none of OLP_ACCEPT, OLP_SEPARATED, OLP_PASS and OLP_STOP"
            ))),
        }
    }
}

/// A C function as an oracle, or none for null.
pub(crate) fn foreign_oracle(function: olp_oracle_fn, user: *mut c_void, host: &Host) -> Option<Box<dyn Oracle>> {
    let call = std::sync::Arc::new(Call::default());
    let handles = (olp_query(call.clone()), olp_cuts(call)).into();
    Some(Box::new(ForeignOracle { function: function?, user, host: host.clone(), handles }))
}

fn takes_rays(flags: i32) -> Checked<bool> {
    if flags & !OLP_TAKES_RAYS == 0 { Ok(flags != 0) } else { Err(Fault::unknown_constant("flags", flags)) }
}

unsafe fn register(solver: *mut olp_solver, set: impl FnOnce(&mut Callbacks<'static>, Host) -> Checked) -> i32 {
    change_state(solver, |state| set(&mut state.callbacks, state.host.clone()).map(|()| state.has_callbacks = true))
}

/// Sets the exact oracle, the judge. Its queries satisfy every bound, explicit row and pooled row exactly.
///
/// `oracle` may be NULL, which removes it. `user` is passed back as it is. `flags` is 0 or `OLP_TAKES_RAYS`. The pool
/// stays: call `olp_clear_pool` if the new oracle describes another polyhedron.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_exact_oracle(
    solver: *mut olp_solver,
    oracle: olp_oracle_fn,
    user: *mut c_void,
    flags: i32,
) -> i32 {
    register(solver, |callbacks, host| {
        takes_rays(flags).map(|rays| callbacks.set_exact_oracle(foreign_oracle(oracle, user, &host), rays))
    })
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
    register(solver, |callbacks, host| {
        takes_rays(flags).map(|rays| callbacks.set_float_oracle(foreign_oracle(oracle, user, &host), rays))
    })
}

/// Sets the receiver of log lines. `log` may be NULL, which makes the solver silent, as it is at first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_log(solver: *mut olp_solver, log: olp_log_fn, user: *mut c_void) -> i32 {
    register(solver, |callbacks, host| {
        callbacks.set_log(log.map(|log| {
            Box::new(move |line: &str| {
                let line = c_string(line);
                host.call(|| log(user, line.as_ptr()));
            }) as _
        }));
        Ok(())
    })
}

/// Sets the progress callback. `progress` may be NULL, which removes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_progress(
    solver: *mut olp_solver,
    progress: olp_progress_fn,
    user: *mut c_void,
) -> i32 {
    register(solver, |callbacks, host| {
        callbacks.set_progress(progress.map(|progress| {
            Box::new(move |state: &Progress| match host.call(|| progress(user, &olp_progress(*state))) {
                OLP_CONTINUE => ControlFlow::Continue(()),
                _ => ControlFlow::Break(()),
            }) as _
        }));
        Ok(())
    })
}

/// Gives "iterations", "oracle_calls" or "seconds" so far, or "estimate": a guess at the objective value that proves
/// nothing, and is NaN if there is none. `OLP_ERROR_ARGUMENT` for any other name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_progress_get(progress: *const olp_progress, name: *const c_char, value: *mut f64) -> i32 {
    code_of(|| {
        let olp_progress(progress) = input(progress, "progress")?;
        let found = match text_of(name, "name")? {
            "iterations" => progress.iterations as f64,
            "oracle_calls" => progress.oracle_calls as f64,
            "seconds" => progress.seconds,
            "estimate" => progress.estimate.unwrap_or(f64::NAN),
            other => return Err(Fault::argument(format_args!("progress has no {other:?}"))),
        };
        put(value, "value", found)
    })
}
