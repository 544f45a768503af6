//! The cut loop in doubles: pivot, bring in violated rows from the pool and the float oracle, and price columns.

use std::time::Instant;

use super::Simplex;
use super::float::Ending;
use super::monitor::Watch;
use super::readout::FloatVector;
use super::tuning::*;
use crate::arith::{Lookup, Rational};
use crate::base::{Array, array};
use crate::control::Halt;
use crate::model::{BasisStatus, Constraint, OracleRow, RowId, RowKey};
use crate::oracle::{Reply, Session};

/// What the float loop may do beside working on the known rows.
#[derive(Clone, Copy, Default)]
pub(super) struct Licence {
    /// Ask the float oracle while the calls of this solve are fewer than this.
    pub calls: u64,
    /// Give up once the float objective passes this.
    pub limit: Option<f64>,
    /// From this many calls on, give way to in-out queries if the oracle's rows call for them.
    pub in_out_from: u64,
}

impl Simplex {
    /// One run of the float simplex method on the working set as it is.
    pub(super) fn pivot(&mut self, session: &mut Session<'_, '_>, limit: Option<f64>) -> Result<Ending, Halt> {
        let (start, estimate) = (Instant::now(), self.set.true_objective(session.model));
        let mut watch = Watch::new(session);
        watch.estimate = Some(&estimate);
        self.has_duals = true;
        let ending = self.set.lp.presolve(limit, &mut watch).and_then(|()| self.set.lp.solve(limit, &mut watch));
        session.statistics.pivot_seconds += start.elapsed().as_secs_f64();
        ending
    }

    /// Runs until floats see no violated row and no column worth bringing in.
    pub(super) fn float_loop(&mut self, session: &mut Session<'_, '_>, licence: Licence) -> Result<Ending, Halt> {
        if self.unfinished_rung.is_some() {
            return Ok(Ending::Failed);
        }
        let mut priced_at = session.statistics.iterations;
        loop {
            let ending = self.pivot(session, licence.limit)?;
            let may_ask = session.has_float_oracle()
                && session.statistics.oracle_calls < licence.calls
                && !super::in_out::is_due(session, licence);
            let estimate = self.set.true_objective(session.model)(self.set.lp.objective());
            session.log(|done| {
                let (rows, columns) = self.size();
                format!(
                    "{} pivots, {} oracle calls, {rows} rows, {columns} columns: about {estimate:.9e}",
                    done.iterations, done.oracle_calls
                )
            });
            session.report((ending == Ending::Optimal).then_some(estimate))?;
            let grew = match ending {
                Ending::Optimal if self.is_pricing_due(session, priced_at) => {
                    priced_at = session.statistics.iterations;
                    self.price(session, None)? || self.separate(session, None, may_ask)?
                }
                Ending::Optimal => self.separate(session, None, may_ask)? || self.price(session, None)?,
                Ending::Unbounded { variable, rising } => {
                    let mut ray = self.set.lp.edge_direction(variable);
                    ray.iter_mut().for_each(|value| *value *= if rising { 1.0 } else { -1.0 });
                    self.separate(session, Some(&ray), may_ask)? || self.separate(session, None, false)?
                }
                Ending::Infeasible { variable, below } => self.price(session, Some((variable, below)))?,
                Ending::PastLimit => self.price(session, None)?,
                Ending::Failed => false,
            };
            if !grew {
                return Ok(ending);
            }
            session.afford(self.set.lp.bytes())?;
        }
    }

    /// Brings in rows that cut off the float point, or a ray given by variable, and tells whether there were any.
    fn separate(&mut self, session: &mut Session<'_, '_>, ray: Option<&[f64]>, may_ask: bool) -> Result<bool, Halt> {
        if session.pool.rows().is_empty() && !may_ask {
            return Ok(false);
        }
        let values = ray.map_or_else(|| self.set.lp.values(), Array::from);
        let x = self.set.unscale(&values);
        let mut violated = self.violated_rows(session, &x, ray.is_some(), RowId(0))?;
        if violated.is_empty() && may_ask {
            let first_new = session.pool.next_id();
            if let Reply::Separated(_) = session.ask_float(&x.support, &x.values, ray.is_some())? {
                violated = self.violated_rows(session, &x, ray.is_some(), first_new)?;
            }
        }
        if violated.is_empty() {
            return Ok(false);
        }
        let start = Instant::now();
        if ray.is_none() {
            self.retire_idle_rows(&values);
        }
        let grew = self.set.bring_in(&session.evidence(), violated)?;
        session.statistics.intake_seconds += start.elapsed().as_secs_f64();
        Ok(grew)
    }

    /// The pooled rows from `first` on that are outside and that `x` violates, the worst ones if there are very many.
    fn violated_rows(
        &self,
        session: &mut Session<'_, '_>,
        x: &FloatVector,
        is_ray: bool,
        first: RowId,
    ) -> Result<Array<Constraint>, Halt> {
        let (start, rows) = (Instant::now(), session.pool.rows());
        let name = |row: &OracleRow| Constraint::Row(RowKey::Oracle(row.id));
        let (lookup, mut violated) = (std::cell::LazyCell::new(|| Lookup::new(&x.support)), Array::new());
        let is_dense = session.model.column_count() <= DENSE_POINT * x.support.len();
        let dense =
            std::cell::LazyCell::new(|| crate::arith::scatter(session.model.column_count(), &x.support, &x.values));
        for pooled in rows[rows.partition_point(|row| row.id < first)..]
            .iter()
            .filter(|row| self.set.variable_of(name(row)).is_none())
        {
            session.pace.poll()?;
            let (terms, sides) = (pooled.row.terms(), pooled.row.sides());
            let (activity, size) = match is_dense {
                true => terms.dot_dense(&dense),
                false => terms.dot_doubles(&x.values, &lookup),
            };
            let side = |side: &Rational| if is_ray { 0.0 } else { side.approximate() };
            let below = sides.lower.as_ref().map_or(0.0, |lower| side(lower) - activity);
            let violation = sides.upper.as_ref().map_or(below, |upper| below.max(activity - side(upper)));
            if violation > PRIMAL_TOLERANCE * size {
                violated.push((violation / size, name(pooled)));
            }
        }
        let most = ENTERING_ROWS + self.set.rows.len();
        if violated.len() > most {
            violated.sort_by(|a, b| b.0.total_cmp(&a.0));
            violated.truncate(most);
        }
        session.statistics.intake_seconds += start.elapsed().as_secs_f64();
        Ok(violated.into_iter().map(|row| row.1).collect())
    }

    /// Returns long-slack oracle rows to the pool. That happens only at a record objective value, so it cannot cycle.
    pub(super) fn retire_idle_rows(&mut self, values: &[f64]) {
        let (set, mut idle) = (&mut self.set, Array::new());
        for (index, row) in set.rows.iter_mut().enumerate().filter(|(_, row)| matches!(row.key, RowKey::Oracle(_))) {
            let variable = set.lp.logical(index);
            let (data, value) = (set.lp.variable(variable), values[variable]);
            let is_slack = set.lp.statuses()[variable] == BasisStatus::Basic
                && (value - data.lower).min(data.upper - value) > 1e-6;
            row.idle = if is_slack { row.idle + 1 } else { 0 };
            idle.extend((row.idle >= IDLE_ROUNDS).then_some(variable));
        }
        let objective = set.lp.objective();
        if idle.len() >= IDLE_BATCH.max(set.rows.len() / 20)
            && self.record_objective.is_none_or(|record| objective > record)
        {
            self.record_objective = Some(objective + 1e-9 * (1.0 + objective.abs()));
            let mut keep = array![true; set.members.len()];
            idle.into_iter().for_each(|variable| keep[variable] = false);
            set.retain(&keep);
        }
    }

    /// Whether it still pays to leave columns out, now that the oracle's rows have come in.
    fn pricing_pays(&self, session: &Session<'_, '_>) -> bool {
        session.model.column_count() >= COLUMNS_PER_WORKING_ROW * self.set.rows.len()
    }

    /// Whether the pivots since `priced_at` have cost several times what pricing does. A long cut loop on too few columns
    /// collects rows that the whole LP does not need, and has no good bound to show when it is stopped.
    fn is_pricing_due(&self, session: &Session<'_, '_>, priced_at: u64) -> bool {
        if self.set.columns.len() == session.model.column_count() {
            return false;
        }
        let pivoting = (session.statistics.iterations - priced_at) as usize * self.set.members.len();
        let pricing =
            session.model.column_count() + self.set.rows.iter().map(|row| row.row.columns().len()).sum::<usize>();
        !self.pricing_pays(session) || pivoting > PIVOTING_PER_PRICING * pricing
    }

    /// Brings in columns that improve the objective, or that can mend a basic variable that is below or above its
    /// bound, and tells whether there were any.
    fn price(&mut self, session: &mut Session<'_, '_>, infeasible: Option<(usize, bool)>) -> Result<bool, Halt> {
        if self.set.columns.len() == session.model.column_count() {
            return Ok(false);
        }
        let start = Instant::now();
        let farkas: Option<Array<f64>> = infeasible.map(|(variable, below)| {
            self.set.tableau_multipliers(variable).into_iter().map(|y| if below { y } else { -y }).collect()
        });
        let columns = match self.pricing_pays(session) {
            true => self.set.price(session.model, farkas.as_deref(), &session.pace)?,
            false => (0..session.model.column_count() as u32).collect(),
        };
        let grew =
            self.set.bring_in(&session.evidence(), columns.into_iter().map(|j| Constraint::Column(j as usize)))?;
        self.record_objective = self.record_objective.filter(|_| !grew);
        session.statistics.pricing_rounds += 1;
        session.statistics.pricing_seconds += start.elapsed().as_secs_f64();
        Ok(grew)
    }
}
