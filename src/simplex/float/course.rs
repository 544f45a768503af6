//! The course of a float solve: which driver runs, and how they clean up after each other.

use super::dual::DualDriver;
use super::lp::Lp;
use super::primal::PrimalDriver;
use super::run::{Ending, Monitor};
use crate::arith::Real;
use crate::control::Halt;
use crate::simplex::tuning::{DUAL_TOLERANCE, FLIPS_PER_ROW, ROUNDS, SHIFTABLE};

#[derive(Clone, Debug)]
enum Leg<T> {
    /// The dual method on boxed-in variables, in search of a dual feasible basis.
    PhaseOne(DualDriver<T>),
    /// The dual method after that, where the basis may be far from dual feasible, and its value is no bound.
    PhaseTwo(DualDriver<T>),
    Dual(DualDriver<T>),
    Primal(PrimalDriver<T>),
}

/// It outlives a halt, with the perturbation and the counts that keep the pivots from going round in circles. So a
/// solve that is stopped again and again ends as one that is not.
#[derive(Clone, Debug, Default)]
pub(in crate::simplex) struct Course<T> {
    leg: Option<Leg<T>>,
    round: usize,
}

impl<T: Real> Course<T> {
    /// Solves from the current basis. The dual simplex method gives up once the objective passes `limit`.
    pub fn solve(&mut self, lp: &mut Lp<T>, limit: Option<T>, monitor: &mut dyn Monitor) -> Result<Ending, Halt> {
        if self.leg.is_none() || !lp.is_as_left {
            *self = Self::default();
            lp.variables.restore();
            if !lp.factors.is_current() {
                lp.factor(monitor)?;
            }
            lp.recompute();
            lp.is_as_left = true;
        }
        while self.round < ROUNDS {
            let ending = match &mut self.leg {
                None if !lp.objective().is_finite() => Ending::Failed,
                None => {
                    self.leg = first_leg(lp, self.round == 0);
                    if self.leg.is_none() {
                        return Ok(Ending::Optimal);
                    }
                    continue;
                }
                Some(Leg::PhaseOne(driver)) => {
                    driver.run(lp, None, monitor)?;
                    lp.variables.unbox();
                    lp.recompute();
                    self.leg = Some(Leg::PhaseTwo(DualDriver::start(lp)));
                    continue;
                }
                Some(Leg::PhaseTwo(driver)) => driver.run(lp, None, monitor)?,
                Some(Leg::Dual(driver)) => driver.run(lp, limit, monitor)?,
                Some(Leg::Primal(driver)) => driver.run(lp, monitor)?,
            };
            (self.leg, self.round) = (None, self.round + 1);
            let was_changed = lp.variables.is_changed();
            if was_changed {
                lp.variables.restore();
                lp.recompute();
            }
            lp.refresh_duals();
            match ending {
                Ending::Optimal => {}
                Ending::Unbounded { .. } if was_changed && !lp.primals.is_feasible() => {}
                _ => return Ok(ending),
            }
        }
        // What is left is at the level of rounding errors, on which exact arithmetic has the word.
        Ok(Ending::Optimal)
    }
}

/// How a round starts, unless the basis is optimal.
fn first_leg<T: Real>(lp: &mut Lp<T>, is_first_round: bool) -> Option<Leg<T>> {
    let is_stuck =
        |v: usize| !lp.variables.is_boxed(v) && lp.duals.violation(v, &lp.variables) > T::tolerance(SHIFTABLE);
    Some(match (lp.primals.is_feasible(), lp.duals.is_feasible(&lp.variables)) {
        (true, true) => return None,
        (true, false) if !is_first_round || !prefers_dual(lp) => Leg::Primal(PrimalDriver::start(lp)),
        (_, false) if is_first_round && (0..lp.variable_count()).any(is_stuck) => {
            lp.variables.box_in();
            lp.primals.invalidate();
            Leg::PhaseOne(DualDriver::start(lp))
        }
        _ => Leg::Dual(DualDriver::start(lp)),
    })
}

/// Whether so many boxed variables are on their wrong bound that the dual method, which flips them in bulk, will beat
/// the primal one, which takes a step for each.
fn prefers_dual<T: Real>(lp: &Lp<T>) -> bool {
    let is_wrong = |&variable: &usize| lp.duals.violation(variable, &lp.variables) > T::tolerance(DUAL_TOLERANCE);
    let mut wrong = (0..lp.variable_count()).filter(is_wrong);
    let most = FLIPS_PER_ROW[usize::from(lp.is_cold())] * lp.row_count();
    wrong.clone().count() > most && wrong.all(|variable| lp.variables.is_boxed(variable))
}
