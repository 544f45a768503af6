//! What to do when a basis is not exactly right: refine, then raise the precision, and last pivot exactly.

use super::basis::ExactBasis;
use super::examine::{Examined, Hint, Residual, Settled, examine};
use super::pivoting::{FirstPhaseCosts, Pivoting};
use super::precision::{MOST_BITS, WideCopy, WideOutcome};
use super::refinement::magnified;
use super::vigil::{solve_watched, suffices};
use crate::arith::{DoubleDouble, Expired, Pace, Rational, Vector, Wide};
use crate::base::Array;
use crate::certificate::Evidence;
use crate::control::{Halt, Meter};
use crate::model::{BasisStatus, Constraint, RowKey};
use crate::simplex::float::{Course, Ending, Lp, seek_dual_feasibility};
use crate::simplex::tuning::{HOPELESS_CONDITION, REFINEMENTS};
use crate::simplex::working::{Member, Mirror, Watch, WorkingSet, readout, scaling};

/// The means by which the basis under examination was found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Rung {
    #[default]
    Doubles,
    /// Doubles, in this refinement.
    Refined(usize),
    Bits106,
    Bits256,
    Bits512,
    Bits4096,
    Exact,
}

impl Rung {
    const WIDE: [(Self, i64); 4] =
        [(Self::Bits106, 106), (Self::Bits256, 256), (Self::Bits512, 512), (Self::Bits4096, MOST_BITS)];

    /// The next rung. It passes over wide floats that are too narrow for this `condition`, but not the widest, and over
    /// double-doubles if the `set` has numbers past their range.
    fn above(self, can_refine: bool, condition: i64, set: &WorkingSet<f64>) -> Self {
        match self {
            Self::Doubles if can_refine => Self::Refined(1),
            Self::Refined(done) if can_refine && done < REFINEMENTS => Self::Refined(done + 1),
            Self::Bits4096 | Self::Exact => Self::Exact,
            _ => {
                let mut wider = Self::WIDE.into_iter().filter(|&(rung, bits)| rung > self && suffices(bits, condition));
                let fitting = wider.find(|&(rung, _)| rung > Self::Bits106 || is_in_range(set));
                fitting.map_or(Self::Bits4096, |entry| entry.0)
            }
        }
    }
}

/// Whether no cost or bound was too large for doubles.
fn is_in_range(set: &WorkingSet<f64>) -> bool {
    let data = (0..set.lp.variable_count()).map(|variable| set.lp.variable(variable));
    data.flat_map(|data| [data.cost, data.lower, data.upper]).all(|number| number.abs() != scaling::LARGEST_DOUBLE)
}

/// How far the ladder is to go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// To the answer, or to a basis that wide floats take for optimal and that is too ill-conditioned for doubles.
    Candidate,
    Answer,
    /// To an answer that is a vertex if it can be.
    Vertex,
}

pub(super) enum Reached {
    Candidate(Box<ExactBasis>),
    Settled(Settled),
}

/// The work on the present rung, of which at most one part is there.
#[derive(Clone, Debug, Default)]
struct Rerun {
    refinement: Option<Box<(Lp<f64>, Course<f64>)>>,
    bits_106: Option<Box<WideCopy<DoubleDouble>>>,
    bits_256: Option<Box<WideCopy<Wide<4>>>>,
    bits_512: Option<Box<WideCopy<Wide<8>>>>,
    bits_4096: Option<Box<WideCopy<Wide<64>>>>,
    first_phase: Option<FirstPhaseCosts>,
}

/// It outlives a halt, so that a solve that is resumed goes on from the same pivot on the same rung.
#[derive(Clone, Debug, Default)]
pub(in crate::simplex) struct Ladder {
    rung: Rung,
    /// What floats say of the working set's basis, unless they have yet to run on this rung.
    hint: Option<Hint>,
    rerun: Rerun,
    /// The condition of the last basis in wide floats, in bits.
    condition: i64,
    /// Whether the basis has been a candidate.
    was_candidate: bool,
    /// Whether the last run has changed the basis.
    has_moved: bool,
    /// The objective value that must be passed before slack rows leave again.
    record: Option<Rational>,
}

pub(in crate::simplex) fn exact_basis(set: &WorkingSet<f64>, evidence: &Evidence<'_>) -> Result<ExactBasis, Expired> {
    ExactBasis::new(evidence, &set.basis(), &set.columns)
}

impl Ladder {
    /// Whether a solve was stopped above the lowest rung, or stays there.
    pub fn is_halfway(&self) -> bool {
        self.rung != Rung::Doubles
    }

    /// To be called when rows have cut off a candidate. The next one comes from the same precision.
    pub(super) fn stay(&mut self) {
        self.hint = None;
    }

    /// Sheds slack rows, but only if the candidate's `value` is a record, so that it cannot cycle.
    pub(super) fn shed_rows(&mut self, set: &mut WorkingSet<f64>, value: Rational) {
        let value = if set.maximizes { -value } else { value };
        if self.record.as_ref().is_none_or(|record| value > *record) {
            self.record = Some(value);
            shed_slack_rows(set);
        }
    }

    /// The basic columns of a point near the candidate. There is none if the rows that cut off the last one have left
    /// the basis as it was, since then they may never reach the candidate itself.
    pub(super) fn inner_point(&mut self, meter: &mut Meter<'_>) -> Result<Option<Vector>, Halt> {
        match &mut self.rerun {
            _ if !self.has_moved => Ok(None),
            Rerun { bits_106: Some(copy), .. } => copy.inner_point(meter),
            Rerun { bits_256: Some(copy), .. } => copy.inner_point(meter),
            Rerun { bits_512: Some(copy), .. } => copy.inner_point(meter),
            Rerun { bits_4096: Some(copy), .. } => copy.inner_point(meter),
            _ => Ok(None),
        }
    }

    fn has_candidate(&self) -> bool {
        let is_wide = (Rung::Bits106..=Rung::Bits4096).contains(&self.rung);
        is_wide && self.condition > HOPELESS_CONDITION && self.hint == Some(Hint::Optimal) && !self.was_candidate
    }

    /// The exact answer for the known rows, from the working set's `basis`, on which a float run has ended as `ending`.
    /// The working set is left at the basis that shows the answer.
    ///
    /// It ends: a step either brings something into the working set, which shrinks only at a climb, or climbs a rung.
    pub(super) fn settle(
        &mut self,
        mirror: &mut Mirror,
        evidence: &Evidence<'_>,
        meter: &mut Meter<'_>,
        mut ending: Ending,
        mut basis: ExactBasis,
        goal: Goal,
    ) -> Result<Reached, Halt> {
        let to_vertex = goal == Goal::Vertex;
        if !self.is_halfway() {
            self.hint = Some(Hint::new(ending, &mirror.set.members));
        }
        let settled = loop {
            if goal == Goal::Candidate && self.has_candidate() {
                self.was_candidate = true;
                return Ok(Reached::Candidate(Box::new(basis)));
            }
            let mut residual = None;
            if let Some(hint) = self.hint {
                let guessed = (!self.is_halfway() && hint != Hint::Nothing).then_some(ending);
                match examine_with_guesses(&mut mirror.set, &mut basis, hint, guessed, evidence, meter)? {
                    // A basis that is singular, or that leaves a free column out, can be optimal away from a vertex.
                    Examined::Settled(Settled::Optimal { .. }) if to_vertex => self.rung = Rung::Exact,
                    Examined::Settled(settled) => break settled,
                    Examined::Spoiled(spoilers, found) => {
                        residual = found;
                        // A ray or a proof that fails on the working set itself shows that refining is of no use.
                        let is_hopeless = matches!(self.rung, Rung::Refined(_))
                            && residual.is_none()
                            && spoilers.iter().any(|&spoiler| mirror.set.variable_of(spoiler).is_some());
                        if !mirror.set.bring_in(evidence, spoilers)? || is_hopeless {
                            let from = self.rung;
                            (self.rung, self.rerun) =
                                (self.rung.above(residual.is_some(), self.condition, &mirror.set), Rerun::default());
                            // The oracle's rows so far were found by floats that saw only noise.
                            if goal == Goal::Candidate && from < Rung::Bits256 && self.rung >= Rung::Bits106 {
                                shed_slack_rows(&mut mirror.set);
                            }
                            // A false optimum of narrower floats may have set a record that no true one passes.
                            if from >= Rung::Bits106 {
                                self.record = None;
                            }
                            // After a false ray the wide run needs a first phase, most of which doubles can do.
                            if residual.is_none() && matches!(guessed, Some(Ending::Unbounded { .. })) {
                                self.hint = None;
                                seek_dual_feasibility(&mut mirror.set.lp, &mut Watch::new(meter, None))?;
                                basis = exact_basis(&mirror.set, evidence)?;
                            }
                        }
                    }
                }
                self.hint = None;
            }
            let (set, rerun) = (&mut mirror.set, &mut self.rerun);
            let mut note = |WideOutcome { hint, condition }| {
                (self.condition, self.was_candidate) = (condition, false);
                hint
            };
            self.hint = Some(match self.rung {
                Rung::Refined(_) if residual.is_some() || rerun.refinement.is_some() => {
                    refine(&mut rerun.refinement, residual.as_deref(), set, evidence, meter)?
                }
                Rung::Doubles | Rung::Refined(_) => {
                    ending = mirror.pivot(evidence.model, None, meter)?;
                    Hint::new(ending, &mirror.set.members)
                }
                Rung::Bits106 => note(WideCopy::solve(&mut rerun.bits_106, &basis, set, evidence, meter)?),
                Rung::Bits256 => note(WideCopy::solve(&mut rerun.bits_256, &basis, set, evidence, meter)?),
                Rung::Bits512 => note(WideCopy::solve(&mut rerun.bits_512, &basis, set, evidence, meter)?),
                Rung::Bits4096 => note(WideCopy::solve(&mut rerun.bits_4096, &basis, set, evidence, meter)?),
                Rung::Exact => break pivot_exactly(&mut rerun.first_phase, basis, to_vertex, set, evidence, meter)?,
            });
            let next = exact_basis(&mirror.set, evidence)?;
            self.has_moved = next.statuses != basis.statuses;
            if self.has_moved {
                basis = next;
            }
        };
        *self = Self { record: self.record.take(), ..Self::default() };
        Ok(Reached::Settled(settled))
    }
}

/// Sends the oracle's slack rows back to the pool, since each costs much in wide floats.
fn shed_slack_rows(set: &mut WorkingSet<f64>) {
    let stays = |(member, status): (&Member, &BasisStatus)| {
        *status != BasisStatus::Basic || !matches!(member.constraint, Constraint::Row(RowKey::Oracle(_)))
    };
    let keep: Array<_> = set.members.iter().zip(set.lp.statuses()).map(stays).collect();
    set.retain(&keep);
}

/// If the set's own run has ended as `guessed`, its floats are worth a try before lifting.
fn examine_with_guesses(
    set: &mut WorkingSet<f64>,
    basis: &mut ExactBasis,
    hint: Hint,
    guessed: Option<Ending>,
    evidence: &Evidence<'_>,
    meter: &mut Meter<'_>,
) -> Result<Examined, Halt> {
    let examined = if let Some(ending) = guessed {
        let multipliers = match ending {
            Ending::Infeasible { variable, .. } => readout::tableau_multipliers(set, variable),
            _ => readout::duals(set),
        };
        let (point, by_row) = (readout::point(set), readout::row_guess(set, &multipliers));
        examine(basis, hint, [Some(&|column| point.get(column)), Some(&by_row)], evidence, meter)
    } else {
        examine(basis, hint, [None, None], evidence, meter)
    };
    basis.count(&mut meter.statistics);
    examined
}

/// Solves the LP that magnifies a new residual, or else goes on with the one that was stopped. It gives up where
/// doubles are in trouble on a basis that is too ill-conditioned for them.
fn refine(
    kept: &mut Option<Box<(Lp<f64>, Course<f64>)>>,
    residual: Option<&Residual>,
    set: &mut WorkingSet<f64>,
    evidence: &Evidence<'_>,
    meter: &mut Meter<'_>,
) -> Result<Hint, Halt> {
    if let Some(residual) = residual {
        meter.statistics.refinements += 1;
        *kept = Some(Box::new((magnified(residual, evidence, set)?, Course::default())));
    }
    let (lp, course) = &mut **kept.as_mut().expect("there is a residual or a stopped run");
    let ending = solve_watched(lp, course, usize::MAX, meter)?;
    let hint = Hint::new(ending, &set.members);
    if hint != Hint::Nothing {
        set.lp.set_statuses(lp.statuses());
    }
    *kept = None;
    Ok(hint)
}

fn pivot_exactly(
    first_phase: &mut Option<FirstPhaseCosts>,
    basis: ExactBasis,
    to_vertex: bool,
    set: &mut WorkingSet<f64>,
    evidence: &Evidence<'_>,
    meter: &mut Meter<'_>,
) -> Result<Settled, Halt> {
    meter.log(|_| "pivoting in exact arithmetic".into());
    let mut pivoting = Pivoting { basis, off_zero: &set.columns, evidence: *evidence, meter };
    let settled = pivoting.run(first_phase, to_vertex);
    let basis = pivoting.basis;
    basis.count(&mut meter.statistics);
    // The pivots must not be lost to the deadline that has stopped them.
    set.adopt(&Evidence { pace: &Pace::default(), ..*evidence }, &basis.statuses)?;
    settled
}
