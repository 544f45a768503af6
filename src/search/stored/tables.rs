//! Open nodes as bytes. The rows, links and bases that they share are each written once, where they first occur.

use std::sync::Arc;

use crate::base::{Array, Map, Result};
use crate::model::BasisStatus;
use crate::search::state::{Descendant, Link, Node, Premise, PremiseKind, ProofSlot, Restriction, RowName, WarmStart};
use crate::search::wire::{WireReader, WireWriter, malformed};

const STATUSES: [BasisStatus; 4] = [BasisStatus::Basic, BasisStatus::Lower, BasisStatus::Upper, BasisStatus::Zero];

fn code_of(status: BasisStatus) -> usize {
    STATUSES.iter().position(|&known| known == status).expect("all are listed")
}

/// A thing is written as 0 and its content the first time, and later as its number among its kind, from 1 on.
#[derive(Default)]
pub struct TableWriter {
    premises: Map<RowName, usize>,
    link_numbers: Map<*const Link, usize>,
    /// In the order of their numbers. Holding them keeps their addresses from being used again.
    pub links: Array<Arc<Link>>,
    starts: Map<*const WarmStart, usize>,
}

/// Writes the number of a thing, and tells whether its content must follow.
fn is_first<K: Eq + std::hash::Hash>(numbers: &mut Map<K, usize>, key: K, out: &mut WireWriter) -> bool {
    let known = numbers.get(&key).copied();
    out.size(known.unwrap_or(0));
    known.is_none() && numbers.insert(key, numbers.len() + 1).is_none()
}

impl TableWriter {
    /// For a reader that has these links already.
    pub fn after(links: Array<Arc<Link>>) -> Self {
        Self { link_numbers: links.iter().map(Arc::as_ptr).zip(1..).collect(), links, ..Self::default() }
    }

    /// For any row but the model's.
    pub fn premise(&mut self, premise: &Premise, out: &mut WireWriter) {
        if is_first(&mut self.premises, premise.name, out) {
            premise.write_content(out);
        }
    }

    fn restriction(&mut self, restriction: &Restriction, out: &mut WireWriter) {
        out.flag(matches!(restriction, Restriction::Row(_)));
        match restriction {
            Restriction::Bound(new) => out.tightening(new),
            Restriction::Row(premise) => self.premise(premise, out),
        }
    }

    /// The number of the lowest link above that is known, or 0, and the restrictions of those from there down.
    fn link(&mut self, last: &Arc<Link>, out: &mut WireWriter) {
        let new: Array<_> =
            Link::chain(Some(last)).take_while(|link| !self.link_numbers.contains_key(&Arc::as_ptr(link))).collect();
        let known = new.last().map_or(Some(last), |link| link.parent.as_ref());
        out.size(known.map_or(0, |link| self.link_numbers[&Arc::as_ptr(link)]));
        out.list(new.into_iter().rev(), |out, link| {
            self.links.push(link.clone());
            self.link_numbers.insert(Arc::as_ptr(link), self.links.len());
            out.list(link.restrictions.iter(), |out, restriction| self.restriction(restriction, out));
        });
    }

    fn start(&mut self, start: &Arc<WarmStart>, out: &mut WireWriter) {
        if is_first(&mut self.starts, Arc::as_ptr(start), out) {
            for statuses in [&start.columns, &start.rows] {
                let mut next = 0;
                out.list(statuses.iter(), |out, &(index, status)| {
                    out.size(4 * (index - std::mem::replace(&mut next, index + 1)) as usize + code_of(status));
                });
            }
            out.list(start.pooled.iter(), |out, (premise, status)| {
                self.premise(premise, out);
                out.size(code_of(*status));
            });
        }
    }

    pub fn node(&mut self, node: &Node, out: &mut WireWriter) {
        out.option(node.descent.as_ref(), |out, descent| {
            self.link(&descent.link, out);
            self.restriction(&descent.restriction, out);
            out.double(descent.parent_level);
            out.double(descent.distance);
        });
        node.slot.write(out);
        out.option(node.bound.as_ref(), WireWriter::rational);
        out.double(node.guess);
        self.start(&node.start, out);
    }
}

#[derive(Default)]
pub struct TableReader {
    /// That of the root.
    pub row_count: usize,
    premises: Array<Premise>,
    pub links: Array<Arc<Link>>,
    starts: Array<Arc<WarmStart>>,
}

fn known<T: Clone>(table: &[T], from: &mut WireReader<'_>) -> Result<Option<T>> {
    Ok(from.index(table.len() + 1)?.checked_sub(1).map(|number| table[number].clone()))
}

fn statuses(from: &mut WireReader<'_>, count: usize) -> Result<Array<(u32, BasisStatus)>> {
    let mut next = 0;
    from.list(|from| {
        let code = from.index(4 * (count - next))?;
        next += code / 4 + 1;
        Ok((next as u32 - 1, STATUSES[code % 4]))
    })
}

impl TableReader {
    /// For what [`TableWriter::after`] has written.
    pub fn after(links: Array<Arc<Link>>) -> Self {
        Self { links, ..Self::default() }
    }

    pub fn premise(&mut self, from: &mut WireReader<'_>, kinds: &[PremiseKind]) -> Result<Premise> {
        let premise = match known(&self.premises, from)? {
            Some(premise) => premise,
            None => Premise::read_content(from).inspect(|premise| self.premises.push(premise.clone()))?,
        };
        let fits = kinds.contains(&premise.kind) && !premise.row.sides().is_crossed();
        fits.then_some(premise).ok_or_else(|| malformed("a row is of the wrong kind"))
    }

    fn restriction(&mut self, from: &mut WireReader<'_>) -> Result<Restriction> {
        match from.flag()? {
            true => self.premise(from, &[PremiseKind::Branch]).map(Restriction::Row),
            false => from.tightening().map(Restriction::Bound),
        }
    }

    fn link(&mut self, from: &mut WireReader<'_>) -> Result<Arc<Link>> {
        let mut last = known(&self.links, from)?;
        from.list(|from| {
            let link = Link::after(last.take(), from.list(|from| self.restriction(from))?);
            self.links.push(last.insert(link).clone());
            Ok(())
        })?;
        last.ok_or_else(|| malformed("a node has no parent"))
    }

    fn start(&mut self, from: &mut WireReader<'_>) -> Result<Arc<WarmStart>> {
        if let Some(start) = known(&self.starts, from)? {
            return Ok(start);
        }
        let (columns, rows) = (statuses(from, from.column_count)?, statuses(from, self.row_count)?);
        let pooled = from.list(|from| Ok((self.premise(from, &PremiseKind::ALL)?, STATUSES[from.index(4)?])))?;
        let start = Arc::new(WarmStart { columns, rows, pooled });
        self.starts.push(start.clone());
        Ok(start)
    }

    pub fn node(&mut self, from: &mut WireReader<'_>) -> Result<Node> {
        let descent = from.option(|from| {
            let (link, restriction) = (self.link(from)?, self.restriction(from)?);
            Ok(Descendant { link, restriction, parent_level: from.double()?, distance: from.double()? })
        })?;
        let (slot, bound) = (ProofSlot::read(from)?, from.option(WireReader::rational)?);
        Ok(Node { descent, slot, bound, guess: from.double()?, start: self.start(from)? })
    }
}
