//! Finding the steepest violation without a pass over all rows or variables in each pivot.

use crate::arith::Real;
use crate::base::Array;
use crate::simplex::tuning::SHORTLIST;

/// The items that may be violated. Of very many it keeps the steepest, until none of those is steep any more.
#[derive(Clone, Debug, Default)]
pub struct Candidates<T> {
    list: Array<u32>,
    is_listed: Array<bool>,
    /// The merit of the best item that was left out, if any was.
    bar: Option<T>,
}

impl<T: Real> Candidates<T> {
    /// Lists those of `count` items that are violated.
    pub fn reset(&mut self, count: usize, is_violated: impl Fn(usize) -> bool) {
        self.is_listed.clear();
        self.is_listed.extend((0..count).map(is_violated));
        self.list.clear();
        self.list.extend((0..count as u32).filter(|&item| self.is_listed[item as usize]));
        self.bar = None;
    }

    /// Lists the violated ones among `most` or fewer items that have changed.
    #[inline]
    pub fn extend(&mut self, most: usize, changed: impl Iterator<Item = (usize, bool)>) {
        let mut len = self.list.len();
        self.list.resize(len + most + 1, 0);
        for (item, is_violated) in changed {
            let is_new = is_violated & !self.is_listed[item];
            self.is_listed[item] |= is_new;
            self.list[len] = item as u32;
            len += usize::from(is_new);
        }
        self.list.truncate(len);
    }

    /// Of the items whose violation is above `tolerance`, one with about the greatest squared violation over weight.
    /// `changing` is how many items a pivot usually changes.
    #[inline]
    pub fn steepest(&mut self, tolerance: T, changing: usize, measure: impl Fn(usize) -> (T, T)) -> Option<usize> {
        loop {
            let (mut best, mut best_merit, mut kept) = (None, T::ZERO, 0);
            for at in 0..self.list.len() {
                let item = self.list[at] as usize;
                let (violation, weight) = measure(item);
                let is_violated = violation > tolerance;
                (self.list[kept], self.is_listed[item]) = (item as u32, is_violated);
                kept += usize::from(is_violated);
                if is_violated & (violation * violation > best_merit * weight) {
                    (best, best_merit) = (Some(item), violation * violation / weight);
                }
            }
            self.list.truncate(kept);
            if self.bar.is_some_and(|bar| best.is_none() || best_merit < bar * T::of(0.99)) {
                self.reset(self.is_listed.len(), |item| measure(item).0 > tolerance);
                continue;
            }
            if kept > 4 * SHORTLIST + 8 * changing {
                self.shorten(measure);
            }
            return best;
        }
    }

    fn shorten(&mut self, measure: impl Fn(usize) -> (T, T)) {
        let merit = |item: u32| {
            let (violation, weight) = measure(item as usize);
            violation * violation / weight
        };
        let mut ranked: Array<_> = self.list.iter().map(|&item| (-merit(item).level(), item)).collect();
        let (kept, first_out, _) = ranked.select_nth_unstable(SHORTLIST);
        self.list.iter().for_each(|&item| self.is_listed[item as usize] = false);
        self.list.clear();
        self.list.extend(kept.iter().map(|entry| entry.1));
        self.list.iter().for_each(|&item| self.is_listed[item as usize] = true);
        self.bar = Some(merit(first_out.1).larger(self.bar.unwrap_or(T::ZERO)));
    }
}
