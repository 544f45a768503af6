//! What to do when a basis is not exactly right: refine, then raise the precision, and last pivot exactly.

use super::examine::Finding;
use super::pivoting::Pivoting;
use super::{ExactBasis, Hint, Settled};
use crate::arith::{Real, Wide};
use crate::base::Array;
use crate::control::Halt;
use crate::model::SparseBasis;
use crate::oracle::Session;
use crate::simplex::Simplex;
use crate::simplex::float::Ending;
use crate::simplex::monitor::Watch;
use crate::simplex::tuning::REFINEMENTS;
use crate::simplex::working_set::WorkingSet;

/// The means by which the basis under examination was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::simplex) enum Rung {
    /// Doubles, after this many refinements.
    Doubles(usize),
    Bits128,
    Bits512,
    Bits4096,
    Exact,
}

impl Rung {
    fn above(self, can_refine: bool) -> Self {
        match self {
            Self::Doubles(done) if can_refine && done < REFINEMENTS => Self::Doubles(done + 1),
            Self::Doubles(_) => Self::Bits128,
            Self::Bits128 => Self::Bits512,
            Self::Bits512 => Self::Bits4096,
            Self::Bits4096 | Self::Exact => Self::Exact,
        }
    }
}

impl Simplex {
    pub(in crate::simplex) fn exact_basis(&self, session: &Session<'_, '_>) -> Result<ExactBasis, Halt> {
        Ok(ExactBasis::new(&session.evidence(), &self.set.basis(), &self.set.columns)?)
    }

    /// The exact answer for the known rows, from the working set's basis, on which a float run has ended as `ending`.
    /// The working set is left at the basis that shows the answer.
    pub(in crate::simplex) fn settle(
        &mut self,
        session: &mut Session<'_, '_>,
        ending: Ending,
        basis: ExactBasis,
    ) -> Result<Settled, Halt> {
        let settled = self.climb(session, ending, basis)?;
        self.unfinished_rung = None;
        Ok(settled)
    }

    /// It ends: a step either brings something into the working set, which never shrinks here, or climbs a rung.
    fn climb(
        &mut self,
        session: &mut Session<'_, '_>,
        mut ending: Ending,
        mut basis: ExactBasis,
    ) -> Result<Settled, Halt> {
        let (mut hint, mut rung) = (Hint::new(ending, &self.set.members), Rung::Doubles(0));
        loop {
            let finding = if rung == Rung::Doubles(0) && hint != Hint::Nothing {
                let multipliers = match ending {
                    Ending::Infeasible { variable, .. } => self.set.tableau_multipliers(variable),
                    _ => self.set.duals(),
                };
                let point = self.set.unscale(&self.set.lp.values());
                basis.examine(
                    session,
                    hint,
                    [Some(&|column| point.get(column)), Some(&self.set.row_guess(&multipliers))],
                )
            } else {
                basis.examine(session, hint, [None, None])
            };
            basis.count(&mut session.statistics);
            let (spoilers, residual) = match finding? {
                Finding::Settled(settled) => return Ok(settled),
                Finding::Spoiled(spoilers, residual) => (spoilers, residual),
            };
            if !self.set.bring_in(&session.evidence(), spoilers)? {
                rung = rung.above(residual.is_some());
            }
            rung = rung.max(self.unfinished_rung.unwrap_or(rung));
            self.unfinished_rung = Some(rung).filter(|rung| *rung >= Rung::Bits128);
            let found = match (rung, residual) {
                (Rung::Doubles(1..), Some(residual)) => {
                    session.statistics.refinements += 1;
                    let mut lp = residual.magnified(&session.evidence(), &self.set)?;
                    hint = Hint::new(lp.solve(None, &mut Watch::new(session))?, &self.set.members);
                    if hint != Hint::Nothing {
                        self.set.lp.set_statuses(lp.statuses());
                    }
                    None
                }
                (Rung::Doubles(_), _) => {
                    ending = self.pivot(session, None)?;
                    hint = Hint::new(ending, &self.set.members);
                    None
                }
                (Rung::Bits128, _) => Some(self.solve_wide::<Wide<2>>(session, &basis.statuses)?),
                (Rung::Bits512, _) => Some(self.solve_wide::<Wide<8>>(session, &basis.statuses)?),
                (Rung::Bits4096, _) => Some(self.solve_wide::<Wide<64>>(session, &basis.statuses)?),
                (Rung::Exact, _) => return self.pivot_exactly(session, basis),
            };
            let statuses = match found {
                Some((found_hint, statuses)) => {
                    hint = found_hint;
                    statuses
                }
                None => self.set.basis(),
            };
            let next = ExactBasis::new(&session.evidence(), &statuses, &self.set.columns)?;
            if next.statuses != basis.statuses {
                basis = next;
            }
        }
    }

    fn solve_wide<T: Real>(
        &mut self,
        session: &mut Session<'_, '_>,
        start: &SparseBasis,
    ) -> Result<(Hint, SparseBasis), Halt> {
        session.afford(self.set.lp.bytes() * (1 + size_of::<T>() / size_of::<f64>()))?;
        session.statistics.precision_raises += 1;
        session.log(|_| format!("raising the precision to {} bits", T::BITS));
        let rows: Array<_> = self.set.rows.iter().map(|row| row.key).collect();
        let mut wide = WorkingSet::<T>::new(&session.evidence(), self.set.columns.clone(), &rows)?;
        wide.adopt(&session.evidence(), start)?;
        let (ending, statuses) = (wide.lp.solve(None, &mut Watch::new(session)), wide.basis());
        self.set.adopt(&session.evidence(), &statuses)?;
        Ok((Hint::new(ending?, &wide.members), statuses))
    }

    pub(in crate::simplex) fn pivot_exactly(
        &mut self,
        session: &mut Session<'_, '_>,
        basis: ExactBasis,
    ) -> Result<Settled, Halt> {
        session.log(|_| "pivoting in exact arithmetic".into());
        let mut pivoting = Pivoting { basis, off_zero: &self.set.columns };
        let settled = pivoting.run(session);
        let basis = pivoting.basis;
        basis.count(&mut session.statistics);
        self.set.adopt(&session.evidence(), &basis.statuses)?;
        settled
    }
}
