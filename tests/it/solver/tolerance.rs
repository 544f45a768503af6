//! Solving within a tolerance, against the tests' own exact arithmetic.

use std::collections::BTreeSet;

use oraclelp::{
    Bounds, BranchOutcome, Callbacks, Error, Rational, Row, RowKey, Sense, Solution, Solver, Status, formats,
};

use super::families::{any_lp, fraction, packing};
use super::for_seeds;
use super::hiding::in_doubles;
use super::lp::{Truth, sparse};
use super::proof::{activity, confirm_proof, costs, weigh_sides};

const TOLERANCE: f64 = 1e-7;

fn exact(value: f64) -> Rational {
    Rational::from_f64(value).unwrap()
}

fn widened(bounds: &Bounds, by: &Rational) -> Bounds {
    Bounds { lower: bounds.lower.as_ref().map(|side| side - by), upper: bounds.upper.as_ref().map(|side| side + by) }
}

/// Fails unless the solution proves what its status means after a solve within `tolerance`.
fn confirm(solution: &Solution<'_>, tolerance: &Rational) {
    let (model, sense) = (solution.model(), solution.model().sense());
    let sign = Rational::from(if sense == Sense::Minimize { 1 } else { -1 });
    if let Ok(point) = solution.point() {
        let x = point.to_dense(model.column_count());
        assert!(x.iter().enumerate().all(|(j, x)| widened(&model.bounds(j).unwrap(), tolerance).contains(x)));
        let mut rows = model.rows().iter().chain(solution.oracle_rows().iter().map(|pooled| &pooled.row));
        assert!(rows.all(|row| widened(row.sides(), tolerance).contains(&activity(row, &x))));
        assert_eq!(solution.point_objective().unwrap(), &model.objective_at(point).unwrap());
    }
    let loss = || {
        let explicit = solution.duals().unwrap().filter(|dual| matches!(dual.0, RowKey::Explicit(_)));
        explicit.map(|dual| dual.1.abs()).sum::<Rational>() * tolerance
    };
    let proven = || weigh_sides(solution, costs(solution), sense).0 + model.constant();
    match solution.status() {
        Status::WithinTolerance => {
            let bound = solution.bound().unwrap();
            assert!(!sense.prefers(&proven(), bound));
            assert!((solution.point_objective().unwrap() - bound) * sign <= tolerance * bound.abs().max(Rational::ONE));
        }
        Status::Cutoff => assert!(!sense.prefers(&(proven() - loss() * sign), solution.bound().unwrap())),
        Status::Infeasible if solution.crossed().is_none() => {
            assert!(weigh_sides(solution, vec![Rational::ZERO; model.column_count()], Sense::Minimize).0 > loss());
        }
        Status::Unbounded => assert!(solution.ray().is_ok()),
        _ => confirm_proof(solution, &[]),
    }
}

#[test]
fn every_outcome_is_true_of_the_lp_and_of_the_widened_one() {
    let mut seen = BTreeSet::new();
    for_seeds(0..1500, |rng| {
        let (lp, tolerance) = (any_lp(rng, 5), super::pick(rng, &[0.0, 1e-9, TOLERANCE, 0.125]));
        let (mut wide, mut solver, truth) = (lp.clone(), lp.solver(), lp.prove());
        wide.rows.iter_mut().for_each(|row| row.1 = widened(&row.1, &exact(tolerance)));
        let cutoff = if let (Truth::Optimal(value), true) = (&truth, rng.bool()) { Some(value) } else { None };
        let cutoff = cutoff.map(|value| value + fraction(rng.i64(-2..2), 1 << rng.u32(..40)));
        solver.set_cutoff(cutoff.clone());
        let solution = solver.solve_within(tolerance, &mut Callbacks::new()).unwrap();
        confirm(&solution, &exact(tolerance));
        assert!(solution.model().is_same_lp(&lp.model()));
        assert!(solution.bound().into_iter().all(|bound| truth.is_bounded_by(bound, lp.sense)));
        match solution.status() {
            Status::Infeasible => assert_eq!(wide.prove(), Truth::Infeasible),
            Status::Cutoff => assert!(wide.prove().is_bounded_by(&cutoff.unwrap(), lp.sense)),
            status => assert!(status != Status::Stopped && solution.point().is_ok()),
        }
        seen.insert(format!("{} {}", solution.status(), truth == Truth::Infeasible));
    });
    for case in
        ["within_tolerance false", "within_tolerance true", "cutoff false", "infeasible true", "unbounded false"]
    {
        assert!(seen.contains(case), "{case}: {seen:?}");
    }
}

/// `x = 0.1`, `y = 0.2` and `x + y = total`, all in doubles.
fn sum_of_tenths(total: f64) -> Solver {
    let mut solver = Solver::new();
    for value in [0.1, 0.2] {
        solver.add_column(1, Bounds::equal(exact(value))).unwrap();
    }
    solver.add_row(Row::ones([0, 1], Bounds::equal(exact(total))).unwrap()).unwrap();
    solver
}

#[test]
fn an_lp_is_infeasible_only_past_the_tolerance() {
    let edge = [(0.0, Status::WithinTolerance), (5e-9, Status::WithinTolerance), (9.9e-8, Status::WithinTolerance)];
    for (excess, status) in edge.into_iter().chain([(1.01e-7, Status::Infeasible)]) {
        let mut solver = sum_of_tenths(0.3 + excess);
        let solution = solver.solve_within(TOLERANCE, &mut Callbacks::new()).unwrap();
        assert_eq!(solution.status(), status);
        confirm(&solution, &exact(TOLERANCE));
        let mut file = Vec::new();
        formats::write_vipr_to(&mut file, &solution).unwrap();
        formats::verify_vipr_from(&file[..], "the proof", &solution.proof().unwrap()).unwrap();
        assert_eq!(solver.solve().unwrap().status(), Status::Infeasible);
    }
}

#[test]
fn the_usual_solve_has_no_exact_finish_and_its_doubles_are_those_of_the_optimum() {
    for_seeds(0..20, |rng| {
        let lp = packing(rng, 30, 15);
        let (mut solver, mut twin) = (lp.solver(), lp.solver());
        let (solution, optimum) =
            (solver.solve_within(TOLERANCE, &mut Callbacks::new()).unwrap(), twin.solve().unwrap());
        assert_eq!(solution.status(), Status::WithinTolerance);
        let gap = solution.bound().unwrap() - optimum.objective().unwrap();
        assert!(gap.sign().is_ge() && gap < exact(1e-8));
        let (values, duals) = (solution.approximate_values().unwrap(), solution.approximate_duals().unwrap());
        let is_near = |guess: f64, value: Rational| (exact(guess) - value).abs() < exact(1e-9);
        for (i, key) in (0..15).map(|i| (i, oraclelp::RowIndex(i))) {
            assert!(is_near(values.rows[i], solution.activity(key).unwrap()));
            assert!(is_near(duals.rows[i], solution.dual(key).unwrap()));
        }
        assert!((0..30).all(|j| exact(values.columns[j]) == solution.value(j).unwrap()));
        assert!((0..30).all(|j| is_near(duals.columns[j], solution.reduced_cost(j).unwrap())));
        assert_eq!(solver.statistics().reconstructions + solver.statistics().liftings, 0);
    });
}

#[test]
fn a_float_oracle_is_drained_and_an_exact_one_judges_an_exact_point() {
    for_seeds(0..20, |rng| {
        let mut lp = packing(rng, 12, 10);
        let (truth, hidden) = (lp.prove(), lp.rows.drain(2..).map(|row| sparse(&row)).collect::<Vec<_>>());
        let mut solver = lp.solver();
        let solution = solver.solve_within(TOLERANCE, &mut Callbacks::new().float(in_doubles(&hidden, 2))).unwrap();
        let Truth::Optimal(optimum) = &truth else { panic!("a packing LP has an optimum") };
        assert!(
            solution.status() == Status::WithinTolerance && (solution.bound().unwrap() - optimum).abs() < exact(1e-4)
        );
        let mut judge = Callbacks::new().exact(|query, cuts| {
            hidden.iter().filter(|row| query.violates(row)).try_for_each(|row| cuts.add(row.clone()))?;
            Ok(cuts.verdict())
        });
        assert_eq!(Truth::of(&lp.solver().solve_within(TOLERANCE, &mut judge).unwrap()), truth);
    });
}

#[test]
fn strong_branching_keeps_a_child_that_only_rounding_cuts_off() {
    let mut solver = Solver::new();
    solver.add_column(-1, Bounds::between(0, 5)).unwrap();
    solver.add_row(Row::new([(0, exact(0.1))], Bounds::at_most(exact(0.3))).unwrap()).unwrap();
    solver.solve().unwrap();
    let candidates = [(0, fraction(5, 2)), (0, fraction(7, 2))];
    let branches = solver.strong_branch_within(TOLERANCE, &candidates, 10).unwrap();
    assert!(matches!(&branches[0].up, BranchOutcome::Bound(bound) if (bound + Rational::from(3)).abs() < exact(1e-9)));
    assert_eq!(branches[1].up, BranchOutcome::Infeasible);
}

#[test]
fn a_solve_that_is_stopped_has_a_true_bound_and_resumes() {
    for_seeds(0..20, |rng| {
        let lp = packing(rng, 20, 10);
        let (mut solver, truth) = (lp.solver(), lp.prove());
        solver.options_mut().iteration_limit = Some(1);
        let mut is_stopped = || {
            let solution = solver.solve_within(TOLERANCE, &mut Callbacks::new()).unwrap();
            assert!(truth.is_bounded_by(solution.bound().unwrap(), lp.sense));
            solution.status() == Status::Stopped
        };
        assert!((0..200).any(|_| !is_stopped()));
    });
}

#[test]
fn a_bad_tolerance_is_refused_and_leaves_the_solution() {
    let mut solver = sum_of_tenths(1.0);
    solver.solve().unwrap();
    for tolerance in [-1e-9, f64::NAN, f64::INFINITY] {
        let error = solver.solve_within(tolerance, &mut Callbacks::new()).unwrap_err();
        assert!(matches!(error, Error::Argument(text) if text.starts_with("tolerance is")));
        assert!(solver.strong_branch_within(tolerance, &[], 1).is_err() && solver.solution().is_ok());
    }
}

#[test]
fn tied_columns_without_upper_bounds_need_exact_duals_only_at_first() {
    for_seeds(0..12, |rng| {
        // A transportation problem in which half of the routes are as good as any. With `>=`, it holds rays too.
        let (mut solver, has_rays) = (Solver::new(), rng.bool());
        for j in 0..36 {
            solver.add_column(fraction(7 + j / 6 + 2 * (j % 6) + rng.i64(0..2), 3), Bounds::at_least(0)).unwrap();
        }
        for k in 0..12 {
            let routes = (0..6).map(|at| if k < 6 { 6 * k + at } else { 6 * at + k - 6 });
            let sides = if has_rays { Bounds::at_least(10) } else { Bounds::equal(10) };
            solver.add_row(Row::ones(routes.collect::<Vec<_>>(), sides).unwrap()).unwrap();
        }
        for column in 0..36 {
            solver.set_bounds(column, Bounds::at_least(1)).unwrap();
            let optimum = solver.fork().unwrap().solve().unwrap().objective().unwrap().clone();
            let solution = solver.solve_within(TOLERANCE, &mut Callbacks::new()).unwrap();
            confirm(&solution, &exact(TOLERANCE));
            assert!(optimum - solution.bound().unwrap() < exact(1e-8));
        }
        let totals = solver.total_statistics();
        assert!(totals.reconstructions + totals.liftings <= 2, "{totals:?}");
    });
}
