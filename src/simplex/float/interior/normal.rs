//! Newton's systems `[−P Bᵀ; B Q] [u; w] = [f; g]`, for positive diagonals P and Q, through `(Q + B P⁻¹ Bᵀ) w = …`.
//!
//! B is the LP's matrix or its transpose, and its columns are called *lines*. A few long ones would fill the factor, so
//! they stay out of the product, and border it instead.

use crate::arith::{Expired, Pace};
use crate::base::{Array, array};
use crate::linalg::{GramLimits, Lists, SparseGram};
use crate::simplex::tuning::{MOST_GRADIENT_STEPS, work};

/// The lines of B, and what their lengths tell.
pub(super) struct Outline {
    lines: Lists<f64>,
    height: usize,
    /// A longer line goes to the border.
    longest: usize,
    /// The multiplications that form the product.
    pairs: f64,
}

impl Outline {
    pub fn new(lines: Lists<f64>, height: usize) -> Self {
        let lens = || (0..lines.count()).map(|line| lines.len(line));
        let mut longest = (4 * height.isqrt()).max(8 * lines.extent() / lines.count().max(1)).max(1);
        while lens().filter(|&len| len > longest).count() > height / 10 {
            longest *= 2;
        }
        let pairs = lens().map(|len| if len > longest { len as f64 } else { (len * (len + 1) / 2) as f64 }).sum();
        Self { lines, height, longest, pairs }
    }

    /// The work of an iteration, but for what depends on the factor.
    pub fn least_work(&self) -> f64 {
        let variables = (self.lines.count() + self.height) as f64;
        work::PAIR * self.pairs
            + work::INTERIOR_ENTRY * self.lines.extent() as f64
            + work::INTERIOR_VARIABLE * variables
    }
}

pub(super) struct NormalEquations {
    gram: SparseGram,
    /// P⁻¹ by line, and Q by place.
    line_weights: Array<f64>,
    diagonal: Array<f64>,
    /// The work of a factorisation, and of the rest of an iteration.
    pub work: [f64; 2],
}

impl NormalEquations {
    /// Gives `None` if an iteration would take more than `most_work`, or more memory than there is.
    pub fn new(outline: Outline, most_work: f64, pace: &Pace) -> Result<Option<Self>, Expired> {
        let (least_work, Outline { lines, height, longest, pairs }) = (outline.least_work(), outline);
        let limits = GramLimits { longest, entries: f64::INFINITY, products: (most_work - least_work) / work::PRODUCT };
        let Some(gram) = SparseGram::new(lines, height, limits, pace)? else { return Ok(None) };
        let ((products, scattered), forming) = (gram.cholesky().operations(), work::PAIR * pairs);
        let work = [
            forming + work::PRODUCT * products + work::SCATTERED * scattered,
            least_work - forming + work::FACTOR_ENTRY * gram.cholesky().entries() as f64,
        ];
        let equations = Self { line_weights: array![0.0; gram.lines().count()], diagonal: Array::new(), gram, work };
        Ok((work[0] + work[1] <= most_work).then_some(equations))
    }

    /// Factors for the diagonals `p`, by line, and `q`, by row.
    pub fn factor(&mut self, p: &[f64], q: &[f64], pace: &Pace) -> Result<(), Expired> {
        self.line_weights.iter_mut().zip(p).for_each(|(weight, p)| *weight = 1.0 / p);
        self.diagonal = self.gram.placed(q);
        self.gram.factor(&self.diagonal, &self.line_weights, 0.0, |line| (1.0, p[line]), pace)
    }

    /// Replaces `f` by u and `g` by w. Conjugate gradients make up for the factor's errors, until no equation of the
    /// second kind is off by more than `tolerance`. Those of the first kind hold as they are. Gives how far
    /// off they remain.
    pub fn solve(&self, f: &mut [f64], g: &mut [f64], tolerance: f64, pace: &Pace) -> Result<f64, Expired> {
        let (height, lines, rows) = (g.len(), self.gram.lines(), self.gram.crossings());
        let (mut residual, mut w) = (self.gram.placed(g), array![0.0; height]);
        f.iter_mut().zip(&self.line_weights).for_each(|(u, weight)| *u *= -weight);
        residual.iter_mut().enumerate().for_each(|(place, rest)| *rest -= dot(rows, place, f));
        let (mut direction, mut solved, mut image) = (array![0.0; height], Array::new(), array![0.0; height]);
        let (mut change, mut last_size) = (array![0.0; f.len()], f64::INFINITY);
        let mut largest = f64::INFINITY;
        for _ in 0..MOST_GRADIENT_STEPS {
            pace.poll()?;
            solved.clone_from(&residual);
            self.gram.solve_placed(&mut solved);
            let size: f64 = residual.iter().zip(&solved).map(|(a, b)| a * b).sum();
            direction.iter_mut().zip(&solved).for_each(|(old, new)| *old = new + size / last_size * *old);
            for (line, (change, weight)) in change.iter_mut().zip(&self.line_weights).enumerate() {
                *change = weight * dot(lines, line, &direction);
            }
            let mut curvature = 0.0;
            for (place, image) in image.iter_mut().enumerate() {
                *image = self.diagonal[place] * direction[place] + dot(rows, place, &change);
                curvature += *image * direction[place];
            }
            let step = size / curvature;
            if !(step.is_finite() && step != 0.0) {
                break;
            }
            let left = residual.iter().zip(&image).fold(0.0, |left, (a, b)| f64::max(left, (a - step * b).abs()));
            // Rounding errors have taken over.
            if left > 10.0 * largest {
                break;
            }
            residual.iter_mut().zip(&image).for_each(|(rest, image)| *rest -= step * image);
            w.iter_mut().zip(&direction).for_each(|(w, direction)| *w += step * direction);
            f.iter_mut().zip(&change).for_each(|(u, change)| *u += step * change);
            if left <= tolerance {
                break;
            }
            (last_size, largest) = (size, largest.min(left));
        }
        g.iter_mut().zip(self.gram.cholesky().places()).for_each(|(g, &place)| *g = w[place as usize]);
        Ok(residual.iter().fold(0.0, |left, rest| rest.abs().max(left)))
    }
}

#[inline]
pub(super) fn dot(lists: &Lists<f64>, list: usize, vector: &[f64]) -> f64 {
    lists.iter(list).fold(0.0, |sum, (index, entry)| sum + entry * vector[index])
}
