//! The bounds and the known rows in doubles, with unit normals, in columns scaled so that distances mean something.

use super::normal::Normal;
use crate::arith::{Expired, Rational, Vector, power_of_two, quotient_to_f64};
use crate::base::{Array, array};
use crate::certificate::Evidence;
use crate::control::Halt;
use crate::linalg::kernels::dot;
use crate::model::{Bounds, Constraint, OracleRow, Row, RowKey, Sense};
use crate::simplex::working::scaling::{mean_order, order_of, order_of_coefficient, scaled, scaled_coefficient};

/// Column scales are multiples of this many binary orders, so that the chance sizes of a few rows do not skew them.
const SCALE_STEP: f32 = 3.0;

/// Column j is its double times 2 to `shifts[j]`. The bounds come first, one row for each column.
pub(super) struct Region {
    shifts: Array<i64>,
    /// The direction in which the objective improves, of length 1 unless it is 0.
    pub ascent: Array<f64>,
    /// Increasing.
    pub constraints: Array<Constraint>,
    pub normals: Array<Normal>,
    pub sides: Array<[f64; 2]>,
    /// Whether a query keeps its distance from each row. It does so from the oracle's, since more of their kind are
    /// likely to lie just inside them, but not from those that have turned out to be equalities.
    pub has_margin: Array<bool>,
    /// How much of the pool is in.
    pooled: usize,
    /// The point from which the sides were last seen, and the normals' products with it.
    viewpoint: Array<f64>,
    activities: Array<f64>,
}

fn mean(values: impl Iterator<Item = f32>) -> f32 {
    let (sum, count) = values.fold((0.0, 0.0_f32), |(sum, count), value| (sum + value, count + 1.0));
    sum / count.max(1.0)
}

fn orders(row: &Row) -> impl Iterator<Item = (usize, f32)> + '_ {
    row.columns().iter().enumerate().map(|(place, &j)| (j as usize, order_of_coefficient(row.terms(), place)))
}

fn least_order(sides: &Bounds) -> Option<i64> {
    sides.lower.iter().chain(&sides.upper).filter_map(order_of).min()
}

/// Scales under which the entries of each of these rows are of one size, and their sides, or else the bounds, near 1.
fn choose_shifts(evidence: &Evidence<'_>, sample: &[OracleRow]) -> Array<i64> {
    let (mut deviations, mut sizes) = (array![Array::new(); evidence.model.column_count()], Array::new());
    for OracleRow { row, .. } in sample {
        let usual = mean(orders(row).map(|entry| entry.1));
        orders(row).for_each(|(column, order)| deviations[column].push(order - usual));
        sizes.extend(least_order(row.sides()).map(|side| side - usual as i64));
    }
    let shift = |deviations: Array<f32>| -((mean(deviations.into_iter()) / SCALE_STEP).round() * SCALE_STEP) as i64;
    let shifts: Array<i64> = deviations.into_iter().map(shift).collect();
    if sizes.is_empty() {
        let of_bounds = |(column, shift)| Some(least_order(&evidence.model.bounds_at(column))? - shift);
        sizes.extend(shifts.iter().enumerate().filter_map(of_bounds).min());
    }
    let size = mean_order(sizes.into_iter());
    shifts.into_iter().map(|shift| shift + size).collect()
}

impl Region {
    /// Scaled for the latest `sample` rows of the pool.
    pub fn new(evidence: &Evidence<'_>, sample: usize) -> Result<Self, Halt> {
        let (model, pool) = (evidence.model, evidence.oracle_rows);
        let shifts = choose_shifts(evidence, &pool[pool.len().saturating_sub(sample)..]);
        let costs = || shifts.iter().enumerate().map(|(column, &shift)| (model.cost_at(column), shift));
        let largest = costs().filter_map(|(cost, shift)| Some(order_of(&cost)? + shift)).max().unwrap_or(0);
        let mut ascent: Array<f64> = costs().map(|(cost, shift)| scaled(&cost, shift - largest)).collect();
        let length = dot(&ascent, &ascent).sqrt().max(f64::MIN_POSITIVE);
        ascent.iter_mut().for_each(|cost| *cost /= if model.sense() == Sense::Maximize { length } else { -length });
        let (constraints, normals, sides, has_margin, viewpoint, activities) = Default::default();
        let mut region =
            Self { shifts, ascent, constraints, normals, sides, has_margin, pooled: pool.len(), viewpoint, activities };
        for column in 0..model.column_count() {
            let shift = region.shifts[column];
            region.push(Constraint::Column(column), array![(column as u32, 1.0)], &model.bounds_at(column), shift);
        }
        for (key, row) in evidence.rows() {
            evidence.pace.poll()?;
            region.push_row(key, row);
        }
        Ok(region)
    }

    /// `entries` and `sides / 2^shift` belong together.
    fn push(&mut self, constraint: Constraint, entries: Array<(u32, f64)>, sides: &Bounds, shift: i64) {
        let (normal, length) = Normal::new(entries);
        let side = |side: &Option<Rational>| side.as_ref().map(|side| scaled::<f64>(side, -shift) / length);
        self.sides.push([side(&sides.lower).unwrap_or(f64::NEG_INFINITY), side(&sides.upper).unwrap_or(f64::INFINITY)]);
        self.has_margin.push(matches!(constraint, Constraint::Row(RowKey::Oracle(_))) && !sides.is_equality());
        self.constraints.push(constraint);
        self.normals.push(normal);
    }

    fn push_row(&mut self, key: RowKey, row: &Row) {
        let shift = orders(row).map(|(column, order)| order as i64 + self.shifts[column]).max().unwrap_or(0);
        let entry = |(place, &column): (usize, &u32)| {
            (column, scaled_coefficient(row.terms(), place, self.shifts[column as usize] - shift))
        };
        self.push(Constraint::Row(key), row.columns().iter().enumerate().map(entry).collect(), row.sides(), shift);
    }

    /// Takes in what the pool has gained, and gives the places of those rows.
    pub fn take_new_rows(&mut self, evidence: &Evidence<'_>) -> Result<std::ops::Range<usize>, Expired> {
        let first = self.normals.len();
        for pooled in &evidence.oracle_rows[self.pooled..] {
            evidence.pace.poll()?;
            self.push_row(RowKey::Oracle(pooled.id), &pooled.row);
            self.pooled += 1;
        }
        Ok(first..self.normals.len())
    }

    pub fn place(&self, constraint: Constraint) -> Option<usize> {
        self.constraints.binary_search(&constraint).ok()
    }

    /// How far `x` lies outside the worst of these rows, or 0.
    pub fn depth(&self, rows: std::ops::Range<usize>, x: &[f64]) -> f64 {
        let depth = |row: usize| {
            let (value, [lower, upper]) = (self.normals[row].product(x), self.sides[row]);
            (lower - value).max(value - upper)
        };
        rows.map(depth).fold(0.0, f64::max)
    }

    /// The sides as seen from `centre`, drawn in by the `margin`.
    pub fn sides_from(&mut self, centre: &[f64], margin: f64) -> Array<[f64; 2]> {
        if *self.viewpoint != *centre {
            self.viewpoint = centre.into();
            self.activities.clear();
        }
        let known = self.activities.len();
        self.activities.extend(self.normals[known..].iter().map(|normal| normal.product(centre)));
        let seen = |(row, ([lower, upper], value)): (usize, (&[f64; 2], &f64))| {
            let margin = if self.has_margin[row] { margin.min((upper - lower) / 4.0) } else { 0.0 };
            [lower - value + margin, upper - value - margin]
        };
        self.sides.iter().zip(&self.activities).enumerate().map(seen).collect()
    }

    /// About the memory of the rows, and of two factors on as many of them as there are columns.
    pub fn bytes(&self) -> usize {
        self.normals.iter().map(Normal::bytes).sum::<usize>() + 24 * self.shifts.len().pow(2)
    }

    pub fn scale(&self, x: &Vector) -> Array<f64> {
        let mut dense = array![0.0; self.shifts.len()];
        x.entries().for_each(|(j, numerator)| dense[j] = quotient_to_f64(numerator, x.denominator(), -self.shifts[j]));
        dense
    }

    /// The support and the values of a point for the float oracle, within the bounds.
    pub fn unscale(&self, x: &[f64]) -> (Array<u32>, Array<f64>) {
        let value = |j: usize| x[j].max(self.sides[j][0]).min(self.sides[j][1]) * power_of_two(self.shifts[j]);
        (0..x.len()).map(|j| (j as u32, value(j))).filter(|entry| entry.1 != 0.0).unzip()
    }

    /// The nearest multiples of the largest power of two within `grid`, exactly.
    pub fn round(&self, x: &[f64], grid: f64) -> Array<Rational> {
        x.iter().zip(&self.shifts).map(|(&value, &shift)| Rational::on_grid(value, grid, shift)).collect()
    }
}
