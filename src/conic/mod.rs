//! The conic problems of Dadush, Végh and Zambelli on their own, each with an exact, checked certificate.
//!
//! A [`System`] holds the rows that are known, and asks an [`Oracle`](crate::Oracle) for the others.
//!
//! ```
//! use oraclelp::conic::{Outcome, System};
//! use oraclelp::{Bounds, Cuts, Query, Row, Vector};
//!
//! // Is x + 3y >= 0 on the cone x >= y >= 0, whose rows only the oracle knows?
//! let hidden = [Row::new([(0, 1), (1, -1)], Bounds::at_least(0))?, Row::new([(1, 1)], Bounds::at_least(0))?];
//! let mut oracle = |query: &Query<'_>, cuts: &mut Cuts| {
//!     for row in hidden.iter().filter(|row| query.violates(row)) {
//!         cuts.add(row.clone())?;
//!     }
//!     Ok(cuts.verdict())
//! };
//! let mut cone = System::new(2)?;
//! let answer = cone.validity(&Vector::from_dense([1, 3]), Some(&mut oracle))?;
//! assert_eq!(answer.outcome(), Outcome::Valid);
//! for (row, multiplier) in answer.multipliers() {
//!     // x + 3y = 1 (x − y) + 4 y
//!     assert_eq!(*multiplier, if cone.rows()[*row].row == hidden[0] { 1.into() } else { 4.into() });
//! }
//! # Ok::<(), oraclelp::Error>(())
//! ```

mod answer;
mod caller;
mod check;
mod known_row;
mod run;
mod system;
#[cfg(test)]
mod tests;

pub use answer::{Answer, Outcome};
pub use known_row::KnownRow;
pub use system::System;

pub use crate::geometric::MAX_DIMENSION;
