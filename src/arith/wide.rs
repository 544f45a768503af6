//! Floats with a mantissa of several words and an exponent that no data exhausts.
//!
//! They are `Copy` and never allocate in their arithmetic, which lets one simplex code serve doubles and these.
//! Results are truncated, not rounded: they only ever guess.

use std::cmp::Ordering;
use std::hint::select_unpredictable;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

use dashu::base::Sign;
use dashu::integer::Word;

use super::{IBig, Real, UBig, decompose, power_of_two};

/// The exponent of infinity, and minus that of zero. Sums of two stay far from overflow.
const EXTREME: i64 = 1 << 50;

/// `±0.mantissa × 2^exponent`, the most significant word first, and its top bit set unless the number is 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Wide<const WORDS: usize> {
    negative: bool,
    exponent: i64,
    mantissa: [u64; WORDS],
}

impl<const WORDS: usize> Wide<WORDS> {
    const fn power(exponent: i64) -> Self {
        let mut mantissa = [0; WORDS];
        mantissa[0] = 1 << 63;
        Self { negative: false, exponent: exponent + 1, mantissa }
    }

    fn is_zero(&self) -> bool {
        self.mantissa[0] == 0
    }

    /// The mantissa moved down by fewer bits than it has.
    #[inline(always)]
    fn lowered(mut mantissa: [u64; WORDS], bits: usize) -> [u64; WORDS] {
        if bits >= 64 {
            mantissa = std::array::from_fn(|k| mantissa.get(k.wrapping_sub(bits / 64)).copied().unwrap_or(0));
        }
        let above = |k: usize| if k > 0 { mantissa[k - 1] } else { 0 };
        std::array::from_fn(|k| mantissa[k] >> (bits % 64) | above(k) << 1 << (63 - bits % 64))
    }

    #[inline(always)]
    fn raised(mut mantissa: [u64; WORDS], bits: usize) -> [u64; WORDS] {
        let word = |mantissa: &[u64; WORDS], k: usize| mantissa.get(k).copied().unwrap_or(0);
        if bits >= 64 {
            mantissa = std::array::from_fn(|k| word(&mantissa, k + bits / 64));
        }
        std::array::from_fn(|k| mantissa[k] << (bits % 64) | word(&mantissa, k + 1) >> 1 >> (63 - bits % 64))
    }

    #[inline]
    fn normalized(negative: bool, exponent: i64, mantissa: [u64; WORDS]) -> Self {
        let Some(first) = mantissa.iter().position(|&word| word != 0).filter(|_| exponent > -EXTREME / 2) else {
            return Self::ZERO;
        };
        if exponent >= EXTREME / 2 {
            return Self { negative, ..Self::INFINITY };
        }
        let zeros = 64 * first + mantissa[first].leading_zeros() as usize;
        Self { negative, exponent: exponent - zeros as i64, mantissa: Self::raised(mantissa, zeros) }
    }

    /// The first two words. Where they are all, sums and products run on them as one integer, several times as fast.
    #[inline]
    fn leading(&self) -> u128 {
        u128::from(self.mantissa[0]) << 64 | u128::from(self.mantissa[1])
    }

    /// For two words whose top bit is set.
    #[inline(always)]
    fn from_leading(negative: bool, exponent: i64, leading: u128) -> Self {
        let mut mantissa = [0; WORDS];
        (mantissa[0], mantissa[1]) = ((leading >> 64) as u64, leading as u64);
        Self { negative, exponent, mantissa }
    }

    #[inline(always)]
    fn loosened(self) -> Self {
        Self { mantissa: std::array::from_fn(|k| self.mantissa[k]), ..self }
    }

    fn size(&self) -> (i64, &[u64; WORDS]) {
        (self.exponent, &self.mantissa)
    }

    #[inline]
    fn is_no_smaller(&self, other: &Self) -> bool {
        let head = |number: &Self| i128::from(number.exponent) << 64 | i128::from(number.mantissa[0]);
        if head(self) == head(other) { self.mantissa >= other.mantissa } else { head(self) > head(other) }
    }

    /// The leading bits of the integer with these words, the least significant first.
    fn of_words(negative: bool, words: &[Word]) -> Self {
        const PARTS: usize = (u64::BITS / Word::BITS) as usize;
        let limb =
            |part: &[Word]| part.iter().rev().fold(0, |high, &word| high << Word::BITS | u128::from(word)) as u64;
        let mut limbs = words.chunks(PARTS).rev().map(limb);
        let (exponent, mantissa) = (64 * limbs.len() as i64, std::array::from_fn(|_| limbs.next().unwrap_or(0)));
        let mut number = Self::normalized(negative, exponent, mantissa);
        if let Some(next) = limbs.next() {
            number.mantissa[WORDS - 1] |= next >> 1 >> (63 - (exponent - number.exponent));
        }
        number
    }
}

impl<const WORDS: usize> Default for Wide<WORDS> {
    fn default() -> Self {
        Self::ZERO
    }
}

impl<const WORDS: usize> PartialOrd for Wide<WORDS> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let by_size = if self.negative { other.size().cmp(&self.size()) } else { self.size().cmp(&other.size()) };
        Some(other.negative.cmp(&self.negative).then(by_size))
    }
}

impl<const WORDS: usize> Neg for Wide<WORDS> {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { negative: !self.negative & !self.is_zero(), ..self }
    }
}

impl<const WORDS: usize> Add for Wide<WORDS> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        if WORDS > 2 || exponent.abs() >= EXTREME / 4 {
            return self.long_sum(&other, other.negative);
        }
        // No branch, since none on sizes or signs can be predicted.
        let (own, their, gap) = (self.leading(), other.leading(), self.exponent.abs_diff(other.exponent));
        let is_larger = (self.exponent > other.exponent) | (gap == 0) & (own >= their);
        let (large, small) = (select_unpredictable(is_larger, own, their), select_unpredictable(is_larger, their, own));
        let (small, subtract) =
            (select_unpredictable(gap < 128, small >> (gap % 128), 0), self.negative != other.negative);
        let (sum, carry) = large.overflowing_add(select_unpredictable(subtract, small.wrapping_neg(), small));
        let (carry, zeros) = (carry & !subtract, (sum | 1).leading_zeros());
        let sum = select_unpredictable(carry, sum >> 1 | 1 << 127, sum << zeros);
        let exponent = exponent + select_unpredictable(carry, 1, -i64::from(zeros));
        let negative = select_unpredictable(is_larger, self.negative, other.negative);
        if sum == 0 { Self::ZERO } else { Self::from_leading(negative, exponent, sum) }
    }
}

impl<const WORDS: usize> Wide<WORDS> {
    /// The sum with the size of `other` under the given sign. By reference, which spares copies.
    #[inline(never)]
    fn long_sum(&self, other: &Self, other_negative: bool) -> Self {
        let (large, small, negative) =
            if self.is_no_smaller(other) { (self, other, self.negative) } else { (other, self, other_negative) };
        let gap = large.exponent - small.exponent;
        if gap >= Self::BITS {
            return Self { negative, ..*large };
        }
        let subtract = self.negative != other_negative;
        // A difference adds the complement and 1, and drops the carry, which spares a branch that cannot be predicted.
        let (mut mantissa, mut carry) = (Self::lowered(small.mantissa, gap as usize), u128::from(subtract));
        for (word, &other) in mantissa.iter_mut().zip(&large.mantissa).rev() {
            carry += u128::from(other) + u128::from(*word ^ u64::from(subtract).wrapping_neg());
            (*word, carry) = (carry as u64, carry >> 64);
        }
        let overflow = carry as u64 & u64::from(!subtract);
        mantissa = Self::lowered(mantissa, overflow as usize & 1);
        mantissa[0] |= overflow << 63;
        Self::normalized(negative, large.exponent + overflow as i64, mantissa)
    }
}

impl<const WORDS: usize> Sub for Wide<WORDS> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        if WORDS > 2 { self.long_sum(&other, !other.negative) } else { self + -other }
    }
}

impl<const WORDS: usize> Mul for Wide<WORDS> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        if WORDS > 2 || self.exponent.abs() | other.exponent.abs() >= EXTREME / 8 {
            return self.long_product(&other);
        }
        let product = |i: usize, j: usize| u128::from(self.mantissa[i]) * u128::from(other.mantissa[j]);
        let leading = product(0, 0) + (product(0, 1) >> 64) + (product(1, 0) >> 64);
        let is_low = leading >> 127 == 0;
        let exponent = self.exponent + other.exponent - i64::from(is_low);
        Self::from_leading(
            self.negative != other.negative,
            exponent,
            select_unpredictable(is_low, leading << 1, leading),
        )
    }
}

impl<const WORDS: usize> Wide<WORDS> {
    /// The leading words of the product of the mantissas, which is at least a quarter.
    #[inline(always)]
    fn mantissa_product(&self, other: &Self) -> [u64; WORDS] {
        let mut mantissa = [0; WORDS];
        for i in (0..WORDS).rev() {
            let a = self.mantissa[i];
            if WORDS > 4 && a == 0 {
                continue;
            }
            // Words i and j multiply into words i + j and i + j + 1; what falls past the last is dropped.
            let mut carry = (u128::from(a) * u128::from(other.mantissa[WORDS - 1 - i])) >> 64;
            for j in (0..WORDS - 1 - i).rev() {
                carry += u128::from(a) * u128::from(other.mantissa[j]) + u128::from(mantissa[i + j + 1]);
                (mantissa[i + j + 1], carry) = (carry as u64, carry >> 64);
            }
            mantissa[i] = carry as u64;
        }
        mantissa
    }

    /// `self − a·b` in one piece, with no branch on signs or on which is larger. `None` for zeros, infinities, a term
    /// that is lost beside the other, and a result that cancels a whole word.
    #[inline(always)]
    fn fused(&self, a: &Self, b: &Self) -> Option<Self> {
        let exponent = a.exponent + b.exponent;
        let gap = self.exponent.abs_diff(exponent);
        if gap >= Self::BITS as u64 - 1 || a.exponent.abs() | b.exponent.abs() >= EXTREME / 8 {
            return None;
        }
        let (product, is_larger) = (a.mantissa_product(b), self.exponent >= exponent);
        let pick = |own: bool| std::array::from_fn(|k| select_unpredictable(own, self.mantissa[k], product[k]));
        // One bit is left free for the carry.
        let (large, mut sum) = (Self::lowered(pick(is_larger), 1), Self::lowered(pick(!is_larger), gap as usize + 1));
        let subtract = self.negative == (a.negative != b.negative);
        let (mask, mut carry) = (u64::from(subtract).wrapping_neg(), u128::from(subtract));
        for k in (0..WORDS).rev() {
            carry += u128::from(large[k]) + u128::from(sum[k] ^ mask);
            (sum[k], carry) = (carry as u64, carry >> 64);
        }
        let has_flipped = subtract & (carry == 0);
        let (mask, mut carry) = (u64::from(has_flipped).wrapping_neg(), has_flipped);
        for word in sum.iter_mut().rev() {
            (*word, carry) = (*word ^ mask).overflowing_add(carry.into());
        }
        let zeros = 63 - sum[0].checked_ilog2()?;
        Some(Self {
            negative: self.negative ^ (subtract & !is_larger) ^ has_flipped,
            exponent: self.exponent.max(exponent) + 1 - i64::from(zeros),
            mantissa: Self::raised(sum, zeros as usize),
        })
    }

    #[inline(never)]
    fn long_minus_product(&self, a: &Self, b: &Self) -> Self {
        if (5..=8).contains(&WORDS) { self.fused(a, b) } else { None }.unwrap_or_else(|| *self - *a * *b)
    }

    #[inline(never)]
    fn long_product(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::ZERO;
        }
        let mantissa = self.mantissa_product(other);
        let (negative, exponent) = (self.negative != other.negative, self.exponent + other.exponent);
        if exponent.abs() >= EXTREME / 4 {
            return Self::normalized(negative, exponent, mantissa);
        }
        // Both factors are at least a half.
        let zeros = !mantissa[0] >> 63;
        Self { negative, exponent: exponent - zeros as i64, mantissa: Self::raised(mantissa, zeros as usize) }
    }
}

impl<const WORDS: usize> Div for Wide<WORDS> {
    type Output = Self;
    #[inline(never)]
    fn div(self, other: Self) -> Self {
        let (negative, exponent) = (self.negative != other.negative, self.exponent - other.exponent + 1);
        if other.is_zero() {
            return Self { negative, ..Self::INFINITY };
        }
        if self.is_zero() {
            return Self::ZERO;
        }
        // Long division of half the dividend, which is less than the divisor. `last` is the word after `rest`.
        let (divisor, mut quotient) = (&other.mantissa, [0; WORDS]);
        let (mut rest, mut last) = (Self::lowered(self.mantissa, 1), self.mantissa[WORDS - 1] << 63);
        for digit in &mut quotient {
            let head = u128::from(rest[0]) << 64 | u128::from(rest[1]);
            *digit = (head / u128::from(divisor[0])).min(u64::MAX.into()) as u64;
            let (mut top, mut borrow) = (i128::from(rest[0]), 0_u128);
            rest.copy_within(1.., 0);
            rest[WORDS - 1] = std::mem::take(&mut last);
            for (word, &other) in rest.iter_mut().zip(divisor).rev() {
                let taken = u128::from(*digit) * u128::from(other) + borrow;
                let is_under;
                (*word, is_under) = word.overflowing_sub(taken as u64);
                borrow = (taken >> 64) + u128::from(is_under);
            }
            top -= borrow as i128;
            // The guess is too large by at most 2.
            while top < 0 {
                let mut carry = 0;
                for (word, &other) in rest.iter_mut().zip(divisor).rev() {
                    carry += u128::from(*word) + u128::from(other);
                    (*word, carry) = (carry as u64, carry >> 64);
                }
                (*digit, top) = (*digit - 1, top + carry as i128);
            }
        }
        Self::normalized(negative, exponent, quotient)
    }
}

impl<const WORDS: usize> AddAssign for Wide<WORDS> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<const WORDS: usize> SubAssign for Wide<WORDS> {
    #[inline(always)]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl<const WORDS: usize> Real for Wide<WORDS> {
    const ZERO: Self = Self { negative: false, exponent: -EXTREME, mantissa: [0; WORDS] };
    const ONE: Self = Self::power(0);
    const INFINITY: Self = Self::power(EXTREME);
    const BITS: i64 = 64 * WORDS as i64;

    fn of(value: f64) -> Self {
        let (integer, exponent) = decompose(value);
        let mut mantissa = [0; WORDS];
        mantissa[0] = integer.unsigned_abs();
        Self::normalized(integer < 0, i64::from(exponent) + 64, mantissa)
    }

    fn to_f64(self) -> f64 {
        let size = self.mantissa[0] as f64 * power_of_two(self.exponent - 64);
        if self.negative { -size } else { size }
    }

    fn quotient(numerator: &IBig, denominator: &UBig, shift: i64) -> Self {
        let (sign, words) = numerator.as_sign_words();
        let (top, bottom) =
            (Self::of_words(sign == Sign::Negative, words), Self::of_words(false, denominator.as_words()));
        match bottom.mantissa == Self::ONE.mantissa {
            true => Self::normalized(top.negative, top.exponent + shift - (bottom.exponent - 1), top.mantissa),
            false => top / Self { exponent: bottom.exponent - shift, ..bottom },
        }
    }

    fn truncated(self, shift: i64) -> IBig {
        let whole = self.mantissa.iter().fold(UBig::ZERO, |high, &word| (high << 64) + word);
        let size = match usize::try_from(self.exponent + shift - Self::BITS) {
            Ok(up) => whole << up,
            Err(_) => whole >> (Self::BITS - self.exponent - shift).min(Self::BITS) as usize,
        };
        IBig::from_parts(if self.negative { Sign::Negative } else { Sign::Positive }, size)
    }

    #[inline(always)]
    fn minus_product(self, a: Self, b: Self) -> Self {
        match (WORDS <= 4).then(|| self.fused(&a, &b)).flatten() {
            Some(result) => result,
            // Copied by words, or the compiler would pass every result through memory, and wait for it there.
            None => self.loosened().long_minus_product(&a.loosened(), &b.loosened()).loosened(),
        }
    }

    fn abs(self) -> Self {
        Self { negative: false, ..self }
    }

    fn is_finite(self) -> bool {
        self.exponent < EXTREME / 2
    }

    fn level(self) -> i64 {
        (self.exponent - 1) * 256 + (self.mantissa[0] >> 55 & 255) as i64
    }

    fn tolerance(for_doubles: f64) -> Self {
        Self::power(for_doubles.level() * Self::BITS / (53 * 256))
    }
}
