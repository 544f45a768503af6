//! A column that only the pricing oracle knows, and what it would gain under given multipliers.

use crate::arith::{Rational, Sum};
use crate::base::{Array, Error, Result, StdVec};
use crate::certificate::{Multipliers, Testimony};
use crate::model::{Bounds, Row, RowId, RowIndex, RowKey, Sense, check_number};

/// A column for [`Offer::add`](super::Offer::add). Its lower bound is 0.
///
/// Its tag is its name: two columns with one tag are taken for the same column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ImplicitColumn {
    tag: u64,
    cost: Rational,
    is_integer: bool,
    /// The entries by explicit row, between the column's bounds.
    pub(crate) entries: Row,
}

impl ImplicitColumn {
    /// A column from `(explicit row, coefficient)` pairs in any order, with no upper bound.
    pub fn new<T: Into<Rational>>(
        tag: u64,
        cost: impl Into<Rational>,
        entries: impl IntoIterator<Item = (usize, T)>,
    ) -> Result<Self> {
        Self::from_entries(tag, cost.into(), Row::new(entries, Bounds::at_least(0)))
    }

    /// A column whose coefficients in these explicit rows are all 1.
    pub fn ones(tag: u64, cost: impl Into<Rational>, rows: impl Into<StdVec<u32>>) -> Result<Self> {
        Self::from_entries(tag, cost.into(), Row::ones(rows, Bounds::at_least(0)))
    }

    pub(crate) fn from_entries(tag: u64, cost: Rational, entries: Result<Row>) -> Result<Self> {
        check_number(&cost)?;
        let entries = entries.map_err(|error| match error {
            Error::Repeated { index, .. } => Error::Repeated { what: "row", index },
            Error::OutOfRange { index, count, .. } => Error::OutOfRange { what: "row", index, count },
            error => error,
        })?;
        Ok(Self { tag, cost, is_integer: false, entries })
    }

    /// The same column with an upper bound, which must not be negative.
    pub fn at_most(self, upper: impl Into<Rational>) -> Result<Self> {
        let (upper, tag) = (upper.into(), self.tag);
        if upper.sign().is_lt() {
            return Err(Error::Argument(format!("the column with tag {tag} has the upper bound {upper}, below 0")));
        }
        Ok(Self { entries: self.entries.with_sides(Bounds::between(0, upper))?, ..self })
    }

    /// The same column, marked as an integer.
    #[must_use]
    pub fn integer(self) -> Self {
        Self { is_integer: true, ..self }
    }

    /// The caller's name for it.
    pub fn tag(&self) -> u64 {
        self.tag
    }

    /// The cost.
    pub fn cost(&self) -> &Rational {
        &self.cost
    }

    /// From 0 to the upper bound, if there is one.
    pub fn bounds(&self) -> &Bounds {
        self.entries.sides()
    }

    /// Whether it is marked as an integer.
    pub fn is_integer(&self) -> bool {
        self.is_integer
    }

    /// The nonzero coefficients with their explicit rows, increasing.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = (RowIndex, Rational)> + '_ {
        self.entries.iter().map(|(row, value)| (RowIndex(row), value))
    }
}

/// A column that has met every known row.
#[derive(Clone, Debug)]
pub(crate) struct FullColumn {
    pub column: ImplicitColumn,
    pub pooled: Array<(RowId, Rational)>,
}

impl FullColumn {
    pub fn entries(&self) -> impl Iterator<Item = (RowKey, Rational)> + '_ {
        let explicit = self.column.entries().map(|(row, value)| (row.into(), value));
        explicit.chain(self.pooled.iter().map(|(id, value)| ((*id).into(), value.clone())))
    }

    /// What each unit of it gains: the size of its reduced cost, positive just if it is wanted.
    pub fn gain(&self, multipliers: &Multipliers, is_farkas: bool, sense: Sense) -> Rational {
        let mut sum = Sum::default();
        self.entries().for_each(|(key, value)| sum.add(&multipliers.numerator(key), &value));
        let worth = sum.over(multipliers.denominator());
        match sense {
            _ if is_farkas => worth,
            Sense::Minimize => worth - &self.column.cost,
            Sense::Maximize => &self.column.cost - worth,
        }
    }

    /// Whether, under float multipliers in increasing order of row, it gains more than this `share` of its terms.
    pub fn seems_wanted(&self, multipliers: &[(RowKey, f64)], is_farkas: bool, sense: Sense, share: f64) -> bool {
        let cost = if is_farkas { 0.0 } else { self.column.cost.approximate() };
        let (mut gain, mut size) = (-cost, cost.abs());
        for (key, value) in self.entries() {
            if let Ok(at) = multipliers.binary_search_by_key(&key, |entry| entry.0) {
                let term = multipliers[at].1 * value.approximate();
                (gain, size) = (gain + term, size + term.abs());
            }
        }
        (if is_farkas || sense == Sense::Minimize { gain } else { -gain }) > share * size
    }

    /// Fails if this column alone can gain more than the oracle has said of all that were outside.
    pub fn uphold(&self, testimony: &Testimony, sense: Sense) -> Result<()> {
        let (gain, stated) = (self.gain(&testimony.multipliers, testimony.is_farkas, sense), &testimony.gain);
        let at_upper = self.column.bounds().upper.as_ref().map(|upper| upper * &gain);
        if gain.sign().is_le() || !stated.is_zero() && at_upper.is_none_or(|most| most <= *stated) {
            return Ok(());
        }
        Err(Error::Oracle(format!(
            "the exact pricing oracle said that the columns outside the LP gain at most {}, but under the same duals \
             the column with tag {} gains {} a unit",
            stated.brief(),
            self.column.tag,
            gain.brief()
        )))
    }
}
