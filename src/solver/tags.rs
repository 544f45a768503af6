//! The tags by which the pricing oracle and the callback for entries know columns.

use std::sync::Arc;

use super::Solver;
use crate::base::{Error, Result, Set, check_index, fallibly};
use crate::oracle::PooledColumn;

impl Solver {
    /// Tags columns that the caller has added, so that the pricing oracle finds them loaded. They never age out. A
    /// column gets one tag, and a tag one column. The solution stays readable.
    pub fn set_column_tags(&mut self, tags: &[(usize, u64)]) -> Result<()> {
        fallibly(|| {
            let (mut columns, mut taken) = (Set::default(), Set::default());
            for &(column, tag) in tags {
                check_index("column", column, self.model.column_count())?;
                self.columns.check_occupied(column)?;
                if self.columns.get(column).is_some() || !columns.insert(column) {
                    return Err(Error::Argument(format!("column {column} has a tag already")));
                }
                if self.columns.column_with_tag(tag).is_some() || !taken.insert(tag) {
                    return Err(Error::Argument(format!(
                        "the tag {tag} for column {column} belongs to another column"
                    )));
                }
            }
            let pool = Arc::make_mut(&mut self.columns);
            pool.make_room(tags.len(), self.model.column_count());
            tags.iter().for_each(|&(column, tag)| pool.seat(column, tag, true));
            // Which columns are outside has changed.
            (self.pricing, self.pool.has_outside_columns) = (Default::default(), true);
            Ok(())
        })
    }

    /// The tag, id and age of a column, unless it has no tag or its place is vacant.
    pub fn pool_column(&self, column: usize) -> Option<PooledColumn> {
        self.columns.get(column)
    }

    /// The number of the loaded column with this tag. It stays until the column ages out or columns are deleted.
    pub fn column_with_tag(&self, tag: u64) -> Option<usize> {
        self.columns.column_with_tag(tag)
    }
}
