//! The bound of a node: from float duals that the checker confirms, and where those settle nothing, from an exact solve.

use super::solutions::{accept, complete_doubles, follow_ray, passed_on};
use super::{NodePoint, Workbench};
use crate::arith::Rational;
use crate::certificate::{Multipliers, Slopes, Status, refutes};
use crate::control::{Halt, LazyRows};
use crate::model::{Constraint, RowKey};
use crate::search::proof::ProofStep;
use crate::search::tuning::{TIE, WEAK_BOUND};
use crate::simplex::{Estimate, Outlook};

#[expect(clippy::large_enum_variant, reason = "it is returned and never stored")]
pub enum Bounding {
    /// With a guess at the level of its LP, unless that is infeasible.
    Closed(Option<f64>),
    /// With a point that is fractional.
    Open(NodePoint),
}

/// The multipliers by which the last estimate proves that the LP has no point below the threshold, and whether they
/// are Farkas multipliers.
pub fn refutation(bench: &mut Workbench<'_, '_, '_>, estimate: &Estimate) -> Result<Option<(Multipliers, bool)>, Halt> {
    let Some(multipliers) = bench.lp.solver.float_view().multipliers(estimate, &bench.run.pace)? else {
        return Ok(None);
    };
    let (evidence, is_farkas) = (bench.lp.solver.evidence(&bench.run.pace), estimate.outlook() == Outlook::Infeasible);
    let holds = match is_farkas {
        true => refutes(&evidence, &multipliers),
        false => bench.tree.closes(Slopes::new(&evidence, &multipliers).and_then(|slopes| slopes.bound()).as_ref()),
    };
    Ok(holds.then_some((multipliers, is_farkas)))
}

/// Raises the node's bound as far as its LP allows, and takes the solution that the LP may give.
pub fn relax(bench: &mut Workbench<'_, '_, '_>, bound: &mut Option<Rational>) -> Result<Bounding, Halt> {
    if bench.run.is_nested {
        return relax_for_heuristic(bench, Some(bound));
    }
    let needs_exact_point = bench.tree.has_oracle() && bench.run.options.lazy_rows == LazyRows::None;
    if !bench.tree.has_pricer()
        && let Some(bounding) = relax_in_floats(bench, bound)?
        && !(needs_exact_point && matches!(bounding, Bounding::Open(_)))
    {
        return Ok(bounding);
    }
    relax_exactly(bench, bound)
}

/// Raises the bound to what the float duals of the last estimate prove.
fn take_float_bound(
    bench: &mut Workbench<'_, '_, '_>,
    estimate: &Estimate,
    bound: &mut Option<Rational>,
) -> Result<Option<(Slopes, Multipliers)>, Halt> {
    let duals = bench.lp.solver.float_view().multipliers(estimate, &bench.run.pace)?;
    let evidence = bench.lp.solver.evidence(&bench.run.pace);
    let duals = duals.and_then(|duals| {
        Some((Slopes::new(&evidence, &duals)?.renumbered(|place| bench.lp.columns.column(place)), duals))
    });
    Ok(duals.inspect(|(slopes, duals)| bench.raise(bound, slopes.bound(), duals)))
}

/// As [`relax`], but closes a node on the word of floats, as a heuristic may. With no `bound` it looks at no duals.
pub fn relax_for_heuristic(
    bench: &mut Workbench<'_, '_, '_>,
    bound: Option<&mut Option<Rational>>,
) -> Result<Bounding, Halt> {
    bench.load();
    let estimate = bench.run.estimate(&mut bench.lp.solver)?;
    let level = bench.program.sign() * estimate.value;
    let is_beaten = |threshold: &Rational| {
        level >= threshold.approximate() - if bench.program.step.is_none() { TIE * level.abs() } else { 0.0 }
    };
    if estimate.outlook() != Outlook::Optimal || bench.tree.threshold().is_some_and(is_beaten) {
        return Ok(Bounding::Closed((estimate.outlook() != Outlook::Infeasible).then_some(level)));
    }
    let point = bench.lp.float_point(level);
    if !point.fractional.is_empty() {
        let duals = bound.map(|bound| take_float_bound(bench, &estimate, bound)).transpose()?.flatten();
        return Ok(Bounding::Open(NodePoint { duals, ..point }));
    }
    // An oracle may cut the point off, and the LP then leads on. Otherwise the cuts would only make the numbers long.
    match bench.tree.has_oracle() {
        true => relax_exactly(bench, &mut None),
        false => complete_doubles(bench, &point.values).map(|()| Bounding::Closed(Some(level))),
    }
}

fn relax_in_floats(bench: &mut Workbench<'_, '_, '_>, bound: &mut Option<Rational>) -> Result<Option<Bounding>, Halt> {
    bench.load();
    let estimate = bench.run.estimate(&mut bench.lp.solver)?;
    let level = bench.program.sign() * estimate.value;
    if estimate.outlook() == Outlook::Infeasible {
        let Some((farkas, _)) = refutation(bench, &estimate)? else { return Ok(None) };
        bench.piece.note(|piece| ProofStep::Infeasible(bench.lp.reason(&farkas, true, piece)));
        return Ok(Some(Bounding::Closed(None)));
    }
    let mut duals = take_float_bound(bench, &estimate, bound)?;
    if bench.tree.closes(bound.as_ref()) {
        return Ok(Some(Bounding::Closed(Some(level))));
    }
    // With steps, the LP's level is often just that of a better solution, which is no tie.
    let half_step = bench.program.step.as_ref().map_or(0.0, |step| step.approximate() / 2.0);
    let is_tie = |threshold: &Rational| level >= threshold.approximate() + half_step - TIE * level.abs();
    if estimate.outlook() != Outlook::Optimal || bench.tree.threshold().is_some_and(is_tie) {
        return Ok(None);
    }
    let point = bench.lp.float_point(level);
    if point.fractional.is_empty() {
        return Ok(None);
    }
    if bound.as_ref().is_none_or(|bound| bound.approximate() < level - WEAK_BOUND * (1.0 + level.abs())) {
        bench.run.solve(&mut bench.lp.solver, true)?;
        if bench.lp.solver.solution()?.status() != Status::Stopped {
            return read_answer(bench, bound);
        }
        duals = take_bound(bench, bound)?;
        if bench.tree.closes(bound.as_ref()) {
            return Ok(Some(Bounding::Closed(Some(level))));
        }
    }
    Ok(Some(Bounding::Open(NodePoint { duals, ..point })))
}

/// As [`relax`], with no float bound first.
pub fn relax_exactly(bench: &mut Workbench<'_, '_, '_>, bound: &mut Option<Rational>) -> Result<Bounding, Halt> {
    loop {
        bench.load();
        let solved = bench.run.solve(&mut bench.lp.solver, false);
        bench.lp.follow_columns()?;
        solved?;
        if let Some(bounding) = read_answer(bench, bound)? {
            return Ok(bounding);
        }
    }
}

/// Raises the bound to that of the solver's answer.
fn take_bound(
    bench: &mut Workbench<'_, '_, '_>,
    bound: &mut Option<Rational>,
) -> Result<Option<(Slopes, Multipliers)>, Halt> {
    let answer = bench.lp.solver.solution()?.verified();
    let Some((value, duals)) = answer.bound().zip(answer.claim().multipliers()) else { return Ok(None) };
    bench.raise(bound, Some(bench.program.signed(value)), duals);
    // Reduced costs say nothing of the rows that new columns would be in.
    let slopes =
        Slopes::of_answer(&bench.lp.solver.evidence(&bench.run.pace), &answer).filter(|_| !bench.tree.has_pricer());
    Ok(slopes.map(|slopes| (slopes.renumbered(|place| bench.lp.columns.column(place)), duals.clone())))
}

/// `None` if an oracle has since given rows that call for another solve.
fn read_answer(bench: &mut Workbench<'_, '_, '_>, bound: &mut Option<Rational>) -> Result<Option<Bounding>, Halt> {
    let answer = bench.lp.solver.solution()?.verified();
    if answer.status() == Status::Infeasible {
        bench.piece.note(|piece| match (answer.claim().crossed(), answer.claim().multipliers()) {
            (Some(Constraint::Column(place)), _) => ProofStep::CrossedColumn(bench.lp.columns.column(place)),
            (Some(Constraint::Row(key)), _) => ProofStep::CrossedRow(piece.name_of(&bench.lp.premise(key))),
            (None, farkas) => ProofStep::Infeasible(bench.lp.reason(farkas.expect("it is proven"), true, piece)),
        });
        if let Some(Constraint::Row(RowKey::Oracle(id))) = answer.claim().crossed() {
            bench.lp.drop_crossed_row(id);
        }
        return Ok(Some(Bounding::Closed(None)));
    }
    let duals = take_bound(bench, bound)?;
    let value = answer.objective().or(answer.bound()).filter(|_| answer.claim().ray().is_none());
    let level = value.map_or(f64::NEG_INFINITY, |value| bench.program.sign() * value.approximate());
    if bench.tree.closes(bound.as_ref()) {
        return Ok(Some(Bounding::Closed(Some(level))));
    }
    let x = answer.claim().point().ok_or_else(|| passed_on("pricing", "an infeasible LP"))?;
    let x = &bench.lp.columns.widened(x, false);
    let point = NodePoint::of_exact(level, x, bench.lp.whole_model(bench.program));
    if !point.fractional.is_empty() {
        return Ok(Some(Bounding::Open(NodePoint { duals, ..point })));
    }
    if let Some(ray) = answer.claim().ray() {
        return Ok(follow_ray(bench, x, bench.lp.columns.widened(ray, true))?.then_some(Bounding::Closed(None)));
    }
    if !answer.is_point_accepted() {
        return Err(passed_on("separation", "an integral point").into());
    }
    accept(bench, x)?;
    match bench.tree.closes(bound.as_ref()) {
        true => Ok(Some(Bounding::Closed(Some(level)))),
        false => Err(passed_on("pricing", "the duals of an integral point").into()),
    }
}
