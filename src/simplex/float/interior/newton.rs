//! Newton's system, reduced to the rows' duals or to the columns' values, whichever is cheaper.
//!
//! With a *stiffness* G for each unknown, it is `Mᵀ dy − G dv = forces` and `M dv = shortfalls`.

use super::normal::{NormalEquations, Outline};
use super::problem::InteriorProblem;
use crate::arith::{Expired, Pace};
use crate::base::Array;
use crate::simplex::tuning::{COLUMN_SIDE_HANDICAP, SECOND_ORDERING};

pub(super) struct ReducedNewton {
    equations: NormalEquations,
    /// Whether the unknowns of the normal equations are the columns.
    pub is_by_columns: bool,
    /// By row, the inverse of its stiffness.
    yields: Array<f64>,
}

/// The two ways to reduce the system, each with its handicap, the more promising first.
fn outlines(problem: &InteriorProblem) -> [(Outline, bool, f64); 2] {
    let by_rows = (Outline::new(problem.columns.clone(), problem.rows.count()), false, 1.0);
    let by_columns = (Outline::new(problem.rows.clone(), problem.columns.count()), true, COLUMN_SIDE_HANDICAP);
    if problem.columns.count() < problem.rows.count() { [by_columns, by_rows] } else { [by_rows, by_columns] }
}

impl ReducedNewton {
    /// A floor under the work of an iteration, which takes a few passes over the matrix to find.
    pub fn least_work(problem: &InteriorProblem) -> f64 {
        outlines(problem).iter().map(|way| way.0.least_work()).fold(f64::INFINITY, f64::min)
    }

    /// Gives `None` if an iteration would take more than `most_work`, or more memory than the limit allows.
    pub fn new(problem: &InteriorProblem, mut most_work: f64, pace: &Pace) -> Result<Option<Self>, Expired> {
        let mut best = None;
        for (outline, is_by_columns, handicap) in outlines(problem) {
            let margin = if best.is_some() { SECOND_ORDERING } else { 1.0 };
            if margin * handicap * outline.least_work() > most_work {
                continue;
            }
            match NormalEquations::new(outline, most_work / handicap, pace) {
                Ok(Some(equations)) => {
                    most_work = handicap * (equations.work[0] + equations.work[1]);
                    best = Some(Self { equations, is_by_columns, yields: Array::new() });
                }
                Ok(None) | Err(Expired::Memory) => {}
                Err(expired) => return Err(expired),
            }
        }
        Ok(best)
    }

    /// The work of a factorisation, and of the rest of an iteration.
    pub fn work(&self) -> [f64; 2] {
        self.equations.work
    }

    /// Factors for a stiffness by column and its inverse by row. Each row may be off by its positive *play* times its dy.
    pub fn factor(&mut self, stiffness: &[f64], yields: &[f64], plays: &[f64], pace: &Pace) -> Result<(), Expired> {
        let loose: Array<f64> = yields.iter().zip(plays).map(|(give, play)| give + play).collect();
        self.yields = yields.into();
        match self.is_by_columns {
            true => self.equations.factor(&loose, stiffness, pace),
            false => self.equations.factor(stiffness, &loose, pace),
        }
    }

    /// Replaces `forces` by dv and `shortfalls` by dy. The primal and the dual equations may be off by `tolerances`.
    /// Gives the multiple of that by which they are.
    pub fn solve(
        &self,
        forces: &mut [f64],
        shortfalls: &mut [f64],
        tolerances: [f64; 2],
        pace: &Pace,
    ) -> Result<f64, Expired> {
        let (columns, rows) = forces.split_at_mut(forces.len() - shortfalls.len());
        shortfalls
            .iter_mut()
            .zip(rows.iter().zip(&self.yields))
            .for_each(|(side, (force, give))| *side -= give * force);
        let tolerance = tolerances[usize::from(self.is_by_columns)];
        let error = if self.is_by_columns {
            shortfalls.iter_mut().for_each(|side| *side = -*side);
            let error = self.equations.solve(shortfalls, columns, tolerance, pace)?;
            columns.iter_mut().for_each(|change| *change = -*change);
            error
        } else {
            self.equations.solve(columns, shortfalls, tolerance, pace)?
        };
        rows.iter_mut()
            .zip(shortfalls.iter().zip(&self.yields))
            .for_each(|(row, (dual, give))| *row = -give * (*row + dual));
        Ok(error / tolerance)
    }
}
