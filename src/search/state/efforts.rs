//! Counts of a search's work, by which it shares out its time. They are counts so that a run can be repeated.

use std::ops::{Index, IndexMut};

/// The order is stored data.
#[derive(Clone, Copy, Debug)]
pub enum Effort {
    Nodes,
    Solutions,
    Cuts,
    CutRounds,
    /// In the LPs of nodes, the root's among them.
    NodePivots,
    RootPivots,
    /// In strong branching.
    TrialPivots,
    Dives,
    DivePivots,
    DiveWins,
    /// The smaller programs that were searched for solutions.
    Parts,
    PartPivots,
    PartWins,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Efforts(pub [u64; Effort::PartWins as usize + 1]);

impl Index<Effort> for Efforts {
    type Output = u64;

    fn index(&self, effort: Effort) -> &u64 {
        &self.0[effort as usize]
    }
}

impl IndexMut<Effort> for Efforts {
    fn index_mut(&mut self, effort: Effort) -> &mut u64 {
        &mut self.0[effort as usize]
    }
}

impl Efforts {
    /// Adds the work that was done between two states of another tree.
    pub fn add_work_between(&mut self, before: &Self, after: &Self) {
        for ((own, before), after) in self.0.iter_mut().zip(before.0).zip(after.0) {
            *own = own.saturating_add(after.saturating_sub(before));
        }
    }
}
