//! What the root can be made of before any LP is solved: tighter bounds, fewer rows and smaller coefficients.
//!
//! Every step keeps all solutions below the threshold, since VIPR cannot state one that keeps only some optimum.

use super::proof::{ProofStep, SplitCut};
use super::state::{Effort, Premise, PremiseKind};
use super::work::{Reach, Workbench};
use crate::arith::{Rational, Vector};
use crate::base::{Array, Result, array};
use crate::certificate::{Activity, Disjunction, Domain, End};
use crate::control::Halt;
use crate::model::{Bounds, Row};

/// Rounds the bounds, and propagates. Tells whether the root is still open.
pub(super) fn tighten_bounds(bench: &mut Workbench<'_, '_, '_>) -> bool {
    let crossed =
        bench.lp.solver.evidence(&bench.run.pace).rows().find(|row| row.1.sides().is_crossed()).map(|row| row.0);
    if let Some(key) = crossed {
        bench.piece.note(|piece| ProofStep::CrossedRow(piece.name_of(&bench.lp.premise(key))));
        return false;
    }
    for (column, end) in (0..bench.lp.domain.len()).flat_map(|column| End::BOTH.map(|end| (column, end))) {
        if let Some(new) = bench.lp.domain.rounding(column, end) {
            bench.lp.domain.tighten(&new);
            bench.piece.note(|_| ProofStep::Round(column, end));
        }
    }
    bench.propagate(bench.lp.domain.mark(), Reach::Root)
}

/// How far the bounds alone leave a side from being satisfied, if they do at all. `Err` if there is no limit to that.
fn shortfall(row: &Row, side: End, domain: &Domain) -> Result<Option<Rational>, ()> {
    let Some(value) = side.of(row.sides()) else { return Ok(None) };
    let activity = Activity::new(row, side, domain).ok_or(())?;
    let activity = activity.value().ok_or(())?;
    Ok(side.is_tighter(value, activity).then(|| (value - activity).abs()))
}

/// A row's side holds as soon as an integer column with a coefficient over the shortfall leaves its worst bound, so
/// the shortfall serves as that coefficient too. The split is on whether any such column does.
fn with_smaller_coefficients(premise: &Premise, side: End, shortfall: &Rational, domain: &Domain) -> Option<SplitCut> {
    let sign = Rational::from(side.inwards() as i64);
    let terms: Array<_> = premise.row.iter().map(|(column, value)| (column, value * &sign)).collect();
    let is_large = |(column, value): &(usize, Rational)| {
        domain.is_integer(*column) && !domain.is_fixed(*column) && value.abs() > *shortfall
    };
    let unit = |value: &Rational| Rational::from(value.sign() as i64);
    let largest = terms.iter().filter(|term| is_large(term)).map(|term| term.1.abs()).max()?;
    let steps = Vector::from_entries(terms.iter().filter(|term| is_large(term)).map(|term| (term.0, unit(&term.1))));
    let split = Row::from_form(&steps, Bounds::at_most(domain.least(&steps)?)).ok()?;
    let free = terms.iter().filter(|term| !domain.is_fixed(term.0));
    let form = Vector::from_entries(
        free.map(|term| (term.0, if is_large(term) { unit(&term.1) * shortfall } else { term.1.clone() })),
    );
    let weights =
        [Vector::from_dense([sign, shortfall - largest]), Vector::from_dense([Rational::ZERO, shortfall.clone()])];
    let least = Disjunction::new(&split, &[&premise.row], &weights, domain)?.bound_on(&form, &Rational::ONE, domain)?;
    let cut = Premise::new(PremiseKind::Cut, Row::from_form(&form, Bounds::at_least(least)).ok()?, 0, domain.len());
    Some(SplitCut { cut, split, rows: array![premise.name], weights, scale: Rational::ONE })
}

/// The root's rows without those that the bounds imply, and with smaller coefficients; `None` if none changes.
pub(super) fn simpler_rows(bench: &mut Workbench<'_, '_, '_>) -> Result<Option<Array<Premise>>, Halt> {
    let (rows, domain) = (bench.lp.root().rows.clone(), &bench.lp.domain);
    let (mut kept, mut is_changed) = (Array::new(), false);
    for premise in rows.iter() {
        bench.run.pace.poll()?;
        let tighter = match End::BOTH.map(|side| shortfall(&premise.row, side, domain)) {
            [Ok(None), Ok(None)] => {
                is_changed = true;
                continue;
            }
            [Ok(Some(shortfall)), Ok(None)] => with_smaller_coefficients(premise, End::Lower, &shortfall, domain),
            [Ok(None), Ok(Some(shortfall))] => with_smaller_coefficients(premise, End::Upper, &shortfall, domain),
            _ => None,
        };
        kept.push(tighter.as_ref().map_or(premise, |tighter| &tighter.cut).clone());
        if let Some(tighter) = tighter {
            bench.piece.note(|_| ProofStep::Cut(Box::new(tighter)));
            bench.tree.efforts[Effort::Cuts] += 1;
            is_changed = true;
        }
    }
    kept.sort_by_key(|premise| premise.name.model_row().is_none());
    Ok(is_changed.then_some(kept))
}
