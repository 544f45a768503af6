//! Cutting LP format into tokens.

use super::notes::OURS_ALONE;

/// How two sides compare. The strict signs mean the same as the weak ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

impl Relation {
    /// The relation with its two sides exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Equal => Self::Equal,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TokenKind {
    Name,
    Number,
    Plus,
    Minus,
    Times,
    Colon,
    Relation(Relation),
    /// Anything that an LP has no use for.
    Other,
    EndOfFile,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct LpToken<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub line: usize,
    pub starts_line: bool,
}

fn ends_word(character: char) -> bool {
    character.is_whitespace() || matches!(character, '<' | '>' | '=' | '≤' | '≥' | ':' | '\\')
}

/// Each `whole` is the text that the token was cut from.
impl<'a> LpToken<'a> {
    pub fn before(&self, whole: &'a str) -> &'a str {
        &whole[..self.text.as_ptr().addr() - whole.as_ptr().addr()]
    }

    /// The text from this token on.
    pub fn onward(&self, whole: &'a str) -> &'a str {
        &whole[self.before(whole).len()..]
    }

    /// This token and those that touch it on its right, up to a relation or a colon.
    pub fn word_onward(&self, whole: &'a str) -> &'a str {
        self.onward(whole).split(ends_word).next().unwrap_or_default()
    }

    /// As [`Self::word_onward`], on both sides.
    pub fn word(&self, whole: &'a str) -> &'a str {
        let before = self.before(whole);
        &whole[before.trim_end_matches(|c| !ends_word(c)).len()..before.len() + self.word_onward(whole).len()]
    }

    #[inline]
    pub fn touches(&self, next: &Self) -> bool {
        self.text.as_bytes().as_ptr_range().end == next.text.as_ptr()
    }

    /// The blanks before it, if it starts a line.
    pub fn indent(&self, whole: &'a str) -> usize {
        if self.starts_line {
            self.before(whole).bytes().rev().take_while(|byte| b" \t".contains(byte)).count()
        } else {
            0
        }
    }

    /// Whether this comment is the last thing before it.
    pub fn follows(&self, comment: &str, whole: &'a str) -> bool {
        self.before(whole).trim_ascii_end().ends_with(comment)
    }
}

/// Whether a name may hold this character. Dashes and mathematical signs are out, so that a pasted `x–y` is refused
/// and not read as one name.
#[inline]
pub(super) fn is_name_character(character: char) -> bool {
    match character {
        '+' | '-' | '*' | '^' | '<' | '>' | '=' | ':' | '\\' => false,
        '!'..='~' => true,
        '±' | '²' | '³' | '·' | '×' | '÷' | '\u{ad}' | '\u{2010}'..='\u{2015}' | '\u{2190}'..='\u{22ff}' => false,
        '\u{ff01}'..='\u{ff20}' => false,
        _ => !character.is_control() && !character.is_whitespace(),
    }
}

pub(super) fn starts_name(character: char) -> bool {
    is_name_character(character) && !matches!(character, '0'..='9' | '.' | ',' | ';' | '/' | '[' | ']')
}

/// The length of the number that starts `bytes`. It takes in every point, comma and slash, so that `2,5` and `1.2.3`
/// are refused whole.
fn number_length(bytes: &[u8]) -> usize {
    let mut length = 0;
    loop {
        length += match bytes[length..] {
            [b'0'..=b'9' | b'.' | b',' | b'/', ..] => 1,
            [b'e' | b'E', b'0'..=b'9', ..] => 2,
            [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => 3,
            _ => return length,
        };
    }
}

/// A place in the text. Looking ahead is done on a copy.
#[derive(Clone, Copy)]
pub(super) struct Tokens<'a> {
    pub next: LpToken<'a>,
    rest: &'a str,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut tokens =
            Self { next: LpToken { kind: TokenKind::Other, text: "", line: 1, starts_line: true }, rest: text };
        tokens.take();
        tokens.next.starts_line = true;
        tokens
    }

    /// The place after the next token.
    pub fn skipped(mut self) -> Self {
        self.take();
        self
    }

    pub fn take(&mut self) -> LpToken<'a> {
        let (bytes, mut at, mut line) = (self.rest.as_bytes(), 0, self.next.line);
        while let Some(&byte) = bytes.get(at) {
            match byte {
                b'\\' if self.rest[at..].starts_with(OURS_ALONE) => at += OURS_ALONE.len(),
                b'\\' => at += self.rest[at..].find('\n').unwrap_or(bytes.len() - at),
                _ if byte.is_ascii_whitespace() => (at, line) = (at + 1, line + usize::from(byte == b'\n')),
                _ => break,
            }
        }
        let (kind, length) = classify(&self.rest[at..]);
        let (text, rest) = self.rest[at..].split_at(length);
        let starts_line = line > self.next.line || kind == TokenKind::EndOfFile;
        // A file that is cut short is at fault on its last line with text.
        let line = if kind == TokenKind::EndOfFile { self.next.line } else { line };
        self.rest = rest;
        std::mem::replace(&mut self.next, LpToken { kind, text, line, starts_line })
    }
}

#[inline]
fn classify(text: &str) -> (TokenKind, usize) {
    let Some(first) = text.chars().next() else { return (TokenKind::EndOfFile, 0) };
    match (first, text.as_bytes().get(1)) {
        ('0'..='9' | '.', _) => (TokenKind::Number, number_length(text.as_bytes())),
        ('+', _) => (TokenKind::Plus, 1),
        ('-' | '<', Some(b'>')) | (':', Some(b':')) => (TokenKind::Other, 2),
        ('-', _) => (TokenKind::Minus, 1),
        ('*', _) => (TokenKind::Times, 1),
        (':', _) => (TokenKind::Colon, 1),
        ('<', Some(b'=')) | ('=', Some(b'<')) => (TokenKind::Relation(Relation::AtMost), 2),
        ('>', Some(b'=')) | ('=', Some(b'>')) => (TokenKind::Relation(Relation::AtLeast), 2),
        ('=', Some(b'=')) => (TokenKind::Relation(Relation::Equal), 2),
        ('<' | '≤', _) => (TokenKind::Relation(Relation::AtMost), first.len_utf8()),
        ('>' | '≥', _) => (TokenKind::Relation(Relation::AtLeast), first.len_utf8()),
        ('=', _) => (TokenKind::Relation(Relation::Equal), 1),
        _ if starts_name(first) => (TokenKind::Name, text.find(|c| !is_name_character(c)).unwrap_or(text.len())),
        _ => (TokenKind::Other, first.len_utf8()),
    }
}
