//! APPROX-CONIC-DUAL (Theorem 1.2): cut a cone until its separator ends the search, or until the cuts hold a nearly
//! vanishing positive combination.
//!
//! The methods guess in floats. Each result is tested against (1.2) on exact sums, and one that fails is sought again
//! at a higher precision.

mod barrier;
mod ellipsoid;
mod frame;
mod quadratic_form;
mod real;
mod rescaling;
#[cfg(test)]
mod tests;
mod volumetric;

use std::rc::Rc;

use self::real::BigFloat;
use self::volumetric::Care;
use crate::arith::{Expired, IBig, Pace};
use crate::base::{Array, array};
use crate::control::InnerMethod;
use crate::geometric::algebra::{Sparse, direction, log_size, log_sum};

/// Doubles are tried first for an ε of up to this many bits. Past it they seldom pass, and the try is wasted.
const DOUBLE_REACH: f64 = 30.0;
/// A certificate must beat ε by this many bits, which covers the rounding of the logarithms that compare them.
const MARGIN: f64 = 0.01;

/// An inequality `normal · x >= 0`, whose normal is not zero.
#[derive(Debug)]
pub(crate) struct Cut {
    /// The separator's own name for it. Cuts with the same label are the same.
    pub label: usize,
    pub normal: Sparse,
    pub log_norm: f64,
}

impl Cut {
    pub fn new(label: usize, normal: Sparse) -> Rc<Self> {
        Rc::new(Self { label, log_norm: normal.direction().1, normal })
    }

    /// The normal over 2 to this power has a norm between 1/2 and 1.
    fn shift(&self) -> isize {
        self.log_norm.ceil() as isize
    }
}

/// Gives a cut with `normal · point <= 0`, or `None` to end the search.
pub(crate) type Separator<'a> = dyn FnMut(&[IBig]) -> Option<Rc<Cut>> + 'a;

/// Positive weights on distinct cuts.
pub(crate) type CutWeights = Array<(Rc<Cut>, IBig)>;

/// Why a method has no certificate.
#[derive(Debug)]
enum Failure {
    Ended,
    Expired(Expired),
    LostPrecision,
}

impl From<Expired> for Failure {
    fn from(reason: Expired) -> Self {
        Self::Expired(reason)
    }
}

/// One call of APPROX-CONIC-DUAL.
pub(crate) struct Search<'a> {
    /// At least 1.
    pub dimension: usize,
    /// ε is 2 to the minus this.
    pub accuracy: f64,
    pub pace: &'a Pace,
}

impl Search<'_> {
    /// A certificate that satisfies (1.2) once scaled, or `None` if the separator ended the search. Each step up in
    /// precision adds 1 to `escalations`.
    pub fn run(
        &self,
        method: InnerMethod,
        separator: &mut Separator<'_>,
        escalations: &mut u64,
    ) -> Result<Option<CutWeights>, Expired> {
        let mut rung = usize::from(method != InnerMethod::Volumetric && self.accuracy > DOUBLE_REACH);
        loop {
            match self.attempt(method, rung, separator) {
                Ok(certificate) if self.is_met_by(&certificate)? => return Ok(Some(certificate)),
                Ok(_) | Err(Failure::LostPrecision) => (rung, *escalations) = (rung + 1, *escalations + 1),
                Err(Failure::Ended) => return Ok(None),
                Err(Failure::Expired(reason)) => return Err(reason),
            }
        }
    }

    /// Every ladder ends in the ellipsoid method on ever wider floats, which succeeds once they are wide enough.
    fn attempt(&self, method: InnerMethod, rung: usize, separator: &mut Separator<'_>) -> Result<CutWeights, Failure> {
        let bits = (64 + 3 * self.accuracy as usize) << rung.saturating_sub(1);
        match (method, rung) {
            (InnerMethod::Volumetric, 0) => volumetric::run(self, Care::Amortised, separator),
            (InnerMethod::Volumetric, 1) => volumetric::run(self, Care::RefreshEveryCut, separator),
            (InnerMethod::Rescaling, 0) => rescaling::run::<f64>(self, bits, separator),
            (InnerMethod::Rescaling, 1 | 2) => rescaling::run::<BigFloat>(self, bits, separator),
            (_, 0) => ellipsoid::run::<f64>(self, bits, separator),
            _ => ellipsoid::run::<BigFloat>(self, bits, separator),
        }
    }

    /// Condition (1.2): the norm of the weighted sum is under ε times the weighted sum of norms.
    fn is_met_by(&self, certificate: &CutWeights) -> Result<bool, Expired> {
        let sum = self.sum(certificate.iter().map(|(cut, weight)| (&**cut, weight)))?;
        let mass = log_sum(certificate.iter().map(|(cut, weight)| cut.log_norm + log_size(weight)));
        Ok(direction(&sum).1 < mass - self.accuracy - MARGIN)
    }

    /// The weighted sum of the normals.
    fn sum<'c>(&self, weights: impl Iterator<Item = (&'c Cut, &'c IBig)>) -> Result<Array<IBig>, Expired> {
        let mut sum = array![IBig::ZERO; self.dimension];
        for (cut, weight) in weights {
            self.pace.poll()?;
            cut.normal.add_to(&mut sum, weight);
        }
        Ok(sum)
    }

    fn log_dimension(&self) -> f64 {
        (self.dimension as f64).log2()
    }
}

/// Adds up the weights of equal cuts, and drops those that are not positive.
fn merged(weights: impl IntoIterator<Item = (Rc<Cut>, IBig)>) -> CutWeights {
    let mut sums = std::collections::BTreeMap::new();
    for (cut, weight) in weights {
        sums.entry(cut.label).or_insert((cut, IBig::ZERO)).1 += weight;
    }
    sums.into_values().filter(|(_, weight)| crate::geometric::algebra::is_positive(weight)).collect()
}
