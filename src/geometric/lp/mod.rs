//! An LP with its oracles, solved as a cone.

mod centring;
mod chart;
mod credit;
mod early_finish;
mod inquiry;
mod program;
mod scaling;
mod solve;
mod theorem;

pub(crate) use inquiry::Inquiry;
pub(crate) use solve::{Geometric, fits, has_centres};
