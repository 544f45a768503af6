//! The columns that one pricing call returns, and what it says of the others.

use std::time::{Duration, Instant};

use super::ImplicitColumn;
use crate::arith::Rational;
use crate::base::{Array, Error, Result, fallibly, keep_headroom};
use crate::model::check_number;
use crate::oracle::{Query, Verdict};

/// Finds columns that the LP wants. Closures are pricers too.
///
/// The query holds a dual for each row: first the explicit rows by number, then the pooled rows whose duals are not 0,
/// each with its [tag](Query::tag). With its numerators Y and its denominator d, a column is *wanted* if `d·c − Y·a` is
/// negative when minimising, or positive when maximising. For a ray d is 0, which asks for a column that may make the
/// LP feasible.
///
/// [`Verdict::Accept`] says that no column outside the LP is wanted, and [`Verdict::Separated`] that one which was added
/// is. A loaded column may seem wanted because it stands at its upper bound: [`Query::column_with_tag`] tells.
pub trait Pricer {
    /// Adds any number of columns to `offer`, and says what they mean for `duals`. An error ends the solve with it.
    fn price(&mut self, duals: &Query<'_>, offer: &mut Offer) -> Result<Verdict>;
}

impl<F: FnMut(&Query<'_>, &mut Offer) -> Result<Verdict>> Pricer for F {
    fn price(&mut self, duals: &Query<'_>, offer: &mut Offer) -> Result<Verdict> {
        self(duals, offer)
    }
}

/// What a pricer has stated about all the columns outside the LP.
#[derive(Clone, Debug)]
pub(crate) enum OutsideBound {
    Gain(Rational),
    Factor(Rational),
}

/// Collects the columns of one pricing call. The solver drops those whose tags are loaded, and need not load the rest.
#[derive(Debug)]
pub struct Offer {
    row_count: usize,
    is_farkas: bool,
    pub(super) columns: Array<ImplicitColumn>,
    pub(super) bound: Option<OutsideBound>,
    pub(super) intake: Duration,
}

impl Offer {
    pub(super) fn new(row_count: usize, is_farkas: bool) -> Self {
        Self { row_count, is_farkas, columns: Array::new(), bound: None, intake: Duration::ZERO }
    }

    /// The number of explicit rows. The query's entries from this index on belong to pooled rows.
    pub fn row_count(&self) -> usize {
        self.row_count
    }

    /// Adds a column. Its entries in pooled rows come from the [`EntrySource`](super::EntrySource).
    pub fn add(&mut self, column: ImplicitColumn) -> Result<()> {
        if let Some(row) = column.entries.columns().last().filter(|&&row| row as usize >= self.row_count) {
            let (tag, count) = (column.tag(), self.row_count);
            return Err(Error::Oracle(format!(
                "the column with tag {tag} has an entry in row {row}, but there are {count} explicit rows"
            )));
        }
        fallibly(|| {
            keep_headroom(self.columns.len());
            self.columns.push(column);
            Ok(())
        })
    }

    /// States Lagrange's bound: under these duals, the wanted columns outside the LP, those added in this call among
    /// them, improve the objective of any feasible point by at most `gain` in all. It is no less than what any one of
    /// them gains at its upper bound, and positive if any is wanted.
    ///
    /// From the exact pricer it proves a bound. From the float one it only tells the solver when to ask for one.
    pub fn state_gain(&mut self, gain: impl Into<Rational>) -> Result<()> {
        let gain = gain.into();
        check_number(&gain)?;
        if gain.sign().is_lt() {
            return Err(Error::Oracle(format!("the pricing oracle stated the gain {}, below 0", gain.brief())));
        }
        self.bound = Some(OutsideBound::Gain(gain));
        Ok(())
    }

    /// States Farley's bound: once the duals are divided by the positive `factor`, no column outside the LP is wanted,
    /// nor any added in this call. It counts as [`Offer::state_gain`] does, and has no meaning for a ray.
    pub fn state_factor(&mut self, factor: impl Into<Rational>) -> Result<()> {
        let factor = factor.into();
        check_number(&factor)?;
        if self.is_farkas || factor.sign().is_le() {
            let cause = if self.is_farkas { "for a ray, which no factor changes" } else { "which is not positive" };
            return Err(Error::Oracle(format!("the pricing oracle stated the factor {}, {cause}", factor.brief())));
        }
        self.bound = Some(OutsideBound::Factor(factor));
        Ok(())
    }

    /// Runs `take_in`, which converts and adds columns, and counts its time as the solver's.
    pub(crate) fn timed<T>(&mut self, take_in: impl FnOnce(&mut Self) -> T) -> T {
        let start = Instant::now();
        let result = take_in(self);
        self.intake += start.elapsed();
        result
    }

    /// The number of columns added in this call.
    pub fn len(&self) -> usize {
        self.columns.len()
    }

    /// Whether no column was added in this call.
    pub fn is_empty(&self) -> bool {
        self.columns.is_empty()
    }

    /// The verdict of a pricer that adds a column whenever one outside the LP is wanted, and only then. With no
    /// column, but a stated gain above 0 or a factor above 1, it passes, since that leaves room for a wanted one.
    pub fn verdict(&self) -> Verdict {
        match &self.bound {
            _ if !self.is_empty() => Verdict::Separated,
            Some(OutsideBound::Gain(gain)) if !gain.is_zero() => Verdict::Pass,
            Some(OutsideBound::Factor(factor)) if *factor > Rational::ONE => Verdict::Pass,
            _ => Verdict::Accept,
        }
    }
}
