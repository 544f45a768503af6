//! `oraclelp solve`: the solve itself, with Ctrl-C and progress, and the files that it leaves.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::Duration;

use indicatif::ProgressBar;
use oraclelp::formats;
use oraclelp::{Callbacks, Error, Progress, Result, Solver, Status};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::arguments::{Solve, is_standard_stream};
use crate::console::{complain, print};
use crate::printout::Printout;

/// A solve that ends sooner shows no progress line, which would only flicker.
const QUIET_SECONDS: f64 = 0.25;
const REDRAW: Duration = Duration::from_millis(120);

/// The same path for all the names of one file, whether or not it exists yet.
fn resolved(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().or_else(|error| {
        let directory = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        Ok(directory.canonicalize()?.join(path.file_name().ok_or(error)?))
    })
}

/// Refuses, before a long solve, an output that has no directory, or that would replace the model or another output.
fn check_outputs(arguments: &Solve) -> Result<()> {
    let mut taken = Vec::from_iter(arguments.input.model.canonicalize());
    for path in [&arguments.solution, &arguments.certificate, &arguments.write_basis].into_iter().flatten() {
        let refuse = |cause: &str| Error::Io { file: path.display().to_string(), cause: cause.into() };
        let file = resolved(path).map_err(|error| refuse(&error.to_string()))?;
        if is_standard_stream(path) || file.is_dir() {
            return Err(refuse("an output needs the name of a file"));
        }
        if taken.contains(&file) && (file.is_file() || !file.exists()) {
            return Err(refuse("this output would replace the model or another output"));
        }
        taken.push(file);
    }
    Ok(())
}

fn show(bar: &ProgressBar, progress: &Progress) {
    if progress.seconds >= QUIET_SECONDS {
        if bar.message().is_empty() {
            bar.enable_steady_tick(REDRAW);
        }
        let estimate = progress.estimate.map(|value| format!(", objective near {value:.9e}")).unwrap_or_default();
        bar.set_message(format!("{:.0} s, {} iterations{estimate}", progress.seconds, progress.iterations));
    }
}

/// Solves. The first Ctrl-C ends the solve with what is proven, and a second ends the process.
fn run(solver: &mut Solver, arguments: &Solve) -> Result<()> {
    let flag = solver.interrupt().flag();
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register_conditional_default(signal, flag.clone())
            .and_then(|_| signal_hook::flag::register(signal, flag.clone()))
            .map_err(|error| Error::Internal(format!("signal {signal} cannot be handled: {error}")))?;
    }
    let bar = (io::stderr().is_terminal() && !arguments.input.quiet && !arguments.log).then(ProgressBar::new_spinner);
    let mut callbacks = Callbacks::new();
    if arguments.log {
        let model = solver.model();
        let (columns, rows, nonzeros) = (model.column_count(), model.row_count(), model.nonzero_count());
        complain(format_args!("solving {columns} columns, {rows} rows and {nonzeros} nonzeros"));
        callbacks = callbacks.log(|line| complain(line));
    }
    if let Some(bar) = &bar {
        callbacks = callbacks.progress(|progress| {
            show(bar, progress);
            ControlFlow::Continue(())
        });
    }
    let solved = solver.solve_with(&mut callbacks).map(drop);
    bar.iter().for_each(ProgressBar::finish_and_clear);
    solved
}

pub fn solve(arguments: &Solve) -> Result<Status> {
    let (input, options) = (&arguments.input, arguments.options()?);
    check_outputs(arguments)?;
    let file = input.read()?;
    let basis = arguments.basis.as_ref().map(|path| formats::read_basis(path, &file.model)).transpose()?;
    input.warn_of(&file);
    let mut solver = Solver::from(file.model);
    *solver.options_mut() = options;
    solver.set_cutoff(arguments.cutoff.clone());
    basis.map_or(Ok(()), |basis| solver.set_basis(&basis))?;
    run(&mut solver, arguments)?;

    let solution = solver.solution()?;
    let mut printout = Printout::of_solution(&solution).with_statistics(solver.statistics(), arguments.statistics)?;
    if arguments.json {
        printout = printout.with_vectors(solution)?.with_warnings(&file.warnings);
    }
    // The answer is printed first, so that a full disk does not lose it.
    let printed = print(move |out| printout.write(out, arguments.json));
    if let Some(path) = &arguments.solution {
        let printout = Printout::of_solution(&solution).with_vectors(solution)?;
        let name = path.to_string_lossy().to_ascii_lowercase();
        formats::write_file(path, |out| printout.write(out, name.trim_end_matches(".gz").ends_with(".json")))?;
    }
    match &arguments.certificate {
        Some(path) if solution.bound().is_ok() || solution.status() == Status::Infeasible => {
            formats::write_vipr(path, &solution)?;
        }
        Some(path) => complain(format_args!(
            "warning: {} is not written: VIPR states bounds and infeasibility, and this {} outcome has neither",
            path.display(),
            solution.status()
        )),
        None => {}
    }
    if let Some(path) = &arguments.write_basis {
        formats::write_basis(path, solver.model(), &solver.basis())?;
    }
    let status = solution.status();
    // The process ends next, and freeing a large model piece by piece would only delay that.
    std::mem::forget(solver);
    printed.map(|()| status)
}
