//! Edits one at a time: what they give, what they cost in memory, and what a refusal of memory leaves.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use oraclelp::{
    Basis, Bounds, Columns, Error, Model, NodeState, Rational, Result, Row, RowIndex, RowKey, Scope, Solver,
};

use super::lp::{Lp, Truth, sparse};
use super::{for_seeds, pick};
use crate::allocator::{for_each_refusal, peak};
use crate::geometric_cases::power_of_ten;

const FIRST: RowIndex = RowIndex(0);

fn column(entries: impl IntoIterator<Item = (RowKey, Rational)>) -> Result<Columns> {
    let mut columns = Columns::new();
    columns.push_with_entries(Rational::new(1, 3)?, &Bounds::between(0, 1), entries).map(|()| columns)
}

fn check_getters(model: &Model, lp: &Lp, rng: &mut Rng) {
    let j = rng.usize(..lp.costs.len());
    let entries = lp.rows.iter().enumerate().map(|(i, row)| (RowIndex(i), row.0[j].clone()));
    assert_eq!(model.column(j).unwrap(), Vec::from_iter(entries.filter(|entry| !entry.1.is_zero())));
    assert_eq!(model.nonzero_count(), lp.rows.iter().flat_map(|row| &row.0).filter(|a| !a.is_zero()).count());
}

#[test]
fn long_rows_read_as_if_built_afresh_whatever_edits_wait_in_them() {
    for_seeds(0..20, |rng| {
        let (denominators, scale) = (pick(rng, &[1, 1, 12]), pick(rng, &[0, 0, 25]));
        let value = |rng: &mut Rng| {
            Rational::new(rng.i64(-1..4), rng.i64(1..=denominators)).unwrap() * power_of_ten(pick(rng, &[0, 0, scale]))
        };
        let bounds = (0..150).map(|_| Bounds::between(i32::from(rng.u8(..9) == 0), 2)).collect();
        let mut lp = Lp { costs: (0..150).map(|_| value(rng)).collect(), bounds, ..Lp::default() };
        let (mut solver, mut copies) = (lp.solver(), Vec::new());
        for _ in 0..600 {
            let (count, rows) = (lp.costs.len(), lp.rows.len());
            match rng.u8(..40) {
                step if step < 2 && rows < 6 || rows < 2 => {
                    lp.rows.push(((0..count).map(|_| value(rng)).collect(), Bounds::at_most(value(rng))));
                    solver.add_row(sparse(&lp.rows[rows])).unwrap();
                }
                2 => {
                    let row = rng.usize(..rows);
                    solver.remove_rows(&[RowIndex(row)]).unwrap();
                    lp.rows.remove(row);
                }
                3..6 => {
                    let doomed = pick(rng, &[[1, 2], [1, 2], [2, 1], [1, 2], [1, 70]]).map(|back| count - back);
                    solver.remove_columns(&doomed).unwrap();
                    for j in [doomed[0].max(doomed[1]), doomed[0].min(doomed[1])] {
                        drop((lp.costs.remove(j), lp.bounds.remove(j)));
                        lp.rows.iter_mut().for_each(|row| drop(row.0.remove(j)));
                    }
                }
                6..13 => {
                    lp.rows.iter_mut().for_each(|row| row.0.push(value(rng)));
                    let entries = lp.rows.iter().enumerate().map(|(i, row)| (RowIndex(i).into(), row.0[count].clone()));
                    solver.add_columns(column(entries).unwrap()).unwrap();
                    lp.costs.push(Rational::new(1, 3).unwrap());
                    lp.bounds.push(Bounds::between(0, 1));
                }
                13..17 => copies.push((solver.model().clone(), lp.clone())),
                17 if rng.bool() => assert_eq!(Truth::of(&solver.solve().unwrap()), lp.prove()),
                _ => {
                    let (row, j) = (rng.usize(..2), rng.usize(..count));
                    lp.rows[row].0[j] = value(rng);
                    solver.set_coefficient(RowIndex(row), j, &lp.rows[row].0[j]).unwrap();
                }
            }
            (0..4).for_each(|_| check_getters(solver.model(), &lp, rng));
        }
        assert!(copies.iter().all(|(model, lp)| model.is_same_lp(&lp.model())));
    });
}

/// One long row, `rows` short ones and a long pooled one.
fn large(columns: u32, rows: u32) -> Solver {
    let (mut solver, mut batch) = (Solver::new(), Columns::new());
    (0..columns).try_for_each(|j| batch.push(1 + j % 7, &Bounds::between(0, 1))).unwrap();
    solver.add_columns(batch).unwrap();
    let long = |side| Row::ones(Vec::from_iter(0..columns), side).unwrap();
    let short = (0..rows).map(|i| Row::ones([i, columns - 1 - i], Bounds::at_least(1)).unwrap());
    solver.add_rows([long(Bounds::at_least(2))].into_iter().chain(short).collect()).unwrap();
    solver.add_pool_rows(vec![(long(Bounds::at_most(columns)), 0, Scope::Global)]).unwrap();
    solver
}

fn add_into_long_rows(solver: &mut Solver) -> Result<()> {
    let keys = [FIRST.into(), solver.pool()[0].id.into()];
    solver.add_columns_keeping_pool(column(keys.map(|key| (key, Rational::new(1, 7).unwrap())))?).map(drop)
}

#[test]
fn an_edit_copies_no_long_row_and_no_list_of_columns_even_between_saves() {
    let mut solver = large(50_000, 3);
    solver.solve().unwrap();
    let mut nodes = Vec::with_capacity(20);
    let mut round = |round: usize| {
        nodes.push(solver.save());
        add_into_long_rows(&mut solver).unwrap();
        solver.set_cost(round, 2).and(solver.set_coefficient(FIRST, 100 * round, Rational::new(1, 11)?))?;
        solver.add_row(Row::ones([0], Bounds::FREE)?).and_then(|last| solver.remove_rows(&[last]))
    };
    // The first takes the lists apart from those of the first node.
    round(0).unwrap();
    let bytes = (1..10).map(|number| peak(|| round(number).unwrap()).1).max().unwrap();
    assert!(bytes < 20_000, "{bytes} bytes");
}

#[test]
fn a_pooled_row_that_has_grown_is_still_known_as_a_repeat() {
    for value in ["1", "-3", "2/7", "1e30", "1e-30"] {
        let (mut solver, value) = (large(100, 0), value.parse::<Rational>().unwrap());
        let id = solver.pool()[0].id;
        solver.add_columns_keeping_pool(column([(id.into(), value.clone())]).unwrap()).unwrap();
        let row = Row::new((0..100).map(|j| (j, Rational::ONE)).chain([(100, value)]), Bounds::at_most(100)).unwrap();
        assert_eq!(solver.add_pool_rows(vec![(row, 0, Scope::Global)]), Ok(vec![id]));
    }
}

#[test]
fn edits_of_a_long_row_are_held_to_the_limit_on_its_denominator() {
    // Over 400,000 coefficients, a denominator may have 21,474 bits.
    let mut model = large(400_000, 0).model().clone();
    let tiny = |limb: u64| Rational::from_limbs(false, &[1], &[[limb].as_slice(), &[0; 199], &[1]].concat()).unwrap();
    model.set_coefficient(FIRST, 0, tiny(1)).unwrap();
    assert!(matches!(model.set_coefficient(FIRST, 1, tiny(3)), Err(Error::TooLarge(_))));
    assert_eq!([0, 1].map(|j| model.rows()[0].coefficient(j)), [tiny(1), Rational::ONE]);
}

const COLUMNS: usize = 1200;
const ROWS: usize = 200;

/// A solver in a subtree, with what a call needs, made before any memory is refused.
struct Scene {
    solver: Solver,
    /// One from before the last column, and one from after it.
    nodes: [NodeState; 2],
    basis: Basis,
    batch: Columns,
    rows: Vec<Row>,
    pool_rows: Vec<(Row, u64, Scope)>,
    bounds: Vec<(usize, Bounds)>,
    costs: Vec<(usize, Rational)>,
    sides: Vec<(RowIndex, Bounds)>,
    name: String,
}

impl Scene {
    fn new() -> Self {
        let (mut solver, half) = (large(COLUMNS as u32, ROWS as u32), Rational::new(1, 2).unwrap());
        let cut = |j: u32| Row::ones([j, j + 1], Bounds::at_most(2)).unwrap();
        solver.add_pool_rows((0..100).map(|j| (cut(j), 0, Scope::Local)).collect()).unwrap();
        solver.set_column_name(COLUMNS - 1, "last").and(solver.set_row_name(RowIndex(ROWS), "last")).unwrap();
        let older = solver.save();
        add_into_long_rows(&mut solver).unwrap();
        solver.set_many_bounds((0..150).map(|j| (j, Bounds::between(0, &half))).collect()).unwrap();
        solver.set_many_bounds((0..150).map(|j| (COLUMNS - 1 - j, Bounds::between(&half, 1))).collect()).unwrap();
        solver.add_row(cut(0)).unwrap();
        let newer = solver.save();
        solver.set_cost(0, 9).and_then(|()| solver.solve().map(drop)).unwrap();
        let mut batch = Columns::new();
        for j in 0..600 {
            let entries = [0, 1 + j % ROWS].map(|row| (RowIndex(row).into(), half.clone()));
            batch.push_with_entries(&half, &Bounds::between(&half, 1), entries).unwrap();
        }
        Self {
            basis: solver.basis(),
            solver,
            nodes: [older, newer],
            batch,
            rows: (0..300).map(cut).collect(),
            pool_rows: (50..400).map(|j| (cut(j), 0, Scope::Global)).collect(),
            bounds: (0..COLUMNS).map(|j| (j, Bounds::between(-&half, 2))).collect(),
            costs: (0..COLUMNS).map(|j| (j, half.clone())).collect(),
            sides: (0..ROWS).map(|i| (RowIndex(i), Bounds::at_least(&half))).collect(),
            name: "x".repeat(5000),
        }
    }

    /// All that a caller can see, and then what the nodes restore.
    fn view(mut self) -> impl PartialEq {
        let view = |solver: &Solver| {
            let model = solver.model();
            let column = |j| (model.cost(j), model.bounds(j), model.column_name(j).map(String::from));
            let names = (0..model.row_count()).map(|i| model.row_name(RowIndex(i)).map(String::from));
            let lp =
                (Vec::from_iter((0..model.column_count()).map(column)), model.rows().to_vec(), Vec::from_iter(names));
            (lp, solver.pool().to_vec(), solver.basis(), solver.revision(), solver.solution().is_ok())
        };
        (view(&self.solver), self.nodes.map(|node| (self.solver.restore(&node), view(&self.solver))))
    }
}

/// Unwinding is how a call that returns no `Result` says that memory ran out.
fn unwinding<T>(call: impl FnOnce() -> T) -> Result<()> {
    catch_unwind(AssertUnwindSafe(call)).map(drop).map_err(|payload| {
        assert!(!payload.is::<String>() && !payload.is::<&str>(), "a panic");
        Error::OutOfMemory
    })
}

#[test]
fn a_call_that_is_refused_memory_says_so_and_changes_nothing() {
    use std::mem::take;
    let calls: [fn(&mut Scene) -> Result<()>; 22] = [
        |s| s.solver.add_columns(take(&mut s.batch)).map(drop),
        |s| s.solver.add_columns_keeping_pool(take(&mut s.batch)).map(drop),
        |s| add_into_long_rows(&mut s.solver),
        |s| s.solver.delete_columns(&[3, 700]).map(drop),
        |s| s.solver.remove_columns(&[COLUMNS - 1, COLUMNS]),
        |s| s.solver.add_rows(take(&mut s.rows)).map(drop),
        |s| s.solver.delete_rows(&[FIRST, RowIndex(9)]).map(drop),
        |s| s.solver.set_many_bounds(take(&mut s.bounds)),
        |s| s.solver.set_many_costs(take(&mut s.costs)),
        |s| s.solver.set_many_sides(take(&mut s.sides)),
        |s| s.solver.set_coefficient(FIRST, 5, 3),
        |s| s.solver.set_column_name(3, &s.name),
        |s| s.solver.set_row_name(FIRST, &s.name),
        |s| s.solver.add_pool_rows(take(&mut s.pool_rows)).map(drop),
        |s| s.solver.delete_pool_rows(&[s.solver.pool()[1].id]),
        |s| s.solver.set_basis(&s.basis),
        |s| s.solver.restore(&s.nodes[0]),
        |s| s.solver.restore(&s.nodes[1]),
        |s| unwinding(|| s.solver.save()),
        |s| unwinding(|| s.solver.basis()),
        |s| unwinding(|| s.solver.clone()),
        |_| {
            Row::new((0..COLUMNS).map(|j| (j, 2)), Bounds::FREE)
                .and(Row::integers((0..COLUMNS).map(|j| (j, 2)), Bounds::FREE))
                .map(drop)
        },
    ];
    let (untouched, size) = (Scene::new().view(), calls.len());
    for (number, call) in calls.into_iter().enumerate() {
        let mut scene = Scene::new();
        call(&mut scene).unwrap();
        let done = scene.view();
        for_each_refusal(|refusal| {
            let mut scene = Scene::new();
            match refusal.during(|| call(&mut scene)) {
                Ok(()) => assert!(scene.view() == done, "call {number} of {size} went wrong"),
                Err(error) => {
                    assert!(error == Error::OutOfMemory && scene.view() == untouched, "call {number}: {error}")
                }
            }
        });
    }
}

#[test]
fn a_batch_that_is_refused_memory_keeps_its_earlier_columns() {
    let push = |batch: &mut Columns, j: usize| {
        batch.push_with_entries(Rational::new(1, 1 + j as i64 / 300)?, &Bounds::at_least(1), [(FIRST.into(), j.into())])
    };
    let model_of = |batch| {
        let mut model = large(1, 0).model().clone();
        model.add_columns(batch).map(|_| model).unwrap()
    };
    let mut whole = Columns::new();
    (0..1100).try_for_each(|j| push(&mut whole, j)).unwrap();
    let whole = model_of(whole);
    for_each_refusal(|refusal| {
        let mut batch = Columns::new();
        let outcome = refusal.during(|| (0..1100).try_for_each(|j| push(&mut batch, j)));
        assert_eq!(outcome.err(), refusal.has_struck().then_some(Error::OutOfMemory));
        (batch.len()..1100).try_for_each(|j| push(&mut batch, j)).unwrap();
        assert!(model_of(batch).is_same_lp(&whole));
    });
}

#[test]
fn columns_read_rightly_after_their_index_was_refused_memory() {
    let read_all = |model: &Model| (0..model.column_count()).try_for_each(|j| model.column(j).map(drop));
    for_each_refusal(|refusal| {
        let mut model = large(COLUMNS as u32, 20).model().clone();
        let outcome = refusal.during(|| {
            read_all(&model)?;
            (0..COLUMNS).try_for_each(|j| model.set_coefficient(RowIndex(1 + j % 20), j, 2))?;
            model.remove_rows(&[RowIndex(1)]).and_then(|()| read_all(&model))
        });
        assert!(matches!(outcome, Ok(()) | Err(Error::OutOfMemory)));
        let mut columns = vec![Vec::new(); COLUMNS];
        for (i, row) in model.rows().iter().enumerate() {
            row.iter().for_each(|(j, value)| columns[j].push((RowIndex(i), value)));
        }
        assert!((0..COLUMNS).all(|j| model.column(j).unwrap() == columns[j]));
    });
}
