//! Undoing reductions on a basis. The duals come along, since their signs tell which of two tight bounds holds.

use crate::base::Array;
use crate::model::BasisStatus::{self, Basic, Lower, Upper};

/// A column as it was when it went.
pub(super) struct GoneColumn {
    pub index: usize,
    pub cost: f64,
    pub entries: Array<(usize, f64)>,
}

pub(super) enum PresolveStep {
    /// A row went that stays basic.
    Redundant,
    /// A column was held at a bound; `None` if its bounds were equal.
    Fixed { column: GoneColumn, status: Option<BasisStatus> },
    /// A row of one entry became bounds, of which it `tightens` the lower and the upper.
    Bounding { row: usize, column: usize, entry: f64, tightens: [bool; 2] },
    /// A row was `factor` times a `kept` one, of whose sides it `tightens` the lower and the upper.
    Parallel { row: usize, kept: usize, factor: f64, tightens: [bool; 2] },
    /// A row could only just reach its side. Its columns were fixed next.
    Forcing { row: usize, side: BasisStatus, entries: Array<(usize, f64)> },
    /// A column was expressed through a row, which then stood for its bounds. `column` lacks the pivot.
    Substituted { column: GoneColumn, row: usize, pivot: f64 },
}

/// A status and a reduced cost for each variable of the whole LP. Rows start out basic, with dual 0.
pub(super) struct Postsolve<'a> {
    pub logicals: &'a [u32],
    pub status: Array<BasisStatus>,
    pub reduced: Array<f64>,
}

fn held_by(reduced: f64) -> BasisStatus {
    if reduced < 0.0 { Upper } else { Lower }
}

impl Postsolve<'_> {
    fn set(&mut self, variable: usize, status: BasisStatus, reduced: f64) {
        (self.status[variable], self.reduced[variable]) = (status, reduced);
    }

    fn reduced_cost(&self, column: &GoneColumn) -> f64 {
        let dual = |row: usize| self.reduced[self.logicals[row] as usize];
        column.entries.iter().fold(column.cost, |rest, &(row, entry)| rest - entry * dual(row))
    }

    /// The bound at which a variable rests, and the opposite one if `is_negated`. Where the bounds are equal the status
    /// does not tell, but the reduced cost does.
    fn resting(&self, variable: usize, is_negated: bool) -> Option<BasisStatus> {
        let is_upper = match (self.status[variable], self.reduced[variable]) {
            (Basic | BasisStatus::Zero, _) => return None,
            (status, reduced) if reduced.abs() < 1e-7 => status == Upper,
            (_, reduced) => reduced < 0.0,
        };
        Some(if is_upper == is_negated { Lower } else { Upper })
    }

    /// Gives a row that is `factor` times a variable the variable's place, if that rests at a bound which the row set.
    fn unbound(&mut self, row: usize, variable: usize, factor: f64, tightens: [bool; 2]) {
        let Some((bound, side)) = self.resting(variable, false).zip(self.resting(variable, factor < 0.0)) else {
            return;
        };
        self.status[variable] = bound;
        if tightens[usize::from(bound == Upper)] {
            self.set(self.logicals[row] as usize, side, self.reduced[variable] / factor);
            self.set(variable, Basic, 0.0);
        }
    }

    pub fn undo(&mut self, step: &PresolveStep) {
        match *step {
            PresolveStep::Redundant => {}
            PresolveStep::Fixed { ref column, status } => {
                let reduced = self.reduced_cost(column);
                self.set(column.index, status.unwrap_or(held_by(reduced)), reduced);
            }
            PresolveStep::Bounding { row, column, entry, tightens } => self.unbound(row, column, entry, tightens),
            PresolveStep::Parallel { row, kept, factor, tightens } => {
                self.unbound(row, self.logicals[kept] as usize, factor, tightens);
            }
            PresolveStep::Forcing { row, side, ref entries } => {
                // The least dual that leaves every column content at the bound to which it was forced.
                let sign = if side == Lower { 1.0 } else { -1.0 };
                let needs = entries.iter().map(|&(column, entry)| (sign * self.reduced[column] / entry, column));
                if let Some((size, basic)) = needs.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|need| need.0 > 0.0) {
                    entries.iter().for_each(|&(column, entry)| self.reduced[column] -= entry * sign * size);
                    self.set(self.logicals[row] as usize, side, sign * size);
                    self.set(basic, Basic, 0.0);
                }
            }
            PresolveStep::Substituted { ref column, row, pivot } => {
                let logical = self.logicals[row] as usize;
                let (status, dual) = (self.resting(logical, pivot > 0.0), self.reduced[logical]);
                let free = if self.status[logical] == Basic { Basic } else { BasisStatus::Zero };
                self.set(column.index, status.unwrap_or(free), -pivot * dual);
                let dual = dual + self.reduced_cost(column) / pivot;
                self.set(logical, held_by(dual), dual);
            }
        }
    }
}
