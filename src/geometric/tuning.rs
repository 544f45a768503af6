//! The geometric engine's limits and tuning constants, each with what it trades. None of them decides an outcome.

/// The most dimensions that the geometric engine takes on, once equalities are taken out. It holds dense square
/// matrices of that order.
pub const MAX_DIMENSION: usize = 2_000;
/// The most columns, however many equalities there are.
pub(super) const MAX_COLUMNS: usize = 10 * MAX_DIMENSION;

// Dense algebra.

/// Vectors that go through a factor together. More read it less often, but no longer stay in the cache themselves.
pub(super) const BLOCK: usize = 96;
/// The kernels do about this many multiplications in the time of one simple operation.
pub(super) const VECTOR_GAIN: usize = 8;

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
