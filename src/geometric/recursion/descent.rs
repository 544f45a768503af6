//! The recursion of sections 3.1 and 4.1, as a loop down through faces and a loop back up, and the adaptive estimate
//! of δ around it (section 1.3).

use super::cone::{Cone, Stop, Witness};
use super::goal::ConicGoal;
use super::level::{Level, LevelEnd, step};
use super::separator::FaceSearch;
use crate::arith::IBig;
use crate::base::Array;
use crate::geometric::faces::{Combination, Face, RowRef, RowsOnFace};

pub(crate) enum Alternative {
    Point(Array<IBig>),
    /// Nonnegative multipliers that sum to the goal's target.
    Proof(Combination),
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
    fn witness(&self, cone: &Cone<'_>, multipliers: &Combination) -> Result<Witness, Stop> {
        let on_face = RowsOnFace { rows: cone.rows, face: &self.face, pace: cone.pace };
        let log_bound = on_face.log_witnessed_bound(multipliers)?;
        Ok(Witness { rows: self.tight.iter().copied().chain(multipliers.rows()).collect(), log_bound })
    }
}

/// Where an attempt stands.
enum Passage {
    Start,
    Down,
    /// With multipliers that sum to the target on the face below all levels.
    Up(Combination),
    /// With multipliers on independent rows of that face, which show that the estimate of δ is too large.
    Refuted(Combination),
}

/// The recursion for one goal. After a stop it goes on where it was, given the same cone or one with more rows.
pub(super) struct Recursion {
    pub goal: ConicGoal,
    /// Rows that are held tight throughout. A proof then holds only where they are.
    held: Array<RowRef>,
    /// Positive multipliers that are known to sum to 0.
    vanishing: Option<Combination>,
    passage: Passage,
    levels: Array<Level>,
    /// The face below all levels, unless it has to be built again.
    descent: Option<Descent>,
    search: Option<FaceSearch>,
}

impl Recursion {
    pub fn new(goal: ConicGoal, held: Array<RowRef>, vanishing: Option<Combination>) -> Self {
        Self { goal, held, vanishing, passage: Passage::Start, levels: Array::new(), descent: None, search: None }
    }

    /// Attempts with an ever smaller estimate of δ. Once that is at most δ, no attempt fails.
    pub fn solve(&mut self, cone: &mut Cone<'_>) -> Result<Alternative, Stop> {
        loop {
            match self.attempt(cone)? {
                Ok(alternative) => return Ok(alternative),
                Err(witness) => cone.tally.lower_estimate(witness),
            }
        }
    }

    /// One run at the present estimate. The inner error means that the estimate is too large.
    pub fn attempt(&mut self, cone: &mut Cone<'_>) -> Result<Result<Alternative, Option<Witness>>, Stop> {
        let ending = loop {
            match &self.passage {
                Passage::Start => {
                    cone.tally.log_estimate = cone.tally.log_estimate.min(-(cone.dimension.max(2) as f64).log2());
                    self.levels = self.vanishing.clone().map(Level::Vanishing).into_iter().collect();
                    self.passage = Passage::Down;
                }
                Passage::Down => match self.step_down(cone)? {
                    LevelEnd::Point(point) => break Ok(Alternative::Point(point)),
                    LevelEnd::Proof(proof) => (self.passage, self.descent) = (Passage::Up(proof), None),
                    LevelEnd::Overestimate(None) => break Err(None),
                    LevelEnd::Overestimate(Some(witness)) => self.passage = Passage::Refuted(witness),
                    LevelEnd::Descend(level) => self.descend(cone, level)?,
                },
                Passage::Up(proof) if self.levels.is_empty() => break Ok(Alternative::Proof(proof.clone())),
                Passage::Up(proof) => self.passage = self.step_up(cone, proof.clone())?,
                Passage::Refuted(witness) => {
                    let descent =
                        self.descent.take().map_or_else(|| Descent::through(cone, &self.held, &self.levels), Ok)?;
                    break Err(Some(descent.witness(cone, witness)?));
                }
            }
        };
        (self.passage, self.descent) = (Passage::Start, None);
        Ok(ending)
    }

    fn step_down(&mut self, cone: &mut Cone<'_>) -> Result<LevelEnd, Stop> {
        let descent = match &mut self.descent {
            Some(descent) => descent,
            none => none.insert(Descent::through(cone, &self.held, &self.levels)?),
        };
        let end = step(cone, &descent.face, &mut self.goal, &mut self.search)?;
        self.search = None;
        Ok(end)
    }

    /// A stop spoils the face, which is then built again from the levels.
    fn descend(&mut self, cone: &Cone<'_>, level: Level) -> Result<(), Stop> {
        let rows = level.rows();
        self.levels.push(level);
        if let Some(mut descent) = self.descent.take() {
            descent.tighten(cone, &rows)?;
            self.descent = Some(descent);
        }
        Ok(())
    }

    /// Carries `proof` up through the deepest level, and takes that level off.
    fn step_up(&mut self, cone: &mut Cone<'_>, proof: Combination) -> Result<Passage, Stop> {
        let (level, above) = self.levels.split_last().expect("there is a level to leave");
        let descent = Descent::through(cone, &self.held, above)?;
        let on_face = RowsOnFace { rows: cone.rows, face: &descent.face, pace: cone.pace };
        let lifted = on_face.lift(proof, &self.goal.target(cone.rows), &level.rows())?;
        let passage = match level {
            Level::Vanishing(circuit) => Passage::Up(on_face.independent(&lifted.made_nonnegative(circuit))?),
            Level::Large { multipliers, gamma, .. } => {
                // Deeper levels may have raised γ since these multipliers were found.
                let near = self.goal.add_denominator(multipliers.clone(), &(self.goal.gamma() - gamma));
                on_face
                    .pull_back(&near, lifted, &mut cone.tally.pull_back_repairs)?
                    .map_or_else(Passage::Refuted, Passage::Up)
            }
        };
        self.levels.pop();
        Ok(passage)
    }
}
