//! The engine as the solver sees it: its stages, and what it keeps of a solve that stops.

use super::centring::{Centring, open};
use super::credit::FloatCredit;
use super::inquiry::{Break, Inquiry};
use super::theorem::LpRecursion;
use crate::base::{Result, check_size};
use crate::certificate::{Claim, Evidence, Verified};
use crate::control::{Halt, InnerMethod, Method, Options, StopReason};
use crate::geometric::recursion::{Tally, too_many_dimensions};
use crate::geometric::tuning::{MAX_CENTRED_COLUMNS, MAX_CENTRED_ORDER, MAX_DIMENSION, MAX_RECURSION_COLUMNS};
use crate::oracle::{RayReply, ask_along};

/// Fails if the LP is too large for the recursion even with all its known equalities independent.
fn check_dimension(evidence: &Evidence<'_>) -> Result<()> {
    let columns = evidence.model.column_count();
    check_size("columns for the geometric method", columns, MAX_RECURSION_COLUMNS)?;
    let fixed = (0..columns).filter(|&column| evidence.model.bounds_at(column).is_equality()).count();
    let equalities = evidence.rows().filter(|(_, row)| row.sides().is_equality()).count();
    let dimension = columns.saturating_sub(fixed + equalities);
    if dimension > MAX_DIMENSION { Err(too_many_dimensions(dimension)) } else { Ok(()) }
}

fn check_size_for_centres(evidence: &Evidence<'_>) -> Result<()> {
    let (columns, rows) = (evidence.model.column_count(), evidence.model.row_count() + evidence.oracle_rows.len());
    check_size("columns for the geometric method", columns, MAX_CENTRED_COLUMNS)?;
    check_size("rows and as many columns for the geometric method", rows.min(columns), MAX_CENTRED_ORDER)
}

/// Centres end only by the early finish, and are the practical steps of the default inner method.
fn wants_centres(options: &Options) -> bool {
    options.early_finish && options.inner_method == InnerMethod::Volumetric && options.practical_cuts != Some(0)
}

/// Whether the engine begins with analytic centres.
pub(crate) fn has_centres(evidence: &Evidence<'_>, options: &Options) -> bool {
    wants_centres(options) && check_size_for_centres(evidence).is_ok()
}

/// Whether the recursion can take the LP, as far as that is known before it runs.
pub(crate) fn fits(evidence: &Evidence<'_>) -> bool {
    check_dimension(evidence).is_ok()
}

#[derive(Default)]
enum EngineStage {
    #[default]
    Idle,
    Opening,
    Centres(Box<Centring>),
    /// The recursion is next.
    Begin,
    /// The recursion is to begin again.
    Restart,
    Recursion(Box<LpRecursion>),
    /// A claim about this many pooled rows. The solver's basis is the relaxation's, which must be solved for them too.
    Found {
        claim: Box<Claim>,
        pooled: usize,
        has_basis: bool,
    },
    /// The oracle has passed, or the LP has proved too large.
    Declined,
}

/// Where a stopped solve stands. It is to be dropped when the LP changes or the pool loses a row.
#[derive(Default)]
pub(crate) struct Geometric {
    stage: EngineStage,
    tally: Tally,
    credit: FloatCredit,
}

impl std::fmt::Debug for Geometric {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Geometric").field("tally", &self.tally).finish_non_exhaustive()
    }
}

impl Geometric {
    /// Theorem 1.1, from whatever pool and accepted point the oracles have already given. No known sides may cross, and
    /// a float oracle needs an exact one beside it. Gives `None` if the oracle passed, or if centres have not ended
    /// the solve and the recursion may not or cannot.
    pub fn solve(&mut self, inquiry: &mut Inquiry<'_, '_, '_>, may_recurse: bool) -> Result<Option<Verified>, Halt> {
        // Held apart, so that nothing half changed stays if memory is refused.
        let mut engine = std::mem::take(self);
        let ending = engine.find_claim(inquiry, may_recurse);
        engine.tally.report(&mut inquiry.meter.statistics);
        if let Err(Halt::Stopped(reason)) = ending {
            engine.salvage(inquiry, reason);
        }
        *self = engine;
        Ok(ending?.map(|claim| inquiry.oracles.check(claim, inquiry.meter)).transpose()?)
    }

    fn find_claim(&mut self, inquiry: &mut Inquiry<'_, '_, '_>, may_recurse: bool) -> Result<Option<Claim>, Halt> {
        loop {
            let found = |claim, has_basis, inquiry: &Inquiry<'_, '_, '_>| EngineStage::Found {
                claim,
                pooled: inquiry.oracles.pool.rows().len(),
                has_basis,
            };
            let next = match &mut self.stage {
                EngineStage::Idle => Ok(first_stage(&inquiry.oracles.evidence(), inquiry.meter.options)?),
                EngineStage::Opening => open(inquiry)
                    .and_then(|()| Centring::new(inquiry))
                    .map(|centring| EngineStage::Centres(centring.into())),
                EngineStage::Centres(_) if !wants_centres(inquiry.meter.options) => Ok(EngineStage::Begin),
                EngineStage::Centres(centring) => centring.run(inquiry).map(|()| EngineStage::Begin),
                EngineStage::Begin | EngineStage::Restart if !may_recurse => return Ok(None),
                EngineStage::Begin | EngineStage::Restart if !fits(&inquiry.oracles.evidence()) => {
                    inquiry.meter.log(|_| "too large for the recursion: the simplex engine ends the solve".into());
                    Ok(EngineStage::Declined)
                }
                EngineStage::Begin => {
                    LpRecursion::new(inquiry, true).map(|recursion| EngineStage::Recursion(recursion.into()))
                }
                EngineStage::Restart => self
                    .credit
                    .retreat(inquiry)
                    .and_then(|()| LpRecursion::new(inquiry, false))
                    .map(|recursion| EngineStage::Recursion(recursion.into())),
                EngineStage::Recursion(recursion) => recursion
                    .run(inquiry, &mut self.tally, &mut self.credit)
                    .map(|claim| found(claim.into(), false, inquiry)),
                EngineStage::Found { claim, pooled, has_basis } => match confirm(inquiry, claim, *pooled, has_basis) {
                    Ok(claim) => return Ok(Some(claim)),
                    Err(reason) => Err(reason),
                },
                EngineStage::Declined => return Ok(None),
            };
            self.stage = match next {
                Ok(stage) => stage,
                Err(Break::Solved(claim)) => found(claim, true, inquiry),
                Err(Break::Restart) => EngineStage::Restart,
                Err(Break::Passed) => EngineStage::Declined,
                Err(Break::TooLarge(_))
                    if inquiry.meter.options.method == Method::Auto
                        || has_centres(&inquiry.oracles.evidence(), inquiry.meter.options) =>
                {
                    EngineStage::Declined
                }
                Err(Break::TooLarge(dimension)) => return Err(too_many_dimensions(dimension).into()),
                Err(Break::Halt(halt)) => return Err(halt),
            };
        }
    }

    /// Leaves behind the best point and bound that a stopped solve can show.
    fn salvage(&mut self, inquiry: &mut Inquiry<'_, '_, '_>, reason: StopReason) {
        let incumbent = if let EngineStage::Recursion(recursion) = &mut self.stage { recursion.pause() } else { None };
        // With an oracle, the accepted points are on record already.
        let oracles = &mut *inquiry.oracles;
        if let Some(point) =
            incumbent.filter(|&point| !oracles.has_exact_oracle() && oracles.record.best_point() != Some(point))
        {
            oracles.record.push(oracles.model, point, false);
        }
        if reason == StopReason::OracleCallLimit {
            // Another limit may end this too, which leaves the bound as it was.
            drop(inquiry.relax());
        }
    }
}

/// An LP that is too large for every stage is refused, before any memory is taken for it.
fn first_stage(evidence: &Evidence<'_>, options: &Options) -> Result<EngineStage> {
    match wants_centres(options).then(|| check_size_for_centres(evidence)) {
        Some(Ok(())) => Ok(EngineStage::Opening),
        Some(Err(error)) if !fits(evidence) => Err(error),
        _ => check_dimension(evidence).map(|()| EngineStage::Begin),
    }
}

/// The claim as it stands with this solve's oracles and cutoff, which need not be those that it was found with.
fn confirm(
    inquiry: &mut Inquiry<'_, '_, '_>,
    claim: &Claim,
    pooled: usize,
    has_basis: &mut bool,
) -> Result<Claim, Break> {
    let is_stale = inquiry.oracles.pool.rows().len() != pooled;
    if !*has_basis || is_stale {
        inquiry.relax()?;
        *has_basis = true;
    }
    let stands = match claim {
        Claim::Optimal { point, duals } => match inquiry.cutoff_claim(point, duals) {
            Some(claim) => return Ok(claim),
            None => inquiry.accepts_exactly(point)?,
        },
        Claim::Unbounded { point, ray } => ask_along(inquiry.oracles, point, ray, inquiry.meter)? == RayReply::Accepted,
        Claim::Cutoff { cutoff, .. } => inquiry.cutoff == Some(cutoff),
        Claim::RelaxationUnbounded { .. } => !is_stale,
        _ => true,
    };
    if stands { Ok(claim.clone()) } else { Err(Break::Restart) }
}
