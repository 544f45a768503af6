//! What a reader has to say about a file: the fault that ends the reading, and warnings.

use std::fmt;

use crate::base::{Array, Error, Exhausted};

/// The most characters of a file's text that a message repeats.
const EXCERPT: usize = 60;

/// Why a file is refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct FileFault {
    pub line: usize,
    pub cause: String,
}

impl FileFault {
    #[cold]
    pub fn new(line: usize, cause: impl fmt::Display) -> Self {
        Self { line, cause: cause.to_string() }
    }

    /// The model's refusal of what a line says. Running out of memory is not the file's fault.
    #[cold]
    pub fn of_error(line: usize, error: Error) -> Self {
        if error == Error::OutOfMemory { Exhausted.unwind() } else { Self::new(line, error) }
    }

    pub fn in_file(self, file: &str) -> Error {
        Error::File { file: file.into(), line: self.line, cause: self.cause }
    }
}

/// Text from a file as a message shows it: short, in quotes, and with nothing that a terminal would act on.
pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(EXCERPT) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// A word in capitals, to be compared with keywords: as much of it as [`quoted`] looks at.
pub(super) fn in_capitals(word: &str) -> String {
    word.chars().take(EXCERPT + 1).map(|character| character.to_ascii_uppercase()).collect()
}

/// A place where a file was read one way and other programs may read it another.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// The first line of this kind, counted from 1.
    pub line: usize,
    /// How many places of this kind there are.
    pub count: usize,
    /// What was found, and how it was read.
    pub message: &'static str,
    /// The name or the value that it is about, in quotes and cut short if it is long.
    pub excerpt: Option<String>,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)?;
        self.excerpt.iter().try_for_each(|excerpt| write!(f, ": {excerpt}"))?;
        if self.count > 1 { write!(f, " ({} places)", self.count) } else { Ok(()) }
    }
}

/// Keeps one warning for each message, so that a large file cannot flood its reader.
#[derive(Debug, Default)]
pub(super) struct Warnings(pub Array<Warning>);

impl Warnings {
    pub fn add(&mut self, line: usize, message: &'static str) {
        self.of_kind(line, message);
    }

    /// As [`Self::add`], with the file's own text. That of the first call is kept.
    pub fn add_quoting(&mut self, line: usize, message: &'static str, text: &str) {
        self.of_kind(line, message).excerpt.get_or_insert_with(|| quoted(text));
    }

    fn of_kind(&mut self, line: usize, message: &'static str) -> &mut Warning {
        let place = self.0.iter().position(|warning| warning.message == message).unwrap_or_else(|| {
            self.0.push(Warning { line, count: 0, message, excerpt: None });
            self.0.len() - 1
        });
        let warning = &mut self.0[place];
        (warning.line, warning.count) = (warning.line.min(line), warning.count + 1);
        warning
    }
}
