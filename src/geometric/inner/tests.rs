//! The inner methods and the certified forms, on cones whose thinness is known.

use std::sync::Arc;

use super::ladder::{Climbs, InnerLadder, InnerRung};
use super::quadratic_form::QuadraticForm;
use super::real::{BigFloat, InnerFloat, add_multiple, dot};
use super::search::{Cut, CutWeights, InnerSearch};
use crate::arith::{IBig, Pace, UBig};
use crate::control::InnerMethod;
use crate::geometric::algebra::{Sparse, direction, is_positive, log_size};

const BITS: usize = 256;

fn cuts_of(rows: &[&[i64]]) -> Vec<Arc<Cut>> {
    let cut = |(label, row): (usize, &&[i64])| Cut::new(label, row.iter().map(|&a| a.into()).enumerate().collect());
    rows.iter().enumerate().map(cut).collect()
}

/// Rows with the one circuit (1, 2, 3) on the first three, and a fourth that can be slack.
fn flat_cone() -> Vec<Arc<Cut>> {
    cuts_of(&[&[1, 4, -1], &[-2, 1, 2], &[1, -2, -1], &[1, 0, 1]])
}

/// The separator of the open cone.
fn first_tight(cuts: &[Arc<Cut>]) -> impl FnMut(&[IBig]) -> Option<Arc<Cut>> + '_ {
    |point| cuts.iter().find(|cut| !is_positive(&cut.normal.dot(point))).cloned()
}

/// Any certificate for the flat cone is its circuit, to within about ε.
fn assert_is_the_circuit(certificate: &CutWeights, accuracy: f64) {
    let weight =
        |label| certificate.iter().find(|(cut, _)| cut.label == label).map_or(IBig::ZERO, |entry| entry.1.clone());
    let errors = [weight(1) - weight(0) * 2, weight(2) - weight(0) * 3, weight(3)];
    assert!(direction(&errors).1 - log_size(&weight(0)) < 8.0 - accuracy);
}

#[test]
fn every_method_finds_the_circuit_of_a_flat_cone_far_below_the_precision_of_doubles() {
    for method in [InnerMethod::Volumetric, InnerMethod::Ellipsoid, InnerMethod::Rescaling] {
        for accuracy in [12.0, 60.0, 300.0] {
            let (search, mut climbs) = (
                InnerSearch { dimension: 3, accuracy, practical_cuts: None, pace: &Pace::default() },
                Climbs::default(),
            );
            let certificate = InnerLadder::new(method, search.accuracy)
                .run(&search, &mut first_tight(&flat_cone()), &mut climbs)
                .unwrap()
                .unwrap();
            assert_is_the_circuit(&certificate, accuracy);
            assert_eq!(climbs, Climbs::default(), "{method:?} at {accuracy} bits");
        }
    }
}

#[test]
fn every_method_finds_a_point_in_a_cone_that_is_thin_but_wider_than_epsilon() {
    let big = IBig::from(UBig::ONE << 200);
    let rows = [vec![big.clone(), -&big], vec![-&big, &big + IBig::ONE]];
    let cuts: Vec<_> =
        rows.into_iter().enumerate().map(|(label, row)| Cut::new(label, Sparse::from_dense(row.into()))).collect();
    for method in [InnerMethod::Volumetric, InnerMethod::Ellipsoid, InnerMethod::Rescaling] {
        let search = InnerSearch { dimension: 2, accuracy: 210.0, practical_cuts: None, pace: &Pace::default() };
        assert!(
            InnerLadder::new(method, search.accuracy)
                .run(&search, &mut first_tight(&cuts), &mut Climbs::default())
                .unwrap()
                .is_none(),
            "{method:?}"
        );
    }
}

#[test]
fn the_higher_rungs_of_each_ladder_succeed_where_doubles_fail() {
    let search = InnerSearch { dimension: 3, accuracy: 90.0, practical_cuts: None, pace: &Pace::default() };
    let passes = |method, rung| {
        InnerRung::new(&search, method, rung)
            .unwrap()
            .run(&search, &mut first_tight(&flat_cone()))
            .is_ok_and(|found| search.is_met_by(&found).unwrap())
    };
    assert!(!passes(InnerMethod::Ellipsoid, 0) && !passes(InnerMethod::Rescaling, 0));
    for rung in 1..4 {
        assert!(
            passes(InnerMethod::Volumetric, rung)
                && passes(InnerMethod::Ellipsoid, rung)
                && passes(InnerMethod::Rescaling, rung)
        );
    }
}

/// The ellipsoid method as Burrell and Todd run it: each cut enters the form with the bound that the form proves.
/// Gives the place of the first thin cut.
fn cut_until_thin(form: &mut QuadraticForm<BigFloat>, cuts: &[Arc<Cut>], accuracy: f64) -> usize {
    let pace = &Pace::default();
    loop {
        let (centre, radius) = form.peak(pace).unwrap();
        let query: Vec<IBig> = centre.iter().map(|value| value.to_integer(200).unwrap()).collect();
        let place = form.place(first_tight(cuts)(&query).unwrap());
        let width = form.extent(place, pace).unwrap().width;
        if width.times(&radius).log_size() < -accuracy - 2.0 {
            return place;
        }
        let upper = form.bound_cut(place, pace).unwrap();
        form.add_product(place, form.number(1.0).over(&width.times(&width)), &upper, pace).unwrap();
    }
}

#[test]
fn lemma_5_5_proves_every_bound_that_the_ellipsoid_has() {
    let search = InnerSearch { dimension: 3, accuracy: 6.0, practical_cuts: None, pace: &Pace::default() };
    let mut form = QuadraticForm::<BigFloat>::unit_ball(&search, BITS).unwrap();
    cut_until_thin(&mut form, &flat_cone(), search.accuracy);
    let rng = &mut fastrand::Rng::with_seed(5);
    for _ in 0..50 {
        let mut sum: Vec<BigFloat> = (0..3).map(|_| form.number(rng.f64() - 0.5)).collect();
        let upper = form.bound(&sum, search.pace).unwrap();
        for (place, multiplier) in form.multipliers(&upper, search.pace).unwrap().iter().enumerate() {
            assert!(multiplier.to_double() >= 0.0);
            add_multiple(&mut sum, multiplier, form.normal(place));
        }
        assert!(dot(&sum, &sum).root().to_double() <= upper.bound.to_double() + 1e-15);
    }
}

#[test]
fn the_short_cuts_agree_with_theorem_5_2() {
    let (cuts, accuracy) = (flat_cone(), 40.0);
    let search = InnerSearch { dimension: 3, accuracy, practical_cuts: None, pace: &Pace::default() };
    let mut form = QuadraticForm::<BigFloat>::unit_ball(&search, BITS).unwrap();
    let thin = cut_until_thin(&mut form, &cuts, accuracy);
    let by_form = form.certify_thin(thin, search.pace).unwrap();
    let by = |method, height| {
        InnerRung::new(&search, method, height).unwrap().run(&search, &mut first_tight(&cuts)).unwrap()
    };
    let (by_walking_back, by_leverages) = (by(InnerMethod::Ellipsoid, 1), by(InnerMethod::Volumetric, 0));
    for certificate in [by_form, by_walking_back, by_leverages] {
        assert!(search.is_met_by(&certificate).unwrap());
        assert_is_the_circuit(&certificate, accuracy);
    }
}

#[test]
fn practical_steps_that_spend_their_budget_give_way_to_proven_ones() {
    for (accuracy, budget) in [(12.0, 0), (60.0, 20), (300.0, 100)] {
        let search = InnerSearch { dimension: 3, accuracy, practical_cuts: Some(budget), pace: &Pace::default() };
        let (mut ladder, mut climbs) = (InnerLadder::new(InnerMethod::Volumetric, accuracy), Climbs::default());
        let certificate = ladder.run(&search, &mut first_tight(&flat_cone()), &mut climbs).unwrap().unwrap();
        assert_is_the_circuit(&certificate, accuracy);
        assert_eq!(climbs, Climbs { to_proven_steps: 1, to_wider_floats: 0 });
    }
}
