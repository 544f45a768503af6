//! The direction of the objective.

use crate::arith::Rational;

/// Whether the objective is minimised or maximised.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sense {
    /// Least is best.
    #[default]
    Minimize,
    /// Greatest is best.
    Maximize,
}

impl Sense {
    /// Whether objective value `a` is strictly better than `b`.
    pub fn prefers(self, a: &Rational, b: &Rational) -> bool {
        if self == Self::Minimize { a < b } else { a > b }
    }
}
