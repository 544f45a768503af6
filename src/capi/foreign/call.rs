//! One call of a C oracle: lends it the query and the cuts, and sees that none of its failures is lost.

use std::sync::{Arc, Mutex};

use crate::capi::boundary::constants::*;
use crate::capi::boundary::fault::{Checked, Fault};
use crate::capi::boundary::guard::{FaultLog, Handle, lock, shielded};
use crate::{Cuts, Error, Query};

/// Borrows that last as long as the callback runs.
struct Loan {
    query: *const Query<'static>,
    cuts: *mut Cuts,
    /// The first call that failed. An oracle that overlooks it may go on to accept a point that it meant to cut off.
    failure: Option<Fault>,
}

// SAFETY: the pointers stand for borrows of `Send` values, and the lock admits one thread at a time to them.
unsafe impl Send for Loan
where
    Query<'static>: Send,
    Cuts: Send,
{
}

/// What a query handle and its cuts handle share.
#[derive(Default)]
pub(crate) struct Call {
    loan: Mutex<Option<Loan>>,
    pub faults: FaultLog,
}

impl Call {
    /// Runs the callback with both on loan.
    pub fn during(&self, query: &Query<'_>, cuts: &mut Cuts, callback: impl FnOnce() -> i32) -> crate::Result<i32> {
        *lock(&self.loan) = Some(Loan { query: std::ptr::from_ref(query).cast(), cuts, failure: None });
        let verdict = callback();
        let Some(Fault { code, message }) = lock(&self.loan).take().and_then(|loan| loan.failure) else {
            return Ok(verdict);
        };
        match code {
            // Now that no C frame is in the way, the panic goes on to poison the solver.
            OLP_ERROR_PANIC => std::panic::resume_unwind(Box::new(message)),
            OLP_ERROR_MEMORY => Err(Error::OutOfMemory),
            OLP_ERROR_CALLBACK => Err(Error::Callback(message)),
            _ => Err(Error::Oracle(format!("a call from the oracle failed: {message}"))),
        }
    }

    /// The body of a call on a query or on cuts.
    pub fn enter(&self, work: impl FnOnce(&Query<'_>, &mut Cuts) -> Checked) -> i32 {
        let mut loan = lock(&self.loan);
        let Some(loan) = loan.as_mut() else {
            return self.faults.record(&Fault::new(OLP_ERROR_STATE, "a query and its cuts end with their oracle call"));
        };
        // SAFETY: a loan exists only while `during` holds both borrows, and `during` needs this lock to end it.
        let Err(fault) = shielded(|| unsafe { work(&*loan.query, &mut *loan.cuts) }) else { return OLP_OK };
        let code = self.faults.record(&fault);
        // That a query does not fit machine words is an answer, on which the oracle turns to big numbers.
        if code == OLP_ERROR_PANIC || code != OLP_ERROR_OVERFLOW && loan.failure.is_none() {
            loan.failure = Some(fault);
        }
        code
    }
}

/// A sparse point, or a ray, which is a query with denominator 0. It belongs to the solver, and ends with the oracle
/// call. A call on it that fails, but for `OLP_ERROR_OVERFLOW`, makes the solve fail whatever the oracle returns.
pub struct olp_query(pub(crate) Arc<Call>);

impl Handle for olp_query {
    fn faults(&self) -> &FaultLog {
        &self.0.faults
    }
}

/// Collects the rows of one oracle call; the pool drops those that it already has. It belongs to the solver, and ends
/// with the oracle call. A call on it that fails makes the solve fail, whatever the oracle returns.
pub struct olp_cuts(pub(crate) Arc<Call>);

impl Handle for olp_cuts {
    fn faults(&self) -> &FaultLog {
        &self.0.faults
    }
}
