//! The geometric engine's analytic centres, and the hand-over to them.

use std::cell::RefCell;

use fastrand::Rng;
use oraclelp::{Bounds, Callbacks, Error, Method, Rational, Row, Solver, Status};

use crate::allocator::peak;
use crate::dense_cases::{Case, SHAPES, Shape, seeds};
use crate::geometric_cases::{LEAST_LIMITS, first_violated, geometric, solves_to_the_end};

fn by_centres(case: &Case) -> Solver {
    let mut lp = case.stated.clone();
    lp.options_mut().method = Method::Geometric;
    lp
}

fn has_recursed(lp: &Solver) -> bool {
    lp.statistics().log2_delta_estimate < 0.0
}

fn outcome(lp: &Solver) -> (Status, Option<Rational>) {
    let solution = lp.solution().unwrap();
    (solution.status(), solution.objective().ok().cloned())
}

#[test]
fn every_shape_gets_the_explicit_answer_and_the_tame_ones_from_centres_alone() {
    for (shape, seed) in SHAPES.into_iter().flat_map(|shape| seeds().step_by(3).map(move |seed| (shape, seed))) {
        let (case, given) = (Case::new(seed, shape), RefCell::default());
        let mut lp = by_centres(&case);
        lp.solve_with(&mut Callbacks::new().exact_with_rays(case.exact(&given))).unwrap();
        assert_eq!(outcome(&lp), case.answer(), "{shape:?}, seed {seed}");
        if matches!(shape, Shape::Plain | Shape::Hemmed | Shape::Flat) {
            let done = lp.statistics();
            assert!(!has_recursed(&lp) && 4 * done.centre_queries >= 3 * done.oracle_calls, "{shape:?}, seed {seed}");
        }
    }
}

#[test]
fn a_float_oracle_takes_every_centre_and_one_that_misses_rows_changes_no_answer() {
    for (seed, shape) in seeds().step_by(2).zip([Shape::Plain, Shape::Hemmed].into_iter().cycle()) {
        let case = Case::new(seed, shape);
        for step in [1, 2] {
            let (mut lp, given) = (by_centres(&case), RefCell::default());
            let callbacks = Callbacks::new().float_with_rays(case.float(&given, step));
            lp.solve_with(&mut callbacks.exact_with_rays(case.exact(&given))).unwrap();
            assert_eq!(outcome(&lp), case.answer(), "seed {seed}");
            // One call is for the first ray, and one for the optimum.
            assert!(step == 2 || lp.statistics().exact_oracle_calls <= 2, "seed {seed}");
        }
    }
}

#[test]
fn centres_go_on_after_any_stop() {
    let case = Case::new(1, Shape::Hemmed);
    for (has_float, (limit, value)) in [false, true].into_iter().flat_map(|on| LEAST_LIMITS.map(|limit| (on, limit))) {
        let (mut lp, given) = (by_centres(&case), RefCell::default());
        lp.options_mut().set(limit, value).unwrap();
        let mut callbacks = Callbacks::new().exact_with_rays(case.exact(&given));
        if has_float {
            callbacks = callbacks.float(case.float(&given, 1));
        }
        assert!(solves_to_the_end(&mut lp, &mut callbacks) > 10);
        assert_eq!((outcome(&lp), has_recursed(&lp)), (case.answer(), false), "{limit}");
    }
}

#[test]
fn centres_that_spend_their_budget_leave_the_rest_to_the_recursion_and_its_proven_steps() {
    let (case, given) = (Case::new(0, Shape::Plain), RefCell::default());
    let mut lp = by_centres(&case);
    lp.options_mut().practical_cuts = Some(5);
    lp.solve_with(&mut Callbacks::new().exact_with_rays(case.exact(&given))).unwrap();
    assert_eq!(outcome(&lp), case.answer());
    assert!(has_recursed(&lp) && lp.statistics().proven_fallbacks > 0 && lp.statistics().inner_precision_raises == 0);
}

#[test]
fn ten_thousand_columns_take_memory_by_their_nonzeros() {
    // An assignment of 100 to 100, in which only the oracle knows that each job is taken at most once.
    let (size, rng, mut lp) = (100, &mut Rng::with_seed(1), geometric(true));
    (0..size * size).for_each(|_| drop(lp.add_column(rng.i32(1..1000), Bounds::at_least(0))));
    let line = |first: u32, step: u32, sides| Row::ones(Vec::from_iter((0..size).map(|k| first + k * step)), sides);
    (0..size).for_each(|worker| drop(lp.add_row(line(worker * size, 1, Bounds::equal(1)).unwrap())));
    let hidden: Vec<_> = (0..size).map(|job| line(job, size, Bounds::at_most(1)).unwrap()).collect();
    let mut whole = lp.clone();
    whole.options_mut().method = Method::Simplex;
    whole.add_rows(hidden.clone()).unwrap();
    whole.solve().unwrap();

    let mut callbacks = Callbacks::new().exact(|query, cuts| {
        hidden.iter().filter(|row| query.violates(row)).try_for_each(|row| cuts.add(row.clone()))?;
        Ok(cuts.verdict())
    });
    let (_, bytes) = peak(|| lp.solve_with(&mut callbacks).map(drop).unwrap());
    assert_eq!(outcome(&lp), outcome(&whole));
    assert!(bytes < 32 << 20, "{bytes}");
    assert!(4 * lp.statistics().centre_queries >= 3 * lp.statistics().oracle_calls, "{:?}", lp.statistics());
}

/// Solves by centres with `hidden` behind an oracle that gives `batch` rows a call, and compares with simplex on all rows.
fn confirm_hidden(lp: &mut Solver, hidden: &[Row], batch: usize) {
    let mut whole = lp.clone();
    whole.options_mut().method = Method::Simplex;
    whole.add_rows(hidden.to_vec()).unwrap();
    whole.solve().unwrap();
    let mut callbacks = Callbacks::new().exact(|query, cuts| {
        hidden.iter().filter(|row| query.violates(row)).take(batch).try_for_each(|row| cuts.add(row.clone()))?;
        Ok(cuts.verdict())
    });
    lp.solve_with(&mut callbacks).unwrap();
    assert_eq!(outcome(lp), outcome(&whole));
}

#[test]
fn rows_too_many_for_a_dense_factor_take_a_sparse_one() {
    // Production and stock over 5,000 periods. The oracle knows the capacities, and a budget over all periods.
    let (periods, rng, mut lp) = (5000, &mut Rng::with_seed(1), geometric(true));
    (0..2 * periods).for_each(|column| drop(lp.add_column(rng.i32(1..[900, 90][column % 2]), Bounds::at_least(0))));
    for period in 0..periods {
        let carried = (period > 0).then(|| (2 * period - 1, 1));
        let terms = carried.into_iter().chain([(2 * period, 1), (2 * period + 1, -1)]);
        lp.add_row(Row::new(terms, Bounds::equal(rng.i32(1..10))).unwrap()).unwrap();
    }
    let capacity = |period: usize| Row::new([(2 * period, 1)], Bounds::at_most(20));
    let budget = Row::new((0..periods).map(|period| (2 * period + 1, 1)), Bounds::at_most(3 * periods));
    let hidden: Vec<_> = (0..periods).step_by(9).map(capacity).chain([budget]).map(Result::unwrap).collect();
    let (_, bytes) = peak(|| confirm_hidden(&mut lp, &hidden, usize::MAX));
    assert!(bytes < 32 << 20, "{bytes}");
    assert!(4 * lp.statistics().centre_queries >= 3 * lp.statistics().oracle_calls, "{:?}", lp.statistics());
}

#[test]
fn simplex_ends_an_lp_whose_factor_would_fill_in_past_the_limit() {
    let (size, rng, mut lp) = (6000, &mut Rng::with_seed(1), geometric(true));
    (0..2 * size).for_each(|_| drop(lp.add_column(rng.i32(1..1000), Bounds::between(0, 1))));
    for _ in 0..size {
        let terms = (0..12).map(|part| (part * size / 6 + rng.usize(..size / 6), 1));
        lp.add_row(Row::new(terms, Bounds::at_most(5)).unwrap()).unwrap();
    }
    let hidden: Vec<_> = (0..30).map(|j| Row::ones([2 * j, 2 * j + 1], Bounds::at_least(1)).unwrap()).collect();
    let (_, bytes) = peak(|| confirm_hidden(&mut lp, &hidden, 1));
    assert!(bytes < 64 << 20 && lp.statistics().centre_queries == 0, "{bytes}, {:?}", lp.statistics());
}

#[test]
fn many_rows_a_call_take_centres_at_most_three_times_the_calls_of_vertices() {
    // The 3-cycle relaxation of linear ordering.
    let (size, pair) = (24, |i: usize, j: usize| j * (j - 1) / 2 + i);
    let triples = (2..size).flat_map(|k| (1..k).flat_map(move |j| (0..j).map(move |i| (i, j, k))));
    let cycle = |(i, j, k)| Row::new([(pair(i, j), 1), (pair(i, k), -1), (pair(j, k), 1)], Bounds::between(0, 1));
    let mut hidden: Vec<_> = triples.map(cycle).map(Result::unwrap).collect();
    let mut total = 0;
    for seed in 0..3 {
        let [centres, vertices] = [Method::Geometric, Method::Simplex].map(|method| {
            let (rng, mut lp) = (&mut Rng::with_seed(seed), Solver::new());
            lp.options_mut().method = method;
            (0..pair(0, size)).for_each(|_| drop(lp.add_column(rng.i32(-100..=100), Bounds::between(0, 1))));
            confirm_hidden(&mut lp, &hidden, 5 * size);
            lp.statistics().oracle_calls
        });
        assert!(centres <= 3 * vertices, "seed {seed}: {centres} and {vertices}");
        Rng::with_seed(seed).shuffle(&mut hidden);
        total += centres;
    }
    // Centres that keep their depth after a near miss take 54.
    assert!(total <= 50, "{total}");
}

#[test]
fn an_lp_past_the_limit_is_refused_before_memory_is_taken_and_stays_with_simplex_under_auto() {
    for (columns, rows, limit) in [(200_001, 0, "200000"), (50_001, 50_001, "50000")] {
        let mut lp = geometric(true);
        (0..columns).for_each(|_| drop(lp.add_column(1, Bounds::at_least(0))));
        (0..rows).for_each(|row| drop(lp.add_row(Row::ones([row], Bounds::at_most(9)).unwrap())));
        let hidden = [Row::ones([0], Bounds::at_least(3)).unwrap()];
        let mut callbacks = Callbacks::new().exact(first_violated(&hidden));
        let (error, bytes) = peak(|| lp.solve_with(&mut callbacks).map(drop).unwrap_err());
        assert!(matches!(&error, Error::TooLarge(text) if text.contains(limit)), "{error}");
        assert!(bytes < 4096, "{bytes}");

        (lp.options_mut().method, lp.options_mut().handover_calls) = (Method::Auto, Some(0));
        assert_eq!(lp.solve_with(&mut callbacks).unwrap().objective().unwrap(), &3.into());
        assert_eq!((lp.statistics().handovers, lp.statistics().centre_queries), (0, 0));
    }
}

#[test]
fn auto_hands_a_lagrangian_dual_over_at_once() {
    // The least of the largest of 200 affine functions.
    let (size, rng, mut lp) = (20, &mut Rng::with_seed(1), Solver::new());
    (0..=size).for_each(|column| drop(lp.add_column(i32::from(column == size), Bounds::FREE)));
    let mut piece = |_| {
        let terms: Vec<_> = (0..size).map(|j| (j, rng.i32(-3..=3))).chain([(size, 1)]).collect();
        Row::new(terms, Bounds::at_least(rng.i32(50..100))).unwrap()
    };
    let (hidden, mut whole): (Vec<_>, _) = ((0..200).map(&mut piece).collect(), lp.clone());
    whole.add_rows(hidden.clone()).unwrap();
    whole.solve().unwrap();
    lp.solve_with(&mut Callbacks::new().exact_with_rays(first_violated(&hidden))).unwrap();
    assert_eq!(outcome(&lp), outcome(&whole));
    let done = lp.statistics();
    assert!(done.handovers == 1 && done.in_out_queries == 0 && 4 * done.centre_queries >= 3 * done.oracle_calls);
}

#[test]
fn auto_hands_over_when_the_bound_stands_still_and_not_while_it_moves() {
    // The oracle knows that x >= 1000, but gives away one unit a call.
    for (cost, handovers) in [(0, 1), (1, 0)] {
        let mut lp = Solver::new();
        (0..40).for_each(|column| drop(lp.add_column(if column == 0 { cost } else { 1 }, Bounds::between(0, 2000))));
        let mut callbacks = Callbacks::new().exact(|query, cuts| {
            let x = query.exact().get(0);
            if x < 1000.into() {
                cuts.add(Row::ones([0], Bounds::at_least(x.floor() + Rational::ONE))?)?;
            }
            Ok(cuts.verdict())
        });
        assert_eq!(lp.solve_with(&mut callbacks).unwrap().objective().unwrap(), &(1000 * cost).into());
        assert_eq!((lp.statistics().handovers, lp.statistics().oracle_calls < 800), (handovers, cost == 0));
    }
}
