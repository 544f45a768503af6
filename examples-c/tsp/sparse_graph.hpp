// Some of the edges of a complete graph as the columns of an LP, with the members of CompleteGraph.
#pragma once

#include <cstdint>
#include <utility>

#include "common/graph.hpp"

class SparseGraph {
 public:
  SparseGraph(int node_count, bool is_directed) : size(node_count), directed(is_directed), at_(size) {}

  void add_edge(std::pair<int, int> ends) {
    const auto [from, to] = ends;
    at_[from].push_back(edge_count());
    at_[to].push_back(edge_count());
    ends_.emplace_back(from, to);
  }

  int32_t edge_count() const { return int32_t(ends_.size()); }
  std::pair<int, int> ends(int32_t column) const { return ends_[column]; }

  std::vector<int32_t> edges_inside(const NodeSet& set) const {
    std::vector<int32_t> columns;
    for (const int v : set) {
      for (const int32_t column : at_[v]) {
        const auto [from, to] = ends_[column];
        if (from == v && std::binary_search(set.begin(), set.end(), to)) columns.push_back(column);
      }
    }
    return columns;
  }

  std::vector<int32_t> edges_at(int v, bool entering) const {
    std::vector<int32_t> columns;
    for (const int32_t column : at_[v]) {
      if (!directed || entering == (ends_[column].second == v)) columns.push_back(column);
    }
    return columns;
  }

  const int size;
  const bool directed;

 private:
  std::vector<std::vector<int32_t>> at_;
  std::vector<std::pair<int, int>> ends_;
};
