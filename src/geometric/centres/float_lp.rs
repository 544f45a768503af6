//! The known part of an LP in doubles, as a minimisation with scaled columns and rows of length 1.

use dashu::base::BitTest;

use super::entries::RowEntries;
use crate::arith::{Expired, Rational, Vector, power_of_two, quotient_to_f64};
use crate::base::{Array, array, keep_headroom};
use crate::certificate::Evidence;
use crate::geometric::algebra::log_rational;
use crate::model::{Bounds, Constraint, Row, RowKey, Sense};

pub(super) struct FloatRow {
    pub key: RowKey,
    pub entries: RowEntries,
    pub sides: [f64; 2],
}

/// Column j is its double times 2 to `shifts[j]`.
pub(crate) struct FloatLp {
    shifts: Array<isize>,
    /// Their mean size is 1, unless all are 0.
    pub(super) costs: Array<f64>,
    pub(super) bounds: Array<[f64; 2]>,
    /// The explicit rows, and then those of the pool.
    pub(super) rows: Array<FloatRow>,
    pub(super) explicit: usize,
    roles: Array<ColumnRole>,
    bytes: usize,
}

/// Whether a column measures a function, as w does in `min w` with `w >= f(x)`: paying more for it mends rows, and
/// harms none. A point that is cut off is then likely to be feasible once that column has given way.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ColumnRole {
    Plain,
    /// It is in no row so far.
    Unseen,
    Gauge,
}

fn scaled(value: &Rational, shift: isize) -> f64 {
    quotient_to_f64(&value.top(), &value.bottom(), shift as i64)
}

fn scaled_sides(sides: &Bounds, shift: isize) -> [f64; 2] {
    let side = |side: &Option<Rational>| side.as_ref().map(|side| scaled(side, shift));
    [side(&sides.lower).unwrap_or(f64::NEG_INFINITY), side(&sides.upper).unwrap_or(f64::INFINITY)]
}

impl FloatLp {
    pub fn new(evidence: &Evidence<'_>, shifts: Array<isize>) -> Result<Self, Expired> {
        let model = evidence.model;
        let exact = || shifts.iter().enumerate().map(|(column, &shift)| (model.cost_at(column), shift));
        let largest = exact().map(|(cost, shift)| log_rational(&cost) + shift as f64).fold(-1e9, f64::max) as isize;
        let mut costs: Array<f64> = exact().map(|(cost, shift)| scaled(&cost, shift - largest)).collect();
        let mean = (costs.iter().map(|cost| cost.abs()).sum::<f64>() / costs.len() as f64).max(f64::MIN_POSITIVE);
        costs.iter_mut().for_each(|cost| *cost /= if model.sense() == Sense::Minimize { mean } else { -mean });
        let bounds: Array<_> = (0..shifts.len()).map(|j| scaled_sides(&model.bounds_at(j), -shifts[j])).collect();
        let is_alone = costs.iter().filter(|cost| **cost != 0.0).count() == 1;
        let role = |(&cost, bounds): (&f64, &[f64; 2])| {
            let may_give_way = is_alone || bounds[usize::from(cost > 0.0)].is_infinite();
            if cost != 0.0 && may_give_way { ColumnRole::Unseen } else { ColumnRole::Plain }
        };
        let (roles, explicit) = (costs.iter().zip(&bounds).map(role).collect(), model.row_count());
        let mut lp = Self { bytes: 0, shifts, costs, bounds, rows: Array::new(), explicit, roles };
        for (key, row) in evidence.rows() {
            evidence.pace.poll()?;
            lp.push(key, row);
        }
        Ok(lp)
    }

    fn push(&mut self, key: RowKey, row: &Row) {
        let (terms, denominator) = (row.terms(), row.terms().denominator());
        let shifts = || row.columns().iter().map(|&column| self.shifts[column as usize]).enumerate();
        let bits = shifts().map(|(place, shift)| terms.numerator(place).bit_len() as isize + shift).max();
        let top = bits.map_or(0, |bits| bits - denominator.bit_len() as isize);
        let values =
            shifts().map(|(place, shift)| quotient_to_f64(&terms.numerator(place), &denominator, (shift - top) as i64));
        let mut entries: Array<(u32, f64)> = row.columns().iter().copied().zip(values).collect();
        let length = entries.iter().map(|entry| entry.1 * entry.1).sum::<f64>().sqrt();
        let length = if length > 0.0 { length } else { 1.0 };
        entries.iter_mut().for_each(|entry| entry.1 /= length);
        let sides = scaled_sides(row.sides(), -top).map(|side| side / length);
        for &(column, value) in &entries {
            let (role, rate) = (&mut self.roles[column as usize], value * self.costs[column as usize]);
            let is_harmless = sides[usize::from(rate > 0.0)].is_infinite() && rate != 0.0;
            *role = if is_harmless && *role != ColumnRole::Plain { ColumnRole::Gauge } else { ColumnRole::Plain };
        }
        keep_headroom(self.rows.len());
        let entries = RowEntries::new(entries, self.costs.len());
        self.bytes += size_of::<FloatRow>() + entries.bytes();
        self.rows.push(FloatRow { key, entries, sides });
    }

    pub fn take_new_rows(&mut self, evidence: &Evidence<'_>) -> Result<(), Expired> {
        for pooled in &evidence.oracle_rows[self.rows.len() - self.explicit..] {
            evidence.pace.poll()?;
            self.push(RowKey::Oracle(pooled.id), &pooled.row);
        }
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub(super) fn is_gauge(&self, column: usize) -> bool {
        self.roles[column] == ColumnRole::Gauge
    }

    pub(super) fn has_gauge(&self) -> bool {
        self.roles.contains(&ColumnRole::Gauge)
    }

    pub(super) fn cost_of(&self, x: &[f64]) -> f64 {
        self.costs.iter().zip(x).map(|(cost, x)| cost * x).sum()
    }

    /// How far `x` lies outside a row, which is negative inside.
    pub(super) fn depth(&self, row: usize, x: &[f64]) -> f64 {
        let (value, [lower, upper]) = (self.rows[row].entries.times(x), self.rows[row].sides);
        (lower - value).max(value - upper)
    }

    /// `x` with its gauges moved just enough to satisfy the rows from `first` on, if they can to within `tolerance`.
    pub(super) fn mended(&self, mut x: Array<f64>, first: usize, tolerance: f64) -> Option<Array<f64>> {
        for row in first..self.rows.len() {
            let depth = self.depth(row, &x);
            if depth > tolerance {
                let gauges = self.rows[row]
                    .entries
                    .nonzeros
                    .iter()
                    .map(|&(j, value)| (j as usize, value.abs()))
                    .filter(|entry| self.is_gauge(entry.0));
                let (column, rate) =
                    gauges.min_by(|a, b| (self.costs[a.0].abs() / a.1).total_cmp(&(self.costs[b.0].abs() / b.1)))?;
                x[column] += (depth / rate).copysign(self.costs[column]);
                (self.bounds[column][0]..=self.bounds[column][1]).contains(&x[column]).then_some(())?;
            }
        }
        Some(x)
    }

    /// The constraint that a column's number stands for, or a row's after those of all columns.
    pub(super) fn constraint(&self, number: usize) -> Constraint {
        number.checked_sub(self.costs.len()).map_or(Constraint::Column(number), |row| self.rows[row].key.into())
    }

    pub fn scale(&self, x: &Vector) -> Array<f64> {
        let mut dense = array![0.0; self.shifts.len()];
        x.entries().for_each(|(j, top)| dense[j] = quotient_to_f64(top, x.denominator(), -self.shifts[j] as i64));
        dense
    }

    /// The support and the values of a point for the float oracle, within the bounds.
    pub fn unscale(&self, x: &[f64]) -> (Array<u32>, Array<f64>) {
        let value = |j: usize| x[j].max(self.bounds[j][0]).min(self.bounds[j][1]) * power_of_two(self.shifts[j] as i64);
        (0..x.len()).map(|j| (j as u32, value(j))).filter(|entry| entry.1 != 0.0).unzip()
    }

    /// The nearest multiples of the largest power of two within `grid`, exactly.
    pub fn round(&self, x: &[f64], grid: f64) -> Array<Rational> {
        x.iter().zip(&self.shifts).map(|(&value, &shift)| Rational::on_grid(value, grid, shift as i64)).collect()
    }
}
