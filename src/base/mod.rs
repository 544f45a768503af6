//! What every layer stands on: errors, and containers whose growth may fail without aborting the process.

mod array;
mod error;
mod exhaustion;
mod filter;
mod map;
mod spool;
mod strings;
#[cfg(test)]
mod tests;

pub(crate) use array::{Array, StdVec, array};
pub use error::{Error, MAX_DIGITS, MAX_EXPONENT, NumberError, Result};
pub(crate) use error::{check_index, check_size};
pub(crate) use exhaustion::{
    Exhausted, catch_exhaustion, fallibly, keep_headroom, require_headroom_after, require_memory,
};
pub(crate) use filter::for_each_where;
pub(crate) use map::{Map, Set};
pub(crate) use spool::Spool;
pub(crate) use strings::{collect_text, formatted, owned_text, push_text, text};
