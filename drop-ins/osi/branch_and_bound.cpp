// branchAndBound(): the library's exact search, on a copy of the LP.
#include "OsiOlpSolverInterface.hpp"
#include "session.hpp"

using namespace olp::osi;

namespace {

/// A multiple of 1 over this is taken to be the number that the host meant. Any other may have been rounded.
constexpr double finest_exact_part = 1024;

bool is_meant(double value) {
  return std::abs(value) == infinity || std::floor(value * finest_exact_part) == value * finest_exact_part;
}

/// Moves the sides of each row with a rounded number outwards, so that 0.1 x + 0.2 y <= 0.3 admits (1, 1). The others
/// stay, since equations and integer sides are what the search prunes by. Gives whether there was such a row.
bool widen_rounded_rows(olp::Solver& lp, const Problem& problem, double tolerance) {
  bool has_widened = false;
  for (std::size_t i = 0; i < problem.row_count(); ++i) {
    const CoinShallowPackedVector row = problem.by_row().getVector(static_cast<int>(i));
    const bool are_sides_meant = is_meant(problem.sides.lower[i]) && is_meant(problem.sides.upper[i]);
    if (are_sides_meant && std::all_of(row.getElements(), row.getElements() + row.getNumElements(), is_meant)) continue;
    olp::Bounds sides = lp.sides(i);
    if (sides.lower) *sides.lower -= tolerance;
    if (sides.upper) *sides.upper += tolerance;
    lp.set_sides(i, sides.lower, sides.upper);
    has_widened = true;
  }
  return has_widened;
}

/// A search needs an exact oracle. So a float one that is alone has the last word on integral points, as it has in a
/// solve on any point.
void make_float_oracle_the_judge(olp::Search& search, const Backend& backend) {
  const auto judge = [oracle = backend.float_oracle](const olp::Query& x, olp::Cuts& cuts) {
    return (*oracle)(x, cuts) == olp::Verdict::stop ? olp::Verdict::stop : cuts.verdict();
  };
  search.set_oracle(judge, backend.float_rays);
  if (search.option("lazy_rows") == "none") search.set_option("lazy_rows", "exact");
}

Ending ending_of(const olp::Search& search) {
  switch (search.status()) {
    case olp::Status::optimal:
      return Ending::optimal;
    case olp::Status::infeasible:
      return Ending::infeasible;
    case olp::Status::unbounded:
    case olp::Status::relaxation_unbounded:
      return Ending::unbounded;
    case olp::Status::cutoff:
      return Ending::cutoff;
    default:
      return search.stop_reason() == olp::StopReason::iteration_limit ? Ending::iteration_limit : Ending::abandoned;
  }
}

/// Fixes the integer columns for as long as it lives, which may end by an oracle's exception.
class Fixing {
 public:
  Fixing(Problem& problem, const std::vector<double>& x) : problem_(problem), before_(problem.bounds) {
    for (std::size_t j = 0; j < x.size(); ++j) {
      if (problem.is_integer[j]) problem.bounds.lower[j] = problem.bounds.upper[j] = x[j];
    }
  }
  Fixing(const Fixing&) = delete;
  Fixing& operator=(const Fixing&) = delete;
  /// Hosts keep the addresses of these arrays.
  ~Fixing() {
    std::copy(before_.lower.begin(), before_.lower.end(), problem_.bounds.lower.begin());
    std::copy(before_.upper.begin(), before_.upper.end(), problem_.bounds.upper.begin());
  }

 private:
  Problem& problem_;
  const Ranges before_;
};

/// The LP with the solution's integers gives duals, and takes back what widened rows have yielded to the other columns.
void show_solution(Session& session, const olp::Search& search, bool has_widened) {
  const std::vector<double> x = search.doubles();
  const Fixing fixing(session.problem(), x);
  session.solve(infinity, COIN_INT_MAX);
  Outcome& outcome = session.duals();
  if (has_widened && outcome.ending == Ending::optimal) return;
  std::copy(x.begin(), x.end(), outcome.x.begin());
  outcome.values = Source::own_part;
  outcome.value = search.best_value().to_double();
}

void branch_and_bound(Session& session, double limit, int iteration_limit) {
  Outcome& outcome = session.outcome;
  const Problem& problem = session.problem();
  session.solve(limit, iteration_limit);
  if (outcome.ending != Ending::optimal && outcome.ending != Ending::unbounded) return;
  const int first_iterations = session.duals().iterations;
  // What a search that throws leaves behind. The relaxation's bound holds.
  outcome.ending = Ending::abandoned;
  outcome.is_basis_optimal = false;

  olp::Solver lp = session.backend.solver.fork_with_oracles();
  for (std::size_t j = 0; j < problem.column_count(); ++j) lp.set_integer(j, problem.is_integer[j] != 0);
  const bool has_widened = !session.is_exact && widen_rounded_rows(lp, problem, session.tolerance);
  olp::Search search(lp);
  if (session.backend.float_oracle && !session.backend.has_exact_oracle) {
    make_float_oracle_the_judge(search, session.backend);
  }
  search.set_option("iteration_limit", std::max(iteration_limit - first_iterations, 0));
  search.run();

  const Ending ending = ending_of(search);
  if (ending == Ending::unbounded) {
    const std::vector<double> x = search.doubles();
    std::copy(x.begin(), x.end(), outcome.x.begin());
    outcome.values = Source::own_part;
    outcome.ray.assign(x.size(), 0);
    for (const olp::Entry& entry : search.ray()) outcome.ray[entry.index] = entry.value.to_double();
  } else if (search.has_point()) {
    show_solution(session, search, has_widened);
  } else if (ending == Ending::infeasible) {
    outcome.value = problem.sense * infinity;
  } else if (search.has_bound()) {
    outcome.value = search.bound().to_double(problem.sense > 0 ? olp::Rounding::down : olp::Rounding::up);
  }
  outcome.ending = ending;
  outcome.cutoff = limit;
  outcome.is_basis_optimal = false;
  outcome.is_of_search = true;
  outcome.iterations = first_iterations + static_cast<int>(std::min<double>(search.statistic("iterations"),
                                                                            COIN_INT_MAX - first_iterations));
}

}  // namespace

void OsiOlpSolverInterface::branchAndBound() {
  double limit = 0;
  int iterations = 0;
  takeParameters();
  getDblParam(OsiDualObjectiveLimit, limit);
  getIntParam(OsiMaxNumIteration, iterations);
  guarded("branchAndBound", [&] { branch_and_bound(*session_, limit, iterations); });
}
