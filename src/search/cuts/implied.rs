//! Implied bounds: where one value of a binary column leaves a row so little room that another column's range shrinks.
//! From `Σ x ≤ M·y` they give `x ≤ u·y` for each x.

use super::proposal::{CutParts, FloatCut, Implication, Recipe};
use super::rows::CutRows;
use crate::arith::{Expired, Pace, Rational, Vector};
use crate::base::{Array, array};
use crate::certificate::End;
use crate::model::{Bounds, Row};
use crate::search::tuning::{INTEGRALITY, LARGEST_BOUND, LEAST_FRACTION};

/// A continuous column's shrunken range is rounded up to thousandths.
const GRID: f64 = 1000.0;

/// A column of a row.
struct RowEntry {
    column: usize,
    /// The coefficient, with the side read as a lower one.
    value: f64,
    range: f64,
    /// From the bound that suits the side.
    distance: f64,
}

fn look_at(rows: &CutRows<'_>, place: usize, side: End, found: &mut Array<FloatCut>) {
    let ([lower, upper], row, mut moved) = (rows.domain.doubles(), rows.rows[place].floats, Array::new());
    let mut room = -side.inwards() * row.sides[side as usize];
    for &(column, value) in &row.entries {
        let (column, value) = (column as usize, side.inwards() * value);
        let (best, range) = (if value > 0.0 { upper[column] } else { lower[column] }, upper[column] - lower[column]);
        let distance = (best - rows.x[column]).abs();
        room += value * best;
        moved.extend((distance > INTEGRALITY && range < LARGEST_BOUND).then_some(RowEntry {
            column,
            value,
            range,
            distance,
        }));
    }
    let is_switch = |entry: &&RowEntry| {
        entry.range == 1.0 && rows.domain.is_integer(entry.column) && entry.distance < 1.0 - INTEGRALITY
    };
    for switch in moved.iter().filter(is_switch).filter(|switch| room.is_finite() && room >= switch.value.abs()) {
        for entry in moved.iter().filter(|entry| entry.column != switch.column) {
            let reach = (room - switch.value.abs()) / entry.value.abs();
            let reach = if rows.domain.is_integer(entry.column) {
                (reach + 1e-9).floor()
            } else {
                (reach * GRID - 1e-6).ceil() / GRID
            };
            let (slope, z) = (entry.range - reach, 1.0 - switch.distance);
            let violation = entry.distance - reach - slope * z;
            if slope > 0.0 && violation > LEAST_FRACTION * slope {
                let entries = array![
                    (entry.column as u32, entry.value.signum()),
                    (switch.column as u32, slope * switch.value.signum())
                ];
                let (norm, reach) = (slope.hypot(1.0), (reach * GRID).round() as i64);
                let recipe =
                    Recipe::Implied(Implication { place, side, switch: switch.column, column: entry.column, reach });
                found.push(FloatCut { entries, norm, efficacy: violation / norm, recipe });
            }
        }
    }
}

pub fn separate(rows: &CutRows<'_>, found: &mut Array<FloatCut>, pace: &Pace) -> Result<(), Expired> {
    for (place, row) in rows.matrix.rows.iter().enumerate() {
        pace.poll()?;
        End::BOTH
            .into_iter()
            .filter(|&side| row.sides[side as usize].is_finite())
            .for_each(|side| look_at(rows, place, side, found));
    }
    Ok(())
}

/// The split is on the switch. The row proves the cut where z is 0, and the column's own bound where it is 1.
pub fn parts_of(rows: &CutRows<'_>, cut: &Implication) -> Option<(CutParts, Vector)> {
    let (premise, sign) = (rows.rows[cut.place].premise, Rational::from(cut.side.inwards() as i64));
    let [own, switch] = [cut.column, cut.switch].map(|column| premise.row.coefficient(column) * &sign);
    let [own_sign, switch_sign] = [&own, &switch].map(|value| Rational::from(value.sign() as i64));
    let Bounds { lower, upper } = rows.domain.bounds(cut.column);
    let slope = upper? - lower? - Rational::new(cut.reach, GRID as i64).ok()?;
    let z = Vector::from_entries([(cut.switch, switch_sign.clone())]);
    let split = Row::from_form(&z, Bounds::at_most(rows.domain.least(&z)?)).ok()?;
    let scale = Rational::ONE.checked_div(&own.abs()).ok()?;
    let weights = [[sign * &scale, -switch.abs() * scale], [Rational::ZERO, slope.clone()]].map(Vector::from_dense);
    let form = Vector::from_entries([(cut.column, own_sign), (cut.switch, slope * switch_sign)]);
    Some((CutParts { split, premises: array![premise.clone()], weights }, form))
}
