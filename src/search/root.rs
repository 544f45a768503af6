//! The root: presolve, rounds of cuts, and the fixing of columns by its duals as better solutions come.

use std::sync::Arc;

use super::proof::ProofStep;
use super::state::{Effort, Node, Premise, PremiseKind, ProofSlot, Root, RootDuals, Tree};
use super::tuning::*;
use super::work::{Bounding, NodePoint, Reach, Workbench, relax};
use super::{cuts, heuristics, presolve};
use crate::arith::Rational;
use crate::base::{Array, Result};
use crate::certificate::{Multipliers, Slopes};
use crate::control::Halt;
use crate::model::Scope;

/// Makes the LP's bounds and the steps so far those of the root.
fn commit(bench: &mut Workbench<'_, '_, '_>, bound: &Option<Rational>, cuts: Arc<Array<Premise>>) {
    bench.piece.end_root_steps();
    let rows = bench.lp.root().rows.clone();
    bench.tree.root = bench.lp.become_root(|domain| Root {
        free_integers: Root::count_free_integers(&domain),
        domain,
        rows,
        cuts,
        bound: bound.clone(),
    });
}

/// Makes the LP anew from the root, with other `rows` if there are any, or else if it can do with far fewer columns.
fn narrow(bench: &mut Workbench<'_, '_, '_>, bound: &Option<Rational>, rows: Option<Array<Premise>>) -> Result<()> {
    if rows.is_some() || bench.lp.is_too_wide() {
        commit(bench, bound, bench.tree.root.cuts.clone());
        let root = &bench.tree.root;
        let root =
            rows.map_or_else(|| root.clone(), |rows| Arc::new(Root { rows: Arc::new(rows), ..(**root).clone() }));
        *bench.lp = bench.lp.successor(bench.program, &root)?;
        bench.tree.root = root;
    }
    Ok(())
}

/// Tells whether the root is still open.
fn simplify(bench: &mut Workbench<'_, '_, '_>, bound: &mut Option<Rational>) -> Result<bool, Halt> {
    for _ in 0..PRESOLVE_ROUNDS {
        if !presolve::tighten_bounds(bench) {
            return Ok(false);
        }
        if bench.tree.has_pricer() {
            break;
        }
        // The bounds alone give a first bound, for a run that stops before its first LP is solved.
        let none = Multipliers::default();
        let level = Slopes::new(&bench.lp.solver.evidence(&bench.run.pace), &none).and_then(|slopes| slopes.bound());
        bench.raise(bound, level, &none);
        let Some(rows) = presolve::simpler_rows(bench)? else { break };
        narrow(bench, bound, Some(rows))?;
    }
    narrow(bench, bound, None)?;
    Ok(true)
}

/// Solves the root's LP, with all that its reduced costs fix.
fn bound_root(bench: &mut Workbench<'_, '_, '_>, bound: &mut Option<Rational>) -> Result<Option<NodePoint>, Halt> {
    loop {
        let Bounding::Open(point) = bench.counting(Effort::RootPivots, |bench| relax(bench, bound))? else {
            return Ok(None);
        };
        let mark = bench.lp.domain.mark();
        if bench.fix_by_slopes(&point) && !bench.propagate(mark, Reach::Node) {
            return Ok(None);
        }
        if point.is_within(&bench.lp.domain, mark) {
            bench.lp.solver.make_rows_older();
            return Ok(Some(point));
        }
    }
}

/// Drops the cuts that were slack in more than `rounds` solves. The point's duals may weigh a slack one, which stays.
fn drop_slack_cuts(bench: &mut Workbench<'_, '_, '_>, point: &NodePoint, rounds: u64) {
    let weighed = point.duals.as_ref().map_or(&[][..], |duals| duals.1.keys());
    bench.lp.drop_global_rows(|id, age, premise| {
        age > rounds
            && premise.is_some_and(|premise| premise.kind == PremiseKind::Cut)
            && weighed.binary_search(&id.into()).is_err()
    });
}

fn cut_root(bench: &mut Workbench<'_, '_, '_>, bound: &mut Option<Rational>) -> Result<Option<NodePoint>, Halt> {
    if !simplify(bench, bound)? {
        return Ok(None);
    }
    let Some(mut point) = bound_root(bench, bound)? else { return Ok(None) };
    let (first, mut stalled) = (point.level, 0);
    let most = if bench.run.is_nested {
        bench.run.options.cut_rounds.min(PART_CUT_ROUNDS)
    } else {
        bench.run.options.cut_rounds
    };
    while bench.tree.efforts[Effort::CutRounds] < most
        && stalled < STALLED_ROUNDS
        && first.is_finite()
        && !bench.tree.has_pricer()
    {
        heuristics::round(bench, &point)?;
        if bench.tree.closes(bound.as_ref()) {
            return Ok(None);
        }
        if !cuts::separate(bench, &point)? {
            break;
        }
        bench.tree.efforts[Effort::CutRounds] += 1;
        let before = point.level;
        let Some(next) = bound_root(bench, bound)? else { return Ok(None) };
        point = next;
        stalled =
            if point.level - before > STALL_SHARE * (before - first) + TIE * first.abs() { 0 } else { stalled + 1 };
        drop_slack_cuts(bench, &point, SLACK_ROUNDS);
    }
    drop_slack_cuts(bench, &point, 0);
    Ok(Some(point))
}

/// Closes the root, or makes it the one open node and gives its point. What a stop finds proven is kept.
pub(super) fn solve_root(bench: &mut Workbench<'_, '_, '_>) -> Result<Option<NodePoint>, Halt> {
    bench.piece.begin();
    bench.run.depth = 0;
    bench.lp.enter_root(&bench.tree.root);
    let mut bound = bench.tree.root.bound.clone();
    let result = cut_root(bench, &mut bound);
    let start = bench.lp.warm_start();
    let tight = start.pooled.iter().map(|entry| &entry.0).filter(|premise| premise.kind.scope() == Scope::Global);
    commit(bench, &bound, Arc::new(tight.cloned().collect()));
    let mut point = result?;
    if let Some(point) = &mut point {
        bench.tree.root_duals = point.duals.take().map(|(slopes, duals)| {
            let reason = bench.piece.is_kept.then(|| bench.lp.reason(&duals, false, bench.piece));
            RootDuals { slopes, reason }
        });
        let (root, slot) = (&bench.tree.root, ProofSlot { piece: None, number: bench.tree.restarts, is_second: false });
        let (level, rows, cuts, free) = (point.level, root.rows.len(), root.cuts.len(), root.free_integers);
        let value = bench.program.sign() * level;
        bench
            .run
            .log(|| format!("the root has {rows} rows, {cuts} tight cuts and {free} free integers: about {value:.9e}"));
        narrow(bench, &bound, None)?;
        bench.tree.open.push(Node { descent: None, slot, bound, guess: level, start: Arc::new(start) });
    }
    bench.tree.is_rooted = true;
    Ok(point)
}

/// Fixes what the root's duals can at the present threshold.
pub(super) fn fix_at_root(bench: &mut Workbench<'_, '_, '_>) {
    let tree = &mut *bench.tree;
    let Some((duals, threshold)) = tree.root_duals.as_ref().zip(tree.threshold()) else { return };
    let bounds: Array<_> = duals.slopes.tightenings(threshold).filter(|new| tree.root.domain.is_news(new)).collect();
    if bounds.is_empty() || tree.closes(duals.slopes.bound().as_ref()) {
        return;
    }
    let mut root = (*tree.root).clone();
    bounds.iter().for_each(|new| _ = root.domain.tighten(new));
    root.domain.settle();
    bench.piece.begin();
    if let Some(reason) = &duals.reason {
        bench.piece.note(|_| ProofStep::Refute(reason.clone(), bounds));
    }
    bench.piece.end_root_steps();
    tree.root = Arc::new(root);
}

/// Whether so much has been fixed since the root was solved that a new tree is likely to be the shorter way.
pub(super) fn wants_restart(tree: &Tree) -> bool {
    let (before, nodes) = (tree.root.free_integers, tree.efforts[Effort::Nodes].saturating_sub(tree.earlier_nodes));
    let fixed = before.saturating_sub(Root::count_free_integers(&tree.root.domain));
    let share = if nodes > RESTART_NODES { 2.0 * RESTART_SHARE } else { RESTART_SHARE };
    tree.root_duals.is_some() && fixed > 0 && fixed as f64 >= share * before as f64
}
