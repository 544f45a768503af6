//! The bounded dual simplex method with steepest-edge pricing.

use super::lp::Lp;
use super::run::{Ending, Monitor, Trust, is_noise, pivots_agree};
use crate::arith::Real;
use crate::control::Halt;
use crate::model::BasisStatus;
use crate::simplex::tuning::*;

/// Runs until the basis is primal feasible. Costs may be left perturbed or shifted.
#[derive(Clone, Debug)]
pub(super) struct DualDriver<T> {
    trust: Trust,
    turns_left: usize,
    degenerate_pivots: usize,
    /// The rows that were passed over since the last one was taken, for a weight that was too low.
    rejections: usize,
    /// A limit, and the perturbed objective value at which it is next worth a look.
    alarm: Option<(T, T)>,
}

/// Makes the basis dual feasible, and finds the violated rows.
fn correct_duals<T: Real>(lp: &mut Lp<T>) {
    if lp.duals.correct(&mut lp.variables) {
        lp.primals.invalidate();
    }
    lp.refresh_primals();
    lp.primals.list_suspects();
}

fn recompute<T: Real>(lp: &mut Lp<T>) {
    lp.duals.invalidate();
    lp.primals.invalidate();
    lp.refresh_duals();
    correct_duals(lp);
}

impl<T: Real> DualDriver<T> {
    pub fn start(lp: &mut Lp<T>) -> Self {
        correct_duals(lp);
        let trust = Trust::after(lp.factors.updates());
        Self { trust, turns_left: lp.patience(), degenerate_pivots: 0, rejections: 0, alarm: None }
    }

    /// Pauses, with `None`, once the LP's work has passed `pause`. After that or a halt it goes on where it was.
    pub fn run(
        &mut self,
        lp: &mut Lp<T>,
        limit: Option<T>,
        pause: f64,
        monitor: &mut dyn Monitor,
    ) -> Result<Option<Ending>, Halt> {
        while self.turns_left > 0 {
            if lp.work > pause {
                return Ok(None);
            }
            if self.trust == Trust::Doubtful || lp.factors.is_due(&lp.matrix) {
                lp.factor(monitor)?;
                recompute(lp);
                self.trust = Trust::Fresh;
            }
            if !lp.objective().is_finite() {
                break;
            }
            if limit.is_some_and(|limit| self.has_passed(lp, limit)) {
                return Ok(Some(Ending::PastLimit));
            }
            if let Some(ending) = self.turn(lp, monitor)? {
                return Ok(Some(ending));
            }
            self.turns_left -= 1;
        }
        Ok(Some(Ending::Failed))
    }

    /// Whether the basis is likely to prove a bound past `limit` for the costs as given.
    fn has_passed(&mut self, lp: &mut Lp<T>, limit: T) -> bool {
        let (objective, alarm) = (lp.objective(), self.alarm.filter(|alarm| alarm.0 == limit));
        if objective <= alarm.map_or(limit, |alarm| alarm.1) {
            return false;
        }
        let bound = if lp.variables.has_changed_costs() { lp.dual_bound() } else { Some(objective) };
        // Where perturbation has raised the objective, look again once it has made up for that twice over.
        self.alarm = Some((limit, bound.map_or(T::INFINITY, |bound| objective + (limit - bound) + (limit - bound))));
        bound.is_some_and(|bound| bound > limit)
    }

    /// Makes a pivot, ends the run, or finds something to put right first.
    fn turn(&mut self, lp: &mut Lp<T>, monitor: &mut dyn Monitor) -> Result<Option<Ending>, Halt> {
        let (weights, basis) = (lp.weights.by_variable(), lp.factors.basis());
        let Some(position) = lp.primals.steepest(lp.column.entries().density, |at| weights[basis[at] as usize]) else {
            if !lp.primals.has_drifted() {
                return Ok(Some(Ending::Optimal));
            }
            recompute(lp);
            return Ok(None);
        };
        let (leaving, weight) = (basis[position] as usize, lp.row.solve(position, &mut lp.factors));
        if lp.weights.correct(leaving, weight) < weight * T::of(WEIGHT_ERROR) && self.rejections < MOST_REJECTIONS {
            self.rejections += 1;
            return Ok(None);
        }
        self.rejections = 0;
        lp.row.multiply(&lp.matrix, lp.variables.freedoms());
        let (basic, is_fresh) = (lp.primals.basics()[position], self.trust == Trust::Fresh);
        match self.choose_entering(lp, position) {
            Some((entering, entry)) if is_fresh || pivots_agree(entry, lp.column.entry(position)) => {
                monitor.pivot(lp.objective().to_f64())?;
                self.pivot(lp, position, entering, entry);
            }
            None if is_fresh || !(basic.violation() < T::tolerance(CLEAR_VIOLATION) || lp.factors.has_aged()) => {
                return Ok(Some(Ending::Infeasible { variable: leaving, below: basic.value < basic.lower }));
            }
            _ => self.trust = Trust::Doubtful,
        }
        Ok(None)
    }

    /// The ratio test, and the entering column. On fresh factors it passes over entries that prove to be noise.
    fn choose_entering(&self, lp: &mut Lp<T>, position: usize) -> Option<(usize, T)> {
        let (basic, smallest) = (lp.primals.basics()[position], lp.factors.smallest_pivot());
        loop {
            let (entering, entry) =
                lp.ratio_test.choose(basic, smallest, &lp.row, lp.duals.reduced(), &lp.variables)?;
            lp.column.solve_with_edge(entering, &lp.row, &lp.matrix, &mut lp.factors);
            if self.trust != Trust::Fresh || !is_noise(entry, lp.column.entry(position)) {
                return Some((entering, entry));
            }
            lp.row.drop_noise(entry);
        }
    }

    fn pivot(&mut self, lp: &mut Lp<T>, position: usize, entering: usize, entry: T) {
        let basic = lp.primals.basics()[position];
        let below = basic.value < basic.lower;
        let mut dual_step = lp.duals.reduced()[entering] / entry;
        if if below { dual_step > T::ZERO } else { dual_step < T::ZERO } {
            lp.duals.shift(entering, T::ZERO, &mut lp.variables);
            dual_step = T::ZERO;
        }
        lp.weights.update(position, entering, &lp.column, lp.factors.basis());
        let reduced = lp.duals.reduced();
        lp.primals.flip(lp.ratio_test.flipping(), reduced, &lp.matrix, &mut lp.variables, &mut lp.factors);
        let (status, bound) = if below { (BasisStatus::Lower, basic.lower) } else { (BasisStatus::Upper, basic.upper) };
        let step = (lp.primals.basics()[position].value - bound) / lp.column.entry(position);
        lp.primals.advance_watching(lp.column.entries(), step, reduced[entering]);
        lp.exchange(entering, status, step, dual_step);
        self.trust = Trust::Updated;

        if dual_step.abs() <= T::tolerance(DUAL_TOLERANCE) {
            if self.degenerate_pivots == STALL_BEFORE_PERTURBING {
                lp.duals.perturb(&mut lp.variables);
            }
            self.degenerate_pivots += 1;
        }
    }
}
