//! The kernels of lifting against plain big integers, and long answers of each kind by multiplying back.

use dashu::base::{BitTest, RemEuclid};
use fastrand::Rng;

use super::congruence::Congruence;
use super::digits::{DigitSum, Feed, Radix};
use super::exact::Side;
use super::expansion::Expansion;
use super::field::{Field, Modular};
use super::kernels::{HALF_BITS, dot_halves, multiply_halves};
use super::numerators::Assembly;
use super::reconstruct::Recognized;
use super::strips::Strips;
use super::tests::{assert_solves, integer_matrix};
use super::{Lists, Lu};
use crate::arith::{IBig, Pace, UBig, Vector};

fn field() -> Modular {
    Modular::all().next().unwrap()
}

/// Numbers up to `most` in size: at random, or all as large as can be and of one sign.
fn words(rng: &mut Rng, len: usize, most: i64) -> Vec<i64> {
    let extreme = rng.choice([None, Some(most), Some(-most)]).unwrap();
    (0..len).map(|_| extreme.unwrap_or_else(|| rng.i64(-most..=most))).collect()
}

fn digits(rng: &mut Rng, len: usize) -> Vec<i64> {
    words(rng, len, (field().prime / 2) as i64)
}

fn plain_dot<A: Copy + Into<IBig>, B: Copy + Into<IBig>>(a: &[A], b: &[B]) -> IBig {
    a.iter().zip(b).map(|(&a, &b)| a.into() * b.into()).sum()
}

#[test]
fn products_with_halves_of_digits_are_exact_on_both_instruction_paths() {
    let mut rng = Rng::with_seed(1);
    for len in (1..100).cycle().take(3000) {
        let (entries, x) = (words(&mut rng, len, ((1 << HALF_BITS) - 1) / len as i64), digits(&mut rng, len + 2));
        let entries: Vec<_> = entries.into_iter().map(|entry| entry as i32).collect();
        let (high, low): (Vec<_>, Vec<_>) =
            x.iter().map(|x| (x.div_euclid(1 << HALF_BITS) as i32, x.rem_euclid(1 << HALF_BITS) as i32)).unzip();
        for kernel in [dot_halves, multiply_halves] {
            assert_eq!(IBig::from(kernel(&entries, &high, &low)), plain_dot(&entries, &x));
        }
    }
}

#[test]
fn a_long_product_modulo_the_prime_never_wraps() {
    let (mut rng, field) = (Rng::with_seed(2), field());
    for len in (0..100).cycle().take(2000) {
        let mut residues = || -> Vec<_> {
            let least = if rng.bool() { 0 } else { field.prime - 2 };
            (0..len).map(|_| rng.u64(least..field.prime)).collect()
        };
        let (entries, x) = (residues(), residues());
        let plain = entries.iter().zip(&x).fold(0, |rest, (&entry, &x)| field.sub_mul(rest, entry, x));
        assert_eq!(field.negated_dot(&entries, &x), plain);
    }
}

#[test]
fn products_of_digits_are_those_of_their_integers() {
    let (mut rng, mut radix) = (Rng::with_seed(3), Radix::new(field()));
    for _ in 0..1000 {
        let [a_len, b_len, len] = [(); 3].map(|()| rng.usize(..80));
        let (a, b, weights) = (digits(&mut rng, a_len), digits(&mut rng, b_len), words(&mut rng, a_len, i64::MAX));
        assert_eq!(DigitSum::dot(&weights, &a).total(), plain_dot(&weights, &a));
        let value = |digits: &[i64]| digits.iter().rev().fold(IBig::ZERO, |high, &digit| high * field().prime + digit);
        let (modulus, product) = (IBig::from(radix.power(len)), radix.low_product(&a, &b, len));
        assert!((value(&a) * value(&b) - radix.join(&product)).rem_euclid(modulus).is_zero());
        assert!(product.iter().all(|digit| digit.unsigned_abs() <= field().prime / 2));
    }
}

#[test]
fn strips_hold_the_rows_that_were_put_in() {
    let (mut rng, mut strips, mut rows) = (Rng::with_seed(4), Strips::default(), Vec::new());
    for _ in 0..500 {
        let (dense, shares) = (rng.usize(..100)..rng.usize(..200), [rng.f64().powi(3), rng.f64()]);
        let row: Vec<u64> =
            (0..200).map(|j| u64::from(rng.f64() < shares[usize::from(dense.contains(&j))]) * (j as u64 + 1)).collect();
        let mut entries: Vec<_> = (0..).zip(row.iter().copied()).filter(|entry| entry.1 != 0).collect();
        rng.shuffle(&mut entries);
        strips.add(&mut entries);
        rows.push(row);
    }
    for (held, row) in strips.rows().zip(&rows) {
        let mut found = vec![0; 200];
        found[held.first..][..held.strip.len()].copy_from_slice(held.strip);
        held.indices.iter().zip(held.scattered).for_each(|(&j, value)| found[j as usize] += value);
        assert_eq!(&found, row);
    }
    assert!((100..450).contains(&strips.rows().filter(|row| !row.strip.is_empty()).count()));
}

/// Dense, banded or in two blocks, with a triangular tail whose rows add small denominators of their own.
fn shaped_matrix(rng: &mut Rng) -> Vec<Vec<IBig>> {
    let (core, tail, bits) = (rng.usize(20..60), rng.usize(..30), rng.choice([8, 24, 26, 62, 64, 89, 130]).unwrap());
    let (band, cut) = (rng.choice([1, 2, 20, 99]).unwrap(), rng.choice([0, 0, core / 2]).unwrap());
    let mut entry = |i: usize, j: usize| match i.max(j) < core {
        true if i.abs_diff(j) <= band && (i < cut) == (j < cut) => {
            (IBig::from(rng.i128(..)) << 3 >> (130 - bits)) | IBig::ONE
        }
        false if i == j => rng.choice([1, -1, 1, 2, 3, -17, 37]).unwrap().into(),
        false if j < i && rng.usize(..i) < 2 => rng.i64(-9..10).into(),
        _ => IBig::ZERO,
    };
    (0..core + tail).map(|i| (0..core + tail).map(|j| entry(i, j)).collect()).collect()
}

#[test]
fn both_sides_together_solve_their_systems_alike_on_any_threads() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..60 {
        let dense = shaped_matrix(&mut rng);
        let [b, c] = [(); 2].map(|()| {
            let (share, shift) = (rng.choice([0.05, 1.0, 1.0]).unwrap(), rng.choice([0, 0, 200, 700]).unwrap());
            let mut entry = || (IBig::from(rng.i64(..)) << shift) * i64::from(rng.f64() < share);
            Vector::from_numerators((0..dense.len()).map(|i| (i, entry())), 10_u8.into())
        });
        let [alone, shared] = [1, 4].map(|threads| {
            let (matrix, pace) = (integer_matrix(&dense), Pace { threads, ..Pace::default() });
            matrix.factor_regular(&pace).unwrap();
            matrix.lift_both(&b, &c, &pace).unwrap()
        });
        assert_solves(&dense, Side::Plain, &alone[0], &b);
        assert_solves(&dense, Side::Transposed, &alone[1], &c);
        for (x, y) in alone.iter().zip(&shared) {
            assert!(x.numerators() == y.numerators() && x.denominator() == y.denominator());
        }
    }
}

#[test]
fn numerators_are_right_or_refused_whatever_denominator_they_are_given() {
    let (mut rng, pace, field, mut outcomes) = (Rng::with_seed(6), Pace::default(), field(), [0; 2]);
    for _ in 0..40 {
        let dense = shaped_matrix(&mut rng);
        if dense.iter().flatten().any(|value| value.bit_len() > 90) {
            continue;
        }
        let (mut rows, mut lu, matrix) = (Lists::default(), Lu::default(), integer_matrix(&dense));
        for row in &dense {
            rows.add(row.iter().map(|value| i128::try_from(value).unwrap()).enumerate().filter(|entry| entry.1 != 0));
        }
        lu.matrix().transpose(&rows, dense.len(), 0, |value| field.entry(field.residue(value)));
        lu.factor(field, dense.len(), &pace).unwrap();
        matrix.factor_regular(&pace).unwrap();
        let (factors, rhs) = ((field, lu), Vector::from_dense(words(&mut rng, dense.len(), 99)));
        let (system, x) =
            (Congruence::new(&rows, &[], false, &factors), matrix.lift(Side::Plain, &rhs, &pace).unwrap());
        let (least, bits) = (x.denominator(), x.numerators().iter().map(BitTest::bit_len).max().unwrap());
        let lacking = least / crate::arith::gcd(least, &UBig::from(8 * 9 * 17 * 37_u32));
        for (denominator, numerator_bits) in [(lacking, bits), (least + 1_u8, bits), (least.clone(), bits / 2)] {
            let (multiple, radix) = (&UBig::ONE, &mut Radix::new(field));
            let expansion = &mut Expansion::new(&system, Feed::new(&rhs, multiple, radix));
            let mut assembly = Assembly { system: &system, rhs: &rhs, multiple, radix, expansion, pace: &pace };
            let found = assembly.numerators(&Recognized { numerator_bits, denominator }).unwrap();
            outcomes[usize::from(found.is_some())] += 1;
            if let Some((x, multiple)) = found {
                assert_solves(&dense, Side::Plain, &Vector::from_numerators(x.into_iter().enumerate(), multiple), &rhs);
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 20), "{outcomes:?}");
}
