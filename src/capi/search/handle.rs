//! Searches: making, setting up, running and interrupting. A search finds the proven optimum of a solver's model in
//! which the marked columns are integers.

use std::ffi::c_char;
use std::sync::{Arc, RwLock};

use crate::capi::boundary::coded::Coded;
use crate::capi::boundary::constants::{OLP_ERROR_NULL, OLP_OK};
use crate::capi::boundary::fault::Checked;
use crate::capi::boundary::float_environment::Settings;
use crate::capi::boundary::guard::{
    FaultLog, Handle, guarded, guarded_for_callbacks, message_of, new_shared_handle, release, try_box, unless_busy,
};
use crate::capi::boundary::pointers::{Out, put_text, word_of};
use crate::capi::foreign::steering::SearchRegistry;
use crate::capi::lp::solver::{olp_solver, read_state};
use crate::capi::values::numbers::{number_of, olp_numbers};
use crate::capi::values::rows::point_of;
use crate::{Interrupt, Search};

/// Exact branch-and-cut on a copy of a solver, with its options, callbacks, tree and best solution.
pub struct olp_search {
    state: RwLock<Box<SearchState>>,
    /// Outside the lock, so that raising it never waits.
    interrupt: Interrupt,
    faults: FaultLog,
}

pub(super) struct SearchState {
    pub search: Search,
    pub registry: SearchRegistry,
}

// SAFETY: only the registry's C pointers are not `Send`, and the caller answers for using them on the calling thread.
unsafe impl Send for SearchState where Search: Send {}
// SAFETY: the registry is used under the write lock alone.
unsafe impl Sync for SearchState where Search: Sync {}

impl Handle for olp_search {
    fn faults(&self) -> &FaultLog {
        &self.faults
    }
}

/// The body of a call that reads a search.
pub(super) unsafe fn read_search(search: *const olp_search, work: impl FnOnce(&Search) -> Checked) -> i32 {
    guarded(search, |handle| work(&unless_busy(handle.state.try_read())?.search))
}

/// The body of a call that changes a search or its callbacks.
pub(super) unsafe fn change_search(search: *mut olp_search, work: impl FnOnce(&mut SearchState) -> Checked) -> i32 {
    guarded(search, |handle| work(&mut *unless_busy(handle.state.try_write())?))
}

/// The body of a call that runs a search's callbacks. `work` is given the caller's float settings.
pub(super) unsafe fn drive_search(
    search: *mut olp_search,
    work: impl FnOnce(&mut SearchState, Settings) -> Checked,
) -> i32 {
    guarded_for_callbacks(search, |handle, settings| work(&mut *unless_busy(handle.state.try_write())?, settings))
}

unsafe fn set(search: *mut olp_search, name: *const c_char, value: impl FnOnce() -> Checked<String>) -> i32 {
    change_search(search, |state| Ok(state.search.options_mut().set(word_of(name, "name")?, &value()?)?))
}

/// Gives a new search on a copy of the solver: its model with the integer marks, its pool, cutoff, basis and options.
/// The solver may then change or be freed. The caller frees the search with `olp_search_free`.
///
/// The search has the solver's oracles, pricers, callback for entries and log, each with the same `user`, which must
/// stay valid for it. So it can run at once. It does not have the solver's progress callback or its interrupt.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_new(solver: *const olp_solver, search: *mut *mut olp_search) -> i32 {
    read_state(solver, |state| {
        let make = || {
            let (search, registry) = (Search::new(&state.solver)?, SearchRegistry::of_solver(&state.registry));
            let interrupt = search.interrupt();
            let state = RwLock::new(try_box(SearchState { search, registry })?);
            Ok(olp_search { state, interrupt, faults: FaultLog::default() })
        };
        Out::new(search, "search")?.put(new_shared_handle(make)?);
        Ok(())
    })
}

/// Frees a search, or does nothing for NULL. If one of its own callbacks frees it, the run is interrupted first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_free(search: *mut olp_search) {
    if olp_search_interrupt(search) == OLP_OK {
        release(Arc::from_raw(search));
    }
}

/// The message of the last call that failed on this search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_error(search: *const olp_search) -> *const c_char {
    message_of(search)
}

/// As `olp_set_option`. The limits hold for each run anew.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_set_option(
    search: *mut olp_search,
    name: *const c_char,
    value: *const c_char,
) -> i32 {
    set(search, name, || Ok(word_of(value, "value")?.into()))
}

/// As `olp_set_option_int64`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_set_option_int64(search: *mut olp_search, name: *const c_char, value: i64) -> i32 {
    set(search, name, || Ok(value.to_string()))
}

/// As `olp_set_option_double`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_set_option_double(search: *mut olp_search, name: *const c_char, value: f64) -> i32 {
    set(search, name, || Ok(value.to_string()))
}

/// As `olp_get_option`: gives an option as text in `buffer`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_get_option(
    search: *const olp_search,
    name: *const c_char,
    capacity: i64,
    buffer: *mut c_char,
    length: *mut i64,
) -> i32 {
    read_search(search, |search| put_text(capacity, buffer, length, &search.options().get(word_of(name, "name")?)?))
}

/// Gives the next run a solution to start with, in which the columns that are not listed are 0. `columns` and `values`
/// have `length` entries. `columns` may be NULL, which lists the first `length`.
///
/// One that is infeasible gets a warning. Its integer columns are then rounded, and the others solved for.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_add_start(
    search: *mut olp_search,
    length: i64,
    columns: *const i32,
    values: *const olp_numbers,
) -> i32 {
    change_search(search, |SearchState { search, .. }| {
        Ok(search.add_start(point_of(search.column_count(), length, columns, values)?)?)
    })
}

/// States that the objective values of all solutions differ from the objective's constant by multiples of `step`, which
/// has one entry. Nodes then close earlier. It is taken on trust, so no proof can be written; without a pricing oracle
/// the search finds such a step itself. `OLP_ERROR_STATE` once the search has begun.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_set_objective_step(search: *mut olp_search, step: *const olp_numbers) -> i32 {
    change_search(search, |state| Ok(state.search.set_objective_step(number_of(step, "step")?)?))
}

/// Searches until the outcome is proven or a limit is reached, and gives the status. `status` may be NULL. Running again
/// goes on with the open nodes, those of subtrees that are out included.
///
/// `OLP_ERROR_ORACLE` or `OLP_ERROR_CALLBACK` if a callback fails, and `OLP_ERROR_IO` if the first checkpoint cannot be
/// written. `OLP_ERROR_STATE` if the kinds of oracle are not those of the runs before. After an error, all that was
/// proven is kept.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_run(search: *mut olp_search, status: *mut i32) -> i32 {
    drive_search(search, |SearchState { search, registry }, settings| {
        let status = Out::optional(status, "status")?;
        registry.given().check_threads(search.options().threads as usize)?;
        status.put(search.run_with(registry.callbacks_under(settings))?.code());
        Ok(())
    })
}

/// As `olp_interrupt`, for the present run or the next one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_interrupt(search: *mut olp_search) -> i32 {
    search.as_ref().map(|handle| handle.interrupt.raise()).map_or(OLP_ERROR_NULL, |()| OLP_OK)
}

/// Withdraws an interrupt that no run has answered.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_clear_interrupt(search: *mut olp_search) -> i32 {
    search.as_ref().map(|handle| handle.interrupt.clear()).map_or(OLP_ERROR_NULL, |()| OLP_OK)
}
