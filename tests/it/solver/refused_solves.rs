//! Solves, strong branching and tableau rows when the system refuses their k-th large request for memory.

use fastrand::Rng;
use oraclelp::{BasisStatus, BranchOutcome, Callbacks, Constraint, Error, Method, Rational, Row, Solver, StopReason};

use super::families::{around, hilbert, packing};
use super::hiding::{Hidden, Temper, in_doubles};
use super::lp::{Lp, Truth};
use super::proof::confirm_proof;
use crate::allocator::{for_each_refusal, unrefused};

/// Each refusal must end the solve as stopped or with the error for it, and the next solve must find the answer.
fn survives(lp: &Lp, hides: bool, with_float_oracle: bool) {
    let (Hidden { solver, rows }, truth) = (Hidden::new(lp, Method::Simplex, || hides), lp.prove());
    let mut stops = 0;
    for_each_refusal(|refusal| {
        let (mut solver, mut callbacks) = (solver.clone(), oracles(&rows, with_float_oracle));
        match refusal.during(|| solver.solve_with(&mut callbacks)) {
            Ok(solution) => {
                assert!(solution.stop_reason().is_none_or(|reason| reason == StopReason::MemoryLimit));
                stops += usize::from(solution.stop_reason().is_some());
                truth.confirm(&solution);
            }
            Err(error) => assert_eq!(error, Error::OutOfMemory),
        }
        let solution = solver.solve_with(&mut callbacks).unwrap();
        assert_eq!(Truth::of(&solution), truth);
        if !refusal.has_struck() {
            confirm_proof(&solution, &rows);
        }
    });
    assert!(stops > 0);
}

/// The oracles' own memory is the host's business.
fn oracles(rows: &[Row], with_float_oracle: bool) -> Callbacks<'_> {
    let (mut exact, mut float) = (Temper::AllViolated.oracle(rows), in_doubles(rows, 100));
    match (rows.is_empty(), with_float_oracle) {
        (true, _) => Callbacks::new(),
        (false, false) => Callbacks::new().exact(move |query, cuts| unrefused(|| exact(query, cuts))),
        (false, true) => oracles(rows, false).float(move |query, cuts| unrefused(|| float(query, cuts))),
    }
}

#[test]
fn presolve_pivots_and_lifting_survive() {
    survives(&around(&mut Rng::with_seed(1), &vec![Rational::ONE; 60], 60, 3), false, false);
}

#[test]
fn pricing_survives() {
    survives(&packing(&mut Rng::with_seed(0), 1200, 3), false, false);
}

#[test]
fn the_higher_rungs_survive() {
    survives(&hilbert(&mut Rng::with_seed(0), &vec![Rational::ONE; 16]), false, false);
}

#[test]
fn taking_in_rows_survives() {
    for with_float_oracle in [false, true] {
        survives(&packing(&mut Rng::with_seed(0), 12, 150), true, with_float_oracle);
    }
}

#[test]
fn strong_branching_and_tableau_rows_survive_and_leave_the_solution() {
    let mut solver: Solver = packing(&mut Rng::with_seed(0), 600, 4).solver();
    let objective = solver.solve().unwrap().objective().unwrap().clone();
    let column = solver.basis().columns.iter().position(|&status| status == BasisStatus::Basic).unwrap();
    let candidates = [(column, solver.solution().unwrap().value(column).unwrap())];
    let row = solver.tableau_row(Constraint::Column(column)).unwrap();
    for_each_refusal(|refusal| {
        let (branches, again) =
            refusal.during(|| (solver.strong_branch(&candidates, 5), solver.tableau_row(Constraint::Column(column))));
        match branches {
            Ok(branches) => assert!(refusal.has_struck() || matches!(branches[0].down, BranchOutcome::Bound(_))),
            Err(error) => assert_eq!(error, Error::OutOfMemory),
        }
        assert!(again.as_ref() == Ok(&row) || again == Err(Error::OutOfMemory));
        assert_eq!(solver.solution().unwrap().objective(), Ok(&objective));
    });
}

#[test]
fn a_solve_within_a_tolerance_and_work_on_the_basis_survive() {
    let lp = packing(&mut Rng::with_seed(0), 600, 4);
    let (mut solved, truth) = (lp.solver(), lp.prove());
    solved.solve().unwrap();
    let (basis, row) = (solved.basis(), Constraint::Row(oraclelp::RowIndex(0).into()));
    for_each_refusal(|refusal| {
        let (mut fresh, mut solver) = (lp.solver(), solved.clone());
        let (ending, column, pivots) = refusal.during(|| {
            let ending = fresh.solve_within(1e-7, &mut Callbacks::new()).map(|solution| truth.confirm(&solution));
            (ending, solver.approximate_tableau_column(row).map(drop), solver.pivot_in(&[row]))
        });
        assert!(pivots.is_ok() || solver.basis() == basis && solver.solution().is_ok());
        assert!([ending, column, pivots].into_iter().all(|result| result.is_ok() || result == Err(Error::OutOfMemory)));
        assert!([fresh, solver].into_iter().all(|mut solver| Truth::of(&solver.solve().unwrap()) == truth));
    });
}
