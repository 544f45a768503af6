//! Doubles and wide floats.

use fastrand::Rng;

use super::{cases, number};
use crate::arith::{DoubleDouble, IBig, Rational, Real, Rounding, Wide};
use crate::base::NumberError;

fn exact(double: f64) -> Rational {
    Rational::from_f64(double).unwrap()
}

/// Of any sign and exponent, subnormal ones often.
fn double(rng: &mut Rng) -> f64 {
    let size = f64::from_bits(rng.u64(..f64::MAX.to_bits()) >> rng.choice([0, 0, 0, 11, 60]).unwrap());
    if rng.bool() { size } else { -size }
}

fn roundings(value: &Rational) -> [f64; 3] {
    [Rounding::Down, Rounding::Nearest, Rounding::Up].map(|rounding| value.to_f64(rounding))
}

#[test]
fn a_double_means_its_exact_binary_value() {
    assert_eq!(exact(0.1).to_string(), "3602879701896397/36028797018963968");
    assert_eq!(
        [f64::NAN, f64::NEG_INFINITY].map(Rational::try_from),
        [NumberError::NotANumber, NumberError::Infinite].map(Err)
    );
    let edges = [0.0, -0.0, 2_f64.powi(62), 2_f64.powi(63), -2_f64.powi(63), f64::MAX, f64::MIN_POSITIVE, 5e-324];
    let mut rng = Rng::with_seed(0);
    for double in edges.into_iter().chain((0..1000).map(|_| double(&mut rng))) {
        assert_eq!(exact(double), format!("{double:.1074}").parse().unwrap());
        assert_eq!(roundings(&exact(double)), [double; 3]);
    }
}

#[test]
fn a_number_between_two_doubles_rounds_to_the_right_one() {
    cases(3000, |rng| {
        let low = double(rng);
        let high = low.next_up();
        let between = |share: &str| exact(low) + (exact(high) - exact(low)) * share.parse::<Rational>().unwrap();
        let even = if low.to_bits().is_multiple_of(2) { low } else { high };
        for (share, nearest) in [("1e-30", low), ("0.4999999999999999999999", low), ("1/2", even), ("501/1001", high)] {
            assert_eq!(roundings(&between(share)), [low, nearest, high], "{share}");
        }
    });
}

#[test]
fn numbers_past_the_range_of_doubles_round_outwards_or_to_its_edge() {
    let rounded = |text: &str| roundings(&text.parse().unwrap());
    assert_eq!(rounded("1e400"), [f64::MAX, f64::INFINITY, f64::INFINITY]);
    assert_eq!(rounded("-1e4000"), [f64::NEG_INFINITY, f64::NEG_INFINITY, f64::MIN]);
    assert_eq!(rounded("1.7976931348623158e308"), [f64::MAX, f64::MAX, f64::INFINITY]);
    assert_eq!(rounded("1e-400"), [0.0, 0.0, 5e-324]);
    assert_eq!(["1e400", "-1e-4000"].map(|text| text.parse::<Rational>().unwrap().approximate()), [f64::MAX, 0.0]);
}

#[test]
fn a_quick_guess_is_within_a_few_units_in_the_last_place() {
    cases(5000, |rng| {
        let value = number(rng).0;
        let nearest = value.to_f64(Rounding::Nearest);
        assert!((value.approximate() - nearest).abs() <= 4.0 * f64::EPSILON * nearest.abs(), "{value}");
    });
}

fn is_as_precise_as_its_mantissa<T: Real>(draw: fn(&mut Rng) -> Rational) {
    cases(400, |rng| {
        let [a, b] = [(); 2].map(|()| draw(rng));
        let (x, y) = (T::exact(&a, 0), T::exact(&b, 0));
        let is_near = |found: T, value: Rational, size: Rational| {
            (found - T::exact(&value, 0)).abs() <= T::exact(&size.abs(), 9 - T::BITS)
        };
        assert!(is_near(x + y, &a + &b, a.abs() + b.abs()) && is_near(x - y, &a - &b, a.abs() + b.abs()), "{a}, {b}");
        assert!(is_near(x * y, &a * &b, &a * &b) && (b.is_zero() || is_near(x / y, &a / &b, &a / &b)), "{a}, {b}");
        assert!(x.partial_cmp(&y).is_some_and(|order| order == a.cmp(&b) || is_near(x, b.clone(), b.clone())));
        assert!(x.is_finite() && -T::INFINITY < x && x < T::INFINITY && !(T::INFINITY - x).is_finite());
    });
    // The last bits are real: what is added there comes back.
    let tiny = T::exact(&Rational::ONE, 4 - T::BITS);
    assert!(T::ONE + tiny - T::ONE == tiny && tiny > T::ZERO && T::of(-0.375).to_f64() == -0.375);
}

#[test]
fn wide_floats_are_as_precise_as_their_mantissas() {
    let draw = |rng: &mut Rng| number(rng).0 * Rational::dyadic(IBig::ONE, rng.choice([0, 0, -3000, 70]).unwrap());
    is_as_precise_as_its_mantissa::<Wide<2>>(draw);
    is_as_precise_as_its_mantissa::<Wide<8>>(draw);
    is_as_precise_as_its_mantissa::<Wide<64>>(draw);
}

#[test]
fn double_doubles_are_as_precise_as_their_mantissas() {
    is_as_precise_as_its_mantissa::<DoubleDouble>(|rng| {
        Rational::new(rng.i64(..), rng.i64(1..)).unwrap() * Rational::dyadic(IBig::ONE, rng.i64(-120..120))
    });
    assert_eq!([(-2.75_f64).truncated(1), 0.75_f64.truncated(4)], [-5, 12].map(IBig::from));
    assert_eq!(DoubleDouble::exact(&Rational::new(-1, 3).unwrap(), 0).truncated(90), -(IBig::ONE << 90) / 3);
}

#[test]
fn double_doubles_overflow_and_treat_infinity_as_doubles_do() {
    let doubles = [0.0, 3.0, -0.5, 2_f64.powi(900), -2_f64.powi(900), f64::INFINITY, f64::NEG_INFINITY, f64::NAN];
    for (a, b) in doubles.into_iter().flat_map(|a| doubles.map(|b| (a, b))) {
        let (x, y) = (DoubleDouble::of(a), DoubleDouble::of(b));
        let pairs =
            [(x + y, a + b), (x - y, a - b), (x * y, a * b), (x / y, a / b), (x.minus_product(x, y), a - a * b)];
        for (found, wanted) in pairs {
            assert!(
                found.high == wanted && found.low.is_finite() || found.high.is_nan() && wanted.is_nan(),
                "{a}, {b}"
            );
        }
        assert_eq!(x.partial_cmp(&y), a.partial_cmp(&b));
    }
    let sizes = [5000, -5000].map(|shift| DoubleDouble::exact(&Rational::from(-3), shift));
    assert_eq!(sizes, [DoubleDouble::of(f64::MIN), DoubleDouble::ZERO]);
}

#[test]
fn a_double_rounds_to_any_grid() {
    assert_eq!(Rational::on_grid(1.4, 0.3, 1), Rational::from(3));
    assert_eq!(Rational::on_grid(1.4, f64::INFINITY, 0), Rational::ZERO);
    assert_eq!(Rational::on_grid(0.0, 0.0, -5), Rational::ZERO);
}
