//! The steps of one stretch of work, as records of bytes.

use super::ProofStep;
use crate::base::{Array, Map, Result};
use crate::search::state::{Premise, PremiseKind, ProofSlot, RowName};
use crate::search::wire::{WireReader, WireWriter, malformed};

/// What a record holds after this head: the content of an oracle's row, or steps.
#[derive(Clone, Copy, Debug)]
pub(super) enum RecordHead {
    OracleRow,
    /// They hold for the whole tree, also for the nodes that were done before.
    RootSteps,
    Node {
        piece: u64,
        number: u64,
        slot: ProofSlot,
    },
}

impl ProofSlot {
    pub fn write(&self, out: &mut WireWriter) {
        out.option(self.piece, WireWriter::count);
        out.count(self.number);
        out.flag(self.is_second);
    }

    pub fn read(from: &mut WireReader<'_>) -> Result<Self> {
        Ok(Self { piece: from.option(WireReader::tally)?, number: from.tally()?, is_second: from.flag()? })
    }
}

impl RecordHead {
    /// Adds a record to `out`: its length in a word, this head, and `content`.
    pub fn write(self, content: &[u8], out: &mut Array<u8>) {
        let mut head = WireWriter::default();
        match self {
            Self::OracleRow => head.count(0),
            Self::RootSteps => head.count(1),
            Self::Node { piece, number, slot } => {
                [2, piece, number].into_iter().for_each(|count| head.count(count));
                slot.write(&mut head);
            }
        }
        let length = ((head.bytes.len() + content.len()) as u64).to_le_bytes();
        out.reserve(length.len() + head.bytes.len() + content.len());
        [&length, &head.bytes[..], content].into_iter().for_each(|part| out.extend_from_slice(part));
    }

    pub fn read(from: &mut WireReader<'_>) -> Result<Self> {
        match from.count()? {
            0 => Ok(Self::OracleRow),
            1 => Ok(Self::RootSteps),
            2 => Ok(Self::Node { piece: from.tally()?, number: from.tally()?, slot: ProofSlot::read(from)? }),
            _ => Err(malformed("a record of the proof is of no known kind")),
        }
    }
}

/// The default keeps nothing.
#[derive(Debug, Default)]
pub struct Piece {
    pub is_kept: bool,
    number: u64,
    nodes: u64,
    pub records: Array<u8>,
    /// The oracle rows that the records name.
    pub oracle_rows: Map<RowName, Premise>,
    /// Those of the node or the root in work.
    steps: WireWriter,
}

impl Piece {
    pub fn new(number: u64, is_kept: bool) -> Self {
        Self { is_kept, number, ..Self::default() }
    }

    /// The name under which a step can use a row.
    pub fn name_of(&mut self, premise: &Premise) -> RowName {
        if matches!(premise.kind, PremiseKind::Oracle | PremiseKind::LocalOracle) {
            self.oracle_rows.entry(premise.name).or_insert_with(|| premise.clone());
        }
        premise.name
    }

    /// `step` is called only if the steps are kept.
    pub fn note(&mut self, step: impl FnOnce(&mut Self) -> ProofStep) {
        if self.is_kept {
            step(self).write(&mut self.steps);
        }
    }

    /// Forgets the steps of work that was left unfinished.
    pub fn begin(&mut self) {
        self.steps.bytes.clear();
    }

    pub fn end_root_steps(&mut self) {
        if !self.steps.bytes.is_empty() {
            RecordHead::RootSteps.write(&self.steps.bytes, &mut self.records);
        }
        self.begin();
    }

    /// Gives the slots of the node's children.
    pub fn end_node(&mut self, slot: ProofSlot) -> [ProofSlot; 2] {
        let (piece, number) = (self.number, self.nodes);
        if self.is_kept {
            RecordHead::Node { piece, number, slot }.write(&self.steps.bytes, &mut self.records);
        }
        self.nodes += 1;
        self.begin();
        [false, true].map(|is_second| ProofSlot { piece: Some(piece), number, is_second })
    }
}
