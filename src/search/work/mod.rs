//! The work on one node: its LP, propagation, its bound, and the solutions that turn up.

mod bench;
mod book;
mod columns;
mod lp;
mod matrix;
mod point;
mod propagator;
mod relax;
mod solutions;

pub(super) use bench::Workbench;
pub(super) use lp::NodeLp;
pub(super) use matrix::{MatrixDoubles, RowDoubles};
pub(super) use point::NodePoint;
pub(super) use propagator::Reach;
pub(super) use relax::{Bounding, refutation, relax, relax_exactly, relax_for_heuristic};
pub(super) use solutions::{
    adopt, check_oracle_rows, complete, complete_doubles, is_best_accepted, propose, propose_ray, propose_stored,
};
