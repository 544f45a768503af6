//! One solve with a pricing oracle, under every method and any limit.

use fastrand::Rng;
use oraclelp::{Callbacks, Error, Method, Options, Rational, Status, StopReason};

use super::world::{Manner, World, covering};
use crate::allocator::{for_each_refusal, unrefused};
use crate::solver::hiding::METHODS;
use crate::solver::lp::Truth;
use crate::solver::{for_seeds, pick};

#[test]
fn hidden_columns_and_rows_give_the_answer_of_the_explicit_lp() {
    let mut kinds = [0; 3];
    for_seeds(0..1200, |rng| {
        let (most_columns, hides_rows) = (pick(rng, &[4, 4, 12]), rng.bool());
        let (world, mut solver) = World::random(rng, most_columns, hides_rows);
        let truth = world.lp.prove();
        let options = solver.options_mut();
        (options.method, options.vertex) = (Method::Simplex, rng.u8(..5) == 0);
        assert_eq!(Truth::of(&solver.solve_with(&mut world.callbacks(Manner::random(rng))).unwrap()), truth);
        world.confirm(&solver, &truth);
        kinds[if let Truth::Optimal(_) = truth { 0 } else { 1 + usize::from(truth == Truth::Infeasible) }] += 1;
    });
    assert!(kinds.iter().all(|&count| count > 50), "{kinds:?}");
}

#[test]
fn the_geometric_engine_and_the_hand_over_work_through_the_dual() {
    let (mut levels, mut handovers) = (0, 0);
    for_seeds(0..400, |rng| {
        let (world, mut solver) = World::random(rng, 3, false);
        let (truth, options) = (world.lp.prove(), solver.options_mut());
        (options.method, options.handover_calls) = (pick(rng, &[Method::Geometric, Method::Auto]), Some(1));
        options.early_finish = rng.bool() || !world.lp.is_short() || world.lp.rows.len() > 3;
        assert_eq!(Truth::of(&solver.solve_with(&mut world.callbacks(Manner::random(rng))).unwrap()), truth);
        world.confirm(&solver, &truth);
        (levels, handovers) = (levels + solver.statistics().levels, handovers + solver.statistics().handovers);
    });
    assert!(levels > 0 && handovers > 0);
}

fn ends_under(limit: fn(&mut Options), seeds: std::ops::Range<u64>) {
    for_seeds(seeds, |rng| {
        let hides_rows = rng.bool();
        let (world, mut solver) =
            if rng.u8(..8) == 0 { covering(rng, 6, 30) } else { World::random(rng, 4, hides_rows) };
        let (truth, mut callbacks) = (world.lp.prove(), world.callbacks(Manner::random(rng)));
        solver.options_mut().method = pick(rng, &METHODS);
        limit(solver.options_mut());
        let has_ended = |_| {
            let status = solver.solve_with(&mut callbacks).unwrap().status();
            world.confirm(&solver, &truth);
            status != Status::Stopped
        };
        assert!((0..5000).any(has_ended));
        assert_eq!(Truth::of(&solver.solution().unwrap()), truth);
    });
}

#[test]
fn one_call_a_solve_is_enough_to_price() {
    ends_under(|options| options.oracle_call_limit = Some(1), 0..200);
}

#[test]
fn one_pivot_a_solve_is_enough_to_price() {
    ends_under(|options| options.iteration_limit = Some(1), 0..200);
}

#[test]
fn a_nanosecond_a_solve_is_enough_to_price() {
    ends_under(|options| options.time_limit = Some(1e-9), 0..30);
}

#[test]
fn stabilised_duals_are_asked_about_and_give_the_same_optimum() {
    for_seeds(0..4, |rng| {
        let ((world, solver), manner) = (covering(rng, 30, 200), Manner { most: 1, ..Manner::random(rng) });
        for stabilizes in [false, true] {
            let mut solver = solver.clone();
            solver.options_mut().stabilize_duals = stabilizes;
            assert_eq!(solver.solve_with(&mut world.callbacks(manner)).unwrap().status(), Status::Optimal);
            world.confirm(&solver, &world.lp.prove());
            assert_eq!(solver.statistics().stabilized_queries > 0, stabilizes);
        }
    });
}

#[test]
fn idle_columns_leave_the_working_set() {
    let (world, mut solver) = covering(&mut Rng::with_seed(0), 8, 4000);
    let all_at_once = Manner { most: 1100, ..Manner::PLAIN };
    assert_eq!(Truth::of(&solver.solve_with(&mut world.callbacks(all_at_once)).unwrap()), world.lp.prove());
    assert!(solver.statistics().working_columns < solver.statistics().oracle_columns);
}

#[test]
fn pricing_survives_refused_memory() {
    let (world, solver) = covering(&mut Rng::with_seed(0), 4, 300);
    let (truth, manner) = (world.lp.prove(), Manner { most: 100, ..Manner::PLAIN });
    for_each_refusal(|refusal| {
        let mut solver = solver.clone();
        let mut callbacks = Callbacks::new()
            .exact_pricer(|duals, offer| unrefused(|| world.price(manner, &Rational::ZERO, duals, offer)));
        match refusal.during(|| solver.solve_with(&mut callbacks).map(|solution| solution.stop_reason())) {
            Ok(reason) => assert!(reason.is_none_or(|reason| reason == StopReason::MemoryLimit)),
            Err(error) => assert_eq!(error, Error::OutOfMemory),
        }
        assert_eq!(Truth::of(&solver.solve_with(&mut callbacks).unwrap()), truth);
        world.confirm(&solver, &truth);
    });
}
