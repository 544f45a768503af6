//! Files: models in MPS and LP format, MPS bases, and VIPR certificates. Numbers are read and written exactly.
//!
//! ```
//! use oraclelp::formats::{ReadOptions, read_model_from};
//!
//! let text = "NAME\nROWS\n N cost\n G need\nCOLUMNS\n x cost 1 need 0.3\nRHS\n rhs need 0.1\nENDATA\n";
//! let file = read_model_from(text.as_bytes(), "example", &ReadOptions::default())?;
//! let mut lp = oraclelp::Solver::from(file.model);
//! assert_eq!(lp.solve()?.objective()?.to_string(), "1/3");
//! # Ok::<(), oraclelp::Error>(())
//! ```

mod draft;
mod fault;
mod input;
mod listing;
mod lp;
mod model_file;
mod models;
mod mps;
mod name_index;
mod number;
mod output;
mod packing;
mod text_stream;
mod vipr;

pub use fault::Warning;
pub use input::{DEFAULT_MAX_BYTES, MAX_LINE_BYTES};
pub(crate) use input::{io_error, open};
pub use listing::Listing;
pub use model_file::{Format, ModelFile, NegativeUpper, ObjectiveRhs, ReadOptions};
pub use models::{read_model, read_model_from, write_model, write_model_to};
pub use mps::{read_basis, read_basis_from, write_basis, write_basis_to};
pub use output::write_file;
pub(crate) use output::{write_plain_file, write_stream};
pub use vipr::{Audit, Proven, audit_vipr, audit_vipr_from, verify_vipr, verify_vipr_from};
pub(crate) use vipr::{DerivedLines, Inference, LeftSide, LineNumber, LineSense, TreeClaim, TreeHead};
pub use vipr::{write_proof, write_proof_to, write_vipr, write_vipr_to};
