//! MPS, free and fixed.

mod basis;
mod fields;
mod read;
mod sections;
mod write;

pub use basis::{read_basis, read_basis_from, write_basis, write_basis_to};
pub(super) use write::write;

use super::fault::FileFault;
use super::model_file::{Format, ModelFile, ReadOptions};
use fields::Layout;

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<ModelFile, FileFault> {
    fields::in_any_layout(text, options.format, |layout| {
        read::read(text, layout, options)?.finish(if layout == Layout::Free {
            Format::FreeMps
        } else {
            Format::FixedMps
        })
    })
}

/// Whether the first thing in a file, blank lines apart, is a comment or a keyword of this format.
pub(super) fn is_announced_by(text: &str) -> bool {
    let first = text.split_ascii_whitespace().next().unwrap_or_default();
    first.starts_with('*') || sections::MpsSection::opened_by(first, &[first], None).is_some()
}
