//! The open nodes, best first, with dives.

use std::collections::BTreeMap;

use super::Node;
use crate::arith::Rational;
use crate::base::{Array, keep_headroom, require_headroom_after};
use crate::search::tuning::{DIVE_SHARE, LONGEST_DIVE};

/// What each branching above a node holds: its link, and its bounds in the LP that works on it.
const LEVEL_BYTES: usize = 400;

/// An integer that is ordered as the double is.
fn rank(guess: f64) -> i64 {
    let bits = guess.to_bits() as i64;
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

#[derive(Debug, Default)]
pub struct Frontier {
    /// The last is next, or in work. A node leaves only once it is done with, so that a stop loses none.
    hand: Array<Node>,
    /// By guess, then by age, which lets no node wait for ever.
    queue: BTreeMap<(i64, u64), Node>,
    arrivals: u64,
    dive_length: usize,
    bytes: usize,
}

fn is_closed(node: &Node, threshold: Option<&Rational>) -> bool {
    threshold.is_some() && node.bound.as_ref() >= threshold
}

impl Frontier {
    pub fn len(&self) -> usize {
        self.hand.len() + self.queue.len()
    }

    /// About the memory of the nodes. Their ways from the root are mostly shared, so that of the next counts alone.
    pub fn bytes(&self) -> usize {
        self.bytes + self.iter().next().map_or(0, Node::depth) * LEVEL_BYTES
    }

    pub fn iter(&self) -> impl Iterator<Item = &Node> {
        self.hand.iter().rev().chain(self.queue.values())
    }

    /// Goes before `count` pushes that must not be stopped halfway. The blocks of the queue may be less than half full.
    pub fn require_room(count: usize) {
        if count > 0 {
            require_headroom_after(3 * count * size_of::<((i64, u64), Node)>());
        }
    }

    pub fn push(&mut self, node: Node) {
        (self.arrivals, self.bytes) = (self.arrivals + 1, self.bytes + node.bytes());
        self.queue.insert((rank(node.guess), self.arrivals), node);
    }

    fn pop_best(&mut self) -> Option<Node> {
        self.queue.pop_first().map(|entry| entry.1).inspect(|node| self.bytes -= node.bytes())
    }

    pub fn end_dive(&mut self) {
        while let Some(node) = self.hand.pop() {
            self.push(node);
        }
        self.dive_length = 0;
    }

    /// Takes out up to `count` of the best nodes.
    pub fn take_best(&mut self, count: usize) -> Array<Node> {
        let mut taken = Array::with_capacity(count.min(self.len()));
        self.end_dive();
        taken.extend(std::iter::from_fn(|| self.pop_best()).take(count));
        taken
    }

    /// Drops the waiting nodes that the threshold closes.
    pub fn prune(&mut self, threshold: Option<&Rational>) {
        self.queue.retain(|_, node| !is_closed(node, threshold));
        self.bytes = self.queue.values().map(Node::bytes).sum();
    }

    /// The node to work on next. It stays open until [`Frontier::replace_current`].
    pub fn choose(&mut self, threshold: Option<&Rational>) -> Option<&Node> {
        keep_headroom(self.arrivals as usize);
        self.hand.reserve(3);
        self.hand.retain(|node| !is_closed(node, threshold));
        let best = self.queue.first_key_value().map(|entry| entry.1.guess);
        let is_near = |node: &Node| {
            best.zip(threshold)
                .is_none_or(|(best, limit)| node.guess - best <= DIVE_SHARE * (limit.approximate() - best))
        };
        if self.dive_length > LONGEST_DIVE || !self.hand.last().is_some_and(is_near) {
            self.end_dive();
            let open = std::iter::from_fn(|| self.pop_best()).find(|node| !is_closed(node, threshold));
            self.hand.extend(open);
        }
        self.hand.last()
    }

    /// Closes the node that was chosen, or puts its children in its place, of which the last is to come next.
    pub fn replace_current(&mut self, children: Option<[Node; 2]>) {
        self.hand.pop();
        self.dive_length += 1;
        if let Some(children) = children {
            if let Some(sibling) = self.hand.pop() {
                self.push(sibling);
            }
            self.hand.extend(children);
        }
    }
}
