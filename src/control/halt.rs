//! Why a computation ends before its answer.

use std::fmt;

use crate::arith::Expired;
use crate::base::Error;

/// Why a solve ended as stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StopReason {
    /// The option `time_limit`.
    TimeLimit,
    /// The option `oracle_call_limit`.
    OracleCallLimit,
    /// The option `iteration_limit`.
    IterationLimit,
    /// The option `memory_limit`.
    MemoryLimit,
    /// An [`Interrupt`](crate::Interrupt) was raised.
    Interrupt,
    /// An oracle answered [`Verdict::Stop`](crate::Verdict::Stop).
    Oracle,
    /// The progress callback asked to stop.
    Progress,
    /// Only a safe bound was asked for, and it is proven.
    BoundOnly,
    /// The option `node_limit`.
    NodeLimit,
    /// The option `gap_limit`.
    GapLimit,
}

impl fmt::Display for StopReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::TimeLimit => "time_limit",
            Self::OracleCallLimit => "oracle_call_limit",
            Self::IterationLimit => "iteration_limit",
            Self::MemoryLimit => "memory_limit",
            Self::Interrupt => "interrupt",
            Self::Oracle => "oracle",
            Self::Progress => "progress",
            Self::BoundOnly => "bound_only",
            Self::NodeLimit => "node_limit",
            Self::GapLimit => "gap_limit",
        })
    }
}

/// Unwinds an engine, by `?`, to the solver.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    Stopped(StopReason),
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl From<Expired> for Halt {
    fn from(expired: Expired) -> Self {
        Self::Stopped(match expired {
            Expired::Time => StopReason::TimeLimit,
            Expired::Interrupt => StopReason::Interrupt,
            Expired::Memory => StopReason::MemoryLimit,
        })
    }
}

impl Halt {
    /// The error, for a call that has no stopped outcome.
    pub fn into_error(self) -> Error {
        match self {
            Self::Stopped(reason) => Error::State(format!("the call was stopped: {reason}")),
            Self::Failed(error) => error,
        }
    }
}
