//! From the digits of a solution to its fractions.
//!
//! The digits end exactly when it is an integer vector. Otherwise a weighted sum of its entries reveals a denominator,
//! once there are twice as many digits as that has, or just as many where the most of it is known from elsewhere. The
//! numerators then come from products with the digits, or from lifting that multiple anew, whichever is less work.

use dashu::base::BitTest;

use super::congruence::Congruence;
use super::digits::{DIGIT_BITS, Feed, Radix};
use super::expansion::Expansion;
use super::numerators::Assembly;
use super::reconstruct::{Recognized, fraction_of_residue};
use crate::arith::{Expired, IBig, Pace, UBig, Vector};
use crate::base::Array;

/// A sum cancels a prime q once in q times. For denominators this long, lifting again for that costs more than
/// carrying the small primes along.
const LONG_DENOMINATOR_BITS: usize = 200;
/// For those this long, so does a pass over the numerators to put one in.
const PADDED_DENOMINATOR_BITS: usize = 2000;
const LIKELY_CANCELLED: u64 = 32 * 27 * 25 * 7 * 11 * 13;

/// A denominator on loan is taken up after one digit for every so many of it. A shorter answer has ended by then, and
/// is not stretched to that length.
const BORROWED_DIGITS_PER_STEP: usize = 4;

/// The steps until the next search for a denominator, after one at this many `steps` has failed. It balances the
/// searches against the steps, of this much `work` each, that may prove needless.
fn gap(steps: usize, work: usize) -> usize {
    (steps as f64 * (16.0 * steps as f64 / work as f64).sqrt().clamp(0.06, 0.5)) as usize + 1
}

enum Lifted {
    Integers,
    Fractions(Recognized),
}

/// The solution for the numerators of `rhs`, times `multiple`, on its way.
pub(super) struct Lifting<'a> {
    pub system: Congruence<'a>,
    pub rhs: &'a Vector,
    pub radix: Radix,
    pub expansion: Expansion,
    /// What may be most of the denominator.
    pub loan: Option<UBig>,
    multiple: UBig,
    /// What is taken to divide the denominator.
    assumed: UBig,
    /// The step at which the denominator is next sought.
    patience: usize,
    found: Option<Lifted>,
}

impl<'a> Lifting<'a> {
    pub fn new(system: Congruence<'a>, rhs: &'a Vector) -> Self {
        let mut radix = Radix::new(system.field);
        let expansion = Expansion::new(&system, Feed::new(rhs, &UBig::ONE, &mut radix));
        let (multiple, assumed) = (UBig::ONE, UBig::ONE);
        Self { system, rhs, radix, expansion, loan: None, multiple, assumed, patience: 1, found: None }
    }

    /// Takes this for a factor of the denominator, so that only the rest has to be found.
    pub fn assume(&mut self, factor: UBig) {
        self.assumed = factor;
        self.patience = self.known_digits() + 2;
    }

    fn known_digits(&self) -> usize {
        (self.multiple.bit_len() + self.assumed.bit_len()) / DIGIT_BITS
    }

    /// Lifts until the digits end or show a denominator, and tells whether that was within this many `steps`.
    pub fn seek(&mut self, steps: usize, pace: &Pace) -> Result<bool, Expired> {
        while self.found.is_none() {
            let (step, fed) = (self.expansion.steps(), self.expansion.feed.length);
            if let Some(loan) =
                self.loan.take_if(|it| step > fed + it.bit_len() / DIGIT_BITS / BORROWED_DIGITS_PER_STEP)
            {
                self.assume(loan);
            }
            if self.expansion.has_ended(&self.system) {
                self.found = Some(Lifted::Integers);
            } else if step >= self.patience {
                self.found = self.denominator().map(Lifted::Fractions);
                self.patience = step + gap(step, self.system.work()).min(step + 1 - self.known_digits());
            } else if step >= steps {
                return Ok(false);
            } else {
                self.expansion.reach(step + 1, &self.system, pace)?;
            }
        }
        Ok(true)
    }

    /// The denominator that [`Lifting::seek`] has found, if it is long.
    pub fn long_denominator(&self) -> Option<&UBig> {
        let Some(Lifted::Fractions(found)) = &self.found else { return None };
        Some(&found.denominator).filter(|denominator| denominator.bit_len() > LONG_DENOMINATOR_BITS)
    }

    fn denominator(&mut self) -> Option<Recognized> {
        let (steps, excess) = (self.expansion.steps(), self.multiple.bit_len() + self.assumed.bit_len() - 2);
        let modulus = self.radix.power(steps);
        let recognize = |digits: &[i64]| {
            let value = self.radix.join(digits) * &self.assumed;
            let found = fraction_of_residue(value, &modulus, self.system.field.prime, excess)?;
            Some(Recognized { denominator: found.denominator * &self.assumed, ..found })
        };
        let found = recognize(&self.expansion.probe)?;
        if !found.denominator.is_one() {
            return Some(found);
        }
        // Where the sum has cancelled a factor, an entry whose digits go on still has it.
        let newest = self.expansion.digits.last()?;
        let endless = (0..newest.len()).max_by_key(|&unknown| newest[unknown].abs())?;
        recognize(&self.expansion.of_unknown(endless, steps)).filter(|found| !found.denominator.is_one())
    }

    pub fn solve(&mut self, pace: &Pace) -> Result<Vector, Expired> {
        let vector = |x: Array<IBig>, multiple: UBig, rhs: &Vector| {
            Vector::from_numerators(x.into_iter().enumerate(), multiple * rhs.denominator())
        };
        loop {
            self.seek(usize::MAX, pace)?;
            let is_long = self.long_denominator().is_some();
            let may_multiply = is_long || self.multiple.bit_len() > LONG_DENOMINATOR_BITS;
            let Self { system, rhs, radix, expansion, multiple, .. } = self;
            let mut assembly = Assembly { system, rhs, multiple, radix, expansion, pace };
            let Some(Lifted::Fractions(mut found)) = self.found.take() else {
                return Ok(vector(assembly.integers()?, multiple.clone(), rhs));
            };
            let is_padded = found.denominator.bit_len() > PADDED_DENOMINATOR_BITS;
            if is_padded {
                found.denominator *= LIKELY_CANCELLED;
                found.numerator_bits += LIKELY_CANCELLED.bit_len();
            }
            if may_multiply && let Some((x, multiple)) = assembly.numerators(&found)? {
                return Ok(vector(x, multiple, rhs));
            }
            self.multiple *= found.denominator * if is_long && !is_padded { LIKELY_CANCELLED } else { 1 };
            self.expansion = Expansion::new(&self.system, Feed::new(self.rhs, &self.multiple, &mut self.radix));
            self.loan = None;
            self.assume(UBig::ONE);
        }
    }
}
