//! The dual ratio test, with bound flips and Harris's tolerance.

use super::pivot_row::PivotRow;
use super::primals::Basic;
use super::variables::{FREE, Variables};
use crate::arith::Real;
use crate::base::Array;
use crate::simplex::tuning::{DUAL_TOLERANCE, GOOD_PIVOT_SHARE};

/// A variable whose reduced cost reaches 0 after a dual step of `slack / rate`.
#[derive(Clone, Copy, Debug, Default)]
struct Breakpoint<T> {
    variable: u32,
    rate: T,
    slack: T,
}

#[derive(Clone, Debug, Default)]
pub struct DualRatioTest<T> {
    breakpoints: Array<Breakpoint<T>>,
    groups: Array<usize>,
}

impl<T: Real> DualRatioTest<T> {
    /// The variables that the last choice has passed, and that must flip to their other bounds.
    pub fn flipping(&self) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.breakpoints.iter().map(|point| point.variable as usize)
    }

    /// Chooses the entering variable for a `leaving` one, and gives its entry in the row, at least `smallest` in size.
    pub fn choose(
        &mut self,
        leaving: Basic<T>,
        smallest: T,
        row: &PivotRow<T>,
        reduced: &[T],
        variables: &Variables<T>,
    ) -> Option<(usize, T)> {
        let (violation, below) = (leaving.violation(), leaving.value < leaving.lower);
        let (tolerance, freedoms, working) = (T::tolerance(DUAL_TOLERANCE), variables.freedoms(), variables.working());
        let (points, groups) = (&mut self.breakpoints, &mut self.groups);
        let (signs, orientation) = ([-T::ONE, T::ZERO, T::ONE, T::ZERO], if below { -T::ONE } else { T::ONE });
        points.resize(row.entries().len() + 1, Breakpoint::default());
        let mut len = 0;
        for &(variable, entry) in row.entries() {
            let (freedom, entry) = (freedoms[variable as usize], entry * orientation);
            let sign = if freedom == FREE {
                signs[if entry > T::ZERO { 2 } else { 0 }]
            } else {
                signs[(freedom + 1) as usize & 3]
            };
            points[len] = Breakpoint { variable, rate: entry * sign, slack: reduced[variable as usize] * sign };
            len += usize::from(entry * sign > smallest);
        }
        points.truncate(len);

        // The longest step that leaves no reduced cost of `points` more than the tolerance on the wrong side.
        let harris = |points: &[Breakpoint<T>]| {
            points.iter().fold(T::INFINITY, |step, point| {
                let room = point.slack.larger(T::ZERO) + tolerance;
                if room < step * point.rate { room / point.rate } else { step }
            })
        };
        // Moves the points reached by `step` to `passed`, and gives how much of the violation their flips remove.
        let pass = |points: &mut [Breakpoint<T>], passed: &mut usize, step: T| {
            let mut removed = T::ZERO;
            for at in *passed..points.len() {
                if points[at].slack <= step * points[at].rate {
                    let data = &working[points[at].variable as usize];
                    removed += points[at].rate * (data.upper - data.lower);
                    points.swap(*passed, at);
                    *passed += 1;
                }
            }
            removed
        };
        let mut passed = 0;
        let mut step = harris(points);
        let mut removed = pass(points, &mut passed, step);
        groups.clear();
        groups.extend([0, passed]);
        if removed < violation {
            // Coarse steps first, so that the fine ones go over few points.
            let (mut reached, mut coarse) = (passed, removed);
            while coarse < violation && reached < points.len() && step.is_finite() {
                step = step * T::of(8.0);
                coarse += pass(points, &mut reached, step);
            }
            points.truncate(reached);
        }
        while removed < violation && passed < points.len() {
            let step = harris(&points[passed..]);
            removed += pass(points, &mut passed, step);
            if groups.last() == Some(&passed) {
                break;
            }
            groups.push(passed);
        }

        // The last group is the longest step; an earlier one is better if all of its pivots are poor.
        let largest = points[..passed].iter().fold(T::ZERO, |largest, point| largest.larger(point.rate));
        let good = (largest * T::of(GOOD_PIVOT_SHARE)).smaller(T::ONE);
        let (start, chosen) = groups.windows(2).rev().find_map(|group| {
            let best = points[group[0]..group[1]].iter().reduce(|a, b| if b.rate > a.rate { b } else { a })?;
            (best.rate >= good).then_some((group[0], *best))
        })?;
        points.truncate(start);
        let variable = chosen.variable as usize;
        let entry = match freedoms[variable] {
            FREE => row.entry(variable)?,
            freedom => chosen.rate * orientation * signs[(freedom + 1) as usize],
        };
        Some((variable, entry))
    }
}
