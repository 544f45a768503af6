//! VIPR, the certificate format of exact SCIP (version 1.0, as specified in the repository scipopt/vipr).

mod conventions;
mod linear;
mod scanner;
mod verify;
mod write;

pub use verify::{Proven, verify_vipr, verify_vipr_from};
pub use write::{write_proof, write_proof_to, write_vipr, write_vipr_to};
