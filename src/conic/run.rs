//! One problem from start to end: its steps on the cone, the way back to the system's rows, and the final check.

use super::answer::{Answer, ConicClaim, Outcome};
use super::caller::Caller;
use super::check::{ConicEvidence, ConicFlaw, Problem, least_mass};
use crate::arith::{IBig, Pace, Rational, Vector};
use crate::base::{Array, Error, Result};
use crate::control::{Halt, StopReason};
use crate::geometric::{
    Alternative, Combination, Cone, Embedding, Rows, Stop, StrongFeasibility, Tally, approximate_dual, maximum_support,
    too_many_dimensions, validity,
};

pub(super) struct Run<'a, 'o> {
    caller: Caller<'a, 'o>,
    rows: Rows,
    tally: Tally,
}

impl<'a, 'o> Run<'a, 'o> {
    pub fn new(caller: Caller<'a, 'o>, rows: Rows) -> Self {
        Self { caller, rows, tally: Tally::default() }
    }

    /// Has `find` make a claim and checks it. Gives the answer, with the rows of the last witness.
    pub fn conclude(
        mut self,
        find: impl FnOnce(&mut Self) -> Result<ConicClaim, Halt>,
    ) -> Result<(Answer, Array<usize>)> {
        let checked = find(&mut self).and_then(|claim| Ok(self.evidence().check(self.caller.problem, claim)?));
        let answer = match checked {
            Err(Halt::Stopped(reason)) => self.stopped(reason).map_err(Halt::from),
            other => other,
        };
        self.tally.report(self.caller.books.statistics);
        let origin = |&row| self.caller.embedding.origin(row)?.0;
        let witness = self.tally.witness.iter().flat_map(|witness| &witness.rows).filter_map(origin).collect();
        Ok((answer.map_err(Halt::into_error)?, witness))
    }

    /// Solves `task` on the cone.
    pub fn on_cone<T>(&mut self, task: impl FnOnce(&mut Cone<'_>) -> Result<T, Stop>) -> Result<T, Halt> {
        let Self { caller, rows, tally } = self;
        let (dimension, options, pace) = (caller.embedding.dimension(), caller.books.options, caller.pace.clone());
        task(&mut Cone { dimension, rows, source: caller, options, pace: &pace, tally }).map_err(|stop| match stop {
            Stop::Expired(reason) => reason.into(),
            Stop::Dimension(dimension) => too_many_dimensions(dimension).into(),
            Stop::Source => caller.halt.take().expect("the reason was kept"),
        })
    }

    pub fn embedding(&self) -> &Embedding<Option<usize>> {
        &self.caller.embedding
    }

    pub fn evidence(&self) -> ConicEvidence<'_> {
        self.caller.evidence()
    }

    /// What the oracle was shown for this point of the cone.
    pub fn vector(&self, point: &[IBig]) -> Vector {
        self.caller.vector(point)
    }

    pub fn set_anchor(&mut self, point: Array<IBig>) {
        self.caller.anchor = Some(point);
    }

    /// `factor` times the multipliers, on the system's own rows.
    pub fn multipliers(&self, combination: &Combination, factor: &Rational) -> Array<(usize, Rational)> {
        self.embedding().multipliers(combination).filter_map(|(row, value)| Some((row?, value * factor))).collect()
    }

    /// The reverse of [`Run::multipliers`].
    pub fn combination(&self, multipliers: &[(usize, Rational)], factor: &Rational) -> Combination {
        let halves = self.rows.all().filter_map(|half| Some((half, self.embedding().origin(half)?)));
        let weigh = |(half, (row, multiple)): (_, &(Option<usize>, Rational))| {
            let own =
                multipliers.iter().filter(|(number, value)| Some(*number) == *row && value.sign() == multiple.sign());
            (half, own.map(|(_, value)| value).sum::<Rational>() * factor / multiple)
        };
        halves.map(weigh).collect()
    }

    /// A stop as an answer. A ratio problem shows its best point: the last that was accepted with a denominator.
    fn stopped(&mut self, reason: StopReason) -> Result<Answer, ConicFlaw> {
        self.caller.pace = Pace::default();
        let claim = |point: Option<&Vector>| ConicClaim {
            point: point.cloned(),
            stop_reason: Some(reason),
            ..ConicClaim::new(Outcome::Stopped)
        };
        let check = |point| self.evidence().check(self.caller.problem, claim(point));
        let candidates = self.caller.accepted.iter().rev().take(2);
        candidates.filter_map(|point| check(Some(point)).ok()).next().map_or_else(|| check(None), Ok)
    }

    pub fn feasible(&self, point: &[IBig]) -> ConicClaim {
        ConicClaim::with_point(Outcome::Feasible, self.vector(point))
    }

    /// A point of the cone that satisfies the strict rows, or else the claim that there is none.
    pub fn find_point(&mut self) -> Result<Result<Array<IBig>, ConicClaim>, Halt> {
        Ok(match self.on_cone(|cone| StrongFeasibility::new().solve(cone))? {
            Alternative::Point(point) => Ok(point),
            Alternative::Proof(proof) => {
                Err(ConicClaim::with_multipliers(Outcome::Infeasible, self.multipliers(&proof, &Rational::ONE)))
            }
        })
    }

    pub fn validity(&mut self, cost: &Vector) -> Result<ConicClaim, Halt> {
        let (cost, scale) = self.embedding().form(cost);
        Ok(match self.on_cone(|cone| validity(cone, cost))? {
            Alternative::Point(ray) => ConicClaim { ray: Some(self.vector(&ray)), ..ConicClaim::new(Outcome::Invalid) },
            Alternative::Proof(proof) => {
                ConicClaim::with_multipliers(Outcome::Valid, self.multipliers(&proof, &(Rational::ONE / scale)))
            }
        })
    }

    pub fn interior(&mut self, known: Array<Array<IBig>>) -> Result<ConicClaim, Halt> {
        let support = self.on_cone(|cone| maximum_support(cone, known))?;
        let spanning_points: Array<_> = support.points.iter().map(|point| self.vector(point)).collect();
        let share = Rational::ONE / Rational::from(spanning_points.len().max(1));
        let mean = spanning_points.iter().fold(Vector::default(), |sum, point| sum.plus_multiple(&share, point));
        let multipliers = self.multipliers(&support.vanishing, &Rational::ONE);
        Ok(ConicClaim { multipliers, spanning_points, ..ConicClaim::with_point(Outcome::Feasible, mean.reduced()) })
    }

    /// Runs the inner method at `accuracy` bits and more, until its multipliers are good enough for `problem`.
    pub fn approximate(&mut self, problem: Problem<'_>, accuracy: f64) -> Result<ConicClaim, Halt> {
        let mut accuracy = accuracy.max(0.0) + 1.0;
        loop {
            let claim = match self.on_cone(|cone| approximate_dual(cone, accuracy))? {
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

impl From<ConicFlaw> for Halt {
    fn from(flaw: ConicFlaw) -> Self {
        match flaw {
            ConicFlaw::Expired(reason) => reason.into(),
            _ => Error::Internal(format!("the checker refused a conic answer: {flaw}")).into(),
        }
    }
}
