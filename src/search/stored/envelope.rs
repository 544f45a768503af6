//! What surrounds stored bytes, and tells whose they are and that they are whole.
//!
//! The head is five little-endian words: `oraclelp`; the kind in four letters and the version in four bytes; the
//! program's fingerprint; the length of the body; and the checksum of those four. The body's checksum follows the body.
//! Checksums are XXH64 with the seed 0.

use std::hash::Hasher;
use std::io::{self, ErrorKind, Read, Write};

use twox_hash::XxHash64;

use crate::base::{Array, Error, Result, array};
use crate::search::state::IntegerProgram;
use crate::search::wire::checksum;

const MAGIC: &[u8; 8] = b"oraclelp";
const VERSION: u32 = 1;
const HEAD_BYTES: usize = 40;
const CHUNK_BYTES: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StoredKind {
    Subtree,
    Findings,
    Checkpoint,
}

impl StoredKind {
    const ALL: [Self; 3] = [Self::Subtree, Self::Findings, Self::Checkpoint];

    fn letters(self) -> &'static [u8; 4] {
        [b"subt", b"fndg", b"chkp"][self as usize]
    }

    fn name(self) -> &'static str {
        ["subtree", "subtree's result", "checkpoint"][self as usize]
    }

    /// Says of what an error about stored bytes speaks.
    pub fn blame(self, error: Error) -> Error {
        match error {
            Error::OutOfMemory | Error::Io { .. } => error,
            _ => Error::StoredData(format!("the {} is refused: {error}", self.name())),
        }
    }
}

fn refusal(why: &str) -> Error {
    Error::Argument(why.into())
}

/// Writes a body whose length is known beforehand.
pub struct Sealer<'a> {
    out: &'a mut dyn Write,
    hasher: XxHash64,
}

impl<'a> Sealer<'a> {
    pub fn new(out: &'a mut dyn Write, kind: StoredKind, program: &IntegerProgram, length: u64) -> io::Result<Self> {
        let mut head = Array::from(&MAGIC[..]);
        let words = [program.fingerprint(), length].map(u64::to_le_bytes);
        [&kind.letters()[..], &VERSION.to_le_bytes(), words.as_flattened()]
            .into_iter()
            .for_each(|part| head.extend_from_slice(part));
        out.write_all(&head).and_then(|()| out.write_all(&checksum(&head).to_le_bytes()))?;
        Ok(Self { out, hasher: XxHash64::with_seed(0) })
    }

    pub fn add(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.hasher.write(bytes);
        self.out.write_all(bytes)
    }

    pub fn finish(self) -> io::Result<()> {
        self.out.write_all(&self.hasher.finish().to_le_bytes())
    }
}

pub fn seal(kind: StoredKind, program: &IntegerProgram, body: &[u8]) -> Array<u8> {
    let mut bytes = array![0; HEAD_BYTES + body.len() + 8];
    let mut rest = &mut bytes[..];
    let sealer = Sealer::new(&mut rest, kind, program, body.len() as u64);
    sealer.and_then(|mut sealer| sealer.add(body).and_then(|()| sealer.finish())).expect("there is room for all");
    bytes
}

/// Fills as much of `bytes` as there is, and gives how much that was.
fn fill(from: &mut dyn Read, bytes: &mut [u8], name: &str) -> Result<usize> {
    let mut filled = 0;
    while filled < bytes.len() {
        match from.read(&mut bytes[filled..]) {
            Ok(0) => break,
            Ok(count) => filled += count,
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(crate::formats::io_error(name, &error)),
        }
    }
    Ok(filled)
}

/// Checks the head, and gives the length of the body.
fn read_head(head: &[u8], kind: StoredKind, program: &IntegerProgram) -> Result<u64> {
    if !MAGIC.starts_with(&head[..head.len().min(MAGIC.len())]) {
        return Err(refusal("it was not written by oraclelp's search"));
    }
    // A later version may have another head, so this is looked at before the checksum.
    let version = head.get(12..16).map(|bytes| u32::from_le_bytes(bytes.try_into().expect("four bytes")));
    if let Some(version) = version.filter(|&version| version > VERSION) {
        return Err(refusal(&format!("it has the newer version {version}, and this library reads up to {VERSION}")));
    }
    if head.len() < HEAD_BYTES {
        return Err(refusal("it is cut short"));
    }
    let word = |at: usize| u64::from_le_bytes(head[8 * at..8 * at + 8].try_into().expect("eight bytes"));
    let found = StoredKind::ALL.into_iter().find(|kind| kind.letters() == &head[8..12]);
    match found.filter(|_| word(4) == checksum(&head[..32]) && version == Some(VERSION)) {
        None => Err(refusal("it is altered")),
        Some(found) if found != kind => Err(refusal(&format!("it is a {}", found.name()))),
        Some(_) if word(2) != program.fingerprint() => {
            Err(refusal("it is for another model, cutoff or objective step"))
        }
        Some(_) => Ok(word(3)),
    }
}

/// Shows the body to `take`, a part at a time. It is whole only if this succeeds.
pub fn unseal_stream(
    (from, name): (&mut dyn Read, &str),
    kind: StoredKind,
    program: &IntegerProgram,
    mut take: impl FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    let (mut chunk, mut hasher) = (array![0; CHUNK_BYTES], XxHash64::with_seed(0));
    let count = fill(from, &mut chunk[..HEAD_BYTES], name)?;
    let mut left = read_head(&chunk[..count], kind, program)?;
    while left > 0 {
        let part = &mut chunk[..left.min(CHUNK_BYTES as u64) as usize];
        if fill(from, part, name)? < part.len() {
            return Err(refusal("it is cut short"));
        }
        hasher.write(part);
        take(part)?;
        left -= part.len() as u64;
    }
    match fill(from, &mut chunk[..9], name)? {
        ..8 => Err(refusal("it is cut short")),
        8 if chunk[..8] == hasher.finish().to_le_bytes() => Ok(()),
        _ => Err(refusal("it is altered")),
    }
}

/// The body.
pub fn unseal<'a>(bytes: &'a [u8], kind: StoredKind, program: &IntegerProgram) -> Result<&'a [u8]> {
    unseal_stream((&mut { bytes }, kind.name()), kind, program, |_| Ok(()))?;
    Ok(&bytes[HEAD_BYTES..bytes.len() - 8])
}
