//! What the caller hands to a solve: oracles, a log, and a progress callback.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use super::{Cuts, Entries, EntrySource, Offer, Pricer, Pricers, Query, Verdict};
use crate::base::Result;
use crate::control::{LazyRows, Listeners, Progress, Watcher};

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

struct Registered<'a> {
    pub oracle: Box<dyn Oracle + 'a>,
    pub takes_rays: bool,
}

/// An oracle, for the length of a solve.
pub(super) struct Lent<'a> {
    pub oracle: &'a mut dyn Oracle,
    pub takes_rays: bool,
    /// Whether it is spared the points that are fractional in an integer column.
    pub is_lazy: bool,
}

impl Registered<'_> {
    fn lend(&mut self, is_lazy: bool) -> Lent<'_> {
        Lent { oracle: &mut *self.oracle, takes_rays: self.takes_rays, is_lazy }
    }
}

/// What a search tells the solves of its nodes, which keep out of the log.
#[derive(Clone, Copy, Debug)]
pub(crate) struct InSearch {
    pub depth: u64,
    pub lazy_rows: LazyRows,
}

type Log<'a> = Box<dyn FnMut(&str) + 'a>;

/// The callbacks of a solve, all optional and all called on the solving thread.
///
/// To resume a stopped solve without putting the same questions again, pass the same `Callbacks`.
#[derive(Default)]
#[must_use = "callbacks do nothing until they are passed to a solve"]
pub struct Callbacks<'a> {
    exact: Option<Registered<'a>>,
    float: Option<Registered<'a>>,
    pub(crate) pricers: Pricers<'a>,
    log: Option<Log<'a>>,
    progress: Option<Box<Watcher<'a>>>,
    /// Tells this exact oracle from any other, so that its acceptances are never credited to another.
    pub(super) identity: Option<Arc<()>>,
    /// The same for all the oracles together.
    pub(super) pairing: Option<Arc<()>>,
    pub(crate) in_search: Option<InSearch>,
}

impl fmt::Debug for Callbacks<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Callbacks")
            .field("exact", &self.exact.is_some())
            .field("float", &self.float.is_some())
            .field("exact_pricer", &self.pricers.exact.is_some())
            .field("float_pricer", &self.pricers.float.is_some())
            .field("entries", &self.pricers.entries.is_some())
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

    /// With a closure as the exact [`Pricer`].
    pub fn exact_pricer(mut self, pricer: impl FnMut(&Query<'_>, &mut Offer) -> Result<Verdict> + 'a) -> Self {
        self.set_exact_pricer(Some(Box::new(pricer)));
        self
    }

    /// With a closure as the float [`Pricer`].
    pub fn float_pricer(mut self, pricer: impl FnMut(&Query<'_>, &mut Offer) -> Result<Verdict> + 'a) -> Self {
        self.set_float_pricer(Some(Box::new(pricer)));
        self
    }

    /// With a closure as the [`EntrySource`].
    pub fn entries(mut self, source: impl FnMut(&mut Entries) -> Result<()> + 'a) -> Self {
        self.set_entry_source(Some(Box::new(source)));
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
        self.pairing = Some(Arc::default());
    }

    /// Sets or removes the float oracle, which is drained first. Its queries are only nearly feasible.
    pub fn set_float_oracle(&mut self, oracle: Option<Box<dyn Oracle + 'a>>, takes_rays: bool) {
        self.float = oracle.map(|oracle| Registered { oracle, takes_rays });
        self.pairing = Some(Arc::default());
    }

    /// Sets or removes the exact pricing oracle. Only its word proves anything about the columns outside the LP.
    pub fn set_exact_pricer(&mut self, pricer: Option<Box<dyn Pricer + 'a>>) {
        (self.pricers.exact, self.pairing) = (pricer, Some(Arc::default()));
    }

    /// Sets or removes the float pricing oracle, which is drained first. Its columns are taken as given.
    pub fn set_float_pricer(&mut self, pricer: Option<Box<dyn Pricer + 'a>>) {
        (self.pricers.float, self.pairing) = (pricer, Some(Arc::default()));
    }

    /// Sets or removes the callback for entries. A pricing oracle needs one beside a separation oracle or pooled rows.
    pub fn set_entry_source(&mut self, source: Option<Box<dyn EntrySource + 'a>>) {
        (self.pricers.entries, self.pairing) = (source, Some(Arc::default()));
    }

    /// The pricing oracles and the callback for entries, and no others.
    pub(crate) fn pricers_alone(&mut self) -> Callbacks<'_> {
        Callbacks { pricers: self.pricers.lend(), pairing: Some(Arc::default()), ..Callbacks::default() }
    }

    pub(crate) fn has_separation_oracle(&self) -> bool {
        self.exact.is_some() || self.float.is_some()
    }

    /// The same for as long as no oracle is set or removed.
    pub(crate) fn pairing(&self) -> Arc<()> {
        self.pairing.clone().unwrap_or_default()
    }

    /// Declares these to be the oracles that had this `identity` in an earlier solve.
    pub(crate) fn continue_as(&mut self, identity: &Arc<()>) {
        (self.identity, self.pairing) = (Some(identity.clone()), Some(identity.clone()));
    }

    pub(crate) fn has_log(&self) -> bool {
        self.has_listener() && self.in_search.is_none()
    }

    /// Whether there is a log, though the solves of a search keep out of it.
    pub(crate) fn has_listener(&self) -> bool {
        self.log.is_some()
    }

    pub(crate) fn tell_progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        self.progress.as_mut().map_or(ControlFlow::Continue(()), |watcher| watcher(progress))
    }

    /// The exact oracle, the float oracle, and the rest.
    pub(super) fn lend(&mut self) -> (Option<Lent<'_>>, Option<Lent<'_>>, Listeners<'_>) {
        let listeners = Listeners {
            log: self.log.as_mut().filter(|_| self.in_search.is_none()).map(|log| &mut **log as _),
            progress: self.progress.as_mut().map(|progress| &mut **progress as _),
        };
        let lazy = self.in_search.map_or(LazyRows::None, |search| search.lazy_rows);
        let exact = self.exact.as_mut().map(|exact| exact.lend(lazy != LazyRows::None));
        (exact, self.float.as_mut().map(|float| float.lend(lazy == LazyRows::Both)), listeners)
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
    pub fn set_progress(&mut self, progress: Option<Box<Watcher<'a>>>) {
        self.progress = progress;
    }
}
