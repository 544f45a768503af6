//! From the middle of the optimal face to a basis, by Megiddo's pushes.
//!
//! Each variable is taken to be at a bound or to have reduced cost 0, whichever is nearer to the truth. That makes the
//! point optimal for a slightly different LP. Pushes keep it so, and the simplex method mends what is left.

use super::path::Iterate;
use super::problem::InteriorProblem;
use crate::base::{Array, array};
use crate::control::Halt;
use crate::linalg::{Lists, dependent_lines};
use crate::model::BasisStatus::{self, Basic, Lower, Upper, Zero};
use crate::simplex::float::lp::Lp;
use crate::simplex::float::run::Monitor;
use crate::simplex::tuning::{FIRST_BASIS_PIVOT, PUSH_PIVOT, PUSH_TOLERANCE};

/// All by variable.
pub(super) struct Crossover {
    values: Array<f64>,
    reduced: Array<f64>,
    /// The bound at which a variable rests, or `Basic` for one between its bounds, in the basis or not.
    sides: Array<BasisStatus>,
    objective: f64,
}

/// The step at which something that has `room` and moves at `rate` stops a push, and which it is, by Harris's rule.
fn blocker(candidates: impl Iterator<Item = (usize, f64, f64)> + Clone, whole: f64) -> Option<(usize, f64)> {
    let candidates = candidates.filter(|&(_, rate, _)| rate > PUSH_PIVOT);
    let longest = candidates.clone().fold(whole, |longest, (_, rate, room)| {
        let room = room.max(0.0) + PUSH_TOLERANCE;
        if room < longest * rate { room / rate } else { longest }
    });
    let within = candidates.filter(|&(_, rate, room)| longest < whole && room <= longest * rate);
    within.reduce(|a, b| if b.1 > a.1 { b } else { a }).map(|(index, rate, room)| (index, room.max(0.0) / rate))
}

impl Crossover {
    pub fn new(lp: &Lp<f64>, problem: &InteriorProblem, point: &Iterate) -> Self {
        let given = lp.variables.given();
        let mut values: Array<f64> = given.iter().map(|data| data.lower).collect();
        let (mut reduced, mut sides) = (array![0.0; given.len()], array![Lower; given.len()]);
        for (&variable, &value) in problem.variables.iter().zip(&point.values) {
            let (variable, data) = (variable as usize, given[variable as usize]);
            if data.lower < data.upper {
                (values[variable], sides[variable]) = (value.max(data.lower).min(data.upper), Basic);
            }
        }
        for (row, dual) in point.duals.iter().enumerate() {
            let logical = lp.logical(row);
            reduced[logical] = if sides[logical] == Basic { 0.0 } else { given[logical].cost + dual };
        }
        for (barrier, &[distance, multiplier]) in problem.barriers.iter().zip(&point.pairs) {
            let variable = problem.variables[barrier.unknown as usize] as usize;
            if multiplier > distance && multiplier > reduced[variable].abs() {
                (values[variable], reduced[variable]) = (barrier.bound, f64::from(barrier.sign) * multiplier);
                sides[variable] = if barrier.sign > 0.0 { Lower } else { Upper };
            }
        }
        let objective = given.iter().zip(&values).map(|(data, value)| data.cost * value).sum();
        Self { values, reduced, sides, objective }
    }

    /// Moves `lp` to a basis that is nearly optimal.
    pub fn run(mut self, lp: &mut Lp<f64>, monitor: &mut dyn Monitor) -> Result<(), Halt> {
        lp.variables.restore();
        lp.set_statuses(&self.first_basis(lp, monitor)?);
        lp.factor(monitor)?;
        for position in 0..lp.row_count() {
            self.push_dual(lp, position, monitor)?;
        }
        for variable in 0..lp.variable_count() {
            if self.sides[variable] == Basic && lp.statuses()[variable] != Basic {
                self.push_primal(lp, variable, monitor)?;
            }
        }
        for (variable, &side) in self.sides.iter().enumerate() {
            if lp.statuses()[variable] != Basic {
                lp.variables.place(variable, if side == Basic { Lower } else { side });
            }
        }
        lp.basis_changed();
        Ok(())
    }

    /// As many variables from between their bounds as are clearly independent, and logical ones for the rows left over.
    fn first_basis(&self, lp: &Lp<f64>, monitor: &mut dyn Monitor) -> Result<Array<BasisStatus>, Halt> {
        let (mut statuses, mut candidates) = (self.sides.clone(), Array::new());
        let mut numbers = array![None; statuses.len()];
        for variable in (0..statuses.len()).filter(|&v| self.sides[v] == Basic && !lp.matrix.is_logical(v)) {
            numbers[variable] = Some(candidates.len());
            candidates.push(variable);
        }
        let tight: Array<usize> = (0..lp.row_count()).filter(|&row| self.sides[lp.logical(row)] != Basic).collect();
        // Transposed, so that each row takes one of its larger entries.
        let mut matrix = Lists::default();
        for &row in &tight {
            matrix.add(lp.matrix.rows().iter(row).filter_map(|(variable, entry)| Some((numbers[variable]?, entry))));
        }
        let left_over = dependent_lines(&matrix, candidates.len(), FIRST_BASIS_PIVOT, monitor.pace())?;
        left_over.rows.iter().for_each(|&at| statuses[candidates[at]] = Lower);
        left_over.columns.iter().for_each(|&at| statuses[lp.logical(tight[at])] = Basic);
        Ok(statuses)
    }

    /// Takes the reduced cost of a basic variable to 0, or the variable out of the basis.
    fn push_dual(&mut self, lp: &mut Lp<f64>, position: usize, monitor: &mut dyn Monitor) -> Result<(), Halt> {
        let leaving = lp.factors.basis()[position] as usize;
        let (whole, sign) = (self.reduced[leaving].abs(), self.reduced[leaving].signum());
        if whole <= PUSH_TOLERANCE {
            return Ok(());
        }
        monitor.pace().poll()?;
        lp.row.solve(position, &mut lp.factors);
        lp.row.multiply(&lp.matrix, lp.variables.freedoms());
        let candidates = lp.row.entries().iter().map(|&(variable, entry)| {
            let (variable, fall) = (variable as usize, sign * entry);
            let is_held = self.sides[variable] != if fall > 0.0 { Upper } else { Lower };
            (variable, if is_held { fall.abs() } else { 0.0 }, self.reduced[variable] * fall.signum())
        });
        let blocker = blocker(candidates, whole);
        let step = sign * blocker.map_or(whole, |blocker| blocker.1);
        lp.row.entries().iter().for_each(|&(variable, entry)| self.reduced[variable as usize] -= step * entry);
        self.reduced[leaving] -= step;
        let Some((entering, _)) = blocker else { return Ok(()) };
        self.reduced[entering] = 0.0;
        lp.column.solve(entering, &lp.matrix, &mut lp.factors);
        self.exchange(lp, position, entering, monitor)
    }

    /// Takes a nonbasic variable from between its bounds to one of them, or into the basis.
    fn push_primal(&mut self, lp: &mut Lp<f64>, entering: usize, monitor: &mut dyn Monitor) -> Result<(), Halt> {
        let (data, value) = (*lp.variable(entering), self.values[entering]);
        let (side, target) = match (value - data.lower, data.upper - value) {
            (below, above) if above < below => (Upper, data.upper),
            (below, _) if below.is_finite() => (Lower, data.lower),
            _ => (Zero, 0.0),
        };
        let (whole, sign) = ((target - value).abs(), (target - value).signum());
        monitor.pace().poll()?;
        lp.column.solve(entering, &lp.matrix, &mut lp.factors);
        let (basis, given) = (lp.factors.basis(), lp.variables.given());
        let candidates = lp.column.entries().iter().map(|(position, entry)| {
            let (value, data) = (self.values[basis[position] as usize], &given[basis[position] as usize]);
            (position, entry.abs(), if sign * entry > 0.0 { value - data.lower } else { data.upper - value })
        });
        let blocker = blocker(candidates, whole);
        let step = sign * blocker.map_or(whole, |blocker| blocker.1);
        lp.column.entries().iter().for_each(|(position, entry)| self.values[basis[position] as usize] -= step * entry);
        self.values[entering] += step;
        let Some((position, _)) = blocker else {
            self.sides[entering] = side;
            return Ok(());
        };
        self.sides[basis[position] as usize] = if sign * lp.column.entry(position) > 0.0 { Lower } else { Upper };
        lp.row.solve(position, &mut lp.factors);
        self.exchange(lp, position, entering, monitor)
    }

    /// Pivots on the row and the column in hand.
    fn exchange(
        &self,
        lp: &mut Lp<f64>,
        position: usize,
        entering: usize,
        monitor: &mut dyn Monitor,
    ) -> Result<(), Halt> {
        let pivot = lp.column.entry(position);
        if pivot.abs() < PUSH_PIVOT / 2.0 {
            return lp.factor(monitor);
        }
        monitor.pivot(self.objective)?;
        lp.variables.place(lp.factors.basis()[position] as usize, Lower);
        lp.variables.place(entering, Basic);
        lp.factors.exchange(position, entering, pivot);
        lp.row.invalidate();
        if lp.factors.is_due(&lp.matrix) { lp.factor(monitor) } else { Ok(()) }
    }
}
