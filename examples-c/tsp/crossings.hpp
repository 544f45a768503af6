// Columns that count how often a tour enters a set of cities, for the search to branch on.
//
// Where many edges tie, as on a grid, a branch on one edge is evaded by its neighbour. A branch on a whole cut is not.
#pragma once

#include <map>
#include <oraclelp.hpp>

#include "sparse_graph.hpp"

// The sets of more than two cities whose rows weigh most in the duals of `root`. A row's tag is its place in `sets`.
inline std::vector<NodeSet> weightiest_sets(const olp::Result& root, const std::vector<NodeSet>& sets, size_t most) {
  std::map<NodeSet, olp::Rational> weights;
  for (const olp::OracleDual& dual : root.oracle_duals()) {
    if (sets[dual.tag].size() > 2) weights[sets[dual.tag]] += dual.value.abs();
  }
  std::vector<NodeSet> chosen;
  for (const auto& entry : weights) chosen.push_back(entry.first);
  std::stable_sort(chosen.begin(), chosen.end(), [&](auto& a, auto& b) { return weights[a] > weights[b]; });
  chosen.resize(std::min(chosen.size(), most));
  return chosen;
}

// Adds a column that equals half of the cut around `set`, which is increasing: by the degree equations, that is the
// size of the set less the edges inside. On a tour it is an integer from 1 on. `point` gets its value too.
inline void add_crossing_column(olp::Solver& lp, const SparseGraph& graph, const NodeSet& set,
                                std::vector<int64_t>& point) {
  std::vector<int32_t> columns = graph.edges_inside(set);
  point.push_back(int64_t(set.size()));
  for (const int32_t column : columns) point.back() -= point[column];
  columns.push_back(lp.add_column(0, 1, set.size()));
  lp.add_eq(columns, set.size());
}
