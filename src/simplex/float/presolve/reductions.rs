//! The reductions, after Andersen and Andersen. What looks infeasible or unbounded is left for the pivots to prove.

use super::matrix::Shrinking;
use super::postsolve::Step;
use crate::arith::{Expired, Pace};
use crate::base::Array;
use crate::model::BasisStatus;
use crate::simplex::tuning::{PRESOLVE_FILL, PRESOLVE_PIVOT_SHARE, PRESOLVE_TOLERANCE};

impl Shrinking {
    pub fn reduce(&mut self, pace: &Pace) -> Result<(), Expired> {
        while self.allowance > 0 && self.rows.iter().chain(&self.columns).any(|line| line.is_alive && line.is_changed) {
            self.allowance -= (self.rows.len() + self.columns.len()) as isize / 4;
            for row in 0..self.rows.len() {
                if self.rows[row].is_alive && std::mem::take(&mut self.rows[row].is_changed) && self.allowance > 0 {
                    pace.poll()?;
                    self.reduce_row(row);
                }
            }
            for column in 0..self.columns.len() {
                let line = &mut self.columns[column];
                if line.is_alive && std::mem::take(&mut line.is_changed) && self.allowance > 0 {
                    pace.poll()?;
                    self.reduce_column(column);
                }
            }
        }
        Ok(())
    }

    fn reduce_row(&mut self, row: usize) {
        let [least, greatest] = self.extremes(row).map(|extreme| extreme.without(0.0));
        let (least, greatest) = (least.unwrap_or(f64::NEG_INFINITY), greatest.unwrap_or(f64::INFINITY));
        let (lower, upper, len) = (self.rows[row].lower, self.rows[row].upper, self.rows[row].len);
        if least > upper + PRESOLVE_TOLERANCE || greatest < lower - PRESOLVE_TOLERANCE {
            return;
        }
        if least >= lower - PRESOLVE_TOLERANCE && greatest <= upper + PRESOLVE_TOLERANCE {
            self.drop_row(row);
            self.steps.push(Step::Redundant);
        } else if least >= upper - PRESOLVE_TOLERANCE {
            self.force(row, BasisStatus::Upper);
        } else if greatest <= lower + PRESOLVE_TOLERANCE {
            self.force(row, BasisStatus::Lower);
        } else if len == 1 {
            self.make_bounds(row);
        } else if len == 2 && lower == upper {
            let largest = self.largest_in(row);
            let stable = self.row(row).filter(|entry| entry.1.abs() >= PRESOLVE_PIVOT_SHARE * largest);
            if let Some((column, pivot)) = stable.min_by_key(|entry| self.columns[entry.0].len) {
                self.substitute(row, lower, column, pivot);
                self.reduce_row(row);
            }
        }
    }

    fn largest_in(&mut self, row: usize) -> f64 {
        self.allowance -= self.rows[row].len as isize;
        self.row(row).fold(0.0, |largest, entry| entry.1.abs().max(largest))
    }

    /// For a row that only reaches its `side` with every column at a bound.
    fn force(&mut self, row: usize, side: BasisStatus) {
        let entries: Array<_> = self.row(row).collect();
        self.drop_row(row);
        self.steps.push(Step::Forcing { row, side, entries: entries.clone() });
        for (column, entry) in entries {
            let is_upper = (entry > 0.0) == (side == BasisStatus::Lower);
            self.fix(column, if is_upper { BasisStatus::Upper } else { BasisStatus::Lower });
        }
    }

    /// For a row of one entry.
    fn make_bounds(&mut self, row: usize) {
        let Some((column, entry)) = self.row(row).next() else { return };
        let ([lower, upper], line) = (self.rows[row].times(1.0 / entry), &self.columns[column]);
        let tightens = [lower > line.lower, upper < line.upper];
        let (lower, upper) = (lower.max(line.lower), upper.min(line.upper));
        if lower <= upper {
            self.drop_row(row);
            self.set_bounds(column, lower, upper);
            self.steps.push(Step::Bounding { row, column, entry, tightens });
        }
    }

    fn reduce_column(&mut self, column: usize) {
        let (lower, upper, cost) = (self.columns[column].lower, self.columns[column].upper, self.costs[column]);
        self.allowance -= self.columns[column].len as isize;
        let can_go = |way: f64| {
            let has_room = |(row, entry): (usize, f64)| self.rows[row].times(way * entry)[1] == f64::INFINITY;
            way * cost <= 0.0 && self.column(column).all(has_room)
        };
        if lower == upper || lower.is_finite() && can_go(-1.0) {
            self.fix(column, BasisStatus::Lower);
        } else if upper.is_finite() && can_go(1.0) {
            self.fix(column, BasisStatus::Upper);
        } else {
            self.eliminate(column);
        }
    }

    /// Whether the rows keep a column within its bounds.
    fn is_implied_free(&mut self, column: usize) -> bool {
        let line = &self.columns[column];
        let (mut below, mut above) = (line.lower == f64::NEG_INFINITY, line.upper == f64::INFINITY);
        for (row, entry) in self.column(column).collect::<Array<_>>() {
            let ([least, greatest], own) = (self.extremes(row), self.columns[column].times(entry));
            let slack = PRESOLVE_TOLERANCE * entry.abs();
            let floor = greatest.without(own[1]).is_some_and(|rest| self.rows[row].lower - rest >= own[0] - slack);
            let ceiling = least.without(own[0]).is_some_and(|rest| self.rows[row].upper - rest <= own[1] + slack);
            below |= if entry > 0.0 { floor } else { ceiling };
            above |= if entry > 0.0 { ceiling } else { floor };
        }
        below && above
    }

    /// Substitutes a column that is the slack of an equation, or that is implied free and causes little fill.
    fn eliminate(&mut self, column: usize) {
        let (len, cost) = (self.columns[column].len, self.costs[column]);
        let side_of = |(row, entry): (usize, f64)| {
            let line = &self.rows[row];
            // The cost of a free column that is in this row alone presses the row against one side.
            let side =
                if cost * entry > 0.0 || cost == 0.0 && line.lower.is_finite() { line.lower } else { line.upper };
            let is_sparse = (len - 1) * (line.len - 1) <= len + line.len + PRESOLVE_FILL;
            ((line.lower == line.upper || len == 1) && side.is_finite() && is_sparse).then_some((row, side, entry))
        };
        let Some((row, side, pivot)) = self.column(column).filter_map(side_of).min_by_key(|row| self.rows[row.0].len)
        else {
            return;
        };
        // A slack's cost would pass to the other columns of its row, and spoil a start that is dual feasible.
        let is_slack = len == 1 && cost == 0.0 && self.rows[row].lower == self.rows[row].upper;
        let is_free = self.is_implied_free(column);
        if (is_free || is_slack) && pivot.abs() >= PRESOLVE_PIVOT_SHARE * self.largest_in(row) {
            self.substitute(row, side, column, pivot);
            if is_free {
                self.drop_row(row);
            }
        }
    }
}
