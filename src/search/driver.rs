//! The face of the search.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::callbacks::{SearchCallbacks, SearchProgress};
use super::engine::SearchEngine;
use super::oversight::progress_of;
use super::proof::write_tree_proof;
use super::state::{IntegerProgram, Tree};
use super::stored::{read_checkpoint, write_checkpoint};
use crate::arith::{Interrupt, Rational, Vector};
use crate::base::{Array, Error, Result, StdVec, catch_exhaustion, check_index, fallibly};
use crate::certificate::Status;
use crate::control::{Options, Statistics, StopReason};
use crate::formats::{write_file, write_stream};
use crate::model::{Model, Scope, check_number};
use crate::solver::Solver;

/// Exact branch-and-cut: finds the best point of a model whose integer columns are integers, and proves it.
///
/// It can be run again after a stop, and goes on where it was. All that it reports is proven, given that the oracles
/// told the truth.
#[derive(Debug)]
pub struct Search {
    engine: SearchEngine,
    options: Options,
    stop_reason: Option<StopReason>,
}

impl Search {
    /// A search on a copy of the solver: its model with the integer marks, its pool, cutoff, basis and options. If the
    /// solver's last solve had an oracle, each run needs one too.
    pub fn new(solver: &Solver) -> Result<Self> {
        let mut copy = solver.fork()?;
        fallibly(|| {
            // A local row holds within the present bounds, and so in the whole tree.
            let local = solver.pool().iter().filter(|pooled| pooled.scope == Scope::Local);
            copy.add_pool_rows(
                Array::from_iter(local.map(|pooled| (pooled.row.clone(), pooled.tag, Scope::Global))).into(),
            )?;
            Ok(Self {
                options: solver.options().clone(),
                engine: SearchEngine::new(IntegerProgram::new(copy)),
                stop_reason: None,
            })
        })
    }

    /// The model, as it was given.
    pub fn model(&self) -> &Model {
        self.engine.program.model()
    }

    /// The options.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The options, to be changed. The limits hold for each run anew.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    /// A handle that stops this search's runs from any thread.
    #[must_use = "this only gives the handle; its `raise` interrupts"]
    pub fn interrupt(&self) -> Interrupt {
        self.engine.program.solver.interrupt()
    }

    /// Gives the next run a solution to start with. One that is infeasible gets a [warning](Search::warnings); its
    /// integer columns are then rounded, and the others solved for.
    pub fn add_start(&mut self, point: Vector) -> Result<()> {
        point.indices().last().map_or(Ok(()), |&last| check_index("column", last as usize, self.column_count()))?;
        Ok(catch_exhaustion(|| self.engine.starts.push(point))?)
    }

    /// States that the objective values of all solutions differ from the objective's constant by multiples of `step`,
    /// which lets nodes close earlier. The search finds that out itself where only integer columns have costs, unless
    /// there is a pricing oracle. A stated step is taken on trust, so no proof can be written.
    pub fn set_objective_step(&mut self, step: Rational) -> Result<()> {
        check_number(&step)?;
        if step.sign().is_le() {
            return Err(Error::Argument(format!("the objective's step must be positive, not {}", step.brief())));
        }
        if self.engine.tree.presence.is_some() {
            return Err(Error::State("the objective's step must be stated before the search begins".into()));
        }
        self.engine.program.state_step(Some(step));
        Ok(catch_exhaustion(|| self.engine.tree = Tree::new(&self.engine.program))?)
    }

    /// Names the file to which a run writes a checkpoint when it begins, every `checkpoint_seconds`, and when it ends.
    /// If the first cannot be written the run fails; a later failure is a warning.
    pub fn set_checkpoint(&mut self, path: Option<PathBuf>) {
        self.engine.archive.checkpoint = path;
    }

    /// Searches with no callbacks.
    pub fn run(&mut self) -> Result<Status> {
        self.run_with(&mut SearchCallbacks::new())
    }

    /// Searches until the outcome is proven or a limit is reached. After an error, all that was proven before is kept.
    /// Subtrees that are out are recalled first.
    pub fn run_with(&mut self, callbacks: &mut SearchCallbacks<'_>) -> Result<Status> {
        self.stop_reason = None;
        self.stop_reason = fallibly(|| self.engine.run(&self.options, callbacks))?;
        Ok(self.status())
    }

    /// [`Status::Optimal`], [`Status::Infeasible`], [`Status::Unbounded`], or [`Status::Stopped`] while nodes are open.
    /// [`Status::Cutoff`] says that no solution beats the solver's cutoff, and [`Status::RelaxationUnbounded`] that there
    /// is a solution, and a ray from it that the oracle has neither accepted nor cut off.
    pub fn status(&self) -> Status {
        self.engine.tree.status()
    }

    /// Why the last run, search of a subtree or merge stopped before it was done, if it did.
    pub fn stop_reason(&self) -> Option<StopReason> {
        self.stop_reason
    }

    /// The proven optimum.
    pub fn objective(&self) -> Result<Rational> {
        let status = self.status();
        status.part("optimal value", self.best_value().filter(|_| status == Status::Optimal))
    }

    /// The objective value of the best solution.
    pub fn best_value(&self) -> Option<Rational> {
        self.engine.tree.incumbent().map(|best| self.engine.program.signed(&best.level))
    }

    /// The objective value that no solution is proven to beat.
    pub fn bound(&self) -> Option<Rational> {
        self.progress().bound
    }

    /// The best solution.
    pub fn point(&self) -> Option<&Vector> {
        self.engine.tree.incumbent().map(|best| &best.point)
    }

    /// For an unbounded outcome, an improving ray from [`Search::point`], in integers.
    pub fn ray(&self) -> Option<&Vector> {
        self.engine.tree.ray.as_ref().map(|ray| &ray.0)
    }

    /// The nodes, the bound, the best value and the gap, with the seconds of the last run.
    pub fn progress(&self) -> SearchProgress {
        let Statistics { solver_seconds, oracle_seconds, .. } = self.engine.statistics;
        progress_of(&self.engine.program, &self.engine.tree, solver_seconds + oracle_seconds)
    }

    /// The statistics of the last run, or of the last subtree that was searched or merged.
    pub fn statistics(&self) -> &Statistics {
        &self.engine.statistics
    }

    /// What went wrong without ending a run, each once.
    pub fn warnings(&self) -> &[String] {
        &self.engine.archive.warnings
    }

    fn solver(&self) -> &Solver {
        self.engine
            .lp
            .as_ref()
            .filter(|_| self.engine.tree.has_pricer())
            .map_or(&self.engine.program.solver, |lp| &lp.solver)
    }

    /// The number of columns, those that a pricing oracle has brought included. None leaves during a search.
    pub fn column_count(&self) -> usize {
        self.solver().model().column_count()
    }

    /// The tag of a column, if it has one.
    pub fn column_tag(&self, column: usize) -> Option<u64> {
        self.solver().pool_column(column).map(|pooled| pooled.tag)
    }

    /// Whether the steps so far have been kept, so that a proof can be written.
    pub fn has_proof_steps(&self) -> bool {
        self.engine.archive.journal.is_kept()
    }

    fn proof(&mut self) -> Result<impl FnOnce(&mut dyn Write) -> std::io::Result<()>> {
        self.engine.refuse_pricer("proof")?;
        let SearchEngine { program, tree, archive, piece, .. } = &mut self.engine;
        if program.is_step_stated {
            return Err(Error::State("a search with a stated objective step has no proof".into()));
        }
        catch_exhaustion(|| archive.flush(tree, piece))?;
        Ok(|out: &mut dyn Write| write_tree_proof(out, program, tree, &mut archive.journal))
    }

    /// Writes one VIPR certificate for the whole tree: of the optimum, of infeasibility, or of the bound so far. It needs
    /// the option `record_proof`. The file is replaced whole or not at all, and a failure loses nothing of the search.
    pub fn write_proof(&mut self, path: impl AsRef<Path>) -> Result<()> {
        write_file(path, self.proof()?)
    }

    /// As [`Search::write_proof`], to a stream.
    pub fn write_proof_to(&mut self, sink: impl Write) -> Result<()> {
        write_stream(sink, self.proof()?)
    }

    /// Writes all that the search knows, with the steps of its proof. The file is replaced whole or not at all.
    pub fn write_checkpoint(&mut self, path: impl AsRef<Path>) -> Result<()> {
        self.engine.refuse_pricer("checkpoint")?;
        let SearchEngine { program, tree, archive, piece, .. } = &mut self.engine;
        fallibly(|| {
            archive.flush(tree, piece);
            write_checkpoint(path.as_ref(), program, tree, &mut archive.journal)
        })
    }

    /// Replaces all that the search knows by a checkpoint of the same model. One that is refused changes nothing.
    ///
    /// The oracle must be the one that it was made with. The next run shows it the best solution, and if it does not accept
    /// that, fails and leaves the search as if new.
    pub fn resume(&mut self, path: impl AsRef<Path>) -> Result<()> {
        self.engine.refuse_pricer("checkpoint")?;
        let (tree, journal) = fallibly(|| read_checkpoint(path.as_ref(), &self.engine.program))?;
        self.engine.start_from(tree, journal);
        self.stop_reason = None;
        Ok(())
    }

    /// Takes out some of the best open nodes, as bytes that any search of the same model can search for up to `nodes`
    /// nodes. It takes as many as that budget is likely to need, and at most about one in `ways` of those that are here.
    /// `None` if none is here: a run must have solved the root first, as one with a `node_limit` of 0 does. The nodes
    /// count as open until they come back.
    pub fn take_subtree(&mut self, nodes: u64, ways: usize) -> Result<Option<StdVec<u8>>> {
        if nodes == 0 || ways == 0 {
            return Err(Error::Argument(format!(
                "a subtree needs nodes and ways of 1 or more, not {nodes} and {ways}"
            )));
        }
        fallibly(|| Ok(self.engine.take_subtree(nodes, ways)?.map(Into::into)))
    }

    /// Searches a subtree on this thread, and gives the result for [`Search::merge`]: a solution, a piece of proof, and
    /// the nodes that are still open. It ends at a better solution, so that other workers can hear of that.
    ///
    /// It changes nothing here but the statistics and [`Search::stop_reason`], which tells whether a limit or an interrupt
    /// has ended it early. Unless a limit on time cuts it short, the same bytes, options and oracles give the same result.
    pub fn search_subtree(&mut self, subtree: &[u8], callbacks: &mut SearchCallbacks<'_>) -> Result<StdVec<u8>> {
        let result;
        self.stop_reason = None;
        (result, self.stop_reason) = fallibly(|| self.engine.search_subtree(subtree, &self.options, callbacks))?;
        Ok(result.into())
    }

    /// Takes in the result of a subtree, after checking its solution, for which it needs the oracles. Tells whether it did.
    ///
    /// It gives false if that subtree has come back before or was recalled. It also does if an oracle, an interrupt or a
    /// lack of memory has stopped it, which [`Search::stop_reason`] tells. The subtree is then still out, and its result
    /// can be merged later.
    pub fn merge(&mut self, result: &[u8], callbacks: &mut SearchCallbacks<'_>) -> Result<bool> {
        let is_merged;
        self.stop_reason = None;
        (is_merged, self.stop_reason) = fallibly(|| self.engine.merge(result, &self.options, callbacks))?;
        Ok(is_merged)
    }

    /// Makes the nodes of all subtrees that are out available again, as is needed when one is lost.
    /// If memory is refused they all stay out.
    pub fn recall_subtrees(&mut self) -> Result<()> {
        Ok(catch_exhaustion(|| self.engine.tree.recall())?)
    }
}
