//! The exact rational: two machine words while it fits them, a big fraction once it does not.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::num::NonZeroU64;
use std::ops::{Add, Div, Mul, Neg, Sub};

use dashu::base::{BitTest, Gcd, Sign, UnsignedAbs};
use dashu::integer::Word;
use dashu::rational::RBig;

use super::{IBig, UBig};
use crate::base::{Array, NumberError, StdVec, array};

/// An exact fraction of any size, always in lowest terms. Overflow promotes; it never wraps.
///
/// ```
/// use oraclelp::Rational;
/// let third: Rational = "1/3".parse()?;
/// assert_eq!((third + Rational::from(2)).to_string(), "7/3");
/// # Ok::<(), oraclelp::NumberError>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational(Repr);

/// A value is `Small` whenever both parts fit 63 bits, so equal values have equal representations.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64, NonZeroU64),
    Big(Box<BigValue>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct BigValue {
    value: RBig,
    spare: Spare,
}

/// The memory of an earlier value, in which the next is built. It is no part of the number.
#[derive(Default, Eq)]
struct Spare(IBig);

impl Clone for Spare {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl PartialEq for Spare {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl std::hash::Hash for Spare {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
}

fn word_gcd(mut a: u64, mut b: u64) -> u64 {
    if a == 0 || b == 0 {
        return a | b;
    }
    if a == 1 || b == 1 {
        return 1;
    }
    let twos = (a | b).trailing_zeros();
    a >>= a.trailing_zeros();
    while b != 0 {
        b >>= b.trailing_zeros();
        (a, b) = (a.min(b), a.abs_diff(b));
    }
    a << twos
}

/// The greatest common divisor, with `gcd(0, 0) = 0`.
pub(crate) fn gcd(a: &UBig, b: &UBig) -> UBig {
    match (u64::try_from(a), u64::try_from(b)) {
        (Ok(a), Ok(b)) => word_gcd(a, b).into(),
        _ => a.gcd(b),
    }
}

/// The least common multiple of two positive integers.
pub(crate) fn lcm(a: &UBig, b: &UBig) -> UBig {
    match twos_in(b) {
        Some(twos) => a << twos.saturating_sub(a.trailing_zeros().unwrap_or(0)),
        None if a == b => a.clone(),
        None => a * (b / gcd(a, b)),
    }
}

/// The exponent, if this is a power of two, as the denominators of doubles are.
pub(super) fn twos_in(value: &UBig) -> Option<usize> {
    value.trailing_zeros().filter(|&twos| twos + 1 == value.bit_len())
}

/// The integer with these 64-bit limbs, the least significant first.
pub(crate) fn from_limbs(limbs: &[u64]) -> UBig {
    let mut bytes = array![0; 8 * limbs.len()];
    bytes.chunks_exact_mut(8).zip(limbs).for_each(|(bytes, limb)| bytes.copy_from_slice(&limb.to_le_bytes()));
    UBig::from_le_bytes(&bytes)
}

impl Rational {
    /// The number 0.
    pub const ZERO: Self = Self(Repr::Small(0, NonZeroU64::MIN));
    /// The number 1.
    pub const ONE: Self = Self(Repr::Small(1, NonZeroU64::MIN));

    /// The fraction `numerator / denominator`.
    pub fn new(numerator: i64, denominator: i64) -> Result<Self, NumberError> {
        if denominator == 0 {
            return Err(NumberError::ZeroDenominator);
        }
        Ok(Self::from_wide(i128::from(numerator) * i128::from(denominator.signum()), denominator.unsigned_abs().into()))
    }

    /// `integer / 10^places`, for up to 18 digits and places. Only twos and fives can cancel, which is faster than a gcd.
    #[inline]
    pub(crate) fn from_decimal(integer: i64, places: u32) -> Self {
        let twos = integer.trailing_zeros().min(places);
        let (mut numerator, mut fives) = (integer >> twos, places);
        while fives > 0 && numerator % 5 == 0 {
            (numerator, fives) = (numerator / 5, fives - 1);
        }
        let denominator = NonZeroU64::new(5_u64.pow(fives) << (places - twos)).expect("a power of ten has no factor 0");
        Self(Repr::Small(numerator, denominator))
    }

    /// `odd / 2^power`, for a power below 63. It is in lowest terms as it is.
    #[inline]
    pub(super) fn from_odd_over_power(odd: i64, power: u32) -> Self {
        Self(Repr::Small(odd, NonZeroU64::new(1 << power).expect("a power of two is not 0")))
    }

    /// Reduces a fraction of double words; `denominator` is positive.
    fn from_wide(numerator: i128, denominator: u128) -> Self {
        match (i64::try_from(numerator), i64::try_from(denominator)) {
            (Ok(n), Ok(d)) if n != i64::MIN => {
                let common = word_gcd(n.unsigned_abs(), d.unsigned_abs()) as i64;
                let (n, d) = if common == 1 { (n, d) } else { (n / common, d / common) };
                Self(Repr::Small(n, NonZeroU64::new(d.unsigned_abs()).expect("denominators are positive")))
            }
            _ => Self::from_big(RBig::from_parts(numerator.into(), denominator.into())),
        }
    }

    /// Reduces a fraction of big integers; `denominator` is positive.
    pub(crate) fn from_parts(numerator: IBig, denominator: UBig) -> Self {
        match (i64::try_from(&numerator), u64::try_from(&denominator)) {
            (Ok(n), Ok(d)) => Self::from_wide(n.into(), d.into()),
            _ => Self::from_big(RBig::from_parts(numerator, denominator)),
        }
    }

    #[inline]
    pub(crate) fn from_integer(value: IBig) -> Self {
        match i64::try_from(&value) {
            Ok(n) if n != i64::MIN => Self(Repr::Small(n, NonZeroU64::MIN)),
            _ => Self::boxed(value.into()),
        }
    }

    pub(crate) fn from_big(value: RBig) -> Self {
        let denominator = i64::try_from(value.denominator()).ok().and_then(|d| NonZeroU64::new(d.unsigned_abs()));
        match (i64::try_from(value.numerator()), denominator) {
            (Ok(n), Some(d)) if n != i64::MIN => Self(Repr::Small(n, d)),
            _ => Self::boxed(value),
        }
    }

    #[inline]
    fn boxed(value: RBig) -> Self {
        Self(Repr::Big(Box::new(BigValue { value, spare: Spare::default() })))
    }

    /// The number, if it is an integer.
    #[inline]
    pub(super) fn integer(&self) -> Option<Cow<'_, IBig>> {
        match &self.0 {
            Repr::Small(n, d) => (d.get() == 1).then(|| Cow::Owned((*n).into())),
            Repr::Big(big) => big.value.is_int().then(|| Cow::Borrowed(big.value.numerator())),
        }
    }

    /// Becomes the integer that `build` leaves in its first argument, given the numerator. That argument starts as an
    /// earlier value, for the sake of its memory. So the number stays as it was if `build` is refused more.
    #[inline]
    pub(super) fn rebuild(&mut self, build: impl FnOnce(&mut IBig, &IBig)) {
        let Repr::Big(big) = &mut self.0 else {
            let mut new = IBig::ZERO;
            build(&mut new, &self.top());
            return *self = Self::from_integer(new);
        };
        build(&mut big.spare.0, big.value.numerator());
        match std::mem::take(&mut big.spare.0) {
            new if i64::try_from(&new).is_ok() => *self = Self::from_integer(new),
            new => big.spare.0 = std::mem::replace(&mut big.value, new.into()).into_parts().0,
        }
    }

    pub(crate) fn big(&self) -> Cow<'_, RBig> {
        match &self.0 {
            Repr::Small(n, d) if d.get() == 1 => Cow::Owned(RBig::from(*n)),
            Repr::Small(n, d) => Cow::Owned(RBig::from_parts((*n).into(), d.get().into())),
            Repr::Big(big) => Cow::Borrowed(&big.value),
        }
    }

    /// The numerator, which carries the sign.
    pub(crate) fn top(&self) -> IBig {
        match &self.0 {
            Repr::Small(n, _) => (*n).into(),
            Repr::Big(big) => big.value.numerator().clone(),
        }
    }

    /// The denominator.
    pub(crate) fn bottom(&self) -> UBig {
        match &self.0 {
            Repr::Small(_, d) => d.get().into(),
            Repr::Big(big) => big.value.denominator().clone(),
        }
    }

    /// Both parts, where each fits 63 bits.
    #[inline]
    pub(crate) fn words(&self) -> Option<(i64, i64)> {
        match &self.0 {
            Repr::Small(n, d) => Some((*n, d.get() as i64)),
            Repr::Big(_) => None,
        }
    }

    /// The numerator and the positive denominator, if both fit an `i64`.
    pub fn to_i64_pair(&self) -> Option<(i64, i64)> {
        self.words().or_else(|| Some((self.top().try_into().ok()?, self.bottom().try_into().ok()?)))
    }

    /// The numerator in lowest terms, which carries the sign.
    pub fn numerator(&self) -> Self {
        Self::from_integer(self.top())
    }

    /// The positive denominator in lowest terms.
    pub fn denominator(&self) -> Self {
        Self::from_integer(self.bottom().into())
    }

    /// A fraction from the magnitudes of its parts, as 64-bit limbs with the least significant first.
    pub fn from_limbs(negative: bool, numerator: &[u64], denominator: &[u64]) -> Result<Self, NumberError> {
        let denominator = from_limbs(denominator);
        if denominator.is_zero() {
            return Err(NumberError::ZeroDenominator);
        }
        let sign = if negative { Sign::Negative } else { Sign::Positive };
        Ok(Self::from_parts(IBig::from_parts(sign, from_limbs(numerator)), denominator))
    }

    /// The magnitudes of the numerator and the denominator, as 64-bit limbs with the least significant first.
    pub fn to_limbs(&self) -> (StdVec<u64>, StdVec<u64>) {
        let limb =
            |words: &[Word]| words.iter().rev().fold(0, |limb, &word| limb << Word::BITS | u128::from(word)) as u64;
        let per_limb = (u64::BITS / Word::BITS) as usize;
        let split = |value: UBig| Array::from_iter(value.as_words().chunks(per_limb).map(limb)).into();
        (split(self.top().unsigned_abs()), split(self.bottom()))
    }

    /// The number of bits in the longer of the two parts.
    #[inline]
    pub fn bits(&self) -> usize {
        match &self.0 {
            Repr::Small(n, d) => (n.unsigned_abs() | d.get()).bit_len(),
            Repr::Big(big) => big.value.numerator().bit_len().max(big.value.denominator().bit_len()),
        }
    }

    /// How the number compares with zero.
    #[inline]
    pub fn sign(&self) -> Ordering {
        match &self.0 {
            Repr::Small(n, _) => n.cmp(&0),
            Repr::Big(big) => big.value.numerator().cmp(&IBig::ZERO),
        }
    }

    /// Whether the number is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0, _))
    }

    /// Whether the denominator is 1.
    #[inline]
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Repr::Small(_, d) => d.get() == 1,
            Repr::Big(big) => big.value.denominator().is_one(),
        }
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        if self.sign().is_lt() { -self } else { self.clone() }
    }

    /// The largest integer that is no greater.
    pub fn floor(&self) -> Self {
        match self.words() {
            Some((n, d)) => n.div_euclid(d).into(),
            None => Self::from_integer(self.big().floor()),
        }
    }

    /// The least integer that is no less.
    pub fn ceil(&self) -> Self {
        -(-self).floor()
    }

    /// The quotient, or an error where the `/` operator would panic.
    pub fn checked_div(&self, divisor: &Self) -> Result<Self, NumberError> {
        if divisor.is_zero() {
            return Err(NumberError::ZeroDenominator);
        }
        Ok(match (self.words(), divisor.words()) {
            (Some((a, b)), Some((c, d))) => Self::from_wide(product(a, d * c.signum()), product(b, c).unsigned_abs()),
            _ => Self::from_big(&*self.big() / &*divisor.big()),
        })
    }

    /// An operation on big numbers. Integers are spared the greatest common divisors that fractions take.
    fn combined(&self, other: &Self, whole: impl Fn(&IBig, &IBig) -> IBig, any: impl Fn(&RBig, &RBig) -> RBig) -> Self {
        match (self.integer(), other.integer()) {
            (Some(a), Some(b)) => Self::from_integer(whole(&a, &b)),
            _ => Self::from_big(any(&self.big(), &other.big())),
        }
    }

    fn plus(&self, other: &Self) -> Self {
        match (self.words(), other.words()) {
            (Some((a, b)), Some((c, d))) if b == d => Self::from_wide(i128::from(a) + i128::from(c), b as u128),
            (Some((a, b)), Some((c, d))) => Self::from_wide(product(a, d) + product(c, b), product(b, d) as u128),
            _ => self.combined(other, |a, b| a + b, |a, b| a + b),
        }
    }

    fn minus(&self, other: &Self) -> Self {
        if other.words().is_some() { self.plus(&-other) } else { self.combined(other, |a, b| a - b, |a, b| a - b) }
    }

    fn times(&self, other: &Self) -> Self {
        match (self.words(), other.words()) {
            (Some((a, b)), Some((c, d))) => Self::from_wide(product(a, c), product(b, d) as u128),
            _ => self.combined(other, |a, b| a * b, |a, b| a * b),
        }
    }

    fn over(&self, other: &Self) -> Self {
        self.checked_div(other).expect("division of a rational by zero")
    }
}

/// A product of 63-bit words has 126 bits, so the sum of two still fits.
#[inline]
fn product(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

impl Default for Rational {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i64> for Rational {
    #[inline]
    fn from(value: i64) -> Self {
        if value == i64::MIN { Self::from_integer(value.into()) } else { Self(Repr::Small(value, NonZeroU64::MIN)) }
    }
}

impl From<i32> for Rational {
    fn from(value: i32) -> Self {
        i64::from(value).into()
    }
}

impl From<u32> for Rational {
    fn from(value: u32) -> Self {
        i64::from(value).into()
    }
}

impl From<u64> for Rational {
    fn from(value: u64) -> Self {
        Self::from_integer(value.into())
    }
}

/// The exact binary value, as [`Rational::from_f64`] gives it.
impl TryFrom<f64> for Rational {
    type Error = NumberError;
    fn try_from(value: f64) -> Result<Self, NumberError> {
        Self::from_f64(value)
    }
}

impl From<usize> for Rational {
    fn from(value: usize) -> Self {
        Self::from_integer(value.into())
    }
}

impl From<&Rational> for Rational {
    fn from(value: &Rational) -> Self {
        value.clone()
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.words(), other.words()) {
            (Some((a, b)), Some((c, d))) => product(a, d).cmp(&product(c, b)),
            _ => self.big().cmp(&other.big()),
        }
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Neg for &Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        match &self.0 {
            Repr::Small(n, d) => Rational(Repr::Small(-n, *d)),
            Repr::Big(big) => Rational::boxed(-&big.value),
        }
    }
}

impl Neg for Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        -&self
    }
}

macro_rules! operator {
    ($Op:ident $op:ident, $method:ident) => {
        operator!($Op $op $method: Rational, Rational; Rational, &Rational; &Rational, Rational; &Rational, &Rational);
    };
    ($Op:ident $op:ident $method:ident: $($left:ty, $right:ty);*) => {$(
        impl $Op<$right> for $left {
            type Output = Rational;
            fn $op(self, other: $right) -> Rational {
                self.$method(&other)
            }
        }
    )*};
}

operator!(Add add, plus);
operator!(Sub sub, minus);
operator!(Mul mul, times);
operator!(Div div, over);

impl<T: std::borrow::Borrow<Rational>> std::iter::Sum<T> for Rational {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |total, term| total.plus(term.borrow()))
    }
}
