//! Floats of a chosen width, so that the ellipsoid and rescaling methods are written once for every precision.

use std::sync::Arc;

use dashu::base::BitTest;
use dashu::float::FBig;

use super::search::{Cut, CutWeights, Failure, merged};
use crate::arith::{Expired, IBig, Pace, decompose};
use crate::base::{Array, array};
use crate::geometric::algebra::{log_size, poll_at, shifted, to_double, to_integer};

pub(super) trait InnerFloat: Clone + PartialOrd {
    /// `value * 2^shift`, to `bits` if the type has that many.
    fn dyadic(value: &IBig, shift: isize, bits: usize) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    /// `other` must not be 0.
    fn over(&self, other: &Self) -> Self;
    /// The square root, and 0 for a negative number.
    fn root(&self) -> Self;
    /// The binary logarithm of the size.
    fn log_size(&self) -> f64;
    fn is_positive(&self) -> bool;
    fn to_double(&self) -> f64;
    /// `self * 2^shift`, rounded down.
    fn to_integer(&self, shift: isize) -> Result<IBig, Failure>;
    fn bytes(&self) -> usize;

    fn from_double(value: f64, bits: usize) -> Self {
        let (mantissa, exponent) = decompose(value);
        Self::dyadic(&mantissa.into(), exponent as isize, bits)
    }
}

impl InnerFloat for f64 {
    fn dyadic(value: &IBig, shift: isize, _: usize) -> Self {
        to_double(value, shift)
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn over(&self, other: &Self) -> Self {
        self / other
    }

    fn root(&self) -> Self {
        self.max(0.0).sqrt()
    }

    fn log_size(&self) -> f64 {
        self.abs().log2()
    }

    fn is_positive(&self) -> bool {
        *self > 0.0
    }

    fn to_double(&self) -> f64 {
        *self
    }

    fn to_integer(&self, shift: isize) -> Result<IBig, Failure> {
        if self.is_finite() { Ok(to_integer(*self, shift)) } else { Err(Failure::LostPrecision) }
    }

    fn bytes(&self) -> usize {
        size_of::<Self>()
    }
}

pub(super) type BigFloat = FBig;

impl InnerFloat for BigFloat {
    fn dyadic(value: &IBig, shift: isize, bits: usize) -> Self {
        Self::from_parts(value.clone(), shift).with_precision(bits).value()
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn over(&self, other: &Self) -> Self {
        self / other
    }

    fn root(&self) -> Self {
        if InnerFloat::is_positive(self) { self.sqrt() } else { Self::dyadic(&IBig::ZERO, 0, self.precision()) }
    }

    fn log_size(&self) -> f64 {
        log_size(self.repr().significand()) + self.repr().exponent() as f64
    }

    fn is_positive(&self) -> bool {
        *self.repr().significand() > IBig::ZERO
    }

    fn to_double(&self) -> f64 {
        to_double(self.repr().significand(), self.repr().exponent())
    }

    fn to_integer(&self, shift: isize) -> Result<IBig, Failure> {
        let significand = self.repr().significand();
        Ok(if significand.is_zero() {
            IBig::ZERO
        } else {
            shifted(significand.clone(), self.repr().exponent() + shift)
        })
    }

    fn bytes(&self) -> usize {
        size_of::<Self>() + self.repr().significand().bit_len() / 8
    }
}

/// The vectors must not be empty.
pub(super) fn dot<T: InnerFloat>(a: &[T], b: &[T]) -> T {
    a[1..].iter().zip(&b[1..]).fold(a[0].times(&b[0]), |sum, (a, b)| sum.plus(&a.times(b)))
}

/// `target += factor * source`, as far as `source` goes.
pub(super) fn add_multiple<T: InnerFloat>(target: &mut [T], factor: &T, source: &[T]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target = target.plus(&factor.times(source)));
}

pub(super) fn scale<T: InnerFloat>(values: &mut [T], factor: &T) {
    values.iter_mut().for_each(|value| *value = value.times(factor));
}

/// The cut's normal, scaled by a power of two to a norm between 1/2 and 1.
pub(super) fn short_normal<T: InnerFloat>(cut: &Cut, dimension: usize, bits: usize) -> Array<T> {
    cut.normal.to_dense(dimension).iter().map(|value| T::dyadic(value, -cut.shift(), bits)).collect()
}

/// Turns multipliers of short normals into weights of the exact ones, keeping `bits` after the point.
pub(super) fn certificate<T: InnerFloat>(multipliers: &[(Arc<Cut>, T)], bits: usize) -> Result<CutWeights, Failure> {
    let scale = multipliers.iter().map(|(cut, _)| cut.shift()).max().unwrap_or(0) + bits as isize;
    let weigh = |(cut, multiplier): &(Arc<Cut>, T)| Ok((cut.clone(), multiplier.to_integer(scale - cut.shift())?));
    Ok(merged(multipliers.iter().map(weigh).collect::<Result<Array<_>, Failure>>()?))
}

/// An ellipsoid about the origin, as the image B of the unit ball. Holding B, not `Q = B Bᵀ`, halves the bits needed.
pub(super) struct Shape<T> {
    /// The columns of B, one after another.
    axes: Array<T>,
    zero: T,
}

/// An ellipsoid seen along a linear form a.
pub(super) struct Extent<T> {
    /// `‖a‖_Q`, which is half the width of Lemma 5.1, and positive.
    pub width: T,
    /// `Bᵀa / ‖a‖_Q`.
    pub local: Array<T>,
}

impl<T: InnerFloat> Shape<T> {
    pub fn ball(dimension: usize, bits: usize, pace: &Pace) -> Result<Self, Expired> {
        pace.afford(2 * dimension * dimension * (size_of::<T>() + bits / 8))?;
        let (zero, one) = (T::from_double(0.0, bits), T::from_double(1.0, bits));
        let mut axes = Array::with_capacity(dimension * dimension);
        for j in 0..dimension {
            pace.poll()?;
            axes.extend((0..dimension).map(|i| if i == j { one.clone() } else { zero.clone() }));
        }
        Ok(Self { axes, zero })
    }

    /// `Bᵀ form`.
    pub fn localise(&self, form: &[T], pace: &Pace) -> Result<Array<T>, Expired> {
        self.axes.chunks(form.len()).enumerate().map(|(j, axis)| poll_at(j, pace).map(|()| dot(axis, form))).collect()
    }

    pub fn extent(&self, form: &[T], pace: &Pace) -> Result<Extent<T>, Failure> {
        let local = self.localise(form, pace)?;
        let width = dot(&local, &local).root();
        if !width.log_size().is_finite() {
            return Err(Failure::LostPrecision);
        }
        Ok(Extent { local: local.iter().map(|value| value.over(&width)).collect(), width })
    }

    /// `B local`.
    pub fn point(&self, local: &[T], pace: &Pace) -> Result<Array<T>, Expired> {
        let mut point = array![self.zero.clone(); local.len()];
        for (j, (axis, coordinate)) in self.axes.chunks(local.len()).zip(local).enumerate() {
            poll_at(j, pace)?;
            add_multiple(&mut point, coordinate, axis);
        }
        Ok(point)
    }

    /// Lengthens the ellipsoid by the share `change` in the unit direction `local`, whose image under B is `image`, and
    /// then scales it by `growth`. If that expires, the ellipsoid is as it was.
    pub fn stretch(
        &mut self,
        local: &[T],
        image: &[T],
        change: &T,
        growth: Option<&T>,
        pace: &Pace,
    ) -> Result<(), Expired> {
        let mut axes = Array::with_capacity(self.axes.len());
        for (j, (axis, coordinate)) in self.axes.chunks(local.len()).zip(local).enumerate() {
            poll_at(j, pace)?;
            let factor = change.times(coordinate);
            axes.extend(axis.iter().zip(image).map(|(entry, along)| entry.plus(&factor.times(along))));
            if let Some(growth) = growth {
                scale(&mut axes[j * local.len()..], growth);
            }
        }
        self.axes = axes;
        Ok(())
    }
}
