//! Double-doubles as floats that the simplex method runs in. Exact numbers come and go by way of 128 bits.

use super::{DoubleDouble, IBig, Real, UBig, Wide};

impl Real for DoubleDouble {
    const ZERO: Self = Self { high: 0.0, low: 0.0 };
    const ONE: Self = Self { high: 1.0, low: 0.0 };
    const INFINITY: Self = Self { high: f64::INFINITY, low: 0.0 };
    const BITS: i64 = 106;

    #[inline]
    fn of(value: f64) -> Self {
        Self { high: value, low: 0.0 }
    }

    #[inline]
    fn to_f64(self) -> f64 {
        self.high
    }

    /// Past the range of doubles it gives 0 or the largest one.
    fn quotient(numerator: &IBig, denominator: &UBig, shift: i64) -> Self {
        let wide = Wide::<2>::quotient(numerator, denominator, shift);
        match wide.to_f64() {
            high if high.abs() < Self::SMALLEST => Self::ZERO,
            high if high.abs() > 1.0 / Self::SMALLEST => Self::of(f64::MAX.copysign(high)),
            high => Self { high, low: (wide - Wide::of(high)).to_f64() }.tightened(),
        }
    }

    fn truncated(self, shift: i64) -> IBig {
        (Wide::<2>::of(self.high) + Wide::of(self.low)).truncated(shift)
    }

    #[inline]
    fn as_double_doubles(values: &[Self]) -> Option<&[DoubleDouble]> {
        Some(values)
    }

    #[inline]
    fn as_double_doubles_mut(values: &mut [Self]) -> Option<&mut [DoubleDouble]> {
        Some(values)
    }

    #[inline]
    fn minus_product(self, a: Self, b: Self) -> Self {
        self.plus(-a, b)
    }

    #[inline]
    fn abs(self) -> Self {
        let sign = self.high.to_bits() & 1 << 63;
        Self { high: self.high.abs(), low: f64::from_bits(self.low.to_bits() ^ sign) }
    }

    #[inline]
    fn is_finite(self) -> bool {
        self.high.is_finite()
    }

    #[inline]
    fn level(self) -> i64 {
        self.high.level()
    }

    #[inline]
    fn tolerance(for_doubles: f64) -> Self {
        Self::of(for_doubles * for_doubles)
    }
}
