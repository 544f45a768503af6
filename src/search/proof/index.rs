//! One pass over a journal, which finds each node's children and the rows that the proof needs.

use super::ProofStep;
use super::journal::read_record;
use super::piece::RecordHead;
use crate::base::{Array, Error, Map, Result, Set, Spool};
use crate::search::state::{Premise, PremiseKind, ProofSlot, RowName};
use crate::search::wire::{WireReader, malformed};

/// Reads records by their places.
pub(super) struct RecordSource<'a> {
    records: &'a mut Spool,
    column_count: usize,
    record: Array<u8>,
}

impl<'a> RecordSource<'a> {
    pub fn new(records: &'a mut Spool, column_count: usize) -> Self {
        Self { records, column_count, record: Array::new() }
    }

    /// The head, the rest, and the place of the next record.
    fn open(&mut self, place: u64) -> Result<(RecordHead, WireReader<'_>, u64)> {
        let next = read_record(self.records, place, &mut self.record)?;
        let mut from = WireReader::new(&self.record, self.column_count);
        Ok((RecordHead::read(&mut from)?, from, next))
    }

    pub fn steps(&mut self, place: u64) -> Result<(RecordHead, Array<ProofStep>)> {
        let (head, from, _) = self.open(place)?;
        Ok((head, all_steps(from)?))
    }

    pub fn oracle_row(&mut self, place: u64) -> Result<Premise> {
        Premise::read_content(&mut self.open(place)?.1)
    }
}

fn all_steps(mut from: WireReader<'_>) -> Result<Array<ProofStep>> {
    std::iter::from_fn(|| (!from.is_empty()).then(|| ProofStep::read(&mut from))).collect()
}

#[derive(Default)]
pub(super) struct JournalIndex {
    /// The places of the root's steps, in order.
    pub root_steps: Array<u64>,
    /// The place of the last root's own node.
    pub root_node: Option<u64>,
    /// The rows, other than the model's, that some step rests on. A cut that is not among them is left out.
    pub used: Set<RowName>,
    /// The oracle's among them, each with its place, in the order of the journal.
    pub oracle_rows: Array<(RowName, u64)>,
    /// For each piece, how many nodes came before its first.
    firsts: Map<u64, u64>,
    /// For each node, two words: the places of its children plus 1, or 0 for a child that has no record.
    children: Spool,
}

const WORD: u64 = 8;

impl JournalIndex {
    pub fn new(source: &mut RecordSource<'_>, restarts: u64) -> Result<Self> {
        let (mut index, mut place, mut defined) = (Self::default(), 0, Map::default());
        while place < source.records.len() {
            let (head, mut from, next) = source.open(place)?;
            match head {
                RecordHead::OracleRow => {
                    let premise = Premise::read_content(&mut from)?;
                    defined.insert(premise.name, (place, premise.kind, premise.tag));
                }
                RecordHead::RootSteps => index.root_steps.push(place),
                RecordHead::Node { piece, number, slot } => {
                    all_steps(from)?.iter().for_each(|step| index.note_rows(step));
                    index.add_node(place, [piece, number], slot, restarts)?;
                }
            }
            place = next;
        }
        for at in (0..index.root_steps.len()).rev() {
            for step in source.steps(index.root_steps[at])?.1.iter().rev() {
                if index.needs(step) {
                    index.note_rows(step);
                }
            }
        }
        for (name, (place, kind, tag)) in defined.into_iter().filter(|row| index.used.contains(&row.0)) {
            if kind != PremiseKind::Oracle {
                let cause = format!("the proof rests on the local row with tag {tag}, which VIPR cannot state");
                return Err(Error::State(cause));
            }
            index.oracle_rows.push((name, place));
        }
        index.oracle_rows.sort_unstable_by_key(|row| row.1);
        Ok(index)
    }

    pub fn needs(&self, step: &ProofStep) -> bool {
        !matches!(step, ProofStep::Cut(cut) if !self.used.contains(&cut.cut.name))
    }

    fn note_rows(&mut self, step: &ProofStep) {
        step.rows().iter().filter(|name| name.model_row().is_none()).for_each(|&name| _ = self.used.insert(name));
    }

    /// The place in `children` of a slot under a node that has been met.
    fn place_of(&self, piece: u64, number: u64, is_second: bool) -> Result<u64> {
        let place = self.firsts.get(&piece).map(|first| (2 * (first + number) + u64::from(is_second)) * WORD);
        place.filter(|&place| place < self.children.len()).ok_or_else(|| malformed("a node of the proof has no parent"))
    }

    fn add_node(&mut self, place: u64, [piece, number]: [u64; 2], slot: ProofSlot, restarts: u64) -> Result<()> {
        match slot.piece {
            Some(above) => {
                let at = self.place_of(above, slot.number, slot.is_second)?;
                self.children.write_at(at, &(place + 1).to_le_bytes())?;
            }
            None if slot.number == restarts => self.root_node = Some(place),
            None => {}
        }
        let count = self.children.len() / (2 * WORD);
        if *self.firsts.entry(piece).or_insert(count) + number != count {
            return Err(malformed("the nodes of a piece of the proof are out of order"));
        }
        self.children.append(&[0; 2 * WORD as usize]).map(drop)
    }

    /// The places of a node's children.
    pub fn children_of(&mut self, piece: u64, number: u64) -> Result<[Option<u64>; 2]> {
        let mut words = [[0; WORD as usize]; 2];
        self.children.read_at(self.place_of(piece, number, false)?, words.as_flattened_mut())?;
        Ok(words.map(|word| u64::from_le_bytes(word).checked_sub(1)))
    }
}
