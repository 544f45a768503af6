//! The columns that the recursion works on. All others are held at a bound, and priced exactly when it ends.
//!
//! Holding columns makes their bounds tight, so the recursion runs on a face of the LP's cone, to which its bound on calls
//! applies (Lemma 3.4). Each core has a fixed factor more columns than the last, so all take the order of the last one.

use std::cmp::Ordering;

use super::inquiry::Break;
use crate::arith::{IBig, Rational, Vector};
use crate::base::Array;
use crate::certificate::{Evidence, Multipliers, Reduced};
use crate::geometric::algebra::{log_rational, log_size};
use crate::geometric::tuning::{
    CORE_GROWTH, LARGEST_CORE_SHARE, LEAST_CORE, LEAST_CORE_GROWTH, MAX_DIMENSION, MAX_RECURSION_COLUMNS,
};
use crate::model::{Bounds, Model, Row, Sense};
use crate::oracle::Relaxed;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Berth {
    /// With its place among the core's columns.
    Core(u32),
    Lower,
    Upper,
    Fixed,
}

impl Berth {
    /// Whether the column is held, and could move.
    fn is_at_bound(self) -> bool {
        matches!(self, Self::Lower | Self::Upper)
    }
}

#[derive(Clone)]
pub(super) struct Core {
    berths: Array<Berth>,
    /// In increasing order.
    columns: Array<u32>,
    /// The values of the other columns.
    held: Vector,
    /// The equalities among the rows that were known when the columns were chosen.
    equalities: usize,
}

/// The held columns that multipliers weigh on the wrong bound, the worst first.
pub(super) struct Mispriced(Array<u32>);

pub(super) fn equality_count(evidence: &Evidence<'_>) -> usize {
    evidence.rows().filter(|(_, row)| row.sides().is_equality()).count()
}

/// For each column, the sign of its reduced cost, positive where that weighs the lower bound, and its binary logarithm.
/// Farkas multipliers know no costs and no sense.
fn prices(
    evidence: &Evidence<'_>,
    multipliers: &Multipliers,
    is_farkas: bool,
) -> Result<Array<(Ordering, f64)>, Break> {
    let (model, reduced) = (evidence.model, Reduced::new(evidence, multipliers)?);
    let (costs, is_turned) = ((!is_farkas).then(|| model.costs()), !is_farkas && model.sense() == Sense::Maximize);
    let price = |column| {
        evidence.pace.poll()?;
        let (top, bottom) = reduced.fraction(costs, column);
        let sign = top.cmp(&IBig::ZERO);
        Ok((if is_turned { sign.reverse() } else { sign }, log_size(&top) - log_size(&bottom.into())))
    };
    (0..model.column_count()).map(price).collect()
}

/// What the LP of the known rows says of each column: its price, or with no multipliers the size of its cost.
fn prices_of(evidence: &Evidence<'_>, relaxed: &Relaxed) -> Result<Array<(Ordering, f64)>, Break> {
    let of_cost = |column| (Ordering::Equal, log_rational(&evidence.model.cost_at(column)));
    match relaxed {
        Relaxed::Optimal { duals, .. } => prices(evidence, duals, false),
        Relaxed::Infeasible { farkas } => prices(evidence, farkas, true),
        Relaxed::Unbounded { .. } => Ok((0..evidence.model.column_count()).map(of_cost).collect()),
    }
}

impl Core {
    /// All columns that are not fixed.
    pub fn whole(evidence: &Evidence<'_>) -> Self {
        let berth = |column| if evidence.model.bounds_at(column).is_equality() { Berth::Fixed } else { Berth::Core(0) };
        Self::new(evidence, (0..evidence.model.column_count()).map(berth).collect())
    }

    /// The places in `berths` are set here.
    fn new(evidence: &Evidence<'_>, mut berths: Array<Berth>) -> Self {
        let mut columns = Array::new();
        for (column, berth) in berths.iter_mut().enumerate() {
            if let Berth::Core(place) = berth {
                *place = columns.len() as u32;
                columns.push(column as u32);
            }
        }
        let value = |(column, &berth)| Some((column, held_value(evidence.model, column, berth)?));
        let held = Vector::from_entries(berths.iter().enumerate().filter_map(value));
        Self { berths, columns, held, equalities: equality_count(evidence) }
    }

    pub fn columns(&self) -> &[u32] {
        &self.columns
    }

    /// What the equalities leave, if they are independent.
    pub fn dimension(&self) -> usize {
        self.columns.len().saturating_sub(self.equalities)
    }

    /// Whether a part of these columns could be small enough to repay its choice.
    pub fn is_worth_narrowing(&self) -> bool {
        LEAST_CORE as f64 <= LARGEST_CORE_SHARE * self.dimension() as f64
    }

    /// Holds the columns that the LP of the known rows has at a bound, but for those that it prices nearest to 0.
    pub fn narrowed(&self, evidence: &Evidence<'_>, relaxed: &Relaxed) -> Result<Self, Break> {
        let prices = prices_of(evidence, relaxed)?;
        let mut berths = self.berths.clone();
        for column in self.columns.iter().map(|&column| column as usize) {
            let Bounds { lower, upper } = evidence.model.bounds_at(column);
            let prefers_upper = match relaxed {
                Relaxed::Optimal { point, .. } | Relaxed::Unbounded { point, .. } => upper == Some(point.get(column)),
                Relaxed::Infeasible { .. } => prices[column].0.is_lt(),
            };
            berths[column] = match (lower, upper) {
                (None, None) => continue,
                (None, _) => Berth::Upper,
                (_, Some(_)) if prefers_upper => Berth::Upper,
                _ => Berth::Lower,
            };
        }
        // With no room beside the equalities, a core would seldom hold a point that the oracle accepts.
        let dimension = LEAST_CORE.max(self.equalities / 2).min(MAX_DIMENSION);
        Self::new(evidence, berths).grown(evidence, relaxed, &prices, &[], dimension)
    }

    /// The next core, which has some of the `mispriced` columns.
    pub fn widened(&self, evidence: &Evidence<'_>, relaxed: &Relaxed, mispriced: &Mispriced) -> Result<Self, Break> {
        let now = self.dimension();
        let growth = (CORE_GROWTH * now as f64).max(LEAST_CORE_GROWTH * self.columns.len() as f64);
        let dimension = (now + growth as usize).clamp(LEAST_CORE, MAX_DIMENSION).max(now + 1);
        // The duals of a degenerate vertex are a poor guide, so half of the room is left to those of the known rows.
        let taken = mispriced.0.len().min((dimension - now).div_ceil(2));
        self.grown(evidence, relaxed, &prices_of(evidence, relaxed)?, &mispriced.0[..taken], dimension)
    }

    /// Frees the `wanted` columns, those that `relaxed` moves, and then the cheapest, up to this many dimensions.
    fn grown(
        &self,
        evidence: &Evidence<'_>,
        relaxed: &Relaxed,
        prices: &[(Ordering, f64)],
        wanted: &[u32],
        dimension: usize,
    ) -> Result<Self, Break> {
        let mut berths = self.berths.clone();
        let equalities = equality_count(evidence);
        if let Relaxed::Optimal { point, .. } | Relaxed::Unbounded { point, .. } = relaxed {
            let offset = self.offset(point);
            let moved = offset.entries().map(|entry| entry.0).filter(|&column| self.berths[column].is_at_bound());
            // Freeing them all keeps the last core's optimum in the next, but very many may have crossed their box.
            let is_crowded = self.columns.len() + moved.clone().count() > equalities + dimension;
            for column in moved {
                let is_there = |&berth: &Berth| held_value(evidence.model, column, berth) == Some(point.get(column));
                let bound = [Berth::Lower, Berth::Upper].into_iter().find(is_there);
                berths[column] = bound.filter(|_| is_crowded).unwrap_or(Berth::Core(0));
            }
        }
        let mut free = |columns: &[u32]| columns.iter().for_each(|&column| berths[column as usize] = Berth::Core(0));
        free(wanted);
        if let Relaxed::Unbounded { ray, .. } = relaxed {
            free(ray.indices());
        }
        let mut rest: Array<usize> = (0..berths.len()).filter(|&column| berths[column].is_at_bound()).collect();
        rest.sort_unstable_by(|&a, &b| prices[a].1.total_cmp(&prices[b].1).then(a.cmp(&b)));
        let freed = berths.iter().filter(|berth| matches!(berth, Berth::Core(_))).count();
        let (size, all) = ((equalities + dimension).max(freed), freed + rest.len());
        let is_most = (size - equalities) as f64 > LARGEST_CORE_SHARE * all.saturating_sub(equalities) as f64;
        let size = if is_most && all <= MAX_RECURSION_COLUMNS.min(equalities + MAX_DIMENSION) { all } else { size };
        rest.iter().take(size - freed).for_each(|&column| berths[column] = Berth::Core(0));
        evidence.pace.poll()?;
        Ok(Self::new(evidence, berths))
    }

    /// `None` if multipliers that prove a claim about the core prove it of the whole LP.
    pub fn price(
        &self,
        evidence: &Evidence<'_>,
        multipliers: &Multipliers,
        is_farkas: bool,
    ) -> Result<Option<Mispriced>, Break> {
        if !self.berths.iter().any(|berth| berth.is_at_bound()) {
            return Ok(None);
        }
        let prices = prices(evidence, multipliers, is_farkas)?;
        let is_wrong = |&column: &u32| match self.berths[column as usize] {
            Berth::Lower => prices[column as usize].0.is_lt(),
            Berth::Upper => prices[column as usize].0.is_gt(),
            Berth::Core(_) | Berth::Fixed => false,
        };
        let mut wrong: Array<u32> = (0..prices.len() as u32).filter(is_wrong).collect();
        wrong.sort_unstable_by(|&a, &b| prices[b as usize].1.total_cmp(&prices[a as usize].1).then(a.cmp(&b)));
        Ok((!wrong.is_empty()).then_some(Mispriced(wrong)))
    }

    /// How far a point is from the held values, which are 0 in the core.
    fn offset(&self, x: &Vector) -> Vector {
        x.plus_multiple(&-Rational::ONE, &self.held)
    }

    /// Whether a point has every held column at its value.
    pub fn contains(&self, x: &Vector) -> bool {
        self.offset(x).entries().all(|(column, _)| matches!(self.berths[column], Berth::Core(_)))
    }

    /// The entries in the core's columns, by their places there.
    pub fn restrict(&self, x: &Vector) -> Vector {
        let inside = x.entries().filter_map(|(column, value)| match self.berths[column] {
            Berth::Core(place) => Some((place as usize, value.clone())),
            _ => None,
        });
        Vector::from_numerators(inside, x.denominator().clone())
    }

    /// A row in the core's columns, and the sides that the held ones leave it.
    pub fn restrict_row(&self, row: &Row) -> (Vector, Bounds) {
        let (taken, Bounds { lower, upper }) = (row.activity(&self.held), row.sides());
        let left = |side: &Option<Rational>| side.as_ref().map(|side| side - &taken);
        (self.restrict(&row.to_form()), Bounds { lower: left(lower), upper: left(upper) })
    }

    /// The LP's point or ray for one of the core.
    pub fn expand(&self, x: Vector, is_ray: bool) -> Vector {
        if self.columns.len() == self.berths.len() {
            return x;
        }
        let entries = x.entries().map(|(place, value)| (self.columns[place] as usize, value.clone()));
        let spread = Vector::from_numerators(entries, x.denominator().clone());
        if is_ray { spread } else { spread.plus_multiple(&Rational::ONE, &self.held).reduced() }
    }
}

fn held_value(model: &Model, column: usize, berth: Berth) -> Option<Rational> {
    match berth {
        Berth::Core(_) => None,
        Berth::Lower | Berth::Fixed => model.bounds_at(column).lower,
        Berth::Upper => model.bounds_at(column).upper,
    }
}
