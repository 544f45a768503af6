//! In-out queries, for an oracle that gives one row a call.
//!
//! The vertex of such rows jumps about, and most of the rows that cut it off are of no use at the optimum. So the
//! queries stay near the best point that is known to be in, and lean towards the outside by as much as has paid off.
//! Now and then the LP of the known rows is solved. Once its value stands still, the oracle is shown the point of its
//! optimal face that is nearest to the best one.

mod normal;
mod projection;
mod region;
mod rounds;
mod walk;

pub(super) use rounds::{InOut, Look, is_due};
