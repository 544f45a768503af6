//! The formats of a model file, how one is to be read, and what reading it gives.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use super::fault::Warning;
use super::input::DEFAULT_MAX_BYTES;
use crate::base::{Error, Result, StdVec};
use crate::model::Model;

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

/// What a negative upper bound does to a column whose lower bound the file does not give.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NegativeUpper {
    /// The column has no lower bound.
    FreesLower,
    /// The lower bound stays 0, so the LP is infeasible.
    KeepsLower,
}

/// Reads `frees-lower` or `keeps-lower`.
impl FromStr for NegativeUpper {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "frees-lower" => Ok(Self::FreesLower),
            "keeps-lower" => Ok(Self::KeepsLower),
            _ => Err(Error::Argument(format!("the rule is frees-lower or keeps-lower, not {text:?}"))),
        }
    }
}

/// What the objective's right-hand side is in MPS.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ObjectiveRhs {
    /// Minus the objective's constant, as for Clp, HiGHS and SCIP.
    MinusConstant,
    /// The constant itself, as for GLPK.
    Constant,
}

/// Reads `minus-constant` or `constant`.
impl FromStr for ObjectiveRhs {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "minus-constant" => Ok(Self::MinusConstant),
            "constant" => Ok(Self::Constant),
            _ => Err(Error::Argument(format!("the rule is minus-constant or constant, not {text:?}"))),
        }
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
    /// `None` goes by the format, with a warning: MPS and QSopt's LP files free the lower bound, and other LP files
    /// keep it.
    pub negative_upper: Option<NegativeUpper>,
    /// `None` is [`ObjectiveRhs::MinusConstant`] with a warning.
    pub objective_rhs: Option<ObjectiveRhs>,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            format: None,
            conventional_infinity: true,
            max_bytes: DEFAULT_MAX_BYTES,
            negative_upper: None,
            objective_rhs: None,
        }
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
