//! Setting callbacks, the calls that they make on what they are lent, and the books on their rows and columns.

pub(super) mod callbacks;

pub(super) mod query;

pub(super) mod cuts;

pub(super) mod pool;

pub(super) mod offer;

pub(super) mod entries;

pub(super) mod tags;
