//! One test for each condition of the judge with a tolerance: a claim at the very edge passes, and one past it does not.

use super::enclosures::enclose_weighted_sides;
use super::tests::{CUT, Case, DUALS, ROW, number, vector, weights};
use super::{Acceptance, Claim, Evidence, Flaw, Multipliers, Verified, check_within};
use crate::arith::{Pace, Rational};
use crate::model::{Bounds, Constraint, Model, Row, RowIndex, Sense};

/// Far below what doubles can tell, so that only the exact sums can decide.
const HAIR: &str = "00000000000000000000000001";

fn judge(case: &Case, claim: Claim, tolerance: &str) -> Result<Verified, Flaw> {
    let pace = &Pace::default();
    let evidence = Evidence { model: &case.model, oracle_rows: &case.pool, acceptance: Acceptance::NoOracle, pace };
    check_within(&evidence, claim, &number(tolerance))
}

fn near(case: &Case, point: &str, duals: &str, tolerance: &str) -> Option<Flaw> {
    judge(case, Claim::WithinTolerance { point: vector(point), duals: weights(duals) }, tolerance).err()
}

#[test]
fn a_point_may_miss_each_side_and_bound_by_the_tolerance_and_no_more() {
    let (mut case, violated) = (Case::new(), |constraint| Some(Flaw::Violated(constraint)));
    assert_eq!(near(&case, "1.9 2", DUALS, "0.1"), None);
    assert_eq!(near(&case, "1.9 2", DUALS, "0.0999999999999999999999999"), violated(ROW.into()));
    assert_eq!(near(&case, "2.1 2", DUALS, "0.1"), None);
    assert_eq!(near(&case, &format!("2.1{HAIR} 2"), DUALS, "0.1"), violated(CUT.into()));
    assert_eq!(near(&case, "2 2 1", DUALS, "0.1"), Some(Flaw::UnknownColumn));
    for (bounds, flaw) in [
        (Bounds::between(0, number("1.9")), None),
        (Bounds::between(0, number("1.8999999999999999999999")), violated(Constraint::Column(0))),
        (Bounds::between(number("2.1"), 9), None),
        (Bounds::between(number(&format!("2.1{HAIR}")), 9), violated(Constraint::Column(0))),
    ] {
        case.model.set_bounds(0, bounds).unwrap();
        assert_eq!(near(&case, "2 2", DUALS, "0.1"), flaw);
    }
    assert_eq!(near(&case, "0 4", DUALS, "0.1"), violated(Constraint::Column(0)), "an entry that is left out");
}

#[test]
fn the_points_value_must_be_close_to_the_bound_in_both_senses() {
    let mut case = Case::new();
    for duals in [DUALS, "-5/2 1/2"] {
        assert_eq!(near(&case, "2.4 2.4", duals, "0.1"), None);
        assert_eq!(near(&case, &format!("2.4 2.4{HAIR}"), duals, "0.1"), Some(Flaw::Gap));
        assert_eq!(near(&case, "2 2", "0 0", "0.1"), Some(Flaw::Gap));
        case.model.set_sense(Sense::Maximize);
        case.model.set_constant(-10).unwrap();
        (0..2).for_each(|j| case.model.set_cost(j, -2 - j as i32).unwrap());
    }
}

#[test]
fn no_bound_rests_on_a_missing_side_however_small_its_multiplier() {
    let missing = |constraint| Some(Flaw::MissingSide(constraint));
    assert_eq!(near(&Case::new(), "2 2", &format!("2.5{HAIR} -1/2"), "0.1"), missing(Constraint::Column(1)));
    assert_eq!(near(&Case::new(), "2 2", "2 1e-400", "0.1"), missing(CUT.into()));
}

#[test]
fn a_cutoff_must_be_reached_with_the_explicit_rows_widened() {
    let cutoff = |cutoff: &str| Claim::Cutoff { duals: weights(DUALS), cutoff: number(cutoff) };
    assert_eq!(judge(&Case::new(), cutoff("19.75"), "0.1").unwrap().bound(), Some(&number("19.75")));
    assert_eq!(judge(&Case::new(), cutoff(&format!("19.75{HAIR}")), "0.1").err(), Some(Flaw::CutoffNotReached));
    // With an upper bound on y, the sums in doubles have a word too.
    assert!(judge(&Case::capped("8"), cutoff("19.7"), "0.1").unwrap().bound() <= Some(&number("19.75")));
    assert_eq!(judge(&Case::capped("8"), cutoff("19.8"), "0.1").err(), Some(Flaw::CutoffNotReached));
}

#[test]
fn infeasibility_must_survive_the_widening() {
    let (mut case, farkas) = (Case::capped("1.9"), || Claim::Infeasible { farkas: weights("1 -1") });
    assert!(judge(&case, farkas(), "0.1999999999999999999999").is_ok());
    assert_eq!(judge(&case, farkas(), "0.2").err(), Some(Flaw::NoContradiction));
    case.model.set_sides(RowIndex(0), Bounds::between(5, 4)).unwrap();
    assert!(judge(&case, Claim::Crossed(ROW.into()), "0.49").is_ok());
    assert_eq!(judge(&case, Claim::Crossed(ROW.into()), "0.5").err(), Some(Flaw::NotCrossed(ROW.into())));
    assert_eq!(judge(&case, Claim::Crossed(CUT.into()), "0").err(), Some(Flaw::NotCrossed(CUT.into())));
}

#[test]
fn a_ray_is_exact_and_starts_within_the_tolerance() {
    let flaw =
        |case, point, ray| judge(&case, Claim::Unbounded { point: vector(point), ray: vector(ray) }, "0.1").err();
    assert_eq!(flaw(Case::maximized(), "1.9 2", "0 1"), None);
    assert_eq!(flaw(Case::maximized(), "1.8 2", "0 1"), Some(Flaw::Violated(ROW.into())));
    assert_eq!(flaw(Case::maximized(), "2 2", "1e-9 1"), Some(Flaw::Violated(Constraint::Column(0))));
    assert_eq!(flaw(Case::new(), "2 2", "0 1"), Some(Flaw::NotImproving));
}

#[test]
fn a_bound_from_doubles_is_never_above_the_exact_one_and_is_near_it() {
    let (mut rng, pace, mut close) = (fastrand::Rng::with_seed(1), Pace::default(), 0);
    for _ in 0..3000 {
        let wild = rng.u8(..8) == 0;
        let mut any = || {
            let size = if wild && rng.u8(..9) == 0 { rng.i32(-400..400) } else { rng.i32(-1..2) };
            number(&format!("{}e{size}", rng.i32(-4..5))) / Rational::from(rng.i32(1..4))
        };
        let mut model = Model::new();
        for _ in 0..3 {
            model.add_column(any(), Bounds::between(any(), any())).unwrap();
        }
        for _ in 0..2 {
            model
                .add_row(Row::new((0..3).map(|j| (j, any())).collect::<Vec<_>>(), Bounds::equal(any())).unwrap())
                .unwrap();
        }
        let duals = Multipliers::from_entries((0..2).map(|i| (RowIndex(i).into(), any())));
        let evidence = Evidence { model: &model, oracle_rows: &[], acceptance: Acceptance::NoOracle, pace: &pace };
        let exact = super::duality::proven_bound(&evidence, &duals).unwrap().0;
        if let Some(quick) = enclose_weighted_sides(&evidence, &duals, true, 1.0, 0.0) {
            assert!(Rational::from_f64(quick).unwrap() <= exact, "{model:?}");
            close += usize::from(exact.approximate() - quick < 1e-9);
        }
    }
    assert!(close > 2500, "{close}");
}
