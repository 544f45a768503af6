//! Branch-and-price as a host does it: saves, restores, local rows, cutoffs and strong branching while columns come and go.

use fastrand::Rng;
use oraclelp::{Bounds, BranchOutcome, Method, NodeState, Rational, Scope, Solver, Status};

use super::world::{Manner, World, covering, tags_of};
use crate::solver::families::{small_number, sparse_vector};
use crate::solver::lp::Truth;
use crate::solver::{for_seeds, pick};

struct Host {
    world: World,
    solver: Solver,
    nodes: Vec<(NodeState, World)>,
}

impl Host {
    /// A loaded column, with its number in the whole LP.
    fn any_column(&self, rng: &mut Rng) -> Option<(usize, usize)> {
        let loaded: Vec<_> = (0..).zip(tags_of(&self.solver)).filter_map(|(j, tag)| Some((j, tag? as usize))).collect();
        (!loaded.is_empty()).then(|| pick(rng, &loaded))
    }

    fn branch(&mut self, rng: &mut Rng) {
        let Some((column, whole)) = self.any_column(rng) else { return };
        let (bounds, value) = (&mut self.world.lp.bounds[whole], Some(Rational::from(rng.i32(0..3))));
        match rng.bool() {
            true => bounds.lower = bounds.lower.take().max(value),
            false => bounds.upper = bounds.upper.take().into_iter().chain(value).min(),
        }
        self.solver.set_bounds(column, bounds.clone()).unwrap();
    }

    fn add_row(&mut self, rng: &mut Rng) {
        let (number, side) = (self.world.lp.rows.len(), small_number(rng).abs() * Rational::from(5));
        self.world.lp.rows.push((sparse_vector(rng, self.world.lp.costs.len()), Bounds::at_most(side)));
        let row = self.world.row(number, &tags_of(&self.solver));
        if rng.bool() {
            self.solver.add_pool_rows(vec![(row, number as u64, Scope::Local)]).unwrap();
            // A row that equals another on the loaded columns must not be taken for it.
            assert!(self.solver.pool().iter().any(|pooled| pooled.tag == number as u64));
        } else {
            self.world.explicit.push(number);
            self.solver.add_row(row).unwrap();
        }
    }

    fn restore(&mut self, rng: &mut Rng) {
        let (node, mut world) = pick(rng, &self.nodes);
        let later = self.world.lp.rows[world.lp.rows.len()..].iter();
        world.lp.rows.extend(later.map(|row| (row.0.clone(), Bounds::FREE)));
        self.solver.restore_with(&node, &mut world.callbacks(Manner::PLAIN)).unwrap();
        self.world = world;
    }

    fn solve(&mut self, rng: &mut Rng) {
        let (truth, sense) = (self.world.lp.prove(), self.world.lp.sense);
        let optimum = if let Truth::Optimal(optimum) = &truth { optimum.clone() } else { Rational::ZERO };
        let cutoff = rng.bool().then(|| optimum + Rational::from(rng.i32(-3..3)));
        self.solver.set_cutoff(cutoff.clone());
        let (mut callbacks, bound_only) = (self.world.callbacks(Manner::random(rng)), rng.u8(..4) == 0);
        let solution =
            if bound_only { self.solver.safe_bound(&mut callbacks) } else { self.solver.solve_with(&mut callbacks) }
                .unwrap();
        match solution.status() {
            Status::Cutoff => assert!(!sense.prefers(solution.bound().unwrap(), &cutoff.unwrap())),
            Status::Stopped => assert!(bound_only && solution.bound().is_ok() && solution.duals().is_ok()),
            _ => assert_eq!(Truth::of(&solution), truth),
        }
        self.world.confirm(&self.solver, &truth);
    }

    /// Gives the number of children of which something was proven.
    fn strong_branch(&mut self, rng: &mut Rng) -> usize {
        let Some((column, whole)) = self.any_column(rng) else { return 0 };
        let (before, limit) = (self.solver.model().clone(), pick(rng, &[1, 1000]));
        let mut callbacks = self.world.callbacks(Manner::random(rng));
        let branch =
            self.solver.strong_branch_with(&[(column, Rational::ZERO)], limit, &mut callbacks).unwrap().remove(0);
        assert!(self.solver.model().is_same_lp(&before));
        let children = [(branch.down, Bounds::at_most(0)), (branch.up, Bounds::at_least(1))];
        let is_proven = |(outcome, side): &(BranchOutcome, Bounds)| {
            let mut child = self.world.lp.clone();
            child.rows.push((crate::solver::lp::unit(child.costs.len(), whole), side.clone()));
            match outcome {
                BranchOutcome::Infeasible => assert_eq!(child.prove(), Truth::Infeasible),
                BranchOutcome::Bound(bound) | BranchOutcome::Cutoff(bound) => {
                    assert!(child.prove().is_bounded_by(bound, child.sense))
                }
                _ => return false,
            }
            true
        };
        children.into_iter().filter(is_proven).count()
    }
}

#[test]
fn every_answer_in_a_tree_is_that_of_the_explicit_lp() {
    let (mut proven_children, mut reused_places) = (0, 0);
    for_seeds(0..300, |rng| {
        let hides_rows = rng.bool();
        let (world, mut solver) = if rng.bool() { covering(rng, 3, 14) } else { World::random(rng, 6, hides_rows) };
        let options = solver.options_mut();
        (options.method, options.column_max_age) = (Method::Simplex, pick(rng, &[None, Some(0), Some(1)]));
        solver.declare_oracles(&world.callbacks(Manner::PLAIN));
        let mut host = Host { nodes: vec![(solver.save(), world.clone())], world, solver };
        for _ in 0..30 {
            match rng.u8(..10) {
                0 => host.branch(rng),
                1 => host.add_row(rng),
                2 | 3 => host.nodes.push((host.solver.save(), host.world.clone())),
                4 | 5 => host.restore(rng),
                6 => proven_children += host.strong_branch(rng),
                _ => host.solve(rng),
            }
        }
        let is_reused =
            |&column: &usize| host.solver.pool_column(column).is_some_and(|pooled| pooled.id > column as u64);
        reused_places += (0..host.solver.model().column_count()).filter(is_reused).count();
    });
    assert!(proven_children > 100 && reused_places > 20, "{proven_children} {reused_places}");
}

#[test]
fn columns_age_out_so_that_the_model_stays_small() {
    let rng = &mut Rng::with_seed(0);
    let (mut world, mut solver) = covering(rng, 5, 400);
    solver.options_mut().column_max_age = Some(0);
    let _root = solver.save();
    for _ in 0..100 {
        let (row, sides) = (rng.usize(..5), Bounds::at_least(rng.i32(0..50)));
        world.lp.rows[row].1 = sides.clone();
        solver.set_sides(oraclelp::RowIndex(row), sides).unwrap();
        assert_eq!(solver.solve_with(&mut world.callbacks(Manner::PLAIN)).unwrap().status(), Status::Optimal);
    }
    world.confirm(&solver, &world.lp.prove());
    assert!(3 * solver.model().column_count() < solver.total_statistics().oracle_columns as usize);
}
