//! A row as a conic system holds it.

use crate::arith::Rational;
use crate::model::Row;

/// A row of a [`System`](super::System), stated or returned by an oracle.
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
    pub(super) fn fault(&self) -> Option<&'static str> {
        let sides = self.row.sides();
        if self.row.columns().is_empty() && sides.contains(&Rational::ZERO) {
            Some("is zero, and so separates nothing")
        } else if self.is_strict && sides.lower.is_some() == sides.upper.is_some() {
            Some("is strict, and so must have exactly one side")
        } else {
            None
        }
    }

    pub(super) fn is_conic(&self) -> bool {
        self.row.sides().lower.iter().chain(&self.row.sides().upper).all(Rational::is_zero)
    }
}
