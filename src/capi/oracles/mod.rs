//! Setting callbacks, the calls that an oracle makes on its query and its cuts, and the pool of its rows.

pub(super) mod callbacks;

pub(super) mod query;

pub(super) mod cuts;

pub(super) mod pool;
