//! The conic problems of Dadush, Végh and Zambelli on their own, each with an exact, checked certificate.
//!
//! A [`System`] holds the rows that are known, and asks an [`Oracle`](crate::Oracle) for the others.
//!
//! ```
//! use oraclelp::conic::{Outcome, System};
//! use oraclelp::{Bounds, Cuts, Query, Row, Vector};
//!
//! // Is x + 3y >= 0 on the cone x >= y >= 0, whose rows only the oracle knows?
//! let hidden = [Row::new([(0, 1), (1, -1)], Bounds::at_least(0))?, Row::new([(1, 1)], Bounds::at_least(0))?];
//! let mut oracle = |query: &Query<'_>, cuts: &mut Cuts| {
//!     for row in hidden.iter().filter(|row| query.violates(row)) {
//!         cuts.add(row.clone())?;
//!     }
//!     Ok(cuts.verdict())
//! };
//! let mut cone = System::new(2)?;
//! let answer = cone.validity(&Vector::from_dense([1, 3]), Some(&mut oracle))?;
//! assert_eq!(answer.outcome(), Outcome::Valid);
//! for (row, multiplier) in answer.multipliers() {
//!     // x + 3y = 1 (x − y) + 4 y
//!     assert_eq!(*multiplier, if cone.rows()[*row].row == hidden[0] { 1.into() } else { 4.into() });
//! }
//! # Ok::<(), oraclelp::Error>(())
//! ```

mod answer;
mod check;
mod cones;
mod polyhedra;
mod run;
#[cfg(test)]
mod tests;

pub use answer::{Answer, Outcome};

use crate::arith::{Interrupt, Rational, Vector};
use crate::base::{Array, Error, Result, check_index};
use crate::control::{Options, Statistics};
pub use crate::geometric::MAX_DIMENSION;
use crate::geometric::too_many_dimensions;
use crate::model::{Row, check_number};

/// A row of a [`System`], stated or returned by an oracle.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct KnownRow {
    /// The row itself.
    pub row: Row,
    /// The oracle's tag, or 0 for a stated row.
    pub tag: u64,
    /// Whether the row must hold strictly, in the problems that have strict rows.
    pub is_strict: bool,
}

impl KnownRow {
    /// Says what is wrong with a row that no system can hold.
    fn fault(&self) -> Option<&'static str> {
        let sides = self.row.sides();
        if self.row.columns().is_empty() && sides.contains(&Rational::ZERO) {
            Some("is zero, and so separates nothing")
        } else if self.is_strict && sides.lower.is_some() == sides.upper.is_some() {
            Some("is strict, and so must have exactly one side")
        } else {
            None
        }
    }

    fn is_conic(&self) -> bool {
        self.row.sides().lower.iter().chain(&self.row.sides().upper).all(Rational::is_zero)
    }
}

/// Linear inequalities in a number of free variables: those stated, and those that oracles have returned so far.
///
/// The system is a cone when every side is 0. Each problem takes an oracle for the rows that are not known yet, or
/// `None` if there are none, and keeps the rows that it learns. A call that fails keeps none. Of the [`Options`], only
/// `inner_method`, `threads` and the limits on time, calls, iterations and memory apply.
#[derive(Debug)]
pub struct System {
    dimension: usize,
    rows: Array<KnownRow>,
    options: Options,
    interrupt: Interrupt,
    statistics: Statistics,
    witness: Array<usize>,
}

/// The clone has its own interrupt.
impl Clone for System {
    fn clone(&self) -> Self {
        let (rows, options, statistics) = (self.rows.clone(), self.options.clone(), self.statistics.clone());
        Self { rows, options, statistics, witness: self.witness.clone(), interrupt: Interrupt::default(), ..*self }
    }
}

impl System {
    /// The whole space of this many variables, at most [`MAX_DIMENSION`].
    pub fn new(dimension: usize) -> Result<Self> {
        if dimension > MAX_DIMENSION {
            return Err(too_many_dimensions(dimension));
        }
        let (options, interrupt, statistics) = Default::default();
        Ok(Self { dimension, rows: Array::new(), options, interrupt, statistics, witness: Array::new() })
    }

    /// Becomes the whole space of this many variables, and keeps its options and its interrupt.
    pub fn reset(&mut self, dimension: usize) -> Result<()> {
        *self = Self { options: self.options.clone(), interrupt: self.interrupt.clone(), ..Self::new(dimension)? };
        Ok(())
    }

    /// The number of variables.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// States a row, and gives its number.
    pub fn add_row(&mut self, row: Row) -> Result<usize> {
        self.add(KnownRow { row, tag: 0, is_strict: false })
    }

    /// States a row with one side that must hold strictly, and gives its number. Strictness counts in
    /// [`System::strong_feasibility`], [`System::approximate_dual`], [`System::feasibility`] and
    /// [`System::approximate_farkas`]. The other problems are about the closure.
    pub fn add_strict_row(&mut self, row: Row) -> Result<usize> {
        self.add(KnownRow { row, tag: 0, is_strict: true })
    }

    fn add(&mut self, known: KnownRow) -> Result<usize> {
        known.row.check_columns(self.dimension)?;
        if let Some(fault) = known.fault() {
            return Err(Error::Argument(format!("the row {fault}")));
        }
        self.rows.push(known);
        Ok(self.rows.len() - 1)
    }

    /// The known rows by number, in the order in which they came. Multipliers refer to these numbers.
    pub fn rows(&self) -> &[KnownRow] {
        &self.rows
    }

    /// The options.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The options, to be changed.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    /// A handle that stops this system's problems from any thread.
    pub fn interrupt(&self) -> Interrupt {
        self.interrupt.clone()
    }

    /// The statistics of the last problem.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// The rows that made the last problem lower its estimate of δ for the last time, if any did. They are independent,
    /// and their δ is at most 2 to the statistic `log2_delta_witness`. For a polyhedron they count with their sides,
    /// and `t >= 0` may belong with them.
    pub fn witness(&self) -> &[usize] {
        &self.witness
    }

    fn check_vector(&self, vector: &Vector) -> Result<()> {
        vector
            .iter()
            .try_for_each(|(column, value)| check_index("column", column, self.dimension).and(check_number(&value)))
    }

    fn check_conic(&self) -> Result<()> {
        match self.rows.iter().position(|known| !known.is_conic()) {
            Some(row) => Err(Error::Argument(format!("row {row} has a side other than 0, so the system is no cone"))),
            None => Ok(()),
        }
    }
}
