//! Exact branch-and-cut-and-price. Floats choose, and the checker confirms each bound, cut and solution.
//!
//! From the bottom up: `state` is all that a search knows, and `proof` keeps its steps and replays them as VIPR.
//! `work` solves the LP of a node, on which `cuts`, `heuristics` and `branching` build. `root` and `visit` process
//! nodes, and `advance` orders them. `stored` turns a tree into bytes, `threads` shares one,
//! and `oversight` watches over a run. `engine` ties those together, and `driver` is the face.

mod advance;
mod branching;
mod callbacks;
mod cuts;
mod driver;
mod engine;
mod heuristics;
mod oversight;
mod presolve;
mod proof;
mod root;
mod run;
mod state;
mod stored;
mod threads;
mod tuning;
mod visit;
mod wire;
mod work;

pub use callbacks::{SearchCallbacks, SearchNode, SearchProgress, Split};
pub use driver::Search;
