//! The simplex method in floats, on an LP that knows nothing of models, oracles or exact numbers.
//!
//! The LP is `min cost·v` subject to `M v = 0` and bounds on v. Each row of M has a *logical* variable with
//! coefficient −1, which stands for the row's activity; its reduced cost is the row's dual.
//!
//! An [`Lp`] is made of `parts`, each of which owns its arrays. The `dual` and the `primal` driver only order their
//! steps, and a [`Course`] alternates between the two.

mod course;
mod crash;
mod dual;
mod interior;
mod leaning;
mod lp;
mod parts;
mod presolve;
mod primal;
mod run;
pub(super) mod stepping;

#[cfg(test)]
mod tests;

pub(super) use course::{Course, seek_dual_feasibility};
pub(super) use leaning::Leaning;
pub(super) use lp::Lp;
pub(super) use parts::Variable;
pub(super) use presolve::presolve;
pub(super) use run::{Ending, FloatStage, Monitor};
