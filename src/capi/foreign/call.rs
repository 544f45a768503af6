//! One call of a C callback: lends it what it reads and fills in, and sees that none of its failures is lost.

use std::ffi::{CStr, c_char};
use std::sync::{Arc, Mutex};

use crate::capi::boundary::constants::*;
use crate::capi::boundary::fault::{Checked, Fault, joined};
use crate::capi::boundary::guard::{FaultLog, Handle, lock, shielded};
use crate::capi::boundary::pointers::input;
use crate::{Cuts, Entries, Error, Offer, Query, SearchNode, Split, Vector};

/// Where a callback that is shown a node leaves its answer.
pub(crate) enum Advice<'a> {
    Split(&'a mut Option<Split>),
    Point(&'a mut Option<Vector>),
}

/// What one kind of callback is lent.
pub(crate) enum Borrowed<'a, 'q> {
    Cuts(&'a Query<'q>, &'a mut Cuts),
    Offer(&'a Query<'q>, &'a mut Offer),
    Entries(&'a mut Entries),
    Node(&'a SearchNode<'q>, Advice<'a>),
}

/// Borrows that last as long as the callback runs.
struct Loan {
    borrowed: *mut Borrowed<'static, 'static>,
    /// The first call that failed. An oracle that overlooks it may go on to accept a point that it meant to cut off.
    failure: Option<Fault>,
}

// SAFETY: the pointer stands for borrows of `Send` values, and the lock admits one thread at a time to them.
unsafe impl Send for Loan where (Query<'static>, Cuts, Offer, Entries, SearchNode<'static>, Advice<'static>): Send {}

/// What the handles of one callback share.
#[derive(Default)]
pub(crate) struct Call {
    loan: Mutex<Option<Loan>>,
    pub faults: FaultLog,
}

/// Languages whose pointers have no types can mix the handles up.
fn is_not(wanted: &str) -> Checked {
    Err(Fault::argument(format_args!("the handle is not {wanted}")))
}

/// The body of a `_fail` function.
pub(crate) unsafe fn give_up(message: *const c_char) -> Checked {
    let bytes = CStr::from_ptr(input(message, "message")?).to_bytes();
    let parts =
        bytes.utf8_chunks().flat_map(|part| [part.valid(), if part.invalid().is_empty() { "" } else { "\u{fffd}" }]);
    Err(Fault { code: OLP_ERROR_CALLBACK, message: joined(parts) })
}

impl Call {
    /// Runs the callback with `borrowed` on loan.
    pub fn during(&self, mut borrowed: Borrowed<'_, '_>, callback: impl FnOnce() -> i32) -> crate::Result<i32> {
        let caller = if matches!(borrowed, Borrowed::Node(..)) { "callback" } else { "oracle" };
        *lock(&self.loan) = Some(Loan { borrowed: (&raw mut borrowed).cast(), failure: None });
        let verdict = callback();
        let Some(Fault { code, message }) = lock(&self.loan).take().and_then(|loan| loan.failure) else {
            return Ok(verdict);
        };
        match code {
            // Now that no C frame is in the way, the panic goes on to poison the solver.
            OLP_ERROR_PANIC => std::panic::resume_unwind(Box::new(message)),
            OLP_ERROR_MEMORY => Err(Error::OutOfMemory),
            OLP_ERROR_CALLBACK => Err(Error::Callback(message)),
            _ => Err(Error::Oracle(format!("a call from the {caller} failed: {message}"))),
        }
    }

    /// The body of a call on a query.
    pub fn enter_query(&self, work: impl FnOnce(&Query<'_>) -> Checked) -> i32 {
        self.enter(|borrowed| match borrowed {
            Borrowed::Cuts(query, _) | Borrowed::Offer(query, _) => work(query),
            _ => is_not("a query"),
        })
    }

    /// The body of a call on cuts.
    pub fn enter_cuts(&self, work: impl FnOnce(&Query<'_>, &mut Cuts) -> Checked) -> i32 {
        self.enter(
            |borrowed| if let Borrowed::Cuts(query, cuts) = borrowed { work(query, cuts) } else { is_not("cuts") },
        )
    }

    /// The body of a call on an offer.
    pub fn enter_offer(&self, work: impl FnOnce(&mut Offer) -> Checked) -> i32 {
        self.enter(|borrowed| if let Borrowed::Offer(_, offer) = borrowed { work(offer) } else { is_not("an offer") })
    }

    /// The body of a call on entries.
    pub fn enter_entries(&self, work: impl FnOnce(&mut Entries) -> Checked) -> i32 {
        self.enter(|borrowed| if let Borrowed::Entries(entries) = borrowed { work(entries) } else { is_not("entries") })
    }

    /// The body of a call on a search's node.
    pub fn enter_node(&self, work: impl FnOnce(&SearchNode<'_>, &mut Advice<'_>) -> Checked) -> i32 {
        self.enter(|borrowed| match borrowed {
            Borrowed::Node(node, advice) => work(node, advice),
            _ => is_not("a search's node"),
        })
    }

    fn enter(&self, work: impl FnOnce(&mut Borrowed<'_, '_>) -> Checked) -> i32 {
        let mut loan = lock(&self.loan);
        let Some(loan) = loan.as_mut() else {
            return self.faults.record(&Fault::new(OLP_ERROR_STATE, "this handle has ended with its oracle call"));
        };
        // SAFETY: a loan exists only while `during` holds the borrows, and `during` needs this lock to end it.
        let Err(fault) = shielded(|| unsafe { work(&mut *loan.borrowed) }) else { return OLP_OK };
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
///
/// A pricing oracle is shown duals in the same form: for it, read "row" wherever a call on a query says "column".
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

/// Collects the columns of one pricing call; the solver drops those whose tags are loaded. It belongs to the solver, and
/// ends with the call. A call on it that fails makes the solve fail, whatever the pricer returns.
pub struct olp_offer(pub(crate) Arc<Call>);

impl Handle for olp_offer {
    fn faults(&self) -> &FaultLog {
        &self.0.faults
    }
}

/// Some rows and some columns, whose entries the callback adds. It belongs to the solver, and ends with the call. A call
/// on it that fails makes the solve or the restoring fail, whatever the callback returns.
pub struct olp_entries(pub(crate) Arc<Call>);

impl Handle for olp_entries {
    fn faults(&self) -> &FaultLog {
        &self.0.faults
    }
}

/// A node of a search whose LP is solved, and whose point is fractional. It belongs to the search, and ends with the
/// callback. A call on it that fails makes the run fail, whatever the callback returns.
pub struct olp_search_node(pub(crate) Call);

impl Handle for olp_search_node {
    fn faults(&self) -> &FaultLog {
        &self.0.faults
    }
}
