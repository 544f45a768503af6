//! The commands and their arguments.

use std::path::{Path, PathBuf};

use clap::{Args, Parser};
use oraclelp::formats::{
    DEFAULT_MAX_BYTES, Format, ModelFile, NegativeUpper, ObjectiveRhs, ReadOptions, read_model, read_model_from,
};
use oraclelp::{Error, Options, Rational, Result};

/// Solves linear and integer programs exactly, and checks certificates.
#[derive(Parser)]
#[command(name = "oraclelp", version)]
pub enum Command {
    /// Solves the LP in a file, or with --integer the integer program.
    Solve(Box<Solve>),
    /// Checks, without solving, that a VIPR certificate proves its claim about a model.
    Verify(Verify),
    /// Writes a model in another format, exactly.
    Convert {
        #[command(flatten)]
        input: Input,
        /// The file to write, gzipped if it ends in .gz; - for standard output.
        output: PathBuf,
        /// free-mps, fixed-mps or lp. By default the output's ending tells.
        #[arg(long, value_name = "FORMAT")]
        to: Option<Format>,
    },
}

#[derive(Args)]
pub struct Input {
    /// The model, in MPS or LP format, plain or packed with gzip, bzip2, xz, zstd or zip; - for standard input.
    pub model: PathBuf,
    /// free-mps, fixed-mps or lp. By default the content tells.
    #[arg(long, help_heading = "Reading")]
    format: Option<Format>,
    /// Reads bounds and sides of 1e30, 1e100 and about 1e308 as the finite numbers that they are.
    #[arg(long, help_heading = "Reading")]
    no_conventional_infinity: bool,
    /// frees-lower or keeps-lower: what a negative upper bound does to a column with no lower bound in the file. By
    /// default the format tells, with a warning.
    #[arg(long, value_name = "RULE", help_heading = "Reading")]
    negative_upper: Option<NegativeUpper>,
    /// minus-constant or constant: what the objective's right-hand side is in MPS. By default the first, with a warning.
    #[arg(long, value_name = "RULE", help_heading = "Reading")]
    objective_rhs: Option<ObjectiveRhs>,
    /// The most bytes that the model may have once it is unpacked.
    #[arg(long, value_name = "BYTES", default_value_t = DEFAULT_MAX_BYTES, help_heading = "Reading")]
    max_bytes: u64,
    /// Prints no warnings and no progress.
    #[arg(long, short)]
    pub quiet: bool,
}

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    pub input: Input,
    /// The engine.
    #[arg(long, value_parser = ["auto", "simplex", "geometric"], help_heading = "Solving")]
    method: Option<String>,
    /// Runs the geometric method's whole recursion.
    #[arg(long, help_heading = "Solving")]
    no_early_finish: bool,
    /// Stops after this much solving, with the best proven bound.
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true, help_heading = "Solving")]
    time_limit: Option<String>,
    /// Stops after this many pivots and geometric steps.
    #[arg(long, value_name = "COUNT", allow_negative_numbers = true, help_heading = "Solving")]
    iteration_limit: Option<String>,
    /// Stops before the solver builds a structure that it estimates to be larger than this.
    #[arg(long, value_name = "BYTES", allow_negative_numbers = true, help_heading = "Solving")]
    memory_limit: Option<String>,
    /// Ends as soon as the optimum is proven to be no better than this.
    #[arg(long, value_name = "NUMBER", allow_hyphen_values = true, help_heading = "Solving")]
    pub cutoff: Option<Rational>,
    /// The threads to use.
    #[arg(long, value_name = "COUNT", allow_negative_numbers = true, help_heading = "Solving")]
    threads: Option<String>,
    /// Sets any option of the solver. May be repeated.
    #[arg(long, value_name = "NAME=VALUE", help_heading = "Solving")]
    set: Vec<String>,
    /// Starts from the basis in this MPS basis file, which is certified or repaired.
    #[arg(long, value_name = "FILE", help_heading = "Solving")]
    pub basis: Option<PathBuf>,
    /// Finds the integer optimum, by exact branch-and-cut. Without this, integer marks are relaxed.
    #[arg(long, conflicts_with = "write_basis", help_heading = "Integer programs")]
    pub integer: bool,
    /// Stops after this many nodes.
    #[arg(
        long,
        value_name = "COUNT",
        requires = "integer",
        allow_negative_numbers = true,
        help_heading = "Integer programs"
    )]
    node_limit: Option<String>,
    /// Stops once the bound is within this share of the best solution's value.
    #[arg(
        long,
        value_name = "SHARE",
        requires = "integer",
        allow_negative_numbers = true,
        help_heading = "Integer programs"
    )]
    gap_limit: Option<String>,
    /// Keeps all that the search knows in this file, so that a run that is killed can be resumed.
    #[arg(long, value_name = "FILE", requires = "integer", help_heading = "Integer programs")]
    pub checkpoint: Option<PathBuf>,
    /// Goes on from a checkpoint of the same model and cutoff.
    #[arg(long, value_name = "FILE", requires = "integer", help_heading = "Integer programs")]
    pub resume: Option<PathBuf>,
    /// Prints one JSON object, with the solution.
    #[arg(long, help_heading = "Output")]
    pub json: bool,
    /// Writes the point, the ray and the multipliers, as JSON if the name ends in .json.
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub solution: Option<PathBuf>,
    /// Writes the proof in VIPR format.
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub certificate: Option<PathBuf>,
    /// Writes the last basis as an MPS basis file.
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub write_basis: Option<PathBuf>,
    /// Prints every statistic.
    #[arg(long, help_heading = "Output")]
    pub statistics: bool,
    /// Prints the solver's log on standard error.
    #[arg(long, help_heading = "Output")]
    pub log: bool,
}

#[derive(Args)]
pub struct Verify {
    #[command(flatten)]
    pub input: Input,
    /// The certificate, plain or packed; - for standard input.
    pub certificate: PathBuf,
    /// Checks a claim about the integer program. Without this, integer marks are relaxed.
    #[arg(long)]
    pub integer: bool,
    /// Assumes the rows that the certificate has from a separation oracle, and says how many they are.
    #[arg(long)]
    pub trust_oracle: bool,
    /// Takes the certificate's word on what a pricing oracle has said of the columns that the model does not list.
    #[arg(long)]
    pub trust_pricer: bool,
    /// Prints one JSON object.
    #[arg(long)]
    pub json: bool,
}

pub const STANDARD_INPUT: &str = "standard input";

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

impl Input {
    pub fn read(&self) -> Result<ModelFile> {
        let mut options = ReadOptions::default();
        options.format = self.format;
        options.conventional_infinity = !self.no_conventional_infinity;
        options.max_bytes = self.max_bytes;
        options.negative_upper = self.negative_upper;
        options.objective_rhs = self.objective_rhs;
        if is_standard_stream(&self.model) {
            return read_model_from(std::io::stdin().lock(), STANDARD_INPUT, &options);
        }
        read_model(&self.model, &options)
    }

    pub fn warn(&self, warning: impl std::fmt::Display) {
        if !self.quiet {
            crate::console::complain(format_args!("warning: {warning}"));
        }
    }

    /// A hint for a person. A script has the same from standard output.
    pub fn note(&self, note: &str) {
        if !self.quiet {
            crate::console::complain(format_args!("note: {note}"));
        }
    }

    pub fn warn_of(&self, file: &ModelFile) {
        let name = if is_standard_stream(&self.model) { STANDARD_INPUT.as_ref() } else { self.model.as_path() };
        file.warnings.iter().for_each(|warning| self.warn(format_args!("{}: {warning}", name.display())));
    }
}

impl Solve {
    pub fn options(&self) -> Result<Options> {
        let mut options = Options::default();
        options.early_finish = !self.no_early_finish;
        let flags = [
            ("method", &self.method),
            ("time_limit", &self.time_limit),
            ("iteration_limit", &self.iteration_limit),
            ("memory_limit", &self.memory_limit),
            ("threads", &self.threads),
            ("node_limit", &self.node_limit),
            ("gap_limit", &self.gap_limit),
        ];
        for (name, value) in flags {
            value.as_ref().map_or(Ok(()), |value| options.set(name, value))?;
        }
        for setting in &self.set {
            let malformed = || Error::Argument(format!("--set takes NAME=VALUE, not {setting:?}"));
            let (name, value) = setting.split_once('=').ok_or_else(malformed)?;
            options.set(name, value)?;
        }
        Ok(options)
    }
}
