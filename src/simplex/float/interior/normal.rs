//! Newton's systems `[−P Bᵀ; B Q] [u; w] = [f; g]`, for positive diagonals P and Q, through `(Q + B P⁻¹ Bᵀ) w = …`.
//!
//! B is the LP's matrix or its transpose, and its columns are called *lines*. A few long ones would fill the factor, so
//! they stay out of the product, and border it instead.

use crate::arith::{Expired, Pace};
use crate::base::{Array, array};
use crate::linalg::{Cholesky, Lists, fill_order};
use crate::simplex::tuning::{MOST_GRADIENT_STEPS, work};

const NONE: u32 = u32::MAX;

/// The lines of B, and what their lengths tell.
pub(super) struct Outline {
    pub lines: Lists<f64>,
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

    fn is_long(&self, line: usize) -> bool {
        self.lines.len(line) > self.longest
    }

    /// The pattern of the product of the short lines, with or without the border.
    fn pattern(&self, rows: &Lists<()>, border: &[u32], pace: &Pace) -> Result<Lists<()>, Expired> {
        let (mut pattern, mut seen_by) = (Lists::default(), array![NONE; self.height]);
        let mut found = array![0; self.height + border.len() + 1];
        for row in 0..self.height {
            pace.poll()?;
            pace.afford(3 * pattern.bytes())?;
            let mut len = 0;
            seen_by[row] = row as u32;
            for &line in rows.indices(row) {
                if !self.is_long(line as usize) {
                    for &other in self.lines.indices(line as usize) {
                        found[len] = other as usize;
                        len += usize::from(std::mem::replace(&mut seen_by[other as usize], row as u32) != row as u32);
                    }
                } else if let Ok(at) = border.binary_search(&line) {
                    (found[len], len) = (self.height + at, len + 1);
                }
            }
            pattern.add(found[..len].iter().map(|&other| (other, ())));
        }
        border.iter().for_each(|&line| pattern.add(self.lines.iter(line as usize).map(|(row, _)| (row, ()))));
        Ok(pattern)
    }
}

pub(super) struct NormalEquations {
    /// B by lines and by rows. Rows go by their places in the factor, which increase along each line.
    lines: Lists<f64>,
    rows: Lists<f64>,
    /// The long lines, whose places follow those of the rows.
    border: Array<u32>,
    cholesky: Cholesky,
    /// P⁻¹ by line, and Q by place.
    line_weights: Array<f64>,
    diagonal: Array<f64>,
    /// The work of a factorisation, and of the rest of an iteration.
    pub work: [f64; 2],
}

impl NormalEquations {
    /// Gives `None` if an iteration would take more than `most_work`, or more memory than there is.
    pub fn new(outline: &Outline, most_work: f64, pace: &Pace) -> Result<Option<Self>, Expired> {
        let (height, count) = (outline.height, outline.lines.count());
        let mut pattern_by_row = Lists::default();
        pattern_by_row.transpose(&outline.lines, height, 0, drop);
        let mut pattern = outline.pattern(&pattern_by_row, &[], pace)?;
        let most_products = (most_work - outline.least_work()) / work::PRODUCT;
        let Some(mut order) = fill_order(&pattern, most_products, pace)? else { return Ok(None) };
        let border: Array<u32> = (0..count as u32).filter(|&line| outline.is_long(line as usize)).collect();
        if !border.is_empty() {
            pattern = outline.pattern(&pattern_by_row, &border, pace)?;
            order.extend(height as u32..(height + border.len()) as u32);
        }
        let cholesky = Cholesky::new(&pattern, &order, height, pace)?;
        pace.afford(cholesky.entries() * size_of::<f64>() + 4 * outline.lines.bytes())?;

        let (mut lines, mut rows) = (outline.lines.clone(), Lists::default());
        lines.rename(cholesky.places());
        rows.transpose(&lines, height, 0, |entry| entry);
        lines.transpose(&rows, count, 0, |entry| entry);
        let ((products, scattered), forming) = (cholesky.operations(), work::PAIR * outline.pairs);
        let work = [
            forming + work::PRODUCT * products + work::SCATTERED * scattered,
            outline.least_work() - forming + work::FACTOR_ENTRY * cholesky.entries() as f64,
        ];
        let (line_weights, diagonal) = (array![0.0; count], array![0.0; height]);
        let equations = Self { lines, rows, border, cholesky, line_weights, diagonal, work };
        Ok((work[0] + work[1] <= most_work).then_some(equations))
    }

    /// Factors for the diagonals `p`, by line, and `q`, by row.
    pub fn factor(&mut self, p: &[f64], q: &[f64], pace: &Pace) -> Result<(), Expired> {
        let Self { lines, rows, border, cholesky, line_weights, diagonal, .. } = self;
        line_weights.iter_mut().zip(p).for_each(|(weight, p)| *weight = 1.0 / p);
        q.iter().zip(cholesky.places()).for_each(|(&q, &place)| diagonal[place as usize] = q);
        // For a short line, how many of its rows have passed. For a long one, its place, which is more than any length.
        let (mut cursors, height) = (array![0; lines.count()], rows.count());
        border.iter().enumerate().for_each(|(at, &line)| cursors[line as usize] = (height + at) as u32);
        cholesky.factor(
            |place, column| {
                if place >= height {
                    return column.add(place, -p[border[place - height] as usize]);
                }
                let mut own = diagonal[place];
                for (line, entry) in rows.iter(place) {
                    let (cursor, scaled) = (cursors[line] as usize, entry * line_weights[line]);
                    if cursor >= height {
                        column.add(cursor, entry);
                        continue;
                    }
                    let (places, entries) = lines.get(line);
                    for (&other, &entry) in places[cursor + 1..].iter().zip(&entries[cursor + 1..]) {
                        column.add(other as usize, scaled * entry);
                    }
                    (own, cursors[line]) = (own + scaled * entry, cursor as u32 + 1);
                }
                column.add(place, own);
            },
            pace,
        )
    }

    /// Replaces `f` by u and `g` by w. Conjugate gradients make up for the factor's errors, until no equation of the
    /// second kind is off by more than `tolerance`. Those of the first kind hold as they are. Gives how far
    /// off they remain.
    pub fn solve(&self, f: &mut [f64], g: &mut [f64], tolerance: f64, pace: &Pace) -> Result<f64, Expired> {
        let (height, places) = (g.len(), self.cholesky.places());
        let (mut residual, mut w) = (array![0.0; height], array![0.0; height]);
        g.iter().zip(places).for_each(|(&g, &place)| residual[place as usize] = g);
        f.iter_mut().zip(&self.line_weights).for_each(|(u, weight)| *u *= -weight);
        residual.iter_mut().enumerate().for_each(|(place, rest)| *rest -= dot(&self.rows, place, f));
        let (mut direction, mut solved, mut image) = (array![0.0; height], Array::new(), array![0.0; height]);
        let (mut change, mut last_size) = (array![0.0; f.len()], f64::INFINITY);
        let mut largest = f64::INFINITY;
        for _ in 0..MOST_GRADIENT_STEPS {
            pace.poll()?;
            solved.clone_from(&residual);
            solved.resize(places.len() + 1, 0.0);
            self.cholesky.solve(&mut solved);
            let size: f64 = residual.iter().zip(&solved).map(|(a, b)| a * b).sum();
            direction.iter_mut().zip(&solved).for_each(|(old, new)| *old = new + size / last_size * *old);
            for (line, (change, weight)) in change.iter_mut().zip(&self.line_weights).enumerate() {
                *change = weight * dot(&self.lines, line, &direction);
            }
            let mut curvature = 0.0;
            for (place, image) in image.iter_mut().enumerate() {
                *image = self.diagonal[place] * direction[place] + dot(&self.rows, place, &change);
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
        g.iter_mut().zip(places).for_each(|(g, &place)| *g = w[place as usize]);
        Ok(residual.iter().fold(0.0, |left, rest| rest.abs().max(left)))
    }
}

#[inline]
pub(super) fn dot(lists: &Lists<f64>, list: usize, vector: &[f64]) -> f64 {
    lists.iter(list).fold(0.0, |sum, (index, entry)| sum + entry * vector[index])
}
