//! A denominator from the liftings of `M x = b` and `Mᵀ y = c` together, in half the steps that either would need.
//!
//! After k steps `x = X + pᵏ M⁻¹ r` and `y = Y + pᵏ M⁻ᵀ s`, with the residuals r and s. So
//! `c·x = c·X + pᵏ r·Y + p²ᵏ s·M⁻¹r` is known to 2k digits, and its last term is of the same form. The denominator of
//! `c·x` divides those of both x and y, and is as a rule nearly all of them.

use super::digits::DigitSum;
use super::lifting::{Lifting, gap};
use super::reconstruct::fraction_of_residue;
use crate::arith::{Expired, IBig, Pace, UBig};
use crate::base::Array;

/// The steps in which either side may end by itself, and by which its right-hand side must have been fed.
const STEPS_APART: usize = 8;

/// The product of `weights` with the integers whose digits these are.
fn weigh(weights: &[i128], digits: &[Array<i64>], prime: u64) -> IBig {
    let low: Array<i64> = weights.iter().map(|&weight| weight as i64).collect();
    let high: Array<i64> = weights.iter().map(|&weight| ((weight - i128::from(weight as i64)) >> 64) as i64).collect();
    let sum = |weights: &[i64]| {
        digits.iter().rev().fold(IBig::ZERO, |sum, digits| sum * prime + DigitSum::dot(weights, digits).total())
    };
    if high.iter().all(|&word| word == 0) { sum(&low) } else { sum(&low) + (sum(&high) << 64) }
}

/// Lifts the plain and the transposed system until a denominator of both shows. `None` if one of them is short, or if
/// long numbers keep a part of the residuals back.
pub(super) fn shared_denominator(sides: &mut [Lifting<'_>; 2], pace: &Pace) -> Result<Option<UBig>, Expired> {
    for side in sides.iter_mut() {
        if !side.system.long.is_empty() || side.expansion.feed.length > STEPS_APART || side.seek(STEPS_APART, pace)? {
            return Ok(None);
        }
    }
    let [plain, transposed] = &mut *sides;
    let (prime, work) = (plain.system.field.prime, plain.system.work() + transposed.system.work());
    let (mut steps, first) = (STEPS_APART, plain.radix.power(STEPS_APART));
    let costs = transposed.rhs.entries().map(|(j, c)| c * plain.radix.join(&plain.expansion.of_unknown(j, steps)));
    let mut value = costs.sum::<IBig>() + weigh(&plain.expansion.carry, &transposed.expansion.digits, prime) * &first;
    let mut modulus = first.sqr();
    loop {
        if let Some(found) = fraction_of_residue(value.clone(), &modulus, 0) {
            return Ok(Some(found.denominator));
        }
        let (more, earlier) = (gap(steps, 2 * steps, work), sides[1].expansion.carry.clone());
        let parts = pace.split(sides, more * work, |_, sides| {
            sides.iter_mut().try_for_each(|side| side.expansion.reach(steps + more, &side.system, pace))
        });
        parts.into_iter().collect::<Result<(), _>>()?;
        let ([plain, transposed], power) = (sides.each_ref().map(|side| &side.expansion), UBig::from(prime).pow(more));
        let later = weigh(&plain.carry, &transposed.digits[steps..], prime) * &power;
        value += (weigh(&earlier, &plain.digits[steps..], prime) + later) * &modulus;
        (modulus, steps) = (modulus * power.sqr(), steps + more);
    }
}
