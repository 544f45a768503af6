//! A batch of new columns, held compactly until a model takes it whole.

use super::bounds::Bounds;
use super::form::Changes;
use super::keys::RowKey;
use super::limits::check_number;
use crate::arith::{Numbers, Rational};
use crate::base::{Array, Error, Map, Result, catch_exhaustion, keep_headroom};

/// New columns, to be added in one step.
#[derive(Clone, Debug, Default)]
pub struct Columns {
    pub(super) cost: Numbers,
    pub(super) lower: Numbers,
    pub(super) upper: Numbers,
    /// The places of the columns whose bounds do not allow 0.
    pub(super) excluding_zero: Array<u32>,
    /// Coefficients, as `(row, place of the column in this batch, value)`. Those of one row are in order of place.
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
        let lens = (self.excluding_zero.len(), self.entries.len());
        let pushed = catch_exhaustion(|| {
            self.cost.push(Some(&cost), 0.0);
            self.lower.push(bounds.lower.as_ref(), f64::NEG_INFINITY);
            self.upper.push(bounds.upper.as_ref(), f64::INFINITY);
            if bounds.excludes_zero() {
                self.excluding_zero.push(place as u32);
            }
            self.entries.extend(entries.into_iter().map(|(key, value)| (key, place, value)));
        });
        if pushed.is_err() {
            [&mut self.cost, &mut self.lower, &mut self.upper].into_iter().for_each(|list| list.truncate(place));
            self.excluding_zero.truncate(lens.0);
            self.entries.truncate(lens.1);
        }
        Ok(pushed?)
    }

    /// The number of columns.
    pub fn len(&self) -> usize {
        self.cost.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Removes the coefficients and gives them in order of row, the batch's first column being number `first`.
    pub(crate) fn take_entries(&mut self, first: usize) -> Result<Array<(RowKey, Changes)>> {
        let mut by_row = Map::<_, Changes>::default();
        for (turn, (key, place, value)) in std::mem::take(&mut self.entries).into_iter().enumerate() {
            keep_headroom(turn);
            let (changes, column) = (by_row.entry(key).or_default(), (first + place) as u32);
            if changes.last().is_some_and(|last| last.0 == column) {
                return Err(match key {
                    RowKey::Explicit(row) => Error::Repeated { what: "row", index: row.0 },
                    RowKey::Oracle(id) => Error::Repeated { what: "oracle row", index: id.0 as usize },
                });
            }
            changes.push((column, value));
        }
        let mut by_row: Array<_> = by_row.into_iter().collect();
        by_row.sort_unstable_by_key(|row| row.0);
        Ok(by_row)
    }
}
