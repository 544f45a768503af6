//! The cuts of one round: the deepest, but no two that are nearly parallel.

use super::proposal::FloatCut;
use crate::base::{Array, array};
use crate::search::tuning::{CUTS_PER_ROUND, PARALLELISM, ROWS_PER_CUT};

/// What `confirm` makes of the chosen cuts. One that it refuses keeps no other out.
pub fn select<T>(
    mut cuts: Array<FloatCut>,
    [row_count, column_count]: [usize; 2],
    mut confirm: impl FnMut(&FloatCut) -> Option<T>,
) -> Array<T> {
    cuts.sort_unstable_by(|a, b| b.efficacy.total_cmp(&a.efficacy));
    let (mut chosen, mut confirmed, mut dense) = (Array::<&FloatCut>::new(), Array::new(), array![0.0; column_count]);
    for cut in &cuts {
        cut.entries.iter().for_each(|&(column, value)| dense[column as usize] = value / cut.norm);
        let cosine = |other: &FloatCut| {
            other.entries.iter().map(|&(column, value)| value * dense[column as usize]).sum::<f64>() / other.norm
        };
        // A cut on two columns costs little, and its angles say little where their scales differ.
        let is_new = cut.entries.len() <= 2 || chosen.iter().all(|other| cosine(other) <= PARALLELISM);
        cut.entries.iter().for_each(|entry| dense[entry.0 as usize] = 0.0);
        if is_new && let Some(result) = confirm(cut) {
            chosen.push(cut);
            confirmed.push(result);
        }
        if chosen.len() == CUTS_PER_ROUND + row_count / ROWS_PER_CUT {
            break;
        }
    }
    confirmed
}
