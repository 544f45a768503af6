//! Files: models in MPS and LP format, MPS bases, and VIPR certificates. Numbers are read and written exactly.
//!
//! ```
//! use oraclelp::formats::{ReadOptions, read_model_from};
//!
//! let text = "NAME\nROWS\n N cost\n G need\nCOLUMNS\n x cost 1 need 0.3\nRHS\n rhs need 0.1\nENDATA\n";
//! let file = read_model_from(text.as_bytes(), "example", &ReadOptions::default())?;
//! let mut lp = oraclelp::Solver::from(file.model);
//! assert_eq!(lp.solve()?.objective()?.to_string(), "1/3");
//! # Ok::<(), oraclelp::Error>(())
//! ```

mod draft;
mod fault;
mod input;
mod listing;
mod lp;
mod mps;
mod name_index;
mod number;
mod output;
mod vipr;

use std::fmt;
use std::io::{self, Read, Write};
use std::path::Path;
use std::str::FromStr;

pub use fault::Warning;
pub use input::{DEFAULT_MAX_BYTES, MAX_LINE_BYTES};
pub use listing::Listing;
pub use mps::{read_basis, read_basis_from, write_basis, write_basis_to};
pub use output::write_file;
pub use vipr::{Proven, verify_vipr, verify_vipr_from, write_vipr, write_vipr_to};

use crate::base::{Error, Result, StdVec};
use crate::model::Model;
use fault::Fault;
use input::Text;

/// The format of a model file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// MPS with fields between white space.
    FreeMps,
    /// MPS with fields in fixed columns, whose names may hold spaces.
    FixedMps,
    /// CPLEX LP format.
    Lp,
}

impl Format {
    /// The format that a name such as `model.lp` or `model.MPS.gz` announces.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let name = path.as_ref().file_name()?.to_string_lossy().to_ascii_lowercase();
        match name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.')?.1 {
            "mps" => Some(Self::FreeMps),
            "lp" => Some(Self::Lp),
            _ => None,
        }
    }
}

/// Reads `mps` (which is `free-mps`), `fixed-mps` or `lp`.
impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "mps" | "free-mps" => Ok(Self::FreeMps),
            "fixed-mps" => Ok(Self::FixedMps),
            "lp" => Ok(Self::Lp),
            _ => Err(Error::Argument(format!("the format is free-mps, fixed-mps or lp, not {text:?}"))),
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::FreeMps => "free-mps",
            Self::FixedMps => "fixed-mps",
            Self::Lp => "lp",
        })
    }
}

/// How to read a model.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// `None` tells the format from the content, whatever the file's name ends in.
    pub format: Option<Format>,
    /// Whether a bound or a side written as a decimal of exactly 1e30 or 1e100, or from 1e308 to 2e308, means none.
    pub conventional_infinity: bool,
    /// The most bytes that the file may have once it is unpacked.
    pub max_bytes: u64,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self { format: None, conventional_infinity: true, max_bytes: DEFAULT_MAX_BYTES }
    }
}

/// A model as it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ModelFile {
    /// The LP, with its names and integer marks.
    pub model: Model,
    /// The format that it was in.
    pub format: Format,
    /// The places where other programs may read the file differently, one for each kind.
    pub warnings: StdVec<Warning>,
}

/// Reads a model from a file, which may be gzipped.
pub fn read_model(path: impl AsRef<Path>, options: &ReadOptions) -> Result<ModelFile> {
    let (file, name) = input::open(path.as_ref())?;
    read_model_from(file, &name, options)
}

/// Reads a model from a stream, which may be gzipped. Errors call it `name`.
pub fn read_model_from(source: impl Read, name: &str, options: &ReadOptions) -> Result<ModelFile> {
    let text = Text::read(source, name, options.max_bytes)?;
    let mut file = parse_model(&text.content, options).map_err(|fault| fault.in_file(name))?;
    if file.format == Format::Lp && text.warning.is_some() {
        lp::check_comment_signs(&text.content).map_err(|fault| fault.in_file(name))?;
    }
    file.warnings.extend(text.warning);
    file.warnings.sort_by_key(|warning| warning.line);
    Ok(file)
}

fn parse_model(text: &str, options: &ReadOptions) -> Result<ModelFile, Fault> {
    match options.format {
        _ if text.trim_ascii().is_empty() => Err(Fault::new(1, "the file is empty")),
        Some(Format::Lp) => lp::read(text, options),
        None if lp::is_announced_by(text) => lp::read(text, options),
        None if !mps::is_announced_by(text) => {
            let (number, line) =
                (1..).zip(text.lines()).find(|(_, line)| !line.trim_ascii().is_empty()).unwrap_or_default();
            let starts = "MPS starts with NAME or ROWS, and LP format with Minimize or Maximize";
            Err(Fault::new(number, format!("{starts}, not {}", fault::quoted(line.trim_ascii()))))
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
