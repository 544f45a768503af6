//! The reduced costs, and the changes of costs that keep them on the right side.

use super::factorization::Factorization;
use super::matrix::FloatMatrix;
use super::variables::{Variable, Variables, jitter};
use crate::arith::Real;
use crate::base::Array;
use crate::model::BasisStatus;
use crate::simplex::tuning::{DUAL_TOLERANCE, PERTURBATION, SAFE_LEAN};

#[derive(Clone, Debug, Default)]
pub struct Duals<T> {
    reduced: Array<T>,
    /// Pivots keep up the reduced costs of the variables that can move, and leave those of fixed ones behind.
    is_current: bool,
}

/// The side to which a multiplier must err, if its variable lacks one bound.
fn lean<T: Real>(data: &Variable<T>) -> T {
    match (data.lower.is_finite(), data.upper.is_finite()) {
        (true, false) => T::tolerance(SAFE_LEAN),
        (false, true) => -T::tolerance(SAFE_LEAN),
        _ => T::ZERO,
    }
}

/// Replaces costs by reduced costs.
pub fn reduce<T: Real>(costs: &mut [T], matrix: &FloatMatrix<T>, factors: &mut Factorization<T>) {
    let (duals, basis) = factors.solve_densely(true, |basic_costs, basis| {
        basic_costs.iter_mut().zip(basis).for_each(|(cost, &variable)| *cost = costs[variable as usize]);
    });
    for (row, dual) in duals.iter() {
        matrix.rows().subtract_from(row, dual, costs);
    }
    basis.iter().for_each(|&variable| costs[variable as usize] = T::ZERO);
}

impl<T: Real> Duals<T> {
    #[inline]
    pub fn reduced(&self) -> &[T] {
        &self.reduced
    }

    pub fn invalidate(&mut self) {
        self.is_current = false;
    }

    /// Computes the reduced costs from nothing but the factors, if any is stale.
    pub fn refresh(&mut self, matrix: &FloatMatrix<T>, variables: &Variables<T>, factors: &mut Factorization<T>) {
        if !self.is_current {
            self.reduced.iter_mut().zip(variables.working()).for_each(|(reduced, data)| *reduced = data.cost);
            reduce(&mut self.reduced, matrix, factors);
            self.is_current = true;
        }
    }

    /// By how much the objective falls as the variable leaves its bound.
    #[inline]
    pub fn violation(&self, variable: usize, variables: &Variables<T>) -> T {
        // A table, since a branch on the freedom cannot be predicted.
        let reduced = self.reduced[variable];
        [reduced, T::ZERO, -reduced, reduced.abs()][(variables.freedoms()[variable] + 1) as usize & 3]
    }

    pub fn is_feasible(&self, variables: &Variables<T>) -> bool {
        (0..variables.count()).all(|variable| self.violation(variable, variables) <= T::tolerance(DUAL_TOLERANCE))
    }

    /// Moves each cost a little, at random, to the side on which its bound stays optimal. That breaks ties.
    pub fn perturb(&mut self, variables: &mut Variables<T>) {
        for (variable, reduced) in self.reduced.iter_mut().enumerate() {
            if let freedom @ (1 | -1) = variables.freedoms()[variable] {
                let size = T::of(f64::from(freedom) * (1.0 + jitter(variable)));
                let change = (T::ONE + variables.working()[variable].cost.abs()) * T::tolerance(PERTURBATION) * size;
                variables.shift_cost(variable, change);
                *reduced += change;
            }
        }
    }

    /// Changes a cost so that the reduced cost becomes `reduced`.
    pub fn shift(&mut self, variable: usize, reduced: T, variables: &mut Variables<T>) {
        variables.shift_cost(variable, reduced - self.reduced[variable]);
        self.reduced[variable] = reduced;
    }

    /// Makes the basis dual feasible, by flips where there is another bound and by shifts where there is not. Tells
    /// whether it was not.
    pub fn correct(&mut self, variables: &mut Variables<T>) -> bool {
        let (tolerance, mut was_wrong) = (T::tolerance(DUAL_TOLERANCE), false);
        for variable in 0..variables.count() {
            if self.violation(variable, variables) <= tolerance {
                continue;
            }
            was_wrong = true;
            let margin = tolerance * T::of(1.0 + jitter(variable));
            match variables.statuses()[variable] {
                BasisStatus::Lower if variables.is_boxed(variable) => variables.place(variable, BasisStatus::Upper),
                BasisStatus::Upper if variables.is_boxed(variable) => variables.place(variable, BasisStatus::Lower),
                BasisStatus::Lower => self.shift(variable, margin, variables),
                BasisStatus::Upper => self.shift(variable, -margin, variables),
                _ => self.shift(variable, T::ZERO, variables),
            }
        }
        was_wrong
    }

    /// Moves the reduced costs by `step` times the pivot row.
    #[inline]
    pub fn exchange(&mut self, leaving: usize, entering: usize, step: T, row: &[(u32, T)]) {
        let reduced = &mut self.reduced[..];
        if step != T::ZERO {
            self.is_current = false;
            row.iter().for_each(|&(variable, entry)| reduced[variable as usize] -= step * entry);
        }
        (reduced[entering], reduced[leaving]) = (T::ZERO, -step);
    }

    /// Reduced costs from which a safe bound is likely to follow, also after a run that was cut short.
    ///
    /// A basic variable has reduced cost 0, which rounding moves to either side. Where it lacks a bound on one side,
    /// that would prove nothing, so its cost is leant towards the other.
    pub fn safe(&self, matrix: &FloatMatrix<T>, variables: &Variables<T>, factors: &mut Factorization<T>) -> Array<T> {
        let given = variables.given();
        let basics = factors.basis().iter().map(|&variable| variable as usize);
        let mut leaning = basics.filter(|&v| lean(&given[v]) != T::ZERO && !matrix.is_logical(v)).peekable();
        let is_safe = self.is_current && !variables.has_changed_costs() && leaning.peek().is_none();
        if is_safe || !factors.is_current() {
            return self.reduced.clone();
        }
        let size = self.reduced.iter().fold(T::ONE, |size, reduced| size.larger(reduced.abs()));
        let mut costs: Array<T> = given.iter().map(|data| data.cost).collect();
        leaning.for_each(|variable| costs[variable] -= lean(&given[variable]) * size);
        reduce(&mut costs, matrix, factors);
        costs
    }

    /// Takes a guess that stands until the next refresh.
    pub fn assume(&mut self, reduced: Array<T>) {
        *self = Self { reduced, is_current: false };
    }

    /// Makes room for a new variable, whose reduced cost reads as 0 until the next run.
    pub fn push(&mut self) {
        self.reduced.push(T::ZERO);
    }

    pub fn retain(&mut self, keep: &[bool]) {
        self.reduced.retain_places(|variable| keep[variable]);
    }
}
