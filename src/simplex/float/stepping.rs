//! Pivots that the caller chooses, one at a time.

use super::lp::Lp;
use super::run::Monitor;
use crate::base::Array;
use crate::control::Halt;
use crate::model::BasisStatus;
use crate::simplex::tuning::SMALLEST_PIVOT;

/// Exchanges a nonbasic variable for a basic one, which goes to `status`. Tells whether the pivot was large enough.
pub(in crate::simplex) fn exchange(lp: &mut Lp<f64>, entering: usize, leaving: usize, status: BasisStatus) -> bool {
    let position = lp.position_of(leaving);
    let weight = lp.row.solve(position, &mut lp.factors);
    lp.column.solve_with_edge(entering, &lp.row, &lp.matrix, &mut lp.factors);
    if lp.column.entry(position).abs() <= SMALLEST_PIVOT[0] {
        return false;
    }
    lp.weights.correct(leaving, weight);
    lp.weights.update(position, entering, &lp.column, lp.factors.basis());
    lp.variables.place(leaving, status);
    lp.variables.place(entering, BasisStatus::Basic);
    lp.factors.exchange(position, entering, lp.column.entry(position));
    lp.basis_changed();
    true
}

/// Makes each of the `wanted` variables basic, in place of the one that the primal ratio test names. None of them leaves,
/// so one that depends on the others stays out.
pub(in crate::simplex) fn pivot_in(lp: &mut Lp<f64>, wanted: &[usize], monitor: &mut dyn Monitor) -> Result<(), Halt> {
    let mut is_wanted = Array::filled(false, lp.variable_count());
    wanted.iter().for_each(|&variable| is_wanted[variable] = true);
    for &entering in wanted {
        if lp.statuses()[entering] == BasisStatus::Basic {
            continue;
        }
        lp.settle(monitor)?;
        if let Some((leaving, status)) = choose_leaving(lp, entering, &is_wanted) {
            exchange(lp, entering, leaving, status);
        }
    }
    Ok(())
}

fn choose_leaving(lp: &mut Lp<f64>, entering: usize, is_wanted: &[bool]) -> Option<(usize, BasisStatus)> {
    lp.column.solve(entering, &lp.matrix, &mut lp.factors);
    let (basis, smallest) = (lp.factors.basis(), SMALLEST_PIVOT[1]);
    let mut basics = Array::from(lp.primals.basics());
    for (basic, _) in basics.iter_mut().zip(basis).filter(|pair| is_wanted[*pair.1 as usize]) {
        (basic.lower, basic.upper) = (f64::NEG_INFINITY, f64::INFINITY);
    }
    let inwards = if lp.statuses()[entering] == BasisStatus::Upper { -1.0 } else { 1.0 };
    let range = lp.variable(entering).upper - lp.variable(entering).lower;
    let [ahead, behind] = [inwards, -inwards]
        .map(|sign| lp.column.ratio_test(sign, smallest, &basics).map(|(at, step)| (at, step, sign)));
    // A step within the variable's own range keeps the point feasible. Failing that, the shortest does least harm.
    let shortest = ahead.into_iter().chain(behind).min_by(|a, b| a.1.total_cmp(&b.1));
    if let Some((position, _, sign)) = ahead.filter(|blocker| blocker.1 <= range).or(shortest) {
        let status = if lp.column.entry(position) * sign > 0.0 { BasisStatus::Lower } else { BasisStatus::Upper };
        return Some((basis[position] as usize, status));
    }
    let free =
        lp.column.entries().iter().filter(|&(at, entry)| entry.abs() > smallest && !is_wanted[basis[at] as usize]);
    free.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).map(|(at, _)| (basis[at] as usize, BasisStatus::Zero))
}
