//! The condition number δ of a matrix (Definition 1): the least sine of the angle between a row and a span of other
//! rows that does not hold it. The geometric method's oracle calls grow with log(1/δ). Its square is rational.
//!
//! Only the directions of the rows matter, so their sides, their scale, their order and zero rows do not.
//!
//! ```
//! use oraclelp::{Bounds, Row, delta};
//!
//! // The rows are 45 degrees apart.
//! let rows = [Row::new([(0, 1)], Bounds::FREE)?, Row::new([(0, 3), (1, 3)], Bounds::FREE)?];
//! assert_eq!(delta::squared(&rows)?.to_string(), "1/2");
//! assert!(delta::squared_lower_bound(&rows) <= delta::squared(&rows)?);
//! # Ok::<(), oraclelp::Error>(())
//! ```

use dashu::base::{BitTest, UnsignedAbs};

use crate::arith::{IBig, Rational, UBig, Vector};
use crate::base::{Array, Error, Result, Set, StdVec, array, fallibly, keep_headroom};
use crate::model::{Bounds, Model, Row};

/// The most distinct directions among the rows of a matrix whose δ is computed exactly.
pub const MAX_DIRECTIONS: usize = 500;
/// The most steps that [`squared`] may take: `C(m + 1, r − 1) · m · r` for m directions of rank r, each step counted
/// several times where the numbers are long. That is some seconds.
pub const MAX_STEPS: u64 = 200_000_000;
/// Finding the rank may take this share of the steps, so that a refusal comes at once.
const RANK_SHARE: f64 = 0.05;

/// A row as coprime integers, the first of them positive.
type Direction = Array<(usize, IBig)>;

/// Distinct, and in order.
fn directions(rows: &[Row]) -> Array<Direction> {
    let direction = |row: &Row| {
        let integers = Vector::from_entries(row.iter()).primitive();
        let sign = integers.numerators().first()?.signum();
        Some(integers.entries().map(|(column, entry)| (column, entry * &sign)).collect())
    };
    let mut directions: Array<Direction> = rows.iter().filter_map(direction).collect();
    directions.sort_unstable();
    directions.dedup();
    directions
}

fn dot(a: &Direction, b: &Direction) -> IBig {
    let product = |(column, entry): &(usize, IBig)| Some(entry * &b[b.binary_search_by_key(column, |e| e.0).ok()?].1);
    a.iter().filter_map(product).sum()
}

/// The matrix (1.1), whose δ governs the solving of an LP: `(a | −side)` for each side of a row and each bound of a
/// column, and `(0 | 1)`.
pub fn homogenized(model: &Model) -> Result<StdVec<Row>> {
    fallibly(|| homogenized_rows(model).map(StdVec::from))
}

fn homogenized_rows(model: &Model) -> Result<Array<Row>> {
    let last = model.column_count();
    let bounds = (0..last).map(|column| Row::ones([column as u32], model.bounds_at(column)));
    let mut rows = array![Row::ones([last as u32], Bounds::at_least(0))?];
    for row in bounds.chain(model.rows().iter().cloned().map(Ok)) {
        let row = row?;
        for (side, sign) in [(&row.sides().lower, Rational::ONE), (&row.sides().upper, -Rational::ONE)] {
            if let Some(side) = side {
                let terms = row.iter().chain([(last, -side)]).map(|(column, value)| (column, value * &sign));
                keep_headroom(rows.len());
                rows.push(Row::new(terms, Bounds::at_least(0))?);
            }
        }
    }
    Ok(rows)
}

/// A lower bound on δ², for a matrix of any size: `1/H`, where H is the product of the n largest squared norms among
/// the rows scaled to coprime integers.
///
/// A squared sine is `det G(W ∪ v) / (det G(W) · ‖v‖²)` for Gram matrices G. The numerator is a positive integer, and by
/// Hadamard's inequality the denominator is at most H. This implies the paper's `δ ≥ 1/(nΔ²)` with `Δ² = H`.
pub fn squared_lower_bound(rows: &[Row]) -> Rational {
    let directions = directions(rows);
    let columns: Set<_> = directions.iter().flatten().map(|entry| entry.0).collect();
    let mut norms: Array<UBig> = directions.iter().map(|row| row.iter().map(|entry| entry.1.sqr()).sum()).collect();
    norms.sort_unstable_by(|a, b| b.cmp(a));
    norms.truncate(columns.len());
    // Multiplying in pairs keeps the factors of equal length, which fast multiplication needs.
    while norms.len() > 1 {
        norms = norms.chunks(2).map(|pair| pair.iter().product()).collect();
    }
    Rational::from_parts(IBig::ONE, norms.pop().unwrap_or(UBig::ONE))
}

/// δ² exactly, by Lemma 2.2: the least squared sine between a row and a hyperplane of the row space that other rows
/// span. It is 1 if there are not two independent rows. A matrix past [`MAX_DIRECTIONS`] or [`MAX_STEPS`] is refused.
pub fn squared(rows: &[Row]) -> Result<Rational> {
    fallibly(|| least_squared_sine(rows))
}

fn least_squared_sine(rows: &[Row]) -> Result<Rational> {
    let directions = directions(rows);
    let count = directions.len();
    let too_large = |limit: String| {
        Error::TooLarge(format!(
            "exact delta of {count} distinct directions is past the limit of {limit}; take the lower bound"
        ))
    };
    let afford = |steps: f64, bits: usize| {
        let words = (bits / 64) as f64;
        let fits = steps * (1.0 + words + words * words / 16.0) <= MAX_STEPS as f64;
        if fits { Ok(()) } else { Err(too_large(format!("{MAX_STEPS} steps"))) }
    };
    if count > MAX_DIRECTIONS {
        return Err(too_large(MAX_DIRECTIONS.to_string()));
    }
    let entries = || directions.iter().flatten();
    afford((count * entries().count()) as f64 / RANK_SHARE, entries().map(|e| e.1.bit_len()).max().unwrap_or(0))?;
    let gram: Array<Array<IBig>> = directions.iter().map(|a| directions.iter().map(|b| dot(a, b)).collect()).collect();
    let norms: Array<IBig> = gram.iter().enumerate().map(|(row, products)| products[row].clone()).collect();
    let norm_bits = norms.iter().map(BitTest::bit_len).max().unwrap_or(0);

    let mut span = RowSpan { gram: &gram, norms: &norms, chosen: Array::new() };
    for row in 0..count {
        if !span.heights()[row].is_zero() {
            let rank = span.chosen.len() + 1;
            afford((count * rank * rank) as f64 / RANK_SHARE, span.volume().bit_len() + norm_bits)?;
            span.push(row);
        }
    }
    let Some(more @ 1..) = std::mem::take(&mut span.chosen).len().checked_sub(1) else { return Ok(Rational::ONE) };
    let subsets: f64 = (0..more).map(|k| (count + 1 - k) as f64 / (k + 1) as f64).product();
    afford(subsets * (count * (more + 1)) as f64, (more + 1) * norm_bits)?;
    let mut least = (IBig::ONE, IBig::ONE);
    span.search(0, more, &mut least);
    Ok(Rational::from_parts(least.0, least.1.unsigned_abs()))
}

/// The Gram determinant of no rows.
static EMPTY_VOLUME: IBig = IBig::ONE;

/// One step of a fraction-free Cholesky factorisation of the Gram matrix. With W the rows chosen before this one:
struct CholeskyStep {
    row: usize,
    /// For each row v, the determinant of the products of W and this row with W and v.
    minors: Array<IBig>,
    /// For each row v, the Gram determinant of W, this row and v.
    heights: Array<IBig>,
}

/// The span of some independent rows.
struct RowSpan<'a> {
    gram: &'a [Array<IBig>],
    norms: &'a [IBig],
    chosen: Array<CholeskyStep>,
}

impl RowSpan<'_> {
    /// The Gram determinant of the chosen rows.
    fn volume(&self) -> &IBig {
        self.chosen.last().map_or(&EMPTY_VOLUME, |step| &step.minors[step.row])
    }

    /// Each row's squared distance from the span, times [`RowSpan::volume`].
    fn heights(&self) -> &[IBig] {
        self.chosen.last().map_or(self.norms, |step| &step.heights)
    }

    /// Adds a row from outside the span. Every division is exact, by Sylvester's identity.
    fn push(&mut self, row: usize) {
        let (mut minors, mut volume) = (self.gram[row].clone(), &EMPTY_VOLUME);
        for step in &self.chosen {
            let pivot = &step.minors[step.row];
            for (minor, earlier) in minors.iter_mut().zip(&step.minors) {
                *minor = (pivot * &*minor - &step.minors[row] * earlier) / volume;
            }
            volume = pivot;
        }
        let height = |(height, minor): (&IBig, &IBig)| (&minors[row] * height - minor * minor) / volume;
        let heights = self.heights().iter().zip(&minors).map(height).collect();
        self.chosen.push(CholeskyStep { row, minors, heights });
    }

    /// Lowers the fraction `least` to the least squared sine over all ways to add `more` rows, from row `first` on.
    fn search(&mut self, first: usize, more: usize, least: &mut (IBig, IBig)) {
        if more == 0 {
            for (height, norm) in self.heights().iter().zip(self.norms).filter(|(height, _)| !height.is_zero()) {
                let whole = self.volume() * norm;
                if height * &least.1 < &least.0 * &whole {
                    *least = (height.clone(), whole);
                }
            }
            return;
        }
        for row in first..=self.norms.len() - more {
            if !self.heights()[row].is_zero() {
                self.push(row);
                self.search(row + 1, more - 1, least);
                self.chosen.pop();
            }
        }
    }
}
