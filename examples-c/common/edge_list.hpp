// Some edges of a complete graph, numbered by their places in a list.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "city_ranges.hpp"

// An edge as one number, which is its tag in the solver.
using EdgeTag = uint64_t;
inline EdgeTag edge_between(int a, int b) { return EdgeTag(std::min(a, b)) << 32 | EdgeTag(std::max(a, b)); }
inline std::pair<int, int> ends_of(EdgeTag edge) { return {int(edge >> 32), int(edge & 0xffffffff)}; }

class EdgeList {
 public:
  int size;  // the number of cities

  EdgeList(int city_count, const std::vector<EdgeTag>& edges) : size(city_count) { append(edges); }

  void append(const std::vector<EdgeTag>& edges);
  int32_t edge_count() const { return int32_t(edges_.size()); }
  std::pair<int, int> ends(int32_t place) const { return ends_of(edges_[place]); }
  std::vector<int32_t> edges_at(int city) const;
  // The edges with both ends in the set, and those with one.
  std::pair<std::vector<int32_t>, std::vector<int32_t>> split(const CityRanges& set) const;

 private:
  struct Link {
    int to;
    int32_t edge;
  };

  std::vector<EdgeTag> edges_;
  std::vector<int> starts_;  // of each city's links
  std::vector<Link> links_;
};
