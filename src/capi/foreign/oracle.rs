//! A C function as an oracle.

use std::ffi::c_void;
use std::sync::Arc;

use super::call::{Borrowed, Call, olp_cuts, olp_query};
use crate::capi::boundary::constants::*;
use crate::capi::boundary::float_environment::Host;
use crate::{Cuts, Error, Oracle, Query, Verdict};

/// An oracle: adds any number of valid rows to `cuts`, and returns `OLP_ACCEPT`, `OLP_SEPARATED`, `OLP_PASS` or
/// `OLP_STOP`. Any other value, 0 included, ends the solve with `OLP_ERROR_ORACLE`.
pub type olp_oracle_fn =
    Option<unsafe extern "C" fn(user: *mut c_void, query: *const olp_query, cuts: *mut olp_cuts) -> i32>;

/// A callback as the caller gave it.
#[derive(Clone, Copy)]
pub(crate) struct Given<F> {
    pub function: F,
    pub user: *mut c_void,
}

pub(crate) type OracleFunction = Given<unsafe extern "C" fn(*mut c_void, *const olp_query, *mut olp_cuts) -> i32>;

impl<F> Given<F> {
    /// None for null.
    pub fn new(function: Option<F>, user: *mut c_void) -> Option<Self> {
        Some(Self { function: function?, user })
    }

    /// The same function for a fork, with the same `user` unless another is given.
    pub fn for_user(self, user: *mut c_void) -> Self {
        if user.is_null() { self } else { Self { user, ..self } }
    }
}

impl OracleFunction {
    pub fn to_oracle(self, host: &Host) -> Box<dyn Oracle> {
        let call = Arc::new(Call::default());
        let handles = (olp_query(call.clone()), olp_cuts(call)).into();
        Box::new(ForeignOracle { given: self, host: host.clone(), handles })
    }
}

struct ForeignOracle {
    given: OracleFunction,
    host: Host,
    /// These outlive each call, so that a pointer kept past its callback is refused and not followed.
    handles: Arc<(olp_query, olp_cuts)>,
}

impl Oracle for ForeignOracle {
    fn separate(&mut self, query: &Query<'_>, cuts: &mut Cuts) -> crate::Result<Verdict> {
        let (query_handle, cuts_handle) = &*self.handles;
        let Given { function, user } = self.given;
        // SAFETY: the caller registered this function for this `user`, and `self` keeps both handles alive.
        let callback = || unsafe { function(user, query_handle, std::ptr::from_ref(cuts_handle).cast_mut()) };
        verdict_of(query_handle.0.during(Borrowed::Cuts(query, cuts), || self.host.call(callback))?)
    }
}

pub(super) fn verdict_of(returned: i32) -> crate::Result<Verdict> {
    match returned {
        OLP_ACCEPT => Ok(Verdict::Accept),
        OLP_SEPARATED => Ok(Verdict::Separated),
        OLP_PASS => Ok(Verdict::Pass),
        OLP_STOP => Ok(Verdict::Stop),
        other => Err(Error::Oracle(format!(
            "the oracle returned {other}, which is none of OLP_ACCEPT, OLP_SEPARATED, OLP_PASS and OLP_STOP"
        ))),
    }
}

/// The verdict that a call finds, or the code with which it fails.
pub(crate) fn verdict_from(find: impl FnOnce(&mut Verdict) -> i32) -> i32 {
    let mut verdict = Verdict::Pass;
    match (find(&mut verdict), verdict) {
        (OLP_OK, Verdict::Accept) => OLP_ACCEPT,
        (OLP_OK, Verdict::Separated) => OLP_SEPARATED,
        (OLP_OK, _) => OLP_PASS,
        (code, _) => code,
    }
}
