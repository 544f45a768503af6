//! The course of a float solve: which driver runs, and how they clean up after each other.

use super::dual::DualDriver;
use super::interior::Detour;
use super::lp::Lp;
use super::primal::PrimalDriver;
use super::run::{Ending, Monitor};
use crate::arith::Real;
use crate::control::Halt;
use crate::simplex::tuning::*;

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
    is_from_scratch: bool,
    detour: Detour,
}

impl<T: Real> Course<T> {
    /// Solves from the current basis. The dual simplex method gives up once the objective passes `limit`.
    pub fn solve(&mut self, lp: &mut Lp<T>, limit: Option<T>, monitor: &mut dyn Monitor) -> Result<Ending, Halt> {
        self.begin(lp, monitor)?;
        Ok(self.run(lp, limit, f64::INFINITY, monitor)?.unwrap_or(Ending::Failed))
    }

    /// Starts anew, unless there is a stopped run to go on with.
    fn begin(&mut self, lp: &mut Lp<T>, monitor: &mut dyn Monitor) -> Result<(), Halt> {
        if self.leg.is_none() || !lp.is_as_left {
            let is_from_scratch = std::mem::take(&mut lp.is_crashed) || lp.is_cold();
            let detour = if is_from_scratch { Detour::new(true) } else { self.detour.followed(lp.row_count()) };
            *self = Self { is_from_scratch, detour, ..Self::default() };
            lp.take_edits(monitor)?;
            (lp.is_as_left, lp.work) = (true, 0.0);
        }
        Ok(())
    }

    /// Pauses, with `None`, once the LP's work has passed `pause`.
    fn run(
        &mut self,
        lp: &mut Lp<T>,
        limit: Option<T>,
        pause: f64,
        monitor: &mut dyn Monitor,
    ) -> Result<Option<Ending>, Halt> {
        while self.round < ROUNDS {
            let ending = match &mut self.leg {
                None if !lp.objective().is_finite() => Some(Ending::Failed),
                None => {
                    self.leg = first_leg(lp, self.round == 0, self.is_from_scratch);
                    if self.leg.is_none() {
                        return Ok(Some(Ending::Optimal));
                    }
                    continue;
                }
                Some(Leg::PhaseOne(driver)) => {
                    if driver.run(lp, None, pause, monitor)?.is_none() {
                        return Ok(None);
                    }
                    lp.variables.unbox();
                    lp.recompute();
                    self.leg = Some(Leg::PhaseTwo(DualDriver::start(lp)));
                    continue;
                }
                Some(Leg::PhaseTwo(driver)) => driver.run(lp, None, pause, monitor)?,
                Some(Leg::Dual(driver)) => driver.run(lp, limit, pause, monitor)?,
                Some(Leg::Primal(driver)) => driver.run(lp, pause, monitor)?,
            };
            let Some(ending) = ending else { return Ok(None) };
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
                _ => return Ok(Some(ending)),
            }
        }
        // What is left is at the level of rounding errors, on which exact arithmetic has the word.
        Ok(Some(Ending::Optimal))
    }
}

impl Course<f64> {
    /// As [`Course::solve`], by way of the interior point method if the pivots prove dear.
    pub fn solve_any_way(
        &mut self,
        lp: &mut Lp<f64>,
        limit: Option<f64>,
        monitor: &mut dyn Monitor,
    ) -> Result<Ending, Halt> {
        self.begin(lp, monitor)?;
        let mut plan = None;
        loop {
            if let Some(ending) = self.run(lp, limit, self.detour.next_look(), monitor)? {
                return Ok(ending);
            }
            if self.detour.look(lp, &mut plan, monitor)? {
                let taken = self.detour;
                self.begin(lp, monitor)?;
                self.detour = taken;
            }
        }
    }
}

/// The first phase alone: moves to a basis that is as near to dual feasible as any.
pub(in crate::simplex) fn seek_dual_feasibility(lp: &mut Lp<f64>, monitor: &mut dyn Monitor) -> Result<(), Halt> {
    lp.settle(monitor)?;
    lp.is_as_left = false;
    let run = start_phase_one(lp).run(lp, None, f64::INFINITY, monitor);
    lp.variables.restore();
    lp.basis_changed();
    run.map(drop)
}

fn start_phase_one<T: Real>(lp: &mut Lp<T>) -> DualDriver<T> {
    lp.variables.box_in();
    lp.primals.invalidate();
    DualDriver::start(lp)
}

/// How a round starts, unless the basis is optimal.
fn first_leg<T: Real>(lp: &mut Lp<T>, is_first_round: bool, is_from_scratch: bool) -> Option<Leg<T>> {
    let is_stuck =
        |v: usize| !lp.variables.is_boxed(v) && lp.duals.violation(v, &lp.variables) > T::tolerance(SHIFTABLE);
    Some(match (lp.primals.is_feasible(), lp.duals.is_feasible(&lp.variables)) {
        (true, true) => return None,
        (true, false) if !is_first_round || !prefers_dual(lp, is_from_scratch) => Leg::Primal(PrimalDriver::start(lp)),
        // Flips would turn a point that is all but feasible into one that is far from it.
        (false, false)
            if is_first_round
                && lp.primals.is_within(T::tolerance(SHIFTABLE))
                && !prefers_dual(lp, is_from_scratch) =>
        {
            lp.primals.shift_bounds(T::ZERO, lp.factors.basis(), &mut lp.variables);
            Leg::Primal(PrimalDriver::start(lp))
        }
        (_, false) if is_first_round && (0..lp.variable_count()).any(is_stuck) => Leg::PhaseOne(start_phase_one(lp)),
        _ => Leg::Dual(DualDriver::start(lp)),
    })
}

/// Whether the dual method will beat the primal one even from a feasible point. It does over a long way, where its exact
/// edge weights tell, and where so many boxed variables are on their wrong bound that it pays to flip them in bulk.
fn prefers_dual<T: Real>(lp: &Lp<T>, is_from_scratch: bool) -> bool {
    if is_from_scratch && lp.row_count() >= LEAST_ROWS_FOR_DUAL_START {
        return true;
    }
    let is_wrong = |&variable: &usize| lp.duals.violation(variable, &lp.variables) > T::tolerance(DUAL_TOLERANCE);
    let mut wrong = (0..lp.variable_count()).filter(is_wrong);
    let most = FLIPS_PER_ROW[usize::from(lp.is_cold())] * lp.row_count();
    wrong.clone().count() > most && wrong.all(|variable| lp.variables.is_boxed(variable))
}
