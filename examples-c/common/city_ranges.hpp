// A set of cities as runs of consecutive numbers. In the order of a CityTree, a large region takes few runs.
#pragma once

#include <algorithm>
#include <vector>

#include "graph.hpp"

class CityRanges {
 public:
  // The smaller side of the cut around `set`, among `count` cities.
  CityRanges(NodeSet set, int count) {
    std::sort(set.begin(), set.end());
    for (const int city : set) {
      toggle(city);
      toggle(city + 1);
    }
    size_ = int(set.size());
    if (2 * size_ < count || (2 * size_ == count && set[0] == 0)) return;
    toggle(count);
    if (limits_[0] == 0) {
      limits_.erase(limits_.begin());
    } else {
      limits_.insert(limits_.begin(), 0);
    }
    size_ = count - size_;
  }

  int size() const { return size_; }
  bool contains(int city) const {
    return (std::upper_bound(limits_.begin(), limits_.end(), city) - limits_.begin()) % 2;
  }
  bool operator<(const CityRanges& other) const { return limits_ < other.limits_; }
  bool operator==(const CityRanges& other) const { return limits_ == other.limits_; }

  // Calls `visit(first, end)` for each run, in order.
  template <class Visit>
  void for_each_run(Visit visit) const {
    for (size_t k = 0; k < limits_.size(); k += 2) visit(limits_[k], limits_[k + 1]);
  }

  template <class Visit>
  void for_each(Visit visit) const {
    for_each_run([&](int first, int end) {
      for (int city = first; city < end; city++) visit(city);
    });
  }

 private:
  void toggle(int limit) {
    if (!limits_.empty() && limits_.back() == limit) {
      limits_.pop_back();
    } else {
      limits_.push_back(limit);
    }
  }

  std::vector<int> limits_;  // where each run starts and ends
  int size_;
};
