//! What every call crosses: constants, faults, the guard, and the caller's pointers and float settings.

pub(super) mod constants;

pub(super) mod library;

pub(super) mod coded;

pub(super) mod fault;

pub(super) mod float_environment;

pub(super) mod guard;

pub(super) mod pointers;
