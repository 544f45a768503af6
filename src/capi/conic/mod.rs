//! Systems of inequalities, and the conic problems that are posed on them.

pub(super) mod system;

pub(super) mod problems;
