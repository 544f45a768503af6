//! Writing a file whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::input::{io_error, shown};
use crate::base::{Array, Error, Result, catch_exhaustion};

/// How many names are tried for the temporary file. Each is lost only to a writer at work in the same directory.
const TEMPORARY_NAMES: usize = 10_000;

const BUFFER_BYTES: usize = 1 << 16;

/// What a writer says of something that its format cannot hold. The caller sees [`Error::Argument`].
pub(super) fn unwritable(cause: String) -> io::Error {
    io::Error::other(Error::Argument(cause))
}

fn failure(name: &str, error: io::Error) -> Error {
    if error.kind() == ErrorKind::OutOfMemory {
        return Error::OutOfMemory;
    }
    error.downcast().unwrap_or_else(|error| io_error(name, &error))
}

/// As `BufWriter`, whose buffer cannot be refused without an abort.
struct Buffered<W> {
    sink: W,
    pending: Array<u8>,
}

impl<W: Write> Buffered<W> {
    fn drain(&mut self) -> io::Result<()> {
        self.sink.write_all(&self.pending).map(|()| self.pending.clear())
    }
}

impl<W: Write> Write for Buffered<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.pending.len() == BUFFER_BYTES {
            self.drain()?;
        }
        let taken = bytes.len().min(BUFFER_BYTES - self.pending.len());
        self.pending.extend_from_slice(&bytes[..taken]);
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.drain().and_then(|()| self.sink.flush())
    }
}

/// Running out of memory is an error from here on, so that a half-written file is removed.
fn buffered(sink: impl Write, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let write = || {
        let mut sink = Buffered { sink, pending: Array::with_capacity(BUFFER_BYTES) };
        content(&mut sink).and_then(|()| sink.flush())
    };
    catch_exhaustion(write).unwrap_or_else(|_| Err(ErrorKind::OutOfMemory.into()))
}

pub(crate) fn write_stream(sink: impl Write, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    buffered(sink, content).map_err(|error| failure("the output", error))
}

/// Writes `content` to `path`, gzipped if that ends in `.gz`. A reader sees the old file or the whole new one, and after
/// an error the old one stays. A device or a pipe is written directly.
pub fn write_file(path: impl AsRef<Path>, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let path = path.as_ref();
    let is_packed = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("gz"));
    let fill = |file: &File| if is_packed { packed(file, content) } else { buffered(file, content) };
    replace(path, fill).map_err(|error| failure(&shown(path), error))
}

/// As [`write_file`], never packed.
pub(crate) fn write_plain_file(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    replace(path, |file| buffered(file, content)).map_err(|error| failure(&shown(path), error))
}

#[cfg(feature = "gzip")]
fn packed(file: &File, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    catch_exhaustion(|| crate::base::require_memory(super::packing::Packing::Gzip.workspace()))
        .or(Err(ErrorKind::OutOfMemory))?;
    let mut encoder = flate2::write::GzEncoder::new(file, flate2::Compression::default());
    buffered(&mut encoder, content)?;
    encoder.finish().map(drop)
}

#[cfg(not(feature = "gzip"))]
fn packed(_: &File, _: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    Err(unwritable("this library was built without the feature gzip".into()))
}

fn replace(path: &Path, fill: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    // Opening the old file refuses one that is read-only, which a rename would replace.
    let permissions = match OpenOptions::new().append(true).open(path) {
        Ok(old) if !old.metadata()?.is_file() => return fill(&old),
        Ok(old) => Some(old.metadata()?.permissions()),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    // A symbolic link stays one: the file that it names is replaced.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let (file, temporary) = create_beside(&target)?;
    let written = permissions.map_or(Ok(()), |permissions| file.set_permissions(permissions));
    let written = written.and_then(|()| fill(&file)).and_then(|()| file.sync_all());
    drop(file);
    written.and_then(|()| fs::rename(&temporary, &target)).inspect_err(|_| drop(fs::remove_file(&temporary)))
}

fn create_beside(target: &Path) -> io::Result<(File, PathBuf)> {
    for attempt in 0..TEMPORARY_NAMES {
        let path = target.with_file_name(format!(".oraclelp-{}-{attempt}.tmp", std::process::id()));
        match File::create_new(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            created => return Ok((created?, path)),
        }
    }
    Err(io::Error::other("there is no free name for a temporary file"))
}
