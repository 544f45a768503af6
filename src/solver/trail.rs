//! The costs and bounds of saved nodes, each stored as the changes since the node before it.

use std::fmt;
use std::sync::Arc;

use crate::base::{Array, Map, Result};
use crate::model::{ColumnPart, ColumnTable, Setting};

/// With more changes than this, a fresh copy is the smaller: a change takes about four times a column's memory.
fn most_changes(columns: &ColumnTable) -> usize {
    256 + columns.len() / 4
}

/// The columns from `first` on, each with the cost and bounds that it came with.
#[derive(Clone, Debug, Default)]
pub(super) struct Arrivals {
    pub first: usize,
    pub columns: ColumnTable,
}

struct TrailStretch {
    before: Option<Arc<TrailStretch>>,
    /// The stretches before it.
    depth: usize,
    settings: Array<(usize, Setting)>,
}

impl Drop for TrailStretch {
    /// In a loop, since a recursion as deep as the tree would overflow the stack.
    fn drop(&mut self) {
        while let Some(mut leg) = self.before.take().and_then(Arc::into_inner) {
            self.before = leg.before.take();
        }
    }
}

/// The columns of `base`, then those that came later as they came, and then the settings of each leg.
#[derive(Clone)]
pub(super) struct Waypoint {
    base: Arc<ColumnTable>,
    last: Option<Arc<TrailStretch>>,
    changes: usize,
}

impl Waypoint {
    /// The latest first.
    fn settings(&self) -> impl Iterator<Item = &(usize, Setting)> {
        std::iter::successors(self.last.as_deref(), |leg| leg.before.as_deref()).flat_map(|leg| &leg.settings)
    }

    /// What either has set since the two parted ways.
    fn differences(&self, other: &Self) -> Array<(usize, ColumnPart)> {
        let (mut legs, mut parts) = ([self.last.as_deref(), other.last.as_deref()], Array::new());
        while legs[0].map(std::ptr::from_ref) != legs[1].map(std::ptr::from_ref) {
            let deeper = usize::from(legs[1].map(|leg| leg.depth) > legs[0].map(|leg| leg.depth));
            let leg = legs[deeper].expect("one of two different legs is there");
            parts.extend(leg.settings.iter().map(|(column, setting)| (*column, setting.part())));
            legs[deeper] = leg.before.as_deref();
        }
        parts
    }
}

impl fmt::Debug for Waypoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Waypoint")
            .field("base", &self.base)
            .field("settings", &Array::from_iter(self.settings()))
            .finish()
    }
}

/// Where the solver's columns stand among the waypoints.
#[derive(Clone, Debug, Default)]
pub(super) struct Trail {
    /// That of the last save or restore, unless so much has changed that it is of no use.
    last: Option<Waypoint>,
    /// What has been set since then.
    touched: Array<(usize, ColumnPart)>,
}

impl Trail {
    /// Makes all of the settings, in order, or none.
    pub fn set(&mut self, columns: &mut ColumnTable, settings: Array<(usize, Setting)>) -> Result<()> {
        if self.last.is_none() {
            return columns.set(settings);
        }
        let changes = settings.iter().filter(|(j, new)| *j < columns.len() && columns.get(*j, new.part()) != *new);
        let mut touched: Array<_> = changes.map(|(column, setting)| (*column, setting.part())).collect();
        self.touched.reserve(touched.len());
        columns.set(settings)?;
        self.touched.append(&mut touched);
        if self.touched.len() > most_changes(columns) {
            *self = Self::default();
        }
        Ok(())
    }

    pub fn save(&mut self, columns: &ColumnTable) -> Waypoint {
        let mut touched = self.touched.clone();
        touched.sort_unstable();
        touched.dedup();
        let here = match self.last.clone().filter(|last| last.changes + touched.len() <= most_changes(columns)) {
            Some(last) if touched.is_empty() => last,
            Some(Waypoint { base, last, changes }) => {
                let settings = touched.iter().map(|&(column, part)| (column, columns.get(column, part))).collect();
                let depth = last.as_ref().map_or(0, |leg| leg.depth + 1);
                Waypoint {
                    base,
                    last: Some(Arc::new(TrailStretch { before: last, depth, settings })),
                    changes: changes + touched.len(),
                }
            }
            None => Waypoint { base: Arc::new(columns.clone()), last: None, changes: 0 },
        };
        self.arrive(&here);
        here
    }

    /// Takes all columns to `goal` and then makes the `later` settings, or changes none.
    pub fn restore(
        &mut self,
        columns: &mut ColumnTable,
        goal: &Waypoint,
        arrivals: &Arrivals,
        later: Array<(usize, Setting)>,
    ) -> Result<()> {
        let touched = later.iter().map(|(column, setting)| (*column, setting.part())).collect();
        let mut settings = later;
        if let Some(last) = self.last.as_ref().filter(|last| Arc::ptr_eq(&last.base, &goal.base)) {
            let mut parts = last.differences(goal);
            parts.extend_from_slice(&self.touched);
            let mut is_open: Map<_, _> = parts.iter().map(|&part| (part, true)).collect();
            settings.reserve(is_open.len());
            let mut take = |part| is_open.get_mut(&part).is_some_and(std::mem::take);
            settings.extend(goal.settings().filter(|(column, setting)| take((*column, setting.part()))).cloned());
            let at_start = |(column, part): (usize, ColumnPart)| match column.checked_sub(goal.base.len()) {
                None => (column, goal.base.get(column, part)),
                Some(_) => (column, arrivals.columns.get(column - arrivals.first, part)),
            };
            settings.extend(parts.into_iter().filter(|&part| take(part)).map(at_start));
            columns.set(settings.into_iter().rev())?;
        } else {
            settings.extend(goal.settings().cloned());
            let mut restored = ColumnTable::clone(&goal.base);
            if restored.len() < columns.len() {
                restored.append(arrivals.columns.tail(restored.len() - arrivals.first)?);
            }
            restored.set(settings.into_iter().rev())?;
            *columns = restored;
        }
        self.arrive(goal);
        self.touched = touched;
        Ok(())
    }

    fn arrive(&mut self, here: &Waypoint) {
        self.last = Some(here.clone());
        self.touched.clear();
    }
}
