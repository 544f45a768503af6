// What the callbacks of a search are shown, and how such callables are handed to the C ABI.
#ifndef ORACLELP_SEARCH_CALLBACKS_HPP
#define ORACLELP_SEARCH_CALLBACKS_HPP

#include "oracle.hpp"

namespace olp {

namespace detail {

/// Calls a C function that takes a point, which is dense if `columns` is null.
template <class Function, class Handle>
void call_with_point(Function function, Handle* handle, std::size_t count, const std::int32_t* columns,
                     const Numbers& values) {
  call(function, handle, static_cast<std::int64_t>(count), columns, values.view("values", count));
}

}  // namespace detail

/// A node whose LP is solved, and whose point is fractional. It ends with the callback. Each view is a new copy. A call
/// that is refused makes the run fail, even if the callback catches the exception.
class SearchNode {
 public:
  explicit SearchNode(olp_search_node* handle) noexcept : handle_(handle) {}
  SearchNode(const SearchNode&) = delete;
  SearchNode& operator=(const SearchNode&) = delete;

  /// The number of branchings above it.
  std::int64_t depth() const { return detail::get<std::int64_t>(olp_search_node_depth, handle_); }
  std::size_t column_count() const { return detail::get_size(olp_search_node_column_count, handle_); }
  /// Every column's value in the node's LP.
  std::vector<double> doubles() const {
    return detail::get_array<double>(column_count(), olp_search_node_doubles, handle_);
  }
  /// The integer columns whose values are fractional, increasing.
  std::vector<std::int32_t> fractional_columns() const {
    const std::size_t count = detail::get_size(olp_search_node_fractional_count, handle_);
    return detail::get_array<std::int32_t>(count, olp_search_node_fractional_columns, handle_);
  }
  Bounds bounds(Index column) const { return detail::get_bounds(olp_search_node_bounds, handle_, column); }
  /// The tag of every column that has one.
  std::vector<std::optional<std::uint64_t>> column_tags() const {
    return detail::get_tags(olp_search_node_column_tags, handle_, column_count());
  }
  /// The objective value of the best solution so far.
  std::optional<Rational> best_value() const {
    std::int32_t has_value = 0;
    Rational value = detail::get_rational(olp_search_node_best_value, handle_, &has_value);
    return has_value != 0 ? std::optional(std::move(value)) : std::nullopt;
  }

  // The branching callback may split once.

  /// An integer column is at most the floor of `value`, or at least that plus 1. Both must shrink its range.
  void split_column(Index column, const Numbers& value) {
    failing_the_run([&] { detail::call(olp_search_node_split_column, handle_, column, value.view("value", 1)); });
  }
  /// `a x <= side`, or else `a x >= side + 1`, in integers, with the node's point strictly between the two.
  void split_row(const Indices& columns, const Numbers& values, const Numbers& side, std::uint64_t tag = 0) {
    failing_the_run([&] {
      detail::call(olp_search_node_split_row, handle_, detail::length_of(columns), columns.data(),
                   values.view("values", columns.size()), side.view("side", 1), tag);
    });
  }

  // The heuristic may propose one point, which is checked, and repaired if it is infeasible.

  /// `values` has an entry for each column.
  void propose(const Numbers& values) {
    failing_the_run(
        [&] { detail::call_with_point(olp_search_node_propose, handle_, column_count(), nullptr, values); });
  }
  /// The other columns are 0.
  void propose(const Indices& columns, const Numbers& values) {
    failing_the_run(
        [&] { detail::call_with_point(olp_search_node_propose, handle_, columns.size(), columns.data(), values); });
  }

  olp_search_node* handle() const noexcept { return handle_; }

 private:
  template <class Work>
  void failing_the_run(Work work) {
    detail::or_give_up(olp_search_node_fail, handle_, work);
  }

  olp_search_node* handle_;
};

/// How far a search has come.
struct SearchProgress {
  /// The nodes that are done, in all runs.
  std::int64_t nodes;
  std::int64_t open_nodes;
  /// Wall time of this run.
  double seconds;
  /// The objective value that no solution is proven to beat.
  std::optional<Rational> bound;
  /// That of the best solution.
  std::optional<Rational> best_value;
  /// The distance between the two over the size of the best value, if that is finite.
  std::optional<double> gap;
};

namespace detail {

/// The plain figures, which `read` gives by name.
template <class Read>
SearchProgress figures_of(Read read) {
  return {static_cast<std::int64_t>(read("nodes")),
          static_cast<std::int64_t>(read("open_nodes")),
          read("seconds"),
          none,
          none,
          read("has_gap") > 0 ? std::optional(read("gap")) : none};
}

inline SearchProgress read_progress(const olp_search_progress* handle) {
  SearchProgress state = figures_of([&](const char* name) {
    double value = 0;
    olp_search_progress_get(handle, name, &value);
    return value;
  });
  const auto exact = [&](decltype(olp_search_progress_bound)* function) {
    std::int32_t has_value = 0;
    Rational value;
    if (function(handle, &has_value, value.handle()) != OLP_OK) throw OutOfMemory();
    return has_value != 0 ? std::optional(std::move(value)) : std::nullopt;
  };
  state.bound = exact(olp_search_progress_bound);
  state.best_value = exact(olp_search_progress_best_value);
  return state;
}

template <class Callback>
struct AsSeparator {
  static constexpr olp_oracle_fn function = Callback::oracle;
};

template <class Callback>
struct AsAdviser {
  static std::int32_t function(void* user, olp_search_node* handle) noexcept {
    auto& self = *static_cast<Callback*>(user);
    static_assert(std::is_void_v<std::invoke_result_t<decltype((self.function)), SearchNode&>>,
                  "a callback on a node returns nothing: it calls split_column, split_row or propose");
    const bool returned = self.pending->attempt([&] {
      SearchNode node(handle);
      std::invoke(self.function, node);
    });
    return returned ? OLP_CONTINUE : olp_search_node_fail(handle, "a callback threw an exception");
  }
};

template <class Callback>
struct AsOnSolution {
  static std::int32_t function(void* user, const olp_vector* point, const olp_rational* value) noexcept {
    auto& self = *static_cast<Callback*>(user);
    const bool returned = self.pending->attempt([&] {
      Rational copy;
      call(olp_rational_set, copy.handle(), value);
      std::invoke(self.function, read_vector(point), std::move(copy));
    });
    return returned ? OLP_CONTINUE : OLP_ERROR_CALLBACK;
  }
};

template <class Callback>
struct AsSearchProgress {
  static std::int32_t function(void* user, const olp_search_progress* handle) noexcept {
    auto& self = *static_cast<Callback*>(user);
    bool go_on = true;
    const bool returned = self.pending->attempt([&] {
      const SearchProgress state = read_progress(handle);
      if constexpr (std::is_void_v<decltype(std::invoke(self.function, state))>) {
        std::invoke(self.function, state);
      } else {
        go_on = std::invoke(self.function, state);
      }
    });
    return returned && go_on ? OLP_CONTINUE : OLP_STOP;
  }
};

/// A C function with the callable that is its `user`, or neither.
template <class Pointer>
struct Bound {
  Pointer function = nullptr;
  std::shared_ptr<void> user;
};

template <class Pointer, template <class> class Role, class Function>
Bound<Pointer> bind([[maybe_unused]] Function function, [[maybe_unused]] Pending* pending) {
  static_assert(!serves_one_solver<Function>, "this oracle reads the solver that it was made for, and not a search");
  if constexpr (std::is_null_pointer_v<Function>) {
    return {};
  } else {
    using Held = Callback<Function>;
    return {Role<Held>::function, std::make_shared<Held>(Held{std::move(function), pending, nullptr})};
  }
}

}  // namespace detail

/// The callbacks of one further thread of a search, which only that thread calls. Each is as that of a Search.
class SearchThread {
 public:
  SearchThread(const SearchThread&) = delete;
  SearchThread& operator=(const SearchThread&) = delete;

  /// From 1 to the option `threads`.
  int number() const noexcept { return number_; }

  /// It takes rays if the search's own does.
  template <class Oracle>
  void set_oracle(Oracle oracle) {
    exact_ = detail::bind<olp_oracle_fn, detail::AsSeparator>(std::move(oracle), &pending_);
  }
  template <class Oracle>
  void set_float_oracle(Oracle oracle) {
    floating_ = detail::bind<olp_oracle_fn, detail::AsSeparator>(std::move(oracle), &pending_);
  }
  template <class Branch>
  void set_branch(Branch branch) {
    branch_ = detail::bind<olp_search_node_fn, detail::AsAdviser>(std::move(branch), &pending_);
  }
  template <class Heuristic>
  void set_heuristic(Heuristic heuristic) {
    heuristic_ = detail::bind<olp_search_node_fn, detail::AsAdviser>(std::move(heuristic), &pending_);
  }

 private:
  friend class Search;

  explicit SearchThread(int place) : number_(place) {}

  void join(olp_search* search) const {
    detail::call(olp_search_set_thread_callbacks, search, number_, exact_.function, exact_.user.get(),
                 floating_.function, floating_.user.get(), branch_.function, branch_.user.get(), heuristic_.function,
                 heuristic_.user.get());
  }

  int number_;
  detail::Pending pending_;
  detail::Bound<olp_oracle_fn> exact_, floating_;
  detail::Bound<olp_search_node_fn> branch_, heuristic_;
};

}  // namespace olp

#endif
