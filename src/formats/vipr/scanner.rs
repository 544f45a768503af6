//! The words, counts, numbers and constraints of a VIPR file, read as a stream.

use std::fmt::Display;
use std::io::Read;
use std::ops::Range;
use std::rc::Rc;

use super::linear::{Comparison, Statement, Weight};
use crate::arith::{IBig, Rational, Terms, UBig};
use crate::base::{Array, Error, MAX_DIGITS, Result, keep_headroom, push_text};
use crate::formats::fault::{FileFault, quoted};
use crate::formats::input::MAX_LINE_BYTES;
use crate::formats::number::NumberReader;
use crate::formats::text_stream::TextStream;
use crate::model::compact;

/// As much of a label is kept as a message shows, or as an oracle row's id and tag take.
const LABEL_BYTES: usize = 256;
/// The digits that always fit a word.
const WORD_DIGITS: usize = 19;
/// A longer integer is left to the general reader, which looks for memory first.
const PLAIN_DIGITS: usize = 4096;
/// The bytes that a point or a list of multipliers may take over its common denominator, beyond
/// [`BYTES_PER_FILE_BYTE`] for each byte of its text.
const MAX_VECTOR_EXPANSION: usize = 1 << 30;
const BYTES_PER_FILE_BYTE: usize = 16;
/// What exact SCIP puts after a bound that holds at every node. The assumptions tell that anyway.
const GLOBAL: &str = "global";

#[inline]
fn word_of(digits: &[u8]) -> Option<u64> {
    let push = |value: u64, byte: &u8| byte.is_ascii_digit().then(|| value * 10 + u64::from(byte - b'0'));
    (1..=WORD_DIGITS).contains(&digits.len()).then(|| digits.iter().try_fold(0, push))?
}

#[inline]
fn natural(digits: &[u8]) -> Option<UBig> {
    const BASE: u64 = 10_u64.pow(WORD_DIGITS as u32);
    if digits.len() <= WORD_DIGITS {
        return word_of(digits).map(UBig::from);
    }
    if digits.len() <= 2 * WORD_DIGITS {
        let (high, low) = digits.split_at(digits.len() - WORD_DIGITS);
        return Some((u128::from(word_of(high)?) * u128::from(BASE) + u128::from(word_of(low)?)).into());
    }
    let push = |value: UBig, part| Some(value * BASE + word_of(part)?);
    (digits.len() <= PLAIN_DIGITS).then(|| digits.rchunks(WORD_DIGITS).rev().try_fold(UBig::ZERO, push))?
}

/// The common case, an integer or a fraction of two, as it is spelled: with no gcd.
#[inline]
fn plain_fraction(text: &[u8]) -> Option<Weight> {
    let digits = text.strip_prefix(b"-").unwrap_or(text);
    let (top, bottom) = match digits.iter().position(|&byte| byte == b'/') {
        Some(at) => (natural(&digits[..at])?, natural(&digits[at + 1..]).filter(|bottom| !bottom.is_zero())?),
        None => (natural(digits)?, UBig::ONE),
    };
    Some(Weight { top: if digits.len() < text.len() { -IBig::from(top) } else { top.into() }, bottom })
}

pub(super) struct Scanner<'a> {
    stream: TextStream<'a>,
    part: String,
    /// How far the part is read, and the line there.
    at: usize,
    line_at: usize,
    /// The bytes of the earlier parts.
    passed: usize,
    /// The place in the part, and the line, of the last word.
    last: Range<usize>,
    pub line: usize,
    /// The start of the last label.
    pub label: String,
    /// Whether [`GLOBAL`] was read, and has turned out to be the next label.
    holds_label: bool,
    numbers: NumberReader,
    /// How many bytes the last sparse vector may take over its common denominator.
    vector_bytes: usize,
}

impl<'a> Scanner<'a> {
    /// A number may have `extra_length` more characters than one of a model.
    pub fn new(source: impl Read + 'a, name: &'a str, extra_length: usize) -> Result<Self> {
        Ok(Self {
            stream: TextStream::new(source, name, extra_length.saturating_add(MAX_DIGITS + MAX_LINE_BYTES))?,
            part: String::new(),
            at: 0,
            line_at: 1,
            passed: 0,
            last: 0..0,
            line: 1,
            label: String::new(),
            holds_label: false,
            numbers: NumberReader::with_extra_length(extra_length),
            vector_bytes: 0,
        })
    }

    #[cold]
    pub fn malformed(&self, cause: impl Display) -> Error {
        FileFault::new(self.line, cause).in_file(self.stream.name)
    }

    #[cold]
    pub fn not_proven(&self, cause: impl Display) -> Error {
        Error::NotProven { file: self.stream.name.into(), line: self.line, cause: cause.to_string() }
    }

    /// The error for the last word.
    #[cold]
    pub fn unexpected(&self, wanted: &str) -> Error {
        self.malformed(format!("expected {wanted}, not {}", quoted(&self.part[self.last.clone()])))
    }

    /// Passes the bytes that `is_passed` holds for, and gives the next one.
    #[inline]
    fn skip(&mut self, is_passed: impl Fn(u8) -> bool) -> Result<Option<u8>> {
        loop {
            match self.part.as_bytes().get(self.at).copied() {
                Some(byte) if !is_passed(byte) => return Ok(Some(byte)),
                Some(byte) => (self.at, self.line_at) = (self.at + 1, self.line_at + usize::from(byte == b'\n')),
                None if self.refill()? => {}
                None => return Ok(None),
            }
        }
    }

    #[cold]
    fn refill(&mut self) -> Result<bool> {
        let Some(part) = self.stream.next_part(self.line_at)? else { return Ok(false) };
        (self.passed, self.at, self.last) = (self.passed.wrapping_add(self.part.len()), 0, 0..0);
        self.part = part;
        Ok(true)
    }

    /// The place of the next word, which is empty at the end of the file.
    #[inline]
    fn peek(&mut self) -> Result<Range<usize>> {
        self.skip(|byte| byte.is_ascii_whitespace())?;
        let rest = &self.part.as_bytes()[self.at..];
        Ok(self.at..self.at + rest.iter().position(u8::is_ascii_whitespace).unwrap_or(rest.len()))
    }

    #[inline]
    fn take(&mut self, word: Range<usize>) {
        (self.at, self.line, self.last) = (word.end, self.line_at, word);
    }

    #[inline]
    pub fn word(&mut self, wanted: &str) -> Result<&str> {
        let word = self.peek()?;
        if word.is_empty() {
            return Err(self.malformed(format!("the file ends early: expected {wanted}")));
        }
        self.take(word);
        Ok(&self.part[self.last.clone()])
    }

    /// Takes the next word if it is this one.
    pub fn takes(&mut self, word: &str) -> Result<bool> {
        let next = self.peek()?;
        let is_next = self.part[next.clone()] == *word;
        if is_next {
            self.take(next);
        }
        Ok(is_next)
    }

    fn is_at_comment(&mut self) -> Result<bool> {
        let is_comment = self.skip(|byte| byte.is_ascii_whitespace())? == Some(b'%');
        if is_comment {
            self.line = self.line_at;
        }
        Ok(is_comment)
    }

    /// Takes the comment that comes next, if one does. Of one that is longer than any word, it gives the start.
    pub fn comment(&mut self) -> Result<Option<String>> {
        if !self.is_at_comment()? {
            return Ok(None);
        }
        let mut comment = String::new();
        while comment.len() <= self.stream.longest_word && self.skip(|_| false)?.is_some_and(|byte| byte != b'\n') {
            let rest = self.part[self.at..].split('\n').next().unwrap_or_default();
            push_text(&mut comment, rest);
            self.at += rest.len();
        }
        self.skip(|byte| byte != b'\n').map(|_| Some(comment))
    }

    /// Comments may stand where a section or a constraint starts.
    fn skip_comments(&mut self) -> Result<()> {
        while self.is_at_comment()? {
            self.skip(|byte| byte != b'\n')?;
        }
        Ok(())
    }

    pub fn read_label(&mut self, wanted: &str) -> Result<()> {
        self.label.clear();
        if std::mem::take(&mut self.holds_label) {
            self.label.push_str(GLOBAL);
            return Ok(());
        }
        self.skip_comments()?;
        self.word(wanted)?;
        let word = &self.part[self.last.clone()];
        let end = (0..=word.len().min(LABEL_BYTES)).rfind(|&end| word.is_char_boundary(end));
        self.label.push_str(&word[..end.unwrap_or(0)]);
        Ok(())
    }

    pub fn keyword(&mut self, keyword: &str) -> Result<()> {
        self.skip_comments()?;
        if self.word(keyword)? == keyword { Ok(()) } else { Err(self.unexpected(keyword)) }
    }

    /// Passes over [`GLOBAL`] if it is all that is left of the line, but for a comment. Elsewhere it is a label.
    pub fn skip_global(&mut self) -> Result<()> {
        let is_blank = |byte| matches!(byte, b' ' | b'\t');
        self.skip(is_blank)?;
        let after = self.part.as_bytes()[self.at..].strip_prefix(GLOBAL.as_bytes());
        if after.is_some_and(|after| after.first().is_none_or(|&byte| byte.is_ascii_whitespace() || byte == b'%')) {
            self.at += GLOBAL.len();
            self.holds_label = !matches!(self.skip(is_blank)?, None | Some(b'\n' | b'%'));
        }
        Ok(())
    }

    #[inline]
    pub fn count(&mut self) -> Result<usize> {
        let word = self.word("a whole number")?;
        let count = word_of(word.as_bytes()).and_then(|count| count.try_into().ok()).or_else(|| word.parse().ok());
        count.ok_or_else(|| self.unexpected("a whole number"))
    }

    #[inline]
    pub fn index(&mut self, limit: usize) -> Result<usize> {
        match self.count()? {
            index if index < limit => Ok(index),
            index => Err(self.malformed(format!("the index {index} is out of range: there are {limit}"))),
        }
    }

    fn general_number(&mut self) -> Result<Rational> {
        self.numbers.finite(&self.part[self.last.clone()], self.line).map_err(|fault| fault.in_file(self.stream.name))
    }

    pub fn number(&mut self) -> Result<Rational> {
        match plain_fraction(self.word("a number")?.as_bytes()) {
            Some(Weight { top, bottom }) => Ok(Rational::from_parts(top, bottom)),
            None => self.general_number(),
        }
    }

    #[inline]
    pub fn weight(&mut self) -> Result<Weight> {
        match plain_fraction(self.word("a number")?.as_bytes()) {
            Some(weight) => Ok(weight),
            None => self.general_number().map(|value| Weight { top: value.top(), bottom: value.bottom() }),
        }
    }

    /// A count, then that many distinct indices below `limit`, each with its value. They are given in increasing order.
    pub fn sparse<T>(&mut self, limit: usize, value: impl Fn(&mut Self) -> Result<T>) -> Result<Array<(usize, T)>> {
        let (start, count) = (self.passed.wrapping_add(self.at), self.count()?);
        let mut entries = Array::with_capacity(count.min(limit).min(self.part.len()));
        for turn in 0..count {
            keep_headroom(turn);
            entries.push((self.index(limit)?, value(self)?));
            // One more than there are must be a repeat.
            if turn == limit {
                break;
            }
        }
        let length = self.passed.wrapping_add(self.at).wrapping_sub(start);
        self.vector_bytes = length.saturating_mul(BYTES_PER_FILE_BYTE).saturating_add(MAX_VECTOR_EXPANSION);
        entries.sort_unstable_by_key(|entry| entry.0);
        match entries.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            Some(pair) => Err(self.malformed(format!("the index {} is repeated", pair[0].0))),
            None => Ok(entries),
        }
    }

    /// Refuses the last vector if its denominators have so little in common that a short line would fill any memory.
    #[inline]
    pub fn check_expansion(&self, count: usize, common_bits: usize) -> Result<()> {
        match self.vector_bytes {
            limit if (common_bits / 8).saturating_mul(count) <= limit => Ok(()),
            limit => {
                Err(self.malformed(format!("over their common denominator these numbers take more than {limit} bytes")))
            }
        }
    }

    pub fn form(&mut self, variables: usize) -> Result<Rc<Terms>> {
        let terms = compact(self.sparse(variables, Self::number)?);
        terms.map(Rc::new).map_err(|error| FileFault::of_error(self.line, error).in_file(self.stream.name))
    }

    /// A constraint with its label.
    pub fn constraint(&mut self, variables: usize, objective: &Rc<Terms>) -> Result<Statement> {
        self.read_label("a constraint")?;
        let comparison = match self.word("E, L or G")? {
            "E" => Comparison::Equal,
            "L" => Comparison::AtMost,
            "G" => Comparison::AtLeast,
            _ => return Err(self.unexpected("E, L or G")),
        };
        let side = self.number()?;
        Ok(Statement {
            comparison,
            side,
            form: if self.takes("OBJ")? { objective.clone() } else { self.form(variables)? },
        })
    }

    pub fn end(&mut self) -> Result<()> {
        self.skip_comments()?;
        if !self.holds_label && self.peek()?.is_empty() {
            return Ok(());
        }
        self.read_label("a word")?;
        Err(self.malformed(format!("expected the end of the file, not {}", quoted(&self.label))))
    }
}
