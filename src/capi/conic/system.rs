//! Systems: linear inequalities in free variables, on which the conic problems are posed.

use std::ffi::{c_char, c_void};
use std::sync::{Arc, RwLock};

use crate::capi::boundary::coded::Coded;
use crate::capi::boundary::constants::*;
use crate::capi::boundary::fault::{Checked, Fault};
use crate::capi::boundary::float_environment::Host;
use crate::capi::boundary::guard::{
    FaultLog, Handle, guarded, guarded_for_callbacks, message_of, new_shared_handle, release, unless_busy,
    unless_exhausted,
};
use crate::capi::boundary::pointers::{Out, count_of, index_of, put, put_text, word_of};
use crate::capi::foreign::oracle::{OracleFunction, olp_oracle_fn};
use crate::capi::values::numbers::olp_numbers;
use crate::capi::values::rational::{olp_rational, put_bounds};
use crate::capi::values::rows::row_of;
use crate::capi::values::vector::olp_vector;
use crate::conic::{Answer, KnownRow, System};
use crate::{Interrupt, Oracle};

/// Linear inequalities in a number of free variables: those stated, and those that its oracle has returned so far. It
/// is a cone when every side is 0. It holds the answer of its last problem until a row is stated or an oracle is set.
pub struct olp_system {
    state: RwLock<SystemState>,
    interrupt: Interrupt,
    faults: FaultLog,
}

pub(crate) struct SystemState {
    pub system: System,
    pub answer: Option<Answer>,
    oracle: Option<(OracleFunction, Box<dyn Oracle>)>,
    /// Whether this is a fork whose original has an oracle, and none was set here yet.
    awaits_oracle: bool,
    host: Host,
}

impl SystemState {
    fn new(system: System, answer: Option<Answer>) -> Self {
        Self { system, answer, oracle: None, awaits_oracle: false, host: Host::default() }
    }

    fn fork(&self) -> Self {
        let awaits_oracle = self.awaits_oracle || self.oracle.is_some();
        Self { awaits_oracle, ..Self::new(self.system.clone(), self.answer.clone()) }
    }

    fn set_oracle(&mut self, given: Option<OracleFunction>) {
        self.oracle = given.map(|given| (given, given.to_oracle(&self.host)));
        self.awaits_oracle = false;
    }
}

// SAFETY: only the oracle's C pointers are not `Send`, and the caller answers for using them on the calling thread.
unsafe impl Send for SystemState
where
    System: Send,
    Answer: Send,
{
}
// SAFETY: the oracle is called under the write lock alone; a reader only copies its two pointers.
unsafe impl Sync for SystemState
where
    System: Sync,
    Answer: Sync,
{
}

impl Handle for olp_system {
    fn faults(&self) -> &FaultLog {
        &self.faults
    }
}

fn new_system(state: SystemState) -> Checked<olp_system> {
    let (interrupt, state) = (state.system.interrupt(), RwLock::new(state));
    Ok(olp_system { state, interrupt, faults: FaultLog::default() })
}

/// The body of a call that copies a system into its argument `name`.
unsafe fn copy_system(
    system: *const olp_system,
    copy: *mut *mut olp_system,
    name: &'static str,
    make: impl FnOnce(&SystemState) -> SystemState,
) -> i32 {
    read_system(system, |state| {
        Out::new(copy, name)?.put(new_shared_handle(|| new_system(make(state)))?);
        Ok(())
    })
}

/// The body of a call that reads a system.
pub(crate) unsafe fn read_system(system: *const olp_system, work: impl FnOnce(&SystemState) -> Checked) -> i32 {
    guarded(system, |handle| work(&*unless_busy(handle.state.try_read())?))
}

unsafe fn change_system(system: *mut olp_system, work: impl FnOnce(&mut SystemState) -> Checked) -> i32 {
    guarded(system, |handle| work(&mut *unless_busy(handle.state.try_write())?))
}

/// The body of a call that poses a problem. One that fails keeps no row, so the answer before it still holds.
pub(crate) unsafe fn pose(
    system: *mut olp_system,
    outcome: *mut i32,
    problem: impl FnOnce(&mut System, Option<&mut dyn Oracle>) -> Checked<Answer>,
) -> i32 {
    guarded_for_callbacks(system, |handle, settings| {
        let (state, outcome) = (&mut *unless_busy(handle.state.try_write())?, Out::optional(outcome, "outcome")?);
        if state.awaits_oracle {
            return Err(Fault::new(OLP_ERROR_STATE, "this system is a fork, and its oracle has not been set again"));
        }
        state.host.adopt(settings);
        let answer = problem(&mut state.system, state.oracle.as_mut().map(|oracle| &mut *oracle.1 as _))?;
        outcome.put(state.answer.insert(answer).outcome().code());
        Ok(())
    })
}

fn known_row(state: &SystemState, row: i32) -> Checked<&KnownRow> {
    Ok(&state.system.rows()[index_of(row, "row", state.system.rows().len())?])
}

/// A new system with no variables: `olp_system_reset` gives it some. It is NULL if memory is refused. The caller frees
/// it with `olp_system_free`.
#[unsafe(no_mangle)]
pub extern "C" fn olp_system_new() -> *mut olp_system {
    unless_exhausted(|| new_system(SystemState::new(System::new(0)?, None)))
}

/// Frees a system, or does nothing for NULL. If its own oracle frees it, the problem is interrupted first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_system_free(system: *mut olp_system) {
    if olp_system_interrupt(system) == OLP_OK {
        release(Arc::from_raw(system));
    }
}

/// The message of the last call that failed on this system.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_system_error(system: *const olp_system) -> *const c_char {
    message_of(system)
}

/// As `olp_system_fork`, but the copy does not wait for the oracle: if that is not set again, its problems are about the
/// known rows alone. The caller frees it with `olp_system_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_system_clone(system: *const olp_system, clone: *mut *mut olp_system) -> i32 {
    copy_system(system, clone, "clone", |state| SystemState { awaits_oracle: false, ..state.fork() })
}

/// Gives a new system with the same rows, options and answer, and no oracle. If the original has one, the copy's problems
/// give `OLP_ERROR_STATE` until an oracle is set on it, be it to NULL. The caller frees it with `olp_system_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_system_fork(system: *const olp_system, copy: *mut *mut olp_system) -> i32 {
    copy_system(system, copy, "copy", SystemState::fork)
}

/// As `olp_system_fork`, and the copy has the original's oracle, which gets `user`. `user` may be NULL, which keeps the
/// original's. The caller frees the copy with `olp_system_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_system_fork_with_oracle(
    system: *const olp_system,
    user: *mut c_void,
    copy: *mut *mut olp_system,
) -> i32 {
    copy_system(system, copy, "copy", |state| {
        let mut fork = state.fork();
        if let Some((given, _)) = &state.oracle {
            fork.set_oracle(Some(given.for_user(user)));
        }
        fork
    })
}

/// Makes the system the whole space of `dimension` variables. Its options and its oracle stay. `OLP_ERROR_TOO_LARGE`
/// past the geometric engine's limit on dimension.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_system_reset(system: *mut olp_system, dimension: i64) -> i32 {
    change_system(system, |state| {
        Ok(state.system.reset(count_of(dimension, "dimension", usize::MAX)?).map(|()| state.answer = None)?)
    })
}

/// States the row `lower <= a x <= upper`, numbered on from the last known row. `columns` and `values` have `length`
/// entries. `lower` and `upper` have one, and may be NULL. `flags` is 0 or `OLP_STRICT`. `OLP_ERROR_ARGUMENT` for a zero
/// row that separates nothing, and for a strict row without exactly one side.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_system_add_row(
    system: *mut olp_system,
    length: i64,
    columns: *const i32,
    values: *const olp_numbers,
    lower: *const olp_numbers,
    upper: *const olp_numbers,
    flags: i32,
) -> i32 {
    change_system(system, |state| {
        let row = row_of(state.system.dimension(), length, columns, values, lower, upper)?;
        match flags {
            0 => state.system.add_row(row)?,
            OLP_STRICT => state.system.add_strict_row(row)?,
            _ => return Err(Fault::unknown_constant("flags", flags)),
        };
        state.answer = None;
        Ok(())
    })
}

/// Sets the exact oracle for the rows that are not known yet. `oracle` may be NULL, which says that there are none.
/// Each problem says whether it is shown points or rays. The rows learnt from an earlier oracle stay. A new
/// oracle ends the answer, which it has not judged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_system_set_oracle(
    system: *mut olp_system,
    oracle: olp_oracle_fn,
    user: *mut c_void,
) -> i32 {
    change_system(system, |state| {
        state.set_oracle(OracleFunction::new(oracle, user));
        state.answer.take_if(|_| oracle.is_some());
        Ok(())
    })
}

/// As `olp_set_option`. Only "inner_method", "threads" and the limits on time, calls, iterations and memory apply.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_system_set_option(
    system: *mut olp_system,
    name: *const c_char,
    value: *const c_char,
) -> i32 {
    change_system(system, |state| {
        Ok(state.system.options_mut().set(word_of(name, "name")?, word_of(value, "value")?)?)
    })
}

/// As `olp_get_option`: gives an option as text in `buffer`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_system_get_option(
    system: *const olp_system,
    name: *const c_char,
    capacity: i64,
    buffer: *mut c_char,
    length: *mut i64,
) -> i32 {
    read_system(system, |state| {
        put_text(capacity, buffer, length, &state.system.options().get(word_of(name, "name")?)?)
    })
}

/// As `olp_get_statistic`, for the last problem.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_system_get_statistic(
    system: *const olp_system,
    name: *const c_char,
    value: *mut f64,
) -> i32 {
    read_system(system, |state| put(value, "value", state.system.statistics().get(word_of(name, "name")?)?))
}

/// As `olp_interrupt`, for the running problem or the next one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_system_interrupt(system: *mut olp_system) -> i32 {
    system.as_ref().map(|handle| handle.interrupt.raise()).map_or(OLP_ERROR_NULL, |()| OLP_OK)
}

/// Withdraws an interrupt that no problem has answered.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_system_clear_interrupt(system: *mut olp_system) -> i32 {
    system.as_ref().map(|handle| handle.interrupt.clear()).map_or(OLP_ERROR_NULL, |()| OLP_OK)
}

/// Gives the number of variables.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_system_get_dimension(system: *const olp_system, dimension: *mut i64) -> i32 {
    read_system(system, |state| put(dimension, "dimension", state.system.dimension() as i64))
}

/// Gives the number of known rows. They are numbered in the order in which they came, stated or learnt.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_system_get_row_count(system: *const olp_system, count: *mut i64) -> i32 {
    read_system(system, |state| put(count, "count", state.system.rows().len() as i64))
}

/// Gives a known row's nonzero coefficients, its tag (0 for a stated row), and its flags (0 or `OLP_STRICT`).
/// `coefficients`, `tag` and `flags` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_system_get_row(
    system: *const olp_system,
    row: i32,
    coefficients: *mut olp_vector,
    tag: *mut u64,
    flags: *mut i32,
) -> i32 {
    read_system(system, |state| {
        let (known, coefficients) = (known_row(state, row)?, Out::optional(coefficients, "coefficients")?);
        let (tag, flags) = (Out::optional(tag, "tag")?, Out::optional(flags, "flags")?);
        coefficients.set(known.row.iter());
        tag.put(known.tag);
        flags.put(if known.is_strict { OLP_STRICT } else { 0 });
        Ok(())
    })
}

/// Gives whether a known row has each side, as 1 or 0, and those that it has. `lower` and `upper` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_system_get_sides(
    system: *const olp_system,
    row: i32,
    has_lower: *mut i32,
    lower: *mut olp_rational,
    has_upper: *mut i32,
    upper: *mut olp_rational,
) -> i32 {
    read_system(system, |state| {
        put_bounds(known_row(state, row)?.row.sides().clone(), has_lower, lower, has_upper, upper)
    })
}
