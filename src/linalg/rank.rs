//! Choosing a well-conditioned square part of a sparse matrix.

use super::field::{Floats, SMALLEST_PIVOT};
use super::{Deficiency, Lists, Lu};
use crate::arith::{Expired, Pace};

/// The columns and rows that are left over when elimination takes no pivot below `least_pivot`.
pub(crate) fn dependent_lines(
    columns: &Lists<f64>,
    height: usize,
    least_pivot: f64,
    pace: &Pace,
) -> Result<Deficiency, Expired> {
    // Scaled down until the factorisation's own bar for a pivot is the one that is asked for.
    let (mut lu, scale) = (Lu::default(), SMALLEST_PIVOT / least_pivot);
    let matrix = lu.matrix();
    (0..columns.count()).for_each(|column| matrix.add(columns.iter(column).map(|(row, entry)| (row, entry * scale))));
    lu.factor(Floats::default(), height, pace)
}
