//! APPROX-CONIC-DUAL (Theorem 1.2): cut a cone until its separator ends the search, or until the cuts hold a nearly
//! vanishing positive combination.
//!
//! The methods guess in floats. Each result is tested against (1.2) on exact sums, and one that fails is sought again
//! at a higher precision. A method that is stopped, by its separator or by the pace, goes on when it is run again: each
//! step works out all that can expire before it changes anything.

mod barrier;
mod ellipsoid;
mod frame;
mod ladder;
mod quadratic_form;
mod real;
mod rescaling;
mod search;
#[cfg(test)]
mod tests;
mod volumetric;

pub(super) use ladder::{Climbs, InnerLadder};
pub(super) use search::{Cut, CutWeights, InnerSearch};
