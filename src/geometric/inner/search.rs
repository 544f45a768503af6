//! What all inner methods share: their cuts, the call that they answer, and the test of its result.

use std::sync::Arc;

use crate::arith::{Expired, IBig, Pace};
use crate::base::{Array, array};
use crate::geometric::algebra::{Sparse, direction, is_positive, log_size, log_sum};
use crate::geometric::tuning::CERTIFICATE_MARGIN;

/// An inequality `normal · x >= 0`, whose normal is not zero.
#[derive(Debug)]
pub(crate) struct Cut {
    /// The separator's own name for it. Cuts with the same label are the same.
    pub label: usize,
    pub normal: Sparse,
    pub log_norm: f64,
}

impl Cut {
    pub fn new(label: usize, normal: Sparse) -> Arc<Self> {
        Arc::new(Self { label, log_norm: normal.direction().1, normal })
    }

    /// The normal over 2 to this power has a norm between 1/2 and 1.
    pub(super) fn shift(&self) -> isize {
        self.log_norm.ceil() as isize
    }
}

/// Gives a cut with `normal · point <= 0`, or `None` to end the search.
pub(crate) type Separator<'a> = dyn FnMut(&[IBig]) -> Option<Arc<Cut>> + 'a;

/// Positive weights on distinct cuts.
pub(crate) type CutWeights = Array<(Arc<Cut>, IBig)>;

/// Why a method has no certificate.
#[derive(Debug)]
pub(super) enum Failure {
    Ended,
    Expired(Expired),
    /// Or the method has made more cuts than it should.
    LostPrecision,
}

impl From<Expired> for Failure {
    fn from(reason: Expired) -> Self {
        Self::Expired(reason)
    }
}

/// One call of APPROX-CONIC-DUAL.
pub(crate) struct InnerSearch<'a> {
    /// At least 1.
    pub dimension: usize,
    /// ε is 2 to the minus this.
    pub accuracy: f64,
    /// The caller's budget for the volumetric method's practical steps.
    pub practical_cuts: Option<u64>,
    pub pace: &'a Pace,
}

impl InnerSearch<'_> {
    /// Condition (1.2): the norm of the weighted sum is under ε times the weighted sum of norms.
    pub(super) fn is_met_by(&self, certificate: &CutWeights) -> Result<bool, Expired> {
        let sum = self.sum(certificate.iter().map(|(cut, weight)| (&**cut, weight)))?;
        let mass = log_sum(certificate.iter().map(|(cut, weight)| cut.log_norm + log_size(weight)));
        Ok(direction(&sum).1 < mass - self.accuracy - CERTIFICATE_MARGIN)
    }

    /// The weighted sum of the normals.
    pub(super) fn sum<'c>(&self, weights: impl Iterator<Item = (&'c Cut, &'c IBig)>) -> Result<Array<IBig>, Expired> {
        let mut sum = array![IBig::ZERO; self.dimension];
        for (cut, weight) in weights {
            self.pace.poll()?;
            cut.normal.add_to(&mut sum, weight);
        }
        Ok(sum)
    }

    pub(super) fn log_dimension(&self) -> f64 {
        (self.dimension as f64).log2()
    }
}

/// Adds up the weights of equal cuts, and drops those that are not positive.
pub(super) fn merged(weights: impl IntoIterator<Item = (Arc<Cut>, IBig)>) -> CutWeights {
    let mut weights = Array::from_iter(weights);
    weights.sort_unstable_by_key(|(cut, _)| cut.label);
    let total = |same: &[(Arc<Cut>, IBig)]| (same[0].0.clone(), same.iter().map(|entry| &entry.1).sum());
    weights.chunk_by(|a, b| a.0.label == b.0.label).map(total).filter(|(_, weight)| is_positive(weight)).collect()
}
