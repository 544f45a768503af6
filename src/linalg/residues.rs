//! The dense kernels modulo a prime just below 2⁶².
//!
//! Vector units multiply only halves of words. So a matrix entry is read as two halves and the other factor as three
//! pieces of 21 bits, which leaves room to sum thousands of their products before any reduction.

use crate::arith::vectorised;
use crate::base::Array;

/// The columns that a dense elimination subtracts in one pass. That many products modulo a prime need one reduction.
pub(super) const BATCH: usize = 8;
/// Fewer entries than this are left to scalar instructions.
pub(super) const LEAST_VECTOR: usize = 64;

const PRIME_BITS: u32 = 62;
const PIECE_BITS: u32 = 21;
/// This many products of a half with a piece sum within a word.
const MOST_TERMS: usize = 1 << (32 - PIECE_BITS);
/// How far below 2⁶² a prime may be, for its reduction to stay within words.
const LARGEST_SHORTFALL: u64 = 1 << 24;

/// Whether these kernels serve for this prime, and beat full products of words on this processor.
pub(super) fn has_vectors(prime: u64) -> bool {
    crate::arith::has_avx2_and_fma() && (1 << PRIME_BITS) - prime < LARGEST_SHORTFALL
}

#[inline(always)]
fn low_bits(word: u64, bits: u32) -> u64 {
    word & ((1 << bits) - 1)
}

#[inline(always)]
fn piece(residue: u64, place: usize) -> u64 {
    low_bits(residue >> (place as u32 * PIECE_BITS), PIECE_BITS)
}

vectorised! {
    /// Adds the `columns`, which start `stride` apart, to `target` modulo the prime. Each has a weight for the lower 32
    /// bits of its entries, and one for the rest.
    fn add_residue_columns(target: &mut [u64], columns: &[u64], stride: usize, weights: &[[u64; 2]; BATCH], prime: u64) {
        let (len, shortfall) = (target.len(), low_bits((1 << PRIME_BITS) - prime, 32));
        let columns: [&[u64]; BATCH] = std::array::from_fn(|j| &columns[j * stride..][..len]);
        let pieces = weights.map(|pair| pair.map(|weight| [0, 1, 2].map(|place| piece(weight, place) as u32)));
        let pieces = std::hint::black_box(pieces); // or the compiler forgets that they are short
        for i in 0..len {
            let mut sums = [0; 3];
            for j in 0..BATCH {
                let (low, high) = (low_bits(columns[j][i], 32), columns[j][i] >> 32);
                for place in 0..3 {
                    sums[place] += low * u64::from(pieces[j][0][place]) + high * u64::from(pieces[j][1][place]);
                }
            }
            // What passes 2⁶² comes back times the shortfall.
            let (middle, top) = (PRIME_BITS - PIECE_BITS, PRIME_BITS - 2 * PIECE_BITS);
            let within = (low_bits(sums[1], middle) << PIECE_BITS) + (low_bits(sums[2], top) << (2 * PIECE_BITS));
            let sum = target[i] + sums[0] + within + ((sums[1] >> middle) + (sums[2] >> top)) * shortfall;
            let excess = (low_bits(sum, PRIME_BITS) + (sum >> PRIME_BITS) * shortfall) as i64 - prime as i64;
            target[i] = (if excess < 0 { excess + prime as i64 } else { excess }) as u64;
        }
    }
}

vectorised! {
    /// By half of the `entries` and piece of the other factors, the sum of products.
    fn dot_pieces(entries: &[u64], pieces: [&[u64]; 3]) -> [[u64; 3]; 2] {
        let (len, mut sums) = (entries.len(), [[0; 3]; 2]);
        let pieces = [&pieces[0][..len], &pieces[1][..len], &pieces[2][..len]];
        for i in 0..len {
            for place in 0..3 {
                sums[0][place] += low_bits(entries[i], 32) * low_bits(pieces[place][i], 32);
                sums[1][place] += (entries[i] >> 32) * low_bits(pieces[place][i], 32);
            }
        }
        sums
    }
}

/// A vector of residues that many rows meet.
pub(super) struct Pieces([Array<u64>; 3]);

impl Pieces {
    pub fn new(residues: &[u64]) -> Self {
        Self([0, 1, 2].map(|place| residues.iter().map(|&residue| piece(residue, place)).collect()))
    }

    #[inline]
    pub fn set(&mut self, at: usize, residue: u64) {
        (0..3).for_each(|place| self.0[place][at] = piece(residue, place));
    }

    /// The product of `entries` with the residues from `first` on, as multiples of 2⁶⁴ and of 1.
    #[inline]
    pub fn dot(&self, entries: &[u64], first: usize) -> (u128, u128) {
        let (mut high, mut low) = (0, 0);
        for (entries, start) in entries.chunks(MOST_TERMS).zip((first..).step_by(MOST_TERMS)) {
            let [lower, upper] = dot_pieces(entries, self.0.each_ref().map(|pieces| &pieces[start..]))
                .map(|sums| sums.iter().rev().fold(0, |total, &sum| (total << PIECE_BITS) + u128::from(sum)));
            high += (lower >> 64) + (upper >> 32);
            low += u128::from(lower as u64) + (u128::from(upper as u32) << 32);
        }
        (high, low)
    }
}
