//! LPs on which pivots are so dear that the interior point method guesses the basis.

use std::ops::ControlFlow;

use fastrand::Rng;
use oraclelp::{Bounds, Callbacks, Error, Row, Solver, StopReason};

use super::for_seeds;
use super::lp::Truth;
use super::proof::confirm_proof;
use crate::allocator::for_spaced_refusals;

/// A sparse LP whose factors fill, built around a point and duals that are optimal, and its optimal value.
fn planted(rng: &mut Rng, rows: usize) -> (Solver, Truth) {
    let mut solver = Solver::new();
    let point: Vec<i64> = (0..2 * rows).map(|_| rng.i64(-3..4).max(0)).collect();
    let mut costs: Vec<i64> = point.iter().map(|&value| if value == 0 { rng.i64(0..4) } else { 0 }).collect();
    let make_row = |_| {
        let terms: Vec<_> = rng.choose_multiple(0..point.len(), 10).into_iter().map(|j| (j, rng.i64(1..6))).collect();
        let (activity, dual) = (terms.iter().map(|&(j, a)| a * point[j]).sum::<i64>(), rng.i64(-3..4));
        terms.iter().for_each(|&(j, a)| costs[j] += a * dual);
        Row::integers(terms, if dual < 0 { Bounds::equal(activity) } else { Bounds::at_least(activity) }).unwrap()
    };
    let rows = (0..rows).map(make_row).collect();
    costs.iter().for_each(|&cost| drop(solver.add_column(cost, Bounds::at_least(0))));
    solver.add_rows(rows).unwrap();
    (solver, Truth::Optimal(costs.iter().zip(point).map(|(cost, value)| cost * value).sum::<i64>().into()))
}

/// Gives the iterations of the interior point method.
fn finds(solver: &mut Solver, truth: &Truth) -> u64 {
    let solution = solver.solve().unwrap();
    confirm_proof(&solution, &[]);
    assert_eq!(Truth::of(&solution), *truth);
    solver.statistics().interior_iterations
}

#[test]
fn the_optimum_is_exact_and_its_basis_serves_the_next_solve() {
    for_seeds(0..4, |rng| {
        let (mut solver, truth) = planted(rng, 400);
        assert!((1..40).contains(&finds(&mut solver, &truth)));
        assert_eq!((finds(&mut solver, &truth), solver.statistics().iterations), (0, 0));
    });
}

#[test]
fn an_lp_without_an_optimum_is_left_to_the_pivots() {
    let (mut solver, Truth::Optimal(optimum)) = planted(&mut Rng::with_seed(0), 400) else { unreachable!() };
    let costs: Vec<_> = (0..800).map(|column| (column, solver.model().cost(column).unwrap())).collect();
    let mut endless = solver.clone();
    solver.add_row(Row::new(costs, Bounds::at_most(optimum - oraclelp::Rational::ONE)).unwrap()).unwrap();
    assert!(finds(&mut solver, &Truth::Infeasible) > 0);
    let ray = [-1, 0].map(|cost| endless.add_column(cost, Bounds::at_least(0)).unwrap());
    let terms = [(ray[0], 1), (ray[1], -1), (0, 1), (1, 1)];
    endless.add_row(Row::integers(terms, Bounds::at_most(50)).unwrap()).unwrap();
    finds(&mut endless, &Truth::Unbounded);
}

#[test]
fn a_solve_that_is_stopped_again_and_again_ends() {
    let (solver, truth) = planted(&mut Rng::with_seed(0), 400);
    for limit in [7, 90] {
        let mut solver = solver.clone();
        solver.options_mut().iteration_limit = Some(limit);
        let has_ended = |_| {
            let solution = solver.solve().unwrap();
            truth.confirm(&solution);
            solution.stop_reason().is_none()
        };
        assert!((0..3000).any(has_ended));
    }
}

#[test]
fn an_interrupt_is_heeded_within_an_iteration() {
    let (solver, truth) = planted(&mut Rng::with_seed(0), 400);
    let mut stopped_inside = 0;
    for reports in 1..25 {
        let (mut solver, mut seen) = (solver.clone(), Vec::new());
        let interrupt = solver.interrupt();
        let mut callbacks = Callbacks::new().progress(|progress| {
            seen.push(progress.iterations);
            if seen.len() == reports {
                interrupt.raise();
            }
            ControlFlow::Continue(())
        });
        let reason = solver.solve_with(&mut callbacks).unwrap().stop_reason();
        drop(callbacks);
        if reason == Some(StopReason::Interrupt) {
            assert!(solver.statistics().iterations <= seen[reports - 1] + 1);
            stopped_inside += u32::from(solver.statistics().interior_iterations > 0);
            finds(&mut solver, &truth);
        }
    }
    assert!(stopped_inside > 0);
}

#[test]
fn refused_memory_stops_the_solve_and_the_next_one_finds_the_answer() {
    let ((solver, truth), mut stopped_inside) = (planted(&mut Rng::with_seed(0), 400), 0);
    for_spaced_refusals(53, |refusal| {
        let mut solver = solver.clone();
        match refusal.during(|| solver.solve().map(|solution| solution.stop_reason())) {
            Ok(reason) => assert!(reason.is_none_or(|reason| reason == StopReason::MemoryLimit)),
            Err(error) => assert_eq!(error, Error::OutOfMemory),
        }
        stopped_inside += u32::from(refusal.has_struck() && solver.statistics().interior_iterations > 0);
        assert_eq!(Truth::of(&solver.solve().unwrap()), truth);
    });
    assert!(stopped_inside > 0);
}
