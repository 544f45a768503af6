//! The part of the LP that the pivots see: its scaling, how it follows the model, and how its floats are read.

mod column_source;
mod deletions;
mod mirror;
pub(super) mod readout;
pub(super) mod scaling;
mod set;
mod watch;

pub(super) use column_source::ColumnSource;
pub(crate) use mirror::Mirror;
pub(super) use set::{Member, WorkingSet};
pub(super) use watch::Watch;
