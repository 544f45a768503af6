//! The floating-point types that the simplex method runs in.

use std::fmt::Debug;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

use super::{DoubleDouble, IBig, Rational, UBig, decompose, power_of_two, quotient_to_f64};

/// A float of some fixed precision.
pub(crate) trait Real:
    Copy
    + Debug
    + Default
    + PartialOrd
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + AddAssign
    + SubAssign
{
    const ZERO: Self;
    const ONE: Self;
    const INFINITY: Self;
    /// The bits of the mantissa.
    const BITS: i64;

    fn of(value: f64) -> Self;
    fn to_f64(self) -> f64;
    /// `numerator / denominator * 2^shift`.
    fn quotient(numerator: &IBig, denominator: &UBig, shift: i64) -> Self;
    /// A finite number times 2 to the `shift`, without its fraction.
    fn truncated(self, shift: i64) -> IBig;
    fn abs(self) -> Self;
    fn is_finite(self) -> bool;
    /// About 256 times the binary logarithm of the size, and never less for a larger size.
    fn level(self) -> i64;
    /// What a tolerance of `for_doubles` becomes in this precision: the same share of the mantissa's bits.
    fn tolerance(for_doubles: f64) -> Self;

    /// Both slices as they are, if this type is the double, for which there are vector kernels.
    #[inline]
    fn as_doubles<'a>(_: &'a mut [Self], _: &'a [Self]) -> Option<(&'a mut [f64], &'a [f64])> {
        None
    }

    /// The slice as it is, if this type is the double-double, for which there are too.
    #[inline]
    fn as_double_doubles(_: &[Self]) -> Option<&[DoubleDouble]> {
        None
    }

    #[inline]
    fn as_double_doubles_mut(_: &mut [Self]) -> Option<&mut [DoubleDouble]> {
        None
    }

    /// `self − a·b`.
    #[inline(always)]
    fn minus_product(self, a: Self, b: Self) -> Self {
        self - a * b
    }

    /// `self + a·b`.
    #[inline(always)]
    fn plus_product(self, a: Self, b: Self) -> Self {
        if Self::BITS == 53 { self + a * b } else { self.minus_product(-a, b) }
    }

    /// `value * 2^shift`.
    fn exact(value: &Rational, shift: i64) -> Self {
        Self::quotient(&value.top(), &value.bottom(), shift)
    }

    #[inline]
    fn larger(self, other: Self) -> Self {
        if self > other { self } else { other }
    }

    #[inline]
    fn smaller(self, other: Self) -> Self {
        if self < other { self } else { other }
    }
}

impl Real for f64 {
    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;
    const INFINITY: Self = f64::INFINITY;
    const BITS: i64 = 53;

    #[inline]
    fn of(value: f64) -> Self {
        value
    }

    #[inline]
    fn to_f64(self) -> f64 {
        self
    }

    fn quotient(numerator: &IBig, denominator: &UBig, shift: i64) -> Self {
        quotient_to_f64(numerator, denominator, shift)
    }

    fn truncated(self, shift: i64) -> IBig {
        let (mantissa, exponent) = decompose(self);
        let (size, up) = (IBig::from(mantissa.abs()), i64::from(exponent) + shift);
        mantissa.signum() * if up >= 0 { size << up as usize } else { size >> -up as usize }
    }

    #[inline]
    fn as_doubles<'a>(target: &'a mut [Self], source: &'a [Self]) -> Option<(&'a mut [f64], &'a [f64])> {
        Some((target, source))
    }

    #[inline]
    fn exact(value: &Rational, shift: i64) -> Self {
        match value.words() {
            Some((n, d)) if shift.abs() < 900 => n as f64 / d as f64 * power_of_two(shift),
            _ => quotient_to_f64(&value.top(), &value.bottom(), shift),
        }
    }

    #[inline]
    fn abs(self) -> Self {
        f64::abs(self)
    }

    #[inline]
    fn is_finite(self) -> bool {
        f64::is_finite(self)
    }

    #[inline]
    fn level(self) -> i64 {
        (f64::abs(self).to_bits() >> 44) as i64 - 1023 * 256
    }

    #[inline]
    fn tolerance(for_doubles: f64) -> Self {
        for_doubles
    }
}
