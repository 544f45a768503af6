//! The simplex method in floats, on an LP that knows nothing of models, oracles or exact numbers.
//!
//! The LP is `min cost·v` subject to `M v = 0` and bounds on v. Each row of M has a *logical* variable with
//! coefficient −1, which stands for the row's activity; its reduced cost is the row's dual.

mod candidates;
mod dual;
mod edit;
mod factor;
mod pivot;
mod presolve;
mod primal;
mod ratio;

#[cfg(test)]
mod tests;

pub(super) use edit::retain_marked;

use super::tuning::{DUAL_TOLERANCE, FLIPS_PER_ROW, PRIMAL_TOLERANCE, ROUNDS};
use crate::arith::{Pace, Real};
use crate::base::Array;
use crate::control::Halt;
use crate::linalg::{Lists, Lu, Scattered};
use crate::model::BasisStatus;

/// How a run ended, as far as floats can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    Optimal,
    /// This basic variable cannot reach its bound; it is below it if `below`.
    Infeasible {
        variable: usize,
        below: bool,
    },
    /// This variable can improve the objective without end; upwards if `rising`.
    Unbounded {
        variable: usize,
        rising: bool,
    },
    /// The dual objective has passed the limit.
    PastLimit,
    /// The precision is not enough.
    Failed,
}

/// The caller's side of a run.
pub(super) trait Monitor {
    /// Called before each pivot, with a guess at the objective value.
    fn pivot(&mut self, objective: f64) -> Result<(), Halt>;
    fn factorization(&mut self);
    fn pace(&self) -> &Pace;
}

/// A basic variable's value beside its bounds, as the choice of the leaving row reads them.
#[derive(Clone, Copy, Debug, Default)]
struct Basic<T> {
    value: T,
    lower: T,
    upper: T,
}

impl<T: Real> Basic<T> {
    /// How far the value is outside its bounds; negative inside them.
    #[inline]
    fn violation(&self) -> T {
        (self.lower - self.value).larger(self.value - self.upper)
    }
}

/// The cost and bounds of a variable.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Variable<T> {
    pub cost: T,
    pub lower: T,
    pub upper: T,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Lp<T> {
    rows: Lists<T>,
    columns: Lists<T>,
    /// The logical variable of each row.
    logicals: Array<u32>,
    /// The variables as given.
    given: Array<Variable<T>>,
    /// The variables as the pivots see them, after perturbation and shifts.
    working: Array<Variable<T>>,
    costs_changed: bool,
    bounds_changed: bool,

    status: Array<BasisStatus>,
    /// The way in which each variable may leave its bound: 1, −1, 0 if it is basic or fixed, or [`FREE`].
    freedom: Array<i8>,
    /// The variable at each position of the basis. Too many, too few or dependent ones are put right by factoring.
    basis: Array<u32>,
    lu: Lu<T>,
    is_factored: bool,
    /// The squared norm of each basic variable's row of the inverse, by variable; an estimate where rows came and went.
    weights: Array<T>,

    basics: Array<Basic<T>>,
    reduced: Array<T>,
    /// Pivots keep up the reduced costs of the variables that can move, and leave those of fixed ones behind.
    duals_lag: bool,
    objective: T,
    scratch: Scratch<T>,
}

/// The freedom of a nonbasic variable without bounds.
const FREE: i8 = 2;

/// Memory for the pivots, kept so that they allocate nothing.
#[derive(Clone, Debug, Default)]
struct Scratch<T> {
    /// The entering column and the leaving row of the inverse, and solves for steepest edge and for bound flips.
    column: Scattered<T>,
    inverse_row: Scattered<T>,
    edge: Scattered<T>,
    flips: Scattered<T>,
    full: Scattered<T>,
    /// The leaving row of the tableau, on the variables that can move.
    tableau_row: Array<(u32, T)>,
    sums: Array<T>,
    touched: Array<u32>,
    breakpoints: Array<ratio::Breakpoint<T>>,
    groups: Array<usize>,
    /// In the dual method, the positions that may be infeasible.
    suspects: candidates::Candidates<T>,
}

impl<T: Real> Lp<T> {
    pub fn row_count(&self) -> usize {
        self.logicals.len()
    }

    pub fn variable_count(&self) -> usize {
        self.given.len()
    }

    pub fn logical(&self, row: usize) -> usize {
        self.logicals[row] as usize
    }

    pub fn statuses(&self) -> &[BasisStatus] {
        &self.status
    }

    pub fn variable(&self, variable: usize) -> &Variable<T> {
        &self.given[variable]
    }

    /// The reduced costs at the end of the last run.
    pub fn reduced_costs(&self) -> &[T] {
        &self.reduced
    }

    pub fn objective(&self) -> T {
        self.objective
    }

    pub fn bytes(&self) -> usize {
        let (fresh, added) = self.lu.entries();
        let matrices = self.rows.bytes() + self.columns.bytes() + 4 * (fresh + added) * (4 + size_of::<T>());
        matrices + (12 * self.variable_count() + 24 * self.row_count()) * size_of::<T>()
    }

    #[inline]
    fn nonbasic_value(&self, variable: usize) -> T {
        match self.status[variable] {
            BasisStatus::Lower => self.working[variable].lower,
            BasisStatus::Upper => self.working[variable].upper,
            BasisStatus::Basic | BasisStatus::Zero => T::ZERO,
        }
    }

    /// Whether [`Lp::values`] belong to the current basis.
    pub fn has_values(&self) -> bool {
        self.basics.len() == self.basis.len()
    }

    /// The value of every variable at the end of the last run.
    pub fn values(&self) -> Array<T> {
        let mut values: Array<T> = (0..self.variable_count()).map(|variable| self.nonbasic_value(variable)).collect();
        self.basis.iter().zip(&self.basics).for_each(|(&variable, basic)| values[variable as usize] = basic.value);
        values
    }

    /// Makes a variable nonbasic at the bound nearest to `status` that it has, or basic.
    #[inline]
    fn place(&mut self, variable: usize, status: BasisStatus) {
        let Variable { lower, upper, .. } = self.working[variable];
        self.status[variable] = status.given(lower.is_finite(), upper.is_finite());
        self.freedom[variable] = match self.status[variable] {
            BasisStatus::Zero => FREE,
            BasisStatus::Lower if lower < upper => 1,
            BasisStatus::Upper if lower < upper => -1,
            _ => 0,
        };
    }

    /// By how much the objective falls as the variable leaves its bound.
    #[inline]
    fn dual_violation(&self, variable: usize) -> T {
        // A table, since a branch on the freedom cannot be predicted.
        let reduced = self.reduced[variable];
        [reduced, T::ZERO, -reduced, reduced.abs()][(self.freedom[variable] + 1) as usize & 3]
    }

    #[inline]
    fn is_boxed(&self, variable: usize) -> bool {
        self.working[variable].lower.is_finite() && self.working[variable].upper.is_finite()
    }

    fn is_primal_feasible(&self) -> bool {
        self.basics.iter().all(|basic| basic.violation() <= T::tolerance(PRIMAL_TOLERANCE))
    }

    fn is_dual_feasible(&self) -> bool {
        (0..self.variable_count()).all(|variable| self.dual_violation(variable) <= T::tolerance(DUAL_TOLERANCE))
    }

    fn is_cold(&self) -> bool {
        self.logicals.iter().all(|&variable| self.status[variable as usize] == BasisStatus::Basic)
    }

    /// Whether so many boxed variables are on their wrong bound that the dual method, which flips them in bulk, will
    /// beat the primal one, which takes a step for each.
    fn prefers_dual(&self) -> bool {
        let mut wrong = (0..self.variable_count()).filter(|&v| self.dual_violation(v) > T::tolerance(DUAL_TOLERANCE));
        let most = FLIPS_PER_ROW[usize::from(self.is_cold())] * self.row_count();
        wrong.clone().count() > most && wrong.all(|v| self.is_boxed(v))
    }

    /// Undoes perturbation and shifts. The values are stale until they are computed again.
    fn restore(&mut self) {
        self.working.clone_from(&self.given);
        (0..self.variable_count()).for_each(|variable| self.place(variable, self.status[variable]));
        (self.costs_changed, self.bounds_changed) = (false, false);
    }

    /// Solves from the current basis. The dual simplex method gives up once the objective passes `limit`.
    pub fn solve(&mut self, limit: Option<T>, monitor: &mut dyn Monitor) -> Result<Ending, Halt> {
        self.restore();
        if !self.is_factored {
            self.factor(monitor)?;
        }
        self.compute_duals();
        self.compute_primals();
        for round in 0..ROUNDS {
            let ending = match (self.is_primal_feasible(), self.is_dual_feasible()) {
                _ if !self.objective.is_finite() => Ending::Failed,
                (true, true) => return Ok(Ending::Optimal),
                (true, false) if round > 0 || !self.prefers_dual() => self.primal_simplex(monitor)?,
                _ => self.dual_simplex(round == 0, limit, monitor)?,
            };
            let was_changed = self.costs_changed || self.bounds_changed;
            if was_changed {
                self.restore();
                self.compute_duals();
                self.compute_primals();
            } else if self.duals_lag {
                self.compute_duals();
            }
            match ending {
                Ending::Optimal => {}
                Ending::Unbounded { .. } if was_changed && !self.is_primal_feasible() => {}
                _ => return Ok(ending),
            }
        }
        // What is left is at the level of rounding errors, on which exact arithmetic has the word.
        Ok(Ending::Optimal)
    }
}
