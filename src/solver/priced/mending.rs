//! Completing the rows of an older node that were not there to meet the columns which came since.

use crate::arith::Rational;
use crate::base::{Array, Result, array};
use crate::model::{Row, RowKey};
use crate::oracle::{ColumnPool, Pricers};

/// The columns that a node has not seen.
pub(in crate::solver) struct Mending {
    /// Increasing.
    places: Array<usize>,
    /// Those that are not vacant, with their tags. `None` if one has no tag, so that nobody can be asked about it.
    tagged: Option<Array<(usize, u64)>>,
}

impl Mending {
    pub fn new(mut places: Array<usize>, pool: &ColumnPool) -> Self {
        places.sort_unstable();
        places.dedup();
        let occupied = places.iter().copied().filter(|&column| !pool.is_vacant(column));
        Self { tagged: occupied.map(|column| Some((column, pool.get(column)?.tag))).collect(), places }
    }

    /// These rows, which come with their names and tags, in today's columns. `None` if nobody can say.
    pub fn complete(&self, rows: &[(RowKey, u64, &Row)], pricers: &mut Pricers<'_>) -> Result<Option<Array<Row>>> {
        let Some(tagged) = self.tagged.as_ref().filter(|tagged| tagged.is_empty() || pricers.entries.is_some()) else {
            return Ok(None);
        };
        let names = rows.iter().map(|&(key, tag, _)| (key, tag)).collect();
        let mut newer: Array<Array<(usize, Rational)>> = array![Array::new(); rows.len()];
        let tags = tagged.iter().map(|column| column.1).collect();
        // Restoring keeps no statistics.
        for (column, row, value) in pricers.ask_entries(names, tags, &mut Default::default())? {
            newer[row as usize].push((tagged[column as usize].0, value));
        }
        let complete = |((_, _, row), newer): (&(_, _, &Row), Array<_>)| {
            let older = row.iter().filter(|(column, _)| self.places.binary_search(column).is_err());
            Row::new(older.chain(newer), row.sides().clone())
        };
        rows.iter().zip(newer).map(complete).collect::<Result<_>>().map(Some)
    }
}
