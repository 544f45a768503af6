// The solver: an LP with its options, callbacks, pool and basis.
#ifndef ORACLELP_SOLVER_HPP
#define ORACLELP_SOLVER_HPP

#include "pricing.hpp"
#include "result.hpp"

namespace olp {

/// A saved node of a search: bounds, explicit rows, objective, basis and local oracle rows. Copies share it.
class Node {
 public:
  /// An empty node, which no solver restores.
  Node() = default;
  const olp_node* handle() const noexcept { return handle_.get(); }

 private:
  friend class Solver;
  std::shared_ptr<olp_node> handle_;
};

/// Solves an LP exactly, and re-solves it warm after changes. Each change is made whole or not at all.
///
/// oraclelp.h documents each call. A Solver moves and does not copy: see fork().
class Solver {
 public:
  Solver() : Solver((check_version(), detail::granted(olp_solver_new()))) {}
  /// Takes ownership of a C handle.
  explicit Solver(olp_solver* handle) {
    detail::Owned<olp_solver, olp_solver_free> owned(handle);
    core_ = std::make_shared<Core>();
    core_->handle = std::move(owned);
  }
  Solver(Solver&&) noexcept = default;
  Solver& operator=(Solver&&) noexcept = default;

  /// A solver for another thread, with everything but the callbacks. It can restore this one's nodes. Solving it throws
  /// until each oracle that this one has is set on it, be it to nullptr.
  Solver fork() const { return Solver(detail::get<olp_solver*>(olp_solver_fork, handle())); }
  /// A fork that calls this solver's very oracles, not copies of them, and may outlive it. If both solve at once, the
  /// oracles must be safe for that. Throws for a CglOracle, which serves one solver.
  Solver fork_with_oracles() const {
    if (core_ && (core_->exact.serves_one_solver || core_->floating.serves_one_solver)) {
      throw Error(OLP_ERROR_STATE, "an oracle of this solver cannot serve another: call fork(), and set a new one");
    }
    Solver copy(
        detail::get<olp_solver*>(olp_solver_fork_with_oracles, handle(), nullptr, nullptr, nullptr, nullptr, nullptr));
    copy.core_->pending = core_->pending;
    copy.core_->exact = core_->exact;
    copy.core_->floating = core_->floating;
    copy.core_->pricer = core_->pricer;
    copy.core_->float_pricer = core_->float_pricer;
    copy.core_->entries = core_->entries;
    return copy;
  }
  /// As fork(), but if the oracles are not set again, the copy solves the known rows alone and may call that optimal.
  /// The log is warned of this.
  Solver clone() const {
    Solver copy(detail::get<olp_solver*>(olp_solver_clone, handle()));
    core_->rethrow_pending();
    return copy;
  }
  /// For calls to the C ABI. The Solver still owns it.
  olp_solver* handle() noexcept { return core_ ? core_->handle.get() : nullptr; }
  const olp_solver* handle() const noexcept { return core_ ? core_->handle.get() : nullptr; }

  // Changing the LP. Each call that adds gives the number of the first thing added.

  /// Adds a column for each of `costs`. The pool is dropped.
  std::int32_t add_columns(const Numbers& costs, const Numbers& lower, const Numbers& upper) {
    const auto count = costs.size() ? costs.size() : lower.size() ? lower.size() : upper.size();
    if (!count) throw Error(OLP_ERROR_ARGUMENT, "costs, lower and upper are all single numbers: give a count first");
    return add_columns(*count, costs, lower, upper);
  }
  std::int32_t add_columns(std::size_t count, const Numbers& costs, const Numbers& lower, const Numbers& upper) {
    return add_columns_by(olp_add_columns, count, costs, lower, upper);
  }
  /// Adds columns with their coefficients in the explicit rows, in compressed column form.
  std::int32_t add_columns(const Numbers& costs, const Numbers& lower, const Numbers& upper, const Starts& starts,
                           const Indices& rows, const Numbers& values) {
    return add_columns_by(olp_add_columns_with_entries, detail::line_count(starts), costs, lower, upper,
                          detail::length_of(rows), starts.data(), rows.data(), values.view("values", rows.size()));
  }
  /// The same, with every nonzero coefficient of the new columns in pooled rows. The pool is kept.
  std::int32_t add_columns(const Numbers& costs, const Numbers& lower, const Numbers& upper, const Starts& starts,
                           const Indices& rows, const Numbers& values, const Starts& pool_starts, const Ids& pool_ids,
                           const Numbers& pool_values) {
    detail::check_length("pool_starts", pool_starts.size(), starts.size());
    return add_columns_by(olp_add_columns_keeping_pool, detail::line_count(starts), costs, lower, upper,
                          detail::length_of(rows), starts.data(), rows.data(), values.view("values", rows.size()),
                          detail::length_of(pool_ids), pool_starts.data(), pool_ids.data(),
                          pool_values.view("pool_values", pool_ids.size()));
  }
  std::int32_t add_column(const Numbers& cost, const Numbers& lower, const Numbers& upper, const Indices& rows = {},
                          const Numbers& values = ones) {
    return add_columns(cost, lower, upper, {0, rows.size()}, rows, values);
  }

  /// Adds `lower <= a x <= upper`.
  std::int32_t add_row(const Indices& columns, const Numbers& values, const Numbers& lower, const Numbers& upper) {
    const Index first = row_count();
    detail::call_with_row(olp_add_row, handle(), columns, values, lower, upper);
    return first;
  }
  std::int32_t add_row(const Row& row) { return add_row(row.columns, row.values, row.lower, row.upper); }
  std::int32_t add_le(const Indices& columns, const Numbers& values, const Numbers& side) {
    return add_row(columns, values, none, side);
  }
  std::int32_t add_ge(const Indices& columns, const Numbers& values, const Numbers& side) {
    return add_row(columns, values, side, none);
  }
  std::int32_t add_eq(const Indices& columns, const Numbers& values, const Numbers& side) {
    return add_row(columns, values, side, side);
  }
  /// Without `values`, all coefficients are 1.
  std::int32_t add_le(const Indices& columns, const Numbers& side) { return add_le(columns, ones, side); }
  std::int32_t add_ge(const Indices& columns, const Numbers& side) { return add_ge(columns, ones, side); }
  std::int32_t add_eq(const Indices& columns, const Numbers& side) { return add_eq(columns, ones, side); }
  /// Adds rows in compressed row form.
  std::int32_t add_rows(const Starts& starts, const Indices& columns, const Numbers& values, const Numbers& lower,
                        const Numbers& upper) {
    const Index first = row_count();
    detail::call_with_rows(olp_add_rows, handle(), starts, columns, values, lower, upper);
    return first;
  }

  /// Gives each old column's new number, or -1.
  std::vector<std::int32_t> delete_columns(const Selection& columns) {
    return detail::get_array<std::int32_t>(column_count(), olp_delete_columns, handle(), detail::length_of(columns),
                                           columns.data());
  }
  /// Gives each old row's new number, or -1.
  std::vector<std::int32_t> delete_rows(const Selection& rows) {
    return detail::get_array<std::int32_t>(row_count(), olp_delete_rows, handle(), detail::length_of(rows),
                                           rows.data());
  }
  /// As delete_columns, without the new numbers. So removing the last columns costs nothing for the others.
  void remove_columns(const Selection& columns) { set(olp_delete_columns, columns, 0, nullptr); }
  /// As delete_rows, without the new numbers. So removing the last rows costs nothing for the others.
  void remove_rows(const Selection& rows) { set(olp_delete_rows, rows, 0, nullptr); }
  /// Removes every column and row. Options and callbacks stay.
  void clear() { detail::call(olp_clear, handle()); }

  // Each of these takes one column or row, or a list of them.

  void set_bounds(const Selection& columns, const Numbers& lower, const Numbers& upper) {
    set(olp_set_bounds, columns, lower.as_lower(columns.size()), upper.as_upper(columns.size()));
  }
  void set_lower(const Selection& columns, const Numbers& lower) {
    set(olp_set_lower_bounds, columns, lower.as_lower(columns.size()));
  }
  void set_upper(const Selection& columns, const Numbers& upper) {
    set(olp_set_upper_bounds, columns, upper.as_upper(columns.size()));
  }
  void set_sides(const Selection& rows, const Numbers& lower, const Numbers& upper) {
    set(olp_set_sides, rows, lower.as_lower(rows.size()), upper.as_upper(rows.size()));
  }
  void set_cost(const Selection& columns, const Numbers& costs) {
    set(olp_set_costs, columns, costs.view("costs", columns.size()));
  }

  void set_coefficient(Index row, Index column, const Numbers& value) {
    detail::call(olp_set_coefficient, handle(), row, column, value.view("value", 1));
  }
  void set_sense(Sense sense) { detail::call(olp_set_sense, handle(), detail::code_of(sense)); }
  void set_constant(const Numbers& constant) { detail::call(olp_set_constant, handle(), constant.view("constant", 1)); }
  void set_name(Key key, const std::string& name) {
    detail::call(olp_set_name, handle(), detail::code_of(key.kind), key.index, detail::c_text(name));
  }
  /// Solving relaxes the mark, and a Search keeps it.
  void set_integer(Index column, bool is_integer = true) {
    detail::call(olp_set_integer, handle(), column, is_integer);
  }

  // Reading the LP. A callback may do that too, but not for oracle rows.

  std::size_t column_count() const { return detail::get_size(olp_get_column_count, handle()); }
  std::size_t row_count() const { return detail::get_size(olp_get_row_count, handle()); }
  std::size_t nonzero_count() const { return detail::get_size(olp_get_nonzero_count, handle()); }
  Sense sense() const { return static_cast<Sense>(detail::get<std::int32_t>(olp_get_sense, handle())); }
  Rational constant() const { return detail::get_rational(olp_get_constant, handle()); }
  Rational cost(Index column) const { return detail::get_rational(olp_get_cost, handle(), column); }
  Bounds bounds(Index column) const { return detail::get_bounds(olp_get_bounds, handle(), column); }
  Bounds sides(Index row) const { return bounds(Key::row(row)); }
  /// The bounds of a column, or the sides of a row of either kind.
  Bounds bounds(Key key) const {
    if (key.kind == Kind::column) return bounds(key.index);
    return detail::get_bounds(olp_get_sides, handle(), detail::code_of(key.kind), key.index);
  }
  Row row(Index number) const { return row(Key::row(number)); }
  Row row(Key key) const {
    const SparseVector terms = detail::get_vector(olp_get_row, handle(), detail::code_of(key.kind), key.index);
    return detail::make_row(terms, bounds(key));
  }
  /// The coefficients of a column, by explicit row.
  SparseVector column(Index number) const { return detail::get_vector(olp_get_column, handle(), number); }
  Rational coefficient(Index row, Index column) const {
    return detail::get_rational(olp_get_coefficient, handle(), row, column);
  }
  std::string name(Key key) const {
    return detail::get_text(olp_get_name, handle(), detail::code_of(key.kind), key.index);
  }
  bool is_integer(Index column) const { return detail::get<std::int32_t>(olp_get_integer, handle(), column) != 0; }

  // Options, the cutoff and statistics.

  void set_option(const std::string& name, const std::string& value) {
    detail::call(olp_set_option, handle(), detail::c_text(name), detail::c_text(value));
  }
  template <class T, std::enable_if_t<std::is_arithmetic_v<T>, int> = 0>
  void set_option(const std::string& name, T value) {
    if constexpr (std::is_integral_v<T>) {
      set_option(name, std::to_string(value));
    } else {
      detail::call(olp_set_option_double, handle(), detail::c_text(name), static_cast<double>(value));
    }
  }
  /// Removes a limit.
  void set_option(const std::string& name, std::nullopt_t) { set_option(name, "none"); }
  std::string option(const std::string& name) const {
    return detail::get_text(olp_get_option, handle(), detail::c_text(name));
  }
  /// `olp::none` removes the cutoff, and so does the infinity that every value beats.
  void set_cutoff(const Numbers& cutoff) {
    detail::call(olp_set_cutoff, handle(), cutoff.is_none() ? nullptr : cutoff.view("cutoff", 1));
  }
  std::optional<Rational> cutoff() const {
    std::int32_t has_cutoff = 0;
    Rational value = detail::get_rational(olp_get_cutoff, handle(), &has_cutoff);
    return has_cutoff != 0 ? std::optional(std::move(value)) : std::nullopt;
  }
  /// A statistic of the last solve or strong branching.
  double statistic(const std::string& name) const {
    return detail::get<double>(olp_get_statistic, handle(), detail::c_text(name));
  }
  double total_statistic(const std::string& name) const {
    return detail::get<double>(olp_get_total_statistic, handle(), detail::c_text(name));
  }
  static std::vector<std::string> option_names() { return names(olp_option_count(), olp_option_name); }
  static std::vector<std::string> statistic_names() { return names(olp_statistic_count(), olp_statistic_name); }

  // Callbacks. The solver keeps the callable; nullptr removes it. What one throws comes out of solve().

  /// Sets the exact oracle: a callable on `(const Query&, Cuts&)` that returns a Verdict or nothing.
  template <class Oracle>
  void set_oracle(Oracle oracle, Rays rays = Rays::no) {
    attach<AsOracle>(&Core::exact, olp_set_exact_oracle, std::move(oracle), detail::code_of(rays));
  }
  /// Sets the float oracle, which is drained before the exact one is asked.
  template <class Oracle>
  void set_float_oracle(Oracle oracle, Rays rays = Rays::no) {
    attach<AsOracle>(&Core::floating, olp_set_float_oracle, std::move(oracle), detail::code_of(rays));
  }
  /// Sets the exact pricing oracle: a callable on `(const Query& duals, Offer&)` that returns a Verdict or nothing.
  template <class Pricer>
  void set_pricer(Pricer pricer) {
    attach<detail::AsPricer>(&Core::pricer, olp_set_exact_pricer, std::move(pricer));
  }
  /// Sets the float pricing oracle, which is drained before the exact one is asked.
  template <class Pricer>
  void set_float_pricer(Pricer pricer) {
    attach<detail::AsPricer>(&Core::float_pricer, olp_set_float_pricer, std::move(pricer));
  }
  /// Sets a callable on `Entries&`, which a pricing oracle needs beside a separation oracle or pooled rows.
  template <class Source>
  void set_entries(Source source) {
    attach<detail::AsEntries>(&Core::entries, olp_set_entries, std::move(source));
  }
  /// Sets a callable on `const char*` that receives log lines.
  template <class Log>
  void set_log(Log log) {
    attach<AsLog>(&Core::log, olp_set_log, std::move(log));
    if constexpr (!std::is_null_pointer_v<Log>) {
      core_->tell_log = [](void* callback, const char* line) {
        std::invoke(static_cast<detail::Callback<Log>*>(callback)->function, line);
      };
    }
  }
  /// Sets a callable on `const Progress&` that returns false to stop, or true or nothing to go on.
  template <class Watcher>
  void set_progress(Watcher watcher) {
    attach<AsProgress>(&Core::progress, olp_set_progress, std::move(watcher));
  }

  // Solving.

  Result solve() { return run(olp_solve); }
  /// Proves a bound from the float duals where they suffice: see olp_safe_bound.
  Result safe_bound() { return run(olp_safe_bound); }
  /// Solves for a host whose rows are rounded, as a rule with no exact finish: see olp_solve_within.
  Result solve_within(double tolerance) {
    return Result(attend([&](olp_solver* solver) { return olp_solve_within(solver, tolerance, nullptr); }));
  }
  /// The answer of the last solve. Throws if the LP has changed since, or an oracle was set.
  Result result() const {
    detail::get<std::int32_t>(olp_solution_status, handle());
    return Result({core_, handle()});
  }
  /// Ends the running solve as stopped, or the next one if none is running. Safe from any thread.
  void interrupt() noexcept { olp_interrupt(handle()); }
  void clear_interrupt() noexcept { olp_clear_interrupt(handle()); }

  // The pool of oracle rows.

  std::size_t pool_size() const { return detail::get_size(olp_get_pool_size, handle()); }
  std::size_t pool_bytes() const { return detail::get_size(olp_get_pool_bytes, handle()); }
  std::vector<std::int64_t> pool_ids() const {
    return detail::get_array<std::int64_t>(pool_size(), olp_get_pool_ids, handle());
  }
  PoolRow pool_row(std::int64_t id) const {
    std::uint64_t tag = 0;
    std::int32_t flags = 0;
    const auto age = detail::get<std::int64_t>(olp_get_pool_row, handle(), id, &tag, &flags);
    return {id, tag, (flags & OLP_LOCAL) != 0 ? Scope::local : Scope::global, age};
  }
  /// Pools a row as if an oracle had returned it, and gives its id.
  std::int64_t add_pool_row(const Indices& columns, const Numbers& values, const Numbers& lower, const Numbers& upper,
                            Tag tag = {}) {
    const std::int32_t flags = tag.flags();
    std::int64_t id = 0;
    detail::call_with_rows(olp_add_pool_rows, handle(), {0, columns.size()}, columns, values, lower, upper, &tag.value,
                           &flags, &id);
    return id;
  }
  std::int64_t add_pool_row(const Row& row, Tag tag = {}) {
    return add_pool_row(row.columns, row.values, row.lower, row.upper, tag);
  }
  void delete_pool_rows(const Ids& ids) {
    detail::call(olp_delete_pool_rows, handle(), detail::length_of(ids), ids.data());
  }
  void clear_pool() { detail::call(olp_clear_pool, handle()); }

  // The tags of columns.

  /// Tags columns that the caller has added, so that the pricing oracle finds them loaded. They never age out.
  void set_column_tags(const Selection& columns, const std::vector<std::uint64_t>& tags) {
    detail::check_length("tags", tags.size(), columns.size());
    set(olp_set_column_tags, columns, tags.data());
  }
  /// Nothing if the column has no tag, or has aged out and left its place vacant.
  std::optional<PoolColumn> pool_column(Index column) const {
    PoolColumn found{};
    std::int32_t has_tag = 0;
    detail::call(olp_get_pool_column, handle(), column, &has_tag, &found.id, &found.tag, &found.age);
    return has_tag != 0 ? std::optional(found) : std::nullopt;
  }
  /// The tag of every column that has one.
  std::vector<std::optional<std::uint64_t>> column_tags() const {
    return detail::get_tags(olp_get_column_tags, handle(), column_count());
  }
  /// The number of the column with this tag, if it is loaded.
  std::optional<std::int32_t> column_with_tag(std::uint64_t tag) const {
    return detail::unless_negative(detail::get<std::int32_t>(olp_get_column_with_tag, handle(), tag));
  }

  // Branch-and-cut.

  Basis basis() const {
    const std::vector<std::int64_t> ids = pool_ids();
    std::vector<std::int32_t> columns(column_count()), rows(row_count());
    const auto pooled = detail::get_array<std::int32_t>(ids.size(), olp_get_basis, handle(), detail::length_of(columns),
                                                        columns.data(), detail::length_of(rows), rows.data());
    Basis found{cast<BasisStatus>(columns), cast<BasisStatus>(rows), {}};
    for (std::size_t k = 0; k < ids.size(); ++k) {
      if (pooled[k] != OLP_BASIC) found.oracle_rows.emplace_back(ids[k], static_cast<BasisStatus>(pooled[k]));
    }
    return found;
  }
  void set_basis(const Basis& basis) {
    const auto columns = cast<std::int32_t>(basis.columns), rows = cast<std::int32_t>(basis.rows);
    std::vector<std::int64_t> ids;
    std::vector<std::int32_t> pooled;
    for (const auto& [id, status] : basis.oracle_rows) {
      ids.push_back(id);
      pooled.push_back(detail::code_of(status));
    }
    detail::call(olp_set_basis, handle(), detail::length_of(columns), columns.data(), detail::length_of(rows),
                 rows.data(), detail::length_of(ids), ids.data(), pooled.data());
  }

  /// Saves the current node. The result stays readable.
  Node save() {
    Node node;
    node.handle_.reset(detail::get<olp_node*>(olp_save_node, handle()), olp_node_free);
    return node;
  }
  void restore(const Node& node) {
    attend([&](olp_solver* solver) { return olp_restore_node(solver, node.handle()); });
  }

  /// Tries both children of each column at its value, with true bounds, and leaves the solver as it was.
  std::vector<Branch> strong_branch(const Indices& columns, const Numbers& values, std::int64_t iteration_limit) {
    return branch_by(olp_strong_branch, columns, values, iteration_limit);
  }
  /// The same, with each child solved as by solve_within.
  std::vector<Branch> strong_branch_within(double tolerance, const Indices& columns, const Numbers& values,
                                           std::int64_t iteration_limit) {
    return branch_by(olp_strong_branch_within, columns, values, iteration_limit, tolerance);
  }

  /// The exact tableau row of a basic column or row.
  TableauRow tableau_row(Key basic) const {
    const detail::Vector columns;
    RowVector rows = row_vector(olp_tableau_row, basic, columns.handle());
    return {std::move(rows), columns.read()};
  }
  /// The row of the inverse of the basis matrix, whose columns are taken from `[A, -I]`.
  RowVector basis_inverse_row(Key basic) const { return row_vector(olp_basis_inverse_row, basic); }
  /// The exact tableau column of any column or row.
  TableauColumn tableau_column(Key key) const { return column_by(olp_tableau_column, key); }
  TableauColumn basis_inverse_column(Key row) const { return column_by(olp_basis_inverse_column, row); }

  // The basis by hand, in unchecked doubles. These need no result.

  Doubles tableau_row_doubles(Key basic) {
    return detail::get_doubles(olp_tableau_row_doubles, handle(), detail::code_of(basic.kind), basic.index);
  }
  Doubles tableau_column_doubles(Key key) {
    return detail::get_doubles(olp_tableau_column_doubles, handle(), detail::code_of(key.kind), key.index);
  }
  /// The reduced costs and the duals that the basis has for other costs.
  Doubles reduced_gradient_doubles(const Numbers& costs) {
    return detail::get_doubles(olp_reduced_gradient_doubles, handle(), costs.view("costs", column_count()));
  }
  Doubles basic_solution_doubles() { return detail::get_doubles(olp_basic_solution_doubles, handle()); }
  void pivot(Key entering, Key leaving, BasisStatus leaving_status) {
    detail::call(olp_pivot, handle(), detail::code_of(entering.kind), entering.index, detail::code_of(leaving.kind),
                 leaving.index, detail::code_of(leaving_status));
  }
  /// Makes columns or rows basic, by their numbers or ids.
  void pivot_in(Kind kind, const Ids& indices) {
    detail::call(olp_pivot_in, handle(), detail::code_of(kind), detail::length_of(indices), indices.data());
  }
  /// The weights of steepest edge, to be saved beside basis() and set after set_basis().
  Doubles edge_weights() { return detail::get_doubles(olp_get_edge_weights, handle()); }
  void set_edge_weights(const Doubles& weights) {
    detail::call(olp_set_edge_weights, handle(), detail::length_of(weights.columns), weights.columns.data(),
                 detail::length_of(weights.rows), weights.rows.data(), detail::length_of(weights.oracle_rows),
                 weights.oracle_rows.data());
  }

 private:
  struct Slot {
    std::shared_ptr<void> callback;
    bool serves_one_solver = false;
  };

  /// Stays in place when the Solver moves, since the C handle points at the callbacks.
  struct Core {
    std::shared_ptr<detail::Pending> pending = std::make_shared<detail::Pending>();
    Slot exact, floating, pricer, float_pricer, entries, log, progress;
    /// Calls the callable in `log`, for a Search, which has its own way to end on an exception.
    void (*tell_log)(void* callback, const char* line) = nullptr;
    detail::Owned<olp_solver, olp_solver_free> handle;

    /// A log that throws raises the interrupt, having no other way to end a solve.
    void rethrow_pending() {
      if (!pending->holds()) return;
      olp_clear_interrupt(handle.get());
      pending->rethrow();
    }
  };

  template <class Callback>
  struct AsOracle {
    static constexpr olp_oracle_fn function = Callback::oracle;
  };
  template <class Callback>
  struct AsLog {
    static constexpr olp_log_fn function = Callback::log;
  };
  template <class Callback>
  struct AsProgress {
    static constexpr olp_progress_fn function = Callback::progress;
  };

  /// The old callable goes only once the C call has succeeded, which it does not while that callable runs.
  template <template <class> class Role, class Setter, class Function, class... Flags>
  void attach(Slot Core::*slot, Setter setter, [[maybe_unused]] Function function, Flags... flags) {
    std::shared_ptr<void> callback;
    if constexpr (std::is_null_pointer_v<Function>) {
      detail::call(setter, handle(), nullptr, nullptr, flags...);
    } else {
      using Callback = detail::Callback<Function>;
      callback =
          std::make_shared<Callback>(Callback{std::move(function), core_ ? core_->pending.get() : nullptr, handle()});
      detail::call(setter, handle(), Role<Callback>::function, callback.get(), flags...);
    }
    (*core_).*slot = {std::move(callback), detail::serves_one_solver<Function>};
  }

  friend class Search;
  friend class StandardForm;

  Result run(decltype(olp_solve)* solve_by) {
    return Result(attend([&](olp_solver* solver) { return solve_by(solver, nullptr); }));
  }

  /// Makes a C call that runs the callbacks, and throws what they or it threw. Gives a share in the handle.
  template <class Call>
  std::shared_ptr<olp_solver> attend(Call call) {
    olp_solver* const solver = handle();
    const std::shared_ptr<Core> core = core_;  // A callback may destroy this Solver.
    const std::int32_t code = call(solver);
    if (core && code != OLP_ERROR_STATE) core->rethrow_pending();
    detail::check(code, solver);
    return {core, solver};
  }

  template <class Function, class... Rest>
  std::int32_t add_columns_by(Function function, std::size_t count, const Numbers& costs, const Numbers& lower,
                              const Numbers& upper, Rest... rest) {
    const Index first = column_count();
    detail::call(function, handle(), static_cast<std::int64_t>(count), costs.view("costs", count),
                 lower.as_lower(count), upper.as_upper(count), rest...);
    return first;
  }

  template <class Function, class... Views>
  void set(Function function, const Selection& targets, Views... views) {
    detail::call(function, handle(), detail::length_of(targets), targets.data(), views...);
  }

  template <class Function, class... First>
  std::vector<Branch> branch_by(Function function, const Indices& columns, const Numbers& values,
                                std::int64_t iteration_limit, First... first) {
    std::vector<std::int32_t> down(columns.size()), up(columns.size());
    const detail::Vector down_bounds, up_bounds;
    attend([&](olp_solver* solver) {
      return function(solver, first..., detail::length_of(columns), columns.data(),
                      values.view("values", columns.size()), iteration_limit, down.data(), up.data(),
                      down_bounds.handle(), up_bounds.handle());
    });
    std::vector<Branch> branches;
    for (std::size_t k = 0; k < columns.size(); ++k) {
      branches.push_back({{static_cast<BranchOutcome>(down[k]), none}, {static_cast<BranchOutcome>(up[k]), none}});
    }
    for (const Entry& entry : down_bounds.read())
      branches[static_cast<std::size_t>(entry.index)].down.bound = entry.value;
    for (const Entry& entry : up_bounds.read()) branches[static_cast<std::size_t>(entry.index)].up.bound = entry.value;
    return branches;
  }

  template <class Function>
  TableauColumn column_by(Function function, Key key) const {
    const detail::Vector columns;
    RowVector rows = row_vector(function, key, columns.handle());
    return {std::move(rows), columns.read()};
  }

  template <class Function, class... First>
  RowVector row_vector(Function function, Key basic, First... first) const {
    const detail::Vector rows, oracle_rows;
    detail::call(function, handle(), detail::code_of(basic.kind), basic.index, first..., rows.handle(),
                 oracle_rows.handle());
    return {rows.read(), oracle_rows.read()};
  }

  template <class To, class From>
  static std::vector<To> cast(const std::vector<From>& values) {
    std::vector<To> cast_values;
    for (const From value : values) cast_values.push_back(static_cast<To>(value));
    return cast_values;
  }

  static std::vector<std::string> names(std::int64_t count, decltype(olp_option_name)* name_of) {
    std::vector<std::string> found;
    for (std::int64_t index = 0; index < count; ++index) {
      found.push_back(detail::text_from([&](auto... outputs) { name_of(index, outputs...); }));
    }
    return found;
  }

  std::shared_ptr<Core> core_;
};

}  // namespace olp

#endif
