//! A sparse LU factorisation with Forrest-Tomlin updates and hypersparse solves.
//!
//! Both triangles are held in pivot order, by *slot*. An update retires one slot and appends another, and a new row
//! takes a slot before all others. A sparse solve keeps one bit for each slot that may be nonzero and visits those
//! alone, in order, so it needs no graph search.

use super::field::{Field, Floats};
use super::markowitz::{Deficiency, Elimination, Factors};
use super::{Lists, Scattered, sweeps};
use crate::arith::{Expired, Pace, Real};
use crate::base::Array;

/// Above this share of nonzeros in the result, visiting every slot is cheaper than keeping the bits.
const DENSE_SOLVE: f32 = 0.25;
/// Above this share it is cheaper still not to look which entries are 0.
const SWEPT_SOLVE: f32 = 0.4;
/// Starting on a list costs about as much as this many of its entries.
const LIST_COST: usize = 6;

/// Whether a solve saves what [`Lu::update`] needs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keep {
    Nothing,
    ForUpdate,
}

/// The vector in the middle of a solve. Between solves it is zero.
#[derive(Clone, Debug, Default)]
struct Work<T> {
    values: Array<T>,
    bits: Array<u64>,
    /// The entries that solves have visited, with [`LIST_COST`] for each list.
    effort: usize,
}

impl<T: Copy + Default> Work<T> {
    #[inline(always)]
    fn mark<const DENSE: bool>(&mut self, slot: usize) {
        if !DENSE {
            self.bits[slot / 64] |= 1 << (slot % 64);
        }
    }

    /// Subtracts `x` times a list.
    #[inline(always)]
    fn subtract<const DENSE: bool, F: Field<Value = T>>(&mut self, field: F, lists: &Lists<T>, list: usize, x: T) {
        let (values, bits) = (&mut self.values[..], &mut self.bits[..]);
        self.effort = self.effort.wrapping_add(lists.len(list) + LIST_COST);
        if !DENSE && size_of::<T>() <= size_of::<u64>() {
            for (slot, entry) in lists.iter(list) {
                values[slot] = field.sub_mul(values[slot], entry, x);
                bits[slot / 64] |= 1 << (slot % 64);
            }
            return;
        }
        field.sub_list(values, lists, list, x);
        lists.indices(list).iter().for_each(|&slot| self.mark::<DENSE>(slot as usize));
    }

    /// Visits the nonzero slots of `slots` upwards. A visit may touch later slots. Bits stay set.
    #[inline(always)]
    fn ascend<const DENSE: bool, F: Field<Value = T>>(
        &mut self,
        field: F,
        slots: std::ops::Range<usize>,
        mut visit: impl FnMut(&mut Self, usize, T),
    ) {
        let mut step = |work: &mut Self, slot: usize| {
            let x = work.values[slot];
            if !field.is_negligible(x) {
                visit(work, slot, x);
            }
        };
        if DENSE {
            return slots.for_each(|slot| step(self, slot));
        }
        for word in slots.start / 64..slots.end.div_ceil(64) {
            let mut ahead = u64::MAX;
            while self.bits[word] & ahead != 0 {
                let bit = (self.bits[word] & ahead).trailing_zeros();
                ahead = u64::MAX << 1 << bit;
                step(self, word * 64 + bit as usize);
            }
        }
    }

    /// Visits the nonzero slots below `end` downwards, and clears them. A visit may touch earlier slots.
    #[inline(always)]
    fn drain<const DENSE: bool, F: Field<Value = T>>(
        &mut self,
        field: F,
        end: usize,
        mut visit: impl FnMut(&mut Self, usize, T),
    ) {
        let mut step = |work: &mut Self, slot: usize| {
            let x = std::mem::take(&mut work.values[slot]);
            if !field.is_negligible(x) {
                visit(work, slot, x);
            }
        };
        if DENSE {
            for slot in (0..end).rev() {
                step(self, slot);
            }
            return;
        }
        for word in (0..self.bits.len()).rev() {
            while let Some(bit) = self.bits[word].checked_ilog2() {
                self.bits[word] ^= 1 << bit;
                step(self, word * 64 + bit as usize);
            }
        }
    }
}

/// The factors of a square matrix B, whose columns are called positions.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lu<T> {
    /// By slot; the lists hold slots.
    factors: Factors<T>,
    lower_by_row: Lists<T>,
    upper_by_row: Lists<T>,
    /// The slots before this one have no multipliers.
    first_lower: usize,
    slot_of_row: Array<u32>,
    slot_of_position: Array<u32>,
    /// Update k sets slot `size + k` to slot `retired[k]` less list k of `eliminations`.
    retired: Array<u32>,
    eliminations: Lists<T>,
    /// The entering column before the solve with U, and the leaving row after the solve with Uᵀ.
    spike: Array<(u32, T)>,
    leaving_row: Array<(u32, T)>,
    work: Work<T>,
    /// Memory for sweeps.
    lanes: Array<T>,
    elimination: Elimination<T>,
    /// The entries in the factors when they were fresh, and those that updates have added.
    fresh_entries: usize,
    added_entries: usize,
}

impl<T: Copy + Default> Lu<T> {
    /// The matrix for the next [`Lu::factor`], emptied: add its columns to it.
    pub fn matrix(&mut self) -> &mut Lists<T> {
        self.elimination.active.clear();
        &mut self.elimination.active
    }

    /// Factors the matrix, which has `size` rows. Unless the deficiency is empty, there are no factors to solve with.
    pub fn factor<F: Field<Value = T>>(&mut self, field: F, size: usize, pace: &Pace) -> Result<Deficiency, Expired> {
        let deficiency = self.elimination.run(field, size, &mut self.factors, pace)?;
        if deficiency != Deficiency::default() {
            return Ok(deficiency);
        }
        self.slot_of_row.resize(size, 0);
        self.slot_of_position.resize(size, 0);
        for (slot, (&row, &position)) in self.factors.rows.iter().zip(&self.factors.columns).enumerate() {
            (self.slot_of_row[row as usize], self.slot_of_position[position as usize]) = (slot as u32, slot as u32);
        }
        let Factors { lower, upper, .. } = &mut self.factors;
        lower.rename(&self.slot_of_row);
        upper.rename(&self.slot_of_row);
        self.lower_by_row.transpose(lower, size, 0, |value| value);
        self.upper_by_row.transpose(upper, size, 2, |value| value);
        self.first_lower = (0..size).find(|&slot| lower.len(slot) > 0).unwrap_or(size);
        (self.fresh_entries, self.added_entries) = (size + lower.extent() + upper.extent(), 0);
        self.retired.clear();
        self.eliminations.clear();
        self.fit_work();
        Ok(deficiency)
    }

    /// Takes the factors of `source`, which has had no update.
    pub fn copy_from(&mut self, source: &Self) {
        debug_assert_eq!(source.updates(), 0);
        self.factors.rows.clone_from(&source.factors.rows);
        self.factors.columns.clone_from(&source.factors.columns);
        self.factors.inverse_pivots.clone_from(&source.factors.inverse_pivots);
        self.factors.lower.copy_from(&source.factors.lower);
        self.factors.upper.copy_from(&source.factors.upper);
        self.lower_by_row.copy_from(&source.lower_by_row);
        self.upper_by_row.copy_from(&source.upper_by_row);
        self.slot_of_row.clone_from(&source.slot_of_row);
        self.slot_of_position.clone_from(&source.slot_of_position);
        (self.first_lower, self.fresh_entries, self.added_entries) = (source.first_lower, source.fresh_entries, 0);
        self.retired.clear();
        self.eliminations.clear();
        self.fit_work();
    }

    fn fit_work(&mut self) {
        let slots = self.factors.columns.len();
        self.work.values.resize(slots, T::default());
        self.work.bits.resize(slots.div_ceil(64), 0);
    }

    pub fn updates(&self) -> usize {
        self.retired.len()
    }

    /// The entries in the factors when they were fresh, and those that updates have added.
    pub fn entries(&self) -> (usize, usize) {
        (self.fresh_entries, self.added_entries)
    }

    /// About the entries that solves have visited since the last call.
    pub fn take_effort(&mut self) -> usize {
        std::mem::take(&mut self.work.effort)
    }

    /// Replaces `vector`, by row, with `B⁻¹ vector`, by position.
    pub fn solve<F: Field<Value = T>>(&mut self, field: F, vector: &mut Scattered<T>, keep: Keep) {
        if vector.density > DENSE_SOLVE {
            self.forward::<true, F>(field, vector, keep)
        } else {
            self.forward::<false, F>(field, vector, keep)
        }
        vector.note_density();
    }

    /// Replaces `vector`, by position, with `B⁻ᵀ vector`, by row.
    pub fn solve_transposed<F: Field<Value = T>>(&mut self, field: F, vector: &mut Scattered<T>, keep: Keep) {
        if vector.density > DENSE_SOLVE {
            self.backward::<true, F>(field, vector, keep)
        } else {
            self.backward::<false, F>(field, vector, keep)
        }
        vector.note_density();
    }

    #[inline(always)]
    fn load<const DENSE: bool>(work: &mut Work<T>, vector: &mut Scattered<T>, slots: &[u32]) {
        for place in vector.places.drain(..) {
            let slot = slots[place as usize] as usize;
            work.values[slot] = std::mem::take(&mut vector.values[place as usize]);
            work.mark::<DENSE>(slot);
        }
    }

    fn forward<const DENSE: bool, F: Field<Value = T>>(&mut self, field: F, vector: &mut Scattered<T>, keep: Keep) {
        let Self { work, factors, spike, .. } = self;
        let (size, slots) = (factors.rows.len(), factors.columns.len());
        Self::load::<DENSE>(work, vector, &self.slot_of_row);
        work.ascend::<DENSE, F>(field, self.first_lower..size, |work, slot, x| {
            work.subtract::<DENSE, F>(field, &factors.lower, slot, x);
        });
        work.effort = work.effort.wrapping_add(self.eliminations.extent());
        for (update, &retired) in self.retired.iter().enumerate() {
            let start = std::mem::take(&mut work.values[retired as usize]);
            let x = field.sub_product(start, &self.eliminations, update, &work.values);
            if !field.is_negligible(x) {
                work.values[size + update] = x;
                work.mark::<DENSE>(size + update);
            }
        }
        if keep == Keep::ForUpdate {
            spike.clear();
            work.ascend::<DENSE, F>(field, 0..slots, |_, slot, x| spike.push((slot as u32, x)));
        }
        work.drain::<DENSE, F>(field, slots, |work, slot, x| {
            let x = field.mul(x, factors.inverse_pivots[slot]);
            vector.put(factors.columns[slot] as usize, x);
            work.subtract::<DENSE, F>(field, &factors.upper, slot, x);
        });
    }

    fn backward<const DENSE: bool, F: Field<Value = T>>(&mut self, field: F, vector: &mut Scattered<T>, keep: Keep) {
        let Self { work, factors, leaving_row, upper_by_row, lower_by_row, .. } = self;
        let (size, slots) = (factors.rows.len(), factors.columns.len());
        let first = vector.places.iter().map(|&place| self.slot_of_position[place as usize] as usize).min();
        Self::load::<DENSE>(work, vector, &self.slot_of_position);
        if keep == Keep::ForUpdate {
            leaving_row.clear();
        }
        work.ascend::<DENSE, F>(field, first.unwrap_or(slots)..slots, |work, slot, x| {
            let x = field.mul(x, factors.inverse_pivots[slot]);
            work.values[slot] = x;
            leaving_row.extend((keep == Keep::ForUpdate).then_some((slot as u32, x)));
            work.subtract::<DENSE, F>(field, upper_by_row, slot, x);
        });
        for (update, &retired) in self.retired.iter().enumerate().rev() {
            let x = std::mem::take(&mut work.values[size + update]);
            if !field.is_negligible(x) {
                work.values[retired as usize] = x;
                work.mark::<DENSE>(retired as usize);
                work.subtract::<DENSE, F>(field, &self.eliminations, update, x);
            }
        }
        work.drain::<DENSE, F>(field, size, |work, slot, x| {
            vector.put(factors.rows[slot] as usize, x);
            work.subtract::<DENSE, F>(field, lower_by_row, slot, x);
        });
    }
}

impl Lu<u64> {
    /// Fresh factors, and the lists from which a solve gathers each slot: first upwards, and then downwards.
    pub(super) fn gathered(&self, transposed: bool) -> (&Factors<u64>, [&Lists<u64>; 2]) {
        let factors = &self.factors;
        (factors, if transposed { [&factors.upper, &factors.lower] } else { [&self.lower_by_row, &self.upper_by_row] })
    }
}

impl<T: Real> Lu<T> {
    /// Whether results with this share of nonzeros, added up over the vectors, are best found by a sweep.
    #[inline]
    pub fn suits_sweep(density: f32) -> bool {
        T::BITS == 53 && density > SWEPT_SOLVE
    }

    /// Zeros for each slot and lane.
    fn start_sweep(&mut self, lanes: usize) -> Array<T> {
        let (mut memory, slots) = (std::mem::take(&mut self.lanes), self.factors.columns.len());
        self.work.effort =
            self.work.effort.wrapping_add((self.fresh_entries + self.added_entries) / 2 + 2 * slots * lanes);
        memory.clear();
        memory.resize(lanes * slots, T::ZERO);
        memory
    }

    /// [`Lu::solve`] for several vectors in one sweep. It is the first that may be kept.
    pub fn sweep<const N: usize>(&mut self, mut vectors: [&mut Scattered<T>; N], keep: Keep) {
        let mut memory = self.start_sweep(N);
        let (x, size) = (memory.as_chunks_mut::<N>().0, self.factors.rows.len());
        vectors.iter_mut().enumerate().for_each(|(lane, vector)| sweeps::load(x, lane, vector, &self.slot_of_row));
        for slot in self.first_lower..size {
            x[slot] = sweeps::gather(x[slot], &self.lower_by_row, slot, x);
        }
        for (update, &retired) in self.retired.iter().enumerate() {
            let start = std::mem::replace(&mut x[retired as usize], [T::ZERO; N]);
            x[size + update] = sweeps::gather(start, &self.eliminations, update, x);
        }
        if keep == Keep::ForUpdate {
            sweeps::list(x, &mut self.spike);
        }
        for (slot, &inverse) in self.factors.inverse_pivots.iter().enumerate().rev() {
            x[slot] = sweeps::gather(x[slot], &self.upper_by_row, slot, x).map(|value| value * inverse);
        }
        vectors
            .iter_mut()
            .enumerate()
            .for_each(|(lane, vector)| sweeps::unload(x, lane, vector, &self.slot_of_position));
        self.lanes = memory;
    }

    /// [`Lu::solve_transposed`] in a sweep.
    pub fn sweep_transposed(&mut self, vector: &mut Scattered<T>, keep: Keep) {
        let mut memory = self.start_sweep(1);
        let (x, size) = (memory.as_chunks_mut::<1>().0, self.factors.rows.len());
        let first = vector.places.iter().map(|&place| self.slot_of_position[place as usize] as usize).min();
        sweeps::load(x, 0, vector, &self.slot_of_position);
        for (slot, &inverse) in self.factors.inverse_pivots.iter().enumerate().skip(first.unwrap_or(0)) {
            x[slot] = sweeps::gather(x[slot], &self.factors.upper, slot, x).map(|value| value * inverse);
        }
        if keep == Keep::ForUpdate {
            sweeps::list(x, &mut self.leaving_row);
        }
        for (update, &retired) in self.retired.iter().enumerate().rev() {
            let [value] = x[size + update];
            x[retired as usize] = [value];
            self.eliminations.iter(update).for_each(|(slot, entry)| x[slot][0] -= entry * value);
        }
        for slot in (self.first_lower..size).rev() {
            x[slot] = sweeps::gather(x[slot], &self.factors.lower, slot, x);
        }
        sweeps::unload(x, 0, vector, &self.slot_of_row);
        self.lanes = memory;
    }

    /// Borders the matrix with rows, and with a column for each that has no other entry. `rows` have the entries in the old
    /// columns, by position, and `pivots` those in the new ones. Such columns come first in U, and leave L as it is.
    pub fn add_rows(&mut self, rows: &Lists<T>, pivots: &[T]) {
        let (size, count) = (self.factors.rows.len(), pivots.len());
        let Self { factors, lower_by_row, upper_by_row, slot_of_position, .. } = self;
        for slots in [&mut self.slot_of_row, slot_of_position, &mut self.retired] {
            slots.iter_mut().for_each(|slot| *slot += count as u32);
        }
        self.eliminations.shift_indices(count);
        for lists in [&mut factors.lower, &mut factors.upper, lower_by_row] {
            lists.shift_indices(count);
            (0..count).for_each(|_| lists.add([]));
            lists.move_to_front(count);
        }
        upper_by_row.shift_indices(count);
        for row in 0..count {
            let entries = rows.iter(row).map(|(position, value)| (slot_of_position[position] as usize, value));
            upper_by_row.add(entries.clone());
            entries.for_each(|(slot, value)| factors.upper.push(slot, row, value));
        }
        upper_by_row.move_to_front(count);
        for names in [&mut factors.rows, &mut factors.columns] {
            names.extend(size as u32..(size + count) as u32);
            names.rotate_right(count);
        }
        factors.inverse_pivots.extend(pivots.iter().map(|&pivot| Floats::<T>::default().inverse(pivot)));
        factors.inverse_pivots.rotate_right(count);
        self.slot_of_row.extend(0..count as u32);
        slot_of_position.extend(0..count as u32);
        self.first_lower += count;
        self.fresh_entries += count + rows.extent();
        self.fit_work();
    }

    /// Replaces the column at `position`. The last solves kept for this were of the new column, whose entry at
    /// `position` came out as `pivot`, and, transposed, of the unit vector at `position`.
    pub fn update(&mut self, position: usize, pivot: T) {
        let Self { factors, upper_by_row, .. } = self;
        let (old, new) = (self.slot_of_position[position] as usize, factors.columns.len());
        factors.upper.indices(old).iter().for_each(|&row| _ = upper_by_row.remove(row as usize, old));
        upper_by_row.indices(old).iter().for_each(|&column| _ = factors.upper.remove(column as usize, old));
        factors.upper.truncate(old, 0);
        upper_by_row.truncate(old, 0);

        let others = |&(slot, value): &(u32, T)| (slot as usize != old).then_some((slot as usize, value));
        factors.upper.add(self.spike.iter().filter_map(others));
        factors.upper.iter(new).for_each(|(row, value)| upper_by_row.push(row, new, value));
        upper_by_row.add([]);
        let old_pivot = Floats::<T>::default().inverse(factors.inverse_pivots[old]);
        self.eliminations
            .add(self.leaving_row.iter().filter_map(others).map(|(slot, value)| (slot, -value * old_pivot)));
        self.retired.push(old as u32);
        factors.inverse_pivots.push(factors.inverse_pivots[old] / pivot);
        factors.columns.push(position as u32);
        self.slot_of_position[position] = new as u32;
        self.added_entries += self.spike.len() + self.leaving_row.len();
        self.fit_work();
    }
}
