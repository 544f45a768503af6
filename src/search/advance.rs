//! One step of a search: the root or a node, and then the heuristics that are due.

use std::sync::Arc;
use std::time::Instant;

use super::heuristics::{ask_caller, dive_if_due, neighbourhood_if_due, round};
use super::proof::Piece;
use super::root::{fix_at_root, solve_root, wants_restart};
use super::state::{Effort, Root, Tree};
use super::tuning::PART_NODES;
use super::visit::visit;
use super::work::{NodePoint, Workbench, adopt};
use crate::control::Halt;

/// Searches a smaller program for a while, and takes its best solution.
fn search_part(bench: &mut Workbench<'_, '_, '_>, root: Root, pivots: u64) -> Result<(), Halt> {
    let mut tree = Tree::on(Arc::new(root), bench.program);
    (tree.presence, tree.pseudo_costs) = (bench.tree.presence, bench.tree.pseudo_costs.clone());
    bench.tree.incumbent().inspect(|&best| _ = tree.improve(bench.program, best.clone()));
    let (lp, piece) = (&mut bench.lp.successor(bench.program, &tree.root)?, &mut Piece::default());
    let (last_pivot, depth, mut result) = (bench.run.work + pivots, bench.run.depth, Ok(()));
    let mut part = Workbench { program: bench.program, tree: &mut tree, lp, piece, run: bench.run };
    part.run.is_nested = true;
    while result.is_ok()
        && !part.tree.is_over()
        && part.tree.efforts[Effort::Nodes] < PART_NODES
        && part.run.work < last_pivot
    {
        result = advance(&mut part);
    }
    (bench.run.is_nested, bench.run.depth) = (false, depth);
    bench.tree.efforts[Effort::Parts] += 1;
    if let Some(best) = tree.incumbent() {
        bench.tree.efforts[Effort::PartWins] += u64::from(adopt(bench, best.clone())?);
    }
    result
}

fn look_for_solutions(bench: &mut Workbench<'_, '_, '_>, point: &NodePoint, is_root: bool) -> Result<(), Halt> {
    let is_open =
        |bench: &Workbench<'_, '_, '_>| bench.tree.threshold().is_none_or(|limit| point.level < limit.approximate());
    if !is_root {
        ask_caller(bench, point)?;
    }
    round(bench, point)?;
    while is_open(bench) && dive_if_due(bench, point)? && is_root {}
    while is_open(bench)
        && let Some((root, pivots)) = neighbourhood_if_due(bench, point)
    {
        bench.counting(Effort::PartPivots, |bench| search_part(bench, root, pivots))?;
        if !is_root {
            break;
        }
    }
    Ok(())
}

/// To be called when the threshold has fallen. Tells whether the root should be solved again.
pub(super) fn follow_threshold(bench: &mut Workbench<'_, '_, '_>) -> bool {
    fix_at_root(bench);
    wants_restart(bench.tree)
}

/// The tree must not be over, and no node may be lent.
pub(super) fn advance(bench: &mut Workbench<'_, '_, '_>) -> Result<(), Halt> {
    let (solutions, is_root) = (bench.tree.efforts[Effort::Solutions], !bench.tree.is_rooted);
    let point = match bench.tree.next_node() {
        _ if is_root => solve_root(bench)?,
        Some(node) => visit(bench, &node)?,
        None => None,
    };
    point.map_or(Ok(()), |point| look_for_solutions(bench, &point, is_root))?;
    let has_news = bench.tree.efforts[Effort::Solutions] > solutions;
    if has_news && follow_threshold(bench) && !bench.tree.is_over() {
        bench.tree.restart();
    }
    Ok(())
}

/// Does up to `nodes` nodes of a subtree, and none but the first after the `end`. A new solution ends it too, so that
/// the other workers hear of that.
pub(super) fn advance_subtree(bench: &mut Workbench<'_, '_, '_>, nodes: u64, end: Option<Instant>) -> Result<(), Halt> {
    let before = bench.tree.efforts;
    let done = |tree: &Tree, effort| tree.efforts[effort] - before[effort];
    while !bench.tree.is_over() && done(bench.tree, Effort::Nodes) < nodes && done(bench.tree, Effort::Solutions) == 0 {
        bench.run.pace.poll()?;
        bench.run.pace.afford(bench.tree.open.bytes())?;
        advance(bench)?;
        if end.is_some_and(|end| Instant::now() >= end) {
            break;
        }
    }
    Ok(())
}
