//! Runs in wider floats, and the precision that a basis asks for.

use super::basis::ExactBasis;
use super::examine::Hint;
use super::shortcut::take_shortcut;
use crate::arith::{Expired, Pace, Real, UBig, Vector, Wide};
use crate::base::Array;
use crate::certificate::Evidence;
use crate::control::{Halt, Meter, StopReason};
use crate::model::{BasisStatus, Constraint};
use crate::simplex::float::{Ending, Monitor, Variable};
use crate::simplex::tuning::{
    CONDITION_SHARE, INNER_POINT_BITS, MOST_SHORTCUTS, PRIMAL_TOLERANCE, TROUBLED_FACTORIZATIONS, UNWATCHED_PIVOTS,
};
use crate::simplex::working::{Watch, WorkingSet};

/// Those of the widest floats.
pub(super) const MOST_BITS: i64 = 4096;

/// Whether floats of this many `bits` keep their errors below their tolerances, on a basis whose inverse magnifies
/// by 2 to the `condition`.
pub(super) fn suffices(bits: i64, condition: i64) -> bool {
    condition as f64 <= CONDITION_SHARE * bits as f64
}

/// Pauses a run at its next pivot once it has been factoring again and again, or has gone on for long.
struct Vigil<'a, 'm> {
    watch: Watch<'a, 'm>,
    /// Each factorisation adds 1, and each pivot takes a little off.
    trouble: f32,
    pivots_left: usize,
    has_paused: bool,
}

impl Monitor for Vigil<'_, '_> {
    fn pivot(&mut self, objective: f64) -> Result<(), Halt> {
        self.has_paused = self.trouble >= TROUBLED_FACTORIZATIONS || self.pivots_left == 0;
        (self.trouble, self.pivots_left) = (0.8 * self.trouble, self.pivots_left.saturating_sub(1));
        if self.has_paused { Err(Halt::Stopped(StopReason::IterationLimit)) } else { self.watch.pivot(objective) }
    }

    fn factorization(&mut self) {
        self.trouble += 1.0;
        self.watch.factorization();
    }

    fn pace(&self) -> &Pace {
        self.watch.pace()
    }
}

/// Repeats `stint` until a run ends, or until the basis is seen to ask for more bits. It is looked at after trouble, and
/// after so many `pivots`.
pub(super) fn run_watched<S>(
    state: &mut S,
    pivots: usize,
    stint: impl Fn(&mut S, &mut dyn Monitor) -> Result<Ending, Halt>,
    has_bits: impl Fn(&mut S) -> bool,
    meter: &mut Meter<'_>,
) -> Result<Ending, Halt> {
    loop {
        let mut vigil = Vigil { watch: Watch::new(meter, None), trouble: 0.0, pivots_left: pivots, has_paused: false };
        let ending = stint(state, &mut vigil);
        if !vigil.has_paused {
            return ending;
        }
        if !has_bits(state) {
            return Ok(Ending::Failed);
        }
    }
}

/// A copy of the working set in wide floats. It lasts while the ladder stays on its rung.
#[derive(Clone, Debug)]
pub(super) struct WideCopy<const WORDS: usize> {
    set: WorkingSet<Wide<WORDS>>,
    /// Those that the present run has taken or forgone.
    shortcuts: usize,
}

/// What a run in wide floats has found.
pub(super) struct WideOutcome {
    pub hint: Hint,
    /// That of the last basis, in bits.
    pub condition: i64,
}

impl<const WORDS: usize> WideCopy<WORDS> {
    /// Takes on the rows and the columns of `set`. A run that was stopped goes on if they are its own.
    fn follow(&mut self, set: &WorkingSet<f64>, evidence: &Evidence<'_>) -> Result<(), Expired> {
        let wide = &mut self.set;
        let keep: Array<_> = wide.members.iter().map(|member| set.variable_of(member.constraint).is_some()).collect();
        if keep.contains(&false) {
            wide.retain(&keep);
        }
        wide.bring_in(evidence, set.members.iter().map(|member| member.constraint)).map(drop)
    }

    fn run(&mut self, meter: &mut Meter<'_>) -> Result<Ending, Halt> {
        let has_bits = |wide: &mut WorkingSet<Wide<WORDS>>| suffices(Wide::<WORDS>::BITS, wide.lp.condition());
        let entries = self.set.rows.iter().map(|row| row.row.columns().len().min(self.set.columns.len())).sum();
        let mut has_moved = false;
        while self.shortcuts < MOST_SHORTCUTS {
            // A stop would lose a shortcut each time, so after one they are forgone.
            let taken = std::mem::replace(&mut self.shortcuts, MOST_SHORTCUTS);
            if take_shortcut(&mut self.set.lp, entries, &mut Watch::new(meter, None))? {
                (self.shortcuts, has_moved) = (taken + 1, true);
            }
        }
        if has_moved {
            self.set.lp.refresh_factors(&mut Watch::new(meter, None))?;
            if !has_bits(&mut self.set) {
                return Ok(Ending::Failed);
            }
        }
        let ending =
            run_watched(&mut self.set, UNWATCHED_PIVOTS, |wide, vigil| wide.solve(None, vigil), has_bits, meter)?;
        self.shortcuts = 0;
        Ok(ending)
    }

    /// Goes on in the copy that was `kept`, or else solves a new one from `start`, and leaves `set` at the last basis.
    pub fn solve(
        kept: &mut Option<Box<Self>>,
        start: &ExactBasis,
        set: &mut WorkingSet<f64>,
        evidence: &Evidence<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<WideOutcome, Halt> {
        let bits = Wide::<WORDS>::BITS;
        meter.afford(set.lp.bytes() * (1 + size_of::<Wide<WORDS>>() / size_of::<f64>()))?;
        let copy = match kept {
            Some(copy) => copy,
            None => {
                meter.statistics.precision_raises += 1;
                meter.log(|_| format!("raising the precision to {bits} bits"));
                let rows: Array<_> = set.rows.iter().map(|row| row.key).collect();
                let mut wide = WorkingSet::new(evidence, set.columns.clone(), &rows)?;
                wide.adopt(evidence, &start.statuses)?;
                kept.insert(Box::new(Self { set: wide, shortcuts: 0 }))
            }
        };
        copy.follow(set, evidence)?;
        let ending = copy.run(meter);
        let wide = &mut copy.set;
        set.adopt(evidence, &wide.basis())?;
        let (ending, condition) = (ending?, wide.lp.condition());
        // With too few bits, pivots pass for noise and a ray or a proof is not worth its exact test.
        let is_doubtful = ending != Ending::Optimal && !suffices(bits, condition) && suffices(MOST_BITS, condition);
        Ok(WideOutcome { hint: if is_doubtful { Hint::Nothing } else { Hint::new(ending, &wide.members) }, condition })
    }

    /// The basic columns of a point with short entries, a tolerance inside the inequalities that are tight at the
    /// optimum. Unless there are equations or ties, rounding leaves it feasible.
    pub fn inner_point(&mut self, meter: &mut Meter<'_>) -> Result<Option<Vector>, Halt> {
        let (wide, depth) = (&mut self.set, Wide::<WORDS>::tolerance(PRIMAL_TOLERANCE));
        let logicals = (0..wide.rows.len()).map(|row| wide.lp.logical(row));
        let tight = logicals.filter(|&variable| wide.lp.statuses()[variable] != BasisStatus::Basic);
        let tight: Array<_> = tight.map(|variable| (variable, *wide.lp.variable(variable))).collect();
        for &(variable, data) in tight.iter().filter(|(_, data)| data.lower + depth < data.upper - depth) {
            wide.lp.set_variable(variable, Variable { lower: data.lower + depth, upper: data.upper - depth, ..data });
        }
        let values = wide.lp.settle(&mut Watch::new(meter, None)).map(|()| wide.lp.values());
        tight.into_iter().for_each(|(variable, data)| wide.lp.set_variable(variable, data));
        let values = values?;
        let basic = wide.members.iter().zip(wide.lp.statuses()).zip(values).filter_map(|((member, status), value)| {
            let Constraint::Column(column) = member.constraint else { return None };
            (*status == BasisStatus::Basic).then_some((column, value, member.shift + wide.value_shift))
        });
        let basic: Array<_> = basic.collect();
        let finest = basic.iter().map(|entry| entry.2).min().unwrap_or(0);
        let bits = (INNER_POINT_BITS - (depth.level() >> 8) - finest).max(0);
        let numerators = basic.iter().map(|&(column, value, shift)| (column, value.truncated(shift + bits)));
        let is_finite = basic.iter().all(|entry| entry.1.is_finite());
        Ok(is_finite.then(|| Vector::from_numerators(numerators, UBig::ONE << bits as usize)))
    }
}
