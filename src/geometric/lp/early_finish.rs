//! Ending an LP before the recursion does, by solving the LP of the known rows.
//!
//! Its duals prove a bound, and any feasible point where their rows are tight attains it. The LP's vertex is a poor
//! guess at one where the optimal face is large, so the best accepted point is projected onto that face.

use super::chart::Chart;
use super::inquiry::{Break, Inquiry};
use crate::arith::{Rational, Vector};
use crate::certificate::{Claim, Multipliers};
use crate::geometric::faces::Rows;
use crate::geometric::tuning::{CHEAP_PROJECTION, LEAST_WAIT, WAIT_PER_COLUMN, WAIT_PER_CUT};
use crate::oracle::{RayReply, Relaxed, ask_along};

/// When to try, counted in cuts of the inner method. A try that is stopped stays due.
#[derive(Default)]
pub(super) struct EarlyFinish {
    due: u64,
    /// The value of the LP at the last try.
    last_value: Option<Rational>,
}

impl EarlyFinish {
    pub fn try_if_due(
        &mut self,
        cuts: u64,
        inquiry: &mut Inquiry<'_, '_, '_>,
        chart: &mut Chart,
        rows: &mut Rows,
    ) -> Result<(), Break> {
        if !inquiry.meter.options.early_finish || cuts < self.due {
            return Ok(());
        }
        inquiry.meter.statistics.early_finish_tries += 1;
        let claim = match inquiry.relax()? {
            Relaxed::Infeasible { farkas } => Some(Claim::Infeasible { farkas }),
            Relaxed::Optimal { point, duals } => self.try_optimum(inquiry, chart, rows, point, duals)?,
            Relaxed::Unbounded { point, ray } => {
                let point = chart.incumbent.clone().unwrap_or(point);
                match ask_along(inquiry.oracles, &point, &ray, inquiry.meter)? {
                    RayReply::Accepted => Some(Claim::Unbounded { point, ray }),
                    RayReply::Undecided => Some(Claim::RelaxationUnbounded { point, ray }),
                    RayReply::Separated => None,
                }
            }
        };
        let least_wait = LEAST_WAIT.max(WAIT_PER_COLUMN * chart.core.columns().len() as f64);
        self.due = cuts + least_wait.max(WAIT_PER_CUT * cuts as f64) as u64;
        match claim {
            Some(claim) => Err(Break::Solved(claim.into())),
            None => chart.take_new_rows(&inquiry.oracles.evidence(), rows).map(drop),
        }
    }

    fn try_optimum(
        &mut self,
        inquiry: &mut Inquiry<'_, '_, '_>,
        chart: &Chart,
        rows: &Rows,
        vertex: Vector,
        duals: Multipliers,
    ) -> Result<Option<Claim>, Break> {
        if let Some(claim) = inquiry.cutoff_claim(&vertex, &duals) {
            return Ok(Some(claim));
        }
        let model = inquiry.oracles.model;
        let value = model.cost_of(&vertex);
        if let Some(point) = chart.incumbent.as_ref().filter(|point| model.cost_of(point) == value) {
            return Ok(Some(Claim::Optimal { point: point.clone(), duals }));
        }
        let stands_still = self.last_value.as_ref() == Some(&value);
        let projected = match stands_still || chart.core.columns().len() <= CHEAP_PROJECTION {
            true => chart.project(&inquiry.oracles.evidence(), rows, &vertex, &duals)?,
            false => None,
        };
        let point = projected.unwrap_or(vertex);
        let is_accepted = inquiry.accepts_point(&point)?;
        self.last_value = Some(value);
        Ok(is_accepted.then_some(Claim::Optimal { point, duals }))
    }
}
