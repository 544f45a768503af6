//! What the caller hands to a solve: oracles, a log, and a progress callback.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use super::{Cuts, Query};
use crate::base::Result;

/// An oracle's answer to a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// No row is violated. Only the exact oracle's word counts as proof of that.
    Accept,
    /// A row that was added is violated.
    Separated,
    /// No claim: a heuristic found nothing, or the bound tails off.
    Pass,
    /// End the solve as stopped. Rows that were added are kept.
    Stop,
}

/// Finds rows that a point or a ray violates. Closures are oracles too.
pub trait Oracle {
    /// Adds any number of valid rows to `cuts`, and says what they mean for `query`. An error ends the solve with it.
    fn separate(&mut self, query: &Query<'_>, cuts: &mut Cuts) -> Result<Verdict>;
}

impl<F: FnMut(&Query<'_>, &mut Cuts) -> Result<Verdict>> Oracle for F {
    fn separate(&mut self, query: &Query<'_>, cuts: &mut Cuts) -> Result<Verdict> {
        self(query, cuts)
    }
}

/// How far a solve has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// Simplex pivots and geometric steps so far.
    pub iterations: u64,
    /// Oracle calls so far.
    pub oracle_calls: u64,
    /// Wall time so far.
    pub seconds: f64,
    /// A guess at the current objective value, which proves nothing.
    pub estimate: Option<f64>,
}

pub(super) struct Registered<'a> {
    pub oracle: Box<dyn Oracle + 'a>,
    pub takes_rays: bool,
}

type Log<'a> = Box<dyn FnMut(&str) + 'a>;
type Watcher<'a> = Box<dyn FnMut(&Progress) -> ControlFlow<()> + 'a>;

/// The callbacks of a solve, all optional and all called on the solving thread.
///
/// To resume a stopped solve without asking again about the points that were accepted, pass the same `Callbacks`.
#[derive(Default)]
#[must_use = "callbacks do nothing until they are passed to a solve"]
pub struct Callbacks<'a> {
    pub(super) exact: Option<Registered<'a>>,
    pub(super) float: Option<Registered<'a>>,
    pub(super) log: Option<Log<'a>>,
    pub(super) progress: Option<Watcher<'a>>,
    /// Tells this exact oracle from any other, so that its acceptances are never credited to another.
    pub(super) identity: Option<Arc<()>>,
}

impl fmt::Debug for Callbacks<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Callbacks")
            .field("exact", &self.exact.is_some())
            .field("float", &self.float.is_some())
            .field("log", &self.log.is_some())
            .field("progress", &self.progress.is_some())
            .finish()
    }
}

impl<'a> Callbacks<'a> {
    /// No callbacks.
    pub fn new() -> Self {
        Self::default()
    }

    /// With a closure as the exact oracle, which is shown far points in place of rays.
    pub fn exact(mut self, oracle: impl FnMut(&Query<'_>, &mut Cuts) -> Result<Verdict> + 'a) -> Self {
        self.set_exact_oracle(Some(Box::new(oracle)), false);
        self
    }

    /// With a closure as the exact oracle, which is shown rays too.
    pub fn exact_with_rays(mut self, oracle: impl FnMut(&Query<'_>, &mut Cuts) -> Result<Verdict> + 'a) -> Self {
        self.set_exact_oracle(Some(Box::new(oracle)), true);
        self
    }

    /// With a closure as the float oracle, which is shown far points in place of rays.
    pub fn float(mut self, oracle: impl FnMut(&Query<'_>, &mut Cuts) -> Result<Verdict> + 'a) -> Self {
        self.set_float_oracle(Some(Box::new(oracle)), false);
        self
    }

    /// With a closure as the float oracle, which is shown rays too.
    pub fn float_with_rays(mut self, oracle: impl FnMut(&Query<'_>, &mut Cuts) -> Result<Verdict> + 'a) -> Self {
        self.set_float_oracle(Some(Box::new(oracle)), true);
        self
    }

    /// With a receiver for log lines.
    pub fn log(mut self, log: impl FnMut(&str) + 'a) -> Self {
        self.set_log(Some(Box::new(log)));
        self
    }

    /// With a callback that is told of progress, and stops the solve by breaking.
    pub fn progress(mut self, progress: impl FnMut(&Progress) -> ControlFlow<()> + 'a) -> Self {
        self.set_progress(Some(Box::new(progress)));
        self
    }

    /// Sets or removes the exact oracle: the judge. Its queries satisfy every bound, explicit row and pooled row.
    pub fn set_exact_oracle(&mut self, oracle: Option<Box<dyn Oracle + 'a>>, takes_rays: bool) {
        self.exact = oracle.map(|oracle| Registered { oracle, takes_rays });
        self.identity = self.exact.is_some().then(Arc::default);
    }

    /// Sets or removes the float oracle, which is drained first. Its queries are only nearly feasible.
    pub fn set_float_oracle(&mut self, oracle: Option<Box<dyn Oracle + 'a>>, takes_rays: bool) {
        self.float = oracle.map(|oracle| Registered { oracle, takes_rays });
    }

    /// The exact oracle, and whether it takes rays.
    pub(crate) fn exact_oracle(&mut self) -> Option<(&mut (dyn Oracle + 'a), bool)> {
        self.exact.as_mut().map(|exact| (&mut *exact.oracle, exact.takes_rays))
    }

    pub(crate) fn has_exact_oracle(&self) -> bool {
        self.exact.is_some()
    }

    pub(crate) fn has_float_oracle(&self) -> bool {
        self.float.is_some()
    }

    /// Gives whether there is a log to hear the line.
    pub(crate) fn tell_log(&mut self, line: &str) -> bool {
        self.log.as_mut().map(|log| log(line)).is_some()
    }

    /// Sets or removes the receiver for log lines.
    pub fn set_log(&mut self, log: Option<Log<'a>>) {
        self.log = log;
    }

    /// Sets or removes the progress callback.
    pub fn set_progress(&mut self, progress: Option<Watcher<'a>>) {
        self.progress = progress;
    }
}
