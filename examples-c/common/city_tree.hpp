// A k-d tree on the cities of an instance with coordinates. It numbers them anew, so that each box holds a run.
#pragma once

#include <vector>

#include "edge_list.hpp"
#include "tsplib.hpp"

class CityTree {
 public:
  // A node of the tree, which holds the cities from `first` up to `end`.
  struct Box {
    int index, first, end;

    bool is_city() const { return end - first == 1; }
    int middle() const { return (first + end) / 2; }
    Box low() const { return {index + 1, first, middle()}; }
    Box high() const { return {index + 2 * (middle() - first), middle(), end}; }
    // Its halves, the one nearer to `city` in number first.
    std::pair<Box, Box> halves(int city) const {
      return city < middle() ? std::pair(low(), high()) : std::pair(high(), low());
    }
  };

  explicit CityTree(const Instance& instance);

  int size() const { return int(originals_.size()); }
  int box_count() const { return 2 * size() - 1; }
  Box root() const { return {0, 0, size()}; }
  int original(int city) const { return originals_[city]; }
  int64_t distance(int from, int to) const { return instance_.distance(originals_[from], originals_[to]); }
  // No city in the box is nearer, under the instance's own rounding.
  int64_t least_distance(int city, const Box& box) const;

  // A tour, which makes the LP feasible, and from each city the edges to its nearest and to the nearest in each
  // quadrant.
  std::vector<EdgeTag> likely_edges() const;

 private:
  struct Corners {
    Point low, high;
  };

  void build(const Box& box, const std::vector<Point>& places);
  template <class MayHold>
  void find_nearest(int city, const Box& box, MayHold may_hold, size_t count,
                    std::vector<std::pair<int64_t, int>>& nearest) const;

  const Instance& instance_;
  std::vector<int> originals_;
  std::vector<Point> places_;     // by city
  std::vector<Corners> corners_;  // by box
};
