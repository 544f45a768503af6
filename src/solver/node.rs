//! Bases, and the saved states of a search tree's nodes.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Solver, Token};
use crate::base::{Array, Error, Result, array};
use crate::model::{
    Basis, BasisStatus, Bounds, Constraint, Frame, Model, OracleRow, RowIndex, RowKey, Scope, SparseBasis,
};

/// What a solver shares with its clones and its saved states.
#[derive(Clone, Debug, Default)]
pub(super) struct Lineage {
    /// Renewed when columns come or go.
    columns: Token,
    /// Renewed when the caller withdraws pooled rows.
    pub pool: Token,
    /// States store their bounds as differences from this model's, so that a node costs memory by its depth.
    base: Option<Arc<Model>>,
    /// Every column whose bounds may differ from the base's.
    touched: BTreeSet<usize>,
}

impl Lineage {
    pub fn touch(&mut self, column: usize) {
        if self.base.is_some() {
            self.touched.insert(column);
        }
    }
}

/// A node of a search: the bounds, explicit rows and objective, the basis, and the local oracle rows.
///
/// It can be restored any number of times, in any order, on the solver that saved it and on that solver's clones,
/// until columns are added or deleted. It shares what it can with the solver and with other states.
#[derive(Clone, Debug)]
pub struct NodeState {
    columns: Token,
    pool: Token,
    frame: Frame,
    base: Arc<Model>,
    bounds: Array<(usize, Bounds)>,
    basis: SparseBasis,
    /// The local rows and the tight ones, in increasing order of id.
    rows: Array<OracleRow>,
}

impl Solver {
    /// The current basis. Before the first solve, that is the one in which all rows are basic.
    pub fn basis(&self) -> Basis {
        let model = &self.model;
        let columns = array![BasisStatus::Lower; model.column_count()];
        let mut basis = Basis::new(columns.into(), array![BasisStatus::Basic; model.row_count()].into());
        for (constraint, status) in self.simplex.basis() {
            match constraint {
                Constraint::Column(column) => basis.columns[column] = status,
                Constraint::Row(RowKey::Explicit(row)) => {
                    basis.rows[row.0] = status.within(model.rows()[row.0].sides());
                }
                Constraint::Row(RowKey::Oracle(id)) => {
                    basis.oracle_rows.extend(self.pool.get(id).map(|row| (id, status.within(row.row.sides()))));
                }
            }
        }
        basis.columns.iter_mut().enumerate().for_each(|(j, status)| *status = status.within(&model.bounds_at(j)));
        basis
    }

    /// Makes the next solve start from `basis`, which may come from a float solver.
    pub fn set_basis(&mut self, basis: &Basis) -> Result<()> {
        let (given, wanted) =
            ((basis.columns.len(), basis.rows.len()), (self.model.column_count(), self.model.row_count()));
        if given != wanted {
            return Err(Error::Argument(format!(
                "the basis has {} columns and {} rows, but the model has {} and {}",
                given.0, given.1, wanted.0, wanted.1
            )));
        }
        let columns = basis.columns.iter().enumerate().filter(|(_, status)| **status != BasisStatus::Lower);
        let mut sparse: SparseBasis = columns.map(|(j, &status)| (Constraint::Column(j), status)).collect();
        let mut rows: Array<_> = (0..).map(|i| RowKey::Explicit(RowIndex(i))).zip(basis.rows.iter().copied()).collect();
        for &(id, status) in &basis.oracle_rows {
            rows.push((RowKey::Oracle(self.pool_row(id)?.id), status));
        }
        rows.sort_by_key(|row| row.0);
        if let Some(pair) = rows.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(Error::Argument(format!("the basis lists {} twice", pair[0].0)));
        }
        sparse.extend(rows.into_iter().filter(|row| row.1 != BasisStatus::Basic).map(|(k, s)| (Constraint::Row(k), s)));
        self.simplex.set_basis(sparse);
        self.changed();
        Ok(())
    }

    /// Saves the current node. The solution stays readable.
    pub fn save(&mut self) -> NodeState {
        let (model, lineage) = (&self.model, &mut self.lineage);
        // A difference takes about four times the memory of a column's bounds.
        if lineage.touched.len() > 256 + model.column_count() / 4 {
            lineage.base = None;
            lineage.touched.clear();
        }
        let base = lineage.base.get_or_insert_with(|| Arc::new(model.clone())).clone();
        lineage.touched.retain(|&column| model.bounds_at(column) != base.bounds_at(column));
        let basis = self.simplex.basis();
        let is_tight = |row: &OracleRow| {
            basis.binary_search_by_key(&Constraint::Row(RowKey::Oracle(row.id)), |entry| entry.0).is_ok()
        };
        let rows = self.pool.rows().iter().filter(|row| row.scope == Scope::Local || is_tight(row)).cloned().collect();
        NodeState {
            columns: lineage.columns.clone(),
            pool: lineage.pool.clone(),
            frame: model.frame(),
            bounds: lineage.touched.iter().map(|&column| (column, model.bounds_at(column))).collect(),
            base,
            basis,
            rows,
        }
    }

    /// Returns to a saved node. Global oracle rows found since then stay; the local ones are the node's own, and may
    /// come back under new ids.
    pub fn restore(&mut self, state: &NodeState) -> Result<()> {
        if state.columns != self.lineage.columns {
            return Err(Error::Argument(
                "the state was saved by another solver, or before columns were added or deleted".into(),
            ));
        }
        if self.lineage.base.as_ref().is_some_and(|base| Arc::ptr_eq(base, &state.base)) {
            self.lineage
                .touched
                .iter()
                .for_each(|&column| self.model.put_bounds(column, &state.base.bounds_at(column)));
        } else {
            self.model = Model::clone(&state.base);
            self.lineage.base = Some(state.base.clone());
        }
        state.bounds.iter().for_each(|(column, bounds)| self.model.put_bounds(*column, bounds));
        self.lineage.touched = state.bounds.iter().map(|change| change.0).collect();
        self.model.set_frame(state.frame.clone());

        let rows = if state.pool == self.lineage.pool { &state.rows[..] } else { &[] };
        let place_of = |id| rows.binary_search_by_key(&id, |row| row.id).ok();
        let same = |a: &OracleRow, b: &OracleRow| a.row.shares_terms(&b.row) && a.row.sides() == b.row.sides();
        if self.pool.has_local_rows() {
            self.pool
                .retain(|row, _| row.scope == Scope::Global || place_of(row.id).is_some_and(|at| same(row, &rows[at])));
        }
        let pooled = |row: &OracleRow| match self.pool.get(row.id) {
            Some(known) if same(known, row) => row.id,
            _ => self.pool.insert(row.row.clone(), row.tag, row.scope).0,
        };
        let ids: Array<_> = rows.iter().map(pooled).collect();
        let rename = |&(constraint, status)| match constraint {
            Constraint::Row(RowKey::Oracle(id)) => Some((Constraint::Row(RowKey::Oracle(ids[place_of(id)?])), status)),
            _ => Some((constraint, status)),
        };
        let mut basis: SparseBasis = state.basis.iter().filter_map(rename).collect();
        basis.sort_by_key(|entry| entry.0);
        basis.dedup_by_key(|entry| entry.0);
        self.simplex.set_basis(basis);
        self.changed();
        Ok(())
    }
}
