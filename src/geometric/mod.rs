//! The geometric engine: the method of Dadush, Végh and Zambelli, *On finding exact solutions of linear programs in
//! the oracle model*, whose theorems and lemmas the comments here cite.
//!
//! An LP becomes a cone. An inner method cuts that cone in floats until some rows are seen to be tight, and the search
//! goes on in their face. Rows, faces and multipliers are exact throughout. Each folder uses only those below it:
//!
//! | folder | holds |
//! |---|---|
//! | `lp` | an LP and its oracles: first at analytic centres, then as a cone, each with its early finish |
//! | `centres` | analytic centres of sparse rows, in doubles |
//! | `recursion` | the way down through faces and back up, and the conic problems |
//! | `faces`, `inner` | the exact lemmas on a cone's rows; the methods for APPROX-CONIC-DUAL |
//! | `algebra` | integer vectors, fraction-free elimination, and dense matrices of doubles |

mod algebra;
mod centres;
mod faces;
mod inner;
mod lp;
mod recursion;
mod tuning;

pub(crate) use algebra::log_rational;
pub(crate) use faces::{Combination, Embedding, Rows};
pub(crate) use lp::{Geometric, Inquiry, Remit, fits, has_centres};
pub(crate) use recursion::{
    Alternative, Cone, ConeOracle, Minimum, MinimumRatio, Ratio, Stop, StrongFeasibility, Tally, approximate_dual,
    maximum_support, too_many_dimensions, validity,
};
pub use tuning::MAX_DIMENSION;
