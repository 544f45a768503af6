//! The `oraclelp` command.

mod arguments;
mod console;
mod outputs;
mod printout;
mod search;
mod solve;
mod watching;

use std::any::Any;
use std::io;
use std::panic;
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use oraclelp::formats::{self, Format, Listing};
use oraclelp::{Error, Result, Status};

use arguments::{Command, Input, STANDARD_INPUT, Verify, is_standard_stream};
use console::{Withheld, complain, print};
use printout::Printout;

/// A solve that was stopped, or a certificate that proves nothing.
const NOT_PROVEN: u8 = 1;
const BAD_INPUT: u8 = 2;
const INTERNAL_FAULT: u8 = 3;

fn verify(arguments: &Verify) -> Result<()> {
    let Verify { input, certificate, .. } = arguments;
    if is_standard_stream(&input.model) && is_standard_stream(certificate) {
        return Err(Error::Argument("the model and the certificate cannot both be standard input".into()));
    }
    let file = input.read()?;
    let listing = Listing::from(&file.model);
    let listing = if arguments.integer { listing.with_integers() } else { listing };
    let listing = if arguments.trust_oracle { listing.trusting_oracle() } else { listing };
    let listing = if arguments.trust_pricer { listing.trusting_pricer() } else { listing };
    let audit = match is_standard_stream(certificate) {
        true => formats::audit_vipr_from(io::stdin().lock(), STANDARD_INPUT, listing)?,
        false => formats::audit_vipr(certificate, listing)?,
    };
    input.warn_of(&file);
    print(|out| Printout::of_proof(&audit, &file.model, arguments).write(out, arguments.json))
}

fn convert(input: &Input, output: &Path, format: Option<Format>) -> Result<()> {
    let unknown = || Error::Argument(format!("{} ends in neither .mps nor .lp; give --to", output.display()));
    let format = format.or_else(|| Format::from_path(output)).ok_or_else(unknown)?;
    let file = input.read()?;
    if is_standard_stream(output) {
        let mut text = Withheld::default();
        formats::write_model_to(&mut text, &file.model, format)?;
        print(|out| out.write_all(&text.0))?;
    } else {
        formats::write_model(output, &file.model, Some(format))?;
    }
    input.warn_of(&file);
    Ok(())
}

fn run() -> Result<ExitCode> {
    match Command::parse() {
        Command::Solve(arguments) if solve::solve(&arguments)? == Status::Stopped => return Ok(NOT_PROVEN.into()),
        Command::Solve(_) => {}
        Command::Verify(arguments) => verify(&arguments)?,
        Command::Convert { input, output, to } => convert(&input, &output, to)?,
    }
    Ok(ExitCode::SUCCESS)
}

/// A call that has no error to give unwinds when memory runs out: the library's with no text, and dashu's with this.
fn is_out_of_memory(payload: &(dyn Any + Send)) -> bool {
    payload.downcast_ref::<&str>().map_or(!payload.is::<String>(), |&text| text == "out of memory")
}

fn main() -> ExitCode {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if !is_out_of_memory(info.payload()) {
            usual(info)
        }
    }));
    let error = match panic::catch_unwind(run) {
        Ok(Ok(code)) => return code,
        Ok(Err(error)) => error,
        Err(payload) if is_out_of_memory(&*payload) => Error::OutOfMemory,
        Err(payload) => panic::resume_unwind(payload),
    };
    complain(&error);
    ExitCode::from(match error {
        Error::NotProven { .. } => NOT_PROVEN,
        Error::Internal(_) => INTERNAL_FAULT,
        _ => BAD_INPUT,
    })
}
