//! The bounded dual simplex method with steepest-edge pricing.

use super::pivot::jitter;
use super::{Ending, Lp, Monitor};
use crate::arith::Real;
use crate::control::Halt;
use crate::linalg::{Floats, Keep, Scattered};
use crate::model::BasisStatus;
use crate::simplex::tuning::*;

impl<T: Real> Lp<T> {
    /// Runs until the basis is primal feasible. Costs may be left perturbed or shifted.
    pub(super) fn dual_simplex(
        &mut self,
        first: bool,
        limit: Option<T>,
        monitor: &mut dyn Monitor,
    ) -> Result<Ending, Halt> {
        let is_stuck = |lp: &Self, v: usize| !lp.is_boxed(v) && lp.dual_violation(v) > T::tolerance(SHIFTABLE);
        let needs_phase_one = first && (0..self.variable_count()).any(|variable| is_stuck(self, variable));
        if needs_phase_one {
            // With every variable in a box around 0, the optimum is a basis whose dual infeasibility is least.
            for data in &mut self.working {
                let reach = if data.lower.is_finite() || data.upper.is_finite() { T::ONE } else { T::of(FREE_BOX) };
                data.lower = if data.lower.is_finite() { T::ZERO } else { -reach };
                data.upper = if data.upper.is_finite() { T::ZERO } else { reach };
            }
            self.bounds_changed = true;
            (0..self.variable_count()).for_each(|variable| self.place(variable, self.status[variable]));
            self.compute_primals();
            self.dual_pivots(None, monitor)?;
            for variable in 0..self.variable_count() {
                (self.working[variable].lower, self.working[variable].upper) =
                    (self.given[variable].lower, self.given[variable].upper);
                self.place(variable, self.status[variable]);
            }
            self.compute_duals();
            self.compute_primals();
        }
        self.dual_pivots(limit.filter(|_| !needs_phase_one), monitor)
    }

    /// Moves each cost a little, at random, to the side on which its bound stays optimal. That breaks ties.
    fn perturb_costs(&mut self) {
        for variable in 0..self.variable_count() {
            let cost = &mut self.working[variable].cost;
            if matches!(self.freedom[variable], 1 | -1) {
                let size = T::of(f64::from(self.freedom[variable]) * (1.0 + jitter(variable)));
                let change = (T::ONE + cost.abs()) * T::tolerance(PERTURBATION) * size;
                *cost += change;
                self.reduced[variable] += change;
            }
        }
        self.costs_changed = true;
    }

    fn shift_cost(&mut self, variable: usize, reduced: T) {
        self.working[variable].cost += reduced - self.reduced[variable];
        self.reduced[variable] = reduced;
        self.costs_changed = true;
    }

    /// Makes the basis dual feasible, by flips where there is another bound and by shifts where there is not, then
    /// computes the primal values if they are stale or a flip has made them so.
    fn correct_duals(&mut self, mut is_stale: bool) {
        let tolerance = T::tolerance(DUAL_TOLERANCE);
        for variable in 0..self.variable_count() {
            if self.dual_violation(variable) <= tolerance {
                continue;
            }
            is_stale = true;
            let margin = tolerance * T::of(1.0 + jitter(variable));
            match self.status[variable] {
                BasisStatus::Lower if self.is_boxed(variable) => self.place(variable, BasisStatus::Upper),
                BasisStatus::Upper if self.is_boxed(variable) => self.place(variable, BasisStatus::Lower),
                BasisStatus::Lower => self.shift_cost(variable, margin),
                BasisStatus::Upper => self.shift_cost(variable, -margin),
                _ => self.shift_cost(variable, T::ZERO),
            }
        }
        if is_stale {
            self.compute_primals();
        }
        let is_violated = |position: usize| self.basics[position].violation() > T::tolerance(PRIMAL_TOLERANCE);
        self.scratch.suspects.reset(self.basics.len(), is_violated);
    }

    /// The position whose violation is steepest.
    fn choose_leaving(&mut self) -> Option<usize> {
        let measure =
            |position: usize| (self.basics[position].violation(), self.weights[self.basis[position] as usize]);
        let changing = (self.scratch.column.density * self.basics.len() as f32) as usize;
        self.scratch.suspects.steepest(T::tolerance(PRIMAL_TOLERANCE), changing, measure)
    }

    /// Subtracts `step` times a solved column from the basic values.
    fn move_basics(&mut self, column: &Scattered<T>, step: T) {
        let moved = column.iter().map(|(position, entry)| {
            let basic = &mut self.basics[position];
            basic.value -= step * entry;
            (position, basic.violation() > T::tolerance(PRIMAL_TOLERANCE))
        });
        self.scratch.suspects.extend(column.places.len(), moved);
    }

    /// Sends the variables that the ratio test has passed to their other bounds.
    fn flip_bounds(&mut self) {
        let mut flips = std::mem::take(&mut self.scratch.flips);
        flips.reset(self.row_count());
        for at in 0..self.scratch.breakpoints.len() {
            let variable = self.scratch.breakpoints[at].variable as usize;
            let before = self.nonbasic_value(variable);
            self.place(variable, if self.freedom[variable] > 0 { BasisStatus::Upper } else { BasisStatus::Lower });
            let change = self.nonbasic_value(variable) - before;
            self.objective += change * self.reduced[variable];
            self.columns.iter(variable).for_each(|(row, entry)| flips.add(row, entry * change));
        }
        self.lu.solve(Floats::default(), &mut flips, Keep::Nothing);
        self.move_basics(&flips, T::ONE);
        self.scratch.flips = flips;
    }

    /// Forrest and Goldfarb's update, for a pivot at `position` whose row of the inverse has squared norm `weight`.
    fn update_weights(&mut self, position: usize, entering: usize, weight: T) {
        let (size, scratch) = (self.row_count(), &mut self.scratch);
        scratch.edge.reset(size);
        scratch.inverse_row.iter().for_each(|(row, value)| scratch.edge.put(row, value));
        self.lu.solve(Floats::default(), &mut scratch.edge, Keep::Nothing);
        let inverse = T::ONE / scratch.column.values[position];
        let (new_weight, twice, least) = (weight * inverse * inverse, inverse + inverse, T::tolerance(LEAST_WEIGHT));
        for (other, entry) in scratch.column.iter() {
            let weight = &mut self.weights[self.basis[other] as usize];
            *weight = (*weight + entry * (entry * new_weight - twice * scratch.edge.values[other])).larger(least);
        }
        self.weights[entering] = new_weight.larger(least);
    }

    /// The ratio test, and the entering column. On fresh factors it passes over entries that prove to be noise.
    fn choose_entering(&mut self, position: usize, below: bool, is_fresh: bool) -> Option<(usize, T)> {
        loop {
            let (entering, entry) = self.dual_ratio_test(self.basics[position].violation(), below)?;
            self.compute_column(entering);
            if !is_fresh || !Self::is_noise(entry, self.scratch.column.values[position]) {
                return Some((entering, entry));
            }
            self.scratch.tableau_row.retain(|other| other.1.abs() > entry.abs() + entry.abs());
        }
    }

    fn dual_pivots(&mut self, limit: Option<T>, monitor: &mut dyn Monitor) -> Result<Ending, Halt> {
        self.correct_duals(false);
        // `is_fresh`: values and factors come straight from the basis, so what they show is believed.
        let (mut is_fresh, mut doubtful) = (self.lu.updates() == 0, false);
        // `drift`: the pivots since values were last computed from the factors.
        let (mut stalled, mut is_perturbed, mut drift, mut alarm) = (0, false, 0, limit);
        for _ in 0..self.patience() {
            if doubtful || self.wants_factoring() {
                self.factor(monitor)?;
                self.compute_duals();
                self.correct_duals(true);
                (is_fresh, doubtful, drift) = (true, false, 0);
            }
            if !self.objective.is_finite() {
                break;
            }
            if let Some(limit) = limit.filter(|_| alarm.is_some_and(|alarm| self.objective > alarm)) {
                let bound = if self.costs_changed { self.dual_bound() } else { Some(self.objective) };
                if bound.is_some_and(|bound| bound > limit) {
                    return Ok(Ending::PastLimit);
                }
                // Perturbation has raised the objective. Look again once it has made up for that twice over.
                alarm = bound.map(|bound| self.objective + (limit - bound) + (limit - bound));
            }
            let Some(position) = self.choose_leaving() else {
                if drift <= TRUSTED_PIVOTS {
                    return Ok(Ending::Optimal);
                }
                self.compute_duals();
                self.correct_duals(true);
                drift = 0;
                continue;
            };
            let (leaving, weight) = (self.basis[position] as usize, self.compute_inverse_row(position));
            let estimate = std::mem::replace(&mut self.weights[leaving], weight);
            if estimate < weight * T::of(WEIGHT_ERROR) {
                continue;
            }
            self.compute_tableau_row();
            let basic = self.basics[position];
            let below = basic.value < basic.lower;
            let Some((entering, entry)) = self.choose_entering(position, below, is_fresh) else {
                doubtful = !is_fresh && (basic.violation() < T::tolerance(CLEAR_VIOLATION) || self.lu.updates() >= 10);
                if doubtful {
                    continue;
                }
                return Ok(Ending::Infeasible { variable: leaving, below });
            };
            let pivot = self.scratch.column.values[position];
            if !is_fresh && !Self::pivots_agree(entry, pivot) {
                doubtful = true;
                continue;
            }
            monitor.pivot(self.objective.to_f64())?;

            let mut dual_step = self.reduced[entering] / entry;
            if if below { dual_step > T::ZERO } else { dual_step < T::ZERO } {
                self.shift_cost(entering, T::ZERO);
                dual_step = T::ZERO;
            }
            self.update_weights(position, entering, weight);
            if !self.scratch.breakpoints.is_empty() {
                self.flip_bounds();
            }
            let (status, bound) =
                if below { (BasisStatus::Lower, basic.lower) } else { (BasisStatus::Upper, basic.upper) };
            let step = (self.basics[position].value - bound) / pivot;
            self.objective += step * self.reduced[entering];
            let column = std::mem::take(&mut self.scratch.column);
            self.move_basics(&column, step);
            self.scratch.column = column;
            self.exchange(position, status, entering, self.nonbasic_value(entering) + step, dual_step);
            (is_fresh, drift) = (false, drift + 1);

            stalled += usize::from(dual_step.abs() <= T::tolerance(DUAL_TOLERANCE));
            if !is_perturbed && stalled > STALL_BEFORE_PERTURBING {
                self.perturb_costs();
                is_perturbed = true;
            }
        }
        Ok(Ending::Failed)
    }
}
