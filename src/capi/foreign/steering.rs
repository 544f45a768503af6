//! The callbacks of a search, both as C gave them and as a run takes them.

use std::ffi::c_void;
use std::ops::ControlFlow;
use std::sync::Arc;

use super::call::{Advice, Borrowed, olp_search_node};
use super::oracle::{Given, OracleFunction};
use super::registry::{CallbackRegistry, Exactness};
use crate::base::Map;
use crate::capi::boundary::constants::{OLP_CONTINUE, OLP_ERROR_STATE};
use crate::capi::boundary::fault::{Checked, Fault};
use crate::capi::boundary::float_environment::{Host, Settings};
use crate::capi::values::rational::olp_rational;
use crate::capi::values::vector::olp_vector;
use crate::{Callbacks, Error, Rational, SearchCallbacks, SearchNode, SearchProgress, Vector};

/// Is shown a node, on which it may split or propose a point, and returns `OLP_CONTINUE`. Any other value, 0 included,
/// ends the run with `OLP_ERROR_ORACLE`.
pub type olp_search_node_fn = Option<unsafe extern "C" fn(user: *mut c_void, node: *mut olp_search_node) -> i32>;

/// Is shown a solution's nonzero values and its objective value, which live until it returns `OLP_CONTINUE`. Any other
/// value, 0 included, ends the run with `OLP_ERROR_CALLBACK`, and the solution is kept.
pub type olp_solution_fn =
    Option<unsafe extern "C" fn(user: *mut c_void, point: *const olp_vector, value: *const olp_rational) -> i32>;

/// Is told of a search's progress, and returns `OLP_CONTINUE`. `OLP_STOP`, or any other value, ends the run as stopped.
pub type olp_search_progress_fn =
    Option<unsafe extern "C" fn(user: *mut c_void, progress: *const olp_search_progress) -> i32>;

/// How far a search has come. It lives until the progress callback returns.
pub struct olp_search_progress(pub(crate) SearchProgress);

pub(crate) type NodeFunction = Given<unsafe extern "C" fn(*mut c_void, *mut olp_search_node) -> i32>;
type SolutionFunction = Given<unsafe extern "C" fn(*mut c_void, *const olp_vector, *const olp_rational) -> i32>;
type ProgressFunction = Given<unsafe extern "C" fn(*mut c_void, *const olp_search_progress) -> i32>;

impl NodeFunction {
    fn to_callback<T>(
        self,
        host: &Host,
        name: &'static str,
        advice: fn(&mut Option<T>) -> Advice<'_>,
    ) -> impl FnMut(&SearchNode<'_>) -> crate::Result<Option<T>> + use<T> {
        // The handle outlives each call, so that a pointer kept past its callback is refused and not followed.
        let (handle, host) = (Arc::new(olp_search_node(Default::default())), host.clone());
        move |node| {
            let mut answer = None;
            // SAFETY: the caller registered this function for this `user`, and the closure keeps the handle alive.
            let callback = || unsafe { (self.function)(self.user, Arc::as_ptr(&handle).cast_mut()) };
            match handle.0.during(Borrowed::Node(node, advice(&mut answer)), || host.call(callback))? {
                OLP_CONTINUE => Ok(answer),
                other => Err(Error::Oracle(format!("the {name} callback returned {other}, not OLP_CONTINUE"))),
            }
        }
    }
}

/// The callbacks that are shown nodes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Advisers {
    pub branch: Option<NodeFunction>,
    pub heuristic: Option<NodeFunction>,
}

impl Advisers {
    fn beside(self, oracles: Callbacks<'static>, host: &Host) -> SearchCallbacks<'static> {
        let mut callbacks = SearchCallbacks::from(oracles);
        if let Some(given) = self.branch {
            callbacks = callbacks.branch(given.to_callback(host, "branching", |split| Advice::Split(split)));
        }
        if let Some(given) = self.heuristic {
            callbacks = callbacks.heuristic(given.to_callback(host, "heuristic", |point| Advice::Point(point)));
        }
        callbacks
    }
}

/// The callbacks of one further thread. The oracles go by [`Exactness`].
#[derive(Clone, Copy, Default)]
pub(crate) struct ThreadFunctions {
    pub oracles: [Option<OracleFunction>; 2],
    pub advisers: Advisers,
}

// SAFETY: threads only copy the pointers, and the caller gave each entry for the one thread that calls it.
unsafe impl Sync for ThreadFunctions {}

/// The callbacks as C gave them.
#[derive(Default)]
pub(crate) struct SearchFunctions {
    pub registry: CallbackRegistry,
    pub advisers: Advisers,
    pub on_solution: Option<SolutionFunction>,
    pub progress: Option<ProgressFunction>,
    /// By the thread's number.
    pub threads: Map<usize, ThreadFunctions>,
}

impl SearchFunctions {
    fn assemble(&self) -> (SearchCallbacks<'static>, Host) {
        let (oracles, host) = self.registry.for_search().into_callbacks();
        let mut callbacks = self.advisers.beside(oracles, &host);
        if let Some(Given { function, user }) = self.on_solution {
            let host = host.clone();
            callbacks = callbacks.on_solution(move |point: &Vector, value: &Rational| {
                let (point, value) = (olp_vector::holding(point), olp_rational::holding(value.clone()));
                // SAFETY: the caller registered this function for this `user`, and both handles outlive the call.
                match host.call(|| unsafe { function(user, &point, &value) }) {
                    OLP_CONTINUE => Ok(()),
                    other => Err(Error::Callback(format!("the solution callback returned {other}, not OLP_CONTINUE"))),
                }
            });
        }
        if let Some(Given { function, user }) = self.progress {
            let host = host.clone();
            callbacks = callbacks.progress(move |progress| {
                let progress = olp_search_progress(progress.clone());
                // SAFETY: the caller registered this function for this `user`, and the handle outlives the call.
                let verdict = host.call(|| unsafe { function(user, &progress) });
                if verdict == OLP_CONTINUE { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
        }
        if !self.threads.is_empty() {
            let (threads, host) = (self.threads.clone(), host.clone());
            let rays = [Exactness::Exact, Exactness::Float].map(|kind| self.registry.takes_rays(kind) == Some(true));
            callbacks = callbacks.per_thread(move |number| {
                let own = threads.get(&number).copied().unwrap_or_default();
                let ([exact, float], mut oracles) =
                    (own.oracles.map(|given| given.map(|given| given.to_oracle(&host))), Callbacks::new());
                oracles.set_exact_oracle(exact, rays[0]);
                oracles.set_float_oracle(float, rays[1]);
                own.advisers.beside(oracles, &host)
            });
        }
        (callbacks, host)
    }

    /// Threads start only once the tree has grown, so a small model would hide these faults.
    pub fn check_threads(&self, count: usize) -> Checked {
        let needs_oracle = self.registry.takes_rays(Exactness::Exact).is_some();
        for number in (1..=count).filter(|_| count > 1 && !self.threads.is_empty()) {
            let fault = match self.threads.get(&number).map(|own| own.oracles[Exactness::Exact as usize].is_some()) {
                None => "was given no callbacks, though others were",
                Some(false) if needs_oracle => "has no exact oracle, though the search has one",
                Some(true) if !needs_oracle => "has an exact oracle, though the search has none",
                Some(_) => continue,
            };
            return Err(Fault::new(OLP_ERROR_STATE, format_args!("thread {number} of {count} {fault}")));
        }
        Ok(())
    }
}

pub(crate) struct SearchRegistry {
    given: SearchFunctions,
    /// Kept from run to run, with the handles that they lend, until a callback is set.
    assembled: Option<(SearchCallbacks<'static>, Host)>,
}

impl SearchRegistry {
    pub fn of_solver(registry: &CallbackRegistry) -> Self {
        Self { given: SearchFunctions { registry: registry.for_search(), ..Default::default() }, assembled: None }
    }

    pub fn given(&self) -> &SearchFunctions {
        &self.given
    }

    pub fn given_mut(&mut self) -> &mut SearchFunctions {
        self.assembled = None;
        &mut self.given
    }

    /// The callbacks for a run whose caller has these float settings.
    pub fn callbacks_under(&mut self, settings: Settings) -> &mut SearchCallbacks<'static> {
        let (callbacks, host) = self.assembled.get_or_insert_with(|| self.given.assemble());
        host.adopt(settings);
        callbacks
    }
}
