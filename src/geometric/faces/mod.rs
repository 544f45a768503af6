//! The known rows of a cone, its faces, and exact multipliers on them.

mod caratheodory;
mod combination;
mod embedding;
mod face;
mod rows;
#[cfg(test)]
mod tests;

pub(super) use caratheodory::{Reduction, RowsOnFace};
pub(crate) use combination::Combination;
pub(super) use combination::Fraction;
pub(crate) use embedding::Embedding;
pub(super) use face::{Face, Metric};
pub(crate) use rows::Rows;
pub(super) use rows::{ConeRowKind, RowRef};
