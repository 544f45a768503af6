//! Mixed-integer rounding of a sum of rows, as a split cut.
//!
//! Each column and each row's activity is measured from one of its bounds, so that the sum reads `Σ α·t = ρ` with all
//! t ≥ 0. Let f be the fractional part of ρ, and round each integer t's α to π: down if its own fractional part is at
//! most f. With π = 0 for the others, `Σ π·t` is at most ⌊ρ⌋ or at least ⌊ρ⌋ + 1, and in both cases
//! `Σ γ·t ≥ f·(1 − f)`, where `γ = max((1 − f)·(α − π), f·(π − α))`.

use super::proposal::{CutShape, FloatCut, Recipe, RoundedSum};
use super::rows::CutRows;
use super::sum::{ColumnSums, RowSum};
use crate::base::Array;
use crate::certificate::End;
use crate::search::tuning::*;

/// A coefficient this near to an integer is that integer.
const NOISE: f64 = 1e-9;

#[derive(Clone, Copy, Debug)]
enum Measured {
    Column(u32),
    Row(usize),
}

/// One t.
#[derive(Clone, Copy, Debug)]
struct Distance {
    of: Measured,
    /// The bound that it is measured from.
    end: End,
    alpha: f64,
    value: f64,
    /// Between the bounds, for an integer column. Otherwise infinite.
    range: f64,
    is_integer: bool,
    /// The square of its length in terms of the columns.
    length: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Equation {
    terms: Array<Distance>,
    /// The equality rows, whose t are 0.
    equalities: Array<(usize, f64)>,
    side: f64,
}

fn rounded(alpha: f64, is_integer: bool, fraction: f64) -> f64 {
    let floor = (alpha + NOISE).floor();
    if !is_integer {
        0.0
    } else if alpha - floor <= fraction + NOISE {
        floor
    } else {
        floor + 1.0
    }
}

fn gamma(remainder: f64, fraction: f64) -> f64 {
    if remainder.abs() <= NOISE { 0.0 } else { ((1.0 - fraction) * remainder).max(-fraction * remainder) }
}

impl Equation {
    /// Measures from the nearest bounds. Fails if something has none.
    pub fn read(&mut self, rows: &CutRows<'_>, sum: &RowSum) -> bool {
        let [lower, upper] = rows.domain.doubles();
        self.terms.clear();
        self.equalities.clear();
        self.side = 0.0;
        let largest = sum.columns.iter().fold(0.0, |largest, entry| entry.1.abs().max(largest));
        for (column, alpha) in sum.columns.iter().filter(|entry| entry.1.abs() > 1e-11 * largest) {
            let (at, is_integer) = (column as usize, rows.domain.is_integer(column as usize));
            let end = End::least_for(rows.x[at] - lower[at] <= upper[at] - rows.x[at]);
            let bound = if end == End::Lower { lower[at] } else { upper[at] };
            // A free integer column has no bound to be measured from, and needs none if its α is an integer.
            let bound = if bound.is_infinite() && is_integer { rows.x[at].floor() } else { bound };
            self.side -= alpha * bound;
            if lower[at] < upper[at] {
                let (value, range) =
                    ((rows.x[at] - bound).abs(), if is_integer { upper[at] - lower[at] } else { f64::INFINITY });
                let (of, alpha) = (Measured::Column(column), alpha * end.inwards());
                self.terms.push(Distance { of, end, alpha, value, range, is_integer, length: 1.0 });
            }
        }
        for &(place, weight) in &sum.weights {
            let row = &rows.rows[place];
            self.side += weight * row.side_value();
            if row.is_equality {
                self.equalities.push((place, -weight));
            } else {
                let (of, end, is_integer) = (Measured::Row(place), row.side, row.has_integer_slack());
                let (alpha, length) = (-weight * end.inwards(), row.floats.norm * row.floats.norm);
                self.terms.push(Distance {
                    of,
                    end,
                    alpha,
                    value: row.slack,
                    range: f64::INFINITY,
                    is_integer,
                    length,
                });
            }
        }
        self.side.is_finite()
    }

    /// Measures an integer column from its other bound.
    fn complement(&mut self, at: usize) {
        let term = &mut self.terms[at];
        self.side -= term.alpha * term.range;
        (term.alpha, term.value, term.end) = (-term.alpha, term.range - term.value, term.end.other());
    }

    /// The places of the integer columns that are off their bounds.
    fn inner(&self) -> impl Iterator<Item = usize> + '_ {
        let is_inner =
            |term: &Distance| term.is_integer && term.value > INTEGRALITY && term.value < term.range - INTEGRALITY;
        (0..self.terms.len())
            .filter(move |&at| is_inner(&self.terms[at]) && matches!(self.terms[at].of, Measured::Column(_)))
    }

    pub fn has_inner_column(&self) -> bool {
        self.inner().next().is_some()
    }

    fn fraction(&self, scale: f64) -> Option<f64> {
        let side = self.side * scale;
        Some(side - side.floor()).filter(|fraction| (fraction - 0.5).abs() <= 0.5 - LEAST_FRACTION && side.abs() < 1e9)
    }

    /// A guess at the efficacy of the cut from a multiple of the equation, in its better shape.
    fn efficacy(&self, scale: f64) -> (f64, CutShape) {
        let Some(f) = self.fraction(scale) else { return (0.0, CutShape::Above) };
        let (mut violation, mut above, mut below) = (f * (1.0 - f), 0.0, 0.0);
        for term in &self.terms {
            let alpha = term.alpha * scale;
            let gamma = gamma(alpha - rounded(alpha, term.is_integer, f), f);
            violation -= gamma * term.value;
            above += (gamma - (1.0 - f) * alpha).powi(2) * term.length;
            below += (gamma + f * alpha).powi(2) * term.length;
        }
        let (square, shape) = if above <= below { (above, CutShape::Above) } else { (below, CutShape::Below) };
        (violation / square.sqrt().max(1e-9), shape)
    }

    /// The best of some scales, with its efficacy, if that is any.
    fn best_of(&self, scales: impl Iterator<Item = f64>) -> Option<(f64, f64)> {
        let mut tried = Array::<f64>::new();
        for scale in scales.filter(|scale| (1e-9..1e9).contains(scale)) {
            if tried.len() < DIVISORS && tried.iter().all(|other| (other - scale).abs() > NOISE * scale) {
                tried.push(scale);
            }
        }
        let judged = tried.iter().map(|&scale| (scale, self.efficacy(scale).0));
        judged
            .filter(|pair| pair.1 > LEAST_EFFICACY)
            .reduce(|best, next| if next.1 > best.1 + NOISE { next } else { best })
    }

    /// Improves on the best of some scales by doubling it and by complementing columns, after Marchand and Wolsey.
    fn refine(&mut self, (scale, _): (f64, f64)) -> Option<(f64, f64)> {
        let (scale, mut best) = self.best_of([1.0, 2.0, 4.0, 8.0].into_iter().map(|factor| factor * scale))?;
        for at in Array::from_iter(self.inner().filter(|&at| self.terms[at].range.is_finite()).take(2 * DIVISORS)) {
            self.complement(at);
            match self.efficacy(scale).0 {
                better if better > best + NOISE => best = better,
                _ => self.complement(at),
            }
        }
        Some((scale, best))
    }

    /// The best scale that makes the α of an inner column 1, with its efficacy.
    pub fn choose_scale(&mut self) -> Option<(f64, f64)> {
        let largest = self.inner().map(|at| self.terms[at].alpha.abs()).reduce(f64::max)?;
        let divisors = self.inner().map(|at| self.terms[at].alpha.abs()).take(4 * DIVISORS).chain([largest + 1.0, 1.0]);
        let first = self.best_of(divisors.map(f64::recip))?;
        self.refine(first)
    }

    /// Reads `sign` times the equation as a knapsack on its bounded integer columns, and measures those of a cover from
    /// their upper bounds. Rounding then gives a lifted cover cut, or, after variable bounds, a flow cover.
    pub fn choose_cover(&mut self, sign: f64) -> Option<(f64, f64)> {
        let mut items = Array::new();
        for at in 0..self.terms.len() {
            if self.terms[at].range.is_finite() {
                if sign * self.terms[at].alpha < 0.0 {
                    self.complement(at);
                }
                items.extend((self.terms[at].value > INTEGRALITY).then_some(at));
            }
        }
        let regret = |term: &Distance| (term.range - term.value) / (term.alpha.abs() * term.range);
        items.sort_unstable_by(|&a, &b| regret(&self.terms[a]).total_cmp(&regret(&self.terms[b])).then(a.cmp(&b)));
        let (mut size, least) = (0, NOISE * (1.0 + self.side.abs()));
        while sign * self.side >= -least {
            self.complement(*items.get(size)?);
            size += 1;
        }
        let mut divisors: Array<_> = items[..size].iter().map(|&at| self.terms[at].alpha.abs()).collect();
        divisors.retain(|divisor| *divisor > self.side.abs() + least);
        divisors.sort_unstable_by(|a, b| b.total_cmp(a));
        self.best_of(divisors.iter().map(|divisor| divisor.recip()))
    }

    /// The cut from a multiple of the equation, in terms of the columns, if it is worth having.
    pub fn cut(
        &self,
        rows: &CutRows<'_>,
        scale: f64,
        shape: Option<CutShape>,
        sums: &mut ColumnSums,
    ) -> Option<FloatCut> {
        let (fraction, shape) = (self.fraction(scale)?, shape.unwrap_or_else(|| self.efficacy(scale).1));
        let (mut violation, mut remainders) = (fraction * (1.0 - fraction), Array::new());
        let spread = |sums: &mut ColumnSums, term: &Distance, multiple: f64| match term.of {
            _ if multiple == 0.0 => {}
            Measured::Column(column) => sums.add(column, multiple * term.end.inwards()),
            Measured::Row(place) => sums.add_multiple(&rows.rows[place].floats.entries, multiple * term.end.inwards()),
        };
        sums.clear();
        for term in &self.terms {
            let remainder = term.alpha * scale - rounded(term.alpha * scale, term.is_integer, fraction);
            violation -= gamma(remainder, fraction) * term.value;
            spread(sums, term, gamma(remainder, fraction));
            if let Measured::Row(place) = term.of {
                remainders.push((place, remainder * term.end.inwards()));
            }
        }
        let share = match shape {
            CutShape::Tableau => 0.0,
            CutShape::Above => 1.0 - fraction,
            CutShape::Below => -fraction,
        };
        for &(place, alpha) in &self.equalities {
            remainders.push((place, alpha * scale));
            sums.add_multiple(&rows.rows[place].floats.entries, share * alpha * scale);
        }
        let largest = sums.iter().fold(0.0, |largest, entry| entry.1.abs().max(largest));
        let entries: Array<_> = sums.iter().filter(|entry| entry.1.abs() > NOISE * largest).collect();
        let norm = entries.iter().map(|entry| entry.1 * entry.1).sum::<f64>().sqrt();
        let efficacy = violation / norm.max(1e-9);
        if entries.len() > rows.width || efficacy <= LEAST_EFFICACY || violation < 10.0 * INTEGRALITY {
            return None;
        }
        // The point has its own value of `Σ π·t`, and the split's side lies as far from that in terms of the columns.
        let mut room = (self.side * scale).floor();
        sums.clear();
        for term in &self.terms {
            let pi = rounded(term.alpha * scale, term.is_integer, fraction);
            room -= pi * term.value;
            spread(sums, term, pi);
        }
        let split: Array<_> = sums.iter().collect();
        let split_side = (split.iter().map(|&(column, pi)| pi * rows.x[column as usize]).sum::<f64>() + room).round();
        let recipe = Recipe::Rounding(RoundedSum { split, split_side, remainders, fraction, shape });
        Some(FloatCut { entries, norm, efficacy, recipe })
    }
}
