//! Nodes and bases while columns arrive.

use std::collections::BTreeMap;

use fastrand::Rng;
use oraclelp::{Basis, Bounds, Columns, Error, NodeState, Rational, Row, RowIndex, RowKey, Scope, Solver};

use super::for_seeds;
use super::lp::{DenseRow, Lp, Truth, sparse};

const FIRST: RowIndex = RowIndex(0);

/// min 4x + 5y, 2x + 3y ≥ 7.
fn cover() -> Solver {
    let mut solver = Solver::new();
    let mut columns = Columns::new();
    [4, 5].into_iter().try_for_each(|cost| columns.push(cost, &Bounds::at_least(0))).unwrap();
    solver.add_columns(columns).unwrap();
    solver.add_row(Row::integers([(0, 2), (1, 3)], Bounds::at_least(7)).unwrap()).unwrap();
    solver
}

fn column(cost: i32, entries: &[(RowKey, i32)]) -> Columns {
    let mut columns = Columns::new();
    columns.push_with_entries(cost, &Bounds::at_least(0), entries.iter().map(|e| (e.0, e.1.into()))).unwrap();
    columns
}

fn optimum(solver: &mut Solver) -> String {
    solver.solve().unwrap().objective().unwrap().to_string()
}

#[test]
fn a_node_gets_a_later_column_as_it_came() {
    let mut solver = cover();
    assert_eq!(optimum(&mut solver), "35/3");
    let root = solver.save();
    solver.set_bounds(1, Bounds::between(0, 2)).unwrap();
    solver.add_columns(column(6, &[(FIRST.into(), 4)])).unwrap();
    solver.set_column_name(2, "z").and(solver.set_integer(2, true)).unwrap();
    solver.set_bounds(2, Bounds::equal(0)).unwrap();
    let leaf = solver.save();
    solver.restore(&root).unwrap();
    assert_eq!(optimum(&mut solver), "21/2");
    assert_eq!((solver.model().column_name(2), solver.model().is_integer(2)), (Some("z"), true));
    solver.restore(&leaf).unwrap();
    assert_eq!(optimum(&mut solver), "12");
}

#[test]
fn coefficients_set_before_the_next_solve_are_entries_of_a_new_column() {
    let mut solver = cover();
    let root = solver.save();
    let z = solver.add_column(6, Bounds::at_least(0)).unwrap();
    solver.set_coefficient(FIRST, z, 4).unwrap();
    assert_eq!(optimum(&mut solver), "21/2");
    solver.set_coefficient(FIRST, z, 42).unwrap();
    assert_eq!(optimum(&mut solver), "1");
    solver.restore(&root).unwrap();
    assert_eq!(optimum(&mut solver), "21/2");
}

#[test]
fn a_refusal_names_the_row_that_never_met_the_column() {
    let cut = || Row::ones([1], Bounds::at_most(1)).unwrap();
    let mut solver = cover();
    let root = solver.save();
    solver.add_row(cut()).unwrap();
    let explicit = solver.save();
    solver.restore(&root).unwrap();
    solver.add_pool_rows(vec![(cut(), 0, Scope::Local)]).unwrap();
    let local = solver.save();
    solver.add_columns(column(6, &[(FIRST.into(), 4)])).unwrap();
    for (node, cause) in [(explicit, "its row 1 never met them"), (local, "its oracle row 0 never met them")] {
        assert!(matches!(solver.restore(&node), Err(Error::Argument(text)) if text.contains(cause)));
    }
}

#[test]
fn a_basis_from_before_new_columns_is_still_optimal_if_they_are_dear() {
    let mut solver = cover();
    solver.add_pool_rows(vec![(Row::ones([1], Bounds::at_most(9)).unwrap(), 0, Scope::Global)]).unwrap();
    optimum(&mut solver);
    let basis = solver.basis();
    solver.add_columns(column(60, &[(FIRST.into(), 4)])).unwrap();
    solver.set_bounds(1, Bounds::equal(0)).unwrap();
    assert_eq!(optimum(&mut solver), "14");
    solver.set_bounds(1, Bounds::at_least(0)).and(solver.set_basis(&basis)).unwrap();
    assert_eq!((optimum(&mut solver), solver.statistics().iterations), ("35/3".into(), 0));
    // The model never had one column.
    assert!(solver.set_basis(&Basis::new(basis.columns[..1].to_vec(), basis.rows)).is_err());
}

#[test]
fn a_basis_from_before_new_columns_may_name_rows_that_went_with_the_pool() {
    let mut solver = cover();
    solver.add_pool_rows(vec![(Row::ones([1], Bounds::at_most(1)).unwrap(), 0, Scope::Global)]).unwrap();
    assert_eq!(optimum(&mut solver), "13");
    let basis = solver.basis();
    solver.add_columns(column(6, &[(FIRST.into(), 4)])).and_then(|_| solver.set_basis(&basis)).unwrap();
    assert_eq!((basis.oracle_rows.len(), optimum(&mut solver)), (1, "21/2".into()));
}

/// A column as it came, with its entry in each row that met it, by the row's name.
#[derive(Clone)]
struct Arrival {
    name: u64,
    cost: Rational,
    bounds: Bounds,
    entries: BTreeMap<u64, Rational>,
}

/// What a solver should hold. Each column and each row has a name that no other has.
#[derive(Clone, Default)]
struct Plan {
    lp: Lp,
    columns: Vec<u64>,
    rows: Vec<u64>,
    locals: BTreeMap<u64, DenseRow>,
}

#[derive(Clone, Default)]
struct Host {
    solver: Solver,
    plan: Plan,
    arrivals: Vec<Arrival>,
    /// The columns that a solve, a node or a clone has seen.
    seen: usize,
}

fn entry(rng: &mut Rng) -> Rational {
    Rational::new(rng.i64(-1..4), rng.i64(1..3)).unwrap()
}

impl Host {
    fn add_column(&mut self, rng: &mut Rng) {
        let (plan, keeps_pool) = (&mut self.plan, rng.u8(..6) > 0);
        let (cost, bounds) = (entry(rng) - Rational::ONE, Bounds::between(-rng.i32(0..2), rng.i32(1..5)));
        plan.locals.retain(|_, _| keeps_pool);
        let keys = (0..).map(|row| RowKey::Explicit(RowIndex(row)));
        let explicit = keys.zip(plan.rows.iter().zip(&mut plan.lp.rows));
        let id = |name: u64| self.solver.pool().iter().find(|row| row.tag == name).unwrap().id;
        let (mut stated, mut entries) = (Vec::new(), BTreeMap::new());
        for (key, (&name, row)) in explicit.chain(plan.locals.iter_mut().map(|local| (id(*local.0).into(), local))) {
            let value = entry(rng);
            row.0.push(value.clone());
            entries.insert(name, value.clone());
            stated.extend((!value.is_zero() || rng.bool()).then_some((key, value)));
        }
        let mut columns = Columns::new();
        columns.push_with_entries(&cost, &bounds, stated).unwrap();
        let add = if keeps_pool { Solver::add_columns_keeping_pool } else { Solver::add_columns };
        add(&mut self.solver, columns).unwrap();
        let name = rng.u64(..);
        plan.columns.push(name);
        plan.lp.costs.push(cost.clone());
        plan.lp.bounds.push(bounds.clone());
        self.arrivals.push(Arrival { name, cost, bounds, entries });
    }

    fn change(&mut self, rng: &mut Rng) {
        let (solver, plan) = (&mut self.solver, &mut self.plan);
        let count = plan.columns.len();
        let (column, row) = (if rng.bool() { count - 1 } else { rng.usize(..count) }, rng.choice(0..plan.rows.len()));
        let side = Rational::new(rng.i64(..).rem_euclid(1 << 40), 1 << 38).unwrap();
        let new_row: DenseRow = ((0..count).map(|_| entry(rng)).collect(), Bounds::at_most(side));
        match (rng.u8(..12), row) {
            (0..3, _) => {
                let (old, new) = (&plan.lp.bounds[column], Bounds::between(-rng.i32(0..2), rng.i32(0..5)));
                plan.locals.retain(|_, _| old.lower <= new.lower && new.upper <= old.upper);
                solver.set_bounds(column, new.clone()).unwrap();
                plan.lp.bounds[column] = new;
            }
            (3, _) => {
                plan.lp.costs[column] = entry(rng);
                solver.set_cost(column, &plan.lp.costs[column]).unwrap();
            }
            (4, Some(row)) => {
                plan.locals.retain(|_, _| new_row.1.upper <= plan.lp.rows[row].1.upper);
                solver.set_sides(RowIndex(row), new_row.1.clone()).unwrap();
                plan.lp.rows[row].1 = new_row.1;
            }
            (5..7, Some(row)) => {
                let value = entry(rng);
                solver.set_coefficient(RowIndex(row), column, &value).unwrap();
                plan.lp.rows[row].0[column] = value.clone();
                plan.locals.clear();
                if column < self.seen {
                    plan.rows[row] = rng.u64(..) & !1;
                } else {
                    self.arrivals[column].entries.insert(plan.rows[row], value);
                    self.arrivals[column].entries.retain(|name, _| name % 2 == 0);
                }
            }
            (7, Some(row)) => {
                solver.remove_rows(&[RowIndex(row)]).unwrap();
                drop((plan.rows.remove(row), plan.lp.rows.remove(row)));
                plan.locals.clear();
            }
            (8..10, _) => {
                // Local rows have the odd names.
                let name = rng.u64(..) | 1;
                solver.add_pool_rows(vec![(sparse(&new_row), name, Scope::Local)]).unwrap();
                plan.locals.insert(name, new_row);
            }
            _ => {
                solver.add_row(sparse(&new_row)).unwrap();
                plan.rows.push(rng.u64(..) & !1);
                plan.lp.rows.push(new_row);
            }
        }
    }

    /// The saved plan with the later columns, if it is one of ours and every entry in them has been stated.
    fn completed(&self, saved: &Plan) -> Option<Plan> {
        let mut plan = self.plan.columns.starts_with(&saved.columns).then(|| saved.clone())?;
        for arrival in &self.arrivals[saved.columns.len()..] {
            plan.columns.push(arrival.name);
            plan.lp.costs.push(arrival.cost.clone());
            plan.lp.bounds.push(arrival.bounds.clone());
            for (name, row) in plan.rows.iter().zip(&mut plan.lp.rows).chain(&mut plan.locals) {
                row.0.push(arrival.entries.get(name)?.clone());
            }
        }
        Some(plan)
    }

    fn check(&self) {
        assert!(self.solver.model().is_same_lp(&self.plan.lp.model()));
        let pool: BTreeMap<_, _> = self.solver.pool().iter().map(|row| (row.tag, row.row.clone())).collect();
        assert_eq!(pool, self.plan.locals.iter().map(|(&name, row)| (name, sparse(row))).collect());
    }
}

#[test]
fn a_node_is_the_lp_built_afresh_or_is_refused_for_an_entry_that_nobody_stated() {
    // Nodes from before some column that were restored, and those that were refused.
    let mut older = [0, 0];
    for_seeds(0..200, |rng| {
        let (mut hosts, mut nodes) = (vec![Host::default()], Vec::<(NodeState, Plan)>::new());
        (0..rng.usize(1..=40)).for_each(|_| hosts[0].add_column(rng));
        for _ in 0..120 {
            let (step, may_clone) = (rng.u8(..40), hosts.len() < 3);
            let host = rng.choice(&mut hosts).unwrap();
            let (count, mut sees) = (host.plan.columns.len(), false);
            match step {
                0..4 => host.add_column(rng),
                4..10 => {
                    nodes.push((host.solver.save(), host.plan.clone()));
                    sees = true;
                }
                10..19 if !nodes.is_empty() => {
                    let (node, saved) = rng.choice(&nodes).unwrap();
                    let (expected, outcome) = (host.completed(saved), host.solver.restore(node));
                    assert_eq!(outcome.is_ok(), expected.is_some(), "{outcome:?}");
                    older[usize::from(outcome.is_err())] += usize::from(saved.columns.len() < count);
                    sees = outcome.is_ok();
                    host.plan = expected.unwrap_or_else(|| host.plan.clone());
                }
                19 => nodes.retain(|_| rng.u8(..4) == 0),
                20..24 => {
                    let mut whole = host.plan.lp.clone();
                    whole.rows.extend(host.plan.locals.values().cloned());
                    assert_eq!(Truth::of(&host.solver.solve().unwrap()), whole.prove());
                    sees = true;
                }
                24 if may_clone => {
                    host.seen = count;
                    let clone = host.clone();
                    hosts.push(clone);
                    continue;
                }
                _ => host.change(rng),
            }
            if sees {
                host.seen = count;
            }
            host.check();
        }
    });
    assert!(older.iter().all(|&count| count > 300), "{older:?}");
}
