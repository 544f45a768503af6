//! What a run of the recursion is after: the three problems of Theorem 1.3 differ in little else.

use crate::arith::{IBig, Rational, UBig};
use crate::base::Array;
use crate::geometric::algebra::Sparse;
use crate::geometric::faces::{Combination, Fraction, RowRef, Rows};

pub(super) enum ConicGoal {
    /// A point that satisfies the strict rows too, or multipliers that sum to minus one of them. That row is named once
    /// it has been found to vanish on a face.
    Strict(Option<RowRef>),
    /// A point where this form is negative, or multipliers that sum to it.
    Valid(Sparse),
    /// Multipliers that sum to `c + γd`, for a γ that rises as better points are found.
    Ratio(Ratio),
}

/// The state of `min c·x / d·x`.
pub(crate) struct Ratio {
    pub(super) cost: Sparse,
    pub(super) denominator: Sparse,
    /// y^(d): nonnegative multipliers that sum to d.
    pub(super) proof: Combination,
    /// Minus the ratio of `point`.
    pub(super) gamma: Rational,
    /// The best point that the oracle has accepted.
    pub(super) point: Array<IBig>,
}

impl Ratio {
    /// Starts from an accepted point with a positive denominator.
    pub fn new(cost: Sparse, denominator: Sparse, proof: Combination, point: Array<IBig>) -> Self {
        let mut ratio = Self { cost, denominator, proof, gamma: Rational::ZERO, point: Array::new() };
        ratio.improve(point);
        ratio
    }

    pub(super) fn improve(&mut self, point: Array<IBig>) {
        self.gamma =
            Rational::from_integer(-self.cost.dot(&point)) / Rational::from_integer(self.denominator.dot(&point));
        self.point = point;
    }
}

/// `cost + γ denominator`, times the denominator of γ.
pub(super) fn shifted_cost(cost: &Sparse, denominator: &Sparse, gamma: &Rational) -> Sparse {
    cost.blend(&gamma.bottom().into(), denominator, &gamma.top(), &IBig::ONE)
}

impl ConicGoal {
    /// What the multipliers are to sum to, as things stand.
    pub fn target(&self, rows: &Rows) -> Fraction {
        let (numerators, denominator) = match self {
            Self::Strict(row) => (row.map(|row| rows[row].negated()).unwrap_or_default(), UBig::ONE),
            Self::Valid(cost) => (cost.clone(), UBig::ONE),
            Self::Ratio(ratio) => (shifted_cost(&ratio.cost, &ratio.denominator, &ratio.gamma), ratio.gamma.bottom()),
        };
        Fraction { numerators, denominator }
    }

    pub fn gamma(&self) -> Rational {
        if let Self::Ratio(ratio) = self { ratio.gamma.clone() } else { Rational::ZERO }
    }

    /// Adds `amount` times d to the sum of `multipliers`, where there is a d.
    pub fn add_denominator(&self, multipliers: Combination, amount: &Rational) -> Combination {
        if let Self::Ratio(ratio) = self { multipliers.plus(amount, &ratio.proof) } else { multipliers }
    }
}
