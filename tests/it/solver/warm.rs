//! What a change to the LP keeps, and what it ends.

use fastrand::Rng;
use oraclelp::{
    BasisStatus, Bounds, Callbacks, Columns, Error, Method, Rational, Result, Row, RowIndex, RowKey, Scope, Sense,
    Solver,
};

use super::families::packing;
use super::for_seeds;
use super::hiding::{Hidden, Temper};
use super::lp::Truth;

fn solved(rng: &mut Rng) -> (Solver, Truth) {
    let mut solver = packing(rng, 30, 40).solver();
    let truth = Truth::of(&solver.solve().unwrap());
    assert!(solver.statistics().iterations > 0);
    (solver, truth)
}

fn solve_without_a_pivot(solver: &mut Solver) -> Truth {
    let truth = Truth::of(&solver.solve().unwrap());
    assert_eq!(solver.statistics().iterations, 0);
    truth
}

#[test]
fn deleting_slack_rows_costs_no_pivot() {
    for_seeds(0..10, |rng| {
        let (mut solver, truth) = solved(rng);
        let slack = solver.basis().rows.into_iter().enumerate().filter(|row| row.1 == BasisStatus::Basic);
        let slack: Vec<_> = slack.map(|row| RowIndex(row.0)).collect();
        assert!(slack.len() > 5);
        solver.delete_rows(&slack).unwrap();
        assert_eq!(solve_without_a_pivot(&mut solver), truth);
    });
}

#[test]
fn deleting_slack_pooled_rows_costs_no_pivot() {
    for_seeds(0..10, |rng| {
        let Hidden { mut solver, rows } = Hidden::new(&packing(rng, 30, 40), Method::Simplex, || true);
        let truth =
            Truth::of(&solver.solve_with(&mut Callbacks::new().exact(Temper::AllViolated.oracle(&rows))).unwrap());
        let tight: Vec<_> = solver.basis().oracle_rows.into_iter().map(|row| row.0).collect();
        let slack: Vec<_> = solver.pool().iter().map(|row| row.id).filter(|id| !tight.contains(id)).collect();
        assert!(slack.len() > 5);
        solver.delete_pool_rows(&slack).unwrap();
        assert_eq!(solve_without_a_pivot(&mut solver), truth);
    });
}

#[test]
fn rows_and_columns_that_do_not_matter_come_and_go_without_a_pivot() {
    let (mut solver, truth) = solved(&mut Rng::with_seed(1));
    solver.add_row(Row::ones([0, 1], Bounds::at_most(100)).unwrap()).unwrap();
    assert_eq!(solve_without_a_pivot(&mut solver), truth);
    let mut columns = Columns::new();
    columns.push_with_entries(-1, &Bounds::at_least(0), [(RowIndex(0).into(), 5.into())]).unwrap();
    solver.add_columns(columns).unwrap();
    assert_eq!(solve_without_a_pivot(&mut solver), truth);
    let unused = solver.basis().columns.iter().position(|status| *status == BasisStatus::Lower).unwrap();
    solver.set_coefficient(RowIndex(0), unused, 2000).unwrap();
    assert_eq!(solve_without_a_pivot(&mut solver), truth);
    solver.delete_columns(&[unused]).unwrap();
    assert_eq!(solve_without_a_pivot(&mut solver), truth);
}

#[test]
fn new_bounds_sides_and_costs_keep_the_factorisation() {
    let (mut solver, _) = solved(&mut Rng::with_seed(2));
    let basis = solver.basis();
    let unused = basis.columns.iter().position(|status| *status == BasisStatus::Lower).unwrap();
    let slack = basis.rows.iter().position(|status| *status == BasisStatus::Basic).unwrap();
    solver.set_bounds(unused, Bounds::between(0, 3)).unwrap();
    solver.set_cost(unused, 0).unwrap();
    solver.set_sides(RowIndex(slack), Bounds::at_most(1_000_000)).unwrap();
    solve_without_a_pivot(&mut solver);
    assert_eq!((solver.statistics().factorizations, solver.basis()), (0, basis));
}

#[test]
fn new_rows_keep_the_factorisation_and_are_seen_by_the_pivots() {
    let (mut solver, _) = solved(&mut Rng::with_seed(2));
    let basis = solver.basis();
    let used: Vec<u32> = (0..30).filter(|&j| basis.columns[j as usize] == BasisStatus::Basic).collect();
    // The first row makes any factors that are nearly due fresh.
    for sides in [Bounds::at_least(-1), Bounds::at_least(-2)] {
        solver.add_row(Row::ones(used.clone(), sides).unwrap()).unwrap();
        solve_without_a_pivot(&mut solver);
    }
    assert_eq!(solver.statistics().factorizations, 0);
    used[..2].iter().for_each(|&j| drop(solver.add_row(Row::ones([j], Bounds::at_most(0)).unwrap())));
    let afresh = Truth::of(&Solver::from(solver.model().clone()).solve().unwrap());
    assert_eq!(Truth::of(&solver.solve().unwrap()), afresh);
    assert!(solver.statistics().iterations > 0);
}

#[test]
fn a_new_column_keeps_the_factorisation_and_is_seen_by_the_pivots() {
    let (mut solver, _) = solved(&mut Rng::with_seed(2));
    let add = |solver: &mut Solver, cost: i64| {
        let (mut columns, entries) = (Columns::new(), (0..30).step_by(3).map(|i| (RowIndex(i).into(), 2.into())));
        columns.push_with_entries(cost, &Bounds::at_least(0), entries).unwrap();
        solver.add_columns(columns).unwrap();
    };
    add(&mut solver, -1);
    solve_without_a_pivot(&mut solver);
    assert_eq!(solver.statistics().factorizations, 0);
    add(&mut solver, 1000);
    let afresh = Truth::of(&Solver::from(solver.model().clone()).solve().unwrap());
    assert_eq!(Truth::of(&solver.solve().unwrap()), afresh);
    assert!(solver.statistics().iterations > 0);
    assert_eq!(solver.statistics().refinements + solver.statistics().precision_raises, 0);
}

/// `max x`, with the pooled row `x <= 1`.
fn with_a_pooled_row() -> (Solver, RowKey) {
    let mut solver = Solver::new();
    solver.set_sense(Sense::Maximize);
    solver.add_column(1, Bounds::between(0, 10)).unwrap();
    solver.add_row(Row::ones([0], Bounds::at_most(20)).unwrap()).unwrap();
    let ids = solver.add_pool_rows(vec![(Row::ones([0], Bounds::at_most(1)).unwrap(), 0, Scope::Global)]).unwrap();
    assert_eq!(solver.solve().unwrap().objective(), Ok(&Rational::ONE));
    (solver, ids[0].into())
}

#[test]
fn a_new_column_states_its_pooled_coefficients_or_the_pool_is_dropped() {
    let (mut solver, key) = with_a_pooled_row();
    let mut columns = Columns::new();
    columns.push_with_entries(0, &Bounds::between(0, 2), [(key, (-1).into())]).unwrap();
    let mut dropping = solver.clone();
    assert!(matches!(dropping.add_columns(columns.clone()), Err(Error::Argument(_))));
    dropping.add_column(0, Bounds::between(0, 2)).unwrap();
    assert!(dropping.pool().is_empty());

    solver.add_columns_keeping_pool(columns).unwrap();
    assert_eq!(solver.solve().unwrap().objective(), Ok(&3.into()));
}

#[test]
fn after_any_change_the_old_solution_is_an_error() {
    let changes: [fn(&mut Solver) -> Result<()>; 19] = [
        |lp| lp.add_column(0, Bounds::FREE).map(drop),
        |lp| lp.add_columns_keeping_pool(Columns::new()).map(drop),
        |lp| lp.delete_columns(&[0]).map(drop),
        |lp| lp.add_row(Row::ones([0], Bounds::FREE)?).map(drop),
        |lp| lp.delete_rows(&[RowIndex(0)]).map(drop),
        |lp| lp.set_bounds(0, Bounds::FREE),
        |lp| lp.set_many_bounds(vec![(0, Bounds::FREE)]),
        |lp| lp.set_sides(RowIndex(0), Bounds::FREE),
        |lp| lp.set_many_sides(vec![(RowIndex(0), Bounds::FREE)]),
        |lp| lp.set_many_costs(vec![(0, 2.into())]),
        |lp| lp.set_coefficient(RowIndex(0), 0, 2),
        |lp| lp.set_constant(1),
        |lp| lp.set_basis(&lp.basis()),
        |lp| lp.add_pool_rows(vec![(Row::ones([0], Bounds::FREE)?, 0, Scope::Local)]).map(drop),
        |lp| lp.delete_pool_rows(&[lp.pool()[0].id]),
        |lp| {
            let state = lp.save();
            lp.restore(&state)
        },
        |lp| lp.solution().map(drop).map(|()| lp.set_sense(Sense::Minimize)),
        |lp| lp.solution().map(drop).map(|()| lp.load(lp.model().clone())),
        |lp| lp.solution().map(drop).map(|()| lp.clear_pool()),
    ];
    for (place, change) in changes.into_iter().enumerate() {
        let (mut solver, key) = with_a_pooled_row();
        let revision = solver.revision();
        change(&mut solver).unwrap();
        assert!(matches!(solver.solution(), Err(Error::State(_))), "change {place}");
        assert!(solver.tableau_row(key.into()).is_err() && solver.revision() > revision, "change {place}");
    }
}

#[test]
fn deleting_reports_the_new_numbers_and_moves_the_names() {
    let mut solver = packing(&mut Rng::with_seed(0), 4, 3).solver();
    solver.set_column_name(3, "last").unwrap();
    solver.set_row_name(RowIndex(2), "bottom").unwrap();
    assert_eq!(solver.delete_columns(&[2, 0]), Ok(vec![None, Some(0), None, Some(1)]));
    assert_eq!(solver.delete_rows(&[RowIndex(1)]), Ok(vec![Some(RowIndex(0)), None, Some(RowIndex(1))]));
    assert_eq!((solver.model().column_name(1), solver.model().row_name(RowIndex(1))), (Some("last"), Some("bottom")));
}
