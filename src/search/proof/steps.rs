//! The steps of a search, each with what it takes to check it. Their bytes are stored data.

use crate::arith::{Rational, Vector};
use crate::base::{Array, Result};
use crate::certificate::{End, Tightening};
use crate::model::Row;
use crate::search::state::{Premise, Reason, Restriction, RowName};
use crate::search::wire::{WireReader, WireWriter, malformed};

/// A cut, with the parts of its [`Disjunction`](crate::certificate::Disjunction).
#[derive(Clone, Debug)]
pub struct SplitCut {
    pub cut: Premise,
    pub split: Row,
    pub rows: Array<RowName>,
    pub weights: [Vector; 2],
    pub scale: Rational,
}

#[derive(Clone, Debug)]
pub enum ProofStep {
    /// An integer column's bound is rounded.
    Round(usize, End),
    /// One side of a row implies these bounds.
    Propagate(RowName, End, Array<Tightening>),
    /// Outside these bounds, the reason proves infeasibility or the threshold.
    Refute(Reason, Array<Tightening>),
    /// These duals prove the best bound so far. They close the node, and any below it, that no other step does.
    Bound(Reason),
    Cut(Box<SplitCut>),
    /// The node is infeasible, as these Farkas multipliers prove, or as the ends of a column or a row cross.
    Infeasible(Reason),
    CrossedColumn(usize),
    CrossedRow(RowName),
    /// The first child has this restriction, and the second its complement.
    Branch(Restriction),
}

impl ProofStep {
    /// The rows that it rests on.
    pub fn rows(&self) -> &[RowName] {
        match self {
            Self::Propagate(name, ..) | Self::CrossedRow(name) => std::slice::from_ref(name),
            Self::Refute(reason, _) | Self::Bound(reason) | Self::Infeasible(reason) => &reason.rows,
            Self::Cut(cut) => &cut.rows,
            Self::Round(..) | Self::CrossedColumn(_) | Self::Branch(_) => &[],
        }
    }

    pub(super) fn write(&self, out: &mut WireWriter) {
        match self {
            Self::Round(column, end) => {
                out.count(0);
                out.size(*column);
                out.count(*end as u64);
            }
            Self::Propagate(name, side, bounds) => {
                out.count(1);
                name.write(out);
                out.count(*side as u64);
                out.list(bounds.iter(), WireWriter::tightening);
            }
            Self::Refute(reason, bounds) => {
                out.count(2);
                reason.write(out);
                out.list(bounds.iter(), WireWriter::tightening);
            }
            Self::Bound(reason) | Self::Infeasible(reason) => {
                out.count(3);
                reason.write(out);
            }
            Self::Cut(cut) => {
                out.count(4);
                cut.cut.write_content(out);
                out.row(&cut.split);
                out.list(cut.rows.iter(), |out, name| name.write(out));
                cut.weights.iter().for_each(|weights| out.vector(weights));
                out.rational(&cut.scale);
            }
            Self::CrossedColumn(column) => {
                out.count(5);
                out.size(*column);
            }
            Self::CrossedRow(name) => {
                out.count(6);
                name.write(out);
            }
            Self::Branch(Restriction::Bound(new)) => {
                out.count(7);
                out.tightening(new);
            }
            Self::Branch(Restriction::Row(premise)) => {
                out.count(8);
                premise.write_content(out);
            }
        }
    }

    pub(super) fn read(from: &mut WireReader<'_>) -> Result<Self> {
        let columns = from.column_count;
        Ok(match from.count()? {
            0 => Self::Round(from.index(columns)?, from.end()?),
            1 => Self::Propagate(RowName::read(from)?, from.end()?, from.list(WireReader::tightening)?),
            2 => Self::Refute(Reason::read(from)?, from.list(WireReader::tightening)?),
            3 => Reason::read(from).map(|why| if why.is_farkas { Self::Infeasible(why) } else { Self::Bound(why) })?,
            4 => {
                let (cut, split, rows) = (Premise::read_content(from)?, from.row()?, from.list(RowName::read)?);
                let weights = [from.vector(rows.len() + 1)?, from.vector(rows.len() + 1)?];
                Self::Cut(Box::new(SplitCut { cut, split, rows, weights, scale: from.rational()? }))
            }
            5 => Self::CrossedColumn(from.index(columns)?),
            6 => Self::CrossedRow(RowName::read(from)?),
            7 => Self::Branch(Restriction::Bound(from.tightening()?)),
            8 => Self::Branch(Restriction::Row(Premise::read_content(from)?)),
            _ => return Err(malformed("a step of the proof is of no known kind")),
        })
    }
}
