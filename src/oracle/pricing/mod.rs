//! The pricing oracle: its callbacks, the columns that it offers, and the books on those that are loaded.

mod column;
mod entries;
mod offer;
mod pricers;

pub(crate) use column::FullColumn;
pub use column::ImplicitColumn;
pub use entries::{Entries, EntrySource};
pub(crate) use offer::OutsideBound;
pub use offer::{Offer, Pricer};
pub(crate) use pricers::{Offered, Pricers, Prices, PricingRound};
