// Separates blossoms, and the combs that are blossoms of a shrunk graph.
#pragma once

#include <functional>
#include <random>
#include <set>
#include <tuple>
#include <vector>

#include "common/graph.hpp"

// An odd number of disjoint teeth, each with cities inside and outside the handle. A blossom has two cities a tooth.
// Floats only choose the sets: every tour satisfies
//   x(E(handle)) + sum of x(E(tooth)) <= |handle| + sum of (|tooth| - 1) - (teeth + 1) / 2.
struct Comb {
  NodeSet handle;
  std::set<NodeSet> teeth;

  bool operator<(const Comb& other) const { return std::tie(handle, teeth) < std::tie(other.handle, other.teeth); }
};

using Distance = std::function<double(int, int)>;

// Combs that `x` violates, which must satisfy the degree and subtour rows. Looks for blossoms, after Letchford, Reinelt
// and Theis, in the graph and as its tight sets shrink, nearest first: a blossom that splits a cluster is evaded at no
// cost, and one of whole clusters is not. If there is none, shrinks at random, up to `attempts` times.
std::set<Comb> violated_combs(const Graph<double>& x, const Distance& distance, int attempts, std::mt19937& random);
