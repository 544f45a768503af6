//! How a solve is steered and accounted for: options, limits and statistics.

mod halt;
mod meter;
mod options;
mod statistics;

pub(crate) use halt::Halt;
pub use halt::StopReason;
pub use meter::Progress;
pub(crate) use meter::{Listeners, Meter, Watcher};
pub(crate) use options::MAX_THREADS;
pub use options::{InnerMethod, LazyRows, Method, Options};
pub use statistics::Statistics;
