//! Strong separation oracles, which return a direction and no right-hand side (the paper's section 1.1).
//!
//! Asked about a point x̄ outside its polyhedron P, such an oracle gives an a with `a·x < a·x̄` on all of P. The greatest
//! `a·x` over P is reached on a minimal face, so for integer a it is a fraction of bounded denominator and size.
//! Rounding `a·x̄` down to such a fraction gives a valid row that x̄ violates, and there are finitely many such rows.
//!
//! ```
//! use oraclelp::{Bounds, Callbacks, Rational, Sense, Solver, Vector, strong::Adapter};
//!
//! // Maximise x, where the oracle knows that 3x <= 2 but says only "less".
//! let mut lp = Solver::new();
//! lp.set_sense(Sense::Maximize);
//! lp.add_column(1, Bounds::between(0, 1))?;
//! let limit = Rational::new(2, 3)?;
//! let oracle = Adapter::new(5, 1)?.oracle(|query| Ok((query.exact().get(0) > limit).then(|| Vector::from_dense([1]))));
//! assert_eq!(lp.solve_with(&mut Callbacks::new().exact(oracle))?.objective()?, &limit);
//! # Ok::<(), oraclelp::Error>(())
//! ```

use dashu::base::UnsignedAbs;

use crate::arith::{IBig, Rational, UBig, Vector};
use crate::base::{Error, Result, fallibly};
use crate::model::{Bounds, Row};
use crate::oracle::{Cuts, Query, Verdict};

/// Turns the directions of a strong oracle into rows, given what the caller promises of its polyhedron.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Adapter {
    max_denominator: UBig,
    max_coordinate: Rational,
}

impl Adapter {
    /// The promise: every minimal face of the polyhedron (every vertex, if it has any) holds a point whose coordinates
    /// have a common denominator of at most `max_denominator` and are at most `max_coordinate` in size. Nothing can check
    /// it, and the rows are valid only if it is kept.
    pub fn new(max_denominator: impl Into<Rational>, max_coordinate: impl Into<Rational>) -> Result<Self> {
        let (denominator, max_coordinate): (Rational, Rational) = (max_denominator.into(), max_coordinate.into());
        let refuse =
            |rule: &str, value: &Rational| Err(Error::Argument(format!("{rule}, not {}", value.to_decimal(15))));
        if !denominator.is_integer() || denominator.sign().is_le() {
            return refuse("max_denominator must be a positive integer", &denominator);
        }
        if max_coordinate.sign().is_lt() {
            return refuse("max_coordinate must be 0 or more", &max_coordinate);
        }
        Ok(Self { max_denominator: denominator.top().unsigned_abs(), max_coordinate })
    }

    /// The row for a direction a that separates `query`. For a ray r that means `a·r > 0` with `a·x` bounded above on the
    /// polyhedron. Where the promise leaves no room for any point, the row is `0 <= -1`.
    pub fn row(&self, query: &Query<'_>, direction: &Vector) -> Result<Row> {
        fallibly(|| self.rounded_row(query, direction))
    }

    fn rounded_row(&self, query: &Query<'_>, direction: &Vector) -> Result<Row> {
        if direction.indices().is_empty() {
            return Err(Error::Argument("the direction is zero, which separates nothing".into()));
        }
        let direction = direction.clone().primitive();
        let row = Row::new(direction.iter(), Bounds::FREE)?;
        row.check_columns(query.column_count())?;
        let length: UBig = direction.numerators().iter().map(UnsignedAbs::unsigned_abs).sum();
        let (reach, value) =
            (Rational::from_integer(length.into()) * &self.max_coordinate, row.activity(query.exact()));
        let side = match query.is_ray() {
            true if value.sign().is_le() => {
                return Err(Error::Argument(
                    "the direction does not separate the ray: their product is not positive".into(),
                ));
            }
            true => reach,
            false if value <= -&reach => return Row::ones([], Bounds::at_most(-1)),
            false => reach.min(fraction_below(&value, &self.max_denominator)),
        };
        row.with_sides(Bounds::at_most(side))
    }

    /// An oracle for [`Callbacks::exact`](crate::Callbacks::exact) or `exact_with_rays`, from one that gives a separating
    /// direction, or `None` to accept.
    pub fn oracle(
        self,
        mut separate: impl FnMut(&Query<'_>) -> Result<Option<Vector>>,
    ) -> impl FnMut(&Query<'_>, &mut Cuts) -> Result<Verdict> {
        move |query, cuts| {
            if let Some(direction) = separate(query)? {
                cuts.timed(|cuts| cuts.add(self.row(query, &direction)?))?;
            }
            Ok(cuts.verdict())
        }
    }
}

/// The largest fraction strictly below `value` whose denominator is at most `limit`, by continued fractions.
fn fraction_below(value: &Rational, limit: &UBig) -> Rational {
    // Neighbours in the Stern-Brocot tree with low < value <= high, so any fraction between them has at least the sum of
    // their denominators. Each is held as its numerator, its denominator, and its distance from the value times both
    // denominators. Adding one to the other moves that towards the value, by a whole partial quotient at a time.
    let (top, bottom, ceiling, limit) =
        (value.top(), IBig::from(value.bottom()), value.ceil().top(), IBig::from(limit.clone()));
    let above = &ceiling * &bottom - top;
    let mut low = (&ceiling - IBig::ONE, IBig::ONE, bottom - &above);
    let mut high = (ceiling, IBig::ONE, above);
    let approach = |end: &mut (IBig, IBig, IBig), other: &(IBig, IBig, IBig), least_gap: IBig| {
        let mut times = (&limit - &end.1) / &other.1;
        if !other.2.is_zero() {
            times = times.min((&end.2 - least_gap) / &other.2);
        }
        *end = (&end.0 + &times * &other.0, &end.1 + &times * &other.1, &end.2 - &times * &other.2);
    };
    while &low.1 + &high.1 <= limit {
        approach(&mut low, &high, IBig::ONE);
        approach(&mut high, &low, IBig::ZERO);
    }
    Rational::from_parts(low.0, low.1.unsigned_abs())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fraction_below_is_the_best_over_all_denominators() {
        for (top, bottom) in (-40..40).flat_map(|top| (1..24).map(move |bottom| (top, bottom))) {
            let value = Rational::new(top, bottom).unwrap();
            let mut best = value.floor() - Rational::ONE;
            for limit in 1..30 {
                best = best.max(Rational::new((top * limit - 1).div_euclid(bottom), limit).unwrap());
                assert_eq!(fraction_below(&value, &limit.unsigned_abs().into()), best, "{value} within {limit}");
            }
        }
    }
}
