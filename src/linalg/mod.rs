//! Factorisation in floats and modulo a prime, exact solves of integer systems on top of it, and the dense kernels.

mod digits;
mod elimination;
pub(crate) mod exact;
mod field;
pub(crate) mod kernels;
mod lists;
mod lu;
mod markowitz;
mod reconstruct;
#[cfg(test)]
mod tests;

pub(crate) use field::Floats;
pub(crate) use lists::{Lists, Scattered};
pub(crate) use lu::{Keep, Lu};
pub(crate) use markowitz::Deficiency;
