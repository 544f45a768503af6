//! Aᵀy for long multipliers, a column at a time as it is asked for. All of it would take more memory than the answer, and
//! of most columns only a sign is wanted.

use dashu::base::BitTest;

use super::Multipliers;
use crate::arith::{Expired, IBig, LongCombination, Pace, Transposition, UBig};
use crate::base::Array;
use crate::model::Row;

/// The multipliers' denominator must be longer than this, and the rows' common one, which lengthens each term, shorter
/// than that.
const LEAST_LONG_BITS: usize = 2000;
const MOST_COMMON_BITS: usize = 96;

#[derive(Clone, Debug)]
pub(super) struct LongColumns {
    /// The row of each multiplier, and the rows' common denominator over its own.
    rows: Array<(Row, IBig)>,
    multipliers: Multipliers,
    columns: Transposition,
}

impl LongColumns {
    pub fn pays(multipliers: &Multipliers, common: &UBig) -> bool {
        multipliers.denominator().bit_len() > LEAST_LONG_BITS && common.bit_len() < MOST_COMMON_BITS
    }

    /// For the `rows` of the multipliers, whose denominators all divide `common`.
    pub fn new(
        column_count: usize,
        rows: &[&Row],
        multipliers: &Multipliers,
        common: &UBig,
        pace: &Pace,
    ) -> Result<Self, Expired> {
        let columns = Transposition::new(column_count, rows.iter().map(|row| row.terms()), pace)?;
        let rows = rows.iter().map(|&row| (row.clone(), (common / row.terms().denominator()).into())).collect();
        Ok(Self { rows, multipliers: multipliers.clone(), columns })
    }

    pub fn entry_count(&self) -> usize {
        self.columns.entry_count()
    }

    /// Adds `factor` times a column's entry of Aᵀy, times the denominators of the rows and of the multipliers.
    pub fn add_to<'a>(&'a self, sum: &mut LongCombination<'a>, factor: &IBig, column: usize) {
        for (at, place) in self.columns.of(column) {
            let (row, scale) = &self.rows[at];
            sum.add(&(row.terms().numerator(place) * scale * factor), &self.multipliers.weights()[at]);
        }
    }
}
