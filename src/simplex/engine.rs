//! What the engine keeps from one solve to the next, and what the solver reads from it.

use super::aim::Aim;
use super::cut_loop::CutLoop;
use super::estimate::{Estimate, FloatView, Outlook};
use super::exact::{ExactBasis, Ladder};
use super::float::Ending;
use super::intake::Intake;
use super::prices::FloatPrices;
use super::pricing::LoadedColumns;
use super::tableau::FloatTableau;
use super::tolerant::TolerantFinish;
use super::working::{ColumnSource, Mirror, readout};
use crate::arith::{Rational, Vector};
use crate::base::{Array, Error, array};
use crate::certificate::{Evidence, Multipliers, Reduced, Verified};
use crate::control::{Halt, Meter, StopReason};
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

fn singular() -> Error {
    Error::State("the basis is singular; the simplex method has not solved from it".into())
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
        self.forget_stop();
        Ok(verified)
    }

    /// Solves within a tolerance, in floats alone; `None` leaves the rest to an exact solve. No sides may cross.
    pub fn solve_within(
        &mut self,
        oracles: &mut Oracles<'_>,
        meter: &mut Meter<'_>,
        cutoff: Option<&Rational>,
        tolerance: &Rational,
    ) -> Result<Option<Verified>, Halt> {
        let verified = self.cut_loop(meter).solve_within(oracles, cutoff, tolerance)?;
        self.intake = Intake::default();
        Ok(verified)
    }

    /// Solves in floats alone. A run that the limit on iterations ends is an estimate too. No sides may cross.
    pub fn estimate(
        &mut self,
        oracles: &mut Oracles<'_>,
        meter: &mut Meter<'_>,
        cutoff: Option<&Rational>,
    ) -> Result<Estimate, Halt> {
        let ending = match self.cut_loop(meter).estimate(oracles, cutoff) {
            Err(Halt::Stopped(StopReason::IterationLimit)) => None,
            Err(_) if oracles.crossed.is_some() => Some(Ending::Failed),
            ending => Some(ending?),
        };
        Ok(Estimate::new(ending, &self.mirror.set, oracles.model))
    }

    /// What the floats hold after an estimate.
    pub fn float_view(&mut self) -> FloatView<'_> {
        FloatView { set: &mut self.mirror.set }
    }

    /// The bound of a solve within a tolerance that was cut short, if its float duals prove one.
    pub fn bound_within(&mut self, evidence: Evidence<'_>, meter: &mut Meter<'_>) -> Option<Verified> {
        let has_duals = self.mirror.has_duals();
        let mut finish = TolerantFinish { set: &mut self.mirror.set, evidence, tolerance: &Rational::ZERO, meter };
        has_duals.then(|| finish.stopped().ok()?).flatten()
    }

    pub fn float_tableau<'a, 'm>(
        &'a mut self,
        evidence: Evidence<'a>,
        meter: &'a mut Meter<'m>,
    ) -> Result<FloatTableau<'a, 'm>, Halt> {
        self.mirror.sync(&evidence, &mut self.columns, meter)?;
        Ok(FloatTableau { set: &mut self.mirror.set, evidence, meter })
    }

    /// The exact tableau column of anything: the entries of the basic columns and of the basic rows.
    pub fn tableau_column(
        &self,
        evidence: &Evidence<'_>,
        of: Constraint,
    ) -> Result<(Vector, Array<(RowKey, Rational)>), Halt> {
        let basis = ExactBasis::new(evidence, &self.basis(), &[])?;
        match (of, basis.status(of)) {
            (Constraint::Column(j), BasisStatus::Basic) => Ok((Vector::from_entries([(j, Rational::ONE)]), array![])),
            (Constraint::Row(key), BasisStatus::Basic) => Ok((Vector::default(), array![(key, Rational::ONE)])),
            _ => {
                let edge = basis.edge(of, false, evidence.pace)?.ok_or_else(singular)?;
                let basic = evidence.rows().filter(|&(key, _)| basis.status(key.into()) == BasisStatus::Basic);
                let rows = basic.map(|(key, row)| (key, row.activity(&edge))).filter(|entry| !entry.1.is_zero());
                let columns = edge.entries().filter(|&(j, _)| Constraint::Column(j) != of).map(|(j, n)| (j, n.clone()));
                Ok((Vector::from_numerators(columns, edge.denominator().clone()), rows.collect()))
            }
        }
    }

    /// The multipliers of the float optimum, or of infeasibility, unless floats find neither.
    pub fn float_prices(
        &mut self,
        oracles: &mut Oracles<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<Option<FloatPrices>, Halt> {
        self.cut_loop(meter).float_prices(oracles)
    }

    /// Takes in columns that are the only change since the last solve, and keeps the factors.
    pub fn follow_new_columns(&mut self, evidence: &Evidence<'_>, columns: &[u32]) -> Result<(), Halt> {
        let idle = self.columns.idle(&self.mirror.set, evidence.model);
        self.mirror.exchange_columns(evidence, &idle, columns)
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
        let rows = basis.tableau_row(evidence, basic, None)?.ok_or_else(singular)?;
        Ok((Reduced::new(evidence, &rows)?.without_costs(evidence.model.column_count()), rows))
    }
}

impl Relaxation for Simplex {
    fn solve_known_rows(&mut self, evidence: &Evidence<'_>, meter: &mut Meter<'_>) -> Result<Relaxed, Halt> {
        self.cut_loop(meter).solve_known_rows(evidence)
    }

    fn estimate_known_rows(&mut self, evidence: &Evidence<'_>, meter: &mut Meter<'_>) -> Result<Option<f64>, Halt> {
        let ending = self.cut_loop(meter).pivot_on_known_rows(evidence)?;
        if let Ending::Unbounded { .. } = ending {
            return Ok(Some(if self.mirror.set.maximizes { f64::INFINITY } else { f64::NEG_INFINITY }));
        }
        let estimate = Estimate::new(Some(ending), &self.mirror.set, evidence.model);
        Ok((estimate.outlook() == Outlook::Optimal).then_some(estimate.value))
    }
}
