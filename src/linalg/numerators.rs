//! The integers of a solution from its digits. As many as possible follow from the others, by the equations that they
//! solve.

use dashu::base::{BitTest, RemEuclid};

use super::congruence::Congruence;
use super::digits::{DIGIT_BITS, Radix};
use super::expansion::Expansion;
use super::reconstruct::{Recognized, fraction_of_residue};
use super::substitution::Substitution;
use crate::arith::{Expired, IBig, Pace, UBig, Vector};
use crate::base::{Array, array};

/// Digits beyond what the numerators should need. They leave room for the factors that a denominator still lacks.
const SPARE_DIGITS: usize = 3;
/// What a digit of a product costs beside its terms, in products of words.
const DIGIT_WORK: usize = 40;
/// Lifting again counts this many times, since it is in vain if the denominator lacks a factor.
const RELIFT_RISK: usize = 2;

/// `expansion` is of the solution for the numerators of `rhs` times `multiple`.
pub(super) struct Assembly<'a, 's> {
    pub system: &'a Congruence<'s>,
    pub rhs: &'a Vector,
    pub multiple: &'a UBig,
    pub radix: &'a mut Radix,
    pub expansion: &'a mut Expansion,
    pub pace: &'a Pace,
}

impl Assembly<'_, '_> {
    /// `value` for the unknowns that no equation gives, and 0 for the others.
    fn open_values(
        &self,
        substitution: &Substitution,
        lengths: &[usize],
        value: impl Fn(usize) -> IBig + Sync,
    ) -> Result<Array<IBig>, Expired> {
        let is_open = |unknown: usize| lengths[unknown] > 0 && !substitution.gives(unknown);
        let work = (0..lengths.len()).filter(|&unknown| is_open(unknown)).map(|unknown| lengths[unknown].pow(2)).sum();
        let mut x = array![IBig::ZERO; lengths.len()];
        self.pace.fill(&mut x, work, |unknown, x| *x = if is_open(unknown) { value(unknown) } else { IBig::ZERO })?;
        Ok(x)
    }

    /// The solution, whose digits have ended.
    pub fn integers(&mut self) -> Result<Array<IBig>, Expired> {
        let lengths = self.expansion.lengths(self.expansion.steps());
        let substitution = Substitution::new(self.system, self.rhs, &lengths, self.pace)?;
        self.radix.prepare(self.expansion.steps());
        let joined = |unknown: usize| self.radix.join(&self.expansion.of_unknown(unknown, lengths[unknown]));
        let mut x = self.open_values(&substitution, &lengths, joined)?;
        self.expansion.digits = Array::new();
        let whole = substitution.complete(self.multiple.clone(), &mut x, 0, self.pace)?;
        assert!(whole.is_some(), "an integer solution leaves no remainder");
        Ok(x)
    }

    /// The solution for a multiple of `rhs`, and that multiple, from the products of the digits with a denominator.
    /// `None` if lifting again is less work, or if the denominator lacks too much.
    ///
    /// The numerators satisfy the equations modulo a power of the prime. If they are so short that neither side of an
    /// equation reaches half of that power, they satisfy them exactly.
    pub fn numerators(&mut self, found: &Recognized) -> Result<Option<(Array<IBig>, UBig)>, Expired> {
        let (system, mut multiple) = (self.system, self.multiple * &found.denominator);
        let rhs_bits = self.rhs.numerators().iter().map(|value| value.bit_len() + 1).max().unwrap_or(0);
        let side_bits = |x_bits: usize, multiple: &UBig| (x_bits + system.bits).max(multiple.bit_len() + rhs_bits);
        let len = side_bits(found.numerator_bits, &multiple) / DIGIT_BITS + SPARE_DIGITS;
        self.expansion.reach(len, system, self.pace)?;
        let own_lengths = self.expansion.lengths(len);
        let lengths: Array<_> = own_lengths.iter().map(|&own| if own > 0 { len } else { 0 }).collect();
        let substitution = Substitution::new(system, self.rhs, &lengths, self.pace)?;
        let open = (0..lengths.len()).filter(|&unknown| lengths[unknown] > 0 && !substitution.gives(unknown));
        let terms = (len / 2).min(found.denominator.bit_len() / DIGIT_BITS);
        if open.map(|unknown| own_lengths[unknown].min(terms) + DIGIT_WORK).sum::<usize>() > RELIFT_RISK * system.work()
        {
            return Ok(None);
        }
        let (modulus, factor) = (self.radix.power(len), self.radix.split(found.denominator.clone().into()));
        let mut x = self.open_values(&substitution, &lengths, |unknown| {
            let digits = self.expansion.of_unknown(unknown, own_lengths[unknown]);
            self.radix.join(&self.radix.low_product(&digits, &factor, len))
        })?;
        self.expansion.digits = Array::new();

        let (whole, half) = (IBig::from(modulus.clone()), IBig::from(&modulus >> 1));
        let mut expected = found.numerator_bits + DIGIT_BITS / 2;
        for unknown in 0..x.len() {
            if x[unknown].bit_len() > expected {
                self.pace.poll()?;
                let Some(lacking) = fraction_of_residue(x[unknown].clone(), &modulus, system.field.prime, expected)
                else {
                    return Ok(None);
                };
                let scaled = |value: &IBig| (value * &lacking.denominator + &half).rem_euclid(&whole) - &half;
                x.iter_mut().for_each(|value| *value = scaled(value));
                expected += lacking.denominator.bit_len();
                multiple *= lacking.denominator;
            }
        }
        let room = SPARE_DIGITS * DIGIT_BITS;
        let Some(multiple) = substitution.complete(multiple, &mut x, room, self.pace)? else {
            return Ok(None);
        };
        let x_bits = x.iter().map(|value| value.bit_len() + 1).max().unwrap_or(0);
        Ok((side_bits(x_bits, &multiple) + 2 <= modulus.bit_len()).then_some((x, multiple)))
    }
}
