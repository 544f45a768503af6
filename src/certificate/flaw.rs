//! The checker's reasons for refusing a claim.

use crate::arith::Expired;
use crate::model::{Constraint, RowKey};

/// Why a claim is not proven.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Flaw {
    #[error("the vector has an entry past the last column")]
    UnknownColumn,
    #[error("{0} is not known")]
    UnknownRow(RowKey),
    #[error("{0} is violated")]
    Violated(Constraint),
    #[error("the exact oracle has not accepted the point or the ray")]
    NotAccepted,
    #[error("the multiplier of {0} weighs a side that it does not have")]
    MissingSide(Constraint),
    #[error("the multipliers use more rows and bounds than a basis has")]
    TooManyMultipliers,
    #[error("the point's value is not the bound that the duals prove")]
    Gap,
    #[error("the weighted sides do not sum to more than 0")]
    NoContradiction,
    #[error("the sides of {0} do not cross")]
    NotCrossed(Constraint),
    #[error("the ray does not improve the objective")]
    NotImproving,
    #[error("the proven bound is better than the cutoff")]
    CutoffNotReached,
    #[error("the exact pricing oracle has said nothing that proves this of the columns outside")]
    NotPriced,
    #[error("a feasible point is better than the bound")]
    BoundBeaten,
    /// Not a fault of the claim.
    #[error("the check was cut short")]
    Expired(Expired),
}

impl From<Expired> for Flaw {
    fn from(reason: Expired) -> Self {
        Self::Expired(reason)
    }
}
