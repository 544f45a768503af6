#include "root.hpp"

#include <iostream>
#include <oraclelp/files.hpp>

#include "gomory.hpp"

namespace {

using olp::Rational;

constexpr int kCutRounds = 30;
// Cutting ends after this many rounds that each add less than this share to the gain so far.
constexpr int kMostStalls = 3;
constexpr double kStallShare = 0.01;

Rational gcd(Rational a, Rational b) {
  while (!b.is_zero()) a = std::exchange(b, a - b * (a / b).floor());
  return a.abs();
}

Root read_program(const std::string& path, olp::Solver& lp) {
  try {
    for (const std::string& warning : olp::read_model(lp, path)) std::cerr << "warning: " << warning << '\n';
  } catch (const olp::Error& error) {
    throw BadInput(error.what());
  }
  Root root;
  root.sign = lp.sense() == olp::Sense::maximize ? -1 : 1;
  lp.set_sense(olp::Sense::minimize);
  lp.set_constant(root.sign * lp.constant());
  bool has_steps = true;
  for (int32_t j = 0; j < int32_t(lp.column_count()); j++) {
    const Rational cost = lp.cost(j);
    if (root.sign < 0) lp.set_cost(j, -cost);
    has_steps &= lp.is_integer(j) || cost.is_zero();
    root.problem.granularity = has_steps ? gcd(root.problem.granularity, cost) : 0;
    if (!lp.is_integer(j)) continue;
    root.problem.integer_columns.push_back(j);
    const olp::Bounds bounds = lp.bounds(j);
    if (bounds.lower) lp.set_lower(j, bounds.lower->ceil());
    if (bounds.upper) lp.set_upper(j, bounds.upper->floor());
  }
  return root;
}

void delete_slack_cuts(olp::Solver& lp, size_t first_cut) {
  const olp::Basis basis = lp.basis();
  std::vector<size_t> slack;
  for (size_t i = first_cut; i < basis.rows.size(); i++) {
    if (basis.rows[i] == olp::BasisStatus::basic) slack.push_back(i);
  }
  lp.remove_rows(slack);
}

}  // namespace

std::vector<Option> mip_options(std::vector<Option> own) {
  own.insert(own.begin(), {"--cut-rounds", "N", "at most N rounds of Gomory cuts at the root (default 30)"});
  return search_options(std::move(own));
}

Root prepare_root(const CommandLine& command, olp::Solver& lp, Search& search) {
  const int64_t rounds = command.number("--cut-rounds", 0, 1000).value_or(kCutRounds);
  Root root = read_program(command.file(), lp);
  const size_t first_cut = lp.row_count();
  // Cuts are rated at the vertex of the basis, and the geometric engine may end at another point.
  const bool can_cut = lp.option("method") != "geometric";
  double first_bound = 0;
  for (int round = 0, stalls = 0;; round++) {
    search.limit_time(lp);
    const olp::Result result = lp.solve();
    if (result.status() == olp::Status::unbounded) {
      search.unbounded = true;
      for (size_t j = 0; j < lp.column_count(); j++) lp.set_cost(j, 0);
      break;
    }
    if (!result.has_objective()) break;
    const double bound = result.objective().to_double();
    if (round == 0) first_bound = bound;
    if (round > 0) stalls += bound - search.bound->to_double() <= kStallShare * (bound - first_bound);
    search.bound = result.objective();
    const auto cuts = can_cut && round < rounds && stalls < kMostStalls ? gomory_cuts(lp) : std::vector<olp::Row>();
    delete_slack_cuts(lp, first_cut);
    if (cuts.empty()) break;
    for (const olp::Row& cut : cuts) lp.add_row(cut);
  }
  root.cut_count = lp.row_count() - first_cut;
  search.count(lp);
  return root;
}
