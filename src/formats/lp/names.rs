//! Words that a person meant as one name or as a group of terms, and that LP format would cut up otherwise.

use crate::formats::fault::quoted;

pub(super) const NO_GROUPS: &str = "LP format has no parentheses to group terms; multiply them out";

const CLOSING: [char; 3] = [')', ']', '}'];

/// How far a closing bracket is looked for. Most programs take no longer name.
const LONGEST_INDEXED_NAME: usize = 255;

/// What a name's brackets leave unpaired.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Unpaired {
    pub opens: bool,
    pub closes: bool,
}

impl Unpaired {
    pub fn of(name: &str) -> Self {
        let (mut depth, mut closes) = (0_usize, false);
        for byte in name.bytes() {
            match byte {
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' if depth == 0 => closes = true,
                b')' | b']' | b'}' => depth -= 1,
                _ => {}
            }
        }
        Self { opens: depth > 0, closes }
    }
}

pub(super) fn starts_group(name: &str) -> bool {
    matches!(name.as_bytes(), [b'(' | b'{', ..])
}

/// Whether a reader may take it for a group of terms, or for the start of one. `x(1` and `(1,2)` are names.
pub(super) fn is_like_group(name: &str) -> bool {
    let has_comma_inside = name.split(CLOSING).next().is_some_and(|inside| inside.contains(','));
    starts_group(name) && (Unpaired::of(name).opens || !has_comma_inside)
}

/// The name that starts `text`, up to where its brackets close, if no white space comes first.
pub(super) fn indexed_name(text: &str) -> Option<&str> {
    let characters = text.char_indices().take(LONGEST_INDEXED_NAME).take_while(|(_, c)| !c.is_whitespace());
    let mut closed = characters.filter(|(_, c)| CLOSING.contains(c)).map(|(at, _)| &text[..=at]);
    closed.find(|name| !Unpaired::of(name).opens).filter(|_| !starts_group(text))
}

/// Why a word that was meant as a name is none.
pub(super) fn why_no_name(word: &str) -> String {
    let flaw = match word.chars().find(|c| "+-*^<>=:".contains(*c)) {
        _ if word.starts_with(|c: char| c.is_ascii_digit()) => "start with a digit".into(),
        _ if word.starts_with('.') => "start with a period".into(),
        Some('-') => "hold a minus sign".into(),
        Some(sign) => format!("hold the sign {sign}"),
        None => "hold such a character".into(),
    };
    format!("{} is no name in LP format, where a name may not {flaw}; rename it, or use MPS", quoted(word))
}
