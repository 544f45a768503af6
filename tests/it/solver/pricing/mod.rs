//! The pricing oracle, alone and beside a separation oracle.

mod bad_input;
mod bounds;
mod sequences;
mod solving;
mod world;
