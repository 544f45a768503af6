//! The words, counts, numbers and sparse vectors of a VIPR file.

use std::fmt::Display;

use crate::arith::Rational;
use crate::base::Array;
use crate::formats::fault::{FileFault, quoted};
use crate::formats::number::NumberReader;

pub(super) struct Scanner<'a> {
    rest: &'a str,
    /// The line of the last word.
    pub line: usize,
    numbers: NumberReader,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, numbers: NumberReader) -> Self {
        Self { rest: text, line: 1, numbers }
    }

    pub fn fault(&self, cause: impl Display) -> FileFault {
        FileFault::new(self.line, cause)
    }

    fn next(&mut self) -> Option<&'a str> {
        let start = self.rest.find(|c: char| !c.is_ascii_whitespace())?;
        let (gap, rest) = self.rest.split_at(start);
        self.line += gap.bytes().filter(|&byte| byte == b'\n').count();
        let word;
        (word, self.rest) =
            rest.split_at(rest.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(rest.len()));
        Some(word)
    }

    pub fn word(&mut self, wanted: &str) -> Result<&'a str, FileFault> {
        self.next().ok_or_else(|| self.fault(format!("the file ends early: expected {wanted}")))
    }

    /// The next word outside comments, which may stand where a section or a constraint starts.
    fn next_heading(&mut self) -> Option<&'a str> {
        loop {
            match self.next()? {
                word if word.starts_with('%') => {
                    self.rest = &self.rest[self.rest.find('\n').unwrap_or(self.rest.len())..]
                }
                word => return Some(word),
            }
        }
    }

    pub fn label(&mut self, wanted: &str) -> Result<&'a str, FileFault> {
        self.next_heading().ok_or_else(|| self.fault(format!("the file ends early: expected {wanted}")))
    }

    pub fn unexpected(&self, word: &str, wanted: &str) -> FileFault {
        self.fault(format!("expected {wanted}, not {}", quoted(word)))
    }

    pub fn keyword(&mut self, keyword: &str) -> Result<(), FileFault> {
        let word = self.label(keyword)?;
        if word == keyword { Ok(()) } else { Err(self.unexpected(word, keyword)) }
    }

    /// Takes the next word if it is this one.
    pub fn takes(&mut self, word: &str) -> bool {
        let before = (self.rest, self.line);
        let is_next = self.next() == Some(word);
        if !is_next {
            (self.rest, self.line) = before;
        }
        is_next
    }

    /// Passes over this word if it is all that is left of the line, but for a comment. Elsewhere it may be a label.
    pub fn skip_last_on_line(&mut self, word: &str) {
        let skip_blanks = |text: &'a str| text.trim_start_matches([' ', '\t']);
        let after = skip_blanks(self.rest).strip_prefix(word).map(skip_blanks);
        if let Some(after) = after.filter(|after| after.is_empty() || after.starts_with(['\n', '%'])) {
            self.rest = after;
        }
    }

    pub fn count(&mut self) -> Result<usize, FileFault> {
        let word = self.word("a whole number")?;
        word.parse().map_err(|_| self.unexpected(word, "a whole number"))
    }

    pub fn number(&mut self) -> Result<Rational, FileFault> {
        let word = self.word("a number")?;
        self.numbers.finite(word, self.line)
    }

    /// A count, then that many distinct indices below `limit`, each with its value.
    pub fn sparse(&mut self, limit: usize) -> Result<Array<(usize, Rational)>, FileFault> {
        let mut entries = Array::new();
        for _ in 0..self.count()? {
            match self.count()? {
                index if index < limit => entries.push((index, self.number()?)),
                index => return Err(self.fault(format!("the index {index} is out of range: there are {limit}"))),
            }
        }
        entries.sort_unstable_by_key(|entry| entry.0);
        match entries.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            Some(pair) => Err(self.fault(format!("the index {} is repeated", pair[0].0))),
            None => Ok(entries),
        }
    }

    pub fn end(&mut self) -> Result<(), FileFault> {
        self.next_heading().map_or(Ok(()), |word| Err(self.unexpected(word, "the end of the file")))
    }
}
