//! The few dense kernels that the engine takes from faer, each instantiated once, for doubles.
//!
//! The cubic ones work a block at a time, so that a time limit or an interrupt is seen at any dimension allowed. Threads
//! share out whole blocks, and faer runs each alone, so no sum changes its order with the number of threads.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::matmul::matmul;
use faer::linalg::triangular_solve::solve_lower_triangular_in_place;
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Accum, Col, ColRef, Mat, MatMut, MatRef, Par};

use crate::arith::{Expired, Pace};
use crate::base::Array;

/// Columns between two looks at the clock. Wider blocks are faster and answer an interrupt later.
const BLOCK: usize = 96;

/// The kernels do about this many multiplications in the time of one simple operation.
const VECTOR_GAIN: usize = 8;

/// `target += scale * left * right`.
pub(crate) fn add_product(target: MatMut<'_, f64>, left: MatRef<'_, f64>, right: MatRef<'_, f64>, scale: f64) {
    matmul(target, Accum::Add, left, right, scale, Par::Seq);
}

pub(crate) fn times(matrix: MatRef<'_, f64>, vector: ColRef<'_, f64>) -> Col<f64> {
    let mut product = Col::zeros(matrix.nrows());
    add_product(product.as_mat_mut(), matrix, vector.as_mat(), 1.0);
    product
}

pub(crate) fn column(values: &[f64]) -> Col<f64> {
    Col::from_fn(values.len(), |i| values[i])
}

pub(crate) fn dot(a: &Col<f64>, b: &Col<f64>) -> f64 {
    a.iter().zip(b.iter()).map(|(a, b)| a * b).sum()
}

fn blocks(len: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..len).step_by(BLOCK).map(move |start| (start, BLOCK.min(len - start)))
}

/// Runs `job(first column, block)` on each block of columns, on as many threads as `work` operations pay for.
fn for_each_block(
    mut rest: MatMut<'_, f64>,
    work: usize,
    pace: &Pace,
    job: &(dyn Fn(usize, MatMut<'_, f64>) + Sync),
) -> Result<(), Expired> {
    let mut parts = Array::new();
    for (start, width) in blocks(rest.ncols()) {
        let block;
        (block, rest) = rest.split_at_col_mut(width);
        parts.push((start, block));
    }
    let run = |_, parts: &mut [(usize, MatMut<'_, f64>)]| {
        parts.iter_mut().try_for_each(|(start, block)| pace.poll().map(|()| job(*start, block.rb_mut())))
    };
    pace.split(&mut parts, work / VECTOR_GAIN, run).into_iter().collect()
}

/// The lower triangular L with `L Lᵀ = Σ scale_i² v_i v_iᵀ`, for the columns v_i of a matrix.
pub(crate) struct GramFactor(Mat<f64>);

impl GramFactor {
    /// `None` where doubles cannot tell that the sum is positive definite.
    pub fn new(vectors: MatRef<'_, f64>, scale: impl Fn(usize) -> f64, pace: &Pace) -> Result<Option<Self>, Expired> {
        let size = vectors.nrows();
        let mut gram = Mat::zeros(size, size);
        for (start, width) in blocks(vectors.ncols()) {
            pace.poll()?;
            let scales: Array<f64> = (start..start + width).map(&scale).collect();
            let scaled = Mat::from_fn(size, width, |i, j| vectors[(i, start + j)] * scales[j]);
            for_each_block(gram.as_mut(), size * size * width / 2, pace, &|first, block| {
                let (left, right) = (scaled.subrows(first, size - first), scaled.subrows(first, block.ncols()));
                add_product(block.subrows_mut(first, size - first), left, right.transpose(), 1.0);
            })?;
        }
        let mut buffer = MemBuffer::new(cholesky_in_place_scratch::<f64>(BLOCK, Par::Seq, Default::default()));
        for (start, width) in blocks(size) {
            pace.poll()?;
            let (done, mut panel) = gram.submatrix_mut(start, 0, size - start, start + width).split_at_col_mut(start);
            add_product(panel.rb_mut(), done.rb(), done.rb().subrows(0, width).transpose(), -1.0);
            let (mut diagonal, below) = panel.split_at_row_mut(width);
            let stack = MemStack::new(&mut buffer);
            if cholesky_in_place(diagonal.rb_mut(), Default::default(), Par::Seq, stack, Default::default()).is_err() {
                return Ok(None);
            }
            solve_lower_triangular_in_place(diagonal.rb(), below.transpose_mut(), Par::Seq);
        }
        Ok(Some(Self(gram)))
    }

    /// Multiplies `columns` by L⁻¹.
    pub fn whiten_all(&self, columns: MatMut<'_, f64>, pace: &Pace) -> Result<(), Expired> {
        let work = columns.nrows().pow(2) * columns.ncols() / 2;
        for_each_block(columns, work, pace, &|_, block| {
            solve_lower_triangular_in_place(self.0.as_ref(), block, Par::Seq)
        })
    }

    /// `L⁻¹ vector`.
    pub fn whiten(&self, mut vector: Col<f64>) -> Col<f64> {
        solve_lower_triangular_in_place(self.0.as_ref(), vector.as_mat_mut(), Par::Seq);
        vector
    }

    /// `(L Lᵀ)⁻¹ vector`.
    pub fn solve(&self, vector: Col<f64>) -> Col<f64> {
        let mut vector = self.whiten(vector);
        // Read backwards, the transpose is lower triangular too.
        let backwards = self.0.transpose().reverse_rows_and_cols();
        solve_lower_triangular_in_place(backwards, vector.as_mat_mut().reverse_rows_mut(), Par::Seq);
        vector
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_factor_of_several_blocks_solves_its_system_to_the_same_bits_on_any_threads() {
        let (size, rng) = (3 * BLOCK + 5, &mut fastrand::Rng::with_seed(1));
        let vectors = Mat::from_fn(size, 2 * size, |_, _| rng.f64() - 0.5);
        let x = Col::from_fn(size, |_| rng.f64());
        let weights: Array<f64> =
            (0..2 * size).map(|j| (0..size).map(|i| 4.0 * vectors[(i, j)] * x[i]).sum()).collect();
        let image =
            Col::from_fn(size, |i| weights.iter().enumerate().map(|(j, weight)| vectors[(i, j)] * weight).sum());
        let [alone, shared] = [1, 3].map(|threads| {
            let (pace, mut whitened) = (Pace { threads, ..Pace::default() }, vectors.clone());
            let factor = GramFactor::new(vectors.as_ref(), |_| 2.0, &pace).unwrap().unwrap();
            factor.whiten_all(whitened.as_mut(), &pace).unwrap();
            (factor.solve(image.clone()), whitened)
        });
        assert!(alone.0.iter().zip(x.iter()).all(|(found, wanted)| (found - wanted).abs() < 1e-9));
        let leverages: f64 = (0..2 * size).flat_map(|j| alone.1.col_as_slice(j)).map(|a| 4.0 * a * a).sum();
        assert!((leverages - size as f64).abs() < 1e-6);
        assert!(alone == shared);
    }

    #[test]
    fn a_singular_or_spoilt_sum_has_no_factor() {
        for spoilt in [0.0, f64::NAN, f64::INFINITY] {
            let last = BLOCK + 1;
            let vectors = Mat::from_fn(last + 1, last + 1, |i, j| {
                if i != j {
                    0.0
                } else if i < last {
                    1.0
                } else {
                    spoilt
                }
            });
            assert!(GramFactor::new(vectors.as_ref(), |_| 1.0, &Pace::default()).unwrap().is_none(), "{spoilt}");
        }
    }
}
