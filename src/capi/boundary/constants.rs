//! The constants of the C ABI. Families do not share values, so one passed in place of another is refused.

/// The major version of this header.
pub const OLP_VERSION_MAJOR: i32 = 0;
/// The minor version of this header.
pub const OLP_VERSION_MINOR: i32 = 1;
/// The patch version of this header.
pub const OLP_VERSION_PATCH: i32 = 0;
/// Major * 1000000 + minor * 1000 + patch. A library whose `olp_version` is less is older than this header.
pub const OLP_VERSION_NUMBER: i32 = 1000;

/// Code: the call succeeded. Every other code is negative.
pub const OLP_OK: i32 = 0;
/// Code: a pointer that is needed is NULL.
pub const OLP_ERROR_NULL: i32 = -1;
/// Code: a negative length, an unknown constant or name, or another argument that makes no sense.
pub const OLP_ERROR_ARGUMENT: i32 = -2;
/// Code: an index is out of range or repeated.
pub const OLP_ERROR_INDEX: i32 = -3;
/// Code: NaN, a zero denominator, text that is no number, or an infinity where none is allowed.
pub const OLP_ERROR_NUMBER: i32 = -4;
/// Code: the handle's state does not allow the call, as when a solution is read after a change.
pub const OLP_ERROR_STATE: i32 = -5;
/// Code: a size is past one of the library's limits.
pub const OLP_ERROR_TOO_LARGE: i32 = -6;
/// Code: an output array is too short.
pub const OLP_ERROR_CAPACITY: i32 = -7;
/// Code: a value does not fit the machine words that were asked for.
pub const OLP_ERROR_OVERFLOW: i32 = -8;
/// Code: an oracle broke its contract, or one of its calls on a handle that it was lent failed.
pub const OLP_ERROR_ORACLE: i32 = -9;
/// Code: a callback gave up, as through `olp_cuts_fail`, `olp_offer_fail`, `olp_entries_fail` or `olp_search_node_fail`.
pub const OLP_ERROR_CALLBACK: i32 = -10;
/// Code: a fault in the library was caught before it could become a wrong answer. The handle stays usable.
pub const OLP_ERROR_INTERNAL: i32 = -11;
/// Code: the library panicked, in this call or an earlier one. The handle is poisoned, and can only be freed.
pub const OLP_ERROR_PANIC: i32 = -12;
/// Code: the library is older than the header. Wrappers report this; the library itself never does.
pub const OLP_ERROR_VERSION: i32 = -13;
/// Code: a file is malformed.
pub const OLP_ERROR_FILE: i32 = -14;
/// Code: a file cannot be opened, read or written.
pub const OLP_ERROR_IO: i32 = -15;
/// Code: a certificate file is well formed, but does not prove its claim.
pub const OLP_ERROR_NOT_PROVEN: i32 = -16;
/// Code: the system refused memory. Nothing has changed, and the handle stays usable.
pub const OLP_ERROR_MEMORY: i32 = -17;
/// Code: a search's checkpoint, subtree or result is damaged, of a newer version or for another model, or has a false solution.
pub const OLP_ERROR_STORED_DATA: i32 = -18;

/// Verdict: no row is violated, or no column is wanted. Only the exact oracle's word counts as proof of that.
pub const OLP_ACCEPT: i32 = 1;
/// Verdict: a row that was added is violated, or a column that was added is wanted.
pub const OLP_SEPARATED: i32 = 2;
/// Verdict: no claim; a heuristic found nothing, or the bound tails off.
pub const OLP_PASS: i32 = 3;
/// Verdict of an oracle or a progress callback: end the solve as stopped. Rows that were added are kept.
pub const OLP_STOP: i32 = 4;
/// Verdict of a callback that is no oracle: go on.
pub const OLP_CONTINUE: i32 = 5;

/// Status: a feasible point, accepted by the exact oracle if there is one, and duals of equal value.
pub const OLP_STATUS_OPTIMAL: i32 = 10;
/// Status: Farkas multipliers, or the one row or column whose sides cross.
pub const OLP_STATUS_INFEASIBLE: i32 = 11;
/// Status: an accepted point and an accepted improving ray.
pub const OLP_STATUS_UNBOUNDED: i32 = 12;
/// Status: duals prove that the optimum is no better than the cutoff.
pub const OLP_STATUS_CUTOFF: i32 = 13;
/// Status: ended early, with the best proven bound and accepted point, if any. Solving again resumes.
pub const OLP_STATUS_STOPPED: i32 = 14;
/// Status: the oracle is float only, or it passed; the exact optimum over the rows seen, hence a true bound.
pub const OLP_STATUS_RELAXATION_OPTIMAL: i32 = 15;
/// Status: the rows seen allow an improving ray, which no exact oracle has accepted or refused.
pub const OLP_STATUS_RELAXATION_UNBOUNDED: i32 = 16;
/// Status: the pricing oracle is float only, or it passed; the exact optimum of the loaded columns, which is no bound.
pub const OLP_STATUS_RESTRICTED_OPTIMAL: i32 = 17;
/// Status: the pricing oracle is float only, or it passed; the loaded columns are infeasible, and others may not be.
pub const OLP_STATUS_RESTRICTED_INFEASIBLE: i32 = 18;
/// Status of `olp_solve_within`: a point within the tolerance of every known row, and a true bound close to its value.
pub const OLP_STATUS_WITHIN_TOLERANCE: i32 = 19;

/// Stop reason: the solve did not end as stopped.
pub const OLP_REASON_NONE: i32 = 30;
/// Stop reason: the option `time_limit`.
pub const OLP_REASON_TIME_LIMIT: i32 = 31;
/// Stop reason: the option `oracle_call_limit`.
pub const OLP_REASON_ORACLE_CALL_LIMIT: i32 = 32;
/// Stop reason: the option `iteration_limit`.
pub const OLP_REASON_ITERATION_LIMIT: i32 = 33;
/// Stop reason: the option `memory_limit`.
pub const OLP_REASON_MEMORY_LIMIT: i32 = 34;
/// Stop reason: `olp_interrupt`.
pub const OLP_REASON_INTERRUPT: i32 = 35;
/// Stop reason: an oracle returned `OLP_STOP`.
pub const OLP_REASON_ORACLE: i32 = 36;
/// Stop reason: the progress callback asked to stop.
pub const OLP_REASON_PROGRESS: i32 = 37;
/// Stop reason: `olp_safe_bound` has proven its bound.
pub const OLP_REASON_BOUND_ONLY: i32 = 38;
/// Stop reason: the option `node_limit`.
pub const OLP_REASON_NODE_LIMIT: i32 = 39;
/// Stop reason: the option `gap_limit`.
pub const OLP_REASON_GAP_LIMIT: i32 = 40;

/// Sense: least is best. A new solver minimises.
pub const OLP_MINIMIZE: i32 = 50;
/// Sense: greatest is best.
pub const OLP_MAXIMIZE: i32 = 51;

/// Kind: a column, by its number.
pub const OLP_COLUMN: i32 = 60;
/// Kind: an explicit row, by its number.
pub const OLP_ROW: i32 = 61;
/// Kind: a pooled oracle row, by its id.
pub const OLP_ORACLE_ROW: i32 = 62;

/// Basis status: determined by the others.
pub const OLP_BASIC: i32 = 70;
/// Basis status: a column at its lower bound, or a row whose `a x` is at its lower side.
pub const OLP_AT_LOWER: i32 = 71;
/// Basis status: at the upper bound or side.
pub const OLP_AT_UPPER: i32 = 72;
/// Basis status: free, and held at 0.
pub const OLP_AT_ZERO: i32 = 73;

/// Rounding: to the nearest double, with ties to even.
pub const OLP_ROUND_NEAREST: i32 = 80;
/// Rounding: to the largest double that is no greater.
pub const OLP_ROUND_DOWN: i32 = 81;
/// Rounding: to the least double that is no less.
pub const OLP_ROUND_UP: i32 = 82;

/// Branch outcome: the child has no feasible point.
pub const OLP_BRANCH_INFEASIBLE: i32 = 90;
/// Branch outcome: the child has a proven bound that is no better than the cutoff.
pub const OLP_BRANCH_CUTOFF: i32 = 91;
/// Branch outcome: the child has a proven bound.
pub const OLP_BRANCH_BOUND: i32 = 92;
/// Branch outcome: nothing was proven within the limits.
pub const OLP_BRANCH_UNKNOWN: i32 = 93;

/// Number format: `double`, meaning its exact binary value. No bound is an infinity or `DBL_MAX`, with its sign.
pub const OLP_DOUBLE: i32 = 100;
/// Number format: `int64_t`. No bound is `INT64_MIN` below and `INT64_MAX` above.
pub const OLP_INT64: i32 = 101;
/// Number format: `int32_t`. Every value is a number.
pub const OLP_INT32: i32 = 102;
/// Number format: two `int64_t` an entry, numerator then denominator. No bound is -1/0 below and 1/0 above.
pub const OLP_FRACTION: i32 = 103;
/// Number format: `const char *`, such as "1/3", "0.1" or "1e-30", read exactly. No bound is "inf", "-inf" or NULL.
pub const OLP_TEXT: i32 = 104;
/// Number format: `const olp_rational *`. No bound is NULL.
pub const OLP_RATIONAL: i32 = 105;
/// Number format: every entry is 1, and `values` is not read.
pub const OLP_ONES: i32 = 106;
/// Added to a number format: `values` holds one entry, which stands for all.
pub const OLP_REPEATED: i32 = 256;

/// Conic outcome: there is a point.
pub const OLP_OUTCOME_FEASIBLE: i32 = 120;
/// Conic outcome: multipliers prove that there is no point.
pub const OLP_OUTCOME_INFEASIBLE: i32 = 121;
/// Conic outcome: multipliers sum to the cost.
pub const OLP_OUTCOME_VALID: i32 = 122;
/// Conic outcome: the cost is negative along a ray.
pub const OLP_OUTCOME_INVALID: i32 = 123;
/// Conic outcome: a point attains the least ratio, and multipliers prove it.
pub const OLP_OUTCOME_OPTIMAL: i32 = 124;
/// Conic outcome: a point and a ray show that the ratio has no lower bound.
pub const OLP_OUTCOME_UNBOUNDED: i32 = 125;
/// Conic outcome: multipliers prove that there is next to no room for a point.
pub const OLP_OUTCOME_NEARLY_INFEASIBLE: i32 = 126;
/// Conic outcome: a limit, an interrupt or `OLP_STOP` ended the problem. The rows learnt so far are kept.
pub const OLP_OUTCOME_STOPPED: i32 = 127;

/// Oracle flag: the oracle is asked about rays too. Without it, it is shown ever farther points along them.
pub const OLP_TAKES_RAYS: i32 = 1;
/// Row flag: the row holds only under the bounds and explicit rows of the moment, and under tighter ones.
pub const OLP_LOCAL: i32 = 1;
/// Row flag: the row has one side, which must hold strictly in the conic problems that have strict rows. An LP takes it
/// as it takes any other row.
pub const OLP_STRICT: i32 = 2;
/// Column flag: the offered column is marked as an integer.
pub const OLP_INTEGER: i32 = 4;

/// Solution part: an optimal value.
pub const OLP_HAS_OBJECTIVE: i32 = 1;
/// Solution part: a proven bound.
pub const OLP_HAS_BOUND: i32 = 2;
/// Solution part: an exact point.
pub const OLP_HAS_POINT: i32 = 4;
/// Solution part: an improving ray.
pub const OLP_HAS_RAY: i32 = 8;
/// Solution part: duals or Farkas multipliers.
pub const OLP_HAS_DUALS: i32 = 16;
/// Solution part: a row or column whose sides cross.
pub const OLP_HAS_CROSSED: i32 = 32;
/// Solution part: the dimension of a cone or a polyhedron, with points that span it.
pub const OLP_HAS_DIMENSION: i32 = 64;
