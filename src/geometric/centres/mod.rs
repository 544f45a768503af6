//! Analytic centres of an LP's known rows, in doubles: the practical steps with which a solve begins.
//!
//! Nothing here is dense in the columns. Bounds are a diagonal, rows stay sparse, and only the smaller of two Gram
//! matrices is factored: that of the rows in use, or that of the columns. A dense factor is kept and updated.

mod entries;
mod equations;
mod factored;
mod float_lp;
mod newton;
mod normal;
mod path;
mod steering;
#[cfg(test)]
mod tests;

pub(super) use float_lp::FloatLp;
pub(super) use steering::{Bearing, CentreSteering, PointDraft};
