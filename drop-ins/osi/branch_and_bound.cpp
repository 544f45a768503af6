// branchAndBound(): a plain depth-first search on the interface's own solves, with no cuts and no heuristics.
#include "OsiOlpSolverInterface.hpp"
#include "session.hpp"

using namespace olp::osi;

namespace {

/// In the certified mode, a node must promise to beat the best solution by this share. Its bound is a little weak, so
/// with none, every tie would be searched.
constexpr double least_gain = 1e-9;

/// A node that waits: its parent's depth and basis, and the bounds that make it.
struct Waiting {
  std::size_t depth;
  std::size_t column;
  Range range;
  std::shared_ptr<const FullBasis> basis;
};

/// A column and the floor of its value.
struct Fractional {
  std::size_t column;
  double floor;
  bool is_nearer_up;
};

class Search {
 public:
  Search(Session& session, double limit, int iteration_limit)
      : session_(session), problem_(session.problem()), limit_(limit), iterations_left_(iteration_limit) {}
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  /// Also after an oracle has thrown.
  ~Search() { retreat(0); }

  void run() {
    const int budget = iterations_left_;
    bool goes_on = visit();
    for (; goes_on && !waiting_.empty(); goes_on = visit()) {
      const Waiting node = std::move(waiting_.back());
      waiting_.pop_back();
      retreat(node.depth);
      path_.emplace_back(node.column, Range{problem_.bounds.lower[node.column], problem_.bounds.upper[node.column]});
      session_.set_bounds(node.column, node.range);
      session_.backend.set_basis(*node.basis);
    }
    Outcome& outcome = session_.outcome;
    const Ending last = outcome.ending;
    if (best_) outcome = *best_;
    if (!goes_on) {
      // The nodes that still wait may hold anything.
      outcome.ending = last;
      if (!best_) outcome.value = -problem_.sense * infinity;
    } else if (!best_) {
      outcome.ending = was_cut_off_ ? Ending::cutoff : Ending::infeasible;
      outcome.cutoff = limit_;
      outcome.value = was_cut_off_ ? limit_ : problem_.sense * infinity;
    }
    if (outcome.duals == Source::solution) outcome.duals = Source::basis;
    outcome.is_basis_optimal = false;
    outcome.iterations = budget - iterations_left_;
  }

 private:
  void retreat(std::size_t depth) {
    for (; path_.size() > depth; path_.pop_back()) session_.set_bounds(path_.back().first, path_.back().second);
  }

  /// Solves the present node, and gives false if that ends the search.
  bool visit() {
    const olp::Rounding inwards = problem_.sense > 0 ? olp::Rounding::up : olp::Rounding::down;
    session_.solve(best_ ? to_beat_.to_double(inwards) : limit_, iterations_left_);
    iterations_left_ -= session_.outcome.iterations;
    const Ending ending = session_.outcome.ending;
    was_cut_off_ |= ending == Ending::cutoff;
    if (ending != Ending::optimal) return ending == Ending::infeasible || ending == Ending::cutoff;

    const olp::Result result = session_.backend.solver.result();
    const olp::Rational bound = result.bound();
    if (best_ && (problem_.sense > 0 ? bound >= to_beat_ : bound <= to_beat_)) return true;
    if (const std::optional<Fractional> fractional = most_fractional(result)) {
      branch(*fractional);
      return true;
    }
    best_ = session_.duals();
    const double gain = session_.is_exact ? 0 : least_gain * std::max(1.0, std::abs(*best_->value));
    to_beat_ = bound - olp::Rational(problem_.sense * gain);
    return true;
  }

  std::optional<Fractional> most_fractional(const olp::Result& result) const {
    std::optional<Fractional> found;
    double farthest = session_.is_exact ? -1 : session_.tolerance;
    for (std::size_t j = 0; j < problem_.column_count(); ++j) {
      if (!problem_.is_integer[j]) continue;
      const double value = session_.outcome.x[j], distance = std::abs(value - std::round(value));
      if (distance <= farthest) continue;
      double floor = std::floor(value);
      if (session_.is_exact) {
        const olp::Rational exact = result.value(j);
        if (exact.is_integer()) continue;
        floor = exact.floor().to_double();
        if (floor + 1 == floor) throw olp::Error(OLP_ERROR_TOO_LARGE, "a column is too large to branch on in doubles");
      }
      farthest = distance;
      found = Fractional{j, floor, value - floor > 0.5};
    }
    return found;
  }

  void branch(Fractional on) {
    const auto basis = std::make_shared<const FullBasis>(session_.backend.basis());
    const Range down{problem_.bounds.lower[on.column], on.floor}, up{on.floor + 1, problem_.bounds.upper[on.column]};
    waiting_.push_back({path_.size(), on.column, on.is_nearer_up ? down : up, basis});
    waiting_.push_back({path_.size(), on.column, on.is_nearer_up ? up : down, basis});
  }

  Session& session_;
  Problem& problem_;
  const double limit_;
  int iterations_left_;
  /// The columns that were branched on, with the bounds that they had before.
  std::vector<std::pair<std::size_t, Range>> path_;
  std::vector<Waiting> waiting_;
  std::optional<Outcome> best_;
  olp::Rational to_beat_;
  bool was_cut_off_ = false;
};

}  // namespace

void OsiOlpSolverInterface::branchAndBound() {
  double limit = 0;
  int iterations = 0;
  getDblParam(OsiDualObjectiveLimit, limit);
  getIntParam(OsiMaxNumIteration, iterations);
  guarded("branchAndBound", [&] { Search(*session_, limit, iterations).run(); });
}
