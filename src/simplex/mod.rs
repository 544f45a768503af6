//! The simplex engine: floats guess a basis on a working set of rows and columns, and exact arithmetic decides.

mod cut_loop;
mod exact;
mod float;
mod float_loop;
mod in_out;
mod monitor;
mod pricing;
mod readout;
mod scaling;
mod sync;
mod tuning;
mod working_set;

use self::exact::{ExactBasis, Rung};
use self::working_set::WorkingSet;
use crate::arith::{Rational, Vector};
use crate::base::{Array, Error};
use crate::certificate::{Evidence, Multipliers, Reduced};
use crate::control::Halt;
use crate::model::{BasisStatus, Constraint, RowId, RowKey, SparseBasis};

/// When a solve may end short of the exact optimum.
#[derive(Clone, Copy)]
pub(crate) struct Goal<'a> {
    pub cutoff: Option<&'a Rational>,
    /// A safe bound is enough.
    pub bound_only: bool,
    /// The oracle calls of this solve after which the engine gives way.
    pub call_budget: Option<u64>,
}

/// What the engine keeps from one solve to the next. It finds out by itself what has changed in between.
#[derive(Clone, Debug, Default)]
pub(crate) struct Simplex {
    set: WorkingSet<f64>,
    /// A basis that the next solve starts from, in place of the working set's.
    pending: Option<SparseBasis>,
    /// Whether the float LP has run since the model last changed.
    has_duals: bool,
    /// The float objective that must be passed before idle rows are retired again.
    record_objective: Option<f64>,
    /// The rung above doubles on which a solve stopped. It resumes there, since doubles would undo its pivots.
    unfinished_rung: Option<Rung>,
}

impl Simplex {
    pub fn basis(&self) -> SparseBasis {
        self.pending.clone().unwrap_or_else(|| self.set.basis())
    }

    pub fn set_basis(&mut self, basis: SparseBasis) {
        self.pending = Some(basis);
    }

    /// The rows and the columns in the working set.
    pub fn size(&self) -> (u64, u64) {
        (self.set.rows.len() as u64, self.set.columns.len() as u64)
    }

    /// The support and the values of the last float optimum.
    pub fn float_point(&self) -> (Array<u32>, Array<f64>) {
        let point = self.set.unscale(&self.set.lp.values());
        (point.support, point.values)
    }

    /// To be called when the LP changes.
    pub fn start_from_doubles(&mut self) {
        self.unfinished_rung = None;
    }

    /// To be called when a solve begins.
    pub fn forget_duals(&mut self) {
        self.has_duals = false;
    }

    /// The float duals of a solve that was cut short, which may or may not prove a bound.
    pub fn guess_duals(&mut self) -> Option<Multipliers> {
        self.has_duals.then(|| self.set.rounded_duals()).flatten()
    }

    pub fn tight_oracle_rows(&self) -> impl Iterator<Item = RowId> + '_ {
        self.set.rows.iter().enumerate().filter_map(|(index, row)| match row.key {
            RowKey::Oracle(id) if self.set.lp.statuses()[self.set.lp.logical(index)] != BasisStatus::Basic => Some(id),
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
