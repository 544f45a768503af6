//! The float method alone, on LPs that were built around a known optimum.

use super::crash::crash;
use super::interior::Detour;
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
fn multiples_of_rows_and_dearer_multiples_of_columns_are_presolved_away() {
    for seed in 0..200 {
        let (mut lp, optimum) = planted(seed, 120);
        let mut random = fastrand::Rng::with_seed(seed);
        let times = |data: Variable<f64>, factor: f64| {
            let ends = [data.lower * factor, data.upper * factor];
            Variable { cost: 0.0, lower: ends[0].min(ends[1]), upper: ends[0].max(ends[1]) }
        };
        for column in 0..180 {
            let (data, factor) = (*lp.variable(column), [0.5, 3.0][random.usize(..2)]);
            let entries: Vec<_> = lp.matrix.columns().iter(column).map(|(row, entry)| (row, factor * entry)).collect();
            if data.upper == f64::INFINITY {
                let cost = factor * data.cost + f64::from(random.u8(..2));
                lp.add_variable(Variable { cost, lower: 0.0, upper: 5.0 }, entries);
            }
        }
        let mut plain = lp.clone();
        for row in 0..120 {
            let (logical, factor) = (lp.logical(row), [-2.0, 0.5, 3.0][random.usize(..3)]);
            let entries = lp.matrix.rows().iter(row).filter(|entry| entry.0 != logical);
            let entries: Vec<_> = entries.map(|(column, entry)| (column, factor * entry)).collect();
            let mut sides = times(*lp.variable(logical), factor);
            sides.lower -= f64::from(random.u8(..2));
            lp.add_row(sides, entries);
        }
        let mut counter = Counter::default();
        assert!(presolve(&mut lp, None, &mut counter).is_ok());
        assert_eq!(pivots_to_optimum(&mut lp, optimum), 0, "seed {seed}");
        assert!(counter.pivots < pivots_to_optimum(&mut plain, optimum), "seed {seed}");
    }
}

#[test]
fn the_crash_basis_is_regular_and_saves_pivots() {
    let (mut plain, mut crashed) = (0, 0);
    for seed in 0..100 {
        let (mut lp, optimum) = planted(seed, 120);
        plain += pivots_to_optimum(&mut lp.clone(), optimum);
        crash(&mut lp);
        let statuses = lp.statuses().to_vec();
        assert!(lp.factor(&mut Counter::default()).is_ok() && lp.statuses() == statuses);
        crashed += pivots_to_optimum(&mut lp, optimum);
    }
    assert!(crashed < plain, "{crashed} against {plain}");
}

#[test]
fn the_interior_point_method_and_the_crossover_leave_hardly_a_pivot() {
    let (mut guessed, mut plain, mut left) = (0, 0, 0);
    for seed in 0..300 {
        let (mut lp, optimum) = planted(seed, 2 + seed as usize);
        // Slack rows make the LP tall. The first of them, and a dear column, would fill the factor.
        let (columns, free) = (lp.logical(0), Variable { cost: 0.0, lower: f64::NEG_INFINITY, upper: f64::INFINITY });
        for extra in 0..[0, 1, 2 * columns][seed as usize % 3] {
            let members = if extra == 0 { 0..columns } else { extra / 2..extra / 2 + 1 };
            lp.add_row(Variable { lower: -1e4, ..free }, members.map(|column| (column, 1.0)));
        }
        if seed % 2 == 0 {
            lp.add_variable(Variable { cost: 1e4, lower: 0.0, ..free }, (0..lp.row_count()).map(|row| (row, 1.0)));
        }
        let (pivots, mut counter) = (pivots_to_optimum(&mut lp.clone(), optimum), Counter::default());
        assert!(lp.settle(&mut counter).is_ok());
        lp.work = 1e15;
        if Detour::new(true).look(&mut lp, &mut None, &mut counter).ok() == Some(true) {
            (guessed, plain, left) = (guessed + 1, plain + pivots, left + pivots_to_optimum(&mut lp, optimum));
        }
    }
    assert!(guessed > 285 && 50 * left < plain, "{guessed} guesses, {left} pivots left of {plain}");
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

#[test]
fn values_and_reduced_costs_that_follow_edits_are_those_of_the_basis() {
    let mut optimal = 0;
    for seed in 0..100 {
        let ((mut lp, _), mut random) = (planted(seed, 40), fastrand::Rng::with_seed(seed));
        let (mut course, columns) = (Course::default(), lp.logical(0));
        for _ in 0..30 {
            let ending = course.solve(&mut lp, None, &mut Counter::default()).ok();
            let mut settled = lp.clone();
            assert!(settled.settle(&mut Counter::default()).is_ok());
            let size = settled.values().iter().fold(1.0, |size, value| value.abs().max(size));
            let is_close = |a: f64, b: f64| (a - b).abs() <= 1e-8 * (size + b.abs());
            if ending == Some(Ending::Optimal) {
                assert!(lp.values().into_iter().zip(settled.values()).all(|(a, b)| is_close(a, b)), "seed {seed}");
                assert!(lp.reduced_costs().iter().zip(settled.reduced_costs()).all(|(&a, &b)| is_close(a, b)));
                assert!(is_close(lp.objective(), settled.objective()), "seed {seed}");
                assert!(settled.primals.is_within(1e-8 * size), "seed {seed}");
                optimal += 1;
            }
            for _ in 0..random.usize(1..4) {
                let (variable, other) = (random.usize(..columns / 2), random.usize(columns / 2..columns));
                let (data, value) = (*lp.variable(variable), settled.values()[variable]);
                let (lower, upper) = (value - random.f64(), value + random.f64());
                match random.u8(..8) {
                    0 => {
                        _ = lp.add_row(Variable { cost: 0.0, lower: -9.0, upper: 9.0 }, [(variable, 1.0), (other, 2.0)])
                    }
                    1 => lp.set_variable(variable, Variable { cost: data.cost + random.f64(), lower, upper }),
                    2 => lp.set_variable(variable, Variable { lower: -1e12, upper, ..data }),
                    _ => lp.set_variable(variable, Variable { lower, upper, ..data }),
                }
            }
        }
    }
    assert!(optimal > 2000, "{optimal}");
}
