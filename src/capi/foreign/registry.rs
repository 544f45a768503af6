//! The callbacks that are set on one solver, both as C gave them and as a solve takes them.

use std::ffi::{c_char, c_void};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};

use super::oracle::OracleFunction;
use super::pricer::{EntriesFunction, PricerFunction};
use crate::capi::boundary::constants::OLP_CONTINUE;
use crate::capi::boundary::float_environment::{Host, Settings};
use crate::capi::boundary::guard::c_string;
use crate::{Callbacks, Progress};

/// Receives one line of the log, without a line break. The text lives until the callback returns.
pub type olp_log_fn = Option<unsafe extern "C" fn(user: *mut c_void, line: *const c_char)>;

/// Is told of progress, and returns `OLP_CONTINUE`. `OLP_STOP`, or any other value, ends the solve as stopped.
pub type olp_progress_fn = Option<unsafe extern "C" fn(user: *mut c_void, progress: *const olp_progress) -> i32>;

/// How far a solve has come. It lives until the progress callback returns.
pub struct olp_progress(pub(crate) Progress);

/// Whose word an oracle's or a pricer's is.
#[derive(Clone, Copy)]
pub(crate) enum Exactness {
    Exact,
    Float,
}

/// The `user` of each callback of a fork, or null for the original's. The pairs go by [`Exactness`].
pub(crate) struct Users {
    pub oracles: [*mut c_void; 2],
    pub pricers: [*mut c_void; 2],
    pub entries: *mut c_void,
}

#[derive(Default)]
pub(crate) struct CallbackRegistry {
    /// Kept from solve to solve, so that a stopped one resumes with what the exact oracle has accepted.
    callbacks: Callbacks<'static>,
    /// Each kind of oracle, with whether it takes rays.
    oracles: [Option<(OracleFunction, bool)>; 2],
    pricers: [Option<PricerFunction>; 2],
    entries: Option<EntriesFunction>,
    log: Option<(unsafe extern "C" fn(*mut c_void, *const c_char), *mut c_void)>,
    host: Host,
    was_ever_used: bool,
    has_warned_of_clone: AtomicBool,
}

impl CallbackRegistry {
    /// Whether a callback was ever set. Without one, a solve need not leave its model readable.
    pub fn was_ever_used(&self) -> bool {
        self.was_ever_used
    }

    /// Whether a callback is set that restoring or strong branching may call.
    pub fn serves_columns(&self) -> bool {
        self.entries.is_some() || self.pricers.iter().any(Option::is_some)
    }

    /// The callbacks for a solve whose caller has these float settings.
    pub fn callbacks_under(&mut self, settings: Settings) -> &mut Callbacks<'static> {
        self.host.adopt(settings);
        &mut self.callbacks
    }

    pub fn set_oracle(&mut self, kind: Exactness, given: Option<OracleFunction>, takes_rays: bool) {
        let oracle = given.map(|given| given.to_oracle(&self.host));
        match kind {
            Exactness::Exact => self.callbacks.set_exact_oracle(oracle, takes_rays),
            Exactness::Float => self.callbacks.set_float_oracle(oracle, takes_rays),
        }
        self.oracles[kind as usize] = given.map(|given| (given, takes_rays));
        self.was_ever_used = true;
    }

    pub fn set_pricer(&mut self, kind: Exactness, given: Option<PricerFunction>) {
        let pricer = given.map(|given| given.to_pricer(&self.host));
        match kind {
            Exactness::Exact => self.callbacks.set_exact_pricer(pricer),
            Exactness::Float => self.callbacks.set_float_pricer(pricer),
        }
        (self.pricers[kind as usize], self.was_ever_used) = (given, true);
    }

    pub fn set_entries(&mut self, given: Option<EntriesFunction>) {
        self.callbacks.set_entry_source(given.map(|given| given.to_source(&self.host)));
        (self.entries, self.was_ever_used) = (given, true);
    }

    pub fn set_log(&mut self, log: olp_log_fn, user: *mut c_void) {
        let host = self.host.clone();
        self.callbacks.set_log(log.map(|log| {
            Box::new(move |line: &str| {
                let line = c_string(line);
                // SAFETY: the caller registered this function for this `user`, and `line` outlives the call.
                host.call(|| unsafe { log(user, line.as_ptr()) });
            }) as _
        }));
        self.log = log.map(|log| (log, user));
        self.was_ever_used = true;
    }

    pub fn set_progress(&mut self, progress: olp_progress_fn, user: *mut c_void) {
        let host = self.host.clone();
        self.callbacks.set_progress(progress.map(|progress| {
            Box::new(move |state: &Progress| {
                // SAFETY: the caller registered this function for this `user`, and the handle outlives the call.
                match host.call(|| unsafe { progress(user, &olp_progress(*state)) }) {
                    OLP_CONTINUE => ControlFlow::Continue(()),
                    _ => ControlFlow::Break(()),
                }
            }) as _
        }));
        self.was_ever_used = true;
    }

    /// The oracles and the callback for entries alone, for a fork.
    pub fn oracles_for(&self, users: &Users) -> Self {
        let mut registry = Self::default();
        for kind in [Exactness::Exact, Exactness::Float] {
            if let Some((given, takes_rays)) = self.oracles[kind as usize] {
                registry.set_oracle(kind, Some(given.for_user(users.oracles[kind as usize])), takes_rays);
            }
            if let Some(given) = self.pricers[kind as usize] {
                registry.set_pricer(kind, Some(given.for_user(users.pricers[kind as usize])));
            }
        }
        if let Some(given) = self.entries {
            registry.set_entries(Some(given.for_user(users.entries)));
        }
        registry
    }

    /// The same callbacks with the same `user`, but for the progress callback, which is about one LP.
    pub fn for_search(&self) -> Self {
        let same = std::ptr::null_mut();
        let mut registry = self.oracles_for(&Users { oracles: [same; 2], pricers: [same; 2], entries: same });
        if let Some((log, user)) = self.log {
            registry.set_log(Some(log), user);
        }
        registry
    }

    /// The callbacks, and where they look for their float settings.
    pub fn into_callbacks(self) -> (Callbacks<'static>, Host) {
        (self.callbacks, self.host)
    }

    /// Whether the oracle of this kind takes rays, if there is one.
    pub fn takes_rays(&self, kind: Exactness) -> Option<bool> {
        self.oracles[kind as usize].map(|oracle| oracle.1)
    }

    /// Tells the log that a clone has no oracles. It does so only once, since several threads may clone at a time.
    pub fn warn_of_clone(&self, settings: Settings) {
        let Some((log, user)) = self.log else { return };
        let has_oracle = self.oracles.iter().any(Option::is_some) || self.pricers.iter().any(Option::is_some);
        if has_oracle && !self.has_warned_of_clone.swap(true, Ordering::Relaxed) {
            let line = c"warning: a clone does not have this solver's oracles; a fork cannot lose an oracle";
            self.host.adopt(settings);
            // SAFETY: the caller registered this function for this `user`, and the line is static.
            self.host.call(|| unsafe { log(user, line.as_ptr()) });
        }
    }
}
