//! Which rows hold a column. The model is stored by rows, so this is built only for a caller who reads many columns.

use std::fmt;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::keys::RowIndex;
use super::row::Row;
use crate::arith::Rational;
use crate::base::{Array, array, catch_exhaustion};

const END: u32 = u32::MAX;

/// A linked list of rows for each column. It has every row that holds the column, in any order, and may have others
/// and repeats, which the next reading removes. So an edit has only to note where a coefficient may have appeared.
struct Links {
    heads: Array<u32>,
    /// A row, and the next link.
    links: Array<(u32, u32)>,
    /// With more links than this, so many may be stale that building anew is no loss.
    most: usize,
}

impl Links {
    fn new(rows: &[Row], size: usize) -> Self {
        let mut links = Self { heads: array![], links: Array::with_capacity(size), most: (2 * size).min(END as usize) };
        for (index, row) in rows.iter().enumerate() {
            row.columns().iter().for_each(|&column| links.add(index, column as usize));
        }
        links
    }

    fn add(&mut self, row: usize, column: usize) {
        if self.heads.len() <= column {
            self.heads.resize(column + 1, END);
        }
        self.links.push((row as u32, self.heads[column]));
        self.heads[column] = (self.links.len() - 1) as u32;
    }

    fn read(&mut self, rows: &[Row], column: usize) -> Array<(RowIndex, Rational)> {
        let (mut listed, mut link) = (Array::new(), self.heads.get(column).copied().unwrap_or(END));
        while link != END {
            listed.push((self.links[link as usize].0, link));
            link = self.links[link as usize].1;
        }
        listed.sort_unstable();
        listed.dedup_by_key(|entry| entry.0);
        let mut entries = Array::with_capacity(listed.len());
        listed.retain(|&(row, _)| {
            let value = rows.get(row as usize).map(|row| row.coefficient(column)).filter(|value| !value.is_zero());
            value.map(|value| entries.push((RowIndex(row as usize), value))).is_some()
        });
        if let Some(head) = self.heads.get_mut(column) {
            *head = END;
            listed.iter().for_each(|&(_, link)| self.links[link as usize].1 = std::mem::replace(head, link));
        }
        entries
    }
}

#[derive(Default)]
struct Cache {
    links: Option<Links>,
    /// The rows that were searched for want of links.
    searched: usize,
}

/// A cache: a clone starts without it, and it is dropped when it is refused memory.
#[derive(Default)]
pub(super) struct ColumnIndex(Mutex<Cache>);

impl Clone for ColumnIndex {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl fmt::Debug for ColumnIndex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("ColumnIndex")
    }
}

impl ColumnIndex {
    /// The nonzero coefficients of a column, in order of row. `size` is the number of columns and nonzeros.
    pub fn read(&self, rows: &[Row], column: usize, size: usize) -> Array<(RowIndex, Rational)> {
        let mut cache = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        // Searching every row until that has cost as much as the links is within a factor of 2 of the better choice.
        if cache.links.is_none() && cache.searched > size {
            *cache = Cache { links: catch_exhaustion(|| Links::new(rows, size)).ok(), searched: 0 };
        }
        if let Some(links) = &mut cache.links {
            return links.read(rows, column);
        }
        cache.searched += rows.len();
        drop(cache);
        let entries = rows.iter().enumerate().map(|(index, row)| (RowIndex(index), row.coefficient(column)));
        entries.filter(|entry| !entry.1.is_zero()).collect()
    }

    fn update(&mut self, more: impl FnOnce() -> usize, add: impl FnOnce(&mut Links)) {
        let cache = self.0.get_mut().unwrap_or_else(PoisonError::into_inner);
        if let Some(links) = &mut cache.links
            && (links.links.len() + more() > links.most || catch_exhaustion(|| add(links)).is_err())
        {
            cache.links = None;
        }
    }

    /// Notes that a row may come to hold these columns.
    pub fn note(&mut self, row: RowIndex, changes: &[(u32, Rational)]) {
        self.update(|| changes.len(), |links| changes.iter().for_each(|change| links.add(row.0, change.0 as usize)));
    }

    /// Notes that the rows at `places` are new there.
    pub fn note_rows(&mut self, rows: &[Row], places: Range<usize>) {
        self.update(
            || rows[places.clone()].iter().map(Row::nonzero_count).sum(),
            |links| places.clone().for_each(|i| rows[i].columns().iter().for_each(|&j| links.add(i, j as usize))),
        );
    }
}
