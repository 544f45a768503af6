//! How rows come into the working set, from the pool and the float oracle, and how they leave it again.

use std::cell::LazyCell;
use std::ops::Range;
use std::time::Instant;

use super::in_out;
use super::tuning::*;
use super::working::WorkingSet;
use super::working::readout::{self, FloatVector};
use crate::arith::{Lookup, Rational, scatter};
use crate::base::{Array, array};
use crate::certificate::Evidence;
use crate::control::{Halt, Meter, Statistics};
use crate::model::{BasisStatus, Constraint, OracleRow, RowId, RowKey};
use crate::oracle::{Oracles, Reply};

/// The rows that are known, and whatever can be asked for more.
pub(super) trait RowSource {
    fn evidence(&self) -> Evidence<'_>;

    fn may_ask(&self, _: &Statistics) -> bool {
        false
    }

    /// Asks about a point or a ray, and gives the first id of the rows that the pool has gained, if it has.
    fn ask(&mut self, _: &FloatVector, _is_ray: bool, _: &mut Meter<'_>) -> Result<Option<RowId>, Halt> {
        Ok(None)
    }
}

impl RowSource for Evidence<'_> {
    fn evidence(&self) -> Evidence<'_> {
        *self
    }
}

/// The float oracle, if there is one, within a `budget` of calls and until in-out queries are due.
pub(super) struct FloatOracle<'a, 'o> {
    oracles: &'a mut Oracles<'o>,
    budget: u64,
    in_out: Range<u64>,
}

impl<'a, 'o> FloatOracle<'a, 'o> {
    pub fn new(oracles: &'a mut Oracles<'o>, budget: u64, in_out: Range<u64>) -> Self {
        Self { oracles, budget, in_out }
    }
}

impl RowSource for FloatOracle<'_, '_> {
    fn evidence(&self) -> Evidence<'_> {
        self.oracles.evidence()
    }

    fn may_ask(&self, done: &Statistics) -> bool {
        self.oracles.has_float_oracle()
            && done.oracle_calls < self.budget
            && !in_out::is_due(&self.evidence(), done, &self.in_out)
    }

    fn ask(&mut self, x: &FloatVector, is_ray: bool, meter: &mut Meter<'_>) -> Result<Option<RowId>, Halt> {
        let first_new = self.oracles.pool.next_id();
        let reply = self.oracles.ask_float(&x.support, &x.values, is_ray, meter)?;
        Ok(matches!(reply, Reply::Separated(_)).then_some(first_new))
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Intake {
    /// The float objective that must be passed before idle rows are retired again.
    record_objective: Option<f64>,
    /// The rounds so far, and the rows that have come since the last one that counted.
    rounds: usize,
    arrivals: usize,
}

impl Intake {
    /// Brings in rows that cut off the float point, or a ray given by variable, and tells whether there were any.
    pub fn separate(
        &mut self,
        set: &mut WorkingSet<f64>,
        rows: &mut dyn RowSource,
        ray: Option<Array<f64>>,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Halt> {
        let (may_ask, is_ray) = (rows.may_ask(&meter.statistics), ray.is_some());
        let x = readout::unscale(set, &ray.unwrap_or_else(|| set.lp.values()));
        let mut violated = violated_rows(set, &rows.evidence(), RowId(0), &x, is_ray)?;
        if violated.is_empty()
            && may_ask
            && let Some(first_new) = rows.ask(&x, is_ray, meter)?
        {
            violated = violated_rows(set, &rows.evidence(), first_new, &x, is_ray)?;
        }
        Ok(!violated.is_empty() && self.admit(set, violated, !is_ray, &rows.evidence(), meter)?)
    }

    /// Brings in rows, and tells whether any was outside. Rows that cut off the point take the place of idle ones.
    pub fn admit(
        &mut self,
        set: &mut WorkingSet<f64>,
        rows: Array<Constraint>,
        cut_off_point: bool,
        evidence: &Evidence<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Halt> {
        let start = Instant::now();
        (self.rounds, self.arrivals) = (self.rounds + 1, self.arrivals + rows.len());
        // A vertex that moves for one row at a time soon needs again what it has just left.
        if cut_off_point && set.lp.has_values() && (self.rounds <= BRISK_ROUNDS || self.arrivals >= ROWS_PER_ROUND) {
            self.arrivals = 0;
            self.retire_idle_rows(set);
        }
        let grew = set.bring_in(evidence, rows)?;
        meter.statistics.intake_seconds += start.elapsed().as_secs_f64();
        Ok(grew)
    }

    /// Returns long-slack oracle rows to the pool. That happens only at a record objective value, so it cannot cycle.
    fn retire_idle_rows(&mut self, set: &mut WorkingSet<f64>) {
        let (values, mut idle) = (set.lp.values(), Array::new());
        for (index, row) in set.rows.iter_mut().enumerate().filter(|(_, row)| matches!(row.key, RowKey::Oracle(_))) {
            let variable = set.lp.logical(index);
            let (data, value) = (set.lp.variable(variable), values[variable]);
            let is_slack = set.lp.statuses()[variable] == BasisStatus::Basic
                && (value - data.lower).min(data.upper - value) > IDLE_SLACK;
            row.idle = if is_slack { row.idle + 1 } else { 0 };
            idle.extend((row.idle >= IDLE_ROUNDS).then_some(variable));
        }
        let objective = set.lp.objective();
        if idle.len() >= IDLE_BATCH.max(set.rows.len() / ROWS_PER_IDLE_ROW)
            && self.record_objective.is_none_or(|record| objective > record)
        {
            self.record_objective = Some(objective + RECORD_MARGIN * (1.0 + objective.abs()));
            let mut keep = array![true; set.members.len()];
            idle.into_iter().for_each(|variable| keep[variable] = false);
            set.retain(&keep);
        }
    }
}

/// The pooled rows from `first` on that are outside and that `x` violates, the worst ones if there are very many.
fn violated_rows(
    set: &WorkingSet<f64>,
    evidence: &Evidence<'_>,
    first: RowId,
    x: &FloatVector,
    is_ray: bool,
) -> Result<Array<Constraint>, Halt> {
    let (rows, columns) = (evidence.oracle_rows, evidence.model.column_count());
    let name = |row: &OracleRow| Constraint::Row(RowKey::Oracle(row.id));
    let (lookup, mut violated) = (LazyCell::new(|| Lookup::new(&x.support)), Array::new());
    let (is_dense, dense) =
        (columns <= DENSE_POINT * x.support.len(), LazyCell::new(|| scatter(columns, &x.support, &x.values)));
    let later = &rows[rows.partition_point(|row| row.id < first)..];
    for pooled in later.iter().filter(|row| set.variable_of(name(row)).is_none()) {
        evidence.pace.poll()?;
        let (terms, sides) = (pooled.row.terms(), pooled.row.sides());
        let (activity, size) = if is_dense { terms.dot_dense(&dense) } else { terms.dot_doubles(&x.values, &lookup) };
        let side = |side: &Rational| if is_ray { 0.0 } else { side.approximate() };
        let below = sides.lower.as_ref().map_or(0.0, |lower| side(lower) - activity);
        let violation = sides.upper.as_ref().map_or(below, |upper| below.max(activity - side(upper)));
        if violation > PRIMAL_TOLERANCE * size {
            violated.push((violation / size, name(pooled)));
        }
    }
    let most = ENTERING_ROWS + set.rows.len();
    if violated.len() > most {
        violated.sort_by(|a, b| b.0.total_cmp(&a.0));
        violated.truncate(most);
    }
    Ok(violated.into_iter().map(|row| row.1).collect())
}
