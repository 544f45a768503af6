//! When in-out queries start, and how they alternate with looks at the LP of the known rows.

use std::ops::Range;

use super::region::Region;
use super::walk::{Headway, Walk};
use crate::arith::Vector;
use crate::certificate::{Claim, Evidence, Multipliers};
use crate::control::{Halt, Meter, Statistics};
use crate::oracle::{Oracles, Query, Reply, weighted_sides};
use crate::simplex::aim::Aim;
use crate::simplex::float::Ending;

/// With fewer columns the vertex does as well. With more, the dense factor of the projection is too large.
const COLUMNS: std::ops::RangeInclusive<usize> = 8..=5000;
/// The oracle's rows are judged by this many of the latest.
const SAMPLE: usize = 16;
/// A row is dense if it holds one column in this many.
const DENSE: usize = 3;
/// Sparse rows do as well if each moves the vertex by this many pivots, up to this many columns. Beyond those, dense
/// projections cost more than sparse pivots.
const PIVOTS_PER_CALL: u64 = 6;
const MOST_SPARSE_COLUMNS: usize = 1000;
/// An oracle that gives more rows a call than this builds its LP fast enough from vertices.
const MOST_ROWS_PER_CALL: u64 = 2;
/// The vertex gets one more row for every so many columns, since an oracle with few rows is done by then.
const COLUMNS_PER_VERTEX_QUERY: usize = 4;
/// Between two looks at the LP there is a query for every so many columns. More looks cost pivots, and end sooner.
const COLUMNS_PER_QUERY: usize = 8;
const LEAST_ROUND: usize = 8;
/// The next exact bound waits a call for every so many made so far. Each costs an exact solve.
const CALLS_PER_WAIT: u64 = 2;
/// After this many tries at the optimal face have failed, the float oracle gets this many vertices before the next,
/// and twice as many each time.
const BRISK_TRIES: u32 = 2;
const FIRST_RESPITE: u64 = 16;
/// The relative change below which the LP's value stands still.
const STANDSTILL: f64 = 1e-9;

/// Whether the rows of this solve call for in-out queries, and its number of oracle calls is among the `allowed`.
pub(in crate::simplex) fn is_due(evidence: &Evidence<'_>, done: &Statistics, allowed: &Range<u64>) -> bool {
    let columns = evidence.model.column_count();
    let least_rows = (SAMPLE + columns / COLUMNS_PER_VERTEX_QUERY + evidence.model.row_count()) as u64;
    let latest = evidence.oracle_rows.iter().rev().take(SAMPLE);
    COLUMNS.contains(&columns)
        && allowed.contains(&done.oracle_calls)
        && (least_rows..=MOST_ROWS_PER_CALL * done.oracle_calls).contains(&done.oracle_rows)
        && (DENSE * latest.map(|pooled| pooled.row.columns().len()).sum::<usize>() >= SAMPLE * columns
            || columns <= MOST_SPARSE_COLUMNS && done.iterations >= PIVOTS_PER_CALL * done.oracle_calls)
}

/// Whether the LP of the known rows is worth solving exactly.
pub(in crate::simplex) enum Look {
    Later,
    /// Float duals prove nothing where columns are free, and a solve that is stopped should have a bound.
    ForBound,
    ForOptimum,
    /// The vertex must take over.
    NoMore,
}

pub(in crate::simplex) struct InOut {
    walk: Walk,
    /// What came of the last round.
    headway: Headway,
    /// The float LP's value after the round before.
    last_value: f64,
    /// The oracle calls at which the next exact bound is due.
    bound_due: u64,
    /// The tries at the optimal face so far.
    tries: u32,
}

impl InOut {
    pub fn new(evidence: &Evidence<'_>, best_point: Option<&Vector>) -> Result<Self, Halt> {
        let walk = Walk::new(Region::new(evidence, SAMPLE)?, best_point);
        let mut bounds = evidence.model.lowers().doubles().iter().zip(evidence.model.uppers().doubles());
        let bound_due =
            if bounds.any(|(lower, upper)| lower.is_infinite() && upper.is_infinite()) { 0 } else { u64::MAX };
        Ok(Self { walk, headway: Headway::Ongoing, last_value: f64::NAN, bound_due, tries: 0 })
    }

    /// Makes a round of queries, within a `budget` of oracle calls.
    pub fn walk(&mut self, oracles: &mut Oracles<'_>, meter: &mut Meter<'_>, budget: u64) -> Result<(), Halt> {
        self.headway = Headway::Ongoing;
        for _ in 0..LEAST_ROUND.max(oracles.model.column_count() / COLUMNS_PER_QUERY) {
            if self.headway == Headway::Ongoing && meter.statistics.oracle_calls < budget {
                self.headway = self.walk.step(oracles, meter)?;
            }
        }
        Ok(())
    }

    /// Takes the ending and the value of the float LP after a round, and the oracle calls so far.
    pub fn judge(&mut self, ending: Ending, value: f64, calls: u64) -> Look {
        let stands_still = (value - self.last_value).abs() <= STANDSTILL * (1.0 + value.abs());
        self.last_value = if ending == Ending::Optimal { value } else { f64::NAN };
        match (ending, self.headway) {
            (Ending::Unbounded { .. }, Headway::Ongoing) => Look::Later,
            (Ending::Optimal, Headway::Ongoing) if !stands_still && calls < self.bound_due => Look::Later,
            (Ending::Optimal, Headway::Ongoing) if !stands_still => {
                self.bound_due = calls + calls / CALLS_PER_WAIT;
                Look::ForBound
            }
            (Ending::Optimal, Headway::Ongoing | Headway::Converged) => Look::ForOptimum,
            _ => Look::NoMore,
        }
    }

    /// The float queries at vertices that follow a try which has failed. Where the known rows slope too gently for
    /// doubles, each try brings one row for several exact solves, and a vertex brings one for a few pivots.
    pub fn respite(&self) -> u64 {
        self.tries.checked_sub(BRISK_TRIES).map_or(0, |doublings| FIRST_RESPITE << doublings.min(20))
    }

    /// Shows the oracles an optimum of the known rows. `None` means that they have cut it off.
    pub fn try_optimal_face(
        &mut self,
        oracles: &mut Oracles<'_>,
        meter: &mut Meter<'_>,
        aim: Aim<'_>,
        vertex: Vector,
        duals: Multipliers,
    ) -> Result<Option<Claim>, Halt> {
        let (model, evidence) = (oracles.model, oracles.evidence());
        if let Some(cutoff) = aim.cutoff_reached_at(model, &vertex) {
            return Ok(Some(Claim::Cutoff { duals, cutoff: cutoff.clone() }));
        }
        let value = model.cost_of(&vertex);
        self.tries += 1;
        let is_optimal = |point: &Vector| model.cost_of(point) == value;
        if let Some(point) = oracles.record.best_point().filter(|point| is_optimal(point)) {
            return Ok(Some(Claim::Optimal { point: point.clone(), duals }));
        }
        let nearest = self.walk.nearest_on_face(&evidence, weighted_sides(&evidence, &duals)?)?;
        let point = nearest.filter(is_optimal).unwrap_or(vertex);
        if oracles.has_float_oracle() {
            if oracles.ask_float_about(&Query::from_vector(model.column_count(), &point, false), meter)?
                != Reply::Passed
            {
                return Ok(None);
            }
            if aim.bound_only {
                return Ok(Some(Claim::Stopped { point: None, duals: Some(duals) }));
            }
        }
        Ok(match oracles.ask_exact(&point, false, meter)? {
            Reply::Accepted => Some(Claim::Optimal { point, duals }),
            Reply::Passed => Some(Claim::RelaxationOptimal { point, duals }),
            Reply::Separated(_) => {
                self.walk.distrust_floats();
                None
            }
        })
    }
}
