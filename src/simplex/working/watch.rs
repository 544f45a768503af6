//! Holds a float run to the solve's limits, and reports on it.

use crate::arith::Pace;
use crate::control::{Halt, Meter};
use crate::simplex::float::{FloatStage, Monitor};
use crate::simplex::tuning::REPORT_EVERY;

pub(in crate::simplex) struct Watch<'a, 'm> {
    meter: &'a mut Meter<'m>,
    /// Turns the run's objective value into the model's, where it has a meaning there.
    estimate: Option<&'a dyn Fn(f64) -> f64>,
}

impl<'a, 'm> Watch<'a, 'm> {
    pub fn new(meter: &'a mut Meter<'m>, estimate: Option<&'a dyn Fn(f64) -> f64>) -> Self {
        Self { meter, estimate }
    }
}

impl Monitor for Watch<'_, '_> {
    fn pivot(&mut self, objective: f64) -> Result<(), Halt> {
        if self.meter.statistics.iterations % REPORT_EVERY == REPORT_EVERY - 1 {
            self.meter.report(self.estimate.map(|estimate| estimate(objective)))?;
        }
        self.meter.count_iteration()
    }

    fn factorization(&mut self) {
        self.meter.statistics.factorizations += 1;
    }

    fn pace(&self) -> &Pace {
        self.meter.pace
    }

    fn interior_iteration(&mut self, objective: f64) -> Result<(), Halt> {
        self.meter.report(self.estimate.map(|estimate| estimate(objective)))?;
        self.meter.count_iteration()?;
        self.meter.statistics.interior_iterations += 1;
        Ok(())
    }

    fn record(&mut self, stage: FloatStage, seconds: f64) {
        let statistics = &mut self.meter.statistics;
        match stage {
            FloatStage::Presolve => statistics.presolve_seconds += seconds,
            FloatStage::Interior => statistics.interior_seconds += seconds,
            FloatStage::Crossover => statistics.crossover_seconds += seconds,
        }
    }
}
