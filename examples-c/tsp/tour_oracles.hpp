// The rows of a tour: subtours, which define it, and combs and path inequalities, which raise the bound.
#pragma once

#include "common/edge_lp.hpp"
#include "common/min_cut.hpp"
#include "paths.hpp"

// More of each makes the tree smaller and a node slower.
struct Effort {
  int comb_rounds, shrink_attempts;
};
constexpr Effort kAtRoot{100, 20}, kInTree{3, 2};

// Path rows are dense, and most of those that one point violates are alike.
constexpr size_t kRowsPerRound = 30;

template <class Edges>
void add_path_row(olp::Cuts& cuts, const Edges& graph, const PathRow& row) {
  std::vector<int32_t> columns = graph.edges_inside(row.largest_handle());
  for (const NodeSet& tooth : row.teeth()) {
    for (const int32_t column : graph.edges_inside(tooth)) {
      const auto [from, to] = graph.ends(column);
      if (!row.is_in_handle(from) || !row.is_in_handle(to)) columns.push_back(column);
    }
  }
  std::vector<int32_t> values;
  for (const int32_t column : columns) {
    const auto [from, to] = graph.ends(column);
    values.push_back(row.coefficient(from, to));
  }
  cuts.add_le(columns, values, row.right_side());
}

// Floats only choose the sets, so every row is valid.
template <class Edges>
class TourSeparator {
 public:
  TourSeparator(const Instance& instance, const Edges& graph, bool has_combs)
      : instance_(instance), graph_(graph), has_combs_(has_combs) {}

  void operator()(const olp::Query& query, olp::Cuts& cuts) {
    constexpr double kNoise = 1e-9, kLeastViolation = 1e-6;
    const Graph<double> x = support_graph(graph_, query.support(), query.doubles(), kNoise);
    for (const NodeSet& set : light_cuts(x, 2.0, kLeastViolation)) {
      cuts.add_le(graph_.edges_inside(set), set.size() - 1);
    }
    if (!cuts.empty() || !has_combs_) return;

    const int64_t depth = query.depth().value_or(0);
    if (std::exchange(depth_, depth) != depth) rounds_ = 0;
    const Effort effort = depth == 0 ? kAtRoot : kInTree;
    if (rounds_++ < effort.comb_rounds) {
      const auto distance = [&](int u, int v) { return double(instance_.distance(u, v)); };
      const std::set<Comb> combs = violated_combs(x, distance, effort.shrink_attempts, random_);
      for (const PathRow& row : best_path_rows(combs, x, kRowsPerRound)) {
        add_path_row(cuts, graph_, row);
      }
    }
    if (cuts.empty() && depth > 0) rounds_ = 0;  // the next query is of another node
  }

 private:
  const Instance& instance_;
  const Edges& graph_;
  bool has_combs_;
  std::mt19937 random_;
  int64_t depth_ = 0;
  int rounds_ = 0;
};

// Gives a solver, a search or one of its threads both oracles.
template <class Host, class Edges>
void set_tour_oracles(Host& host, const TourSeparator<Edges>& separator) {
  host.set_float_oracle(separator);
  // Doubles are exact on an integral point. Any other may still violate a comb, so it is never accepted.
  host.set_oracle([separate = separator](const olp::Query& x, olp::Cuts& cuts) mutable {
    const olp::SparseVector values = x.values();
    const auto is_fractional = [](const olp::Entry& entry) { return !entry.value.is_integer(); };
    if (std::any_of(values.begin(), values.end(), is_fractional)) return olp::Verdict::pass;
    separate(x, cuts);
    return cuts.verdict();
  });
}
