//! What the caller hands to a search, and what those callbacks are shown.

use std::fmt;
use std::ops::ControlFlow;

use crate::arith::{Rational, Vector};
use crate::base::{Result, check_index};
use crate::certificate::Domain;
use crate::model::{Bounds, Row};
use crate::oracle::Callbacks;
use crate::solver::Solver;

/// A branching: every integer point must be on one of its two sides, and the node's point on neither.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Split {
    /// An integer column is at most the floor of the value, or at least that plus 1. For this kind it is enough that
    /// both sides shrink the column's range. A column's own double stands for its exact value at the node.
    Column(usize, Rational),
    /// The row `a·x <= b` holds, or else `a·x >= b + 1`. It has integer coefficients on integer columns alone, and an
    /// integer upper side. Each child pools its side as a local row with this tag.
    Row(Row, u64),
}

/// A node whose LP is solved, and whose point is fractional.
#[derive(Clone, Copy)]
pub struct SearchNode<'a> {
    pub(super) depth: u64,
    pub(super) domain: &'a Domain,
    pub(super) tagged: &'a Solver,
    pub(super) values: &'a [f64],
    pub(super) fractional: &'a [u32],
    pub(super) best_value: Option<&'a Rational>,
}

impl fmt::Debug for SearchNode<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SearchNode").field("depth", &self.depth).field("fractional", &self.fractional).finish()
    }
}

impl<'a> SearchNode<'a> {
    /// The number of branchings above it.
    pub fn depth(&self) -> u64 {
        self.depth
    }

    /// Every column's value in the node's LP, as a double.
    pub fn values(&self) -> &'a [f64] {
        self.values
    }

    /// The integer columns whose values are fractional, increasing.
    pub fn fractional_columns(&self) -> &'a [u32] {
        self.fractional
    }

    /// A column's bounds at this node.
    pub fn bounds(&self, column: usize) -> Result<Bounds> {
        check_index("column", column, self.domain.len()).map(|()| self.domain.bounds(column))
    }

    /// The tag of a column, if it has one.
    pub fn column_tag(&self, column: usize) -> Option<u64> {
        self.tagged.pool_column(column).map(|pooled| pooled.tag)
    }

    /// The objective value of the best solution so far.
    pub fn best_value(&self) -> Option<&'a Rational> {
        self.best_value
    }
}

/// How far a search has come.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SearchProgress {
    /// The nodes that are done, in all runs.
    pub nodes: u64,
    /// The nodes that are open.
    pub open_nodes: u64,
    /// Wall time of this run so far.
    pub seconds: f64,
    /// The objective value that no solution is proven to beat.
    pub bound: Option<Rational>,
    /// That of the best solution.
    pub best_value: Option<Rational>,
}

impl SearchProgress {
    /// The distance from the bound to the best value, over the size of that value. It is infinite while either is
    /// missing, and if the value is 0 and the bound is not.
    pub fn gap(&self) -> f64 {
        let (Some(bound), Some(best)) = (&self.bound, &self.best_value) else { return f64::INFINITY };
        let share = (best - bound).checked_div(best).map(|share| share.abs().to_f64(crate::arith::Rounding::Up));
        if best == bound { 0.0 } else { share.unwrap_or(f64::INFINITY) }
    }
}

/// One line for people, in doubles.
impl fmt::Display for SearchProgress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} nodes, {} open", self.nodes, self.open_nodes)?;
        for (name, value) in [("bound", &self.bound), ("best", &self.best_value)] {
            match value.as_ref().map(Rational::approximate) {
                Some(value) if value == 0.0 || (1e-3..1e12).contains(&value.abs()) => {
                    write!(f, ", {name} {}", format!("{value:.6}").trim_end_matches('0').trim_end_matches('.'))?;
                }
                Some(value) => write!(f, ", {name} {value:.6e}")?,
                None => write!(f, ", no {name} yet")?,
            }
        }
        Some(self.gap()).filter(|gap| gap.is_finite()).map_or(Ok(()), |gap| write!(f, ", gap {:.3}%", 100.0 * gap))
    }
}

type NodeCallback<'a, T> = Box<dyn FnMut(&SearchNode<'_>) -> Result<Option<T>> + 'a>;
type SolutionCallback<'a> = Box<dyn FnMut(&Vector, &Rational) -> Result<()> + 'a>;
type ProgressCallback<'a> = Box<dyn FnMut(&SearchProgress) -> ControlFlow<()> + 'a>;
pub(super) type Outfitter<'a> = dyn Fn(usize) -> SearchCallbacks<'a> + Sync + 'a;

/// The callbacks of a search, all optional. They are called on the thread that runs it, and an error ends the run.
#[derive(Default)]
#[must_use = "callbacks do nothing until they are passed to a search"]
pub struct SearchCallbacks<'a> {
    pub(super) oracles: Callbacks<'a>,
    pub(super) branch: Option<NodeCallback<'a, Split>>,
    pub(super) heuristic: Option<NodeCallback<'a, Vector>>,
    pub(super) on_solution: Option<SolutionCallback<'a>>,
    pub(super) progress: Option<ProgressCallback<'a>>,
    pub(super) per_thread: Option<std::sync::Arc<Outfitter<'a>>>,
}

impl fmt::Debug for SearchCallbacks<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SearchCallbacks")
            .field("oracles", &self.oracles)
            .field("branch", &self.branch.is_some())
            .field("heuristic", &self.heuristic.is_some())
            .field("on_solution", &self.on_solution.is_some())
            .field("progress", &self.progress.is_some())
            .field("per_thread", &self.per_thread.is_some())
            .finish()
    }
}

/// The oracles and the log of a solve are those of the search.
impl<'a> From<Callbacks<'a>> for SearchCallbacks<'a> {
    fn from(oracles: Callbacks<'a>) -> Self {
        Self { oracles, ..Self::default() }
    }
}

impl<'a> SearchCallbacks<'a> {
    /// No callbacks.
    pub fn new() -> Self {
        Self::default()
    }

    /// With a callback that chooses how to branch, or leaves that to the library by giving `None`.
    pub fn branch(self, branch: impl FnMut(&SearchNode<'_>) -> Result<Option<Split>> + 'a) -> Self {
        Self { branch: Some(Box::new(branch)), ..self }
    }

    /// With a callback that may propose a solution at each node that is branched on. One that is infeasible has its
    /// integer columns rounded and the others solved for, and is dropped if that fails too.
    pub fn heuristic(self, heuristic: impl FnMut(&SearchNode<'_>) -> Result<Option<Vector>> + 'a) -> Self {
        Self { heuristic: Some(Box::new(heuristic)), ..self }
    }

    /// With a callback that is shown each checked solution that beats all before it, and its objective value.
    pub fn on_solution(self, on_solution: impl FnMut(&Vector, &Rational) -> Result<()> + 'a) -> Self {
        Self { on_solution: Some(Box::new(on_solution)), ..self }
    }

    /// With a callback that is told of progress between nodes, some ten times a second, and stops the run by breaking.
    pub fn progress(self, progress: impl FnMut(&SearchProgress) -> ControlFlow<()> + 'a) -> Self {
        Self { progress: Some(Box::new(progress)), ..self }
    }

    /// With a source of the oracles, the branching and the heuristic for each further thread. It is called on that
    /// thread, with its number from 1 on, in each run and again after the root has been solved anew.
    /// A search that has any of those and no such source uses one thread.
    pub fn per_thread(self, source: impl Fn(usize) -> SearchCallbacks<'a> + Sync + 'a) -> Self {
        Self { per_thread: Some(std::sync::Arc::new(source)), ..self }
    }

    /// Without those that only the caller's own thread may call.
    pub(super) fn for_nodes(mut self) -> Self {
        self.oracles.set_log(None);
        Self { on_solution: None, progress: None, per_thread: None, ..self }
    }

    /// Whether a node needs any of them.
    pub(super) fn works_on_nodes(&self) -> bool {
        self.oracles.has_separation_oracle() || self.branch.is_some() || self.heuristic.is_some()
    }
}
