//! Scaling by powers of two, which loses no digit, and reading exact numbers as scaled floats.
//!
//! Scales are found from exponents alone, so they also bring data from outside the range of doubles into it.

use dashu::base::BitTest;

use crate::arith::{Coefficients, DoubleDouble, Numbers, Rational, Real, Terms, power_of_two};
use crate::base::{Array, array};
use crate::linalg::Lists;
use crate::simplex::tuning::SCALING_PASSES;

/// Scaled doubles and double-doubles are held below this, so that sums of their products stay finite.
pub const LARGEST_DOUBLE: f64 = 1e60;
/// A matrix whose entries all lie within this many binary orders of 1 is left as it is.
const WELL_SCALED: f32 = 2.5;

fn held<T: Real>(value: T) -> T {
    if T::BITS > DoubleDouble::BITS {
        value
    } else {
        value.larger(T::of(-LARGEST_DOUBLE)).smaller(T::of(LARGEST_DOUBLE))
    }
}

/// `value * 2^shift`.
pub fn scaled<T: Real>(value: &Rational, shift: i64) -> T {
    held(T::exact(value, shift))
}

/// A number of a list, times 2 to the `shift`.
#[inline]
pub fn scaled_number<T: Real>(numbers: &Numbers, index: usize, shift: i64) -> T {
    let double = numbers.doubles()[index];
    match double.abs() {
        f64::INFINITY => {
            if double > 0.0 {
                T::INFINITY
            } else {
                -T::INFINITY
            }
        }
        1e-200..1e200 if T::BITS == 53 && shift.abs() < 300 => held(T::of(double * power_of_two(shift))),
        _ if numbers.is_zero(index) => T::ZERO,
        _ => scaled(&numbers.get(index).unwrap_or_default(), shift),
    }
}

/// A coefficient, times 2 to the `shift`.
#[inline]
pub fn scaled_coefficient<T: Real>(terms: &Terms, place: usize, shift: i64) -> T {
    held(match terms.word(place) {
        Some(_) if T::BITS == 53 && shift.abs() < 900 => T::of(terms.double(place) * power_of_two(shift)),
        _ => match &terms.coefficients {
            Coefficients::Big { numerators, denominator } => T::quotient(&numerators[place], denominator, shift),
            _ => T::quotient(&terms.numerator(place), &terms.denominator(), shift),
        },
    })
}

/// About the binary logarithm of a coefficient's size.
#[inline]
pub fn order_of_coefficient(terms: &Terms, place: usize) -> f32 {
    match &terms.coefficients {
        Coefficients::Ones => 0.0,
        Coefficients::Words { .. } => terms.double(place).level() as f32 / 256.0,
        Coefficients::Big { numerators, denominator } => {
            numerators[place].bit_len() as f32 - denominator.bit_len() as f32
        }
    }
}

/// About the binary logarithm of the size of a number of a list, unless it is zero or infinite.
#[inline]
pub fn order_of_number(numbers: &Numbers, index: usize) -> Option<i64> {
    match numbers.doubles()[index].abs() {
        size @ 1e-200..1e200 => Some(size.level() >> 8),
        _ if numbers.is_zero(index) => None,
        _ => order_of(&numbers.get(index)?),
    }
}

pub fn order_of(value: &Rational) -> Option<i64> {
    (!value.is_zero()).then(|| value.top().bit_len() as i64 - value.bottom().bit_len() as i64)
}

/// The mean of some orders, or 0 of none.
pub fn mean_order(orders: impl Iterator<Item = i64>) -> i64 {
    let (sum, count) = orders.fold((0, 0), |(sum, count), order| (sum + order, count + 1));
    sum / i64::max(count, 1)
}

/// Geometric scaling of a matrix given by the orders of its entries, row by row. Column j is to be multiplied by 2 to
/// the j-th result; rows are then scaled by their largest entries.
pub fn column_shifts(orders: &Lists<f32>, column_count: usize) -> Array<i64> {
    let mut shifts = array![0.0_f32; column_count];
    let rows = 0..orders.count();
    let widen = |(low, high): (f32, f32), order: f32| (low.min(order), high.max(order));
    if rows.clone().any(|row| orders.get(row).1.iter().any(|order| order.abs() > WELL_SCALED)) {
        for _ in 0..SCALING_PASSES {
            let mut ranges = array![(f32::MAX, f32::MIN); column_count];
            for row in rows.clone() {
                let (low, high) =
                    orders.iter(row).map(|(j, order)| order + shifts[j]).fold((f32::MAX, f32::MIN), widen);
                orders.iter(row).for_each(|(j, order)| ranges[j] = widen(ranges[j], order - (low + high) / 2.0));
            }
            shifts.iter_mut().zip(ranges).for_each(|(shift, (low, high))| *shift = -(low + high) / 2.0);
        }
    }
    shifts.into_iter().map(|shift| shift.round() as i64).collect()
}

/// The `geometric` shifts, or else those that just bring each column's largest entry to 1, whichever leave more entries
/// near the largest of their row and column. Geometric scaling is misled by entries that are too small to matter, and
/// each bit that it adds to the condition of a basis costs wide floats more than two.
pub fn fuller_shifts(orders: &Lists<f32>, geometric: Array<i64>) -> Array<i64> {
    let balance = |shifts: &[i64]| {
        let entries = |row: usize| {
            let shifted = orders.iter(row).map(|(j, order)| (j, order + shifts[j] as f32));
            let largest = shifted.clone().fold(f32::MIN, |largest, entry| largest.max(entry.1));
            shifted.map(move |(j, order)| (j, order - largest))
        };
        let (all, mut tops) = (|| (0..orders.count()).flat_map(entries), array![f32::MIN; shifts.len()]);
        all().for_each(|(j, order)| tops[j] = tops[j].max(order));
        (all().map(|(j, order)| f64::from(order - tops[j]).exp2()).sum::<f64>(), tops)
    };
    let ((plain, tops), (other, _)) = (balance(&array![0; geometric.len()]), balance(&geometric));
    let shift = |top: f32| if top == f32::MIN { 0 } else { -top.round() as i64 };
    if plain > other { tops.into_iter().map(shift).collect() } else { geometric }
}
