//! The subspace on which some rows are tight (section 3.1), by an integer basis, and the Euclidean norm on it.

use std::sync::OnceLock;

use dashu::base::{AbsOrd, BitTest};

use super::combination::Fraction;
use crate::arith::{Expired, IBig, Pace};
use crate::base::{Array, array};
use crate::geometric::algebra::{
    GramFactor, Matrix, Sparse, Tableau, direction, log_size, poll_at, shifted, to_double, to_integer,
};
use crate::geometric::tuning::IMBALANCE;

/// The basis is an identity matrix on some free columns, and is kept small on the others, so it is well conditioned.
/// Integer coordinates give a point that lies exactly on the face.
#[derive(Clone)]
pub(crate) struct Face {
    tableau: Tableau,
    /// The factor and the distortion of its [`Metric`], once that has been asked for.
    gram: OnceLock<(GramFactor, f64)>,
}

impl Face {
    pub fn whole(dimension: usize) -> Self {
        Self { tableau: Tableau::identity(dimension), gram: OnceLock::new() }
    }

    pub fn dimension(&self) -> usize {
        self.tableau.lines().len()
    }

    pub fn basis(&self) -> &[Sparse] {
        self.tableau.lines()
    }

    pub fn tableau(&self) -> &Tableau {
        &self.tableau
    }

    /// The linear form in the face's coordinates. Images are dependent just when the projections `v^F` are.
    pub fn image(&self, form: &Sparse, pace: &Pace) -> Result<Array<IBig>, Expired> {
        self.tableau.image(form, pace)
    }

    pub fn annuls(&self, form: &Sparse, pace: &Pace) -> Result<bool, Expired> {
        pace.poll()?;
        let dense = form.to_dense(self.tableau.width());
        for (step, line) in self.basis().iter().enumerate() {
            poll_at(step, pace)?;
            if !line.dot(&dense).is_zero() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn point(&self, coordinates: &[IBig], pace: &Pace) -> Result<Array<IBig>, Expired> {
        let mut point = array![IBig::ZERO; self.tableau.width()];
        for (step, (line, coordinate)) in self.basis().iter().zip(coordinates).enumerate() {
            poll_at(step, pace)?;
            line.add_to(&mut point, coordinate);
        }
        Ok(point)
    }

    /// Makes `row` tight, and tells whether the face lost a dimension by it. A face on which this expires is spoilt.
    pub fn tighten(&mut self, row: &Sparse, pace: &Pace) -> Result<bool, Expired> {
        let image = self.image(row, pace)?;
        let largest = (0..image.len()).max_by(|&a, &b| image[a].abs_cmp(&image[b]));
        let Some(slot) = largest.filter(|&slot| !image[slot].is_zero()) else { return Ok(false) };
        self.gram.take();
        self.tableau.pivot(slot, &image, pace)?;
        self.tableau.retire(slot);
        // Each exchange multiplies the determinant, which Hadamard's bound limits, so this ends.
        while let Some((slot, column)) = self.outsized_entry() {
            self.tableau.pivot(slot, &self.image(&Sparse::unit(column), pace)?, pace)?;
        }
        Ok(true)
    }

    fn outsized_entry(&self) -> Option<(usize, usize)> {
        let entries = self.basis().iter().enumerate().flat_map(|(slot, line)| {
            line.entries().iter().map(move |(column, value)| (value.bit_len(), slot, *column))
        });
        let (bits, slot, column) = entries.max()?;
        (bits > self.tableau.determinant().bit_len() + IMBALANCE).then_some((slot, column))
    }

    pub fn metric<'a>(&'a self, pace: &'a Pace) -> Result<Metric<'a>, Expired> {
        let (factor, log_distortion) = match self.gram.get() {
            Some(gram) => gram,
            None => self.factor_gram(pace).map(|gram| self.gram.get_or_init(|| gram))?,
        };
        Ok(Metric { face: self, pace, factor, log_distortion: *log_distortion })
    }

    fn factor_gram(&self, pace: &Pace) -> Result<(GramFactor, f64), Expired> {
        pace.afford(size_of::<f64>() * self.dimension() * (self.dimension() + self.tableau.width()))?;
        let bits = self.tableau.determinant().bit_len() as isize;
        let pivot = to_double(self.tableau.determinant(), -bits);
        let mut basis = Matrix::zeros(self.dimension(), self.tableau.width());
        let mut squares = 0.0;
        for (slot, line) in self.basis().iter().enumerate() {
            for (column, value) in line.entries() {
                let entry = to_double(value, -bits) / pivot;
                (basis.column_mut(*column)[slot], squares) = (entry, squares + entry * entry);
            }
        }
        let factor = GramFactor::new(&basis, |_| 1.0, pace)?.expect("the Gram matrix is at least the identity");
        let log_distortion = (1.0 + squares - self.dimension() as f64).max(1.0).log2() / 2.0;
        Ok((factor, log_distortion))
    }
}

/// The norm of the original space, which is the one that δ and Lemma 3.4 speak of.
pub(crate) struct Metric<'a> {
    face: &'a Face,
    pace: &'a Pace,
    /// Of the basis over its determinant.
    factor: &'a GramFactor,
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
        let whitened = self.factor.whiten(&unit);
        Ok(whitened.iter().map(|value| value * value).sum::<f64>().log2() / 2.0 + log_length
            - log_size(self.face.tableau.determinant()))
    }

    pub fn log_fraction_norm(&self, vector: &Fraction) -> Result<f64, Expired> {
        Ok(self.log_norm(&vector.numerators)? - log_size(&vector.denominator.clone().into()))
    }

    /// A positive multiple of a point exactly on the face, and close to the orthogonal projection of `point`: the error
    /// is about `2^-bits` of the distance moved.
    pub fn project(&self, point: &[IBig], bits: isize) -> Result<Array<IBig>, Expired> {
        let determinant = self.face.tableau.determinant();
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
            let (step, log_step) = (self.factor.solve(&unit), log_along - log_pivot);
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
