//! The exact lemmas, on rows small enough to work by hand.

use super::caratheodory::{Reduction, RowsOnFace};
use super::combination::{Combination, Fraction};
use super::face::Face;
use super::rows::{ConeRowKind, RowRef, Rows};
use crate::arith::{IBig, Pace, Rational, UBig};
use crate::geometric::algebra::Sparse;

fn sparse(values: &[i64]) -> Sparse {
    values.iter().map(|&value| value.into()).enumerate().collect()
}

fn combination(values: &[i64]) -> Combination {
    values.iter().enumerate().map(|(row, &value)| (RowRef(row), Rational::from(value))).collect()
}

/// Runs `test` on the face where the rows `tight` are tight.
fn on_face(rows: &[&[i64]], tight: &[&[i64]], test: impl FnOnce(RowsOnFace<'_>)) {
    let (mut known, mut face, pace) = (Rows::default(), Face::whole(rows[0].len()), Pace::default());
    for row in rows {
        known.push(sparse(row), ConeRowKind::Weak);
    }
    for row in tight {
        assert!(face.tighten(&sparse(row), &pace).unwrap());
    }
    test(RowsOnFace { rows: &known, face: &face, pace: &pace });
}

#[test]
fn caratheodory_keeps_the_sum_and_raises_the_gain() {
    on_face(&[&[1, 0], &[0, 1], &[1, 1]], &[], |rows| {
        for (favoured, expected) in [(2, [0, 1, 3]), (0, [3, 4, 0])] {
            let gain = |row: RowRef| IBig::from(u8::from(row.0 == favoured));
            let Reduction::Independent(found) = rows.reduce(&combination(&[2, 3, 1]), Some(&gain)).unwrap() else {
                panic!()
            };
            assert_eq!(found, combination(&expected));
        }
    });
}

#[test]
fn caratheodory_finds_a_circuit_that_exists_only_on_the_face() {
    on_face(&[&[2, 0, 5], &[0, 1, 0], &[-1, 0, 7]], &[&[0, 0, 1]], |rows| {
        let Reduction::Circuit(found) = rows.reduce(&combination(&[5, 1, 9]), Some(&|_| IBig::ONE)).unwrap() else {
            panic!()
        };
        assert_eq!(found.scaled(&(Rational::ONE / found.get(RowRef(0)))), combination(&[1, 0, 2]));
    });
}

#[test]
fn a_lift_adds_the_rows_that_were_made_tight() {
    on_face(&[&[1, 1], &[0, 2]], &[], |rows| {
        let target = Fraction { numerators: sparse(&[6, -2]), denominator: UBig::from(2_u8) };
        assert_eq!(rows.lift(combination(&[3]), &target, &[RowRef(1)]).unwrap(), combination(&[3, -2]));
    });
}

#[test]
fn the_pull_back_mends_a_negative_multiplier_or_gives_a_witness() {
    // Both sets of multipliers sum to about (1000, 1), the second by way of a row nearly parallel to the first.
    on_face(&[&[1, 0], &[0, 1], &[5000, 1]], &[], |rows| {
        let (wanted, mut repairs) = (combination(&[-4000, 0, 1]), 0);
        let mended = rows.pull_back(&combination(&[1000, 2]), wanted.clone(), &mut repairs).unwrap();
        assert_eq!((mended, repairs), (Ok(combination(&[1000, 1])), 1));
        let witness = rows.pull_back(&combination(&[1000]), wanted, &mut repairs).unwrap().unwrap_err();
        assert_eq!(witness, combination(&[-5000, 0, 1]));
        let log_bound = rows.log_witnessed_bound(&witness).unwrap();
        assert!((log_bound + 5000_f64.log2()).abs() < 1e-6);
    });
}

#[test]
fn a_face_measures_and_projects_in_the_norm_of_the_original_space() {
    on_face(&[&[3, 0, 0]], &[&[1, 1, 1]], |rows| {
        // (3, 0, 0) projects to (2, −1, −1).
        let metric = rows.face.metric(rows.pace).unwrap();
        assert!((metric.log_norm(&rows.rows[RowRef(0)]).unwrap() - 6_f64.sqrt().log2()).abs() < 1e-9);
        let point = metric.project(&[3.into(), 0.into(), 0.into()], 20).unwrap();
        assert!(sparse(&[1, 1, 1]).dot(&point).is_zero() && point[0] > IBig::ZERO);
        assert!((&point[1] - &point[2]).pow(2) << 32 < point[0].pow(2));
    });
}

#[test]
fn the_basis_of_a_face_stays_well_conditioned_under_rows_that_would_double_it_each_time() {
    let (size, pace) = (60, Pace::default());
    let mut face = Face::whole(size + 1);
    for pivot in 0..size {
        let row: Vec<i64> = (0..=size).map(|j| if j == pivot { 11 } else { -10 * i64::from(j > pivot) }).collect();
        face.tighten(&sparse(&row), &pace).unwrap();
    }
    assert!(face.metric(&pace).unwrap().log_distortion() < 6.0);
}

#[test]
fn the_search_for_a_violated_row_sees_below_the_precision_of_doubles() {
    let (mut rows, pace, big) = (Rows::default(), Pace::default(), IBig::ONE << 3000);
    let row = rows.push(sparse(&[1, -1]), ConeRowKind::Strict);
    let violated =
        |shift: i32, strict| rows.most_violated(&[&big + IBig::from(shift), big.clone()], strict, &pace).unwrap();
    assert_eq!(
        [violated(-1, false), violated(0, false), violated(0, true), violated(1, true)],
        [Some(row), None, Some(row), None]
    );
}
