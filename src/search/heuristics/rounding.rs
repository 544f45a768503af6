//! Solutions that take no pivots at the node: roundings that no row objects to, and the caller's own.

use super::are_allowed;
use crate::arith::{Rational, Vector};
use crate::base::{Array, check_index};
use crate::certificate::End;
use crate::control::Halt;
use crate::search::tuning::INTEGRALITY;
use crate::search::work::{NodePoint, Workbench, complete, complete_doubles, propose};

/// Rounds each fractional column to a side on which all of its rows still hold, the cheaper one if it can.
pub fn round(bench: &mut Workbench<'_, '_, '_>, point: &NodePoint) -> Result<(), Halt> {
    if !are_allowed(bench) || bench.tree.has_oracle() {
        return Ok(());
    }
    let (matrix, costs) = (&bench.lp.matrix, bench.program.model().costs().doubles());
    let (mut values, mut level) = (Array::from(&point.values[..]), point.level);
    let limit = bench.tree.threshold().map_or(f64::INFINITY, Rational::approximate);
    for column in point.fractional.iter().map(|&column| column as usize) {
        let (cost, old) = (bench.program.sign() * costs[column], values[column]);
        let fits = |&new: &f64| {
            matrix.column(column).iter().all(|&(row, value)| {
                let (row, side) = (&matrix.rows[row as usize], End::least_for(value * (new - old) < 0.0));
                let past = || side.inwards() * (row.sides[side as usize] - row.activity(&values) - value * (new - old));
                row.sides[side as usize].is_infinite() || past() <= INTEGRALITY
            })
        };
        let sides = if cost > 0.0 { [old.floor(), old.ceil()] } else { [old.ceil(), old.floor()] };
        let Some(new) = sides.into_iter().filter(|new| level + cost * (new - old) < limit).find(fits) else {
            return Ok(());
        };
        (values[column], level) = (new, level + cost * (new - old));
    }
    complete_doubles(bench, &values)
}

/// Takes a point as the best solution if it is that, or else what its integer columns round to. Gives its fault.
pub fn repair(bench: &mut Workbench<'_, '_, '_>, x: &Vector) -> Result<Option<String>, Halt> {
    let fault = propose(bench, x)?;
    if fault.is_some() {
        let half = Rational::ONE / Rational::from(2);
        complete(bench, |column| (x.get(column) + &half).floor())?;
    }
    Ok(fault)
}

pub fn ask_caller(bench: &mut Workbench<'_, '_, '_>, point: &NodePoint) -> Result<(), Halt> {
    let proposed =
        bench.show(point, |callbacks, node| callbacks.heuristic.as_mut().map(|heuristic| heuristic(node)))?;
    let Some(x) = proposed else { return Ok(()) };
    if let Some(&last) = x.indices().last() {
        check_index("column of the heuristic's point", last as usize, bench.lp.domain.len())?;
    }
    repair(bench, &x).map(drop)
}
