//! The recursion through the faces of a cone (sections 3 and 4), and the problems that it solves.

mod cone;
mod descent;
mod goal;
mod level;
mod problems;
mod separator;

pub(crate) use cone::{Cone, ConeOracle, Stop, Tally, too_many_dimensions};
pub(crate) use descent::Alternative;
pub(crate) use goal::Ratio;
pub(crate) use problems::{Minimum, MinimumRatio, StrongFeasibility, approximate_dual, maximum_support, validity};
