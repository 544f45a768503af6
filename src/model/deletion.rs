//! Deleting rows or columns at a cost that grows only with what comes after the first of them.

use crate::base::{Array, Error, Result, check_index};

/// Which of `count` things go. The rest keep their order.
#[derive(Debug)]
pub(crate) struct Deletion {
    /// Strictly increasing.
    places: Array<usize>,
    count: usize,
}

impl Deletion {
    pub fn new(what: &'static str, places: impl Iterator<Item = usize>, count: usize) -> Result<Self> {
        let mut places: Array<_> = places.collect();
        places.iter().try_for_each(|&place| check_index(what, place, count))?;
        places.sort_unstable();
        match places.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => Err(Error::Repeated { what, index: pair[0] }),
            None => Ok(Self { places, count }),
        }
    }

    /// Increasing.
    pub fn places(&self) -> &[usize] {
        &self.places
    }

    /// Everything before this place keeps its number.
    pub fn first(&self) -> usize {
        self.places.first().copied().unwrap_or(self.count)
    }

    /// Whether all that stays keeps its number.
    pub fn is_at_the_end(&self) -> bool {
        self.first() + self.places.len() == self.count
    }

    /// The new number of each thing.
    pub fn numbers(&self) -> Array<Option<usize>> {
        let (mut doomed, mut numbers) = (self.places.iter().peekable(), 0..);
        (0..self.count).map(|old| if doomed.next_if_eq(&&old).is_some() { None } else { numbers.next() }).collect()
    }
}

/// Any number of deletions in one, for something that holds old numbers and catches up later.
#[derive(Clone, Debug, Default)]
pub(crate) struct Renumbering {
    /// The numbers below this have not changed. `None` before the first deletion.
    intact: Option<usize>,
    /// The old numbers of the things that follow those, increasing. Whatever comes after them is new.
    moved: Array<u32>,
}

impl Renumbering {
    pub fn is_identity(&self) -> bool {
        self.intact.is_none()
    }

    /// After this, following `deletion` takes no memory.
    pub fn make_room(&mut self, deletion: &Deletion) {
        self.moved.reserve(self.intact.unwrap_or(deletion.count).saturating_sub(deletion.first()));
    }

    pub fn follow(&mut self, deletion: &Deletion) {
        let before = self.intact.unwrap_or(deletion.count);
        let intact = before.min(deletion.first());
        self.moved.extend(intact as u32..before as u32);
        self.moved.rotate_right(before - intact);
        self.moved.remove_places(deletion.places.iter().map(|place| place - intact));
        self.intact = Some(intact);
    }

    pub fn new_number(&self, old: usize) -> Option<usize> {
        match self.intact {
            Some(intact) if old >= intact => self.moved.binary_search(&(old as u32)).ok().map(|at| intact + at),
            _ => Some(old),
        }
    }
}
