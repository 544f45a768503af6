//! Walks the tree of a journal depth first, and writes its proof. Only the way from the root is held in memory.

use std::io::{self, Write};
use std::sync::Arc;

use super::deduce::{Closing, Deducer, DeducerMark, OpenCase, does_not_follow};
use super::index::{JournalIndex, RecordSource};
use super::piece::RecordHead;
use super::{Journal, ProofStep};
use crate::base::{Array, Error, Map, Result, Spool};
use crate::certificate::Status;
use crate::formats::{DerivedLines, LineNumber, TreeClaim, TreeHead};
use crate::search::state::{IntegerProgram, Reason, Restriction, Tree};

/// What is left to do once the case in work is closed.
enum Pending {
    Join(OpenCase),
    SecondChild {
        assumption: LineNumber,
        mark: DeducerMark,
        best: Option<Arc<Reason>>,
        restriction: Restriction,
        place: Option<u64>,
    },
}

/// How a list of steps ends.
enum StepsEnd {
    Open,
    Closed(Closing),
    Branched(Restriction),
}

struct Replay<'a> {
    deducer: Deducer<'a>,
    index: JournalIndex,
    pending: Array<Pending>,
    /// The duals of the best bound on the way here.
    best: Option<Arc<Reason>>,
}

impl Replay<'_> {
    fn take_steps(&mut self, steps: Array<ProofStep>) -> Result<StepsEnd> {
        let deducer = &mut self.deducer;
        for step in steps.into_iter().filter(|step| self.index.needs(step)) {
            match step {
                ProofStep::Round(column, end) => deducer.round(column, end)?,
                ProofStep::Propagate(name, side, bounds) => deducer.propagate(name, side, &bounds)?,
                ProofStep::Refute(reason, bounds) => {
                    self.pending.extend(deducer.refute(&reason, &bounds)?.into_iter().map(Pending::Join));
                }
                ProofStep::Bound(reason) => self.best = Some(Arc::new(reason)),
                ProofStep::Cut(cut) => deducer.cut(&cut)?,
                ProofStep::Infeasible(reason) => return deducer.close(&reason).map(StepsEnd::Closed),
                ProofStep::CrossedColumn(column) => return deducer.close_crossed_column(column).map(StepsEnd::Closed),
                ProofStep::CrossedRow(name) => return deducer.close_crossed_row(name).map(StepsEnd::Closed),
                ProofStep::Branch(restriction) => return Ok(StepsEnd::Branched(restriction)),
            }
        }
        Ok(StepsEnd::Open)
    }

    /// Follows first children from the node at `place` down to a leaf, and closes that.
    fn descend(&mut self, mut place: Option<u64>) -> Result<Closing> {
        while let Some(here) = place {
            let (RecordHead::Node { piece, number, .. }, steps) = self.deducer.source.steps(here)? else {
                return Err(does_not_follow());
            };
            let first = match self.take_steps(steps)? {
                StepsEnd::Open => break,
                StepsEnd::Closed(closing) => return Ok(closing),
                StepsEnd::Branched(first) => first,
            };
            let [first, restriction] = first.with_complement(&self.deducer.domain).ok_or_else(does_not_follow)?;
            let (children, mark) = (self.index.children_of(piece, number)?, self.deducer.mark());
            let (assumption, best) = (self.deducer.assume(&first)?, self.best.clone());
            self.pending.push(Pending::SecondChild { assumption, mark, best, restriction, place: children[1] });
            place = children[0];
        }
        self.deducer.close(self.best.as_ref().ok_or_else(does_not_follow)?)
    }

    fn close_root(&mut self) -> Result<Closing> {
        for at in 0..self.index.root_steps.len() {
            let steps = self.deducer.source.steps(self.index.root_steps[at])?.1;
            match self.take_steps(steps)? {
                StepsEnd::Open => {}
                StepsEnd::Closed(closing) => return Ok(closing),
                StepsEnd::Branched(_) => return Err(does_not_follow()),
            }
        }
        self.descend(self.index.root_node)
    }

    fn close_tree(&mut self) -> Result<Closing> {
        let mut closed = self.close_root()?;
        while let Some(pending) = self.pending.pop() {
            closed = match pending {
                Pending::Join(case) => self.deducer.join(case, closed)?,
                Pending::SecondChild { assumption, mark, best, restriction, place } => {
                    self.deducer.lines.release(assumption + 1, closed.line)?;
                    self.deducer.undo(mark);
                    self.best = best;
                    let assumptions = [assumption, self.deducer.assume(&restriction)?];
                    self.pending.push(Pending::Join(OpenCase { closed, assumptions }));
                    self.descend(place)?
                }
            };
        }
        Ok(closed)
    }
}

fn derive<'a>(
    program: &'a IntegerProgram,
    tree: &Tree,
    records: &mut Spool,
) -> Result<(TreeHead<'a>, Array<u64>, DerivedLines)> {
    let mut source = RecordSource::new(records, program.model().column_count());
    let (index, mut head) = (JournalIndex::new(&mut source, tree.restarts)?, TreeHead::new(program.model())?);
    let mut assumed = Map::default();
    for &(name, place) in &index.oracle_rows {
        assumed.insert(name, (place, head.assume(&source.oracle_row(place)?.row)));
    }
    let (places, level) = (index.oracle_rows.iter().map(|row| row.1).collect(), tree.least_bound());
    let deducer = Deducer::new(&head, source, assumed, level.clone());
    let mut replay = Replay { deducer, index, pending: Array::new(), best: None };
    let closed = replay.close_tree()?;
    if let (Some(level), Some(step), false) = (&level, &program.step, closed.is_false) {
        replay.deducer.round_level(closed, step, &program.rounded_up(level))?;
    }
    let lines = replay.deducer.lines;
    Ok((head, places, lines))
}

/// Writes the proof of all that the tree has shown: an optimum, infeasibility, or a bound.
pub fn write_tree_proof(
    out: &mut dyn Write,
    program: &IntegerProgram,
    tree: &Tree,
    journal: &mut Journal,
) -> io::Result<()> {
    let (records, status) = (journal.records().map_err(io::Error::other)?, tree.status());
    let bound = tree.least_bound().map(|level| program.signed(&program.rounded_up(&level)));
    if bound.is_none() && status != Status::Infeasible {
        let cause = format!("this {status} outcome has no bound and no proof of infeasibility for VIPR to state");
        return Err(io::Error::other(Error::State(cause)));
    }
    let (head, places, lines) = derive(program, tree, records).map_err(io::Error::other)?;
    let solution = tree.incumbent().map(|best| (&best.point, program.signed(&best.level)));
    let mut source = RecordSource::new(records, program.model().column_count());
    let rows = places.iter().map(|&place| source.oracle_row(place).map(|premise| (premise.row.clone(), premise.tag)));
    head.write(out, &TreeClaim { status, bound, solution }, rows)?;
    lines.write(out)
}
