//! Dives: one column after another is rounded, and the LP solved again, with one step back where that fails.

use super::rounding::round;
use super::{are_allowed, pivots_left};
use crate::certificate::End;
use crate::control::Halt;
use crate::search::branching::sides_of;
use crate::search::proof::Piece;
use crate::search::state::Effort;
use crate::search::tuning::{DIVE_PIVOT_SHARE, FREE_DIVE_PIVOTS};
use crate::search::work::{Bounding, NodePoint, Reach, Workbench, relax_for_heuristic};

/// What a dive goes by. They take turns.
#[derive(Clone, Copy, Debug)]
enum DiveRule {
    /// The direction in which the fewest rows stand.
    Locks,
    /// The least cost for each row that the column is in, which suits covering and partitioning.
    CostPerRow,
    /// Towards the best solution, or else the nearest integer.
    Nearness,
    PseudoCosts,
}

const RULES: [DiveRule; 4] = [DiveRule::Locks, DiveRule::CostPerRow, DiveRule::Nearness, DiveRule::PseudoCosts];

impl DiveRule {
    /// How much it dislikes rounding a column, and whether it would round up.
    fn judge(self, bench: &Workbench<'_, '_, '_>, point: &NodePoint, column: usize) -> (f64, bool) {
        let (matrix, fraction) = (&bench.lp.matrix, point.fraction(column));
        let distance = |is_up: bool| if is_up { 1.0 - fraction } else { fraction };
        match self {
            Self::Locks => {
                let [down, up] = End::BOTH.map(|end| matrix.locks(column, end));
                // A column that can be rounded freely is best pushed the other way, and last.
                let is_up = if down == up { fraction > 0.5 } else { (up < down) == (down.min(up) > 0) };
                (if down.min(up) == 0 { 1e6 } else { down.min(up) as f64 } + distance(is_up), is_up)
            }
            Self::CostPerRow => {
                let cost = bench.program.sign() * bench.program.model().costs().doubles()[column];
                ((cost.abs() + 1e-6) * distance(cost >= 0.0) / (matrix.column(column).len() + 1) as f64, cost >= 0.0)
            }
            Self::Nearness => {
                let best = bench.tree.incumbent().map(|best| best.point.get(column).approximate());
                let is_up = best.map_or(fraction > 0.5, |best| best > point.values[column]);
                (distance(is_up), is_up)
            }
            Self::PseudoCosts => {
                let [down, up] = bench.tree.pseudo_costs.gains(column, fraction);
                let is_up = fraction > 0.7 || fraction >= 0.3 && up < down;
                let (taken, spared) = if is_up { (up, down) } else { (down, up) };
                (distance(is_up).sqrt() * (1.0 + taken) / (1.0 + spared), is_up)
            }
        }
    }
}

fn dive(bench: &mut Workbench<'_, '_, '_>, from: &NodePoint, rule: DiveRule, last_pivot: u64) -> Result<(), Halt> {
    let (mut reached, solutions) = (None, bench.tree.efforts[Effort::Solutions]);
    while bench.run.work < last_pivot {
        let point = reached.as_ref().unwrap_or(from);
        let judged =
            point.fractional.iter().map(|&column| (rule.judge(bench, point, column as usize), column as usize));
        let Some(((_, is_up), column)) = judged.min_by(|a, b| a.0.0.total_cmp(&b.0.0)) else { break };
        let (mut sides, mark, mut next) = (sides_of(point, column), bench.lp.domain.mark(), None);
        sides.rotate_left(usize::from(is_up));
        for new in &sides {
            bench.lp.undo(mark);
            bench.lp.domain.tighten(new);
            if bench.propagate(mark, Reach::Node)
                && let Bounding::Open(point) = relax_for_heuristic(bench, None)?
            {
                next = Some(point);
            }
            if next.is_some() || bench.tree.efforts[Effort::Solutions] > solutions {
                break;
            }
        }
        let Some(point) = next else { break };
        round(bench, &point)?;
        reached = Some(point);
    }
    Ok(())
}

/// Dives from the node that the LP holds, if dives have pivots to spare. Tells whether it did.
pub fn dive_if_due(bench: &mut Workbench<'_, '_, '_>, point: &NodePoint) -> Result<bool, Halt> {
    let left =
        pivots_left(bench, [Effort::Dives, Effort::DiveWins, Effort::DivePivots], FREE_DIVE_PIVOTS, DIVE_PIVOT_SHARE);
    let efforts = bench.tree.efforts;
    let usual = efforts[Effort::DivePivots] / efforts[Effort::Dives].max(1);
    // At first each rule has its turn. Later they need new nodes to start from.
    let is_early = efforts[Effort::Dives] >= RULES.len() as u64 + efforts[Effort::Nodes] / 10;
    if !are_allowed(bench) || left <= usual as f64 || is_early || !point.level.is_finite() {
        return Ok(false);
    }
    let (rule, mark) = (RULES[efforts[Effort::Dives] as usize % RULES.len()], bench.lp.domain.mark());
    let (basis, last_pivot) = (bench.lp.solver.sparse_basis(), bench.run.work + 2 * left as u64);
    bench.lp.forget_basis();
    let dived = bench.counting(Effort::DivePivots, |bench| {
        dive(&mut bench.with_piece(&mut Piece::default()), point, rule, last_pivot)
    });
    bench.lp.undo(mark);
    bench.lp.drop_local_rows();
    bench.lp.restore_basis(basis);
    bench.tree.efforts[Effort::Dives] += 1;
    bench.tree.efforts[Effort::DiveWins] +=
        u64::from(bench.tree.efforts[Effort::Solutions] > efforts[Effort::Solutions]);
    dived.map(|()| true)
}
