//! The solver as a host program uses it, on LPs and with oracles that are chosen to break it.

mod bad_input;
mod branching;
mod control;
mod edits;
mod enumeration;
mod families;
mod forks;
mod growth;
mod hiding;
mod interior;
mod lp;
mod memory;
mod metamorphic;
mod nodes;
mod oracles;
mod pricing;
mod proof;
mod refused_solves;
mod resuming;
mod sequences;
mod soak;
mod tableau;
mod threads;
mod tolerance;
mod vertex;
mod warm;

use crate::support::seeds::{for_seeds, pick};
