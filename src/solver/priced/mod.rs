//! Solving with a pricing oracle: the engines solve the loaded columns, and `generation` looks for more around them.

mod course;
mod dual;
mod dual_search;
mod generation;
mod loading;
mod mending;
mod stabilizer;
mod tuning;

pub(super) use course::PricingCourse;
pub(crate) use dual::DualLp;
pub(super) use mending::Mending;
