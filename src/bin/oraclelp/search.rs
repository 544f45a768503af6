//! `oraclelp solve --integer`: the search, with its live line, and the files that it leaves.

use std::ops::ControlFlow;

use oraclelp::formats::Warning;
use oraclelp::{Error, Result, Search, SearchCallbacks, Solver, Status};

use crate::arguments::Solve;
use crate::console::print;
use crate::outputs::{warn_of_no_certificate, write_solution};
use crate::printout::Printout;
use crate::watching::{LiveLine, interrupt_on_signals, logging};

fn run(search: &mut Search, arguments: &Solve) -> Result<Status> {
    interrupt_on_signals(&search.interrupt())?;
    let (line, mut callbacks) = (LiveLine::new(arguments), SearchCallbacks::from(logging(arguments, search.model())));
    if let Some(line) = &line {
        callbacks = callbacks.progress(|progress| {
            line.show(progress.seconds, || progress.to_string());
            ControlFlow::Continue(())
        });
    }
    search.run_with(&mut callbacks)
}

pub fn search(solver: &Solver, warnings: &[Warning], arguments: &Solve) -> Result<Status> {
    let mut search = Search::new(solver)?;
    // A run that resumes from the checkpoint may be asked for the proof.
    search.options_mut().record_proof |= arguments.certificate.is_some() || arguments.checkpoint.is_some();
    if let Some(path) = &arguments.resume {
        search.resume(path)?;
        if arguments.certificate.is_some() && !search.has_proof_steps() {
            return Err(Error::Argument(format!("{} holds no steps of a proof for --certificate", path.display())));
        }
    }
    search.set_checkpoint(arguments.checkpoint.clone());
    let status = run(&mut search, arguments)?;
    search.warnings().iter().for_each(|warning| arguments.input.warn(warning));

    let mut printout = Printout::of_search(&search).with_statistics(search.statistics(), arguments.statistics)?;
    if arguments.json {
        let warnings = warnings.iter().map(Warning::to_string).chain(search.warnings().iter().cloned());
        printout = printout.with_point(search.model(), search.point(), search.ray()).with_warnings(warnings);
    }
    // The answer is printed first, so that a full disk does not lose it.
    let printed = print(move |out| printout.write(out, arguments.json));
    if let Some(path) = &arguments.solution {
        write_solution(path, &Printout::of_search(&search).with_point(search.model(), search.point(), search.ray()))?;
    }
    match &arguments.certificate {
        Some(path) if search.bound().is_some() || status == Status::Infeasible => search.write_proof(path)?,
        Some(path) => warn_of_no_certificate(path, status),
        None => {}
    }
    // The process ends next, and freeing the open nodes one by one would only delay that.
    std::mem::forget(search);
    printed.map(|()| status)
}
