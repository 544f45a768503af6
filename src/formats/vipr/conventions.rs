//! How an LP stands in a VIPR file, on which the writer and the verifier agree.

use std::borrow::Cow;

use crate::base::Result;
use crate::certificate::Status;
use crate::formats::listing::Spelling;
use crate::model::{Bounds, Model};

pub(super) const SPELLING: Spelling =
    Spelling { allows: |c| !c.is_whitespace(), allows_word: |name| !name.starts_with('%'), longest: usize::MAX };

/// VIPR has no objective constant, so a model with one gets a last column that is fixed at 1 and costs the constant.
pub(super) fn without_constant(model: &Model) -> Result<Cow<'_, Model>> {
    if model.constant().is_zero() {
        return Ok(Cow::Borrowed(model));
    }
    let mut extended = model.clone();
    let column = extended.add_column(model.constant(), Bounds::equal(1))?;
    extended.set_column_name(column, "constant")?;
    extended.set_constant(0)?;
    Ok(Cow::Owned(extended))
}

/// How the first line of our own files starts.
pub(super) fn opening(status: Status) -> String {
    format!("% Written by oraclelp for an outcome of {status}.")
}

/// How the comment starts that a certificate has if it rests on a pricing oracle. What the others gain follows.
pub(super) const PRICED: &str = "% It rests on a pricing oracle, which said that the columns not listed gain at most ";
