//! A square integer system as each step of a lifting meets it: a solve modulo the prime, and a product with the matrix.

use std::borrow::Cow;

use dashu::base::BitTest;

use super::digits::Radix;
use super::field::{Field, Modular};
use super::kernels::{HALF_BITS, dot_halves};
use super::strips::Strips;
use super::{Lists, Lu};
use crate::arith::IBig;
use crate::base::{Array, keep_headroom};

/// What a step costs for each unknown beside its entries, in products of words.
const UNKNOWN_WORK: usize = 60;

/// An entry of several digits. The lowest meets the unknown's newest digit, and the others its earlier ones.
pub(super) struct LongEntry {
    pub equation: usize,
    pub unknown: usize,
    pub digits: Array<i64>,
}

/// The entries that are not long, in the narrowest form that holds them all.
enum NarrowEntries {
    /// So small that an equation's products with halves of digits sum within a word, as vector instructions need.
    Small(Strips<i32>),
    Words(Strips<i64>),
    DoubleWords(Strips<i128>),
}

pub(super) struct Congruence<'a> {
    pub field: Modular,
    /// By equation, the entries that are not long.
    pub narrow: Cow<'a, Lists<i128>>,
    /// Those of one equation stand together.
    pub long: Array<LongEntry>,
    /// No equation's entries sum in size to 2 to this power.
    pub bits: usize,
    packed: NarrowEntries,
    /// By slot of the factors.
    equations: &'a [u32],
    unknowns: &'a [u32],
    /// A solve sets each of these slots in turn to minus the product of a row of `updates` with all slots.
    targets: Array<u32>,
    updates: Strips<u64>,
}

fn pack<T: Copy + Default>(lists: &Lists<i128>, narrowed: impl Fn(i128) -> T) -> Strips<T> {
    let (mut strips, mut row) = (Strips::default(), Array::new());
    for list in 0..lists.count() {
        row.clear();
        row.extend(lists.iter(list).map(|(j, value)| (j as u32, narrowed(value))));
        strips.add(&mut row);
    }
    strips
}

#[inline(always)]
fn wrapping_dot<T: Copy + Into<i128>>(entries: &[T], x: &[i64]) -> i128 {
    entries.iter().zip(x).fold(0, |sum, (&entry, &x)| sum.wrapping_add(entry.into().wrapping_mul(x.into())))
}

impl<'a> Congruence<'a> {
    /// For the square matrix that `lu` factors, given by its `rows` and its `long` entries as `(row, column, value)`.
    pub fn new(
        rows: &'a Lists<i128>,
        long: &[(usize, usize, IBig)],
        transposed: bool,
        (field, lu): &'a (Modular, Lu<u64>),
    ) -> Self {
        let (mut narrow, mut radix, size) = (Cow::Borrowed(rows), Radix::new(*field), rows.count());
        if transposed {
            let mut columns = Lists::default();
            columns.transpose(rows, size, 0, |value| value);
            narrow = Cow::Owned(columns);
        }
        let sum = |equation| narrow.get(equation).1.iter().map(|value| value.unsigned_abs()).sum::<u128>();
        let narrow_bits = (0..size).map(sum).max().unwrap_or(0).bit_len();
        let fits = |row| rows.get(row).1.iter().all(|&value| i64::try_from(value).is_ok());
        let packed = match narrow_bits {
            ..=HALF_BITS => NarrowEntries::Small(pack(&narrow, |value| value as i32)),
            _ if (0..size).all(fits) => NarrowEntries::Words(pack(&narrow, |value| value as i64)),
            _ => NarrowEntries::DoubleWords(pack(&narrow, |value| value)),
        };
        let long_bits = long.iter().map(|entry| entry.2.bit_len() + 1 + size.bit_len()).max();
        let entry = |(turn, (row, column, value)): (usize, &(usize, usize, IBig))| {
            keep_headroom(turn);
            let (&equation, &unknown) = if transposed { (column, row) } else { (row, column) };
            LongEntry { equation, unknown, digits: radix.split(value.clone()) }
        };
        let mut long: Array<_> = long.iter().enumerate().map(entry).collect();
        long.sort_unstable_by_key(|entry| entry.equation);

        let (factors, [first, second]) = lu.gathered(transposed);
        let (mut targets, mut updates, mut row, one) = (Array::new(), Strips::default(), Array::new(), field.entry(1));
        let ascending = (0..size).map(|slot| (slot, first, transposed));
        for (slot, lists, has_pivot) in ascending.chain((0..size).rev().map(|slot| (slot, second, !transposed))) {
            let scale = if has_pivot { factors.inverse_pivots[slot] } else { one };
            if lists.len(slot) > 0 || scale != one {
                row.clear();
                row.extend(lists.iter(slot).map(|(other, entry)| (other as u32, field.mul(entry, scale))));
                row.push((slot as u32, field.sub(0, scale)));
                updates.add(&mut row);
                targets.push(slot as u32);
            }
        }
        let (equations, unknowns) =
            if transposed { (&factors.columns, &factors.rows) } else { (&factors.rows, &factors.columns) };
        let bits = long_bits.map_or(narrow_bits, |bits| bits.max(narrow_bits) + 1);
        Self { field: *field, narrow, long, bits, packed, equations, unknowns, targets, updates }
    }

    pub fn size(&self) -> usize {
        self.equations.len()
    }

    /// About what a step costs, in products of words.
    pub fn work(&self) -> usize {
        let product = match &self.packed {
            NarrowEntries::Small(strips) => strips.work(),
            NarrowEntries::Words(strips) => strips.work(),
            NarrowEntries::DoubleWords(strips) => 2 * strips.work(),
        };
        let long: usize = self.long.iter().map(|entry| entry.digits.len() + 16).sum();
        self.updates.work() + product + long + UNKNOWN_WORK * self.size()
    }

    /// The digits that solve the system for `residues` modulo the prime. `slots` is memory, one for each unknown.
    pub fn solve(&self, residues: &[u64], slots: &mut [u64], digits: &mut [i64]) {
        let field = self.field;
        slots.iter_mut().zip(self.equations).for_each(|(slot, &equation)| *slot = residues[equation as usize]);
        for (row, &target) in self.updates.rows().zip(&self.targets) {
            let rest = if row.strip.is_empty() { 0 } else { field.negated_dot(row.strip, &slots[row.first..]) };
            slots[target as usize] = field.sub_dot(rest, (row.indices, row.scattered), slots);
        }
        slots.iter().zip(self.unknowns).for_each(|(&slot, &unknown)| digits[unknown as usize] = field.balanced(slot));
    }

    /// Subtracts the matrix times the `newest` digits from `carry`, and divides it by the prime, which divides it exactly.
    pub fn advance(&self, newest: &[i64], carry: &mut [i128]) {
        for entry in &self.long {
            let product = i128::from(entry.digits[0]) * i128::from(newest[entry.unknown]);
            carry[entry.equation] = carry[entry.equation].wrapping_sub(product);
        }
        match &self.packed {
            NarrowEntries::Small(strips) => {
                let mut halves: Option<(Array<i32>, Array<i32>)> = None;
                let split = |&digit: &i64| ((digit >> HALF_BITS) as i32, (digit & ((1 << HALF_BITS) - 1)) as i32);
                self.subtract_and_divide(strips, newest, carry, |strip, first| {
                    let (high, low) = halves.get_or_insert_with(|| newest.iter().map(split).unzip());
                    dot_halves(strip, &high[first..], &low[first..])
                });
            }
            NarrowEntries::Words(strips) => {
                self.subtract_and_divide(strips, newest, carry, |strip, first| wrapping_dot(strip, &newest[first..]));
            }
            NarrowEntries::DoubleWords(strips) => {
                self.subtract_and_divide(strips, newest, carry, |strip, first| wrapping_dot(strip, &newest[first..]));
            }
        }
    }

    /// A quotient is at most the absolute sum of an equation's narrow entries and digits, below 2¹²², so it is enough
    /// to compute modulo 2¹²⁸.
    fn subtract_and_divide<T: Copy + Default + Into<i128>>(
        &self,
        matrix: &Strips<T>,
        x: &[i64],
        carry: &mut [i128],
        mut strip_product: impl FnMut(&[T], usize) -> i128,
    ) {
        for (row, carry) in matrix.rows().zip(carry) {
            let dense = if row.strip.is_empty() { 0 } else { strip_product(row.strip, row.first) };
            let terms = row.indices.iter().zip(row.scattered);
            let terms = terms.map(|(&j, &value)| value.into().wrapping_mul(x[j as usize].into()));
            *carry = terms.fold(carry.wrapping_sub(dense), i128::wrapping_sub).wrapping_mul(self.field.inverse as i128);
        }
    }
}
