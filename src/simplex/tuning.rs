//! The simplex engine's tolerances and tuning constants. None of them decides an outcome; they only trade time.
//!
//! Tolerances apply to the scaled LP and are stated for doubles. Wider floats take the same share of their bits.

/// How far a value may be outside its bounds. Tighter costs pivots; looser leaves more to the exact finish.
pub const PRIMAL_TOLERANCE: f64 = 1e-9;
/// How far a reduced cost may be on the wrong side, with the same trade.
pub const DUAL_TOLERANCE: f64 = 1e-9;
/// Entries of a tableau row below this are taken for rounding noise.
pub const NEGLIGIBLE: f64 = 1e-13;
/// The least pivot, on fresh factors and on updated ones. Smaller risks a singular basis; larger a false infeasibility.
pub const SMALLEST_PIVOT: [f64; 2] = [1e-9, 1e-7];
/// The updates after which factors count as updated.
pub const AGED_UPDATES: usize = 10;
/// The ratio test shortens its step for a pivot of at least this share of the largest that it passed.
pub const GOOD_PIVOT_SHARE: f64 = 0.1;
/// The relative difference between the pivot by row and by column at which the basis is factored anew.
pub const PIVOT_AGREEMENT: f64 = 1e-7;
/// A pivot that differs by this share even on fresh factors is noise, and so is every entry up to twice its size.
pub const NOISE_SHARE: f64 = 0.01;
/// Values that were updated in at most this many pivots are not computed again before an optimum is believed.
pub const TRUSTED_PIVOTS: usize = 12;
/// After a longer move than this they are.
pub const LONGEST_TRUSTED_MOVE: f64 = 1e4;
/// Between runs, values follow new bounds on up to one variable in this many, and are computed again after more.
pub const VARIABLES_PER_EDIT: usize = 2;
/// A row that no pivot can mend, violated by this much, is believed without factoring anew.
pub const CLEAR_VIOLATION: f64 = 1e-4;
/// The relative size of perturbations. Larger breaks ties better and leaves more pivots for the clean-up.
pub const PERTURBATION: f64 = 5e-7;
/// The degenerate dual pivots after which costs are perturbed; short re-solves are faster without.
pub const STALL_BEFORE_PERTURBING: usize = 20;
/// The degenerate primal pivots in a row after which bounds are perturbed.
pub const STALL_BEFORE_SHIFTING: usize = 50;
/// A dual infeasibility below this is shifted away, which is cheaper than a first phase.
pub const SHIFTABLE: f64 = 1e-5;
/// The box of a free variable in the first phase, against 1 for the others, so that it enters the basis early.
pub const FREE_BOX: f64 = 1000.0;
/// The floor under steepest-edge weights, which rounding could take below 0.
pub const LEAST_WEIGHT: f64 = 1e-4;
/// A leaving row is chosen again if its weight was below this share of the true one.
pub const WEIGHT_ERROR: f64 = 0.25;
/// How often in a row that may happen. From a basis whose weights are unknown it would go through all violated rows.
pub const MOST_REJECTIONS: usize = 8;
/// Of very many violations, pivots choose among this many steepest. Fewer make a pivot cheaper and the list last shorter.
pub const SHORTLIST: usize = 200;
/// The Devex weight at which the reference framework is renewed.
pub const DEVEX_RESET: f64 = 1e6;
/// The pivots that a reference framework lasts at least.
pub const DEVEX_LEAST_PIVOTS: usize = 25;
/// With more variables than this for each row on their wrong bound, the dual method runs even from a feasible point:
/// from a basis that is worth keeping, and from the one in which all rows are basic.
pub const FLIPS_PER_ROW: [usize; 2] = [3, 1];
/// From scratch, an LP of this many rows starts with the dual method, even if that needs a first phase.
pub const LEAST_ROWS_FOR_DUAL_START: usize = 1000;
/// How often the primal and the dual method may clean up after each other.
pub const ROUNDS: usize = 8;
/// The most updates between factorisations, for accuracy; in a large basis, one for this many rows.
pub const MOST_UPDATES: usize = 400;
pub const ROWS_PER_UPDATE: usize = 30;
/// The cost of factoring, per entry of the factors, in units of one entry in a solve.
pub const REFACTOR_COST: usize = 30;
/// New rows border the factors unless their updates have cost this share of that, and they would soon be due anyway.
pub const SPENT_SHARE_FOR_NEW_ROWS: f32 = 0.5;
/// What starting on a column and on a row costs a row of the tableau, in entries.
pub const LIST_COSTS: [usize; 2] = [2, 6];
/// The choice between the two counts the columns' entries once for this many rows.
pub const PRODUCTS_PER_SURVEY: usize = 16;
/// The entries of a dense inverse that take as long as one of sparse factors.
pub const DENSE_GAIN: f32 = 12.0;
/// A basis is inverted only after this many pivots without a new start, with this many columns, and within these bytes.
pub const PIVOTS_BEFORE_INVERTING: usize = 30;
pub const LEAST_INVERTED_CORE: usize = 8;
pub const INVERSE_BYTES: usize = 1 << 25;
/// It also waits for this many pivots for each of its columns. In a shorter solve it does not repay its memory, nor
/// the dense solves with which each round of rows starts.
pub const PIVOTS_PER_INVERTED_COLUMN: usize = 4;
/// A large inverse takes this many updates for each of its columns. Then sparse factors get another look.
pub const UPDATES_PER_CORE_COLUMN: usize = 3;

/// A smaller LP is solved sooner than it is presolved.
pub const LEAST_ROWS_FOR_PRESOLVE: usize = 50;
/// With fewer reductions than this for each row, the whole LP is solved as it is.
pub const LEAST_PRESOLVED_SHARE: f64 = 0.05;
/// How often presolve may visit each entry.
pub const PRESOLVE_VISITS: usize = 40;
/// How often it may compare all rows and columns with one another.
pub const PRESOLVE_COMPARISONS: usize = 3;
/// Bounds this close count as equal in presolve.
pub const PRESOLVE_TOLERANCE: f64 = 1e-11;
/// The entries that a substitution may add beyond those that it removes.
pub const PRESOLVE_FILL: usize = 10;
/// A substitution divides by at least this share of its row's largest entry, so that the LP stays well scaled.
pub const PRESOLVE_PIVOT_SHARE: f64 = 0.02;

/// The crash basis pivots on at least this share of a column's largest entry.
pub const CRASH_PIVOT_SHARE: f64 = 0.5;

/// Columns are priced from outside a working set once there are this many of them for each row, and this many in all.
pub const COLUMNS_PER_ROW_FOR_PRICING: usize = 20;
pub const LEAST_COLUMNS_FOR_PRICING: usize = 1000;
/// All columns come in once the oracle's rows leave fewer than this many for each row of the working set.
pub const COLUMNS_PER_WORKING_ROW: usize = 8;
/// Columns are priced before the oracle is drained once pivots have visited this many variables for each entry priced.
pub const PIVOTING_PER_PRICING: usize = 4;
/// The cheapest columns of each row that start in the working set. More cost time in each pivot; fewer, in pricing.
pub const FIRST_COLUMNS_PER_ROW: usize = 6;
/// The columns that one pricing round may bring in, for each row.
pub const PRICED_COLUMNS_PER_ROW: usize = 2;
/// The columns priced together, so that their reduced costs stay in the cache, and how many of them there are for each
/// working row within that range. Each block visits every row.
pub const PRICING_BLOCK: std::ops::RangeInclusive<usize> = 1 << 11..=1 << 15;
pub const BLOCK_COLUMNS_PER_ROW: usize = 16;
/// A point that fills one column in this many is held densely while the pool is searched for violated rows.
pub const DENSE_POINT: usize = 16;
/// An oracle row returns to the pool after it was slack in this many rounds.
pub const IDLE_ROUNDS: u32 = 3;
/// After this many rounds of one solve, rounds count as one until they have brought this many rows.
pub const BRISK_ROUNDS: usize = 16;
pub const ROWS_PER_ROUND: usize = 8;
/// Rows return in batches of at least this many, since that costs a factorisation.
pub const IDLE_BATCH: usize = 10;
/// In a large working set, a batch has one row in this many.
pub const ROWS_PER_IDLE_ROW: usize = 20;
/// How far from its sides a row must be to count as slack.
pub const IDLE_SLACK: f64 = 1e-6;
/// The share by which an objective value must pass the record before rows return again.
pub const RECORD_MARGIN: f64 = 1e-9;
/// The violated rows that may enter in one round, beyond the number of rows that there are.
pub const ENTERING_ROWS: usize = 200;
/// The passes of geometric scaling.
pub const SCALING_PASSES: usize = 4;
/// New bounds that are 0, or between these sizes once scaled, keep the scales as they are.
pub const MODERATE_BOUND: std::ops::Range<f64> = 1e-5..1e5;
/// The bits to which float duals are rounded for a safe bound. Fewer keep the checker in single words.
pub const SAFE_DUAL_BITS: i64 = 44;
/// The same where the checker sums in doubles, and more bits cost nothing.
pub const FLOAT_DUAL_BITS: i64 = 60;
/// The share of the largest dual by which all lean, beside their own rounding errors. It covers that grid.
pub const LEAN_FLOOR: f64 = 1e-17;
/// The solves whose duals are tied, and so need exact arithmetic, before an LP is spent on an anchor.
pub const TIES_BEFORE_ANCHOR: u64 = 2;
/// How far an anchor's reduced costs are on their side, tried in turn. Deeper ones lose less of a bound.
pub const ANCHOR_DEPTHS: [f64; 3] = [0.1, 1e-3, 1e-6];
/// A bound from float duals that is further than this share from the float objective is worth exact duals.
pub const CLOSE_GAP: f64 = 1e-9;
/// How far reduced costs are leant away from a missing bound: more than their rounding, and all of it lost in the bound.
pub const SAFE_LEAN: f64 = 2e-12;
/// A float objective must pass the cutoff by this share before a safe bound is tried.
pub const CUTOFF_MARGIN: f64 = 1e-9;
/// The re-solves on the scaled residual before the precision is raised.
pub const REFINEMENTS: usize = 6;
/// Magnified numbers are held below this. They are far from mattering, and larger ones would drown those that do.
pub const FAR: f64 = 1e7;
/// Double-doubles pivot on the tableau of a wider LP if it has at most this many times the LP's entries, and if one of
/// this many rows is violated, since a wide pivot costs about that many of its rows.
/// They do so this often in one run.
pub const TABLEAU_FILL: usize = 4;
pub const TABLEAU_ROWS_PER_VIOLATION: usize = 6;
pub const MOST_SHORTCUTS: usize = 4;
/// They also do once wide floats have made a pivot for this many rows or columns, whichever are fewer.
pub const LINES_PER_WIDE_PIVOT: usize = 8;
/// The share of a float's bits that the condition of a basis may use up. In doubles and double-doubles it is what lies
/// below the tolerances. Wider floats go on a little past that, since the next are several times slower.
pub const CONDITION_SHARE: [f64; 2] = [0.43, 0.5];
/// After about this many factorisations within five pivots, a wide run looks whether it has bits enough.
pub const TROUBLED_FACTORIZATIONS: f32 = 2.0;
/// It also looks after this many pivots, since with too few bits it may wander with no sign of trouble.
pub const UNWATCHED_PIVOTS: usize = 32;
/// With an inverse that magnifies by more bits than this, doubles get no further try on the oracle's next rows.
pub const HOPELESS_CONDITION: i64 = 32;
/// A query near the optimum of wide floats is rounded to this many bits below their tolerance. Fewer make the oracle's
/// work shorter; more keep it inside rows with many or large entries.
pub const INNER_POINT_BITS: i64 = 40;
/// The pivots between two reports of progress.
pub const REPORT_EVERY: u64 = 64;

/// What steps cost, in about nanoseconds. Only their ratios matter: they choose between methods, the same in every run.
pub mod work {
    /// A pivot, and in it each entry of the factors that a solve meets, each nonzero that one gives, each product for
    /// the pivot row, and each entry of that row.
    pub const PIVOT: f64 = 500.0;
    pub const SOLVED_ENTRY: f64 = 0.7;
    pub const REACHED_ROW: f64 = 16.0;
    pub const MULTIPLIED_ENTRY: f64 = 1.1;
    pub const TESTED_ENTRY: f64 = 11.0;
    /// A new start from the basis: each entry of its factors, and of the matrix.
    pub const FACTORED_ENTRY: f64 = 280.0;
    pub const RECOMPUTED_ENTRY: f64 = 10.0;
    /// Cholesky's method: each product that forms the matrix, each in a dense block, and each sum that is scattered.
    pub const PAIR: f64 = 2.0;
    pub const PRODUCT: f64 = 0.08;
    pub const SCATTERED: f64 = 0.8;
    /// The rest of an interior iteration: each entry of the factor, each of the matrix, and each variable.
    pub const FACTOR_ENTRY: f64 = 5.0;
    pub const INTERIOR_ENTRY: f64 = 20.0;
    pub const INTERIOR_VARIABLE: f64 = 150.0;
}

/// The work of a run of pivots after which it is first asked whether the interior point method would be faster.
pub const FIRST_LOOK: f64 = 7e6;
/// The growth of that work from one look to the next.
pub const LOOK_GROWTH: f64 = 1.2;
/// The interior point method starts once the pivots, done and foreseen, cost this share of what it would: from a basis
/// that may be good, and from scratch. Less suits LPs on which it wins by much; more, those on which it loses.
pub const DETOUR_SHARE: [f64; 2] = [9.0, 1.1];
/// The share of its expected work that the next run on the same LP takes for a floor, until it has looked itself.
pub const LASTING_ESTIMATE: f64 = 0.9;
/// The pivots that are foreseen for each violated row, and the most that they count for, against the work done.
pub const PIVOTS_PER_VIOLATION: f64 = 8.0;
pub const MOST_WORK_AHEAD: f64 = 20.0;
/// An ordering is given up once its factor is this many times dearer than the pivots have justified so far.
pub const ORDERING_HORIZON: f64 = 15.0;
/// The iterations that the interior point method is expected to take, with the crossover counted as some.
pub const USUAL_INTERIOR_ITERATIONS: f64 = 30.0;
pub const MOST_INTERIOR_ITERATIONS: usize = 150;
/// The iterations without progress after which it gives up: with no point to show, and with a rough one.
pub const IDLE_INTERIOR_ITERATIONS: [usize; 2] = [15, 3];
/// The relative error at which it ends, and the largest that is worth a crossover. Less leaves fewer pivots after it.
pub const INTERIOR_ERROR: f64 = 1e-9;
pub const ROUGH_INTERIOR_ERROR: f64 = 1e-3;
/// The most centring steps in an iteration. Each costs a solve, and lengthens the step.
pub const MOST_CENTRINGS: usize = 4;
/// A bound this many times further than the start is large does not shape the start.
pub const FAR_BARRIER: f64 = 100.0;
/// A free value moves as if it had a barrier this many times its size away. Further costs accuracy; nearer, iterations.
pub const FREE_REACH: f64 = 10.0;
/// What is added to the diagonals of Newton's system, so that it can be factored. More blurs the last iterations.
pub const REGULARIZATION: f64 = 1e-11;
/// It grows by this factor, up to this, whenever a solve misses its tolerance by this factor.
pub const REGULARIZATION_GROWTH: f64 = 30.0;
pub const MOST_REGULARIZATION: f64 = 1e-7;
pub const GROSS_MISS: f64 = 1e3;
/// Products of distance and multiplier that grow by this factor are a sign that the LP has no optimum.
pub const DIVERGENCE: f64 = 1e6;
/// The most steps of conjugate gradients in a solve with the normal equations.
pub const MOST_GRADIENT_STEPS: usize = 8;
/// Normal equations in the columns meet the LP's equations by a penalty, so they must be this many times cheaper.
pub const COLUMN_SIDE_HANDICAP: f64 = 1.5;
/// The other kind of normal equations is ordered too if the floor under its work is this many times below the first's.
pub const SECOND_ORDERING: f64 = 2.0;
/// The least pivot in choosing the crossover's first basis, and in a push. Smaller ones spoil the basis; larger, the point.
pub const FIRST_BASIS_PIVOT: f64 = 1e-4;
pub const PUSH_PIVOT: f64 = 1e-6;
/// How far a push may take a value or a reduced cost to the wrong side, for the sake of a larger pivot.
pub const PUSH_TOLERANCE: f64 = 1e-9;
