//! Exact numbers and rows on their way in and out.

pub(super) mod rational;

pub(super) mod vector;

pub(super) mod bytes;

pub(super) mod numbers;

pub(super) mod doubles;

pub(super) mod rows;

pub(super) mod text;
