//! What to do when a basis is not exactly right: refine, then raise the precision, and last pivot exactly.

use super::basis::ExactBasis;
use super::examine::{Examined, Hint, Residual, Settled, examine};
use super::pivoting::{FirstPhaseCosts, Pivoting};
use super::refinement::magnified;
use crate::arith::{Expired, Pace, Real, Wide};
use crate::base::Array;
use crate::certificate::Evidence;
use crate::control::{Halt, Meter};
use crate::simplex::float::{Course, Ending, Lp};
use crate::simplex::tuning::REFINEMENTS;
use crate::simplex::working::{Mirror, Watch, WorkingSet, readout};

/// The means by which the basis under examination was found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Rung {
    #[default]
    Doubles,
    /// Doubles, in this refinement.
    Refined(usize),
    Bits128,
    Bits512,
    Bits4096,
    Exact,
}

impl Rung {
    fn above(self, can_refine: bool) -> Self {
        match self {
            Self::Doubles if can_refine => Self::Refined(1),
            Self::Refined(done) if can_refine && done < REFINEMENTS => Self::Refined(done + 1),
            Self::Doubles | Self::Refined(_) => Self::Bits128,
            Self::Bits128 => Self::Bits512,
            Self::Bits512 => Self::Bits4096,
            Self::Bits4096 | Self::Exact => Self::Exact,
        }
    }
}

/// The work on the present rung, of which at most one part is there, and that only until it has ended.
#[derive(Clone, Debug, Default)]
struct Rerun {
    refinement: Option<Box<(Lp<f64>, Course<f64>)>>,
    bits_128: Option<Box<WorkingSet<Wide<2>>>>,
    bits_512: Option<Box<WorkingSet<Wide<8>>>>,
    bits_4096: Option<Box<WorkingSet<Wide<64>>>>,
    first_phase: Option<FirstPhaseCosts>,
}

/// It outlives a halt, so that a solve that is resumed goes on from the same pivot on the same rung.
#[derive(Clone, Debug, Default)]
pub(in crate::simplex) struct Ladder {
    rung: Rung,
    /// What floats say of the working set's basis, unless they have yet to run on this rung.
    hint: Option<Hint>,
    rerun: Rerun,
}

pub(in crate::simplex) fn exact_basis(set: &WorkingSet<f64>, evidence: &Evidence<'_>) -> Result<ExactBasis, Expired> {
    ExactBasis::new(evidence, &set.basis(), &set.columns)
}

impl Ladder {
    /// Whether a solve was stopped above the lowest rung.
    pub fn is_halfway(&self) -> bool {
        self.rung != Rung::Doubles
    }

    /// The exact answer for the known rows, from the working set's `basis`, on which a float run has ended as `ending`.
    /// The working set is left at the basis that shows the answer.
    ///
    /// It ends: a step either brings something into the working set, which never shrinks here, or climbs a rung.
    pub(super) fn settle(
        &mut self,
        mirror: &mut Mirror,
        evidence: &Evidence<'_>,
        meter: &mut Meter<'_>,
        mut ending: Ending,
        mut basis: ExactBasis,
        to_vertex: bool,
    ) -> Result<Settled, Halt> {
        if !self.is_halfway() {
            self.hint = Some(Hint::new(ending, &mirror.set.members));
        }
        let settled = loop {
            let mut residual = None;
            if let Some(hint) = self.hint {
                let guessed = (!self.is_halfway() && hint != Hint::Nothing).then_some(ending);
                match examine_with_guesses(&mut mirror.set, &mut basis, hint, guessed, evidence, meter)? {
                    // A basis that is singular, or that leaves a free column out, can be optimal away from a vertex.
                    Examined::Settled(Settled::Optimal { .. }) if to_vertex => self.rung = Rung::Exact,
                    Examined::Settled(settled) => break settled,
                    Examined::Spoiled(spoilers, found) => {
                        residual = found;
                        if !mirror.set.bring_in(evidence, spoilers)? {
                            self.rung = self.rung.above(residual.is_some());
                        }
                    }
                }
                self.hint = None;
            }
            let (set, rerun) = (&mut mirror.set, &mut self.rerun);
            self.hint = Some(match self.rung {
                Rung::Refined(_) if residual.is_some() || rerun.refinement.is_some() => {
                    refine(&mut rerun.refinement, residual.as_deref(), set, evidence, meter)?
                }
                Rung::Doubles | Rung::Refined(_) => {
                    ending = mirror.pivot(evidence.model, None, meter)?;
                    Hint::new(ending, &mirror.set.members)
                }
                Rung::Bits128 => solve_wide(&mut rerun.bits_128, &basis, set, evidence, meter)?,
                Rung::Bits512 => solve_wide(&mut rerun.bits_512, &basis, set, evidence, meter)?,
                Rung::Bits4096 => solve_wide(&mut rerun.bits_4096, &basis, set, evidence, meter)?,
                Rung::Exact => break pivot_exactly(&mut rerun.first_phase, basis, to_vertex, set, evidence, meter)?,
            });
            let next = exact_basis(&mirror.set, evidence)?;
            if next.statuses != basis.statuses {
                basis = next;
            }
        };
        *self = Self::default();
        Ok(settled)
    }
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

/// Solves the LP that magnifies a new residual, or else goes on with the one that was stopped.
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
    let hint = Hint::new(course.solve(lp, None, &mut Watch::new(meter, None))?, &set.members);
    if hint != Hint::Nothing {
        set.lp.set_statuses(lp.statuses());
    }
    *kept = None;
    Ok(hint)
}

/// Solves a copy of the set in wider floats from `start`, or else goes on with the copy that was stopped.
fn solve_wide<T: Real>(
    kept: &mut Option<Box<WorkingSet<T>>>,
    start: &ExactBasis,
    set: &mut WorkingSet<f64>,
    evidence: &Evidence<'_>,
    meter: &mut Meter<'_>,
) -> Result<Hint, Halt> {
    meter.afford(set.lp.bytes() * (1 + size_of::<T>() / size_of::<f64>()))?;
    meter.statistics.precision_raises += u64::from(kept.is_none());
    meter.log(|_| format!("raising the precision to {} bits", T::BITS));
    let wide = match kept {
        Some(wide) => wide,
        None => {
            let rows: Array<_> = set.rows.iter().map(|row| row.key).collect();
            let mut wide = Box::new(WorkingSet::new(evidence, set.columns.clone(), &rows)?);
            wide.adopt(evidence, &start.statuses)?;
            kept.insert(wide)
        }
    };
    let ending = wide.solve(None, &mut Watch::new(meter, None));
    set.adopt(evidence, &wide.basis())?;
    let hint = Hint::new(ending?, &wide.members);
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
