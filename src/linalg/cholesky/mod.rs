//! A sparse factorisation `L D Lᵀ` of symmetric matrices that share one pattern, without pivoting.
//!
//! `ordering` keeps the fill low, `supernodes` finds the columns that share their rows, and `numeric` factors those as
//! dense blocks. `gram` forms the matrix of normal equations for them.

mod gram;
mod numeric;
mod ordering;
mod supernodes;
#[cfg(test)]
mod tests;

pub(crate) use gram::{GramLimits, SparseGram};
