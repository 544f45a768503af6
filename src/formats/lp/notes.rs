//! The comments that our writer leaves for our reader.
//!
//! Other programs do not agree on ranged rows, rows with no sides, an objective constant or an empty list of rows. So
//! each is written in a form that they all read, and a comment tells us how to turn it back. That never changes the
//! feasible points or their values: where a file has been edited so that it would, the comment is ignored.

use crate::arith::Rational;
use crate::base::Array;
use crate::formats::draft::{Draft, DraftRow};
use crate::model::Bounds;

/// The comment in which CPLEX and others keep the model's name.
pub(super) const NAME: &str = "\\Problem name:";
pub(super) const UPPER_SIDE: &str = "\\ The next row is the upper side of the row before.";
pub(super) const FILLER: &str = "\\ The next row is here only since some programs need one.";
pub(super) const CONSTANT: &str = "\\ The next column stands for the constant of the objective.";
/// What follows this on its line is read by us alone.
pub(super) const OURS_ALONE: &str = "\\oraclelp:";

/// Makes the last two rows one, if they are the two sides of a range.
pub(super) fn join_sides(rows: &mut Array<DraftRow<'_>>) {
    let [.., lower, upper] = &mut rows[..] else { return };
    if lower.sides.upper.is_none() && upper.sides.lower.is_none() && lower.terms[..] == upper.terms[..] {
        lower.sides.upper = upper.sides.upper.take();
        rows.pop();
    }
}

/// Drops the last row, if every point satisfies it.
pub(super) fn drop_filler(rows: &mut Array<DraftRow<'_>>) {
    let is_idle =
        |row: &DraftRow<'_>| row.terms.iter().all(|term| term.1.is_zero()) && row.sides.contains(&Rational::ZERO);
    if rows.last().is_some_and(is_idle) {
        rows.pop();
    }
}

/// Turns the last column into the objective's constant, if that is all that it is.
pub(super) fn fold_constant(draft: &mut Draft<'_>, column: usize) {
    let is_in_row = |row: &DraftRow<'_>| row.terms.iter().any(|term| term.0 == column && !term.1.is_zero());
    let [own] = &draft.columns[column..] else { return };
    if own.bounds == Bounds::equal(1) && !own.is_integer && !draft.rows.iter().any(is_in_row) {
        draft.constant += &own.cost;
        draft.columns.pop();
        draft.rows.iter_mut().for_each(|row| row.terms.retain(|term| term.0 != column));
    }
}
