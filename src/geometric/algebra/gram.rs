//! The Cholesky factor of a Gram matrix, in doubles.
//!
//! The cubic steps work a panel at a time, so that a time limit or an interrupt is seen at any dimension allowed. Threads
//! share out whole panels or blocks, so no sum changes its order with the number of threads.

use std::array::from_fn;

use super::matrix::Matrix;
use crate::arith::{Expired, Pace};
use crate::base::{Array, array};
use crate::geometric::tuning::{BLOCK, CHANGES_TOGETHER, LEAST_REMAINDER, VECTOR_GAIN};
use crate::linalg::kernels::{
    GROUP, PANEL, change_columns, dot, solve_block, substitute_backwards, substitute_forwards, tile,
};

/// [`PANEL`] rows of a lower triangular matrix, column by column up to the end of their diagonal block.
pub(super) type Panel = Array<[f64; PANEL]>;

/// The lower triangular L with `L Lᵀ = Σ scale_i² v_i v_iᵀ`, for the columns v_i of a matrix.
///
/// It holds its diagonal inverted, and is filled up to whole panels with an identity matrix.
#[derive(Clone)]
pub(crate) struct GramFactor {
    panels: Array<Panel>,
    order: usize,
}

impl GramFactor {
    /// `None` where doubles cannot tell that the sum is positive definite.
    pub fn new(vectors: &Matrix, scale: impl Fn(usize) -> f64, pace: &Pace) -> Result<Option<Self>, Expired> {
        let mut panels = diagonal_panels(std::iter::repeat_n(0.0, vectors.height()));
        add_squares(&mut panels, vectors, scale, pace)?;
        Self::of_panels(panels, vectors.height(), pace)
    }

    pub(super) fn of_panels(mut panels: Array<Panel>, order: usize, pace: &Pace) -> Result<Option<Self>, Expired> {
        for place in 0..panels.len() {
            pace.poll()?;
            let (done, rest) = panels.split_at_mut(place);
            let (left, block) = rest[0].split_at_mut(place * PANEL);
            // Each row of L is the row of the Gram matrix, whitened by the rows above it.
            let mut groups: [Array<[f64; GROUP]>; PANEL / GROUP] =
                from_fn(|part| left.iter().map(|entries| from_fn(|i| entries[part * GROUP + i])).collect());
            for panel in &*done {
                groups.iter_mut().for_each(|group| substitute(panel, group));
            }
            for (column, entries) in left.iter_mut().enumerate() {
                *entries = from_fn(|row| groups[row / GROUP][column][row % GROUP]);
            }
            for (group, columns) in groups.iter().zip(block.chunks_mut(GROUP)) {
                accumulate(columns, &tile(left, group), -1.0);
            }
            if !factor_block(block) {
                return Ok(None);
            }
        }
        Ok(Some(Self { panels, order }))
    }

    /// `L⁻¹ columns`.
    pub fn whiten_all(&self, columns: &Matrix, pace: &Pace) -> Result<Matrix, Expired> {
        let (size, mut whitened) = (columns.height(), columns.clone());
        let mut blocks: Array<&mut [f64]> = whitened.entries_mut().chunks_mut(BLOCK * size).collect();
        let run = |_, blocks: &mut [&mut [f64]]| {
            for block in blocks {
                let mut groups: Array<_> = block.chunks(GROUP * size).map(|group| self.pack(group, size)).collect();
                for panel in &self.panels {
                    pace.poll()?;
                    groups.iter_mut().for_each(|group| substitute(panel, group));
                }
                for (j, column) in block.chunks_mut(size).enumerate() {
                    column.iter_mut().zip(&groups[j / GROUP]).for_each(|(entry, group)| *entry = group[j % GROUP]);
                }
            }
            Ok(())
        };
        let work = size * size * columns.width() / 2 / VECTOR_GAIN;
        pace.split(&mut blocks, work, run).into_iter().collect::<Result<(), Expired>>()?;
        Ok(whitened)
    }

    /// `L⁻¹ vector`.
    pub fn whiten(&self, vector: &[f64]) -> Array<f64> {
        let mut solution = Array::from(vector);
        solution.resize(self.panels.len() * PANEL, 0.0);
        self.panels.iter().for_each(|panel| substitute_forwards(panel, &mut solution));
        solution.truncate(vector.len());
        solution
    }

    /// `(L Lᵀ)⁻¹ vector`.
    pub fn solve(&self, vector: &[f64]) -> Array<f64> {
        let mut solution = self.whiten(vector);
        solution.resize(self.panels.len() * PANEL, 0.0);
        self.panels.iter().rev().for_each(|panel| substitute_backwards(panel, &mut solution));
        solution.truncate(vector.len());
        solution
    }

    pub fn order(&self) -> usize {
        self.order
    }

    /// Adds to the matrix each term's weight times the square of its `vector`, by method C1 of Gill, Golub, Murray and
    /// Saunders. A no means that a negative weight has cancelled too many digits, and that the factor is spoilt.
    pub fn change<T>(
        &mut self,
        terms: &[(T, f64)],
        vector: impl Fn(&T) -> Array<f64>,
        pace: &Pace,
    ) -> Result<bool, Expired> {
        // Gains come first, so that losses cancel less.
        let gains_first = terms.iter().filter(|term| term.1 > 0.0).chain(terms.iter().filter(|term| term.1 < 0.0));
        for batch in gains_first.collect::<Array<_>>().chunks(CHANGES_TOGETHER) {
            pace.poll()?;
            let mut changes: Array<_> = batch.iter().map(|term| RankOneChange::new(vector(&term.0), term.1)).collect();
            for panel in &mut self.panels {
                if !changes.iter_mut().all(|change| change.pass(panel)) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Makes a row and its column those of the identity. A no spoils the factor.
    pub fn vacate(&mut self, place: usize, pace: &Pace) -> Result<bool, Expired> {
        let mut below = array![0.0; self.order];
        for row in place + 1..self.order {
            below[row] = std::mem::take(&mut self.panels[row / PANEL][place][row % PANEL]);
        }
        self.set_row(place, std::iter::repeat(0.0), 1.0);
        self.change(&[(below, 1.0)], Array::clone, pace)
    }

    /// Adds a last row, given its `products` with the others and its `diagonal`, unless it nearly depends on them.
    pub fn border(&mut self, products: &[f64], diagonal: f64) -> bool {
        let row = self.whiten(products);
        let pivot = diagonal - dot(&row, &row);
        let is_sound = pivot > LEAST_REMAINDER.powi(2) * diagonal;
        if is_sound {
            if self.order.is_multiple_of(PANEL) {
                let mut panel = array![[0.0; PANEL]; self.order + PANEL];
                (0..PANEL).for_each(|lane| panel[self.order + lane][lane] = 1.0);
                self.panels.push(panel);
            }
            self.set_row(self.order, row.into_iter(), pivot.sqrt());
            self.order += 1;
        }
        is_sound
    }

    fn set_row(&mut self, row: usize, left: impl Iterator<Item = f64>, diagonal: f64) {
        let entries = left.take(row).chain([diagonal.recip()]);
        self.panels[row / PANEL].iter_mut().zip(entries).for_each(|(column, entry)| column[row % PANEL] = entry);
    }

    /// `ln det L`.
    pub fn log_determinant(&self) -> f64 {
        -(0..self.panels.len() * PANEL).map(|row| self.panels[row / PANEL][row][row % PANEL].ln()).sum::<f64>()
    }

    /// Up to [`GROUP`] columns of `size` entries, side by side.
    fn pack(&self, columns: &[f64], size: usize) -> Array<[f64; GROUP]> {
        let mut group = array![[0.0; GROUP]; self.panels.len() * PANEL];
        for (j, column) in columns.chunks(size).enumerate() {
            group.iter_mut().zip(column).for_each(|(entries, &value)| entries[j] = value);
        }
        group
    }
}

/// A weighted square on its way down through a factor.
struct RankOneChange {
    vector: Array<f64>,
    /// The first column that changes, and for each one from there on what [`change_columns`] takes.
    first: usize,
    steps: Array<[f64; 3]>,
    weight: f64,
    /// The factor by which the determinant has changed so far.
    growth: f64,
}

impl RankOneChange {
    fn new(mut vector: Array<f64>, weight: f64) -> Self {
        vector.resize(vector.len().next_multiple_of(PANEL), 0.0);
        let first = vector.iter().take_while(|entry| **entry == 0.0).count() / PANEL * PANEL;
        Self { steps: Array::with_capacity(vector.len() - first), vector, first, weight, growth: 1.0 }
    }

    fn pass(&mut self, panel: &mut [[f64; PANEL]]) -> bool {
        let (left, block) = panel.split_last_chunk_mut::<PANEL>().expect("a panel ends in its diagonal block");
        if left.len() < self.first {
            return true;
        }
        let own = from_fn(|lane| self.vector[left.len() + lane]);
        let mut rest = change_columns(&mut left[self.first..], &self.steps, own);
        for (lane, column) in block.iter_mut().enumerate() {
            let solved = rest[lane] * column[lane];
            let growth = 1.0 + self.weight * solved * solved;
            let (root, inverse) = (growth.sqrt(), growth.sqrt().recip());
            let share = self.weight * solved * inverse;
            (self.weight, self.growth) = (self.weight * inverse * inverse, self.growth * growth);
            column[lane] *= inverse;
            for row in lane + 1..PANEL {
                rest[row] -= solved * column[row];
                column[row] = root * column[row] + share * rest[row];
            }
            self.steps.push([solved, root, share]);
        }
        (LEAST_REMAINDER..LEAST_REMAINDER.powi(-2)).contains(&self.growth) && self.weight.is_finite()
    }
}

pub(super) fn diagonal_panels(diagonal: impl ExactSizeIterator<Item = f64>) -> Array<Panel> {
    let count = diagonal.len().div_ceil(PANEL);
    let mut panels: Array<Panel> = (1..=count).map(|end| array![[0.0; PANEL]; end * PANEL]).collect();
    let filled = diagonal.chain(std::iter::repeat(1.0)).take(count * PANEL);
    filled.enumerate().for_each(|(row, value)| panels[row / PANEL][row][row % PANEL] = value);
    panels
}

/// Adds to the lower triangle in `panels`.
pub(super) fn add_squares(
    panels: &mut [Panel],
    vectors: &Matrix,
    scale: impl Fn(usize) -> f64,
    pace: &Pace,
) -> Result<(), Expired> {
    let (size, count) = (vectors.height(), panels.len());
    for start in (0..vectors.width()).step_by(BLOCK) {
        let width = BLOCK.min(vectors.width() - start);
        let mut groups = array![[0.0; GROUP]; width * count * PANEL / GROUP];
        for j in 0..width {
            let factor = scale(start + j);
            for (entries, values) in groups[j..].iter_mut().step_by(width).zip(vectors.column(start + j).chunks(GROUP))
            {
                entries.iter_mut().zip(values).for_each(|(entry, value)| *entry = value * factor);
            }
        }
        let run = |first: usize, part: &mut [Panel]| {
            let mut own = array![[0.0; PANEL]; width];
            for (place, panel) in (first..).zip(part) {
                pace.poll()?;
                for (j, entries) in own.iter_mut().enumerate() {
                    *entries = from_fn(|row| groups[(place * PANEL + row) / GROUP * width + j][row % GROUP]);
                }
                for (columns, group) in panel.chunks_mut(GROUP).zip(groups.chunks(width)) {
                    accumulate(columns, &tile(&own, group), 1.0);
                }
            }
            Ok(())
        };
        pace.split(panels, size * size * width / 2 / VECTOR_GAIN, run).into_iter().collect::<Result<(), _>>()?;
    }
    Ok(())
}

fn accumulate(columns: &mut [[f64; PANEL]], tile: &[[f64; PANEL]; GROUP], sign: f64) {
    columns.as_flattened_mut().iter_mut().zip(tile.as_flattened()).for_each(|(entry, value)| *entry += sign * value);
}

/// Forward substitution for the rows of `panel`, in a group whose earlier entries are solved.
fn substitute(panel: &[[f64; PANEL]], group: &mut [[f64; GROUP]]) {
    let (left, block) = panel.split_last_chunk().expect("a panel ends in its diagonal block");
    let known = tile(left, group);
    solve_block(block, &known, group[left.len()..].first_chunk_mut().expect("a group fills whole panels"));
}

/// Factors a diagonal block in place, and tells whether it is positive definite.
fn factor_block(block: &mut [[f64; PANEL]]) -> bool {
    for column in 0..PANEL {
        let pivot = block[column][column];
        if pivot <= 0.0 || !pivot.is_finite() {
            return false;
        }
        let inverse = pivot.sqrt().recip();
        let entries = block[column].map(|entry| entry * inverse);
        for later in column + 1..PANEL {
            (later..PANEL).for_each(|row| block[later][row] -= entries[row] * entries[later]);
        }
        block[column] = entries;
        block[column][column] = inverse;
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_factor_of_any_size_solves_its_system_to_the_same_bits_on_any_threads() {
        for size in (1..=2 * PANEL + 1).chain([3 * BLOCK + 5]) {
            let (rng, mut vectors) = (&mut fastrand::Rng::with_seed(1), Matrix::zeros(size, 2 * size + 1));
            vectors.entries_mut().fill_with(|| rng.f64() - 0.5);
            let x: Array<f64> = (0..size).map(|_| rng.f64()).collect();
            let image = vectors.times(&vectors.transpose_times(&x));
            let [alone, shared] = [1, 3].map(|threads| {
                let pace = Pace { threads, ..Pace::default() };
                let factor = GramFactor::new(&vectors, |_| 2.0, &pace).unwrap().unwrap();
                (factor.solve(&image), factor.whiten_all(&vectors, &pace).unwrap())
            });
            assert!(alone.0.iter().zip(&x).all(|(found, wanted)| (4.0 * found - wanted).abs() < 1e-9), "{size}");
            let leverages: f64 = (0..vectors.width()).flat_map(|j| alone.1.column(j)).map(|a| 4.0 * a * a).sum();
            assert!((leverages - size as f64).abs() < 1e-6, "{size}");
            assert!(alone == shared);
        }
    }

    #[test]
    fn a_singular_or_spoilt_sum_has_no_factor() {
        for spoilt in [0.0, f64::NAN, f64::INFINITY] {
            let mut vectors = Matrix::identity(BLOCK + 2);
            vectors.column_mut(BLOCK + 1)[BLOCK + 1] = spoilt;
            assert!(GramFactor::new(&vectors, |_| 1.0, &Pace::default()).unwrap().is_none(), "{spoilt}");
        }
    }
}
