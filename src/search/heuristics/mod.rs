//! The library's own ways to solutions. They work in floats, and whatever they find is solved for and checked exactly.

mod diving;
mod neighbourhood;
mod rounding;

pub(super) use diving::dive_if_due;
pub(super) use neighbourhood::neighbourhood_if_due;
pub(super) use rounding::{ask_caller, repair, round};

use super::state::Effort;
use super::work::Workbench;

fn are_allowed(bench: &Workbench<'_, '_, '_>) -> bool {
    bench.run.options.heuristics && !bench.tree.has_pricer()
}

/// The pivots that a heuristic may still take, given what it has `[tried, won, spent]` and what is free and its share.
fn pivots_left(bench: &Workbench<'_, '_, '_>, [tried, won, spent]: [Effort; 3], free: f64, share: f64) -> f64 {
    let count = |effort| bench.tree.efforts[effort] as f64;
    let others = count(Effort::RootPivots) + count(Effort::NodePivots) + count(Effort::TrialPivots);
    let need = if bench.tree.incumbent().is_none() { 4.0 } else { 1.0 };
    let promise = 0.5 + 4.0 * (count(won) + 1.0) / (count(tried) + 1.0);
    free + count(Effort::RootPivots) + need * promise * share * others - count(spent)
}
