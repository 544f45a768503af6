//! The books on the model's tagged columns: their names, their ages, and the places that aged ones have left vacant.
//!
//! A column that ages out is emptied where it stands, and a later one takes its place. So no other column is renumbered,
//! and saved nodes stay good.

use std::sync::Arc;

use crate::arith::Rational;
use crate::base::{Array, Error, Map, Result};
use crate::model::{Bounds, Deletion};

/// A loaded column that has a tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PooledColumn {
    /// Its name in the pool, which no later column gets.
    pub id: u64,
    /// The caller's name for it.
    pub tag: u64,
    /// The number of solves since it was last basic or off its lower bound.
    pub age: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Occupant {
    #[default]
    Untagged,
    Nobody,
    Priced(PooledColumn),
    /// The caller has stated or changed it, so the pricing oracle could not bring it back as it is.
    Held(PooledColumn),
}

/// What stands in a place that has changed hands, and since which id.
#[derive(Clone, Debug)]
pub(crate) struct Tenancy {
    since: u64,
    pub cost: Rational,
    pub bounds: Bounds,
}

/// What a saved node must know of the pool.
#[derive(Clone, Debug)]
pub(crate) struct ColumnCensus {
    next_id: u64,
    held: Arc<Array<(u32, u64)>>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct ColumnPool {
    /// By column. The list may stop early.
    occupants: Array<Occupant>,
    by_tag: Map<u64, u32>,
    vacant: Array<u32>,
    tenancies: Map<u32, Tenancy>,
    /// The priced columns that have become held, with their ids.
    held: Arc<Array<(u32, u64)>>,
    next_id: u64,
}

impl ColumnPool {
    fn occupant(&self, column: usize) -> Occupant {
        self.occupants.get(column).copied().unwrap_or_default()
    }

    pub fn is_empty(&self) -> bool {
        self.occupants.is_empty()
    }

    pub fn get(&self, column: usize) -> Option<PooledColumn> {
        match self.occupant(column) {
            Occupant::Priced(pooled) | Occupant::Held(pooled) => Some(pooled),
            Occupant::Untagged | Occupant::Nobody => None,
        }
    }

    pub fn is_vacant(&self, column: usize) -> bool {
        self.occupant(column) == Occupant::Nobody
    }

    pub fn column_with_tag(&self, tag: u64) -> Option<usize> {
        self.by_tag.get(&tag).map(|&column| column as usize)
    }

    /// The places that the next columns take, the last one first.
    pub fn vacant(&self) -> &[u32] {
        &self.vacant
    }

    /// Fails for a vacant place, which the caller must not change.
    pub fn check_occupied(&self, column: usize) -> Result<()> {
        match self.is_vacant(column) {
            true => Err(Error::Argument(format!("column {column} has aged out, and its place is vacant"))),
            false => Ok(()),
        }
    }

    /// After this, seating `more` columns below `width` in places that never changed hands takes no memory.
    pub fn make_room(&mut self, more: usize, width: usize) {
        self.by_tag.reserve(more);
        self.occupants.reserve(width.saturating_sub(self.occupants.len()));
    }

    /// Tags an untagged column.
    pub fn seat(&mut self, column: usize, tag: u64, is_held: bool) {
        if self.occupants.len() <= column {
            self.occupants.resize(column + 1, Occupant::Untagged);
        }
        let pooled = PooledColumn { id: self.next_id, tag, age: 0 };
        self.by_tag.insert(tag, column as u32);
        self.occupants[column] = if is_held { Occupant::Held(pooled) } else { Occupant::Priced(pooled) };
        self.next_id += 1;
    }

    /// Gives the last vacant place to a priced column.
    pub fn seat_in_vacancy(&mut self, tag: u64, cost: Rational, bounds: Bounds) {
        let column = self.vacant.pop().expect("a place is vacant");
        self.tenancies.insert(column, Tenancy { since: self.next_id, cost, bounds });
        self.seat(column as usize, tag, false);
    }

    pub fn vacate(&mut self, column: usize) {
        let Occupant::Priced(pooled) = std::mem::replace(&mut self.occupants[column], Occupant::Nobody) else {
            unreachable!("only priced columns age out")
        };
        self.by_tag.remove(&pooled.tag);
        self.vacant.push(column as u32);
        self.tenancies
            .insert(column as u32, Tenancy { since: self.next_id, cost: Rational::ZERO, bounds: Bounds::equal(0) });
        self.next_id += 1;
    }

    pub fn can_age_out(&self, column: usize) -> bool {
        matches!(self.occupant(column), Occupant::Priced(_))
    }

    /// Keeps a priced column from ageing out.
    pub fn hold(&mut self, column: usize) {
        if let Occupant::Priced(pooled) = self.occupant(column) {
            Arc::make_mut(&mut self.held).push((column as u32, pooled.id));
            self.occupants[column] = Occupant::Held(pooled);
        }
    }

    /// Makes every column a solve older, but for those that are `used`.
    pub fn grow_older(&mut self, used: impl Iterator<Item = usize>) {
        fn age(occupant: &mut Occupant) -> Option<&mut u64> {
            if let Occupant::Priced(pooled) | Occupant::Held(pooled) = occupant { Some(&mut pooled.age) } else { None }
        }
        self.occupants.iter_mut().filter_map(age).for_each(|age| *age += 1);
        for column in used {
            if let Some(age) = self.occupants.get_mut(column).and_then(age) {
                *age = 0;
            }
        }
    }

    /// The priced columns that are older than `max_age`, increasing.
    pub fn older_than(&self, max_age: u64) -> Array<usize> {
        let is_old =
            |column: &usize| matches!(self.occupants[*column], Occupant::Priced(pooled) if pooled.age > max_age);
        (0..self.occupants.len()).filter(is_old).collect()
    }

    /// So that a pool that is rolled back gives none of the ids of this `later` one.
    pub fn continue_ids_of(&mut self, later: &Self) {
        self.next_id = later.next_id;
    }

    /// The pool in the new numbers; `None` if that is the pool as it stands.
    pub fn without_columns(&self, deletion: &Deletion) -> Option<Self> {
        if self.occupants.len() <= deletion.first() {
            return None;
        }
        let mut pool = Self { occupants: self.occupants.clone(), next_id: self.next_id, ..Self::default() };
        pool.occupants.remove_places(deletion.places().iter().copied());
        for (column, occupant) in (0..).zip(&pool.occupants) {
            match occupant {
                Occupant::Priced(pooled) | Occupant::Held(pooled) => _ = pool.by_tag.insert(pooled.tag, column),
                Occupant::Nobody => pool.vacant.push(column),
                Occupant::Untagged => {}
            }
        }
        Some(pool)
    }

    pub fn census(&self) -> ColumnCensus {
        ColumnCensus { next_id: self.next_id, held: self.held.clone() }
    }

    /// The places that have changed hands since a census, increasing.
    pub fn changed_since(&self, census: &ColumnCensus) -> Array<(usize, &Tenancy)> {
        let changed = self.tenancies.iter().filter(|(_, tenancy)| tenancy.since >= census.next_id);
        let mut changed: Array<_> = changed.map(|(&column, tenancy)| (column as usize, tenancy)).collect();
        changed.sort_unstable_by_key(|entry| entry.0);
        changed
    }

    /// The columns that a fork held at its census and that we must hold too. Fails if one has aged out here.
    pub fn left_to_hold(&self, census: &ColumnCensus) -> Result<Array<usize>> {
        let held = if Arc::ptr_eq(&self.held, &census.held) { &[] } else { &census.held[..] };
        let check = |&(column, id): &(u32, u64)| match self.get(column as usize) {
            Some(pooled) if pooled.id == id => self.can_age_out(column as usize).then_some(Ok(column as usize)),
            _ => Some(Err(Error::Argument(format!(
                "the state was saved by a fork that had changed column {column}, which has since aged out here"
            )))),
        };
        held.iter().filter_map(check).collect()
    }
}
