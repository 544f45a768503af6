//! A solve that is resumed again and again ends, however small its positive limit is.

use fastrand::Rng;
use oraclelp::{Callbacks, Method, Options, Rational, Row, Solver, Statistics, Status};

use super::families::{Family, any_lp, hilbert, nearly_parallel};
use super::hiding::{Hidden, Temper, in_doubles};
use super::lp::Truth;
use super::proof::confirm_proof;
use super::{for_seeds, pick};

/// Solves at most `most` times, until a solve is not stopped, and gives the status. Every outcome must be true.
fn resume(solver: &mut Solver, callbacks: &mut Callbacks<'_>, rows: &[Row], truth: &Truth, most: u64) -> Status {
    let finished = (0..most).find_map(|_| {
        let solution = solver.solve_with(callbacks).unwrap();
        confirm_proof(&solution, rows);
        truth.confirm(&solution);
        Some(solution.status()).filter(|&status| status != Status::Stopped)
    });
    finished.unwrap_or_else(|| panic!("no end after {most} solves: {:?}", solver.total_statistics()))
}

/// Gives the statistics of all the solves.
fn ends_in_about_the_pivots_of_one_solve(solver: &Solver, truth: &Truth, limit: u64) -> Statistics {
    let (mut whole, mut resumed) = (solver.clone(), solver.clone());
    whole.solve().unwrap();
    resumed.options_mut().iteration_limit = Some(limit);
    resume(&mut resumed, &mut Callbacks::new(), &[], truth, 2 * whole.statistics().iterations / limit + 10);
    resumed.total_statistics().clone()
}

#[test]
fn a_hilbert_lp_ends_under_any_limit_on_pivots() {
    for_seeds(0..20, |rng| {
        let lp = hilbert(rng, &vec![Rational::ONE; 12]);
        for limit in [1, 3] {
            ends_in_about_the_pivots_of_one_solve(&lp.solver(), &lp.prove(), limit);
        }
    });
}

#[test]
fn one_pivot_a_solve_is_enough_on_every_rung() {
    let mut totals = [0; 3];
    for_seeds(0..400, |rng| {
        let digits = pick(rng, &[12, 100, 1500]);
        let lp = if rng.bool() { any_lp(rng, 12) } else { nearly_parallel(rng, 3, digits) };
        let done = ends_in_about_the_pivots_of_one_solve(&lp.solver(), &lp.prove(), 1);
        let rungs = [done.refinements, done.precision_raises, done.exact_pivots];
        totals.iter_mut().zip(rungs).for_each(|(total, count)| *total += count);
    });
    assert!(!totals.contains(&0), "{totals:?}");
}

/// With an exact oracle, a float one or both, each with rays or without.
fn ends_with_any_oracles(seeds: std::ops::Range<u64>, limit: fn(&mut Options)) {
    for_seeds(seeds, |rng| {
        let lp = if rng.u8(..4) == 0 { Family::Round.make(rng, 8).0 } else { any_lp(rng, 5) };
        let (Hidden { mut solver, rows }, kinds) = (Hidden::random(rng, &lp, Method::Simplex), rng.u8(1..4));
        let mut callbacks = Callbacks::new();
        if kinds & 1 != 0 {
            callbacks.set_exact_oracle(Some(Box::new(Temper::First.oracle(&rows))), rng.bool());
        }
        if kinds & 2 != 0 {
            callbacks.set_float_oracle(Some(Box::new(in_doubles(&rows, 1))), rng.bool());
        }
        solver.options_mut().vertex = rng.u8(..4) == 0;
        limit(solver.options_mut());
        let status = resume(&mut solver, &mut callbacks, &rows, &lp.prove(), 20_000);
        assert!(kinds == 2 || status != Status::RelaxationOptimal);
    });
}

#[test]
fn one_call_a_solve_is_enough_with_any_oracles() {
    ends_with_any_oracles(0..300, |options| options.oracle_call_limit = Some(1));
}

#[test]
fn one_pivot_and_one_call_a_solve_are_enough_with_any_oracles() {
    ends_with_any_oracles(0..300, |options| (options.iteration_limit, options.oracle_call_limit) = (Some(1), Some(1)));
}

#[test]
fn a_nanosecond_a_solve_is_enough() {
    ends_with_any_oracles(0..60, |options| options.time_limit = Some(1e-9));
}

#[test]
fn a_time_limit_of_zero_never_grows() {
    let mut solver = hilbert(&mut Rng::with_seed(0), &[Rational::ONE]).solver();
    solver.options_mut().time_limit = Some(0.0);
    assert!((0..50).all(|_| solver.solve().unwrap().status() == Status::Stopped));
}
