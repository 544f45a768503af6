//! Presolve, as a way to guess a first basis: shrink the LP in doubles, solve that, and undo the steps on its basis.
//!
//! The whole LP is then solved from that basis, and the exact finish sees the whole LP alone. So a reduction that
//! rounding made wrong costs some pivots and nothing else, and no step has to be undone in exact arithmetic.

mod matrix;
mod postsolve;
mod reductions;

use self::matrix::Shrinking;
use self::postsolve::Guess;
use super::{Lp, Monitor, Variable};
use crate::arith::Pace;
use crate::base::{Array, array};
use crate::control::Halt;
use crate::simplex::tuning::{LEAST_PRESOLVED_SHARE, LEAST_ROWS_FOR_PRESOLVE};

/// Reports the objective of the whole LP.
struct Offset<'a>(&'a mut dyn Monitor, f64);

impl Monitor for Offset<'_> {
    fn pivot(&mut self, objective: f64) -> Result<(), Halt> {
        self.0.pivot(objective + self.1)
    }

    fn factorization(&mut self) {
        self.0.factorization();
    }

    fn pace(&self) -> &Pace {
        self.0.pace()
    }
}

impl Lp<f64> {
    /// Moves a large LP that has never been solved and has no basis to a better basis, also if the run is cut short.
    pub fn presolve(&mut self, limit: Option<f64>, monitor: &mut dyn Monitor) -> Result<(), Halt> {
        let (pace, is_new) = (monitor.pace(), self.lu.entries().0 == 0 && self.is_cold());
        if !is_new || self.row_count() < LEAST_ROWS_FOR_PRESOLVE || pace.afford(4 * self.bytes()).is_err() {
            return Ok(());
        }
        let mut shrinking = Shrinking::new(self);
        shrinking.reduce(pace)?;
        if (shrinking.steps.len() as f64) < LEAST_PRESOLVED_SHARE * self.row_count() as f64 {
            return Ok(());
        }
        let (mut small, origins) = shrinking.to_lp(&self.logicals);
        let offset = shrinking.offset;
        let run = small.solve(limit.map(|limit| limit - offset), &mut Offset(monitor, offset));
        let mut guess = Guess {
            logicals: &self.logicals,
            status: self.status.clone(),
            reduced: array![0.0; self.variable_count()],
        };
        let reduced = if run.is_ok() { small.reduced } else { small.safe_reduced_costs() };
        for (variable, origin) in origins.into_iter().enumerate() {
            (guess.status[origin], guess.reduced[origin]) = (small.status[variable], reduced[variable]);
        }
        shrinking.steps.iter().rev().for_each(|step| guess.undo(step));
        let Guess { status, reduced, .. } = guess;
        self.working.clone_from(&self.given);
        self.set_statuses(&status);
        self.reduced = reduced;
        run.map(drop)
    }
}

impl Shrinking {
    /// What is left, and the variable of the whole LP that each of its variables stands for.
    fn to_lp(&self, logicals: &[u32]) -> (Lp<f64>, Array<usize>) {
        let (mut lp, mut origins, mut numbers) = (Lp::default(), Array::new(), array![0; self.columns.len()]);
        for (column, line) in self.columns.iter().enumerate().filter(|(_, line)| line.is_alive) {
            numbers[column] =
                lp.add_variable(Variable { cost: self.costs[column], lower: line.lower, upper: line.upper }, []);
            origins.push(column);
        }
        for (row, line) in self.rows.iter().enumerate().filter(|(_, line)| line.is_alive) {
            let logical = Variable { cost: 0.0, lower: line.lower, upper: line.upper };
            lp.add_row(logical, self.row(row).map(|(column, entry)| (numbers[column], entry)));
            origins.push(logicals[row] as usize);
        }
        lp.pack();
        (lp, origins)
    }
}
