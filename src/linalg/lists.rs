//! Sparse containers that keep their memory from one use to the next.

use super::paired;
use crate::arith::Real;
use crate::base::Array;

#[derive(Clone, Copy, Debug, Default)]
struct Span {
    start: usize,
    len: u32,
    room: u32,
}

/// Many growable lists of `(index, value)` in one arena: the rows or the columns of a sparse matrix.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lists<T> {
    spans: Array<Span>,
    indices: Array<u32>,
    values: Array<T>,
}

impl<T: Copy + Default> Lists<T> {
    pub fn clear(&mut self) {
        self.spans.clear();
        self.indices.clear();
        self.values.clear();
    }

    /// As `clone_from`, in the memory that is there.
    pub fn copy_from(&mut self, source: &Self) {
        self.spans.clone_from(&source.spans);
        self.indices.clone_from(&source.indices);
        self.values.clone_from(&source.values);
    }

    /// The number of lists.
    #[inline]
    pub fn count(&self) -> usize {
        self.spans.len()
    }

    /// The entries that the arena holds, abandoned ones included.
    pub fn extent(&self) -> usize {
        self.indices.len()
    }

    #[inline]
    pub fn len(&self, list: usize) -> usize {
        self.spans[list].len as usize
    }

    #[inline]
    pub fn indices(&self, list: usize) -> &[u32] {
        let Span { start, len, .. } = self.spans[list];
        &self.indices[start..start + len as usize]
    }

    #[inline]
    pub fn get(&self, list: usize) -> (&[u32], &[T]) {
        let Span { start, len, .. } = self.spans[list];
        (&self.indices[start..start + len as usize], &self.values[start..start + len as usize])
    }

    #[inline]
    pub fn get_mut(&mut self, list: usize) -> (&mut [u32], &mut [T]) {
        let Span { start, len, .. } = self.spans[list];
        (&mut self.indices[start..start + len as usize], &mut self.values[start..start + len as usize])
    }

    #[inline]
    pub fn iter(&self, list: usize) -> impl ExactSizeIterator<Item = (usize, T)> + Clone + '_ {
        let (indices, values) = self.get(list);
        indices.iter().zip(values).map(|(&index, &value)| (index as usize, value))
    }

    /// Appends a list.
    #[inline]
    pub fn add(&mut self, entries: impl IntoIterator<Item = (usize, T)>) {
        let start = self.indices.len();
        entries.into_iter().for_each(|(index, value)| {
            self.indices.push(index as u32);
            self.values.push(value);
        });
        let len = (self.indices.len() - start) as u32;
        self.spans.push(Span { start, len, room: len });
    }

    /// Replaces all lists by empty ones with this much room each.
    pub fn reset(&mut self, rooms: impl IntoIterator<Item = u32>) {
        self.spans.clear();
        let mut end = 0;
        self.spans.extend(rooms.into_iter().map(|room| {
            end += room as usize;
            Span { start: end - room as usize, len: 0, room }
        }));
        self.indices.resize(end, 0);
        self.values.resize(end, T::default());
    }

    #[inline]
    pub fn push(&mut self, list: usize, index: usize, value: T) {
        if self.spans[list].len == self.spans[list].room {
            self.relocate(list);
        }
        let span = &mut self.spans[list];
        let at = span.start + span.len as usize;
        span.len += 1;
        (self.indices[at], self.values[at]) = (index as u32, value);
    }

    /// As [`Lists::push`] for the list that was added last, while no other has grown since.
    #[inline]
    pub fn push_to_last(&mut self, index: usize, value: T) {
        self.indices.push(index as u32);
        self.values.push(value);
        let span = self.spans.last_mut().expect("there is a list");
        (span.len, span.room) = (span.len + 1, span.len + 1);
    }

    #[cold]
    fn relocate(&mut self, list: usize) {
        let span = &mut self.spans[list];
        let (old, start) = (span.start..span.start + span.len as usize, self.indices.len());
        *span = Span { start, len: span.len, room: span.len + span.len / 2 + 4 };
        self.indices.extend_from_within(old.clone());
        self.values.extend_from_within(old);
        self.indices.resize(start + span.room as usize, 0);
        self.values.resize(start + span.room as usize, T::default());
    }

    /// Removes the entry with this index, which must be there, and gives its value. The last entry takes its place.
    #[inline]
    pub fn remove(&mut self, list: usize, index: usize) -> T {
        let (indices, values) = self.get_mut(list);
        let at = indices.iter().position(|&found| found as usize == index).expect("the entry is in the list");
        let (value, last) = (values[at], indices.len() - 1);
        (indices[at], values[at]) = (indices[last], values[last]);
        self.spans[list].len -= 1;
        value
    }

    #[inline]
    pub fn truncate(&mut self, list: usize, len: usize) {
        self.spans[list].len = len as u32;
    }

    /// Keeps the entries whose indices pass.
    pub fn retain(&mut self, keep: impl Fn(usize) -> bool) {
        for list in 0..self.count() {
            let ((indices, values), mut kept) = (self.get_mut(list), 0);
            for at in 0..indices.len() {
                (indices[kept], values[kept]) = (indices[at], values[at]);
                kept += usize::from(keep(indices[at] as usize));
            }
            self.truncate(list, kept);
        }
    }

    /// Becomes the transpose of `source`, whose indices are below `count`, with `spare` room in each list.
    pub fn transpose<S: Copy + Default>(
        &mut self,
        source: &Lists<S>,
        count: usize,
        spare: u32,
        convert: impl Fn(S) -> T,
    ) {
        self.spans.clear();
        self.spans.resize(count, Span { room: spare, ..Span::default() });
        let (spans, mut end) = (&mut self.spans[..], 0);
        for list in 0..source.count() {
            source.indices(list).iter().for_each(|&index| spans[index as usize].room += 1);
        }
        spans.iter_mut().for_each(|span| (span.start, end) = (end, end + span.room as usize));
        self.indices.resize(end, 0);
        self.values.resize(end, T::default());
        let (indices, values) = (&mut self.indices[..end], &mut self.values[..end]);
        for list in 0..source.count() {
            for (index, value) in source.iter(list) {
                let span = &mut spans[index];
                let at = span.start + span.len as usize;
                span.len += 1;
                (indices[at], values[at]) = (list as u32, convert(value));
            }
        }
    }

    /// Renames the indices in every list, in one pass over the arena. Abandoned entries may have any index.
    pub fn rename(&mut self, names: &[u32]) {
        self.indices.iter_mut().for_each(|index| *index = names.get(*index as usize).map_or(0, |&name| name));
    }

    /// Raises every index by `step`.
    pub fn shift_indices(&mut self, step: usize) {
        self.indices.iter_mut().for_each(|index| *index = index.wrapping_add(step as u32));
    }

    /// Makes the last `count` lists the first.
    pub fn move_to_front(&mut self, count: usize) {
        self.spans.rotate_right(count);
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.spans) + size_of_val(&*self.indices) + size_of_val(&*self.values)
    }
}

impl<T: Real> Lists<T> {
    /// Subtracts `weight` times a list from `vector`.
    #[inline(always)]
    pub fn subtract_from(&self, list: usize, weight: T, vector: &mut [T]) {
        let (places, entries) = self.get(list);
        match (T::as_double_doubles_mut(vector), T::as_double_doubles(entries), T::as_double_doubles(&[weight])) {
            (Some(vector), Some(entries), Some(&[weight])) => {
                paired::scatter_multiple(vector, places, entries, -weight)
            }
            _ => self.iter(list).for_each(|(place, entry)| vector[place] = vector[place].minus_product(entry, weight)),
        }
    }

    /// The product of a list with `vector`.
    #[inline(always)]
    pub fn dot(&self, list: usize, vector: &[T]) -> T {
        let ((places, entries), mut product) = (self.get(list), [T::ZERO]);
        match (T::as_double_doubles_mut(&mut product), T::as_double_doubles(vector), T::as_double_doubles(entries)) {
            (Some([product]), Some(vector), Some(entries)) => {
                *product = paired::gather_product(vector, places, entries)
            }
            _ => return self.iter(list).fold(T::ZERO, |sum, (place, entry)| sum.plus_product(vector[place], entry)),
        }
        product[0]
    }
}

/// A dense vector with a list of the places where it may not be zero.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scattered<T> {
    pub values: Array<T>,
    pub places: Array<u32>,
    /// The usual share of nonzeros after a solve, by which the next solve chooses its way.
    pub density: f32,
}

impl<T: Copy + Default> Scattered<T> {
    /// Makes the vector zero, and `len` long.
    #[inline]
    pub fn reset(&mut self, len: usize) {
        if self.places.len() * 4 > self.values.len() {
            self.values.fill(T::default());
        } else {
            self.places.iter().for_each(|&place| self.values[place as usize] = T::default());
        }
        self.places.clear();
        self.values.resize(len, T::default());
    }

    /// To be called on the result of a solve.
    pub(super) fn note_density(&mut self) {
        self.density += 0.1 * (self.places.len() as f32 / (self.values.len() + 1) as f32 - self.density);
    }

    /// Sets a place that is not yet listed.
    #[inline]
    pub fn put(&mut self, place: usize, value: T) {
        self.values[place] = value;
        self.places.push(place as u32);
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (usize, T)> + Clone + '_ {
        self.places.iter().map(|&place| (place as usize, self.values[place as usize]))
    }
}

impl<T: Real> Scattered<T> {
    /// Adds to any place.
    #[inline]
    pub fn add(&mut self, place: usize, value: T) {
        let old = self.values[place];
        if old == T::ZERO {
            self.places.push(place as u32);
        }
        // A sum that cancels must not look like a place that is not listed.
        self.values[place] = if old + value == T::ZERO { T::tolerance(1e-100) } else { old + value };
    }
}
