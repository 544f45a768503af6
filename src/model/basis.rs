//! A simplex basis, in the model's own numbers.

use super::bounds::Bounds;
use super::keys::{Constraint, RowId};
use crate::base::{Array, StdVec};

/// Where a column or a row stands in a basis. For a row, the value meant is `a·x` and the bounds are its sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BasisStatus {
    /// Determined by the others.
    Basic,
    /// At its lower bound.
    Lower,
    /// At its upper bound.
    Upper,
    /// Free, and held at 0.
    Zero,
}

impl BasisStatus {
    /// The nearest status that names no missing bound.
    pub(crate) fn within(self, bounds: &Bounds) -> Self {
        self.given(bounds.lower.is_some(), bounds.upper.is_some())
    }

    #[inline]
    pub(crate) fn given(self, has_lower: bool, has_upper: bool) -> Self {
        match (self, has_lower, has_upper) {
            (Self::Basic, ..) | (Self::Upper, _, true) => self,
            (_, true, _) => Self::Lower,
            (_, false, true) => Self::Upper,
            (_, false, false) => Self::Zero,
        }
    }
}

/// The status of every column and row. When one is set, a status that names a missing bound moves to the other
/// bound, and a singular basis, or one with too many or too few basic entries, is repaired.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Basis {
    /// One for each column.
    pub columns: StdVec<BasisStatus>,
    /// One for each explicit row.
    pub rows: StdVec<BasisStatus>,
    /// The pooled rows that are not basic.
    pub oracle_rows: StdVec<(RowId, BasisStatus)>,
}

impl Basis {
    /// A basis in which every pooled row is basic.
    pub fn new(columns: StdVec<BasisStatus>, rows: StdVec<BasisStatus>) -> Self {
        Self { columns, rows, oracle_rows: StdVec::new() }
    }
}

/// A basis by its exceptions, in increasing order: columns that it leaves out are at their lower bounds, and rows that
/// it leaves out are basic.
pub(crate) type SparseBasis = Array<(Constraint, BasisStatus)>;
