//! Sparse integer vectors, and the passage between integers of any size and doubles.
//!
//! Sizes travel as binary logarithms, because they run far outside the range of a double.

use dashu::base::{BitTest, Sign};

use crate::arith::{Expired, IBig, Pace, Rational, decompose, power_of_two};
use crate::base::{Array, array};

/// `value * 2^shift` as a double, which is 0 where that underflows.
pub(crate) fn to_double(value: &IBig, shift: isize) -> f64 {
    let dropped = value.bit_len().saturating_sub(62);
    let leading = if dropped == 0 { i64::try_from(value) } else { i64::try_from(value >> dropped) };
    let leading = leading.expect("62 bits fit a word") as f64;
    match shift + dropped as isize {
        ..-1000 => 0.0,
        exponent => leading * power_of_two(exponent.min(950) as _),
    }
}

/// `value * 2^shift`, rounded down.
pub(crate) fn shifted(value: IBig, shift: isize) -> IBig {
    if shift >= 0 { value << shift.unsigned_abs() } else { value >> shift.unsigned_abs() }
}

/// The finite `value` times `2^shift`, rounded down.
pub(crate) fn to_integer(value: f64, shift: isize) -> IBig {
    let (mantissa, exponent) = decompose(value);
    shifted(mantissa.into(), exponent as isize + shift)
}

/// About `2^exponent`, rounded down.
pub(crate) fn integer_exp2(exponent: f64) -> IBig {
    if exponent < 0.0 { IBig::ZERO } else { to_integer(exponent.fract().exp2(), exponent as isize) }
}

/// The binary logarithm of the size of `value`, and minus infinity for 0.
pub(crate) fn log_size(value: &IBig) -> f64 {
    let bits = value.bit_len() as isize;
    to_double(value, -bits).abs().log2() + bits as f64
}

pub(crate) fn log_rational(value: &Rational) -> f64 {
    log_size(&value.top()) - log_size(&value.bottom().into())
}

/// The binary logarithm of the sum of the numbers with these logarithms.
pub(crate) fn log_sum(logs: impl Iterator<Item = f64> + Clone) -> f64 {
    let largest = logs.clone().fold(f64::NEG_INFINITY, f64::max);
    if largest.is_finite() { largest + logs.map(|log| (log - largest).exp2()).sum::<f64>().log2() } else { largest }
}

/// The unit vector along `values`, and the binary logarithm of their norm. Zeros give zeros and minus infinity.
pub(crate) fn direction<'a>(values: impl IntoIterator<Item = &'a IBig, IntoIter: Clone>) -> (Array<f64>, f64) {
    let values = values.into_iter();
    let bits = values.clone().map(BitTest::bit_len).max().unwrap_or(0) as isize;
    let mut doubles: Array<f64> = values.map(|value| to_double(value, -bits)).collect();
    let norm = doubles.iter().map(|value| value * value).sum::<f64>().sqrt();
    if norm > 0.0 {
        doubles.iter_mut().for_each(|value| *value /= norm);
    }
    (doubles, norm.log2() + bits as f64)
}

pub(crate) fn is_negative(value: &IBig) -> bool {
    value.sign() == Sign::Negative
}

pub(crate) fn is_positive(value: &IBig) -> bool {
    !value.is_zero() && !is_negative(value)
}

/// Looks at the clock at every so many steps of a loop over the dimensions, and so never in a small dimension.
pub(crate) fn poll_at(step: usize, pace: &Pace) -> Result<(), Expired> {
    if step % 16 == 15 { pace.poll() } else { Ok(()) }
}

/// The product of each line with `dense`.
pub(crate) fn products(lines: &[Sparse], dense: &[IBig], pace: &Pace) -> Result<Array<IBig>, Expired> {
    lines.iter().enumerate().map(|(step, line)| poll_at(step, pace).map(|()| line.dot(dense))).collect()
}

/// Most entries of rows and faces are 1 or −1, and then the sum needs no temporary.
#[inline]
fn add_product(sum: &mut IBig, entry: &IBig, other: &IBig) {
    match entry.as_sign_words() {
        (Sign::Positive, [1]) => *sum += other,
        (Sign::Negative, [1]) => *sum -= other,
        _ => *sum += entry * other,
    }
}

/// The nonzero entries of an integer vector, in increasing order of index.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Sparse(Array<(usize, IBig)>);

impl FromIterator<(usize, IBig)> for Sparse {
    /// The indices must increase.
    fn from_iter<I: IntoIterator<Item = (usize, IBig)>>(entries: I) -> Self {
        Self(entries.into_iter().filter(|(_, value)| !value.is_zero()).collect())
    }
}

impl Sparse {
    pub fn unit(index: usize) -> Self {
        Self(array![(index, IBig::ONE)])
    }

    pub fn from_dense(values: Array<IBig>) -> Self {
        values.into_iter().enumerate().collect()
    }

    pub fn to_dense(&self, len: usize) -> Array<IBig> {
        let mut dense = array![IBig::ZERO; len];
        self.0.iter().for_each(|(index, value)| dense[*index] = value.clone());
        dense
    }

    pub fn entries(&self) -> &[(usize, IBig)] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn negated(&self) -> Self {
        Self(self.0.iter().map(|(index, value)| (*index, -value)).collect())
    }

    /// See [`direction`]; the doubles belong to the nonzero entries.
    pub fn direction(&self) -> (Array<f64>, f64) {
        direction(self.0.iter().map(|entry| &entry.1))
    }

    pub fn dot(&self, dense: &[IBig]) -> IBig {
        let mut sum = IBig::ZERO;
        for (index, value) in &self.0 {
            if !dense[*index].is_zero() {
                add_product(&mut sum, value, &dense[*index]);
            }
        }
        sum
    }

    /// Adds `factor * self` to `dense`.
    pub fn add_to(&self, dense: &mut [IBig], factor: &IBig) {
        if !factor.is_zero() {
            self.0.iter().for_each(|(index, value)| add_product(&mut dense[*index], value, factor));
        }
    }

    /// `(own * self + their * other) / divisor`, where the division is exact.
    pub fn blend(&self, own: &IBig, other: &Self, their: &IBig, divisor: &IBig) -> Self {
        let mut entries = Array::with_capacity(self.0.len().max(other.0.len()));
        let mut push = |index: usize, sum: IBig| {
            if !sum.is_zero() {
                entries.push((index, if divisor.is_one() { sum } else { sum / divisor }));
            }
        };
        let mut rest = other.0.iter().filter(|_| !their.is_zero()).peekable();
        for (index, value) in &self.0 {
            while let Some((before, value)) = rest.next_if(|entry| entry.0 < *index) {
                push(*before, their * value);
            }
            let sum = own * value;
            match rest.next_if(|entry| entry.0 == *index) {
                Some((_, value)) => push(*index, sum + their * value),
                None => push(*index, sum),
            }
        }
        rest.for_each(|(index, value)| push(*index, their * value));
        Self(entries)
    }

    pub fn bytes(&self) -> usize {
        self.0.iter().map(|entry| size_of_val(entry) + entry.1.bit_len() / 8).sum()
    }
}
