//! The checker refuses a certificate that has been tampered with, in each condition that it checks.

use super::answer::{ConicClaim, Outcome};
use super::check::{ConicEvidence, ConicFlaw, Problem};
use super::known_row::KnownRow;
use crate::arith::{Pace, Rational, Vector};
use crate::model::{Bounds, Row};

fn vector(values: [i32; 3]) -> Vector {
    Vector::from_dense(values)
}

fn weights(values: &[i32]) -> crate::base::Array<(usize, Rational)> {
    values.iter().enumerate().filter(|entry| *entry.1 != 0).map(|(row, &value)| (row, value.into())).collect()
}

/// Checks on the cone `x >= 0, y >= x, z >= 0, z <= 0`, whose oracle accepted all but (2, 2, 0).
fn flaw(problem: Problem<'_>, claim: ConicClaim) -> Option<ConicFlaw> {
    let row = |terms: [i32; 3], sides| KnownRow {
        row: Row::new(terms.into_iter().enumerate(), sides).unwrap(),
        tag: 0,
        is_strict: false,
    };
    let above = |terms| row(terms, Bounds::at_least(0));
    let rows = [above([1, 0, 0]), above([-1, 1, 0]), above([0, 0, 1]), row([0, 0, 1], Bounds::at_most(0))];
    let accepted = [[1, 1, 0], [0, 1, 0], [0, 2, 0], [1, 0, 0], [1, 3, 0]].map(vector);
    ConicEvidence { dimension: 3, rows: &rows, accepted: Some(&accepted), pace: &Pace::default() }
        .check(problem, claim)
        .err()
}

#[test]
fn a_point_must_be_in_the_cone_strictly_where_asked_and_accepted() {
    let of =
        |point| flaw(Problem::Feasibility { first: Some(0) }, ConicClaim::with_point(Outcome::Feasible, vector(point)));
    assert_eq!(of([1, 1, 0]), None);
    assert_eq!(of([1, 0, 0]), Some(ConicFlaw::Violated(1)));
    assert_eq!(of([0, 1, 0]), Some(ConicFlaw::Violated(0)));
    assert_eq!(of([2, 2, 0]), Some(ConicFlaw::NotAccepted));
    assert_eq!(
        flaw(Problem::Feasibility { first: None }, ConicClaim::new(Outcome::Feasible)),
        Some(ConicFlaw::Incomplete)
    );
    assert_eq!(
        flaw(Problem::Feasibility { first: None }, ConicClaim::new(Outcome::Valid)),
        Some(ConicFlaw::Incomplete)
    );
}

#[test]
fn infeasibility_needs_a_vanishing_sum_with_a_strict_row_and_the_right_signs() {
    let of = |first, values: &[i32]| {
        flaw(
            Problem::Feasibility { first: Some(first) },
            ConicClaim::with_multipliers(Outcome::Infeasible, weights(values)),
        )
    };
    assert_eq!(of(2, &[0, 0, 1, -1]), None);
    assert_eq!(of(0, &[0, 0, 1, -1]), Some(ConicFlaw::NoContradiction));
    assert_eq!(of(2, &[0, 0, 1, -2]), Some(ConicFlaw::WrongSum));
    assert_eq!(of(2, &[0, 0, -1, 1]), Some(ConicFlaw::MissingSide(2)));
    assert_eq!(of(2, &[0, 0, 0, 0, 1]), Some(ConicFlaw::MissingSide(4)));
}

#[test]
fn validity_needs_the_exact_sum_and_its_refutation_a_descending_ray() {
    let (up, down) = (vector([0, 1, 0]), vector([1, -1, 0]));
    let proof = |values: &[i32]| ConicClaim::with_multipliers(Outcome::Valid, weights(values));
    assert_eq!(flaw(Problem::Validity { cost: &up, has_value: false }, proof(&[1, 1])), None);
    assert_eq!(flaw(Problem::Validity { cost: &up, has_value: false }, proof(&[0, 1])), Some(ConicFlaw::WrongSum));
    let ray = |values| ConicClaim { ray: Some(vector(values)), ..ConicClaim::new(Outcome::Invalid) };
    assert_eq!(flaw(Problem::Validity { cost: &down, has_value: false }, ray([0, 1, 0])), None);
    assert_eq!(flaw(Problem::Validity { cost: &down, has_value: false }, ray([1, 1, 0])), Some(ConicFlaw::WrongSign));
}

#[test]
fn a_ratio_must_be_attained_with_a_positive_denominator() {
    let (x, y, minus_y, z) = (vector([1, 0, 0]), vector([0, 1, 0]), vector([0, -1, 0]), vector([0, 0, 1]));
    let optimal =
        |point| ConicClaim { multipliers: weights(&[0, 1]), ..ConicClaim::with_point(Outcome::Optimal, vector(point)) };
    let problem = Problem::Ratio { cost: &y, denominator: &x };
    assert_eq!(flaw(problem, optimal([1, 1, 0])), None);
    assert_eq!(flaw(problem, optimal([1, 3, 0])), Some(ConicFlaw::WrongSum));
    assert_eq!(flaw(problem, optimal([0, 1, 0])), Some(ConicFlaw::WrongSign));

    let empty = ConicClaim::with_multipliers(Outcome::Infeasible, weights(&[0, 0, 0, -1]));
    assert_eq!(flaw(Problem::Ratio { cost: &y, denominator: &z }, empty.clone()), None);
    assert_eq!(flaw(problem, empty), Some(ConicFlaw::WrongSum));

    let unbounded =
        |ray| ConicClaim { ray: Some(vector(ray)), ..ConicClaim::with_point(Outcome::Unbounded, vector([1, 1, 0])) };
    let problem = Problem::Ratio { cost: &minus_y, denominator: &x };
    assert_eq!(flaw(problem, unbounded([0, 1, 0])), None);
    assert_eq!(flaw(problem, unbounded([1, 3, 0])), Some(ConicFlaw::WrongSign));
}

#[test]
fn a_relative_interior_point_is_the_mean_of_points_that_span_what_the_equalities_leave() {
    let of = |points: &[[i32; 3]], twice_mean: [i32; 3], values: &[i32]| {
        let mean = Vector::from_dense(twice_mean.map(|value| Rational::new(value.into(), 2).unwrap()));
        let (spanning_points, multipliers) = (points.iter().copied().map(vector).collect(), weights(values));
        flaw(
            Problem::Interior { is_affine: false },
            ConicClaim { spanning_points, multipliers, ..ConicClaim::with_point(Outcome::Feasible, mean) },
        )
    };
    assert_eq!(of(&[[1, 1, 0], [0, 1, 0]], [1, 2, 0], &[0, 0, 1, -1]), None);
    assert_eq!(of(&[[1, 1, 0], [0, 1, 0]], [0, 2, 0], &[0, 0, 1, -1]), Some(ConicFlaw::WrongSum));
    assert_eq!(of(&[[1, 1, 0], [0, 1, 0]], [1, 2, 0], &[0, 0, 1]), Some(ConicFlaw::WrongSum));
    assert_eq!(of(&[[1, 1, 0], [0, 1, 0]], [1, 2, 0], &[]), Some(ConicFlaw::WrongRank));
    assert_eq!(of(&[[0, 2, 0], [0, 1, 0]], [0, 3, 0], &[0, 0, 1, -1]), Some(ConicFlaw::WrongRank));
    assert_eq!(of(&[[1, 0, 0], [0, 1, 0]], [1, 1, 0], &[0, 0, 1, -1]), Some(ConicFlaw::Violated(1)));
}

#[test]
fn an_approximate_certificate_needs_its_mass_and_a_small_residual() {
    let epsilon = Rational::new(1, 2).unwrap();
    let of = |values: &[i32], divisor: i32| {
        let multipliers =
            weights(values).into_iter().map(|(row, value)| (row, value / Rational::from(divisor))).collect();
        flaw(
            Problem::Approximate { radius: &Rational::ONE, epsilon: &epsilon },
            ConicClaim::with_multipliers(Outcome::NearlyInfeasible, multipliers),
        )
    };
    assert_eq!(of(&[0, 0, 3, -2], 5), None);
    assert_eq!(of(&[0, 0, 3, -2], 6), Some(ConicFlaw::NotWithinEpsilon));
    assert_eq!(of(&[0, 0, 3, -1], 4), Some(ConicFlaw::NotWithinEpsilon));
}
