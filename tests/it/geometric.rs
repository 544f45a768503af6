//! The geometric engine on LPs, through the solver.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use fastrand::Rng;
use oraclelp::{
    BasisStatus, Bounds, BranchOutcome, Callbacks, Constraint, InnerMethod, Method, Rational, Row, Sense, Solver,
    Statistics, Status, StopReason, Verdict,
};

use crate::geometric_cases::*;

/// `min cost · x` over rows `(a | −side)`.
struct Case {
    cost: Dense,
    dense: Vec<Dense>,
    rows: Vec<Row>,
}

impl Case {
    fn new(rng: &mut Rng, cost: Dense, dense: Vec<Dense>) -> Self {
        Self { rows: dense.iter().map(|row| to_row(rng, cost.len(), row)).collect(), cost, dense }
    }

    fn random(rng: &mut Rng, most_columns: usize, digits: i32) -> Self {
        let columns = rng.usize(1..=most_columns);
        let (cost, dense) = (wild_costs(rng, columns), random_polyhedron(rng, columns, digits));
        Self::new(rng, cost, dense)
    }

    /// With none of the rows.
    fn solver(&self, early_finish: bool) -> Solver {
        let mut lp = geometric(early_finish);
        self.cost.iter().for_each(|cost| drop(lp.add_column(cost, Bounds::FREE)));
        lp
    }

    fn answer(&self) -> (Status, Option<Rational>) {
        if is_empty(&self.dense, self.cost.len()) {
            return (Status::Infeasible, None);
        }
        minimum(&self.dense, &self.cost).map_or((Status::Unbounded, None), |value| (Status::Optimal, Some(value)))
    }

    /// Solves with the rows behind an oracle, and compares with enumeration.
    fn confirm(&self, lp: &mut Solver, takes_rays: bool, name: &str) -> Status {
        let mut callbacks = Callbacks::new();
        callbacks.set_exact_oracle(Some(Box::new(first_violated(&self.rows))), takes_rays);
        let solution = lp.solve_with(&mut callbacks).unwrap_or_else(|error| panic!("{name}: {error}"));
        let (status, value) = self.answer();
        let status = if status == Status::Unbounded && !takes_rays { Status::RelaxationUnbounded } else { status };
        assert_eq!((solution.status(), solution.objective().ok()), (status, value.as_ref()), "{name}");
        status
    }
}

/// Runs seeded cases, and gives the sums of their statistics with a count of each outcome.
fn survey(
    cases: u64,
    early_finish: bool,
    method: InnerMethod,
    most_columns: usize,
    digits: i32,
) -> BTreeMap<String, f64> {
    let mut totals = BTreeMap::new();
    for seed in 0..cases {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::random(rng, most_columns, digits);
        let mut lp = case.solver(early_finish);
        (lp.options_mut().inner_method, lp.options_mut().far_point_bits) = (method, 512);
        case.rows.iter().filter(|_| rng.u8(..4) == 0).for_each(|row| drop(lp.add_row(row.clone())));
        let status = case.confirm(&mut lp, rng.bool(), &format!("{method:?}, seed {seed}"));
        *totals.entry(status.to_string()).or_default() += 1.0;
        for name in Statistics::NAMES {
            *totals.entry(name.to_string()).or_default() += lp.statistics().get(name).unwrap();
        }
    }
    for outcome in ["optimal", "infeasible", "unbounded", "relaxation_unbounded"] {
        assert!(totals.contains_key(outcome), "no case was {outcome}");
    }
    totals
}

#[test]
fn the_recursion_agrees_with_enumeration() {
    let totals = survey(2000, false, InnerMethod::Volumetric, 4, 14);
    for counter in ["restarts", "circuit_levels"] {
        assert!(totals[counter] > 0.0, "no {counter}");
    }
    assert!(totals["levels"] > totals["circuit_levels"] && totals["log2_delta_witness"] < 0.0);
    assert_eq!(totals["early_finish_tries"], 0.0);
}

#[test]
fn the_pull_back_repairs_duals_that_lean_on_a_nearly_parallel_row() {
    // Rows are chosen by the widest angle, so even among these cases only about one in a hundred needs a repair.
    let needs_repair = |&seed: &u64| {
        // The first column is settled a level above the rest. There the tilted rows take multipliers so large that the
        // row made tight would need a negative one, and the rows that were small a level up must take their place.
        let rng = &mut Rng::with_seed(seed);
        let axis = |column: usize| (0..5).map(|j| Rational::from(usize::from(j == column))).collect::<Dense>();
        let mut dense: Vec<Dense> = (1..4).map(|column| plus(&axis(column), &-Rational::ONE, &axis(4))).collect();
        let mut cost = axis(0)[..4].to_vec();
        for weight in [0, 0, 1, 1, 1] {
            let tilt = dense[..3].iter().fold(axis(5), |sum, row| plus(&sum, &rng.i32(-3..=6).into(), row));
            cost = plus(&cost, &(Rational::from(weight) * power_of_ten(-28)), &tilt);
            dense.push(plus(&axis(0), &power_of_ten(-30), &tilt));
        }
        let case = Case::new(rng, cost, dense);
        let mut lp = case.solver(false);
        lp.solve_with(&mut Callbacks::new().exact_with_rays(first_violated(&case.rows))).unwrap();
        let is_repaired = lp.statistics().pull_back_repairs > 0;
        if is_repaired {
            assert_eq!(lp.solution().unwrap().objective().ok(), case.answer().1.as_ref(), "seed {seed}");
        }
        is_repaired
    };
    assert_eq!((0..5000).filter(needs_repair).take(3).count(), 3);
}

#[test]
fn a_float_oracle_that_misses_rows_changes_no_outcome_of_the_recursion() {
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let (case, is_early) = (Case::random(rng, 4, 6), seed % 3 == 0);
        let (mut lp, known) = (case.solver(is_early), &case.rows[..rng.usize(..=case.rows.len())]);
        // With the early finish, the recursion is reached only once the centres have spent their budget.
        lp.options_mut().practical_cuts = is_early.then_some(0);
        let mut callbacks = Callbacks::new().float(first_violated(known)).exact_with_rays(first_violated(&case.rows));
        let solution = lp.solve_with(&mut callbacks).unwrap();
        assert_eq!((solution.status(), solution.objective().ok().cloned()), case.answer(), "seed {seed}");
    }
}

#[test]
fn the_early_finish_agrees_with_enumeration() {
    assert!(survey(1000, true, InnerMethod::Volumetric, 4, 14)["early_finish_tries"] >= 1000.0);
    // This method has no centres before it, so the recursion's own early finish is tried.
    assert!(survey(300, true, InnerMethod::Ellipsoid, 3, 6)["early_finish_tries"] >= 300.0);
}

#[test]
fn the_proven_steps_agree_with_enumeration_when_they_are_forced() {
    let mut fallbacks = 0;
    for seed in 0..100 {
        let case = Case::random(&mut Rng::with_seed(seed), 3, 6);
        let mut lp = case.solver(false);
        lp.options_mut().practical_cuts = Some(seed % 3 * 4);
        case.confirm(&mut lp, true, &format!("seed {seed}"));
        assert_eq!(lp.statistics().inner_precision_raises, 0, "seed {seed}");
        fallbacks += lp.statistics().proven_fallbacks;
    }
    assert!(fallbacks > 100);
}

#[test]
fn the_ellipsoid_method_agrees_with_enumeration() {
    assert!(survey(150, false, InnerMethod::Ellipsoid, 3, 6)["restarts"] > 0.0);
}

#[test]
fn geometric_rescaling_agrees_with_enumeration() {
    assert!(survey(100, false, InnerMethod::Rescaling, 2, 4)["restarts"] > 0.0);
}

#[test]
fn data_far_outside_the_range_of_doubles_is_solved_exactly() {
    for seed in 0..24 {
        let rng = &mut Rng::with_seed(seed);
        let mut dense = random_polyhedron(rng, 2, if seed % 2 == 0 { 400 } else { 3 });
        let scales = [power_of_ten(rng.i32(-400..=400)), power_of_ten(rng.i32(-400..=400)), 1.into()];
        dense
            .iter_mut()
            .for_each(|row| row.iter_mut().zip(&scales).for_each(|(value, scale)| *value = &*value * scale));
        let cost = vec![power_of_ten(rng.i32(-400..=400)), -power_of_ten(rng.i32(-400..=400))];
        let case = Case::new(rng, cost, dense);
        case.confirm(&mut case.solver(seed % 3 == 0), true, &format!("seed {seed}"));
    }
}

#[test]
fn bounds_equalities_ranges_and_maximising_keep_the_sign_rule() {
    for early_finish in [false, true] {
        // Maximise 3x + 2y − z + 7 where the oracle knows x + y + z = 4 and 1 <= x − y <= 2.
        let mut lp = geometric(early_finish);
        lp.set_sense(Sense::Maximize);
        lp.set_constant(7).unwrap();
        for (cost, bounds) in
            [(3, Bounds::FREE), (2, Bounds::at_least(0)), (-1, Bounds::between(1, 5)), (5, Bounds::equal(0))]
        {
            lp.add_column(cost, bounds).unwrap();
        }
        let hidden = [
            Row::ones([0, 1, 2], Bounds::equal(4)).unwrap(),
            Row::new([(0, 1), (1, -1)], Bounds::between(1, 2)).unwrap(),
        ];
        let solution = lp.solve_with(&mut Callbacks::new().exact(first_violated(&hidden))).unwrap();
        assert_eq!(solution.objective().unwrap().to_string(), "29/2");
        let mut duals: Vec<_> = solution.duals().unwrap().map(|(_, dual)| dual.to_string()).collect();
        duals.sort();
        assert_eq!(duals, ["1/2", "5/2"]);
    }
}

/// A bounded case of some size: random rows that the origin satisfies, within a box.
fn bounded_case(columns: usize) -> Case {
    let rng = &mut Rng::with_seed(7);
    let row = |normal: Dense| [normal, vec![9.into()]].concat();
    let axis =
        |place: usize| (0..columns).map(|j| Rational::from(i32::from(j == place / 2) * [1, -1][place % 2])).collect();
    let mut dense: Vec<Dense> = (0..2 * columns).map(|_| row(small_vector(rng, columns))).collect();
    dense.extend((0..2 * columns).map(|place| row(axis(place))));
    let cost = wild_costs(rng, columns);
    Case::new(rng, cost, dense)
}

fn optimum_by_simplex(case: &Case) -> Rational {
    let mut lp = case.solver(true);
    lp.options_mut().method = Method::Simplex;
    lp.add_rows(case.rows.clone()).unwrap();
    lp.solve().unwrap().objective().unwrap().clone()
}

#[test]
fn a_forced_hand_over_gives_the_same_answer() {
    let case = bounded_case(8);
    for (budget, early_finish, handovers) in
        [(Some(3), true, 1), (Some(3), false, 1), (Some(0), true, 1), (None, true, 0)]
    {
        let mut lp = case.solver(early_finish);
        (lp.options_mut().method, lp.options_mut().handover_calls) = (Method::Auto, budget);
        let solution = lp.solve_with(&mut Callbacks::new().exact_with_rays(first_violated(&case.rows))).unwrap();
        assert_eq!(solution.objective().unwrap(), &optimum_by_simplex(&case));
        assert_eq!(lp.statistics().handovers, handovers);
    }
}

#[test]
fn resuming_after_every_oracle_call_reaches_the_optimum() {
    let case = bounded_case(3);
    for early_finish in [false, true] {
        let mut lp = case.solver(early_finish);
        lp.options_mut().oracle_call_limit = Some(1);
        let mut callbacks = Callbacks::new().exact(first_violated(&case.rows)).float(first_violated(&case.rows));
        let solves = (1..2000).find(|_| lp.solve_with(&mut callbacks).unwrap().status() != Status::Stopped);
        assert!(solves.unwrap() > 3);
        assert_eq!(lp.solution().unwrap().objective().ok(), case.answer().1.as_ref());
    }
}

#[test]
fn limits_and_callbacks_stop_the_recursion() {
    let case = bounded_case(6);
    let stopped = |prepare: &dyn Fn(&mut Solver), mut callbacks: Callbacks<'_>| {
        let mut lp = case.solver(false);
        lp.add_rows(case.rows.clone()).unwrap();
        prepare(&mut lp);
        let solution = lp.solve_with(&mut callbacks).unwrap();
        (solution.stop_reason().unwrap(), solution.point().is_ok())
    };
    let by_iterations = stopped(&|lp| lp.options_mut().iteration_limit = Some(50), Callbacks::new());
    assert_eq!(by_iterations, (StopReason::IterationLimit, true));
    assert_eq!(stopped(&|lp| lp.interrupt().raise(), Callbacks::new()).0, StopReason::Interrupt);
    assert_eq!(stopped(&|_| {}, Callbacks::new().progress(|_| ControlFlow::Break(()))), (StopReason::Progress, true));
    assert_eq!(stopped(&|_| {}, Callbacks::new().exact(|_, _| Ok(Verdict::Stop))), (StopReason::Oracle, false));
}

#[test]
fn a_pass_gives_the_relaxation_and_a_cutoff_its_proof() {
    let case = bounded_case(3);
    let optimum = case.answer().1.unwrap();
    for early_finish in [false, true] {
        let mut lp = case.solver(early_finish);
        lp.add_rows(case.rows.clone()).unwrap();
        let solution = lp.solve_with(&mut Callbacks::new().exact(|_, _| Ok(Verdict::Pass))).unwrap();
        assert_eq!((solution.status(), solution.bound().unwrap()), (Status::RelaxationOptimal, &optimum));
        let hair = power_of_ten(-60);
        for (cutoff, status) in [
            (&optimum - Rational::ONE, Status::Cutoff),
            (optimum.clone(), Status::Cutoff),
            (&optimum + hair, Status::Optimal),
        ] {
            let mut hidden = case.solver(early_finish);
            hidden.set_cutoff(Some(cutoff));
            let solution = hidden.solve_with(&mut Callbacks::new().exact(first_violated(&case.rows))).unwrap();
            assert_eq!(solution.status(), status);
            assert!(solution.bound().unwrap() <= &optimum);
        }
    }
}

#[test]
fn no_columns_and_no_cost_are_ordinary_lps() {
    for early_finish in [false, true] {
        let mut lp = geometric(early_finish);
        assert_eq!(lp.solve().unwrap().objective().unwrap(), &Rational::ZERO);
        lp.add_column(0, Bounds::at_least(5)).unwrap();
        assert!(lp.solve().unwrap().point().unwrap().get(0) >= 5.into());
        lp.add_row(Row::ones([], Bounds::at_least(1)).unwrap()).unwrap();
        assert_eq!(lp.solve().unwrap().status(), Status::Infeasible);
    }
}

#[test]
fn the_basis_the_tableau_and_strong_branching_belong_to_a_geometric_answer() {
    let case = bounded_case(4);
    for early_finish in [false, true] {
        // The simplex engine leaves a basis that is optimal for the opposite sense.
        let (mut lp, mut callbacks) = (case.solver(early_finish), Callbacks::new().exact(first_violated(&case.rows)));
        lp.set_sense(Sense::Maximize);
        lp.options_mut().method = Method::Simplex;
        lp.solve_with(&mut callbacks).unwrap();
        lp.set_sense(Sense::Minimize);
        lp.options_mut().method = Method::Geometric;
        let point = lp.solve_with(&mut callbacks).unwrap().point().unwrap().clone();

        let (basis, optimum) = (lp.basis(), case.answer().1.unwrap());
        assert_eq!(basis.columns, [BasisStatus::Basic; 4]);
        let mut tight = case.solver(true);
        lp.pool()
            .iter()
            .filter(|row| basis.oracle_rows.iter().any(|entry| entry.0 == row.id))
            .for_each(|row| drop(tight.add_row(row.row.clone())));
        assert_eq!(tight.solve().unwrap().objective().unwrap(), &optimum);

        let (tableau, solution) = (lp.tableau_row(Constraint::Column(0)).unwrap(), lp.solution().unwrap());
        let of_rows: Rational =
            tableau.rows.iter().map(|(key, weight)| weight * solution.activity(*key).unwrap()).sum();
        assert_eq!((tableau.columns.to_dense(4), point.get(0)), ([1, 0, 0, 0].map(Rational::from).to_vec(), -of_rows));

        let branch = lp.strong_branch(&[(0, point.get(0))], 100).unwrap().remove(0);
        let floor = point.get(0).floor();
        for (outcome, bounds) in
            [(branch.down, Bounds::at_most(&floor)), (branch.up, Bounds::at_least(&floor + Rational::ONE))]
        {
            let mut child = lp.clone();
            child.set_bounds(0, bounds).unwrap();
            match (outcome, child.solve().unwrap().objective()) {
                (BranchOutcome::Bound(bound), Ok(value)) => assert!(&bound <= value),
                (BranchOutcome::Infeasible, Err(_)) => {}
                (outcome, value) => panic!("{outcome:?} for {value:?}"),
            }
        }
    }
}

#[test]
fn a_row_that_comes_with_an_accepted_far_point_still_counts() {
    for early_finish in [false, true] {
        let (mut lp, far) = (geometric(early_finish), Row::ones([0], Bounds::at_most(power_of_ten(40))).unwrap());
        lp.options_mut().far_point_bits = 32;
        lp.add_column(-1, Bounds::at_least(0)).unwrap();
        let mut callbacks = Callbacks::new().exact(|query, cuts| {
            if query.exact().get(0) > power_of_ten(9) {
                cuts.add(far.clone())?;
            }
            Ok(Verdict::Accept)
        });
        assert_eq!(lp.solve_with(&mut callbacks).unwrap().objective().unwrap(), &-power_of_ten(40));
    }
}

#[test]
fn any_positive_limit_ends_with_every_outcome_and_inner_method() {
    let mut outcomes = BTreeMap::new();
    for seed in 0..60 {
        let case = Case::random(&mut Rng::with_seed(seed), 2, 4);
        for (limit, value) in LEAST_LIMITS {
            let mut lp = case.solver(seed % 2 == 0);
            lp.options_mut().inner_method = INNER_METHODS[seed as usize % 3];
            lp.options_mut().set(limit, value).unwrap();
            solves_to_the_end(&mut lp, &mut Callbacks::new().exact_with_rays(first_violated(&case.rows)));
            let solution = lp.solution().unwrap();
            assert_eq!((solution.status(), solution.objective().ok().cloned()), case.answer(), "{seed}, {limit}");
            outcomes.insert(solution.status().to_string(), ());
        }
    }
    assert_eq!(outcomes.len(), 3);
}

#[test]
fn a_resumed_recursion_makes_the_calls_of_an_unbroken_one() {
    let case = bounded_case(6);
    let run = |limit: Option<(&str, &str)>| {
        let mut lp = case.solver(false);
        limit.into_iter().for_each(|(limit, value)| lp.options_mut().set(limit, value).unwrap());
        let solves = solves_to_the_end(&mut lp, &mut Callbacks::new().exact_with_rays(first_violated(&case.rows)));
        assert_eq!(lp.solution().unwrap().objective().unwrap(), &optimum_by_simplex(&case));
        assert_eq!(solves > 1, limit.is_some());
        (lp.total_statistics().oracle_calls, lp.total_statistics().levels)
    };
    let unbroken = run(None);
    assert!(unbroken.1 > 1);
    // A time limit may make a centring start again, which moves the later queries a little.
    for limit in LEAST_LIMITS {
        let resumed = run(Some(limit));
        assert!(resumed == unbroken || limit.0 == "time_limit" && resumed.0 < 2 * unbroken.0, "{limit:?}: {resumed:?}");
    }
}

#[test]
fn the_budget_before_a_hand_over_lasts_across_stops() {
    let case = bounded_case(8);
    let mut lp = case.solver(true);
    let options = lp.options_mut();
    (options.method, options.handover_calls, options.oracle_call_limit) = (Method::Auto, Some(5), Some(2));
    let mut callbacks = Callbacks::new().exact_with_rays(first_violated(&case.rows));
    for handovers in [0, 0, 1] {
        lp.solve_with(&mut callbacks).unwrap();
        assert_eq!(lp.statistics().handovers, handovers);
    }
    solves_to_the_end(&mut lp, &mut callbacks);
    assert_eq!(lp.solution().unwrap().objective().unwrap(), &optimum_by_simplex(&case));
    assert_eq!(lp.total_statistics().handovers, 1);
}

#[test]
fn a_stopped_solve_may_go_on_with_a_stricter_oracle_or_a_changed_lp() {
    let case = bounded_case(4);
    let (optimum, only_the_box) = (optimum_by_simplex(&case), &case.rows[8..]);
    for (early_finish, iterations) in [false, true].into_iter().flat_map(|on| (1..150).step_by(7).map(move |k| (on, k)))
    {
        for is_changed in [false, true] {
            let mut lp = case.solver(early_finish);
            lp.options_mut().iteration_limit = Some(iterations);
            lp.solve_with(&mut Callbacks::new().exact(first_violated(only_the_box))).unwrap();
            lp.options_mut().iteration_limit = None;
            if is_changed {
                (0..4).for_each(|column| lp.set_cost(column, &case.cost[column] + &case.cost[column]).unwrap());
            }
            let solution = lp.solve_with(&mut Callbacks::new().exact(first_violated(&case.rows))).unwrap();
            assert_eq!(solution.objective().unwrap(), &(&optimum * Rational::from(1 + i32::from(is_changed))));
        }
    }
}
