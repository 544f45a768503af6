//! The solver's LP as the oracle of a cone.

use super::chart::Chart;
use super::credit::FloatCredit;
use super::early_finish::EarlyFinish;
use super::inquiry::{Break, Inquiry};
use crate::arith::IBig;
use crate::base::Error;
use crate::geometric::faces::Rows;
use crate::geometric::recursion::{Cone, ConeOracle, Stop, Tally, too_many_dimensions};
use crate::geometric::tuning::CUTS_PER_REPORT;
use crate::oracle::{RayReply, ask_along};

/// What the cone's oracle keeps from one solve to the next.
pub(super) struct Program {
    pub chart: Chart,
    /// Whether the last ray that no row cut off was accepted, and its point too.
    pub is_ray_accepted: bool,
    early_finish: EarlyFinish,
    cuts: u64,
}

/// A program with the oracles of one solve.
struct ProgramOracle<'a, 'i, 'o, 'm> {
    program: &'a mut Program,
    inquiry: &'a mut Inquiry<'i, 'o, 'm>,
    credit: &'a mut FloatCredit,
    reason: Option<Break>,
}

impl Program {
    pub fn new(chart: Chart) -> Self {
        Self { chart, is_ray_accepted: false, early_finish: EarlyFinish::default(), cuts: 0 }
    }

    /// Solves `task` on the cone.
    pub fn on_cone<T>(
        &mut self,
        inquiry: &mut Inquiry<'_, '_, '_>,
        rows: &mut Rows,
        tally: &mut Tally,
        credit: &mut FloatCredit,
        task: impl FnOnce(&mut Cone<'_>) -> Result<T, Stop>,
    ) -> Result<T, Break> {
        self.chart.take_new_rows(&inquiry.oracles.evidence(), rows)?;
        if self.cuts == 0 {
            self.early_finish.try_if_due(0, inquiry, &mut self.chart, rows)?;
        }
        let (dimension, options, pace) = (self.chart.embedding.dimension(), inquiry.meter.options, inquiry.meter.pace);
        let mut source = ProgramOracle { program: self, inquiry, credit, reason: None };
        task(&mut Cone { dimension, rows, source: &mut source, options, pace, tally }).map_err(|stop| match stop {
            Stop::Expired(reason) => reason.into(),
            Stop::Dimension(dimension) => Break::TooLarge(too_many_dimensions(dimension)),
            Stop::Source => source.reason.take().expect("the reason was kept"),
        })
    }

    fn judge(
        &mut self,
        inquiry: &mut Inquiry<'_, '_, '_>,
        credit: &mut FloatCredit,
        point: &[IBig],
        rows: &mut Rows,
    ) -> Result<bool, Break> {
        let chart = &mut self.chart;
        let x = chart.vector(point);
        let (stands, is_ray) = if let (true, Some(incumbent)) = (chart.embedding.is_ray(point), &chart.incumbent) {
            let reply = inquiry.at_centre(|inquiry| ask_along(inquiry.oracles, incumbent, &x, inquiry.meter))?;
            self.is_ray_accepted = reply == RayReply::Accepted;
            (reply != RayReply::Separated, true)
        } else {
            (inquiry.at_centre(|inquiry| credit.accepts(inquiry, &x))?, false)
        };
        if !chart.take_new_rows(&inquiry.oracles.evidence(), rows)? && !stands {
            return Err(Error::Internal("a query of the geometric engine violates a known row".into()).into());
        }
        if stands && !is_ray {
            (chart.incumbent, chart.is_in_doubt) = (Some(x), credit.is_drawn());
        }
        Ok(stands)
    }

    /// The early finish comes first, or an iteration limit of 1 would never leave it a pivot.
    fn begin_cut(&mut self, inquiry: &mut Inquiry<'_, '_, '_>, rows: &mut Rows) -> Result<(), Break> {
        self.early_finish.try_if_due(self.cuts, inquiry, &mut self.chart, rows)?;
        inquiry.meter.count_iteration()?;
        self.cuts += 1;
        if self.cuts.is_multiple_of(CUTS_PER_REPORT) {
            let model = inquiry.oracles.model;
            let value = self.chart.incumbent.as_ref().map(|best| model.cost_of(best) + model.constant());
            inquiry.meter.report(value.map(|value| value.approximate()))?;
        }
        Ok(())
    }
}

impl ProgramOracle<'_, '_, '_, '_> {
    fn keep(&mut self, reason: Break) -> Stop {
        self.reason = Some(reason);
        Stop::Source
    }
}

impl ConeOracle for ProgramOracle<'_, '_, '_, '_> {
    fn accepts(&mut self, point: &[IBig], rows: &mut Rows) -> Result<bool, Stop> {
        self.program.judge(self.inquiry, self.credit, point, rows).map_err(|reason| self.keep(reason))
    }

    fn before_cut(&mut self, rows: &mut Rows) -> Result<(), Stop> {
        self.program.begin_cut(self.inquiry, rows).map_err(|reason| self.keep(reason))?;
        self.credit.cuts += 1;
        Ok(())
    }
}
