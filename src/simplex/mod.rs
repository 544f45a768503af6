//! The simplex engine: floats guess a basis on a working set of rows and columns, and exact arithmetic decides.
//!
//! `cut_loop` is the driver. It pivots in `float` on the `working` set, which grows by `intake` and `pricing`, and it
//! calls the `exact` finish, and `in_out` queries where the vertex is a poor one.

mod aim;
mod cut_loop;
mod engine;
mod estimate;
mod exact;
mod float;
mod in_out;
mod intake;
mod prices;
mod pricing;
mod tableau;
mod tolerant;
mod tuning;
mod working;

pub(crate) use aim::Aim;
pub(crate) use engine::Simplex;
pub(crate) use estimate::{Estimate, FloatView, Outlook};
pub(crate) use prices::FloatPrices;
pub(crate) use tableau::FloatTableau;
pub(crate) use tolerant::try_within;
