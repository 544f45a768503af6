//! The rows that one oracle call returns.

use std::time::{Duration, Instant};

use crate::base::{Array, Result, catch_exhaustion, fallibly, keep_headroom};
use crate::model::{Row, Scope};

/// An oracle's answer to a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// No row is violated. Only the exact oracle's word counts as proof of that.
    Accept,
    /// A row that was added is violated.
    Separated,
    /// No claim: a heuristic found nothing, or the bound tails off.
    Pass,
    /// End the solve as stopped. Rows that were added are kept.
    Stop,
}

/// Collects the rows of one oracle call. The pool drops those that it already has.
#[derive(Debug)]
pub struct Cuts {
    column_count: usize,
    pub(crate) rows: Array<(Row, u64, Scope)>,
    /// The places of the rows that were added as strict.
    pub(crate) strict: Array<usize>,
    /// Time spent by the library inside the callback, which is the solver's and not the oracle's.
    pub(crate) intake: Duration,
}

impl Cuts {
    pub(crate) fn new(column_count: usize) -> Self {
        Self { column_count, rows: Array::new(), strict: Array::new(), intake: Duration::ZERO }
    }

    /// Adds a global row with tag 0.
    pub fn add(&mut self, row: Row) -> Result<()> {
        self.add_tagged(row, 0, Scope::Global)
    }

    /// Adds a row with a tag of the caller's, which comes back with the row's dual.
    pub fn add_tagged(&mut self, row: Row, tag: u64, scope: Scope) -> Result<()> {
        row.check_columns(self.column_count)?;
        fallibly(|| {
            keep_headroom(self.rows.len());
            self.rows.push((row, tag, scope));
            Ok(())
        })
    }

    /// Adds a row whose one side must hold strictly, for the [conic problems](crate::conic) that have strict rows. An
    /// LP takes it as it takes any other row.
    pub fn add_strict(&mut self, row: Row, tag: u64) -> Result<()> {
        catch_exhaustion(|| self.strict.reserve(1))?;
        self.add_tagged(row, tag, Scope::Global).map(|()| self.strict.push(self.rows.len() - 1))
    }

    /// Runs `take_in`, which converts and adds rows, and counts its time as the solver's.
    pub(crate) fn timed<T>(&mut self, take_in: impl FnOnce(&mut Self) -> T) -> T {
        let start = Instant::now();
        let result = take_in(self);
        self.intake += start.elapsed();
        result
    }

    /// The number of rows added in this call.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether no row was added in this call.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The verdict of an oracle that adds a row whenever one is violated, and only then.
    pub fn verdict(&self) -> Verdict {
        if self.is_empty() { Verdict::Accept } else { Verdict::Separated }
    }
}
