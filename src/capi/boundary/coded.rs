//! Rust's enums and flags as the constants by which C knows them.

use super::constants::*;
use super::fault::{Checked, Fault};
use crate::conic::Outcome;
use crate::{BasisStatus, Constraint, Rounding, RowKey, Scope, Sense, Status, StopReason};

/// The sum of the flags that hold.
pub(crate) fn sum_of_flags(flags: impl IntoIterator<Item = (i32, bool)>) -> i32 {
    flags.into_iter().filter(|flag| flag.1).map(|flag| flag.0).sum()
}

/// A Rust enum that C knows by constants.
pub(crate) trait Coded: Copy + PartialEq + 'static {
    /// cbindgen:ignore
    const CODES: &'static [(i32, Self)];

    fn code(self) -> i32 {
        Self::CODES.iter().find(|entry| entry.1 == self).expect("every variant has a constant").0
    }

    fn find(code: i32) -> Option<Self> {
        Self::CODES.iter().find(|entry| entry.0 == code).map(|entry| entry.1)
    }

    /// `name` is the argument that holds `code`.
    fn decode(code: i32, name: impl std::fmt::Display) -> Checked<Self> {
        Self::find(code).ok_or_else(|| Fault::unknown_constant(name, code))
    }
}

macro_rules! coded {
    ($($type:ty { $($code:expr => $variant:ident,)* })*) => {$(
        impl Coded for $type {
            const CODES: &'static [(i32, Self)] = &[$(($code, Self::$variant)),*];
        }

        // A new variant must not compile until it has a constant.
        const _: fn($type) = |value| match value { $(<$type>::$variant)|* => {} };
    )*};
}

coded! {
    Status {
        OLP_STATUS_OPTIMAL => Optimal,
        OLP_STATUS_INFEASIBLE => Infeasible,
        OLP_STATUS_UNBOUNDED => Unbounded,
        OLP_STATUS_CUTOFF => Cutoff,
        OLP_STATUS_STOPPED => Stopped,
        OLP_STATUS_RELAXATION_OPTIMAL => RelaxationOptimal,
        OLP_STATUS_RELAXATION_UNBOUNDED => RelaxationUnbounded,
        OLP_STATUS_RESTRICTED_OPTIMAL => RestrictedOptimal,
        OLP_STATUS_RESTRICTED_INFEASIBLE => RestrictedInfeasible,
        OLP_STATUS_WITHIN_TOLERANCE => WithinTolerance,
    }
    StopReason {
        OLP_REASON_TIME_LIMIT => TimeLimit,
        OLP_REASON_ORACLE_CALL_LIMIT => OracleCallLimit,
        OLP_REASON_ITERATION_LIMIT => IterationLimit,
        OLP_REASON_MEMORY_LIMIT => MemoryLimit,
        OLP_REASON_INTERRUPT => Interrupt,
        OLP_REASON_ORACLE => Oracle,
        OLP_REASON_PROGRESS => Progress,
        OLP_REASON_BOUND_ONLY => BoundOnly,
        OLP_REASON_NODE_LIMIT => NodeLimit,
        OLP_REASON_GAP_LIMIT => GapLimit,
    }
    Outcome {
        OLP_OUTCOME_FEASIBLE => Feasible,
        OLP_OUTCOME_INFEASIBLE => Infeasible,
        OLP_OUTCOME_VALID => Valid,
        OLP_OUTCOME_INVALID => Invalid,
        OLP_OUTCOME_OPTIMAL => Optimal,
        OLP_OUTCOME_UNBOUNDED => Unbounded,
        OLP_OUTCOME_NEARLY_INFEASIBLE => NearlyInfeasible,
        OLP_OUTCOME_STOPPED => Stopped,
    }
    Sense {
        OLP_MINIMIZE => Minimize,
        OLP_MAXIMIZE => Maximize,
    }
    BasisStatus {
        OLP_BASIC => Basic,
        OLP_AT_LOWER => Lower,
        OLP_AT_UPPER => Upper,
        OLP_AT_ZERO => Zero,
    }
    Rounding {
        OLP_ROUND_NEAREST => Nearest,
        OLP_ROUND_DOWN => Down,
        OLP_ROUND_UP => Up,
    }
    Scope {
        0 => Global,
        OLP_LOCAL => Local,
    }
}

/// The kind and the index by which C knows a row or a column.
pub(crate) fn kind_and_index(constraint: Constraint) -> (i32, i64) {
    match constraint {
        Constraint::Column(column) => (OLP_COLUMN, column as i64),
        Constraint::Row(RowKey::Explicit(row)) => (OLP_ROW, row.0 as i64),
        Constraint::Row(RowKey::Oracle(id)) => (OLP_ORACLE_ROW, id.0 as i64),
    }
}
