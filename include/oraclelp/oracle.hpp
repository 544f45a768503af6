// What an oracle sees, and how a C++ callable is handed to the C ABI.
#ifndef ORACLELP_ORACLE_HPP
#define ORACLELP_ORACLE_HPP

#include <cmath>
#include <exception>
#include <functional>
#include <map>
#include <mutex>
#include <thread>

#include "types.hpp"

namespace olp {

/// An oracle's answer. One that returns nothing accepts when it adds no row or column, and else has separated.
enum class Verdict : std::int32_t { accept = OLP_ACCEPT, separated = OLP_SEPARATED, pass = OLP_PASS, stop = OLP_STOP };

/// Whether an oracle is asked about rays. One that is not is shown ever farther points along them.
enum class Rays : std::int32_t { no = 0, yes = OLP_TAKES_RAYS };

/// Exact values as integers over one denominator, which is 0 for a ray.
template <class Integer>
struct Scaled {
  std::vector<Integer> numerators;
  Integer denominator;
};

namespace detail {

/// A call that the wrapper refuses must no more be lost than one that the library refuses.
template <class Fail, class Handle, class Work>
void or_give_up(Fail fail, Handle* handle, Work work) {
  try {
    work();
  } catch (const std::exception& error) {
    fail(handle, error.what());
    throw;
  }
}

inline std::optional<std::int32_t> unless_negative(std::int32_t number) {
  return number < 0 ? std::nullopt : std::optional(number);
}

}  // namespace detail

/// The point or ray that an oracle is asked about. It ends with the call. Each view is a new copy: read it once.
///
/// A pricing oracle is shown duals in the same form, with rows in place of columns.
class Query {
 public:
  explicit Query(const olp_query* handle) noexcept : handle_(handle) {}
  Query(const Query&) = delete;
  Query& operator=(const Query&) = delete;

  std::size_t column_count() const { return detail::get_size(olp_query_column_count, handle_); }
  /// The row `a x <= b` cuts off the ray r when `a r > 0`.
  bool is_ray() const { return detail::get<std::int32_t>(olp_query_is_ray, handle_) != 0; }

  /// The columns that are not zero, increasing. The other sparse views follow this order.
  std::vector<std::int32_t> support() const {
    return detail::get_array<std::int32_t>(size(), olp_query_support, handle_);
  }
  /// The values on the support, to a few units in the last place.
  std::vector<double> doubles() const { return detail::get_array<double>(size(), olp_query_doubles, handle_); }
  std::vector<double> dense_doubles() const {
    return detail::get_array<double>(column_count(), olp_query_dense_doubles, handle_);
  }

  /// The exact values on the support, if the denominator plus the numerators' absolute sum is below 2 to the `bits`.
  std::optional<Scaled<std::int64_t>> integers(int bits = 62) const { return words(olp_query_int64, size(), bits); }
  std::optional<Scaled<std::int64_t>> dense_integers(int bits = 62) const {
    return words(olp_query_dense_int64, column_count(), bits);
  }
  /// The exact values on the support, as integers of any size.
  Scaled<Rational> big_integers() const {
    const detail::Vector numerators;
    Scaled<Rational> scaled{{}, detail::get_rational(olp_query_numerators, handle_, numerators.handle())};
    for (std::int64_t place = 0, count = static_cast<std::int64_t>(size()); place < count; ++place) {
      scaled.numerators.push_back(detail::get_rational(olp_vector_entry, numerators.handle(), place, nullptr));
    }
    return scaled;
  }
  Scaled<Rational> dense_big_integers() const {
    Scaled<Rational> scaled{std::vector<Rational>(column_count()), denominator()};
    std::int32_t column = 0;
    for (Rational& numerator : scaled.numerators)
      detail::call(olp_query_numerator, handle_, column++, numerator.handle());
    return scaled;
  }
  /// The denominator of the integer views, which is 0 for a ray.
  Rational denominator() const { return detail::get_rational(olp_query_numerators, handle_, nullptr); }
  /// The sum of each value times the numerator of its column, to be compared with a side times `denominator()`.
  Rational dot(const Indices& columns, const Numbers& values) const {
    return detail::get_rational(olp_query_dot, handle_, detail::length_of(columns), columns.data(),
                                values.view("values", columns.size()));
  }
  /// The same, with a value for every column.
  Rational dot(const Numbers& values) const {
    const std::size_t count = column_count();
    return detail::get_rational(olp_query_dot, handle_, static_cast<std::int64_t>(count), nullptr,
                                values.view("values", count));
  }
  /// The exact values, by column.
  SparseVector values() const { return detail::get_vector(olp_query_values, handle_); }
  Rational operator[](Index column) const { return detail::get_rational(olp_query_value, handle_, column); }

  /// The exact value of `a x`.
  Rational activity(const Indices& columns, const Numbers& values = ones) const {
    return detail::get_rational(olp_query_activity, handle_, detail::length_of(columns), columns.data(),
                                values.view("values", columns.size()));
  }
  /// Whether the point or ray violates `lower <= a x <= upper`, decided exactly.
  bool violates(const Indices& columns, const Numbers& values, const Numbers& lower, const Numbers& upper) const {
    std::int32_t violated = 0;
    detail::call_with_row(olp_query_violates, handle_, columns, values, lower, upper, &violated);
    return violated != 0;
  }
  bool violates(const Row& row) const { return violates(row.columns, row.values, row.lower, row.upper); }

  /// The tags of what `count` entries from `first` on belong to: columns, or, for a pricing oracle, pooled rows. Throws
  /// if one has no tag.
  std::vector<std::uint64_t> tags(Index first, Index count) const {
    std::vector<std::uint64_t> found(static_cast<std::size_t>(std::max<std::int32_t>(count, 0)));
    detail::call(olp_query_tags, handle_, first, static_cast<std::int32_t>(count), found.data(), nullptr);
    return found;
  }
  std::optional<std::uint64_t> tag(Index index) const {
    std::uint64_t found = 0;
    const bool has_tag = detail::get<std::int32_t>(olp_query_tags, handle_, index, 1, &found) != 0;
    return has_tag ? std::optional(found) : std::nullopt;
  }
  /// The number of the column with this tag, if it is loaded.
  std::optional<std::int32_t> column_with_tag(std::uint64_t wanted) const {
    return detail::unless_negative(detail::get<std::int32_t>(olp_query_column_with_tag, handle_, wanted));
  }

  /// For a separation oracle in a Search: the depth of the node, which is 0 at the root.
  std::optional<std::int64_t> depth() const {
    const auto found = detail::get<std::int64_t>(olp_query_depth, handle_);
    return found < 0 ? std::nullopt : std::optional(found);
  }
  /// A column's bounds at that node, on which a local row may rest. Throws where there is no depth.
  Bounds bounds(Index column) const { return detail::get_bounds(olp_query_bounds, handle_, column); }

  const olp_query* handle() const noexcept { return handle_; }

 private:
  std::size_t size() const { return detail::get_size(olp_query_size, handle_); }

  std::optional<Scaled<std::int64_t>> words(decltype(olp_query_int64)* function, std::size_t count, int bits) const {
    Scaled<std::int64_t> scaled{std::vector<std::int64_t>(count), 0};
    const std::int32_t code =
        function(handle_, bits, detail::length_of(scaled.numerators), scaled.numerators.data(), &scaled.denominator);
    if (code == OLP_ERROR_OVERFLOW) return std::nullopt;
    detail::check(code, handle_);
    return scaled;
  }

  const olp_query* handle_;
};

/// Collects the rows of one oracle call. Without `values`, all coefficients are 1. A row that is refused makes the
/// solve fail, even if the oracle catches the exception.
class Cuts {
 public:
  explicit Cuts(olp_cuts* handle) noexcept : handle_(handle) {}
  Cuts(const Cuts&) = delete;
  Cuts& operator=(const Cuts&) = delete;

  /// Adds `lower <= a x <= upper`.
  void add(const Indices& columns, const Numbers& values, const Numbers& lower, const Numbers& upper, Tag tag = {}) {
    failing_the_solve(
        [&] { detail::call_with_row(olp_cuts_add, handle_, columns, values, lower, upper, tag.value, tag.flags()); });
  }
  void add(const Row& row, Tag tag = {}) { add(row.columns, row.values, row.lower, row.upper, tag); }

  void add_le(const Indices& columns, const Numbers& values, const Numbers& side, Tag tag = {}) {
    add(columns, values, none, side, tag);
  }
  void add_ge(const Indices& columns, const Numbers& values, const Numbers& side, Tag tag = {}) {
    add(columns, values, side, none, tag);
  }
  void add_eq(const Indices& columns, const Numbers& values, const Numbers& side, Tag tag = {}) {
    add(columns, values, side, side, tag);
  }
  void add_le(const Indices& columns, const Numbers& side, Tag tag = {}) { add_le(columns, ones, side, tag); }
  void add_ge(const Indices& columns, const Numbers& side, Tag tag = {}) { add_ge(columns, ones, side, tag); }
  void add_eq(const Indices& columns, const Numbers& side, Tag tag = {}) { add_eq(columns, ones, side, tag); }

  /// Adds rows in compressed row form. `tags` is empty, or has one for each row.
  void add_rows(const Starts& starts, const Indices& columns, const Numbers& values, const Numbers& lower,
                const Numbers& upper, const std::vector<Tag>& tags = {}) {
    failing_the_solve([&] {
      std::vector<std::uint64_t> marks(detail::line_count(starts));
      std::vector<std::int32_t> flags(marks.size());
      if (!tags.empty()) detail::check_length("tags", tags.size(), marks.size());
      for (std::size_t i = 0; i < tags.size(); ++i) {
        marks[i] = tags[i].value;
        flags[i] = tags[i].flags();
      }
      detail::call_with_rows(olp_cuts_add_rows, handle_, starts, columns, values, lower, upper, marks.data(),
                             flags.data());
    });
  }

  /// The number of rows added in this call.
  std::size_t size() const { return detail::get_size(olp_cuts_count, handle_); }
  bool empty() const { return size() == 0; }
  /// `separated` if a row was added in this call, and `accept` if not.
  Verdict verdict() const { return empty() ? Verdict::accept : Verdict::separated; }

  olp_cuts* handle() const noexcept { return handle_; }

 private:
  template <class Add>
  void failing_the_solve(Add add_them) {
    detail::or_give_up(olp_cuts_fail, handle_, add_them);
  }

  olp_cuts* handle_;
};

/// How far a solve has come.
struct Progress {
  std::int64_t iterations;
  std::int64_t oracle_calls;
  double seconds;
  /// A guess at the objective value, which proves nothing.
  std::optional<double> estimate;
};

namespace detail {

/// The first exception that left a callback, held while the C frames in between return. There is one for each thread,
/// since forks that share an oracle share this too.
class Pending {
 public:
  /// Gives whether `work` returned. After one exception, no more work is done.
  template <class Work>
  bool attempt(Work&& work) noexcept {
    if (holds()) return false;
    try {
      work();
      return true;
    } catch (...) {
      hold(std::current_exception());
      return false;
    }
  }
  bool holds() const noexcept {
    const std::lock_guard<std::mutex> lock(mutex_);
    return exceptions_.count(std::this_thread::get_id()) != 0;
  }
  void rethrow() {
    std::unique_lock<std::mutex> lock(mutex_);
    const auto held = exceptions_.extract(std::this_thread::get_id());
    lock.unlock();
    if (held) std::rethrow_exception(held.mapped());
  }
  /// For the callbacks of threads that have ended.
  void rethrow_from_any_thread() const {
    if (!exceptions_.empty()) std::rethrow_exception(exceptions_.begin()->second);
  }

 private:
  void hold(std::exception_ptr exception) noexcept {
    try {
      const std::lock_guard<std::mutex> lock(mutex_);
      exceptions_.emplace(std::this_thread::get_id(), std::move(exception));
    } catch (const std::bad_alloc&) {
      // The callback has failed all the same, which ends the solve.
    }
  }

  mutable std::mutex mutex_;
  std::map<std::thread::id, std::exception_ptr> exceptions_;
};

/// Whether an oracle of this type reads the solver that it was made for, so that a fork must not share it.
template <class Oracle>
inline constexpr bool serves_one_solver = false;

/// A callable, with the C functions that call it when it is their `user`.
template <class Function>
struct Callback {
  Function function;
  Pending* pending;
  /// Only the log needs it, having no other way to end a solve.
  olp_solver* solver;

  static std::int32_t oracle(void* user, const olp_query* query, olp_cuts* cuts) noexcept {
    return static_cast<Callback*>(user)->template judge<Cuts>(query, cuts, olp_cuts_fail);
  }

  /// Calls an oracle of either kind, whose `Findings` are Cuts or an Offer.
  template <class Findings, class Handle, class Fail>
  std::int32_t judge(const olp_query* query_handle, Handle* handle, Fail fail) noexcept {
    Verdict verdict = Verdict::stop;
    const bool returned = pending->attempt([&] {
      const Query query(query_handle);
      Findings findings(handle);
      using Answer = std::invoke_result_t<Function&, const Query&, Findings&>;
      static_assert(std::is_void_v<Answer> || std::is_convertible_v<Answer, Verdict>,
                    "an oracle returns an olp::Verdict or nothing");
      if constexpr (std::is_void_v<Answer>) {
        std::invoke(function, query, findings);
        verdict = findings.verdict();
      } else {
        verdict = std::invoke(function, query, findings);
      }
    });
    return returned ? code_of(verdict) : fail(handle, "a callback threw an exception");
  }

  static void log(void* user, const char* line) noexcept {
    auto& self = *static_cast<Callback*>(user);
    if (!self.pending->attempt([&] { std::invoke(self.function, line); })) olp_interrupt(self.solver);
  }

  static std::int32_t progress(void* user, const olp_progress* handle) noexcept {
    auto& self = *static_cast<Callback*>(user);
    const auto read = [&](const char* name) {
      double value = 0;
      olp_progress_get(handle, name, &value);
      return value;
    };
    Progress state{static_cast<std::int64_t>(read("iterations")), static_cast<std::int64_t>(read("oracle_calls")),
                   read("seconds"), none};
    if (read("has_estimate") > 0) state.estimate = read("estimate");
    bool go_on = true;
    const bool returned = self.pending->attempt([&] {
      if constexpr (std::is_void_v<std::invoke_result_t<Function&, const Progress&>>) {
        std::invoke(self.function, std::as_const(state));
      } else {
        go_on = std::invoke(self.function, std::as_const(state));
      }
    });
    return returned && go_on ? OLP_CONTINUE : OLP_STOP;
  }
};

}  // namespace detail
}  // namespace olp

#endif
