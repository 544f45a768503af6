//! Exact numbers with a machine-word fast path, and the float types that the engines guess with.

mod accumulator;
mod combination;
mod dispatch;
mod dot_product;
mod double_double;
mod double_double_real;
mod enclosure;
mod exact_division;
mod in_place;
mod long_sum;
mod numbers;
mod pace;
mod rational;
mod real;
mod rounding;
mod terms;
#[cfg(test)]
mod tests;
mod text;
mod transposition;
mod vector;
mod wide;

pub(crate) use accumulator::{Accumulator, Sum, long_product};
pub(crate) use combination::LongCombination;
pub(crate) use dashu::integer::{IBig, UBig};
pub(crate) use dispatch::{has_avx2_and_fma, vectorised};
pub(crate) use dot_product::{DotProduct, RunningSum};
pub(crate) use double_double::DoubleDouble;
pub(crate) use enclosure::{Enclosure, factor};
pub(crate) use exact_division::exact_quotient;
pub(crate) use long_sum::LongSum;
pub(crate) use numbers::{Number, Numbers};
pub use pace::Interrupt;
pub(crate) use pace::{Expired, PASS_WORK, Pace, start_thread};
pub use rational::Rational;
pub(crate) use rational::{from_limbs, gcd, lcm};
pub(crate) use real::Real;
pub use rounding::Rounding;
pub(crate) use rounding::{decompose, power_of_two, quotient_to_f64};
pub(crate) use terms::{Coefficients, Terms};
pub(crate) use text::parse_any_length;
pub(crate) use transposition::Transposition;
pub use vector::Vector;
pub(crate) use vector::{Lookup, scatter};
pub(crate) use wide::Wide;
