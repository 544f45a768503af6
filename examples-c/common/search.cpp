#include "search.hpp"

#include <algorithm>
#include <condition_variable>
#include <future>
#include <iostream>
#include <mutex>

#include "branching.hpp"
#include "report.hpp"

namespace {

using olp::Rational;
using Bound = std::optional<Rational>;  // none is minus infinity

// These steer the search, and decide nothing. A value this near to an integer, or a bound this near to the cutoff,
// sends the node to the exact solver.
constexpr double kNearInteger = 1e-6, kNearCutoff = 1e-9;
// A dive goes on within this share of the gap. Diving saves restores and finds solutions; best-first saves nodes.
constexpr double kDiveShare = 0.4;
// Going up fixes more in most models, so it is taken from this fraction on.
constexpr double kDiveUpFrom = 0.3;
// Dives that hunt for solutions go to the bottom, each by the next of these fractions. Once there is a solution, they
// get one node in this many.
constexpr double kHuntUpFrom[] = {kDiveUpFrom, 0, 0.5, 1, 0.7};
constexpr int kHuntEvery = 8;
// On columns without bounds, strong branching could tighten one node for ever.
constexpr int kMostTightenings = 50;
// A reduced cost that is only rounding noise would give a huge bound, which hurts the float solver.
constexpr int kMostSteps = 1000;

struct OpenNode {
  olp::Node parent;
  std::optional<Candidate> branch;  // none at the root
  bool up = false;
  int depth = 0;
  Bound bound;
  double parent_bound = 0;

  bool operator<(const OpenNode& other) const { return bound > other.bound; }  // the heap's top is the least
};

// What the threads share: the open nodes, and the incumbent in `search`.
class Tree {
 public:
  Tree(Search& search, const Rational& granularity)
      : search_(search), granularity_(granularity), cutoff_(search.cutoff(granularity)) {}

  void push(OpenNode node) {
    const std::lock_guard lock(mutex_);
    open_.push_back(std::move(node));
    std::push_heap(open_.begin(), open_.end());
    changed_.notify_one();
  }

  // Waits for the best open node, and gives none when the search is over. `had_one` ends the caller's last dive.
  std::optional<OpenNode> pop(bool had_one) {
    std::unique_lock lock(mutex_);
    diving_ -= had_one;
    changed_.wait(lock, [&] {
      if (!open_.empty() && cutoff_ && open_.front().bound >= cutoff_) open_.clear();
      return search_.stopped || !open_.empty() || diving_ == 0;
    });
    if (search_.stopped || open_.empty()) return changed_.notify_all(), std::nullopt;
    diving_++;
    std::pop_heap(open_.begin(), open_.end());
    OpenNode node = std::move(open_.back());
    open_.pop_back();
    return node;
  }

  // Counts a node, unless the search has to stop.
  bool admit() {
    const std::lock_guard lock(mutex_);
    return !search_.stopped && search_.nodes < search_.node_limit && ++search_.nodes;
  }

  void stop() {
    const std::lock_guard lock(mutex_);
    search_.stopped = true;
    changed_.notify_all();
  }

  void offer(Incumbent solution) {
    const std::lock_guard lock(mutex_);
    if (search_.incumbent && search_.incumbent->value <= solution.value) return;
    search_.incumbent = std::move(solution);
    cutoff_ = search_.cutoff(granularity_);
  }

  std::optional<Rational> cutoff() {
    const std::lock_guard lock(mutex_);
    return cutoff_;
  }

  bool is_worth_a_dive(const Rational& bound) {
    const std::lock_guard lock(mutex_);
    if (!cutoff_ || open_.empty()) return true;
    const double least = open_.front().bound.value_or(bound).to_double();
    return bound.to_double() - least <= kDiveShare * (cutoff_->to_double() - least);
  }

  // For when the threads have ended.
  Bound least_open_bound() const { return open_.empty() ? Bound() : open_.front().bound; }

 private:
  Search& search_;
  const Rational granularity_;
  std::optional<Rational> cutoff_;
  std::vector<OpenNode> open_;
  int diving_ = 0;
  std::mutex mutex_;
  std::condition_variable changed_;
};

struct Fixing {
  int32_t column;
  olp::Bounds bounds;
};

// One thread, with its own solver.
class Worker {
 public:
  Worker(const Search& search, Tree& tree, const SearchProblem& problem, olp::Solver& lp)
      : search_(search), tree_(tree), problem_(problem), lp_(lp), brancher_(lp.column_count(), problem.reliability) {}

  void run() {
    for (auto node = tree_.pop(false); node; node = tree_.pop(true)) {
      is_hunting_ = !tree_.cutoff() || hunt_credit_ > 0;
      for (; node; node = std::exchange(sibling_, std::nullopt)) {
        lp_.restore(node->parent);
        for (; node; node = process(std::move(*node)))
          hunt_credit_ += is_hunting_ && tree_.cutoff() ? 1 - kHuntEvery : 1;
      }
      hunts_ += is_hunting_;
    }
  }

 private:
  // Closes the node or branches on it, with the solver at its parent. Gives the child to dive into, if there is one.
  std::optional<OpenNode> process(OpenNode node) {
    if (!tree_.admit()) return give_up(std::move(node));
    if (node.branch) node.branch->enter(lp_, node.up);
    int tightenings = 0;
    for (bool first = true, exactly = false;; first = false) {
      const std::optional<Rational> cutoff = tree_.cutoff();
      lp_.set_cutoff(cutoff);
      search_.limit_time(lp_);
      const olp::Result result = problem_.solve(lp_, node.depth, exactly);
      if (result.status() == olp::Status::infeasible) return std::nullopt;
      if (result.has_bound()) node.bound = std::max(node.bound, Bound(result.bound()));
      const bool is_exact = result.has_objective(), is_closed = cutoff && node.bound >= cutoff;
      if (!is_exact && !is_closed && result.stop_reason() != olp::StopReason::bound_only) {
        return give_up(std::move(node));
      }
      const double bound = node.bound->to_double();
      if (first && node.branch) brancher_.observe(*node.branch, node.up, bound - node.parent_bound);
      if (is_closed) return std::nullopt;

      std::vector<Candidate> candidates = is_exact ? exact_candidates(result) : float_candidates(result);
      if (is_exact && candidates.empty()) return tree_.offer({result.objective(), result.point()}), std::nullopt;
      const bool is_near_cutoff = cutoff && cutoff->to_double() - bound <= kNearCutoff * (1 + std::abs(bound));
      if ((exactly = !is_exact && (candidates.empty() || is_near_cutoff))) continue;

      const std::vector<Fixing> fixings = cutoff ? fixings_by_reduced_cost(result, *cutoff) : std::vector<Fixing>();
      const Choice choice = brancher_.choose(lp_, std::move(candidates), bound);
      for (const Fixing& fixing : fixings) lp_.set_bounds(fixing.column, fixing.bounds.lower, fixing.bounds.upper);
      if (choice.closed.empty() || ++tightenings > kMostTightenings) return branch(node, choice);
      for (const ClosedChild& child : choice.closed) child.candidate.enter(lp_, !child.up);
    }
  }

  std::optional<OpenNode> give_up(OpenNode node) {
    tree_.stop();
    tree_.push(std::move(node));
    return std::nullopt;
  }

  std::optional<OpenNode> branch(const OpenNode& node, const Choice& choice) {
    const olp::Node state = lp_.save();
    const auto child = [&](bool up) {
      const Bound bound = std::max(node.bound, up ? choice.proven.up.bound : choice.proven.down.bound);
      return OpenNode{state, choice.candidate, up, node.depth + 1, bound, node.bound->to_double()};
    };
    const double up_from = is_hunting_ ? kHuntUpFrom[hunts_ % std::size(kHuntUpFrom)] : kDiveUpFrom;
    OpenNode next = child(choice.candidate.fraction >= up_from);
    if (is_hunting_) {
      if (auto older = std::exchange(sibling_, child(!next.up))) tree_.push(std::move(*older));
      return next;
    }
    tree_.push(child(!next.up));
    if (tree_.is_worth_a_dive(*next.bound)) return next;
    tree_.push(std::move(next));
    return std::nullopt;
  }

  std::vector<Candidate> float_candidates(const olp::Result& result) const {
    std::vector<Candidate> candidates;
    const std::vector<double> x = result.doubles();
    for (const int32_t column : problem_.integer_columns) {
      const double fraction = x[column] - std::floor(x[column]);
      if (!(fraction > kNearInteger && fraction < 1 - kNearInteger)) continue;
      // A float point may stray outside the bounds, and a branch there would leave one child unchanged.
      Rational floor = std::floor(x[column]);
      const olp::Bounds bounds = lp_.bounds(column);
      if (bounds.lower > floor || (bounds.upper && bounds.upper <= floor)) continue;
      candidates.push_back({column, std::move(floor), fraction});
    }
    return candidates;
  }

  std::vector<Candidate> exact_candidates(const olp::Result& result) const {
    std::vector<Candidate> candidates;
    for (const int32_t column : problem_.integer_columns) {
      const Rational value = result.value(column);
      if (!value.is_integer()) candidates.push_back({column, value.floor(), (value - value.floor()).to_double()});
    }
    return candidates;
  }

  // Moving a column k steps off its bound raises the proven bound by k times its reduced cost.
  std::vector<Fixing> fixings_by_reduced_cost(const olp::Result& result, const Rational& cutoff) const {
    std::vector<Fixing> fixings;
    const Rational gap = cutoff - result.bound();
    for (const int32_t column : problem_.integer_columns) {
      olp::Bounds bounds = lp_.bounds(column);
      if (bounds.lower == bounds.upper) continue;  // fixed, or free and so without a reduced cost
      const Rational cost = result.reduced_cost(column);
      if (cost.is_zero() || (bounds.lower && bounds.upper && cost.abs() * (*bounds.upper - *bounds.lower) < gap)) {
        continue;
      }
      const Rational steps = (gap / cost.abs()).ceil() - 1;
      if (steps > kMostSteps) continue;
      if (cost.sign() > 0) bounds.upper = bounds.lower.value() + steps;
      if (cost.sign() < 0) bounds.lower = bounds.upper.value() - steps;
      fixings.push_back({column, std::move(bounds)});
    }
    return fixings;
  }

  const Search& search_;
  Tree& tree_;
  const SearchProblem& problem_;
  olp::Solver& lp_;
  Brancher brancher_;
  bool is_hunting_ = false;
  std::optional<OpenNode> sibling_;  // where a hunt goes on if its node is closed
  size_t hunts_ = 0;
  int64_t hunt_credit_ = 0;
};

}  // namespace

std::vector<Option> search_options(std::vector<Option> own) {
  own.insert(own.begin(), {{"--threads", "N", "search on N threads (default 1)"},
                           {"--nodes", "N", "stop after N nodes, with the best proven bound"}});
  return own;
}

Search::Search(const CommandLine& command, const olp::Solver& lp)
    : node_limit(command.number("--nodes", 0, INT64_MAX).value_or(INT64_MAX)),
      command_(command),
      threads_(int(command.number("--threads", 1, 256).value_or(1))) {
  if (const std::string limit = lp.option("time_limit"); limit != "none") seconds_ = std::stod(limit);
}

void Search::run(const olp::Solver& root, const SearchProblem& problem) {
  Tree tree(*this, problem.granularity);
  std::vector<olp::Solver> solvers;
  solvers.push_back(root.fork());
  tree.push({solvers[0].save(), std::nullopt, false, 0, bound, 0});
  while (int(solvers.size()) < threads_) solvers.push_back(solvers[0].fork());

  const auto work = [&](olp::Solver* lp) {
    try {
      Worker(*this, tree, problem, *lp).run();
    } catch (...) {
      tree.stop();
      throw;
    }
  };
  std::vector<std::future<void>> helpers;
  for (int k = 1; k < threads_; k++) helpers.push_back(std::async(std::launch::async, work, &solvers[k]));
  work(&solvers[0]);
  for (auto& helper : helpers) helper.get();
  for (const olp::Solver& lp : solvers) count(lp);
  bound = tree.least_open_bound();
}

std::optional<Rational> Search::cutoff(const Rational& granularity) const {
  if (!incumbent) return std::nullopt;
  // A better solution is a whole step lower, so any bound above that step closes a node.
  return incumbent->value - granularity + granularity / (1 << 20);
}

void Search::limit_time(olp::Solver& lp) const {
  if (std::isfinite(seconds_)) lp.set_option("time_limit", std::max(seconds_ - seconds_spent(), 0.0));
}

void Search::count(const olp::Solver& lp) {
  for (const std::string& name : olp::Solver::statistic_names()) statistics_[name] += lp.total_statistic(name);
}

int Search::report(const Rational& granularity, int sign) const {
  const char* proven = !incumbent ? "infeasible" : unbounded ? "unbounded" : "optimal";
  std::cout << "status: " << (stopped ? "stopped" : proven) << '\n';
  if (incumbent && !unbounded) print_value(stopped ? "incumbent" : "objective", sign * incumbent->value);
  if (stopped && bound && !unbounded) {
    Rational least = incumbent ? std::min(*bound, incumbent->value) : *bound;
    if (incumbent && !granularity.is_zero()) {
      least = incumbent->value - granularity * ((incumbent->value - least) / granularity).floor();
    }
    print_value("bound", sign * least);
  }
  std::cout << "nodes: " << nodes << '\n';
  print_statistics(command_, [&](const std::string& name) { return statistics_.at(name); });
  return stopped ? kExitStopped : kExitProven;
}
