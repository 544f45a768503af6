//! The shortest fraction that equals a p-adic number as far as its digits are known, kept up to date as more come.
//!
//! The pairs (n, d) with n ≡ d·v modulo m form a lattice. More digits leave a sublattice, whose reduced basis follows
//! from the last one by a matrix that is only as long as those digits.

use dashu::base::{BitTest, RemEuclid, UnsignedAbs};

use super::field::{Field, Modular};
use super::reconstruct::descend;
use crate::arith::{IBig, UBig};

/// The shorter vector of a basis must be shorter by this many bits; by chance it is, once in 2 to this power.
const MARGIN_BITS: usize = 24;
/// The leading bits of the shorter vector that decide a step of Gauss's reduction.
const DECIDING_BITS: usize = 64;

/// n, d, and (d·v − n)/m.
type Pair = [IBig; 3];

pub(super) struct Convergents {
    field: Modular,
    /// A reduced basis, the shorter first.
    basis: [Pair; 2],
}

fn bits(pair: &Pair) -> usize {
    pair[0].bit_len().max(pair[1].bit_len())
}

impl Convergents {
    /// For v = 0 and m = 1.
    pub fn new(field: Modular) -> Self {
        Self { field, basis: [[0, 1, 0], [1, 0, -1]].map(|pair| pair.map(IBig::from)) }
    }

    /// The inverse of a unit modulo a `power` of the prime, by Newton's method.
    fn inverse(&self, unit: &IBig, power: &IBig) -> IBig {
        let field = self.field;
        let mut inverse = IBig::from(field.mul(field.inverse(field.entry(field.big_residue(unit))), 1));
        let mut modulus = IBig::from(field.prime);
        while modulus < *power {
            modulus = modulus.pow(2).min(power.clone());
            inverse = (&inverse * (2 - unit % &modulus * &inverse)) % &modulus;
        }
        inverse
    }

    /// Adds `rest` times m to v, and multiplies m by a `power` of the prime.
    pub fn extend(&mut self, rest: &IBig, power: &UBig) {
        let power = power.as_ibig();
        self.basis.iter_mut().for_each(|pair| pair[2] += &pair[1] * rest);
        // The lattice holds (m, 0), whose third entry is −1. So one of these is a unit.
        if self.field.big_residue(&self.basis[0][2]) == 0 {
            self.basis.swap(0, 1);
        }
        let [first, second] = &self.basis;
        let ratio = (-(&second[2] % power) * self.inverse(&(&first[2] % power), power)).rem_euclid(power);
        let mut weights = [[power.clone(), IBig::ZERO], [ratio.into(), IBig::ONE]];
        descend(&mut weights, power.bit_len() / 2);
        self.basis = weights.map(|[a, b]| {
            let [numerator, denominator, error] = std::array::from_fn(|k| &first[k] * &a + &second[k] * &b);
            [numerator, denominator, error / power]
        });
        self.reduce();
    }

    fn reduce(&mut self) {
        loop {
            self.basis.sort_unstable_by_key(bits);
            let skipped = bits(&self.basis[0]).saturating_sub(DECIDING_BITS);
            let [short, long] = self.basis.each_ref().map(|pair| [&pair[0] >> skipped, &pair[1] >> skipped]);
            // Rounded towards 0, so that every step shortens the vector.
            let quotient = (&short[0] * &long[0] + &short[1] * &long[1]) / (short[0].sqr() + short[1].sqr());
            if quotient.is_zero() {
                return;
            }
            let [short, long] = &mut self.basis;
            long.iter_mut().zip(short).for_each(|(entry, other)| *entry -= &*other * &quotient);
        }
    }

    /// The denominator of the fraction, if it is too short to be there by chance.
    pub fn denominator(&self) -> Option<UBig> {
        let [short, long] = &self.basis;
        (bits(short) + MARGIN_BITS <= bits(long)).then(|| (&short[1]).unsigned_abs())
    }
}
