//! Points that the recursion takes on the float oracle's word, and the way back when one proves infeasible.
//!
//! While its best point satisfies all known rows, a run is a true one on the LP of those rows. So that point needs the
//! exact oracle only before it becomes an answer. Audits at doubling intervals keep a wrong belief from lasting long.

use super::inquiry::{Break, Inquiry};
use crate::arith::Vector;
use crate::base::{Array, keep_headroom};
use crate::geometric::tuning::{LEAST_CENTRES, LEAST_RETREATS};

/// It lasts across the recursion's restarts.
#[derive(Default)]
pub(super) struct FloatCredit {
    /// The points since the last that the exact oracle accepted, each better than the one before.
    unconfirmed: Array<Vector>,
    /// How many of them there may be.
    allowance: usize,
    /// On the way back, the points that are skipped after the next one that is refused.
    stride: usize,
    retreats: u32,
    /// The cuts of all runs.
    pub cuts: u64,
}

impl FloatCredit {
    /// Whether the best point may yet be cut off.
    pub fn is_drawn(&self) -> bool {
        !self.unconfirmed.is_empty()
    }

    /// Whether a point that satisfies the known rows counts as accepted.
    pub fn accepts(&mut self, inquiry: &mut Inquiry<'_, '_, '_>, x: &Vector) -> Result<bool, Break> {
        let float_verdict = inquiry.passes_floats(x)?;
        if float_verdict == Some(false) {
            return Ok(false);
        }
        if float_verdict.is_some() && self.unconfirmed.len() < self.allowance {
            keep_headroom(self.unconfirmed.len());
            self.unconfirmed.push(x.clone());
            return Ok(true);
        }
        let is_accepted = inquiry.accepts_exactly(x)?;
        // Each retreat begins the recursion anew, so they must end for its bound on calls to hold.
        let columns = inquiry.oracles.model.column_count() as u64;
        let is_spent = self.retreats >= LEAST_RETREATS && self.cuts > columns.pow(2) + LEAST_CENTRES;
        self.allowance = if is_accepted && !is_spent { 2 * self.unconfirmed.len() + 1 } else { 0 };
        if is_accepted {
            self.unconfirmed.clear();
        }
        Ok(is_accepted)
    }

    /// Goes back, by growing strides, to a point that the exact oracle accepts. The next run starts from that.
    pub fn retreat(&mut self, inquiry: &mut Inquiry<'_, '_, '_>) -> Result<(), Break> {
        while let Some(point) = self.unconfirmed.last() {
            let kept = match inquiry.accepts_exactly(point)? {
                true => 0,
                false => self.unconfirmed.len().saturating_sub(self.stride + 1),
            };
            self.unconfirmed.truncate(kept);
            self.stride = 2 * self.stride + 1;
        }
        self.retreats += 1;
        (self.allowance, self.stride) = (0, 0);
        Ok(())
    }
}
