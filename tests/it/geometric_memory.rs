//! The geometric engine, the conic problems and the adapters, when the system refuses memory.

use std::fmt::Debug;

use oraclelp::conic::{Outcome, System};
use oraclelp::strong::Adapter;
use oraclelp::{Bounds, Callbacks, Error, InnerMethod, Model, Rational, Result, Row, StopReason, Vector};
use oraclelp::{Scope, delta, standard_form};

use crate::allocator::for_each_refusal;
use crate::geometric_cases::*;

/// Each refusal ends `work` with the error or not at all, and the same state then gives the answer.
fn survives<S, T: PartialEq + Debug>(prepare: impl Fn() -> S, work: impl Fn(&mut S) -> Result<T>, answer: T) {
    for_each_refusal(|refusal| {
        let mut state = prepare();
        let found = match refusal.during(|| work(&mut state)) {
            Err(Error::OutOfMemory) if refusal.has_struck() => work(&mut state),
            ending => ending,
        };
        assert_eq!(found.as_ref(), Ok(&answer));
    });
}

/// `x_j >= x_{j+1}`, and `x_last >= side`.
fn chain(columns: usize, side: i32) -> Vec<Row> {
    let link = |j| Row::new([(j, 1), (j + 1, -1)], Bounds::at_least(0));
    let last = Row::new([(columns - 1, 1)], Bounds::at_least(side));
    (0..columns - 1).map(link).chain([last]).map(Result::unwrap).collect()
}

#[test]
fn a_geometric_solve_survives_each_refusal() {
    for (early_finish, method, columns) in
        [(true, InnerMethod::Volumetric, 36), (false, InnerMethod::Volumetric, 14), (false, InnerMethod::Ellipsoid, 3)]
    {
        let hidden = chain(columns, 2);
        let prepare = || {
            let mut lp = geometric(early_finish);
            lp.options_mut().inner_method = method;
            (0..columns).for_each(|_| drop(lp.add_column(1, Bounds::between(0, 5))));
            lp
        };
        let solve = |lp: &mut oraclelp::Solver| {
            let solution = lp.solve_with(&mut Callbacks::new().exact(first_violated(&hidden)))?;
            match solution.stop_reason() {
                Some(StopReason::MemoryLimit) => Err(Error::OutOfMemory),
                _ => solution.objective().cloned(),
            }
        };
        survives(prepare, solve, Rational::from(2 * columns));
    }
}

#[test]
fn a_conic_problem_survives_each_refusal_and_keeps_none_of_its_rows() {
    let (dimension, hidden) = (16, chain(16, 0));
    let cost = Vector::from_dense(vec![1; dimension]);
    let validity = |system: &mut System| {
        let answer = system.validity(&cost, Some(&mut first_violated(&hidden)));
        assert!(answer.is_ok() || system.rows().is_empty());
        answer.map(|answer| (answer.outcome(), answer.multipliers().len()))
    };
    survives(|| System::new(dimension).unwrap(), validity, (Outcome::Valid, dimension));

    let rows = chain(200, 1);
    let state = |system: &mut System| {
        rows[system.rows().len()..].iter().try_for_each(|row| system.add_row(row.clone()).map(drop))?;
        Ok(system.rows().len())
    };
    survives(|| System::new(200).unwrap(), state, 200);
}

#[test]
fn delta_survives_each_refusal() {
    // Of the lines through (1, k) for k < 180, the last two are nearest.
    let rows: Vec<_> = (0..180).map(|k| Row::new([(0, 1), (1, k)], Bounds::FREE).unwrap()).collect();
    survives(|| (), |()| delta::squared(&rows), Rational::new(1, (1 + 178 * 178) * (1 + 179 * 179)).unwrap());
    let mut model = Model::new();
    (0..200).for_each(|_| drop(model.add_column(0, Bounds::between(1, 2))));
    survives(|| (), |()| delta::homogenized(&model).map(|rows| rows.len()), 401);
}

#[test]
fn a_strong_oracle_and_a_standard_form_survive_each_refusal() {
    let direction = Vector::from_dense(vec![1; 600]);
    let sides = || std::iter::repeat_n(Bounds::equal(3), 600);
    survives(|| (), |()| standard_form::dual(sides()).map(|dual| dual.model().column_count()), 600);

    let mut lp = oraclelp::Solver::new();
    (0..600).for_each(|_| drop(lp.add_column(0, Bounds::equal(1))));
    let mut oracle = Callbacks::new().exact(|query, _| {
        let row = |adapter: &mut Adapter| adapter.row(query, &direction).map(|row| row.sides().clone());
        survives(|| Adapter::new(1, 1).unwrap(), row, Bounds::at_most(599));
        Ok(oraclelp::Verdict::Accept)
    });
    lp.solve_with(&mut oracle).unwrap();
    assert_eq!(lp.statistics().oracle_calls, 1);

    let prepare = || {
        let mut dual = standard_form::dual(sides().take(80)).unwrap();
        let column = |row| (Row::ones([row], Bounds::at_most(2)).unwrap(), 0, Scope::Global);
        dual.add_pool_rows((0..80).map(column).collect()).unwrap();
        dual
    };
    let solve = |dual: &mut oraclelp::Solver| match standard_form::solve(dual, &mut Callbacks::new())? {
        answer if answer.stop_reason == Some(StopReason::MemoryLimit) => Err(Error::OutOfMemory),
        answer => Ok(answer.objective),
    };
    survives(prepare, solve, Bounds::equal(480));
}
