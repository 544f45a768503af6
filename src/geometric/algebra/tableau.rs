//! Fraction-free Gauss-Jordan elimination, which both faces and circuits are made of.

use super::sparse::{Sparse, is_negative, products};
use crate::arith::{Expired, IBig, Pace};
use crate::base::Array;

/// Some rows of `D · B⁻¹`, for an integer basis B of the whole space and `D = |det B|`.
///
/// The line of a slot has product D with that slot's basis vector, and product 0 with all the others. Every entry is
/// a minor of B, so the numbers grow no more than they must.
#[derive(Clone)]
pub(crate) struct Tableau {
    lines: Array<Sparse>,
    determinant: IBig,
    width: usize,
}

impl Tableau {
    pub fn identity(width: usize) -> Self {
        Self { lines: (0..width).map(Sparse::unit).collect(), determinant: IBig::ONE, width }
    }

    pub fn lines(&self) -> &[Sparse] {
        &self.lines
    }

    /// Positive.
    pub fn determinant(&self) -> &IBig {
        &self.determinant
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// D times the coordinates of `vector` in the slots.
    pub fn image(&self, vector: &Sparse, pace: &Pace) -> Result<Array<IBig>, Expired> {
        products(&self.lines, &vector.to_dense(self.width), pace)
    }

    /// Puts the vector with this `image` into `slot`, where its image is not zero.
    pub fn pivot(&mut self, slot: usize, image: &[IBig], pace: &Pace) -> Result<(), Expired> {
        let mut pivot_line = std::mem::take(&mut self.lines[slot]);
        let mut pivot = image[slot].clone();
        if is_negative(&pivot) {
            (pivot_line, pivot) = (pivot_line.negated(), -pivot);
        }
        let mut bytes = 0;
        for (other, (line, entry)) in self.lines.iter_mut().zip(image).enumerate() {
            if other != slot && !(entry.is_zero() && pivot == self.determinant) {
                pace.poll()?;
                *line = line.blend(&pivot, &pivot_line, &-entry, &self.determinant);
                bytes += line.bytes();
                pace.afford(bytes)?;
            }
        }
        (self.lines[slot], self.determinant) = (pivot_line, pivot);
        Ok(())
    }

    /// Updates the image `other` for the pivot that is about to be made with these arguments.
    pub fn carry(&self, other: &mut [IBig], slot: usize, image: &[IBig]) {
        let (pivot, own) = if is_negative(&image[slot]) {
            (-&image[slot], -&other[slot])
        } else {
            (image[slot].clone(), other[slot].clone())
        };
        for (value, entry) in other.iter_mut().zip(image) {
            *value = (&*value * &pivot - entry * &own) / &self.determinant;
        }
        other[slot] = own;
    }

    /// Forgets the line of `slot`. Those that stay are orthogonal to its basis vector for good.
    pub fn retire(&mut self, slot: usize) {
        self.lines.remove(slot);
    }
}
