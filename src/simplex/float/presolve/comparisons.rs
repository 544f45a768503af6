//! The reductions that compare rows or columns with one another, each in a pass over the whole LP.

use super::matrix::{RowOrColumn, Shrinking, living};
use super::postsolve::PresolveStep;
use crate::arith::{Expired, Pace};
use crate::base::{Array, array};
use crate::model::BasisStatus::{Lower, Upper};
use crate::simplex::float::parts::jitter;
use crate::simplex::tuning::PRESOLVE_TOLERANCE;

/// A line that is `factor` times the `first` of its kind.
#[derive(Clone, Copy)]
struct Multiple {
    first: usize,
    line: usize,
    factor: f64,
}

/// The lines that are multiples of one another, kind by kind. A first one is listed too.
fn multiples(lines: &[RowOrColumn], others: &[RowOrColumn], pace: &Pace) -> Result<Array<Multiple>, Expired> {
    // A line's product with a random vector, over that with another, is the same for its multiples.
    let mut keyed = Array::new();
    for (index, line) in lines.iter().enumerate().filter(|(_, line)| line.is_alive && line.len > 0) {
        let add = |sums: [f64; 2], (other, entry): (usize, f64)| {
            [sums[0] + entry * jitter(2 * other), sums[1] + entry * jitter(2 * other + 1)]
        };
        let [top, bottom] = living(line, others).fold([0.0; 2], add);
        keyed.push(((top / bottom).to_bits().wrapping_add(1 << 15) >> 16, index));
    }
    pace.poll()?;
    keyed.sort_unstable();
    let (mut found, mut dense) = (Array::new(), array![0.0; others.len()]);
    for alike in keyed.chunk_by(|a, b| a.0 == b.0).filter(|alike| alike.len() > 1) {
        pace.poll()?;
        let first = alike[0].1;
        living(&lines[first], others).for_each(|(other, entry)| dense[other] = entry);
        for &(_, line) in alike.iter().filter(|entry| lines[entry.1].len == lines[first].len) {
            let mut ratios = living(&lines[line], others).map(|(other, entry)| entry / dense[other]);
            let factor = ratios.next().unwrap_or(f64::INFINITY);
            if factor.is_finite() && ratios.all(|ratio| (ratio - factor).abs() <= 1e-13 * factor.abs()) {
                found.push(Multiple { first, line, factor });
            }
        }
        living(&lines[first], others).for_each(|(other, _)| dense[other] = 0.0);
    }
    Ok(found)
}

/// Gives the first of some parallel rows the tightest sides of them all.
pub(super) fn merge_parallel_rows(lp: &mut Shrinking, pace: &Pace) -> Result<(), Expired> {
    for Multiple { first: kept, line: row, factor } in multiples(&lp.rows, &lp.columns, pace)? {
        let ([lower, upper], line) = (lp.rows[row].times(1.0 / factor), &lp.rows[kept]);
        let tightens = [lower > line.lower, upper < line.upper];
        let (lower, upper) = (lower.max(line.lower), upper.min(line.upper));
        if row != kept && lower <= upper {
            lp.drop_row(row);
            lp.set_sides(kept, lower, upper);
            lp.steps.push(PresolveStep::Parallel { row, kept, factor, tightens });
        }
    }
    Ok(())
}

/// Fixes each column that a parallel one with no bound can stand in for, at no greater cost.
pub(super) fn fix_parallel_columns(lp: &mut Shrinking, pace: &Pace) -> Result<(), Expired> {
    for alike in multiples(&lp.columns, &lp.rows, pace)?.chunk_by(|a, b| a.first == b.first) {
        for way in [1.0, -1.0] {
            // Each column's range and cost, as a multiple of `way` times the first.
            let terms = |lp: &Shrinking, Multiple { line, factor, .. }: Multiple| {
                (lp.columns[line].times(way * factor), lp.costs[line] / (way * factor))
            };
            let endless =
                alike.iter().filter(|&&one| lp.columns[one.line].is_alive && terms(lp, one).0[1] == f64::INFINITY);
            let Some(&best) = endless.min_by(|&&a, &&b| terms(lp, a).1.total_cmp(&terms(lp, b).1)) else { continue };
            for &other in alike.iter().filter(|other| other.line != best.line) {
                let ([least, _], cost) = terms(lp, other);
                if lp.columns[other.line].is_alive && least.is_finite() && cost >= terms(lp, best).1 {
                    lp.fix(other.line, if way * other.factor > 0.0 { Lower } else { Upper });
                }
            }
        }
    }
    Ok(())
}

/// Fixes each column whose reduced cost has one sign for all duals that the sides and the columns of one entry allow.
pub(super) fn fix_dominated_columns(lp: &mut Shrinking, pace: &Pace) -> Result<(), Expired> {
    let beyond = |side: f64, endless: f64| if side.is_finite() { endless } else { 0.0 };
    let by_sides = |row: &RowOrColumn| [beyond(row.upper, f64::NEG_INFINITY), beyond(row.lower, f64::INFINITY)];
    let mut duals: Array<[f64; 2]> = lp.rows.iter().map(by_sides).collect();
    for (column, line) in lp.columns.iter().enumerate().filter(|(_, line)| line.is_alive && line.len == 1) {
        for (row, entry) in lp.column(column) {
            let ([least, greatest], level) = (line.times(entry), lp.costs[column] / entry);
            if least == f64::NEG_INFINITY {
                duals[row][0] = duals[row][0].max(level);
            }
            if greatest == f64::INFINITY {
                duals[row][1] = duals[row][1].min(level);
            }
        }
    }
    pace.poll()?;
    if duals.iter().zip(&lp.rows).any(|(dual, row)| row.is_alive && dual[0] > dual[1]) {
        return Ok(());
    }
    for column in 0..lp.columns.len() {
        let line = &lp.columns[column];
        // A column of one entry may be what holds its row's dual, and then it must stay.
        let margin = if line.len == 1 { PRESOLVE_TOLERANCE * (1.0 + lp.costs[column].abs()) } else { 0.0 };
        let is_pressed = |way: f64| {
            let most = |(row, entry): (usize, f64)| way * entry * duals[row][usize::from(way * entry > 0.0)];
            way * lp.costs[column] - lp.column(column).map(most).sum::<f64>() >= margin
        };
        if line.is_alive && line.lower.is_finite() && is_pressed(1.0) {
            lp.fix(column, Lower);
        } else if line.is_alive && line.upper.is_finite() && is_pressed(-1.0) {
            lp.fix(column, Upper);
        }
    }
    Ok(())
}
