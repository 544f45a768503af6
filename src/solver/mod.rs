//! The solver: a model, a pool and the engines' state, with the calls that change, solve and read them.

mod branching;
mod dispatch;
mod edit;
mod estimate;
mod expected_oracles;
mod handover;
mod lineage;
mod node;
mod priced;
mod run;
mod salvage;
mod solution;
mod tableau;
mod tags;
mod trail;
mod within;

use std::sync::Arc;

pub use branching::{Branch, BranchOutcome, TableauRow};
pub(crate) use expected_oracles::OracleKind;
pub use node::NodeState;
pub(crate) use priced::DualLp;
pub use solution::Solution;
pub use tableau::TableauColumn;

use crate::arith::{Interrupt, Pace, Rational};
use crate::base::{Error, Result, fallibly};
use crate::certificate::{Acceptance, Evidence};
use crate::control::{Options, Statistics};
use crate::model::{Model, OracleRow, RowId};
use crate::oracle::{Callbacks, ColumnPool, Pool, Record};
use crate::simplex::Simplex;

/// Solves a model together with the rows of the caller's oracles, and re-solves it warm after changes.
///
/// Callbacks are passed to each solve, so a solver can be forked and sent to another thread.
#[derive(Debug, Default)]
pub struct Solver {
    model: Model,
    options: Options,
    cutoff: Option<Rational>,
    pool: Pool,
    /// What the exact oracle accepted in a solve that stopped, for as long as nothing changes.
    record: Record,
    handover: handover::Handover,
    columns: Arc<ColumnPool>,
    /// Where a solve with a pricing oracle stood when it stopped, for as long as nothing changes.
    pricing: priced::PricingCourse,
    expected_oracles: expected_oracles::ExpectedOracles,
    simplex: Simplex,
    answer: Option<solution::Finding>,
    lineage: lineage::Lineage,
    interrupt: Interrupt,
    statistics: Statistics,
    totals: Statistics,
    revision: u64,
}

/// The clone has the model, the options, the pool, the basis and the solution, and can restore the original's saved
/// states. It has its own interrupt and starts its statistics from zero. If it solves without an oracle that the original
/// had, it only warns in the log: prefer [`Solver::fork`].
impl Clone for Solver {
    fn clone(&self) -> Self {
        Self {
            model: self.model.clone(),
            options: self.options.clone(),
            cutoff: self.cutoff.clone(),
            pool: self.pool.clone(),
            columns: self.columns.clone(),
            expected_oracles: self.expected_oracles.of_clone(),
            simplex: self.simplex.clone(),
            answer: self.answer.clone(),
            lineage: self.lineage.clone(),
            ..Self::default()
        }
    }
}

impl From<Model> for Solver {
    fn from(model: Model) -> Self {
        Self { model, ..Self::default() }
    }
}

impl Solver {
    /// A solver with no columns and no rows.
    pub fn new() -> Self {
        Self::default()
    }

    /// A clone that cannot take the relaxation for the LP: its solves fail with [`Error::State`](crate::Error::State)
    /// until one is given each kind of oracle that this solver's last solve had, or until
    /// [`Solver::declare_oracles`] says otherwise.
    pub fn fork(&self) -> Result<Self> {
        fallibly(|| Ok(Self { expected_oracles: self.expected_oracles.of_fork(), ..self.clone() }))
    }

    /// Says that the oracles of the LP are now those of `callbacks`, ahead of the solve that is given them. Forks wait
    /// for these, and this solver waits for no others. If there is one, the solution ends, since it has not judged it.
    pub fn declare_oracles(&mut self, callbacks: &Callbacks<'_>) {
        for kind in OracleKind::ALL {
            self.declare_oracle(kind, kind.is_in(callbacks));
        }
    }

    /// Removing an oracle leaves the solution, which speaks of the known rows too.
    pub(crate) fn declare_oracle(&mut self, kind: OracleKind, is_present: bool) {
        self.expected_oracles.set(kind, is_present);
        self.pool.has_outside_columns |= self.expected_oracles.has_pricer();
        if is_present {
            self.answer = None;
            self.revision += 1;
        }
    }

    /// The explicit part of the LP.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The options.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The options, to be changed. That leaves the solution readable.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    /// The objective value at which a solve gives up.
    pub fn cutoff(&self) -> Option<&Rational> {
        self.cutoff.as_ref()
    }

    /// Makes solves end as [`Status::Cutoff`](crate::Status::Cutoff) as soon as duals prove that the optimum is no
    /// better than `cutoff`. That leaves the solution readable.
    pub fn set_cutoff(&mut self, cutoff: Option<Rational>) {
        self.cutoff = cutoff;
    }

    /// A handle that stops this solver's solves from any thread.
    #[must_use = "this only gives the handle; its `raise` interrupts"]
    pub fn interrupt(&self) -> Interrupt {
        self.interrupt.clone()
    }

    /// The answer of the last solve, unless the LP has changed since.
    pub fn solution(&self) -> Result<Solution<'_>> {
        let missing = || Error::State("there is no solution: the LP has not been solved since it last changed".into());
        Ok(Solution::new(&self.model, self.pool(), &self.simplex, self.answer.as_ref().ok_or_else(missing)?))
    }

    /// The statistics of the last solve or strong branching.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// The statistics of all of them together.
    pub fn total_statistics(&self) -> &Statistics {
        &self.totals
    }

    /// A number that grows with every change to the LP, every declared oracle and every solve. A wrapper that keeps it
    /// beside a result can tell whether the result is still the solver's.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// The pooled oracle rows, in increasing order of id.
    pub fn pool(&self) -> &[OracleRow] {
        self.pool.rows()
    }

    /// A pooled row.
    pub fn pool_row(&self, id: RowId) -> Result<&OracleRow> {
        self.pool.find(id)
    }

    /// The number of solves since a pooled row was last tight or last returned.
    pub fn pool_row_age(&self, id: RowId) -> Result<u64> {
        self.pool.find_age(id)
    }

    /// About how much memory the pool holds.
    pub fn pool_bytes(&self) -> usize {
        self.pool.bytes()
    }

    /// A solver for a side question, with the same model, options and interrupt.
    pub(crate) fn sibling(&self) -> Self {
        Self { options: self.options.clone(), interrupt: self.interrupt.clone(), ..Self::from(self.model.clone()) }
    }

    /// Counts a sibling's last solve as part of this solver's.
    pub(crate) fn count_work_of(&mut self, sibling: &Self) {
        self.statistics.absorb(&sibling.statistics);
        self.totals.absorb(&sibling.statistics);
    }

    /// The known rows, for computing with outside a solve.
    pub(crate) fn evidence<'a>(&'a self, pace: &'a Pace) -> Evidence<'a> {
        let acceptance = Acceptance::Record { points: &[], rays: &[] };
        Evidence { model: &self.model, oracle_rows: self.pool.rows(), acceptance, pace }
    }

    /// Forgets everything that spoke of the LP as it was.
    fn changed(&mut self) {
        self.answer = None;
        self.simplex.forget_stop();
        (self.record, self.handover, self.pricing) = Default::default();
        self.revision += 1;
    }
}
