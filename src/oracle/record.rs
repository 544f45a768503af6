//! What the oracles have said beside their rows. Later rows must not contradict what the exact one has accepted, and a
//! solve that is resumed must not spend its calls on questions that were answered.

use std::sync::Arc;
use std::time::Duration;

use crate::arith::{Lookup, Rational, Vector};
use crate::base::{Array, keep_headroom};
use crate::model::{Model, Row};

/// A float slack above this share of the terms' sizes is far outside any rounding error of a row that fits memory.
const CLEARLY_SATISFIED: f64 = 1e-6;
/// Guesses between these sizes have full precision, and so have their products.
const FULL_PRECISION: std::ops::Range<f64> = 1e-100..1e100;

#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    /// The exact oracle that gave these answers.
    judge: Option<Arc<()>>,
    pub(super) points: Array<Vector>,
    pub(super) rays: Array<Vector>,
    /// The doubles of each point, where all have full precision.
    guesses: Array<Option<Array<f64>>>,
    /// The place of the point with the best objective value, and that value less the constant.
    best: Option<(usize, Rational)>,
    pub(super) bytes: usize,
    /// The two oracles that gave the answers below.
    pairing: Option<Arc<()>>,
    /// The points and rays that were let pass along rays, since a row last cut one off.
    pub(super) passed: Array<(Vector, bool)>,
    /// Whether the float oracle has had its last word on the vertex in hand.
    pub is_float_drained: bool,
    /// Whether an optimum was found, so that only a vertex is left to find.
    pub has_reached_optimum: bool,
    /// The time that the last solve was allowed, if that ran out before it got anywhere.
    pub wasted: Option<Duration>,
}

fn same(a: &Option<Arc<()>>, b: &Option<Arc<()>>) -> bool {
    matches!((a, b), (Some(a), Some(b)) if Arc::ptr_eq(a, b))
}

impl Record {
    /// Forgets what other oracles than these have said.
    pub(super) fn restrict_to(&mut self, judge: &Option<Arc<()>>, pairing: &Option<Arc<()>>) {
        if same(&self.pairing, pairing) && self.judge.is_some() {
            return;
        }
        let old = std::mem::take(self);
        if same(&old.pairing, pairing) {
            (self.passed, self.is_float_drained) = (old.passed, old.is_float_drained);
            self.has_reached_optimum = old.has_reached_optimum;
        } else if same(&old.judge, judge) {
            *self = Self { passed: Array::new(), is_float_drained: false, ..old };
        }
        (self.judge, self.pairing) = (judge.clone(), pairing.clone());
    }

    /// To be called when columns have come. What was accepted stays so, being 0 in those.
    pub fn forget_vertex(&mut self) {
        (self.passed, self.is_float_drained) = Default::default();
    }

    /// The number of points and rays that were accepted or let pass.
    pub fn len(&self) -> usize {
        self.points.len() + self.rays.len() + self.passed.len()
    }

    /// The accepted point with the best objective value.
    pub fn best_point(&self) -> Option<&Vector> {
        self.best.as_ref().map(|(place, _)| &self.points[*place])
    }

    pub(super) fn holds(&self, model: &Model, x: &Vector, is_ray: bool) -> bool {
        // The geometric engine asks about thousands of points, each better than all before, which need no search.
        let is_new = |(_, best): &(usize, Rational)| !is_ray && model.sense().prefers(&model.cost_of(x), best);
        !self.best.as_ref().is_some_and(is_new)
            && if is_ray { &self.rays } else { &self.points }.iter().rev().any(|accepted| accepted == x)
    }

    pub fn push(&mut self, model: &Model, x: &Vector, is_ray: bool) {
        self.bytes += 2 * x.bytes();
        if is_ray {
            return self.rays.push(x.clone());
        }
        let guess = Some(x.doubles(0)).filter(|guess| guess.iter().all(|v| FULL_PRECISION.contains(&v.abs())));
        let (value, point) = (model.cost_of(x), x.clone());
        keep_headroom(self.points.len());
        self.guesses.reserve(1);
        self.points.reserve(1);
        if self.best.as_ref().is_none_or(|(_, best)| model.sense().prefers(&value, best)) {
            self.best = Some((self.points.len(), value));
        }
        self.guesses.push(guess);
        self.points.push(point);
    }

    /// The place of a row that cuts off something accepted, with "point" or "ray".
    pub(super) fn contradiction(&self, rows: &[&Row]) -> Option<(usize, &'static str)> {
        if rows.is_empty() {
            return None;
        }
        let points = self.points.iter().zip(&self.guesses).map(|(point, guess)| (point, guess.as_deref(), false));
        points.chain(self.rays.iter().map(|ray| (ray, None, true))).find_map(|(x, guess, is_ray)| {
            let lookup = Lookup::new(x.indices());
            let cuts_off = |row: &&Row| {
                !guess.is_some_and(|guess| clearly_satisfies(guess, &lookup, row))
                    && row.locate(x, &lookup, is_ray).is_ne()
            };
            rows.iter().position(cuts_off).map(|place| (place, if is_ray { "ray" } else { "point" }))
        })
    }
}

/// A filter in front of the exact test, which the checker repeats on the point that it is given.
fn clearly_satisfies(guess: &[f64], lookup: &Lookup<'_>, row: &Row) -> bool {
    let (activity, size) = row.terms().dot_doubles(guess, lookup);
    let clear = |slack: f64| FULL_PRECISION.contains(&size) && slack > CLEARLY_SATISFIED * size;
    row.sides().lower.as_ref().is_none_or(|lower| clear(activity - lower.approximate()))
        && row.sides().upper.as_ref().is_none_or(|upper| clear(upper.approximate() - activity))
}
