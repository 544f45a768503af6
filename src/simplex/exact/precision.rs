//! Runs in wider floats.

use super::basis::ExactBasis;
use super::examine::Hint;
use super::shortcut::{Shortcut, take_shortcut};
use super::vigil::{has_bits, stint, suffices};
use crate::arith::{DoubleDouble, Expired, Real, UBig, Vector};
use crate::base::Array;
use crate::certificate::Evidence;
use crate::control::{Halt, Meter};
use crate::model::{BasisStatus, Constraint};
use crate::simplex::float::{Ending, Variable};
use crate::simplex::tuning::{
    INNER_POINT_BITS, LINES_PER_WIDE_PIVOT, MOST_SHORTCUTS, PRIMAL_TOLERANCE, UNWATCHED_PIVOTS,
};
use crate::simplex::working::{Watch, WorkingSet};

/// Those of the widest floats.
pub(super) const MOST_BITS: i64 = 4096;

/// A copy of the working set in wide floats. It lasts while the ladder stays on its rung.
#[derive(Clone, Debug)]
pub(super) struct WideCopy<T> {
    set: WorkingSet<T>,
    /// Whether a run has been stopped before its end.
    is_running: bool,
}

/// What a run in wide floats has found.
pub(super) struct WideOutcome {
    pub hint: Hint,
    /// That of the last basis, in bits.
    pub condition: i64,
}

impl<T: Real> WideCopy<T> {
    /// Takes on the rows and the columns of `set`. A run that was stopped goes on if they are its own.
    fn follow(&mut self, set: &WorkingSet<f64>, evidence: &Evidence<'_>) -> Result<(), Expired> {
        let wide = &mut self.set;
        let keep: Array<_> = wide.members.iter().map(|member| set.variable_of(member.constraint).is_some()).collect();
        if keep.contains(&false) {
            wide.retain(&keep);
        }
        wide.bring_in(evidence, set.members.iter().map(|member| member.constraint)).map(drop)
    }

    /// The wide pivots after which a shortcut is overdue, however little is violated.
    fn overdue_pivots(&self) -> usize {
        let (rows, count) = (self.set.lp.row_count(), self.set.lp.variable_count());
        (2 + rows.min(count - rows) / LINES_PER_WIDE_PIVOT).min(UNWATCHED_PIVOTS)
    }

    /// Takes shortcuts while they pay, and at least one if it `is_overdue`. Gives how many of those `left` remain.
    fn take_shortcuts(&mut self, mut left: usize, mut is_overdue: bool, meter: &mut Meter<'_>) -> Result<usize, Halt> {
        while left > 0 {
            let entries = self.set.rows.iter().map(|row| row.row.columns().len().min(self.set.columns.len())).sum();
            match take_shortcut(&mut self.set.lp, entries, is_overdue, meter)? {
                // It has cost more than it saved, and so would the next.
                Shortcut::Taken(pivots) if is_overdue && pivots < self.overdue_pivots() as u64 => left = 0,
                Shortcut::Taken(_) => (left, is_overdue) = (left - 1, false),
                Shortcut::NotYet => break,
                Shortcut::Closed => left = 0,
            }
        }
        Ok(left)
    }

    fn run(&mut self, meter: &mut Meter<'_>) -> Result<Ending, Halt> {
        // A stop would lose a shortcut each time, so after one they are forgone.
        let is_new = !std::mem::replace(&mut self.is_running, true);
        let mut shortcuts = if is_new && T::BITS > DoubleDouble::BITS { MOST_SHORTCUTS } else { 0 };
        let mut is_overdue = false;
        let ending = loop {
            if T::BITS > DoubleDouble::BITS {
                shortcuts = self.take_shortcuts(shortcuts, is_overdue, meter)?;
            }
            let pivots = if shortcuts > 0 { self.overdue_pivots() } else { UNWATCHED_PIVOTS };
            match stint(pivots, |vigil| self.set.solve(None, vigil), meter)? {
                Some(ending) => break ending,
                None if has_bits(&mut self.set.lp) => is_overdue = true,
                None => break Ending::Failed,
            }
        };
        self.is_running = false;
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
        let bits = T::BITS;
        meter.afford(set.lp.bytes() * (1 + size_of::<T>() / size_of::<f64>()))?;
        let copy = match kept {
            Some(copy) => copy,
            None => {
                meter.statistics.precision_raises += 1;
                // The log counts whole words, as programs that read it know the first rung by 128 bits.
                meter.log(|_| format!("raising the precision to {} bits", (bits + 63) / 64 * 64));
                let rows: Array<_> = set.rows.iter().map(|row| row.key).collect();
                let mut wide = WorkingSet::new(evidence, set.columns.clone(), &rows)?;
                wide.adopt(evidence, &start.statuses)?;
                kept.insert(Box::new(Self { set: wide, is_running: false }))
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
        let (wide, depth) = (&mut self.set, T::tolerance(PRIMAL_TOLERANCE));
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
