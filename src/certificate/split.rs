//! The judge of cuts. An integer form is at most some integer or at least the next, and a cut must hold in both cases.

use super::{Consequence, Domain};
use crate::arith::{Rational, Vector};
use crate::base::Array;
use crate::model::{Bounds, Row};

/// The row `π·x <= π₀` and its complement `π·x >= π₀ + 1`, if every integer point satisfies one of them.
pub(crate) fn halves(split: &Row, domain: &Domain) -> Option<[Row; 2]> {
    let side = split.sides().upper.as_ref().filter(|side| side.is_integer() && split.sides().lower.is_none())?;
    let is_integer = |&column: &u32| (column as usize) < domain.len() && domain.is_integer(column as usize);
    let is_integral = split.terms().denominator().is_one() && split.columns().iter().all(is_integer);
    Some([split.clone(), split.with_sides(Bounds::at_least(side + Rational::ONE)).ok().filter(|_| is_integral)?])
}

/// Two inequalities, one of which every integer point of the rows satisfies.
pub(crate) struct Disjunction([Consequence; 2]);

impl Disjunction {
    /// Each case has a weight for each of the `rows`, and after those one for its own half of the split.
    pub fn new(split: &Row, rows: &[&Row], weights: &[Vector; 2], domain: &Domain) -> Option<Self> {
        let case = |half: &Row, weights| {
            Consequence::new(&Array::from_iter(rows.iter().copied().chain([half])), weights, domain.len())
        };
        let [down, up] = halves(split, domain)?;
        Some(Self([case(&down, &weights[0])?, case(&up, &weights[1])?]))
    }

    pub fn forms(&self) -> [&Vector; 2] {
        self.0.each_ref().map(Consequence::form)
    }

    /// A value that `target·x` is not below at any integer point, as `scale` times each case and the bounds prove.
    pub fn bound_on(&self, target: &Vector, scale: &Rational, domain: &Domain) -> Option<Rational> {
        let [down, up] = self.0.each_ref().map(|case| Some(case.bound_on(target, scale, domain)?.0));
        let least = down?.min(up?);
        Some(if domain.is_integral(target) { least.ceil() } else { least })
    }
}
