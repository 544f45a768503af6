//! One test for each condition that the checker checks: a true claim passes, and the same claim tampered with does not.

use super::{Acceptance, Claim, Evidence, Flaw, Multipliers, Verified, check};
use crate::arith::{Expired, Interrupt, Pace, Rational, Vector};
use crate::model::{Bounds, Constraint, Model, OracleRow, Row, RowId, RowIndex, RowKey, Scope, Sense};

pub(super) const ROW: RowKey = RowKey::Explicit(RowIndex(0));
pub(super) const CUT: RowKey = RowKey::Oracle(RowId(7));

pub(super) struct Case {
    pub(super) model: Model,
    pub(super) pool: Vec<OracleRow>,
    /// The accepted points and rays, if there is an oracle.
    accepted: Option<(Vec<Vector>, Vec<Vector>)>,
    pace: Pace,
}

impl Case {
    /// `min 2x + 3y + 10` with `0 <= x <= 9`, `y >= 1`, the row `x + y >= 4` and the oracle's row `x − y <= 0`.
    /// The optimum is 20, at (2, 2), with the duals 5/2 and −1/2.
    pub(super) fn new() -> Self {
        let mut model = Model::new();
        model.add_column(2, Bounds::between(0, 9)).unwrap();
        model.add_column(3, Bounds::at_least(1)).unwrap();
        model.set_constant(10).unwrap();
        model.add_row(Row::ones([0, 1], Bounds::at_least(4)).unwrap()).unwrap();
        let row = Row::new([(0, 1), (1, -1)], Bounds::at_most(0)).unwrap();
        let pool = vec![OracleRow { id: RowId(7), row, tag: 0, scope: Scope::Global }];
        Self { model, pool, accepted: None, pace: Pace::default() }
    }

    /// The same, maximised. It is unbounded along (0, 1).
    pub(super) fn maximized() -> Self {
        let mut case = Self::new();
        case.model.set_sense(Sense::Maximize);
        case
    }

    /// With `y <= upper`. Below 2 it is infeasible, by the multipliers 1 and −1.
    pub(super) fn capped(upper: &str) -> Self {
        let mut case = Self::new();
        case.model.set_bounds(1, Bounds::between(1, number(upper))).unwrap();
        case
    }

    fn check(&self, claim: Claim) -> Result<Verified, Flaw> {
        let acceptance = match &self.accepted {
            Some((points, rays)) => Acceptance::Record { points, rays },
            None => Acceptance::NoOracle,
        };
        check(&Evidence { model: &self.model, oracle_rows: &self.pool, acceptance, pace: &self.pace }, claim)
    }

    fn flaw(&self, claim: Claim) -> Option<Flaw> {
        self.check(claim).err()
    }
}

pub(super) fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

pub(super) fn vector(text: &str) -> Vector {
    Vector::from_dense(text.split(' ').map(number))
}

pub(super) fn weights(text: &str) -> Multipliers {
    Multipliers::from_entries([ROW, CUT, RowKey::Explicit(RowIndex(1))].into_iter().zip(text.split(' ').map(number)))
}

pub(super) const DUALS: &str = "5/2 -1/2";

fn optimal(point: &str, duals: &str) -> Claim {
    Claim::Optimal { point: vector(point), duals: weights(duals) }
}

fn unbounded(point: &str, ray: &str) -> Claim {
    Claim::Unbounded { point: vector(point), ray: vector(ray) }
}

fn infeasible(farkas: &str) -> Claim {
    Claim::Infeasible { farkas: weights(farkas) }
}

fn cutoff(duals: &str, cutoff: &str) -> Claim {
    Claim::Cutoff { duals: weights(duals), cutoff: number(cutoff) }
}

/// Every kind of claim that has a point, with this point.
fn flaws_of_point(point: &str) -> [Option<Flaw>; 5] {
    let (x, duals, ray) = (vector(point), weights(DUALS), vector("0 1"));
    [
        Case::new().flaw(optimal(point, DUALS)),
        Case::new().flaw(Claim::RelaxationOptimal { point: x.clone(), duals }),
        Case::new().flaw(Claim::Stopped { point: Some(x.clone()), duals: None }),
        Case::maximized().flaw(unbounded(point, "0 1")),
        Case::maximized().flaw(Claim::RelaxationUnbounded { point: x, ray }),
    ]
}

/// Every kind of claim that has duals, with these duals.
fn flaws_of_duals(duals: &str) -> [Option<Flaw>; 4] {
    let relaxed = Claim::RelaxationOptimal { point: vector("2 2"), duals: weights(duals) };
    let stopped = Claim::Stopped { point: None, duals: Some(weights(duals)) };
    [optimal("2 2", duals), relaxed, cutoff(duals, "0"), stopped].map(|claim| Case::new().flaw(claim))
}

#[track_caller]
fn all_are<const N: usize>(flaws: [Option<Flaw>; N], flaw: Flaw) {
    assert_eq!(flaws, std::array::from_fn(|_| Some(flaw.clone())));
}

#[test]
fn true_claims_pass_with_the_values_that_the_checker_computes() {
    assert!(flaws_of_point("2 2").iter().chain(&flaws_of_duals(DUALS)).all(Option::is_none));
    let verified =
        Case::new().check(Claim::Stopped { point: Some(vector("3 3")), duals: Some(weights("2 0")) }).unwrap();
    assert_eq!((verified.objective(), verified.bound()), (Some(&25.into()), Some(&19.into())));
}

#[test]
fn weighted_bounds_do_not_wrap() {
    // With the multiplier 2^k, each of the eight columns gives 2^k times a bound near 2^63.
    let mut case = Case { model: Model::new(), ..Case::new() };
    (0..8).for_each(|_| drop(case.model.add_column(0, Bounds::at_most(i64::MAX))));
    case.model.add_row(Row::ones(Vec::from_iter(0..8), Bounds::at_least(0)).unwrap()).unwrap();
    for multiplier in (58..70).map(|k| (1_u128 << k).to_string()) {
        let verified = case.check(Claim::Stopped { point: None, duals: Some(weights(&multiplier)) }).unwrap();
        assert_eq!(verified.bound(), Some(&(number(&multiplier) * Rational::from(i64::MAX) * Rational::from(-8))));
    }
}

#[test]
fn a_point_must_have_no_entry_past_the_columns() {
    all_are(flaws_of_point("2 2 1"), Flaw::UnknownColumn);
}

#[test]
fn a_point_must_satisfy_the_bounds() {
    all_are(flaws_of_point("-1e-400 5"), Flaw::Violated(Constraint::Column(0)));
    all_are(flaws_of_point("9.000000000000000000000001 10"), Flaw::Violated(Constraint::Column(0)));
}

#[test]
fn a_point_must_satisfy_the_bounds_of_the_columns_that_it_leaves_out() {
    all_are(flaws_of_point("4"), Flaw::Violated(Constraint::Column(1)));
}

#[test]
fn a_point_must_satisfy_the_explicit_rows() {
    all_are(flaws_of_point("1.999999999999999999999999 2"), Flaw::Violated(ROW.into()));
}

#[test]
fn a_point_must_satisfy_the_oracles_rows() {
    all_are(flaws_of_point("2.000000000000000000000001 2"), Flaw::Violated(CUT.into()));
}

#[test]
fn a_point_must_have_been_accepted_unless_only_the_relaxation_is_claimed() {
    let mut case = Case { accepted: Some((vec![vector("3 3")], vec![vector("2 2")])), ..Case::new() };
    let stopped = Claim::Stopped { point: Some(vector("2 2")), duals: None };
    all_are([optimal("2 2", DUALS), stopped].map(|claim| case.flaw(claim)), Flaw::NotAccepted);
    assert_eq!(case.flaw(Claim::RelaxationOptimal { point: vector("2 2"), duals: weights(DUALS) }), None);
    case.accepted = Some((vec![vector("2 2")], Vec::new()));
    assert_eq!(case.flaw(optimal("2 2", DUALS)), None);
}

#[test]
fn a_ray_and_its_point_must_both_have_been_accepted() {
    let case = Case { accepted: Some((vec![vector("2 2"), vector("0 4")], vec![vector("0 1")])), ..Case::maximized() };
    assert_eq!(case.flaw(unbounded("2 2", "0 1")), None);
    all_are([unbounded("3 3", "0 1"), unbounded("2 2", "0 4")].map(|claim| case.flaw(claim)), Flaw::NotAccepted);
}

#[test]
fn a_ray_must_head_for_no_bound_and_no_side() {
    let mut case = Case::maximized();
    assert_eq!(case.flaw(unbounded("2 2", "1e-400 1")), Some(Flaw::Violated(Constraint::Column(0))));
    case.model.set_bounds(0, Bounds::FREE).unwrap();
    assert_eq!(case.flaw(unbounded("2 2", "1 1")), None);
    assert_eq!(case.flaw(unbounded("2 2", "1.01 1")), Some(Flaw::Violated(CUT.into())));
    assert_eq!(case.flaw(unbounded("2 2", "-1.01 1")), Some(Flaw::Violated(ROW.into())));
    assert_eq!(case.flaw(unbounded("2 2", "0 1 1")), Some(Flaw::UnknownColumn));
}

#[test]
fn a_ray_must_improve_the_objective_strictly() {
    let flaws = [Case::new().flaw(unbounded("2 2", "0 1")), Case::maximized().flaw(unbounded("2 2", "0 0"))];
    all_are(flaws, Flaw::NotImproving);
}

#[test]
fn multipliers_must_name_known_rows() {
    all_are(flaws_of_duals("5/2 -1/2 1"), Flaw::UnknownRow(RowKey::Explicit(RowIndex(1))));
    assert_eq!(Case { pool: Vec::new(), ..Case::capped("1") }.flaw(infeasible("1 -1")), Some(Flaw::UnknownRow(CUT)));
}

#[test]
fn a_multiplier_must_weigh_a_side_that_its_row_has() {
    all_are(flaws_of_duals("-1e-400 0"), Flaw::MissingSide(ROW.into()));
    all_are(flaws_of_duals("0 1e-400"), Flaw::MissingSide(CUT.into()));
    assert_eq!(Case::capped("1").flaw(infeasible("-1 1")), Some(Flaw::MissingSide(ROW.into())));
}

#[test]
fn a_reduced_cost_must_weigh_a_bound_that_its_column_has() {
    all_are(flaws_of_duals("2.500000000000000000000001 -1/2"), Flaw::MissingSide(Constraint::Column(1)));
    assert_eq!(Case::new().flaw(infeasible("1 -1")), Some(Flaw::MissingSide(Constraint::Column(1))));
}

#[test]
fn maximising_turns_the_sides_round() {
    let mut case = Case::capped("5");
    case.model.set_sense(Sense::Maximize);
    assert_eq!(case.check(optimal("5 5", "0 2")).unwrap().bound(), Some(&35.into()));
    assert_eq!(case.flaw(optimal("2 2", DUALS)), Some(Flaw::MissingSide(ROW.into())));
    assert_eq!(
        [case.flaw(cutoff("0 2", "35")), case.flaw(cutoff("0 2", "34.9"))],
        [None, Some(Flaw::CutoffNotReached)]
    );
}

#[test]
fn the_point_and_the_duals_must_have_equal_values() {
    let claims = [optimal("2 2.000000000000000000000001", DUALS), optimal("2 2", "2.499999999999999999999999 -1/2")];
    all_are(claims.map(|claim| Case::new().flaw(claim)), Flaw::Gap);
}

#[test]
fn multipliers_must_fit_a_basis() {
    // With the row twice and its multiplier shared, the proofs are valid but too long.
    for (mut case, claim) in [(Case::new(), optimal("2 2", "1 -1/2 3/2")), (Case::capped("1"), infeasible("1 -1 1"))] {
        case.model.add_row(case.model.rows()[0].clone()).unwrap();
        case.model.set_bounds(0, Bounds::between(0, 2)).unwrap();
        assert_eq!(case.flaw(claim), Some(Flaw::TooManyMultipliers));
    }
}

#[test]
fn farkas_multipliers_must_give_a_strict_contradiction() {
    assert_eq!(Case::capped("1.999999999999999999999999").flaw(infeasible("1 -1")), None);
    all_are(
        [Case::capped("2").flaw(infeasible("1 -1")), Case::capped("1").flaw(infeasible("0 0"))],
        Flaw::NoContradiction,
    );
}

#[test]
fn crossed_sides_must_exist_and_cross() {
    let (column, gone) = (Constraint::Column(1), RowKey::Oracle(RowId(8)));
    assert_eq!(Case::capped("0.99").flaw(Claim::Crossed(column)), None);
    let claims = [column, CUT.into(), Constraint::Column(2), gone.into()].map(Claim::Crossed);
    let flaws = [Flaw::NotCrossed(column), Flaw::NotCrossed(CUT.into()), Flaw::UnknownColumn, Flaw::UnknownRow(gone)];
    assert_eq!(claims.map(|claim| Case::capped("1").flaw(claim)), flaws.map(Some));
}

#[test]
fn the_bound_must_reach_the_cutoff() {
    assert_eq!(Case::new().flaw(cutoff(DUALS, "20")), None);
    assert_eq!(Case::new().flaw(cutoff(DUALS, "20.000000000000000000000001")), Some(Flaw::CutoffNotReached));
}

#[test]
fn a_check_that_is_cut_short_proves_nothing() {
    let interrupt = Interrupt::default();
    interrupt.raise();
    let case = Case { pace: Pace { interrupt: Some(interrupt), ..Pace::default() }, ..Case::new() };
    all_are(
        [optimal("2 2", DUALS), cutoff(DUALS, "0")].map(|claim| case.flaw(claim)),
        Flaw::Expired(Expired::Interrupt),
    );
}

#[test]
fn reduced_costs_are_those_of_plain_fractions_for_multipliers_of_any_length() {
    use crate::arith::{IBig, UBig};
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..60 {
        let (power, bottom) = (rng.choice([3, 300, 1500]).unwrap(), rng.choice([1, 12, i64::MAX]).unwrap());
        let mut fraction = || Rational::from(rng.i64(-9..10)) / Rational::from(rng.i64(1..=bottom));
        let dense: Vec<Vec<_>> = (0..4).map(|_| (0..6).map(|_| fraction()).collect()).collect();
        let costs: Vec<_> = (0..6).map(|_| fraction()).collect();
        let denominator = UBig::from(3_u8).pow(power);
        let keys = (0..4).map(|row| RowKey::Explicit(RowIndex(row)));
        let numerators = keys.map(|key| (key, IBig::from(&denominator * 5_u8 / 7_u8) * rng.i8(-3..4) + rng.i8(..)));
        let y = Multipliers::from_numerators(numerators.collect::<Vec<_>>(), denominator);
        let product = |j: usize| {
            let terms = (0..).zip(&dense).map(|(row, values)| y.get(RowKey::Explicit(RowIndex(row))) * &values[j]);
            terms.fold(Rational::ZERO, |sum, term| sum + term)
        };
        // The first reduced cost is 0, and the second all but 0.
        let hair = Rational::from_parts(IBig::NEG_ONE, UBig::from(3_u8).pow(power));
        let costs: Vec<_> = [product(0), product(1) + hair].into_iter().chain(costs.into_iter().skip(2)).collect();
        let (mut model, pace) = (Model::new(), Pace::default());
        costs.iter().for_each(|cost| _ = model.add_column(cost.clone(), Bounds::FREE).unwrap());
        for values in &dense {
            model.add_row(Row::new(values.iter().cloned().enumerate(), Bounds::FREE).unwrap()).unwrap();
        }
        let evidence = Evidence { model: &model, oracle_rows: &[], acceptance: Acceptance::NoOracle, pace: &pace };
        let reduced = super::Reduced::new(&evidence, &y).unwrap();
        for (j, cost) in costs.iter().enumerate() {
            let (expected, costs) = (cost - product(j), Some(model.costs()));
            assert_eq!((reduced.sign(costs, j), reduced.get(costs, j)), (expected.sign(), expected));
            assert_eq!(
                (reduced.sign(None, j).reverse(), -reduced.without_costs(6).get(j)),
                (product(j).sign(), product(j))
            );
        }
    }
}
