//! Columns of the tableau, the tableau in doubles, pivots by hand and edge weights.

use fastrand::Rng;
use oraclelp::{
    BasisStatus, Bounds, Callbacks, Constraint, Doubles, Rational, Rounding, RowIndex, RowKey, Scope, Solver,
};

use super::families::packing;
use super::lp::sparse;
use super::{for_seeds, pick};

/// A badly scaled LP with pooled rows. One in four is so wide that columns stay outside the working set.
fn solved(rng: &mut Rng) -> Solver {
    let columns = if rng.u8(..4) == 0 { 1100 } else { 9 };
    let mut lp = packing(rng, columns, 6);
    (0..4).for_each(|k| lp.scale_column(k, &Rational::from(1 << rng.u32(..9))));
    (0..3).for_each(|k| lp.scale_row(2 * k, &Rational::from(1 << rng.u32(..9))));
    let mut pooled: Vec<_> = lp.rows.drain(4..).map(|row| (sparse(&row), 0, Scope::Global)).collect();
    pooled.push((oraclelp::Row::ones([0, 1, 2], Bounds::at_most(1_000_000)).unwrap(), 0, Scope::Global));
    let mut solver = lp.solver();
    solver.add_pool_rows(pooled).unwrap();
    solver.solve().unwrap();
    solver
}

/// In the order of [`flat`].
fn everything(solver: &Solver) -> Vec<(Constraint, bool)> {
    let basis = solver.basis();
    let columns = basis.columns.iter().enumerate().map(|(j, &status)| (Constraint::Column(j), status));
    let rows = basis.rows.iter().enumerate().map(|(i, &status)| (RowKey::from(RowIndex(i)).into(), status));
    let pooled = solver.pool().iter().map(|row| {
        let tight = basis.oracle_rows.iter().find(|entry| entry.0 == row.id);
        (RowKey::from(row.id).into(), tight.map_or(BasisStatus::Basic, |entry| entry.1))
    });
    columns.chain(rows).chain(pooled).map(|(name, status)| (name, status == BasisStatus::Basic)).collect()
}

fn flat(doubles: Doubles) -> Vec<f64> {
    [doubles.columns, doubles.rows, doubles.oracle_rows].concat()
}

fn entry(columns: &oraclelp::Vector, rows: &[(RowKey, Rational)], of: Constraint) -> Rational {
    match of {
        Constraint::Column(column) => columns.get(column),
        Constraint::Row(key) => rows.iter().find(|row| row.0 == key).map(|row| row.1.clone()).unwrap_or_default(),
    }
}

fn assert_near(guess: f64, exact: &Rational) {
    let exact = exact.to_f64(Rounding::Nearest);
    assert!((guess - exact).abs() <= 1e-7 * (1.0 + exact.abs()), "{guess} is not {exact}");
}

#[test]
fn columns_and_doubles_agree_with_the_exact_rows() {
    for_seeds(0..24, |rng| {
        let mut solver = solved(rng);
        let all = everything(&solver);
        let basics = all.iter().enumerate().filter(|(_, one)| one.1);
        let rows: Vec<_> = basics.map(|(at, one)| (at, one.0, solver.tableau_row(one.0).unwrap())).collect();
        for (_, basic, row) in &rows {
            let guesses = flat(solver.approximate_tableau_row(*basic).unwrap());
            all.iter().zip(guesses).for_each(|(one, guess)| assert_near(guess, &entry(&row.columns, &row.rows, one.0)));
        }
        for &(of, is_basic) in all.iter().rev().take(16) {
            let (column, guesses) =
                (solver.tableau_column(of).unwrap(), flat(solver.approximate_tableau_column(of).unwrap()));
            for (at, basic, row) in &rows {
                assert_eq!(entry(&column.columns, &column.rows, *basic), entry(&row.columns, &row.rows, of));
                assert_near(guesses[*at], &entry(&row.columns, &row.rows, of));
            }
            assert!(all.iter().zip(guesses).all(|(one, guess)| one.1 || guess == 0.0));
            assert_eq!(solver.approximate_tableau_row(of).is_ok(), is_basic);
        }
        let model = solver.model();
        let costs =
            (0..model.column_count()).map(|j| model.cost(j).unwrap().to_f64(Rounding::Nearest)).collect::<Vec<_>>();
        let gradient = flat(solver.approximate_reduced_gradient(&costs).unwrap());
        let (values, solution) = (flat(solver.approximate_basic_solution().unwrap()), solver.solution().unwrap());
        for (at, one) in all.iter().enumerate() {
            let (value, dual) = match one.0 {
                Constraint::Column(column) => (solution.value(column), solution.reduced_cost(column)),
                Constraint::Row(key) => (solution.activity(key), solution.dual(key)),
            };
            assert_near(values[at], &value.unwrap());
            assert_near(gradient[at], &dual.unwrap());
        }
    });
}

#[test]
fn a_pivot_exchanges_two_and_the_opposite_pivot_returns_to_the_optimum() {
    for_seeds(0..24, |rng| {
        let mut solver = solved(rng);
        let (all, basis) = (everything(&solver), solver.basis());
        let entering = pick(rng, &(0..9).filter(|&j| !all[j].1).collect::<Vec<_>>());
        let (status, entering) = (basis.columns[entering], Constraint::Column(entering));
        let column = flat(solver.approximate_tableau_column(entering).unwrap());
        let leaving = all[(0..all.len()).max_by(|&a, &b| column[a].abs().total_cmp(&column[b].abs())).unwrap()].0;
        assert!(solver.pivot(leaving, entering, BasisStatus::Lower).is_err());
        assert!(solver.pivot(entering, leaving, BasisStatus::Basic).is_err() && solver.solution().is_ok());
        solver.pivot(entering, leaving, BasisStatus::Upper).unwrap();
        assert!(solver.solution().is_err());
        for (before, after) in all.iter().zip(everything(&solver)) {
            assert_eq!(before.1 != after.1, before.0 == entering || before.0 == leaving);
        }
        solver.pivot(leaving, entering, status).unwrap();
        solver.solve().unwrap();
        assert_eq!((solver.basis(), solver.statistics().iterations), (basis, 0));
    });
}

#[test]
fn a_pivot_of_zero_is_refused() {
    let mut solver = Solver::new();
    (0..2).for_each(|_| _ = solver.add_column(1, Bounds::between(0, 1)).unwrap());
    let row = RowKey::from(solver.add_row(oraclelp::Row::ones([0], Bounds::at_most(1)).unwrap()).unwrap());
    let error = solver.pivot(Constraint::Column(1), row.into(), BasisStatus::Upper).unwrap_err();
    assert!(error.to_string().contains("the pivot is 0"), "{error}");
    solver.pivot(Constraint::Column(1), Constraint::Column(1), BasisStatus::Upper).unwrap();
    assert_eq!(solver.approximate_basic_solution().unwrap().columns, [0.0, 1.0]);
}

#[test]
fn rows_that_are_pivoted_in_are_basic_and_leave_the_others_feasible() {
    for_seeds(0..24, |rng| {
        let mut lp = packing(rng, 12, 6);
        lp.bounds.iter_mut().for_each(|bounds| bounds.upper = None);
        let mut solver = lp.solver();
        solver.solve().unwrap();
        solver.pivot_in(&[0, 2, 5].map(|i| RowKey::from(RowIndex(i)).into())).unwrap();
        let (basis, point) = (solver.basis(), solver.approximate_basic_solution().unwrap());
        assert!([0, 2, 5].iter().all(|&i| basis.rows[i] == BasisStatus::Basic));
        assert_eq!(everything(&solver).iter().filter(|one| one.1).count(), 6);
        let side = |i: usize| lp.rows[i].1.upper.as_ref().unwrap().to_f64(Rounding::Up);
        assert!(
            point.columns.iter().all(|&x| x > -1e-9) && [1, 3, 4].into_iter().all(|i| point.rows[i] < side(i) + 1e-7)
        );
    });
}

#[test]
fn weights_that_are_saved_with_a_basis_repeat_the_pivots_that_followed_it() {
    for_seeds(0..10, |rng| {
        let mut solver = packing(rng, 40, 25).solver();
        solver.solve().unwrap();
        let (basis, weights) = (solver.basis(), solver.edge_weights().unwrap());
        assert!(everything(&solver).iter().zip(flat(weights.clone())).all(|(one, weight)| one.1 == (weight > 0.0)));
        let basic = (0..40).filter(|&j| basis.columns[j] == BasisStatus::Basic);
        solver.set_many_bounds(basic.take(3).map(|j| (j, Bounds::equal(0))).collect()).unwrap();
        let mut pivots = Vec::new();
        for _ in 0..2 {
            solver.solve_within(1e-7, &mut Callbacks::new()).unwrap();
            pivots.push(solver.statistics().iterations);
            solver.set_basis(&basis).unwrap();
            assert_ne!(solver.edge_weights().unwrap(), weights);
            solver.set_edge_weights(&weights).unwrap();
            assert_eq!(solver.edge_weights().unwrap(), weights);
        }
        assert_eq!(pivots[0], pivots[1]);
        assert!(solver.set_edge_weights(&Doubles::new(vec![-1.0; 40], weights.rows, vec![])).is_err());
    });
}
