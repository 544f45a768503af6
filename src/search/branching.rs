//! How a node is split: as the caller says, or by pseudo-costs, which strong branching makes reliable.

use super::callbacks::Split;
use super::proof::ProofStep;
use super::state::{Effort, Lesson, Premise, PremiseKind, Restriction};
use super::tuning::*;
use super::work::{NodePoint, Workbench, refutation};
use crate::arith::Rational;
use crate::base::{Array, Error, Result, array, check_index};
use crate::certificate::{End, Tightening};
use crate::control::Halt;
use crate::model::{SparseBasis, check_number};
use crate::simplex::Outlook;

/// One child of a branching.
pub(super) struct Offshoot {
    pub restriction: Restriction,
    /// How far the point must move, or 0 if no pseudo-cost is to learn from it.
    pub distance: f64,
    /// What strong branching found the level of the LP to rise by.
    pub gain: f64,
}

pub(super) struct Branching {
    pub children: [Offshoot; 2],
    pub is_second_next: bool,
}

/// The bounds of the child below and of the child above.
pub(super) fn sides_of(point: &NodePoint, column: usize) -> [Tightening; 2] {
    let down = Tightening { column, end: End::Upper, value: point.floor(column) };
    [down.clone(), down.complement()]
}

fn callers_branching(bench: &Workbench<'_, '_, '_>, point: &NodePoint, split: Split) -> Result<Branching> {
    let (domain, refuse) = (&bench.lp.domain, |why: String| Error::Argument(format!("the branching callback's {why}")));
    let (first, beyond) = match split {
        Split::Column(column, value) => {
            check_index("column", column, domain.len())?;
            // The double of a fractional column may be an integer, and still means the value that it stands for.
            let is_own = point.fractional.binary_search(&(column as u32)).is_ok()
                && Rational::from_f64(point.values[column]).as_ref() == Ok(&value);
            let down =
                Tightening { column, end: End::Upper, value: if is_own { point.floor(column) } else { value.floor() } };
            check_number(&down.value)?;
            if !(domain.is_news(&down) && domain.is_news(&down.complement())) {
                return Err(refuse(format!("value {} does not split the range of column {column}", value.brief())));
            }
            let beyond = point.values[column] - down.value.approximate();
            (Restriction::Bound(down), beyond)
        }
        Split::Row(row, tag) => {
            row.check_columns(domain.len())?;
            let side = row.sides().upper.clone().unwrap_or_default();
            let exact = point.exact.as_ref().map(|x| row.activity(x) - &side);
            let beyond = row.terms().dot_dense(&point.values).0 - side.approximate();
            let is_between = match exact {
                Some(beyond) => beyond.floor().is_zero() && !beyond.is_zero(),
                None => (beyond - 0.5).abs() < 0.5 - INTEGRALITY / 2.0,
            };
            if !is_between {
                return Err(refuse(format!("row with tag {tag} does not have the point between its side and 1 more")));
            }
            (Restriction::Row(Premise::new(PremiseKind::Branch, row, tag, domain.len())), beyond)
        }
    };
    let why = "split needs integer columns, and for a row integer coefficients and an integer upper side alone";
    let both = first.with_complement(domain).ok_or_else(|| refuse(why.into()))?;
    let children = both.map(|restriction| Offshoot { restriction, distance: 0.0, gain: 0.0 });
    Ok(Branching { children, is_second_next: beyond >= 0.5 })
}

fn score(bench: &Workbench<'_, '_, '_>, column: usize, [down, up]: [f64; 2]) -> f64 {
    let costs = &bench.tree.pseudo_costs;
    let least = 1e-6 * costs.mean_gain().max(1e-6);
    down.max(least) * up.max(least) * (1.0 + CLOSING_WEIGHT * costs.closing_rate(column))
}

/// Tries both children of a column from `basis`, and gives their gains. `None` if one is closed, and so the column has
/// the other's bound.
fn try_column(
    bench: &mut Workbench<'_, '_, '_>,
    point: &NodePoint,
    column: usize,
    basis: &SparseBasis,
) -> Result<Option<[f64; 2]>, Halt> {
    let (efforts, mut gains, fraction) = (&bench.tree.efforts, [0.0; 2], point.fraction(column));
    let usual = 2 * efforts[Effort::NodePivots] / (efforts[Effort::Nodes] + 1);
    for (is_up, new) in [false, true].into_iter().zip(sides_of(point, column)) {
        let mark = bench.lp.domain.mark();
        bench.lp.domain.tighten(&new);
        bench.load();
        let estimate = bench.run.try_out(&mut bench.lp.solver, usual.clamp(TRIAL_PIVOTS[0], TRIAL_PIVOTS[1]))?;
        let looks_closed = matches!(estimate.outlook(), Outlook::Infeasible | Outlook::PastCutoff);
        let proof = if looks_closed { refutation(bench, &estimate)? } else { None };
        bench.lp.undo(mark);
        bench.lp.solver.put_basis(basis.clone());
        let has_level = !matches!(estimate.outlook(), Outlook::Infeasible | Outlook::Unclear);
        let gain = has_level.then(|| (bench.program.sign() * estimate.value - point.level).max(0.0));
        let per_unit = gain.map(|gain| gain / if is_up { 1.0 - fraction } else { fraction });
        bench.tree.pseudo_costs.learn(Lesson { column, is_up, gain: per_unit, is_closed: looks_closed });
        if let Some((multipliers, is_farkas)) = proof {
            bench.lp.domain.tighten(&new.complement());
            let step = |piece: &mut _| {
                ProofStep::Refute(bench.lp.reason(&multipliers, is_farkas, piece), array![new.complement()])
            };
            bench.piece.note(step);
            return Ok(None);
        }
        gains[usize::from(is_up)] = gain.unwrap_or(0.0);
    }
    Ok(Some(gains))
}

fn may_try(bench: &Workbench<'_, '_, '_>, point: &NodePoint) -> bool {
    let efforts = &bench.tree.efforts;
    let allowed = FREE_TRIAL_PIVOTS + TRIAL_SHARE * efforts[Effort::NodePivots] as f64;
    point.level.is_finite() && !bench.tree.has_pricer() && (efforts[Effort::TrialPivots] as f64) < allowed
}

/// `None` if strong branching has tightened a bound instead. The solver is left with the basis that it had.
pub(super) fn choose(bench: &mut Workbench<'_, '_, '_>, point: &NodePoint) -> Result<Option<Branching>, Halt> {
    if let Some(split) = bench.show(point, |callbacks, node| callbacks.branch.as_mut().map(|branch| branch(node)))? {
        return Ok(Some(callers_branching(bench, point, split)?));
    }
    let guess =
        |column: usize| (score(bench, column, bench.tree.pseudo_costs.gains(column, point.fraction(column))), column);
    let mut candidates: Array<_> = point.fractional.iter().map(|&column| guess(column as usize)).collect();
    candidates.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    let (mut best, mut basis) = ((f64::NEG_INFINITY, candidates[0].1, [0.0; 2]), None);
    let (mut trials, mut failures) = (0, 0);
    for &(guessed, column) in &candidates {
        let is_reliable = bench.tree.pseudo_costs.reliability(column) >= bench.run.options.reliability as f64;
        let mut found = (guessed, column, [0.0; 2]);
        if !is_reliable && candidates.len() > 1 && trials < MOST_TRIALS && may_try(bench, point) {
            let basis = basis.get_or_insert_with(|| bench.lp.solver.sparse_basis());
            let tried = bench.counting(Effort::TrialPivots, |bench| try_column(bench, point, column, basis))?;
            let Some(gains) = tried else { return Ok(None) };
            (found, trials) = ((score(bench, column, gains), column, gains), trials + 1);
        }
        (best, failures) = if found.0 > best.0 { (found, 0) } else { (best, failures + 1) };
        if failures >= LOOKAHEAD {
            break;
        }
    }
    let (_, column, gains) = best;
    let (fraction, [down, up]) = (point.fraction(column), sides_of(point, column).map(Restriction::Bound));
    let children = [
        Offshoot { restriction: down, distance: fraction, gain: gains[0] },
        Offshoot { restriction: up, distance: 1.0 - fraction, gain: gains[1] },
    ];
    // Raising a column most often settles others, and so leads to solutions.
    Ok(Some(Branching { children, is_second_next: true }))
}
