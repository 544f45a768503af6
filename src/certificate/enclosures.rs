//! The checker's sums in doubles with error bounds. They confirm a claim quickly, or leave it to exact arithmetic.

use super::{Evidence, Multipliers};
use crate::arith::{Enclosure, Numbers, Rational, factor};
use crate::base::{Array, array};
use crate::model::{Row, RowKey};

/// An exact number as a factor.
#[inline]
pub(super) fn factor_of(value: &Rational) -> f64 {
    if value.is_zero() { 0.0 } else { factor(value.approximate()) }
}

/// A number of a list as a factor. An infinity is NaN, so that no proof can rest on a missing bound.
#[inline]
pub(super) fn factor_at(numbers: &Numbers, index: usize) -> f64 {
    if numbers.is_zero(index) { 0.0 } else { factor(numbers.doubles()[index]) }
}

/// `a·x`, for an `x` of factors.
#[inline]
pub(super) fn enclose_activity(row: &Row, x: &[f64]) -> Enclosure {
    let mut activity = Enclosure::default();
    let is_moderate = row.visit_doubles(|column, entry| activity.add(entry * x[column]));
    if is_moderate { activity } else { activity.plus(f64::NAN) }
}

/// A number that the weighted sides of `duality.rs` are not below, or NaN. `sign` is −1 when maximising, and then
/// negates the costs, the multipliers and the result. Explicit rows are wider by `widening` on each side.
pub(super) fn enclose_weighted_sides(
    evidence: &Evidence<'_>,
    multipliers: &Multipliers,
    has_costs: bool,
    sign: f64,
    widening: f64,
) -> Option<f64> {
    enclose_duals(evidence, multipliers, has_costs, sign, widening)?.0
}

/// As [`enclose_weighted_sides`], with the multiplier of each column's bounds, times `sign`.
pub(super) fn enclose_duals(
    evidence: &Evidence<'_>,
    multipliers: &Multipliers,
    has_costs: bool,
    sign: f64,
    widening: f64,
) -> Option<(Option<f64>, Array<Enclosure>)> {
    let model = evidence.model;
    let (mut total, mut reduced) = (Enclosure::default(), array![Enclosure::default(); model.column_count()]);
    for (&key, y) in multipliers.keys().iter().zip(multipliers.doubles()) {
        let (row, y) = (evidence.row(key)?, sign * factor(y));
        total.add(y * factor_of(if y > 0.0 { &row.sides().lower } else { &row.sides().upper }.as_ref()?));
        if matches!(key, RowKey::Explicit(_)) && widening != 0.0 {
            total.add(-y.abs() * factor(widening));
        }
        row.visit_doubles(|column, entry| reduced[column].add(-y * entry)).then_some(())?;
    }
    let (costs, lowers, uppers) = (model.costs(), model.lowers(), model.uppers());
    for (column, z) in reduced.iter_mut().enumerate() {
        if has_costs {
            z.add(sign * factor_at(costs, column));
        }
        let z = *z;
        match (z.is_nonnegative(), z.negated().is_nonnegative()) {
            (true, true) => {}
            (true, false) if lowers.is_zero(column) => {}
            (true, false) => total.add_multiple(z, factor_at(lowers, column)),
            (false, true) => total.add_multiple(z, factor_at(uppers, column)),
            // The sign is unknown, so allow for the worst at both bounds.
            (false, false) => {
                let reach = factor_at(lowers, column).abs() + factor_at(uppers, column).abs();
                total.add(-(z.center().abs() + z.radius()) * reach);
            }
        }
    }
    if has_costs {
        total.add(sign * factor_of(model.constant()));
    }
    Some((Some(total.floor()).filter(|bound| bound.is_finite()), reduced))
}

/// Every column of a point as a factor.
pub(super) fn factors_of(x: &crate::arith::Vector, column_count: usize) -> Array<f64> {
    let mut dense = array![0.0; column_count];
    x.indices().iter().zip(x.doubles(0)).for_each(|(&column, value)| dense[column as usize] = factor(value));
    dense
}
