//! Ending a solve from the float basis: by a safe bound, or by the exact point and the exact oracle's word on it.

use super::basis::ExactBasis;
use super::examine::Settled;
use super::ladder::{Goal, Ladder, Reached, exact_basis};
use crate::arith::{Rational, Vector};
use crate::base::Array;
use crate::certificate::{Claim, Evidence, Multipliers, Verified};
use crate::control::{Halt, Meter};
use crate::model::{Constraint, RowId, RowKey};
use crate::oracle::{Oracles, RayReply, Relaxed, Reply, ask_along, try_claim};
use crate::simplex::aim::Aim;
use crate::simplex::float::Ending;
use crate::simplex::tuning::ENTERING_ROWS;
use crate::simplex::working::{Mirror, readout};

/// The end of a solve, or the rows with which it must go on.
pub(in crate::simplex) enum Conclusion {
    Proven(Box<Verified>),
    PointCutOff(Array<Constraint>),
    RayCutOff(Array<Constraint>),
}

/// The duals of a basis, which are computed only if its point is accepted.
enum LazyDuals<'a> {
    Of(&'a mut ExactBasis),
    Known(&'a Multipliers),
}

pub(in crate::simplex) struct Finish<'a, 'm> {
    pub mirror: &'a mut Mirror,
    pub ladder: &'a mut Ladder,
    pub meter: &'a mut Meter<'m>,
}

fn rows_since(first: RowId, oracles: &Oracles<'_>) -> Array<Constraint> {
    oracles.pool.rows().iter().filter(|row| row.id >= first).map(|row| RowKey::Oracle(row.id).into()).collect()
}

impl Finish<'_, '_> {
    /// Tries to prove the cutoff, or without one any bound, with the duals of the float basis.
    pub fn safe_bound(&mut self, evidence: &Evidence<'_>, cutoff: Option<&Rational>) -> Result<Option<Verified>, Halt> {
        let Some(rounded) = readout::rounded_duals(&mut self.mirror.set) else { return Ok(None) };
        let claim = |duals| match cutoff {
            Some(cutoff) => Claim::Cutoff { duals, cutoff: cutoff.clone() },
            None => Claim::Stopped { point: None, duals: Some(duals) },
        };
        if let Some(verified) = try_claim(evidence, claim(rounded), self.meter)? {
            return Ok(Some(verified));
        }
        // Rounding has left a reduced cost on a side with no bound, or the bound a hair short of the cutoff.
        let mut basis = exact_basis(&self.mirror.set, evidence)?;
        let Some(duals) = self.duals(evidence, LazyDuals::Of(&mut basis))? else { return Ok(None) };
        try_claim(evidence, claim(duals), self.meter)
    }

    /// The exact answer for the known rows, after a float run that has ended as `ending`.
    pub fn relaxed(&mut self, evidence: &Evidence<'_>, ending: Ending) -> Result<Relaxed, Halt> {
        let basis = exact_basis(&self.mirror.set, evidence)?;
        let Reached::Settled(settled) =
            self.ladder.settle(self.mirror, evidence, self.meter, ending, basis, Goal::Answer)?
        else {
            unreachable!("no candidate was asked for")
        };
        Ok(match settled {
            Settled::Optimal { point, duals, .. } => Relaxed::Optimal { point, duals },
            Settled::Unbounded { point, ray } => Relaxed::Unbounded { point, ray },
            Settled::Infeasible(verified) => match verified.claim() {
                Claim::Infeasible { farkas } => Relaxed::Infeasible { farkas: farkas.clone() },
                _ => unreachable!("the exact finish proves infeasibility by multipliers"),
            },
        })
    }

    /// The same answer, put to the oracles.
    pub fn conclude(&mut self, oracles: &mut Oracles<'_>, ending: Ending, aim: Aim<'_>) -> Result<Conclusion, Halt> {
        let mut basis = exact_basis(&self.mirror.set, &oracles.evidence())?;
        // Most float bases are right, so the point goes to the oracle first, and the duals straight to the checker.
        if ending == Ending::Optimal && !aim.vertex {
            let guess = readout::point(&self.mirror.set);
            if !oracles.has_any() {
                let by_row = readout::row_guess(&self.mirror.set, &readout::duals(&self.mirror.set));
                basis.solve_both(oracles.model, [Some(&|column| guess.get(column)), Some(&by_row)], oracles.pace)?;
            }
            let point = basis.point(Some(&|column| guess.get(column)), oracles.pace)?;
            basis.count(&mut self.meter.statistics);
            if let Some(point) = point
                && let Some(conclusion) = self.propose(oracles, point, LazyDuals::Of(&mut basis), aim)?
            {
                return Ok(conclusion);
            }
        }
        let goal = match (aim.vertex, oracles.has_any()) {
            (true, _) => Goal::Vertex,
            (false, true) => Goal::Candidate,
            (false, false) => Goal::Answer,
        };
        let settled = loop {
            match self.ladder.settle(self.mirror, &oracles.evidence(), self.meter, ending, basis, goal)? {
                Reached::Settled(settled) => break settled,
                Reached::Candidate(candidate) => basis = *candidate,
            }
            if let Some(conclusion) = self.propose_candidate(oracles, &mut basis, aim)? {
                return Ok(conclusion);
            }
        };
        let first_new = oracles.pool.next_id();
        let claim = match settled {
            Settled::Infeasible(verified) => return Ok(Conclusion::Proven(verified)),
            Settled::Optimal { point, duals, lines } => {
                oracles.duals_so_far = Some(duals.clone());
                if oracles.has_any() && self.ends_a_line(oracles, &point, &lines)? {
                    return Ok(Conclusion::RayCutOff(rows_since(first_new, oracles)));
                }
                match self.propose(oracles, point.clone(), LazyDuals::Known(&duals), aim)? {
                    Some(conclusion) => return Ok(conclusion),
                    // Only a fault leads here; the checker names it.
                    None => Claim::Optimal { point, duals },
                }
            }
            Settled::Unbounded { point, ray } => match ask_along(oracles, &point, &ray, self.meter)? {
                RayReply::Accepted => Claim::Unbounded { point, ray },
                RayReply::Undecided => Claim::RelaxationUnbounded { point, ray },
                RayReply::Separated => return Ok(Conclusion::RayCutOff(rows_since(first_new, oracles))),
            },
        };
        Ok(Conclusion::Proven(oracles.check(claim, self.meter)?.into()))
    }

    /// Treats the optimum of wide floats as one of doubles, once a short point near it is not cut off. The float oracle
    /// is not asked: where doubles cannot solve for the point, its rows are noise too, and it may give them by the hundred.
    fn propose_candidate(
        &mut self,
        oracles: &mut Oracles<'_>,
        basis: &mut ExactBasis,
        aim: Aim<'_>,
    ) -> Result<Option<Conclusion>, Halt> {
        let first_new = oracles.pool.next_id();
        let mut query = self.ladder.inner_point(self.meter)?.map(|basic| basis.with_resting(&basic));
        let mut conclusion = match query.as_ref().filter(|near| aim.cutoff_reached_at(oracles.model, near).is_none()) {
            Some(near) => match oracles.ask_exact(near, false, self.meter)? {
                Reply::Separated(rows) => self.entering(rows),
                _ => None,
            },
            None => None,
        };
        if conclusion.is_none() {
            query = basis.point(None, oracles.pace)?;
            basis.count(&mut self.meter.statistics);
            let Some(point) = query.clone() else { return Ok(None) };
            conclusion = self.propose(oracles, point, LazyDuals::Of(basis), aim)?;
        }
        if let (Some(Conclusion::PointCutOff(_)), Some(point)) = (&conclusion, query) {
            self.ladder.stay();
            if oracles.pool.next_id() != first_new {
                self.ladder.shed_rows(&mut self.mirror.set, oracles.model.cost_of(&point));
            }
        }
        Ok(conclusion)
    }

    /// Those of the violated `rows` that are to come into the working set, if any are outside.
    fn entering(&self, mut rows: Array<Constraint>) -> Option<Conclusion> {
        let set = &self.mirror.set;
        rows.retain(|&row| set.variable_of(row).is_none());
        rows.truncate(ENTERING_ROWS + set.rows.len());
        (!rows.is_empty()).then_some(Conclusion::PointCutOff(rows))
    }

    /// Whether the oracles cut off either end of a line that the known rows allow through `point`.
    fn ends_a_line(&mut self, oracles: &mut Oracles<'_>, point: &Vector, lines: &[Vector]) -> Result<bool, Halt> {
        for line in lines {
            for ray in [line, &line.negated()] {
                if ask_along(oracles, point, ray, self.meter)? == RayReply::Separated {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn duals(&mut self, evidence: &Evidence<'_>, duals: LazyDuals<'_>) -> Result<Option<Multipliers>, Halt> {
        let (basis, set) = match duals {
            LazyDuals::Known(duals) => return Ok(Some(duals.clone())),
            LazyDuals::Of(basis) => (basis, &self.mirror.set),
        };
        let duals = basis.duals(evidence.model, Some(&readout::row_guess(set, &readout::duals(set))), evidence.pace)?;
        basis.count(&mut self.meter.statistics);
        Ok(duals)
    }

    /// Puts the basic solution to the cutoff, the oracle and the checker. `None`: the basis is not what it seemed.
    fn propose(
        &mut self,
        oracles: &mut Oracles<'_>,
        point: Vector,
        duals: LazyDuals<'_>,
        aim: Aim<'_>,
    ) -> Result<Option<Conclusion>, Halt> {
        let cutoff = aim.cutoff_reached_at(oracles.model, &point);
        // With no oracle the checker's own pass over the rows is the only one needed.
        let reply = match cutoff.is_none() && oracles.has_any() {
            true => oracles.ask_exact(&point, false, self.meter)?,
            false => Reply::Accepted,
        };
        if let Reply::Separated(rows) = reply {
            return Ok(self.entering(rows));
        }
        let Some(duals) = self.duals(&oracles.evidence(), duals)? else { return Ok(None) };
        let claim = match cutoff {
            Some(cutoff) => Claim::Cutoff { duals, cutoff: cutoff.clone() },
            None if reply == Reply::Accepted => Claim::Optimal { point, duals },
            None => Claim::RelaxationOptimal { point, duals },
        };
        Ok(try_claim(&oracles.evidence(), claim, self.meter)?.map(|verified| Conclusion::Proven(verified.into())))
    }
}
