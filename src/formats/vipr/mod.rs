//! VIPR, the certificate format of exact SCIP (version 1.0, as specified in the repository scipopt/vipr).
//!
//! VIPR has no objective constant, so a model with one gets a last column that is fixed at 1 and costs the constant.

mod scanner;
mod verify;
mod write;

use std::borrow::Cow;

pub use verify::{Proven, verify_vipr, verify_vipr_from};
pub use write::{write_vipr, write_vipr_to};

use super::listing::Spelling;
use crate::base::Result;
use crate::model::{Bounds, Model};

const SPELLING: Spelling =
    Spelling { allows: |c| !c.is_whitespace(), allows_word: |name| !name.starts_with('%'), longest: usize::MAX };

/// The same LP with its constant as a column.
fn without_constant(model: &Model) -> Result<Cow<'_, Model>> {
    if model.constant().is_zero() {
        return Ok(Cow::Borrowed(model));
    }
    let mut extended = model.clone();
    let column = extended.add_column(model.constant(), Bounds::equal(1))?;
    extended.set_column_name(column, "constant")?;
    extended.set_constant(0)?;
    Ok(Cow::Owned(extended))
}
