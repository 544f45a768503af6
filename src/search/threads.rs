//! Several threads on one tree. The caller's thread lends subtrees to the others, and takes in what they find.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;
use std::time::{Duration, Instant};

use super::advance::{advance_subtree, follow_threshold};
use super::callbacks::{Outfitter, SearchCallbacks};
use super::oversight::Overseer;
use super::proof::Piece;
use super::run::SearchRun;
use super::state::{Effort, IntegerProgram, Tree};
use super::tuning::{LENT_NODES, LONG_SHIFT, SHORT_SHIFT};
use super::work::{NodeLp, Workbench, adopt};
use crate::arith::Interrupt;
use crate::base::Array;
use crate::control::{Halt, Options, Statistics};

/// How long the lending thread waits before it looks at its limits again.
const NAP: Duration = Duration::from_millis(5);

/// A subtree, on its way to a worker and back.
struct Shift {
    worker: usize,
    tree: Tree,
    piece: Piece,
    options: Options,
    nodes: u64,
    length: Duration,
    statistics: Statistics,
    ending: thread::Result<Result<(), Halt>>,
}

fn work_shift(
    program: &IntegerProgram,
    shift: &mut Shift,
    lp: &mut Option<NodeLp>,
    run: &mut SearchRun<'_, '_>,
) -> Result<(), Halt> {
    shift.tree.admit(&run.callbacks.oracles)?;
    let lp = match lp {
        Some(lp) => lp,
        None => lp.insert(NodeLp::new(program, &shift.tree)?),
    };
    let mut bench = Workbench { program, tree: &mut shift.tree, lp, piece: &mut shift.piece, run };
    advance_subtree(&mut bench, shift.nodes, Some(Instant::now() + shift.length))
}

struct Worker {
    shifts: Sender<Shift>,
    interrupt: Interrupt,
    /// The nodes that it may do, while it has a subtree.
    budget: Option<u64>,
}

/// The life of a worker's thread. Every shift goes back, also after a panic.
fn serve<'c>(
    program: &IntegerProgram,
    (source, number): (Option<&Outfitter<'c>>, usize),
    interrupt: &Interrupt,
    shifts: Receiver<Shift>,
    done: &Sender<Shift>,
) {
    let (mut callbacks, mut lp) = (None, None);
    for mut shift in shifts {
        shift.ending = catch_unwind(AssertUnwindSafe(|| {
            let callbacks = callbacks
                .get_or_insert_with(|| source.map_or_else(SearchCallbacks::new, |source| source(number).for_nodes()));
            let mut run = SearchRun::new(shift.options.clone(), interrupt.clone(), callbacks);
            let ending = work_shift(program, &mut shift, &mut lp, &mut run);
            shift.statistics = std::mem::take(&mut run.statistics);
            ending
        }));
        _ = done.send(shift);
    }
}

impl Drop for Worker {
    /// So that a panic on the lending thread need not wait for a long solve.
    fn drop(&mut self) {
        self.interrupt.raise();
    }
}

fn lend(bench: &mut Workbench<'_, '_, '_>, overseer: &mut Overseer<'_>, workers: &mut [Worker]) {
    while let Some(worker) = workers.iter().position(|worker| worker.budget.is_none()) {
        let spare =
            overseer.nodes_left(bench.tree).saturating_sub(workers.iter().filter_map(|worker| worker.budget).sum());
        let (open, nodes) = (bench.tree.open.len(), spare.div_ceil(workers.len() as u64));
        let count = (open / (2 * workers.len())).clamp(1, LENT_NODES);
        overseer.archive.flush(bench.tree, bench.piece);
        let Some(tree) =
            (nodes > 0).then(|| bench.tree.lend(count, |tree| (tree.pieces, Array::new(), tree))).flatten()
        else {
            break;
        };
        let (piece, options) =
            (Piece::new(tree.pieces, bench.piece.is_kept), Options { threads: 1, ..bench.run.options_left() });
        let length = if open < 2 * workers.len() { SHORT_SHIFT } else { LONG_SHIFT };
        let shift = Shift {
            worker,
            tree,
            piece,
            options,
            nodes,
            length,
            statistics: Statistics::default(),
            ending: Ok(Ok(())),
        };
        workers[worker].budget = Some(nodes);
        workers[worker].shifts.send(shift).expect("a worker lives as long as its channel");
    }
}

/// Gives whether the root should be solved again.
fn take_back(bench: &mut Workbench<'_, '_, '_>, overseer: &mut Overseer<'_>, mut shift: Shift) -> Result<bool, Halt> {
    bench.run.statistics.absorb(&shift.statistics);
    let ending = shift.ending.unwrap_or_else(|cause| resume_unwind(cause));
    let (solutions, best, ray) =
        (bench.tree.efforts[Effort::Solutions], shift.tree.incumbent().cloned(), shift.tree.ray.take());
    // The subtree's closed nodes rest on its solution, so that comes first, whatever the callback then says.
    let told = best.map_or(Ok(false), |best| adopt(bench, best));
    bench.tree.take_back(shift.tree.pieces, shift.tree);
    overseer.archive.journal.absorb(shift.piece);
    bench.tree.ray = bench.tree.ray.take().or(ray);
    told?;
    ending.map(|()| bench.tree.efforts[Effort::Solutions] > solutions && follow_threshold(bench))
}

/// Gives whether the root should be solved again. No subtree is out at the end.
fn direct(
    bench: &mut Workbench<'_, '_, '_>,
    overseer: &mut Overseer<'_>,
    workers: &mut [Worker],
    done: &Receiver<Shift>,
) -> Result<bool, Halt> {
    let mut outcome = Ok(false);
    loop {
        if outcome.is_ok() && !bench.tree.is_over() {
            outcome = overseer.check(bench).and(outcome);
            if outcome == Ok(false) {
                lend(bench, overseer, workers);
            }
        }
        if workers.iter().all(|worker| worker.budget.is_none()) {
            return outcome;
        }
        let is_ending = outcome.is_err() || bench.tree.is_over();
        if is_ending {
            workers.iter().for_each(|worker| worker.interrupt.raise());
        }
        if let Ok(shift) = done.recv_timeout(NAP) {
            workers[shift.worker].budget = None;
            outcome = match take_back(bench, overseer, shift) {
                Err(halt)
                    if !is_ending || matches!((&halt, &outcome), (Halt::Failed(_), Ok(_) | Err(Halt::Stopped(_)))) =>
                {
                    Err(halt)
                }
                restart => outcome.map(|before| before || restart == Ok(true)),
            };
        }
    }
}

/// Searches until the tree is over, stopped or restarted. Gives false, and does nothing, if no thread could be started.
pub(super) fn share(bench: &mut Workbench<'_, '_, '_>, overseer: &mut Overseer<'_>) -> Result<bool, Halt> {
    let (program, source) = (bench.program, bench.run.callbacks.per_thread.clone());
    let (source, (report, done)) = (source.as_deref(), channel());
    let wants_restart = thread::scope(|scope| {
        let mut workers = Array::new();
        for number in 1..=bench.run.options.threads as usize {
            let ((shifts, inbox), interrupt, report) = (channel(), Interrupt::default(), report.clone());
            let own = interrupt.clone();
            if crate::arith::start_thread(scope, move || serve(program, (source, number), &own, inbox, &report))
                .is_none()
            {
                break;
            }
            workers.push(Worker { shifts, interrupt, budget: None });
        }
        (!workers.is_empty()).then(|| direct(bench, overseer, &mut workers, &done)).transpose()
    })?;
    if wants_restart == Some(true) && !bench.tree.is_over() {
        bench.tree.restart();
    }
    Ok(wants_restart.is_some())
}
