//! The bounded primal simplex method with Devex pricing, for a basis that new columns or costs left primal feasible.

use super::lp::Lp;
use super::parts::Candidates;
use super::run::{Ending, Monitor, Trust, is_noise, pivots_agree};
use crate::arith::Real;
use crate::base::{Array, array};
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

/// Estimates of the edges' squared lengths, within a reference framework.
#[derive(Clone, Debug)]
struct Devex<T> {
    norms: Array<T>,
    pivots: usize,
}

impl<T: Real> Devex<T> {
    fn update(&mut self, leaving: usize, entering: usize, pivot: T, row: &[(u32, T)]) {
        let norms = &mut self.norms[..];
        let scale = norms[entering] / (pivot * pivot);
        for &(variable, entry) in row {
            norms[variable as usize] = norms[variable as usize].larger(entry * entry * scale);
        }
        norms[leaving] = scale.larger(T::ONE);
        self.pivots += 1;
        if scale > T::of(DEVEX_RESET) && self.pivots > DEVEX_LEAST_PIVOTS {
            norms.fill(T::ONE);
            self.pivots = 0;
        }
    }
}

/// Runs until the basis is dual feasible. Bounds may be left shifted.
#[derive(Clone, Debug)]
pub(super) struct PrimalDriver<T> {
    trust: Trust,
    turns_left: usize,
    /// Whether there has been no step since values and reduced costs were computed from the factors.
    was_recomputed: bool,
    /// The degenerate pivots in a row.
    stalled: usize,
    devex: Devex<T>,
    attractive: Candidates<T>,
}

impl<T: Real> PrimalDriver<T> {
    pub fn start(lp: &Lp<T>) -> Self {
        Self {
            trust: Trust::after(lp.factors.updates()),
            turns_left: lp.patience(),
            was_recomputed: true,
            stalled: 0,
            devex: Devex { norms: array![T::ONE; lp.variable_count()], pivots: 0 },
            attractive: Candidates::default(),
        }
    }

    /// Pauses, with `None`, once the LP's work has passed `pause`. After that or a halt it goes on where it was.
    pub fn run(&mut self, lp: &mut Lp<T>, pause: f64, monitor: &mut dyn Monitor) -> Result<Option<Ending>, Halt> {
        while self.turns_left > 0 {
            if lp.work > pause {
                return Ok(None);
            }
            if self.trust == Trust::Doubtful || lp.factors.is_due(&lp.matrix) {
                lp.factor(monitor)?;
                self.recompute(lp);
                self.trust = Trust::Fresh;
            }
            if !lp.objective().is_finite() {
                break;
            }
            if let Some(ending) = self.turn(lp, monitor)? {
                return Ok(Some(ending));
            }
            self.turns_left -= 1;
        }
        Ok(Some(Ending::Failed))
    }

    fn recompute(&mut self, lp: &mut Lp<T>) {
        lp.recompute();
        lp.primals.shift_bounds(T::ZERO, lp.factors.basis(), &mut lp.variables);
        self.was_recomputed = true;
    }

    /// Makes a step, ends the run, or finds something to put right first.
    fn turn(&mut self, lp: &mut Lp<T>, monitor: &mut dyn Monitor) -> Result<Option<Ending>, Halt> {
        let Some(entering) = self.choose_entering(lp) else {
            if self.was_recomputed {
                return Ok(Some(Ending::Optimal));
            }
            self.recompute(lp);
            return Ok(None);
        };
        let (reduced, data) = (lp.duals.reduced()[entering], lp.variables.working()[entering]);
        let (rising, range) = (reduced < T::ZERO, data.upper - data.lower);
        let sign = if rising { T::ONE } else { -T::ONE };
        lp.column.solve(entering, &lp.matrix, &mut lp.factors);
        let blocker = self.choose_blocker(lp, entering, sign, range);
        let is_endless = blocker.is_none() && !range.is_finite();
        let is_odd = blocker.is_some_and(|blocker| !pivots_agree(blocker.entry, lp.column.entry(blocker.position)));
        if self.trust != Trust::Fresh && (is_endless || is_odd) {
            self.trust = Trust::Doubtful;
            return Ok(None);
        }
        if is_endless {
            return Ok(Some(Ending::Unbounded { variable: entering, rising }));
        }
        monitor.pivot(lp.objective().to_f64())?;
        self.was_recomputed = false;
        lp.primals.advance(lp.column.entries(), blocker.map_or(range, |blocker| blocker.step) * sign, reduced);
        match blocker {
            Some(blocker) => self.pivot(lp, entering, sign, blocker),
            None => lp.variables.place(entering, if rising { BasisStatus::Upper } else { BasisStatus::Lower }),
        }
        Ok(None)
    }

    fn choose_entering(&mut self, lp: &Lp<T>) -> Option<usize> {
        let (tolerance, violation) = (T::tolerance(DUAL_TOLERANCE), |v: usize| lp.duals.violation(v, &lp.variables));
        if self.was_recomputed {
            self.attractive.reset(lp.variable_count(), |variable| violation(variable) > tolerance);
        }
        let norms = &self.devex.norms[..];
        self.attractive.steepest(tolerance, lp.row.entries().len(), |variable| (violation(variable), norms[variable]))
    }

    /// The ratio test for a step shorter than `range`, and the leaving row. On fresh factors it passes over entries
    /// that prove to be noise.
    fn choose_blocker(&self, lp: &mut Lp<T>, entering: usize, sign: T, range: T) -> Option<Blocker<T>> {
        loop {
            let chosen = lp.column.ratio_test(sign, lp.factors.smallest_pivot(), lp.primals.basics());
            let (position, step) = chosen.filter(|&(_, step)| step < range)?;
            let weight = lp.row.solve(position, &mut lp.factors);
            lp.row.multiply(&lp.matrix, lp.variables.freedoms());
            let (entry, pivot) = (lp.row.entry(entering).unwrap_or(T::ZERO), lp.column.entry(position));
            if self.trust != Trust::Fresh || !is_noise(entry, pivot) {
                return Some(Blocker { position, step, entry, weight });
            }
            lp.column.drop_noise(pivot);
        }
    }

    fn pivot(&mut self, lp: &mut Lp<T>, entering: usize, sign: T, blocker: Blocker<T>) {
        let Blocker { position, step, entry, weight } = blocker;
        lp.weights.update_entering(entering, weight, lp.column.entry(position));
        self.devex.update(lp.factors.basis()[position] as usize, entering, entry, lp.row.entries());
        let status = if entry * sign > T::ZERO { BasisStatus::Lower } else { BasisStatus::Upper };
        lp.exchange(entering, status, step * sign, lp.duals.reduced()[entering] / entry);
        self.trust = Trust::Updated;
        let is_attractive = |v: usize| lp.duals.violation(v, &lp.variables) > T::tolerance(DUAL_TOLERANCE);
        let changed = lp.row.entries().iter().map(|entry| (entry.0 as usize, is_attractive(entry.0 as usize)));
        self.attractive.extend(changed.len(), changed);

        self.stalled = if step.abs() <= T::tolerance(PRIMAL_TOLERANCE) { self.stalled + 1 } else { 0 };
        if self.stalled > STALL_BEFORE_SHIFTING {
            lp.primals.shift_bounds(T::tolerance(PERTURBATION), lp.factors.basis(), &mut lp.variables);
            self.stalled = 0;
        }
    }
}
