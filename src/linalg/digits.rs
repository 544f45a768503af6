//! Integers as signed digits in the base of a lifting's prime, which is below 2⁶².

use dashu::base::{BitTest, DivRemAssign};

use crate::arith::{IBig, UBig, Vector};
use crate::base::{Array, array};

/// A numerator up to this long has at most 8 digits, so that a digit of its product with anything is below 2¹²⁵.
const SHORT_BITS: usize = 7 * 61;

/// Hands a vector times a long multiple to a lifting, a digit at a time. Short entries are multiplied digit by digit as
/// they go, since dividing every product by the prime in every step would cost more than the lifting itself.
pub(super) struct Feed {
    base: IBig,
    multiple: Array<i64>,
    /// The digits of the short entries, as `(entry, place, digit)`.
    short: Array<(usize, usize, i64)>,
    /// What is left of the long entries' products.
    pub rest: Array<IBig>,
    steps: usize,
    /// The steps after which the short entries have no more to give.
    length: usize,
}

/// The digits of at most half the base in size, the least significant first.
fn split(mut value: IBig, base: u64) -> impl Iterator<Item = i64> {
    let (whole, half) = (base as i64, (base / 2) as i64);
    std::iter::from_fn(move || {
        (!value.is_zero()).then(|| {
            let digit = i64::try_from(value.div_rem_assign(IBig::from(base))).expect("a remainder is below the base");
            let over = i64::from(digit > half) - i64::from(digit < -half);
            value += over;
            digit - over * whole
        })
    })
}

impl Feed {
    pub fn new(vector: &Vector, multiple: &UBig, len: usize, base: u64) -> Self {
        let (mut short, mut rest) = (Array::new(), array![IBig::ZERO; len]);
        for (entry, numerator) in vector.entries() {
            if numerator.bit_len() <= SHORT_BITS {
                short.extend(split(numerator.clone(), base).enumerate().map(|(place, digit)| (entry, place, digit)));
            } else {
                rest[entry] = numerator * multiple;
            }
        }
        let multiple: Array<i64> = split(multiple.clone().into(), base).collect();
        let length = short.iter().map(|&(_, place, _)| place + multiple.len()).max().unwrap_or(0);
        Self { base: base.into(), multiple, short, rest, steps: 0, length }
    }

    pub fn is_spent(&self) -> bool {
        self.steps >= self.length && self.rest.iter().all(IBig::is_zero)
    }

    /// Adds the next digit of each entry, which may be as large as 2¹²⁵, to `carry`.
    pub fn pour(&mut self, carry: &mut [i128]) {
        if self.steps < self.length {
            for &(entry, place, digit) in &self.short {
                let other = self.multiple.get(self.steps.wrapping_sub(place)).copied().unwrap_or(0);
                carry[entry] += i128::from(digit) * i128::from(other);
            }
        }
        self.steps += 1;
        for (carry, rest) in carry.iter_mut().zip(&mut self.rest).filter(|(_, rest)| !rest.is_zero()) {
            *carry += i128::try_from(rest.div_rem_assign(&self.base)).expect("a remainder is below the base");
        }
    }
}

/// The integer with these signed digits, the least significant first.
pub(super) fn join(digits: impl DoubleEndedIterator<Item = i64>, base: u64) -> IBig {
    // The leading digit outweighs the rest, so with its sign taken out no partial value is negative.
    let mut digits = digits.rev().skip_while(|&digit| digit == 0).peekable();
    let sign = digits.peek().map_or(0, |digit| digit.signum());
    let mut limbs: Array<u64> = Array::new();
    for digit in digits {
        let mut carry = i128::from(digit * sign);
        for limb in &mut limbs {
            carry += (u128::from(*limb) * u128::from(base)) as i128;
            (*limb, carry) = (carry as u64, carry >> 64);
        }
        limbs.extend((carry != 0).then_some(carry as u64));
    }
    let size = IBig::from(crate::arith::from_limbs(&limbs));
    if sign < 0 { -size } else { size }
}
