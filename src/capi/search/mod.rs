//! Exact branch-and-cut: its handle, its callbacks, its results and what it stores.

pub(super) mod handle;

pub(super) mod callbacks;

pub(super) mod node;

pub(super) mod results;

pub(super) mod stored;
