//! A growable array that unwinds with [`Exhausted`] where the standard one would abort.
//!
//! `clippy.toml` bars the standard containers from the library, so that no allocation is overlooked.

#![allow(clippy::disallowed_types)]

use std::cmp::Ordering;
use std::ops::{Deref, DerefMut, Range, RangeBounds};

use super::Exhausted;
use super::exhaustion::granted;

/// The standard vector, for public signatures alone. It converts to and from an [`Array`] at no cost.
pub(crate) type StdVec<T> = Vec<T>;

/// An allocator serves blocks up to this size at once.
const SMALL_BYTES: usize = 1024;

/// As `Vec`. A call that is refused memory leaves the items as they were, but for those that it has already appended.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Array<T>(Vec<T>);

/// As `vec!`.
macro_rules! array {
    ($value:expr; $len:expr) => { $crate::base::Array::filled($value, $len) };
    ($($item:expr),* $(,)?) => { $crate::base::Array::from([$($item),*]) };
}
pub(crate) use array;

impl<T> Array<T> {
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    pub fn with_capacity(capacity: usize) -> Self {
        let mut array = Self::new();
        array.0.try_reserve_exact(capacity).unwrap_or_else(|_| Exhausted.unwind());
        granted(capacity * size_of::<T>());
        array
    }

    #[inline]
    fn spare(&self) -> usize {
        self.0.capacity() - self.0.len()
    }

    /// After this, appending `more` items takes no memory.
    #[inline]
    pub fn reserve(&mut self, more: usize) {
        if more > self.spare() {
            self.grow(more);
        }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, more: usize) {
        self.0.try_reserve(more).unwrap_or_else(|_| Exhausted.unwind());
        granted(self.0.capacity() * size_of::<T>());
    }

    /// The same items with little room to spare, for an array that is kept.
    pub fn fitted(mut self) -> Self {
        if self.spare() <= self.len() / 8 {
            return self;
        }
        let mut fitted = Self::with_capacity(self.len());
        fitted.append(&mut self);
        fitted
    }

    #[inline]
    pub fn push(&mut self, item: T) {
        // Written so that the compiler sees that the standard push has room.
        while self.0.len() == self.0.capacity() {
            self.grow(1);
        }
        self.0.push(item);
    }

    pub fn insert(&mut self, place: usize, item: T) {
        self.reserve(1);
        self.0.insert(place, item);
    }

    pub fn append(&mut self, other: &mut Self) {
        self.reserve(other.len());
        self.0.append(&mut other.0);
    }

    pub fn resize_with(&mut self, len: usize, make: impl FnMut() -> T) {
        self.reserve(len.saturating_sub(self.len()));
        self.0.resize_with(len, make);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.0.pop()
    }

    pub fn remove(&mut self, place: usize) -> T {
        self.0.remove(place)
    }

    #[inline]
    pub fn swap_remove(&mut self, place: usize) -> T {
        self.0.swap_remove(place)
    }

    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    #[inline]
    pub fn clear(&mut self) {
        self.0.clear();
    }

    #[inline]
    pub fn drain(&mut self, places: impl RangeBounds<usize>) -> std::vec::Drain<'_, T> {
        self.0.drain(places)
    }

    pub fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
        self.0.retain(keep);
    }

    pub fn retain_mut(&mut self, keep: impl FnMut(&mut T) -> bool) {
        self.0.retain_mut(keep);
    }

    /// Keeps the items whose places `keep` approves.
    pub fn retain_places(&mut self, keep: impl Fn(usize) -> bool) {
        let mut places = 0..;
        self.0.retain(|_| places.next().is_some_and(&keep));
    }

    /// Removes the items at these increasing places, of which any may be past the end. It touches none before the first.
    pub fn remove_places(&mut self, places: impl IntoIterator<Item = usize>) {
        let mut places = places.into_iter().peekable();
        let Some(&first) = places.peek() else { return };
        let mut kept = first;
        for place in first..self.len() {
            if places.next_if_eq(&place).is_none() {
                self.swap(kept, place);
                kept += 1;
            }
        }
        self.truncate(kept);
    }

    pub fn dedup_by_key<K: PartialEq>(&mut self, key: impl FnMut(&mut T) -> K) {
        self.0.dedup_by_key(key);
    }

    pub fn dedup(&mut self)
    where
        T: PartialEq,
    {
        self.0.dedup();
    }
}

impl<T: Clone> Array<T> {
    #[inline]
    pub fn filled(value: T, len: usize) -> Self {
        let mut array = Self::with_capacity(len);
        array.0.resize(len, value);
        array
    }

    #[inline]
    pub fn resize(&mut self, len: usize, value: T) {
        self.reserve(len.saturating_sub(self.len()));
        self.0.resize(len, value);
    }

    #[inline]
    pub fn extend_from_slice(&mut self, items: &[T]) {
        self.reserve(items.len());
        self.0.extend_from_slice(items);
    }

    pub fn extend_from_within(&mut self, places: Range<usize>) {
        self.reserve(places.len());
        self.0.extend_from_within(places);
    }

    /// A stable sort, which takes one pass for each halving of the sorted runs that are there already.
    pub fn sort_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        let mut merged = Self::new();
        while !self.is_sorted_by(|a, b| compare(a, b).is_le()) {
            merged.clear();
            merged.reserve(self.len());
            let mut rest = &self[..];
            while !rest.is_empty() {
                let mut take_run = || {
                    let len = rest.chunk_by(|a, b| compare(a, b).is_le()).next().map_or(0, <[T]>::len);
                    rest.split_off(..len).unwrap_or_default()
                };
                let (mut left, mut right) = (take_run(), take_run());
                while let (Some(a), Some(b)) = (left.first(), right.first()) {
                    let run = if compare(a, b).is_le() { &mut left } else { &mut right };
                    merged.0.extend(run.split_off_first().cloned());
                }
                merged.extend_from_slice(left);
                merged.extend_from_slice(right);
            }
            std::mem::swap(self, &mut merged);
        }
    }

    pub fn sort_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.sort_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> Default for Array<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Clone> Clone for Array<T> {
    fn clone(&self) -> Self {
        Self::from(&self[..])
    }

    fn clone_from(&mut self, source: &Self) {
        self.reserve(source.len().saturating_sub(self.len()));
        self.0.clone_from(&source.0);
    }
}

impl<T: std::fmt::Debug> std::fmt::Debug for Array<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

impl<T> Deref for Array<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> DerefMut for Array<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<T> Extend<T> for Array<T> {
    #[inline]
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        let items = items.into_iter();
        let (least, most) = items.size_hint();
        self.reserve(least);
        match most {
            Some(most) if most <= self.spare() => self.0.extend(items),
            _ => items.for_each(|item| self.push(item)),
        }
    }
}

impl<T> FromIterator<T> for Array<T> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let items = items.into_iter();
        // Room for all that may come, while that is little, spares a short array its several first growths.
        let (least, most) = items.size_hint();
        let mut array = Self::with_capacity(least.max(most.unwrap_or(0).min(SMALL_BYTES / size_of::<T>().max(1))));
        array.extend(items);
        array
    }
}

impl<T> IntoIterator for Array<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a, T> IntoIterator for &'a Array<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl<'a, T> IntoIterator for &'a mut Array<T> {
    type Item = &'a mut T;
    type IntoIter = std::slice::IterMut<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter_mut()
    }
}

impl<T: Clone> From<&[T]> for Array<T> {
    fn from(items: &[T]) -> Self {
        let mut array = Self::with_capacity(items.len());
        array.extend_from_slice(items);
        array
    }
}

impl<T, const N: usize> From<[T; N]> for Array<T> {
    fn from(items: [T; N]) -> Self {
        items.into_iter().collect()
    }
}

impl<T> From<Vec<T>> for Array<T> {
    fn from(items: Vec<T>) -> Self {
        Self(items)
    }
}

impl<T> From<Array<T>> for Vec<T> {
    fn from(array: Array<T>) -> Self {
        array.0
    }
}
