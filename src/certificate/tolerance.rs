//! The judge for a host whose data is rounded: what a claim must show when rows may be off by a tolerance.
//!
//! A point may miss each row and bound by the tolerance. A proof of infeasibility or of a cutoff must hold with both
//! sides of each explicit row moved outwards by it. Each condition is tried in doubles with error bounds, and then exactly.

use super::check::{feasible, require};
use super::duality::weighted_sides;
use super::enclosures::{enclose_activity, enclose_weighted_sides, factor_at, factor_of, factors_of};
use super::{Claim, Evidence, Flaw, Multipliers, Verified, check};
use crate::arith::{Enclosure, Rational, Vector};
use crate::model::{Bounds, Constraint, RowKey, Sense};

/// Whether a value is certain to be within `tolerance` of its bounds, which are factors.
fn is_surely_near(value: Enclosure, lower: Option<f64>, upper: Option<f64>, tolerance: f64) -> bool {
    lower.is_none_or(|lower| value.plus(-lower).plus(tolerance).is_nonnegative())
        && upper.is_none_or(|upper| value.negated().plus(upper).plus(tolerance).is_nonnegative())
}

/// Checks that `x` is within `tolerance` of every bound and known row, and encloses its objective value.
fn near(evidence: &Evidence<'_>, x: &Vector, tolerance: &Rational) -> Result<Enclosure, Flaw> {
    let (model, room) = (evidence.model, factor_of(tolerance));
    require(x.indices().last().is_none_or(|&j| (j as usize) < model.column_count()), Flaw::UnknownColumn)?;
    let guess = factors_of(x, model.column_count());
    let mut objective = Enclosure::default().plus(factor_of(model.constant()));
    let zeros = model.columns_excluding_zero().filter(|&column| guess[column] == 0.0);
    for column in x.indices().iter().map(|&column| column as usize).chain(zeros) {
        let [lower, upper] = [model.lowers(), model.uppers()]
            .map(|bounds| bounds.doubles()[column].is_finite().then(|| factor_at(bounds, column)));
        let holds = is_surely_near(Enclosure::default().plus(guess[column]), lower, upper, room)
            || model.bounds_at(column).widened(tolerance).contains(&x.get(column));
        require(holds, Flaw::Violated(Constraint::Column(column)))?;
        objective.add(factor_at(model.costs(), column) * guess[column]);
    }
    for (key, row) in evidence.rows() {
        evidence.pace.poll()?;
        let Bounds { lower, upper } = row.sides();
        let (lower, upper) = (lower.as_ref().map(factor_of), upper.as_ref().map(factor_of));
        let holds = is_surely_near(enclose_activity(row, &guess), lower, upper, room)
            || row.sides().widened(tolerance).contains(&row.activity(x));
        require(holds, Flaw::Violated(Constraint::Row(key)))?;
    }
    Ok(objective)
}

/// A bound that the multipliers prove with the explicit rows wider by `widening`: on the objective, or, without costs,
/// on 0. The one from doubles is a little weaker than the exact one, and is taken if it `suffices`.
fn widened_bound(
    evidence: &Evidence<'_>,
    multipliers: &Multipliers,
    has_costs: bool,
    widening: &Rational,
    suffices: impl Fn(&Rational) -> bool,
) -> Result<Option<Rational>, Flaw> {
    let model = evidence.model;
    let sense = if has_costs { model.sense() } else { Sense::Minimize };
    let sign = if sense == Sense::Minimize { 1 } else { -1 };
    let quick = enclose_weighted_sides(evidence, multipliers, has_costs, sign.into(), factor_of(widening));
    if let Some(bound) = quick.and_then(|bound| Rational::from_f64(f64::from(sign) * bound).ok()).filter(&suffices) {
        return Ok(Some(bound));
    }
    let (sides, _) = weighted_sides(evidence, multipliers, has_costs.then(|| model.costs()), sense)?;
    let explicit = multipliers.numerators().filter(|(key, _)| matches!(key, RowKey::Explicit(_)));
    let weight = explicit.map(|(_, y)| y * y.signum()).sum();
    let loss = Rational::from_parts(weight, multipliers.denominator().clone()) * widening * Rational::from(sign);
    let constant = if has_costs { model.constant() } else { &Rational::ZERO };
    Ok(Some(sides - loss + constant).filter(suffices))
}

/// Whether the objective value at `x` is no worse than `bound` by more than `tolerance·max(1, |bound|)`.
fn is_close(evidence: &Evidence<'_>, x: &Vector, value: Enclosure, bound: &Rational, tolerance: &Rational) -> bool {
    let (model, guess) = (evidence.model, factor_of(bound));
    let (below, minimizes) = (value.negated().plus(guess), model.sense() == Sense::Minimize);
    let room = factor_of(tolerance) * guess.abs().max(1.0);
    if minimizes { below } else { below.negated() }.plus(room).is_nonnegative() || {
        let above = model.cost_of(x) + model.constant() - bound;
        (if minimizes { above } else { -above }) <= tolerance * bound.abs().max(Rational::ONE)
    }
}

/// As [`check`], with a tolerance that is not negative. No point here rests on an oracle's acceptance.
pub(crate) fn check_within(evidence: &Evidence<'_>, claim: Claim, tolerance: &Rational) -> Result<Verified, Flaw> {
    let (sense, none) = (evidence.model.sense(), &Rational::ZERO);
    let bound = match &claim {
        Claim::WithinTolerance { point, duals } => {
            let value = near(evidence, point, tolerance)?;
            let is_close = |bound: &Rational| is_close(evidence, point, value, bound, tolerance);
            Some(widened_bound(evidence, duals, true, none, is_close)?.ok_or(Flaw::Gap)?)
        }
        Claim::Cutoff { duals, cutoff } => {
            let reaches = |bound: &Rational| !sense.prefers(bound, cutoff);
            Some(widened_bound(evidence, duals, true, tolerance, reaches)?.ok_or(Flaw::CutoffNotReached)?)
        }
        Claim::Infeasible { farkas } => {
            let is_positive = |sides: &Rational| sides.sign().is_gt();
            widened_bound(evidence, farkas, false, tolerance, is_positive)?.ok_or(Flaw::NoContradiction)?;
            None
        }
        &Claim::Crossed(constraint @ Constraint::Row(key @ RowKey::Explicit(_))) => {
            let sides = evidence.row(key).ok_or(Flaw::UnknownRow(key))?.sides();
            require(sides.widened(tolerance).is_crossed(), Flaw::NotCrossed(constraint))?;
            None
        }
        Claim::Crossed(_) => check(evidence, claim.clone()).map(|_| None)?,
        Claim::Unbounded { point, ray } | Claim::RelaxationUnbounded { point, ray } => {
            near(evidence, point, tolerance)?;
            require(sense.prefers(&feasible(evidence, ray, true, false)?, none), Flaw::NotImproving)?;
            None
        }
        Claim::Stopped { point: None, duals: Some(duals) } => widened_bound(evidence, duals, true, none, |_| true)?,
        _ => return check(evidence, claim),
    };
    Ok(Verified::tolerant(claim, bound))
}
