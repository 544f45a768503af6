//! The constraints that a certificate has stated or derived, and what follows from them linearly.

use crate::arith::{IBig, Rational, Sum, Terms, UBig, Vector, lcm};
use crate::base::{Array, Map, keep_headroom};
use crate::model::{Bounds, Row};

/// A constraint of a certificate. Its side may be longer than that of a model's row, since it may be an optimum.
pub(super) struct Statement {
    /// The coefficients, with no sides.
    pub form: Row,
    pub sides: Bounds,
}

impl Statement {
    pub fn terms(&self) -> &Terms {
        self.form.terms()
    }

    /// Whether it holds for no x at all.
    pub fn is_absurd(&self) -> bool {
        self.form.columns().is_empty() && !self.sides.contains(&Rational::ZERO)
    }

    /// Whether the weighted sum of `known` implies this. Sums are taken over one denominator, since the multipliers of
    /// a large LP have thousands of digits.
    pub fn follows_from(&self, known: &[Self], weights: Array<(usize, Rational)>) -> bool {
        let weights = Vector::from_entries(weights);
        let common =
            weights.entries().fold(UBig::ONE, |common, (at, _)| lcm(&common, &known[at].terms().denominator()));
        let (mut sums, mut ends) = (Map::<usize, IBig>::default(), [Some(Sum::default()), Some(Sum::default())]);
        for (at, weight) in weights.entries() {
            let (terms, Bounds { lower, upper }) = (known[at].terms(), &known[at].sides);
            let scaled = weight * (&common / terms.denominator());
            for (place, &column) in known[at].form.columns().iter().enumerate() {
                let turn = sums.len();
                let new_sum = || {
                    keep_headroom(turn);
                    IBig::ZERO
                };
                *sums.entry(column as usize).or_insert_with(new_sum) += &scaled * terms.numerator(place);
            }
            for (end, side) in ends.iter_mut().zip(if *weight > IBig::ZERO { [lower, upper] } else { [upper, lower] }) {
                match (end.as_mut(), side) {
                    (Some(sum), Some(side)) => sum.add(weight, side),
                    _ => *end = None,
                }
            }
        }
        let form = Vector::from_numerators(sums, common * weights.denominator());
        let [lower, upper] = ends.map(|end| end.map(|sum| sum.over(weights.denominator())));
        let sides = Bounds { lower, upper };
        (form.indices().is_empty() && !sides.contains(&Rational::ZERO))
            || (sides.is_within(&self.sides) && form == Vector::from_entries(self.form.iter()))
    }
}
