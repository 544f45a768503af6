//! How large a model and its numbers may be.

use crate::arith::Rational;
use crate::base::{Result, check_size};

/// The most columns that a model may have.
pub const MAX_COLUMNS: usize = 200_000_000;
/// The most explicit rows that a model may have.
pub const MAX_ROWS: usize = 50_000_000;
/// The most nonzeros that the explicit rows may have together.
pub const MAX_NONZEROS: usize = 2_000_000_000;
/// The most bits in the numerator or the denominator of a number in a model or a row.
pub const MAX_NUMBER_BITS: usize = 1 << 23;
/// The most bits that the coefficients of one row may take over their common denominator.
const MAX_ROW_BITS: usize = 1 << 33;

pub(crate) fn check_number(value: &Rational) -> Result<()> {
    if value.words().is_some() { Ok(()) } else { check_size("bits in a number", value.bits(), MAX_NUMBER_BITS) }
}

/// The most bits in the common denominator of a row with `len` coefficients.
pub(super) fn most_denominator_bits(len: usize) -> usize {
    MAX_NUMBER_BITS.min(MAX_ROW_BITS / len.max(1))
}
