//! Trees as bytes: subtrees, what comes back from them, and checkpoints. All are stored data.

mod checkpoint;
mod envelope;
mod subtree;
mod tables;
mod tree;

pub(super) use checkpoint::{read_checkpoint, write_checkpoint};
pub(super) use subtree::{Assignment, Findings, key_of};
