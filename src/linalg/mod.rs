//! Factorisation in floats and modulo a prime, exact solves of integer systems on top of it, and the dense kernels.

mod buckets;
mod cholesky;
mod condensation;
mod congruence;
mod convergents;
mod digits;
mod elimination;
pub(crate) mod exact;
mod expansion;
mod field;
mod inverse;
pub(crate) mod kernels;
mod lifting;
#[cfg(test)]
mod lifting_tests;
mod lists;
mod lu;
mod markowitz;
mod numerators;
mod paired;
mod pairing;
mod rank;
mod reconstruct;
mod residues;
mod square;
mod strips;
mod substitution;
mod sweeps;
#[cfg(test)]
mod tests;
mod triangle;

pub(crate) use cholesky::{GramLimits, SparseGram};
pub(crate) use field::Floats;
pub(crate) use inverse::BasisInverse;
pub(crate) use lists::{Lists, Scattered};
pub(crate) use lu::{Keep, Lu};
pub(crate) use markowitz::Deficiency;
pub(crate) use rank::dependent_lines;
pub(crate) use reconstruct::from_doubles as fractions_near;
pub(crate) use triangle::UpdatedCholesky;
