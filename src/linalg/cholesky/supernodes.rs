//! The pattern of the factor, as runs of columns that have the same rows below them.

use std::ops::Range;

use crate::arith::{Expired, Pace};
use crate::base::{Array, array};
use crate::linalg::Lists;
use crate::linalg::kernels::PANEL;

/// The most columns in a supernode. Wider ones scatter less often, and leave the cache sooner.
pub(super) const WIDEST: usize = 96;
/// A supernode may hold this many zeros, and one in this many of its entries, to be wider.
const FREE_ZEROS: usize = 24;
const ENTRIES_PER_ZERO: usize = 8;
const NONE: u32 = u32::MAX;

/// Its values are held in panels of [`PANEL`] rows, each of them column by column.
#[derive(Clone, Debug)]
pub(crate) struct Supernode {
    pub columns: Range<usize>,
    /// Its part of [`Supernodes::rows`], and the rows that there are before the padding.
    pub rows: Range<usize>,
    pub height: usize,
    /// Its part of the values, counted in columns of a panel.
    pub values: Range<usize>,
}

/// Rows and columns go by their *places* in the order of elimination.
#[derive(Clone, Debug, Default)]
pub(crate) struct Supernodes {
    pub place_of_row: Array<u32>,
    pub nodes: Array<Supernode>,
    /// The supernode of each place.
    pub owners: Array<u32>,
    /// For each supernode its own places and then those below, increasing, padded to whole panels with one past the last.
    pub rows: Array<u32>,
}

fn inverted(order: &[u32]) -> Array<u32> {
    let mut places = array![0; order.len()];
    order.iter().enumerate().for_each(|(place, &row)| places[row as usize] = place as u32);
    places
}

/// By place, the parent in the elimination tree, and the entries in the factor's column.
fn tree(pattern: &Lists<()>, order: &[u32], pace: &Pace) -> Result<(Array<u32>, Array<u32>), Expired> {
    let (size, places) = (order.len(), inverted(order));
    let (mut parents, mut counts, mut seen_by) = (array![NONE; size], array![1; size], array![NONE; size]);
    for (place, &row) in (0..).zip(order) {
        pace.poll()?;
        for &other in pattern.indices(row as usize) {
            let mut column = places[other as usize];
            while column < place && seen_by[column as usize] != place {
                let at = column as usize;
                (seen_by[at], counts[at], parents[at]) = (place, counts[at] + 1, parents[at].min(place));
                column = parents[at];
            }
        }
    }
    Ok((parents, counts))
}

/// New places, at which each subtree of the first `moving` places is a run.
fn postorder(parents: &[u32], moving: usize) -> Array<u32> {
    let mut sizes = array![1_u32; moving];
    for place in (0..moving).filter(|&place| (parents[place] as usize) < moving) {
        sizes[parents[place] as usize] += sizes[place];
    }
    let mut places: Array<u32> = (0..parents.len() as u32).collect();
    // Where the run of the next child of each place ends, and last that of the next root.
    let mut ends = array![moving as u32; moving + 1];
    for place in (0..moving).rev() {
        let parent = moving.min(parents[place] as usize);
        places[place] = ends[parent] - 1;
        ends[parent] -= sizes[place];
        ends[place] = places[place];
    }
    places
}

impl Supernodes {
    /// The first `moving` rows of the `order` may change places with one another, where that keeps the fill.
    pub fn new(pattern: &Lists<()>, order: &[u32], moving: usize, pace: &Pace) -> Result<Self, Expired> {
        let (size, (parents, counts)) = (order.len(), tree(pattern, order, pace)?);
        let moved = postorder(&parents, moving);
        let old_places = inverted(&moved);
        let order: Array<u32> = old_places.iter().map(|&old| order[old as usize]).collect();
        let parent = |place: usize| moved.get(parents[old_places[place] as usize] as usize).map(|&new| new as usize);
        let count = |place: usize| counts[old_places[place] as usize] as usize;

        let mut found = Self { place_of_row: inverted(&order), ..Self::default() };
        // The supernodes that wait for their parent, in a list for each place.
        let (mut first_child, mut next_child) = (array![NONE; size], Array::new());
        let (mut seen_by, mut start) = (array![NONE; size], 0);
        while start < size {
            pace.poll()?;
            let (mut end, mut entries) = (start + 1, count(start));
            while end - start < WIDEST && parent(end - 1) == Some(end) {
                let width = end + 1 - start;
                let held = width * (width - 1) / 2 + width * count(end);
                if held - entries - count(end) > FREE_ZEROS + held / ENTRIES_PER_ZERO {
                    break;
                }
                (entries, end) = (entries + count(end), end + 1);
            }
            let (node, first) = (found.nodes.len() as u32, found.rows.len());
            let mut is_new =
                |row: u32| row as usize >= end && std::mem::replace(&mut seen_by[row as usize], node) != node;
            found.rows.extend(start as u32..end as u32);
            for place in start..end {
                let own = pattern.indices(order[place] as usize).iter().map(|&row| found.place_of_row[row as usize]);
                found.rows.extend(own.filter(|&row| is_new(row)));
                let mut child = first_child[place];
                while let Some(Supernode { rows, height, .. }) = found.nodes.get(child as usize) {
                    for at in rows.start..rows.start + height {
                        let row = found.rows[at];
                        found.rows.extend(is_new(row).then_some(row));
                    }
                    child = next_child[child as usize];
                }
            }
            found.rows[first..].sort_unstable();
            found.close(start..end, first);
            next_child.push(parent(end - 1).map_or(NONE, |parent| std::mem::replace(&mut first_child[parent], node)));
            start = end;
        }
        Ok(found)
    }

    /// Adds the supernode whose rows have been listed from `first` on.
    fn close(&mut self, columns: Range<usize>, first: usize) {
        let (height, start) = (self.rows.len() - first, self.value_count());
        self.rows.resize(first + height.next_multiple_of(PANEL), self.place_of_row.len() as u32);
        self.owners.resize(columns.end, self.nodes.len() as u32);
        let values = start..start + height.div_ceil(PANEL) * columns.len();
        self.nodes.push(Supernode { columns, rows: first..self.rows.len(), height, values });
    }

    pub fn value_count(&self) -> usize {
        self.nodes.last().map_or(0, |node| node.values.end)
    }
}
