//! The C ABI: each exported function is a few lines around a safe call, inside one of the guards.
//!
//! `include/oraclelp.h` is generated from this module, in the order of its `mod` lines, and its opening comment (kept in
//! `cbindgen.toml`) is the safety contract of every function here: a pointer is null or points to as many live values
//! as its length says. Everything else about an argument is checked. Each folder imports only those before it.

// Nearly every line here reads a caller's pointer under that one contract, so blocks would mark nothing.
#![allow(unsafe_code, unsafe_op_in_unsafe_fn)]
#![allow(non_camel_case_types, clippy::too_many_arguments)]

#[cfg(test)]
mod tests;

mod boundary;

mod values;

mod foreign;

mod lp;

mod oracles;

mod solved;

mod conic;

mod files;

mod search;

mod proof;

mod audit;

mod adapters;
