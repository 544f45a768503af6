//! How priced columns come into the model, and how they age out of it.

use std::sync::Arc;

use crate::arith::Rational;
use crate::base::{Array, Result, catch_exhaustion};
use crate::model::{Bounds, Columns, Constraint, Model, RowKey, Setting, SparseBasis};
use crate::oracle::{ColumnPool, FullColumn, Pool};
use crate::simplex::Simplex;
use crate::solver::Solver;
use crate::solver::lineage::Lineage;

/// All that loading changes, as it was before. It costs a copy of whatever then changes.
pub(super) struct Savepoint {
    model: Model,
    pool: Pool,
    columns: Arc<ColumnPool>,
    lineage: Lineage,
    basis: SparseBasis,
}

impl Savepoint {
    pub fn of(solver: &Solver) -> Self {
        let Solver { model, pool, columns, lineage, simplex, .. } = solver;
        Self {
            model: model.clone(),
            pool: pool.clone(),
            columns: columns.clone(),
            lineage: lineage.clone(),
            basis: simplex.basis(),
        }
    }

    pub fn restore(mut self, solver: &mut Solver) {
        solver.simplex = Simplex::default();
        solver.simplex.set_basis(self.basis);
        self.pool.continue_ids_of(&solver.pool);
        // Once something is loaded the old books are ours alone, and until then they are the same.
        if let Some(columns) = Arc::get_mut(&mut self.columns) {
            columns.continue_ids_of(&solver.columns);
        }
        (solver.model, solver.pool, solver.columns, solver.lineage) =
            (self.model, self.pool, self.columns, self.lineage);
    }
}

/// Loads columns, in vacant places first, and gives their numbers. After a failure the caller returns to a [`Savepoint`].
pub(super) fn load(solver: &mut Solver, columns: &[FullColumn]) -> Result<Array<u32>> {
    let mut places: Array<u32> = solver.columns.vacant().iter().rev().take(columns.len()).copied().collect();
    let (seated, appended) = columns.split_at(places.len());
    if !seated.is_empty() {
        let mut settings = Array::new();
        let mut entries = Array::new();
        for (&place, full) in places.iter().zip(seated) {
            let (cost, bounds) = (full.column.cost(), full.column.bounds());
            settings.extend(
                [Setting::Cost(cost.clone()), Setting::Bounds(bounds.clone())].map(|new| (place as usize, new)),
            );
            entries.extend(full.entries().map(|(key, value)| (key, place, value)));
            Arc::make_mut(&mut solver.columns).seat_in_vacancy(full.column.tag(), cost.clone(), bounds.clone());
        }
        // Rows that came while a place was vacant may have put something there.
        let mut taken = places.clone();
        taken.sort_unstable();
        entries.append(&mut entries_in(solver, |column| taken.binary_search(&(column as u32)).is_ok()));
        change_hands(solver, settings, entries)?;
    }
    let mut batch = Columns::new();
    for full in appended {
        batch.push_with_entries(full.column.cost(), full.column.bounds(), full.entries())?;
    }
    for (column, full) in solver.append_columns(batch, true)?.zip(appended) {
        Arc::make_mut(&mut solver.columns).seat(column, full.column.tag(), false);
        places.push(column as u32);
    }
    for (&place, _) in places.iter().zip(columns).filter(|(_, full)| full.column.is_integer()) {
        solver.model.set_integer(place as usize, true)?;
    }
    solver.lineage.see_all_columns();
    Ok(places)
}

/// Gives other costs, bounds and entries to some places; of two entries in one spot the first counts. Rows keep their
/// ids, as they do when columns are added.
fn change_hands(
    solver: &mut Solver,
    settings: Array<(usize, Setting)>,
    mut entries: Array<(RowKey, u32, Rational)>,
) -> Result<()> {
    let Solver { model, pool, lineage, .. } = solver;
    entries.sort_by_key(|entry| (entry.0, entry.1));
    entries.dedup_by_key(|entry| (entry.0, entry.1));
    let (mut explicit, mut pooled) = (Array::new(), Array::new());
    for row in entries.chunk_by(|a, b| a.0 == b.0) {
        let changes = row.iter().map(|(_, column, value)| (*column, value.clone())).collect();
        match row[0].0 {
            RowKey::Explicit(index) => explicit.push((index, changes)),
            RowKey::Oracle(id) => pooled.push((id, changes)),
        }
    }
    let arrival = lineage.prepare_arrival(model.column_count(), &Columns::new());
    lineage.set_columns(model, settings)?;
    model.complete_columns(explicit)?;
    let has_older_nodes = lineage.arrive(arrival, model.row_table());
    lineage.see_all_columns();
    pool.rewrite(pooled, model.column_count(), has_older_nodes)
}

impl Solver {
    /// Empties the places of the priced columns that have been of no use for too long, all or none.
    pub(in crate::solver) fn age_out_columns(&mut self) -> Result<()> {
        let old = self.options.column_max_age.map_or_else(Array::new, |age| self.columns.older_than(age));
        if old.is_empty() {
            return Ok(());
        }
        let savepoint = Savepoint::of(self);
        catch_exhaustion(|| vacate(self, &old))
            .unwrap_or_else(|exhausted| Err(exhausted.into()))
            .inspect_err(|_| savepoint.restore(self))
    }

    /// To be called when a solve has ended.
    pub(in crate::solver) fn make_columns_older(&mut self) {
        if !self.columns.is_empty() {
            let used =
                |entry: (Constraint, _)| if let Constraint::Column(column) = entry.0 { Some(column) } else { None };
            // Ages only trade time, so they may stand still for lack of memory.
            _ = catch_exhaustion(|| {
                Arc::make_mut(&mut self.columns).grow_older(self.simplex.basis().into_iter().filter_map(used))
            });
        }
    }
}

/// `places` are increasing.
fn vacate(solver: &mut Solver, places: &[usize]) -> Result<()> {
    let mut settings = Array::new();
    for &place in places {
        settings.extend([Setting::Cost(Rational::ZERO), Setting::Bounds(Bounds::equal(0))].map(|new| (place, new)));
        Arc::make_mut(&mut solver.columns).vacate(place);
        solver.model.clear_labels(place);
    }
    let entries = entries_in(solver, |column| places.binary_search(&column).is_ok());
    change_hands(solver, settings, entries)
}

/// A zero for each entry of the known rows in the chosen columns.
fn entries_in(solver: &Solver, is_chosen: impl Fn(usize) -> bool) -> Array<(RowKey, u32, Rational)> {
    let (pace, mut zeros) = (Default::default(), Array::new());
    for (key, row) in solver.evidence(&pace).rows() {
        zeros.extend(row.columns().iter().filter(|&&j| is_chosen(j as usize)).map(|&j| (key, j, Rational::ZERO)));
    }
    zeros
}
