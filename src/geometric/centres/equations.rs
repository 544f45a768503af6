//! Newton's equations for a centre: `D x − Aᵀ w = g` and `A x + Δ w = t`, with D and Δ diagonal.

use super::entries::RowEntries;
use crate::arith::Pace;
use crate::base::Array;

pub(super) struct NewtonSystem<'a> {
    pub rows: Array<&'a RowEntries>,
    /// The rows' numbers in the LP.
    pub numbers: Array<usize>,
    /// D, which is infinite for a column that may not move.
    pub stiffness: Array<f64>,
    /// Δ, which is 0 for an equality.
    pub give: Array<f64>,
    pub pace: &'a Pace,
}

/// x and w.
pub(super) type NewtonSolution = (Array<f64>, Array<f64>);
