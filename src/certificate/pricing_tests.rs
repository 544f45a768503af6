//! One test for each condition of the judge in `pricing.rs`, on the LP of the other tests, whose loaded optimum is 20.

use super::tests::{Case, DUALS, ROW, number, vector, weights};
use super::{Acceptance, Claim, Evidence, Flaw, PricedBound, Status, Testimony, Verified, check, with_all_columns};
use crate::arith::{Pace, Rational};
use crate::model::{Constraint, RowIndex, RowKey, Sense};

fn judged<T>(case: &Case, judge: impl FnOnce(&Evidence<'_>) -> T) -> T {
    let pace = Pace::default();
    judge(&Evidence { model: &case.model, oracle_rows: &case.pool, acceptance: Acceptance::NoOracle, pace: &pace })
}

fn word(multipliers: &str, is_farkas: bool, gain: &str) -> Testimony {
    Testimony { multipliers: weights(multipliers), is_farkas, gain: number(gain) }
}

fn bound(duals: &str, gain: &str) -> PricedBound {
    judged(&Case::new(), |evidence| word(duals, false, gain).bound(evidence)).unwrap()
}

fn loaded(claim: Claim) -> Verified {
    judged(&Case::new(), |evidence| check(evidence, claim)).unwrap()
}

fn optimal() -> Verified {
    loaded(Claim::Optimal { point: vector("2 2"), duals: weights(DUALS) })
}

fn whole(loaded: Verified, bound: Option<&PricedBound>) -> (Status, Option<Rational>) {
    let verified = with_all_columns(loaded, bound, Sense::Minimize).unwrap();
    (verified.status(), verified.bound().cloned())
}

#[test]
fn a_gain_weakens_the_bound_in_either_sense() {
    assert_eq!(bound(DUALS, "3/2").value(), &number("37/2"));
    let mut case = Case::capped("5");
    case.model.set_sense(Sense::Maximize);
    // With no duals the columns go to their upper bounds: 10 + 2·9 + 3·5.
    assert_eq!(judged(&case, |evidence| word("0", false, "2").bound(evidence)).unwrap().value(), &number("45"));
}

#[test]
fn a_factor_divides_the_duals_and_not_the_constant_or_the_columns_bounds() {
    // The duals 5/4 and −1/4 leave the reduced costs 1 and 3/2, on the lower bounds 0 and 1.
    let farley = |factor| judged(&Case::new(), |e| Testimony::of_factor(&weights(DUALS), &number(factor)).bound(e));
    assert_eq!(farley("2").unwrap().value(), &number("33/2"));
    assert_eq!(farley("1/2").err(), Some(Flaw::MissingSide(Constraint::Column(1))));
}

#[test]
fn a_bound_needs_a_word_about_duals_that_prove_one() {
    let flaw = |word: Testimony| judged(&Case::new(), |evidence| word.bound(evidence).err());
    assert_eq!(flaw(word(DUALS, true, "0")), Some(Flaw::NotPriced));
    assert_eq!(flaw(word(DUALS, false, "-1")), Some(Flaw::NotPriced));
    assert_eq!(flaw(word("-1", false, "0")), Some(Flaw::MissingSide(Constraint::Row(ROW))));
    assert_eq!(flaw(word("1 0 1", false, "0")), Some(Flaw::UnknownRow(RowKey::Explicit(RowIndex(1)))));
}

#[test]
fn infeasibility_needs_a_word_about_a_ray_whose_contradiction_outweighs_the_gain() {
    // The weighted sides sum to 4 − 2·3/2.
    let flaw = |word: Testimony| judged(&Case::capped("3/2"), |evidence| word.infeasible(evidence).err());
    assert_eq!(flaw(word("1 -1", true, "0")), None);
    assert_eq!(flaw(word("1 -1", true, "99/100")), None);
    assert_eq!(flaw(word("1 -1", true, "1")), Some(Flaw::NoContradiction));
    assert_eq!(flaw(word("1 -1", false, "0")), Some(Flaw::NotPriced));
    assert_eq!(flaw(word("1", true, "-100")), Some(Flaw::NotPriced));
}

#[test]
fn an_optimum_needs_a_bound_of_its_value_with_no_gain() {
    assert_eq!(whole(optimal(), Some(&bound(DUALS, "0"))), (Status::Optimal, Some(20.into())));
    assert_eq!(whole(optimal(), Some(&bound(DUALS, "1"))), (Status::RestrictedOptimal, Some(19.into())));
    assert_eq!(whole(optimal(), Some(&bound("2", "0"))), (Status::RestrictedOptimal, Some(19.into())));
    assert_eq!(whole(optimal(), None), (Status::RestrictedOptimal, None));
}

#[test]
fn a_point_that_no_oracle_has_accepted_stays_so() {
    let relaxed = || loaded(Claim::RelaxationOptimal { point: vector("2 2"), duals: weights(DUALS) });
    assert_eq!(whole(relaxed(), Some(&bound(DUALS, "0"))), (Status::RelaxationOptimal, Some(20.into())));
    let is_accepted = |loaded| with_all_columns(loaded, None, Sense::Minimize).unwrap().is_point_accepted();
    assert!(is_accepted(optimal()) && !is_accepted(relaxed()));
}

#[test]
fn nothing_is_left_of_what_the_loaded_columns_alone_prove() {
    let stopped = || loaded(Claim::Stopped { point: None, duals: Some(weights(DUALS)) });
    assert_eq!(whole(stopped(), None), (Status::Stopped, None));
    assert_eq!(whole(stopped(), Some(&bound(DUALS, "5"))), (Status::Stopped, Some(15.into())));
    let infeasible = judged(&Case::capped("3/2"), |e| check(e, Claim::Infeasible { farkas: weights("1 -1") }));
    assert_eq!(whole(infeasible.unwrap(), None), (Status::RestrictedInfeasible, None));
    let cutoff = loaded(Claim::Cutoff { duals: weights(DUALS), cutoff: 20.into() });
    assert_eq!(with_all_columns(cutoff, None, Sense::Minimize).err(), Some(Flaw::NotPriced));
}

#[test]
fn a_feasible_point_refutes_a_bound_that_it_beats() {
    let mut cheaper = Case::new();
    cheaper.model.set_constant(9).unwrap();
    let point = judged(&cheaper, |e| check(e, Claim::Stopped { point: Some(vector("2 2")), duals: None })).unwrap();
    assert_eq!(whole(point.clone(), Some(&bound(DUALS, "1"))), (Status::Stopped, Some(19.into())));
    assert_eq!(with_all_columns(point, Some(&bound(DUALS, "1/2")), Sense::Minimize).err(), Some(Flaw::BoundBeaten));
}

#[test]
fn a_cutoff_needs_a_bound_that_reaches_it_and_duals_that_still_show_it() {
    let cuts_off = |bound: &PricedBound, cutoff| bound.cutoff(Sense::Minimize, &number(cutoff)).is_some();
    let (mut closing, mut gaining) = (bound(DUALS, "0"), bound(DUALS, "1"));
    assert!(cuts_off(&gaining, "19") && !cuts_off(&gaining, "191/10"));
    closing.outlive_loading();
    gaining.outlive_loading();
    assert!(cuts_off(&closing, "20") && !cuts_off(&gaining, "19"));
    let outlived = with_all_columns(optimal(), Some(&gaining), Sense::Minimize).unwrap();
    assert!(outlived.bound() == Some(&19.into()) && outlived.claim().multipliers().is_none());
}
