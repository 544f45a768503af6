//! Exact linear programming with a separation oracle, with a checked certificate for every answer.
//!
//! ```
//! use oraclelp::{Bounds, Callbacks, Row, Sense, Solver, Status};
//!
//! // Maximise x + y, where only the oracle knows that 3x + y <= 1 and x + 3y <= 2.
//! let mut lp = Solver::new();
//! lp.set_sense(Sense::Maximize);
//! let x = lp.add_column(1, Bounds::at_least(0))?;
//! let y = lp.add_column(1, Bounds::at_least(0))?;
//! let hidden = [Row::new([(x, 3), (y, 1)], Bounds::at_most(1))?, Row::new([(x, 1), (y, 3)], Bounds::at_most(2))?];
//! let mut callbacks = Callbacks::new().exact(|query, cuts| {
//!     for row in hidden.iter().filter(|row| query.violates(row)) {
//!         cuts.add(row.clone())?;
//!     }
//!     Ok(cuts.verdict())
//! });
//! let solution = lp.solve_with(&mut callbacks)?;
//! assert_eq!(solution.status(), Status::Optimal);
//! assert_eq!(solution.objective()?.to_string(), "3/4");
//! # Ok::<(), oraclelp::Error>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | state, change and solve an LP | [`Solver`], with [`Row`], [`Bounds`] and [`Rational`] |
//! | hide rows behind an oracle | [`Callbacks`], [`Query`], [`Cuts`] |
//! | find the integer optimum | [`Search`], with [`SearchCallbacks`] |
//! | search a tree of your own | [`Solver::save`], [`Solver::fork`], [`Solver::set_cutoff`], [`Solver::safe_bound`], [`Solver::strong_branch`] |
//! | hide columns behind one | [`Pricer`], [`Offer`], [`ImplicitColumn`], [`Entries`] |
//! | read the answer and its proof | [`Solution`], [`Status`], and [`Proof`] to keep it |
//! | limit or stop a solve | [`Options`], [`Solver::interrupt`] |
//! | read and write files | [`formats`] |
//!
//! An outcome such as "infeasible" is a [`Status`]. An [`Error`] is a call that could not be made.

// See `clippy.toml`.
#![cfg_attr(not(test), warn(clippy::disallowed_types, clippy::disallowed_macros, clippy::disallowed_methods))]

mod adapters;
mod arith;
mod base;
mod capi;
mod certificate;
pub mod conic;
mod control;
pub mod formats;
mod geometric;
mod linalg;
mod model;
mod oracle;
mod search;
mod simplex;
mod solver;

pub use adapters::{delta, standard_form, strong};
pub use arith::{Interrupt, Rational, Rounding, Vector};
pub use base::{Error, MAX_DIGITS, MAX_EXPONENT, NumberError, Result};
pub use certificate::{Proof, Status};
pub use control::{InnerMethod, LazyRows, Method, Options, Progress, Statistics, StopReason};
pub use model::{Basis, BasisStatus, Doubles};
pub use model::{Bounds, Columns, Constraint, Model, OracleRow, Row, RowId, RowIndex, RowKey, Scope, Sense};
pub use model::{MAX_COLUMNS, MAX_NONZEROS, MAX_NUMBER_BITS, MAX_ROWS};
pub use oracle::{Callbacks, Cuts, Oracle, Query, Verdict};
pub use oracle::{Entries, EntrySource, ImplicitColumn, Offer, PooledColumn, Pricer};
pub use search::{Search, SearchCallbacks, SearchNode, SearchProgress, Split};
pub use solver::{Branch, BranchOutcome, NodeState, Solution, Solver, TableauColumn, TableauRow};

#[cfg(doctest)]
#[doc = include_str!("../docs/oracles.md")]
struct OraclesPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/search.md")]
struct SearchPage;
