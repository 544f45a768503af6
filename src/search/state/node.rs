//! An open node: the way to it from the root, and what its parent left for it.

use std::sync::Arc;

use super::{Premise, PremiseKind};
use crate::arith::Rational;
use crate::base::Array;
use crate::certificate::{Domain, Tightening, halves};
use crate::model::BasisStatus;

/// One side of a branching.
#[derive(Clone, Debug)]
pub enum Restriction {
    Bound(Tightening),
    Row(Premise),
}

impl Restriction {
    /// Both sides of the branching whose first side this is, if every integer point is on one of them.
    pub fn with_complement(self, domain: &Domain) -> Option<[Self; 2]> {
        let other = match &self {
            Self::Bound(new) => {
                Self::Bound((domain.is_integer(new.column) && new.value.is_integer()).then(|| new.complement())?)
            }
            Self::Row(down) => {
                let [_, up] = halves(&down.row, domain)?;
                Self::Row(Premise::new(PremiseKind::Branch, up, down.tag, down.width))
            }
        };
        Some([self, other])
    }
}

/// What holds at a node that was branched on, beyond what holds at its parent.
#[derive(Debug)]
pub struct Link {
    pub parent: Option<Arc<Link>>,
    /// The number of links before this one.
    pub depth: usize,
    pub restrictions: Array<Restriction>,
}

impl Link {
    pub fn after(parent: Option<Arc<Link>>, restrictions: Array<Restriction>) -> Arc<Self> {
        Arc::new(Self { depth: parent.as_ref().map_or(0, |parent| parent.depth + 1), parent, restrictions })
    }

    /// From `last` up to the root.
    pub fn chain(last: Option<&Arc<Self>>) -> impl Iterator<Item = &Arc<Self>> {
        std::iter::successors(last, |link| link.parent.as_ref())
    }
}

impl Drop for Link {
    /// In a loop, since a recursion as deep as the tree would overflow the stack.
    fn drop(&mut self) {
        while let Some(mut link) = self.parent.take().and_then(Arc::into_inner) {
            self.parent = link.parent.take();
        }
    }
}

/// A basis. Columns at their lower bound and basic rows are left out.
#[derive(Debug, Default)]
pub struct WarmStart {
    pub columns: Array<(u32, BasisStatus)>,
    /// By place among the root's rows.
    pub rows: Array<(u32, BasisStatus)>,
    pub pooled: Array<(Premise, BasisStatus)>,
}

/// Where a node's steps belong in the proof: under a side of the node with this number in this piece. A root is in no
/// piece, and has the number of restarts before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProofSlot {
    pub piece: Option<u64>,
    pub number: u64,
    pub is_second: bool,
}

/// How a node came from its parent.
#[derive(Clone, Debug)]
pub struct Descendant {
    pub link: Arc<Link>,
    pub restriction: Restriction,
    /// The level of the parent's LP, and how far the branching moves its point.
    pub parent_level: f64,
    pub distance: f64,
}

#[derive(Clone, Debug)]
pub struct Node {
    /// `None` at the root.
    pub descent: Option<Descendant>,
    pub slot: ProofSlot,
    /// A proven bound on the level of its solutions.
    pub bound: Option<Rational>,
    /// A guess at the level of its LP, by which nodes are ordered.
    pub guess: f64,
    pub start: Arc<WarmStart>,
}

impl Node {
    pub fn link(&self) -> Option<&Arc<Link>> {
        self.descent.as_ref().map(|descent| &descent.link)
    }

    pub fn depth(&self) -> usize {
        self.link().map_or(0, |link| link.depth + 1)
    }

    /// About the memory that it takes, with its half of what it shares with its sibling.
    pub fn bytes(&self) -> usize {
        let WarmStart { columns, rows, pooled } = &*self.start;
        let own = self.link().map_or(0, |link| link.restrictions.len()) * size_of::<Restriction>();
        3 * size_of::<Self>() + own + 4 * (columns.len() + rows.len() + 2 * pooled.len())
    }
}
