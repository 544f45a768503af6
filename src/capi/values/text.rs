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

impl BoundSide {
    /// The side on which an infinity of this sign is no bound.
    pub fn of_sign(is_negative: bool) -> Self {
        if is_negative { Self::Lower } else { Self::Upper }
    }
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
pub(crate) unsafe fn number_in_text(text: *const c_char) -> Checked<Rational> {
    let text = CStr::from_ptr(input(text, "the text")?);
    if infinite_text(text.to_bytes()).is_some() {
        return Err(NumberError::Infinite.into());
    }
    let start = || String::from_utf8_lossy(&text.to_bytes()[..text.count_bytes().min(40)]).into_owned();
    Ok(text.to_str().map_err(|_| NumberError::Malformed(start()))?.parse()?)
}
