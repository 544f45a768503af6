//! The bounded primal simplex method with Devex pricing, for a basis that new columns or costs left primal feasible.

use super::candidates::Candidates;
use super::pivot::jitter;
use super::{Ending, Lp, Monitor};
use crate::arith::Real;
use crate::base::array;
use crate::control::Halt;
use crate::model::BasisStatus;
use crate::simplex::tuning::*;

/// The basic variable that ends a step, with the entering variable's entry in its tableau row, and its weight.
#[derive(Clone, Copy)]
struct Blocker<T> {
    position: usize,
    step: T,
    entry: T,
    weight: T,
}

impl<T: Real> Lp<T> {
    /// Moves outwards each bound that a basic variable is past, or nearer to than `margin`.
    fn shift_bounds(&mut self, margin: T) {
        let tolerance = T::tolerance(PRIMAL_TOLERANCE);
        for (basic, &variable) in self.basics.iter_mut().zip(&self.basis) {
            if basic.violation() > tolerance - margin {
                let room = (margin + tolerance) * T::of(1.0 + jitter(variable as usize)) * (T::ONE + basic.value.abs());
                (basic.lower, basic.upper) =
                    (basic.lower.smaller(basic.value - room), basic.upper.larger(basic.value + room));
                let data = &mut self.working[variable as usize];
                (data.lower, data.upper, self.bounds_changed) = (basic.lower, basic.upper, true);
            }
        }
    }

    /// Harris's two passes. Gives the leaving position, and the step, for basics that fall by `sign` times the column.
    fn primal_ratio_test(&self, sign: T) -> Option<(usize, T)> {
        let smallest = T::tolerance(SMALLEST_PIVOT[usize::from(self.lu.updates() >= 10)]);
        let blockers =
            self.scratch.column.iter().filter(|(_, entry)| entry.abs() > smallest).map(|(position, entry)| {
                let basic = &self.basics[position];
                let room = if entry * sign > T::ZERO { basic.value - basic.lower } else { basic.upper - basic.value };
                (position, entry.abs(), room.larger(T::ZERO))
            });
        let longest = blockers.clone().fold(T::INFINITY, |longest, (_, rate, room)| {
            let room = room + T::tolerance(PRIMAL_TOLERANCE);
            if room.is_finite() && room < longest * rate { room / rate } else { longest }
        });
        let within = blockers.filter(|&(_, rate, room)| room.is_finite() && room <= longest * rate);
        within.reduce(|a, b| if b.1 > a.1 { b } else { a }).map(|(position, rate, room)| (position, room / rate))
    }

    /// The ratio test for a step shorter than `range`, and the leaving row. On fresh factors it passes over entries
    /// that prove to be noise.
    fn choose_blocker(&mut self, entering: usize, sign: T, range: T, is_fresh: bool) -> Option<Blocker<T>> {
        loop {
            let (position, step) = self.primal_ratio_test(sign).filter(|&(_, step)| step < range)?;
            let weight = self.compute_inverse_row(position);
            self.compute_tableau_row();
            let found = self.scratch.tableau_row.iter().find(|found| found.0 as usize == entering);
            let (entry, column) = (found.map_or(T::ZERO, |found| found.1), &mut self.scratch.column);
            if !is_fresh || !Self::is_noise(entry, column.values[position]) {
                return Some(Blocker { position, step, entry, weight });
            }
            let noise = column.values[position].abs();
            column.values.iter_mut().filter(|value| value.abs() <= noise + noise).for_each(|value| *value = T::ZERO);
        }
    }

    /// Runs until the basis is dual feasible. Bounds may be left shifted.
    pub(super) fn primal_simplex(&mut self, monitor: &mut dyn Monitor) -> Result<Ending, Halt> {
        let mut norms = array![T::ONE; self.variable_count()];
        let (mut is_fresh, mut doubtful, mut was_recomputed) = (self.lu.updates() == 0, false, true);
        let (mut stalled, mut pivots) = (0, 0);
        let (mut attractive, tolerance) = (Candidates::default(), T::tolerance(DUAL_TOLERANCE));
        for _ in 0..self.patience() {
            if doubtful || self.wants_factoring() {
                self.factor(monitor)?;
                self.compute_duals();
                self.compute_primals();
                self.shift_bounds(T::ZERO);
                (is_fresh, doubtful, was_recomputed) = (true, false, true);
            }
            if !self.objective.is_finite() {
                break;
            }
            if was_recomputed {
                attractive.reset(self.variable_count(), |variable| self.dual_violation(variable) > tolerance);
            }
            let measure = |variable: usize| (self.dual_violation(variable), norms[variable]);
            let Some(entering) = attractive.steepest(tolerance, self.scratch.tableau_row.len(), measure) else {
                if was_recomputed {
                    return Ok(Ending::Optimal);
                }
                self.compute_duals();
                self.compute_primals();
                self.shift_bounds(T::ZERO);
                was_recomputed = true;
                continue;
            };
            let rising = self.reduced[entering] < T::ZERO;
            let sign = if rising { T::ONE } else { -T::ONE };
            self.compute_column(entering);
            let range = self.working[entering].upper - self.working[entering].lower;
            let blocker = self.choose_blocker(entering, sign, range, is_fresh);
            let entry = blocker.map_or(T::ZERO, |blocker| blocker.entry);
            let pivot = blocker.map_or(T::ZERO, |blocker| self.scratch.column.values[blocker.position]);
            let is_endless = blocker.is_none() && !range.is_finite();
            if !is_fresh && (is_endless || !Self::pivots_agree(entry, pivot)) {
                doubtful = true;
                continue;
            }
            if is_endless {
                return Ok(Ending::Unbounded { variable: entering, rising });
            }
            monitor.pivot(self.objective.to_f64())?;
            was_recomputed = false;
            let step = blocker.map_or(range, |blocker| blocker.step) * sign;
            self.objective += step * self.reduced[entering];
            self.scratch.column.iter().for_each(|(position, entry)| self.basics[position].value -= step * entry);
            let Some(Blocker { position, weight, .. }) = blocker else {
                self.place(entering, if rising { BasisStatus::Upper } else { BasisStatus::Lower });
                continue;
            };

            self.weights[entering] = (weight / (pivot * pivot)).larger(T::tolerance(LEAST_WEIGHT));
            let scale = norms[entering] / (entry * entry);
            for &(variable, entry) in &self.scratch.tableau_row {
                norms[variable as usize] = norms[variable as usize].larger(entry * entry * scale);
            }
            norms[self.basis[position] as usize] = scale.larger(T::ONE);
            pivots += 1;
            if scale > T::of(DEVEX_RESET) && pivots > 25 {
                norms.fill(T::ONE);
                pivots = 0;
            }
            let status = if entry * sign > T::ZERO { BasisStatus::Lower } else { BasisStatus::Upper };
            self.exchange(
                position,
                status,
                entering,
                self.nonbasic_value(entering) + step,
                self.reduced[entering] / entry,
            );
            is_fresh = false;
            let changed = self.scratch.tableau_row.iter().map(|entry| entry.0 as usize);
            attractive.extend(changed.len(), changed.map(|v| (v, self.dual_violation(v) > tolerance)));

            stalled = if step.abs() <= T::tolerance(PRIMAL_TOLERANCE) { stalled + 1 } else { 0 };
            if stalled > STALL_BEFORE_SHIFTING {
                self.shift_bounds(T::tolerance(PERTURBATION));
                stalled = 0;
            }
        }
        Ok(Ending::Failed)
    }
}
