//! Newton's equations, by each kind of factor, against solutions that were chosen first.

use fastrand::Rng;

use super::entries::RowEntries;
use super::equations::NewtonSystem;
use super::factored::FactorKeeper;
use super::newton::NewtonSolver;
use crate::arith::Pace;
use crate::base::{Array, array};

/// The first three rows are equalities, and column 2 is fixed.
struct Trial {
    rng: Rng,
    rows: Vec<RowEntries>,
    in_use: Vec<usize>,
    stiffness: Array<f64>,
    give: Vec<f64>,
    keeper: FactorKeeper,
}

impl Trial {
    /// Ten of the rows are not yet in use.
    fn new(columns: usize, supports: Vec<Vec<usize>>) -> Self {
        let mut rng = Rng::with_seed(1);
        let mut row = |support: Vec<usize>| support.into_iter().map(|j| (j as u32, rng.f64() - 0.5)).collect();
        let rows: Vec<_> = supports.into_iter().map(|support| RowEntries::new(row(support), columns)).collect();
        let stiffness = (0..columns).map(|j| if j == 2 { f64::INFINITY } else { 0.1 + rng.f64() }).collect();
        let give = (0..rows.len()).map(|i| if i < 3 { 0.0 } else { 0.1 + rng.f64() }).collect();
        Self { rng, in_use: (0..rows.len() - 10).collect(), rows, stiffness, give, keeper: FactorKeeper::default() }
    }

    /// Whether the factor was new, and the error of x as a share of its length. The rows must hold in any case.
    fn solve(&mut self) -> (bool, f64) {
        let system = NewtonSystem {
            rows: self.in_use.iter().map(|&i| &self.rows[i]).collect(),
            numbers: self.in_use.iter().copied().collect(),
            stiffness: self.stiffness.clone(),
            give: self.in_use.iter().map(|&i| self.give[i]).collect(),
            pace: &Pace { memory: Some(8 << 20), ..Pace::default() },
        };
        let x: Array<f64> = (0..self.stiffness.len()).map(|j| f64::from(j != 2) * self.rng.f64()).collect();
        let mut g: Array<f64> = x.iter().zip(&self.stiffness).map(|(x, d)| x * d.min(1e99)).collect();
        system.rows.iter().for_each(|row| row.add_to(&mut g, -0.01));
        let t: Array<f64> =
            system.rows.iter().zip(&system.give).map(|(row, give)| row.times(&x) + 0.01 * give).collect();

        let factored = self.keeper.follow(&system, |i| &self.rows[i]).unwrap().unwrap();
        let (found, w) = NewtonSolver { system: &system, factored }.solve(&g, &t, array![0.0; t.len()]).unwrap();
        assert!((0..t.len()).all(|i| (system.rows[i].times(&found) + system.give[i] * w[i] - t[i]).abs() < 1e-7));
        let error: f64 = found.iter().zip(&x).map(|(found, x)| (found - x).powi(2)).sum();
        (factored.is_fresh(), (error / x.iter().map(|x| x * x).sum::<f64>()).sqrt())
    }
}

#[test]
fn both_forms_solve_the_equations_with_dependent_equalities_and_fixed_columns() {
    for (columns, count) in [(20, 60), (200, 30)] {
        let mut trial = Trial::new(columns, (0..count).map(|i| (0..columns).step_by(1 + i % 9).collect()).collect());
        trial.rows[1] = RowEntries::new(trial.rows[0].nonzeros.clone(), columns);
        assert!(trial.solve().1 < 1e-9, "{columns}");
    }
}

#[test]
fn one_factor_follows_rows_that_come_and_go_and_weights_that_drift() {
    for (columns, count) in [(230, 260), (300, 230)] {
        let mut trial = Trial::new(columns, vec![(0..columns).collect(); count]);
        assert!(trial.solve().0);
        for round in 0..10 {
            trial.in_use.push(count - 10 + round);
            if round % 3 == 0 {
                trial.in_use.remove(20 + round);
            }
            let factor = if round % 2 == 0 { 50.0 } else { 0.02 };
            trial.give[5 + round] *= factor;
            trial.stiffness[5 + round] *= factor;
            let (is_fresh, error) = trial.solve();
            assert!(!is_fresh && error < 1e-6, "{columns}, round {round}: {error}");
        }
        // These are left to conjugate gradients.
        trial.give.iter_mut().chain(&mut trial.stiffness).for_each(|weight| *weight *= 0.4 + 2.0 * trial.rng.f64());
        let (is_fresh, error) = trial.solve();
        assert!(!is_fresh && error < 0.05, "{columns}: {error}");
        // And this would take more changes than a new factor is worth.
        trial.give.iter_mut().chain(&mut trial.stiffness).for_each(|weight| *weight *= 100.0);
        assert!(trial.solve().0);
    }
}

#[test]
fn a_band_with_a_long_row_and_a_long_column_has_a_factor_in_less_memory_than_a_dense_one() {
    for (columns, count) in [(2000, 3000), (3000, 2000)] {
        let band = |i: usize| (i * (columns - 9) / count + 3..).take(4).chain([columns - 1]).collect();
        let mut trial =
            Trial::new(columns, (0..count).map(|i| if i == 7 { (0..columns).collect() } else { band(i) }).collect());
        for round in 0..3 {
            assert!(trial.solve().1 < 1e-8, "{columns}, round {round}");
            trial.give[9] *= 100.0;
            trial.in_use.extend((round == 1).then_some(count - 1));
        }
    }
}
