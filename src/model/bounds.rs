//! The range allowed to a column or a row.

use std::cmp::Ordering;

use super::limits::check_number;
use crate::arith::{IBig, Rational, UBig};
use crate::base::Result;

/// The bounds of a column, or the sides of a row. `None` is no bound. Crossed bounds make an LP infeasible.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Bounds {
    /// The least value allowed.
    pub lower: Option<Rational>,
    /// The greatest value allowed.
    pub upper: Option<Rational>,
}

impl Bounds {
    /// No bounds.
    pub const FREE: Self = Self { lower: None, upper: None };

    /// `>= lower`.
    pub fn at_least(lower: impl Into<Rational>) -> Self {
        Self { lower: Some(lower.into()), upper: None }
    }

    /// `<= upper`.
    pub fn at_most(upper: impl Into<Rational>) -> Self {
        Self { lower: None, upper: Some(upper.into()) }
    }

    /// From `lower` to `upper`, both included.
    pub fn between(lower: impl Into<Rational>, upper: impl Into<Rational>) -> Self {
        Self { lower: Some(lower.into()), upper: Some(upper.into()) }
    }

    /// `= value`.
    pub fn equal(value: impl Into<Rational>) -> Self {
        let value = value.into();
        Self::between(value.clone(), value)
    }

    /// Whether no value fits.
    pub fn is_crossed(&self) -> bool {
        matches!((&self.lower, &self.upper), (Some(lower), Some(upper)) if lower > upper)
    }

    /// Whether exactly one value fits.
    pub fn is_equality(&self) -> bool {
        self.lower.is_some() && self.lower == self.upper
    }

    /// Whether `value` fits.
    pub fn contains(&self, value: &Rational) -> bool {
        self.lower.as_ref().is_none_or(|lower| lower <= value) && self.upper.as_ref().is_none_or(|upper| value <= upper)
    }

    /// With each bound moved outwards.
    pub(crate) fn widened(&self, by: &Rational) -> Self {
        Self { lower: self.lower.as_ref().map(|lower| lower - by), upper: self.upper.as_ref().map(|upper| upper + by) }
    }

    #[inline]
    pub(super) fn excludes_zero(&self) -> bool {
        self.lower.as_ref().is_some_and(|lower| lower.sign().is_gt())
            || self.upper.as_ref().is_some_and(|upper| upper.sign().is_lt())
    }

    /// Whether each of these bounds is at least as tight as that of `other`.
    pub(crate) fn is_within(&self, other: &Self) -> bool {
        other.lower <= self.lower && other.upper.as_ref().is_none_or(|b| self.upper.as_ref().is_some_and(|a| a <= b))
    }

    /// Where `numerator / denominator` lies: `Less` below the lower bound, `Greater` above the upper, else `Equal`.
    /// A denominator of 0 stands for a ray, which lies outside when it heads for a bound.
    pub(crate) fn locate(&self, numerator: &IBig, denominator: &UBig) -> Ordering {
        let words = i64::try_from(numerator).ok().zip(i64::try_from(denominator).ok());
        let compare = |bound: &Rational| match (words, bound.words()) {
            (_, Some((0, _))) => numerator.cmp(&IBig::ZERO),
            (Some((n, d)), Some((p, q))) => (i128::from(n) * i128::from(q)).cmp(&(i128::from(p) * i128::from(d))),
            _ => (numerator * bound.bottom()).cmp(&(bound.top() * denominator)),
        };
        match (&self.lower, &self.upper) {
            (Some(lower), _) if compare(lower).is_lt() => Ordering::Less,
            (_, Some(upper)) if compare(upper).is_gt() => Ordering::Greater,
            _ => Ordering::Equal,
        }
    }

    pub(crate) fn check(&self) -> Result<()> {
        self.lower.iter().chain(&self.upper).try_for_each(check_number)
    }
}
