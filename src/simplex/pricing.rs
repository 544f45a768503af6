//! The model's own columns as a source: the first ones by their costs, later ones by their reduced costs.

use super::tuning::*;
use super::working::{ColumnSource, WorkingSet, readout};
use crate::arith::{Coefficients, Expired, Pace, Terms, power_of_two};
use crate::base::{Array, array};
use crate::certificate::Evidence;
use crate::control::Halt;
use crate::model::{BasisStatus, Model, Sense};

#[derive(Clone, Debug, Default)]
pub(super) struct LoadedColumns;

impl ColumnSource for LoadedColumns {
    fn required(&self, model: &Model) -> Array<u32> {
        required_columns(model)
    }

    fn first(&mut self, evidence: &Evidence<'_>) -> Result<Array<u32>, Halt> {
        Ok(first_columns(evidence.model, evidence.pace)?)
    }

    fn has_outside(&self, set: &WorkingSet<f64>, model: &Model) -> bool {
        set.columns.len() < model.column_count()
    }

    /// The dearer half of those that rest at 0, once the set has as many as would make a model wide.
    fn idle(&self, set: &WorkingSet<f64>, model: &Model) -> Array<u32> {
        if !is_wide(model)
            || set.columns.len() < LEAST_COLUMNS_FOR_PRICING.max(COLUMNS_PER_WORKING_ROW * set.rows.len())
        {
            return Array::new();
        }
        let rests = |&(&column, &variable): &(&u32, &u32)| {
            set.lp.statuses()[variable as usize] == BasisStatus::Lower && model.lowers().is_zero(column as usize)
        };
        let resting = set.columns.iter().zip(&set.column_variables).filter(rests);
        let mut dearest: Array<_> =
            resting.map(|(&j, &variable)| (set.lp.reduced_costs()[variable as usize], j)).collect();
        dearest.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        dearest[..dearest.len() / 2].iter().map(|entry| entry.1).collect()
    }

    /// Once the pivots have cost several times what pricing does. A long cut loop on too few columns collects rows that
    /// the whole LP does not need, and has no good bound to show when it is stopped.
    fn is_due(&self, set: &WorkingSet<f64>, model: &Model, pivots: u64) -> bool {
        let pricing = || model.column_count() + set.rows.iter().map(|row| row.row.columns().len()).sum::<usize>();
        self.has_outside(set, model)
            && (!pricing_pays(set, model) || pivots as usize * set.members.len() > PIVOTING_PER_PRICING * pricing())
    }

    fn price(
        &mut self,
        set: &WorkingSet<f64>,
        farkas: Option<&[f64]>,
        evidence: &Evidence<'_>,
    ) -> Result<Array<u32>, Halt> {
        Ok(match pricing_pays(set, evidence.model) {
            true => most_promising(set, evidence.model, farkas, evidence.pace)?,
            false => (0..evidence.model.column_count() as u32).collect(),
        })
    }
}

/// Whether it still pays to leave columns out, now that the oracle's rows have come in.
fn pricing_pays(set: &WorkingSet<f64>, model: &Model) -> bool {
    model.column_count() >= COLUMNS_PER_WORKING_ROW * set.rows.len()
}

/// Whether the model has so many more columns than rows that most should stay outside.
fn is_wide(model: &Model) -> bool {
    model.column_count() >= LEAST_COLUMNS_FOR_PRICING.max(COLUMNS_PER_ROW_FOR_PRICING * model.row_count())
}

/// The columns that cannot rest outside, increasing.
fn required_columns(model: &Model) -> Array<u32> {
    let (wide, lowers) = (is_wide(model), model.lowers().integers());
    if wide && lowers.is_some_and(|lowers| lowers.iter().fold(true, |all, &lower| all & (lower == 0.0))) {
        return Array::new();
    }
    (0..model.column_count())
        .filter(|&column| !wide || !model.lowers().is_zero(column))
        .map(|column| column as u32)
        .collect()
}

/// Keeps the `capacity` columns of least score, ties going to the lower number, among those offered.
struct Shortlist {
    capacity: usize,
    /// An offer must score below this.
    bar: f64,
    entries: Array<(f64, u32)>,
}

impl Shortlist {
    fn new(capacity: usize, bar: f64) -> Self {
        Self { capacity, bar, entries: Array::new() }
    }

    #[inline]
    fn offer(&mut self, score: f64, column: u32) {
        if score < self.bar {
            self.entries.push((score, column));
            if self.entries.len() >= 2 * self.capacity {
                self.prune();
            }
        }
    }

    fn prune(&mut self) {
        if self.entries.len() > self.capacity {
            self.entries.select_nth_unstable_by(self.capacity - 1, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            self.entries.truncate(self.capacity);
            self.bar = self.entries[self.capacity - 1].0;
        }
    }
}

/// The required columns, and for each explicit row those that serve it most cheaply; increasing.
fn first_columns(model: &Model, pace: &Pace) -> Result<Array<u32>, Expired> {
    let mut columns = required_columns(model);
    if columns.len() == model.column_count() {
        return Ok(columns);
    }
    let mut cheapest = array![[(f64::INFINITY, 0); FIRST_COLUMNS_PER_ROW]; model.row_count()];
    let parts = pace.split(&mut cheapest, model.nonzero_count(), |first, part| {
        (first..).zip(part).try_for_each(|(row, best)| pace.poll().map(|()| find_cheapest(model, row, best)))
    });
    parts.into_iter().collect::<Result<(), _>>()?;
    columns.extend(cheapest.iter().flatten().filter(|entry| entry.0 < f64::INFINITY).map(|entry| entry.1));
    columns.sort_unstable();
    columns.dedup();
    Ok(columns)
}

/// Fills `best` with the scores and the columns that serve a row most cheaply, the dearest last.
fn find_cheapest(model: &Model, row: usize, best: &mut [(f64, u32); FIRST_COLUMNS_PER_ROW]) {
    let (costs, uppers) = (model.costs().doubles(), model.uppers().doubles());
    let sign = if model.sense() == Sense::Maximize { -1.0 } else { 1.0 };
    let mut offer = |score: f64, column: u32| {
        if score < best[FIRST_COLUMNS_PER_ROW - 1].0 && uppers[column as usize] > 0.0 {
            let mut at = FIRST_COLUMNS_PER_ROW - 1;
            while at > 0 && best[at - 1].0 > score {
                (best[at], at) = (best[at - 1], at - 1);
            }
            best[at] = (score, column);
        }
    };
    // Each row starts at a place of its own, so that ties do not all go to the same few columns.
    let terms = model.rows()[row].terms();
    let start = row % terms.columns.len().max(1);
    for places in [start..terms.columns.len(), 0..start] {
        match terms.coefficients {
            Coefficients::Ones => terms.columns[places].iter().for_each(|&j| offer(sign * costs[j as usize], j)),
            _ => places.for_each(|place| {
                let column = terms.columns[place];
                offer(sign * costs[column as usize] / terms.double(place).abs(), column);
            }),
        }
    }
}

/// A combination of rows, subtracted from consecutive blocks of columns.
struct Sweep<'a> {
    /// Each row with its multiplier and the place that it has reached.
    rows: Array<(&'a Terms, f64, usize)>,
}

impl<'a> Sweep<'a> {
    fn new(set: &'a WorkingSet<f64>, multipliers: &[f64], first: usize) -> Self {
        let rows = set.rows.iter().zip(multipliers).filter(|pair| *pair.1 != 0.0);
        let start =
            |terms: &Terms| if first == 0 { 0 } else { terms.columns.partition_point(|&j| (j as usize) < first) };
        Self { rows: rows.map(|(row, &y)| (row.row.terms(), y, start(row.row.terms()))).collect() }
    }

    fn subtract_from(&mut self, block: &mut [f64], first: usize) {
        for (terms, y, place) in &mut self.rows {
            let (y, mut at) = (*y, *place);
            let ahead = terms.columns[at..].iter().map(|&column| column as usize - first);
            if terms.coefficients == Coefficients::Ones {
                for offset in ahead {
                    let Some(sum) = block.get_mut(offset) else { break };
                    (*sum, at) = (*sum - y, at + 1);
                }
            } else {
                for offset in ahead {
                    let Some(sum) = block.get_mut(offset) else { break };
                    (*sum, at) = (*sum - y * terms.double(at), at + 1);
                }
            }
            *place = at;
        }
    }
}

/// The most promising columns outside. Without `farkas`, those have the most negative reduced costs. With the
/// multipliers that show the working set infeasible, they are the first that a dual ratio test would meet.
fn most_promising(
    set: &WorkingSet<f64>,
    model: &Model,
    farkas: Option<&[f64]>,
    pace: &Pace,
) -> Result<Array<u32>, Expired> {
    let (costs, uppers) = (model.costs().doubles(), model.uppers().doubles());
    let (duals, sign) = (readout::unscale_duals(set, set.lp.reduced_costs()), if set.maximizes { -1.0 } else { 1.0 });
    let capacity = (PRICED_COLUMNS_PER_ROW * model.row_count()).max(set.columns.len() / 4).max(50);
    let bar = if farkas.is_some() { f64::INFINITY } else { -10.0 * DUAL_TOLERANCE * power_of_two(set.cost_shift) };
    let least_rate = 1e-7 * farkas.into_iter().flatten().fold(0.0, |largest, y| y.abs().max(largest));
    let block = (BLOCK_COLUMNS_PER_ROW * set.rows.len()).clamp(*PRICING_BLOCK.start(), *PRICING_BLOCK.end());
    let mut blocks = array![(); costs.len().div_ceil(block)];
    let parts = pace.split(&mut blocks, 4 * costs.len(), |first_block, blocks| {
        let start = first_block * block;
        let (mut by_duals, mut by_farkas) = (Sweep::new(set, &duals, start), farkas.map(|y| Sweep::new(set, y, start)));
        let (mut reduced, mut rates, mut shortlist) = (Array::new(), Array::new(), Shortlist::new(capacity, bar));
        let mut inside = set.columns[set.columns.partition_point(|&j| (j as usize) < start)..].iter().peekable();
        for first in (start..).step_by(block).take(blocks.len()) {
            pace.poll()?;
            let end = costs.len().min(first + block);
            reduced.clear();
            reduced.extend(costs[first..end].iter().map(|cost| sign * cost));
            by_duals.subtract_from(&mut reduced, first);
            if let Some(by_farkas) = &mut by_farkas {
                rates.clear();
                rates.resize(end - first, 0.0);
                by_farkas.subtract_from(&mut rates, first);
                let ratio = |reduced: f64, rate: f64| if rate < -least_rate { reduced / -rate } else { f64::INFINITY };
                reduced.iter_mut().zip(&rates).for_each(|(reduced, &rate)| *reduced = ratio(*reduced, rate));
            }
            while let Some(&column) = inside.next_if(|&&column| (column as usize) < end) {
                reduced[column as usize - first] = f64::INFINITY;
            }
            for (chunk, scores) in reduced.chunks(16).enumerate() {
                if scores.iter().fold(false, |any, &score| any | (score < shortlist.bar)) {
                    let offers = (first + 16 * chunk..).zip(scores).filter(|offer| uppers[offer.0] > 0.0);
                    offers.for_each(|(column, &score)| shortlist.offer(score, column as u32));
                }
            }
        }
        Ok(shortlist.entries)
    });
    let mut shortlist = Shortlist::new(capacity, bar);
    for part in parts {
        shortlist.entries.extend(part?);
    }
    shortlist.prune();
    Ok(shortlist.entries.into_iter().map(|entry| entry.1).collect())
}
