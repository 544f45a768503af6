//! The parts of a float LP. Each owns its arrays, and one that is computed from others knows when it is stale.

mod candidates;
mod duals;
mod edge_weights;
mod factorization;
mod inversion;
mod matrix;
mod pivot_column;
mod pivot_row;
mod primals;
mod ratio;
mod variables;

pub(super) use candidates::Candidates;
pub(super) use duals::{Duals, reduce};
pub(super) use edge_weights::EdgeWeights;
pub(super) use factorization::Factorization;
pub(super) use matrix::FloatMatrix;
pub(super) use pivot_column::PivotColumn;
pub(super) use pivot_row::PivotRow;
pub(super) use primals::Primals;
pub(super) use ratio::DualRatioTest;
pub(in crate::simplex) use variables::Variable;
pub(super) use variables::{Variables, jitter};
