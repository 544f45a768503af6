//! The rows of a matrix that is read many times. Each has scattered entries and, where that is less work, one dense
//! strip, which needs no indices.

use crate::base::Array;

/// A scattered entry takes as long as this many places of a strip, and starting on a strip as long as that many.
const SCATTERED_COST: i64 = 3;
const STRIP_COST: i64 = 32;

#[derive(Clone, Copy)]
struct RowShape {
    scattered: u32,
    first: u32,
    len: u32,
}

#[derive(Default)]
pub(super) struct Strips<T> {
    shapes: Array<RowShape>,
    indices: Array<u32>,
    /// Each row's scattered entries, and then its strip.
    values: Array<T>,
}

pub(super) struct StripRow<'a, T> {
    pub indices: &'a [u32],
    pub scattered: &'a [T],
    /// The column in which the strip starts.
    pub first: usize,
    pub strip: &'a [T],
}

/// The sorted entries that save most as a strip, by Kadane's method.
fn densest<T>(entries: &[(u32, T)]) -> std::ops::Range<usize> {
    let (mut best, mut most, mut start, mut saving) = (0..0, STRIP_COST, 0, 0);
    for (at, pair) in entries.windows(2).enumerate() {
        saving += SCATTERED_COST - i64::from(pair[1].0 - pair[0].0);
        if saving < 0 {
            (start, saving) = (at + 1, 0);
        } else if saving > most {
            (best, most) = (start..at + 2, saving);
        }
    }
    best
}

impl<T: Copy + Default> Strips<T> {
    /// Appends a row of entries in distinct columns, which it may reorder.
    pub fn add(&mut self, entries: &mut [(u32, T)]) {
        let mut dense = 0..0;
        if entries.len() as i64 * (SCATTERED_COST - 1) > STRIP_COST {
            entries.sort_unstable_by_key(|entry| entry.0);
            dense = densest(entries);
        }
        for &(index, value) in entries[..dense.start].iter().chain(&entries[dense.end..]) {
            self.indices.push(index);
            self.values.push(value);
        }
        let (strip, start) = (&entries[dense], self.values.len());
        let (first, len) = strip.first().zip(strip.last()).map_or((0, 0), |(a, b)| (a.0, b.0 - a.0 + 1));
        self.values.resize(start + len as usize, T::default());
        strip.iter().for_each(|&(index, value)| self.values[start + (index - first) as usize] = value);
        self.shapes.push(RowShape { scattered: (entries.len() - strip.len()) as u32, first, len });
    }

    /// What a pass costs, in places of a strip.
    pub fn work(&self) -> usize {
        self.values.len() + (SCATTERED_COST as usize - 1) * self.indices.len()
    }

    #[inline(always)]
    pub fn rows(&self) -> impl Iterator<Item = StripRow<'_, T>> {
        let (mut all_indices, mut values) = (&self.indices[..], &self.values[..]);
        self.shapes.iter().map(move |shape| {
            let (indices, scattered, strip);
            (indices, all_indices) = all_indices.split_at(shape.scattered as usize);
            (scattered, values) = values.split_at(shape.scattered as usize);
            (strip, values) = values.split_at(shape.len as usize);
            StripRow { indices, scattered, first: shape.first as usize, strip }
        })
    }
}
