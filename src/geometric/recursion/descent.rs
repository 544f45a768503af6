//! The recursion of sections 3.1 and 4.1, as a loop down through faces and a loop back up, and the adaptive estimate
//! of δ around it (section 1.3).

use super::cone::{Cone, Stop, Witness};
use super::goal::ConicGoal;
use super::level::{Level, LevelEnd, step};
use crate::arith::IBig;
use crate::base::Array;
use crate::geometric::faces::{Combination, Face, RowRef, RowsOnFace};

pub(crate) enum Alternative {
    Point(Array<IBig>),
    /// Nonnegative multipliers that sum to the goal's target.
    Proof(Combination),
}

/// Where the recursion starts.
#[derive(Clone, Copy, Default)]
pub(super) struct Start<'a> {
    /// Rows that are held tight throughout. A proof then holds only where they are.
    pub held: &'a [RowRef],
    /// Positive multipliers that are known to sum to 0.
    pub vanishing: Option<&'a Combination>,
}

/// A face, with independent rows that define it.
struct Descent {
    face: Face,
    tight: Array<RowRef>,
}

impl Descent {
    fn tighten(&mut self, cone: &Cone<'_>, rows: &[RowRef]) -> Result<(), Stop> {
        for &row in rows {
            if self.face.tighten(&cone.rows[row], cone.pace)? {
                self.tight.push(row);
            }
        }
        Ok(())
    }

    /// Faces are built again on the way up, as keeping one for each level would take O(n³) numbers.
    fn through(cone: &Cone<'_>, held: &[RowRef], levels: &[Level]) -> Result<Self, Stop> {
        let mut descent = Self { face: Face::whole(cone.dimension), tight: Array::new() };
        descent.tighten(cone, held)?;
        levels.iter().try_for_each(|level| descent.tighten(cone, &level.rows()))?;
        Ok(descent)
    }

    /// A row is as near to the span of others on the face as it is to their span with the tight rows (Lemma 3.4).
    fn witness(self, cone: &Cone<'_>, multipliers: &Combination) -> Result<Witness, Stop> {
        let on_face = RowsOnFace { rows: cone.rows, face: &self.face, pace: cone.pace };
        let log_bound = self.face.metric(cone.pace)?.log_witnessed_bound(multipliers, on_face)?;
        Ok(Witness { rows: self.tight.into_iter().chain(multipliers.rows()).collect(), log_bound })
    }
}

impl Cone<'_> {
    /// Attempts with an ever smaller estimate of δ. Once that is at most δ, no attempt fails.
    pub(super) fn solve(&mut self, start: Start<'_>, goal: &mut ConicGoal) -> Result<Alternative, Stop> {
        loop {
            match self.attempt(start, goal)? {
                Ok(answer) => return Ok(answer),
                Err(witness) => self.lower_estimate(witness),
            }
        }
    }

    /// `δ̂ ← min(δ̂², φ)`.
    pub(super) fn lower_estimate(&mut self, witness: Option<Witness>) {
        let record = &mut *self.record;
        record.restarts += 1;
        record.log_estimate *= 2.0;
        if let Some(witness) = witness.filter(|witness| witness.log_bound.is_finite()) {
            record.log_estimate = record.log_estimate.min(witness.log_bound);
            record.witness = Some(witness);
        }
    }

    /// One run at the present estimate. The inner error means that the estimate is too large.
    pub(super) fn attempt(
        &mut self,
        start: Start<'_>,
        goal: &mut ConicGoal,
    ) -> Result<Result<Alternative, Option<Witness>>, Stop> {
        self.record.log_estimate = self.record.log_estimate.min(-(self.dimension.max(2) as f64).log2());
        let mut levels: Array<Level> = start.vanishing.cloned().map(Level::Vanishing).into_iter().collect();
        let mut descent = Descent::through(self, start.held, &levels)?;
        let mut proof = loop {
            match step(self, &descent.face, goal)? {
                LevelEnd::Point(point) => return Ok(Ok(Alternative::Point(point))),
                LevelEnd::Proof(proof) => break proof,
                LevelEnd::Overestimate(None) => return Ok(Err(None)),
                LevelEnd::Overestimate(Some(witness)) => return Ok(Err(Some(descent.witness(self, &witness)?))),
                LevelEnd::Descend(level) => {
                    descent.tighten(self, &level.rows())?;
                    levels.push(level);
                }
            }
        };

        let target = goal.target(self.rows);
        while let Some(level) = levels.pop() {
            let descent = Descent::through(self, start.held, &levels)?;
            let on_face = RowsOnFace { rows: self.rows, face: &descent.face, pace: self.pace };
            let lifted = on_face.lift(proof, &target, &level.rows())?;
            proof = match level {
                Level::Vanishing(circuit) => on_face.independent(&lifted.made_nonnegative(&circuit))?,
                Level::Large { multipliers, gamma, .. } => {
                    // Deeper levels may have raised γ since these multipliers were found.
                    let near = goal.add_denominator(multipliers, &(goal.gamma() - gamma));
                    match on_face.pull_back(&near, lifted, &mut self.record.pull_back_repairs)? {
                        Ok(proof) => proof,
                        Err(witness) => return Ok(Err(Some(descent.witness(self, &witness)?))),
                    }
                }
            };
        }
        Ok(Ok(Alternative::Proof(proof)))
    }
}
