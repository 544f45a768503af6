//! The names by which rows and columns are known.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::base::Error;

/// The number of an explicit row, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RowIndex(pub usize);

/// The name of an oracle's row. It stays the same for as long as the row is pooled, and is never given to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RowId(pub u64);

impl RowId {
    pub(crate) fn not_pooled(self) -> Error {
        Error::Argument(format!("oracle row {} is not in the pool", self.0))
    }
}

/// A row of either kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum RowKey {
    /// A row of the model.
    Explicit(RowIndex),
    /// A row from the oracle.
    Oracle(RowId),
}

impl From<RowIndex> for RowKey {
    fn from(index: RowIndex) -> Self {
        Self::Explicit(index)
    }
}

impl From<RowId> for RowKey {
    fn from(id: RowId) -> Self {
        Self::Oracle(id)
    }
}

impl fmt::Display for RowKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Explicit(RowIndex(index)) => write!(f, "row {index}"),
            Self::Oracle(RowId(id)) => write!(f, "oracle row {id}"),
        }
    }
}

/// A column's bounds or a row's sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Constraint {
    /// The bounds of this column.
    Column(usize),
    /// The sides of this row.
    Row(RowKey),
}

impl From<RowKey> for Constraint {
    fn from(key: RowKey) -> Self {
        Self::Row(key)
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Column(column) => write!(f, "column {column}"),
            Self::Row(key) => key.fmt(f),
        }
    }
}

/// The stable name of a stored row's `a·x`. It survives other sides, other numbers and new columns, and no other change
/// of the coefficients. So of two rows with one such name, the one that has met more columns completes the other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FormId(u64);

/// Gives out [`FormId`]s in increasing order. Clones draw from one stock, so they never give the same one.
#[derive(Clone, Default)]
pub(crate) struct FormIds(Arc<AtomicU64>);

impl FormIds {
    pub fn draw(&self) -> FormId {
        FormId(self.0.fetch_add(1, Ordering::Relaxed))
    }
}

impl fmt::Debug for FormIds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("FormIds")
    }
}
