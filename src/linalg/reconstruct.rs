//! Recognising fractions: in doubles by continued fractions, and in residues by Euclid's algorithm on leading bits.

use dashu::base::{BitTest, RemEuclid, UnsignedAbs};

use crate::arith::{IBig, UBig, Vector};

/// The error expected of a float solution, relative to its largest entry.
const FLOAT_ERROR: f64 = 1e-11;
/// A guess is given up once the error, times the denominator, reaches this share of the distance between numerators.
const AMBIGUOUS: f64 = 1e-3;
/// A fraction must be this many bits shorter than the modulus; a random residue is, once in 2 to this power.
const MARGIN_BITS: usize = 16;
/// Fewer bits than this are taken off a pair of remainders by Lehmer's steps alone.
const LEAST_HALVED_BITS: usize = 2000;
/// The steps that are read off leading bits stop this far short of half of them, where they would cease to be right.
const GUARD_BITS: usize = 128;

/// A guess at the fractions that `values` approximate, over a running common denominator in machine words.
pub(crate) fn from_doubles(values: &[f64]) -> Option<Vector> {
    let error = FLOAT_ERROR * values.iter().fold(1.0, |largest, value| value.abs().max(largest));
    let mut denominator = 1.0;
    for value in values {
        let scaled = value * denominator;
        let (mut rest, mut convergents) = (scaled - scaled.floor(), (0.0, 1.0));
        loop {
            let (multiple, allowed) = (scaled * convergents.1, error * denominator * convergents.1);
            if !multiple.is_finite() || allowed > AMBIGUOUS {
                return None;
            }
            if (multiple - multiple.round()).abs() <= allowed {
                break;
            }
            let quotient = rest.recip().floor();
            (rest, convergents) = (rest.recip() - quotient, (convergents.1, quotient * convergents.1 + convergents.0));
        }
        denominator *= convergents.1;
    }
    let numerators = values.iter().map(|value| IBig::from((value * denominator).round() as i64));
    Some(Vector::from_numerators(numerators.enumerate(), UBig::from(denominator as u64)))
}

/// What matters of a fraction that was found in a residue.
pub(super) struct Recognized {
    pub numerator_bits: usize,
    pub denominator: UBig,
}

/// A fraction that equals `value` modulo `modulus`, a power of `prime`, and is clearly shorter than that. It is found
/// soonest if its numerator is longer by `excess` bits.
pub(super) fn fraction_of_residue(value: IBig, modulus: &UBig, prime: u64, excess: usize) -> Option<Recognized> {
    // Each remainder is its factor times the residue, modulo the modulus; steps are unimodular, so that stays true.
    let whole = IBig::from(modulus.clone());
    let residue = value.rem_euclid(&whole);
    let mut rows = [[whole, IBig::ZERO], [residue.into(), IBig::ONE]];
    descend(&mut rows, (modulus.bit_len() + excess) / 2);
    let [_, [numerator, factor]] = rows;
    let (numerator_bits, denominator) = (numerator.bit_len(), factor.unsigned_abs());
    let is_short = numerator_bits + denominator.bit_len() + MARGIN_BITS <= modulus.bit_len();
    // A fraction that fits only the first digits stays short for many more, with both parts times a power of the prime.
    (is_short && &denominator % prime != 0).then_some(Recognized { numerator_bits, denominator })
}

/// Euclid's algorithm on the first entries of two rows, the larger first, until the smaller has at most `target` bits.
/// The steps that take off k bits follow from the leading 2k, so it costs a few long products on each of log n levels.
pub(super) fn descend<const N: usize>(rows: &mut [[IBig; N]; 2], target: usize) {
    while rows[1][0].bit_len() > target {
        let ([larger, smaller], len) = (&*rows, rows[0][0].bit_len());
        let gain = (len - target).min(len / 4);
        let [a, b, c, d] = if gain >= LEAST_HALVED_BITS {
            let head = |row: &[IBig; N]| &row[0] >> (len - 2 * gain);
            let mut heads = [[head(larger), IBig::ONE, IBig::ZERO], [head(smaller), IBig::ZERO, IBig::ONE]];
            descend(&mut heads, gain + GUARD_BITS);
            let [[_, a, b], [_, c, d]] = heads;
            [a, b, c, d]
        } else {
            leading_steps(&larger[0], &smaller[0], target).map(IBig::from)
        };
        let [a, b, c, d] = if b.is_zero() { [b, IBig::ONE, a, -(&larger[0] / &smaller[0])] } else { [a, b, c, d] };
        let combine = |p: IBig, q: IBig| {
            let row: [IBig; N] = std::array::from_fn(|k| &larger[k] * &p + &smaller[k] * &q);
            if row[0] < IBig::ZERO { row.map(|entry| -entry) } else { row }
        };
        let (first, second) = (combine(a, b), combine(c, d));
        *rows = if first[0] >= second[0] { [first, second] } else { [second, first] };
    }
}

/// The matrix of the steps that the leading 126 bits decide, none of which goes below `target` bits.
fn leading_steps(larger: &IBig, smaller: &IBig, target: usize) -> [i64; 4] {
    let skipped = larger.bit_len().saturating_sub(126);
    let head = |value: &IBig| u128::try_from(value >> skipped).unwrap_or(0);
    let (mut x, mut y, mut matrix) = (head(larger), head(smaller), [1, 0, 0, 1]);
    let floor = 1 << (target + 2).saturating_sub(skipped).clamp(66, 127);
    while y >= floor {
        let quotient = if x - y < y { 1 } else { x / y };
        let remainder = x - quotient * y;
        if remainder < floor {
            break;
        }
        let ([a, b, c, d], quotient) = (matrix, quotient as i64);
        (x, y, matrix) = (y, remainder, [c, d, a - quotient * c, b - quotient * d]);
    }
    matrix
}
