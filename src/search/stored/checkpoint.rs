//! A whole search in one file. Its body is the length of the tree in a word, the tree, and the records of the proof.

use std::path::Path;

use super::envelope::{Sealer, StoredKind, unseal_stream};
use super::tables::{TableReader, TableWriter};
use super::tree::*;
use crate::base::{Array, Error, Result, Spool};
use crate::formats::{open, write_plain_file};
use crate::search::proof::Journal;
use crate::search::state::{IntegerProgram, Tree};
use crate::search::wire::{WireReader, WireWriter, malformed};

const WORD: usize = 8;

/// The journal must hold all the steps that the tree rests on.
pub fn write_checkpoint(path: &Path, program: &IntegerProgram, tree: &Tree, journal: &mut Journal) -> Result<()> {
    let (mut state, mut tables) = (WireWriter::default(), TableWriter::default());
    state.flag(journal.is_kept());
    write_root(&tree.root, program, &mut tables, &mut state);
    write_state(tree, &mut tables, &mut state);
    write_pseudo_costs(tree, &mut state);
    let mut none = Spool::default();
    let (records, length) = (journal.records().unwrap_or(&mut none), state.bytes.len() as u64);
    write_plain_file(path, |out| {
        let mut sealer = Sealer::new(out, StoredKind::Checkpoint, program, WORD as u64 + length + records.len())?;
        sealer.add(&length.to_le_bytes()).and_then(|()| sealer.add(&state.bytes))?;
        records.copy_to(|part| sealer.add(part))?;
        sealer.finish()
    })
}

pub fn read_checkpoint(path: &Path, program: &IntegerProgram) -> Result<(Tree, Journal)> {
    let ((mut file, name), kind) = (open(path)?, StoredKind::Checkpoint);
    // All goes to disk first, so that nothing takes memory before the checksum has vouched for it.
    let mut read = || {
        let (mut state, mut records, mut length) = (Spool::default(), Spool::default(), None);
        unseal_stream((&mut file, &name), kind, program, |mut part| {
            if length.is_none() {
                let word = part.split_off(..WORD).ok_or_else(|| malformed("it is empty"))?;
                length = word.try_into().ok().map(u64::from_le_bytes);
            }
            let (own, rest) = part.split_at((length.unwrap_or(0) - state.len()).min(part.len() as u64) as usize);
            state.append(own).and_then(|_| records.append(rest)).map(drop)
        })?;
        let mut bytes = Array::filled(0, state.len() as usize);
        state.read_at(0, &mut bytes)?;
        let (from, tables) =
            (&mut WireReader::new(&bytes, program.model().column_count()), &mut TableReader::default());
        let is_kept = from.flag()?;
        let mut tree = read_state(program, read_root(program, tables, from)?, None, tables, from)?;
        read_pseudo_costs(&mut tree, from).map(|()| (tree, Journal::new(is_kept.then_some(records))))
    };
    read().map_err(|error| match kind.blame(error) {
        Error::StoredData(cause) => Error::StoredData(format!("{name}: {cause}")),
        other => other,
    })
}
