//! An LP with its oracles, solved as a cone.

mod centring;
mod chart;
mod core;
mod credit;
mod early_finish;
mod inquiry;
mod program;
mod scaling;
mod solve;
mod theorem;
mod trend;

pub(crate) use inquiry::Inquiry;
pub(crate) use solve::{Geometric, Remit, fits, has_centres};
