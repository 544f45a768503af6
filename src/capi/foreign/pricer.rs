//! C functions as a pricing oracle and as the callback for entries.

use std::ffi::c_void;
use std::sync::Arc;

use super::call::{Borrowed, Call, olp_entries, olp_offer, olp_query};
use super::oracle::{Given, verdict_of};
use crate::capi::boundary::constants::OLP_CONTINUE;
use crate::capi::boundary::float_environment::Host;
use crate::{Entries, EntrySource, Error, Offer, Pricer, Query};

/// A pricing oracle: adds any number of columns to `offer`, and returns a verdict as an `olp_oracle_fn` does.
///
/// `duals` has an entry for each explicit row, and after those one for each pooled row whose dual is not 0. With its
/// numerators Y and its denominator d, a column is wanted if `d c - Y a` is negative when minimising, or positive when
/// maximising. For a ray d is 0, which asks for a column that may make the LP feasible; every pricer is shown rays.
/// `OLP_ACCEPT` says that no column outside the LP is wanted, and `OLP_SEPARATED` that one which was added is.
pub type olp_pricer_fn =
    Option<unsafe extern "C" fn(user: *mut c_void, duals: *const olp_query, offer: *mut olp_offer) -> i32>;

/// Adds every nonzero entry of the listed columns in the listed rows, and returns `OLP_CONTINUE`. Any other value, 0
/// included, fails the call that asked with `OLP_ERROR_ORACLE`.
pub type olp_entries_fn = Option<unsafe extern "C" fn(user: *mut c_void, entries: *mut olp_entries) -> i32>;

pub(crate) type PricerFunction = Given<unsafe extern "C" fn(*mut c_void, *const olp_query, *mut olp_offer) -> i32>;
pub(crate) type EntriesFunction = Given<unsafe extern "C" fn(*mut c_void, *mut olp_entries) -> i32>;

impl PricerFunction {
    pub fn to_pricer(self, host: &Host) -> Box<dyn Pricer> {
        let (call, host) = (Arc::new(Call::default()), host.clone());
        // These outlive each call, so that a pointer kept past its callback is refused and not followed.
        let handles = Arc::new((olp_query(call.clone()), olp_offer(call)));
        Box::new(move |duals: &Query<'_>, offer: &mut Offer| {
            let (query_handle, offer_handle) = &*handles;
            // SAFETY: the caller registered this function for this `user`, and the closure keeps both handles alive.
            let callback =
                || unsafe { (self.function)(self.user, query_handle, std::ptr::from_ref(offer_handle).cast_mut()) };
            verdict_of(query_handle.0.during(Borrowed::Offer(duals, offer), || host.call(callback))?)
        })
    }
}

impl EntriesFunction {
    pub fn to_source(self, host: &Host) -> Box<dyn EntrySource> {
        let (handle, host) = (Arc::new(olp_entries(Arc::default())), host.clone());
        Box::new(move |entries: &mut Entries| {
            // SAFETY: the caller registered this function for this `user`, and the closure keeps the handle alive.
            let callback = || unsafe { (self.function)(self.user, Arc::as_ptr(&handle).cast_mut()) };
            // A foreign runtime returns 0 from a callback that it has abandoned, whose entries must not read as zeros.
            match handle.0.during(Borrowed::Entries(entries), || host.call(callback))? {
                OLP_CONTINUE => Ok(()),
                other => Err(Error::Oracle(format!("the callback for entries returned {other}, not OLP_CONTINUE"))),
            }
        })
    }
}
