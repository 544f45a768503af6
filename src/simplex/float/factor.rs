//! Factoring the basis, and computing values and reduced costs from nothing but the factors.

use super::{Basic, Lp, Monitor, Variable};
use crate::arith::Real;
use crate::base::{Array, array};
use crate::control::Halt;
use crate::linalg::{Deficiency, Floats, Keep};
use crate::model::BasisStatus;
use crate::simplex::tuning::{MOST_UPDATES, REFACTOR_COST, ROWS_PER_UPDATE, SAFE_LEAN};

impl<T: Real> Lp<T> {
    /// Factors the basis. Dependent variables leave it, and logical ones fill the gaps.
    pub(super) fn factor(&mut self, monitor: &mut dyn Monitor) -> Result<(), Halt> {
        monitor.factorization();
        let (size, pace) = (self.row_count(), monitor.pace());
        self.is_factored = false;
        loop {
            let matrix = self.lu.matrix();
            self.basis.iter().for_each(|&variable| matrix.add(self.columns.iter(variable as usize)));
            let Deficiency { columns, rows } = self.lu.factor(Floats::default(), size, pace)?;
            if columns.is_empty() && rows.is_empty() {
                break;
            }
            for &position in columns.iter().rev() {
                let variable = self.basis.swap_remove(position) as usize;
                self.place(variable, BasisStatus::Lower);
            }
            for variable in rows.into_iter().map(|row| self.logicals[row]).collect::<Array<_>>() {
                self.place(variable as usize, BasisStatus::Basic);
                self.basis.push(variable);
            }
            self.basics.clear();
            self.weights.fill(T::ONE);
        }
        self.is_factored = true;
        let all_logical = self.is_cold();
        for position in 0..size {
            let variable = self.basis[position] as usize;
            if all_logical {
                self.weights[variable] = T::ONE;
            } else if self.weights[variable] == T::ZERO {
                self.weights[variable] = self.compute_inverse_row(position);
            }
        }
        Ok(())
    }

    /// Whether the updates have by now cost about as much in solves as factoring anew would.
    pub(super) fn wants_factoring(&self) -> bool {
        let (updates, (fresh, added)) = (self.lu.updates(), self.lu.entries());
        let cost = REFACTOR_COST * (fresh + self.row_count()) + 4 * self.rows.extent();
        !self.is_factored
            || updates >= MOST_UPDATES.max(self.row_count() / ROWS_PER_UPDATE)
            || updates * (added + 8 * updates) > cost
    }

    /// Computes a row of the basis inverse, keeps it for an update, and gives its squared norm.
    pub(super) fn compute_inverse_row(&mut self, position: usize) -> T {
        let (size, row) = (self.row_count(), &mut self.scratch.inverse_row);
        row.reset(size);
        row.put(position, T::ONE);
        self.lu.solve_transposed(Floats::default(), row, Keep::ForUpdate);
        row.iter().fold(T::ZERO, |sum, (_, value)| sum + value * value)
    }

    /// The row of the basis inverse that belongs to a basic variable, by row.
    pub fn inverse_row(&mut self, variable: usize) -> Array<T> {
        let position = self.basis.iter().position(|&basic| basic as usize == variable);
        self.compute_inverse_row(position.expect("the variable is basic"));
        self.scratch.inverse_row.values.clone()
    }

    /// How every variable changes as a nonbasic one rises by 1.
    pub fn edge_direction(&mut self, variable: usize) -> Array<T> {
        self.compute_column(variable);
        let mut direction = array![T::ZERO; self.variable_count()];
        direction[variable] = T::ONE;
        self.scratch.column.iter().for_each(|(position, value)| direction[self.basis[position] as usize] = -value);
        direction
    }

    fn solve_densely(&mut self, transposed: bool) {
        let full = &mut self.scratch.full;
        full.places.extend(0..full.values.len() as u32);
        full.density = 1.0;
        match transposed {
            true => self.lu.solve_transposed(Floats::default(), full, Keep::Nothing),
            false => self.lu.solve(Floats::default(), full, Keep::Nothing),
        }
    }

    pub(super) fn compute_primals(&mut self) {
        self.scratch.full.reset(self.row_count());
        self.objective = T::ZERO;
        for variable in 0..self.variable_count() {
            let value = self.nonbasic_value(variable);
            if value != T::ZERO {
                self.columns.iter(variable).for_each(|(row, entry)| self.scratch.full.values[row] -= entry * value);
                self.objective += self.working[variable].cost * value;
            }
        }
        self.solve_densely(false);
        self.basics.clear();
        for (&variable, &value) in self.basis.iter().zip(&self.scratch.full.values) {
            let data = &self.working[variable as usize];
            self.basics.push(Basic { value, lower: data.lower, upper: data.upper });
            self.objective += data.cost * value;
        }
    }

    pub(super) fn compute_duals(&mut self) {
        self.scratch.full.reset(self.row_count());
        for (cost, &variable) in self.scratch.full.values.iter_mut().zip(&self.basis) {
            *cost = self.working[variable as usize].cost;
        }
        self.solve_densely(true);
        self.duals_lag = false;
        self.reduced.iter_mut().zip(&self.working).for_each(|(reduced, data)| *reduced = data.cost);
        for (row, dual) in self.scratch.full.iter() {
            self.rows.iter(row).for_each(|(variable, entry)| self.reduced[variable] -= entry * dual);
        }
        self.basis.iter().for_each(|&variable| self.reduced[variable as usize] = T::ZERO);
    }

    /// The bound that the current basis is likely to prove for the costs as given.
    pub(super) fn dual_bound(&mut self) -> Option<T> {
        let reduced = self.safe_reduced_costs();
        let mut terms = reduced.into_iter().zip(&self.given).filter(|term| term.0 != T::ZERO);
        terms.try_fold(T::ZERO, |sum, (reduced, data)| {
            let bound = if reduced > T::ZERO { data.lower } else { data.upper };
            bound.is_finite().then(|| sum + reduced * bound)
        })
    }

    /// Reduced costs from which a safe bound is likely to follow, also after a run that was cut short.
    ///
    /// A basic variable has reduced cost 0, which rounding moves to either side. Where it lacks a bound on one side,
    /// that would prove nothing, so its cost is leant towards the other.
    pub fn safe_reduced_costs(&mut self) -> Array<T> {
        let lean = |data: &Variable<T>| match (data.lower.is_finite(), data.upper.is_finite()) {
            (true, false) => T::tolerance(SAFE_LEAN),
            (false, true) => -T::tolerance(SAFE_LEAN),
            _ => T::ZERO,
        };
        let is_structural = |variable: usize| !matches!(self.columns.indices(variable), [row] if self.logical(*row as usize) == variable);
        let leaning: Array<usize> = self
            .basis
            .iter()
            .map(|&v| v as usize)
            .filter(|&v| lean(&self.given[v]) != T::ZERO && is_structural(v))
            .collect();
        if self.is_factored && (self.costs_changed || self.duals_lag || !leaning.is_empty()) {
            let (working, reduced) = (std::mem::replace(&mut self.working, self.given.clone()), self.reduced.clone());
            let size = reduced.iter().fold(T::ONE, |size, reduced| size.larger(reduced.abs()));
            leaning.into_iter().for_each(|variable| self.working[variable].cost -= lean(&self.given[variable]) * size);
            let duals_lag = self.duals_lag;
            self.compute_duals();
            (self.working, self.duals_lag) = (working, duals_lag);
            return std::mem::replace(&mut self.reduced, reduced);
        }
        self.reduced.clone()
    }
}
