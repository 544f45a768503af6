//! A cut as a separator proposes it.

use crate::arith::Vector;
use crate::base::Array;
use crate::certificate::End;
use crate::model::Row;
use crate::search::state::Premise;

/// Which multiple of its equality rows a cut takes in. All give the same cut on the LP, with other entries.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CutShape {
    /// None, which leaves out the basic columns of a tableau row.
    Tableau,
    /// The case above alone needs them, or the case below. That leaves out the continuous columns of one sign.
    Above,
    Below,
}

/// All that it takes to prove the rounding of a sum.
#[derive(Debug)]
pub struct RoundedSum {
    pub split: Array<(u32, f64)>,
    pub split_side: f64,
    /// For each row, α − π, as the weight of the row itself.
    pub remainders: Array<(usize, f64)>,
    pub fraction: f64,
    pub shape: CutShape,
}

/// With d the distance of `column` from the bound that suits the row's side, and z that of `switch` from the bound that
/// does not: `d ≤ reach + (range − reach)·z`.
#[derive(Clone, Copy, Debug)]
pub struct Implication {
    pub place: usize,
    pub side: End,
    pub switch: usize,
    pub column: usize,
    /// In thousandths.
    pub reach: i64,
}

/// How to prove a cut.
#[derive(Debug)]
pub enum Recipe {
    Rounding(RoundedSum),
    Implied(Implication),
}

/// A cut in floats, whose entries are at least some side.
#[derive(Debug)]
pub struct FloatCut {
    pub entries: Array<(u32, f64)>,
    pub norm: f64,
    /// The distance by which it cuts off the point.
    pub efficacy: f64,
    pub recipe: Recipe,
}

/// What the checker takes to make a [`Disjunction`](crate::certificate::Disjunction).
pub struct CutParts {
    pub split: Row,
    pub premises: Array<Premise>,
    pub weights: [Vector; 2],
}
