//! A file of any length as text, a part at a time, with the unpacking and the encodings of a file that is read whole.

use std::io::{Cursor, Read};

use super::fault::FileFault;
use super::input::{DEFAULT_MAX_BYTES, Encoding, decode, io_error, unreadable};
use super::packing::{MAGIC_BYTES, Packing};
use crate::base::{Array, Result, StdVec, require_memory};

/// How much is read at once. It is a multiple of every code unit, and stays in the processor's cache.
const PART_BYTES: usize = 1 << 16;

pub(super) struct TextStream<'a> {
    pub name: &'a str,
    source: Box<dyn Read + 'a>,
    packing: Option<Packing>,
    /// Known once the first part is read.
    encoding: Option<Encoding>,
    /// The start of a word that the last part would have cut in two.
    held_back: Array<u8>,
    /// In bytes.
    pub longest_word: usize,
    has_ended: bool,
}

impl<'a> TextStream<'a> {
    pub fn new(mut source: impl Read + 'a, name: &'a str, longest_word: usize) -> Result<Self> {
        let mut start = StdVec::new();
        source.by_ref().take(MAGIC_BYTES as u64).read_to_end(&mut start).map_err(|error| io_error(name, &error))?;
        let (packing, whole) = (Packing::announced_by(&start), Cursor::new(start).chain(source));
        let source = match packing {
            Some(kind) => {
                kind.unpacked(whole, DEFAULT_MAX_BYTES).map_err(|error| unreadable(&error, packing, name, 1))?
            }
            None => Box::new(whole),
        };
        Ok(Self { name, source, packing, encoding: None, held_back: Array::new(), longest_word, has_ended: false })
    }

    /// The next part, which starts in `line`. It ends in white space or with the file, so that no word is cut.
    pub fn next_part(&mut self, line: usize) -> Result<Option<String>> {
        let name = self.name;
        let located = |fault: FileFault| FileFault { line: line + fault.line - 1, ..fault }.in_file(name);
        let mut bytes = std::mem::take(&mut self.held_back);
        while !self.has_ended {
            let old = bytes.len();
            bytes.reserve(PART_BYTES);
            self.packing.map(Packing::workspace).into_iter().for_each(require_memory);
            let mut filled = StdVec::from(bytes);
            let count = self.source.by_ref().take(PART_BYTES as u64).read_to_end(&mut filled);
            self.has_ended = count.map_err(|error| unreadable(&error, self.packing, name, line))? < PART_BYTES;
            bytes = filled.into();
            let encoding = self.encoding.map_or_else(|| Encoding::of(&bytes), Ok).map_err(located)?;
            self.encoding = Some(encoding);
            // A carriage return is no place to cut, since a line feed may follow.
            let gap = encoding.units(&bytes[old..]).rposition(|unit| matches!(unit, 0x20 | 0x09 | 0x0a));
            let end = if self.has_ended { Some(bytes.len()) } else { gap.map(|at| old + (at + 1) * encoding.width) };
            if let Some(end) = end {
                self.held_back.extend_from_slice(&bytes[end..]);
                bytes.truncate(end);
                return Ok(Some(decode(bytes.into(), encoding).map_err(located)?.content));
            }
            if bytes.len() / encoding.width > self.longest_word {
                let cause = format!("a word of more than {} characters is past the limit", self.longest_word);
                return Err(located(FileFault::new(1, cause)));
            }
        }
        Ok(None)
    }
}
