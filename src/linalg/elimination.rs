//! Fraction-free elimination after Bareiss, for small systems with a few very long numbers. Lifting is quadratic in
//! their length; here they are touched in few products, since the pivots on short entries come first.

use dashu::base::{BitTest, UnsignedAbs};

use crate::arith::{Expired, IBig, Pace, UBig, Vector};
use crate::base::{Array, Set, array};

/// The most unknowns, and the most rows or else columns that may hold long entries.
const MOST_UNKNOWNS: usize = 300;
const MOST_LONG_LINES: usize = 10;
/// Some number must have this many bits, and this many for each unknown.
const LEAST_BITS: usize = 4096;
const BITS_PER_UNKNOWN: usize = 400;

/// Whether elimination is faster than lifting, for a matrix whose `long` entries are `(row, column, value)`.
pub(super) fn pays(size: usize, long: &[(usize, usize, IBig)], rhs: &Vector) -> bool {
    let longest = long.iter().map(|entry| &entry.2).chain(rhs.numerators()).map(BitTest::bit_len).max();
    let lines = |line: fn(&(usize, usize, IBig)) -> usize| long.iter().map(line).collect::<Set<_>>().len();
    size <= MOST_UNKNOWNS
        && longest >= Some(LEAST_BITS.max(BITS_PER_UNKNOWN * size))
        && lines(|entry| entry.0).min(lines(|entry| entry.1)) <= MOST_LONG_LINES
}

/// Solves a regular system, given as dense rows that each end in their right-hand side. Gives the numerators of the
/// solution, over the absolute determinant.
pub(super) fn solve(mut rows: Array<Array<IBig>>, pace: &Pace) -> Result<(Array<IBig>, UBig), Expired> {
    let (size, mut previous) = (rows.len(), IBig::ONE);
    let mut unknowns: Array<usize> = (0..size).collect();
    for step in 0..size {
        let open = (step..size).flat_map(|i| (step..size).map(move |j| (i, j))).filter(|&(i, j)| !rows[i][j].is_zero());
        let (row, column) = open.min_by_key(|&(i, j)| rows[i][j].bit_len()).expect("the matrix is regular");
        rows.swap(step, row);
        unknowns.swap(step, column);
        rows.iter_mut().for_each(|row| row.swap(step, column));
        let (done, below) = rows.split_at_mut(step + 1);
        let pivot_row = &done[step];
        for row in below {
            for j in step + 1..=size {
                if !row[j].is_zero() || !(row[step].is_zero() || pivot_row[j].is_zero()) {
                    pace.poll()?;
                    // Every entry is a minor of the system, so the division is exact.
                    row[j] = (&row[j] * &pivot_row[step] - &row[step] * &pivot_row[j]) / &previous;
                }
            }
        }
        previous = pivot_row[step].clone();
    }
    // By Cramer's rule the solution times the determinant is whole, so these divisions are exact too.
    let (determinant, mut numerators) = (previous.unsigned_abs(), array![IBig::ZERO; size]);
    for (step, row) in rows.iter().enumerate().rev() {
        let mut rest = &row[size] * &determinant;
        for j in step + 1..size {
            pace.poll()?;
            rest -= &row[j] * &numerators[unknowns[j]];
        }
        numerators[unknowns[step]] = rest / &row[step];
    }
    Ok((numerators, determinant))
}
