//! A search between its runs, and a run from start to end.

use std::time::Instant;

use super::advance::{advance, advance_subtree, follow_threshold};
use super::callbacks::SearchCallbacks;
use super::heuristics::repair;
use super::oversight::{Archive, Overseer, progress_of};
use super::proof::{Journal, Piece};
use super::run::SearchRun;
use super::state::{Effort, IntegerProgram, Tree};
use super::stored::{Assignment, Findings, key_of};
use super::threads::share;
use super::work::{NodeLp, Workbench, check_oracle_rows, is_best_accepted, propose_ray, propose_stored};
use crate::arith::Vector;
use crate::base::{Array, Error, Result, Spool, catch_exhaustion};
use crate::control::{Halt, Options, Statistics, StopReason};

#[derive(Debug)]
pub(super) struct SearchEngine {
    pub program: IntegerProgram,
    pub tree: Tree,
    pub archive: Archive,
    /// The steps that are not yet in the journal.
    pub piece: Piece,
    /// Kept from run to run for its rows, and for the columns that were priced.
    pub lp: Option<NodeLp>,
    /// Whether a panic or refused memory has cut a run off, so that the LP may hold cuts whose steps are lost.
    is_torn: bool,
    /// Whether the best solution is from a checkpoint, and has not been shown to this process's oracle.
    is_unjudged: bool,
    /// Points of the caller's that the next run looks at.
    pub starts: Array<Vector>,
    pub statistics: Statistics,
}

/// Runs `work` on a tree. Gives its ending, and leaves the statistics however it ends.
fn run_on(
    (program, tree, lp, piece): (&IntegerProgram, &mut Tree, &mut NodeLp, &mut Piece),
    mut run: SearchRun<'_, '_>,
    statistics: &mut Statistics,
    work: impl FnOnce(&mut Workbench<'_, '_, '_>) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let (start, before) = (Instant::now(), tree.efforts);
    let ending = work(&mut Workbench { program, tree, lp, piece, run: &mut run });
    let done = |effort| tree.efforts[effort] - before[effort];
    *statistics = std::mem::take(&mut run.statistics);
    (statistics.nodes, statistics.cuts, statistics.solutions) =
        (done(Effort::Nodes), done(Effort::Cuts), done(Effort::Solutions));
    // Each thread's oracles have their own time.
    statistics.solver_seconds = (start.elapsed().as_secs_f64() - statistics.oracle_seconds).max(0.0);
    if ending == Err(Halt::Stopped(StopReason::Interrupt)) {
        program.solver.interrupt().clear();
    }
    ending
}

fn stop_reason(ending: Result<(), Halt>) -> Result<Option<StopReason>> {
    match ending {
        Ok(()) => Ok(None),
        Err(Halt::Stopped(reason)) => Ok(Some(reason)),
        Err(Halt::Failed(error)) => Err(error),
    }
}

fn search(bench: &mut Workbench<'_, '_, '_>, archive: &mut Archive, starts: &mut Array<Vector>) -> Result<(), Halt> {
    while let Some(start) = starts.first() {
        let fault = repair(bench, start);
        if !matches!(fault, Err(Halt::Stopped(_))) {
            starts.remove(0);
        }
        if let Some(fault) = fault? {
            bench.run.log(|| format!("the start solution is infeasible: {fault}"));
            archive.warn(format!("the start solution is infeasible: {fault}"));
        }
    }
    let (callbacks, mut is_shared) = (&bench.run.callbacks, bench.run.options.threads > 1);
    if is_shared && (bench.tree.has_pricer() || callbacks.works_on_nodes() && callbacks.per_thread.is_none()) {
        let why =
            if bench.tree.has_pricer() { "it has a pricing oracle" } else { "other threads were given no callbacks" };
        archive.warn(format!("the search used one thread, since {why}"));
        is_shared = false;
    }
    let mut overseer = Overseer::new(archive, bench);
    while !bench.tree.is_over() {
        overseer.check(bench)?;
        if is_shared && bench.tree.open.len() > 1 {
            is_shared = share(bench, &mut overseer)?;
        } else {
            advance(bench)?;
        }
    }
    Ok(())
}

fn take_in(bench: &mut Workbench<'_, '_, '_>, archive: &mut Archive, findings: Findings) -> Result<(), Halt> {
    let (Findings { key, mut tree, piece }, solutions) = (findings, bench.tree.efforts[Effort::Solutions]);
    let refusal = |why: &str| Error::StoredData(format!("the subtree's result is refused: {why}"));
    if let Some(fault) = tree.incumbent().map(|best| propose_stored(bench, best)).transpose()?.flatten() {
        return Err(refusal(&format!("its solution is none, since {fault}")).into());
    }
    if let Some((ray, _)) = tree.ray.take()
        && !propose_ray(bench, ray)?
    {
        return Err(refusal("the oracle cuts off its ray").into());
    }
    // This may be refused memory and tried again, and the journal must get a piece only once.
    bench.tree.take_back(key, tree);
    archive.journal.absorb(piece);
    if bench.tree.efforts[Effort::Solutions] > solutions {
        follow_threshold(bench);
    }
    Ok(())
}

impl SearchEngine {
    pub fn new(program: IntegerProgram) -> Self {
        let (tree, archive, piece) = (Tree::new(&program), Archive::new(), Piece::default());
        Self {
            program,
            tree,
            archive,
            piece,
            lp: None,
            is_torn: false,
            is_unjudged: false,
            starts: Array::new(),
            statistics: Statistics::default(),
        }
    }

    /// Replaces all that the search knows.
    pub fn start_from(&mut self, tree: Tree, journal: Journal) {
        (self.tree, self.archive.journal, self.lp, self.piece, self.is_unjudged) =
            (tree, journal, None, Piece::default(), true);
    }

    pub fn refuse_pricer(&self, what: &str) -> Result<()> {
        let refusal = || Error::State(format!("a search with a pricing oracle has no {what}"));
        if self.tree.has_pricer() { Err(refusal()) } else { Ok(()) }
    }

    /// Checks what a run is given, and makes the first run settle what all later ones share.
    fn prepare(&mut self, options: &Options, callbacks: &mut SearchCallbacks<'_>) -> Result<()> {
        options.check()?;
        self.program.solver.check_oracles(&mut callbacks.oracles)?;
        let presence = self.tree.admit(&callbacks.oracles)?;
        if presence.has_pricer && (options.record_proof || self.archive.checkpoint.is_some()) {
            return Err(Error::State("a search with a pricing oracle has no proof and no checkpoint".into()));
        }
        if self.tree.presence.is_none() {
            if presence.has_pricer && !self.program.is_step_stated {
                self.program.state_step(None);
                self.tree = Tree::new(&self.program);
            }
            self.archive.journal = Journal::new(options.record_proof.then(Spool::default));
            self.tree.presence = Some(presence);
        }
        if std::mem::take(&mut self.is_torn) && !presence.has_pricer {
            self.lp = None;
        }
        Ok(())
    }

    /// Gives why the work stopped, if it did. However that ends, `conclude` follows, unless the oracle was caught lying.
    fn with_bench(
        &mut self,
        options: &Options,
        callbacks: &mut SearchCallbacks<'_>,
        work: impl FnOnce(&mut Workbench<'_, '_, '_>, &mut Archive, &mut Array<Vector>) -> Result<(), Halt>,
        conclude: impl FnOnce(&mut Workbench<'_, '_, '_>, &mut Archive),
    ) -> Result<Option<StopReason>> {
        let Self { program, tree, archive, piece, lp, is_torn, is_unjudged, starts, statistics } = self;
        let (run, mut is_void) = (SearchRun::new(options.clone(), program.solver.interrupt(), callbacks), false);
        *is_torn = true;
        let ending = catch_exhaustion(|| {
            archive.flush(tree, piece);
            let lp = match lp {
                Some(lp) => lp,
                None => lp.insert(NodeLp::new(program, tree)?),
            };
            lp.enter_root(&tree.root);
            let ending = run_on((program, tree, lp, piece), run, statistics, |bench| {
                if *is_unjudged && !is_best_accepted(bench)? {
                    is_void = true;
                    return Err(
                        Error::Oracle("the exact oracle does not accept the checkpoint's solution".into()).into()
                    );
                }
                *is_unjudged = false;
                let solutions = bench.tree.efforts[Effort::Solutions];
                let ending = work(bench, archive, starts);
                // Most merges bring neither a row nor a solution.
                if bench.run.work > 0 || bench.tree.efforts[Effort::Solutions] > solutions {
                    check_oracle_rows(bench).inspect_err(|_| is_void = true)?;
                }
                conclude(bench, archive);
                ending
            });
            *is_torn = false;
            ending
        });
        // Nodes were closed by a solution that is none.
        if is_void {
            self.start_from(Tree::new(&self.program), Journal::new(None));
        }
        stop_reason(ending.unwrap_or(Err(Halt::Stopped(StopReason::MemoryLimit))))
    }

    pub fn run(&mut self, options: &Options, callbacks: &mut SearchCallbacks<'_>) -> Result<Option<StopReason>> {
        self.prepare(options, callbacks)?;
        self.tree.recall();
        self.archive.save(&self.program, &mut self.tree, &mut self.piece)?;
        let reason = self.with_bench(options, callbacks, search, |bench, archive| {
            archive.try_to_save(bench);
            bench.run.log(|| format!("{}: {}", bench.tree.status(), progress_of(bench.program, bench.tree, 0.0)));
        });
        self.tree.recall();
        Ok(reason?.filter(|_| !self.tree.is_over()))
    }

    pub fn take_subtree(&mut self, nodes: u64, ways: usize) -> Result<Option<Array<u8>>> {
        self.refuse_pricer("subtrees")?;
        self.archive.flush(&mut self.tree, &mut self.piece);
        let count = (self.tree.open.len() / ways).min(self.tree.turnover.nodes_for(nodes)).max(1);
        let keeps_steps = self.archive.journal.is_kept();
        Ok(self.tree.lend(count, |tree| {
            let (bytes, links) = Assignment { tree, nodes, keeps_steps }.write(&self.program);
            (key_of(&bytes), links, bytes)
        }))
    }

    /// Gives the result, and the limit or interrupt that has ended it early, if one has. Only the statistics change here.
    pub fn search_subtree(
        &mut self,
        bytes: &[u8],
        options: &Options,
        callbacks: &mut SearchCallbacks<'_>,
    ) -> Result<(Array<u8>, Option<StopReason>)> {
        options.check()?;
        let (program, key) = (&self.program, key_of(bytes));
        let (Assignment { mut tree, nodes, keeps_steps }, links) = Assignment::read(bytes, program)?;
        tree.admit(&callbacks.oracles)?;
        let (mut lp, mut piece) = (NodeLp::new(program, &tree)?, Piece::new(tree.pieces, keeps_steps));
        let run = SearchRun::new(options.clone(), program.solver.interrupt(), callbacks);
        let ending = run_on((program, &mut tree, &mut lp, &mut piece), run, &mut self.statistics, |bench| {
            advance_subtree(bench, nodes, None)
        });
        let reason = stop_reason(ending)?.filter(|_| !tree.is_over());
        Ok((Findings { key, tree, piece }.write(program, links), reason))
    }

    /// Gives whether the result was taken in, and if not, what has stopped that, if anything has.
    pub fn merge(
        &mut self,
        bytes: &[u8],
        options: &Options,
        callbacks: &mut SearchCallbacks<'_>,
    ) -> Result<(bool, Option<StopReason>)> {
        let Some(findings) = Findings::read(bytes, &self.program, &self.tree)? else { return Ok((false, None)) };
        self.prepare(options, callbacks)?;
        let key = findings.key;
        let unlimited = Options { time_limit: None, iteration_limit: None, oracle_call_limit: None, ..options.clone() };
        let reason = self.with_bench(
            &unlimited,
            callbacks,
            |bench, archive, _| take_in(bench, archive, findings),
            |bench, archive| if bench.tree.is_over() { archive.try_to_save(bench) } else { archive.save_if_due(bench) },
        )?;
        Ok(if self.tree.lent_links(key).is_some() { (false, reason) } else { (true, None) })
    }
}
