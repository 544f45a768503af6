//! Other forms of problems and oracles, brought to the solver's form. Each is public at the top of the crate.

pub mod delta;
pub mod standard_form;
pub mod strong;
