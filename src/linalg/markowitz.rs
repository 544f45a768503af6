//! Gaussian elimination of a sparse matrix: singletons first, then Markowitz's rule, then a dense tail.

use super::Lists;
use super::buckets::Buckets;
use super::field::Field;
use super::residues::BATCH;
use crate::arith::{Expired, Pace};
use crate::base::{Array, array};

/// A pivot may be this many levels (a factor of 10) below its column's best: more gives less fill and less accuracy.
const THRESHOLD: i64 = 850;
/// How many rows and columns a pivot search looks at once it has a candidate.
const SEARCH_LIMIT: usize = 4;
/// The active part goes dense when more than one entry in this many is nonzero.
const DENSE_AT: usize = 3;
/// A smaller active part stays sparse, since the dense tail stores more entries.
const SMALLEST_DENSE: usize = 24;

/// The columns and rows in which no pivot was found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Deficiency {
    pub columns: Array<usize>,
    pub rows: Array<usize>,
}

/// The pivots in order. Lists go by pivot and hold row numbers.
#[derive(Clone, Debug, Default)]
pub(super) struct Factors<T> {
    pub rows: Array<u32>,
    pub columns: Array<u32>,
    pub inverse_pivots: Array<T>,
    /// The multipliers below each pivot.
    pub lower: Lists<T>,
    /// The entries above each pivot.
    pub upper: Lists<T>,
}

/// The work space of an elimination.
#[derive(Clone, Debug, Default)]
pub(super) struct Elimination<T> {
    /// The matrix by columns. Once the singletons are gone, only the active part.
    pub active: Lists<T>,
    /// The active columns of each row.
    pattern: Lists<()>,
    /// The entries of each active column that lie in pivot rows.
    above: Lists<T>,
    row_done: Array<bool>,
    column_done: Array<bool>,
    /// The least level that a pivot of each column must have, or `None` where that is not yet known.
    thresholds: Array<Option<i64>>,
    rows_by_count: Buckets,
    columns_by_count: Buckets,
    multipliers: Array<T>,
    /// 1 for the rows of the pivot column, and 2 for those of them that the column being updated has.
    marks: Array<u8>,
    nonzeros: usize,
}

fn refill<T: Clone>(vector: &mut Array<T>, len: usize, value: T) {
    vector.clear();
    vector.resize(len, value);
}

impl<T: Copy + Default> Elimination<T> {
    /// Eliminates the matrix in `self.active`, which has `height` rows, and destroys it.
    pub fn run<F: Field<Value = T>>(
        &mut self,
        field: F,
        height: usize,
        factors: &mut Factors<T>,
        pace: &Pace,
    ) -> Result<Deficiency, Expired> {
        let width = self.active.count();
        factors.rows.clear();
        factors.columns.clear();
        factors.inverse_pivots.clear();
        factors.lower.clear();
        factors.upper.clear();
        refill(&mut self.row_done, height, false);
        refill(&mut self.column_done, width, false);
        self.take_singletons(field, factors);
        if factors.rows.len() < height.min(width) {
            self.isolate_kernel();
            loop {
                let left = (height - factors.rows.len(), width - factors.rows.len());
                if left.0.min(left.1) >= SMALLEST_DENSE && self.nonzeros * DENSE_AT > left.0 * left.1 {
                    self.finish_densely(field, factors, pace)?;
                    break;
                }
                if left.0.is_multiple_of(32) {
                    pace.poll()?;
                    pace.afford(
                        self.active.bytes() + self.above.bytes() + factors.lower.bytes() + factors.upper.bytes(),
                    )?;
                }
                let Some((row, column)) = self.find_pivot(field, left.0.max(left.1)) else { break };
                self.eliminate(field, row, column, factors);
            }
        }
        let open = |done: &[bool]| (0..done.len()).filter(|&index| !done[index]).collect();
        let complete = factors.rows.len() == height.max(width);
        Ok(if complete {
            Deficiency::default()
        } else {
            Deficiency { columns: open(&self.column_done), rows: open(&self.row_done) }
        })
    }

    #[inline]
    fn record(&mut self, factors: &mut Factors<T>, row: usize, column: usize, inverse_pivot: T) {
        (self.row_done[row], self.column_done[column]) = (true, true);
        factors.rows.push(row as u32);
        factors.columns.push(column as u32);
        factors.inverse_pivots.push(inverse_pivot);
    }

    /// Pivots that change no other entry.
    fn take_singletons<F: Field<Value = T>>(&mut self, field: F, factors: &mut Factors<T>) {
        let (height, width) = (self.row_done.len(), self.column_done.len());
        self.pattern.transpose(&self.active, height, 0, drop);
        let mut counts: Array<u32> = (0..width).map(|column| self.active.len(column) as u32).collect();
        let mut queue: Array<usize> = (0..width).filter(|&column| counts[column] == 1).collect();
        let mut next = 0;
        while let Some(&column) = queue.get(next) {
            next += 1;
            let open = self.active.iter(column).find(|&(row, _)| !self.row_done[row]);
            let Some((row, pivot)) = open.filter(|&(_, pivot)| field.can_pivot(pivot)) else { continue };
            factors.upper.add(self.active.iter(column).filter(|entry| entry.0 != row));
            factors.lower.add([]);
            self.record(factors, row, column, field.inverse(pivot));
            for &other in self.pattern.indices(row) {
                counts[other as usize] -= 1;
                queue.extend((counts[other as usize] == 1).then_some(other as usize));
            }
        }
        // A column that is done has no entry in an open row, so the open rows' lists are still true.
        counts.clear();
        counts.extend((0..height).map(|row| self.pattern.len(row) as u32));
        queue.clear();
        queue.extend((0..height).filter(|&row| counts[row] == 1 && !self.row_done[row]));
        while let Some(row) = queue.pop() {
            let open = self.pattern.indices(row).iter().find(|&&column| !self.column_done[column as usize]);
            let Some(column) = open.map(|&column| column as usize) else { continue };
            let pivot = self.active.iter(column).find(|entry| entry.0 == row).map_or(T::default(), |entry| entry.1);
            if !field.can_pivot(pivot) {
                continue;
            }
            let inverse = field.inverse(pivot);
            let below = self.active.iter(column).filter(|&(other, _)| other != row && !self.row_done[other]);
            factors.upper.add(self.active.iter(column).filter(|&(other, _)| self.row_done[other]));
            factors.lower.add(below.map(|(other, value)| {
                counts[other] -= 1;
                queue.extend((counts[other] == 1).then_some(other));
                (other, field.mul(value, inverse))
            }));
            self.record(factors, row, column, inverse);
        }
    }

    /// Splits each open column into its active part and the rest, and sorts rows and columns by count.
    fn isolate_kernel(&mut self) {
        let (height, width) = (self.row_done.len(), self.column_done.len());
        self.above.reset((0..width).map(|c| if self.column_done[c] { 0 } else { self.active.len(c) as u32 + 2 }));
        self.rows_by_count.reset(height, width);
        self.columns_by_count.reset(width, height);
        (0..height).for_each(|row| self.pattern.truncate(row, 0));
        self.nonzeros = 0;
        for column in (0..width).filter(|&column| !self.column_done[column]) {
            let (rows, values) = self.active.get_mut(column);
            let mut kept = 0;
            for at in 0..rows.len() {
                let (row, value) = (rows[at], values[at]);
                if self.row_done[row as usize] {
                    self.above.push(column, row as usize, value);
                } else {
                    self.pattern.push(row as usize, column, ());
                    (rows[kept], values[kept]) = (row, value);
                    kept += 1;
                }
            }
            self.active.truncate(column, kept);
            self.columns_by_count.insert(column, kept);
            self.nonzeros += kept;
        }
        for row in (0..height).filter(|&row| !self.row_done[row]) {
            self.rows_by_count.insert(row, self.pattern.len(row));
        }
        refill(&mut self.thresholds, width, None);
        refill(&mut self.marks, height, 0);
        self.multipliers.resize(height, T::default());
    }

    fn find_pivot<F: Field<Value = T>>(&mut self, field: F, largest_count: usize) -> Option<(usize, usize)> {
        let Self { active, pattern, thresholds, .. } = self;
        let mut is_stable = |column: usize, value: T| {
            let best = || active.get(column).1.iter().map(|&value| field.level(value)).max().unwrap_or(0) - THRESHOLD;
            field.can_pivot(value) && field.level(value) >= *thresholds[column].get_or_insert_with(best)
        };
        let (mut best, mut least_fill, mut searched) = (None, usize::MAX, 0);
        for count in 1..=largest_count {
            for column in self.columns_by_count.items(count) {
                for (row, value) in active.iter(column) {
                    let fill = (count - 1) * (pattern.len(row) - 1);
                    if fill < least_fill && is_stable(column, value) {
                        (best, least_fill) = (Some((row, column)), fill);
                    }
                }
                searched += 1;
                if best.is_some() && (searched >= SEARCH_LIMIT || least_fill <= (count - 1) * (count - 1)) {
                    return best;
                }
            }
            for row in self.rows_by_count.items(count) {
                for column in pattern.indices(row).iter().map(|&column| column as usize) {
                    let fill = (count - 1) * (active.len(column) - 1);
                    if fill < least_fill && active.iter(column).any(|(r, value)| r == row && is_stable(column, value)) {
                        (best, least_fill) = (Some((row, column)), fill);
                    }
                }
                searched += 1;
                if best.is_some() && (searched >= SEARCH_LIMIT || least_fill <= (count - 1) * count) {
                    return best;
                }
            }
        }
        best
    }

    fn eliminate<F: Field<Value = T>>(&mut self, field: F, row: usize, column: usize, factors: &mut Factors<T>) {
        self.nonzeros -= self.active.len(column) + self.pattern.len(row) - 1;
        self.columns_by_count.remove(column, self.active.len(column));
        self.rows_by_count.remove(row, self.pattern.len(row));
        let inverse = field.inverse(self.active.remove(column, row));
        self.pattern.remove(row, column);
        factors.upper.add(self.above.iter(column));
        factors.lower.add(self.active.iter(column).map(|(other, value)| (other, field.mul(value, inverse))));
        self.record(factors, row, column, inverse);
        let below = factors.lower.iter(factors.rows.len() - 1);
        for (other, multiplier) in below.clone() {
            self.rows_by_count.remove(other, self.pattern.len(other));
            self.pattern.remove(other, column);
            (self.multipliers[other], self.marks[other]) = (multiplier, 1);
        }
        for at in 0..self.pattern.len(row) {
            let target = self.pattern.indices(row)[at] as usize;
            self.columns_by_count.remove(target, self.active.len(target));
            let factor = self.active.remove(target, row);
            self.above.push(target, row, factor);
            self.thresholds[target] = None;
            if below.len() > 0 {
                let (rows, values) = self.active.get_mut(target);
                let (mut len, mut k) = (rows.len(), 0);
                while k < len {
                    let other = rows[k] as usize;
                    if self.marks[other] != 0 {
                        self.marks[other] = 2;
                        values[k] = field.sub_mul(values[k], self.multipliers[other], factor);
                        if field.is_negligible(values[k]) {
                            len -= 1;
                            (rows[k], values[k]) = (rows[len], values[len]);
                            self.pattern.remove(other, target);
                            self.nonzeros -= 1;
                            continue;
                        }
                    }
                    k += 1;
                }
                self.active.truncate(target, len);
                for (other, multiplier) in below.clone() {
                    if std::mem::replace(&mut self.marks[other], 1) == 1 {
                        self.active.push(target, other, field.sub_mul(T::default(), multiplier, factor));
                        self.pattern.push(other, target, ());
                        self.nonzeros += 1;
                    }
                }
            }
            self.columns_by_count.insert(target, self.active.len(target));
        }
        for (other, _) in below {
            self.marks[other] = 0;
            self.rows_by_count.insert(other, self.pattern.len(other));
        }
    }

    /// Partial pivoting, a column at a time, the sparsest columns first.
    fn finish_densely<F: Field<Value = T>>(
        &mut self,
        field: F,
        factors: &mut Factors<T>,
        pace: &Pace,
    ) -> Result<(), Expired> {
        let mut rows: Array<usize> = (0..self.row_done.len()).filter(|&row| !self.row_done[row]).collect();
        let mut columns: Array<usize> =
            (0..self.column_done.len()).filter(|&column| !self.column_done[column]).collect();
        columns.sort_by_key(|&column| self.active.len(column));
        let height = rows.len();
        pace.afford(3 * height * columns.len() * size_of::<T>())?;
        let mut places = array![0; self.row_done.len()];
        rows.iter().enumerate().for_each(|(place, &row)| places[row] = place);
        let mut matrix = array![T::default(); height * columns.len()];
        for (dense, &column) in matrix.chunks_mut(height).zip(&columns) {
            self.active.iter(column).for_each(|(row, value)| dense[places[row]] = value);
        }
        let (mut done, mut batch) = (0, PivotBatch::new(height));
        for (k, &column) in columns.iter().enumerate() {
            pace.poll()?;
            let (own, later) = matrix[k * height..].split_at_mut(height);
            batch.apply(field, own);
            let usable = (done..height).filter(|&place| field.can_pivot(own[place]));
            let Some(best) = usable.max_by_key(|&place| field.level(own[place])) else { continue };
            rows.swap(done, best);
            own.swap(done, best);
            let inverse = field.inverse(own[done]);
            own[done + 1..].iter_mut().for_each(|value| *value = field.mul(*value, inverse));
            let entries = |places: std::ops::Range<usize>| {
                places.filter(|&place| !field.is_negligible(own[place])).map(|place| (rows[place], own[place]))
            };
            factors.upper.add(self.above.iter(column).chain(entries(0..done)));
            factors.lower.add(entries(done + 1..height));
            self.record(factors, rows[done], column, inverse);
            done += 1;
            batch.push(best, own);
            if batch.swaps.len() == BATCH {
                later.chunks_mut(height).for_each(|target| batch.apply(field, target));
                batch.first = done;
                batch.swaps.clear();
            }
        }
        Ok(())
    }
}

/// The latest pivots of a dense elimination. The later columns meet them all at once, which saves passes over memory.
struct PivotBatch<T> {
    /// The place of the first pivot.
    first: usize,
    /// The place from which each pivot's row came.
    swaps: Array<usize>,
    /// A column for each pivot, in the order of rows after the last swap.
    multipliers: Array<T>,
}

impl<T: Copy + Default> PivotBatch<T> {
    fn new(height: usize) -> Self {
        Self { first: 0, swaps: Array::with_capacity(BATCH), multipliers: array![T::default(); BATCH * height] }
    }

    fn push(&mut self, from: usize, multipliers: &[T]) {
        let (count, height) = (self.swaps.len(), multipliers.len());
        self.multipliers.chunks_mut(height).take(count).for_each(|column| column.swap(self.first + count, from));
        self.multipliers[count * height..][..height].copy_from_slice(multipliers);
        self.swaps.push(from);
    }

    fn apply<F: Field<Value = T>>(&self, field: F, target: &mut [T]) {
        let (height, end) = (target.len(), self.first + self.swaps.len());
        (self.first..).zip(&self.swaps).for_each(|(place, &from)| target.swap(place, from));
        let (mut weights, mut is_touched) = ([T::default(); BATCH], false);
        for (pivot, place) in (self.first..end).enumerate() {
            let (weight, multipliers) = (target[place], &self.multipliers[pivot * height..]);
            if !field.is_negligible(weight) {
                (weights[pivot], is_touched) = (weight, true);
                (place + 1..end).for_each(|row| target[row] = field.sub_mul(target[row], multipliers[row], weight));
            }
        }
        if is_touched {
            field.sub_columns(&mut target[end..], &self.multipliers[end..], height, weights);
        }
    }
}
