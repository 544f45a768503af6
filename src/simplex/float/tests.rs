//! The float method alone, on LPs that were built around a known optimum.

use super::{Course, Ending, Lp, Monitor, Variable, presolve};
use crate::arith::Pace;
use crate::control::{Halt, StopReason};

#[derive(Default)]
struct Counter {
    pivots: usize,
    limit: Option<usize>,
    pace: Pace,
}

impl Monitor for Counter {
    fn pivot(&mut self, _: f64) -> Result<(), Halt> {
        if self.limit == Some(self.pivots) {
            return Err(Halt::Stopped(StopReason::IterationLimit));
        }
        self.pivots += 1;
        Ok(())
    }

    fn factorization(&mut self) {}

    fn pace(&self) -> &Pace {
        &self.pace
    }
}

/// Bounds that hold `value`, and a multiplier that they allow there.
fn around(random: &mut fastrand::Rng, value: f64) -> (Variable<f64>, f64) {
    let mut room = || [0.0, 0.0, 2.0, f64::INFINITY][random.usize(..4)];
    let (lower, upper) = (value - room(), value + room());
    let multiplier = random.i32(-3 * i32::from(upper == value)..=3 * i32::from(lower == value));
    (Variable { cost: 0.0, lower, upper }, multiplier.into())
}

/// An LP of short rows, in which every reduction finds work, and its optimal value.
fn planted(seed: u64, size: usize) -> (Lp<f64>, f64) {
    let (mut random, mut lp) = (fastrand::Rng::with_seed(seed), Lp::default());
    let point: Vec<f64> = (0..size * 3 / 2).map(|_| random.i32(-3..4).into()).collect();
    let (columns, mut costs): (Vec<_>, Vec<_>) = point.iter().map(|&value| around(&mut random, value)).unzip();
    columns.iter().for_each(|&column| _ = lp.add_variable(column, []));
    for _ in 0..size {
        let mut members: Vec<usize> = (0..random.usize(1..6)).map(|_| random.usize(..point.len())).collect();
        members.sort_unstable();
        members.dedup();
        let row: Vec<_> = members.into_iter().map(|j| (j, [-2.0, -1.0, 1.0, 3.0][random.usize(..4)])).collect();
        let (sides, dual) = around(&mut random, row.iter().map(|&(j, entry)| entry * point[j]).sum());
        row.iter().for_each(|&(j, entry)| costs[j] += entry * dual);
        lp.add_row(sides, row);
    }
    (0..point.len()).for_each(|j| lp.set_variable(j, Variable { cost: costs[j], ..columns[j] }));
    (lp, costs.iter().zip(point).map(|(cost, value)| cost * value).sum())
}

fn pivots_to_optimum(lp: &mut Lp<f64>, optimum: f64) -> usize {
    let mut counter = Counter::default();
    assert_eq!(Course::default().solve(lp, None, &mut counter).ok(), Some(Ending::Optimal));
    assert!((lp.objective() - optimum).abs() < 1e-6, "{} is not {optimum}", lp.objective());
    counter.pivots
}

#[test]
fn presolve_saves_pivots_and_leaves_an_optimal_basis() {
    let (mut plain, mut presolved) = (0, Counter::default());
    for seed in 0..300 {
        let (mut lp, optimum) = planted(seed, 120);
        plain += pivots_to_optimum(&mut lp.clone(), optimum);
        assert!(presolve(&mut lp, None, &mut presolved).is_ok());
        assert_eq!(pivots_to_optimum(&mut lp, optimum), 0, "seed {seed}");
    }
    assert!(2 * presolved.pivots < plain, "{} against {plain}", presolved.pivots);
}

#[test]
fn both_methods_reach_the_optimum_from_more_violations_than_the_shortlist_holds() {
    let (mut lp, optimum) = planted(1, 20_000);
    pivots_to_optimum(&mut lp.clone(), optimum);
    // With no costs the dual method finds a feasible point, from which the primal one goes on.
    let given = lp.variables.given().to_vec();
    given.iter().enumerate().for_each(|(variable, &data)| lp.set_variable(variable, Variable { cost: 0.0, ..data }));
    pivots_to_optimum(&mut lp, 0.0);
    given.iter().enumerate().for_each(|(variable, &data)| lp.set_variable(variable, data));
    assert!(pivots_to_optimum(&mut lp, optimum) > 1000);
}

#[test]
fn the_dual_method_stops_early_at_a_limit_that_its_basis_proves() {
    let mut stopped = 0;
    for seed in 0..100 {
        let (mut lp, optimum) = planted(seed, 300);
        for variable in 0..lp.variable_count() {
            let Variable { cost, lower, upper } = *lp.variable(variable);
            lp.set_variable(variable, Variable { cost, lower: lower.max(-99.0), upper: upper.min(99.0) });
        }
        if Course::default().solve(&mut lp, Some(optimum - 1.123), &mut Counter::default()).ok()
            == Some(Ending::PastLimit)
        {
            assert!(lp.dual_bound().is_some_and(|bound| optimum - 1.123 < bound && bound < optimum + 1e-6));
            stopped += usize::from(!lp.primals.is_feasible());
        }
    }
    assert!(stopped > 90, "{stopped}");
}

#[test]
fn a_course_that_is_stopped_at_every_pivot_takes_about_as_many_as_one_that_is_not() {
    for seed in 0..30 {
        let (mut lp, optimum) = planted(seed, 150);
        let whole = pivots_to_optimum(&mut lp.clone(), optimum);
        let (mut course, mut counter) = (Course::default(), Counter { limit: Some(1), ..Counter::default() });
        while course.solve(&mut lp, None, &mut counter).is_err() {
            assert!(counter.pivots < whole + whole / 4, "seed {seed}: {whole} pivots are enough");
            counter.limit = Some(counter.pivots + 1);
        }
        assert!((lp.objective() - optimum).abs() < 1e-6);
    }
}
