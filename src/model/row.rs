//! A row, whether the model states it or an oracle returns it.

use std::cmp::Ordering;
use std::fmt;

use super::bounds::Bounds;
use super::form::{Changes, Form, Patch, compact};
use super::keys::RowId;
use super::limits::MAX_COLUMNS;
use crate::arith::{Coefficients, IBig, Lookup, Rational, Terms, UBig, Vector};
use crate::base::{Array, Error, Result, StdVec, check_index, fallibly};

/// `lower <= a·x <= upper`. Clones share their coefficients.
#[derive(Clone)]
pub struct Row {
    form: Form,
    sides: Bounds,
}

impl PartialEq for Row {
    fn eq(&self, other: &Self) -> bool {
        self.sides == other.sides && (self.shares_terms(other) || self.terms() == other.terms())
    }
}

impl Eq for Row {}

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
        fallibly(|| {
            let mut terms: Array<(usize, Rational)> = terms.into_iter().map(|(j, value)| (j, value.into())).collect();
            sort_by_column(&mut terms, |term| term.0)?;
            Self::from_terms(compact(terms)?, sides)
        })
    }

    /// A row whose coefficients are all 1. This is fastest when the columns come in increasing order.
    pub fn ones(columns: impl Into<StdVec<u32>>, sides: Bounds) -> Result<Self> {
        fallibly(|| {
            let mut columns = Array::from(columns.into());
            sort_by_column(&mut columns, |&column| column as usize)?;
            Self::from_terms(Terms { columns: columns.fitted(), coefficients: Coefficients::Ones }, sides)
        })
    }

    /// A row with integer coefficients, which it takes in faster than [`Row::new`] does.
    pub fn integers(terms: impl IntoIterator<Item = (usize, i64)>, sides: Bounds) -> Result<Self> {
        fallibly(|| {
            let mut terms: Array<_> = terms.into_iter().collect();
            sort_by_column(&mut terms, |term| term.0)?;
            let (columns, numerators) = terms.iter().filter(|term| term.1 != 0).map(|&(j, n)| (j as u32, n)).unzip();
            Self::from_terms(Terms::from_words(columns, numerators, 1), sides)
        })
    }

    pub(crate) fn from_form(form: &Vector, sides: Bounds) -> Result<Self> {
        let words = form.entries().map(|(column, numerator)| Some((column, i64::try_from(numerator).ok()?)));
        match words.collect::<Option<Array<_>>>().filter(|_| form.denominator().is_one()) {
            Some(words) => Self::integers(words, sides),
            None => Self::new(form.iter(), sides),
        }
    }

    /// The coefficients.
    pub(crate) fn to_form(&self) -> Vector {
        let terms = self.terms();
        let numerators = terms.columns.iter().enumerate().map(|(place, &j)| (j as usize, terms.numerator(place)));
        Vector::from_numerators(numerators, terms.denominator())
    }

    fn from_terms(terms: Terms, sides: Bounds) -> Result<Self> {
        sides.check()?;
        Ok(Self { form: terms.into(), sides })
    }

    /// The same coefficients between other sides.
    pub fn with_sides(&self, sides: Bounds) -> Result<Self> {
        sides.check()?;
        Ok(Self { form: self.form.clone(), sides })
    }

    /// The sides.
    pub fn sides(&self) -> &Bounds {
        &self.sides
    }

    /// The columns with a nonzero coefficient, increasing.
    #[inline]
    pub fn columns(&self) -> &[u32] {
        &self.terms().columns
    }

    /// The nonzero coefficients with their columns, increasing.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (usize, Rational)> + '_ {
        let terms = self.terms();
        terms.columns.iter().enumerate().map(|(place, &j)| (j as usize, terms.value(place)))
    }

    /// The coefficient of `column`.
    pub fn coefficient(&self, column: usize) -> Rational {
        u32::try_from(column).map_or(Rational::ZERO, |column| self.form.coefficient(column))
    }

    /// The value of `a·x`.
    pub fn activity(&self, x: &Vector) -> Rational {
        let terms = self.terms();
        // A lookup takes a pass over all of `x`, which a short row does not repay.
        let sum = if terms.columns.len() < Lookup::size(x.indices()) / 4 {
            let term = |(place, j)| Some(terms.numerator(place) * &x.numerators()[x.indices().binary_search(j).ok()?]);
            terms.columns.iter().enumerate().filter_map(term).sum::<IBig>()
        } else {
            terms.dot(x, &Lookup::new(x.indices()))
        };
        Rational::from_parts(sum, terms.denominator() * x.denominator())
    }

    /// The first call after an edit takes a pass over the row.
    #[inline]
    pub(crate) fn terms(&self) -> &Terms {
        self.form.terms()
    }

    /// Calls `visit(column, guess)` for each coefficient, and tells whether all guesses are fit to be factors of an
    /// [`Enclosure`](crate::arith::Enclosure). They are computed once.
    #[inline]
    pub(crate) fn visit_doubles(&self, visit: impl FnMut(usize, f64)) -> bool {
        self.form.visit_doubles(visit)
    }

    /// The number of nonzero coefficients, with no pass over an edited row.
    pub(crate) fn nonzero_count(&self) -> usize {
        self.form.len()
    }

    /// About how much memory the coefficients hold.
    pub(crate) fn bytes(&self) -> usize {
        self.form.bytes()
    }

    /// Whether this is a clone of `other`, but for its sides.
    pub(crate) fn shares_terms(&self, other: &Self) -> bool {
        self.form.is_clone_of(&other.form)
    }

    /// Where the point or ray `x`, whose indices `lookup` holds, lies between the sides: see [`Bounds::locate`].
    pub(crate) fn locate(&self, x: &Vector, lookup: &Lookup<'_>, is_ray: bool) -> Ordering {
        let denominator = if is_ray { UBig::ZERO } else { self.terms().denominator() * x.denominator() };
        let bounds = if self.sides.is_equality() { None } else { self.terms().dot_bounds(x, lookup) };
        if let Some([low, high]) = bounds.map(|bounds| bounds.map(|bound| self.sides.locate(&bound, &denominator)))
            && low == high
        {
            return low;
        }
        self.sides.locate(&self.terms().dot(x, lookup), &denominator)
    }

    /// Fails unless every column is below `count`.
    pub(crate) fn check_columns(&self, count: usize) -> Result<()> {
        self.columns().last().map_or(Ok(()), |&last| check_index("column", last as usize, count))
    }

    pub(crate) fn with_sides_of(&self, other: &Self) -> Self {
        Self { form: self.form.clone(), sides: other.sides.clone() }
    }

    /// Takes sides that have been checked.
    pub(super) fn put_sides(&mut self, sides: Bounds) {
        self.sides = sides;
    }

    /// Checks an edit and takes its memory. The row must be left alone until the patch is applied or dropped.
    pub(crate) fn prepare(&mut self, changes: Changes) -> Result<Patch> {
        self.form.prepare(changes)
    }

    pub(crate) fn apply(&mut self, patch: Patch) {
        self.form.apply(patch);
    }

    /// The row in new column numbers, without the columns that have none.
    pub(crate) fn renumbered(&self, numbers: &[Option<usize>]) -> Self {
        let old = self.terms();
        if old.columns.last().is_none_or(|&last| numbers[last as usize] == Some(last as usize)) {
            return self.clone();
        }
        let kept = old.columns.iter().enumerate().filter_map(|(place, &j)| Some((numbers[j as usize]?, place)));
        let terms = kept.map(|(column, place)| (column, old.numerator(place)));
        let terms = Terms::from_vector(&Vector::from_numerators(terms, old.denominator()).reduced());
        Self { form: terms.into(), sides: self.sides.clone() }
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
