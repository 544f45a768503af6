//! How a point becomes the best solution: checked on the program as it was stated, and accepted by the exact oracle.

use std::sync::Arc;

use super::Workbench;
use crate::arith::{Lookup, Rational, Vector};
use crate::base::{Array, Error, Result};
use crate::certificate::Status;
use crate::control::Halt;
use crate::model::{Bounds, Scope};
use crate::oracle::{RayReply, Reply};
use crate::search::state::{Effort, Incumbent, IntegerProgram, Premise, PremiseKind};
use crate::solver::Solver;

/// Takes a solution that has passed all checks if it is the best, and tells whether it was.
pub fn adopt(bench: &mut Workbench<'_, '_, '_>, solution: Arc<Incumbent>) -> Result<bool> {
    if !bench.tree.improve(bench.program, solution.clone()) {
        return Ok(false);
    }
    bench.tree.efforts[Effort::Solutions] += 1;
    let (value, nodes) = (bench.program.signed(&solution.level), bench.tree.efforts[Effort::Nodes]);
    bench.run.log(|| format!("a solution of value {} after {nodes} nodes", value.to_decimal(12)));
    if let Some(on_solution) = bench.run.callbacks.on_solution.as_mut().filter(|_| !bench.run.is_nested) {
        on_solution(&solution.point, &value)?;
    }
    Ok(true)
}

fn level_at(bench: &Workbench<'_, '_, '_>, x: &Vector) -> Result<Rational> {
    Ok(bench.program.signed(&bench.lp.whole_model(bench.program).objective_at(x)?))
}

/// For an integer point of an LP's exact answer, which the oracle has accepted.
pub(super) fn accept(bench: &mut Workbench<'_, '_, '_>, x: &Vector) -> Result<bool> {
    // With a pricing oracle no row is left out, and the program lacks columns.
    if !bench.tree.has_pricer()
        && let Some(fault) = IntegerProgram::fault_of(&bench.program.solver, x, false)?
    {
        return Err(Error::Internal(format!("a solution of the search is none: {fault}")));
    }
    accept_checked(bench, x)
}

/// For a point that the oracle has accepted, and that is checked on the program's rows, bounds and integer marks.
fn accept_checked(bench: &mut Workbench<'_, '_, '_>, x: &Vector) -> Result<bool> {
    let level = level_at(bench, x)?;
    if bench.program.rounded_up(&level) != level {
        let value = bench.program.signed(&level).brief();
        return Err(Error::Argument(format!(
            "a solution has the value {value}, which the objective's stated step rules out"
        )));
    }
    adopt(bench, Arc::new(Incumbent { point: x.clone().reduced(), level }))
}

/// Does `work` on a solver of the whole program. The node's LP gets the global rows that the oracle gives meanwhile.
fn with_assessor<T>(
    bench: &mut Workbench<'_, '_, '_>,
    work: impl FnOnce(&mut Workbench<'_, '_, '_>, &mut Solver) -> Result<T, Halt>,
) -> Result<T, Halt> {
    if bench.tree.has_pricer() {
        let (mut assessor, mut root) = (bench.lp.solver.clone(), bench.lp.domain.clone());
        root.undo(0);
        assessor.put_bounds((0..root.len()).map(|column| (column, root.bounds(column))));
        assessor.drop_pool_rows(|pooled, _| pooled.scope == Scope::Local);
        return work(bench, &mut assessor);
    }
    let mut assessor = bench.lp.assessor.take().unwrap_or_else(|| bench.program.solver.clone());
    let known = assessor.pool().len();
    let result = work(bench, &mut assessor);
    let (new, width) = (Array::from(&assessor.pool()[known..]), assessor.model().column_count());
    for pooled in new.iter().filter(|pooled| pooled.scope == Scope::Global && !pooled.row.sides().is_crossed()) {
        bench.lp.pool(&Premise::new(PremiseKind::Oracle, pooled.row.clone(), pooled.tag, width))?;
    }
    assessor.drop_pool_rows(|pooled, _| new.first().is_some_and(|first| pooled.id >= first.id));
    bench.lp.assessor = Some(assessor);
    result
}

/// Puts a checked point to the oracle, if it beats the best solution. Gives why it is none, if it is none.
fn submit(bench: &mut Workbench<'_, '_, '_>, assessor: &mut Solver, x: &Vector) -> Result<Option<String>, Halt> {
    if bench.tree.closes(Some(&level_at(bench, x)?)) {
        return Ok(None);
    }
    if bench.tree.has_oracle() && !matches!(bench.run.ask_about(assessor, x)?, Reply::Accepted) {
        let fault = IntegerProgram::fault_of(assessor, x, false)?;
        return Ok(Some(fault.unwrap_or_else(|| "the exact oracle did not accept it".into())));
    }
    accept_checked(bench, x)?;
    Ok(None)
}

/// Takes any point as the best solution if it is that. Gives why it is no solution, if it is none.
pub fn propose(bench: &mut Workbench<'_, '_, '_>, x: &Vector) -> Result<Option<String>, Halt> {
    with_assessor(bench, |bench, assessor| match IntegerProgram::fault_of(assessor, x, false)? {
        None => submit(bench, assessor, x),
        fault => Ok(fault),
    })
}

/// As [`propose`], for the solution of a tree that was read, which has been checked on all but the oracle.
pub fn propose_stored(bench: &mut Workbench<'_, '_, '_>, solution: &Incumbent) -> Result<Option<String>, Halt> {
    if bench.tree.closes(Some(&solution.level)) {
        return Ok(None);
    }
    with_assessor(bench, |bench, assessor| submit(bench, assessor, &solution.point))
}

/// Fixes each integer column at the integer that `value` gives, and takes the best point with those, if there is any.
pub fn complete(bench: &mut Workbench<'_, '_, '_>, value: impl Fn(usize) -> Rational) -> Result<(), Halt> {
    let model = bench.lp.whole_model(bench.program);
    let fixed: Array<_> = (0..model.column_count()).filter(|&j| model.is_integer(j)).map(|j| (j, value(j))).collect();
    if fixed.len() == model.column_count() || bench.tree.has_pricer() {
        return propose(bench, &Vector::from_entries(fixed)).map(drop);
    }
    let stated = bench.program.model();
    if !fixed.iter().all(|(column, value)| stated.bounds_at(*column).contains(value)) {
        return Ok(());
    }
    with_assessor(bench, |bench, assessor| {
        assessor.put_bounds(fixed.iter().map(|(column, value)| (*column, Bounds::equal(value))));
        assessor.set_cutoff(bench.tree.threshold().map(|level| bench.program.signed(level)));
        let answer = bench.run.solve(assessor, false).and_then(|()| Ok(assessor.solution()?.verified()));
        assessor.put_bounds(fixed.iter().map(|&(column, _)| (column, stated.bounds_at(column))));
        let answer = answer?;
        if let Some(x) = answer.claim().point().filter(|_| answer.status() == Status::Optimal) {
            accept(bench, x)?;
        }
        Ok(())
    })
}

/// Takes the best solution whose integer columns are the nearest integers to these doubles.
pub fn complete_doubles(bench: &mut Workbench<'_, '_, '_>, values: &[f64]) -> Result<(), Halt> {
    complete(bench, |column| Rational::from_f64(values[column].round()).unwrap_or_default())
}

/// Whether the exact oracle, if there is one, accepts the best solution.
pub fn is_best_accepted(bench: &mut Workbench<'_, '_, '_>) -> Result<bool, Halt> {
    let Some(best) = bench.tree.incumbent().filter(|_| bench.tree.has_oracle()).cloned() else { return Ok(true) };
    with_assessor(bench, |bench, assessor| Ok(matches!(bench.run.ask_about(assessor, &best.point)?, Reply::Accepted)))
}

/// Fails if a pooled row of the oracle cuts off the solution that it has accepted.
pub fn check_oracle_rows(bench: &mut Workbench<'_, '_, '_>) -> Result<()> {
    let Some(best) = bench.tree.incumbent().filter(|_| bench.tree.has_oracle()) else { return Ok(()) };
    let (lookup, pool) = (Lookup::new(best.point.indices()), bench.lp.solver.pool());
    let cutting = pool
        .iter()
        .filter(|pooled| pooled.scope == Scope::Global && pooled.row.locate(&best.point, &lookup, false).is_ne());
    let mut premises =
        Array::from_iter(cutting.map(|pooled| pooled.id)).into_iter().map(|id| bench.lp.premise(id.into()));
    premises.find(|premise| premise.kind == PremiseKind::Oracle).map_or(Ok(()), |premise| {
        Err(Error::Oracle(format!(
            "the row with tag {} cuts off a solution that the exact oracle accepted",
            premise.tag
        )))
    })
}

/// Ends the search with a ray of the program's own rows from the best solution, unless the oracle objects.
pub fn propose_ray(bench: &mut Workbench<'_, '_, '_>, ray: Vector) -> Result<bool, Halt> {
    let Some(best) = bench.tree.incumbent().cloned() else { return Ok(false) };
    let reply = with_assessor(bench, |bench, assessor| bench.run.ask_along(assessor, &best.point, &ray))?;
    if reply != RayReply::Separated {
        bench.tree.ray = Some((ray, reply == RayReply::Accepted));
    }
    Ok(reply != RayReply::Separated)
}

pub(super) fn passed_on(oracle: &str, what: &str) -> Error {
    Error::Oracle(format!("the exact {oracle} oracle passed on {what}, which a search cannot leave open"))
}

fn ask_about_ray(bench: &mut Workbench<'_, '_, '_>, point: &Vector, ray: &Vector) -> Result<RayReply, Halt> {
    match bench.run.ask_about(&mut bench.lp.solver, point)? {
        Reply::Separated(_) => Ok(RayReply::Separated),
        Reply::Passed => Err(passed_on("separation", "an integral point").into()),
        Reply::Accepted => bench.run.ask_along(&mut bench.lp.solver, point, ray),
    }
}

/// From an integer point of an unbounded LP. Tells whether that ends the search; if not, the LP has gained a row.
pub(super) fn follow_ray(bench: &mut Workbench<'_, '_, '_>, point: &Vector, ray: Vector) -> Result<bool, Halt> {
    let ray = ray.primitive();
    let (level, fall) =
        (level_at(bench, point)?, -bench.program.signed(&bench.lp.whole_model(bench.program).cost_of(&ray)));
    let steps = bench.tree.threshold().map(|threshold| ((level - threshold) / fall).floor() + Rational::ONE);
    let point = point.plus_multiple(&steps.unwrap_or_default().max(Rational::ZERO), &ray);
    let reply = if bench.tree.has_oracle() { ask_about_ray(bench, &point, &ray)? } else { RayReply::Accepted };
    if reply == RayReply::Separated {
        return Ok(false);
    }
    if !bench.tree.has_pricer()
        && let Some(fault) = IntegerProgram::fault_of(&bench.program.solver, &ray, true)?
    {
        return Err(Error::Internal(format!("a ray of the search is none: {fault}")).into());
    }
    accept(bench, &point)?;
    bench.tree.ray = Some((ray, reply == RayReply::Accepted));
    Ok(true)
}
