//! The judge of a search's float duals: the bound that they prove, and how fast it rises as a column leaves its bound.
//!
//! It sums in doubles with error bounds. Values here are those of the minimisation: negated, if the model maximises.

use super::enclosures::{enclose_duals, enclose_weighted_sides};
use super::{End, Evidence, Multipliers, Tightening, Verified};
use crate::arith::{Rational, Rounding};
use crate::base::Array;
use crate::model::Sense;

/// A slope that is only rounding noise would give a huge bound, which hurts the float solver.
const MOST_STEPS: f64 = 1e4;

/// Whether Farkas multipliers are certain to prove that the known rows and the bounds allow no point.
pub(crate) fn refutes(evidence: &Evidence<'_>, farkas: &Multipliers) -> bool {
    enclose_weighted_sides(evidence, farkas, false, 1.0, 0.0).is_some_and(|sides| sides > 0.0)
}

/// Each step of an integer column from one of its bounds raises the bound by at least `rate`.
#[derive(Clone, Copy, Debug)]
struct Slope {
    column: u32,
    end: End,
    from: i64,
    rate: f64,
    /// A guess at the steps to the other bound.
    range: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Slopes {
    /// Minus infinity if the sums leave a doubt.
    bound: f64,
    slopes: Array<Slope>,
}

impl Slopes {
    pub fn new(evidence: &Evidence<'_>, duals: &Multipliers) -> Option<Self> {
        let model = evidence.model;
        let sign = if model.sense() == Sense::Minimize { 1.0 } else { -1.0 };
        let (bound, reduced) = enclose_duals(evidence, duals, true, sign, 0.0)?;
        let (ends, mut slopes) = ([model.lowers(), model.uppers()], Array::new());
        for (column, z) in reduced.into_iter().enumerate() {
            let range = ends[1].doubles()[column] - ends[0].doubles()[column];
            if range == 0.0 || !model.is_integer(column) {
                continue;
            }
            let end = End::least_for(z.center() > 0.0);
            let rate = if end == End::Lower { z.floor() } else { z.negated().floor() };
            if rate > 0.0
                && let Some((from, 1)) = ends[end as usize].get(column).and_then(|bound| bound.words())
            {
                slopes.push(Slope { column: column as u32, end, from, rate, range });
            }
        }
        Some(Self { bound: bound.unwrap_or(f64::NEG_INFINITY), slopes })
    }

    /// Those of a checked answer for the same rows and bounds, which rests on no pricing oracle.
    pub fn of_answer(evidence: &Evidence<'_>, answer: &Verified) -> Option<Self> {
        let bound = answer.bound().filter(|_| answer.outside_gain().is_none())?;
        let bound = if evidence.model.sense() == Sense::Minimize { bound.clone() } else { -bound };
        Some(Self { bound: bound.to_f64(Rounding::Down), ..Self::new(evidence, answer.claim().multipliers()?)? })
    }

    /// For an LP that stands for a wider one, whose other columns are fixed.
    pub fn renumbered(mut self, number: impl Fn(usize) -> usize) -> Self {
        self.slopes.iter_mut().for_each(|slope| slope.column = number(slope.column as usize) as u32);
        self
    }

    pub fn bound(&self) -> Option<Rational> {
        Rational::from_f64(self.bound).ok()
    }

    /// The bounds that every integer point satisfies whose value is below `threshold`.
    pub fn tightenings(&self, threshold: &Rational) -> impl Iterator<Item = Tightening> + use<'_> {
        let gap = (threshold.to_f64(Rounding::Up) - self.bound).next_up();
        self.slopes.iter().filter_map(move |&Slope { column, end, from, rate, range }| {
            let steps = Some((gap / rate).next_up().ceil() - 1.0).filter(|&steps| steps < range.min(MOST_STEPS))?;
            let value = from.checked_add((end.inwards() * steps.max(0.0)) as i64)?.into();
            Some(Tightening { column: column as usize, end: end.other(), value })
        })
    }
}
