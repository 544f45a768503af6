//! The problems of Theorem 1.3, maximum support, and APPROX-CONIC-DUAL on its own, each in terms of the recursion.

use super::cone::{Cone, Stop};
use super::descent::{Alternative, Start};
use super::goal::{ConicGoal, Ratio};
use super::separator::{SearchEnd, search};
use crate::arith::{IBig, Rational};
use crate::base::Array;
use crate::geometric::algebra::Sparse;
use crate::geometric::faces::{Combination, ConeRowKind, Face, RowRef};

/// How a minimum-ratio problem with a feasible point ends.
pub(crate) enum Minimum {
    /// `duals` sum to `c + γd`, which is 0 at `point`.
    Attained { point: Array<IBig>, duals: Combination },
    /// `ray` has `d · ray = 0` and `c · ray < 0`.
    Unbounded { point: Array<IBig>, ray: Array<IBig> },
}

/// The span of a cone, seen from both sides.
pub(crate) struct Support {
    /// Independent points of the cone, as many as it has dimensions.
    pub points: Array<Array<IBig>>,
    /// Positive multipliers that sum to 0, on rows whose rank is the rest of the space's dimension.
    pub vanishing: Combination,
}

impl Cone<'_> {
    /// Theorem 1.3 (i): a point that satisfies the strict rows strictly, or nonnegative multipliers that sum to 0 and
    /// are positive on a strict row. There must be a strict row.
    pub fn strong_feasibility(&mut self) -> Result<Alternative, Stop> {
        let mut goal = ConicGoal::Strict(None);
        Ok(match (self.solve(Start::default(), &mut goal)?, goal) {
            (Alternative::Proof(mut proof), ConicGoal::Strict(Some(row))) => {
                proof.add(row, &Rational::ONE);
                Alternative::Proof(proof)
            }
            (answer, _) => answer,
        })
    }

    /// Theorem 1.3 (ii), where the rows `held` are tight: a point at which `cost` is negative, or nonnegative
    /// multipliers that sum to it there.
    pub fn validity(&mut self, cost: Sparse, held: &[RowRef]) -> Result<Alternative, Stop> {
        self.solve(Start { held, vanishing: None }, &mut ConicGoal::Valid(cost))
    }

    /// Theorem 1.3 (iii), from a feasible start. No attempt can succeed on an unbounded problem, so the search for a ray
    /// waits until one has failed, and most problems never pay for it.
    pub fn minimum_ratio(&mut self, start: Ratio) -> Result<Minimum, Stop> {
        let (cost, held) = (start.cost.clone(), start.proof.rows());
        let (mut goal, mut is_bounded) = (ConicGoal::Ratio(start), false);
        loop {
            let attempt = self.attempt(Start::default(), &mut goal)?;
            let ConicGoal::Ratio(Ratio { point, .. }) = &goal else { unreachable!("a goal keeps its kind") };
            let witness = match attempt {
                Ok(Alternative::Proof(duals)) => {
                    return Ok(Minimum::Attained { point: point.clone(), duals });
                }
                Ok(Alternative::Point(_)) => unreachable!("a point only raises γ"),
                Err(witness) => witness,
            };
            if !is_bounded && let Alternative::Point(ray) = self.validity(cost.clone(), &held)? {
                return Ok(Minimum::Unbounded { point: point.clone(), ray });
            }
            is_bounded = true;
            self.lower_estimate(witness);
        }
    }

    /// Section 1.4, from some independent `points` of the cone. A direction orthogonal to all that is known is tested
    /// both ways, which gives a new point, or two proofs whose sum vanishes on a new row.
    pub fn maximum_support(&mut self, points: Array<Array<IBig>>) -> Result<Support, Stop> {
        let mut support = Support { points, vanishing: Combination::default() };
        let mut unknown = Face::whole(self.dimension);
        for point in &support.points {
            unknown.tighten(&Sparse::from_dense(point.clone()), self.pace)?;
        }
        'rounds: while let Some(direction) = unknown.basis().first().cloned() {
            let mut sum = Combination::default();
            for cost in [direction.negated(), direction] {
                match self
                    .solve(Start { held: &[], vanishing: Some(&support.vanishing) }, &mut ConicGoal::Valid(cost))?
                {
                    Alternative::Proof(proof) => sum = sum.plus(&Rational::ONE, &proof),
                    Alternative::Point(point) => {
                        unknown.tighten(&Sparse::from_dense(point.clone()), self.pace)?;
                        support.points.push(point);
                        continue 'rounds;
                    }
                }
            }
            for row in sum.rows() {
                unknown.tighten(&self.rows[row], self.pace)?;
            }
            support.vanishing = support.vanishing.plus(&Rational::ONE, &sum);
        }
        Ok(support)
    }

    /// APPROX-CONIC-DUAL with `ε = 2^-accuracy`: a point, or multipliers that satisfy (1.2) once scaled. No strict row
    /// may be zero.
    pub fn approximate_dual(&mut self, accuracy: f64) -> Result<Alternative, Stop> {
        if self.dimension == 0 {
            let violated = self.violated_row(&[], true)?;
            return Ok(
                violated.map_or(Alternative::Point(Array::new()), |row| Alternative::Proof(Combination::of(row)))
            );
        }
        let face = Face::whole(self.dimension);
        loop {
            let pair = self.rows.all().find_map(|row| match self.rows.kind(row) {
                ConeRowKind::Paired(other) if !self.rows[row].is_zero() => Some([row, other]),
                _ => None,
            });
            if let Some(pair) = pair {
                return Ok(Alternative::Proof(pair.into_iter().map(|row| (row, Rational::ONE)).collect()));
            }
            match search(self, &face, &mut ConicGoal::Strict(None), accuracy)? {
                SearchEnd::Point(point) => return Ok(Alternative::Point(point)),
                SearchEnd::Approximate { multipliers, .. } => return Ok(Alternative::Proof(multipliers)),
                SearchEnd::Changed => {}
            }
        }
    }
}
