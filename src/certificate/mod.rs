//! Answers, and the small checker that judges them.
//!
//! Engines make [`Claim`]s. Only [`check`] turns one into a [`Verified`] answer, and it trusts nothing but the model,
//! the rows that the oracle returned, and the record of what the oracle accepted.

mod check;
mod duality;
mod feasibility;
#[cfg(test)]
mod tests;

use std::fmt;

pub(crate) use check::{Flaw, Verified, check};
pub(crate) use duality::Reduced;
pub(crate) use feasibility::violations;

use crate::arith::{IBig, Pace, Rational, UBig, Vector};
use crate::base::Array;
use crate::model::{Constraint, Model, OracleRow, Row, RowIndex, RowKey};

/// How a solve ended. Each outcome comes with its proof, given that the oracle's rows are valid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// A feasible point, accepted by the exact oracle if there is one, and duals of equal value.
    Optimal,
    /// Farkas multipliers, or the one row or column whose sides cross.
    Infeasible,
    /// An accepted point and an accepted improving ray.
    Unbounded,
    /// Duals prove that the optimum is no better than the cutoff.
    Cutoff,
    /// Ended early, with the best proven bound and the best accepted point, if any. Solving again resumes.
    Stopped,
    /// The oracle is float only, or it passed: the exact optimum over the rows seen, hence a true bound.
    RelaxationOptimal,
    /// The rows seen allow an improving ray, which no exact oracle has accepted or refused.
    RelaxationUnbounded,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Optimal => "optimal",
            Self::Infeasible => "infeasible",
            Self::Unbounded => "unbounded",
            Self::Cutoff => "cutoff",
            Self::Stopped => "stopped",
            Self::RelaxationOptimal => "relaxation_optimal",
            Self::RelaxationUnbounded => "relaxation_unbounded",
        })
    }
}

/// Row multipliers y over one denominator. The multipliers z of the bounds follow from them: `z = c − Aᵀy` for duals,
/// and `z = −Aᵀy` for a proof of infeasibility.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Multipliers {
    /// Strictly increasing; entry k of `values` belongs to `keys[k]`.
    keys: Array<RowKey>,
    values: Vector,
}

impl Multipliers {
    /// From numerators on distinct rows, in any order.
    pub fn from_numerators(entries: impl IntoIterator<Item = (RowKey, IBig)>, denominator: UBig) -> Self {
        let mut entries: Array<_> = entries.into_iter().filter(|(_, n)| !n.is_zero()).collect();
        entries.sort_unstable_by_key(|entry| entry.0);
        assert!(entries.is_sorted_by(|a, b| a.0 < b.0), "a row has two multipliers");
        let (keys, numerators): (Array<_>, Array<_>) = entries.into_iter().unzip();
        Self { keys, values: Vector::from_numerators(numerators.into_iter().enumerate(), denominator) }
    }

    /// From values in any order; those on the same row add up.
    pub fn from_entries(entries: impl IntoIterator<Item = (RowKey, Rational)>) -> Self {
        let mut sums = std::collections::BTreeMap::<_, Rational>::new();
        entries.into_iter().for_each(|(key, value)| *sums.entry(key).or_default() += value);
        sums.retain(|_, value| !value.is_zero());
        Self { keys: sums.keys().copied().collect(), values: Vector::from_dense(sums.into_values()) }
    }

    /// The rows with a nonzero multiplier, explicit ones first.
    pub fn keys(&self) -> &[RowKey] {
        &self.keys
    }

    pub fn numerators(&self) -> impl ExactSizeIterator<Item = (RowKey, &IBig)> {
        self.keys.iter().copied().zip(self.values.numerators())
    }

    pub fn denominator(&self) -> &UBig {
        self.values.denominator()
    }

    pub fn numerator(&self, key: RowKey) -> IBig {
        self.keys.binary_search(&key).map_or(IBig::ZERO, |at| self.values.numerators()[at].clone())
    }

    pub fn negated(&self) -> Self {
        Self::from_numerators(self.numerators().map(|(key, numerator)| (key, -numerator)), self.denominator().clone())
    }

    pub fn get(&self, key: RowKey) -> Rational {
        self.keys.binary_search(&key).map_or(Rational::ZERO, |at| self.values.value_at(at))
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (RowKey, Rational)> + '_ {
        self.values.iter().map(|(at, value)| (self.keys[at], value))
    }
}

/// What an engine believes, with its proof.
#[derive(Clone, Debug)]
pub(crate) enum Claim {
    Optimal { point: Vector, duals: Multipliers },
    RelaxationOptimal { point: Vector, duals: Multipliers },
    Infeasible { farkas: Multipliers },
    Crossed(Constraint),
    Unbounded { point: Vector, ray: Vector },
    RelaxationUnbounded { point: Vector, ray: Vector },
    Cutoff { duals: Multipliers, cutoff: Rational },
    Stopped { point: Option<Vector>, duals: Option<Multipliers> },
}

/// What the oracles have said about feasibility.
#[derive(Clone, Copy)]
pub(crate) enum Acceptance<'a> {
    /// There is no oracle, so the known rows are all the rows.
    NoOracle,
    /// The points and rays that the exact oracle accepted.
    Record { points: &'a [Vector], rays: &'a [Vector] },
}

/// All that the checker trusts.
#[derive(Clone, Copy)]
pub(crate) struct Evidence<'a> {
    pub model: &'a Model,
    /// In increasing order of id.
    pub oracle_rows: &'a [OracleRow],
    pub acceptance: Acceptance<'a>,
    pub pace: &'a Pace,
}

impl<'a> Evidence<'a> {
    pub fn row(&self, key: RowKey) -> Option<&'a Row> {
        match key {
            RowKey::Explicit(RowIndex(index)) => self.model.rows().get(index),
            RowKey::Oracle(id) => {
                let rows = self.oracle_rows;
                rows.binary_search_by_key(&id, |row| row.id).ok().map(|at| &rows[at].row)
            }
        }
    }

    /// The explicit rows, then the oracle's.
    pub fn rows(&self) -> impl Iterator<Item = (RowKey, &'a Row)> + use<'a> {
        let explicit = self.model.rows().iter().enumerate().map(|(i, row)| (RowKey::Explicit(RowIndex(i)), row));
        explicit.chain(self.oracle_rows.iter().map(|row| (RowKey::Oracle(row.id), &row.row)))
    }
}
