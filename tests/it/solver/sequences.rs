//! Long random sequences of changes, saves, restores and solves on one solver, each answer against a fresh solver's.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use fastrand::Rng;
use oraclelp::{
    Basis, BasisStatus, Bounds, BranchOutcome, Callbacks, Columns, Method, NodeState, Rational, Row, RowIndex, RowKey,
    Scope, Sense, Solver, Status,
};

use super::families::{any_lp, around, bounds_around, round, row_around, small_number, sparse_vector};
use super::hiding::{METHODS, in_doubles};
use super::lp::{DenseRow, Lp, Truth, sparse};
use super::proof::confirm_proof;
use super::{for_seeds, pick};
use crate::geometric_cases::{Dense, dot, power_of_ten};

/// A tag holds a hidden row's place and, times this, one more than the column that a local row takes as fixed.
const LOCAL: u64 = 1000;

/// The row with the value of a fixed column put in, which makes it false wherever the column is not fixed there.
fn localized(lp: &Lp, (coefficients, sides): &DenseRow, column: usize) -> Option<Row> {
    let value = lp.bounds[column].lower.as_ref().filter(|_| lp.bounds[column].is_equality())?;
    let mut rest = coefficients.clone();
    let used = std::mem::take(&mut rest[column]) * value;
    let [lower, upper] = [&sides.lower, &sides.upper].map(|side| side.as_ref().map(|side| side - &used));
    Some(sparse(&(rest, Bounds { lower, upper })))
}

/// A solver beside the LP that it should hold.
struct Host {
    solver: Solver,
    lp: Lp,
    hidden: Vec<DenseRow>,
    /// Most changes leave this point feasible.
    centre: Dense,
    saved: Vec<(NodeState, Lp)>,
    methods: &'static [Method],
}

impl Host {
    fn new(rng: &mut Rng, mut lp: Lp, centre: Dense, methods: &'static [Method]) -> Self {
        let hidden = lp.rows.split_off(rng.usize(..=lp.rows.len()));
        Self { solver: lp.solver(), lp, hidden, centre, saved: Vec::new(), methods }
    }

    fn whole(&self) -> Lp {
        Lp { rows: [&self.lp.rows[..], &self.hidden].concat(), ..self.lp.clone() }
    }

    fn new_row(&self, rng: &mut Rng) -> DenseRow {
        let mut coefficients = sparse_vector(rng, self.centre.len());
        // On a wide LP, a row that few columns are in seldom matters.
        coefficients.iter_mut().skip(20).filter(|_| rng.u8(..8) == 0).for_each(|value| *value = Rational::ONE);
        row_around(rng, coefficients, &self.centre, 3)
    }

    /// On a wide LP, mostly one that matters.
    fn any_column(&self, rng: &mut Rng) -> usize {
        let basis = self.solver.basis().columns;
        let basic: Vec<usize> = (0..basis.len()).filter(|&j| basis[j] == BasisStatus::Basic).collect();
        rng.choice(basic).filter(|_| rng.bool()).unwrap_or_else(|| rng.usize(..basis.len()))
    }

    fn change(&mut self, rng: &mut Rng) {
        let (column, row) = (self.any_column(rng), rng.choice(0..self.lp.rows.len()));
        let (new_row, value) = (self.new_row(rng), small_number(rng) * power_of_ten(pick(rng, &[0, 0, 0, 0, -12, 20])));
        let (solver, lp) = (&mut self.solver, &mut self.lp);
        match (rng.u8(..16), row) {
            (0..6, _) => {
                let (centre, wider) = (&self.centre[column], Bounds::between(&self.centre[column] - value.abs(), 20));
                let choices =
                    [Bounds::equal(centre), Bounds::equal(centre.floor()), bounds_around(rng, centre, 3), wider];
                lp.bounds[column] = pick(rng, &choices);
                solver.set_bounds(column, lp.bounds[column].clone()).unwrap();
            }
            (6..8, _) => {
                solver.set_cost(column, &value).unwrap();
                lp.costs[column] = value;
            }
            (8, _) => {
                (lp.sense, lp.constant) = (pick(rng, &[Sense::Minimize, Sense::Maximize]), value);
                solver.set_sense(lp.sense);
                solver.set_constant(&lp.constant).unwrap();
            }
            (9..11, Some(row)) => {
                lp.rows[row].0[column] = value.clone();
                solver.set_coefficient(RowIndex(row), column, value).unwrap();
                lp.rows[row].1 = bounds_around(rng, &dot(&lp.rows[row].0, &self.centre), 3);
                solver.set_sides(RowIndex(row), lp.rows[row].1.clone()).unwrap();
            }
            (11, Some(row)) => {
                lp.rows[row].1 = bounds_around(rng, &dot(&lp.rows[row].0, &self.centre), 3);
                solver.set_sides(RowIndex(row), lp.rows[row].1.clone()).unwrap();
            }
            (12..14, Some(row)) => {
                solver.delete_rows(&[RowIndex(row)]).unwrap();
                lp.rows.remove(row);
            }
            (14, _) if !self.hidden.is_empty() && rng.bool() => {
                // A hidden row turned round, which leaves no point if that row has a lower side.
                let (coefficients, sides) = pick(rng, &self.hidden);
                let turned = (coefficients, Bounds::at_most(sides.lower.unwrap_or_default() - value.abs()));
                solver.add_row(sparse(&turned)).unwrap();
                lp.rows.push(turned);
            }
            _ => {
                assert_eq!(solver.add_row(sparse(&new_row)), Ok(RowIndex(lp.rows.len())));
                lp.rows.push(new_row);
            }
        }
    }

    fn change_columns(&mut self, rng: &mut Rng) {
        let (column, solver, lp) = (self.any_column(rng), &mut self.solver, &mut self.lp);
        if lp.costs.len() > 2 && rng.bool() {
            solver.delete_columns(&[column]).unwrap();
            let gone = self.centre.remove(column);
            drop((lp.costs.remove(column), lp.bounds.remove(column), gone));
            lp.rows.iter_mut().chain(&mut self.hidden).for_each(|row| drop(row.0.remove(column)));
            self.saved.drain(..).for_each(|(state, _)| assert!(solver.restore(&state).is_err()));
        } else {
            // The entry follows from the row's coefficients, so a saved row gets the same one.
            let salt = rng.u64(..);
            let extend = |row: &mut DenseRow| {
                let mut hasher = DefaultHasher::new();
                (salt, &row.0).hash(&mut hasher);
                row.0.push(((hasher.finish() % 4) as i32 - 1).into());
            };
            lp.rows.iter_mut().chain(&mut self.hidden).for_each(extend);
            let (cost, bounds, keeps_pool) = (small_number(rng), bounds_around(rng, &Rational::ZERO, 3), rng.bool());
            let last = |row: &DenseRow| row.0[lp.costs.len()].clone();
            let explicit = lp.rows.iter().enumerate().map(|(i, row)| (RowKey::Explicit(RowIndex(i)), last(row)));
            let pooled = solver.pool().iter().filter(|_| keeps_pool);
            let pooled = pooled.map(|row| (RowKey::Oracle(row.id), last(&self.hidden[(row.tag % LOCAL) as usize])));
            let mut columns = Columns::new();
            columns.push_with_entries(&cost, &bounds, explicit.chain(pooled)).unwrap();
            if keeps_pool { solver.add_columns_keeping_pool(columns) } else { solver.add_columns(columns) }.unwrap();
            self.saved.iter_mut().flat_map(|saved| &mut saved.1.rows).for_each(extend);
            for lp in self.saved.iter_mut().map(|saved| &mut saved.1).chain([&mut *lp]) {
                lp.costs.push(cost.clone());
                lp.bounds.push(bounds.clone());
            }
            self.centre.push(Rational::ZERO);
            self.saved.push((solver.save(), lp.clone()));
        }
    }

    fn change_pool_or_basis(&mut self, rng: &mut Rng) {
        let any_status = |rng: &mut Rng| pick(rng, &[BasisStatus::Basic, BasisStatus::Lower, BasisStatus::Upper]);
        let ids: Vec<_> = self.solver.pool().iter().map(|row| row.id).filter(|_| rng.bool()).collect();
        match rng.u8(..6) {
            0 => self.solver.delete_pool_rows(&ids).unwrap(),
            1 => {
                self.hidden = (0..rng.usize(..8)).map(|_| self.new_row(rng)).collect();
                self.solver.clear_pool();
            }
            2 => self.solver.options_mut().pool_max_age = pick(rng, &[None, Some(0), Some(2)]),
            3 => self.solver.options_mut().pool_byte_limit = pick(rng, &[None, Some(0), Some(600)]),
            4 => self.solver = self.solver.clone(),
            _ => {
                let Basis { mut columns, mut rows, .. } = self.solver.basis();
                columns.iter_mut().take(30).chain(&mut rows).for_each(|status| *status = any_status(rng));
                let mut basis = Basis::new(columns, rows);
                basis.oracle_rows = ids.into_iter().map(|id| (id, any_status(rng))).collect();
                self.solver.set_basis(&basis).unwrap();
            }
        }
    }

    fn solve(&mut self, rng: &mut Rng) -> Status {
        let (truth, rows) = (self.whole().prove(), self.hidden.iter().map(sparse).collect::<Vec<_>>());
        let near = if let Truth::Optimal(optimum) = &truth { optimum.clone() } else { small_number(rng) };
        let offset = Rational::from(rng.i32(-1..=1)) * power_of_ten(pick(rng, &[1, 0, -8, -30]));
        let cutoff = rng.bool().then_some(near + offset);
        self.solver.set_cutoff(cutoff.clone());
        let options = self.solver.options_mut();
        (options.method, options.early_finish) = (pick(rng, self.methods), rng.u8(..4) > 0);
        options.iteration_limit = (rng.u8(..8) == 0).then(|| rng.u64(..3));
        options.oracle_call_limit = (rng.u8(..8) == 0).then(|| rng.u64(..3));
        let is_limited = options.iteration_limit.or(options.oracle_call_limit).is_some();

        let (lp, hidden, mut chance) = (&self.lp, &self.hidden, rng.fork());
        let mut callbacks = Callbacks::new().exact_with_rays(|query, cuts| {
            for place in (0..rows.len()).filter(|&place| query.violates(&rows[place])).take(chance.usize(1..=2)) {
                let fixed = |&j: &u32| Some((localized(lp, &hidden[place], j as usize)?, u64::from(j) + 1));
                match rows[place].columns().iter().find_map(fixed).filter(|_| chance.u8(..4) > 0) {
                    Some((row, column)) => cuts.add_tagged(row, place as u64 + LOCAL * column, Scope::Local)?,
                    None => cuts.add_tagged(rows[place].clone(), place as u64, Scope::Global)?,
                }
            }
            Ok(cuts.verdict())
        });
        if rng.u8(..4) == 0 {
            callbacks = callbacks.float(in_doubles(&rows, 100));
        }
        let bound_only = rng.u8(..4) == 0;
        let solve = if bound_only { Solver::safe_bound } else { Solver::solve_with };
        let solution = solve(&mut self.solver, &mut callbacks).unwrap();
        confirm_proof(&solution, &rows);
        truth.confirm(&solution);
        let reaches = |value: &Rational| cutoff.as_ref().is_some_and(|cutoff| !lp.sense.prefers(value, cutoff));
        match solution.status() {
            Status::Cutoff => assert!(reaches(solution.bound().unwrap())),
            Status::Optimal => assert!(!reaches(solution.objective().unwrap())),
            Status::Stopped => assert!(is_limited || bound_only),
            status => assert!(matches!(status, Status::Infeasible | Status::Unbounded)),
        }
        solution.status()
    }

    fn branch(&mut self, rng: &mut Rng) {
        let (column, before) = (self.any_column(rng), self.solver.basis());
        let value = &self.centre[column] + small_number(rng) / Rational::from(4);
        let branches = self.solver.strong_branch(&[(column, value.clone())], pick(rng, &[0, 1, 3, 1000])).unwrap();
        assert_eq!(self.solver.basis(), before);
        let sides = [Bounds::at_most(value.floor()), Bounds::at_least(value.floor() + Rational::ONE)];
        for (outcome, sides) in [&branches[0].down, &branches[0].up].into_iter().zip(sides) {
            let mut child = self.whole();
            child.rows.push((super::lp::unit(self.centre.len(), column), sides));
            match outcome {
                BranchOutcome::Infeasible => assert_eq!(child.prove(), Truth::Infeasible),
                BranchOutcome::Bound(bound) | BranchOutcome::Cutoff(bound) => {
                    assert!(child.prove().is_bounded_by(bound, child.sense));
                }
                _ => {}
            }
        }
    }

    /// Takes one step, and gives the outcome if it was a solve.
    fn step(&mut self, rng: &mut Rng) -> Option<Status> {
        let mut outcome = None;
        match rng.u8(..40) {
            0..15 => self.change(rng),
            15 => self.change_columns(rng),
            16..19 => self.change_pool_or_basis(rng),
            19..23 => self.saved.push((self.solver.save(), self.lp.clone())),
            23..27 if !self.saved.is_empty() => {
                let (state, lp) = pick(rng, &self.saved);
                match self.solver.restore(&state) {
                    Ok(()) => self.lp = lp,
                    Err(error) => assert!(error.to_string().contains("never met"), "{error}"),
                }
            }
            27..29 => self.branch(rng),
            _ => outcome = Some(self.solve(rng)),
        }
        assert!(self.solver.model().is_same_lp(&self.lp.model()));
        for pooled in self.solver.pool() {
            let source = &self.hidden[(pooled.tag % LOCAL) as usize];
            match (pooled.scope, pooled.tag / LOCAL) {
                (Scope::Local, column) => {
                    // Once the bounds cross, the subtree is empty and any row holds in it.
                    let (column, bounds) = (column as usize - 1, &self.lp.bounds);
                    let expected = localized(&self.lp, source, column);
                    assert!(bounds[column].is_crossed() || expected.as_ref() == Some(&pooled.row), "a stray local row");
                }
                (_, 0) => assert_eq!(pooled.row, sparse(source)),
                _ => assert!(self.hidden.iter().any(|row| sparse(row) == pooled.row)),
            }
        }
        outcome
    }
}

fn survey(cases: u64, steps: usize, make: impl Fn(&mut Rng) -> Host) {
    let mut seen = BTreeSet::new();
    for_seeds(0..cases, |rng| {
        let mut host = make(rng);
        seen.extend((0..steps).filter_map(|_| host.step(rng)).map(|status| status.to_string()));
    });
    assert!(["cutoff", "infeasible", "optimal", "stopped"].iter().all(|status| seen.contains(*status)), "{seen:?}");
}

fn host(rng: &mut Rng, columns: usize, methods: &'static [Method]) -> Host {
    let centre: Dense = (0..columns).map(|_| small_number(rng)).collect();
    let lp = around(rng, &centre, 2 * columns, 3);
    Host::new(rng, lp, centre, methods)
}

#[test]
fn a_warm_solver_answers_as_a_fresh_one_does() {
    survey(150, 200, |rng| {
        let columns = rng.usize(2..=14);
        host(rng, columns, &[Method::Simplex])
    });
}

#[test]
fn a_solver_is_still_right_after_thousands_of_steps() {
    survey(4, 2000, |rng| {
        let columns = rng.usize(4..=20);
        host(rng, columns, &[Method::Simplex])
    });
}

#[test]
fn a_warm_solver_climbs_the_exact_finish_on_hard_lps() {
    survey(40, 60, |rng| {
        let lp = any_lp(rng, 5);
        let point = lp.solver().solve().unwrap().point().cloned().unwrap_or_default();
        let centre = point.to_dense(lp.costs.len());
        Host::new(rng, lp, centre, &[Method::Simplex])
    });
}

#[test]
fn in_out_queries_heed_cutoffs_local_rows_and_changes() {
    survey(20, 30, |rng| {
        let centre: Dense = (0..8).map(|_| small_number(rng)).collect();
        let mut lp = round(rng, &centre);
        let hidden = std::mem::take(&mut lp.rows);
        let mut host = Host { hidden, ..Host::new(rng, lp, centre, &[Method::Auto]) };
        host.solver.options_mut().pool_byte_limit = Some(0);
        host
    });
}

#[test]
fn rows_leave_and_rejoin_the_working_set_of_a_larger_lp() {
    survey(10, 100, |rng| {
        let columns = rng.usize(40..=80);
        host(rng, columns, &[Method::Simplex])
    });
}

#[test]
fn the_method_may_change_from_solve_to_solve() {
    survey(60, 100, |rng| host(rng, 3, &METHODS));
}

#[test]
fn columns_outside_the_working_set_follow_every_change() {
    survey(10, 100, |rng| {
        let centre: Dense = (0..1100).map(|_| i32::from(rng.u8(..50) == 0).into()).collect();
        let (costs, scale) = ((0..1100).map(|_| rng.i32(-1..60)).collect::<Vec<_>>(), pick(rng, &[0, 0, -30, 350]));
        let upper = |cost: &i32| (*cost < 0 || rng.bool()).then(|| rng.i32(1..4).into());
        let bounds = costs.iter().map(upper).map(|upper| Bounds { lower: Some(Rational::ZERO), upper }).collect();
        let costs = costs.into_iter().map(|cost| Rational::from(cost) * power_of_ten(scale)).collect();
        let lp = Lp { costs, bounds, ..Lp::default() };
        let mut host = Host::new(rng, lp, centre, &[Method::Simplex]);
        host.hidden = (0..8).map(|_| host.new_row(rng)).collect();
        host
    });
}
