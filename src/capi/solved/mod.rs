//! What a host does with a solved LP: reads the answer, and branches.

pub(super) mod solution;

pub(super) mod search;

pub(super) mod tableau;

pub(super) mod within;
