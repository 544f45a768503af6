// Records the nodes that a search branches on, and times the same sequence in safe_bound and in Clp's dual simplex.
//
// Both get the model without cuts, the same bounds and cutoffs, and a warm start from the basis of each node's parent.
// Changing bounds, saving and restoring are timed with the solves. The first LP, which is solved cold, is not.
#include <ClpSimplex.hpp>
#include <CoinPackedMatrix.hpp>
#include <ctime>
#include <iostream>

#include "common/report.hpp"

namespace {

constexpr int64_t kUsualNodes = 6000;  // about half of them are branched on

double lower_of(const std::optional<olp::Rational>& bound) { return bound ? bound->to_double() : -COIN_DBL_MAX; }
double upper_of(const std::optional<olp::Rational>& bound) { return bound ? bound->to_double() : COIN_DBL_MAX; }

struct Box {
  std::vector<int32_t> columns;
  std::vector<double> lower, upper;

  void add(int32_t column, double low, double high) {
    columns.push_back(column);
    lower.push_back(low);
    upper.push_back(high);
  }

  // These two take a box on the same columns.
  bool contains(const Box& other) const {
    return std::equal(lower.begin(), lower.end(), other.lower.begin(), std::less_equal()) &&
           std::equal(upper.begin(), upper.end(), other.upper.begin(), std::greater_equal());
  }
  Box changes_from(const Box& old) const {
    Box changes;
    for (size_t k = 0; k < columns.size(); k++) {
      if (lower[k] != old.lower[k] || upper[k] != old.upper[k]) changes.add(columns[k], lower[k], upper[k]);
    }
    return changes;
  }
};

struct NodeLp {
  Box box;
  std::optional<olp::Rational> cutoff;
  size_t parent = 0;
  bool is_returned_to = false;  // a later LP than the next starts from this one
};

template <class Bounded>
Box box_of(const Bounded& bounded, const olp::Solver& lp) {
  Box box;
  for (int32_t column = 0; column < int32_t(lp.column_count()); column++) {
    if (!lp.is_integer(column)) continue;
    const olp::Bounds bounds = bounded.bounds(column);
    box.add(column, lower_of(bounds.lower), upper_of(bounds.upper));
  }
  return box;
}

// The first LP is the model's own.
std::vector<NodeLp> record(const olp::Solver& lp) {
  std::vector<NodeLp> lps = {{box_of(lp, lp), olp::none}};
  olp::Search search(lp);
  search.set_branch([&](olp::SearchNode& seen) {
    NodeLp node{box_of(seen, lp), seen.best_value()};
    // Branching splits boxes, so the last one to contain this one is its parent's.
    const auto parent = std::find_if(lps.rbegin(), lps.rend(), [&](auto& old) { return old.box.contains(node.box); });
    if (parent != lps.rend()) {
      node.parent = lps.rend() - parent - 1;
      parent->is_returned_to |= parent != lps.rbegin();
    }
    lps.push_back(std::move(node));
  });
  search.run();
  return lps;
}

// A replay may be over in a millisecond, so wall time would show little but the other processes.
struct ProcessorWatch {
  double seconds = 0;

  template <class Work>
  void time(Work work) {
    const std::clock_t start = std::clock();
    work();
    seconds += double(std::clock() - start) / CLOCKS_PER_SEC;
  }
};

struct Replay {
  ProcessorWatch watch;
  double pivots = 0;
  std::vector<double> bounds;  // infinity for a node that is closed
};

Replay replay_ours(olp::Solver& lp, const std::vector<NodeLp>& lps) {
  Replay replay;
  std::vector<olp::Node> saved(lps.size());
  for (size_t k = 0; k < lps.size(); k++) {
    const Box changes = lps[k].box.changes_from(lps[lps[k].parent].box);
    replay.watch.time([&] {
      if (lps[k].parent + 1 < k) lp.restore(saved[lps[k].parent]);
      lp.set_bounds(changes.columns, changes.lower, changes.upper);
      lp.set_cutoff(lps[k].cutoff);
      const olp::Result result = lp.safe_bound();
      const bool is_open = result.has_bound() && result.status() != olp::Status::cutoff;
      replay.bounds.push_back(is_open ? result.bound().to_double(olp::Rounding::down) : INFINITY);
      if (lps[k].is_returned_to) saved[k] = lp.save();
    });
    replay.pivots += lp.statistic("iterations");
    if (k == 0) replay.watch.seconds = replay.pivots = 0;
  }
  return replay;
}

void load(ClpSimplex& clp, const olp::Solver& lp) {
  clp.setLogLevel(0);
  clp.resize(0, int(lp.column_count()));
  for (int j = 0; j < clp.numberColumns(); j++) {
    clp.setObjectiveCoefficient(j, lp.cost(j).to_double());
    clp.setColumnBounds(j, lower_of(lp.bounds(j).lower), upper_of(lp.bounds(j).upper));
  }
  for (size_t i = 0; i < lp.row_count(); i++) {
    const olp::Row row = lp.row(i);
    const std::vector<double> values(row.values.begin(), row.values.end());
    clp.addRow(int(values.size()), row.columns.data(), values.data(), lower_of(row.lower), upper_of(row.upper));
  }
}

// With `keep_state`, Clp keeps its work arrays between solves, and its factorisation while it dives, as Cbc has it do.
Replay replay_clp(const olp::Solver& lp, const std::vector<NodeLp>& lps, bool keep_state) {
  constexpr int kKeepArrays = 1, kKeepFactorization = 2, kSkipSetup = 4;
  ClpSimplex clp;
  load(clp, lp);
  const double constant = lp.constant().to_double();
  Replay replay;
  std::vector<std::vector<unsigned char>> saved(lps.size());
  for (size_t k = 0; k < lps.size(); k++) {
    const Box changes = lps[k].box.changes_from(lps[k == 0 ? 0 : k - 1].box);
    const bool jumps = lps[k].parent + 1 < k;
    const double limit = lps[k].cutoff ? lps[k].cutoff->to_double() - constant : COIN_DBL_MAX;
    replay.watch.time([&] {
      for (size_t c = 0; c < changes.columns.size(); c++) {
        clp.setColumnBounds(changes.columns[c], changes.lower[c], changes.upper[c]);
      }
      if (jumps) clp.copyinStatus(saved[lps[k].parent].data());
      clp.setDualObjectiveLimit(limit);
      clp.dual(0, !keep_state ? 0 : kKeepArrays | kSkipSetup | (jumps ? 0 : kKeepFactorization));
      replay.bounds.push_back(clp.isProvenOptimal() ? clp.objectiveValue() + constant : INFINITY);
      if (lps[k].is_returned_to) {
        saved[k].assign(clp.statusArray(), clp.statusArray() + clp.numberColumns() + clp.numberRows());
      }
    });
    replay.pivots += clp.numberIterations();
    if (k == 0) replay.watch.seconds = replay.pivots = 0;
  }
  return replay;
}

int count_disagreements(const std::vector<NodeLp>& lps, const Replay& ours, const Replay& theirs) {
  int count = 0;
  for (size_t k = 0; k < lps.size(); k++) {
    const double cutoff = upper_of(lps[k].cutoff);
    const double a = std::min(ours.bounds[k], cutoff), b = std::min(theirs.bounds[k], cutoff);
    count += std::abs(a - b) > 1e-5 * (1 + std::min(std::abs(a), std::abs(b)));
  }
  return count;
}

int run(const CommandLine& command) {
  olp::Solver lp = make_solver(command, {{"cut_rounds", "0"}, {"node_limit", std::to_string(kUsualNodes)}});
  if (const auto nodes = command.number("--nodes", 0, INT64_MAX)) lp.set_option("node_limit", *nodes);
  load_model(command, lp);
  if (lp.sense() == olp::Sense::maximize) {
    lp.set_sense(olp::Sense::minimize);
    lp.set_constant(-lp.constant());
    for (size_t j = 0; j < lp.column_count(); j++) lp.set_cost(j, -lp.cost(j));
  }
  const std::vector<NodeLp> lps = record(lp);

  const Replay plain = replay_clp(lp, lps, false), kept = replay_clp(lp, lps, true);
  const Replay& theirs = kept.watch.seconds < plain.watch.seconds ? kept : plain;
  olp::Solver fresh = lp.fork();
  const Replay ours = replay_ours(fresh, lps);
  std::cout << "nodes: " << lps.size() - 1 << "\nours_seconds: " << ours.watch.seconds
            << "\nclp_seconds: " << theirs.watch.seconds << "\nclp_plain_seconds: " << plain.watch.seconds
            << "\nours_pivots: " << ours.pivots << "\nclp_pivots: " << theirs.pivots
            << "\ndisagreements: " << count_disagreements(lps, ours, theirs) << '\n';
  const auto read = [&](const std::string& name) { return fresh.total_statistic(name); };
  print_statistics(command, read, "nodes");
  return kExitProven;
}

}  // namespace

int main(int argc, char** argv) {
  const Usage usage{"replay",
                    "Times the node LPs of an integer program in safe_bound and in Clp.",
                    {{"--nodes", "N", "search N nodes (default 6000)"}}};
  return run_program(usage, argc, argv, run);
}
