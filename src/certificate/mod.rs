//! Answers, and the small checker that judges them.
//!
//! Engines make [`Claim`]s. Only [`check`] turns one into a [`Verified`] answer, and it trusts nothing but the model,
//! the rows that the oracle returned, the record of what the oracle accepted, and the exact pricing oracle's word.

mod check;
mod claim;
mod consequence;
mod domain;
mod duality;
mod enclosures;
mod evidence;
mod feasibility;
mod flaw;
mod long_columns;
mod multipliers;
mod pricing;
#[cfg(test)]
mod pricing_tests;
mod proof;
mod propagation;
mod slopes;
mod split;
#[cfg(test)]
mod tests;
mod tolerance;
#[cfg(test)]
mod tolerance_tests;

pub(crate) use check::{Verified, check};
pub(crate) use claim::Claim;
pub use claim::Status;
pub(crate) use consequence::Consequence;
pub(crate) use domain::{Domain, End, Tightening};
pub(crate) use duality::Reduced;
pub(crate) use evidence::{Acceptance, Evidence};
pub(crate) use feasibility::{fractional_columns, violations};
pub(crate) use flaw::Flaw;
pub(crate) use multipliers::Multipliers;
pub(crate) use pricing::{PricedBound, Testimony, with_all_columns};
pub use proof::Proof;
pub(crate) use propagation::{Activity, Leeway};
pub(crate) use slopes::{Slopes, refutes};
pub(crate) use split::{Disjunction, halves};
pub(crate) use tolerance::check_within;
