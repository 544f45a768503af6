//! When `auto` takes an LP from one engine and gives it to the other.
//!
//! Simplex begins. At a few checkpoints its bound is looked at, and analytic centres take over if that has not moved
//! since the last. Should they fail, simplex has the rest of its budget. After that the recursion runs.
//!
//! `geometric` has one such turn: simplex gets its budget before a recursion that would take minutes after the centres.

use crate::arith::Rational;
use crate::certificate::{Evidence, Verified};
use crate::control::{Halt, Meter, Options};
use crate::geometric::{self, Geometric, Inquiry, Remit};
use crate::oracle::{Oracles, Relaxation, Relaxed};
use crate::simplex::{Aim, Simplex};

/// The oracle calls that `auto` leaves to simplex beside n², so that a small LP is not handed over for its far points.
const LEAST_CALL_BUDGET: u64 = 200;
/// The first checkpoint of an LP with one cost. With no bound by then it is a Lagrangian dual, whose known rows have no
/// vertex until there are n of them, and whose rays bring rows of no use.
const FIRST_CHECKPOINT: u64 = 2;
/// With fewer columns than this the vertex does as well.
const LEAST_COLUMNS: usize = 16;
/// The other checkpoints start at this many calls a column beside [`LEAST_CALL_BUDGET`], and then double.
const CALLS_PER_COLUMN: u64 = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Turn {
    #[default]
    Simplex,
    Centres,
    SimplexAgain,
    /// Simplex again, under `geometric`.
    Interlude,
    Geometric,
}

/// What a stopped solve keeps outside the simplex engine. It holds while the LP is the same and the pool only grows.
#[derive(Debug, Default)]
pub(super) struct Handover {
    geometric: Geometric,
    turn: Turn,
    /// The oracle calls that simplex has had, and how many those were at the last checkpoint.
    simplex_calls: u64,
    checked_calls: u64,
    /// The optimum of the known rows at that checkpoint.
    bound: Option<Rational>,
}

/// The calls of one oracle that `auto` leaves to simplex, where its queries have this many entries.
pub(super) fn call_budget(options: &Options, dimension: usize) -> u64 {
    options.handover_calls.unwrap_or((dimension as u64).pow(2) + LEAST_CALL_BUDGET)
}

fn suits_geometric(evidence: &Evidence<'_>, options: &Options) -> bool {
    geometric::fits(evidence) || geometric::has_centres(evidence, options)
}

impl Handover {
    /// The method `geometric`. `None` leaves the rest to simplex.
    pub fn by_choice(
        &mut self,
        simplex: &mut Simplex,
        oracles: &mut Oracles<'_>,
        meter: &mut Meter<'_>,
        aim: Aim<'_>,
    ) -> Result<Option<Verified>, Halt> {
        if !geometric::has_centres(&oracles.evidence(), meter.options) {
            return self.by_geometric(simplex, oracles, meter, aim, Remit::All);
        }
        if !matches!(self.turn, Turn::Interlude | Turn::Geometric) {
            let verified = self.by_geometric(simplex, oracles, meter, aim, Remit::SmallCores)?;
            if verified.is_some() || !self.geometric.is_waiting() {
                return Ok(verified);
            }
            meter.log(|_| "the recursion would be large: the simplex engine has a turn before it".into());
            self.turn = Turn::Interlude;
        }
        self.by_turns(simplex, oracles, meter, aim)
    }

    fn by_geometric(
        &mut self,
        simplex: &mut Simplex,
        oracles: &mut Oracles<'_>,
        meter: &mut Meter<'_>,
        aim: Aim<'_>,
        remit: Remit,
    ) -> Result<Option<Verified>, Halt> {
        self.geometric.solve(&mut Inquiry { oracles, meter, relaxation: simplex, cutoff: aim.cutoff }, remit)
    }

    /// `None` leaves the rest to simplex: the oracle has passed, or the LP is too large for the geometric engine.
    pub fn by_turns(
        &mut self,
        simplex: &mut Simplex,
        oracles: &mut Oracles<'_>,
        meter: &mut Meter<'_>,
        aim: Aim<'_>,
    ) -> Result<Option<Verified>, Halt> {
        loop {
            let verified = match self.turn {
                Turn::Simplex | Turn::SimplexAgain | Turn::Interlude => {
                    self.take_simplex_turn(simplex, oracles, meter, aim)?
                }
                Turn::Centres => {
                    self.by_geometric(simplex, oracles, meter, aim, Remit::Centres).inspect(|verified| {
                        self.turn = if verified.is_some() { Turn::Centres } else { Turn::SimplexAgain };
                    })?
                }
                Turn::Geometric => {
                    let fits = suits_geometric(&oracles.evidence(), meter.options);
                    return if fits { self.by_geometric(simplex, oracles, meter, aim, Remit::All) } else { Ok(None) };
                }
            };
            if verified.is_some() {
                return Ok(verified);
            }
        }
    }

    /// Runs simplex up to the next checkpoint or the end of its budget, and settles whose turn it is then.
    fn take_simplex_turn(
        &mut self,
        simplex: &mut Simplex,
        oracles: &mut Oracles<'_>,
        meter: &mut Meter<'_>,
        aim: Aim<'_>,
    ) -> Result<Option<Verified>, Halt> {
        let (options, before) = (meter.options, meter.statistics.oracle_calls);
        let budget = call_budget(options, oracles.model.column_count());
        let has_checkpoints = self.turn == Turn::Simplex
            && options.handover_calls.is_none()
            && geometric::has_centres(&oracles.evidence(), options);
        let end = if has_checkpoints { self.next_checkpoint(&oracles.evidence()).min(budget) } else { budget };
        if self.simplex_calls < end || end == 0 {
            let call_budget = Some(before.saturating_add(end.saturating_sub(self.simplex_calls)));
            let ending = simplex.solve(oracles, meter, Aim { call_budget, ..aim });
            self.simplex_calls += meter.statistics.oracle_calls - before;
            if let Some(verified) = ending? {
                return Ok(Some(verified));
            }
        }
        meter.pace.poll()?;
        let evidence = oracles.evidence();
        if self.simplex_calls >= budget {
            self.turn = Turn::Geometric;
        } else if self.has_stalled(simplex, &evidence, meter)? {
            self.turn = Turn::Centres;
        } else {
            return Ok(None);
        }
        if suits_geometric(&evidence, options) {
            meter.statistics.handovers += 1;
            meter.log(|_| format!("handing over to the geometric engine after {} oracle calls", self.simplex_calls));
        }
        Ok(None)
    }

    fn next_checkpoint(&self, evidence: &Evidence<'_>) -> u64 {
        let (model, columns) = (evidence.model, evidence.model.column_count());
        let has_one_cost = || (0..columns).filter(|&column| !model.costs().is_zero(column)).take(2).count() == 1;
        let has_free_column = || model.lowers().doubles().iter().any(|lower| lower.is_infinite());
        match self.checked_calls {
            0 if columns >= LEAST_COLUMNS && has_one_cost() && has_free_column() => FIRST_CHECKPOINT,
            calls => (2 * calls).max(CALLS_PER_COLUMN * columns as u64 + LEAST_CALL_BUDGET),
        }
    }

    /// Whether the known rows bound the objective no better than at the last checkpoint, or not at all.
    fn has_stalled(
        &mut self,
        simplex: &mut Simplex,
        evidence: &Evidence<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Halt> {
        let bound = match simplex.solve_known_rows(evidence, meter)? {
            Relaxed::Optimal { point, .. } => Some(evidence.model.cost_of(&point)),
            Relaxed::Unbounded { .. } | Relaxed::Infeasible { .. } => None,
        };
        self.checked_calls = self.simplex_calls;
        Ok(std::mem::replace(&mut self.bound, bound) == self.bound)
    }
}
