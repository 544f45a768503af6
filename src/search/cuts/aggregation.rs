//! Sums of a few rows in which continuous columns cancel, after Marchand and Wolsey, with variable bounds put in.

use super::proposal::FloatCut;
use super::rounding::Equation;
use super::rows::CutRows;
use super::sum::{ColumnSums, RowSum};
use crate::arith::{Expired, Pace};
use crate::base::{Array, array};
use crate::certificate::End;
use crate::search::tuning::{AGGREGATED_ROWS, FAILED_STARTS, INTEGRALITY};

/// A row of one continuous and one integer column, seen as a bound on the first.
#[derive(Clone, Copy, Debug)]
struct VariableBound {
    place: usize,
    coefficient: f64,
    end: End,
    distance: f64,
}

/// What to measure a continuous column from where its variable bound is as near as its own.
#[derive(Clone, Copy, Debug, PartialEq)]
enum TieRule {
    /// Always the variable bound, as a flow cover needs.
    Variable,
    /// The bound that lets a rounding of this sign drop the column.
    Dropping(f64),
}

struct Aggregator<'a> {
    rows: &'a CutRows<'a>,
    /// The nearest of each column.
    bounds: Array<Option<VariableBound>>,
    is_bound: Array<bool>,
    /// How often each row has been added, so that others get their turn.
    uses: Array<u32>,
    path: RowSum,
    substituted: RowSum,
    sums: ColumnSums,
    equation: Equation,
}

impl<'a> Aggregator<'a> {
    fn new(rows: &'a CutRows<'a>) -> Self {
        let (mut bounds, mut is_bound) = (array![None::<VariableBound>; rows.x.len()], array![false; rows.rows.len()]);
        for (place, row) in rows.rows.iter().enumerate() {
            let &[first, second] = &row.floats.entries[..] else { continue };
            let (column, coefficient) = match [first, second].map(|entry| rows.domain.is_integer(entry.0 as usize)) {
                [false, true] => first,
                [true, false] => second,
                _ => continue,
            };
            let (end, distance) =
                (if coefficient > 0.0 { row.side } else { row.side.other() }, row.slack / coefficient.abs());
            let nearest = &mut bounds[column as usize];
            if nearest.is_none_or(|nearest| distance < nearest.distance) {
                *nearest = Some(VariableBound { place, coefficient, end, distance });
            }
            is_bound[place] = true;
        }
        let (path, substituted, sums) = (RowSum::new(rows), RowSum::new(rows), ColumnSums::new(rows.x.len()));
        Self {
            rows,
            bounds,
            is_bound,
            uses: array![0; rows.rows.len()],
            path,
            substituted,
            sums,
            equation: Equation::default(),
        }
    }

    /// How far a column is from the nearer of its own bounds.
    fn own_distance(&self, column: usize) -> f64 {
        let [lower, upper] = self.rows.domain.doubles();
        (self.rows.x[column] - lower[column]).min(upper[column] - self.rows.x[column])
    }

    /// Makes the equation of the path with variable bounds. Gives whether that worked, and whether the rule mattered.
    fn substitute(&mut self, rule: TieRule) -> (bool, bool) {
        let mut has_tie = false;
        self.substituted.clear();
        self.substituted.weights.extend_from_slice(&self.path.weights);
        for (column, alpha) in self.path.columns.iter() {
            self.substituted.columns.add(column, alpha);
            let Some(bound) = self.bounds[column as usize].filter(|bound| !self.path.has(bound.place)) else {
                continue;
            };
            let nearer = self.own_distance(column as usize) - bound.distance;
            has_tie |= nearer.abs() <= INTEGRALITY;
            let is_taken = match rule {
                TieRule::Dropping(sign) if nearer.abs() <= INTEGRALITY => sign * alpha * bound.end.inwards() > 0.0,
                _ => nearer >= -INTEGRALITY,
            };
            if is_taken {
                self.substituted.add(self.rows, bound.place, -alpha / bound.coefficient);
            }
        }
        (self.equation.read(self.rows, &self.substituted), has_tie)
    }

    /// The best cut from the path as it stands.
    fn best_cut(&mut self) -> Option<FloatCut> {
        let mut best: Option<(Equation, (f64, f64))> = None;
        for rule in [TieRule::Variable, TieRule::Dropping(1.0), TieRule::Dropping(-1.0)] {
            let (is_read, has_tie) = self.substitute(rule);
            if !is_read || !self.equation.has_inner_column() {
                break;
            }
            for cover in [None, Some(1.0), Some(-1.0)] {
                let mut equation = self.equation.clone();
                let found = match cover {
                    Some(sign) => equation.choose_cover(sign),
                    None => equation.choose_scale(),
                };
                if let Some(found) = found.filter(|found| best.as_ref().is_none_or(|best| found.1 > best.1.1)) {
                    best = Some((equation, found));
                }
            }
            if !has_tie {
                break;
            }
        }
        best.and_then(|(equation, (scale, _))| equation.cut(self.rows, scale, None, &mut self.sums))
    }

    /// Cancels the continuous column that is furthest from its bounds, by a tight row. Tells whether there was one.
    fn extend(&mut self) -> bool {
        let rows = self.rows;
        let distance = |column: usize| {
            self.bounds[column].map_or(f64::INFINITY, |bound| bound.distance).min(self.own_distance(column))
        };
        let continuous = self.path.columns.iter().filter(|entry| !rows.domain.is_integer(entry.0 as usize));
        let mut loose: Array<_> = continuous
            .map(|entry| (distance(entry.0 as usize), entry.0 as usize))
            .filter(|pair| pair.0 > INTEGRALITY)
            .collect();
        loose.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        for &(_, column) in &loose {
            let entries = rows
                .matrix
                .column(column)
                .iter()
                .map(|&(place, value)| (place as usize, -self.path.columns.get(column) / value));
            let is_usable = |&(place, weight): &(usize, f64)| {
                rows.rows[place].slack <= INTEGRALITY
                    && !self.is_bound[place]
                    && !self.path.has(place)
                    && (1e-4..1e4).contains(&weight.abs())
            };
            let shortest = entries
                .filter(is_usable)
                .min_by_key(|&(place, _)| (self.uses[place], rows.rows[place].floats.entries.len()));
            if let Some((place, weight)) = shortest {
                self.uses[place] += 1;
                self.path.add(rows, place, weight);
                return true;
            }
        }
        false
    }

    fn cut_from(&mut self, start: usize) -> Option<FloatCut> {
        self.path.clear();
        self.path.add(self.rows, start, 1.0);
        let mut best = None;
        loop {
            best = best.into_iter().chain(self.best_cut()).max_by(|a, b| a.efficacy.total_cmp(&b.efficacy));
            if self.path.weights.len() >= AGGREGATED_ROWS || !self.extend() {
                return best;
            }
        }
    }
}

pub fn separate(rows: &CutRows<'_>, found: &mut Array<FloatCut>, pace: &Pace) -> Result<(), Expired> {
    let mut aggregator = Aggregator::new(rows);
    let looseness = |place: usize| rows.rows[place].slack / rows.rows[place].floats.norm;
    let is_start = |&place: &usize| {
        !aggregator.is_bound[place] && looseness(place) < 0.1 && rows.rows[place].floats.entries.len() <= 4 * rows.width
    };
    let mut starts: Array<_> = (0..rows.matrix.rows.len()).filter(is_start).collect();
    starts.sort_by(|&a, &b| looseness(a).max(INTEGRALITY).total_cmp(&looseness(b).max(INTEGRALITY)));
    let mut failures = 0;
    for &start in &starts {
        pace.poll()?;
        let cut = aggregator.cut_from(start);
        failures = if cut.is_some() { 0 } else { failures + 1 };
        found.extend(cut);
        if failures > FAILED_STARTS {
            break;
        }
    }
    Ok(())
}
