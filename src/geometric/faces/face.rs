//! The subspace on which some rows are tight (section 3.1), by an integer basis, and the Euclidean norm on it.

use dashu::base::{AbsOrd, BitTest};
use faer::Mat;

use crate::arith::{Expired, IBig, Pace};
use crate::base::{Array, array};
use crate::geometric::algebra::{
    GramFactor, Sparse, Tableau, column, direction, log_size, poll_at, shifted, to_double, to_integer,
};

/// No entry of the basis is more than this many bits longer than its pivots. Fewer bits cost more exchanges, and more
/// bits make the inner methods run longer.
const IMBALANCE: usize = 2;

/// The basis is an identity matrix on some free columns, and is kept small on the others, so it is well conditioned.
/// Integer coordinates give a point that lies exactly on the face.
#[derive(Clone)]
pub(crate) struct Face(Tableau);

impl Face {
    pub fn whole(dimension: usize) -> Self {
        Self(Tableau::identity(dimension))
    }

    pub fn dimension(&self) -> usize {
        self.0.lines().len()
    }

    pub fn basis(&self) -> &[Sparse] {
        self.0.lines()
    }

    pub fn tableau(&self) -> &Tableau {
        &self.0
    }

    /// The linear form in the face's coordinates. Images are dependent just when the projections `v^F` are.
    pub fn image(&self, form: &Sparse, pace: &Pace) -> Result<Array<IBig>, Expired> {
        self.0.image(form, pace)
    }

    pub fn annuls(&self, form: &Sparse, pace: &Pace) -> Result<bool, Expired> {
        pace.poll()?;
        let dense = form.to_dense(self.0.width());
        for (step, line) in self.basis().iter().enumerate() {
            poll_at(step, pace)?;
            if !line.dot(&dense).is_zero() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn point(&self, coordinates: &[IBig], pace: &Pace) -> Result<Array<IBig>, Expired> {
        let mut point = array![IBig::ZERO; self.0.width()];
        for (step, (line, coordinate)) in self.basis().iter().zip(coordinates).enumerate() {
            poll_at(step, pace)?;
            line.add_to(&mut point, coordinate);
        }
        Ok(point)
    }

    /// Makes `row` tight, and tells whether the face lost a dimension by it.
    pub fn tighten(&mut self, row: &Sparse, pace: &Pace) -> Result<bool, Expired> {
        let image = self.image(row, pace)?;
        let largest = (0..image.len()).max_by(|&a, &b| image[a].abs_cmp(&image[b]));
        let Some(slot) = largest.filter(|&slot| !image[slot].is_zero()) else { return Ok(false) };
        self.0.pivot(slot, &image, pace)?;
        self.0.retire(slot);
        // Each exchange multiplies the determinant, which Hadamard's bound limits, so this ends.
        while let Some((slot, column)) = self.outsized_entry() {
            self.0.pivot(slot, &self.image(&Sparse::unit(column), pace)?, pace)?;
        }
        Ok(true)
    }

    fn outsized_entry(&self) -> Option<(usize, usize)> {
        let entries = self.basis().iter().enumerate().flat_map(|(slot, line)| {
            line.entries().iter().map(move |(column, value)| (value.bit_len(), slot, *column))
        });
        let (bits, slot, column) = entries.max()?;
        (bits > self.0.determinant().bit_len() + IMBALANCE).then_some((slot, column))
    }

    pub fn metric<'a>(&'a self, pace: &'a Pace) -> Result<Metric<'a>, Expired> {
        pace.afford(size_of::<f64>() * self.dimension() * (self.dimension() + self.0.width()))?;
        let bits = self.0.determinant().bit_len() as isize;
        let pivot = to_double(self.0.determinant(), -bits);
        let mut basis = Mat::zeros(self.dimension(), self.0.width());
        let mut squares = 0.0;
        for (slot, line) in self.basis().iter().enumerate() {
            for (column, value) in line.entries() {
                let entry = to_double(value, -bits) / pivot;
                (basis[(slot, *column)], squares) = (entry, squares + entry * entry);
            }
        }
        let factor = GramFactor::new(basis.as_ref(), |_| 1.0, pace)?.expect("the Gram matrix is at least the identity");
        let log_distortion = (1.0 + squares - self.dimension() as f64).max(1.0).log2() / 2.0;
        Ok(Metric { face: self, pace, factor, log_distortion })
    }
}

/// The norm of the original space, which is the one that δ and Lemma 3.4 speak of.
pub(crate) struct Metric<'a> {
    face: &'a Face,
    pace: &'a Pace,
    /// Of the basis over its determinant.
    factor: GramFactor,
    log_distortion: f64,
}

impl Metric<'_> {
    pub fn face(&self) -> &Face {
        self.face
    }

    /// The binary logarithm of a bound on the basis's condition number.
    pub fn log_distortion(&self) -> f64 {
        self.log_distortion
    }

    /// The binary logarithm of `‖form^F‖`.
    pub fn log_norm(&self, form: &Sparse) -> Result<f64, Expired> {
        let (unit, log_length) = direction(&self.face.image(form, self.pace)?);
        let whitened = self.factor.whiten(column(&unit));
        Ok(whitened.iter().map(|value| value * value).sum::<f64>().log2() / 2.0 + log_length
            - log_size(self.face.0.determinant()))
    }

    /// A positive multiple of a point exactly on the face, and close to the orthogonal projection of `point`: the error
    /// is about `2^-bits` of the distance moved.
    pub fn project(&self, point: &[IBig], bits: isize) -> Result<Array<IBig>, Expired> {
        let determinant = self.face.0.determinant();
        let log_pivot = log_size(determinant);
        // The coordinates so far are `coordinates / 2^scale`, on the basis over its determinant.
        let (mut coordinates, scale) = (array![IBig::ZERO; self.face.dimension()], 2 * bits);
        let target: Array<IBig> = point.iter().map(|value| shifted(value * determinant, scale)).collect();
        let mut log_last = f64::INFINITY;
        loop {
            let reached = self.face.point(&coordinates, self.pace)?;
            let error =
                Sparse::from_dense(target.iter().zip(&reached).map(|(target, reached)| target - reached).collect());
            let (unit, log_image) = direction(&self.face.image(&error, self.pace)?);
            let log_along = log_image - log_pivot;
            if log_along < error.direction().1 - bits as f64 || log_along >= log_last - 1.0 || !log_along.is_finite() {
                break;
            }
            let (step, log_step) = (self.factor.solve(column(&unit)), log_along - log_pivot);
            for (coordinate, value) in coordinates.iter_mut().zip(step.iter()) {
                *coordinate += to_integer(value * log_step.fract().exp2(), log_step as isize);
            }
            log_last = log_along;
        }
        // Bits below the wanted accuracy would only make the oracle's numbers longer.
        let reached = self.face.point(&coordinates, self.pace)?;
        let moved: Array<IBig> = target.iter().zip(&reached).map(|(target, reached)| target - reached).collect();
        let spare = (direction(&moved).1 - log_pivot - bits as f64).max(0.0) as usize;
        self.face.point(&coordinates.iter().map(|value| value >> spare).collect::<Array<_>>(), self.pace)
    }
}
