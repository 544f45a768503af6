//! Bound propagation. Floats find the rows and columns that promise a new bound, and the checker computes it.

use std::mem::take;

use super::{MatrixDoubles, RowDoubles};
use crate::arith::{IBig, Rational, Vector};
use crate::base::{Array, array};
use crate::certificate::{Domain, End, Leeway, Tightening};
use crate::search::proof::{Piece, ProofStep};
use crate::search::state::{Premise, Reason};
use crate::search::tuning::*;

/// Which rows are looked at first, and which columns may gain bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// The rows of the bounds that have changed, and integer columns.
    Node,
    /// All rows and columns.
    Root,
}

#[derive(Debug, Default)]
pub struct Propagator {
    /// Each is twice a row's number, plus the side.
    queue: Array<u32>,
    is_queued: Array<bool>,
    places: Array<usize>,
}

/// A bound that is no tighter, and short.
fn shortened(new: Tightening) -> Tightening {
    if new.value.words().is_some_and(|(_, denominator)| denominator >> BOUND_PLACES == 0) {
        return new;
    }
    let grid = Rational::dyadic(IBig::ONE, -BOUND_PLACES);
    Tightening { value: new.end.other().rounded(&(&new.value / &grid)) * grid, ..new }
}

/// Lists the places in the row whose columns may gain a bound from this side, and tells whether it may be in conflict.
fn look_at(row: &RowDoubles, side: End, domain: &Domain, reach: Reach, places: &mut Array<usize>) -> bool {
    let ([lower, upper], sign) = (domain.doubles(), -side.inwards());
    let (mut least, mut size, mut widest, mut endless) = (0.0, 0.0, 0.0f64, None);
    for (place, &(column, value)) in row.entries.iter().enumerate() {
        let (value, low, high) = (sign * value, lower[column as usize], upper[column as usize]);
        let term = value * if value > 0.0 { low } else { high };
        if term.is_finite() {
            (least, size, widest) = (least + term, size + term.abs(), widest.max(value.abs() * (high - low)));
        } else if endless.replace(place).is_some() {
            return false;
        }
    }
    let slack = sign * row.sides[side as usize] - least;
    let margin = PROPAGATION_MARGIN * (size + slack.abs());
    if endless.is_none() && (slack < -margin || widest <= slack + margin) {
        return slack < -margin;
    }
    for place in endless.map_or(0..row.entries.len(), |place| place..place + 1) {
        let (column, value) = (row.entries[place].0 as usize, sign * row.entries[place].1);
        let (from, old) = if value > 0.0 { (lower[column], upper[column]) } else { (-upper[column], -lower[column]) };
        let new = if endless.is_some() { 0.0 } else { from } + (slack + margin) / value.abs();
        let range = if from.is_finite() { old - from } else { 1.0 + old.abs() };
        let is_news = match domain.is_integer(column) {
            true => new < old,
            false => reach == Reach::Root && (old.is_infinite() || new < old - LEAST_SHRINK * range.max(1e-3)),
        };
        if is_news && new.abs() < LARGEST_BOUND {
            places.push(place);
        }
    }
    false
}

impl Propagator {
    fn enqueue(&mut self, matrix: &MatrixDoubles, row: u32, side: End) {
        let code = 2 * row + side as u32;
        if !self.is_queued[code as usize] && matrix.rows[row as usize].sides[side as usize].is_finite() {
            self.queue.push(code);
            self.is_queued[code as usize] = true;
        }
    }

    /// Tells whether the bounds still allow a point, for all that it has seen. None may cross.
    pub fn run(
        &mut self,
        rows: &[Premise],
        matrix: &MatrixDoubles,
        domain: &mut Domain,
        (mut mark, reach): (usize, Reach),
        piece: &mut Piece,
    ) -> bool {
        self.is_queued.resize(2 * rows.len(), false);
        self.queue.drain(..).for_each(|code| self.is_queued[code as usize] = false);
        if reach == Reach::Root {
            (0..rows.len() as u32)
                .for_each(|row| End::BOTH.into_iter().for_each(|side| self.enqueue(matrix, row, side)));
        }
        let mut entries_left = PROPAGATION_PASSES * (matrix.entry_count() + 20);
        for next in 0.. {
            for (column, end) in domain.changed_since(mark) {
                for &(row, value) in matrix.column(column) {
                    self.enqueue(matrix, row, if value > 0.0 { end.other() } else { end });
                }
            }
            mark = domain.mark();
            let Some(&code) = self.queue.get(next) else { break };
            let Some(left) = entries_left.checked_sub(matrix.rows[code as usize / 2].entries.len() + 1) else { break };
            (entries_left, self.is_queued[code as usize]) = (left, false);
            let (index, side, mut places) = (code as usize / 2, End::BOTH[code as usize % 2], take(&mut self.places));
            places.clear();
            let is_suspect = look_at(&matrix.rows[index], side, domain, reach, &mut places);
            let columns = places.iter().map(|&place| matrix.rows[index].entries[place].0);
            if (is_suspect || !places.is_empty()) && !confirm(&rows[index], side, columns, domain, piece) {
                return false;
            }
            self.places = places;
        }
        true
    }
}

/// Takes the bounds that a side implies for these columns, and tells whether it can be satisfied.
fn confirm(
    premise: &Premise,
    side: End,
    columns: impl Iterator<Item = u32>,
    domain: &mut Domain,
    piece: &mut Piece,
) -> bool {
    let Some(leeway) = Leeway::new(&premise.row, side, domain) else { return true };
    if leeway.is_conflict() {
        let weights = Vector::from_dense([side.inwards() as i64]);
        piece.note(|_| ProofStep::Infeasible(Reason { rows: array![premise.name], weights, is_farkas: true }));
        return false;
    }
    let mut bounds = Array::new();
    for place in columns.filter_map(|column| premise.row.columns().binary_search(&column).ok()) {
        if let Some(new) = leeway.implied(place, domain).map(shortened).filter(|new| domain.tighten(new)) {
            bounds.extend(piece.is_kept.then_some(new));
        }
    }
    if !bounds.is_empty() {
        piece.note(|_| ProofStep::Propagate(premise.name, side, bounds));
    }
    true
}
