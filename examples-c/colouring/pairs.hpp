// Branching on pairs of vertices, after Ryan and Foster: two vertices have the same colour, or different ones.
//
// A pair's row sums the sets that hold both, and is at most 0 or at least 1. Each vertex is in sets of total weight 1,
// so the first side rules out the sets with both vertices, and the second those with only one.
#pragma once

#include <oraclelp.hpp>

#include "stable_sets.hpp"

struct Pair {
  int u, v;

  static Pair with_tag(uint64_t tag) { return {int(tag >> 32), int(tag & UINT32_MAX)}; }
  uint64_t tag() const { return uint64_t(u) << 32 | uint64_t(v); }
  bool is_in(const NodeSet& set) const {
    return std::binary_search(set.begin(), set.end(), u) && std::binary_search(set.begin(), set.end(), v);
  }
};

// A pair that has the same colour in part, given the weight of each of some increasing sets. There is one if the
// weights are a fractional partition into distinct sets.
Pair undecided_pair(const std::vector<std::pair<NodeSet, double>>& weighted_sets);

// A graph whose stable sets are those that the pairs' rows allow, as far as these have duals: vertices of the same
// colour are one, and those of different colours are neighbours. So pricing stays a search for a heavy stable set.
class BranchedGraph {
 public:
  // The first duals are those of the vertices.
  BranchedGraph(const Neighbours& graph, const olp::Query& duals);

  const Neighbours& graph() const { return graph_; }
  // The duals that a set of this graph collects, and the original vertices in it. Both are increasing.
  std::vector<int> rows_of(const NodeSet& set) const;
  NodeSet vertices_of(const NodeSet& set) const;

  // Sums a number for each dual to one for each vertex of this graph.
  template <class Number>
  std::vector<Number> weights(const std::vector<Number>& duals) const {
    std::vector<Number> sums(rows_.size());
    for (size_t v = 0; v < rows_.size(); v++) {
      for (const int row : rows_[v]) sums[v] += duals[row];
    }
    return sums;
  }

 private:
  int original_size_;
  Neighbours graph_;
  std::vector<std::vector<int>> rows_;
};
