//! Reading and writing a model in whichever format.

use std::io::{self, Read, Write};
use std::path::Path;

use super::fault::{self, FileFault};
use super::input::{self, MAX_LINE_BYTES, Text};
use super::listing::Listing;
use super::model_file::{Format, ModelFile, ReadOptions};
use super::output::{self, write_file};
use super::{lp, mps};
use crate::base::{Array, Error, Result, fallibly};

/// Reads a model from a file, which may be packed with gzip, bzip2, xz, zstd or zip.
pub fn read_model(path: impl AsRef<Path>, options: &ReadOptions) -> Result<ModelFile> {
    let (file, name) = input::open(path.as_ref())?;
    read_model_from(file, &name, options)
}

/// Reads a model from a stream, which may be packed. Errors call it `name`.
pub fn read_model_from(source: impl Read, name: &str, options: &ReadOptions) -> Result<ModelFile> {
    fallibly(|| {
        let text = Text::read(source, name, options.max_bytes, MAX_LINE_BYTES)?;
        let file = parse_model(&text.content, options).map_err(|fault| fault.in_file(name))?;
        if file.format == Format::Lp && text.warning.is_some() {
            lp::check_comment_signs(&text.content).map_err(|fault| fault.in_file(name))?;
        }
        let mut warnings: Array<_> = file.warnings.into_iter().chain(text.warning).collect();
        warnings.sort_by_key(|warning| warning.line);
        Ok(ModelFile { warnings: warnings.into(), ..file })
    })
}

fn parse_model(text: &str, options: &ReadOptions) -> Result<ModelFile, FileFault> {
    match options.format {
        _ if text.trim_ascii().is_empty() => Err(FileFault::new(1, "the file is empty")),
        Some(Format::Lp) => lp::read(text, options),
        None if lp::is_announced_by(text) => lp::read(text, options),
        None if !mps::is_announced_by(text) => {
            let (number, line) =
                (1..).zip(text.lines()).find(|(_, line)| !line.trim_ascii().is_empty()).unwrap_or_default();
            let starts = "MPS starts with NAME or ROWS, and LP format with Minimize or Maximize";
            Err(FileFault::new(number, format!("{starts}, not {}", fault::quoted(line.trim_ascii()))))
        }
        _ => mps::read(text, options),
    }
}

/// Writes a model so that reading gives the same LP exactly. The file is written whole or not at all, and gzipped if its
/// name ends in `.gz`. With no `format`, the name's ending tells. Names that the format cannot hold are mended.
pub fn write_model<'a>(path: impl AsRef<Path>, lp: impl Into<Listing<'a>>, format: Option<Format>) -> Result<()> {
    let unknown = || Error::Argument(format!("{} ends in neither .mps nor .lp", input::shown(path.as_ref())));
    let format = format.or_else(|| Format::from_path(&path)).ok_or_else(unknown)?;
    write_file(path, |out| write_listing(out, lp.into(), format))
}

/// As [`write_model`], to a stream.
pub fn write_model_to<'a>(sink: impl Write, lp: impl Into<Listing<'a>>, format: Format) -> Result<()> {
    output::write_stream(sink, |out| write_listing(out, lp.into(), format))
}

fn write_listing(out: &mut dyn Write, listing: Listing<'_>, format: Format) -> io::Result<()> {
    match format {
        Format::Lp => lp::write(out, listing),
        Format::FreeMps | Format::FixedMps => mps::write(out, listing, format == Format::FixedMps),
    }
}
