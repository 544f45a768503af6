//! The kernels of lifting against plain big integers, and long answers of each kind by multiplying back.

use dashu::base::{BitTest, RemEuclid};
use fastrand::Rng;

use super::congruence::Congruence;
use super::convergents::Convergents;
use super::digits::{DigitSum, Feed, Radix};
use super::exact::Side;
use super::expansion::Expansion;
use super::field::{Field, Modular};
use super::kernels::{HALF_BITS, dot_halves, multiply_halves};
use super::numerators::Assembly;
use super::reconstruct::{Recognized, fraction_of_residue};
use super::residues::{BATCH, Pieces};
use super::strips::Strips;
use super::substitution::Substitution;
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

/// Solves both ways, on one thread and on `threads`.
fn solves_alike(dense: &[Vec<IBig>], [b, c]: [&Vector; 2], threads: usize) {
    let [alone, shared] = [1, threads].map(|threads| {
        let (matrix, pace) = (integer_matrix(dense), Pace { threads, ..Pace::default() });
        matrix.factor_regular(&pace).unwrap();
        matrix.lift_both(b, c, &pace).unwrap()
    });
    assert_solves(dense, Side::Plain, &alone[0], b);
    assert_solves(dense, Side::Transposed, &alone[1], c);
    for (x, y) in alone.iter().zip(&shared) {
        assert!(x.numerators() == y.numerators() && x.denominator() == y.denominator());
    }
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

/// At random, or all nearly as large as can be.
fn residues(rng: &mut Rng, len: usize, field: Modular) -> Vec<u64> {
    let least = if rng.bool() { 0 } else { field.prime - 2 };
    (0..len).map(|_| rng.u64(least..field.prime)).collect()
}

#[test]
fn a_long_product_modulo_the_prime_never_wraps() {
    let (mut rng, field) = (Rng::with_seed(2), field());
    for len in (0..100).chain([2048, 2049, 7000]).cycle().take(2000) {
        let (entries, x) = (residues(&mut rng, len, field), residues(&mut rng, len + 1, field));
        let plain = entries.iter().zip(&x[1..]).fold(0, |rest, (&entry, &x)| field.sub_mul(rest, entry, x));
        assert_eq!(field.negated_dot(&entries, &x[1..]), plain);
        assert_eq!(field.negated(Pieces::new(&x).dot(&entries, 1)), plain);
    }
}

#[test]
fn a_batch_of_columns_is_subtracted_modulo_each_prime_as_one_by_one() {
    let mut rng = Rng::with_seed(7);
    for (field, len) in Modular::all().take(3).flat_map(|field| (40..140).map(move |len| (field, len))) {
        let [mut target, columns, weights] = [len, BATCH * (len + 3), BATCH].map(|len| residues(&mut rng, len, field));
        let one_by_one = |i: usize| {
            (0..BATCH).fold(target[i], |rest, j| field.sub_mul(rest, columns[j * (len + 3) + i], weights[j]))
        };
        let expected: Vec<_> = (0..len).map(one_by_one).collect();
        field.sub_columns(&mut target, &columns, len + 3, weights.try_into().unwrap());
        assert_eq!(target, expected);
    }
}

#[test]
fn a_denominator_shows_once_there_are_twice_its_digits_and_not_before() {
    let (mut rng, field) = (Rng::with_seed(8), field());
    let prime = IBig::from(field.prime);
    for _ in 0..60 {
        // Powers of distinct primes have no common factor.
        let (numerator, denominator) = (-IBig::from(3).pow(rng.usize(..900)), IBig::from(7).pow(rng.usize(..500)));
        let inverse = field.mul(field.inverse(field.entry(field.big_residue(&denominator))), 1);
        let needed = 2 * numerator.bit_len().max(denominator.bit_len());
        let (mut convergents, mut rest, mut known) = (Convergents::new(field), numerator, 0);
        while 62 * known < needed + 200 {
            let (mut digits, mut power) = (IBig::ZERO, IBig::ONE);
            for _ in 0..rng.usize(1..6) {
                let digit = &rest * inverse % &prime;
                rest = (rest - &digit * &denominator) / &prime;
                (digits, power, known) = (digits + digit * &power, power * &prime, known + 1);
            }
            convergents.extend(&digits, &power.try_into().unwrap());
            match convergents.denominator() {
                Some(found) => assert_eq!(IBig::from(found), denominator),
                None => assert!(62 * known < needed + 30),
            }
        }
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
    let (mut visits, mut with_strips) = (0, 0);
    strips.visit(&(0..500).collect::<Vec<_>>(), |label, held| {
        let mut found = vec![0; 200];
        found[held.first..][..held.strip.len()].copy_from_slice(held.strip);
        held.indices.iter().zip(held.scattered).for_each(|(&j, value)| found[j as usize] += value);
        assert_eq!((label, &found), (visits, &rows[visits]));
        (visits, with_strips) = (visits + 1, with_strips + usize::from(!held.strip.is_empty()));
    });
    assert!(visits == 500 && (100..450).contains(&with_strips));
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
        solves_alike(&dense, [&b, &c], 4);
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

/// Three entries in each row beside the diagonal, near to it and of this many bits.
fn tangled_matrix(rng: &mut Rng, size: usize, bits: u32) -> Vec<Vec<IBig>> {
    let mut dense = vec![vec![IBig::ZERO; size]; size];
    for (i, row) in dense.iter_mut().enumerate() {
        for j in [i, i + 1, i + size - 1, i + size - 5 + rng.usize(..11)] {
            row[j % size] = IBig::from(rng.i64(..) >> (64 - bits) | 1) * rng.choice([1, 1, 2, 15]).unwrap();
        }
    }
    dense
}

#[test]
fn elimination_gives_the_unknowns_that_no_single_equation_does() {
    let (mut rng, pace, field, size) = (Rng::with_seed(9), Pace::default(), field(), 80);
    for _ in 0..20 {
        let (dense, mut rows, mut lu) = (tangled_matrix(&mut rng, size, 20), Lists::default(), Lu::default());
        for row in &dense {
            rows.add(row.iter().map(|value| i128::try_from(value).unwrap()).enumerate().filter(|entry| entry.1 != 0));
        }
        lu.matrix().transpose(&rows, size, 0, |value| field.entry(field.residue(value)));
        lu.factor(field, size, &pace).unwrap();
        let (factors, x) = ((field, lu), words(&mut rng, size, i64::MAX));
        let rhs = Vector::from_numerators(
            dense.iter().map(|row| row.iter().zip(&x).map(|(a, &x)| a * x).sum()).enumerate(),
            UBig::ONE,
        );
        // The longer the unknowns are said to be, the more elimination pays.
        let left = [100, 700, 20_000].map(|length| {
            let system = Congruence::new(&rows, &[], false, &factors);
            let plan = Substitution::new(&system, &rhs, &vec![length; size], &pace).unwrap();
            let mut found: Vec<_> = (0..size).map(|j| IBig::from(x[j]) * u8::from(!plan.gives(j)) * 3_u8).collect();
            assert_eq!(plan.complete(3_u8.into(), &mut found, 0, &pace), Ok(Some(3_u8.into())));
            assert!(found.iter().zip(&x).all(|(found, &x)| *found == IBig::from(x) * 3_u8));
            (0..size).filter(|&j| !plan.gives(j)).count()
        });
        assert!(left[0] >= left[1] && left[0] > 0 && left[2] == 0, "{left:?}");
    }
}

#[test]
fn long_answers_of_sparse_and_dense_systems_are_alike_on_any_threads() {
    let mut rng = Rng::with_seed(10);
    let full = (0..150).map(|_| (0..150).map(|_| rng.i16(..).into()).collect()).collect();
    for dense in [tangled_matrix(&mut rng, 450, 60), full] {
        let [b, c] = [(); 2].map(|()| Vector::from_dense((0..dense.len()).map(|_| rng.i64(-99..99))));
        solves_alike(&dense, [&b, &c], 2);
    }
}

#[test]
fn a_fraction_that_fits_only_the_first_digits_is_not_recognized() {
    let prime = Modular::all().next().unwrap().prime;
    let (short, power) = (IBig::from(3).pow(300), |digits| UBig::from(prime).pow(digits));
    let value = &short + IBig::from(7).pow(200) * power(16);
    let denominator = |digits| Some(fraction_of_residue(value.clone(), &power(digits), prime, 470)?.denominator);
    assert_eq!([16, 17, 18, 19].map(denominator), [Some(UBig::ONE), None, None, None]);
}
