//! One solve's limits and statistics, and its word to the caller's log and progress callback.

use std::ops::ControlFlow;
use std::time::Instant;

use super::{Halt, Options, Statistics, StopReason};
use crate::arith::Pace;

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

pub(crate) type Watcher<'a> = dyn FnMut(&Progress) -> ControlFlow<()> + 'a;

/// The callbacks that follow a solve.
#[derive(Default)]
pub(crate) struct Listeners<'a> {
    pub log: Option<&'a mut (dyn FnMut(&str) + 'a)>,
    pub progress: Option<&'a mut Watcher<'a>>,
}

pub(crate) struct Meter<'a> {
    pub options: &'a Options,
    pub pace: &'a Pace,
    pub statistics: Statistics,
    /// The bytes that are held outside the engines, where there is a memory limit.
    pub held: usize,
    listeners: Listeners<'a>,
    started: Instant,
}

impl<'a> Meter<'a> {
    /// Starts the clock.
    pub fn new(options: &'a Options, pace: &'a Pace, listeners: Listeners<'a>) -> Self {
        Self { options, pace, statistics: Statistics::default(), held: 0, listeners, started: Instant::now() }
    }

    /// The statistics, with the clock stopped.
    pub fn finish(mut self) -> Statistics {
        self.statistics.solver_seconds = self.started.elapsed().as_secs_f64() - self.statistics.oracle_seconds;
        self.statistics
    }

    /// Exchanges the statistics and the clocks, so that a part of a solve can have a meter of its own.
    pub fn swap_books(&mut self, other: &mut Meter<'_>) {
        std::mem::swap(&mut self.statistics, &mut other.statistics);
        std::mem::swap(&mut self.started, &mut other.started);
    }

    /// The options with what is left of each limit, for a solve inside this one.
    pub fn options_left(&self) -> Options {
        let seconds =
            self.pace.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()).as_secs_f64());
        self.options.left_after(&self.statistics, seconds)
    }

    /// The progress of this solve, given that of one inside it.
    pub fn progress_after(&self, inner: &Progress) -> Progress {
        Progress {
            iterations: self.statistics.iterations + inner.iterations,
            oracle_calls: self.statistics.oracle_calls + inner.oracle_calls,
            seconds: self.started.elapsed().as_secs_f64(),
            estimate: None,
        }
    }

    /// Sends a line to the log, if there is one.
    pub fn log(&mut self, line: impl FnOnce(&Statistics) -> String) {
        if let Some(log) = &mut self.listeners.log {
            log(&line(&self.statistics));
        }
    }

    /// Tells the progress callback, which may stop the solve. `estimate` is a guess at the objective value.
    pub fn report(&mut self, estimate: Option<f64>) -> Result<(), Halt> {
        if let Some(progress) = &mut self.listeners.progress {
            let Statistics { iterations, oracle_calls, .. } = self.statistics;
            let seconds = self.started.elapsed().as_secs_f64();
            if progress(&Progress { iterations, oracle_calls, seconds, estimate }).is_break() {
                return Err(Halt::Stopped(StopReason::Progress));
            }
        }
        Ok(self.pace.poll()?)
    }

    /// Counts an iteration that is about to be made, unless a limit forbids it.
    pub fn count_iteration(&mut self) -> Result<(), Halt> {
        if self.options.iteration_limit.is_some_and(|limit| self.statistics.iterations >= limit) {
            return Err(Halt::Stopped(StopReason::IterationLimit));
        }
        self.pace.poll()?;
        self.statistics.iterations += 1;
        Ok(())
    }

    /// Counts an oracle call that is about to be made, unless a limit forbids it.
    pub fn count_call(&mut self, is_exact: bool) -> Result<(), Halt> {
        self.pace.poll()?;
        self.afford(0)?;
        if self.options.oracle_call_limit.is_some_and(|limit| self.statistics.oracle_calls >= limit) {
            return Err(Halt::Stopped(StopReason::OracleCallLimit));
        }
        self.statistics.oracle_calls += 1;
        self.statistics.exact_oracle_calls += u64::from(is_exact);
        Ok(())
    }

    /// Stops unless the memory limit has room for `bytes` beside what is held outside the engines.
    pub fn afford(&self, bytes: usize) -> Result<(), Halt> {
        Ok(self.pace.afford(bytes.saturating_add(self.held))?)
    }
}
