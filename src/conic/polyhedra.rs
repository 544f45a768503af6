//! The problems on rows with any sides: Theorem 1.1 (i) and (ii), the relative interior, and Definition 2.

use super::System;
use super::answer::Answer;
use super::check::Problem;
use super::cones::log_positive;
use super::run::Space;
use crate::arith::{Rational, Vector};
use crate::base::{Result, array};
use crate::oracle::Oracle;

impl System {
    /// Theorem 1.1 (i), with an oracle that is shown points only.
    ///
    /// - [`Outcome::Feasible`](super::Outcome::Feasible): a point of the polyhedron.
    /// - [`Outcome::Infeasible`](super::Outcome::Infeasible): Farkas multipliers. Their rows sum to 0, and their sides
    ///   to more than 0, or to 0 with a strict row among them.
    pub fn feasibility(&mut self, oracle: Option<&mut (dyn Oracle + '_)>) -> Result<Answer> {
        self.run(Problem::Feasibility { first: None }, Space::Polyhedron, oracle, |run| {
            Ok(run.find_point()?.map_or_else(|claim| claim, |point| run.feasible(&point)))
        })
    }

    /// Theorem 1.1 (ii) for minimising `cost`, with an oracle that is shown rays only. The sides of its rows have no
    /// bearing on the search.
    ///
    /// - [`Outcome::Valid`](super::Outcome::Valid): a dual feasible solution, which is multipliers that sum to `cost`,
    ///   and as its value the lower bound that they prove.
    /// - [`Outcome::Invalid`](super::Outcome::Invalid): a ray of the recession cone with `cost · ray < 0`.
    pub fn dual_feasibility(&mut self, cost: &Vector, oracle: Option<&mut (dyn Oracle + '_)>) -> Result<Answer> {
        self.check_vector(cost)?;
        self.run(Problem::Validity { cost, has_value: true }, Space::Recession, oracle, |run| run.validity(cost))
    }

    /// Maximum support for a polyhedron, with an oracle that is shown points only.
    ///
    /// - [`Outcome::Feasible`](super::Outcome::Feasible): a point of the relative interior, the dimension, and one more
    ///   spanning point than that. The multipliers' rows and sides sum to 0, so those rows are implicit equalities, and
    ///   they define the affine hull.
    /// - [`Outcome::Infeasible`](super::Outcome::Infeasible): Farkas multipliers.
    pub fn relative_interior(&mut self, oracle: Option<&mut (dyn Oracle + '_)>) -> Result<Answer> {
        self.run(Problem::Interior { is_affine: true }, Space::Polyhedron, oracle, |run| match run.find_point()? {
            Ok(point) => {
                run.set_anchor(point.clone());
                run.interior(array![point])
            }
            Err(infeasible) => Ok(infeasible),
        })
    }

    /// Definition 2, for any convex set whose oracle returns valid rows. It is shown points only, with no coordinate
    /// larger than `2 * radius`.
    ///
    /// - [`Outcome::Feasible`](super::Outcome::Feasible): a point of the set, which need not be in the ball.
    /// - [`Outcome::NearlyInfeasible`](super::Outcome::NearlyInfeasible): multipliers λ with `Σ |λ_i| ‖a_i‖ >= 1` and
    ///   `radius * ‖Σ λ_i a_i‖ − Σ λ_i side_i < epsilon`, so that the set's part of the ball holds no ball of radius
    ///   `epsilon`.
    /// - [`Outcome::Infeasible`](super::Outcome::Infeasible): a multiplier on a row such as `0 >= 1`.
    pub fn approximate_farkas(
        &mut self,
        radius: &Rational,
        epsilon: &Rational,
        oracle: Option<&mut (dyn Oracle + '_)>,
    ) -> Result<Answer> {
        let shift = log_positive("radius", radius)?.ceil();
        // Dropping the box's multipliers leaves at least 1 / (8 √n) of the mass, and doubles the residual at most.
        let accuracy = shift - log_positive("epsilon", epsilon)? + (self.dimension.max(1) as f64).log2() / 2.0 + 4.0;
        let problem = Problem::Approximate { radius, epsilon };
        self.run(problem, Space::Boxed(shift as isize), oracle, |run| run.approximate(problem, accuracy))
    }
}
