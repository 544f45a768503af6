//! The solver's handle, and the calls that change and read its LP and its options.

pub(super) mod solver;

pub(super) mod edit;

pub(super) mod model;

pub(super) mod options;
