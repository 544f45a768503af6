//! Linear forms read by column.

use super::{Expired, Pace, Terms};
use crate::base::{Array, array};

/// For each column, the forms that have it, and where.
#[derive(Clone, Debug)]
pub(crate) struct Transposition {
    starts: Array<usize>,
    meetings: Array<(u32, u32)>,
}

impl Transposition {
    /// For `forms` whose columns are all below `len`.
    pub fn new<'a>(len: usize, forms: impl Iterator<Item = &'a Terms> + Clone, pace: &Pace) -> Result<Self, Expired> {
        let mut starts = array![0; len + 1];
        forms.clone().flat_map(|terms| &terms.columns).for_each(|&column| starts[column as usize] += 1);
        (0..len).for_each(|column| starts[column + 1] += starts[column]);
        pace.afford(8 * (len + starts[len]))?;
        let mut meetings = array![(0, 0); starts[len]];
        for (form, terms) in forms.enumerate() {
            pace.poll()?;
            for (place, &column) in terms.columns.iter().enumerate() {
                starts[column as usize] -= 1;
                meetings[starts[column as usize]] = (form as u32, place as u32);
            }
        }
        Ok(Self { starts, meetings })
    }

    pub fn entry_count(&self) -> usize {
        self.meetings.len()
    }

    /// Each form that has the column, with the column's place in it.
    pub fn of(&self, column: usize) -> impl Iterator<Item = (usize, usize)> {
        let meetings = &self.meetings[self.starts[column]..self.starts[column + 1]];
        meetings.iter().map(|&(form, place)| (form as usize, place as usize))
    }
}
