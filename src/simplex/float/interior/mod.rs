//! An interior point method with crossover, as a way to guess a basis where pivots are dear.
//!
//! The simplex method always starts, and its work is counted. Once that has reached a share of what the other way is
//! expected to take, a [`Detour`] takes it. The simplex method then goes on from the basis that it gives, or, if there
//! is none, from where it was. So a poor choice costs a bounded factor, and a failure costs only time.

mod crossover;
mod newton;
mod normal;
mod path;
mod problem;

use self::crossover::Crossover;
use self::newton::ReducedNewton;
use self::path::PathFollower;
use self::problem::InteriorProblem;
use super::lp::Lp;
use super::run::{FloatStage, Monitor, timed};
use crate::arith::{Expired, Pace};
use crate::control::Halt;
use crate::simplex::tuning::*;

/// The interior point method, ready to start.
pub(super) struct InteriorPlan {
    problem: InteriorProblem,
    system: ReducedNewton,
}

/// When a run of pivots next considers the interior point method. The default never does.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Detour {
    next_look: Option<f64>,
    /// The share of its expected work that the pivots must have shown to cost.
    share: f64,
    /// The work of one of its iterations, or the best floor under that which is known.
    iteration_work: f64,
    /// The rows of the LP at the last look, or 0 if there was none.
    rows: usize,
}

impl Detour {
    /// For a run from scratch, or from a basis that may be near the optimum.
    pub fn new(is_from_scratch: bool) -> Self {
        Self { next_look: Some(FIRST_LOOK), share: DETOUR_SHARE[usize::from(is_from_scratch)], ..Self::default() }
    }

    /// For the next run from the same basis, on an LP with this many `rows`. The rounds of a cut loop are much alike, so
    /// this run's estimate spares the next an ordering in vain.
    pub fn followed(&self, rows: usize) -> Self {
        let mut next = Self::new(false);
        if self.rows > 0 && self.iteration_work.is_finite() {
            let shrinking = (rows as f64 / self.rows as f64).min(1.0);
            next.iteration_work = LASTING_ESTIMATE * shrinking * shrinking * self.iteration_work;
        }
        next
    }

    /// The work of the run at which [`Detour::look`] is due.
    pub fn next_look(&self) -> f64 {
        self.next_look.unwrap_or(f64::INFINITY)
    }

    /// Refines the estimate, and takes the detour if it is due. Tells whether `lp` has a new basis.
    pub fn look(
        &mut self,
        lp: &mut Lp<f64>,
        plan: &mut Option<InteriorPlan>,
        monitor: &mut dyn Monitor,
    ) -> Result<bool, Halt> {
        // The work ahead shows in what mending each violated row would cost, though only roughly.
        let violated = lp.primals.basics().iter().filter(|basic| basic.violation() > PRIMAL_TOLERANCE).count();
        let ahead = (PIVOTS_PER_VIOLATION * violated as f64 * lp.pivot_work).min(MOST_WORK_AHEAD * lp.work);
        let affordable = (lp.work + ahead) / (self.share * USUAL_INTERIOR_ITERATIONS);
        (self.next_look, self.rows) = (Some(LOOK_GROWTH * lp.work), lp.row_count());
        if plan.is_none() && self.iteration_work <= affordable {
            let estimate = |monitor: &mut dyn Monitor| estimate(lp, affordable, monitor.pace());
            (self.iteration_work, *plan) = timed(FloatStage::Interior, monitor, estimate)?;
        }
        let Some(InteriorPlan { problem, system }) = plan.take_if(|_| self.iteration_work <= affordable) else {
            return Ok(false);
        };
        // A solve that is stopped on the way tries again, but only once it has pivoted for twice as long.
        self.next_look = Some(2.0 * lp.work);
        let point = timed(FloatStage::Interior, monitor, |monitor| PathFollower::follow(&problem, system, monitor))?;
        let Some(point) = point else {
            self.next_look = None;
            return Ok(false);
        };
        // On a copy, so that a stop leaves the run as it was.
        *lp = timed(FloatStage::Crossover, monitor, |monitor| {
            let mut moved = lp.clone();
            Crossover::new(lp, &problem, &point).run(&mut moved, monitor).map(|()| moved)
        })?;
        self.next_look = None;
        Ok(true)
    }
}

/// The work of an iteration, with a plan; or a floor under it that is more than `affordable`, if that is found sooner.
fn estimate(lp: &Lp<f64>, affordable: f64, pace: &Pace) -> Result<(f64, Option<InteriorPlan>), Expired> {
    let entries = lp.matrix.rows().extent() - lp.row_count();
    let least = work::INTERIOR_ENTRY * entries as f64 + work::INTERIOR_VARIABLE * lp.variable_count() as f64;
    if least > affordable {
        return Ok((least, None));
    }
    if pace.afford(4 * lp.bytes()).is_err() {
        return Ok((f64::INFINITY, None));
    }
    let (problem, most) = (InteriorProblem::new(lp), ORDERING_HORIZON * affordable);
    let least = ReducedNewton::least_work(&problem);
    if least > affordable {
        return Ok((least, None));
    }
    Ok(match ReducedNewton::new(&problem, most, pace)? {
        Some(system) => (system.work().iter().sum(), Some(InteriorPlan { problem, system })),
        None => (most, None),
    })
}
