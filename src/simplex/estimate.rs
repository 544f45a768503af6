//! A solve in floats alone, and what a search reads from it. Nothing here is proven.

use super::float::Ending;
use super::working::{WorkingSet, readout};
use crate::arith::Pace;
use crate::base::Array;
use crate::certificate::Multipliers;
use crate::control::Halt;
use crate::model::{BasisStatus, Constraint, Model, RowKey};

/// How an LP looks to the floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outlook {
    Optimal,
    PastCutoff,
    Infeasible,
    /// The limit on iterations came first.
    Unfinished,
    /// Unbounded, or too much for doubles.
    Unclear,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Estimate {
    ending: Option<Ending>,
    /// The objective value that the pivots have reached.
    pub value: f64,
}

impl Estimate {
    pub(super) fn new(ending: Option<Ending>, set: &WorkingSet<f64>, model: &Model) -> Self {
        let value = readout::true_objective(set, model)(set.lp.objective());
        Self { ending: ending.map(|ending| if value.is_finite() { ending } else { Ending::Failed }), value }
    }

    pub fn outlook(&self) -> Outlook {
        match self.ending {
            Some(Ending::Optimal) => Outlook::Optimal,
            Some(Ending::PastLimit) => Outlook::PastCutoff,
            Some(Ending::Infeasible { .. }) => Outlook::Infeasible,
            Some(Ending::Unbounded { .. } | Ending::Failed) => Outlook::Unclear,
            None => Outlook::Unfinished,
        }
    }
}

/// The working set as an estimate has left it.
pub(crate) struct FloatView<'a> {
    pub(super) set: &'a mut WorkingSet<f64>,
}

impl FloatView<'_> {
    /// Duals, or Farkas multipliers where `estimate` is infeasible, that are likely to pass the checker.
    pub fn multipliers(&mut self, estimate: &Estimate, pace: &Pace) -> Result<Option<Multipliers>, Halt> {
        let set = &mut *self.set;
        Ok(match estimate.ending.filter(|_| set.lp.has_factors()) {
            Some(Ending::Infeasible { variable, below }) => {
                let leant = set.leaning.farkas(&mut set.lp, variable, below)?;
                readout::finely_rounded(set, leant, true)
            }
            Some(Ending::Optimal | Ending::PastLimit) => {
                let leant = set.leaning.duals(&mut set.lp, Some(pace))?;
                readout::finely_rounded(set, leant, false)
            }
            _ => None,
        })
    }

    /// The weights of the rows whose sum is the tableau row of a column, if that is basic.
    pub fn tableau_weights(&mut self, column: usize) -> Option<Array<(RowKey, f64)>> {
        let (set, variable) = (&mut *self.set, Constraint::Column(column));
        let is_basic = |&variable: &usize| set.lp.has_factors() && set.lp.statuses()[variable] == BasisStatus::Basic;
        let variable = set.variable_of(variable).filter(is_basic)?;
        let weights = readout::tableau_multipliers(set, variable);
        Some(set.rows.iter().zip(weights).filter(|pair| pair.1 != 0.0).map(|(row, y)| (row.key, -y)).collect())
    }
}
