//! A subtree with its budget, and what searching it has found.
//!
//! A result names the links of its subtree by their numbers there. So the ways to its nodes need not travel back, and
//! stay shared with those to the nodes that were never lent.

use std::sync::Arc;

use super::envelope::{StoredKind, seal, unseal};
use super::tables::{TableReader, TableWriter};
use super::tree::*;
use crate::base::{Array, Result};
use crate::search::proof::Piece;
use crate::search::state::{IntegerProgram, Link, Premise, Tree};
use crate::search::wire::{WireReader, WireWriter, checksum, malformed};

/// The name under which a subtree is awaited.
pub fn key_of(subtree: &[u8]) -> u64 {
    checksum(subtree)
}

fn read_all<T>(
    bytes: &[u8],
    kind: StoredKind,
    program: &IntegerProgram,
    read: impl FnOnce(&mut WireReader<'_>) -> Result<T>,
) -> Result<T> {
    let read_body = |body| read(&mut WireReader::new(body, program.model().column_count()));
    unseal(bytes, kind, program).and_then(read_body).map_err(|error| kind.blame(error))
}

pub struct Assignment {
    pub tree: Tree,
    pub nodes: u64,
    pub keeps_steps: bool,
}

impl Assignment {
    /// Gives the links too, in the order of their numbers.
    pub fn write(&self, program: &IntegerProgram) -> (Array<u8>, Array<Arc<Link>>) {
        let (mut out, mut tables) = (WireWriter::default(), TableWriter::default());
        out.count(self.nodes);
        out.flag(self.keeps_steps);
        write_root(&self.tree.root, program, &mut tables, &mut out);
        write_state(&self.tree, &mut tables, &mut out);
        write_pseudo_costs(&self.tree, &mut out);
        (seal(StoredKind::Subtree, program, &out.bytes), tables.links)
    }

    pub fn read(bytes: &[u8], program: &IntegerProgram) -> Result<(Self, Array<Arc<Link>>)> {
        read_all(bytes, StoredKind::Subtree, program, |from| {
            let (nodes, keeps_steps, mut tables) = (from.count()?, from.flag()?, TableReader::default());
            let mut tree = read_state(program, read_root(program, &mut tables, from)?, None, &mut tables, from)?;
            read_pseudo_costs(&mut tree, from)?;
            tree.pseudo_costs.news = Some(Array::new());
            (tree.is_rooted && from.is_empty())
                .then_some((Self { tree, nodes, keeps_steps }, tables.links))
                .ok_or_else(|| malformed("it has no root"))
        })
    }
}

pub struct Findings {
    pub key: u64,
    /// What is left of the subtree.
    pub tree: Tree,
    pub piece: Piece,
}

impl Findings {
    /// The `links` are those of the subtree.
    pub fn write(&self, program: &IntegerProgram, links: Array<Arc<Link>>) -> Array<u8> {
        let mut out = WireWriter::default();
        out.word(self.key);
        write_state(&self.tree, &mut TableWriter::after(links), &mut out);
        out.list(self.tree.pseudo_costs.news.as_deref().unwrap_or_default().iter(), write_lesson);
        let mut rows: Array<_> = self.piece.oracle_rows.values().collect();
        rows.sort_unstable_by_key(|premise| premise.name.0);
        out.list(rows.into_iter(), |out, premise| premise.write_content(out));
        out.blob(&self.piece.records);
        seal(StoredKind::Findings, program, &out.bytes)
    }

    /// `None` if the `whole` tree does not await it, since it may then be about another root.
    pub fn read(bytes: &[u8], program: &IntegerProgram, whole: &Tree) -> Result<Option<Self>> {
        read_all(bytes, StoredKind::Findings, program, |from| {
            let key = from.word()?;
            let Some(links) = whole.lent_links(key) else { return Ok(None) };
            let (mut tables, mut piece) = (TableReader::after(links.into()), Piece::default());
            let mut tree = read_state(program, whole.root.clone(), whole.incumbent(), &mut tables, from)?;
            tree.pseudo_costs.news = Some(from.list(read_lesson)?);
            from.list(|from| Premise::read_content(from).map(|premise| piece.name_of(&premise)))?;
            piece.records = Array::from(from.blob()?);
            Ok(Some(Self { key, tree, piece }))
        })
    }
}
