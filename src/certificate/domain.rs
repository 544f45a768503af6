//! The bounds that are known to hold at a node of a search, which tighten on the way down and return on the way up.

use crate::arith::{Number, Numbers, Rational, Sum, Vector};
use crate::base::Array;
use crate::model::{Bounds, Model};

/// One of a column's two bounds, or of a row's two sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    Lower,
    Upper,
}

impl End {
    pub const BOTH: [Self; 2] = [Self::Lower, Self::Upper];

    /// The end at which a multiple of a column is least.
    #[inline]
    pub fn least_for(is_positive: bool) -> Self {
        if is_positive { Self::Lower } else { Self::Upper }
    }

    #[inline]
    pub fn other(self) -> Self {
        Self::least_for(self == Self::Upper)
    }

    /// The direction from this end towards the other.
    #[inline]
    pub fn inwards(self) -> f64 {
        if self == Self::Lower { 1.0 } else { -1.0 }
    }

    pub fn of(self, bounds: &Bounds) -> Option<&Rational> {
        if self == Self::Lower { bounds.lower.as_ref() } else { bounds.upper.as_ref() }
    }

    /// Whether `a` lies further inwards than `b`.
    pub fn is_tighter(self, a: &Rational, b: &Rational) -> bool {
        if self == Self::Lower { a > b } else { a < b }
    }

    /// The nearest integer inwards.
    pub fn rounded(self, value: &Rational) -> Rational {
        if self == Self::Lower { value.ceil() } else { value.floor() }
    }
}

/// A new bound for a column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Tightening {
    pub column: usize,
    pub end: End,
    pub value: Rational,
}

impl Tightening {
    /// What an integer column satisfies if it does not satisfy this integer bound.
    pub fn complement(&self) -> Self {
        let value = if self.end == End::Upper { &self.value + Rational::ONE } else { &self.value - Rational::ONE };
        Self { column: self.column, end: self.end.other(), value }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Domain {
    ends: [Numbers; 2],
    is_integer: Array<bool>,
    /// Each bound that was replaced, in order.
    trail: Array<(u32, End, Option<Rational>)>,
    /// The first column whose bounds came to cross, and the mark just after that.
    crossing: Option<(usize, usize)>,
}

impl Domain {
    pub fn new(model: &Model) -> Self {
        let mut domain = Self::default();
        domain.follow(model);
        domain
    }

    /// Takes in the columns that the model has gained.
    pub fn follow(&mut self, model: &Model) {
        for column in self.len()..model.column_count() {
            let Bounds { lower, upper } = model.bounds_at(column);
            self.ends[0].push(lower.as_ref(), f64::NEG_INFINITY);
            self.ends[1].push(upper.as_ref(), f64::INFINITY);
            self.is_integer.push(model.is_integer(column));
            self.look_for_crossing(column, 0);
        }
    }

    fn look_for_crossing(&mut self, column: usize, mark: usize) {
        let [lower, upper] = self.doubles();
        if self.crossing.is_none() && lower[column] >= upper[column] && self.bounds(column).is_crossed() {
            self.crossing = Some((column, mark));
        }
    }

    /// A column whose bounds cross.
    pub fn crossed(&self) -> Option<usize> {
        self.crossing.map(|crossing| crossing.0)
    }

    pub fn len(&self) -> usize {
        self.is_integer.len()
    }

    #[inline]
    pub fn is_integer(&self, column: usize) -> bool {
        self.is_integer[column]
    }

    #[inline]
    pub fn get(&self, column: usize, end: End) -> Option<Rational> {
        self.ends[end as usize].get(column)
    }

    pub fn bounds(&self, column: usize) -> Bounds {
        Bounds { lower: self.get(column, End::Lower), upper: self.get(column, End::Upper) }
    }

    /// Guesses at the lower and the upper bounds.
    #[inline]
    pub fn doubles(&self) -> [&[f64]; 2] {
        [self.ends[0].doubles(), self.ends[1].doubles()]
    }

    #[inline]
    pub fn is_fixed(&self, column: usize) -> bool {
        let [lower, upper] = self.doubles();
        lower[column] == upper[column] && self.get(column, End::Lower) == self.get(column, End::Upper)
    }

    pub fn is_news(&self, new: &Tightening) -> bool {
        self.get(new.column, new.end).is_none_or(|old| new.end.is_tighter(&new.value, &old))
    }

    fn put(&mut self, column: usize, end: End, value: Option<Rational>) {
        let number = Number::new(value, -end.inwards() * f64::INFINITY);
        self.ends[end as usize].make_room_for(&number);
        self.ends[end as usize].put(column, number);
    }

    /// Takes the bound if it is tighter, and tells whether it was.
    pub fn tighten(&mut self, new: &Tightening) -> bool {
        let is_news = self.is_news(new);
        if is_news {
            self.trail.push((new.column as u32, new.end, self.get(new.column, new.end)));
            self.put(new.column, new.end, Some(new.value.clone()));
            self.look_for_crossing(new.column, self.mark());
        }
        is_news
    }

    /// The point to which [`Domain::undo`] can return.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// The bounds that have changed since a mark, in order and with repeats.
    pub fn changed_since(&self, mark: usize) -> impl Iterator<Item = (usize, End)> + '_ {
        self.trail[mark..].iter().map(|change| (change.0 as usize, change.1))
    }

    pub fn undo(&mut self, mark: usize) {
        while self.trail.len() > mark
            && let Some((column, end, old)) = self.trail.pop()
        {
            self.put(column as usize, end, old);
        }
        self.crossing = self.crossing.filter(|crossing| crossing.1 <= mark);
    }

    /// Makes the present bounds those of the mark 0.
    pub fn settle(&mut self) {
        self.trail.clear();
        self.crossing = self.crossed().map(|column| (column, 0));
    }

    /// The rounding of an integer column's bound, if that is no integer.
    pub fn rounding(&self, column: usize, end: End) -> Option<Tightening> {
        let value = self.get(column, end).filter(|value| self.is_integer(column) && !value.is_integer())?;
        Some(Tightening { column, end, value: end.rounded(&value) })
    }

    /// The least value of a form between the bounds, unless it needs one that is missing.
    pub fn least(&self, form: &Vector) -> Option<Rational> {
        let mut sum = Sum::default();
        for (column, numerator) in form.entries() {
            sum.add(numerator, &self.get(column, End::least_for(*numerator > 0.into()))?);
        }
        Some(sum.over(form.denominator()))
    }

    /// Whether a form has integer coefficients on integer columns alone, and so integer values.
    pub fn is_integral(&self, form: &Vector) -> bool {
        form.entries().all(|(j, numerator)| self.is_integer(j) && (numerator % form.denominator()).is_zero())
    }
}
