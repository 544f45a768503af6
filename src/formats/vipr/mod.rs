//! VIPR, the certificate format of exact SCIP (versions 1.0 and 1.1, as specified in the repository scipopt/vipr).

mod conventions;
mod derivations;
mod derived_lines;
mod ledger;
mod linear;
mod pairing;
mod premises;
mod scanner;
mod tree;
mod verify;
mod write;

pub(crate) use derived_lines::{DerivedLines, Inference, LeftSide, LineNumber, LineSense};
pub(crate) use tree::{TreeClaim, TreeHead};
pub use verify::{Audit, Proven, audit_vipr, audit_vipr_from, verify_vipr, verify_vipr_from};
pub use write::{write_proof, write_proof_to, write_vipr, write_vipr_to};
