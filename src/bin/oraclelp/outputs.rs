//! The files that a solve leaves.

use std::io;
use std::path::{Path, PathBuf};

use oraclelp::{Error, Result, Status, formats};

use crate::arguments::{Solve, is_standard_stream};
use crate::console::complain;
use crate::printout::Printout;

/// The same path for all the names of one file, whether or not it exists yet.
fn resolved(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().or_else(|error| {
        let directory = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        Ok(directory.canonicalize()?.join(path.file_name().ok_or(error)?))
    })
}

/// Refuses, before a long solve, an output that has no directory, or that would replace the model or another output.
pub fn check_outputs(arguments: &Solve) -> Result<()> {
    let mut taken = Vec::from_iter(arguments.input.model.canonicalize());
    let resumed = arguments.resume.as_ref().and_then(|path| path.canonicalize().ok());
    for path in [&arguments.solution, &arguments.certificate, &arguments.write_basis, &arguments.checkpoint]
        .into_iter()
        .flatten()
    {
        let refuse = |cause: &str| Error::Io { file: path.display().to_string(), cause: cause.into() };
        let file = resolved(path).map_err(|error| refuse(&error.to_string()))?;
        if is_standard_stream(path) || file.is_dir() {
            return Err(refuse("an output needs the name of a file"));
        }
        if taken.contains(&file) && (file.is_file() || !file.exists()) {
            return Err(refuse("this output would replace the model or another output"));
        }
        if Some(path) != arguments.checkpoint.as_ref() && resumed.as_ref() == Some(&file) {
            return Err(refuse("this output would replace the checkpoint to resume from"));
        }
        taken.push(file);
    }
    Ok(())
}

pub fn write_solution(path: &Path, printout: &Printout<'_>) -> Result<()> {
    let name = path.to_string_lossy().to_ascii_lowercase();
    formats::write_file(path, |out| printout.write(out, name.trim_end_matches(".gz").ends_with(".json")))
}

pub fn warn_of_no_certificate(path: &Path, status: Status) {
    complain(format_args!(
        "warning: {} is not written: VIPR states bounds and infeasibility, and this {status} outcome has neither",
        path.display()
    ));
}
