//! One call of a C oracle: lends it the query and the cuts, and sees that none of its failures is lost.

use std::sync::Mutex;

use crate::capi::boundary::constants::*;
use crate::capi::boundary::fault::{Checked, Fault};
use crate::capi::boundary::guard::{FaultLog, lock, shielded};
use crate::{Cuts, Error, Query};

/// Borrows that last as long as the callback runs.
struct Loan {
    query: *const Query<'static>,
    cuts: *mut Cuts,
    /// The first call that failed. An oracle that overlooks it may go on to accept a point that it meant to cut off.
    failure: Option<Fault>,
}

// The lock admits one thread at a time, so an oracle may separate on several.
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
        let Err(fault) = shielded(|| unsafe { work(&*loan.query, &mut *loan.cuts) }) else { return OLP_OK };
        let code = self.faults.record(&fault);
        // That a query does not fit machine words is an answer, on which the oracle turns to big numbers.
        if code == OLP_ERROR_PANIC || code != OLP_ERROR_OVERFLOW && loan.failure.is_none() {
            loan.failure = Some(fault);
        }
        code
    }
}
