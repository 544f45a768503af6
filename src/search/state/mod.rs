//! All that a search knows: the program, the root's rows and bounds, the open nodes, and what has been learnt.

mod efforts;
mod frontier;
mod node;
mod premise;
mod program;
mod pseudo_costs;
mod reason;
mod tree;
mod turnover;

pub(super) use efforts::{Effort, Efforts};
pub(super) use frontier::Frontier;
pub(super) use node::{Descendant, Link, Node, ProofSlot, Restriction, WarmStart};
pub(super) use premise::{Premise, PremiseKind, RowName};
pub(super) use program::{IntegerProgram, Presence};
pub(super) use pseudo_costs::{Experience, Lesson, PseudoCosts};
pub(super) use reason::Reason;
pub(super) use tree::{Incumbent, Root, RootDuals, Tree};
pub(super) use turnover::Turnover;
