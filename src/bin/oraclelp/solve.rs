//! `oraclelp solve`: reading the model, and solving its LP.

use std::ops::ControlFlow;

use oraclelp::formats::{self, Warning};
use oraclelp::{Result, Solver, Status};

use crate::arguments::Solve;
use crate::console::print;
use crate::outputs::{check_outputs, warn_of_no_certificate, write_solution};
use crate::printout::Printout;
use crate::watching::{LiveLine, interrupt_on_signals, logging};

fn run(solver: &mut Solver, arguments: &Solve) -> Result<()> {
    interrupt_on_signals(&solver.interrupt())?;
    let (line, mut callbacks) = (LiveLine::new(arguments), logging(arguments, solver.model()));
    if let Some(line) = &line {
        callbacks = callbacks.progress(|progress| {
            let estimate =
                || progress.estimate.map(|value| format!(", objective near {value:.9e}")).unwrap_or_default();
            line.show(progress.seconds, || format!("{} iterations{}", progress.iterations, estimate()));
            ControlFlow::Continue(())
        });
    }
    solver.solve_with(&mut callbacks).map(drop)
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
    if arguments.integer {
        return crate::search::search(&solver, &file.warnings, arguments);
    }
    if (0..solver.model().column_count()).any(|column| solver.model().is_integer(column)) {
        input.note("the integer marks are relaxed; --integer solves the integer program");
    }
    run(&mut solver, arguments)?;

    let solution = solver.solution()?;
    let mut printout = Printout::of_solution(&solution).with_statistics(solver.statistics(), arguments.statistics)?;
    if arguments.json {
        printout = printout.with_vectors(solution)?.with_warnings(file.warnings.iter().map(Warning::to_string));
    }
    // The answer is printed first, so that a full disk does not lose it.
    let printed = print(move |out| printout.write(out, arguments.json));
    if let Some(path) = &arguments.solution {
        write_solution(path, &Printout::of_solution(&solution).with_vectors(solution)?)?;
    }
    match &arguments.certificate {
        Some(path) if solution.bound().is_ok() || solution.status() == Status::Infeasible => {
            formats::write_vipr(path, &solution)?;
        }
        Some(path) => warn_of_no_certificate(path, solution.status()),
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
