//! The geometric engine's limits and tuning constants, each with what it trades. None of them decides an outcome.

/// The most dimensions that the geometric engine takes on, once equalities are taken out. It holds dense square
/// matrices of that order.
pub const MAX_DIMENSION: usize = 2_000;
/// The most columns, however many equalities there are.
pub(super) const MAX_COLUMNS: usize = 10 * MAX_DIMENSION;
