//! C functions as Rust callbacks, with the handles that they are lent.

pub(super) mod call;

pub(super) mod oracle;

pub(super) mod pricer;

pub(super) mod registry;

pub(super) mod steering;
