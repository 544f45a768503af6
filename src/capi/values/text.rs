//! Numbers and infinities as C strings.

use std::ffi::{CStr, c_char};

use crate::capi::boundary::fault::Checked;
use crate::capi::boundary::pointers::input;
use crate::{NumberError, Rational};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BoundSide {
    Lower,
    Upper,
}

/// The side on which `text` spells an infinity.
pub(crate) fn infinite_text(text: &[u8]) -> Option<BoundSide> {
    let (side, word) = match text.trim_ascii() {
        [b'-', word @ ..] => (BoundSide::Lower, word),
        [b'+', word @ ..] | word => (BoundSide::Upper, word),
    };
    (word.eq_ignore_ascii_case(b"inf") || word.eq_ignore_ascii_case(b"infinity")).then_some(side)
}

/// The number that a C string spells.
pub(crate) unsafe fn parse(text: *const c_char) -> Checked<Rational> {
    let text = CStr::from_ptr(input(text, "the text")?);
    if infinite_text(text.to_bytes()).is_some() {
        return Err(NumberError::Infinite.into());
    }
    Ok(text.to_string_lossy().parse()?)
}
