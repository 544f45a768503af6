//! The parts that work on a node needs together.

use super::{NodeLp, NodePoint, Reach};
use crate::arith::Rational;
use crate::base::{Array, Result};
use crate::certificate::Multipliers;
use crate::search::callbacks::{SearchCallbacks, SearchNode};
use crate::search::proof::{Piece, ProofStep};
use crate::search::run::SearchRun;
use crate::search::state::{Effort, IntegerProgram, Tree};

pub struct Workbench<'w, 'r, 'c> {
    pub program: &'w IntegerProgram,
    pub tree: &'w mut Tree,
    pub lp: &'w mut NodeLp,
    pub piece: &'w mut Piece,
    pub run: &'w mut SearchRun<'r, 'c>,
}

impl<'r, 'c> Workbench<'_, 'r, 'c> {
    /// Does `work`, and counts its pivots as this effort.
    pub fn counting<T>(&mut self, effort: Effort, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.run.work;
        let result = work(self);
        self.tree.efforts[effort] += self.run.work - before;
        result
    }

    /// The same, but for the piece of proof.
    pub fn with_piece<'a>(&'a mut self, piece: &'a mut Piece) -> Workbench<'a, 'r, 'c> {
        Workbench { program: self.program, tree: self.tree, lp: self.lp, piece, run: self.run }
    }

    /// Makes the LP ready for a solve: the bounds of the domain, and the threshold as its cutoff.
    pub fn load(&mut self) {
        self.lp.load_bounds();
        self.lp.solver.set_cutoff(self.tree.threshold().map(|level| self.program.signed(level)));
    }

    /// Draws the consequences of the bounds that have changed since a mark, and tells whether the node is still open.
    pub fn propagate(&mut self, mark: usize, reach: Reach) -> bool {
        if let Some(column) = self.lp.domain.crossed() {
            self.piece.note(|_| ProofStep::CrossedColumn(column));
            return false;
        }
        // Columns outside the LP may fill any row.
        self.tree.has_pricer() || self.lp.propagate(mark, reach, self.piece)
    }

    /// Takes the level that these duals prove as the bound, if it is higher.
    pub fn raise(&mut self, bound: &mut Option<Rational>, level: Option<Rational>, duals: &Multipliers) {
        if level > *bound {
            self.piece.note(|piece| ProofStep::Bound(self.lp.reason(duals, false, piece)));
            *bound = level;
        }
    }

    /// Fixes columns by the reduced costs of a point, which stays within the bounds. Tells whether any was.
    pub fn fix_by_slopes(&mut self, point: &NodePoint) -> bool {
        let Some(((slopes, duals), threshold)) = point.duals.as_ref().zip(self.tree.threshold()) else { return false };
        let bounds: Array<_> = slopes.tightenings(threshold).filter(|new| self.lp.domain.tighten(new)).collect();
        let has_any = !bounds.is_empty();
        if has_any {
            self.piece.note(|piece| ProofStep::Refute(self.lp.reason(duals, false, piece), bounds));
        }
        has_any
    }

    /// Shows the node to one of the caller's callbacks.
    pub fn show<T>(
        &mut self,
        point: &NodePoint,
        call: impl FnOnce(&mut SearchCallbacks<'c>, &SearchNode<'_>) -> Option<Result<Option<T>>>,
    ) -> Result<Option<T>> {
        if self.run.is_nested {
            return Ok(None);
        }
        let best_value = self.tree.incumbent().map(|best| self.program.signed(&best.level));
        let tagged = if self.tree.has_pricer() { &self.lp.solver } else { &self.program.solver };
        let (depth, domain, best_value) = (self.run.depth, &self.lp.domain, best_value.as_ref());
        let node =
            SearchNode { depth, domain, tagged, values: &point.values, fractional: &point.fractional, best_value };
        call(self.run.callbacks, &node).unwrap_or(Ok(None))
    }
}
