//! Vectors and matrices, in integers of any size and in doubles.

mod gram;
mod gram_sum;
mod matrix;
mod sparse;
mod tableau;

pub(super) use gram::GramFactor;
pub(super) use gram_sum::GramSum;
pub(super) use matrix::Matrix;
pub(crate) use sparse::log_rational;
pub(super) use sparse::{
    Sparse, direction, integer_exp2, is_negative, is_positive, log_size, log_sum, poll_at, products, shifted,
    to_double, to_integer,
};
pub(super) use tableau::Tableau;
