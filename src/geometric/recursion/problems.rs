//! The problems of Theorem 1.3, maximum support, and APPROX-CONIC-DUAL on its own, each in terms of the recursion.

use super::cone::{Cone, Stop, Witness};
use super::descent::{Alternative, Recursion};
use super::goal::{ConicGoal, Ratio};
use super::separator::{FaceSearch, SearchEnd};
use crate::arith::{IBig, Rational};
use crate::base::Array;
use crate::geometric::algebra::Sparse;
use crate::geometric::faces::{Combination, ConeRowKind, Face};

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

/// Theorem 1.3 (i): a point that satisfies the strict rows strictly, or nonnegative multipliers that sum to 0 and are
/// positive on a strict row. There must be a strict row.
pub(crate) struct StrongFeasibility(Recursion);

impl StrongFeasibility {
    pub fn new() -> Self {
        Self(Recursion::new(ConicGoal::Strict(None), Array::new(), None))
    }

    /// Goes on after a stop.
    pub fn solve(&mut self, cone: &mut Cone<'_>) -> Result<Alternative, Stop> {
        Ok(match (self.0.solve(cone)?, &self.0.goal) {
            (Alternative::Proof(mut proof), ConicGoal::Strict(Some(row))) => {
                proof.add(*row, &Rational::ONE);
                Alternative::Proof(proof)
            }
            (alternative, _) => alternative,
        })
    }
}

/// Theorem 1.3 (ii): a point at which `cost` is negative, or nonnegative multipliers that sum to it.
pub(crate) fn validity(cone: &mut Cone<'_>, cost: Sparse) -> Result<Alternative, Stop> {
    Recursion::new(ConicGoal::Valid(cost), Array::new(), None).solve(cone)
}

/// Theorem 1.3 (iii), from a feasible start. No attempt can succeed on an unbounded problem, so the search for a ray
/// waits until one has failed, and most problems never pay for it.
pub(crate) struct MinimumRatio {
    recursion: Recursion,
    /// The validity of the cost where the denominator is 0, until it is proven.
    ray_search: Option<Recursion>,
    /// The witness, if there is one, of an attempt that has failed. The estimate is lowered before the next.
    failure: Option<Option<Witness>>,
}

impl MinimumRatio {
    pub fn new(start: Ratio) -> Self {
        let ray_search = Some(Recursion::new(ConicGoal::Valid(start.cost.clone()), start.proof.rows(), None));
        Self { recursion: Recursion::new(ConicGoal::Ratio(start), Array::new(), None), ray_search, failure: None }
    }

    /// Goes on after a stop.
    pub fn solve(&mut self, cone: &mut Cone<'_>) -> Result<Minimum, Stop> {
        loop {
            if self.failure.is_none() {
                match self.recursion.attempt(cone)? {
                    Ok(Alternative::Proof(duals)) => return Ok(Minimum::Attained { point: self.point(), duals }),
                    Ok(Alternative::Point(_)) => unreachable!("a point only raises γ"),
                    Err(witness) => self.failure = Some(witness),
                }
            }
            if let Some(search) = &mut self.ray_search
                && let Alternative::Point(ray) = search.solve(cone)?
            {
                return Ok(Minimum::Unbounded { point: self.point(), ray });
            }
            self.ray_search = None;
            cone.tally.lower_estimate(self.failure.take().flatten());
        }
    }

    fn point(&self) -> Array<IBig> {
        let ConicGoal::Ratio(ratio) = &self.recursion.goal else { unreachable!("a goal keeps its kind") };
        ratio.point.clone()
    }
}

/// Section 1.4, from some independent `points` of the cone. A direction orthogonal to all that is known is tested
/// both ways, which gives a new point, or two proofs whose sum vanishes on a new row.
pub(crate) fn maximum_support(cone: &mut Cone<'_>, points: Array<Array<IBig>>) -> Result<Support, Stop> {
    let mut support = Support { points, vanishing: Combination::default() };
    let mut unknown = Face::whole(cone.dimension);
    for point in &support.points {
        unknown.tighten(&Sparse::from_dense(point.clone()), cone.pace)?;
    }
    'rounds: while let Some(direction) = unknown.basis().first().cloned() {
        let mut sum = Combination::default();
        for cost in [direction.negated(), direction] {
            let vanishing = Some(support.vanishing.clone());
            match Recursion::new(ConicGoal::Valid(cost), Array::new(), vanishing).solve(cone)? {
                Alternative::Proof(proof) => sum = sum.plus(&Rational::ONE, &proof),
                Alternative::Point(point) => {
                    unknown.tighten(&Sparse::from_dense(point.clone()), cone.pace)?;
                    support.points.push(point);
                    continue 'rounds;
                }
            }
        }
        for row in sum.rows() {
            unknown.tighten(&cone.rows[row], cone.pace)?;
        }
        support.vanishing = support.vanishing.plus(&Rational::ONE, &sum);
    }
    Ok(support)
}

/// APPROX-CONIC-DUAL with `ε = 2^-accuracy`: a point, or multipliers that satisfy (1.2) once scaled. No strict row
/// may be zero.
pub(crate) fn approximate_dual(cone: &mut Cone<'_>, accuracy: f64) -> Result<Alternative, Stop> {
    if cone.dimension == 0 {
        let violated = cone.violated_row(&[], true)?;
        return Ok(violated.map_or(Alternative::Point(Array::new()), |row| Alternative::Proof(Combination::of(row))));
    }
    let face = Face::whole(cone.dimension);
    loop {
        let pair = cone.rows.all().find_map(|row| match cone.rows.kind(row) {
            ConeRowKind::Paired(other) if !cone.rows[row].is_zero() => Some([row, other]),
            _ => None,
        });
        if let Some(pair) = pair {
            return Ok(Alternative::Proof(pair.into_iter().map(|row| (row, Rational::ONE)).collect()));
        }
        let mut goal = ConicGoal::Strict(None);
        match FaceSearch::new(cone, &face, &goal, accuracy)?.run(cone, &face, &mut goal)? {
            SearchEnd::Point(point) => return Ok(Alternative::Point(point)),
            SearchEnd::Approximate { multipliers, .. } => return Ok(Alternative::Proof(multipliers)),
            SearchEnd::Changed => {}
        }
    }
}
