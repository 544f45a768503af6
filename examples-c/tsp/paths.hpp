// Strengthens a comb to a path inequality, after Cornuejols, Fonlupt and Naddef, and Fleischmann.
//
// Where a tooth lies on a long path of the point, the handle could cut that path anywhere, and the point evades each of
// those combs cheaply. One row with nested handles, which slide along all the paths, stands for them all.
#pragma once

#include <tuple>

#include "combs.hpp"

// Every tour gives the edges' coefficients a sum of at most the right side.
class PathRow {
 public:
  // Makes the comb's teeth grow along the edges of `x` that weigh more than `least`. Along edges of weight 1, each
  // handle is as violated as the comb's.
  PathRow(const Comb& comb, const Graph<double>& x, double least);

  // Each edge with a coefficient is inside the largest handle or a tooth. The sets are increasing.
  NodeSet largest_handle() const;
  const std::vector<NodeSet>& teeth() const { return teeth_; }
  bool is_in_handle(int city) const { return depth_[city] > 0; }

  int coefficient(int u, int v) const {
    return std::min(depth_[u], depth_[v]) + (tooth_[u] >= 0 && tooth_[u] == tooth_[v] ? weights_[tooth_[u]] : 0);
  }
  int right_side() const;

  bool operator<(const PathRow& other) const { return std::tie(depth_, teeth_) < std::tie(other.depth_, other.teeth_); }

 private:
  int handles_ = 1;
  std::vector<int> depth_, tooth_;  // by city: the handles that hold it, and its tooth or -1
  std::vector<NodeSet> teeth_;
  std::vector<int> weights_;  // by tooth: no more handles than this cut it in the same place
};

// The rows of these combs that `x` violates most, each once.
std::vector<PathRow> best_path_rows(const std::set<Comb>& combs, const Graph<double>& x, size_t most);
