//! The working set in doubles, kept up to date with a model that may change in any way between two solves.

use std::time::Instant;

use super::column_source::ColumnSource;
use super::deletions::{Deletions, Renaming};
use super::readout;
use super::set::WorkingSet;
use super::watch::Watch;
use crate::base::{Array, array};
use crate::certificate::{Evidence, Multipliers};
use crate::control::{Halt, Meter};
use crate::model::{Constraint, Model, Row, RowIndex, RowKey, SparseBasis};
use crate::simplex::float::Ending;

#[derive(Clone, Debug, Default)]
pub(crate) struct Mirror {
    pub(in crate::simplex) set: WorkingSet<f64>,
    /// A basis that the next solve starts from, in place of the working set's.
    pending: Option<SparseBasis>,
    pub deletions: Deletions,
    /// Whether the float LP has run in this solve.
    has_duals: bool,
    /// Whether a sync has found new sides, rows or columns, for which the scales are not yet chosen.
    needs_scales: bool,
}

impl Mirror {
    pub fn basis(&self) -> SparseBasis {
        self.deletions.of_basis.rename_basis(self.pending.clone().unwrap_or_else(|| self.set.basis()))
    }

    pub fn set_basis(&mut self, basis: SparseBasis) {
        self.pending = Some(basis);
        self.deletions.of_basis = Renaming::default();
    }

    /// The rows and the columns in the working set.
    pub fn size(&self) -> (u64, u64) {
        (self.set.rows.len() as u64, self.set.columns.len() as u64)
    }

    /// To be called when a solve begins.
    pub fn forget_duals(&mut self) {
        self.has_duals = false;
    }

    pub(in crate::simplex) fn has_duals(&self) -> bool {
        self.has_duals
    }

    /// The float duals of a solve that was cut short, which may or may not prove a bound.
    pub fn guess_duals(&mut self) -> Option<Multipliers> {
        self.has_duals.then(|| readout::rounded_duals(&mut self.set)).flatten()
    }

    /// One run of the float simplex method on the working set as it is.
    pub(in crate::simplex) fn pivot(
        &mut self,
        model: &Model,
        limit: Option<f64>,
        meter: &mut Meter<'_>,
    ) -> Result<Ending, Halt> {
        let (start, estimate) = (Instant::now(), readout::true_objective(&self.set, model));
        let watch = &mut Watch::new(meter, Some(&estimate));
        self.has_duals = true;
        let ending = self.set.solve_any_way(model, limit, watch);
        meter.statistics.pivot_seconds += start.elapsed().as_secs_f64();
        ending
    }

    /// Tells the log and the progress callback of a run that has ended.
    pub(in crate::simplex) fn report(&self, model: &Model, ending: Ending, meter: &mut Meter<'_>) -> Result<(), Halt> {
        let (estimate, (rows, columns)) =
            (readout::true_objective(&self.set, model)(self.set.lp.objective()), self.size());
        meter.log(|done| {
            let (pivots, calls) = (done.iterations, done.oracle_calls);
            format!("{pivots} pivots, {calls} oracle calls, {rows} rows, {columns} columns: about {estimate:.9e}")
        });
        meter.report((ending == Ending::Optimal).then_some(estimate))
    }

    /// New columns and changes of costs, bounds and sides keep the factors; all changes keep the basis.
    pub(in crate::simplex) fn sync(
        &mut self,
        evidence: &Evidence<'_>,
        columns: &mut dyn ColumnSource,
        meter: &mut Meter<'_>,
    ) -> Result<(), Halt> {
        let (start, model) = (Instant::now(), evidence.model);
        let explicit = (0..model.row_count()).map(|row| RowKey::Explicit(RowIndex(row)));
        self.has_duals = false;
        // A row that has only gained entries in new columns stays, unless those are too many for the present scales.
        let may_grow = self.deletions.of_set.is_identity() && model.column_count() <= 2 * self.set.columns.len();
        let last_column = self.set.columns.last().copied().filter(|_| may_grow);
        let has_grown = |old: &Row, new: &Row| last_column.is_some_and(|j| new.terms().agrees_up_to(old.terms(), j));
        self.follow_deletions();
        // Scales that were chosen for a small part of the rows say little about the whole.
        if self.set.members.is_empty() || model.row_count() > 2 * self.set.rows.len() {
            let set = WorkingSet::new(evidence, columns.first(evidence)?, &explicit.collect::<Array<_>>())?;
            self.pending = Some(self.basis()).filter(|basis| !basis.is_empty());
            self.set = set;
        } else {
            let (mut keep, mut explicit_rows) = (array![true; self.set.members.len()], 0);
            for index in 0..self.set.rows.len() {
                let working = &mut self.set.rows[index];
                match evidence.row(working.key) {
                    Some(row) if row.shares_terms(&working.row) || has_grown(&working.row, row) => {
                        if row.sides() != working.row.sides() || !row.shares_terms(&working.row) {
                            (working.row, self.needs_scales) = (row.clone(), true);
                        }
                        explicit_rows += usize::from(matches!(working.key, RowKey::Explicit(_)));
                    }
                    _ => keep[self.set.lp.logical(index)] = false,
                }
            }
            if keep.contains(&false) {
                // A row with new coefficients leaves and comes in again, in its old place in the basis.
                if self
                    .set
                    .rows
                    .iter()
                    .enumerate()
                    .any(|(index, row)| !keep[self.set.lp.logical(index)] && evidence.row(row.key).is_some())
                {
                    self.pending = Some(self.basis());
                }
                self.set.retain(&keep);
            }
            if self.set.columns.len() < model.column_count() {
                self.needs_scales |= self
                    .set
                    .bring_in(evidence, columns.required(model).into_iter().map(|j| Constraint::Column(j as usize)))?;
            }
            if explicit_rows < model.row_count() {
                self.needs_scales = true;
                self.set.bring_in(evidence, explicit.map(Constraint::Row))?;
            }
            if std::mem::take(&mut self.needs_scales) || !self.set.refresh_bounds(model) {
                self.set.refresh(model);
            }
        }
        if let Some(basis) = &self.pending {
            self.set.adopt(evidence, basis)?;
            self.pending = None;
        }
        meter.statistics.pricing_seconds += start.elapsed().as_secs_f64();
        meter.afford(self.set.lp.bytes())
    }

    /// Sends the `idle` columns out and brings the `new` ones in, which are all that the rows have gained since a sync.
    pub(in crate::simplex) fn exchange_columns(
        &mut self,
        evidence: &Evidence<'_>,
        idle: &[u32],
        new: &[u32],
    ) -> Result<(), Halt> {
        let (set, name) = (&mut self.set, |&column: &u32| Constraint::Column(column as usize));
        // A new column may stand in the place of an empty one.
        let leaving: Array<_> = idle.iter().chain(new).filter_map(|column| set.variable_of(name(column))).collect();
        if !leaving.is_empty() {
            let mut keep = array![true; set.members.len()];
            leaving.into_iter().for_each(|variable| keep[variable] = false);
            set.retain(&keep);
        }
        for working in &mut set.rows {
            working.row = evidence.row(working.key).expect("working rows are known").clone();
        }
        set.bring_in(evidence, new.iter().map(name))?;
        self.has_duals = false;
        Ok(())
    }

    fn follow_deletions(&mut self) {
        let Deletions { of_set, of_basis } = std::mem::take(&mut self.deletions);
        self.pending = self.pending.take().map(|basis| of_basis.rename_basis(basis));
        if of_set.is_identity() {
            return;
        }
        // Held apart, so that a refusal of memory leaves no set that is half renamed.
        let mut set = std::mem::take(&mut self.set);
        let renamed =
            set.members.iter_mut().map(|member| of_set.rename(member.constraint).map(|new| member.constraint = new));
        let keep: Array<_> = renamed.map(|renamed| renamed.is_some()).collect();
        set.retain(&keep);
        self.set = set;
    }
}
