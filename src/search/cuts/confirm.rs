//! From a cut in floats to one in short exact numbers, whose side the checker computes.

use dashu::base::UnsignedAbs;

use super::implied;
use super::proposal::{CutParts, CutShape, FloatCut, Recipe, RoundedSum};
use super::rows::CutRows;
use crate::arith::{IBig, Rational, UBig, Vector, power_of_two};
use crate::base::Array;
use crate::certificate::{Disjunction, End};
use crate::linalg::fractions_near;
use crate::model::{Bounds, Row};
use crate::search::proof::SplitCut;
use crate::search::state::{Premise, PremiseKind};
use crate::search::tuning::*;

/// A long side is rounded down to this many binary places.
const SIDE_PLACES: i64 = 10;
/// After scaling, a coefficient this near to an integer is rounded to it in either direction, if its bounds allow.
const SNAP: f64 = 1e-3;

/// Short fractions where the doubles are such, since the cut is then exact. Otherwise their nearest on a fine grid.
fn exact_weights(values: &[f64]) -> Vector {
    fractions_near(values).unwrap_or_else(|| {
        let largest = values.iter().fold(1.0, |largest, value| value.abs().max(largest));
        let places = (WEIGHT_BITS - largest.log2().ceil() as i64).max(0);
        let numerators = values.iter().map(|value| IBig::from((value * power_of_two(places)).round() as i64));
        Vector::from_numerators(numerators.enumerate(), UBig::ONE << places as usize)
    })
}

/// The weights of the two cases, on the rows and then on their halves of the split.
fn case_weights(rows: &CutRows<'_>, cut: &RoundedSum) -> [Vector; 2] {
    let count = cut.remainders.len();
    let exact = exact_weights(&Array::from_iter(cut.remainders.iter().map(|entry| entry.1).chain([cut.fraction])));
    let (fraction, mut cases) = (exact.get(count), [Array::new(), Array::new()]);
    for (at, remainder) in exact.iter().filter(|entry| entry.0 < count) {
        let row = &rows.rows[cut.remainders[at].0];
        // The two weights differ by the remainder, and an inequality takes weights of one sign alone.
        let above = match cut.shape {
            _ if !row.is_equality && remainder.sign().is_gt() == (row.side == End::Lower) => remainder.clone(),
            _ if !row.is_equality => Rational::ZERO,
            CutShape::Tableau => &fraction * &remainder,
            CutShape::Above => remainder.clone(),
            CutShape::Below => Rational::ZERO,
        };
        cases[0].push((at, &above - remainder));
        cases[1].push((at, above));
    }
    cases[0].push((count, &fraction - Rational::ONE));
    cases[1].push((count, fraction));
    cases.map(Vector::from_entries)
}

/// The bound from which a column is measured.
fn nearer_end(rows: &CutRows<'_>, column: usize) -> End {
    let [lower, upper] = rows.domain.doubles();
    End::least_for(rows.x[column] - lower[column] <= upper[column] - rows.x[column])
}

/// For each free column, the coefficient of the case that the float cut follows.
fn merged(rows: &CutRows<'_>, cut: &FloatCut, [down, up]: [&Vector; 2]) -> Vector {
    let mut guesses = Array::from(&cut.entries[..]);
    guesses.sort_unstable_by_key(|entry| entry.0);
    let mut columns: Array<_> = down.indices().iter().chain(up.indices()).copied().collect();
    columns.sort_unstable();
    columns.dedup();
    let [lower, upper] = rows.domain.doubles();
    let choose = |column: usize| {
        let [down, up] = [down, up].map(|form| form.get(column));
        let guess = guesses.binary_search_by_key(&(column as u32), |entry| entry.0).map_or(0.0, |at| guesses[at].1);
        let takes_down = match (upper[column] - lower[column]).is_finite() {
            true => (down.approximate() - guess).abs() <= (up.approximate() - guess).abs(),
            false => (down >= up) == (nearer_end(rows, column) == End::Lower),
        };
        (column, if takes_down { down } else { up })
    };
    Vector::from_entries(
        columns.iter().map(|&column| column as usize).filter(|&column| !rows.domain.is_fixed(column)).map(choose),
    )
}

/// Short integer coefficients near a positive multiple of `form`, and that multiple.
fn shortened(rows: &CutRows<'_>, form: Vector) -> Option<(Vector, Rational)> {
    let (primitive, most) = (form.clone().primitive(), UBig::from(LARGEST_COEFFICIENT as u64));
    if primitive.numerators().iter().all(|numerator| numerator.unsigned_abs() <= most) {
        let scale = form.iter().next().map_or(Rational::ONE, |(_, first)| primitive.value_at(0) / first);
        return Some((primitive, scale));
    }
    let values = form.doubles(0);
    let scale = LARGEST_COEFFICIENT as f64 / values.iter().fold(0.0, |largest, value| value.abs().max(largest));
    let ([lower, upper], least) = (rows.domain.doubles(), LARGEST_COEFFICIENT as f64 / COEFFICIENT_RANGE);
    let exact_scale = Rational::from_f64(scale).ok()?;
    let mut entries = Array::new();
    for (at, (&column, value)) in form.indices().iter().zip(&values).enumerate() {
        let (column, value) = (column as usize, value * scale);
        let is_boxed = (upper[column] - lower[column]).is_finite();
        let integer = match is_boxed {
            true if value.abs() < least => Rational::ZERO,
            true if (value - value.round()).abs() < SNAP => (value.round() as i64).into(),
            _ => nearer_end(rows, column).rounded(&(form.value_at(at) * &exact_scale)),
        };
        if !is_boxed && !integer.is_zero() && value.abs() < least {
            return None;
        }
        entries.push((column, integer));
    }
    let form = Vector::from_entries(entries);
    let primitive = form.clone().primitive();
    let divided = form.iter().next().map(|(_, first)| primitive.value_at(0) / first)?;
    Some((primitive, exact_scale * divided))
}

fn parts_of(rows: &CutRows<'_>, sum: &RoundedSum) -> Option<CutParts> {
    let is_word = |value: f64| value.abs() < 1e15;
    if !(is_word(sum.split_side) && sum.split.iter().all(|entry| is_word(entry.1))) {
        return None;
    }
    let terms = sum.split.iter().map(|&(column, pi)| (column as usize, pi.round() as i64));
    let split = Row::integers(terms, Bounds::at_most(sum.split_side as i64)).ok()?;
    let premises = sum.remainders.iter().map(|entry| rows.rows[entry.0].premise.clone()).collect();
    Some(CutParts { split, premises, weights: case_weights(rows, sum) })
}

/// The cut with its proof and the rows of that, if the checker confirms one that still cuts off the point.
pub fn confirm(rows: &CutRows<'_>, cut: &FloatCut) -> Option<(SplitCut, Array<Premise>)> {
    let (CutParts { split, premises, weights }, form) = match &cut.recipe {
        Recipe::Rounding(sum) => (parts_of(rows, sum)?, None),
        Recipe::Implied(implication) => {
            implied::parts_of(rows, implication).map(|(parts, form)| (parts, Some(form)))?
        }
    };
    let plain = Array::from_iter(premises.iter().map(|premise| &premise.row));
    let disjunction = Disjunction::new(&split, &plain, &weights, rows.domain)?;
    let (form, scale) = shortened(rows, form.unwrap_or_else(|| merged(rows, cut, disjunction.forms())))?;
    let mut side = disjunction.bound_on(&form, &scale, rows.domain)?;
    if side.words().is_none_or(|(_, denominator)| denominator >> (2 * SIDE_PLACES) > 0) {
        let grid = Rational::dyadic(IBig::ONE, -SIDE_PLACES);
        side = (side / &grid).floor() * grid;
    }
    let values = form.doubles(0);
    let activity: f64 =
        form.indices().iter().zip(&values).map(|(&column, value)| value * rows.x[column as usize]).sum();
    let norm = values.iter().map(|value| value * value).sum::<f64>().sqrt();
    if side.approximate() - activity <= 0.5 * cut.efficacy * norm || form.indices().len() > 2 * rows.width {
        return None;
    }
    let cut = Premise::new(PremiseKind::Cut, Row::from_form(&form, Bounds::at_least(side)).ok()?, 0, rows.x.len());
    Some((
        SplitCut { cut, split, rows: premises.iter().map(|premise| premise.name).collect(), weights, scale },
        premises,
    ))
}
