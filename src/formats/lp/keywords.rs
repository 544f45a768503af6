//! The words that open the sections of LP format, and how they are told from columns of the same name.

use super::tokens::{TokenKind, Tokens};
use crate::formats::number::is_infinity;
use crate::model::Sense;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LpSection {
    Rows,
    LazyRows,
    Bounds,
    Integers,
    Binaries,
    End,
    /// What the section holds, which is not part of an LP.
    Outside(&'static str),
}

const SEMI_CONTINUOUS: LpSection = LpSection::Outside("semi-continuous columns");

/// Each keyword as its tokens. One that starts another comes after it.
const KEYWORDS: [(&[&str], LpSection); 25] = [
    (&["subject", "to"], LpSection::Rows),
    (&["such", "that"], LpSection::Rows),
    (&["st"], LpSection::Rows),
    (&["s.t."], LpSection::Rows),
    (&["st."], LpSection::Rows),
    (&["lazy", "constraints"], LpSection::LazyRows),
    (&["user", "cuts"], LpSection::Outside("user cuts")),
    (&["general", "constraints"], LpSection::Outside("general constraints")),
    (&["bounds"], LpSection::Bounds),
    (&["bound"], LpSection::Bounds),
    (&["general"], LpSection::Integers),
    (&["generals"], LpSection::Integers),
    (&["gen"], LpSection::Integers),
    (&["integer"], LpSection::Integers),
    (&["integers"], LpSection::Integers),
    (&["int"], LpSection::Integers),
    (&["binary"], LpSection::Binaries),
    (&["binaries"], LpSection::Binaries),
    (&["bin"], LpSection::Binaries),
    (&["semi", "-", "continuous"], SEMI_CONTINUOUS),
    (&["semis"], SEMI_CONTINUOUS),
    (&["semi"], SEMI_CONTINUOUS),
    (&["sos"], LpSection::Outside("special ordered sets (SOS)")),
    (&["pwlobj"], LpSection::Outside("piecewise linear objectives")),
    (&["end"], LpSection::End),
];

fn is_among(word: &str, words: &[&str]) -> bool {
    words.iter().any(|other| other.eq_ignore_ascii_case(word))
}

pub(super) fn sense(word: &str) -> Option<Sense> {
    if is_among(word, &["min", "minimize", "minimise", "minimum"]) {
        return Some(Sense::Minimize);
    }
    is_among(word, &["max", "maximize", "maximise", "maximum"]).then_some(Sense::Maximize)
}

/// QSopt opens its files with this word and the model's name.
pub(super) fn is_problem(word: &str) -> bool {
    is_among(word, &["problem", "prob"])
}

pub(super) fn is_free(word: &str) -> bool {
    word.eq_ignore_ascii_case("free")
}

/// Whether this keyword of [`LpSection::Integers`] is one of QSopt's, for which a column with no bounds is binary.
pub(super) fn is_qsopts_integer(word: &str) -> bool {
    is_among(word, &["integer", "int"])
}

/// Whether two words could be keywords of one writer: both in full or both short, and with capitals alike.
pub(super) fn look_alike(first: &str, second: &str) -> bool {
    let look = |word: &str| {
        (word.len() <= 4, word.starts_with(|c: char| c.is_uppercase()), word.ends_with(|c: char| c.is_uppercase()))
    };
    look(first) == look(second)
}

/// Whether some reader may take this name for a keyword.
pub(super) fn is_reserved(name: &str) -> bool {
    let opens_section = KEYWORDS.iter().any(|(words, _)| words[0].eq_ignore_ascii_case(name));
    opens_section || sense(name).is_some() || is_free(name) || is_infinity(name)
}

/// The section that opens here, and the place after its keyword. A lone word is a name where it is followed by a
/// colon, or on its line by an operator or `free`; `allows_sign` exempts a sign, where no name could stand.
pub(super) fn section<'a>(tokens: Tokens<'a>, allows_sign: bool) -> Option<(LpSection, Tokens<'a>)> {
    KEYWORDS.iter().find_map(|&(words, section)| {
        let matched = |at: Tokens<'a>, word: &&str| at.next.text.eq_ignore_ascii_case(word).then(|| at.skipped());
        let after = words.iter().try_fold(tokens, matched)?;
        let is_name = match after.next.kind {
            TokenKind::Colon if words.len() > 1 => return Some((section, after.skipped())),
            TokenKind::Colon => true,
            _ if words.len() > 1 || after.next.starts_line => false,
            TokenKind::Plus | TokenKind::Minus => !allows_sign,
            TokenKind::Name => is_free(after.next.text),
            kind => kind != TokenKind::Number,
        };
        (!is_name).then_some((section, after))
    })
}
