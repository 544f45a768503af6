//! Solves are judged by multiplying back, and wide floats against exact arithmetic.

use super::exact::{IntegerMatrix, Side};
use super::{BasisInverse, Deficiency, Floats, Keep, Lists, Lu, Scattered};
use crate::arith::{IBig, Pace, Rational, Real, UBig, Vector, Wide};

pub(super) fn integer_matrix(dense: &[Vec<IBig>]) -> IntegerMatrix {
    let mut matrix = IntegerMatrix::new(dense[0].len());
    for row in dense {
        matrix.add_row();
        row.iter()
            .enumerate()
            .filter(|(_, value)| !value.is_zero())
            .for_each(|(j, value)| matrix.put(j, value.clone()));
    }
    matrix
}

pub(super) fn assert_solves(dense: &[Vec<IBig>], side: Side, x: &Vector, rhs: &Vector) {
    let at = |i: usize, j: usize| if side == Side::Plain { &dense[i][j] } else { &dense[j][i] };
    let product = (0..dense.len()).map(|i| (i, x.entries().map(|(j, numerator)| at(i, j) * numerator).sum()));
    assert_eq!(&Vector::from_numerators(product, x.denominator().clone()), rhs);
}

fn solves_both_ways(dense: &[Vec<IBig>], rhs: &Vector) {
    let (matrix, pace) = (integer_matrix(dense), Pace::default());
    matrix.factor_regular(&pace).unwrap();
    for side in [Side::Plain, Side::Transposed] {
        assert_solves(dense, side, &matrix.lift(side, rhs, &pace).unwrap(), rhs);
    }
}

#[test]
fn a_few_very_long_numbers_among_short_ones_are_eliminated() {
    let mut random = fastrand::Rng::with_seed(4);
    for round in 0..30 {
        let size = random.usize(11..30);
        let mut entry = |i: usize, j: usize| IBig::from(if i == j { 99 } else { random.i64(-3..4) * random.i64(0..2) });
        let mut dense: Vec<Vec<_>> = (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect();
        let long = IBig::from(7).pow(5000);
        dense[..round % 3].iter_mut().flatten().for_each(|value| *value = &*value * &long + 1);
        random.shuffle(&mut dense);
        let rhs = Vector::from_numerators((0..size).map(|i| (i, &long * (i % 3) + 1)), UBig::ONE);
        assert!(super::elimination::pays(size, &[], &rhs));
        solves_both_ways(&dense, &rhs);
    }
}

#[test]
fn lifting_solves_systems_of_every_density_and_entry_size() {
    let (mut random, pace, mut solved) = (fastrand::Rng::with_seed(1), Pace::default(), 0);
    for _ in 0..300 {
        let (size, share) = (random.usize(1..40), random.f64());
        let shift = random.choice([0, 0, 20, 70, if size <= 10 { 9000 } else { 200 }]).unwrap();
        let mut entry = |present: f64| match random.f64() < present {
            true => (IBig::from(random.i64(-9..10)) << random.usize(0..=shift)) + random.i64(-1..2),
            false => IBig::ZERO,
        };
        let dense: Vec<Vec<_>> =
            (0..size).map(|i| (0..size).map(|j| entry(if i == j { 1.0 } else { share })).collect()).collect();
        let rhs = Vector::from_numerators((0..size).map(|i| (i, entry(0.7))), 6_u8.into());
        let rhs =
            Vector::default().plus_multiple(&Rational::dyadic(3.into(), random.i64(0..2) * random.i64(0..600)), &rhs);
        let matrix = integer_matrix(&dense);
        if matrix.factor(&pace).unwrap() != Deficiency::default() {
            continue;
        }
        solves_both_ways(&dense, &rhs);
        solved += 2;
    }
    assert!(solved > 400);
}

#[test]
fn a_long_answer_of_a_banded_system_is_the_same_together_and_alone() {
    let (mut random, size) = (fastrand::Rng::with_seed(5), 500);
    let mut entry = |i: usize, j: usize| IBig::from(if i.abs_diff(j) <= 1 { random.i64(1..1 << 40) } else { 0 });
    let dense: Vec<Vec<_>> = (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect();
    let rhs = Vector::from_dense((0..size as i64).map(|i| i % 7 - 3));
    solves_both_ways(&dense, &rhs);
    let (matrix, pace) = (integer_matrix(&dense), Pace::default());
    matrix.factor_regular(&pace).unwrap();
    let together = matrix.clone().lift_both(&rhs, &rhs, &Pace { threads: 4, ..Pace::default() }).unwrap();
    let alone = [Side::Plain, Side::Transposed].map(|side| matrix.lift(side, &rhs, &pace).unwrap());
    assert!(alone[0].denominator().as_words().len() > 250);
    assert!(alone == together);
}

#[test]
fn a_determinant_that_the_first_primes_divide_is_still_solved() {
    let product = super::field::Modular::all().take(3).map(|field| IBig::from(field.prime)).product::<IBig>();
    let (matrix, pace) = (integer_matrix(&[vec![product.clone()]]), Pace::default());
    matrix.factor_regular(&pace).unwrap();
    let x = matrix.lift(Side::Plain, &Vector::from_dense([1]), &pace).unwrap();
    assert_eq!(x.get(0), Rational::ONE / Rational::from_integer(product));
}

#[test]
fn a_dependent_column_is_reported() {
    let dense = [[1, 2, 3], [2, 4, 7], [3, 6, 1]].map(|row| row.map(IBig::from).to_vec());
    let deficiency = integer_matrix(&dense).factor(&Pace::default()).unwrap();
    assert!(deficiency.rows.len() == 1 && matches!(deficiency.columns[..], [0 | 1]));
}

#[test]
fn a_guess_is_recognized_only_if_it_solves_the_system() {
    let matrix = integer_matrix(&[[3, 0], [1, 7]].map(|row| row.map(IBig::from).to_vec()));
    let rhs = Vector::from_dense([1, 1]);
    let x = matrix.recognize(Side::Plain, &rhs, &[1.0 / 3.0, 2.0 / 21.0]).unwrap();
    assert_eq!(x.to_dense(2), [Rational::new(1, 3).unwrap(), Rational::new(2, 21).unwrap()]);
    assert_eq!(matrix.recognize(Side::Plain, &rhs, &[1.0 / 3.0, 0.1]), None);
    assert_eq!(matrix.recognize(Side::Plain, &rhs, &[f64::NAN, f64::INFINITY]), None);
}

#[test]
fn updated_and_bordered_factors_solve_with_the_new_matrix() {
    let (mut random, field, mut size) = (fastrand::Rng::with_seed(2), Floats::<f64>::default(), 70);
    let mut column = |diagonal: usize, size: usize| -> Vec<f64> {
        (0..size).map(|i| if i == diagonal { 9.0 } else { f64::from(random.u8(..20) == 0) * random.f64() }).collect()
    };
    let nonzeros = |dense: &[f64]| dense.iter().copied().enumerate().filter(|entry| entry.1 != 0.0).collect::<Vec<_>>();
    let mut columns: Vec<_> = (0..size).map(|diagonal| column(diagonal, size)).collect();
    let mut lu = Lu::default();
    let matrix = lu.matrix();
    columns.iter().for_each(|column| matrix.add(nonzeros(column)));
    assert_eq!(lu.factor(field, size, &Pace::default()).unwrap(), Deficiency::default());
    for round in 0..150 {
        if round % 20 == 0 {
            let (mut rows, count) = (Lists::default(), 1 + round % 3);
            for _ in 0..count {
                let row = column(usize::MAX, size);
                rows.add(nonzeros(&row));
                columns.iter_mut().zip(row).for_each(|(column, value)| column.push(value));
            }
            lu.add_rows(&rows, &vec![-2.0; count]);
            size += count;
            columns.extend((size - count..size).map(|own| (0..size).map(|i| -2.0 * f64::from(i == own)).collect()));
        }
        let (position, density) = (round * 13 % size, (round % 2) as f32);
        let entering = column(position, size);
        let mut x = Scattered { values: crate::base::array![0.0; size], places: Default::default(), density };
        let mut y = x.clone();
        nonzeros(&entering).into_iter().for_each(|(i, value)| x.put(i, value));
        y.put(position, 1.0);
        if round % 3 == 0 {
            let mut double = x.clone();
            double.values.iter_mut().for_each(|value| *value *= 2.0);
            lu.sweep([&mut x, &mut double], Keep::ForUpdate);
            lu.sweep_transposed(&mut y, Keep::ForUpdate);
            assert!(x.values.iter().zip(&double.values).all(|(x, double)| (2.0 * x - double).abs() < 1e-12));
        } else {
            lu.solve(field, &mut x, Keep::ForUpdate);
            lu.solve_transposed(field, &mut y, Keep::ForUpdate);
        }
        for k in 0..size {
            assert!((x.iter().map(|(j, value)| columns[j][k] * value).sum::<f64>() - entering[k]).abs() < 1e-9);
            assert!(
                (y.iter().map(|(i, value)| columns[k][i] * value).sum::<f64>() - f64::from(k == position)).abs() < 1e-9
            );
        }
        lu.update(position, x.values[position]);
        columns[position] = entering;
    }
}

#[test]
fn a_dense_inverse_follows_columns_and_logical_variables_in_and_out() {
    let (mut random, size, count, pace) = (fastrand::Rng::with_seed(6), 45, 110, Pace::default());
    let mut columns = Lists::default();
    (0..size).for_each(|row| columns.add([(row, -1.0)]));
    for _ in size..count {
        columns.add((0..size).map(|row| (row, random.f64() * 3.0 - 2.0)).filter(|entry| entry.1 > -0.5));
    }
    let logicals: Vec<u32> = (0..size as u32).collect();
    let (mut basis, mut lu) = (logicals.clone(), Lu::default());
    let matrix = lu.matrix();
    (0..size).for_each(|row| matrix.add(columns.iter(row)));
    lu.factor(Floats::default(), size, &pace).unwrap();
    let mut inverse = BasisInverse::new(&mut lu, &columns, &logicals, &basis, &pace).unwrap().unwrap();
    let (mut x, mut y, mut kinds) = (Scattered::<f64>::default(), Scattered::default(), [0; 4]);
    for round in 0..600 {
        let entering =
            std::iter::repeat_with(|| random.usize(..count)).find(|&j| !basis.contains(&(j as u32))).unwrap();
        x.reset(size);
        columns.iter(entering).for_each(|(row, value)| x.put(row, value));
        if round % 3 == 0 {
            let mut double = x.clone();
            double.values.iter_mut().for_each(|value| *value *= 2.0);
            inverse.solve_pair(&mut x, &mut double);
            assert!(x.values.iter().zip(&double.values).all(|(x, double)| (2.0 * x - double).abs() < 1e-12));
        } else {
            inverse.solve(&mut x, Keep::ForUpdate, false);
        }
        let mut residual = vec![0.0; size];
        for (variable, weight) in x.iter().map(|(at, value)| (basis[at] as usize, value)).chain([(entering, -1.0)]) {
            columns.iter(variable).for_each(|(row, value)| residual[row] += weight * value);
        }
        assert!(residual.iter().all(|value| value.abs() < 1e-8));
        let position = x.iter().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).unwrap().0;
        y.reset(size);
        y.put(position, 1.0);
        inverse.solve_transposed(&mut y, Keep::ForUpdate, round % 2 == 0);
        for (at, &variable) in basis.iter().enumerate() {
            let product: f64 = columns.iter(variable as usize).map(|(row, value)| value * y.values[row]).sum();
            assert!((product - f64::from(at == position)).abs() < 1e-8);
        }
        kinds[2 * usize::from(entering < size) + usize::from((basis[position] as usize) < size)] += 1;
        inverse.update(position, entering, x.values[position]);
        basis[position] = entering as u32;
        if round % 50 == 0 {
            inverse.fit(&columns, &logicals, &basis);
        }
    }
    assert!(kinds.iter().all(|&pivots| pivots > 10) && !inverse.is_worn(), "{kinds:?}");
}

#[test]
fn wide_floats_agree_with_exact_arithmetic_far_outside_the_range_of_doubles() {
    agree_with_exact_arithmetic::<2>(1e-36);
    agree_with_exact_arithmetic::<3>(1e-55);
    agree_with_exact_arithmetic::<4>(1e-74);
    agree_with_exact_arithmetic::<8>(1e-150);
}

fn agree_with_exact_arithmetic<const WORDS: usize>(error: f64) {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..2000 {
        let scale = random.i64(-5000..5000);
        let mut number = || {
            let top = Rational::dyadic(IBig::from(random.i64(..) | 1), scale + random.i64(-130..130));
            top / Rational::from_integer(UBig::from(random.u64(1..)).into())
        };
        let (a, b) = (number(), number());
        let wide = |value: &Rational| Wide::<WORDS>::exact(value, 0);
        let (x, y) = (wide(&a), wide(&b));
        let close = |got: Wide<WORDS>, wanted: Rational, size: Wide<WORDS>| {
            (got - wide(&wanted)).abs() <= size.abs() * Wide::of(error)
        };
        assert!(close(x + y, &a + &b, x.abs() + y.abs()) && close(x - y, &a - &b, x.abs() + y.abs()));
        assert!(close(x * y, &a * &b, x * y) && close(x / y, &a / &b, x / y));
        assert_eq!(x < y, a < b);
        assert!(((x / y).to_f64() / (&a / &b).approximate() - 1.0).abs() < 1e-14);
    }
}

#[test]
fn wide_floats_are_right_to_their_last_bits_on_words_that_carry_and_cancel() {
    are_right_to_their_last_bits::<2>();
    are_right_to_their_last_bits::<4>();
    are_right_to_their_last_bits::<8>();
}

fn are_right_to_their_last_bits<const WORDS: usize>() {
    let (mut random, bits) = (fastrand::Rng::with_seed(7), 64 * WORDS as i64);
    let exact = |x: Wide<WORDS>| Rational::dyadic(x.truncated(4 * bits + 600), -4 * bits - 600);
    let close = |got, wanted: Rational, size: Rational| {
        (exact(got) - wanted).abs() <= size.abs() * Rational::dyadic(IBig::ONE, 6 - bits)
    };
    for _ in 0..1000 {
        let (a, b, c) = {
            let mut number = || {
                let mut word = || [0, 1, 1 << 63, u64::MAX, random.u64(..), random.u64(..)][random.usize(..6)];
                let top = (0..WORDS).fold(IBig::ZERO, |high, _| (high << 64) + word());
                let reach = random.choice([1, 1, 40]).unwrap();
                Rational::dyadic(if random.bool() { top } else { -top }, random.i64(-reach..=reach) - bits)
            };
            (number(), number(), number())
        };
        let [x, y, z] = [&a, &b, &c].map(|value| Wide::<WORDS>::exact(value, 0));
        assert_eq!(exact(x), a);
        assert!(b.is_zero() || close(x / y, &a / &b, &a / &b));
        for sum in [z, x * y, -(x * y), x * y + z * Wide::of(1e-15)] {
            let size = exact(sum).abs() + (&a * &b).abs();
            assert!(close(sum.minus_product(x, y), exact(sum) - &a * &b, size.clone()));
            assert!(close(sum.plus_product(x, y), exact(sum) + &a * &b, size));
        }
        assert!(x == Wide::ZERO || !Wide::INFINITY.minus_product(x, y).is_finite() && -x / x == -Wide::ONE);
    }
}
