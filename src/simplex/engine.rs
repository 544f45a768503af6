//! What the engine keeps from one solve to the next, and what the solver reads from it.

use super::aim::Aim;
use super::cut_loop::CutLoop;
use super::exact::{ExactBasis, Ladder};
use super::intake::Intake;
use super::pricing::LoadedColumns;
use super::working::{Mirror, readout};
use crate::arith::Vector;
use crate::base::{Array, Error};
use crate::certificate::{Evidence, Multipliers, Reduced, Verified};
use crate::control::{Halt, Meter};
use crate::model::{BasisStatus, Constraint, RowId, RowKey, SparseBasis};
use crate::oracle::{Oracles, Relaxation, Relaxed};

/// It finds out by itself what has changed between two solves. If nothing has, a stopped solve goes on where it was.
#[derive(Clone, Debug, Default)]
pub(crate) struct Simplex {
    pub mirror: Mirror,
    intake: Intake,
    ladder: Ladder,
    columns: LoadedColumns,
}

impl Simplex {
    fn cut_loop<'a, 'm>(&'a mut self, meter: &'a mut Meter<'m>) -> CutLoop<'a, 'm> {
        let Self { mirror, intake, ladder, columns } = self;
        CutLoop { mirror, intake, ladder, columns, meter }
    }

    /// Solves; `None` means that the budget of oracle calls is spent. No sides may cross.
    pub fn solve(
        &mut self,
        oracles: &mut Oracles<'_>,
        meter: &mut Meter<'_>,
        aim: Aim<'_>,
    ) -> Result<Option<Verified>, Halt> {
        let verified = self.cut_loop(meter).solve(oracles, aim)?;
        self.intake = Intake::default();
        Ok(verified)
    }

    /// Keeps nothing of a stopped solve but its basis. To be called when the LP changes.
    pub fn forget_stop(&mut self) {
        (self.intake, self.ladder) = Default::default();
    }

    pub fn basis(&self) -> SparseBasis {
        self.mirror.basis()
    }

    pub fn set_basis(&mut self, basis: SparseBasis) {
        self.mirror.set_basis(basis);
    }

    /// The support and the values of the last float optimum.
    pub fn float_point(&self) -> (Array<u32>, Array<f64>) {
        let point = readout::point(&self.mirror.set);
        (point.support, point.values)
    }

    pub fn tight_oracle_rows(&self) -> impl Iterator<Item = RowId> + '_ {
        let set = &self.mirror.set;
        set.rows.iter().enumerate().filter_map(|(index, row)| match row.key {
            RowKey::Oracle(id) if set.lp.statuses()[set.lp.logical(index)] != BasisStatus::Basic => Some(id),
            _ => None,
        })
    }

    /// The exact tableau row of something basic: its coefficients on the columns and on the rows.
    pub fn tableau_row(&self, evidence: &Evidence<'_>, basic: Constraint) -> Result<(Vector, Multipliers), Halt> {
        let basis = ExactBasis::new(evidence, &self.basis(), &[])?;
        if basis.status(basic) != BasisStatus::Basic {
            return Err(Error::Argument(format!("{basic} is not basic")).into());
        }
        let singular = || Error::State("the basis is singular; the simplex method has not solved from it".into());
        let rows = basis.tableau_row(evidence, basic, None)?.ok_or_else(singular)?;
        Ok((Reduced::new(evidence, &rows)?.without_costs(evidence.model.column_count()), rows))
    }
}

impl Relaxation for Simplex {
    fn solve_known_rows(&mut self, evidence: &Evidence<'_>, meter: &mut Meter<'_>) -> Result<Relaxed, Halt> {
        self.cut_loop(meter).solve_known_rows(evidence)
    }
}
