//! Building text of any length, which unwinds with [`Exhausted`] where a `String` would abort.

use std::fmt;

use super::exhaustion::{Exhausted, granted};

/// As `format!`.
macro_rules! text {
    ($($argument:tt)*) => { $crate::base::formatted(format_args!($($argument)*)) };
}
pub(crate) use text;

/// After this, appending `more` bytes takes no memory.
#[inline]
fn reserve(text: &mut String, more: usize) {
    if more > text.capacity() - text.len() {
        text.try_reserve(more).unwrap_or_else(|_| Exhausted.unwind());
        granted(text.capacity());
    }
}

#[inline]
pub(crate) fn push_text(text: &mut String, more: &str) {
    reserve(text, more.len());
    text.push_str(more);
}

/// As `collect`.
pub(crate) fn collect_text(characters: impl Iterator<Item = char>) -> String {
    let mut text = String::new();
    reserve(&mut text, characters.size_hint().0);
    for character in characters {
        reserve(&mut text, character.len_utf8());
        text.push(character);
    }
    text
}

/// The work of [`text!`].
pub(crate) fn formatted(arguments: fmt::Arguments<'_>) -> String {
    struct Growing(String);
    impl fmt::Write for Growing {
        fn write_str(&mut self, more: &str) -> fmt::Result {
            push_text(&mut self.0, more);
            Ok(())
        }
    }
    let mut text = Growing(String::new());
    fmt::write(&mut text, arguments).expect("the text takes all that is written");
    text.0
}

/// A copy of text that may be of any length.
pub(crate) fn owned_text(text: &str) -> String {
    String::from_utf8(super::Array::from(text.as_bytes()).into()).expect("the bytes are those of a text")
}
