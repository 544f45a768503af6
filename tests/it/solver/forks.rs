//! A copy of a solver does not take the relaxation for the LP unawares.

use std::cell::Cell;

use oraclelp::{Bounds, Callbacks, Error, Row, Solver};

use super::hiding::Temper;

/// Minimises x >= 0, and has been solved with an oracle that knows x >= 2. The pool has been cleared since.
fn solved_with_oracle() -> (Solver, [Row; 1]) {
    let (mut solver, hidden) = (Solver::new(), [Row::new([(0, 1)], Bounds::at_least(2)).unwrap()]);
    solver.add_column(1, Bounds::at_least(0)).unwrap();
    assert_eq!(optimum(&mut solver, oracle(&hidden)), "2");
    solver.clear_pool();
    (solver, hidden)
}

fn oracle(hidden: &[Row]) -> Callbacks<'_> {
    Callbacks::new().exact(Temper::First.oracle(hidden))
}

fn optimum(solver: &mut Solver, mut callbacks: Callbacks<'_>) -> String {
    solver.solve_with(&mut callbacks).unwrap().objective().unwrap().to_string()
}

#[test]
fn a_fork_and_its_forks_refuse_to_solve_without_the_oracle() {
    let (solver, hidden) = solved_with_oracle();
    let mut fork = solver.fork().unwrap();
    assert!(matches!(fork.solve(), Err(Error::State(_))));
    assert!(matches!(
        fork.safe_bound(&mut Callbacks::new().float(Temper::First.oracle(&hidden))),
        Err(Error::State(_))
    ));
    assert!(matches!(fork.fork().unwrap().solve(), Err(Error::State(_))));
    assert_eq!(optimum(&mut fork, oracle(&hidden)), "2");
}

#[test]
fn a_fork_solves_the_relaxation_once_that_is_declared() {
    let mut fork = solved_with_oracle().0.fork().unwrap();
    fork.declare_oracles(&Callbacks::new());
    assert_eq!(optimum(&mut fork, Callbacks::new()), "0");
}

#[test]
fn a_clone_without_the_oracle_warns_the_first_log_that_listens() {
    let ((solver, hidden), warnings) = (solved_with_oracle(), Cell::new(0));
    let log = |line: &str| warnings.set(warnings.get() + usize::from(line.starts_with("warning")));
    assert_eq!((optimum(&mut solver.clone(), oracle(&hidden).log(log)), warnings.get()), ("2".into(), 0));
    let mut clone = solver.clone();
    assert_eq!(optimum(&mut clone, Callbacks::new()), "0");
    for _ in 0..2 {
        assert_eq!((optimum(&mut clone, Callbacks::new().log(log)), warnings.get()), ("0".into(), 1));
    }
}

#[test]
fn a_declared_oracle_ends_the_solution_and_is_awaited_by_forks() {
    let (mut solver, hidden) = solved_with_oracle();
    assert_eq!(optimum(&mut solver, Callbacks::new()), "0");
    assert!(solver.fork().unwrap().solve().is_ok());
    let revision = solver.revision();
    solver.declare_oracles(&oracle(&hidden));
    assert!(solver.solution().is_err() && solver.revision() > revision);
    assert!(matches!(solver.fork().unwrap().solve(), Err(Error::State(_))));
}
