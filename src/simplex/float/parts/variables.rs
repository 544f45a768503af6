//! The cost, the bounds and the status of each variable, as given and as the pivots see them.

use crate::arith::Real;
use crate::base::Array;
use crate::model::BasisStatus;
use crate::simplex::tuning::{FREE_BOX, VARIABLES_PER_EDIT};

/// The freedom of a nonbasic variable without bounds.
pub(super) const FREE: i8 = 2;

/// The cost and bounds of a variable.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Variable<T> {
    pub cost: T,
    pub lower: T,
    pub upper: T,
}

/// A number from 0 to 1 that looks random and is the same in every run.
pub fn jitter(variable: usize) -> f64 {
    let mixed = (variable as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 11) as f64 / (1_u64 << 53) as f64
}

#[derive(Clone, Debug, Default)]
pub struct Variables<T> {
    given: Array<Variable<T>>,
    /// After perturbation and shifts.
    working: Array<Variable<T>>,
    costs_changed: bool,
    bounds_changed: bool,
    /// The variables that have been given data which the pivots do not see yet.
    edited: Array<u32>,
    statuses: Array<BasisStatus>,
    /// The way in which each variable may leave its bound: 1, −1, 0 if it is basic or fixed, or [`FREE`].
    freedoms: Array<i8>,
    /// The value of each nonbasic variable, and 0 for a basic one.
    resting: Array<T>,
}

impl<T: Real> Variables<T> {
    #[inline]
    pub fn count(&self) -> usize {
        self.given.len()
    }

    #[inline]
    pub fn given(&self) -> &[Variable<T>] {
        &self.given
    }

    #[inline]
    pub fn working(&self) -> &[Variable<T>] {
        &self.working
    }

    #[inline]
    pub fn statuses(&self) -> &[BasisStatus] {
        &self.statuses
    }

    #[inline]
    pub fn freedoms(&self) -> &[i8] {
        &self.freedoms
    }

    pub fn has_changed_costs(&self) -> bool {
        self.costs_changed
    }

    /// Whether the pivots see other costs or bounds than the given ones.
    pub fn is_changed(&self) -> bool {
        self.costs_changed || self.bounds_changed
    }

    #[inline]
    pub fn is_boxed(&self, variable: usize) -> bool {
        self.working[variable].lower.is_finite() && self.working[variable].upper.is_finite()
    }

    /// The value of a nonbasic variable, and 0 for a basic one.
    #[inline]
    pub fn resting_value(&self, variable: usize) -> T {
        self.resting[variable]
    }

    pub fn resting_values(&self) -> &[T] {
        &self.resting
    }

    /// Makes a variable nonbasic at the bound nearest to `status` that it has, or basic.
    #[inline]
    pub fn place(&mut self, variable: usize, status: BasisStatus) {
        let Variable { lower, upper, .. } = self.working[variable];
        let status = status.given(lower.is_finite(), upper.is_finite());
        self.statuses[variable] = status;
        (self.freedoms[variable], self.resting[variable]) = match status {
            BasisStatus::Zero => (FREE, T::ZERO),
            BasisStatus::Lower => (i8::from(lower < upper), lower),
            BasisStatus::Upper => (-i8::from(lower < upper), upper),
            BasisStatus::Basic => (0, T::ZERO),
        };
    }

    /// Sends a boxed variable to its other bound, and gives the change in its value.
    #[inline]
    pub fn flip(&mut self, variable: usize) -> T {
        let before = self.resting_value(variable);
        self.place(variable, if self.freedoms[variable] > 0 { BasisStatus::Upper } else { BasisStatus::Lower });
        self.resting_value(variable) - before
    }

    fn place_all(&mut self) {
        (0..self.count()).for_each(|variable| self.place(variable, self.statuses[variable]));
    }

    #[inline]
    pub fn shift_cost(&mut self, variable: usize, change: T) {
        self.working[variable].cost += change;
        self.costs_changed = true;
    }

    /// For a basic variable.
    pub fn shift_bounds(&mut self, variable: usize, lower: T, upper: T) {
        let data = &mut self.working[variable];
        (data.lower, data.upper, self.bounds_changed) = (lower, upper, true);
    }

    /// Puts every variable in a box around 0. The optimum is then a basis whose dual infeasibility is least.
    pub fn box_in(&mut self) {
        for data in &mut self.working {
            let reach = if data.lower.is_finite() || data.upper.is_finite() { T::ONE } else { T::of(FREE_BOX) };
            data.lower = if data.lower.is_finite() { T::ZERO } else { -reach };
            data.upper = if data.upper.is_finite() { T::ZERO } else { reach };
        }
        self.bounds_changed = true;
        self.place_all();
    }

    /// Returns to the given bounds, and keeps the costs as they are.
    pub fn unbox(&mut self) {
        for (data, given) in self.working.iter_mut().zip(&self.given) {
            (data.lower, data.upper) = (given.lower, given.upper);
        }
        self.place_all();
    }

    /// Undoes perturbation and shifts.
    pub fn restore(&mut self) {
        self.working.clone_from(&self.given);
        self.place_all();
        (self.costs_changed, self.bounds_changed) = (false, false);
        self.edited.clear();
    }

    /// As [`Variables::restore`], in time for the edited variables alone if no other has changed. Then it gives those
    /// that have moved with their bounds, and how far.
    pub fn take_edits(&mut self) -> Option<Array<(usize, T)>> {
        if self.is_changed() {
            self.restore();
            return None;
        }
        let mut moves = Array::new();
        while let Some(variable) = self.edited.pop().map(|variable| variable as usize) {
            let before = self.resting_value(variable);
            self.working[variable] = self.given[variable];
            self.place(variable, self.statuses[variable]);
            let change = self.resting_value(variable) - before;
            moves.extend((change != T::ZERO).then_some((variable, change)));
        }
        Some(moves)
    }

    /// Adds a variable at its lower bound.
    pub fn push(&mut self, data: Variable<T>) {
        self.given.push(data);
        self.working.push(data);
        self.statuses.push(BasisStatus::Lower);
        self.freedoms.push(0);
        self.resting.push(T::ZERO);
        self.place(self.count() - 1, BasisStatus::Lower);
    }

    /// The pivots see the data after the next [`Variables::restore`].
    pub fn give(&mut self, variable: usize, data: Variable<T>) {
        if self.edited.len() < self.count() / VARIABLES_PER_EDIT + 8 {
            self.edited.push(variable as u32);
        } else {
            self.bounds_changed = true;
        }
        self.given[variable] = data;
    }

    pub fn retain(&mut self, keep: &[bool]) {
        self.bounds_changed |= !std::mem::take(&mut self.edited).is_empty();
        self.given.retain_places(|variable| keep[variable]);
        self.working.retain_places(|variable| keep[variable]);
        self.statuses.retain_places(|variable| keep[variable]);
        self.freedoms.retain_places(|variable| keep[variable]);
        self.resting.retain_places(|variable| keep[variable]);
    }
}
