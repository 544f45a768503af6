//! The values of the factor, supernode by supernode from the left, and solves with them.

use std::ops::Range;

use super::supernodes::{Supernodes, WIDEST};
use crate::arith::{Expired, Pace, vectorised};
use crate::base::{Array, array};
use crate::linalg::Lists;
use crate::linalg::kernels::{GROUP, PANEL, add_scaled, multiply_tile};

/// A pivot that has fallen to this share of its diagonal entry is rounding noise, and its row depends on earlier ones.
const DEPENDENT: f64 = 1e-15;
/// The rows of an update that are packed together, so that they stay in the first cache while the panels pass.
const PACKED_GROUPS: usize = 6;
/// The updates of a supernode are shared among threads from this many multiplications on.
const SHARED_PRODUCTS: usize = 6_400_000;
const NONE: u32 = u32::MAX;

type PanelColumn = [f64; PANEL];

/// The factors of a matrix whose leading block is positive definite, and leaves a negative definite rest.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cholesky {
    supernodes: Supernodes,
    /// The rows of the leading block.
    positive: usize,
    /// L, with zeros on its diagonal and above.
    values: Array<PanelColumn>,
    /// D, with 0 for a dependent row, which solves leave at 0.
    pivots: Array<f64>,
}

/// A column of the matrix, on its way into the factor.
pub(crate) struct OpenColumn<'a> {
    values: &'a mut [f64],
    offsets: &'a [u32],
}

impl OpenColumn<'_> {
    /// Adds to an entry of the pattern, on the diagonal or below.
    #[inline]
    pub fn add(&mut self, place: usize, value: f64) {
        self.values[self.offsets[place] as usize] += value;
    }
}

/// A factored supernode, of whose rows `meeting` are columns of the one in hand.
pub(crate) struct SupernodeUpdate<'a> {
    values: &'a [PanelColumn],
    pivots: &'a [f64],
    rows: &'a [u32],
    meeting: Range<usize>,
}

/// Some panels of the supernode in hand.
pub(crate) struct UpdatedPanels<'a> {
    values: &'a mut [f64],
    /// Where they start among the supernode's values, and where each of its rows is among those.
    start: usize,
    offsets: &'a [u32],
    /// The supernode's first column.
    first: usize,
}

impl Cholesky {
    /// Prepares for a symmetric `pattern` that lists no diagonal. The first `positive` rows of `order` are the leading block.
    pub fn new(pattern: &Lists<()>, order: &[u32], positive: usize, pace: &Pace) -> Result<Self, Expired> {
        let supernodes = Supernodes::new(pattern, order, positive, pace)?;
        Ok(Self { supernodes, positive, values: Array::new(), pivots: array![0.0; order.len()] })
    }

    /// The place of each row. All other calls go by places.
    pub fn places(&self) -> &[u32] {
        &self.supernodes.place_of_row
    }

    /// The entries that the factor holds, zeros included. It takes their memory when it is first computed.
    pub fn entries(&self) -> usize {
        self.supernodes.value_count() * PANEL
    }

    /// The multiplications of a factorisation, and how many times it adds to a scattered entry.
    pub fn operations(&self) -> (f64, f64) {
        self.supernodes.nodes.iter().fold((0.0, 0.0), |(products, scattered), node| {
            let (width, height) = (node.columns.len() as f64, node.height as f64);
            let update = (height - width) * (height - width + PANEL as f64) / 2.0;
            (products + width * (update + width * height / 2.0), scattered + update)
        })
    }

    /// Factors the matrix whose columns `fill` writes, in the order of their places.
    pub fn factor(&mut self, mut fill: impl FnMut(usize, &mut OpenColumn<'_>), pace: &Pace) -> Result<(), Expired> {
        let Supernodes { nodes, owners, rows, .. } = &self.supernodes;
        self.values.resize(self.supernodes.value_count(), [0.0; PANEL]);
        // Each factored supernode waits in the list of the next one that it updates, with the row that it has reached.
        let (mut first_waiting, mut waiting) = (array![NONE; nodes.len()], array![(NONE, 0); nodes.len()]);
        let (mut offsets, mut packed) = (array![0; owners.len() + 1], array![[0.0; GROUP]; PACKED_GROUPS * WIDEST]);
        let mut sources = Array::new();
        for (index, node) in nodes.iter().enumerate() {
            let (earlier, own) = self.values[..node.values.end].split_at_mut(node.values.start);
            let (width, own_rows) = (node.columns.len(), &rows[node.rows.clone()]);
            own.fill([0.0; PANEL]);
            for (at, &row) in own_rows[..node.height].iter().enumerate() {
                offsets[row as usize] = (at / PANEL * width * PANEL + at % PANEL) as u32;
            }
            for (column, place) in node.columns.clone().enumerate() {
                fill(place, &mut OpenColumn { values: own[column..].as_flattened_mut(), offsets: &offsets });
                // Until it is known, a pivot's place holds the least that it may be, with its sign.
                let floor = DEPENDENT * own[column / PANEL * width + column][column % PANEL].abs();
                self.pivots[place] = if place < self.positive { floor } else { -floor };
            }
            if node.values.len() > PANEL || index % 64 == 0 {
                pace.poll()?;
            }
            let mut next = first_waiting[index];
            let mut wait = |waiting: &mut [(u32, usize)], source: usize, reached: usize| {
                if reached < nodes[source].height {
                    let target = owners[rows[nodes[source].rows.start + reached] as usize] as usize;
                    waiting[source] = (std::mem::replace(&mut first_waiting[target], source as u32), reached);
                }
            };
            sources.clear();
            let mut products = 0;
            while let Some(source) = nodes.get(next as usize) {
                let ((after, reached), rows) = (waiting[next as usize], &rows[source.rows.clone()]);
                let end =
                    reached + rows[reached..].iter().take_while(|&&row| (row as usize) < node.columns.end).count();
                sources.push((source, reached..end));
                products += source.columns.len() * (end - reached) * (source.height - reached);
                wait(&mut waiting, next as usize, end);
                next = after;
            }
            // Each entry takes the same updates in the same order, whichever panels it shares a thread with.
            let update_panels = |first_panel: usize, panels: &mut [PanelColumn], packed: &mut [[f64; GROUP]]| {
                let is_all = panels.len() == node.values.len();
                let held = &own_rows[first_panel * PANEL..][..panels.len() / width * PANEL];
                let (values, start) = (panels.as_flattened_mut(), first_panel * width * PANEL);
                let mut target = UpdatedPanels { values, start, offsets: &offsets, first: node.columns.start };
                for (source, meeting) in &sources {
                    let rows = &rows[source.rows.clone()][..source.height];
                    let before = |place: u32| rows.partition_point(|&row| row < place);
                    let within = if is_all {
                        meeting.start..rows.len()
                    } else {
                        before(held[0])..before(held[held.len() - 1] + 1)
                    };
                    let (values, pivots) = (&earlier[source.values.clone()], &self.pivots[source.columns.clone()]);
                    subtract_update(
                        &mut target,
                        &SupernodeUpdate { values, pivots, rows, meeting: meeting.clone() },
                        within,
                        packed,
                    );
                    if width == WIDEST {
                        pace.poll()?;
                    }
                }
                Ok(())
            };
            if pace.threads > 1 && products > SHARED_PRODUCTS {
                let mut runs: Array<_> = own.chunks_mut(width * node.height.div_ceil(PANEL * pace.threads)).collect();
                let run_panels = runs[0].len() / width;
                let parts = pace.split(&mut runs, products / PANEL, |first, runs| {
                    let mut packed = array![[0.0; GROUP]; PACKED_GROUPS * WIDEST];
                    (first..).zip(runs).try_for_each(|(at, run)| update_panels(at * run_panels, run, &mut packed))
                });
                parts.into_iter().collect::<Result<(), Expired>>()?;
            } else {
                update_panels(0, own, &mut packed)?;
            }
            factor_supernode(own, &mut self.pivots[node.columns.clone()], &mut packed);
            wait(&mut waiting, index, width);
        }
        Ok(())
    }

    /// Solves in place. The vector has one entry more than there are places, which the padding reads as 0.
    pub fn solve(&self, vector: &mut [f64]) {
        vector[self.pivots.len()] = 0.0;
        solve_lower(&self.supernodes, &self.values, vector);
        for (value, &pivot) in vector.iter_mut().zip(&self.pivots) {
            *value = if pivot == 0.0 { 0.0 } else { *value / pivot };
        }
        solve_upper(&self.supernodes, &self.values, vector);
    }
}

/// Writes a group of rows of a supernode, from `first` on and times the `pivots`, column by column.
#[inline(always)]
fn pack_group(packed: &mut [[f64; GROUP]], values: &[PanelColumn], width: usize, first: usize, pivots: &[f64]) {
    let (panel, half) = (&values[first / PANEL * width..], first % PANEL / GROUP);
    for ((group, column), &pivot) in packed.iter_mut().zip(panel).zip(pivots) {
        let entries = &column.as_chunks::<GROUP>().0[half];
        *group = [entries[0] * pivot, entries[1] * pivot, entries[2] * pivot, entries[3] * pivot];
    }
}

vectorised! {
    /// Subtracts the rows `within` an update, which are those that the target has. What falls above the diagonal is
    /// cleared later.
    fn subtract_update(
        target: &mut UpdatedPanels<'_>,
        update: &SupernodeUpdate<'_>,
        within: Range<usize>,
        packed: &mut [[f64; GROUP]]
    ) {
        let (first, offsets, base, target) = (target.first, target.offsets, target.start, &mut *target.values);
        let (width, rows, meeting) = (update.pivots.len(), update.rows, &update.meeting);
        let groups = meeting.start / GROUP..meeting.end.div_ceil(GROUP);
        for start in groups.clone().step_by(PACKED_GROUPS) {
            let batch = start..groups.end.min(start + PACKED_GROUPS);
            for (at, group) in batch.clone().enumerate() {
                pack_group(&mut packed[at * width..], update.values, width, group * GROUP, update.pivots);
            }
            for panel in within.start.max(start * GROUP) / PANEL..within.end.div_ceil(PANEL) {
                let lanes = within.start.saturating_sub(panel * PANEL)..PANEL.min(within.end - panel * PANEL);
                let mut places = [0; PANEL];
                for lane in lanes.clone() {
                    places[lane] = offsets[rows[panel * PANEL + lane] as usize] as usize - base;
                }
                let is_whole = lanes.len() == PANEL;
                let is_run = is_whole && places[0] + PANEL - 1 == places[PANEL - 1];
                for group in start..batch.end.min((panel + 1) * PANEL / GROUP) {
                    let entries = &update.values[panel * width..][..width];
                    let tile = multiply_tile::<FUSED>(entries, &packed[(group - start) * width..][..width]);
                    for row in meeting.start.max(group * GROUP)..meeting.end.min((group + 1) * GROUP) {
                        let (sums, column) = (&tile[row % GROUP], &mut target[(rows[row] as usize - first) * PANEL..]);
                        if is_run {
                            let run = &mut column[places[0]..][..PANEL];
                            (0..PANEL).for_each(|lane| run[lane] -= sums[lane]);
                        } else if is_whole {
                            (0..PANEL).for_each(|lane| column[places[lane]] -= sums[lane]);
                        } else {
                            lanes.clone().for_each(|lane| column[places[lane]] -= sums[lane]);
                        }
                    }
                }
            }
        }
    }
}

vectorised! {
    /// Factors a supernode that has had all its updates, a group of columns at a time. `pivots` come as their floors.
    fn factor_supernode(values: &mut [PanelColumn], pivots: &mut [f64], packed: &mut [[f64; GROUP]]) {
        let (width, panels) = (pivots.len(), values.len() / pivots.len());
        for start in (0..width).step_by(GROUP) {
            let (end, top) = (width.min(start + GROUP), start / PANEL);
            pack_group(packed, values, width, start, &pivots[..start]);
            // Within the group: each row of L D, and the inverse pivots. The top panel gives them.
            let (mut within, mut inverses) = ([[0.0; GROUP]; GROUP], [0.0; GROUP]);
            for index in top..panels {
                let panel = &mut values[index * width..][..width];
                let tile = multiply_tile::<FUSED>(&panel[..start], &packed[..start]);
                for k in 0..end - start {
                    let mut column = panel[start + k];
                    add_scaled::<FUSED, PANEL>(&mut column, &tile[k], -1.0);
                    for j in 0..k {
                        add_scaled::<FUSED, PANEL>(&mut column, &panel[start + j], -within[k][j]);
                    }
                    if index == top {
                        let (lane, floor) = ((start + k) % PANEL, pivots[start + k]);
                        let is_sound = column[lane] * floor.signum() > floor.abs();
                        (pivots[start + k], inverses[k]) =
                            if is_sound { (column[lane], 1.0 / column[lane]) } else { (0.0, 0.0) };
                        for later in k + 1..GROUP {
                            within[later][k] = column[start % PANEL + later];
                        }
                        column[..=lane].fill(0.0);
                    }
                    for lane in 0..PANEL {
                        panel[start + k][lane] = column[lane] * inverses[k];
                    }
                }
            }
        }
    }
}

vectorised! {
    fn solve_lower(supernodes: &Supernodes, values: &[PanelColumn], vector: &mut [f64]) {
        for node in &supernodes.nodes {
            let (first, width) = (node.columns.start, node.columns.len());
            let panels = values[node.values.clone()].chunks_exact(width);
            for (index, (panel, rows)) in panels.zip(supernodes.rows[node.rows.clone()].as_chunks::<PANEL>().0).enumerate() {
                let (known, mut sums, mut odd) = (width.min(index * PANEL), [0.0; PANEL], [0.0; PANEL]);
                let (pairs, solved) = (panel[..known].as_chunks::<2>().0, &vector[first..first + known]);
                for (pair, solved) in pairs.iter().zip(solved.as_chunks::<2>().0) {
                    add_scaled::<FUSED, PANEL>(&mut sums, &pair[0], solved[0]);
                    add_scaled::<FUSED, PANEL>(&mut odd, &pair[1], solved[1]);
                }
                add_scaled::<FUSED, PANEL>(&mut sums, &odd, 1.0);
                if known % 2 == 1 {
                    add_scaled::<FUSED, PANEL>(&mut sums, &panel[known - 1], solved[known - 1]);
                }
                for column in known..width.min(known + PANEL) {
                    let solved = vector[first + column] - sums[column % PANEL];
                    add_scaled::<FUSED, PANEL>(&mut sums, &panel[column], solved);
                }
                (0..PANEL).for_each(|lane| vector[rows[lane] as usize] -= sums[lane]);
            }
        }
    }
}

vectorised! {
    fn solve_upper(supernodes: &Supernodes, values: &[PanelColumn], vector: &mut [f64]) {
        let mut sums = [[0.0; GROUP]; WIDEST];
        for node in supernodes.nodes.iter().rev() {
            let (first, width) = (node.columns.start, node.columns.len());
            let (values, rows) = (&values[node.values.clone()], supernodes.rows[node.rows.clone()].as_chunks::<PANEL>().0);
            for (index, rows) in rows.iter().enumerate().rev() {
                let (panel, known) = (&values[index * width..][..width], width.min(index * PANEL));
                let mut solved = [0.0; PANEL];
                (0..PANEL).for_each(|lane| solved[lane] = vector[rows[lane] as usize]);
                for column in (known..width.min(known + PANEL)).rev() {
                    let (below, entries) = (std::mem::take(&mut sums[column]), &panel[column]);
                    let term = |lane: usize| below[lane] + entries[lane] * solved[lane] + entries[lane + GROUP] * solved[lane + GROUP];
                    vector[first + column] -= (term(0) + term(2)) + (term(1) + term(3));
                    solved[column % PANEL] = vector[first + column];
                }
                for (sums, entries) in sums.iter_mut().zip(&panel[..known]) {
                    for lane in 0..GROUP {
                        sums[lane] += entries[lane] * solved[lane] + entries[lane + GROUP] * solved[lane + GROUP];
                    }
                }
            }
        }
    }
}
