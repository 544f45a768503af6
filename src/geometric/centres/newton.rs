//! Newton's equations for a centre: `D x − Aᵀ w = g` and `A x + Δ w = t`, with D and Δ diagonal.

use crate::arith::{Expired, Pace};
use crate::base::{Array, array};
use crate::geometric::algebra::{GramFactor, GramSum};
use crate::geometric::tuning::{EQUALITY_STIFFNESS, PIVOT_FLOORS, SPARE_COLUMNS};

/// The nonzero entries of a row, in increasing order of column.
pub(super) type RowEntries = [(u32, f64)];

pub(super) fn product(entries: &RowEntries, x: &[f64]) -> f64 {
    let (fours, rest) = entries.as_chunks::<4>();
    let term = |&(column, value): &(u32, f64)| value * x[column as usize];
    let sum_of_four = |[a, b, c, d]: &[(u32, f64); 4]| (term(a) + term(b)) + (term(c) + term(d));
    fours.iter().map(sum_of_four).sum::<f64>() + rest.iter().map(term).sum::<f64>()
}

pub(super) fn add_row(sum: &mut [f64], entries: &RowEntries, factor: f64) {
    entries.iter().for_each(|&(column, value)| sum[column as usize] += factor * value);
}

pub(super) struct NewtonSystem<'a> {
    rows: Array<&'a RowEntries>,
    /// D, which is infinite for a column that may not move.
    stiffness: Array<f64>,
    /// Δ, which is 0 for an equality.
    give: Array<f64>,
    /// Of `A D⁻¹ Aᵀ + Δ`, or else of `D + Aᵀ W A`.
    factor: GramFactor,
    /// W, in the second case. It is Δ⁻¹ but for equalities, whose error refinement takes out.
    weights: Option<Array<f64>>,
}

impl<'a> NewtonSystem<'a> {
    /// `None` if doubles cannot factor it.
    pub fn new(
        rows: Array<&'a RowEntries>,
        stiffness: Array<f64>,
        give: Array<f64>,
        pace: &Pace,
    ) -> Result<Option<Self>, Expired> {
        let order = rows.len().min(stiffness.len());
        pace.afford(size_of::<f64>() * (order * order + 4 * rows.iter().map(|row| row.len()).sum::<usize>()))?;
        let weights = (stiffness.len() <= rows.len() + SPARE_COLUMNS).then(|| row_weights(&rows, &stiffness, &give));
        for floor in PIVOT_FLOORS {
            let sum = match &weights {
                Some(weights) => sum_by_columns(&rows, &stiffness, weights, pace)?,
                None => sum_by_rows(&rows, &stiffness, &give, pace)?,
            };
            if let Some(factor) = sum.factor(floor, pace)? {
                return Ok(Some(Self { rows, stiffness, give, factor, weights }));
            }
        }
        Ok(None)
    }

    /// x and w, by `rounds` corrections of x = 0 and the given `w`.
    pub fn solve(&self, g: &[f64], t: &[f64], mut w: Array<f64>, rounds: usize) -> (Array<f64>, Array<f64>) {
        let mut x = array![0.0; g.len()];
        for round in 0..rounds {
            let column_error =
                |j: usize| if self.stiffness[j].is_finite() { g[j] - self.stiffness[j] * x[j] } else { 0.0 };
            let mut g: Array<f64> = (0..g.len()).map(column_error).collect();
            self.rows.iter().zip(&w).for_each(|(row, &w)| add_row(&mut g, row, w));
            let moved = |i: usize| if round == 0 { 0.0 } else { product(self.rows[i], &x) };
            let t: Array<f64> = (0..t.len()).map(|i| t[i] - moved(i) - self.give[i] * w[i]).collect();
            let (more_x, more_w) = self.solve_once(g, t);
            x.iter_mut().zip(more_x).chain(w.iter_mut().zip(more_w)).for_each(|(value, more)| *value += more);
        }
        (x, w)
    }

    fn solve_once(&self, mut g: Array<f64>, mut t: Array<f64>) -> (Array<f64>, Array<f64>) {
        let Some(weights) = &self.weights else {
            let alone: Array<f64> = g.iter().zip(&self.stiffness).map(|(g, d)| g / d).collect();
            t.iter_mut().zip(&self.rows).for_each(|(t, row)| *t -= product(row, &alone));
            let w = self.factor.solve(&t);
            self.rows.iter().zip(&w).for_each(|(row, &w)| add_row(&mut g, row, w));
            g.iter_mut().zip(&self.stiffness).for_each(|(g, d)| *g /= d);
            return (g, w);
        };
        (0..t.len()).for_each(|i| add_row(&mut g, self.rows[i], weights[i] * t[i]));
        g.iter_mut().zip(&self.stiffness).filter(|(_, d)| d.is_infinite()).for_each(|(g, _)| *g = 0.0);
        let x = self.factor.solve(&g);
        (0..t.len()).for_each(|i| t[i] = weights[i] * (t[i] - product(self.rows[i], &x)));
        (x, t)
    }
}

/// An equality weighs as much as makes it stiffer than the columns that it holds.
fn row_weights(rows: &[&RowEntries], stiffness: &[f64], give: &[f64]) -> Array<f64> {
    let mut diagonal = Array::from(stiffness);
    if give.contains(&0.0) {
        for (row, give) in rows.iter().zip(give).filter(|(_, give)| **give > 0.0) {
            row.iter().for_each(|&(column, value)| diagonal[column as usize] += value * value / give);
        }
    }
    let weight = |(row, &give): (&&RowEntries, &f64)| {
        let play = || row.iter().map(|&(column, value)| value * value / diagonal[column as usize]).sum::<f64>();
        Some(if give > 0.0 { give.recip() } else { EQUALITY_STIFFNESS / play() }).filter(|weight| weight.is_finite())
    };
    rows.iter().zip(give).map(|row| weight(row).unwrap_or(0.0)).collect()
}

fn sum_by_columns(rows: &[&RowEntries], stiffness: &[f64], weights: &[f64], pace: &Pace) -> Result<GramSum, Expired> {
    let mut sum = GramSum::new(stiffness.iter().map(|&d| if d.is_finite() { d } else { 1.0 }));
    let mut movable = Array::new();
    for (row, &weight) in rows.iter().zip(weights) {
        movable.clear();
        movable.extend(row.iter().copied().filter(|entry| stiffness[entry.0 as usize].is_finite()));
        sum.add_square(&movable, weight, pace)?;
    }
    Ok(sum)
}

fn sum_by_rows(rows: &[&RowEntries], stiffness: &[f64], give: &[f64], pace: &Pace) -> Result<GramSum, Expired> {
    let mut ends = array![0; stiffness.len() + 1];
    rows.iter().copied().flatten().for_each(|entry| ends[entry.0 as usize + 1] += 1);
    (1..ends.len()).for_each(|column| ends[column] += ends[column - 1]);
    let mut entries = array![(0, 0.0); ends[stiffness.len()]];
    for (i, row) in (0..).zip(rows) {
        for &(column, value) in *row {
            entries[ends[column as usize]] = (i, value);
            ends[column as usize] += 1;
        }
    }
    let (mut sum, mut start) = (GramSum::new(give.iter().copied()), 0);
    for (d, end) in stiffness.iter().zip(ends) {
        sum.add_square(&entries[start..end], d.recip(), pace)?;
        start = end;
    }
    Ok(sum)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_forms_solve_the_equations_with_dependent_equalities_and_fixed_columns() {
        for (columns, count) in [(20, 50), (200, 20)] {
            let rng = &mut fastrand::Rng::with_seed(1);
            let mut row =
                |i: usize| -> Vec<_> { (0..columns).step_by(1 + i % 9).map(|j| (j, rng.f64() - 0.5)).collect() };
            let mut rows: Vec<_> = (0..count).map(&mut row).collect();
            rows[1] = rows[0].clone();
            let stiffness: Array<f64> =
                (0..columns).map(|j| if j == 2 { f64::INFINITY } else { 0.1 + rng.f64() }).collect();
            let give: Array<f64> = (0..count).map(|i| if i < 3 { 0.0 } else { 0.1 + rng.f64() }).collect();
            let x: Array<f64> = (0..columns).map(|j| f64::from(j != 2) * rng.f64()).collect();
            let mut g: Array<f64> = x.iter().zip(&stiffness).map(|(x, d)| x * d.min(9.0)).collect();
            rows.iter().for_each(|row| add_row(&mut g, row, -1.0));
            let t: Array<f64> = rows.iter().zip(&give).map(|(row, give)| product(row, &x) + give).collect();

            let rows = rows.iter().map(|row| &row[..]).collect();
            let system = NewtonSystem::new(rows, stiffness, give, &Pace::default()).unwrap().unwrap();
            assert_eq!(system.weights.is_some(), columns == 20);
            let found = system.solve(&g, &t, array![0.0; count], 2).0;
            assert!(found.iter().zip(&x).all(|(found, x)| (found - x).abs() < 1e-9), "{columns}");
        }
    }
}
