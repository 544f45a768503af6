// Exact branch-and-cut: the proven optimum of a model whose marked columns are integers.
#ifndef ORACLELP_SEARCH_HPP
#define ORACLELP_SEARCH_HPP

#include <string_view>

#include "search_callbacks.hpp"
#include "solver.hpp"

namespace olp {

/// Searches a copy of a solver's model. It can be run again after a stop or an error, and goes on where it was.
///
/// oraclelp.h documents each call. A Search moves and does not copy.
class Search {
 public:
  /// Copies the model, pool, cutoff, basis and options, and shares the solver's very oracles, pricers, callback for
  /// entries and log. The solver may then change or go. Throws for a CglOracle, which serves one solver.
  explicit Search(const Solver& lp) : core_(std::make_shared<Core>()) {
    core_->handle.reset(detail::get<olp_search*>(olp_search_new, lp.handle()));
    const Solver::Core& own = *lp.core_;
    if (own.exact.serves_one_solver || own.floating.serves_one_solver) {
      throw Error(OLP_ERROR_STATE, "an oracle of this solver cannot serve a search: remove it first");
    }
    core_->pending = own.pending;
    core_->exact = own.exact.callback;
    core_->floating = own.floating.callback;
    core_->pricer = own.pricer.callback;
    core_->float_pricer = own.float_pricer.callback;
    core_->entries = own.entries.callback;
    if (own.log.callback) {
      set_log([log = own.log.callback, tell = own.tell_log](const char* line) { tell(log.get(), line); });
    }
  }
  Search(Search&&) noexcept = default;
  Search& operator=(Search&&) noexcept = default;

  /// For calls to the C ABI. The Search still owns it.
  olp_search* handle() noexcept { return core_ ? core_->handle.get() : nullptr; }
  const olp_search* handle() const noexcept { return core_ ? core_->handle.get() : nullptr; }

  // Setting up. The limits hold for each run anew.

  void set_option(const std::string& name, const std::string& value) {
    detail::call(olp_search_set_option, handle(), detail::c_text(name), detail::c_text(value));
  }
  template <class T, std::enable_if_t<std::is_arithmetic_v<T>, int> = 0>
  void set_option(const std::string& name, T value) {
    if constexpr (std::is_integral_v<T>) {
      set_option(name, std::to_string(value));
    } else {
      detail::call(olp_search_set_option_double, handle(), detail::c_text(name), static_cast<double>(value));
    }
  }
  /// Removes a limit.
  void set_option(const std::string& name, std::nullopt_t) { set_option(name, "none"); }
  std::string option(const std::string& name) const {
    return detail::get_text(olp_search_get_option, handle(), detail::c_text(name));
  }

  /// Gives the next run a solution to start with, by a value for each column. One that is infeasible gets a warning;
  /// its integer columns are then rounded, and the others solved for.
  void add_start(const Numbers& values) {
    detail::call_with_point(olp_search_add_start, handle(), column_count(), nullptr, values);
  }
  /// The other columns are 0.
  void add_start(const Indices& columns, const Numbers& values) {
    detail::call_with_point(olp_search_add_start, handle(), columns.size(), columns.data(), values);
  }
  /// States that all solutions' values differ from the objective's constant by multiples of `step`. That is trusted.
  void set_objective_step(const Numbers& step) {
    detail::call(olp_search_set_objective_step, handle(), step.view("step", 1));
  }

  // Callbacks. The search keeps the callable; nullptr removes it. What one throws, on any thread, comes out of run().

  /// This and the five after it are as those of a Solver, and replace what the search has from its own.
  template <class Oracle>
  void set_oracle(Oracle oracle, Rays rays = Rays::no) {
    attach<olp_oracle_fn, detail::AsSeparator>(&Core::exact, olp_search_set_exact_oracle, std::move(oracle),
                                               detail::code_of(rays));
  }
  template <class Oracle>
  void set_float_oracle(Oracle oracle, Rays rays = Rays::no) {
    attach<olp_oracle_fn, detail::AsSeparator>(&Core::floating, olp_search_set_float_oracle, std::move(oracle),
                                               detail::code_of(rays));
  }
  template <class Pricer>
  void set_pricer(Pricer pricer) {
    attach<olp_pricer_fn, detail::AsPricer>(&Core::pricer, olp_search_set_exact_pricer, std::move(pricer));
  }
  template <class Pricer>
  void set_float_pricer(Pricer pricer) {
    attach<olp_pricer_fn, detail::AsPricer>(&Core::float_pricer, olp_search_set_float_pricer, std::move(pricer));
  }
  template <class Source>
  void set_entries(Source source) {
    attach<olp_entries_fn, detail::AsEntries>(&Core::entries, olp_search_set_entries, std::move(source));
  }
  template <class Log>
  void set_log(Log log) {
    if constexpr (std::is_null_pointer_v<Log>) {
      attach<olp_log_fn, AsLog>(&Core::log, olp_search_set_log, log);
    } else {
      attach<olp_log_fn, AsLog>(&Core::log, olp_search_set_log, std::pair(std::move(log), handle()));
    }
  }
  /// Sets a callable on `SearchNode&` that may split each node with a fractional point. Else the library chooses.
  template <class Branch>
  void set_branch(Branch branch) {
    attach<olp_search_node_fn, detail::AsAdviser>(&Core::branch, olp_search_set_branch, std::move(branch));
  }
  /// Sets a callable on `SearchNode&` that may propose a point at each node that is branched on.
  template <class Heuristic>
  void set_heuristic(Heuristic heuristic) {
    attach<olp_search_node_fn, detail::AsAdviser>(&Core::heuristic, olp_search_set_heuristic, std::move(heuristic));
  }
  /// Sets a callable on `(const SparseVector& point, const Rational& value)` for each solution that beats all before.
  template <class Watcher>
  void set_on_solution(Watcher watcher) {
    attach<olp_solution_fn, detail::AsOnSolution>(&Core::on_solution, olp_search_set_on_solution, std::move(watcher));
  }
  /// Sets a callable on `const SearchProgress&` that returns false to stop, or true or nothing to go on.
  template <class Watcher>
  void set_progress(Watcher watcher) {
    attach<olp_search_progress_fn, detail::AsSearchProgress>(&Core::progress, olp_search_set_progress,
                                                             std::move(watcher));
  }
  /// Sets a callable that gives each further thread its own oracles, branching and heuristic. run() calls it for each
  /// before they start, if the option `threads` is above 1. A search that has any of those and not this uses one
  /// thread.
  void set_per_thread(std::function<void(SearchThread&)> equip) {
    detail::call(olp_search_clear_thread_callbacks, handle());
    core_->per_thread = std::move(equip);
  }

  // Running.

  /// Searches until the outcome is proven or a limit is reached.
  Status run() {
    std::int32_t code = 0;
    const Team team(core_);
    attend([&](olp_search* search) { return olp_search_run(search, &code); }, &team);
    return static_cast<Status>(code);
  }
  /// Ends the present run as stopped, or the next one if there is none. Safe from any thread.
  void interrupt() noexcept { olp_search_interrupt(handle()); }
  void clear_interrupt() noexcept { olp_search_clear_interrupt(handle()); }

  // What is proven so far. Reading a part that is missing throws.

  Status status() const { return static_cast<Status>(detail::get<std::int32_t>(olp_search_status, handle())); }
  StopReason stop_reason() const {
    return static_cast<StopReason>(detail::get<std::int32_t>(olp_search_reason, handle()));
  }
  bool has_objective() const { return has(OLP_HAS_OBJECTIVE); }
  bool has_bound() const { return has(OLP_HAS_BOUND); }
  bool has_point() const { return has(OLP_HAS_POINT); }
  bool has_ray() const { return has(OLP_HAS_RAY); }

  /// The proven optimum.
  Rational objective() const { return detail::get_rational(olp_search_objective, handle()); }
  /// The objective value that no solution is proven to beat.
  Rational bound() const { return detail::get_rational(olp_search_bound, handle()); }
  /// The best solution, and its objective value.
  SparseVector point() const { return detail::get_vector(olp_search_point, handle()); }
  std::vector<double> doubles() const {
    return detail::get_array<double>(column_count(), olp_search_doubles, handle());
  }
  Rational best_value() const { return detail::get_rational(olp_search_best_value, handle()); }
  /// An improving ray from the point, in integers.
  SparseVector ray() const { return detail::get_vector(olp_search_ray, handle()); }

  /// With those that a pricing oracle has brought.
  std::size_t column_count() const { return detail::get_size(olp_search_column_count, handle()); }
  std::vector<std::optional<std::uint64_t>> column_tags() const {
    return detail::get_tags(olp_search_column_tags, handle(), column_count());
  }

  /// With the seconds of the last run.
  SearchProgress progress() const {
    SearchProgress state = detail::figures_of(
        [&](const char* name) { return detail::get<double>(olp_search_get_progress, handle(), name); });
    if (has_bound()) state.bound = bound();
    if (has_point()) state.best_value = best_value();
    return state;
  }
  /// A statistic of the last run, or of the last subtree that was searched or merged.
  double statistic(const std::string& name) const {
    return detail::get<double>(olp_search_get_statistic, handle(), detail::c_text(name));
  }
  /// What went wrong without ending a run, each once.
  std::vector<std::string> warnings() const {
    return detail::lines_of(detail::get_text(olp_search_warnings, handle()));
  }

  // The proof and checkpoints. A file is replaced whole or not at all.

  bool has_proof_steps() const { return detail::get<std::int32_t>(olp_search_has_proof_steps, handle()) != 0; }
  /// Writes one VIPR certificate for the whole tree. It needs the option `record_proof`.
  void write_proof(const std::string& path) { detail::call(olp_search_write_proof, handle(), detail::c_text(path)); }
  /// Names the file to which each run writes checkpoints, or `olp::none`.
  void set_checkpoint(const std::optional<std::string>& path) {
    detail::call(olp_search_set_checkpoint, handle(), path ? detail::c_text(*path) : nullptr);
  }
  void write_checkpoint(const std::string& path) {
    detail::call(olp_search_write_checkpoint, handle(), detail::c_text(path));
  }
  /// Replaces all that the search knows by a checkpoint of the same model.
  void resume(const std::string& path) { detail::call(olp_search_resume, handle(), detail::c_text(path)); }

  // Subtrees, as bytes that another process can search.

  /// Takes up to about one in `ways` of the open nodes, with a budget of `nodes` nodes. Nothing if none is here.
  std::optional<std::string> take_subtree(std::int64_t nodes, std::int64_t ways = 1) {
    std::string subtree =
        bytes_from([&](olp_bytes* bytes) { detail::call(olp_search_take_subtree, handle(), nodes, ways, bytes); });
    return subtree.empty() ? std::nullopt : std::optional(std::move(subtree));
  }
  /// Searches a subtree of any search of the same model, and gives the result for that one's merge().
  std::string search_subtree(std::string_view subtree) {
    return bytes_from([&](olp_bytes* result) {
      attend([&](olp_search* search) {
        return olp_search_subtree(search, detail::length_of(subtree), subtree.data(), result);
      });
    });
  }
  /// Gives false if that subtree has come back before or was recalled, or if stop_reason() tells what has stopped it.
  bool merge(std::string_view result) {
    std::int32_t was_merged = 0;
    attend([&](olp_search* search) {
      return olp_search_merge(search, detail::length_of(result), result.data(), &was_merged);
    });
    return was_merged != 0;
  }
  /// Makes the nodes of all subtrees that are out available again.
  void recall_subtrees() { detail::call(olp_search_recall_subtrees, handle()); }

 private:
  /// Stays in place when the Search moves, since the C handle points at the callbacks.
  struct Core {
    std::shared_ptr<detail::Pending> pending;
    std::shared_ptr<void> exact, floating, pricer, float_pricer, entries, log, branch, heuristic, on_solution, progress;
    std::function<void(SearchThread&)> per_thread;
    detail::Owned<olp_search, olp_search_free> handle;
  };

  /// A log that throws raises the interrupt, having no other way to end a run.
  template <class Callback>
  struct AsLog {
    static void function(void* user, const char* line) noexcept {
      auto& self = *static_cast<Callback*>(user);
      if (self.pending->attempt([&] { std::invoke(self.function.first, line); })) return;
      olp_search_interrupt(self.function.second);
    }
  };

  /// The callbacks of the further threads, which the C handle has for as long as one run lasts.
  class Team {
   public:
    explicit Team(const std::shared_ptr<Core>& core) : Team() {
      if (!core || !core->per_thread) return;
      // This throws if a run is under way, whose threads must be left alone.
      const int count = std::stoi(detail::get_text(olp_search_get_option, core->handle.get(), "threads"));
      const auto equip = core->per_thread;
      core_ = core;
      for (int number = 1; count > 1 && number <= count; ++number) {
        threads_.push_back(std::unique_ptr<SearchThread>(new SearchThread(number)));
        equip(*threads_.back());
        threads_.back()->join(core_->handle.get());
      }
    }
    Team(const Team&) = delete;
    Team& operator=(const Team&) = delete;
    ~Team() {
      if (!threads_.empty()) olp_search_clear_thread_callbacks(core_->handle.get());
    }

    void rethrow() const {
      for (const auto& thread : threads_) thread->pending_.rethrow_from_any_thread();
    }

   private:
    /// Delegating to this makes the destructor run if equipping a thread throws.
    Team() = default;

    std::shared_ptr<Core> core_;
    std::vector<std::unique_ptr<SearchThread>> threads_;
  };

  /// The old callable goes only once the C call has succeeded, which it does not while that callable runs.
  template <class Pointer, template <class> class Role, class Setter, class Function, class... Flags>
  void attach(std::shared_ptr<void> Core::*slot, Setter setter, Function function, Flags... flags) {
    auto bound = detail::bind<Pointer, Role>(std::move(function), core_ ? core_->pending.get() : nullptr);
    detail::call(setter, handle(), bound.function, bound.user.get(), flags...);
    (*core_).*slot = std::move(bound.user);
  }

  /// Makes a C call that runs the callbacks, and throws what they or it threw.
  template <class Call>
  void attend(Call call, const Team* team = nullptr) {
    olp_search* const search = handle();
    const std::shared_ptr<Core> core = core_;  // A callback may destroy this Search.
    const std::int32_t code = call(search);
    if (core && core->pending->holds()) {
      olp_search_clear_interrupt(search);
      core->pending->rethrow();
    }
    if (team != nullptr) team->rethrow();
    detail::check(code, search);
  }

  template <class Fill>
  static std::string bytes_from(Fill fill) {
    const detail::Owned<olp_bytes, olp_bytes_free> bytes(detail::granted(olp_bytes_new()));
    fill(bytes.get());
    std::string content(detail::get_size(olp_bytes_size, bytes.get()), '\0');
    detail::call(olp_bytes_copy, bytes.get(), detail::length_of(content), content.data());
    return content;
  }

  bool has(std::int32_t part) const { return (detail::get<std::int32_t>(olp_search_parts, handle()) & part) != 0; }

  std::shared_ptr<Core> core_;
};

}  // namespace olp

#endif
