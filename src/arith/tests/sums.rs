//! The sums on which the checker rests, in each width of integer.

use std::collections::HashSet;

use dashu::rational::RBig;
use fastrand::Rng;

use super::{assert_same, cases, integer, number, positive};
use crate::arith::{
    Accumulator, IBig, LongCombination, Lookup, Numbers, Pace, Rational, Sum, Terms, UBig, Vector, exact_quotient,
};

fn dense(rng: &mut Rng, len: usize, mut entry: impl FnMut(&mut Rng) -> IBig) -> Vec<IBig> {
    let share = rng.choice([0.03, 0.5, 1.0]).unwrap();
    (0..len).map(|_| if rng.f64() < share { entry(rng) } else { IBig::ZERO }).collect()
}

fn vector(dense: &[IBig]) -> Vector {
    Vector::from_numerators(dense.iter().cloned().enumerate(), UBig::ONE)
}

/// The largest integers of this many bits, nearly always of one sign, so that their sums overflow if any can.
fn full(rng: &mut Rng, bits: usize) -> IBig {
    ((IBig::ONE << bits) - IBig::ONE) * if rng.u8(..30) == 0 { -1 } else { 1 }
}

#[test]
fn a_lookup_meets_just_the_shared_columns_in_runs_and_apart() {
    let increasing = |rng: &mut Rng| {
        let (len, gaps, mut next) = (rng.usize(..300), rng.choice([0.0, 0.02, 0.3, 1.0]).unwrap(), rng.u32(..70));
        let step = |_| {
            next += if rng.f64() < gaps { rng.u32(2..40) } else { 1 };
            next - 1
        };
        Vec::from_iter((0..len >> (len % 3 * 2)).map(step))
    };
    cases(3000, |rng| {
        let (indices, columns, mut met) = (increasing(rng), increasing(rng), Vec::new());
        Lookup::new(&indices).meet(&columns, |place, at| met.push((place, at)));
        let shared = columns.iter().enumerate().filter_map(|(place, j)| Some((place, indices.binary_search(j).ok()?)));
        assert_eq!(met, Vec::from_iter(shared));
    });
}

#[test]
fn a_product_of_a_row_and_a_vector_never_wraps() {
    cases(1000, |rng| {
        let (len, bits) = (rng.usize(..100), [(); 2].map(|()| rng.choice([1, 62, 63, 63, 64]).unwrap()));
        let [a, x] = bits.map(|bits| dense(rng, len, |rng| full(rng, bits)));
        let (terms, point) = (Terms::from_vector(&vector(&a)), vector(&x));
        let expected: IBig = a.iter().zip(&x).map(|(a, x)| a * x).sum();
        assert_eq!(terms.dot(&point, &Lookup::new(point.indices())), expected);
    });
}

#[test]
fn a_combination_of_rows_never_wraps_in_any_width() {
    let mut widths = HashSet::new();
    cases(3000, |rng| {
        let (bits, total) = (
            rng.choice([1, 2, 30, 55, 63, 64]).unwrap(),
            rng.choice([64, 128, 256, 384, 2048]).unwrap() - rng.usize(..10),
        );
        let rows: Vec<_> = (0..rng.usize(..9)).map(|_| dense(rng, 3, |rng| full(rng, bits))).collect();
        let terms: Vec<_> = rows.iter().map(|row| Terms::from_vector(&vector(row))).collect();
        let forms: Vec<_> = terms.iter().map(|terms| (terms, full(rng, total.saturating_sub(bits)))).collect();
        let sums = Accumulator::combine(3, &forms, &Pace::default()).unwrap();
        for column in 0..3 {
            assert_eq!(
                sums.get(column),
                rows.iter().zip(&forms).map(|(row, form)| &row[column] * &form.1).sum::<IBig>()
            );
        }
        widths.insert(std::mem::discriminant(&sums));
    });
    assert_eq!(widths.len(), 3);
}

#[test]
fn a_sum_that_reduces_once_is_the_plain_sum() {
    cases(1000, |rng| {
        let (mut sum, mut plain, divisor) = (Sum::default(), RBig::ZERO, positive(rng));
        for _ in 0..rng.usize(..6) {
            let (multiple, (value, plain_value)) = (integer(rng), number(rng));
            sum.add(&multiple, &value);
            plain += plain_value * multiple;
        }
        assert_same(&sum.over(&divisor), &(plain / divisor));
    });
}

#[test]
fn vectors_over_a_common_denominator_hold_their_entries() {
    cases(1000, |rng| {
        let [a, b] = [(); 2].map(|()| [(); 4].map(|()| number(rng).0));
        let (factor, x, y) = (number(rng).0, Vector::from_dense(&a), Vector::from_dense(&b));
        let sum = x.plus_multiple(&factor, &y);
        assert!(sum.to_dense(4).into_iter().eq(a.iter().zip(&b).map(|(a, b)| a + &factor * b)));
        assert!(sum.clone().reduced() == sum && (sum == x) == (factor.is_zero() || y.indices().is_empty()));
    });
}

#[test]
fn a_list_of_numbers_gives_back_what_was_put_in() {
    cases(1000, |rng| {
        let mut make = || {
            let values: Vec<_> = (0..rng.usize(..3)).map(|_| rng.bool().then(|| number(rng).0)).collect();
            let mut numbers = Numbers::default();
            values.iter().for_each(|value| numbers.push(value.as_ref(), f64::INFINITY));
            (numbers, values)
        };
        let ((mut numbers, first), (more, second)) = (make(), make());
        numbers.append(more);
        numbers.remove_places(&[1]);
        numbers.push(Some(&"1e-400".parse().unwrap()), 0.0);
        let kept = first.into_iter().chain(second).enumerate().filter(|entry| entry.0 != 1).map(|entry| entry.1);
        for (index, value) in kept.chain(["1e-400".parse().ok()]).enumerate() {
            assert_eq!((numbers.is_zero(index), numbers.get(index)), (value == Some(Rational::ZERO), value));
        }
    });
}

#[test]
fn a_worker_thread_that_runs_out_of_memory_unwinds_the_caller() {
    use crate::base::{Exhausted, catch_exhaustion};
    let (caller, all_began) = (std::thread::current().id(), std::sync::Barrier::new(3));
    let job = |_, _: &mut [u8]| {
        all_began.wait();
        if std::thread::current().id() != caller {
            Exhausted.unwind();
        }
    };
    let pace = crate::arith::Pace { threads: 3, ..Default::default() };
    assert_eq!(catch_exhaustion(|| pace.split(&mut [0; 3], usize::MAX, job).len()), Err(Exhausted));
}

#[test]
fn a_dot_product_carries_through_every_word() {
    let mut rng = Rng::with_seed(41);
    for _ in 0..2000 {
        let (mut ours, mut plain) = (crate::arith::DotProduct::default(), RBig::ZERO);
        for _ in 0..rng.u8(..30) {
            let all_ones = (IBig::ONE << (64 * rng.usize(..5))) - 1;
            let (factor, entry) = match rng.u8(..4) {
                0 => (number(&mut rng).0, integer(&mut rng)),
                1 => (Rational::from(rng.i64(..)), integer(&mut rng)),
                _ => (Rational::from(i64::MAX), all_ones),
            };
            ours.add(&factor, &entry);
            plain += &*factor.big() * entry;
        }
        assert_eq!(ours.total(), Rational::from_big(plain));
    }
}

#[test]
fn a_long_sum_of_products_changes_sign_and_length_without_loss() {
    cases(1000, |rng| {
        let (mut ours, mut plain) = (crate::arith::LongSum::default(), IBig::ZERO);
        for _ in 0..rng.u8(..12) {
            let [a, b] = [(); 2].map(|()| match rng.choice([0, 0, 1, 2, 23, 24, 40]).unwrap() {
                0 => integer(rng),
                words => full(rng, 64 * words) * rng.choice([1, -1]).unwrap(),
            });
            ours.add_product(&a, &b);
            plain += a * b;
            assert_eq!(ours.total(), plain);
        }
    });
}

#[test]
fn bounds_from_leading_words_hold_the_product_closely() {
    cases(300, |rng| {
        let (len, bits, denominator) = (rng.usize(16..40), rng.choice([1, 63, 200]).unwrap(), UBig::ONE << 1900);
        let a: Vec<_> = (0..len).map(|_| full(rng, bits)).collect();
        let x = dense(rng, len, |rng| if rng.u8(..9) == 0 { integer(rng) } else { full(rng, 1900) });
        let point = Vector::from_numerators(x.iter().cloned().enumerate(), denominator);
        let [low, high] = Terms::from_vector(&vector(&a)).dot_bounds(&point, &Lookup::new(point.indices())).unwrap();
        let product: IBig = a.iter().zip(&x).map(|(a, x)| a * x).sum();
        assert!(low <= product && product <= high && high - low < IBig::ONE << (1800 + bits));
    });
}

/// An integer of up to this many bits: all ones, or at random.
fn ragged(rng: &mut Rng, bits: usize, is_full: bool) -> IBig {
    let bytes: Vec<_> = (0..bits.div_ceil(8)).map(|_| rng.u8(..)).collect();
    if is_full { full(rng, bits) } else { IBig::from_le_bytes(&bytes) >> (8 * bytes.len() - bits) }
}

#[test]
fn short_multiples_of_long_integers_sum_without_loss() {
    cases(600, |rng| {
        let (count, is_full) = (rng.choice([0, 1, 2, 3, 6, 14, 15, 126, 127, 260]).unwrap(), rng.bool());
        let (bits, sign) =
            (rng.choice([0, 1, 25, 31, 32, 33, 57, 64, 100, 128, 1500]).unwrap(), rng.choice([1, -1]).unwrap());
        let mut term = || {
            let words = if rng.u8(..4) == 0 { rng.usize(..40) } else { 30 };
            (ragged(rng, bits, is_full) * sign, ragged(rng, 64 * words, is_full))
        };
        let (terms, mut ours): (Vec<_>, _) = ((0..count).map(|_| term()).collect(), LongCombination::default());
        terms.iter().for_each(|(factor, integer)| ours.add(factor, integer));
        assert_eq!(ours.total(), terms.iter().map(|(factor, integer)| factor * integer).sum::<IBig>());
    });
}

#[test]
fn the_sign_of_a_long_combination_is_right_however_nearly_it_cancels() {
    cases(3000, |rng| {
        let (is_full, bits) = (rng.bool(), rng.choice([1, 40, 200]).unwrap());
        let mut terms: Vec<_> = (0..rng.usize(..6))
            .map(|_| [bits, 64 * rng.choice([1, 23, 24, 26, 30, 30]).unwrap()].map(|bits| ragged(rng, bits, is_full)))
            .collect();
        let left = IBig::from(rng.i8(-2..3)) << rng.choice([0_usize, 1300, 1727, 1728, 1729, 1770, 1930]).unwrap();
        terms.push([IBig::ONE, &left - terms.iter().map(|[factor, integer]| factor * integer).sum::<IBig>()]);
        let mut ours = LongCombination::default();
        terms.iter().for_each(|[factor, integer]| ours.add(factor, integer));
        assert_eq!(ours.sign(), left.cmp(&IBig::ZERO));
    });
}

#[test]
fn an_exact_quotient_is_given_just_where_there_is_no_remainder() {
    cases(3000, |rng| {
        let mut draw = |most: usize| -> IBig {
            let (bits, is_full) = (rng.usize(..most), rng.bool());
            (ragged(rng, bits, is_full) * rng.choice([1, -1]).unwrap())
                << rng.choice([0_usize, 0, 1, 63, 64, 130]).unwrap()
        };
        let (divisor, quotient, noise) = (draw(300), draw(700), draw(3));
        if !divisor.is_zero() {
            let value = quotient * &divisor + noise;
            let expected = if (&value % &divisor).is_zero() { Ok(&value / &divisor) } else { Err(value.clone()) };
            assert_eq!(exact_quotient(value, &divisor), expected);
        }
    });
}

#[test]
fn threads_fill_every_item_once_unless_they_are_interrupted() {
    let interrupt = crate::arith::Interrupt::default();
    let (pace, mut items) = (Pace { threads: 3, interrupt: Some(interrupt.clone()), ..Pace::default() }, [0; 1000]);
    pace.fill(&mut items, usize::MAX, |place, item| *item += place).unwrap();
    assert!(items.into_iter().eq(0..1000));
    interrupt.raise();
    assert_eq!(pace.fill(&mut items, usize::MAX, |_, _| ()), Err(crate::arith::Expired::Interrupt));
}
