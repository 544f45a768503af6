//! The caller's callbacks, what an oracle is lent during its call, and the pool of its rows.

pub(super) mod call;

pub(super) mod callbacks;

pub(super) mod query;

pub(super) mod cuts;

pub(super) mod pool;
