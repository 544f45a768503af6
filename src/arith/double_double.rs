//! Floats that are the unevaluated sum of two doubles, after Dekker: twice the bits, in the exponents of a double.
//!
//! Sums and products err by a few units in the last place of their operands. That needs the default rounding mode, which
//! the C boundary sets. Another would only cost bits, and these floats only ever guess.

use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

/// Whether every processor of the target has a fused multiply-add.
const ALWAYS_FUSED: bool = cfg!(any(target_arch = "aarch64", target_feature = "fma"));

/// `high` is the sum, rounded, so the order of the fields is that of the numbers. Beside an infinity, `low` is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
#[repr(C)]
pub(crate) struct DoubleDouble {
    pub high: f64,
    pub low: f64,
}

/// The leading 26 bits and the rest, so that products of such halves are exact.
#[inline(always)]
fn halves(value: f64) -> (f64, f64) {
    let high = f64::from_bits(value.to_bits().wrapping_add(1 << 26) & u64::MAX << 27);
    (high, value - high)
}

impl DoubleDouble {
    /// Below this size, `low` nears the end of the doubles.
    pub const SMALLEST: f64 = 1e-250;

    /// `self + a·b`, with one rounding of `high`.
    #[inline]
    pub(super) fn plus(self, a: Self, b: Self) -> Self {
        self.loose_sum(a.loose_product::<ALWAYS_FUSED>(b)).finished()
    }
}

/// The steps that the vector kernels share. They are for finite numbers, and only the last gives a rounded `high`.
impl DoubleDouble {
    /// `FUSED` tells whether the instructions that this runs on can fuse.
    #[inline(always)]
    pub fn loose_product<const FUSED: bool>(self, other: Self) -> Self {
        let high = self.high * other.high;
        let low = if FUSED {
            self.low.mul_add(other.high, self.high.mul_add(other.low, self.high.mul_add(other.high, -high)))
        } else {
            let (a, b) = (halves(self.high), halves(other.high));
            ((a.0 * b.0 - high + a.0 * b.1 + a.1 * b.0) + a.1 * b.1) + (self.high * other.low + self.low * other.high)
        };
        Self { high, low }
    }

    #[inline(always)]
    pub fn loose_sum(self, other: Self) -> Self {
        let high = self.high + other.high;
        let taken = high - self.high;
        Self { high, low: self.low + (((self.high - (high - taken)) + (other.high - taken)) + other.low) }
    }

    #[inline(always)]
    pub fn tightened(self) -> Self {
        let high = self.high + self.low;
        Self { high, low: self.low - (high - self.high) }
    }

    /// The same for any number. The error of an infinity is no number, and is dropped.
    #[inline(always)]
    fn finished(self) -> Self {
        if self.low.is_nan() { Self { low: 0.0, ..self } } else { self.tightened() }
    }
}

impl Neg for DoubleDouble {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl Add for DoubleDouble {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.loose_sum(other).finished()
    }
}

impl Sub for DoubleDouble {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for DoubleDouble {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let product = self.loose_product::<ALWAYS_FUSED>(other);
        if product.high.is_finite() { product.finished() } else { Self { low: 0.0, ..product } }
    }
}

impl Div for DoubleDouble {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        let high = self.high / other.high;
        let rest = self.plus(other, Self { high: -high, low: 0.0 });
        Self { high, low: rest.high / other.high }.finished()
    }
}

impl AddAssign for DoubleDouble {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for DoubleDouble {
    #[inline(always)]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}
