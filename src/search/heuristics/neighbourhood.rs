//! Smaller programs around a node's point: where it agrees with the best solution (RINS, after Danna, Rothberg and
//! Le Pape), or else between its roundings (RENS, after Berthold).

use super::{are_allowed, pivots_left};
use crate::arith::{Rational, scatter};
use crate::certificate::{End, Tightening};
use crate::search::state::{Effort, Root};
use crate::search::tuning::*;
use crate::search::work::{NodePoint, Workbench};

/// The root of such a program and the pivots that it may take, if one is due and fixes enough.
pub fn neighbourhood_if_due(bench: &Workbench<'_, '_, '_>, point: &NodePoint) -> Option<(Root, u64)> {
    let left =
        pivots_left(bench, [Effort::Parts, Effort::PartWins, Effort::PartPivots], FREE_PART_PIVOTS, PART_PIVOT_SHARE);
    let (efforts, root) = (&bench.tree.efforts, &bench.tree.root);
    let failures = efforts[Effort::Parts].saturating_sub(2 * efforts[Effort::PartWins]);
    let is_early = efforts[Effort::Nodes] < 50 * failures.saturating_mul(failures).min(1 << 40);
    let usual = efforts[Effort::PartPivots] / efforts[Effort::Parts].max(1);
    if !are_allowed(bench) || bench.run.is_nested || is_early || left <= usual as f64 || !point.level.is_finite() {
        return None;
    }
    let best = bench.tree.incumbent().filter(|_| efforts[Effort::Parts] > 0);
    let best = best.map(|best| scatter(root.domain.len(), best.point.indices(), &best.point.doubles(0)));
    let mut domain = root.domain.clone();
    for (column, &value) in point.values.iter().enumerate().filter(|entry| root.domain.is_integer(entry.0)) {
        if best.as_ref().is_none_or(|best| (best[column] - value).abs() <= INTEGRALITY) {
            for (end, value) in
                [(End::Lower, (value + INTEGRALITY).floor()), (End::Upper, (value - INTEGRALITY).ceil())]
            {
                domain.tighten(&Tightening { column, end, value: Rational::from_f64(value).ok()? });
            }
        }
    }
    domain.settle();
    let free = Root::count_free_integers(&domain);
    let fixes_enough = free as f64 <= (1.0 - FIXED_SHARE) * root.free_integers as f64;
    fixes_enough.then(|| {
        (
            Root { domain, rows: root.rows.clone(), cuts: root.cuts.clone(), bound: None, free_integers: free },
            left as u64,
        )
    })
}
