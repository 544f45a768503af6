//! The problems on a cone: Theorem 1.3, maximum support, and APPROX-CONIC-DUAL.
//!
//! Their queries are rays, since a point of a cone has no scale.

use super::answer::{Answer, ConicClaim, Outcome};
use super::check::{ConicEvidence, ConicFlaw, Problem, least_mass};
use super::run::{Run, Space};
use super::{KnownRow, System};
use crate::arith::{IBig, Pace, Rational, Vector};
use crate::base::{Array, Error, Result, check_index, check_size};
use crate::control::Halt;
use crate::geometric::{Alternative, Combination, Minimum, Ratio, log_rational};
use crate::model::check_number;
use crate::oracle::Oracle;

/// The most bits of an ε or a radius. The work grows with their square or worse.
const MAX_ACCURACY_BITS: usize = 1 << 16;

impl System {
    /// Strong conic feasibility (Theorem 1.3 i): is there a point of the cone at which row `first` is not tight?
    ///
    /// - [`Outcome::Feasible`]: such a point. It satisfies any other strict row strictly too.
    /// - [`Outcome::Infeasible`]: multipliers whose rows sum to 0, one of them on a strict row. If `first` has one, as
    ///   it does when no other row is strict, it is 1, or −1 for an upper side.
    pub fn strong_feasibility(&mut self, first: usize, oracle: Option<&mut (dyn Oracle + '_)>) -> Result<Answer> {
        check_index("row", first, self.rows.len())?;
        if let Some(fault) = (KnownRow { is_strict: true, ..self.rows[first].clone() }).fault() {
            return Err(Error::Argument(format!("row {first} {fault}")));
        }
        self.run(Problem::Feasibility { first: Some(first) }, Space::Cone, oracle, |run| {
            let mut claim = run.find_point()?.map_or_else(|claim| claim, |point| run.feasible(&point));
            if let Some(size) = claim.multipliers.iter().find(|entry| entry.0 == first).map(|entry| entry.1.abs()) {
                claim.multipliers.iter_mut().for_each(|entry| entry.1 = &entry.1 / &size);
            }
            Ok(claim)
        })
    }

    /// Conic validity (Theorem 1.3 ii): is `cost · x >= 0` on all of the cone?
    ///
    /// - [`Outcome::Valid`]: multipliers on independent rows, which sum to `cost`.
    /// - [`Outcome::Invalid`]: a ray of the cone with `cost · ray < 0`.
    pub fn validity(&mut self, cost: &Vector, oracle: Option<&mut (dyn Oracle + '_)>) -> Result<Answer> {
        self.check_vector(cost)?;
        self.run(Problem::Validity { cost, has_value: false }, Space::Cone, oracle, |run| run.validity(cost))
    }

    /// Conic minimum ratio (Theorem 1.3 iii): the least `cost · x / denominator · x` over the points of the cone with a
    /// positive denominator. `proof` holds multipliers of known rows that sum to `denominator`.
    ///
    /// - [`Outcome::Optimal`]: a point, its value, and multipliers that sum to `cost − value * denominator`.
    /// - [`Outcome::Infeasible`]: multipliers that sum to `−denominator`.
    /// - [`Outcome::Unbounded`]: a point with a positive denominator, and a ray with `denominator · ray = 0` and
    ///   `cost · ray < 0`.
    /// - [`Outcome::Stopped`]: the best point so far and its value, if there is one.
    pub fn minimum_ratio(
        &mut self,
        cost: &Vector,
        denominator: &Vector,
        proof: &[(usize, Rational)],
        oracle: Option<&mut (dyn Oracle + '_)>,
    ) -> Result<Answer> {
        self.check_vector(cost)?;
        self.check_vector(denominator)?;
        self.check_proof(denominator, proof)?;
        self.run(Problem::Ratio { cost, denominator }, Space::Cone, oracle, |run| {
            let (cost, cost_scale) = run.embedding().form(cost);
            let (denominator, scale) = run.embedding().form(denominator);
            let start = match run.on_cone(|cone| cone.validity(denominator.negated(), &[]))? {
                Alternative::Point(point) => Ratio::new(cost, denominator, run.combination(proof, &scale), point),
                Alternative::Proof(proof) => {
                    return Ok(ConicClaim::with_multipliers(
                        Outcome::Infeasible,
                        run.multipliers(&proof, &(Rational::ONE / scale)),
                    ));
                }
            };
            Ok(match run.on_cone(|cone| cone.minimum_ratio(start))? {
                Minimum::Attained { point, duals } => ConicClaim {
                    multipliers: run.multipliers(&duals, &(Rational::ONE / cost_scale)),
                    ..ConicClaim::with_point(Outcome::Optimal, run.vector(&point))
                },
                Minimum::Unbounded { point, ray } => ConicClaim {
                    ray: Some(run.vector(&ray)),
                    ..ConicClaim::with_point(Outcome::Unbounded, run.vector(&point))
                },
            })
        })
    }

    /// Maximum support, which always ends as [`Outcome::Feasible`] unless it is stopped.
    ///
    /// The point is in the cone's relative interior, so it is tight only on the implicit equalities. The multipliers
    /// sum to 0, which proves their rows to be such equalities, and those rows span all the others. The answer also has
    /// the cone's dimension, and that many points which span it.
    pub fn maximum_support(&mut self, oracle: Option<&mut (dyn Oracle + '_)>) -> Result<Answer> {
        self.run(Problem::Interior { is_affine: false }, Space::Cone, oracle, |run| run.interior(Array::new()))
    }

    /// APPROX-CONIC-DUAL, by the option `inner_method`. The cone need not be polyhedral. It holds 0 unless a row is
    /// strict.
    ///
    /// - [`Outcome::Feasible`]: a point.
    /// - [`Outcome::NearlyInfeasible`]: multipliers λ with `‖Σ λ_i a_i‖ < epsilon` and `Σ |λ_i| ‖a_i‖ >= 1`.
    pub fn approximate_dual(&mut self, epsilon: &Rational, oracle: Option<&mut (dyn Oracle + '_)>) -> Result<Answer> {
        let accuracy = -log_positive("epsilon", epsilon)?;
        let problem = Problem::Approximate { radius: &Rational::ONE, epsilon };
        self.run(problem, Space::Cone, oracle, |run| run.approximate(problem, accuracy))
    }

    fn check_proof(&self, denominator: &Vector, proof: &[(usize, Rational)]) -> Result<()> {
        proof.iter().try_for_each(|(row, value)| check_index("row", *row, self.rows.len()).and(check_number(value)))?;
        let evidence =
            ConicEvidence { dimension: self.dimension, rows: &self.rows, accepted: None, pace: &Pace::default() };
        let nonzero: Array<_> = proof.iter().filter(|(_, value)| !value.is_zero()).cloned().collect();
        let complaint = match evidence.weigh(&nonzero) {
            Err(flaw) => flaw.to_string(),
            Ok((sum, _)) => match sum.plus_multiple(&-Rational::ONE, denominator).indices().first() {
                Some(column) => format!("the rows' sum differs from it in column {column}"),
                None => return Ok(()),
            },
        };
        Err(Error::Argument(format!("the proof does not give the denominator: {complaint}")))
    }
}

/// The binary logarithm of an argument that must be positive.
pub(super) fn log_positive(name: &str, value: &Rational) -> Result<f64> {
    if value.sign().is_le() {
        return Err(Error::Argument(format!("{name} must be positive, not {}", value.to_decimal(17))));
    }
    let log = log_rational(value);
    check_size(&format!("bits in the exponent of {name}"), log.abs() as usize, MAX_ACCURACY_BITS).map(|()| log)
}

impl Run<'_, '_> {
    pub(super) fn feasible(&self, point: &[IBig]) -> ConicClaim {
        ConicClaim::with_point(Outcome::Feasible, self.vector(point))
    }

    /// A point of the cone that satisfies the strict rows, or else the claim that there is none.
    pub(super) fn find_point(&mut self) -> Result<Result<Array<IBig>, ConicClaim>, Halt> {
        Ok(match self.on_cone(|cone| cone.strong_feasibility())? {
            Alternative::Point(point) => Ok(point),
            Alternative::Proof(proof) => {
                Err(ConicClaim::with_multipliers(Outcome::Infeasible, self.multipliers(&proof, &Rational::ONE)))
            }
        })
    }

    pub(super) fn validity(&mut self, cost: &Vector) -> Result<ConicClaim, Halt> {
        let (cost, scale) = self.embedding().form(cost);
        Ok(match self.on_cone(|cone| cone.validity(cost, &[]))? {
            Alternative::Point(ray) => ConicClaim { ray: Some(self.vector(&ray)), ..ConicClaim::new(Outcome::Invalid) },
            Alternative::Proof(proof) => {
                ConicClaim::with_multipliers(Outcome::Valid, self.multipliers(&proof, &(Rational::ONE / scale)))
            }
        })
    }

    pub(super) fn interior(&mut self, known: Array<Array<IBig>>) -> Result<ConicClaim, Halt> {
        let support = self.on_cone(|cone| cone.maximum_support(known))?;
        let spanning_points: Array<_> = support.points.iter().map(|point| self.vector(point)).collect();
        let share = Rational::ONE / Rational::from(spanning_points.len().max(1));
        let mean = spanning_points.iter().fold(Vector::default(), |sum, point| sum.plus_multiple(&share, point));
        let multipliers = self.multipliers(&support.vanishing, &Rational::ONE);
        Ok(ConicClaim { multipliers, spanning_points, ..ConicClaim::with_point(Outcome::Feasible, mean.reduced()) })
    }

    /// Runs the inner method at `accuracy` bits and more, until its multipliers are good enough for `problem`.
    pub(super) fn approximate(&mut self, problem: Problem<'_>, accuracy: f64) -> Result<ConicClaim, Halt> {
        let mut accuracy = accuracy.max(0.0) + 1.0;
        loop {
            let claim = match self.on_cone(|cone| cone.approximate_dual(accuracy))? {
                Alternative::Point(point) => return Ok(self.feasible(&point)),
                Alternative::Proof(proof) => self.normalised(&proof),
            };
            match self.evidence().check(problem, claim.clone()) {
                Err(ConicFlaw::NotWithinEpsilon | ConicFlaw::NoContradiction) => accuracy = 2.0 * accuracy + 1.0,
                _ => return Ok(claim),
            }
        }
    }

    /// Scaled to a mass of 1. Rows without coefficients have none, and are an exact contradiction.
    fn normalised(&self, proof: &Combination) -> ConicClaim {
        let multipliers = self.multipliers(proof, &Rational::ONE);
        match Rational::ONE.checked_div(&least_mass(self.evidence().rows, &multipliers)) {
            Ok(factor) => ConicClaim::with_multipliers(Outcome::NearlyInfeasible, self.multipliers(proof, &factor)),
            Err(_) => ConicClaim::with_multipliers(Outcome::Infeasible, multipliers),
        }
    }
}
