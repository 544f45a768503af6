// Finds light cuts in a large sparse graph in about linear time, by one growing sink, after Hao and Orlin.
//
// Each node in turn sends the threshold's worth of flow to the sink, and is then shrunk into it. If the flow does not
// get through, what it reached is a light cut. None is missed: the first node to join from the far side of a light cut
// cannot send enough. The flow of earlier nodes stays, and leaves most later ones a short way back.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "city_ranges.hpp"
#include "shrinking.hpp"

template <class Weight>
class SinkSweep {
 public:
  // Room of `noise` or less counts as none.
  SinkSweep(const Graph<Weight>& graph, const Weight& noise)
      : noise_(noise), starts_(graph.size + 1), arcs_(2 * graph.edges.size()), nodes_(graph.size) {
    for (const auto& edge : graph.edges) starts_[edge.u]++, starts_[edge.v]++;
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (const auto& [u, v, weight] : graph.edges) {
      const int forth = --starts_[u], back = --starts_[v];
      arcs_[forth] = {v, back, weight};
      arcs_[back] = {u, forth, weight};
    }
  }

  // Calls `found` with the component of `root`, unless it has been swept, and with light cuts inside it.
  template <class Found>
  void sweep(int root, const Weight& enough, Found found) {
    if (nodes_[root].is_listed) return;
    NodeSet order{root};
    nodes_[root].is_listed = true;
    for (size_t next = 0; next < order.size(); next++) {
      const int v = order[next];
      if (v != root && !sends(v, enough)) found(reached_);
      nodes_[v].is_in_sink = true;
      for (int arc = starts_[v]; arc < starts_[v + 1]; arc++) {
        if (!std::exchange(nodes_[arcs_[arc].to].is_listed, true)) order.push_back(arcs_[arc].to);
      }
    }
    found(order);
  }

 private:
  struct Arc {
    int to = 0, reverse = 0;
    Weight room = 0;
  };
  struct Node {
    bool is_listed = false, is_in_sink = false;
    int64_t search = 0;  // the last one that reached it
    int arc_in = 0;
  };

  bool sends(int source, Weight left) {
    while (noise_ < left) {
      const int last = path_from(source);
      if (last < 0) return false;
      Weight flow = arcs_[last].room;
      const auto along_path = [&](auto visit) {
        for (int arc = last; arc >= 0; arc = nodes_[arcs_[arcs_[arc].reverse].to].arc_in) visit(arcs_[arc]);
      };
      along_path([&](const Arc& arc) { flow = std::min(flow, arc.room); });
      along_path([&](Arc& arc) { arc.room -= flow, arcs_[arc.reverse].room += flow; });
      left -= flow;
    }
    return true;
  }

  // The last arc of a shortest path with room to the sink, or -1.
  int path_from(int source) {
    reached_.assign(1, source);
    nodes_[source].search = ++searches_;
    nodes_[source].arc_in = -1;
    for (size_t next = 0; next < reached_.size(); next++) {
      for (int arc = starts_[reached_[next]], end = starts_[reached_[next] + 1]; arc < end; arc++) {
        Node& node = nodes_[arcs_[arc].to];
        if (node.search == searches_ || !(noise_ < arcs_[arc].room)) continue;
        if (node.is_in_sink) return arc;
        node.search = searches_;
        node.arc_in = arc;
        reached_.push_back(arcs_[arc].to);
      }
    }
    return -1;
  }

  const Weight noise_;
  std::vector<int> starts_;  // of each node's arcs
  std::vector<Arc> arcs_;
  std::vector<Node> nodes_;
  NodeSet reached_;
  int64_t searches_ = 0;
};

// Distinct cuts lighter than about `threshold - tolerance`. With exact weights and no tolerance, all are lighter, and
// there is at least one if the graph has any.
template <class Weight>
std::vector<CityRanges> sweep_cuts(const Graph<Weight>& graph, const Weight& threshold, const Weight& tolerance) {
  const Weight light = threshold - tolerance, noise = tolerance / Weight(1000);
  Shrinking<Weight> shrunk(graph);
  shrunk.shrink(light, noise);
  SinkSweep<Weight> sweep(shrunk.graph(), noise);
  std::vector<CityRanges> cuts;
  for (int root = 0; root < shrunk.graph().size; root++) {
    sweep.sweep(root, light, [&](const NodeSet& nodes) {
      if (int(nodes.size()) < shrunk.graph().size) cuts.emplace_back(shrunk.expand(nodes), graph.size);
    });
  }
  std::sort(cuts.begin(), cuts.end());
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
  return cuts;
}
