//! Bases, and the saved states of a search tree's nodes.

use std::sync::Arc;

use super::Solver;
use super::lineage::{Departure, Era, Token};
use super::priced::Mending;
use super::trail::Waypoint;
use crate::base::{Array, Error, Result, array, fallibly};
use crate::model::{Basis, BasisStatus, Constraint, Frame, RowIndex, RowKey, Setting, SparseBasis};
use crate::oracle::{Callbacks, ColumnCensus, Pricers, SavedRow};

/// A node of a search: the bounds, explicit rows and objective, the basis, and the local oracle rows.
///
/// It can be restored any number of times, in any order, on the solver that saved it and on that solver's clones,
/// until columns are deleted. [`Solver::restore`] says what becomes of columns that were added. It shares what it can
/// with the solver and with other states.
#[derive(Clone, Debug)]
pub struct NodeState {
    era: Era,
    pool: Token,
    frame: Frame,
    columns: Waypoint,
    census: ColumnCensus,
    basis: SparseBasis,
    /// The local rows and the tight ones, in increasing order of id.
    rows: Array<SavedRow>,
}

/// The frame and the pooled rows of an older node in today's columns, and between them the settings of the places that
/// have changed hands since, in order.
type UpToDate = (Frame, Array<(usize, Setting)>, Array<SavedRow>);

fn never_met(row: RowKey) -> Error {
    let cause = match row {
        RowKey::Explicit(_) => "not in the LP, or had other coefficients,",
        RowKey::Oracle(_) => "not kept in the pool",
    };
    Error::Argument(format!(
        "the state was saved before columns were added, and its {row} never met them: it was {cause} when they came"
    ))
}

impl Solver {
    /// The current basis. Before the first solve, that is the one in which all rows are basic.
    pub fn basis(&self) -> Basis {
        let (model, mut oracle_rows) = (&self.model, Array::new());
        let mut columns = array![BasisStatus::Lower; model.column_count()];
        let mut rows = array![BasisStatus::Basic; model.row_count()];
        for (constraint, status) in self.simplex.basis() {
            match constraint {
                Constraint::Column(column) => columns[column] = status,
                Constraint::Row(RowKey::Explicit(row)) => rows[row.0] = status.within(model.rows()[row.0].sides()),
                Constraint::Row(RowKey::Oracle(id)) => {
                    oracle_rows.extend(self.pool.get(id).map(|row| (id, status.within(row.row.sides()))));
                }
            }
        }
        columns.iter_mut().enumerate().for_each(|(j, status)| *status = status.within(&model.bounds_at(j)));
        Basis { columns: columns.into(), rows: rows.into(), oracle_rows: oracle_rows.into() }
    }

    /// Makes the next solve start from `basis`, which may come from a float solver.
    ///
    /// It may be from before the latest columns were added. Those are then not basic, and the pooled rows that have
    /// been dropped since are passed over.
    pub fn set_basis(&mut self, basis: &Basis) -> Result<()> {
        let sparse = fallibly(|| self.sparse(basis))?;
        self.simplex.set_basis(sparse);
        self.changed();
        Ok(())
    }

    fn sparse(&self, basis: &Basis) -> Result<SparseBasis> {
        let (given, wanted) =
            ((basis.columns.len(), basis.rows.len()), (self.model.column_count(), self.model.row_count()));
        let is_older = given.1 == wanted.1 && self.lineage.had_width(given.0);
        if given != wanted && !is_older {
            return Err(Error::Argument(format!(
                "the basis has {} columns and {} rows, but the model has {} and {}",
                given.0, given.1, wanted.0, wanted.1
            )));
        }
        let columns = basis.columns.iter().enumerate().filter(|(_, status)| **status != BasisStatus::Lower);
        let mut sparse: SparseBasis = columns.map(|(j, &status)| (Constraint::Column(j), status)).collect();
        let mut rows: Array<_> = (0..).map(|i| RowKey::Explicit(RowIndex(i))).zip(basis.rows.iter().copied()).collect();
        for &(id, status) in &basis.oracle_rows {
            match self.pool.find(id) {
                Ok(_) => rows.push((RowKey::Oracle(id), status)),
                Err(_) if is_older && id < self.pool.next_id() => {}
                Err(error) => return Err(error),
            }
        }
        rows.sort_by_key(|row| row.0);
        if let Some(pair) = rows.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(Error::Argument(format!("the basis lists {} twice", pair[0].0)));
        }
        sparse.extend(rows.into_iter().filter(|row| row.1 != BasisStatus::Basic).map(|(k, s)| (Constraint::Row(k), s)));
        Ok(sparse)
    }

    /// Saves the current node. The solution stays readable.
    pub fn save(&mut self) -> NodeState {
        let (frame, basis) = (self.model.frame(), self.simplex.basis());
        let rows = self.pool.save(basis.iter().filter_map(|entry| match entry.0 {
            Constraint::Row(RowKey::Oracle(id)) => Some(id),
            _ => None,
        }));
        let (era, columns) = self.lineage.save(self.model.column_table());
        NodeState { era, pool: self.lineage.pool.clone(), frame, columns, census: self.columns.census(), basis, rows }
    }

    /// Returns to a saved node. Global oracle rows found since then stay; the local ones are the node's own, and may
    /// come back under new ids.
    ///
    /// Columns added since then stay too, with the cost, bounds and entries that they came with. Coefficients that are
    /// set in a new column before the next solve, save, restore or clone count among those entries. The node is refused
    /// if one of its explicit or local rows never met such a column: if the row was not in the LP when the column came,
    /// or had other coefficients then.
    pub fn restore(&mut self, state: &NodeState) -> Result<()> {
        self.restore_with(state, &mut Callbacks::new())
    }

    /// As [`Solver::restore`], and asks the callback for entries about the rows that never met a column with a tag. It
    /// calls nothing else.
    pub fn restore_with(&mut self, state: &NodeState, callbacks: &mut Callbacks<'_>) -> Result<()> {
        fallibly(|| {
            let (is_older, now) = (self.lineage.is_past(&state.era)?, self.model.row_table());
            let departure = self.lineage.prepare_exchange(now, &state.frame.rows);
            let saved = if state.pool == self.lineage.pool { &state.rows[..] } else { &[] };
            let (frame, kept, pooled) = if is_older {
                let (frame, kept, saved) = self.bring_up_to_date(state, saved, &departure, &mut callbacks.pricers)?;
                (frame, kept, self.pool.prepare_return(&saved))
            } else {
                (state.frame.clone(), Array::new(), self.pool.prepare_return(saved))
            };
            let is_changed = |column: &usize| kept.binary_search_by_key(column, |setting| setting.0).is_ok();
            let mut basis = state.basis.clone();
            basis.retain(|entry| !matches!(entry.0, Constraint::Column(column) if is_changed(&column)));
            for column in self.columns.left_to_hold(&state.census)? {
                Arc::make_mut(&mut self.columns).hold(column);
            }
            self.lineage.restore_columns(&mut self.model, &state.columns, kept)?;

            // Nothing below takes memory.
            self.model.set_frame(frame);
            self.lineage.depart(departure);
            let ids = self.pool.return_to(pooled);
            basis.retain_mut(|entry| match &mut entry.0 {
                Constraint::Row(RowKey::Oracle(id)) => {
                    ids.binary_search_by_key(id, |pair| pair.0).map(|at| *id = ids[at].1).is_ok()
                }
                _ => true,
            });
            basis.sort_unstable_by_key(|entry| entry.0);
            basis.dedup_by_key(|entry| entry.0);
            self.simplex.set_basis(basis);
            self.changed();
            Ok(())
        })
    }

    fn bring_up_to_date(
        &self,
        state: &NodeState,
        saved: &[SavedRow],
        leaving: &Departure,
        pricers: &mut Pricers<'_>,
    ) -> Result<UpToDate> {
        let (older, now, changed) =
            (&state.frame.rows, self.model.row_table(), self.columns.changed_since(&state.census));
        let is_same = older.shares_ids(now) && older.rows().iter().zip(now.rows()).all(|(a, b)| a.sides() == b.sides());
        let explicit = if is_same { Array::new() } else { self.lineage.complete(older, now, leaving) };
        let pooled = self.pool.complete(saved);

        let lacking = (0..explicit.len()).filter(|&row| explicit[row].is_none());
        let mut unmet: Array<_> = lacking.map(|row| (RowKey::from(RowIndex(row)), 0, &older.rows()[row])).collect();
        let lacking = pooled.iter().filter(|(_, has_met)| !has_met).map(|(saved, _)| &saved.pooled);
        unmet.extend(lacking.map(|local| (local.id.into(), local.tag, &local.row)));
        let mut mended = Array::new().into_iter();
        if let Some(&(first, ..)) = unmet.first() {
            let newer = changed.iter().map(|place| place.0).chain(state.frame.column_count..self.model.column_count());
            let rows = Mending::new(newer.collect(), &self.columns).complete(&unmet, pricers)?;
            mended = rows.ok_or_else(|| never_met(first))?.into_iter();
        }
        let mut next = || mended.next().expect("each row that lacked entries has them");
        let rows = if is_same {
            now.clone()
        } else {
            older.with_rows(explicit.into_iter().map(|row| row.unwrap_or_else(&mut next)).collect())
        };
        let complete = |(mut saved, has_met): (SavedRow, bool)| {
            if !has_met {
                saved.pooled.row = next();
            }
            saved
        };
        let settings = changed.iter().flat_map(|&(column, tenancy)| {
            [(column, Setting::Cost(tenancy.cost.clone())), (column, Setting::Bounds(tenancy.bounds.clone()))]
        });
        let frame = self.model.widen(&state.frame, rows, changed.iter().map(|place| place.0));
        Ok((frame, settings.collect(), pooled.into_iter().map(complete).collect()))
    }
}
