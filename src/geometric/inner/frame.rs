//! A change of coordinates held in integers of any size, so that doubles suffice for a polytope of any thinness.

use super::search::Cut;
use crate::arith::{Expired, IBig, Pace};
use crate::base::{Array, array};
use crate::geometric::algebra::{Matrix, Sparse, direction, log_size, poll_at, products, shifted, to_integer};
use crate::geometric::tuning::FRAME_FRACTION_BITS;

/// `x = (origin + Σ u_j axes[j]) / 2^bits` for local coordinates u. Axis j has no entry past j.
pub(super) struct LocalFrame {
    origin: Array<IBig>,
    axes: Array<Sparse>,
    bits: isize,
}

/// `numerators / 2^bits`.
pub(super) struct DyadicPoint {
    numerators: Array<IBig>,
    bits: isize,
}

impl DyadicPoint {
    /// The point times `2^bits`, to the nearest integers.
    pub fn rounded(&self, bits: isize) -> Array<IBig> {
        self.numerators.iter().map(|value| (shifted(value.clone(), bits - self.bits + 1) + IBig::ONE) >> 1).collect()
    }

    /// `normal · self / 2^log_unit`.
    pub fn slack(&self, normal: &Sparse, log_unit: f64) -> f64 {
        let value = normal.dot(&self.numerators);
        let size = (log_size(&value) - self.bits as f64 - log_unit).exp2();
        if value < IBig::ZERO { -size } else { size }
    }
}

impl LocalFrame {
    pub fn identity(dimension: usize) -> Self {
        Self { origin: array![IBig::ZERO; dimension], axes: (0..dimension).map(Sparse::unit).collect(), bits: 0 }
    }

    pub fn point(&self, local: &[f64], pace: &Pace) -> Result<DyadicPoint, Expired> {
        let mut numerators: Array<IBig> =
            self.origin.iter().map(|value| shifted(value.clone(), FRAME_FRACTION_BITS)).collect();
        for (j, (axis, &coordinate)) in self.axes.iter().zip(local.iter()).enumerate() {
            poll_at(j, pace)?;
            axis.add_to(&mut numerators, &to_integer(coordinate, FRAME_FRACTION_BITS));
        }
        Ok(DyadicPoint { numerators, bits: self.bits + FRAME_FRACTION_BITS })
    }

    /// The linear form `dense` in local coordinates: its direction, and the binary logarithm of its norm.
    pub fn local_form(&self, dense: &[IBig], pace: &Pace) -> Result<(Array<f64>, f64), Expired> {
        let (unit, log_norm) = direction(&products(&self.axes, dense, pace)?);
        Ok((unit, log_norm - self.bits as f64))
    }

    pub fn local_normal(&self, cut: &Cut, pace: &Pace) -> Result<(Array<f64>, f64), Expired> {
        self.local_form(&cut.normal.to_dense(self.origin.len()), pace)
    }

    /// Moves the origin to `local`, and takes the rows of the lower triangular `whitening` as the new axes. The new
    /// frame is rounded to `bits` after the point, which does no harm: whatever is measured in it is measured exactly.
    pub fn absorbing(&self, local: &[f64], whitening: &Matrix, bits: isize, pace: &Pace) -> Result<Self, Expired> {
        let dimension = self.origin.len();
        pace.afford(dimension * dimension * (size_of::<(usize, IBig)>() + bits.unsigned_abs() / 8))?;
        let origin = self.point(local, pace)?.rounded(bits);
        let mut axes = array![Sparse::default(); dimension];
        let renew = |first: usize, part: &mut [Sparse]| {
            for (j, axis) in (first..).zip(part) {
                let mut numerators = array![IBig::ZERO; j + 1];
                for i in 0..=j {
                    poll_at(i, pace)?;
                    self.axes[i].add_to(&mut numerators, &to_integer(whitening.column(i)[j], FRAME_FRACTION_BITS));
                }
                *axis =
                    Sparse::from_dense(DyadicPoint { numerators, bits: self.bits + FRAME_FRACTION_BITS }.rounded(bits));
            }
            Ok(())
        };
        pace.split(&mut axes, dimension.pow(3), renew).into_iter().collect::<Result<(), Expired>>()?;
        Ok(Self { origin, axes, bits })
    }
}
