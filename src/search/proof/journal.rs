//! The records of all pieces, on disk.

use super::Piece;
use super::piece::RecordHead;
use crate::base::{Array, Error, Result, Set, Spool, fallibly};
use crate::search::state::RowName;
use crate::search::wire::{WireWriter, malformed};

#[derive(Debug)]
pub struct Journal {
    /// Or why there are none. A search goes on without them, since its answer does not depend on them.
    records: Result<Spool>,
    /// The oracle rows that need not be written again.
    written: Set<RowName>,
}

impl Journal {
    pub fn new(records: Option<Spool>) -> Self {
        let none = || Error::State("there is no proof: the search began without the option record_proof".into());
        Self { records: records.ok_or_else(none), written: Set::default() }
    }

    pub fn is_kept(&self) -> bool {
        self.records.is_ok()
    }

    pub fn records(&mut self) -> Result<&mut Spool> {
        self.records.as_mut().map_err(|error| error.clone())
    }

    /// Takes in what the piece holds. A failure is kept for whoever asks for the proof.
    pub fn absorb(&mut self, piece: Piece) {
        let Self { records: Ok(records), written } = self else { return };
        let appended = fallibly(|| {
            let mut rows = Array::new();
            for premise in piece.oracle_rows.values().filter(|premise| written.insert(premise.name)) {
                let mut content = WireWriter::default();
                premise.write_content(&mut content);
                RecordHead::OracleRow.write(&content.bytes, &mut rows);
            }
            records.append(&rows).and_then(|_| records.append(&piece.records))
        });
        if let Err(error) = appended {
            self.records = Err(error);
        }
    }
}

/// Reads the record at `place` into `record`, without its length, and gives the place of the next.
pub(super) fn read_record(records: &mut Spool, place: u64, record: &mut Array<u8>) -> Result<u64> {
    let mut length = [0; 8];
    let start = place + length.len() as u64;
    let cut_short = || malformed("a record of the proof is cut short");
    let room = records.len().checked_sub(start).ok_or_else(cut_short)?;
    records.read_at(place, &mut length)?;
    let length = Some(u64::from_le_bytes(length)).filter(|&length| length <= room).ok_or_else(cut_short)?;
    record.resize(length as usize, 0);
    records.read_at(start, record).map(|()| start + length)
}
