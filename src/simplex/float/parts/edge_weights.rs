//! The weights of dual steepest edge: the squared norm of each basic variable's row of the inverse.

use super::factorization::Factorization;
use super::pivot_column::PivotColumn;
use super::pivot_row::PivotRow;
use crate::arith::{Expired, Pace, Real};
use crate::base::Array;
use crate::simplex::tuning::LEAST_WEIGHT;

#[derive(Clone, Debug, Default)]
pub struct EdgeWeights<T> {
    /// By variable; an estimate where rows came and went, and 0 where it is stale.
    weights: Array<T>,
}

impl<T: Real> EdgeWeights<T> {
    #[inline]
    pub fn by_variable(&self) -> &[T] {
        &self.weights
    }

    /// Takes a weight that was just computed, and gives the estimate that stood for it.
    #[inline]
    pub fn correct(&mut self, variable: usize, weight: T) -> T {
        std::mem::replace(&mut self.weights[variable], weight)
    }

    pub fn invalidate(&mut self, variable: usize) {
        self.weights[variable] = T::ZERO;
    }

    /// Starts again from 1, which is the true weight where all rows are basic.
    pub fn reset(&mut self) {
        self.weights.fill(T::ONE);
    }

    /// Computes the stale weights from fresh factors. Those of a basis of logical variables alone are all known.
    pub fn refresh(
        &mut self,
        all_logical: bool,
        row: &mut PivotRow<T>,
        factors: &mut Factorization<T>,
        pace: &Pace,
    ) -> Result<(), Expired> {
        for position in 0..factors.basis().len() {
            let weight = &mut self.weights[factors.basis()[position] as usize];
            if all_logical {
                *weight = T::ONE;
            } else if *weight == T::ZERO {
                *weight = row.solve(position, factors);
                if let Err(expired) = pace.poll() {
                    // A run that goes on from here needs some weight for every row.
                    self.weights.iter_mut().filter(|weight| **weight == T::ZERO).for_each(|weight| *weight = T::ONE);
                    return Err(expired);
                }
            }
        }
        Ok(())
    }

    /// Forrest and Goldfarb's update, before a pivot at `position`, whose own weight is exact.
    pub fn update(&mut self, position: usize, entering: usize, column: &PivotColumn<T>, basis: &[u32]) {
        let (weights, edge, inverse) = (&mut self.weights[..], column.edge(), T::ONE / column.entry(position));
        let new_weight = weights[basis[position] as usize] * inverse * inverse;
        let (twice, least) = (inverse + inverse, T::tolerance(LEAST_WEIGHT));
        for (other, entry) in column.entries().iter() {
            let weight = &mut weights[basis[other] as usize];
            *weight = (*weight + entry * (entry * new_weight - twice * edge[other])).larger(least);
        }
        weights[entering] = new_weight.larger(least);
    }

    /// The part of an update that a primal pivot gets for nothing, from the leaving row's `weight`.
    pub fn update_entering(&mut self, entering: usize, weight: T, pivot: T) {
        self.weights[entering] = (weight / (pivot * pivot)).larger(T::tolerance(LEAST_WEIGHT));
    }

    pub fn push(&mut self) {
        self.weights.push(T::ONE);
    }

    pub fn retain(&mut self, keep: &[bool]) {
        self.weights.retain_places(|variable| keep[variable]);
    }
}
