//! A first basis with columns in place of the logical variables of equations, which would all have to leave.
//!
//! It is triangular, after Bixby. Only free columns and those without a cost enter, so a start that was dual feasible
//! stays so.

use super::lp::Lp;
use crate::base::{Array, array};
use crate::model::BasisStatus;
use crate::simplex::tuning::CRASH_PIVOT_SHARE;

/// For an LP whose rows are all basic.
pub(super) fn crash(lp: &mut Lp<f64>) {
    let (given, columns) = (lp.variables.given(), lp.matrix.columns());
    let bounds = |variable: usize| {
        usize::from(given[variable].lower.is_finite()) + usize::from(given[variable].upper.is_finite())
    };
    let may_enter = |&variable: &usize| {
        let data = &given[variable];
        !lp.matrix.is_logical(variable) && data.lower < data.upper && (data.cost == 0.0 || bounds(variable) == 0)
    };
    let mut candidates: Array<usize> = (0..given.len()).filter(may_enter).collect();
    candidates.sort_unstable_by_key(|&variable| (bounds(variable), columns.len(variable), variable));
    let is_equation = |row: usize| given[lp.logical(row)].lower == given[lp.logical(row)].upper;
    let (mut statuses, mut is_touched, mut entered) = (Array::from(lp.statuses()), array![false; lp.row_count()], 0);
    for variable in candidates {
        let largest = columns.iter(variable).fold(0.0, |largest, (_, entry)| entry.abs().max(largest));
        let is_fit = |&(row, entry): &(usize, f64)| {
            !is_touched[row] && is_equation(row) && entry.abs() >= CRASH_PIVOT_SHARE * largest
        };
        if let Some((row, _)) = columns.iter(variable).filter(is_fit).min_by_key(|entry| lp.matrix.rows().len(entry.0))
        {
            (statuses[variable], statuses[lp.logical(row)]) = (BasisStatus::Basic, BasisStatus::Lower);
            columns.iter(variable).for_each(|(row, _)| is_touched[row] = true);
            entered += 1;
        }
    }
    if entered > 0 {
        lp.take_crash(&statuses);
    }
}
