//! Gomory's mixed-integer cuts: roundings of the tableau rows of fractional columns.

use super::proposal::{CutShape, FloatCut};
use super::rounding::Equation;
use super::rows::CutRows;
use super::sum::{ColumnSums, RowSum};
use crate::arith::{Expired, Pace};
use crate::base::Array;
use crate::model::RowKey;
use crate::search::tuning::{LEAST_FRACTION, TABLEAU_ROWS};
use crate::search::work::{NodeLp, NodePoint};

type TableauWeights = Array<(RowKey, f64)>;

/// Those of the most fractional columns.
pub fn tableau_rows(lp: &mut NodeLp, point: &NodePoint) -> Array<TableauWeights> {
    let judged =
        point.fractional.iter().map(|&column| ((point.fraction(column as usize) - 0.5).abs(), column as usize));
    let mut columns: Array<_> = judged.filter(|pair| pair.0 <= 0.5 - LEAST_FRACTION).collect();
    columns.sort_by(|a, b| a.0.total_cmp(&b.0));
    let places = Array::from_iter(columns.iter().take(TABLEAU_ROWS).filter_map(|pair| lp.columns.place(pair.1)));
    let mut view = lp.solver.float_view();
    places.into_iter().filter_map(|place| view.tableau_weights(place)).collect()
}

pub fn separate(
    rows: &CutRows<'_>,
    tableau: &[TableauWeights],
    found: &mut Array<FloatCut>,
    pace: &Pace,
) -> Result<(), Expired> {
    let (mut sum, mut sums, mut equation) = (RowSum::new(rows), ColumnSums::new(rows.x.len()), Equation::default());
    for weights in tableau {
        pace.poll()?;
        sum.clear();
        let placed = weights.iter().filter_map(|&(key, weight)| Some((rows.place(key)?, weight)));
        for (place, weight) in placed.filter(|&(place, weight)| weight.abs() * rows.rows[place].floats.norm > 1e-11) {
            sum.add(rows, place, weight);
        }
        if equation.read(rows, &sum) {
            let cuts = [Some(CutShape::Tableau), None].map(|shape| equation.cut(rows, 1.0, shape, &mut sums));
            found.extend(cuts.into_iter().flatten().min_by_key(|cut| cut.entries.len()));
        }
    }
    Ok(())
}
