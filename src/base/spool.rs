//! A temporary file without a name, for what must not grow in memory.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::Path;

use super::{Array, Error};

/// How many names are tried. Each is lost only to another spool in the moment that it is made.
const SPOOL_NAMES: usize = 10_000;
/// The last bytes stay in memory up to this many, so a small spool never touches the disk.
const TAIL_BYTES: usize = 1 << 18;

/// Bytes that grow at the end, and can be read and overwritten anywhere. The file is made in the system's folder for
/// temporary files when it is first needed, and is gone with the spool or the process.
#[derive(Debug, Default)]
pub(crate) struct Spool {
    file: Option<File>,
    /// How many bytes the file holds. The `tail` follows them.
    stored: u64,
    tail: Array<u8>,
}

fn unnamed_file(folder: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    options.read(true).write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    for attempt in 0..SPOOL_NAMES {
        let path = folder.join(format!(".oraclelp-{}-{attempt}.spool", std::process::id()));
        match options.open(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            opened => return opened.and_then(|file| fs::remove_file(&path).map(|()| file)),
        }
    }
    Err(io::Error::other("there is no free name"))
}

fn spool_error(error: io::Error) -> Error {
    Error::Io { file: format!("a temporary file in {}", std::env::temp_dir().display()), cause: error.to_string() }
}

impl Spool {
    pub fn len(&self) -> u64 {
        self.stored + self.tail.len() as u64
    }

    fn file_at(&mut self, place: u64) -> io::Result<&mut File> {
        let file = match self.file.take() {
            Some(file) => file,
            None => unnamed_file(&std::env::temp_dir())?,
        };
        let file = self.file.insert(file);
        file.seek(SeekFrom::Start(place)).map(|_| file)
    }

    /// Adds `bytes` whole or not at all, and gives their place.
    pub fn append(&mut self, bytes: &[u8]) -> Result<u64, Error> {
        let place = self.len();
        if self.tail.len() + bytes.len() <= TAIL_BYTES {
            self.tail.extend_from_slice(bytes);
            return Ok(place);
        }
        let tail = std::mem::take(&mut self.tail);
        let written = self.file_at(self.stored).and_then(|file| file.write_all(&tail).and(file.write_all(bytes)));
        self.tail = tail;
        written.map_err(spool_error)?;
        self.tail.clear();
        self.stored = place + bytes.len() as u64;
        Ok(place)
    }

    /// How many of `count` bytes from `place` on are in the file, and where the rest start in the tail.
    fn split(&self, place: u64, count: usize) -> Result<(usize, usize), Error> {
        if place.checked_add(count as u64).is_none_or(|end| end > self.len()) {
            return Err(spool_error(ErrorKind::UnexpectedEof.into()));
        }
        Ok((self.stored.saturating_sub(place).min(count as u64) as usize, place.saturating_sub(self.stored) as usize))
    }

    /// Fills `bytes` from `place` on.
    pub fn read_at(&mut self, place: u64, bytes: &mut [u8]) -> Result<(), Error> {
        let (in_file, start) = self.split(place, bytes.len())?;
        let (older, newer) = bytes.split_at_mut(in_file);
        if in_file > 0 {
            self.file_at(place).and_then(|file| file.read_exact(older)).map_err(spool_error)?;
        }
        newer.copy_from_slice(&self.tail[start..start + newer.len()]);
        Ok(())
    }

    /// Overwrites what stands from `place` on.
    pub fn write_at(&mut self, place: u64, bytes: &[u8]) -> Result<(), Error> {
        let (in_file, start) = self.split(place, bytes.len())?;
        let (older, newer) = bytes.split_at(in_file);
        if in_file > 0 {
            self.file_at(place).and_then(|file| file.write_all(older)).map_err(spool_error)?;
        }
        self.tail[start..start + newer.len()].copy_from_slice(newer);
        Ok(())
    }

    /// Shows all the bytes to `take`, in order, a part at a time.
    pub fn copy_to(&mut self, mut take: impl FnMut(&[u8]) -> io::Result<()>) -> io::Result<()> {
        let mut part = Array::filled(0, self.len().min(TAIL_BYTES as u64) as usize);
        for place in (0..self.len()).step_by(TAIL_BYTES) {
            let part = &mut part[..(self.len() - place).min(TAIL_BYTES as u64) as usize];
            self.read_at(place, part).map_err(io::Error::other)?;
            take(part)?;
        }
        Ok(())
    }
}
