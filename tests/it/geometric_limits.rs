//! The geometric engine within its limits: of dimension, stack, calls, time and threads.

use fastrand::Rng;
use oraclelp::conic::{MAX_DIMENSION, System};
use oraclelp::{Bounds, Callbacks, Error, Method, Row, Sense, StopReason};

use crate::geometric_cases::*;

fn on_a_small_stack<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    std::thread::Builder::new().stack_size(512 << 10).spawn(work).unwrap().join().unwrap()
}

#[test]
fn the_dense_algebra_of_the_largest_dimension_fits_a_small_stack() {
    let reason = on_a_small_stack(|| {
        let mut lp = geometric(false);
        lp.options_mut().iteration_limit = Some(2);
        (0..MAX_DIMENSION).for_each(|_| drop(lp.add_column(1, Bounds::FREE)));
        lp.solve().unwrap().stop_reason()
    });
    assert_eq!(reason, Some(StopReason::IterationLimit));
}

#[test]
fn a_deep_recursion_fits_a_small_stack_and_repeats_itself() {
    // Costs that are orders apart settle one column a level.
    let solve = || {
        let mut lp = geometric(false);
        (0..24).for_each(|column| drop(lp.add_column(power_of_ten(-30 * column), Bounds::between(1, 2))));
        let objective = lp.solve().unwrap().objective().unwrap().clone();
        (objective, lp.statistics().levels, lp.statistics().iterations)
    };
    let run = on_a_small_stack(solve);
    assert_eq!(run.0, (0..24).map(|column| power_of_ten(-30 * column)).sum());
    assert!(run.1 >= 23, "{} levels", run.1);
    assert_eq!(run, solve());
}

#[test]
fn tangents_to_a_disc_end_at_the_limit_with_true_bounds() {
    for (method, early_finish) in [(Method::Geometric, false), (Method::Geometric, true), (Method::Auto, true)] {
        let mut lp = geometric(early_finish);
        (lp.options_mut().method, lp.options_mut().handover_calls) = (method, Some(20));
        lp.set_sense(Sense::Maximize);
        lp.options_mut().oracle_call_limit = Some(150);
        (0..2).for_each(|_| drop(lp.add_column(1, Bounds::FREE)));
        let solution = lp.solve_with(&mut Callbacks::new().exact(unit_disc(0))).unwrap();
        assert_eq!(solution.stop_reason(), Some(StopReason::OracleCallLimit));
        let (lower, upper) = (solution.point_objective().unwrap(), solution.bound().unwrap());
        assert!(lower * lower < 2.into() && upper * upper > 2.into() && upper - lower < power_of_ten(-6));
    }
}

#[test]
fn a_dimension_past_the_limit_of_the_recursion_is_refused_unless_equalities_take_it_down() {
    let mut lp = geometric(true);
    lp.options_mut().inner_method = oraclelp::InnerMethod::Ellipsoid;
    (0..=MAX_DIMENSION).for_each(|_| drop(lp.add_column(0, Bounds::FREE)));
    let error = lp.solve().map(drop).unwrap_err();
    assert!(matches!(&error, Error::TooLarge(text) if text.contains("2001") && text.contains("2000")), "{error}");
    lp.add_row(Row::ones([0], Bounds::equal(2)).unwrap()).unwrap();
    lp.set_cost(0, 1).unwrap();
    assert_eq!(lp.solve().unwrap().objective().unwrap(), &2.into());
}

#[test]
fn threads_change_no_certificate() {
    // The two sides of a plane thin the cone at once, so that frames are renewed as well as factors. Each multiplier
    // keeps every bit of the doubles that it came from.
    let solve = |threads: u64| {
        let (dimension, rng) = (200, &mut Rng::with_seed(1));
        let normal = small_vector(rng, dimension);
        let mut system = System::new(dimension).unwrap();
        system.options_mut().threads = threads;
        for side in [negated(&normal), normal] {
            system.add_strict_row(Row::new(side.iter().enumerate(), Bounds::at_least(0)).unwrap()).unwrap();
        }
        (system.approximate_dual(&power_of_ten(-12), None).unwrap(), system.statistics().iterations)
    };
    let alone = solve(1);
    assert_eq!(alone.0.multipliers().len(), 2);
    assert_eq!(alone, solve(3));
}

#[test]
fn an_interrupt_from_any_query_ends_the_recursion_within_that_cut() {
    let rng = &mut Rng::with_seed(2);
    let hidden: Vec<_> =
        (0..30).map(|_| Row::new(small_vector(rng, 4).into_iter().enumerate(), Bounds::at_most(5)).unwrap()).collect();
    for (method, at) in INNER_METHODS.into_iter().flat_map(|method| [1, 2, 5, 12].map(|at| (method, at))) {
        let mut lp = geometric(false);
        lp.options_mut().inner_method = method;
        (0..4).for_each(|column| drop(lp.add_column(column + 1, Bounds::FREE)));
        let (interrupt, mut calls) = (lp.interrupt(), 0);
        let mut callbacks = Callbacks::new().exact(|query, cuts| {
            calls += 1;
            if calls == at {
                interrupt.raise();
            }
            first_violated(&hidden)(query, cuts)
        });
        assert_eq!(lp.solve_with(&mut callbacks).unwrap().stop_reason(), Some(StopReason::Interrupt));
        assert_eq!(lp.statistics().oracle_calls, at);
    }
}

#[test]
fn a_time_or_memory_limit_stops_a_search_that_would_take_days() {
    for method in INNER_METHODS {
        for (seconds, bytes, reason) in
            [(Some(0.05), None, StopReason::TimeLimit), (None, Some(1 << 20), StopReason::MemoryLimit)]
        {
            let mut lp = geometric(false);
            let options = lp.options_mut();
            (options.inner_method, options.time_limit, options.memory_limit) = (method, seconds, bytes);
            for column in 0..600 {
                lp.add_column(power_of_ten(column), Bounds::FREE).unwrap();
                lp.add_row(Row::ones([column as u32], Bounds::between(1, 2)).unwrap()).unwrap();
            }
            assert_eq!(lp.solve().unwrap().stop_reason(), Some(reason), "{method:?}");
        }
    }
}
