//! A square integer system as each step of a lifting meets it: a solve modulo the prime, and a product with the matrix.

use std::borrow::Cow;

use dashu::base::BitTest;

use super::digits::Radix;
use super::field::{Field, Modular};
use super::kernels::{HALF_BITS, dot_halves};
use super::residues::{LEAST_VECTOR, Pieces, has_vectors};
use super::strips::Strips;
use super::{Lists, Lu};
use crate::arith::IBig;
use crate::base::{Array, array, keep_headroom};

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
    /// The equation of each of those rows.
    by_length: Array<u32>,
    /// By slot of the factors.
    equations: &'a [u32],
    unknowns: &'a [u32],
    /// A solve sets each of these slots in turn to minus the product of a row of `updates` with all slots.
    targets: Array<u32>,
    updates: Strips<u64>,
    /// Whether those rows go through vector instructions.
    is_dense: bool,
}

fn pack<T: Copy + Default>(lists: &Lists<i128>, order: &[u32], narrowed: impl Fn(i128) -> T) -> Strips<T> {
    let (mut strips, mut row) = (Strips::default(), Array::new());
    for &list in order {
        row.clear();
        row.extend(lists.iter(list as usize).map(|(j, value)| (j as u32, narrowed(value))));
        strips.add(&mut row);
    }
    strips
}

/// The slots of a triangular solve, each after those in its list. Neighbours seldom wait for each other and have lists
/// of one length, so the processor overlaps them and foresees their ends.
fn by_levels(lists: &Lists<u64>, is_upwards: bool) -> Array<usize> {
    let size = lists.count();
    let mut slots: Array<usize> = (0..size).map(|turn| if is_upwards { turn } else { size - 1 - turn }).collect();
    let mut levels = array![0_u32; size];
    for &slot in &slots {
        levels[slot] = lists.indices(slot).iter().map(|&other| levels[other as usize] + 1).max().unwrap_or(0);
    }
    slots.sort_unstable_by_key(|&slot| (levels[slot], lists.len(slot) as u32));
    slots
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
        let mut by_length: Array<u32> = (0..size as u32).collect();
        by_length.sort_unstable_by_key(|&equation| (narrow.len(equation as usize) as u32, equation));
        let packed = match narrow_bits {
            ..=HALF_BITS => NarrowEntries::Small(pack(&narrow, &by_length, |value| value as i32)),
            _ if (0..size).all(fits) => NarrowEntries::Words(pack(&narrow, &by_length, |value| value as i64)),
            _ => NarrowEntries::DoubleWords(pack(&narrow, &by_length, |value| value)),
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
        for (lists, has_pivot, is_upwards) in [(first, transposed, true), (second, !transposed, false)] {
            for slot in by_levels(lists, is_upwards) {
                let scale = if has_pivot { factors.inverse_pivots[slot] } else { one };
                if lists.len(slot) > 0 || scale != one {
                    row.clear();
                    row.extend(lists.iter(slot).map(|(other, entry)| (other as u32, field.mul(entry, scale))));
                    row.push((slot as u32, field.sub(0, scale)));
                    updates.add(&mut row);
                    targets.push(slot as u32);
                }
            }
        }
        let (equations, unknowns) =
            if transposed { (&factors.columns, &factors.rows) } else { (&factors.rows, &factors.columns) };
        let bits = long_bits.map_or(narrow_bits, |bits| bits.max(narrow_bits) + 1);
        let is_dense = has_vectors(field.prime) && updates.places_in_strips(LEAST_VECTOR) >= LEAST_VECTOR * size;
        Self { field: *field, narrow, long, bits, packed, by_length, equations, unknowns, targets, updates, is_dense }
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
        let mut pieces = self.is_dense.then(|| Pieces::new(slots));
        self.updates.visit(
            &self.targets,
            #[inline(always)]
            |target, row| {
                let rest = match &pieces {
                    _ if row.strip.is_empty() => 0,
                    Some(pieces) if row.strip.len() >= LEAST_VECTOR => field.negated(pieces.dot(row.strip, row.first)),
                    _ => field.negated_dot(row.strip, &slots[row.first..]),
                };
                slots[target] = field.sub_dot(rest, (row.indices, row.scattered), slots);
                pieces.iter_mut().for_each(|pieces| pieces.set(target, slots[target]));
            },
        );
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
        let inverse = self.field.inverse as i128;
        matrix.visit(
            &self.by_length,
            #[inline(always)]
            |equation, row| {
                let mut sum = if row.strip.is_empty() { 0 } else { strip_product(row.strip, row.first) };
                for (&j, &value) in row.indices.iter().zip(row.scattered) {
                    sum = sum.wrapping_add(value.into().wrapping_mul(x[j as usize].into()));
                }
                carry[equation] = carry[equation].wrapping_sub(sum).wrapping_mul(inverse);
            },
        );
    }
}
