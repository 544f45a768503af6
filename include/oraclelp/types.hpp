// The enums and plain values that the calls take and give.
#ifndef ORACLELP_TYPES_HPP
#define ORACLELP_TYPES_HPP

#include <algorithm>

#include "arrays.hpp"

namespace olp {

enum class Sense : std::int32_t { minimize = OLP_MINIMIZE, maximize = OLP_MAXIMIZE };

/// How a solve ended. See the OLP_STATUS_ constants.
enum class Status : std::int32_t {
  optimal = OLP_STATUS_OPTIMAL,
  infeasible = OLP_STATUS_INFEASIBLE,
  unbounded = OLP_STATUS_UNBOUNDED,
  cutoff = OLP_STATUS_CUTOFF,
  stopped = OLP_STATUS_STOPPED,
  relaxation_optimal = OLP_STATUS_RELAXATION_OPTIMAL,
  relaxation_unbounded = OLP_STATUS_RELAXATION_UNBOUNDED,
  restricted_optimal = OLP_STATUS_RESTRICTED_OPTIMAL,
  restricted_infeasible = OLP_STATUS_RESTRICTED_INFEASIBLE,
  within_tolerance = OLP_STATUS_WITHIN_TOLERANCE,
};

/// Why a solve ended as stopped.
enum class StopReason : std::int32_t {
  not_stopped = OLP_REASON_NONE,
  time_limit = OLP_REASON_TIME_LIMIT,
  oracle_call_limit = OLP_REASON_ORACLE_CALL_LIMIT,
  iteration_limit = OLP_REASON_ITERATION_LIMIT,
  memory_limit = OLP_REASON_MEMORY_LIMIT,
  interrupt = OLP_REASON_INTERRUPT,
  oracle = OLP_REASON_ORACLE,
  progress = OLP_REASON_PROGRESS,
  bound_only = OLP_REASON_BOUND_ONLY,
  node_limit = OLP_REASON_NODE_LIMIT,
  gap_limit = OLP_REASON_GAP_LIMIT,
};

inline const char* to_string(Status status) { return olp_status_name(static_cast<std::int32_t>(status)); }
inline const char* to_string(StopReason reason) { return olp_reason_name(static_cast<std::int32_t>(reason)); }
inline std::ostream& operator<<(std::ostream& out, Status status) { return out << to_string(status); }
inline std::ostream& operator<<(std::ostream& out, StopReason reason) { return out << to_string(reason); }

enum class Kind : std::int32_t { column = OLP_COLUMN, row = OLP_ROW, oracle_row = OLP_ORACLE_ROW };

/// Names a column or an explicit row by its number, or a pooled row by its id.
struct Key {
  Kind kind;
  std::int64_t index;

  static Key column(Index number) { return {Kind::column, number}; }
  static Key row(Index number) { return {Kind::row, number}; }
  static Key oracle_row(std::int64_t id) { return {Kind::oracle_row, id}; }
  friend bool operator==(Key a, Key b) { return a.kind == b.kind && a.index == b.index; }
  friend bool operator!=(Key a, Key b) { return !(a == b); }
};

/// Where an oracle's row holds: everywhere, or under the bounds and rows of the moment and under tighter ones.
enum class Scope : std::int32_t { global = 0, local = OLP_LOCAL };

/// What an oracle's row carries beside its numbers: `olp::Tag(7)`, `olp::Scope::local` or `olp::Tag(7, scope)`.
struct Tag {
  Tag() = default;
  Tag(Scope where) : scope(where) {}
  explicit Tag(std::uint64_t mark, Scope where = Scope::global) : value(mark), scope(where) {}

  /// The caller's own mark, which comes back with the row's dual.
  std::uint64_t value = 0;
  Scope scope = Scope::global;
  /// Whether the row's one side must hold strictly, in the conic problems that have strict rows.
  bool is_strict = false;

  static Tag strict(std::uint64_t mark = 0) {
    Tag tag(mark);
    tag.is_strict = true;
    return tag;
  }
  /// The row flags of the C ABI.
  std::int32_t flags() const noexcept { return static_cast<std::int32_t>(scope) | (is_strict ? OLP_STRICT : 0); }
};

/// The bounds of a column, or the sides of a row.
struct Bounds {
  std::optional<Rational> lower;
  std::optional<Rational> upper;
};

/// `lower <= a x <= upper`, as a value of its own.
struct Row {
  std::vector<std::int32_t> columns;
  std::vector<Rational> values;
  std::optional<Rational> lower;
  std::optional<Rational> upper;
};

struct Entry {
  std::int64_t index;
  Rational value;
};

/// Exact numbers by index: the entries that are not zero, in increasing order of index.
class SparseVector {
 public:
  SparseVector() = default;
  explicit SparseVector(std::vector<Entry> entries) : entries_(std::move(entries)) {}

  auto begin() const noexcept { return entries_.begin(); }
  auto end() const noexcept { return entries_.end(); }
  /// The number of entries.
  std::size_t size() const noexcept { return entries_.size(); }
  bool empty() const noexcept { return entries_.empty(); }
  /// The value that has this index, or 0.
  Rational operator[](std::int64_t index) const {
    const auto found = std::partition_point(begin(), end(), [&](const Entry& entry) { return entry.index < index; });
    return found != end() && found->index == index ? found->value : Rational();
  }
  /// The values of the indices below `count`, zeros included.
  std::vector<Rational> dense(std::size_t count) const {
    std::vector<Rational> values(count);
    for (const Entry& entry : entries_) {
      if (static_cast<std::size_t>(entry.index) < count) values[static_cast<std::size_t>(entry.index)] = entry.value;
    }
    return values;
  }

 private:
  std::vector<Entry> entries_;
};

enum class BasisStatus : std::int32_t {
  basic = OLP_BASIC,
  lower = OLP_AT_LOWER,
  upper = OLP_AT_UPPER,
  zero = OLP_AT_ZERO,
};

inline std::ostream& operator<<(std::ostream& out, BasisStatus status) {
  if (status == BasisStatus::basic) return out << "basic";
  return out << (status == BasisStatus::lower ? "lower" : status == BasisStatus::upper ? "upper" : "zero");
}

/// The status of every column and explicit row. For a row, the value meant is `a x` and the bounds are its sides.
struct Basis {
  std::vector<BasisStatus> columns;
  std::vector<BasisStatus> rows;
  /// The ids of the pooled rows that are not basic.
  std::vector<std::pair<std::int64_t, BasisStatus>> oracle_rows;
};

/// What the pool knows of a row beside its numbers, which Solver::row gives.
struct PoolRow {
  std::int64_t id;
  std::uint64_t tag;
  Scope scope;
  /// The solves since the row was last tight or last returned.
  std::int64_t age;
};

enum class BranchOutcome : std::int32_t {
  infeasible = OLP_BRANCH_INFEASIBLE,
  cutoff = OLP_BRANCH_CUTOFF,
  bound = OLP_BRANCH_BOUND,
  unknown = OLP_BRANCH_UNKNOWN,
};

inline std::ostream& operator<<(std::ostream& out, BranchOutcome outcome) {
  if (outcome == BranchOutcome::infeasible) return out << "infeasible";
  return out << (outcome == BranchOutcome::cutoff ? "cutoff" : outcome == BranchOutcome::bound ? "bound" : "unknown");
}

/// What is proven about one child of a branching.
struct Child {
  BranchOutcome outcome;
  /// There is one for the outcomes `cutoff` and `bound`.
  std::optional<Rational> bound;
};

struct Branch {
  Child down;
  Child up;
};

/// Numbers on explicit rows, by number, and on pooled rows, by id.
struct RowVector {
  SparseVector rows;
  SparseVector oracle_rows;
};

/// `sum columns[j] x_j + sum rows[i] r_i + sum oracle_rows[id] r_id = 0` for every x, where r is a row's `a x`.
/// Its basic column or row has coefficient 1, and every other basic one has 0.
struct TableauRow : RowVector {
  SparseVector columns;
};

/// A number for each basic column and row: see olp_tableau_column.
struct TableauColumn : RowVector {
  SparseVector columns;
};

/// A double for every column, explicit row and pooled row. The last are in the order of Solver::pool_ids.
struct Doubles {
  std::vector<double> columns;
  std::vector<double> rows;
  std::vector<double> oracle_rows;
};

namespace detail {

/// Calls a C function whose last arguments are the three arrays of a Doubles.
template <class Function, class Handle, class... Arguments>
Doubles get_doubles(Function function, Handle* solver, Arguments... arguments) {
  Doubles all{std::vector<double>(get_size(olp_get_column_count, solver)),
              std::vector<double>(get_size(olp_get_row_count, solver)),
              std::vector<double>(get_size(olp_get_pool_size, solver))};
  call(function, solver, arguments..., length_of(all.columns), all.columns.data(), length_of(all.rows), all.rows.data(),
       length_of(all.oracle_rows), all.oracle_rows.data());
  return all;
}

inline SparseVector read_vector(const olp_vector* vector) {
  std::vector<Entry> entries(get_size(olp_vector_size, vector));
  std::int64_t place = 0;
  for (Entry& entry : entries) call(olp_vector_entry, vector, place++, &entry.index, entry.value.handle());
  return SparseVector(std::move(entries));
}

/// A vector for a C call to fill.
class Vector {
 public:
  olp_vector* handle() const noexcept { return handle_.get(); }
  SparseVector read() const { return read_vector(handle()); }

 private:
  Owned<olp_vector, olp_vector_free> handle_{granted(olp_vector_new())};
};

/// Calls a C function whose last argument is a vector output.
template <class... Arguments>
SparseVector get_vector(Arguments... arguments) {
  const Vector vector;
  call(arguments..., vector.handle());
  return vector.read();
}

/// Calls a C function whose last arguments are a capacity and an output array of `count` entries.
template <class T, class... Arguments>
std::vector<T> get_array(std::size_t count, Arguments... arguments) {
  std::vector<T> values(count);
  call(arguments..., length_of(values), values.data());
  return values;
}

/// Calls a C function whose last four arguments are bounds.
template <class... Arguments>
Bounds get_bounds(Arguments... arguments) {
  Bounds bounds{Rational(), Rational()};
  std::int32_t has_lower = 0, has_upper = 0;
  call(arguments..., &has_lower, bounds.lower->handle(), &has_upper, bounds.upper->handle());
  if (has_lower == 0) bounds.lower.reset();
  if (has_upper == 0) bounds.upper.reset();
  return bounds;
}

/// Calls a C function that gives the tags of a range, for the first `count`.
template <class Function, class Handle>
std::vector<std::optional<std::uint64_t>> get_tags(Function function, Handle* handle, std::size_t count) {
  std::vector<std::uint64_t> tags(count);
  std::vector<std::int32_t> has_tags(count);
  call(function, handle, 0, length_of(tags), tags.data(), has_tags.data());
  std::vector<std::optional<std::uint64_t>> found(count);
  for (std::size_t k = 0; k < count; ++k) {
    if (has_tags[k] != 0) found[k] = tags[k];
  }
  return found;
}

inline Row make_row(const SparseVector& terms, Bounds sides) {
  Row row{{}, {}, std::move(sides.lower), std::move(sides.upper)};
  for (const Entry& term : terms) {
    row.columns.push_back(static_cast<std::int32_t>(term.index));
    row.values.push_back(term.value);
  }
  return row;
}

template <class Enum>
std::int32_t code_of(Enum value) {
  return static_cast<std::int32_t>(value);
}

}  // namespace detail
}  // namespace olp

#endif
