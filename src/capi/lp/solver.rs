//! Solvers: making, freeing, solving and interrupting.
//!
//! The solver sits behind a lock that is tried and never waited for. So a call from one of its own callbacks, or from a
//! second thread, is refused with a message where it would otherwise alias a running solve.

use std::ffi::{c_char, c_void};
use std::sync::{Arc, Mutex, RwLock};

use crate::capi::boundary::coded::Coded;
use crate::capi::boundary::constants::{OLP_ERROR_NULL, OLP_OK};
use crate::capi::boundary::fault::Checked;
use crate::capi::boundary::guard::{
    FaultLog, Handle, guarded, guarded_for_callbacks, lock, message_of, new_shared_handle, release, try_box,
    unless_busy, unless_exhausted,
};
use crate::capi::boundary::pointers::{Out, put};
use crate::capi::foreign::registry::{CallbackRegistry, Users};
use crate::{Callbacks, Interrupt, Model, Solver, Status};

/// An LP with its options, callbacks, pool, basis and solution.
pub struct olp_solver {
    state: RwLock<Box<SolverState>>,
    /// The model of the running solve, which its callbacks may read.
    solving: Mutex<Option<Model>>,
    /// Outside the lock, so that raising it never waits and borrows nothing that a solve holds.
    interrupt: Interrupt,
    faults: FaultLog,
}

pub(crate) struct SolverState {
    pub solver: Solver,
    /// Kept from solve to solve, so that a stopped one resumes with what the exact oracle has accepted.
    pub registry: CallbackRegistry,
    /// Those of the last model that was read, a line each.
    pub read_warnings: String,
}

// SAFETY: only the registry's C pointers are not `Send`, and the caller answers for using them on the calling thread.
unsafe impl Send for SolverState where Solver: Send {}
// SAFETY: callbacks run under the write lock, but for the one warning of a clone, which an atomic gives to one reader.
unsafe impl Sync for SolverState where Solver: Sync {}

impl Handle for olp_solver {
    fn faults(&self) -> &FaultLog {
        &self.faults
    }
}

fn new_solver(solver: Solver, registry: CallbackRegistry) -> Checked<olp_solver> {
    let interrupt = solver.interrupt();
    let state = RwLock::new(try_box(SolverState { solver, registry, read_warnings: String::new() })?);
    Ok(olp_solver { state, solving: Mutex::default(), interrupt, faults: FaultLog::default() })
}

/// The body of a call that changes a solver or its callbacks.
pub(crate) unsafe fn change_state(solver: *mut olp_solver, work: impl FnOnce(&mut SolverState) -> Checked) -> i32 {
    guarded(solver, |handle| work(&mut *unless_busy(handle.state.try_write())?))
}

/// The body of a call that changes a solver.
pub(crate) unsafe fn change(solver: *mut olp_solver, work: impl FnOnce(&mut Solver) -> Checked) -> i32 {
    change_state(solver, |state| work(&mut state.solver))
}

/// The body of a call that reads what is kept beside a solver.
pub(crate) unsafe fn read_state(solver: *const olp_solver, work: impl FnOnce(&SolverState) -> Checked) -> i32 {
    guarded(solver, |handle| work(&*unless_busy(handle.state.try_read())?))
}

/// The body of a call that reads a solver.
pub(crate) unsafe fn read(solver: *const olp_solver, work: impl FnOnce(&Solver) -> Checked) -> i32 {
    read_state(solver, |state| work(&state.solver))
}

/// The body of a call that reads the model alone, which a callback may do too.
pub(crate) unsafe fn inspect_model(solver: *const olp_solver, work: impl FnOnce(&Model) -> Checked) -> i32 {
    guarded(solver, |handle| match unless_busy(handle.state.try_read()) {
        Ok(state) => work(state.solver.model()),
        Err(busy) => work(lock(&handle.solving).as_ref().ok_or(busy)?),
    })
}

/// Lets callbacks read the model until the solve ends, however it ends.
struct ReadableModel<'a>(&'a Mutex<Option<Model>>);

impl<'a> ReadableModel<'a> {
    fn new(handle: &'a olp_solver, model: &Model) -> Self {
        *lock(&handle.solving) = Some(model.clone());
        Self(&handle.solving)
    }
}

impl Drop for ReadableModel<'_> {
    fn drop(&mut self) {
        *lock(self.0) = None;
    }
}

/// The body of a call that runs the solver's callbacks.
pub(crate) unsafe fn with_callbacks<T>(
    solver: *mut olp_solver,
    work: impl FnOnce(&mut Solver, &mut Callbacks<'static>) -> Checked<T>,
) -> i32 {
    calling_back(solver, CallbackRegistry::was_ever_used, work)
}

/// The body of a call that runs no callbacks but the pricers and the one for entries.
pub(crate) unsafe fn with_pricers(
    solver: *mut olp_solver,
    work: impl FnOnce(&mut Solver, &mut Callbacks<'static>) -> Checked,
) -> i32 {
    calling_back(solver, CallbackRegistry::serves_columns, work)
}

/// A readable model is shared, so a change to it costs a copy: it is kept only if `may_call`.
unsafe fn calling_back<T>(
    solver: *mut olp_solver,
    may_call: fn(&CallbackRegistry) -> bool,
    work: impl FnOnce(&mut Solver, &mut Callbacks<'static>) -> Checked<T>,
) -> i32 {
    guarded_for_callbacks(solver, |handle, settings| {
        let state = &mut *unless_busy(handle.state.try_write())?;
        let _readable = may_call(&state.registry).then(|| ReadableModel::new(handle, state.solver.model()));
        work(&mut state.solver, state.registry.callbacks_under(settings)).map(drop)
    })
}

pub(crate) unsafe fn solve_by(
    solver: *mut olp_solver,
    status: *mut i32,
    solve: impl FnOnce(&mut Solver, &mut Callbacks<'_>) -> crate::Result<Status>,
) -> i32 {
    with_callbacks(solver, |solver, callbacks| {
        let status = Out::optional(status, "status")?;
        status.put(solve(solver, callbacks)?.code());
        Ok(())
    })
}

/// A new solver that minimises, with no columns and no rows, or NULL if memory is refused. The caller frees it with
/// `olp_solver_free`.
#[unsafe(no_mangle)]
pub extern "C" fn olp_solver_new() -> *mut olp_solver {
    unless_exhausted(|| new_solver(Solver::new(), CallbackRegistry::default()))
}

/// Frees a solver, or does nothing for NULL. If one of its own callbacks frees it, the solve is interrupted first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_solver_free(solver: *mut olp_solver) {
    if !solver.is_null() {
        olp_interrupt(solver);
        release(Arc::from_raw(solver));
    }
}

/// The message of the last call that failed on this solver.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_solver_error(solver: *const olp_solver) -> *const c_char {
    message_of(solver)
}

/// As `olp_solver_fork`, but the copy does not wait for the oracles: if they are not set again, it solves the known
/// rows alone and may call that optimal. The original's log is warned of this once, and so is the clone's when it
/// solves without them. The caller frees it with `olp_solver_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_solver_clone(solver: *const olp_solver, clone: *mut *mut olp_solver) -> i32 {
    guarded_for_callbacks(solver, |handle, settings| {
        let (state, clone) = (unless_busy(handle.state.try_read())?, Out::new(clone, "clone")?);
        clone.put(new_shared_handle(|| new_solver(state.solver.clone(), CallbackRegistry::default()))?);
        state.registry.warn_of_clone(settings);
        Ok(())
    })
}

/// Gives a new solver with the same LP, options, cutoff, pool, basis and solution, and no callbacks. It can restore
/// the original's nodes, and may go to another thread. The caller frees it with `olp_solver_free`.
///
/// Its solves give `OLP_ERROR_STATE` until each oracle and pricer that the original has is set on it, be it to NULL.
/// So does any solve that needs the callback for entries, until that is set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_solver_fork(solver: *const olp_solver, copy: *mut *mut olp_solver) -> i32 {
    read(solver, |solver| {
        Out::new(copy, "copy")?.put(new_shared_handle(|| new_solver(solver.fork()?, CallbackRegistry::default()))?);
        Ok(())
    })
}

/// As `olp_solver_fork`, and the copy has the original's oracles, pricers and callback for entries, so it can solve at
/// once. Each gets its own `user`, which must describe the same LP. `exact_user`, `float_user`, `exact_pricer_user`,
/// `float_pricer_user` and `entries_user` may be NULL, which keeps the original's. The caller frees the copy with
/// `olp_solver_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_solver_fork_with_oracles(
    solver: *const olp_solver,
    exact_user: *mut c_void,
    float_user: *mut c_void,
    exact_pricer_user: *mut c_void,
    float_pricer_user: *mut c_void,
    entries_user: *mut c_void,
    copy: *mut *mut olp_solver,
) -> i32 {
    read_state(solver, |state| {
        let pricers = [exact_pricer_user, float_pricer_user];
        let users = Users { oracles: [exact_user, float_user], pricers, entries: entries_user };
        let fork = || new_solver(state.solver.fork()?, state.registry.oracles_for(&users));
        Out::new(copy, "copy")?.put(new_shared_handle(fork)?);
        Ok(())
    })
}

/// Solves exactly, starting from the basis and the pool of the last solve, and gives the status. `status` may be NULL.
///
/// An outcome such as infeasible or stopped is no error. `OLP_ERROR_ORACLE` or `OLP_ERROR_CALLBACK` if an oracle
/// fails; the rows and columns of this solve are dropped then, there is no solution, and the solver can solve again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_solve(solver: *mut olp_solver, status: *mut i32) -> i32 {
    solve_by(solver, status, |solver, callbacks| Ok(solver.solve_with(callbacks)?.status()))
}

/// Proves a bound without the exact finish: drains the float oracle, and checks the float duals as they are.
///
/// That ends as `OLP_STATUS_STOPPED` for `OLP_REASON_BOUND_ONLY`, with a bound, duals and `olp_solution_doubles`, or as
/// `OLP_STATUS_CUTOFF`. Where floats prove nothing, it goes on as `olp_solve` does, with the same errors. `status` may
/// be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_safe_bound(solver: *mut olp_solver, status: *mut i32) -> i32 {
    solve_by(solver, status, |solver, callbacks| Ok(solver.safe_bound(callbacks)?.status()))
}

/// Ends the running solve as stopped, or the next one if none is running. It is safe from any thread, from a callback
/// and from a signal handler.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_interrupt(solver: *mut olp_solver) -> i32 {
    solver.as_ref().map(|handle| handle.interrupt.raise()).map_or(OLP_ERROR_NULL, |()| OLP_OK)
}

/// Withdraws an interrupt that no solve has answered. It is as safe as `olp_interrupt`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_clear_interrupt(solver: *mut olp_solver) -> i32 {
    solver.as_ref().map(|handle| handle.interrupt.clear()).map_or(OLP_ERROR_NULL, |()| OLP_OK)
}

/// Gives a number that grows with every change to the LP, every new oracle and every solve, so that a wrapper can tell
/// whether a result is still the solver's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_revision(solver: *const olp_solver, revision: *mut i64) -> i32 {
    read(solver, |solver| put(revision, "revision", solver.revision() as i64))
}
