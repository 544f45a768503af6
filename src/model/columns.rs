//! A batch of new columns, held compactly until a model takes it whole.

use super::{Bounds, RowKey, check_number};
use crate::arith::{Numbers, Rational};
use crate::base::{Array, Result};

/// New columns, to be added in one step.
#[derive(Clone, Debug, Default)]
pub struct Columns {
    pub(super) cost: Numbers,
    pub(super) lower: Numbers,
    pub(super) upper: Numbers,
    /// Coefficients, as `(row, place of the column in this batch, value)`.
    pub(crate) entries: Array<(RowKey, usize, Rational)>,
}

impl Columns {
    /// An empty batch.
    pub fn new() -> Self {
        Self::default()
    }

    /// Appends a column that is in no row.
    pub fn push(&mut self, cost: impl Into<Rational>, bounds: &Bounds) -> Result<()> {
        self.push_with_entries(cost, bounds, [])
    }

    /// Appends a column with its coefficients in rows that exist.
    pub fn push_with_entries(
        &mut self,
        cost: impl Into<Rational>,
        bounds: &Bounds,
        entries: impl IntoIterator<Item = (RowKey, Rational)>,
    ) -> Result<()> {
        let (cost, place) = (cost.into(), self.len());
        check_number(&cost)?;
        bounds.check()?;
        self.cost.push(Some(&cost), 0.0);
        self.lower.push(bounds.lower.as_ref(), f64::NEG_INFINITY);
        self.upper.push(bounds.upper.as_ref(), f64::INFINITY);
        self.entries.extend(entries.into_iter().map(|(key, value)| (key, place, value)));
        Ok(())
    }

    /// The number of columns.
    pub fn len(&self) -> usize {
        self.cost.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Removes the coefficients and gives them by row, the batch's first column being number `first`.
    pub(crate) fn take_entries(
        &mut self,
        first: usize,
    ) -> std::collections::BTreeMap<RowKey, Array<(usize, Rational)>> {
        let mut by_row = std::collections::BTreeMap::<_, Array<_>>::new();
        for (key, place, value) in std::mem::take(&mut self.entries) {
            by_row.entry(key).or_default().push((first + place, value));
        }
        by_row
    }
}
