//! The proof of a whole tree.
//!
//! A search notes each of its `steps` in a `piece`, and pieces go to the `journal` on disk in whatever order they are
//! done. `index` links them up again. `replay` walks the tree depth first, and `deduce` checks each step once more as
//! it writes the lines of VIPR for it. So a subtree need not know the number of any line.

mod deduce;
mod index;
mod journal;
mod piece;
mod replay;
mod steps;

pub(super) use journal::Journal;
pub(super) use piece::Piece;
pub(super) use replay::write_tree_proof;
pub(super) use steps::{ProofStep, SplitCut};
