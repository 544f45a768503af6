//! What the tests of several layers share.

pub mod seeds;
pub mod tamper;
mod vipr_rules;
