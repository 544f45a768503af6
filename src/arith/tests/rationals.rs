//! Arithmetic and text.

use dashu::base::{BitTest, UnsignedAbs};
use dashu::rational::RBig;
use fastrand::Rng;

use super::{assert_same, cases, integer, number};
use crate::arith::{IBig, Rational, UBig, gcd, lcm};
use crate::base::{MAX_DIGITS, MAX_EXPONENT, NumberError};

#[test]
fn overflow_promotes_and_cancellation_demotes() {
    cases(30_000, |rng| {
        let ((a, plain_a), (b, plain_b)) = (number(rng), number(rng));
        assert_same(&(&a + &b), &(&plain_a + &plain_b));
        assert_same(&(&a - &b), &(&plain_a - &plain_b));
        assert_same(&(&a * &b), &(&plain_a * &plain_b));
        assert_same(&-&a, &-&plain_a);
        assert_same(&(&a + &b - &b), &plain_a);
        match a.checked_div(&b) {
            Ok(quotient) => assert_same(&quotient, &(&plain_a / &plain_b)),
            Err(error) => assert_eq!((error, plain_b), (NumberError::ZeroDenominator, RBig::ZERO)),
        }
    });
}

#[test]
fn order_and_rounding_follow_their_definitions() {
    cases(30_000, |rng| {
        let (a, b) = (number(rng).0, number(rng).0);
        let order = (a.top() * b.bottom()).cmp(&(b.top() * a.bottom()));
        assert_eq!((a.cmp(&b), a == b, a.sign()), (order, order.is_eq(), a.top().cmp(&IBig::ZERO)));
        let (floor, ceil) = (a.floor(), a.ceil());
        assert!(floor.is_integer() && floor <= a && a <= ceil && ceil - floor == i32::from(!a.is_integer()).into());
    });
}

#[test]
fn the_extreme_words_convert_both_ways() {
    let edges = [i64::MIN, i64::MIN + 1, -2, -1, 1, 2, i64::MAX];
    for (top, bottom) in edges.into_iter().flat_map(|top| edges.map(|bottom| (top, bottom))) {
        let (ours, plain) = (Rational::new(top, bottom).unwrap(), RBig::from(top) / RBig::from(bottom));
        assert_same(&ours, &plain);
        let pair = i64::try_from(plain.numerator()).ok().zip(i64::try_from(plain.denominator()).ok());
        assert_eq!(ours.to_i64_pair(), pair);
    }
    assert_same(&u64::MAX.into(), &u64::MAX.into());
    assert_eq!(Rational::new(1, 0), Err(NumberError::ZeroDenominator));
}

#[test]
fn limbs_and_text_read_back() {
    assert_eq!(Rational::from_limbs(true, &[0, 3, 0], &[6]).unwrap().to_string(), "-9223372036854775808");
    assert_eq!(Rational::from_limbs(false, &[1], &[0, 0]), Err(NumberError::ZeroDenominator));
    cases(5000, |rng| {
        let (a, plain) = number(rng);
        let (top, bottom) = a.to_limbs();
        assert_same(&Rational::from_limbs(a.sign().is_lt(), &top, &bottom).unwrap(), &plain);
        assert_eq!(a.to_string(), plain.to_string());
        assert_same(&a.to_string().parse().unwrap(), &plain);
    });
}

#[test]
fn decimals_are_read_exactly() {
    cases(5000, |rng| {
        let (digits, exponent) = (integer(rng).unsigned_abs().to_string(), rng.i32(-30..30));
        let (before, after) = digits.split_at(rng.usize(..=digits.len()));
        let shift = exponent - after.len() as i32;
        let power = RBig::from(UBig::from(10_u8).pow(shift.unsigned_abs() as usize));
        let whole = -RBig::from(digits.parse::<IBig>().unwrap());
        let text = format!(" -{before}.{after}{}{exponent:+} ", rng.choice(['e', 'E', 'd', 'D']).unwrap());
        assert_same(&text.parse().unwrap(), &if shift < 0 { whole / power } else { whole * power });
        let (word, places) = (rng.i64(-999_999_999..999_999_999) * 10_i64.pow(rng.u32(..9)), rng.u32(..=18));
        assert_same(&Rational::from_decimal(word, places), &(RBig::from(word) / RBig::from(10_i64.pow(places))));
    });
}

#[test]
fn text_that_is_no_number_is_refused() {
    // dashu's own parser would take underscores and a second sign.
    let long = ["1_000000000000000000000", "+-10000000000000000000000"];
    for text in
        ["", ".", "-", "e5", "1e", "1e+", "1.2.3", "1/2/3", "1/", "0x10", "1 2", "inf", "nan", "٣"].iter().chain(&long)
    {
        assert_eq!(text.parse::<Rational>(), Err(NumberError::Malformed(text.to_string())));
    }
    assert_eq!("1/0.0".parse::<Rational>(), Err(NumberError::ZeroDenominator));
    assert_eq!("1".repeat(MAX_DIGITS + 1).parse::<Rational>(), Err(NumberError::TooManyDigits(MAX_DIGITS + 1)));
    assert!(matches!(format!("1e-{}", MAX_EXPONENT + 1).parse::<Rational>(), Err(NumberError::ExponentTooLarge(_))));
}

#[test]
fn a_decimal_has_the_digits_that_the_standard_library_prints() {
    let decimal = |text: &str, digits| text.parse::<Rational>().unwrap().to_decimal(digits);
    assert_eq!([decimal("41873/2", 9), decimal("-9.996", 3), decimal("1/8e399", 5)], ["20936.5", "-10", "1.25e-400"]);
    cases(3000, |rng| {
        // An odd mantissa of 53 bits is never a tie at these digits.
        let (double, digits) = (f64::from_bits(rng.u64(900 << 52..1030 << 52) | 1), rng.usize(1..20));
        let printed = format!("{double:.*e}", digits - 1);
        assert_eq!(Rational::from_f64(double).unwrap().to_decimal(digits).parse::<Rational>(), printed.parse());
    });
}

#[test]
fn greatest_common_divisors_agree_with_euclid_also_at_zero() {
    cases(5000, |rng| {
        let common = integer(rng).unsigned_abs();
        let (a, b) = (integer(rng).unsigned_abs() * &common, integer(rng).unsigned_abs() * common);
        let mut pair = (a.clone(), b.clone());
        while !pair.1.is_zero() {
            pair = (pair.1.clone(), pair.0 % pair.1);
        }
        assert_eq!(gcd(&a, &b), pair.0);
        assert!(a.is_zero() || b.is_zero() || lcm(&a, &b) * pair.0 == a * b);
    });
}

#[test]
fn dashu_measures_and_writes_integers_as_we_assume() {
    // Lengths are those of the magnitude, not of the two's complement; bytes have no leading zero.
    assert_eq!([0, -1, -128, 128].map(|value| IBig::from(value).bit_len()), [0, 1, 8, 8]);
    assert!(UBig::ZERO.to_le_bytes().is_empty() && *UBig::from(256_u16).to_be_bytes() == [1, 0]);
    assert_eq!((i64::try_from(IBig::from(i64::MIN)), IBig::from(-7) / 2), (Ok(i64::MIN), IBig::from(-3)));
}

#[test]
fn changes_in_place_agree_with_plain_fractions_and_leave_no_trace() {
    let mut rng = Rng::with_seed(40);
    let operand = |rng: &mut Rng| match (integer(rng), rng.u8(..12)) {
        (_, 0) => number(rng),
        (whole, _) => (Rational::from_integer(whole.clone()), RBig::from(whole)),
    };
    let hasher = std::hash::BuildHasherDefault::<std::hash::DefaultHasher>::default();
    let hash = |value: &Rational| std::hash::BuildHasher::hash_one(&hasher, value);
    for _ in 0..5000 {
        let (mut ours, mut plain) = operand(&mut rng);
        for _ in 0..6 {
            let ((a, plain_a), (b, plain_b)) = (operand(&mut rng), operand(&mut rng));
            match rng.u8(..6) {
                0 => (ours += &a, plain += plain_a),
                1 => (ours -= &a, plain -= plain_a),
                2 => (ours *= &a, plain *= plain_a),
                3 => (ours.add_product(&a, &b), plain += plain_a * plain_b),
                4 => (ours.sub_product(&a, &b), plain -= plain_a * plain_b),
                // All but `a` cancels, which may be short again.
                _ => (ours -= &ours - &a, plain = plain_a),
            };
            let fresh = Rational::from_big(plain.clone());
            assert!(ours == fresh && ours.clone() == fresh && hash(&ours) == hash(&fresh), "{ours} is not {fresh}");
        }
    }
}
