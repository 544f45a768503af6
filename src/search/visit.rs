//! One node, from its place among the open ones to its children's.

use std::sync::Arc;

use super::branching::{Branching, Offshoot, choose};
use super::proof::ProofStep;
use super::state::{Descendant, Effort, Lesson, Node, Restriction};
use super::tuning::{NODES_PER_PURGE, POOL_AGE};
use super::work::{Bounding, NodePoint, Reach, Workbench, relax, relax_exactly};
use crate::arith::Rational;
use crate::certificate::End;
use crate::control::Halt;

/// Tells the pseudo-costs what the branching that made a node has gained.
fn learn(bench: &mut Workbench<'_, '_, '_>, node: &Node, bounding: &Bounding) {
    let Some(Descendant { restriction: Restriction::Bound(new), parent_level, distance, .. }) = &node.descent else {
        return;
    };
    let (level, is_closed) = match bounding {
        Bounding::Closed(level) => (*level, true),
        Bounding::Open(point) => (Some(point.level), false),
    };
    if *distance > 0.0 {
        let gain = level.map(|level| (level - parent_level) / distance);
        bench.tree.pseudo_costs.learn(Lesson { column: new.column, is_up: new.end == End::Lower, gain, is_closed });
    }
}

/// Tightens and solves until the node is closed or a branching is chosen.
fn settle(
    bench: &mut Workbench<'_, '_, '_>,
    node: &Node,
    bound: &mut Option<Rational>,
) -> Result<Option<(NodePoint, Branching)>, Halt> {
    let mut mark = bench.lp.enter(&bench.tree.root, node, &mut bench.run.callbacks.oracles)?;
    let mut is_first = true;
    loop {
        // Where the root's heuristics have found nothing, the LP may be infeasible by less than floats can see.
        let is_in_doubt =
            is_first && node.descent.is_none() && bench.tree.incumbent().is_none() && !bench.run.is_nested;
        let relax = if is_in_doubt { relax_exactly } else { relax };
        let bounding = match bench.propagate(mark, Reach::Node) {
            true => bench.counting(Effort::NodePivots, |bench| relax(bench, bound))?,
            false => Bounding::Closed(None),
        };
        if std::mem::take(&mut is_first) {
            learn(bench, node, &bounding);
        }
        let Bounding::Open(point) = bounding else { return Ok(None) };
        bench.lp.solver.make_rows_older();
        mark = bench.lp.domain.mark();
        if bench.fix_by_slopes(&point) && !bench.propagate(mark, Reach::Node) {
            return Ok(None);
        }
        let is_within = point.is_within(&bench.lp.domain, mark);
        mark = bench.lp.domain.mark();
        if is_within && let Some(branching) = choose(bench, &point)? {
            return Ok(Some((point, branching)));
        }
        bench.run.pace.poll()?;
    }
}

/// Closes the node that the frontier has chosen, or branches on it and gives its point. After a stop it is still open.
pub(super) fn visit(bench: &mut Workbench<'_, '_, '_>, node: &Node) -> Result<Option<NodePoint>, Halt> {
    bench.piece.begin();
    bench.run.depth = node.depth() as u64;
    if bench.tree.efforts[Effort::Nodes].is_multiple_of(NODES_PER_PURGE) {
        bench.lp.drop_global_rows(|_, age, _| age > POOL_AGE);
    }
    let mut bound = node.bound.clone();
    let settled = settle(bench, node, &mut bound)?;
    bench.tree.efforts[Effort::Nodes] += 1;
    let Some((point, Branching { children: [first, second], is_second_next })) = settled else {
        bench.piece.end_node(node.slot);
        bench.tree.open.replace_current(None);
        return Ok(None);
    };
    bench.piece.note(|_| ProofStep::Branch(first.restriction.clone()));
    let (slots, start) = (bench.piece.end_node(node.slot), Arc::new(bench.lp.warm_start()));
    let link = bench.lp.branch_here(node, &start);
    let mut children =
        [(first, slots[0]), (second, slots[1])].map(|(Offshoot { restriction, distance, gain }, slot)| Node {
            descent: Some(Descendant { link: link.clone(), restriction, parent_level: point.level, distance }),
            slot,
            bound: bound.clone(),
            guess: point.level + gain,
            start: start.clone(),
        });
    if !is_second_next {
        children.reverse();
    }
    bench.tree.open.replace_current(Some(children));
    Ok(Some(point))
}
