//! The reductions, after Andersen and Andersen. What looks infeasible or unbounded is left for the pivots to prove.

use super::comparisons::{fix_dominated_columns, fix_parallel_columns, merge_parallel_rows};
use super::matrix::Shrinking;
use super::postsolve::PresolveStep;
use crate::arith::{Expired, Pace};
use crate::base::Array;
use crate::model::BasisStatus;
use crate::simplex::tuning::*;

pub(super) fn reduce(lp: &mut Shrinking, pace: &Pace) -> Result<(), Expired> {
    reduce_lines(lp, pace)?;
    for _ in 0..PRESOLVE_COMPARISONS {
        let before = lp.steps.len();
        merge_parallel_rows(lp, pace)?;
        fix_parallel_columns(lp, pace)?;
        fix_dominated_columns(lp, pace)?;
        reduce_lines(lp, pace)?;
        if ((lp.steps.len() - before) as f64) < LEAST_PRESOLVED_SHARE * lp.rows.len() as f64 {
            break;
        }
    }
    Ok(())
}

/// Looks at each row and column that has changed, until none has.
fn reduce_lines(lp: &mut Shrinking, pace: &Pace) -> Result<(), Expired> {
    while lp.allowance > 0 && lp.rows.iter().chain(&lp.columns).any(|line| line.is_alive && line.is_changed) {
        lp.allowance -= (lp.rows.len() + lp.columns.len()) as isize / 4;
        for row in 0..lp.rows.len() {
            if lp.rows[row].is_alive && std::mem::take(&mut lp.rows[row].is_changed) && lp.allowance > 0 {
                pace.poll()?;
                reduce_row(lp, row);
            }
        }
        for column in 0..lp.columns.len() {
            let line = &mut lp.columns[column];
            if line.is_alive && std::mem::take(&mut line.is_changed) && lp.allowance > 0 {
                pace.poll()?;
                reduce_column(lp, column);
            }
        }
    }
    Ok(())
}

fn reduce_row(lp: &mut Shrinking, row: usize) {
    let [least, greatest] = lp.extremes(row).map(|extreme| extreme.without(0.0));
    let (least, greatest) = (least.unwrap_or(f64::NEG_INFINITY), greatest.unwrap_or(f64::INFINITY));
    let (lower, upper, len) = (lp.rows[row].lower, lp.rows[row].upper, lp.rows[row].len);
    if least > upper + PRESOLVE_TOLERANCE || greatest < lower - PRESOLVE_TOLERANCE {
        return;
    }
    if least >= lower - PRESOLVE_TOLERANCE && greatest <= upper + PRESOLVE_TOLERANCE {
        lp.drop_row(row);
        lp.steps.push(PresolveStep::Redundant);
    } else if least >= upper - PRESOLVE_TOLERANCE {
        force(lp, row, BasisStatus::Upper);
    } else if greatest <= lower + PRESOLVE_TOLERANCE {
        force(lp, row, BasisStatus::Lower);
    } else if len == 1 {
        make_bounds(lp, row);
    } else if len == 2 && lower == upper {
        let largest = largest_in(lp, row);
        let stable = lp.row(row).filter(|entry| entry.1.abs() >= PRESOLVE_PIVOT_SHARE * largest);
        if let Some((column, pivot)) = stable.min_by_key(|entry| lp.columns[entry.0].len) {
            lp.substitute(row, lower, column, pivot);
            reduce_row(lp, row);
        }
    }
}

fn largest_in(lp: &mut Shrinking, row: usize) -> f64 {
    lp.allowance -= lp.rows[row].len as isize;
    lp.row(row).fold(0.0, |largest, entry| entry.1.abs().max(largest))
}

/// For a row that only reaches its `side` with every column at a bound.
fn force(lp: &mut Shrinking, row: usize, side: BasisStatus) {
    let entries: Array<_> = lp.row(row).collect();
    lp.drop_row(row);
    lp.steps.push(PresolveStep::Forcing { row, side, entries: entries.clone() });
    for (column, entry) in entries {
        let is_upper = (entry > 0.0) == (side == BasisStatus::Lower);
        lp.fix(column, if is_upper { BasisStatus::Upper } else { BasisStatus::Lower });
    }
}

/// For a row of one entry.
fn make_bounds(lp: &mut Shrinking, row: usize) {
    let Some((column, entry)) = lp.row(row).next() else { return };
    let ([lower, upper], line) = (lp.rows[row].times(1.0 / entry), &lp.columns[column]);
    let tightens = [lower > line.lower, upper < line.upper];
    let (lower, upper) = (lower.max(line.lower), upper.min(line.upper));
    if lower <= upper {
        lp.drop_row(row);
        lp.set_bounds(column, lower, upper);
        lp.steps.push(PresolveStep::Bounding { row, column, entry, tightens });
    }
}

fn reduce_column(lp: &mut Shrinking, column: usize) {
    let (lower, upper, cost) = (lp.columns[column].lower, lp.columns[column].upper, lp.costs[column]);
    lp.allowance -= lp.columns[column].len as isize;
    let can_go = |way: f64| {
        let has_room = |(row, entry): (usize, f64)| lp.rows[row].times(way * entry)[1] == f64::INFINITY;
        way * cost <= 0.0 && lp.column(column).all(has_room)
    };
    if lower == upper || lower.is_finite() && can_go(-1.0) {
        lp.fix(column, BasisStatus::Lower);
    } else if upper.is_finite() && can_go(1.0) {
        lp.fix(column, BasisStatus::Upper);
    } else {
        eliminate(lp, column);
    }
}

/// Whether the rows keep a column within its bounds.
fn is_implied_free(lp: &mut Shrinking, column: usize) -> bool {
    let line = &lp.columns[column];
    let (mut below, mut above) = (line.lower == f64::NEG_INFINITY, line.upper == f64::INFINITY);
    for (row, entry) in lp.column(column).collect::<Array<_>>() {
        let ([least, greatest], own) = (lp.extremes(row), lp.columns[column].times(entry));
        let slack = PRESOLVE_TOLERANCE * entry.abs();
        let floor = greatest.without(own[1]).is_some_and(|rest| lp.rows[row].lower - rest >= own[0] - slack);
        let ceiling = least.without(own[0]).is_some_and(|rest| lp.rows[row].upper - rest <= own[1] + slack);
        below |= if entry > 0.0 { floor } else { ceiling };
        above |= if entry > 0.0 { ceiling } else { floor };
    }
    below && above
}

/// Substitutes a column that is the slack of an equation, or that is implied free and causes little fill.
fn eliminate(lp: &mut Shrinking, column: usize) {
    let (len, cost) = (lp.columns[column].len, lp.costs[column]);
    let side_of = |(row, entry): (usize, f64)| {
        let line = &lp.rows[row];
        // The cost of a free column that is in this row alone presses the row against one side.
        let side = if cost * entry > 0.0 || cost == 0.0 && line.lower.is_finite() { line.lower } else { line.upper };
        let is_sparse = (len - 1) * (line.len - 1) <= len + line.len + PRESOLVE_FILL;
        ((line.lower == line.upper || len == 1) && side.is_finite() && is_sparse).then_some((row, side, entry))
    };
    let Some((row, side, pivot)) = lp.column(column).filter_map(side_of).min_by_key(|row| lp.rows[row.0].len) else {
        return;
    };
    // A slack's cost would pass to the other columns of its row, and spoil a start that is dual feasible.
    let is_slack = len == 1 && cost == 0.0 && lp.rows[row].lower == lp.rows[row].upper;
    let is_free = is_implied_free(lp, column);
    if (is_free || is_slack) && pivot.abs() >= PRESOLVE_PIVOT_SHARE * largest_in(lp, row) {
        lp.substitute(row, side, column, pivot);
        if is_free {
            lp.drop_row(row);
        }
    }
}
