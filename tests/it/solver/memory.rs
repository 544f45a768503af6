//! What a solver really holds, as an allocator that counts for each thread sees it.

use fastrand::Rng;
use oraclelp::{Bounds, Callbacks, Method, Rational, Row, RowIndex, Scope, Sense, Solver, Status, StopReason};

use super::families::packing;
use super::hiding::METHODS;
use super::lp::Truth;
use crate::allocator::{held, peak};
use crate::geometric_cases::{power_of_ten, unit_disc};

#[test]
fn a_hundred_thousand_solves_hold_memory_flat() {
    let rng = &mut Rng::with_seed(0);
    let mut solver = packing(rng, 4, 2).solver();
    solver.options_mut().pool_max_age = Some(5);
    let (root, start) = (solver.save(), held());
    let mut solve_many = |count: usize| {
        for step in 0..count {
            if step % 3 == 0 {
                solver.restore(&root).unwrap();
            }
            solver.set_bounds(rng.usize(..4), Bounds::between(0, rng.i32(1..10))).unwrap();
            solver.add_row(Row::ones([0, 1], Bounds::at_most(rng.i32(1..9))).unwrap()).unwrap();
            solver.delete_rows(&[RowIndex(0)]).unwrap();
            // Each solve brings a row that the pool has not seen.
            let row = Row::integers((0..4).map(|j| (j, rng.i64(1..1000))), Bounds::at_most(500)).unwrap();
            let scope = if rng.bool() { Scope::Local } else { Scope::Global };
            let mut callbacks = Callbacks::new().exact(|query, cuts| {
                if query.violates(&row) {
                    cuts.add_tagged(row.clone(), 0, scope)?;
                }
                Ok(cuts.verdict())
            });
            assert_eq!(solver.solve_with(&mut callbacks).unwrap().status(), Status::Optimal);
            drop(solver.save());
        }
        held() - start
    };
    let (early, late) = (solve_many(10_000), solve_many(90_000));
    // A leak of one byte a solve would show.
    assert!(late < early + 20_000, "{early} bytes grew to {late}");
}

#[test]
fn a_saved_state_costs_by_its_depth_and_not_by_the_columns() {
    let mut solver = packing(&mut Rng::with_seed(0), 20_000, 1).solver();
    let _root = solver.save();
    solver.set_bounds(0, Bounds::equal(0)).unwrap();
    let (_states, bytes) = peak(|| {
        let child = |column: usize| solver.set_bounds(column, Bounds::equal(1)).map(|()| solver.save());
        (0..10).map(child).collect::<Vec<_>>()
    });
    assert!(bytes < 20_000, "{bytes} bytes");
}

/// Solves under a memory limit, which must be what stops it, and must hold to a small factor.
fn stops_near(limit: usize, solver: &mut Solver, callbacks: &mut Callbacks<'_>) {
    solver.options_mut().memory_limit = Some(limit as u64);
    let (reason, bytes) = peak(|| solver.solve_with(callbacks).unwrap().stop_reason());
    assert_eq!(reason, Some(StopReason::MemoryLimit), "{bytes} bytes");
    assert!(bytes < 3 * limit, "{bytes} bytes under a limit of {limit}");
    solver.options_mut().memory_limit = None;
}

#[test]
fn the_memory_limit_stops_an_oracle_that_never_runs_out_of_rows() {
    for method in METHODS {
        let mut solver = Solver::new();
        solver.options_mut().method = method;
        (0..2).for_each(|_| drop(solver.add_column(1, Bounds::between(-2, 2))));
        stops_near(100_000, &mut solver, &mut Callbacks::new().exact(unit_disc(0)));
    }
}

#[test]
fn the_memory_limit_stops_a_solve_whose_answer_is_too_long_and_it_resumes() {
    // x_j <= 1e500 x_(j-1): a model of 60 kB whose optimal point takes 9 MB.
    let mut solver = Solver::new();
    solver.set_sense(Sense::Maximize);
    (0..300).for_each(|j| drop(solver.add_column(i32::from(j == 299), Bounds::FREE)));
    solver.set_bounds(0, Bounds::at_most(1)).unwrap();
    for j in 1..300 {
        solver
            .add_row(Row::new([(j, Rational::ONE), (j - 1, -power_of_ten(500))], Bounds::at_most(0)).unwrap())
            .unwrap();
    }
    stops_near(1_000_000, &mut solver, &mut Callbacks::new());
    solver.set_bounds(0, Bounds::at_most(0)).unwrap();
    solver.set_cost(299, 0).unwrap();
    assert_eq!(Truth::of(&solver.solve().unwrap()), Truth::Optimal(Rational::ZERO));
}

#[test]
fn the_memory_limit_stops_either_engine_before_it_takes_its_matrices() {
    for (method, columns, rows) in [(Method::Simplex, 300, 300), (Method::Geometric, 1000, 1)] {
        let mut solver = packing(&mut Rng::with_seed(0), columns, rows).solver();
        (solver.options_mut().method, solver.options_mut().early_finish) = (method, false);
        // The recursion's core takes every free column.
        (0..columns).filter(|_| method == Method::Geometric).for_each(|j| solver.set_bounds(j, Bounds::FREE).unwrap());
        stops_near(2_000_000, &mut solver, &mut Callbacks::new());
    }
}
