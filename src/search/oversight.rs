//! What a run does between nodes: it keeps to its limits, reports, and saves its proof and its checkpoints.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::callbacks::SearchProgress;
use super::proof::{Journal, Piece};
use super::state::{Effort, IntegerProgram, Tree};
use super::stored::write_checkpoint;
use super::tuning::*;
use super::work::Workbench;
use crate::base::{Array, Result};
use crate::control::{Halt, StopReason};

/// Where a search keeps what must outlive it, or need not stay in memory.
#[derive(Debug)]
pub(super) struct Archive {
    pub journal: Journal,
    pub checkpoint: Option<PathBuf>,
    /// When the last checkpoint was done, and what it took.
    last: (Instant, Duration),
    pub warnings: Array<String>,
}

impl Archive {
    pub fn new() -> Self {
        Self {
            journal: Journal::new(None),
            checkpoint: None,
            last: (Instant::now(), Duration::ZERO),
            warnings: Array::new(),
        }
    }

    pub fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Moves a piece to the journal, and begins the next.
    pub fn flush(&mut self, tree: &mut Tree, piece: &mut Piece) {
        tree.pieces += 1;
        self.journal.absorb(std::mem::take(piece));
        *piece = Piece::new(tree.pieces, self.journal.is_kept());
    }

    /// Writes the checkpoint, if there is to be one.
    pub fn save(&mut self, program: &IntegerProgram, tree: &mut Tree, piece: &mut Piece) -> Result<()> {
        self.flush(tree, piece);
        let start = Instant::now();
        let written =
            self.checkpoint.as_ref().map_or(Ok(()), |path| write_checkpoint(path, program, tree, &mut self.journal));
        self.last = (Instant::now(), start.elapsed());
        written
    }

    /// A checkpoint that cannot be written is no reason to give up the search.
    pub fn try_to_save(&mut self, bench: &mut Workbench<'_, '_, '_>) {
        if let Err(error) = self.save(bench.program, bench.tree, bench.piece) {
            bench.run.log(|| format!("a checkpoint was not written: {error}"));
            self.warn(format!("a checkpoint was not written: {error}"));
        }
    }

    pub fn save_if_due(&mut self, bench: &mut Workbench<'_, '_, '_>) {
        let is_due = |since: Duration| {
            since.as_secs_f64() >= bench.run.options.checkpoint_seconds && since >= CHECKPOINT_SPACING * self.last.1
        };
        if self.checkpoint.is_some() && is_due(self.last.0.elapsed()) {
            self.try_to_save(bench);
        } else if bench.piece.records.len() >= PIECE_BYTES {
            self.flush(bench.tree, bench.piece);
        }
    }
}

/// This takes a pass over the open nodes.
pub(super) fn progress_of(program: &IntegerProgram, tree: &Tree, seconds: f64) -> SearchProgress {
    SearchProgress {
        nodes: tree.efforts[Effort::Nodes],
        open_nodes: if tree.is_over() { 0 } else { tree.node_count() as u64 },
        seconds,
        bound: tree.least_bound().map(|level| program.signed(&program.rounded_up(&level))),
        best_value: tree.incumbent().map(|best| program.signed(&best.level)),
    }
}

pub(super) struct Overseer<'a> {
    pub archive: &'a mut Archive,
    started: Instant,
    /// The count of nodes at which the run stops.
    last_node: u64,
    next_report: Duration,
    next_log: Duration,
    /// The count of nodes at which the gap is looked at again, unless the solutions have changed from this count.
    next_gap: (u64, u64),
}

impl<'a> Overseer<'a> {
    pub fn new(archive: &'a mut Archive, bench: &Workbench<'_, '_, '_>) -> Self {
        let last_node =
            bench.tree.efforts[Effort::Nodes].saturating_add(bench.run.options.node_limit.unwrap_or(u64::MAX));
        Self {
            archive,
            started: Instant::now(),
            last_node,
            next_report: Duration::ZERO,
            next_log: LOG_INTERVAL,
            next_gap: (0, 0),
        }
    }

    pub fn nodes_left(&self, tree: &Tree) -> u64 {
        self.last_node.saturating_sub(tree.efforts[Effort::Nodes])
    }

    fn report(&mut self, bench: &mut Workbench<'_, '_, '_>) -> Result<(), Halt> {
        let (callbacks, now) = (&bench.run.callbacks, self.started.elapsed());
        let is_logged = callbacks.oracles.has_listener() && now >= self.next_log;
        if now < self.next_report || callbacks.progress.is_none() && !is_logged {
            return Ok(());
        }
        let progress = progress_of(bench.program, bench.tree, now.as_secs_f64());
        self.next_report = now + REPORT_INTERVAL.max(20 * (self.started.elapsed() - now));
        if is_logged {
            self.next_log = now + LOG_INTERVAL;
            bench.run.log(|| progress.to_string());
        }
        let is_stopped = bench.run.callbacks.progress.as_mut().is_some_and(|tell| tell(&progress).is_break());
        if is_stopped { Err(Halt::Stopped(StopReason::Progress)) } else { Ok(()) }
    }

    fn is_gap_closed(&mut self, bench: &Workbench<'_, '_, '_>) -> bool {
        let (nodes, solutions) = (bench.tree.efforts[Effort::Nodes], bench.tree.efforts[Effort::Solutions]);
        let is_due = nodes >= self.next_gap.0 || solutions != self.next_gap.1;
        let Some(limit) = bench.run.options.gap_limit.filter(|_| is_due) else { return false };
        self.next_gap = (nodes + bench.tree.node_count() as u64 / 64, solutions);
        let gap = progress_of(bench.program, bench.tree, 0.0).gap();
        gap <= limit && gap.is_finite()
    }

    /// To be called before each step of a tree that is not over.
    pub fn check(&mut self, bench: &mut Workbench<'_, '_, '_>) -> Result<(), Halt> {
        self.archive.save_if_due(bench);
        self.report(bench)?;
        bench.run.pace.poll()?;
        bench.run.pace.afford(bench.tree.open.bytes())?;
        if self.is_gap_closed(bench) {
            return Err(Halt::Stopped(StopReason::GapLimit));
        }
        // The root's own work comes before its first node.
        if self.nodes_left(bench.tree) == 0 && bench.tree.is_rooted {
            Err(Halt::Stopped(StopReason::NodeLimit))
        } else {
            Ok(())
        }
    }
}
