//! The point or ray that an oracle is asked about, in the forms that oracles want to read.

use std::cell::OnceCell;
use std::fmt;

use dashu::base::{BitTest, UnsignedAbs};

use super::column_pool::ColumnPool;
use crate::arith::{DotProduct, IBig, Lookup, Rational, UBig, Vector, scatter};
use crate::base::{Array, StdVec, keep_headroom};
use crate::certificate::fractional_columns;
use crate::model::{Bounds, Model, Row};

/// A float this near to an integer counts as one. That decides only whether a lazy float oracle is asked.
const NEAR_INTEGER: f64 = 1e-6;

#[derive(Clone, Copy)]
enum Source<'a> {
    Exact(&'a Vector),
    Float(&'a [u32], &'a [f64]),
}

/// A sparse point, or a ray, which is a query with denominator 0. A pricing oracle is shown duals in the same form.
pub struct Query<'a> {
    column_count: usize,
    is_ray: bool,
    source: Source<'a>,
    exact: OnceCell<Vector>,
    doubles: OnceCell<Array<f64>>,
    lookup: OnceCell<Lookup<'a>>,
    columns: Option<&'a ColumnPool>,
    /// For duals, the tags of the last entries, which belong to pooled rows.
    row_tags: Option<&'a [u64]>,
    /// In a search: the node's depth, and its LP.
    node: Option<(u64, &'a Model)>,
}

impl fmt::Debug for Query<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple(if self.is_ray { "Ray" } else { "Point" }).field(self.exact()).finish()
    }
}

impl<'a> Query<'a> {
    fn new(column_count: usize, is_ray: bool, source: Source<'a>) -> Self {
        Self {
            column_count,
            is_ray,
            source,
            exact: OnceCell::new(),
            doubles: OnceCell::new(),
            lookup: OnceCell::new(),
            columns: None,
            row_tags: None,
            node: None,
        }
    }

    pub(crate) fn from_vector(column_count: usize, vector: &'a Vector, is_ray: bool) -> Self {
        Self::new(column_count, is_ray, Source::Exact(vector))
    }

    /// `support` is increasing, and `values` are finite and not zero.
    pub(crate) fn from_doubles(column_count: usize, support: &'a [u32], values: &'a [f64], is_ray: bool) -> Self {
        Self::new(column_count, is_ray, Source::Float(support, values))
    }

    /// The same query, whose entries belong to these columns.
    pub(super) fn about_columns<'b>(&self, columns: &'b ColumnPool) -> Query<'b>
    where
        'a: 'b,
    {
        Query { columns: Some(columns), ..Query::new(self.column_count, self.is_ray, self.source) }
    }

    /// The same query, whose entries are the duals of rows.
    pub(super) fn about_rows<'b>(&self, columns: &'b ColumnPool, row_tags: &'b [u64]) -> Query<'b>
    where
        'a: 'b,
    {
        Query { row_tags: Some(row_tags), ..self.about_columns(columns) }
    }

    pub(super) fn at_node(self, depth: Option<u64>, model: &'a Model) -> Self {
        Self { node: depth.map(|depth| (depth, model)), ..self }
    }

    /// Whether this is a point that is not integral in all the integer columns.
    pub(super) fn is_fractional(&self, model: &Model) -> bool {
        let is_off = |(&j, x): (&u32, &f64)| model.is_integer(j as usize) && (x - x.round()).abs() > NEAR_INTEGER;
        !self.is_ray
            && match self.source {
                Source::Exact(point) => fractional_columns(model, point).next().is_some(),
                Source::Float(support, values) => support.iter().zip(values).any(is_off),
            }
    }

    /// For a separation oracle in a [`Search`](crate::Search): the depth of the node, which is 0 at the root.
    pub fn depth(&self) -> Option<u64> {
        self.node.map(|node| node.0)
    }

    /// For a separation oracle in a [`Search`](crate::Search): a column's bounds at the node, on which a local row may rest.
    pub fn bounds(&self, column: usize) -> Option<Bounds> {
        self.node?.1.bounds(column).ok()
    }

    /// The tag of what an entry belongs to, if that has one: a column, or, for a pricing oracle, a pooled row.
    pub fn tag(&self, index: usize) -> Option<u64> {
        match self.row_tags {
            Some(tags) => tags.get(index.checked_sub(self.column_count - tags.len())?).copied(),
            None => Some(self.columns?.get(index)?.tag),
        }
    }

    /// The number of the column with this tag, if it is loaded.
    pub fn column_with_tag(&self, tag: u64) -> Option<usize> {
        self.columns?.column_with_tag(tag)
    }

    /// The number of entries: of columns, or, for a pricing oracle, of rows.
    pub fn column_count(&self) -> usize {
        self.column_count
    }

    /// Whether this is a direction and not a point. A row `a·x <= b` cuts off a ray r when `a·r > 0`.
    pub fn is_ray(&self) -> bool {
        self.is_ray
    }

    /// The columns that are not zero, increasing. The other sparse views follow this order.
    pub fn support(&self) -> &'a [u32] {
        match self.source {
            Source::Exact(vector) => vector.indices(),
            Source::Float(support, _) => support,
        }
    }

    /// The values on the support, to a few units in the last place. All are finite: a ray is scaled to fit, and a
    /// value past the range of doubles reads as the largest one.
    pub fn doubles(&self) -> &[f64] {
        match self.source {
            Source::Float(_, values) => values,
            Source::Exact(x) => self.doubles.get_or_init(|| x.doubles(if self.is_ray { -x.magnitude() } else { 0 })),
        }
    }

    /// [`Query::doubles`] for every column.
    pub fn dense_doubles(&self) -> StdVec<f64> {
        scatter(self.column_count, self.support(), self.doubles()).into()
    }

    /// The exact values; for a float query, those of its doubles.
    pub fn exact(&self) -> &Vector {
        match self.source {
            Source::Exact(vector) => vector,
            Source::Float(support, values) => self
                .exact
                .get_or_init(|| Vector::from_doubles(support.iter().map(|&j| j as usize).zip(values.iter().copied()))),
        }
    }

    /// The integer numerators on the support, over [`Query::denominator`].
    pub fn numerators(&self) -> StdVec<Rational> {
        Array::from_iter(self.exact().numerators().iter().cloned().map(Rational::from_integer)).into()
    }

    /// The numerator of one column, which is 0 off the support.
    pub fn numerator(&self, column: usize) -> Rational {
        self.lookup()
            .place(column)
            .map_or(Rational::ZERO, |at| Rational::from_integer(self.exact().numerators()[at].clone()))
    }

    /// [`Query::numerators`] for every column.
    pub fn dense_numerators(&self) -> StdVec<Rational> {
        let columns = (0..self.column_count).inspect(|&column| keep_headroom(column));
        Array::from_iter(columns.map(|column| self.numerator(column))).into()
    }

    /// The sum of each coefficient times the numerator of its column, to be compared with a side times
    /// [`Query::denominator`]. Columns may come in any order, and repeat. Integers of one word are the fastest.
    pub fn dot<T: Into<Rational>>(&self, terms: impl IntoIterator<Item = (usize, T)>) -> Rational {
        let (mut sum, numerators, lookup) = (DotProduct::default(), self.exact().numerators(), self.lookup());
        for (column, coefficient) in terms {
            if let Some(at) = lookup.place(column) {
                sum.add(&coefficient.into(), &numerators[at]);
            }
        }
        sum.total()
    }

    /// The common denominator: positive for a point, and 0 for a ray.
    pub fn denominator(&self) -> Rational {
        if self.is_ray { Rational::ZERO } else { Rational::from_integer(self.exact().denominator().clone().into()) }
    }

    /// The numerators and the denominator as machine words, if the denominator plus the numerators' absolute sum is
    /// below 2 to the `bits`. More than 63 bits count as 63.
    pub fn words(&self, bits: u32) -> Option<(StdVec<i64>, i64)> {
        let x = self.exact();
        let denominator = if self.is_ray { UBig::ZERO } else { x.denominator().clone() };
        let total = x.numerators().iter().fold(denominator.clone(), |total, n| total + n.unsigned_abs());
        if total.bit_len() > bits.min(63) as usize {
            return None;
        }
        let word = |n: &IBig| i64::try_from(n).ok();
        Some((x.numerators().iter().map(word).collect::<Option<Array<_>>>()?.into(), denominator.try_into().ok()?))
    }

    pub(crate) fn lookup(&self) -> &Lookup<'a> {
        self.lookup.get_or_init(|| Lookup::new(self.support()))
    }

    /// Whether the query violates `row`, decided exactly.
    pub fn violates(&self, row: &Row) -> bool {
        row.locate(self.exact(), self.lookup(), self.is_ray).is_ne()
    }
}
