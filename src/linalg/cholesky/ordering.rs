//! An order of elimination with little fill: the quotient graph and approximate degrees of Amestoy, Davis and Duff,
//! with Rothberg and Eisenstat's choice of the pivot by its mean fill.
//!
//! A *node* stands for one or more rows that have become alike. Once eliminated it is a *clique* of its neighbours.

use crate::arith::{Expired, Pace};
use crate::base::{Array, array};
use crate::linalg::Lists;
use crate::linalg::buckets::Buckets;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
struct QuotientNode {
    /// Its list in the arena: first its `cliques`, then its other neighbours. For a clique, its members.
    start: usize,
    len: u32,
    cliques: u32,
    /// An upper bound on the rows that it meets, beside its own.
    degree: u32,
    bucket: u32,
    /// The next and the last of the rows that it stands for.
    next: u32,
    last: u32,
}

#[derive(Clone, Copy, Default)]
struct Clique {
    /// The rows in it, or 0 once a later clique holds them all.
    size: u32,
    /// Those outside the clique of the pivot `seen_by`.
    outside: u32,
    seen_by: u32,
}

struct QuotientGraph {
    arena: Array<u32>,
    nodes: Array<QuotientNode>,
    /// The rows that each node stands for: 0 once it is gone, and negated while it is in the pivot's clique.
    weights: Array<i32>,
    cliques: Array<Clique>,
    by_fill: Buckets,
    least_bucket: usize,
    /// The rows that are not yet eliminated.
    left: u32,
    /// The members of the pivot's clique, each after a hash of its list.
    hashed: Array<(u32, u32)>,
    marks: Array<usize>,
    mark: usize,
}

/// Orders the rows of a symmetric `pattern` that lists no diagonal. Gives `None` as soon as a factorisation is seen to
/// take more than `most_products` multiplications.
pub(crate) fn fill_order(pattern: &Lists<()>, most_products: f64, pace: &Pace) -> Result<Option<Array<u32>>, Expired> {
    let size = pattern.count();
    // Rows that meet very many others would be visited at each step, and end up last anyway.
    let crowded = (10 * size.isqrt()).max(5 * pattern.extent() / size.max(1));
    let mut graph = QuotientGraph::new(pattern, |row| pattern.len(row) <= crowded);
    let (mut order, mut products) = (Array::with_capacity(size), 0.0);
    let dense = |rows: usize| (rows as f64).powi(3) / 6.0;
    while graph.left > 0 {
        pace.poll()?;
        let (first, (pivot, degree)) = (order.len(), graph.eliminate_next());
        let next = |&row: &u32| Some(graph.nodes[row as usize].next).filter(|&row| row != NONE);
        order.extend(std::iter::successors(Some(pivot as u32), next));
        // The clique will be a dense block.
        products += dense(order.len() - first + degree as usize);
        if products > most_products {
            return Ok(None);
        }
        products -= dense(degree as usize);
    }
    order.extend((0..size as u32).filter(|&row| pattern.len(row as usize) > crowded));
    Ok(Some(order))
}

impl QuotientGraph {
    fn new(pattern: &Lists<()>, takes_part: impl Fn(usize) -> bool) -> Self {
        let size = pattern.count();
        let mut graph = Self {
            arena: Array::with_capacity(pattern.extent() + 4 * size),
            nodes: array![QuotientNode::default(); size],
            weights: (0..size).map(|row| i32::from(takes_part(row))).collect(),
            cliques: array![Clique { size: 0, outside: 0, seen_by: NONE }; size],
            by_fill: Buckets::default(),
            least_bucket: 0,
            left: 0,
            hashed: Array::new(),
            marks: array![0; size],
            mark: 0,
        };
        graph.by_fill.reset(size, 2 * size);
        for row in (0..size).rev().filter(|&row| takes_part(row)) {
            let start = graph.arena.len();
            graph
                .arena
                .extend(pattern.indices(row).iter().filter(|&&other| graph.weights[other as usize] > 0).copied());
            let len = (graph.arena.len() - start) as u32;
            graph.nodes[row] =
                QuotientNode { start, len, cliques: 0, degree: len, bucket: 0, next: NONE, last: row as u32 };
            graph.file(row, 0);
            graph.left += 1;
        }
        graph
    }

    /// Files a node by the root of its mean fill, given that `joined` of its neighbours meet each other already.
    fn file(&mut self, node: usize, joined: u32) {
        let (degree, joined) = (f64::from(self.nodes[node].degree), f64::from(joined));
        let fill = (degree * (degree - 1.0) - joined * (joined - 1.0)).max(0.0) / f64::from(self.weights[node]);
        let bucket = (2.0 * fill.sqrt()) as usize;
        self.nodes[node].bucket = bucket as u32;
        self.by_fill.insert(node, bucket);
        self.least_bucket = self.least_bucket.min(bucket);
    }

    fn list(&self, node: usize) -> std::ops::Range<usize> {
        self.nodes[node].start..self.nodes[node].start + self.nodes[node].len as usize
    }

    /// Gives the pivot, and the rows that it meets.
    fn eliminate_next(&mut self) -> (usize, u32) {
        let pivot = loop {
            match self.by_fill.items(self.least_bucket).next() {
                Some(pivot) => break pivot,
                None => self.least_bucket += 1,
            }
        };
        self.by_fill.remove(pivot, self.least_bucket);
        self.left -= std::mem::take(&mut self.weights[pivot]) as u32;
        self.form_clique(pivot);
        self.measure_cliques(pivot);
        self.hashed.clear();
        self.list(pivot).for_each(|at| self.prune(self.arena[at] as usize, pivot));
        self.merge_twins();

        self.arena.truncate(self.nodes[pivot].start);
        self.arena.extend(self.hashed.iter().map(|entry| entry.1).filter(|&node| self.weights[node as usize] != 0));
        self.nodes[pivot].len = (self.arena.len() - self.nodes[pivot].start) as u32;
        let size: u32 = self.list(pivot).map(|at| self.weights[self.arena[at] as usize].unsigned_abs()).sum();
        self.cliques[pivot].size = size;
        for at in self.list(pivot) {
            let node = self.arena[at] as usize;
            let weight = self.weights[node].unsigned_abs();
            self.weights[node] = weight as i32;
            self.nodes[node].degree = (self.nodes[node].degree + size).min(self.left) - weight;
            self.file(node, size - weight);
        }
        (pivot, size)
    }

    /// Lists the pivot's neighbours at the end of the arena. Its old cliques lie inside the new one.
    fn form_clique(&mut self, pivot: usize) {
        let (own, start) = (self.list(pivot), self.arena.len());
        let others = own.start + self.nodes[pivot].cliques as usize;
        for at in own.start..=others {
            let mut members = others..own.end;
            if at < others {
                let clique = self.arena[at] as usize;
                members = if std::mem::take(&mut self.cliques[clique].size) > 0 { self.list(clique) } else { 0..0 };
            }
            for at in members {
                let node = self.arena[at] as usize;
                if self.weights[node] > 0 {
                    self.weights[node] *= -1;
                    self.by_fill.remove(node, self.nodes[node].bucket as usize);
                    self.arena.push(node as u32);
                }
            }
        }
        (self.nodes[pivot].start, self.nodes[pivot].len) = (start, (self.arena.len() - start) as u32);
    }

    /// Finds how much of each older clique lies outside the pivot's.
    fn measure_cliques(&mut self, pivot: usize) {
        for &member in &self.arena[self.list(pivot)] {
            let (node, weight) = (&self.nodes[member as usize], self.weights[member as usize].unsigned_abs());
            for &clique in &self.arena[node.start..][..node.cliques as usize] {
                let clique = &mut self.cliques[clique as usize];
                let outside = if clique.seen_by == pivot as u32 { clique.outside } else { clique.size };
                (clique.outside, clique.seen_by) = (outside.saturating_sub(weight), pivot as u32);
            }
        }
    }

    /// Drops from a member's list what the pivot's clique covers, and bounds its degree outside that clique.
    fn prune(&mut self, member: usize, pivot: usize) {
        let (range, cliques) = (self.list(member), self.nodes[member].cliques as usize);
        let (list, mut kept, mut degree, mut hash) = (&mut self.arena[range], 0, 0_u64, 0_u32);
        for at in 0..cliques {
            let clique = &mut self.cliques[list[at] as usize];
            if clique.outside == 0 {
                clique.size = 0;
            } else {
                (degree, hash) = (degree + u64::from(clique.outside), hash.wrapping_add(list[at]));
                (list[kept], kept) = (list[at], kept + 1);
            }
        }
        let kept_cliques = kept;
        for at in cliques..list.len() {
            let (other, weight) = (list[at], self.weights[list[at] as usize].max(0) as u32);
            (degree, hash) = (degree + u64::from(weight), hash.wrapping_add(other * u32::from(weight > 0)));
            (list[kept], kept) = (other, kept + usize::from(weight > 0));
        }
        if kept == 0 {
            // It meets nothing else, so it goes with the pivot at no fill.
            self.left -= std::mem::take(&mut self.weights[member]).unsigned_abs();
            return self.chain(pivot, member);
        }
        // The list has lost the pivot or one of its cliques, so there is room.
        list[kept] = list[kept_cliques];
        list[kept_cliques] = pivot as u32;
        let node = &mut self.nodes[member];
        (node.len, node.cliques) = (kept as u32 + 1, kept_cliques as u32 + 1);
        node.degree = degree.min(node.degree.into()) as u32;
        self.hashed.push((hash, member as u32));
    }

    fn chain(&mut self, node: usize, follower: usize) {
        let last = self.nodes[node].last as usize;
        self.nodes[last].next = follower as u32;
        self.nodes[node].last = self.nodes[follower].last;
    }

    /// Makes one node of the members that have the same list.
    fn merge_twins(&mut self) {
        let mut hashed = std::mem::take(&mut self.hashed);
        hashed.sort_unstable();
        for alike in hashed.chunk_by(|a, b| a.0 == b.0) {
            for (at, &(_, node)) in alike[..alike.len() - 1].iter().enumerate() {
                let node = node as usize;
                if self.weights[node] == 0 {
                    continue;
                }
                self.mark += 1;
                self.list(node).for_each(|at| self.marks[self.arena[at] as usize] = self.mark);
                for twin in alike[at + 1..].iter().map(|entry| entry.1 as usize) {
                    if self.weights[twin] != 0
                        && self.nodes[twin].len == self.nodes[node].len
                        && self.arena[self.list(twin)].iter().all(|&other| self.marks[other as usize] == self.mark)
                    {
                        self.weights[node] += std::mem::take(&mut self.weights[twin]);
                        self.chain(node, twin);
                    }
                }
            }
        }
        self.hashed = hashed;
    }
}
