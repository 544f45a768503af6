//! The rows that a search reasons from, under names that mean the same in every thread and process.

use std::ops::Deref;
use std::sync::Arc;

use crate::base::Result;
use crate::model::{Row, Scope};
use crate::search::wire::{WireReader, WireWriter, checksum};

/// The number of one of the model's rows, or a hash of any other with the top bit set. Two rows with one hash could
/// only make the replay of a proof fail, since that checks each step again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RowName(pub u64);

impl RowName {
    const HASHED: u64 = 1 << 63;

    pub fn model_row(self) -> Option<usize> {
        (self.0 & Self::HASHED == 0).then_some(self.0 as usize)
    }

    pub fn write(self, out: &mut WireWriter) {
        match self.model_row() {
            Some(row) => out.size(row + 1),
            None => {
                out.count(0);
                out.word(self.0);
            }
        }
    }

    pub fn read(from: &mut WireReader<'_>) -> Result<Self> {
        Ok(Self(from.tally()?.checked_sub(1).map_or_else(|| from.word().map(|hash| hash | Self::HASHED), Ok)?))
    }
}

/// Why a row holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PremiseKind {
    Model,
    Cut,
    Oracle,
    LocalOracle,
    Branch,
}

impl PremiseKind {
    pub const ALL: [Self; 5] = [Self::Model, Self::Cut, Self::Oracle, Self::LocalOracle, Self::Branch];

    pub fn scope(self) -> Scope {
        if matches!(self, Self::LocalOracle | Self::Branch) { Scope::Local } else { Scope::Global }
    }
}

#[derive(Debug)]
pub struct NamedRow {
    pub name: RowName,
    pub kind: PremiseKind,
    pub row: Row,
    pub tag: u64,
    /// The columns that the row has met. Only a pricing oracle brings more.
    pub width: usize,
}

#[derive(Clone, Debug)]
pub struct Premise(Arc<NamedRow>);

impl Deref for Premise {
    type Target = NamedRow;

    fn deref(&self) -> &NamedRow {
        &self.0
    }
}

impl Premise {
    pub fn of_model(index: usize, row: Row, width: usize) -> Self {
        Self(Arc::new(NamedRow { name: RowName(index as u64), kind: PremiseKind::Model, row, tag: 0, width }))
    }

    pub fn new(kind: PremiseKind, row: Row, tag: u64, width: usize) -> Self {
        let mut premise = NamedRow { name: RowName(0), kind, row, tag, width };
        let mut content = WireWriter::default();
        premise.write_content(&mut content);
        premise.name = RowName(checksum(&content.bytes) | RowName::HASHED);
        Self(Arc::new(premise))
    }

    /// Reads what [`NamedRow::write_content`] wrote.
    pub fn read_content(from: &mut WireReader<'_>) -> Result<Self> {
        let kind = PremiseKind::ALL[1 + from.index(PremiseKind::ALL.len() - 1)?];
        let tag = from.count()?;
        Ok(Self::new(kind, from.row()?, tag, from.column_count))
    }
}

impl NamedRow {
    /// For any row but the model's.
    pub fn write_content(&self, out: &mut WireWriter) {
        out.count(self.kind as u64 - 1);
        out.count(self.tag);
        out.row(&self.row);
    }
}
