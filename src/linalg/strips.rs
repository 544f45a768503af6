//! The rows of a matrix that is read many times. Each has scattered entries and, where that is less work, one dense
//! strip, which needs no indices.

use crate::base::Array;

/// A scattered entry takes as long as this many places of a strip, and starting on a strip as long as that many.
const SCATTERED_COST: i64 = 3;
const STRIP_COST: i64 = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
struct RowShape {
    scattered: u32,
    first: u32,
    len: u32,
}

#[derive(Default)]
pub(super) struct Strips<T> {
    /// Each with the number of rows that have it, one after the other.
    shapes: Array<(RowShape, u32)>,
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
        let shape = RowShape { scattered: (entries.len() - strip.len()) as u32, first, len };
        match self.shapes.last_mut() {
            Some((last, count)) if *last == shape => *count += 1,
            _ => self.shapes.push((shape, 1)),
        }
    }

    /// What a pass costs, in places of a strip.
    pub fn work(&self) -> usize {
        self.values.len() + (SCATTERED_COST as usize - 1) * self.indices.len()
    }

    /// Shows each row to `visit` with its own of the `labels`. Runs of short rows of one length get loops of their own.
    #[inline(always)]
    pub fn visit(&self, mut labels: &[u32], mut visit: impl FnMut(usize, StripRow<'_, T>)) {
        let (mut all_indices, mut all_values) = (&self.indices[..], &self.values[..]);
        for &(shape, count) in &self.shapes {
            let (count, width, len) = (count as usize, shape.scattered as usize, shape.len as usize);
            let (run, indices, values);
            (run, labels) = labels.split_at(count);
            (indices, all_indices) = all_indices.split_at(count * width);
            (values, all_values) = all_values.split_at(count * (width + len));
            match (width, len) {
                (1, 0) => visit_short::<T, 1>(run, indices, values, &mut visit),
                (2, 0) => visit_short::<T, 2>(run, indices, values, &mut visit),
                (3, 0) => visit_short::<T, 3>(run, indices, values, &mut visit),
                (4, 0) => visit_short::<T, 4>(run, indices, values, &mut visit),
                (5, 0) => visit_short::<T, 5>(run, indices, values, &mut visit),
                (6, 0) => visit_short::<T, 6>(run, indices, values, &mut visit),
                (7, 0) => visit_short::<T, 7>(run, indices, values, &mut visit),
                (8, 0) => visit_short::<T, 8>(run, indices, values, &mut visit),
                _ => {
                    for (k, &label) in run.iter().enumerate() {
                        let (scattered, strip) = values[k * (width + len)..][..width + len].split_at(width);
                        let (indices, first) = (&indices[k * width..][..width], shape.first as usize);
                        visit(label as usize, StripRow { indices, scattered, first, strip });
                    }
                }
            }
        }
    }

    /// The places in strips of at least this length.
    pub fn places_in_strips(&self, least: usize) -> usize {
        let runs = self.shapes.iter().map(|&(shape, count)| (shape.len as usize, count as usize));
        runs.filter(|run| run.0 >= least).map(|(len, count)| len * count).sum()
    }
}

#[inline(always)]
fn visit_short<T, const N: usize>(
    labels: &[u32],
    indices: &[u32],
    values: &[T],
    visit: &mut impl FnMut(usize, StripRow<'_, T>),
) {
    for ((&label, indices), scattered) in labels.iter().zip(indices.as_chunks::<N>().0).zip(values.as_chunks::<N>().0) {
        visit(label as usize, StripRow { indices, scattered, first: 0, strip: &[] });
    }
}
