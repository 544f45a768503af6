//! Integers as signed digits in the base of a lifting's prime, which is below 2⁶². Digits are at most half the base in
//! size, and the least significant comes first.

use dashu::base::{BitTest, DivRem, DivRemAssign};

use super::field::Modular;
use crate::arith::{IBig, UBig, Vector, from_limbs};
use crate::base::{Array, array};

/// A digit stands for more than this many bits.
pub(super) const DIGIT_BITS: usize = 61;
/// A numerator up to this long has at most 8 digits, so that a digit of its product with anything is below 2¹²⁵.
const SHORT_BITS: usize = 7 * DIGIT_BITS;
/// Up to this many digits are converted one by one. More are halved first, which leaves the work to long products.
const LEAF: usize = 32;

/// A sum of products of words with digits, as multiples of 2⁶⁴ and of 1.
#[derive(Clone, Copy, Default)]
pub(super) struct DigitSum {
    high: i128,
    low: i128,
}

impl DigitSum {
    #[inline(always)]
    pub fn add(&mut self, term: i128) {
        (self.high, self.low) = (self.high + (term >> 64), self.low + i128::from(term as u64));
    }

    pub fn dot(words: &[i64], digits: &[i64]) -> Self {
        let mut sum = Self::default();
        // Seven products of a word with a digit fit two words.
        for (words, digits) in words.chunks(7).zip(digits.chunks(7)) {
            sum.add(words.iter().zip(digits).map(|(&word, &digit)| i128::from(word) * i128::from(digit)).sum());
        }
        sum
    }

    /// Adds the products of the first digits of `a` with the last of `b`, which goes backwards.
    #[inline(always)]
    pub fn add_reversed(&mut self, a: &[i64], b: &[i64]) {
        let mut add = |a: &[i64], b: &[i64]| {
            self.add(a.iter().zip(b.iter().rev()).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum());
        };
        // Sixteen products of digits fit two words.
        let len = a.len().min(b.len());
        let (a, b) = (a[..len].as_chunks::<16>(), b[b.len() - len..].as_rchunks::<16>());
        a.0.iter().zip(b.1.iter().rev()).for_each(|(a, b)| add(a, b));
        add(a.1, b.0);
    }

    /// Modulo 2¹²⁸.
    pub fn wrapped(self) -> i128 {
        (self.high << 64).wrapping_add(self.low)
    }

    pub fn residue(self, field: Modular) -> u64 {
        field.sub(field.entry(field.residue(self.high)), field.residue(-self.low))
    }

    /// The lowest digit, and the rest over the prime.
    pub fn digit_and_carry(self, field: Modular) -> (i64, i128) {
        let digit = field.balanced(self.residue(field));
        (digit, self.wrapped().wrapping_sub(digit.into()).wrapping_mul(field.inverse as i128))
    }

    pub fn total(self) -> IBig {
        (IBig::from(self.high) << 64) + IBig::from(self.low)
    }
}

/// Converts between integers and digits.
pub(super) struct Radix {
    field: Modular,
    base: u64,
    /// The base to the power of [`LEAF`], and its repeated squares.
    powers: Array<IBig>,
}

impl Radix {
    pub fn new(field: Modular) -> Self {
        Self { field, base: field.prime, powers: Array::new() }
    }

    /// Gets ready to join this many digits.
    pub fn prepare(&mut self, len: usize) {
        while LEAF << self.powers.len() < len {
            let next = self.powers.last().map_or_else(|| IBig::from(self.base).pow(LEAF), |power| power.pow(2));
            self.powers.push(next);
        }
    }

    /// The base to the power `len`. It gets ready to join that many digits, too.
    pub fn power(&mut self, len: usize) -> UBig {
        self.prepare(len);
        UBig::from(self.base).pow(len)
    }

    /// The first `len` digits of a product.
    pub fn low_product(&self, a: &[i64], b: &[i64], len: usize) -> Array<i64> {
        let (mut product, mut carry) = (array![0; len], 0);
        for (place, digit) in product.iter_mut().enumerate() {
            let (mut sum, first) = (DigitSum::default(), (place + 1).saturating_sub(b.len()).min(a.len()));
            sum.add_reversed(&a[first..], &b[..b.len().min(place + 1 - first)]);
            sum.add(carry);
            (*digit, carry) = sum.digit_and_carry(self.field);
        }
        product
    }

    /// The last digit is not 0.
    pub fn split(&mut self, value: IBig) -> Array<i64> {
        let mut digits = array![0; value.bit_len() / DIGIT_BITS + 2];
        self.prepare(digits.len());
        self.spread(value, &mut digits);
        let (whole, half, mut over) = (self.base as i64, (self.base / 2) as i64, 0);
        for digit in &mut digits {
            *digit += over;
            over = i64::from(*digit > half) - i64::from(*digit < -half);
            *digit -= over * whole;
        }
        digits.truncate(digits.iter().rposition(|&digit| digit != 0).map_or(0, |last| last + 1));
        digits
    }

    /// Writes digits that have the sign of `value`, and may be as large as the base.
    fn spread(&self, mut value: IBig, digits: &mut [i64]) {
        if let Some((half, power)) = self.halving(digits.len()) {
            let ((high, low), (first, second)) = (value.div_rem(power), digits.split_at_mut(half));
            self.spread(low, first);
            return self.spread(high, second);
        }
        for digit in digits {
            *digit = i64::try_from(value.div_rem_assign(IBig::from(self.base))).expect("a remainder is below the base");
        }
    }

    /// Where to cut this many digits, and the base to that power.
    fn halving(&self, len: usize) -> Option<(usize, &IBig)> {
        let level = (len.saturating_sub(1) / LEAF).checked_ilog2()? as usize;
        Some((LEAF << level, &self.powers[level]))
    }

    /// The integer with these digits, for whose number the radix is prepared.
    pub fn join(&self, digits: &[i64]) -> IBig {
        if let Some((half, power)) = self.halving(digits.len()) {
            return self.join(&digits[half..]) * power + self.join(&digits[..half]);
        }
        if digits.len() <= 2 {
            return digits.iter().rev().fold(0, |high, &digit| high * i128::from(self.base) + i128::from(digit)).into();
        }
        // The leading digit outweighs the rest, so with its sign taken out no partial value is negative.
        let sign = digits.iter().rfind(|&&digit| digit != 0).map_or(0, |digit| digit.signum());
        let mut limbs = [0; LEAF];
        for (len, digit) in digits.iter().rev().enumerate() {
            let mut carry = i128::from(digit * sign);
            for limb in &mut limbs[..len] {
                carry += (u128::from(*limb) * u128::from(self.base)) as i128;
                (*limb, carry) = (carry as u64, carry >> 64);
            }
            limbs[len] = carry as u64;
        }
        let size = IBig::from(from_limbs(&limbs[..digits.len()]));
        if sign < 0 { -size } else { size }
    }
}

/// Hands a vector times a long multiple to a lifting, a digit at a time. Short entries are multiplied digit by digit as
/// they go, since splitting every product would cost more than the lifting itself.
#[derive(Default)]
pub(super) struct Feed {
    multiple: Array<i64>,
    /// The digits of the short entries, as `(entry, place, digit)`.
    short: Array<(usize, usize, i64)>,
    /// The digits of the other entries' products.
    long: Array<(usize, Array<i64>)>,
    /// The steps after which there is no more to give.
    pub length: usize,
}

impl Feed {
    pub fn new(vector: &Vector, multiple: &UBig, radix: &mut Radix) -> Self {
        let (mut short, mut long) = (Array::new(), Array::new());
        for (entry, numerator) in vector.entries() {
            if let Some(word) = i64::try_from(numerator).ok().filter(|word| word.unsigned_abs() <= radix.base / 2) {
                short.push((entry, 0, word));
            } else if numerator.bit_len() <= SHORT_BITS {
                let digits = radix.split(numerator.clone()).into_iter().enumerate();
                short.extend(digits.map(|(place, digit)| (entry, place, digit)));
            } else {
                long.push((entry, radix.split(numerator * multiple)));
            }
        }
        let multiple = radix.split(multiple.clone().into());
        let ends = short.iter().map(|&(_, place, _)| place + multiple.len());
        let length = ends.chain(long.iter().map(|entry| entry.1.len())).max().unwrap_or(0);
        Self { multiple, short, long, length }
    }

    /// Adds each entry's digit of this step, which may be as large as 2¹²⁵, to `carry`.
    pub fn pour(&self, step: usize, carry: &mut [i128]) {
        if step >= self.length {
            return;
        }
        for &(entry, place, digit) in &self.short {
            let other = self.multiple.get(step.wrapping_sub(place)).copied().unwrap_or(0);
            carry[entry] += i128::from(digit) * i128::from(other);
        }
        for (entry, digits) in &self.long {
            carry[*entry] += i128::from(digits.get(step).copied().unwrap_or(0));
        }
    }
}
