//! The state of a search. A subtree is such a state too, with some of the open nodes of another.

use std::sync::Arc;

use super::{Effort, Efforts, Frontier, IntegerProgram, Link, Node, Premise, Presence, PseudoCosts, Reason, Turnover};
use crate::arith::{Rational, Vector};
use crate::base::{Array, Error, Map, Result, keep_headroom};
use crate::certificate::{Domain, Slopes, Status};
use crate::oracle::Callbacks;

/// What holds for every solution below the threshold.
#[derive(Clone, Debug)]
pub struct Root {
    pub domain: Domain,
    /// The explicit rows of every node's LP: the model's, less those that the bounds imply, and some made tighter.
    pub rows: Arc<Array<Premise>>,
    /// The pooled rows that were tight at the root.
    pub cuts: Arc<Array<Premise>>,
    pub bound: Option<Rational>,
    /// The integer columns that were not fixed when the root was last solved.
    pub free_integers: usize,
}

impl Root {
    pub fn count_free_integers(domain: &Domain) -> usize {
        (0..domain.len()).filter(|&column| domain.is_integer(column) && !domain.is_fixed(column)).count()
    }
}

/// The duals of the root, which fix more columns with each better solution.
#[derive(Debug)]
pub struct RootDuals {
    pub slopes: Slopes,
    /// If the steps are kept.
    pub reason: Option<Reason>,
}

/// A checked solution.
#[derive(Debug)]
pub struct Incumbent {
    pub point: Vector,
    pub level: Rational,
}

/// Nodes that are out in a subtree.
#[derive(Debug)]
struct Lending {
    nodes: Array<Node>,
    /// Those that a result in bytes may name.
    links: Array<Arc<Link>>,
    efforts: Efforts,
}

#[derive(Debug)]
pub struct Tree {
    /// Known from the first run on.
    pub presence: Option<Presence>,
    pub root: Arc<Root>,
    pub root_duals: Option<RootDuals>,
    /// Whether the root has been solved, so that the open nodes cover all that is left.
    pub is_rooted: bool,
    pub restarts: u64,
    /// The nodes that were done before the last restart.
    pub earlier_nodes: u64,
    pub open: Frontier,
    lent: Map<u64, Lending>,
    pub turnover: Turnover,
    incumbent: Option<Arc<Incumbent>>,
    threshold: Option<Rational>,
    /// An integral improving ray from the incumbent, and whether the oracle has accepted it or only let it pass.
    pub ray: Option<(Vector, bool)>,
    pub pseudo_costs: PseudoCosts,
    pub efforts: Efforts,
    /// The numbers that have been given to pieces of the proof.
    pub pieces: u64,
}

impl Tree {
    pub fn new(program: &IntegerProgram) -> Self {
        let model = program.model();
        let rows = model.rows().iter().enumerate().map(|(index, row)| {
            keep_headroom(index);
            Premise::of_model(index, row.clone(), model.column_count())
        });
        let (domain, rows) = (Domain::new(model), Arc::new(rows.collect()));
        Self::on(Arc::new(Root { domain, rows, cuts: Arc::default(), bound: None, free_integers: 0 }), program)
    }

    /// A tree with no node.
    pub fn on(root: Arc<Root>, program: &IntegerProgram) -> Self {
        Self {
            presence: None,
            root,
            root_duals: None,
            is_rooted: false,
            restarts: 0,
            earlier_nodes: 0,
            open: Frontier::default(),
            lent: Map::default(),
            turnover: Turnover::default(),
            incumbent: None,
            threshold: program.threshold(None),
            ray: None,
            pseudo_costs: PseudoCosts::default(),
            efforts: Efforts::default(),
            pieces: 0,
        }
    }

    /// Fails unless these are the kinds of oracle that the tree has had so far, if it has run.
    pub fn admit(&self, oracles: &Callbacks<'_>) -> Result<Presence> {
        let (given, differ) = (Presence::of(oracles)?, |kind: &str, is_given: bool| {
            let (now, before) = if is_given { ("an", "none") } else { ("no", "one") };
            Err(Error::State(format!("there is {now} exact {kind} oracle, and the search has had {before} so far")))
        });
        match self.presence.unwrap_or(given) {
            known if known.has_oracle != given.has_oracle => differ("separation", given.has_oracle),
            known if known.has_pricer != given.has_pricer => differ("pricing", given.has_pricer),
            _ => Ok(given),
        }
    }

    pub fn has_pricer(&self) -> bool {
        self.presence.is_some_and(|presence| presence.has_pricer)
    }

    pub fn has_oracle(&self) -> bool {
        self.presence.is_some_and(|presence| presence.has_oracle)
    }

    pub fn incumbent(&self) -> Option<&Arc<Incumbent>> {
        self.incumbent.as_ref()
    }

    /// A node whose bound is at least this level is closed.
    pub fn threshold(&self) -> Option<&Rational> {
        self.threshold.as_ref()
    }

    pub fn closes(&self, bound: Option<&Rational>) -> bool {
        self.threshold.is_some() && bound >= self.threshold()
    }

    /// Takes a checked solution if it is below the threshold, and tells whether it was.
    pub fn improve(&mut self, program: &IntegerProgram, solution: Arc<Incumbent>) -> bool {
        let is_better = !self.closes(Some(&solution.level));
        if is_better {
            self.threshold = program.threshold(Some(&solution.level));
            self.incumbent = Some(solution);
            self.open.prune(self.threshold.as_ref());
        }
        is_better
    }

    /// The nodes that are open, here or in subtrees.
    pub fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.open.iter().chain(self.lent.values().flat_map(|lending| &lending.nodes))
    }

    /// The node to work on next, which stays open.
    pub fn next_node(&mut self) -> Option<Node> {
        self.open.choose(self.threshold.as_ref()).cloned()
    }

    pub fn node_count(&self) -> usize {
        self.open.len() + self.lent.values().map(|lending| lending.nodes.len()).sum::<usize>()
    }

    pub fn is_over(&self) -> bool {
        self.ray.is_some() || self.is_rooted && self.nodes().all(|node| self.closes(node.bound.as_ref()))
    }

    pub fn status(&self) -> Status {
        match (&self.ray, &self.incumbent) {
            (Some((_, true)), _) => Status::Unbounded,
            (Some((_, false)), _) => Status::RelaxationUnbounded,
            _ if !self.is_over() => Status::Stopped,
            (_, Some(_)) => Status::Optimal,
            _ if self.threshold.is_some() => Status::Cutoff,
            _ => Status::Infeasible,
        }
    }

    /// The least level that is proven for every open node, and at most the threshold.
    pub fn least_bound(&self) -> Option<Rational> {
        let of_root = (!self.is_rooted).then_some(self.root.bound.as_ref());
        let all = self.nodes().map(|node| node.bound.as_ref()).chain(of_root).chain(self.threshold().map(Some));
        all.min().flatten().filter(|_| self.ray.is_none()).cloned()
    }

    /// Forgets the nodes, so that the root is solved again. None may be lent.
    pub fn restart(&mut self) {
        (self.open, self.is_rooted, self.root_duals) = (Frontier::default(), false, None);
        (self.restarts, self.earlier_nodes) = (self.restarts + 1, self.efforts[Effort::Nodes]);
        self.efforts[Effort::CutRounds] = 0;
    }

    /// A subtree with up to `count` of the best nodes. `name` gives the key under which it is to come back, and the links
    /// to keep for that.
    pub fn lend<T>(&mut self, count: usize, name: impl FnOnce(Self) -> (u64, Array<Arc<Link>>, T)) -> Option<T> {
        self.open.choose(self.threshold.as_ref()).filter(|_| self.ray.is_none())?;
        self.pieces += 1;
        let mut subtree = Self {
            root: self.root.clone(),
            root_duals: None,
            open: Frontier::default(),
            lent: Map::default(),
            incumbent: self.incumbent.clone(),
            threshold: self.threshold.clone(),
            ray: None,
            pseudo_costs: PseudoCosts { news: Some(Array::new()), ..self.pseudo_costs.clone() },
            ..*self
        };
        self.open.end_dive();
        for (turn, node) in self.open.iter().take(count).enumerate() {
            keep_headroom(turn);
            subtree.open.push(node.clone());
        }
        let (key, links, named) = name(subtree);
        self.lent.reserve(1);
        let nodes = self.open.take_best(count);
        self.lent.insert(key, Lending { nodes, links, efforts: self.efforts });
        Some(named)
    }

    /// `None` unless the subtree is awaited.
    pub fn lent_links(&self, key: u64) -> Option<&[Arc<Link>]> {
        self.lent.get(&key).map(|lending| &lending.links[..])
    }

    /// Puts what is left of a subtree in place of the nodes that were lent. Its solution is not looked at.
    pub fn take_back(&mut self, key: u64, mut subtree: Self) {
        subtree.pseudo_costs.news.take().into_iter().flatten().for_each(|lesson| self.pseudo_costs.learn(lesson));
        let nodes = subtree.open.take_best(usize::MAX);
        Frontier::require_room(nodes.len());
        let Some(lending) = self.lent.remove(&key) else { return };
        // A solution counts when it is adopted here.
        subtree.efforts[Effort::Solutions] = 0;
        self.efforts.add_work_between(&lending.efforts, &subtree.efforts);
        let done = subtree.efforts[Effort::Nodes].saturating_sub(lending.efforts[Effort::Nodes]);
        self.turnover.learn(lending.nodes.len(), nodes.len(), done);
        for node in nodes {
            if !self.closes(node.bound.as_ref()) {
                self.open.push(node);
            }
        }
    }

    /// Opens the nodes of every subtree again, and awaits none.
    pub fn recall(&mut self) {
        let mut lent: Array<_> = self.lent.keys().copied().collect();
        lent.sort_unstable();
        Frontier::require_room(self.node_count() - self.open.len());
        for lending in lent.iter().filter_map(|key| self.lent.remove(key)) {
            lending.nodes.into_iter().for_each(|node| self.open.push(node));
        }
    }
}
