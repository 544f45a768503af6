//! The caller's callbacks behind one trait, the pool of their rows, and the way in which engines ask them.

mod callbacks;
mod column_pool;
mod cuts;
mod oracles;
mod pool;
mod pricing;
mod query;
mod rays;
mod record;
mod relaxation;
mod snap;
mod twins;

pub(crate) use callbacks::InSearch;
pub use callbacks::{Callbacks, Oracle};
pub use column_pool::PooledColumn;
pub(crate) use column_pool::{ColumnCensus, ColumnPool};
pub use cuts::{Cuts, Verdict};
pub(crate) use oracles::{Oracles, Reply};
pub(crate) use pool::{Pool, SavedRow};
pub use pricing::{Entries, EntrySource, ImplicitColumn, Offer, Pricer};
pub(crate) use pricing::{FullColumn, Offered, OutsideBound, Pricers, Prices, PricingRound};
pub use query::Query;
pub(crate) use rays::{RayReply, ask_along};
pub(crate) use record::Record;
pub(crate) use relaxation::{Relaxation, Relaxed, timed_check, try_claim};
pub(crate) use snap::{Tight, sides_of, snap, weighted_sides};
