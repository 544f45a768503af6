//! A cone as the recursion sees it: its known rows, the source of further ones, and the record of the run.

use crate::arith::{Expired, IBig, Pace};
use crate::base::{Array, Error};
use crate::control::{Options, Statistics};
use crate::geometric::faces::{RowRef, Rows};
use crate::geometric::inner::Climbs;
use crate::geometric::tuning::MAX_DIMENSION;

/// Why a conic problem was left unsolved.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Stop {
    Expired(Expired),
    /// The source asked for it, and knows why.
    Source,
    /// This many dimensions are left once the equalities are taken out, which is past the limit.
    Dimension(usize),
}

impl From<Expired> for Stop {
    fn from(reason: Expired) -> Self {
        Self::Expired(reason)
    }
}

pub(crate) fn too_many_dimensions(dimension: usize) -> Error {
    Error::TooLarge(format!("{dimension} dimensions are past the geometric method's limit of {MAX_DIMENSION}"))
}

/// The polyhedral conic separation oracle.
pub(crate) trait ConeOracle {
    /// Whether `point`, which satisfies all `rows`, is in the cone. A no comes with new rows, and is asked again
    /// if none of them is violated.
    fn accepts(&mut self, point: &[IBig], rows: &mut Rows) -> Result<bool, Stop>;

    /// Called before each cut of the inner method, whether or not that takes the oracle.
    fn before_cut(&mut self, rows: &mut Rows) -> Result<(), Stop>;
}

/// Linearly independent rows that prove δ to be at most 2 to the `log_bound`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Witness {
    pub rows: Array<RowRef>,
    pub log_bound: f64,
}

/// What a run has done so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tally {
    /// The binary logarithm of the estimate of δ, which is 0 until the first attempt.
    pub log_estimate: f64,
    pub restarts: u64,
    pub circuit_levels: u64,
    pub multiplier_levels: u64,
    pub pull_back_repairs: u64,
    pub climbs: Climbs,
    /// The most rows in an approximate certificate.
    pub largest_certificate: usize,
    pub witness: Option<Witness>,
}

impl Tally {
    /// `δ̂ ← min(δ̂², φ)`.
    pub(super) fn lower_estimate(&mut self, witness: Option<Witness>) {
        self.restarts += 1;
        self.log_estimate *= 2.0;
        if let Some(witness) = witness.filter(|witness| witness.log_bound.is_finite()) {
            self.log_estimate = self.log_estimate.min(witness.log_bound);
            self.witness = Some(witness);
        }
    }

    /// Moves the counts to `statistics`, so that a run which goes on counts nothing twice.
    pub fn report(&mut self, statistics: &mut Statistics) {
        statistics.restarts += self.restarts;
        statistics.levels += self.circuit_levels + self.multiplier_levels;
        statistics.circuit_levels += self.circuit_levels;
        statistics.pull_back_repairs += self.pull_back_repairs;
        statistics.inner_precision_raises += self.climbs.to_wider_floats;
        statistics.proven_fallbacks += self.climbs.to_proven_steps;
        statistics.largest_certificate = self.largest_certificate as u64;
        statistics.log2_delta_estimate = self.log_estimate;
        statistics.log2_delta_witness = self.witness.as_ref().map_or(0.0, |witness| witness.log_bound);
        *self = Self { log_estimate: self.log_estimate, witness: self.witness.take(), ..Self::default() };
    }
}

pub(crate) struct Cone<'a> {
    pub dimension: usize,
    pub rows: &'a mut Rows,
    pub source: &'a mut dyn ConeOracle,
    pub options: &'a Options,
    pub pace: &'a Pace,
    pub tally: &'a mut Tally,
}

impl Cone<'_> {
    /// A row that `point` violates, or `None` if the source accepts it. Known rows come first, which saves calls and
    /// keeps the promise that a query satisfies them.
    pub(super) fn violated_row(&mut self, point: &[IBig], honour_strict: bool) -> Result<Option<RowRef>, Stop> {
        loop {
            if let Some(row) = self.rows.most_violated(point, honour_strict, self.pace)? {
                return Ok(Some(row));
            }
            self.pace.afford(self.rows.bytes())?;
            if self.source.accepts(point, self.rows)? {
                return Ok(None);
            }
        }
    }
}
