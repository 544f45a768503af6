//! Items in doubly linked lists, one list for each count.

use crate::base::Array;

const NONE: u32 = u32::MAX;

#[derive(Clone, Debug, Default)]
pub(super) struct Buckets {
    first: Array<u32>,
    /// The item before and the item after; for a first item, `NONE` before.
    links: Array<(u32, u32)>,
}

impl Buckets {
    pub fn reset(&mut self, items: usize, largest_count: usize) {
        self.first.clear();
        self.first.resize(largest_count + 1, NONE);
        self.links.resize(items, (NONE, NONE));
    }

    #[inline]
    pub fn insert(&mut self, item: usize, count: usize) {
        let next = std::mem::replace(&mut self.first[count], item as u32);
        self.links[item] = (NONE, next);
        if let Some(link) = self.links.get_mut(next as usize) {
            link.0 = item as u32;
        }
    }

    #[inline]
    pub fn remove(&mut self, item: usize, count: usize) {
        let (before, after) = self.links[item];
        *self.links.get_mut(before as usize).map_or(&mut self.first[count], |link| &mut link.1) = after;
        if let Some(link) = self.links.get_mut(after as usize) {
            link.0 = before;
        }
    }

    pub fn items(&self, count: usize) -> impl Iterator<Item = usize> + '_ {
        let first = self.first.get(count).copied().filter(|&item| item != NONE);
        std::iter::successors(first, |&item| Some(self.links[item as usize].1).filter(|&item| item != NONE))
            .map(|i| i as usize)
    }
}
