//! The choice of inner method, and the climb to proven steps and wider floats when one fails.

use super::ellipsoid::Ellipsoid;
use super::real::BigFloat;
use super::rescaling::Rescaling;
use super::search::{CutWeights, Failure, InnerSearch, Separator};
use super::volumetric::{Steps, Volumetric};
use crate::arith::Expired;
use crate::control::InnerMethod;
use crate::geometric::tuning::DOUBLE_REACH;

/// A method under way.
pub(super) enum InnerRung {
    Volumetric(Volumetric),
    Ellipsoid(Ellipsoid<f64>),
    WideEllipsoid(Ellipsoid<BigFloat>),
    Rescaling(Rescaling<f64>),
    WideRescaling(Rescaling<BigFloat>),
}

impl InnerRung {
    /// Every ladder ends in the ellipsoid method on ever wider floats, which succeeds once they are wide enough.
    pub fn new(search: &InnerSearch<'_>, method: InnerMethod, height: usize) -> Result<Self, Failure> {
        let bits = (64 + 3 * search.accuracy as usize) << height.saturating_sub(1);
        Ok(match (method, height) {
            (InnerMethod::Volumetric, 0) => {
                Self::Volumetric(Volumetric::new(search, Steps::Practical(search.practical_cuts))?)
            }
            (InnerMethod::Volumetric, 1) => Self::Volumetric(Volumetric::new(search, Steps::Proven)?),
            (InnerMethod::Rescaling, 0) => Self::Rescaling(Rescaling::new(search, bits)?),
            (InnerMethod::Rescaling, 1 | 2) => Self::WideRescaling(Rescaling::new(search, bits)?),
            (_, 0) => Self::Ellipsoid(Ellipsoid::new(search, bits)?),
            _ => Self::WideEllipsoid(Ellipsoid::new(search, bits)?),
        })
    }

    pub fn run(&mut self, search: &InnerSearch<'_>, separator: &mut Separator<'_>) -> Result<CutWeights, Failure> {
        match self {
            Self::Volumetric(method) => method.run(search, separator),
            Self::Ellipsoid(method) => method.run(search, separator),
            Self::WideEllipsoid(method) => method.run(search, separator),
            Self::Rescaling(method) => method.run(search, separator),
            Self::WideRescaling(method) => method.run(search, separator),
        }
    }
}

/// How often searches have had to go a rung up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Climbs {
    pub to_proven_steps: u64,
    pub to_wider_floats: u64,
}

/// How far one [`Search`] has come.
pub(crate) struct InnerLadder {
    method: InnerMethod,
    height: usize,
    rung: Option<InnerRung>,
    /// The result at this height, which takes the place of its method.
    found: Option<CutWeights>,
}

impl InnerLadder {
    pub fn new(method: InnerMethod, accuracy: f64) -> Self {
        let height = usize::from(method != InnerMethod::Volumetric && accuracy > DOUBLE_REACH);
        Self { method, height, rung: None, found: None }
    }

    pub fn method(&self) -> InnerMethod {
        self.method
    }

    /// A certificate that satisfies (1.2) once scaled, or `None` if the separator ended the search. Each step up
    /// is counted in `climbs`.
    pub fn run(
        &mut self,
        search: &InnerSearch<'_>,
        separator: &mut Separator<'_>,
        climbs: &mut Climbs,
    ) -> Result<Option<CutWeights>, Expired> {
        loop {
            match self.find(search, separator) {
                Ok(certificate) if search.is_met_by(&certificate)? => return Ok(Some(certificate)),
                Ok(_) | Err(Failure::LostPrecision) => {
                    match (self.method, self.height) {
                        (InnerMethod::Volumetric, 0) => climbs.to_proven_steps += 1,
                        _ => climbs.to_wider_floats += 1,
                    }
                    (self.height, self.rung, self.found) = (self.height + 1, None, None);
                }
                Err(Failure::Ended) => return Ok(None),
                Err(Failure::Expired(reason)) => return Err(reason),
            }
        }
    }

    fn find(&mut self, search: &InnerSearch<'_>, separator: &mut Separator<'_>) -> Result<CutWeights, Failure> {
        if let Some(certificate) = &self.found {
            return Ok(certificate.clone());
        }
        let rung = match &mut self.rung {
            Some(rung) => rung,
            none => none.insert(InnerRung::new(search, self.method, self.height)?),
        };
        let certificate = rung.run(search, separator)?;
        self.rung = None;
        Ok(self.found.insert(certificate).clone())
    }
}
