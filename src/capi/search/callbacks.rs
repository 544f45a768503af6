//! Callbacks of a search. They run on the thread that calls it, but for those that are given to a further thread. Its
//! oracles and its log start as those of its solver, and every run needs the same kinds of exact oracle.

use std::ffi::c_void;

use super::handle::{change_search, olp_search};
use crate::capi::boundary::fault::Fault;
use crate::capi::foreign::oracle::{Given, olp_oracle_fn};
use crate::capi::foreign::pricer::{olp_entries_fn, olp_pricer_fn};
use crate::capi::foreign::registry::{Exactness, olp_log_fn};
use crate::capi::foreign::steering::{
    Advisers, SearchFunctions, ThreadFunctions, olp_search_node_fn, olp_search_progress_fn, olp_solution_fn,
};
use crate::capi::oracles::callbacks::takes_rays;
use crate::control::MAX_THREADS;

unsafe fn register(search: *mut olp_search, set: impl FnOnce(&mut SearchFunctions)) -> i32 {
    change_search(search, |state| {
        set(state.registry.given_mut());
        Ok(())
    })
}

unsafe fn register_oracle(
    search: *mut olp_search,
    kind: Exactness,
    oracle: olp_oracle_fn,
    user: *mut c_void,
    flags: i32,
) -> i32 {
    change_search(search, |state| {
        let takes_rays = takes_rays(flags)?;
        state.registry.given_mut().registry.set_oracle(kind, Given::new(oracle, user), takes_rays);
        Ok(())
    })
}

/// As `olp_set_exact_oracle`. `oracle` may be NULL. All that is proven stays, so a new oracle must describe the same
/// rows as the one before. The option `lazy_rows` says where it is asked.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_set_exact_oracle(
    search: *mut olp_search,
    oracle: olp_oracle_fn,
    user: *mut c_void,
    flags: i32,
) -> i32 {
    register_oracle(search, Exactness::Exact, oracle, user, flags)
}

/// As `olp_set_float_oracle`. `oracle` may be NULL. A search that has a float oracle needs an exact one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_set_float_oracle(
    search: *mut olp_search,
    oracle: olp_oracle_fn,
    user: *mut c_void,
    flags: i32,
) -> i32 {
    register_oracle(search, Exactness::Float, oracle, user, flags)
}

/// As `olp_set_exact_pricer`. `pricer` may be NULL. Such a search has one thread, and no proof, subtree or checkpoint.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_set_exact_pricer(
    search: *mut olp_search,
    pricer: olp_pricer_fn,
    user: *mut c_void,
) -> i32 {
    register(search, |given| given.registry.set_pricer(Exactness::Exact, Given::new(pricer, user)))
}

/// As `olp_set_float_pricer`. `pricer` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_set_float_pricer(
    search: *mut olp_search,
    pricer: olp_pricer_fn,
    user: *mut c_void,
) -> i32 {
    register(search, |given| given.registry.set_pricer(Exactness::Float, Given::new(pricer, user)))
}

/// As `olp_set_entries`. `entries` may be NULL. It is also asked about the rows of splits, by their tags.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_set_entries(
    search: *mut olp_search,
    entries: olp_entries_fn,
    user: *mut c_void,
) -> i32 {
    register(search, |given| given.registry.set_entries(Given::new(entries, user)))
}

/// As `olp_set_log`. `log` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_set_log(search: *mut olp_search, log: olp_log_fn, user: *mut c_void) -> i32 {
    register(search, |given| given.registry.set_log(log, user))
}

/// Sets the callback that is shown each node with a fractional point, and may split it. If it does not, the library
/// chooses. `branch` may be NULL, which removes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_set_branch(
    search: *mut olp_search,
    branch: olp_search_node_fn,
    user: *mut c_void,
) -> i32 {
    register(search, |given| given.advisers.branch = Given::new(branch, user))
}

/// Sets the callback that is shown each node that is branched on, and may propose a point. `heuristic` may be NULL,
/// which removes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_set_heuristic(
    search: *mut olp_search,
    heuristic: olp_search_node_fn,
    user: *mut c_void,
) -> i32 {
    register(search, |given| given.advisers.heuristic = Given::new(heuristic, user))
}

/// Sets the callback that is shown each checked solution that beats all before it. To stop there, it calls
/// `olp_search_interrupt`. `on_solution` may be NULL, which removes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_set_on_solution(
    search: *mut olp_search,
    on_solution: olp_solution_fn,
    user: *mut c_void,
) -> i32 {
    register(search, |given| given.on_solution = Given::new(on_solution, user))
}

/// Sets the callback that is told of progress between nodes, some ten times a second. `progress` may be NULL, which
/// removes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_set_progress(
    search: *mut olp_search,
    progress: olp_search_progress_fn,
    user: *mut c_void,
) -> i32 {
    register(search, |given| given.progress = Given::new(progress, user))
}

/// Gives a further thread its own oracles, branching and heuristic, which only that thread calls. `thread` counts from 1
/// to the option `threads`. The oracles have the flags of the search's own. `exact`, `floating`, `branch` and
/// `heuristic` may be NULL, for none. `exact_user`, `float_user`, `branch_user` and `heuristic_user` may be NULL.
///
/// A search that has any such callback uses one thread, with a warning, until this is called. From then on a run on
/// several threads gives `OLP_ERROR_STATE` unless it was called for each, with an exact oracle just if the search has
/// one. Callbacks that are safe to call from several threads at once can be given to each with the same `user`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_set_thread_callbacks(
    search: *mut olp_search,
    thread: i32,
    exact: olp_oracle_fn,
    exact_user: *mut c_void,
    floating: olp_oracle_fn,
    float_user: *mut c_void,
    branch: olp_search_node_fn,
    branch_user: *mut c_void,
    heuristic: olp_search_node_fn,
    heuristic_user: *mut c_void,
) -> i32 {
    change_search(search, |state| {
        if !(1..=MAX_THREADS as i32).contains(&thread) {
            return Err(Fault::argument(format_args!("thread is {thread}, but must be from 1 to {MAX_THREADS}")));
        }
        let oracles = [Given::new(exact, exact_user), Given::new(floating, float_user)];
        let advisers =
            Advisers { branch: Given::new(branch, branch_user), heuristic: Given::new(heuristic, heuristic_user) };
        state.registry.given_mut().threads.insert(thread as usize, ThreadFunctions { oracles, advisers });
        Ok(())
    })
}

/// Removes the callbacks of all further threads.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_clear_thread_callbacks(search: *mut olp_search) -> i32 {
    register(search, |given| given.threads = Default::default())
}
