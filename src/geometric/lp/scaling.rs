//! Powers of two for the columns of an LP, chosen so that its solution is likely of order 1.
//!
//! δ refers to the scaled rows, so the sizes of the costs have no say here. Which of them are 0 changes a scale by a
//! factor of at most 2n, and δ by no more, which the bound's log(n/δ) absorbs.

use crate::base::Array;
use crate::certificate::Evidence;
use crate::geometric::algebra::{log_rational, log_size};
use crate::geometric::tuning::EVEN_ORDERS;
use crate::model::Bounds;

pub(super) struct Scaling {
    pub shifts: Array<isize>,
    /// Whether some column is in no constraint with a side other than 0, so that further rows may tell more.
    pub is_guess: bool,
}

/// The binary logarithms of the sides that are not 0.
pub(super) fn log_sides(sides: &Bounds) -> impl Iterator<Item = f64> {
    sides.lower.iter().chain(&sides.upper).filter(|side| !side.is_zero()).map(log_rational)
}

fn median(mut values: Array<isize>) -> Option<isize> {
    values.sort_unstable();
    values.get(values.len() / 2).copied()
}

/// Each constraint suggests the size at which a column would make up its equal share of a side. The objective
/// pushes only on the columns with a cost, so each of those may have to share with its own kind alone. The median wins.
fn suggest(evidence: &Evidence<'_>) -> Array<Option<isize>> {
    let model = evidence.model;
    let of_bounds = |column| log_sides(&model.bounds_at(column)).map(|log| log.round() as isize).collect();
    let mut suggestions: Array<Array<isize>> = (0..model.column_count()).map(of_bounds).collect();
    for (_, row) in evidence.rows() {
        let Some(log_side) = log_sides(row.sides()).reduce(f64::max) else { continue };
        let log_side = log_side + log_size(&row.terms().denominator().into());
        let has_cost = |column: u32| !model.costs().is_zero(column as usize);
        let with_cost = row.columns().iter().filter(|&&column| has_cost(column)).count();
        for (place, &column) in row.columns().iter().enumerate() {
            let sharers = if has_cost(column) { with_cost } else { row.columns().len() };
            let log_share = log_side - (sharers as f64).log2() - log_size(&row.terms().numerator(place));
            suggestions[column as usize].push(log_share.round() as isize);
        }
    }
    suggestions.into_iter().map(median).collect()
}

pub(super) fn choose(evidence: &Evidence<'_>) -> Scaling {
    let shifts = suggest(evidence);
    let usual = median(shifts.iter().flatten().copied().collect()).unwrap_or(0);
    Scaling { is_guess: shifts.contains(&None), shifts: shifts.iter().map(|shift| shift.unwrap_or(usual)).collect() }
}

/// For distances rather than for δ. A column of which no side tells is made to match the largest term of its rows. Shifts
/// near the median become equal to it, so that the chance sizes of a few rows skew nothing.
pub(super) fn choose_evenly(evidence: &Evidence<'_>) -> Scaling {
    let known = suggest(evidence);
    let (mut shifts, is_guess) = (known.clone(), known.contains(&None));
    for (_, row) in evidence.rows().filter(|_| is_guess) {
        let orders = || {
            row.columns()
                .iter()
                .enumerate()
                .map(|(place, &j)| (j as usize, log_size(&row.terms().numerator(place)) as isize))
        };
        let largest = orders().filter_map(|(column, order)| Some(known[column]? + order)).max();
        orders().for_each(|(column, order)| shifts[column] = shifts[column].or(largest.map(|largest| largest - order)));
    }
    let usual = median(shifts.iter().flatten().copied().collect()).unwrap_or(0);
    let even = |shift: &Option<isize>| shift.filter(|shift| (shift - usual).abs() > EVEN_ORDERS).unwrap_or(usual);
    Scaling { is_guess: shifts.contains(&None), shifts: shifts.iter().map(even).collect() }
}
