//! The first stage of a solve: queries at analytic centres, until the LP of the known rows shows the optimum.

use super::inquiry::{Break, Inquiry};
use super::scaling;
use super::trend::Trend;
use crate::arith::Vector;
use crate::base::Array;
use crate::certificate::{Claim, Evidence, Multipliers};
use crate::geometric::centres::{Bearing, CentreSteering, FloatLp, PointDraft};
use crate::geometric::tuning::{
    CENTRES_PER_OTHER_CALL, LAST_CALLS, LEAST_CENTRES, LEAST_ROUND, QUERIES_PER_WAIT, REVIVALS,
};
use crate::model::Constraint;
use crate::oracle::{RayReply, Relaxed, Reply, ask_along, sides_of, snap, weighted_sides};

/// After a stop it goes on where it was, if the LP has changed only by further pooled rows.
pub(super) struct Centring {
    lp: FloatLp,
    steering: CentreSteering,
    /// What the last centring has come to.
    bearing: Bearing,
    /// Whether the scale of some column is a guess, which the oracle's first rows are to correct.
    may_rescale: bool,
    /// Whether a pass of the float oracle counts as acceptance. It does until the exact one has had to correct it.
    trusts_floats: bool,
    /// The centres that were queried, and the calls that were made elsewhere.
    queries: u64,
    other_calls: u64,
    revivals: u32,
    /// The queries after which the LP of the known rows is solved next.
    due: u64,
    trend: Trend,
}

/// Solves the LP of the known rows before any centre, which settles an LP that is infeasible or has no oracle. If it is
/// unbounded and the oracles have said nothing in this solve, their answer to its ray tells the scale of the columns.
pub(super) fn open(inquiry: &mut Inquiry<'_, '_, '_>) -> Result<(), Break> {
    inquiry.meter.statistics.early_finish_tries += 1;
    let claim = match inquiry.relax()? {
        Relaxed::Infeasible { farkas } => Some(Claim::Infeasible { farkas }),
        Relaxed::Optimal { point, duals } if !inquiry.oracles.has_any() => Some(Claim::Optimal { point, duals }),
        Relaxed::Optimal { point, duals } => inquiry.cutoff_claim(&point, &duals),
        Relaxed::Unbounded { point, ray }
            if inquiry.oracles.pool.rows().is_empty() || inquiry.meter.statistics.oracle_calls == 0 =>
        {
            match ask_along(inquiry.oracles, &point, &ray, inquiry.meter)? {
                RayReply::Accepted => Some(Claim::Unbounded { point, ray }),
                RayReply::Undecided => Some(Claim::RelaxationUnbounded { point, ray }),
                RayReply::Separated => None,
            }
        }
        Relaxed::Unbounded { .. } => None,
    };
    claim.map_or(Ok(()), |claim| Err(Break::Solved(claim.into())))
}

impl Centring {
    pub fn new(inquiry: &Inquiry<'_, '_, '_>) -> Result<Self, Break> {
        let evidence = inquiry.oracles.evidence();
        let scaling = scaling::choose_evenly(&evidence);
        let (lp, may_rescale) =
            (FloatLp::new(&evidence, scaling.shifts)?, scaling.is_guess && evidence.oracle_rows.is_empty());
        let steering = CentreSteering::new(&lp, inquiry.oracles.record.best_point().map(|best| lp.scale(best)));
        let (bearing, other_calls) = (Bearing::Centred, 0);
        Ok(Self {
            lp,
            steering,
            bearing,
            may_rescale,
            revivals: 0,
            trusts_floats: true,
            queries: 0,
            other_calls,
            due: LEAST_ROUND,
            trend: Trend::default(),
        })
    }

    /// Breaks off with the answer, or returns once it has spent its budget or doubles can do no more.
    pub fn run(&mut self, inquiry: &mut Inquiry<'_, '_, '_>) -> Result<(), Break> {
        let quadratic = (inquiry.oracles.model.column_count() as u64).pow(2) + LEAST_CENTRES;
        let budget = inquiry.meter.options.practical_cuts.unwrap_or(quadratic);
        while self.queries < budget {
            if self.bearing != Bearing::Centred {
                let is_cut_off = self.has_calls_to_spare(LAST_CALLS) && self.look(inquiry, true)?;
                if self.revivals < REVIVALS {
                    self.steering.revive(&self.lp);
                    (self.bearing, self.revivals) = (Bearing::Centred, self.revivals + 1);
                } else if !is_cut_off {
                    break;
                }
                continue;
            }
            if self.may_rescale && !inquiry.oracles.pool.rows().is_empty() {
                *self = Self { queries: self.queries, other_calls: self.other_calls, ..Self::new(inquiry)? };
            }
            if self.queries >= self.due {
                self.look(inquiry, false)?;
                self.due = self.queries + LEAST_ROUND.max(self.queries / QUERIES_PER_WAIT);
            }
            self.lp.take_new_rows(&inquiry.oracles.evidence())?;
            inquiry.meter.afford(self.lp.bytes())?;
            self.bearing = self.steering.centre(&self.lp, inquiry.meter.pace)?;
            if self.bearing == Bearing::Centred {
                inquiry.at_centre(|inquiry| self.query(inquiry))?;
                self.queries += 1;
                // Counted only once it is made, so that a time limit which is too short for one is seen to be so.
                inquiry.meter.count_iteration()?;
                inquiry.meter.report(None)?;
            }
        }
        Ok(())
    }

    fn query(&mut self, inquiry: &mut Inquiry<'_, '_, '_>) -> Result<(), Break> {
        if inquiry.oracles.has_float_oracle() && self.trusts_floats {
            let (support, values) = self.lp.unscale(self.steering.point());
            let reply = inquiry.oracles.ask_float(&support, &values, false, inquiry.meter)?;
            self.lp.take_new_rows(&inquiry.oracles.evidence())?;
            let is_accepted = reply == Reply::Passed || !self.steering.is_cut_off(&self.lp);
            self.steering.learn(&self.lp, self.steering.point().into(), is_accepted);
        } else if let Some(x) = self.exact(&inquiry.oracles.evidence(), &self.steering.draft(&self.lp))? {
            let is_accepted = inquiry.accepts_point(&x)?;
            self.lp.take_new_rows(&inquiry.oracles.evidence())?;
            self.steering.learn(&self.lp, self.lp.scale(&x), is_accepted);
        } else {
            self.bearing = Bearing::Lost;
        }
        Ok(())
    }

    /// A point near the draft that satisfies the known rows exactly.
    fn exact(&self, evidence: &Evidence<'_>, draft: &PointDraft) -> Result<Option<Vector>, Break> {
        let side = |&(constraint, is_upper)| {
            let sides = sides_of(evidence, constraint);
            Some((constraint, if is_upper { sides.upper } else { sides.lower }?))
        };
        Ok(snap(evidence, &self.lp.round(&draft.x, draft.grid), draft.tight.iter().filter_map(side).collect())?)
    }

    /// Whether the centres' share of all calls allows one more optimum to be shown, give or take `leeway` calls.
    fn has_calls_to_spare(&self, leeway: u64) -> bool {
        CENTRES_PER_OTHER_CALL * (self.other_calls + 2) <= self.queries + CENTRES_PER_OTHER_CALL * leeway
    }

    /// Solves the LP of the known rows. Once its value stands still, the oracles are shown a point of its optimal face.
    /// Tells whether they were, and have cut it off.
    fn look(&mut self, inquiry: &mut Inquiry<'_, '_, '_>, is_last: bool) -> Result<bool, Break> {
        let solved = |claim: Claim| Err(Break::Solved(claim.into()));
        inquiry.meter.statistics.early_finish_tries += 1;
        let estimate = inquiry.estimate()?;
        if !is_last && self.trend.may_skip(estimate.filter(|&value| !inquiry.may_end_at(value)), self.queries) {
            return Ok(false);
        }
        let (vertex, duals) = match inquiry.relax()? {
            Relaxed::Infeasible { farkas } => return solved(Claim::Infeasible { farkas }),
            Relaxed::Unbounded { .. } => {
                self.trend.note(estimate, None, self.queries);
                return Ok(false);
            }
            Relaxed::Optimal { point, duals } => (point, duals),
        };
        if let Some(claim) = inquiry.cutoff_claim(&vertex, &duals) {
            return solved(claim);
        }
        let (model, evidence) = (inquiry.oracles.model, inquiry.oracles.evidence());
        let value = model.cost_of(&vertex);
        let is_optimal = |point: &Vector| model.cost_of(point) == value;
        if let Some(point) = inquiry.oracles.record.best_point().filter(|point| is_optimal(point)) {
            return solved(Claim::Optimal { point: point.clone(), duals });
        }
        if !(is_last || self.trend.stands_still(estimate, &value) && self.has_calls_to_spare(0)) {
            self.trend.note(estimate, Some(value), self.queries);
            return Ok(false);
        }
        self.lp.take_new_rows(&evidence)?;
        let draft = match optimal_face(&evidence, &duals)? {
            Some(face) => self.steering.draft_of_optimum(&self.lp, evidence.pace)?.map(|mut draft| {
                draft.tight.extend(face);
                draft
            }),
            None => None,
        };
        let inner = draft.map(|draft| self.exact(&evidence, &draft)).transpose()?.flatten().filter(is_optimal);
        let (point, before) = (inner.unwrap_or(vertex), inquiry.meter.statistics.clone());
        if inquiry.accepts_point(&point)? {
            return solved(Claim::Optimal { point, duals });
        }
        self.other_calls += inquiry.meter.statistics.oracle_calls - before.oracle_calls;
        self.trusts_floats &= inquiry.meter.statistics.exact_oracle_calls == before.exact_oracle_calls;
        Ok(true)
    }
}

/// The sides that basic duals weigh, and whether each is an upper one, unless they are so many as to leave one vertex.
fn optimal_face(evidence: &Evidence<'_>, duals: &Multipliers) -> Result<Option<Array<(Constraint, bool)>>, Break> {
    let (model, sides) = (evidence.model, weighted_sides(evidence, duals)?);
    let is_idle = |&j: &usize| {
        model.bounds_at(j).is_equality() && sides.binary_search_by_key(&Constraint::Column(j), |side| side.0).is_err()
    };
    let held = sides.len() + (0..model.column_count()).filter(is_idle).count();
    Ok((held < model.column_count()).then_some(sides))
}
