//! A row, whether the model states it or an oracle returns it, and the names by which rows are known.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use dashu::base::BitTest;

use super::{Bounds, MAX_COLUMNS, MAX_NUMBER_BITS, check_number};
use crate::arith::{Coefficients, Lookup, Rational, Terms, UBig, Vector, lcm};
use crate::base::{Array, Error, Result, StdVec, check_index, check_size};

/// The most bits that the coefficients of one row may take over their common denominator.
const MAX_ROW_BITS: usize = 1 << 33;

/// The number of an explicit row, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RowIndex(pub usize);

/// The name of an oracle's row. It stays the same for as long as the row is pooled, and is never given to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RowId(pub u64);

/// A row of either kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum RowKey {
    /// A row of the model.
    Explicit(RowIndex),
    /// A row from the oracle.
    Oracle(RowId),
}

impl From<RowIndex> for RowKey {
    fn from(index: RowIndex) -> Self {
        Self::Explicit(index)
    }
}

impl From<RowId> for RowKey {
    fn from(id: RowId) -> Self {
        Self::Oracle(id)
    }
}

impl fmt::Display for RowKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Explicit(RowIndex(index)) => write!(f, "row {index}"),
            Self::Oracle(RowId(id)) => write!(f, "oracle row {id}"),
        }
    }
}

/// A column's bounds or a row's sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Constraint {
    /// The bounds of this column.
    Column(usize),
    /// The sides of this row.
    Row(RowKey),
}

impl From<RowKey> for Constraint {
    fn from(key: RowKey) -> Self {
        Self::Row(key)
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Column(column) => write!(f, "column {column}"),
            Self::Row(key) => key.fmt(f),
        }
    }
}

/// `lower <= a·x <= upper`. Clones share their coefficients.
#[derive(Clone, PartialEq, Eq)]
pub struct Row {
    terms: Arc<Terms>,
    sides: Bounds,
}

impl fmt::Debug for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Row").field("terms", &Array::from_iter(self.iter())).field("sides", &self.sides).finish()
    }
}

/// Sorts `items` by column, and fails on a column that is repeated or that no model can have.
fn sort_by_column<T>(items: &mut [T], column: impl Fn(&T) -> usize) -> Result<()> {
    // No early exit, so that the usual case of a sorted row is one pass of vector instructions.
    let later = items.get(1..).unwrap_or_default();
    if !items.iter().zip(later).fold(true, |sorted, (a, b)| sorted & (column(a) < column(b))) {
        items.sort_unstable_by_key(&column);
        if let Some(pair) = items.windows(2).find(|pair| column(&pair[0]) == column(&pair[1])) {
            return Err(Error::Repeated { what: "column", index: column(&pair[0]) });
        }
    }
    items.last().map_or(Ok(()), |last| check_index("column", column(last), MAX_COLUMNS))
}

impl Row {
    /// A row from `(column, coefficient)` pairs in any order. Zeros are dropped; a repeated column is an error.
    pub fn new<T: Into<Rational>>(terms: impl IntoIterator<Item = (usize, T)>, sides: Bounds) -> Result<Self> {
        let mut terms: Array<(usize, Rational)> = terms.into_iter().map(|(j, value)| (j, value.into())).collect();
        sort_by_column(&mut terms, |term| term.0)?;
        terms.retain(|(_, value)| !value.is_zero());
        let mut denominator = UBig::ONE;
        for (_, value) in &terms {
            let words = value.words().zip(i64::try_from(&denominator).ok());
            if words.is_some_and(|((_, own), common)| own == 1 || common % own == 0) {
                continue;
            }
            check_number(value)?;
            denominator = lcm(&denominator, &value.bottom());
            let limit = MAX_NUMBER_BITS.min(MAX_ROW_BITS / terms.len());
            check_size("bits in the common denominator of a row", denominator.bit_len(), limit)?;
        }
        let words = i64::try_from(&denominator).ok().and_then(|common| {
            let scale = |value: &Rational| value.words().and_then(|(n, d)| n.checked_mul(common / d));
            let numerators = terms.iter().map(|(_, value)| scale(value)).collect::<Option<_>>()?;
            Some(Terms::from_words(terms.iter().map(|term| term.0 as u32).collect(), numerators, common))
        });
        Self::from_terms(words.unwrap_or_else(|| Terms::from_vector(&Vector::from_entries(terms))), sides)
    }

    /// A row whose coefficients are all 1. This is fastest when the columns come in increasing order.
    pub fn ones(columns: impl Into<StdVec<u32>>, sides: Bounds) -> Result<Self> {
        let mut columns = Array::from(columns.into());
        sort_by_column(&mut columns, |&column| column as usize)?;
        Self::from_terms(Terms { columns: columns.fitted(), coefficients: Coefficients::Ones }, sides)
    }

    /// A row with integer coefficients, which it takes in faster than [`Row::new`] does.
    pub fn integers(terms: impl IntoIterator<Item = (usize, i64)>, sides: Bounds) -> Result<Self> {
        let mut terms: Array<_> = terms.into_iter().collect();
        sort_by_column(&mut terms, |term| term.0)?;
        let (columns, numerators) = terms.iter().filter(|term| term.1 != 0).map(|&(j, n)| (j as u32, n)).unzip();
        Self::from_terms(Terms::from_words(columns, numerators, 1), sides)
    }

    fn from_terms(terms: Terms, sides: Bounds) -> Result<Self> {
        sides.check()?;
        Ok(Self { terms: Arc::new(terms), sides })
    }

    /// The same coefficients between other sides.
    pub fn with_sides(&self, sides: Bounds) -> Result<Self> {
        sides.check()?;
        Ok(Self { terms: self.terms.clone(), sides })
    }

    /// The sides.
    pub fn sides(&self) -> &Bounds {
        &self.sides
    }

    /// The columns with a nonzero coefficient, increasing.
    pub fn columns(&self) -> &[u32] {
        &self.terms.columns
    }

    /// The nonzero coefficients with their columns, increasing.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (usize, Rational)> + '_ {
        self.columns().iter().enumerate().map(|(place, &j)| (j as usize, self.terms.value(place)))
    }

    /// The coefficient of `column`.
    pub fn coefficient(&self, column: usize) -> Rational {
        let found = self.columns().binary_search_by_key(&column, |&j| j as usize);
        found.map_or(Rational::ZERO, |place| self.terms.value(place))
    }

    /// The value of `a·x`.
    pub fn activity(&self, x: &Vector) -> Rational {
        Rational::from_parts(self.terms.dot(x, &Lookup::new(x.indices())), self.terms.denominator() * x.denominator())
    }

    pub(crate) fn terms(&self) -> &Terms {
        &self.terms
    }

    /// Whether this is a clone of `other`, but for its sides.
    pub(crate) fn shares_terms(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.terms, &other.terms)
    }

    /// Where the point or ray `x`, whose indices `lookup` holds, lies between the sides: see [`Bounds::locate`].
    pub(crate) fn locate(&self, x: &Vector, lookup: &Lookup<'_>, is_ray: bool) -> Ordering {
        let denominator = if is_ray { UBig::ZERO } else { self.terms.denominator() * x.denominator() };
        self.sides.locate(&self.terms.dot(x, lookup), &denominator)
    }

    /// Fails unless every column is below `count`.
    pub(crate) fn check_columns(&self, count: usize) -> Result<()> {
        self.columns().last().map_or(Ok(()), |&last| check_index("column", last as usize, count))
    }

    /// This row, which is known as `key`, with the terms of new columns.
    pub(crate) fn extended(&self, key: RowKey, terms: Array<(usize, Rational)>) -> Result<Self> {
        // The caller gave the terms by column, so to the caller it is the row that came twice.
        Self::new(self.iter().chain(terms), self.sides.clone()).map_err(|error| match (error, key) {
            (Error::Repeated { .. }, RowKey::Explicit(RowIndex(index))) => Error::Repeated { what: "row", index },
            (Error::Repeated { .. }, RowKey::Oracle(id)) => {
                Error::Repeated { what: "oracle row", index: id.0 as usize }
            }
            (error, _) => error,
        })
    }

    /// The row in new column numbers, without the columns that have none.
    pub(crate) fn renumbered(&self, numbers: &[Option<usize>]) -> Self {
        let kept = self.columns().iter().enumerate().filter_map(|(place, &j)| Some((numbers[j as usize]?, place)));
        let terms = kept.map(|(column, place)| (column, self.terms.numerator(place)));
        let terms = Terms::from_vector(&Vector::from_numerators(terms, self.terms.denominator()).reduced());
        Self { terms: Arc::new(terms), sides: self.sides.clone() }
    }
}

/// Where an oracle's row holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scope {
    /// Whatever the bounds and explicit rows are.
    #[default]
    Global,
    /// Under the bounds and explicit rows of the moment, and under tighter ones: in this subtree of a search.
    Local,
}

/// A row that an oracle returned.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OracleRow {
    /// The row's name in the pool.
    pub id: RowId,
    /// The row itself.
    pub row: Row,
    /// The caller's own mark, which maps a dual back to a subtour or a blossom.
    pub tag: u64,
    /// Where the row holds.
    pub scope: Scope,
}
