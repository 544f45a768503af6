//! The one place where bytes become text: unpacking, encodings, line ends, and the limits on size.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::fault::{FileFault, Warning};
use super::packing::{MAGIC_BYTES, Packing};
use crate::base::{Array, Error, Result, StdVec, collect_text, push_text, require_memory};

/// The most bytes that an unpacked file may have, unless the caller says otherwise.
pub const DEFAULT_MAX_BYTES: u64 = 1 << 30;
/// The most bytes that one line of a model or a basis may have.
pub const MAX_LINE_BYTES: usize = 1 << 26;

/// The limits are checked each time that this much has been read.
const CHUNK: usize = 1 << 20;

/// The characters of bytes 0x80 to 0x9f in Windows-1252, which is Latin-1 everywhere else.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// A whole file as UTF-8, each line ending in a bare line feed.
pub(super) struct Text {
    pub content: String,
    pub warning: Option<Warning>,
}

/// A path as messages show it, on one line.
pub(super) fn shown(path: &Path) -> String {
    path.to_string_lossy().replace(char::is_control, "?")
}

pub(crate) fn io_error(file: &str, error: &io::Error) -> Error {
    Error::Io { file: file.into(), cause: error.to_string() }
}

pub(crate) fn open(path: &Path) -> Result<(File, String)> {
    let name = shown(path);
    Ok((File::open(path).map_err(|error| io_error(&name, &error))?, name))
}

/// The number of the line in which `before` ends.
fn line_after(before: &[u8]) -> usize {
    1 + before.iter().filter(|&&byte| byte == b'\n').count()
}

impl Text {
    pub fn read(mut source: impl Read, name: &str, max_bytes: u64, max_line: usize) -> Result<Self> {
        let mut start = StdVec::new();
        source.by_ref().take(MAGIC_BYTES as u64).read_to_end(&mut start).map_err(|error| io_error(name, &error))?;
        let (packing, whole): (_, &mut dyn Read) = (Packing::announced_by(&start), &mut start.as_slice().chain(source));
        let gather = |source: &mut dyn Read| gather(source, packing, name, max_bytes, max_line);
        let bytes = match packing {
            Some(kind) => {
                gather(&mut kind.unpacked(whole, max_bytes).map_err(|error| unreadable(&error, packing, name, 1))?)?
            }
            None => gather(whole)?,
        };
        let encoding = Encoding::of(&bytes).map_err(|fault| fault.in_file(name))?;
        decode(bytes, encoding).map_err(|fault| fault.in_file(name))
    }
}

/// The code units of a text: bytes, or those of UTF-16 or UTF-32.
#[derive(Clone, Copy)]
pub(super) struct Encoding {
    pub width: usize,
    big_endian: bool,
}

impl Encoding {
    /// Every format starts with an ASCII character, so its zero bytes tell the encoding where no mark does.
    pub fn of(start: &[u8]) -> Result<Self, FileFault> {
        if let Some(inner) = archive_kind(start) {
            return Err(FileFault::new(1, format!("the content is packed with {inner}; unpack it first")));
        }
        let (width, big_endian) = match start {
            [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, ..] => (4, false),
            [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, ..] => (4, true),
            [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => (2, false),
            [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => (2, true),
            _ => (1, false),
        };
        Ok(Self { width, big_endian })
    }

    pub fn units(self, bytes: &[u8]) -> impl DoubleEndedIterator<Item = u32> + ExactSizeIterator {
        let join = |unit: u32, byte: &u8| unit << 8 | u32::from(*byte);
        let value = move |unit: &[u8]| match self.big_endian {
            true => unit.iter().fold(0, join),
            false => unit.iter().rev().fold(0, join),
        };
        bytes.chunks_exact(self.width).map(value)
    }
}

/// What has packed these bytes, which should be text by now.
fn archive_kind(bytes: &[u8]) -> Option<String> {
    let is_tar = bytes.get(257..262) == Some(b"ustar") && bytes[..257].contains(&0);
    if is_tar { Some("tar".into()) } else { Packing::announced_by(bytes).map(|packing| packing.to_string()) }
}

pub(super) fn unreadable(error: &io::Error, packing: Option<Packing>, name: &str, line: usize) -> Error {
    let cause = match (error.kind(), packing) {
        (io::ErrorKind::OutOfMemory, _) => return Error::OutOfMemory,
        _ if error.raw_os_error().is_some() => return io_error(name, error),
        (io::ErrorKind::Unsupported, Some(_)) => error.to_string(),
        (_, Some(packing)) => format!("the {packing} data is damaged or cut short: {error}"),
        (_, None) => format!("the data is damaged or cut short: {error}"),
    };
    FileFault::new(line, cause).in_file(name)
}

/// Reads to the end, or to the first chunk that passes a limit.
fn gather(
    source: &mut dyn Read,
    packing: Option<Packing>,
    name: &str,
    max_bytes: u64,
    max_line: usize,
) -> Result<StdVec<u8>> {
    let (mut bytes, mut line_start) = (StdVec::new(), 0);
    let refuse = |before: &[u8], cause: String| Err(FileFault::new(line_after(before), cause).in_file(name));
    let ends_line = |byte: &u8| matches!(byte, b'\n' | b'\r');
    loop {
        let old = bytes.len();
        let mut grown = Array::from(bytes);
        grown.reserve(CHUNK);
        bytes = grown.into();
        packing.map(Packing::workspace).into_iter().for_each(require_memory);
        if let Err(error) = source.take(CHUNK as u64).read_to_end(&mut bytes) {
            return Err(unreadable(&error, packing, name, line_after(&bytes)));
        }
        if bytes.len() as u64 > max_bytes {
            return refuse(&bytes[..max_bytes as usize], format!("the file is past the limit of {max_bytes} bytes"));
        }
        let chunk = &bytes[old..];
        if old + chunk.iter().position(ends_line).unwrap_or(chunk.len()) - line_start > max_line {
            return refuse(&bytes[..line_start], format!("the line is past the limit of {max_line} bytes"));
        }
        line_start = chunk.iter().rposition(ends_line).map_or(line_start, |at| old + at + 1);
        if chunk.len() < CHUNK {
            return Ok(bytes);
        }
    }
}

fn decode_wide(bytes: &[u8], encoding: Encoding) -> Result<String, FileFault> {
    let (units, width) = (encoding.units(bytes), encoding.width);
    let characters: &mut dyn Iterator<Item = Option<char>> = if width == 2 {
        &mut char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok)
    } else {
        &mut units.map(char::from_u32)
    };
    let mut text = String::new();
    for character in characters.chain((!bytes.len().is_multiple_of(width)).then_some(None)) {
        let broken = || FileFault::new(line_after(text.as_bytes()), format!("the text is not valid UTF-{}", 8 * width));
        let character = character.ok_or_else(broken)?;
        push_text(&mut text, character.encode_utf8(&mut [0; 4]));
    }
    Ok(text)
}

pub(super) fn decode(bytes: StdVec<u8>, encoding: Encoding) -> Result<Text, FileFault> {
    let mut warning = None;
    let mut content = match encoding.width {
        2.. => decode_wide(&bytes, encoding)?,
        _ => String::from_utf8(bytes).unwrap_or_else(|error| {
            // Only names and comments can hold such bytes, and distinct names stay distinct, so the LP is the same.
            let (bytes, message) = (error.as_bytes(), "the text is not UTF-8; names are read as Windows-1252");
            let line = line_after(&bytes[..error.utf8_error().valid_up_to()]);
            warning = Some(Warning { line, count: 1, message, excerpt: None });
            let special = |byte: u8| WINDOWS_1252.chars().nth(byte.checked_sub(0x80)?.into());
            let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
            collect_text(bytes.iter().map(|&byte| special(byte).unwrap_or(byte.into())))
        }),
    };
    // DOS ends a file with Ctrl-Z, and some copying tools pad it with zeros.
    content.truncate(content.trim_end_matches(['\x1a', '\0']).len());
    // No early exit, so that the usual clean file is one pass of vector instructions.
    if !content.bytes().fold(true, |plain, byte| plain & (byte != 0) & (byte != b'\r') & byte.is_ascii()) {
        content = tidied(content);
        if let Some(at) = content.find('\0') {
            return Err(FileFault::new(line_after(&content.as_bytes()[..at]), "a zero byte: this is not a text file"));
        }
    }
    Ok(Text { content, warning })
}

fn tidied(text: String) -> String {
    let mut lines = String::from_utf8(Array::with_capacity(text.len()).into()).expect("it is empty");
    for line in text.split_inclusive('\n') {
        match line.strip_suffix("\r\r\n").or_else(|| line.strip_suffix("\r\n")) {
            Some(bare) => lines.extend([bare, "\n"]),
            None => lines.push_str(line),
        }
    }
    drop(text);
    if lines.is_ascii() && !lines.contains('\r') { lines } else { collect_text(lines.chars().filter_map(tidy)) }
}

/// Undoes what word processors and web pages do to white space and to the minus sign.
pub(super) fn tidy(character: char) -> Option<char> {
    match character {
        '\u{feff}' | '\u{200b}' => None,
        '\r' | '\u{2028}' => Some('\n'),
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{3000}' => Some(' '),
        '\u{2212}' => Some('-'),
        _ => Some(character),
    }
}
