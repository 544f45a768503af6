//! Asking for the entries of columns in rows that have never met them.

use std::time::{Duration, Instant};

use crate::arith::Rational;
use crate::base::{Array, Error, Result, check_index, fallibly};
use crate::control::Statistics;
use crate::model::{RowKey, check_number};

/// Gives the entries of implicit columns in rows that were stated before those were loaded. Closures do so too.
pub trait EntrySource {
    /// Adds every nonzero entry of the listed columns in the listed rows. An error ends the call that asked.
    fn fill(&mut self, entries: &mut Entries) -> Result<()>;
}

impl<F: FnMut(&mut Entries) -> Result<()>> EntrySource for F {
    fn fill(&mut self, entries: &mut Entries) -> Result<()> {
        self(entries)
    }
}

/// Some rows and some columns, and the entries that have been given for them.
#[derive(Debug)]
pub struct Entries {
    rows: Array<(RowKey, u64)>,
    columns: Array<u64>,
    /// The place of a column, the place of a row, and the value.
    given: Array<(u32, u32, Rational)>,
    intake: Duration,
}

impl Entries {
    /// The nonzero entries, as the places of a column and a row with the value, in that order.
    pub(super) fn ask(
        source: &mut dyn EntrySource,
        rows: Array<(RowKey, u64)>,
        columns: Array<u64>,
        statistics: &mut Statistics,
    ) -> Result<Array<(u32, u32, Rational)>> {
        let (mut entries, start) =
            (Self { rows, columns, given: Array::new(), intake: Duration::ZERO }, Instant::now());
        let filled = source.fill(&mut entries);
        let Self { rows, columns, mut given, intake } = entries;
        statistics.oracle_seconds += start.elapsed().saturating_sub(intake).as_secs_f64();
        statistics.intake_seconds += intake.as_secs_f64();
        filled?;
        given.sort_unstable_by_key(|entry| (entry.0, entry.1));
        match given.windows(2).find(|pair| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1)) {
            None => Ok(given),
            Some(pair) => {
                let (tag, (row, _)) = (columns[pair[0].0 as usize], rows[pair[0].1 as usize]);
                Err(Error::Oracle(format!("the entry of the column with tag {tag} in {row} was given twice")))
            }
        }
    }

    /// Runs `take_in`, which converts and adds entries, and counts its time as the solver's.
    pub(crate) fn timed<T>(&mut self, take_in: impl FnOnce(&mut Self) -> T) -> T {
        let start = Instant::now();
        let result = take_in(self);
        self.intake += start.elapsed();
        result
    }

    /// The rows with their tags. They are pooled rows, but for those of a node that is being restored, where an explicit
    /// row may be among them. That has its number in the node, and the tag 0.
    pub fn rows(&self) -> &[(RowKey, u64)] {
        &self.rows
    }

    /// The tags of the columns.
    pub fn columns(&self) -> &[u64] {
        &self.columns
    }

    /// Gives the entry at these places in [`Entries::rows`] and [`Entries::columns`].
    pub fn add(&mut self, row: usize, column: usize, value: impl Into<Rational>) -> Result<()> {
        check_index("the place of a row,", row, self.rows.len())?;
        check_index("the place of a column,", column, self.columns.len())?;
        let value = value.into();
        check_number(&value)?;
        if value.is_zero() {
            return Ok(());
        }
        fallibly(|| {
            self.given.push((column as u32, row as u32, value));
            Ok(())
        })
    }
}
