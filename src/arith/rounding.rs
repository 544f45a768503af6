//! Conversions between rationals and doubles. The exact ones use integer arithmetic alone, so they do not depend on
//! the processor's rounding mode or on its treatment of subnormal numbers.

use dashu::base::{BitTest, DivRem, UnsignedAbs};

use super::{IBig, Rational, UBig};
use crate::base::NumberError;

/// Which double stands for a number that no double equals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rounding {
    /// The nearest, with ties to even.
    Nearest,
    /// The largest that is no greater.
    Down,
    /// The least that is no less.
    Up,
}

/// The odd integer m (or 0) and the exponent e with `value = m * 2^e`, for a finite value.
pub(crate) fn decompose(value: f64) -> (i64, i32) {
    let bits = value.to_bits();
    let (field, fraction) = ((bits >> 52 & 0x7ff) as i32, (bits & ((1 << 52) - 1)) as i64);
    let (mantissa, exponent) = if field == 0 { (fraction, -1074) } else { (fraction | 1 << 52, field - 1075) };
    if mantissa == 0 {
        return (0, 0);
    }
    let zeros = mantissa.trailing_zeros();
    (if bits >> 63 == 1 { -(mantissa >> zeros) } else { mantissa >> zeros }, exponent + zeros as i32)
}

/// 2 to the `exponent`, held within the range of normal doubles.
#[inline]
pub(crate) fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent.clamp(-1022, 1023) + 1023) as u64) << 52)
}

/// A guess at `numerator / denominator * 2^shift`, good to a few units in the last place, in time that does not grow
/// with the operands. A quotient past the range of doubles gives the largest one.
pub(crate) fn quotient_to_f64(numerator: &IBig, denominator: &UBig, shift: i64) -> f64 {
    fn head(words: &[dashu::integer::Word]) -> (f64, i64) {
        const WIDTH: i64 = dashu::integer::Word::BITS as i64;
        let skipped = words.len().saturating_sub(1 + 64 / WIDTH as usize);
        let value = words[skipped..].iter().rev().fold(0.0, |high, &word| high * power_of_two(WIDTH) + word as f64);
        (value, skipped as i64 * WIDTH)
    }
    let (sign, words) = numerator.as_sign_words();
    let ((top, up), (bottom, down)) = (head(words), head(denominator.as_words()));
    let exponent = up - down + shift;
    let size = (top / bottom * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2)).min(f64::MAX);
    if sign == dashu::base::Sign::Negative { -size } else { size }
}

impl Rational {
    /// The exact binary value of a double.
    pub fn from_f64(value: f64) -> Result<Self, NumberError> {
        if !value.is_finite() {
            return Err(if value.is_nan() { NumberError::NotANumber } else { NumberError::Infinite });
        }
        let (mantissa, exponent) = decompose(value);
        Ok(match exponent {
            0.. if exponent < mantissa.unsigned_abs().leading_zeros() as i32 => (mantissa << exponent).into(),
            -62..0 => Self::from_odd_over_power(mantissa, exponent.unsigned_abs()),
            _ => Self::dyadic(mantissa.into(), exponent.into()),
        })
    }

    /// `mantissa * 2^exponent`.
    pub(crate) fn dyadic(mantissa: IBig, exponent: i64) -> Self {
        let shift = exponent.unsigned_abs() as usize;
        if exponent >= 0 {
            Self::from_integer(mantissa << shift)
        } else {
            Self::from_parts(mantissa, UBig::ONE << shift)
        }
    }

    /// The multiple nearest to `value` of the largest power of two within `grid`, times 2 to the `shift`. A grid of 0 or
    /// infinity counts as the finest or the coarsest that doubles have.
    pub(crate) fn on_grid(value: f64, grid: f64, shift: i64) -> Self {
        let exponent = (grid.log2().floor() as i64).clamp(-1022, 1022);
        Self::dyadic(((value * power_of_two(-exponent)).round() as i64).into(), exponent + shift)
    }

    /// A finite double near the number, quickly.
    #[inline]
    pub(crate) fn approximate(&self) -> f64 {
        match self.words() {
            Some((n, d)) => n as f64 / d as f64,
            None => quotient_to_f64(self.big().numerator(), self.big().denominator(), 0),
        }
    }

    /// The number as a double, correctly rounded. Past the range of doubles that is an infinity, or the largest double
    /// when rounding towards zero.
    pub fn to_f64(&self, rounding: Rounding) -> f64 {
        if let Some((n, 1)) = self.words().filter(|(n, _)| n.unsigned_abs() <= 1 << 53) {
            return n as f64;
        }
        let negative = self.sign().is_lt();
        let (top, bottom) = (self.top().unsigned_abs(), self.bottom());
        let scaled = |shift: i64| match usize::try_from(shift) {
            Ok(shift) => (top.clone(), &bottom << shift),
            Err(_) => (&top << shift.unsigned_abs() as usize, bottom.clone()),
        };
        let estimate = top.bit_len() as i64 - bottom.bit_len() as i64;
        let (a, b) = scaled(estimate);
        let last_place = (estimate - i64::from(a < b) - 52).max(-1074);
        let (a, b) = scaled(last_place);
        let (quotient, remainder) = a.div_rem(&b);
        let mantissa = u64::try_from(quotient).expect("the quotient has at most 53 bits");
        let outwards = rounding == if negative { Rounding::Down } else { Rounding::Up };
        let carry = match rounding {
            Rounding::Nearest => (remainder << 1).cmp(&b).then((mantissa & 1).cmp(&0)).is_gt(),
            _ => outwards && !remainder.is_zero(),
        };
        // The implicit bit, and a carry out of the mantissa, both add to the exponent field.
        let bits = (((last_place + 1074).min(2047) as u64) << 52) + mantissa + u64::from(carry);
        let ceiling = if outwards || rounding == Rounding::Nearest { f64::INFINITY } else { f64::MAX };
        f64::from_bits(bits.min(ceiling.to_bits()) | u64::from(negative) << 63)
    }
}
