// Shrinks a large graph in a few linear passes, so that it keeps a light cut if it had one, after Padberg and Rinaldi.
#pragma once

#include <utility>
#include <vector>

#include "graph.hpp"

// A node with half of its degree on one edge may join that neighbour: taking it across a cut to the neighbour's side
// makes the cut no heavier. That argument misses only the node's own cut, so a light node joins no other.
template <class Weight>
class Shrinking {
 public:
  explicit Shrinking(const Graph<Weight>& graph) : graph_(graph), members_(graph.size) {
    for (int v = 0; v < graph.size; v++) members_[v] = {v};
  }

  const Graph<Weight>& graph() const { return graph_; }

  // The original nodes that these stand for.
  NodeSet expand(const NodeSet& nodes) const {
    NodeSet set;
    for (const int v : nodes) set.insert(set.end(), members_[v].begin(), members_[v].end());
    return set;
  }

  // Nodes whose degree is below `light` stay as they are, since growing them only gives the same cut again and again.
  void shrink(const Weight& light, const Weight& tolerance) {
    constexpr int kNodesPerMerge = 50;  // a pass that merges less is the last
    for (int before = graph_.size;; before = graph_.size) {
      merge(choose_leaders(light, tolerance));
      if (kNodesPerMerge * (before - graph_.size) < before) return;
    }
  }

 private:
  // The node that each one joins, which is one that joins no other.
  std::vector<int> choose_leaders(const Weight& light, const Weight& tolerance) const {
    std::vector<Weight> degree(graph_.size, Weight(0));
    for (const auto& [u, v, weight] : graph_.edges) degree[u] += weight, degree[v] += weight;
    std::vector<int> leader(graph_.size, -1);
    for (const auto& [u, v, weight] : graph_.edges) {
      if (degree[u] < light || degree[v] < light) continue;
      for (const auto& [from, to] : {std::pair(u, v), std::pair(v, u)}) {
        if (leader[from] >= 0 || weight + weight + tolerance < degree[from]) continue;
        if (leader[to] < 0) leader[to] = to;
        leader[from] = leader[to];
      }
    }
    for (int v = 0; v < graph_.size; v++) leader[v] = leader[v] < 0 ? v : leader[v];
    return leader;
  }

  void merge(const std::vector<int>& leader) {
    std::vector<int> number(graph_.size);
    int count = 0;
    for (int v = 0; v < graph_.size; v++) number[v] = leader[v] == v ? count++ : -1;
    std::vector<NodeSet> members(count);
    for (int v = 0; v < graph_.size; v++) {
      NodeSet& all = members[number[leader[v]]];
      if (all.size() < members_[v].size()) all.swap(members_[v]);
      all.insert(all.end(), members_[v].begin(), members_[v].end());
    }
    std::vector<Edge<Weight>> edges;
    for (auto& [u, v, weight] : graph_.edges) {
      const auto [low, high] = std::minmax(number[leader[u]], number[leader[v]]);
      if (low != high) edges.push_back({low, high, std::move(weight)});
    }
    const auto ends = [](const Edge<Weight>& edge) { return std::pair(edge.u, edge.v); };
    std::sort(edges.begin(), edges.end(), [&](const auto& a, const auto& b) { return ends(a) < ends(b); });
    graph_ = {count, {}};
    members_ = std::move(members);
    for (auto& edge : edges) {
      if (!graph_.edges.empty() && ends(graph_.edges.back()) == ends(edge)) {
        graph_.edges.back().weight += edge.weight;
      } else {
        graph_.edges.push_back(std::move(edge));
      }
    }
  }

  Graph<Weight> graph_;
  std::vector<NodeSet> members_;
};
