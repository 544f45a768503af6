//! How fast subtrees use up the nodes that they are lent, by which the next one gets enough for its budget.
//!
//! While the tree grows, a few nodes keep a worker busy. Later most close after a node or two, and it needs thousands.

use crate::search::tuning::{LEAST_LENT_SHARE, LENT_NODES, TURNOVER_MEMORY, USED_BUDGET};

/// Fading sums over the subtrees that have come back.
#[derive(Clone, Copy, Debug, Default)]
pub struct Turnover {
    /// The nodes that were lent, less those that came back.
    used_up: f64,
    done: f64,
}

impl Turnover {
    pub fn learn(&mut self, lent: usize, returned: usize, done: u64) {
        self.used_up = TURNOVER_MEMORY * self.used_up + lent as f64 - returned as f64;
        self.done = TURNOVER_MEMORY * self.done + done as f64;
    }

    /// The nodes to lend with this budget.
    pub fn nodes_for(&self, budget: u64) -> usize {
        let share = (USED_BUDGET * self.used_up / self.done.max(1.0)).max(LEAST_LENT_SHARE);
        ((share * budget as f64) as u64).max(LENT_NODES as u64).min(budget).try_into().unwrap_or(usize::MAX)
    }
}
