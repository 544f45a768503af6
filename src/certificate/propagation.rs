//! The judge of propagation: the bounds that one side of one row implies, given the other columns' bounds.

use super::{Domain, End, Tightening};
use crate::arith::{Rational, Sum};
use crate::model::Row;

/// The least or the greatest value of a row's `a·x` between the bounds.
pub(crate) struct Activity {
    /// Without the term of `endless`.
    finite: Rational,
    /// The place of the one term that has no bound.
    endless: Option<usize>,
}

impl Activity {
    /// `None` if several terms have no bound.
    pub fn new(row: &Row, end: End, domain: &Domain) -> Option<Self> {
        let (terms, mut sum, mut endless) = (row.terms(), Sum::default(), None);
        for (place, &column) in terms.columns.iter().enumerate() {
            let numerator = terms.numerator(place);
            match domain.get(column as usize, if numerator > 0.into() { end } else { end.other() }) {
                Some(bound) => sum.add(&numerator, &bound),
                None if endless.is_some() => return None,
                None => endless = Some(place),
            }
        }
        Some(Self { finite: sum.over(&terms.denominator()), endless })
    }

    pub fn value(&self) -> Option<&Rational> {
        self.endless.is_none().then_some(&self.finite)
    }
}

/// How far a row can get past one of its sides.
pub(crate) struct Leeway<'a> {
    row: &'a Row,
    side: End,
    /// The side, less the activity that is most in its favour.
    shortfall: Rational,
    endless: Option<usize>,
}

impl<'a> Leeway<'a> {
    /// `None` if the side implies nothing.
    pub fn new(row: &'a Row, side: End, domain: &Domain) -> Option<Self> {
        let Activity { finite, endless } = Activity::new(row, side.other(), domain)?;
        Some(Self { row, side, shortfall: side.of(row.sides())? - finite, endless })
    }

    /// Whether no point between the bounds reaches the side.
    pub fn is_conflict(&self) -> bool {
        self.endless.is_none() && self.side.is_tighter(&self.shortfall, &Rational::ZERO)
    }

    /// The bound that follows for the column at a place in the row. The domain may have gained only bounds from this.
    pub fn implied(&self, place: usize, domain: &Domain) -> Option<Tightening> {
        let (column, coefficient) = (self.row.columns()[place] as usize, self.row.terms().value(place));
        let end = if coefficient.sign().is_gt() { self.side } else { self.side.other() };
        let from = match self.endless {
            None => domain.get(column, end.other())?,
            Some(endless) => (endless == place).then_some(Rational::ZERO)?,
        };
        let value = from + &self.shortfall / coefficient;
        Some(Tightening { column, end, value: if domain.is_integer(column) { end.rounded(&value) } else { value } })
    }
}
