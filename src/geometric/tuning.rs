//! The geometric engine's limits and tuning constants, each with what it trades. None of them decides an outcome.

/// The most dimensions that the recursion takes on, once equalities are taken out. It holds dense square matrices of
/// that order.
pub const MAX_DIMENSION: usize = 2_000;
/// The most columns of its core, however many equalities there are.
pub(super) const MAX_RECURSION_COLUMNS: usize = 10 * MAX_DIMENSION;
/// The most columns of an LP.
pub(super) const MAX_COLUMNS: usize = 200_000;
/// The largest matrix that analytic centres factor, whose order is the number of rows in use or of columns, whichever is less.
pub(super) const MAX_CENTRED_ORDER: usize = 50_000;
/// The largest that they factor densely. A sparse factor may take as many multiplications as that.
pub(super) const MAX_DENSE_ORDER: usize = 4_000;

// Dense algebra.

/// Vectors that go through a factor together. More read it less often, but no longer stay in the cache themselves.
pub(super) const BLOCK: usize = 96;
/// The kernels do about this many multiplications in the time of one simple operation.
pub(super) const VECTOR_GAIN: usize = 8;

/// A vector that fills one place in this many is squared by the kernels, and a sparser one entry by entry.
pub(super) const DENSE_VECTOR: usize = 4;
/// A row that fills one place in this many is also held densely, which costs memory and speeds its products.
pub(super) const DENSE_ROW: usize = 3;
/// Changes of rank one that go through a factor together, as [`BLOCK`] does for vectors.
pub(super) const CHANGES_TOGETHER: usize = 16;
/// Such a change may leave this share of the determinant. Less has cancelled too many digits.
pub(super) const LEAST_REMAINDER: f64 = 1e-5;

/// The time of a step, in multiplications of the blocked kernels.
pub(super) mod work {
    /// An entry that is reached through an index, and one in a dense pass that uses it once.
    pub const SCATTERED: f64 = 10.0;
    pub const STREAMED: f64 = 3.0;
    /// What a solve does for each row and column beside its entries.
    pub const LINE: f64 = 60.0;
    /// A change of rank one, for each square of the factor's order.
    pub const CHANGE: f64 = 1.5;
}

// Sparse factors.

/// Under this order a dense factor takes less time than the search for a sparse one.
pub(super) const LEAST_SPARSE_ORDER: usize = 512;
/// A sparse factor may take this share of a dense one's multiplications. Its own are slower, and it is never updated.
pub(super) const SPARSE_SHARE: f64 = 0.2;
/// An entry of the matrix counts as this many of them, for the time and the memory of ordering it.
pub(super) const PRODUCTS_PER_ENTRY: f64 = 200.0;
/// A vector borders the matrix if it is this many times longer than the usual one, and than the root of the order.
pub(super) const LONG_LINE: usize = 4;

// The core of the recursion.

/// The dimensions of a first core. Fewer make its calls cheaper, and more cores likely.
pub(super) const LEAST_CORE: usize = 32;
/// The next grows by this share of its dimensions. Less wastes fewer columns, and more calls.
pub(super) const CORE_GROWTH: f64 = 0.5;
/// It grows at least by this share of its columns, so that the bound on calls holds whatever the rank of the equalities.
pub(super) const LEAST_CORE_GROWTH: f64 = 0.1;
/// A core with more than this share of all dimensions takes them all.
pub(super) const LARGEST_CORE_SHARE: f64 = 0.5;
/// The recursion on more dimensions than this takes minutes, so where centres have failed, simplex is tried before it.
pub(super) const PRACTICAL_DIMENSION: usize = 300;

// Rows and faces.

/// Rows between two looks at the clock.
pub(super) const ROWS_PER_POLL: usize = 256;
/// No entry of the basis is more than this many bits longer than its pivots. Fewer bits cost more exchanges, and more
/// bits make the inner methods run longer.
pub(super) const IMBALANCE: usize = 2;
/// Bits to which the norms of rows are known when they serve as gains in Lemma 3.2.
pub(super) const GAIN_BITS: f64 = 20.0;

// All inner methods.

/// Doubles are tried first for an ε of up to this many bits. Past it they seldom pass, and the try is wasted.
pub(super) const DOUBLE_REACH: f64 = 30.0;
/// A certificate must beat ε by this many bits, which covers the rounding of the logarithms that compare them.
pub(super) const CERTIFICATE_MARGIN: f64 = 0.01;

// The volumetric method.

/// The frame is renewed when the polytope is this many bits thinner than it. More is faster, and leaves doubles fewer
/// digits to work with.
pub(super) const FRAME_RANGE: f64 = 22.0;
/// Bits that the frame keeps beyond the thinnest width.
pub(super) const FRAME_GUARD: isize = 48;
/// Bits that a query keeps beyond the thinnest width, so that it stays well inside the Dikin ellipsoid.
pub(super) const VOLUMETRIC_QUERY_GUARD: f64 = 3.0;
/// H is refreshed after one cut for every so many dimensions.
pub(super) const DIMENSIONS_PER_CUT: usize = 4;
/// The fewest cuts between scheduled refreshes.
pub(super) const MIN_REFRESH_INTERVAL: usize = 8;
/// Practical steps give way to proven ones after this many cuts for each dimension and bit of n/ε, which is many times
/// what they take.
pub(super) const PRACTICAL_CUTS: f64 = 30.0;
/// Rounds of exact centring before multipliers are read off.
pub(super) const FINAL_CENTRINGS: usize = 3;
/// Each round of refining the multipliers gains at least this many bits, or they will not do.
pub(super) const REFINEMENT_GAIN: f64 = 12.0;
/// Doubles enter the frame as integers with this many bits after the point.
pub(super) const FRAME_FRACTION_BITS: isize = 60;

// Its barrier.

/// A cut goes at most this many Dikin widths past the point. Deeper cuts gain more volume and cost more centring.
pub(super) const MAX_DEPTH: f64 = 0.3;
/// The point then moves this many widths along the cut's normal.
pub(super) const STEP: f64 = 0.6;
/// Rows of less leverage are dropped. As leverages sum to n, at most `n / MIN_LEVERAGE` rows stay.
pub(super) const MIN_LEVERAGE: f64 = 0.02;
/// Centring stops at this Newton decrement. A looser one is faster, and places the queries worse.
pub(super) const CENTRED: f64 = 0.3;
/// The most conjugate-gradient steps of one centring.
pub(super) const CENTRING_STEPS: usize = 8;
/// A slack is brought up to date in H once it is off by this factor.
pub(super) const STALE: f64 = 1.25;
/// The most stale slacks that one cut brings up to date, which keeps its cost at O(n²).
pub(super) const UPDATES_PER_CUT: usize = 6;
/// A slack that is off by this factor, after those updates, forces a refresh.
pub(super) const TOO_STALE: f64 = 3.0;
/// So does a squared width this far below what it was at the last refresh, as H⁻¹ is then losing digits.
pub(super) const TOO_THIN: f64 = 1e-6;
/// No step uses up more than this share of a slack.
pub(super) const MAX_SHARE: f64 = 0.7;

// Its proven steps. The argument in `docs/algorithm.md` rests on these values.

/// Rows of less leverage are dropped.
pub(super) const PROVEN_LEVERAGE: f64 = 0.005;
/// Centring stops once the gradient is this share of the least leverage.
pub(super) const PROVEN_CENTRED: f64 = 0.01;
/// No Newton step changes a slack by more than this share.
pub(super) const PROVEN_SHARE: f64 = 0.1;
/// The argument allows this many cuts for each dimension and bit of n/ε, and for so many bits more. Only doubles that
/// have failed can take more.
pub(super) const PROVEN_CUTS: f64 = 540.0;
pub(super) const PROVEN_SPARE_BITS: f64 = 13.0;

// The ellipsoid method, and rescaling.

/// Bits of a query beyond ε, so that a cut through the rounded centre is as good as one through the centre.
pub(super) const ELLIPSOID_QUERY_GUARD: f64 = 8.0;
/// Von Neumann's method runs until its combination is shorter than 1 over this many times the dimension.
pub(super) const STALL: f64 = 11.0;
/// Bits of a query beyond those that ε and the shortest combination call for.
pub(super) const RESCALING_QUERY_GUARD: f64 = 10.0;
/// Exchanges of weight after each cut, for each dimension. They cost no query, and push useless cuts out.
pub(super) const EXCHANGES: usize = 8;

// The float oracle in the recursion.

/// Its word counts until it has cost this many restarts, and the cuts of all runs are more than the centres may make.
pub(super) const LEAST_RETREATS: u32 = 4;

// The early finish.

/// The next try waits for this share of the cuts so far. A larger share solves fewer LPs and overshoots by more.
pub(super) const WAIT_PER_CUT: f64 = 0.06;
/// It waits at least for this many cuts a column, or for [`LEAST_WAIT`].
pub(super) const WAIT_PER_COLUMN: f64 = 0.5;
pub(super) const LEAST_WAIT: f64 = 8.0;
/// The accuracy of the projection, in bits of the distance that it moves the point.
pub(super) const PROJECTION_BITS: isize = 12;
/// With more columns than this a projection is dear, and waits until the LP's value stands still.
pub(super) const CHEAP_PROJECTION: usize = 32;
/// Cuts between two reports to the progress callback.
pub(super) const CUTS_PER_REPORT: u64 = 64;

// Analytic centres: Newton's steps.

/// The error of a row's value in doubles, relative to the length of the point.
pub(super) const TOLERANCE: f64 = 1e-13;
/// A centring is given up after this many steps, which is several times what a hard one takes.
pub(super) const MOST_NEWTON_STEPS: usize = 100;
/// At a centre, each product of slack and dual is within this factor of μ. A closer one takes more steps.
pub(super) const SPREAD: f64 = 2.0;
/// No step uses up more than this share of a slack or a dual.
pub(super) const BOUNDARY_SHARE: f64 = 0.9;
/// The most corrections of one step. All reuse its factor.
pub(super) const CORRECTIONS: usize = 2;
/// A kept factor is changed for each weight that is off by this factor. More leaves more to conjugate gradients.
pub(super) const DRIFT: f64 = 4.0;
/// They stop once a correction is this share of the step. A larger share costs more of Newton's steps.
pub(super) const GRADIENT_TOLERANCE: f64 = 0.05;
/// The drift allows half as many of them, so more show that rounding has worn the factor.
pub(super) const MOST_GRADIENT_STEPS: usize = 24;
/// The solves that they add to one of Newton's steps, about.
pub(super) const EXTRA_SOLVES: f64 = 8.0;
/// A factor is computed anew after this many changes for each of its rows, before their rounding adds up.
pub(super) const CHANGES_PER_ORDER: usize = 8;
/// The matrix of the columns is factored unless they are this many more than the rows. It copes better with free ones.
pub(super) const SPARE_COLUMNS: usize = 32;
/// In it, an equality is this much stiffer than its columns. More leaves less to refinement, and costs digits.
pub(super) const EQUALITY_STIFFNESS: f64 = 1e7;
/// The shares by which a diagonal is raised, in turn, until its matrix can be factored.
pub(super) const PIVOT_FLOORS: [f64; 3] = [1e-15, 1e-13, 1e-10];
/// A side whose slack falls to this share of μ leaves no room, and is held as an equality.
pub(super) const FLAT_SLACK: f64 = 1e-5;
/// The random solves that estimate all leverages. More drop fewer rows by mistake.
pub(super) const SKETCHES: usize = 3;
/// An oracle's row is dropped after so many centres in a row with less than this leverage.
pub(super) const IDLE_CENTRES: u8 = 3;
pub(super) const IDLE_LEVERAGE: f64 = 0.01;

// Their steering. Costs have a mean size of 1, and the columns are scaled to be of order 1.

pub(super) const FIRST_MU: f64 = 0.3;
pub(super) const FIRST_PULL: f64 = 10.0;
/// The pull is raised until the first step moves a free column by about this much.
pub(super) const FIRST_STRIDE: f64 = 0.3;
/// The share of the promised gain that goes into the barrier. More gets more queries accepted, and gains less by each.
pub(super) const MARGIN_SHARE: f64 = 0.3;
/// That share shrinks by this factor for each of the second and third queries in a row that are accepted.
pub(super) const HASTE: f64 = 0.5;
/// The most that μ changes after one query.
pub(super) const MOST_FALL: f64 = 10.0;
pub(super) const MOST_RISE: f64 = 4.0;
/// A query that brings less than this share of the most rows that one has lately brought is a near miss.
pub(super) const NEAR_MISS: f64 = 0.5;
/// That most fades by this factor with each query, so that one generous call does not make all others near misses.
pub(super) const ROW_MEMORY: f64 = 0.9;
/// Near misses take μ down to this share of its usual value. Less makes the centres jump about as vertices do.
pub(super) const LEAST_MARGIN: f64 = 0.01;
/// While no point is known to be feasible, μ grows by this factor.
pub(super) const DEEPENING: f64 = 2.0;
/// A step is good if it gains this share of what it could: its own fall in cost, and a share of the duality gap.
pub(super) const GOOD_SHARE: f64 = 0.5;
pub(super) const MARGIN_GAIN: f64 = 0.15;
/// The pull is divided by this after a good step.
pub(super) const LOOSENING: f64 = 2.0;
/// It is divided twice after more than this many in a row, which show it to be far too strong.
pub(super) const GOOD_STEPS: u32 = 2;
/// A step is held back by the pull if that accounts for this share of its promise.
pub(super) const HELD_SHARE: f64 = 0.25;
/// The pull is multiplied by these after such a step gains nothing, or loses more than it was to gain.
pub(super) const TIGHTENING: [f64; 2] = [1.1, 1.5];
/// The share of the pull that acts on a column with a bound, in an LP with no gauge.
pub(super) const BOUNDED_PULL: f64 = 1e-3;
/// Centres that have come to an end start afresh this often, with μ raised and the pull lowered by this factor.
pub(super) const REVIVALS: u32 = 3;
pub(super) const REVIVAL: f64 = 100.0;
/// Column scales within this many binary orders of the usual one count as that.
pub(super) const EVEN_ORDERS: isize = 5;
/// The share of the anchor's pull that acts on a gauge, which only has to keep the matrix regular.
pub(super) const GAUGE_PULL: f64 = 1e-6;
/// μ grows no further than this while no point is feasible, since the costs then have next to no say.
pub(super) const MOST_MU: f64 = 1e3;
/// The first step is shortened by a pull of at most this.
pub(super) const MOST_FIRST_PULL: f64 = 1e9;
/// A μ of fewer tolerances than this is noise.
pub(super) const NOISE: f64 = 10.0;
/// Past this length of the point the LP is likely unbounded, and rays settle that faster.
pub(super) const RUNAWAY: f64 = 1e9;
/// On the way to the optimal face, μ falls by this factor in each stage. It starts with room for the fewest stages.
pub(super) const STAGE: f64 = 0.05;
pub(super) const LEAST_STAGES: i32 = 5;
pub(super) const MOST_STAGES: usize = 8;

// Their early finish.

/// Centres get this many queries beside n², so that a small LP is not left to the recursion too soon.
pub(super) const LEAST_CENTRES: u64 = 200;
/// The LP of the known rows is solved again after a query for every so many made so far, and after at least a round.
pub(super) const QUERIES_PER_WAIT: u64 = 16;
pub(super) const LEAST_ROUND: u64 = 3;
/// Two of its values in floats may be the same if they differ by this share. More makes more of its solves exact.
pub(super) const SAME_VALUE: f64 = 1e-9;
/// Each call at an optimum of that LP takes this many at centres, so that they never become a cut loop.
pub(super) const CENTRES_PER_OTHER_CALL: u64 = 3;
/// The calls beyond that share once doubles can place no further centre, since the recursion would take many more.
pub(super) const LAST_CALLS: u64 = 8;
