//! An LP with its oracles, solved as a cone.

mod early_finish;
mod program;
mod scaling;
mod solve;

pub(crate) use solve::{fits, solve};
