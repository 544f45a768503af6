//! The engine as the solver sees it: its stages, and what it keeps of a solve that stops.

use super::centring::{Centring, open};
use super::core::{Core, Mispriced, equality_count};
use super::credit::FloatCredit;
use super::inquiry::{Break, Inquiry};
use super::theorem::LpRecursion;
use crate::base::{Result, check_size};
use crate::certificate::{Claim, Evidence, Verified};
use crate::control::{Halt, InnerMethod, Method, Options, StopReason};
use crate::geometric::recursion::{Tally, too_many_dimensions};
use crate::geometric::tuning::{
    MAX_CENTRED_ORDER, MAX_COLUMNS, MAX_DIMENSION, MAX_RECURSION_COLUMNS, PRACTICAL_DIMENSION,
};
use crate::model::Bounds;
use crate::oracle::{RayReply, ask_along};

fn check_counts(evidence: &Evidence<'_>) -> Result<()> {
    let (columns, rows) = (evidence.model.column_count(), evidence.model.row_count() + evidence.oracle_rows.len());
    check_size("columns for the geometric method", columns, MAX_COLUMNS)?;
    check_size("rows and as many columns for the geometric method", rows.min(columns), MAX_CENTRED_ORDER)
}

/// Fails if every core is too large for the recursion, even with all known equalities independent. A core has each
/// column with no bound, and one for each equality.
fn check_dimension(evidence: &Evidence<'_>) -> Result<()> {
    check_counts(evidence)?;
    let (model, equalities) = (evidence.model, equality_count(evidence));
    let is_free = |&column: &usize| model.bounds_at(column) == Bounds::FREE;
    let free = (0..model.column_count()).filter(is_free).count();
    check_core(free.max(equalities.min(model.column_count())), free.saturating_sub(equalities))
}

fn check_core(columns: usize, dimension: usize) -> Result<()> {
    check_size("columns in the core of the geometric method", columns, MAX_RECURSION_COLUMNS)?;
    if dimension > MAX_DIMENSION { Err(too_many_dimensions(dimension)) } else { Ok(()) }
}

/// Centres end only by the early finish, and are the practical steps of the default inner method.
fn wants_centres(options: &Options) -> bool {
    options.early_finish && options.inner_method == InnerMethod::Volumetric && options.practical_cuts != Some(0)
}

/// Whether the engine begins with analytic centres.
pub(crate) fn has_centres(evidence: &Evidence<'_>, options: &Options) -> bool {
    wants_centres(options) && check_counts(evidence).is_ok()
}

/// Whether the recursion can take the LP, as far as that is known before it runs.
pub(crate) fn fits(evidence: &Evidence<'_>) -> bool {
    check_dimension(evidence).is_ok()
}

/// How far the engine may go for now.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Remit {
    Centres,
    /// And the recursion, while its core is of a practical size.
    SmallCores,
    All,
}

#[derive(Default)]
enum EngineStage {
    #[default]
    Idle,
    Opening,
    Centres(Box<Centring>),
    /// The recursion's first core is next.
    Choosing,
    /// The recursion is to begin on the core, for the first time or again.
    Begin {
        is_first: bool,
    },
    Recursion(Box<LpRecursion>),
    /// It has ended with this claim about the core.
    Pricing(Box<Claim>),
    Widening(Mispriced),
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
    core: Option<Core>,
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
    /// a float oracle needs an exact one beside it. Gives `None` if the oracle passed, or if the solve has not ended
    /// within `remit` or within the engine's limits.
    pub fn solve(&mut self, inquiry: &mut Inquiry<'_, '_, '_>, remit: Remit) -> Result<Option<Verified>, Halt> {
        // Held apart, so that nothing half changed stays if memory is refused.
        let mut engine = std::mem::take(self);
        let ending = engine.find_claim(inquiry, remit);
        engine.tally.report(&mut inquiry.meter.statistics);
        inquiry.meter.statistics.core_columns = engine.core.as_ref().map_or(0, |core| core.columns().len() as u64);
        if let Err(Halt::Stopped(reason)) = ending {
            engine.salvage(inquiry, reason);
        }
        *self = engine;
        Ok(ending?.map(|claim| inquiry.oracles.check(claim, inquiry.meter)).transpose()?)
    }

    fn find_claim(&mut self, inquiry: &mut Inquiry<'_, '_, '_>, remit: Remit) -> Result<Option<Claim>, Halt> {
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
                EngineStage::Centres(_) if !wants_centres(inquiry.meter.options) => Ok(EngineStage::Choosing),
                EngineStage::Centres(centring) => centring.run(inquiry).map(|()| EngineStage::Choosing),
                EngineStage::Choosing | EngineStage::Begin { .. } if remit == Remit::Centres => return Ok(None),
                EngineStage::Choosing if !fits(&inquiry.oracles.evidence()) => Ok(too_large(inquiry)),
                EngineStage::Choosing => first_core(inquiry).map(|core| {
                    self.core = Some(core);
                    EngineStage::Begin { is_first: true }
                }),
                &mut EngineStage::Begin { is_first } => match &self.core {
                    None => Ok(EngineStage::Choosing),
                    Some(core) if remit == Remit::SmallCores && core.dimension() > PRACTICAL_DIMENSION => {
                        return Ok(None);
                    }
                    Some(core) => begin(inquiry, core, &mut self.credit, is_first),
                },
                EngineStage::Recursion(recursion) => recursion
                    .run(inquiry, &mut self.tally, &mut self.credit)
                    .map(|claim| EngineStage::Pricing(claim.into())),
                EngineStage::Pricing(claim) => {
                    if let Claim::Optimal { point, .. } = &**claim {
                        inquiry.keep_feasible(point);
                    }
                    price(self.core.as_ref(), &inquiry.oracles.evidence(), claim).map(|mispriced| {
                        mispriced.map_or_else(|| found(claim.clone(), false, inquiry), EngineStage::Widening)
                    })
                }
                EngineStage::Widening(mispriced) => inquiry.relax().map_err(Break::from).and_then(|relaxed| {
                    if let Some(core) = &mut self.core {
                        *core = core.widened(&inquiry.oracles.evidence(), &relaxed, mispriced)?;
                    }
                    Ok(EngineStage::Begin { is_first: false })
                }),
                EngineStage::Found { claim, pooled, has_basis } => match confirm(inquiry, claim, *pooled, has_basis) {
                    Ok(claim) => return Ok(Some(claim)),
                    Err(reason) => Err(reason),
                },
                EngineStage::Declined => return Ok(None),
            };
            self.stage = match next {
                Ok(stage) => stage,
                Err(Break::Solved(claim)) => found(claim, true, inquiry),
                Err(Break::Restart) => EngineStage::Begin { is_first: false },
                Err(Break::Passed) => EngineStage::Declined,
                Err(Break::TooLarge(_))
                    if inquiry.meter.options.method == Method::Auto
                        || has_centres(&inquiry.oracles.evidence(), inquiry.meter.options) =>
                {
                    too_large(inquiry)
                }
                Err(Break::TooLarge(error)) => return Err(error.into()),
                Err(Break::Halt(halt)) => return Err(halt),
            };
        }
    }

    /// Whether the engine has stopped short only because of its remit.
    pub fn is_waiting(&self) -> bool {
        !matches!(self.stage, EngineStage::Declined)
    }

    /// Leaves behind the best point and bound that a stopped solve can show.
    fn salvage(&mut self, inquiry: &mut Inquiry<'_, '_, '_>, reason: StopReason) {
        if let EngineStage::Recursion(recursion) = &mut self.stage
            && let Some(point) = recursion.pause()
        {
            inquiry.keep_feasible(point);
        }
        if reason == StopReason::OracleCallLimit {
            // Another limit may end this too, which leaves the bound as it was.
            drop(inquiry.relax());
        }
    }
}

/// An LP that is too large is refused before any memory is taken for it.
fn first_stage(evidence: &Evidence<'_>, options: &Options) -> Result<EngineStage> {
    match wants_centres(options) {
        true => check_counts(evidence).map(|()| EngineStage::Opening),
        false => check_dimension(evidence).map(|()| EngineStage::Choosing),
    }
}

fn too_large(inquiry: &mut Inquiry<'_, '_, '_>) -> EngineStage {
    inquiry.meter.log(|_| "too large for the recursion: the simplex engine ends the solve".into());
    EngineStage::Declined
}

fn begin(
    inquiry: &mut Inquiry<'_, '_, '_>,
    core: &Core,
    credit: &mut FloatCredit,
    is_first: bool,
) -> Result<EngineStage, Break> {
    check_core(core.columns().len(), core.dimension()).map_err(Break::TooLarge)?;
    if !is_first {
        credit.retreat(inquiry)?;
    }
    Ok(EngineStage::Recursion(LpRecursion::new(inquiry, core.clone(), is_first)?.into()))
}

/// A ray or a point of the core is one of the LP, but multipliers must also price the held columns.
fn price(core: Option<&Core>, evidence: &Evidence<'_>, claim: &Claim) -> Result<Option<Mispriced>, Break> {
    match (core, claim) {
        (Some(core), Claim::Optimal { duals, .. }) => core.price(evidence, duals, false),
        (Some(core), Claim::Infeasible { farkas }) => core.price(evidence, farkas, true),
        _ => Ok(None),
    }
}

fn first_core(inquiry: &mut Inquiry<'_, '_, '_>) -> Result<Core, Break> {
    let whole = Core::whole(&inquiry.oracles.evidence());
    if !whole.is_worth_narrowing() {
        return Ok(whole);
    }
    let relaxed = inquiry.relax()?;
    whole.narrowed(&inquiry.oracles.evidence(), &relaxed)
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
