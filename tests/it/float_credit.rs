//! The recursion steers by the float oracle's word, and comes back when the exact oracle disagrees.

use std::cell::RefCell;

use oraclelp::{Callbacks, Method, Row, Solver, Statistics};

use crate::dense_cases::{Case, Shape};
use crate::geometric_cases::{LEAST_LIMITS, first_violated, solves_to_the_end};

fn by_recursion(case: &Case) -> Solver {
    let mut lp = case.stated.clone();
    (lp.options_mut().method, lp.options_mut().early_finish) = (Method::Geometric, false);
    lp
}

/// With a float oracle that knows only the rows `known`, or with none.
fn solve(case: &Case, known: Option<&[Row]>, limit: Option<(&str, &str)>) -> Statistics {
    let (mut lp, given) = (by_recursion(case), RefCell::default());
    limit.into_iter().for_each(|(limit, value)| lp.options_mut().set(limit, value).unwrap());
    let mut callbacks = Callbacks::new().exact_with_rays(case.exact(&given));
    if let Some(known) = known {
        callbacks = callbacks.float(first_violated(known));
    }
    solves_to_the_end(&mut lp, &mut callbacks);
    let solution = lp.solution().unwrap();
    assert_eq!((solution.status(), solution.objective().ok().cloned()), case.answer());
    lp.total_statistics().clone()
}

fn all_but_one_in(step: usize, rows: &[Row]) -> Vec<Row> {
    rows.iter().enumerate().filter(|(place, _)| place % step != 0).map(|(_, row)| row.clone()).collect()
}

#[test]
fn the_exact_oracle_gets_few_calls_beside_a_true_float_oracle_and_a_liar_costs_a_bounded_factor() {
    // The float oracle misses one row in so many, and the exact one may get this share of the calls.
    for (step, share) in [(None, 0.07), (Some(30), 0.1), (Some(2), 0.25), (Some(1), 0.4)] {
        let (mut exact, mut all) = (0, 0);
        for (seed, shape) in (0..6).zip([Shape::Plain, Shape::Hemmed].into_iter().cycle()) {
            let case = Case::new(seed, shape);
            let known = step.map_or_else(|| case.hidden.clone(), |step| all_but_one_in(step, &case.hidden));
            let (done, alone) = (solve(&case, Some(&known), None), solve(&case, None, None));
            assert!(done.oracle_calls <= 3 * alone.oracle_calls, "{step:?}, seed {seed}");
            (exact, all) = (exact + done.exact_oracle_calls, all + done.oracle_calls);
        }
        assert!(exact as f64 <= share * all as f64, "{step:?}: {exact} of {all}");
    }
}

#[test]
fn the_way_back_goes_on_after_any_stop() {
    for (seed, limit) in (0..2).flat_map(|seed| LEAST_LIMITS.map(|limit| (seed, limit))) {
        let case = Case::new(seed, Shape::Hemmed);
        solve(&case, Some(&all_but_one_in(3, &case.hidden)), Some(limit));
    }
}

#[test]
fn a_stopped_solve_gives_no_point_on_the_float_oracles_word() {
    let case = Case::new(0, Shape::Plain);
    let (mut lp, known, mut points) = (by_recursion(&case), all_but_one_in(3, &case.hidden), 0);
    lp.options_mut().iteration_limit = Some(10);
    let mut callbacks = Callbacks::new().float(first_violated(&known)).exact(first_violated(&case.hidden));
    while lp.solve_with(&mut callbacks).unwrap().stop_reason().is_some() {
        if let Ok(point) = lp.solution().unwrap().point() {
            assert!(case.hidden.iter().all(|row| row.sides().contains(&row.activity(point))));
            points += 1;
        }
    }
    assert!(points > 10);
}
