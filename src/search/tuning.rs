//! The constants of the search. None decides an outcome: each trades one kind of work for another.

use std::time::Duration;

// The order of nodes.

/// With an objective in steps, a node closes once it is this small a part of a step past the next better level.
pub const THRESHOLD_PARTS: i64 = 1 << 20;
/// A dive goes on while its node is within this share of the gap from the best one. Diving spares setting a basis.
pub const DIVE_SHARE: f64 = 0.5;
pub const LONGEST_DIVE: usize = 1000;

// The LP of a node.

/// A float this near to an integer is not branched on. If all are, the node is solved exactly.
pub const INTEGRALITY: f64 = 1e-6;
/// Relative. A float level this near to the threshold is settled exactly.
pub const TIE: f64 = 1e-9;
/// Relative. A proven bound further than this below the float level is sought again, by dearer means.
pub const WEAK_BOUND: f64 = 1e-4;
/// What a solve costs beyond its pivots, in pivots.
pub const SOLVE_PIVOTS: u64 = 4;
/// The solver leaves out the fixed columns once they are this share of those that it has.
pub const LEFT_OUT_SHARE: f64 = 0.2;
/// A pooled row that was slack at this many nodes in a row is dropped. Every pooled row costs time at every node.
pub const POOL_AGE: u64 = 100;
pub const NODES_PER_PURGE: u64 = 25;

// Propagation.

/// Relative. Floats must see this much room for a new bound before exact arithmetic looks.
pub const PROPAGATION_MARGIN: f64 = 1e-9;
/// Larger implied bounds are of no use, and would hurt the scales of the float LP.
pub const LARGEST_BOUND: f64 = 1e7;
/// A continuous column's bound must move by this share of its range, or bounds would creep for ever.
pub const LEAST_SHRINK: f64 = 0.05;
/// A long implied bound is rounded outwards to this many binary places.
pub const BOUND_PLACES: i64 = 12;
/// One propagation looks at each entry about this often at most.
pub const PROPAGATION_PASSES: usize = 20;
pub const PRESOLVE_ROUNDS: usize = 5;

// Branching.

/// Strong branching ends after this many candidates in a row that are no better, or this many in all.
pub const LOOKAHEAD: usize = 4;
pub const MOST_TRIALS: usize = 50;
/// The pivots of one child are a multiple of those of a node, within these limits.
pub const TRIAL_PIVOTS: [u64; 2] = [20, 200];
/// Strong branching may take these pivots, and this share of those of the nodes.
pub const FREE_TRIAL_PIVOTS: f64 = 20_000.0;
pub const TRIAL_SHARE: f64 = 0.5;
/// A pseudo-cost is the mean of about this many last gains. One huge early gain must not keep a useless column first.
pub const REMEMBERED_GAINS: f64 = 8.0;
/// How much a column's score gains, as a share, if its children have always closed at once.
pub const CLOSING_WEIGHT: f64 = 1.0;

// Cuts.

/// A cut's largest coefficient. Most small numbers divide it, so that simple ratios survive rounding.
pub const LARGEST_COEFFICIENT: i64 = 11_531_520;
/// A cut's weights are rounded to this many bits below the largest, unless they are short fractions.
pub const WEIGHT_BITS: i64 = 52;
/// A split must pass at least this far from the point. Nearer ones give cuts with wild coefficients.
pub const LEAST_FRACTION: f64 = 0.02;
/// The least distance by which a cut must cut off the point.
pub const LEAST_EFFICACY: f64 = 1e-4;
/// The most that a cut's largest coefficient may exceed its smallest.
pub const COEFFICIENT_RANGE: f64 = 1e6;
/// A cut may have these entries, and this share of the free columns. Dense cuts slow every node.
pub const FREE_CUT_ENTRIES: f64 = 100.0;
pub const CUT_DENSITY: f64 = 0.05;
/// The greatest cosine between two cuts of one round.
pub const PARALLELISM: f64 = 0.7;
/// A round takes this many cuts, and one more for so many rows.
pub const CUTS_PER_ROUND: usize = 100;
pub const ROWS_PER_CUT: usize = 4;
pub const TABLEAU_ROWS: usize = 100;
/// The rows of one aggregation, and the aggregations in a row that may fail before a round gives up.
pub const AGGREGATED_ROWS: usize = 6;
pub const FAILED_STARTS: usize = 200;
/// The divisors that are tried on one sum of rows.
pub const DIVISORS: usize = 8;
/// Rounds end when this many in a row have each added less than this share to the gain of all before.
pub const STALLED_ROUNDS: u64 = 3;
pub const STALL_SHARE: f64 = 0.01;
/// A cut that was slack in more rounds than this is dropped.
pub const SLACK_ROUNDS: u64 = 2;
/// The root is solved again once this share of its integer columns has been fixed.
pub const RESTART_SHARE: f64 = 0.2;
/// A tree of more nodes is given up only if twice that share is fixed.
pub const RESTART_NODES: u64 = 500;

// Heuristics. Each may take some free pivots, and a share of the others, which grows with its successes.

pub const FREE_DIVE_PIVOTS: f64 = 500.0;
pub const DIVE_PIVOT_SHARE: f64 = 0.05;
pub const FREE_PART_PIVOTS: f64 = 2000.0;
pub const PART_PIVOT_SHARE: f64 = 0.1;
/// A neighbourhood is searched if it fixes this share of the free integer columns, for this many nodes.
pub const FIXED_SHARE: f64 = 0.5;
pub const PART_NODES: u64 = 200;
pub const PART_CUT_ROUNDS: u64 = 5;

// Threads, progress and checkpoints.

/// How long a thread works on one subtree when others wait for nodes, and when none does.
pub const SHORT_SHIFT: Duration = Duration::from_millis(2);
pub const LONG_SHIFT: Duration = Duration::from_millis(40);
/// The nodes of one subtree. More keep a worker near the best nodes, and take them from the others.
pub const LENT_NODES: usize = 64;
/// A subtree in bytes gets at least this share of its budget, or it would dig far below the best nodes of the others.
pub const LEAST_LENT_SHARE: f64 = 0.1;
/// It gets more if those would last for less than this share of its budget. Each subtree costs a message, and each node
/// that comes back untouched has travelled for nothing.
pub const USED_BUDGET: f64 = 0.7;
/// The weight that each subtree leaves to those before it in the measure of how long nodes last.
pub const TURNOVER_MEMORY: f64 = 0.5;
pub const REPORT_INTERVAL: Duration = Duration::from_millis(100);
pub const LOG_INTERVAL: Duration = Duration::from_secs(2);
/// The time between checkpoints is at least this many times what the last one took.
pub const CHECKPOINT_SPACING: u32 = 10;
/// The steps of a proof go to disk when they take this many bytes.
pub const PIECE_BYTES: usize = 1 << 18;
