//! The judge of conic answers. It trusts the known rows and the record of what was accepted, and none of the engine.

use std::cmp::Ordering;

use dashu::base::SquareRoot;

use super::answer::{Answer, ConicClaim, Outcome};
use super::known_row::KnownRow;
use crate::arith::{Expired, IBig, Pace, Rational, Vector};
use crate::base::{Array, array};
use crate::model::Row;

/// Bits to which the norm of a row is bounded from below.
const NORM_BITS: usize = 40;

/// A question, as the checker understands it.
#[derive(Clone, Copy)]
pub(super) enum Problem<'a> {
    /// A point that satisfies strict rows strictly; `first` counts as strict too.
    Feasibility {
        first: Option<usize>,
    },
    /// `cost · x >= 0` on the recession cone. The weighted sides are a value if `has_value`.
    Validity {
        cost: &'a Vector,
        has_value: bool,
    },
    Ratio {
        cost: &'a Vector,
        denominator: &'a Vector,
    },
    Interior {
        is_affine: bool,
    },
    /// Definition 2, of which (1.2) is the case of a cone and a radius of 1.
    Approximate {
        radius: &'a Rational,
        epsilon: &'a Rational,
    },
}

impl Problem<'_> {
    pub fn is_strict(&self, number: usize, known: &KnownRow) -> bool {
        match *self {
            Self::Feasibility { first } => known.is_strict || first == Some(number),
            Self::Approximate { .. } => known.is_strict,
            _ => false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum ConicFlaw {
    #[error("the outcome does not fit the problem, or lacks a part of its certificate")]
    Incomplete,
    #[error("row {0} is violated")]
    Violated(usize),
    #[error("the oracle has not accepted the point")]
    NotAccepted,
    #[error("the multiplier of row {0} weighs a side that it does not have")]
    MissingSide(usize),
    #[error("the multipliers do not give the sum that they should")]
    WrongSum,
    #[error("the weighted sides contradict nothing")]
    NoContradiction,
    #[error("the cost or the denominator has the wrong sign")]
    WrongSign,
    #[error("the points and the tight rows do not account for every dimension")]
    WrongRank,
    #[error("the multipliers are too small, or their residual too large")]
    NotWithinEpsilon,
    /// Not a fault of the claim.
    #[error("the check was cut short")]
    Expired(Expired),
}

fn require(holds: bool, flaw: ConicFlaw) -> Result<(), ConicFlaw> {
    if holds { Ok(()) } else { Err(flaw) }
}

fn dot(a: &Vector, b: &Vector) -> Rational {
    a.iter().map(|(column, value)| value * b.get(column)).sum()
}

/// Whether `x` violates the row. For a ray the sides count as 0.
pub(super) fn violates(row: &Row, is_strict: bool, x: &Vector, is_ray: bool) -> bool {
    let activity = row.activity(x);
    let against = |side: &Rational| activity.cmp(if is_ray { &Rational::ZERO } else { side });
    let fails = |order: Ordering| order.is_lt() || (order.is_eq() && is_strict);
    row.sides().lower.as_ref().is_some_and(|side| fails(against(side)))
        || row.sides().upper.as_ref().is_some_and(|side| fails(against(side).reverse()))
}

/// At most `Σ |λ_i| ‖a_i‖`, and nearly that.
pub(super) fn least_mass(rows: &[KnownRow], multipliers: &[(usize, Rational)]) -> Rational {
    let least_norm = |row: &Row| {
        let square: Rational = row.iter().map(|(_, value)| &value * &value).sum();
        let root = ((square.top().into_parts().1 * square.bottom()) << (2 * NORM_BITS)).sqrt();
        Rational::from_parts(IBig::from(root), square.bottom() << NORM_BITS)
    };
    multipliers.iter().map(|(number, value)| value.abs() * least_norm(&rows[*number].row)).sum()
}

/// All that the checker trusts.
#[derive(Clone, Copy)]
pub(super) struct ConicEvidence<'a> {
    pub dimension: usize,
    pub rows: &'a [KnownRow],
    /// What the oracle accepted lately, or `None` if there is no oracle.
    pub accepted: Option<&'a [Vector]>,
    pub pace: &'a Pace,
}

impl ConicEvidence<'_> {
    fn poll(&self) -> Result<(), ConicFlaw> {
        self.pace.poll().map_err(ConicFlaw::Expired)
    }

    /// `Aᵀy`, and the weighted sides. Every x that satisfies the rows has `Aᵀy · x` at least that.
    pub fn weigh(&self, multipliers: &[(usize, Rational)]) -> Result<(Vector, Rational), ConicFlaw> {
        let (mut sum, mut sides) = (array![Rational::ZERO; self.dimension], Rational::ZERO);
        for (number, value) in multipliers {
            self.poll()?;
            let row = &self.rows.get(*number).ok_or(ConicFlaw::MissingSide(*number))?.row;
            let side = match value.sign() {
                Ordering::Greater => row.sides().lower.as_ref(),
                Ordering::Less => row.sides().upper.as_ref(),
                Ordering::Equal => None,
            };
            sides += value * side.ok_or(ConicFlaw::MissingSide(*number))?;
            row.iter().for_each(|(column, coefficient)| sum[column] += value * coefficient);
        }
        Ok((Vector::from_dense(sum), sides))
    }

    fn member<'x>(&self, problem: Problem<'_>, x: Option<&'x Vector>, is_ray: bool) -> Result<&'x Vector, ConicFlaw> {
        let x = x.filter(|x| x.indices().iter().all(|&column| (column as usize) < self.dimension));
        let x = x.ok_or(ConicFlaw::Incomplete)?;
        for (number, known) in self.rows.iter().enumerate() {
            self.poll()?;
            require(!violates(&known.row, problem.is_strict(number, known), x, is_ray), ConicFlaw::Violated(number))?;
        }
        require(self.accepted.is_none_or(|accepted| accepted.contains(x)), ConicFlaw::NotAccepted).map(|()| x)
    }

    fn rank(&self, vectors: impl Iterator<Item = Vector>) -> Result<usize, ConicFlaw> {
        let mut echelon: Array<(usize, Vector)> = Array::new();
        for mut vector in vectors {
            for (column, pivot) in &echelon {
                self.poll()?;
                vector = vector.plus_multiple(&(-vector.get(*column) / pivot.get(*column)), pivot).reduced();
            }
            if let Some(&column) = vector.indices().first() {
                echelon.push((column as usize, vector));
            }
        }
        Ok(echelon.len())
    }

    /// The rows with multipliers are tight everywhere, and the points span all that those rows leave. Their mean is
    /// then in the relative interior. Gives the dimension.
    fn interior(&self, claim: &ConicClaim, is_affine: bool) -> Result<usize, ConicFlaw> {
        let points = &claim.spanning_points;
        for point in points {
            self.member(Problem::Interior { is_affine }, Some(point), false)?;
        }
        let count = Rational::from(points.len());
        let excess = claim.point.as_ref().ok_or(ConicFlaw::Incomplete)?;
        let excess = Vector::default().plus_multiple(&-&count, excess);
        let excess = points.iter().fold(excess, |sum, point| sum.plus_multiple(&Rational::ONE, point));
        let is_mean =
            if points.is_empty() { claim.point == Some(Vector::default()) } else { excess == Vector::default() };
        require(is_mean, ConicFlaw::WrongSum)?;
        let origin = if is_affine { points.first().ok_or(ConicFlaw::Incomplete)?.clone() } else { Vector::default() };
        let dimension = self.rank(points.iter().map(|point| point.plus_multiple(&-Rational::ONE, &origin)))?;
        let tight = claim.multipliers.iter().map(|(number, _)| Vector::from_entries(self.rows[*number].row.iter()));
        let is_complete = dimension + self.rank(tight)? == self.dimension;
        require(is_complete && points.len() == dimension + usize::from(is_affine), ConicFlaw::WrongRank)
            .map(|()| dimension)
    }

    /// The only maker of an [`Answer`].
    pub fn check(&self, problem: Problem<'_>, claim: ConicClaim) -> Result<Answer, ConicFlaw> {
        let (sum, sides) = self.weigh(&claim.multipliers)?;
        let sums_to = |target: &Vector| require(sum == *target, ConicFlaw::WrongSum);
        let point = || self.member(problem, claim.point.as_ref(), false);
        let ratio = |cost: &Vector, denominator: &Vector| {
            let (point, zero) = (point()?, Rational::ZERO);
            require(dot(denominator, point) > zero, ConicFlaw::WrongSign)
                .map(|()| dot(cost, point) / dot(denominator, point))
        };
        let descends = |cost: &Vector| {
            let ray = self.member(problem, claim.ray.as_ref(), true)?;
            require(dot(cost, ray).sign().is_lt(), ConicFlaw::WrongSign).map(|()| ray)
        };
        let (mut value, mut dimension) = (None, None);
        match (problem, claim.outcome) {
            (_, Outcome::Stopped) if claim.point.is_none() => {}
            (Problem::Feasibility { .. } | Problem::Approximate { .. }, Outcome::Feasible) => drop(point()?),
            (
                Problem::Feasibility { .. } | Problem::Interior { .. } | Problem::Approximate { .. },
                Outcome::Infeasible,
            ) => {
                sums_to(&Vector::default())?;
                let on_strict =
                    claim.multipliers.iter().any(|(number, _)| problem.is_strict(*number, &self.rows[*number]));
                require(sides.sign().is_gt() || (sides.is_zero() && on_strict), ConicFlaw::NoContradiction)?;
            }
            (Problem::Validity { cost, has_value }, Outcome::Valid) => {
                sums_to(cost)?;
                value = has_value.then_some(sides);
            }
            (Problem::Validity { cost, .. }, Outcome::Invalid) => drop(descends(cost)?),
            (Problem::Ratio { cost, denominator }, Outcome::Stopped) => value = Some(ratio(cost, denominator)?),
            (Problem::Ratio { cost, denominator }, Outcome::Optimal) => {
                let least = ratio(cost, denominator)?;
                sums_to(&cost.plus_multiple(&-&least, denominator))?;
                value = Some(least);
            }
            (Problem::Ratio { denominator, .. }, Outcome::Infeasible) => {
                sums_to(&Vector::default().plus_multiple(&-Rational::ONE, denominator))?;
            }
            (Problem::Ratio { cost, denominator }, Outcome::Unbounded) => {
                ratio(cost, denominator)?;
                require(dot(denominator, descends(cost)?).is_zero(), ConicFlaw::WrongSign)?;
            }
            (Problem::Interior { is_affine }, Outcome::Feasible) => {
                sums_to(&Vector::default())?;
                require(sides.is_zero(), ConicFlaw::WrongSum)?;
                dimension = Some(self.interior(&claim, is_affine)?);
            }
            (Problem::Approximate { radius, epsilon }, Outcome::NearlyInfeasible) => {
                let room = epsilon + sides;
                let is_small = room.sign().is_gt() && radius * radius * dot(&sum, &sum) < &room * &room;
                require(
                    is_small && least_mass(self.rows, &claim.multipliers) >= Rational::ONE,
                    ConicFlaw::NotWithinEpsilon,
                )?;
            }
            _ => return Err(ConicFlaw::Incomplete),
        }
        Ok(Answer { claim, value, dimension })
    }
}
