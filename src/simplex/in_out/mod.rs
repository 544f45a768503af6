//! In-out queries, for an oracle that gives one dense row a call.
//!
//! The vertex of such rows jumps about, and most of the rows that cut it off are of no use at the optimum. So the
//! queries stay near the best point that is known to be in, and lean towards the outside by as much as has paid off.
//! Now and then the LP of the known rows is solved. Once its value stands still, the oracle is shown the point of its
//! optimal face that is nearest to the best one.

mod normal;
mod projection;
mod region;
mod snap;
mod walk;

use self::region::Region;
use self::walk::Walk;
use super::float::Ending;
use super::float_loop::Licence;
use super::{Goal, Simplex};
use crate::arith::Vector;
use crate::base::Array;
use crate::certificate::{Claim, Multipliers, Reduced, Verified};
use crate::control::{Halt, StopReason};
use crate::model::{Constraint, Sense};
use crate::oracle::{Query, Relaxation, Relaxed, Reply, Session};

/// With fewer columns the vertex does as well. With more, the dense factor of the projection is too large.
const COLUMNS: std::ops::RangeInclusive<usize> = 8..=5000;
/// The oracle's rows are judged by this many of the latest.
const SAMPLE: usize = 16;
/// A row is dense if it holds one column in this many.
const DENSE: usize = 3;
/// An oracle that gives more rows a call than this builds its LP fast enough from vertices.
const MOST_ROWS_PER_CALL: u64 = 2;
/// The vertex gets one more row for every so many columns, since an oracle with few rows is done by then.
const COLUMNS_PER_VERTEX_QUERY: usize = 4;
/// Between two looks at the LP there is a query for every so many columns. More looks cost pivots, and end sooner.
const COLUMNS_PER_QUERY: usize = 8;
const LEAST_ROUND: usize = 8;
/// The next exact bound waits a call for every so many made so far. Each costs an exact solve.
const CALLS_PER_WAIT: u64 = 2;
/// The relative change below which the LP's value stands still.
const STANDSTILL: f64 = 1e-9;

/// Whether the rows of this solve call for in-out queries, and the licence allows them.
pub(super) fn is_due(session: &Session<'_, '_>, licence: Licence) -> bool {
    let (columns, calls, rows) =
        (session.model.column_count(), session.statistics.oracle_calls, session.statistics.oracle_rows);
    let least_rows = (SAMPLE + columns / COLUMNS_PER_VERTEX_QUERY + session.model.row_count()) as u64;
    let latest = session.pool.rows().iter().rev().take(SAMPLE);
    COLUMNS.contains(&columns)
        && (licence.in_out_from..licence.calls).contains(&calls)
        && (least_rows..=MOST_ROWS_PER_CALL * calls).contains(&rows)
        && DENSE * latest.map(|pooled| pooled.row.columns().len()).sum::<usize>() >= SAMPLE * columns
}

/// What came of some queries.
enum Progress {
    Ongoing,
    /// Doubles see no better point.
    Converged,
    /// The vertex must do: doubles have failed, the points run away, or the exact oracle has passed.
    Stuck,
}

impl Simplex {
    /// Ends the solve, or gives `None` and leaves the vertex at least as many calls as have been made so far.
    pub(super) fn in_out(
        &mut self,
        session: &mut Session<'_, '_>,
        goal: Goal<'_>,
        licence: &mut Licence,
    ) -> Result<Option<Verified>, Halt> {
        let ending = self.walk_and_look(session, goal, *licence);
        if matches!(ending, Err(Halt::Stopped(StopReason::OracleCallLimit))) {
            self.exact_optimum(session)?;
        }
        licence.in_out_from = 2 * session.statistics.oracle_calls;
        Ok(ending?.map(|claim| session.check(claim)).transpose()?)
    }

    fn walk_and_look(
        &mut self,
        session: &mut Session<'_, '_>,
        goal: Goal<'_>,
        licence: Licence,
    ) -> Result<Option<Claim>, Halt> {
        let mut walk = Walk::new(session, Region::new(session, SAMPLE)?);
        let round = LEAST_ROUND.max(session.model.column_count() / COLUMNS_PER_QUERY);
        let (mut last_value, mut bound_due) = (f64::NAN, 0);
        while session.statistics.oracle_calls < licence.calls {
            let mut progress = Progress::Ongoing;
            for _ in 0..round {
                if matches!(progress, Progress::Ongoing) && session.statistics.oracle_calls < licence.calls {
                    progress = walk.step(session)?;
                }
            }
            let ending = self.float_loop(session, Licence { calls: 0, ..licence })?;
            let (value, calls) = (self.set.lp.objective(), session.statistics.oracle_calls);
            let stands_still = (value - last_value).abs() <= STANDSTILL * (1.0 + value.abs());
            last_value = if ending == Ending::Optimal { value } else { f64::NAN };
            match (ending, progress) {
                (Ending::Unbounded { .. }, Progress::Ongoing) => {}
                // Float duals prove nothing where columns are free, and a solve that is stopped should have a bound.
                (Ending::Optimal, Progress::Ongoing) if !stands_still => {
                    if calls >= bound_due {
                        bound_due = calls + calls / CALLS_PER_WAIT;
                        self.exact_optimum(session)?;
                    }
                }
                (Ending::Optimal, Progress::Ongoing | Progress::Converged) => {
                    let Some((vertex, duals)) = self.exact_optimum(session)? else { break };
                    if let Some(claim) = try_optimal_face(session, &mut walk, goal, vertex, duals)? {
                        return Ok(Some(claim));
                    }
                }
                _ => break,
            }
        }
        Ok(None)
    }

    /// The vertex and the duals of the known rows. The session keeps the duals, in case the solve is stopped.
    fn exact_optimum(&mut self, session: &mut Session<'_, '_>) -> Result<Option<(Vector, Multipliers)>, Halt> {
        let Relaxed::Optimal { point, duals } = self.solve_known_rows(session)? else { return Ok(None) };
        session.duals_so_far = Some(duals.clone());
        Ok(Some((point, duals)))
    }
}

/// The bounds and rows that the duals weigh, and whether on the upper side. They are tight on just the optimal face.
fn weighted_sides(session: &Session<'_, '_>, duals: &Multipliers) -> Result<Array<(Constraint, bool)>, Halt> {
    let (model, reduced) = (session.model, Reduced::new(&session.evidence(), duals)?);
    let of_columns = (0..model.column_count()).map(|j| (Constraint::Column(j), reduced.sign(Some(model.costs()), j)));
    let signs = of_columns.chain(duals.iter().map(|(key, dual)| (Constraint::Row(key), dual.sign())));
    let maximizes = model.sense() == Sense::Maximize;
    Ok(signs
        .filter(|(_, sign)| sign.is_ne())
        .map(|(constraint, sign)| (constraint, sign.is_gt() == maximizes))
        .collect())
}

/// Shows the oracles an optimum of the known rows. `None` means that they have cut it off.
fn try_optimal_face(
    session: &mut Session<'_, '_>,
    walk: &mut Walk,
    goal: Goal<'_>,
    vertex: Vector,
    duals: Multipliers,
) -> Result<Option<Claim>, Halt> {
    let model = session.model;
    let value = model.cost_of(&vertex);
    if let Some(cutoff) = goal.cutoff.filter(|cutoff| !model.sense().prefers(&(&value + model.constant()), cutoff)) {
        return Ok(Some(Claim::Cutoff { duals, cutoff: cutoff.clone() }));
    }
    let is_optimal = |point: &Vector| model.cost_of(point) == value;
    if let Some(point) = session.record.best_point().filter(|point| is_optimal(point)) {
        return Ok(Some(Claim::Optimal { point: point.clone(), duals }));
    }
    let point = walk.nearest_on_face(session, weighted_sides(session, &duals)?)?.filter(is_optimal).unwrap_or(vertex);
    if session.has_float_oracle() {
        if session.ask_float_about(&Query::from_vector(model.column_count(), &point, false))? != Reply::Passed {
            return Ok(None);
        }
        if goal.bound_only {
            return Ok(Some(Claim::Stopped { point: None, duals: Some(duals) }));
        }
    }
    Ok(match session.ask_exact(&point, false)? {
        Reply::Accepted => Some(Claim::Optimal { point, duals }),
        Reply::Passed => Some(Claim::RelaxationOptimal { point, duals }),
        Reply::Separated(_) => {
            walk.distrust_floats();
            None
        }
    })
}
