//! The exact finish: from a basis that floats guessed to the exact answer for the known rows, cheapest means first.

mod basis;
mod examine;
mod finish;
mod ladder;
mod pivoting;
mod precision;
mod refinement;
mod shortcut;
mod vigil;

pub(super) use basis::ExactBasis;
pub(super) use finish::{Conclusion, Finish};
pub(super) use ladder::{Ladder, exact_basis};
