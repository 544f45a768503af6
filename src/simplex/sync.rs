//! Bringing the working set up to date with a model that may have changed in any way since the last solve.

use super::working_set::WorkingSet;
use super::{Simplex, pricing};
use crate::base::{Array, array};
use crate::control::Halt;
use crate::model::{Constraint, RowIndex, RowKey, SparseBasis};
use crate::oracle::Session;

impl Simplex {
    /// Changes of costs, bounds and sides keep the factors; all changes keep the basis.
    pub(super) fn sync(&mut self, session: &mut Session<'_, '_>) -> Result<(), Halt> {
        let (start, evidence, model) = (std::time::Instant::now(), session.evidence(), session.model);
        let explicit = (0..model.row_count()).map(|row| RowKey::Explicit(RowIndex(row)));
        self.has_duals = false;
        // Scales that were chosen for a small part of the rows say little about the whole.
        if self.set.members.is_empty() || model.row_count() > 2 * self.set.rows.len() {
            let set = WorkingSet::new(
                &evidence,
                pricing::first_columns(model, evidence.pace)?,
                &explicit.collect::<Array<_>>(),
            )?;
            self.pending = Some(self.basis()).filter(|basis| !basis.is_empty());
            self.set = set;
        } else {
            let (mut keep, mut explicit_rows) = (array![true; self.set.members.len()], 0);
            for index in 0..self.set.rows.len() {
                let working = &mut self.set.rows[index];
                match evidence.row(working.key) {
                    Some(row) if row.shares_terms(&working.row) => {
                        if row.sides() != working.row.sides() {
                            working.row = row.clone();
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
                self.set.bring_in(
                    &evidence,
                    pricing::required_columns(model).into_iter().map(|j| Constraint::Column(j as usize)),
                )?;
            }
            if explicit_rows < model.row_count() {
                self.set.bring_in(&evidence, explicit.map(Constraint::Row))?;
            }
            self.set.refresh(model);
        }
        if let Some(basis) = &self.pending {
            self.set.adopt(&evidence, basis)?;
            self.pending = None;
        }
        session.statistics.pricing_seconds += start.elapsed().as_secs_f64();
        session.afford(self.set.lp.bytes())
    }

    fn rename(&mut self, rename: impl Fn(Constraint) -> Option<Constraint>) {
        let mut keep = Array::with_capacity(self.set.members.len());
        for member in &mut self.set.members {
            keep.push(rename(member.constraint).map(|renamed| member.constraint = renamed).is_some());
        }
        self.set.retain(&keep);
        let renamed =
            |basis: SparseBasis| basis.into_iter().filter_map(|(old, status)| Some((rename(old)?, status))).collect();
        self.pending = self.pending.take().map(renamed);
        self.has_duals = false;
    }

    /// Follows a deletion of columns.
    pub fn renumber_columns(&mut self, numbers: &[Option<usize>]) {
        self.rename(|constraint| match constraint {
            Constraint::Column(column) => numbers[column].map(Constraint::Column),
            row => Some(row),
        });
    }

    /// Follows a deletion of explicit rows. Rows from before a restored state may have no old number.
    pub fn renumber_rows(&mut self, numbers: &[Option<RowIndex>]) {
        self.rename(|constraint| match constraint {
            Constraint::Row(RowKey::Explicit(row)) => Some(Constraint::Row(RowKey::Explicit((*numbers.get(row.0)?)?))),
            other => Some(other),
        });
    }
}
