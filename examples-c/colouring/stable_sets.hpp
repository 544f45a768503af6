// Heavy stable sets: sets of vertices with no edge among them. Weights are integers whose sum is below 2 to the 62.
#pragma once

#include <cstdint>
#include <functional>
#include <random>
#include <vector>

#include "common/graph.hpp"

// The neighbours of each vertex, increasing. No vertex is its own.
using Neighbours = std::vector<NodeSet>;
using Weights = std::vector<int64_t>;

// Adds vertices until no more fit, those of least number first. The result is increasing.
NodeSet made_maximal(const Neighbours& graph, NodeSet set);

// Stable sets that hold each vertex once, by Brelaz's DSATUR.
std::vector<NodeSet> greedy_colouring(const Neighbours& graph);

// Some stable sets that weigh more than `threshold`, by tabu search. It may miss all of them.
std::vector<NodeSet> guess_heavy_sets(const Neighbours& graph, const Weights& weights, int64_t threshold,
                                      std::mt19937& random);

// Shows `take` stable sets that weigh more than the threshold, which `take` may raise: it returns the new one. Any
// stable set that weighs more than the last threshold has its vertices of positive weight inside one that was shown.
void search_heavy_sets(const Neighbours& graph, const Weights& weights, int64_t threshold,
                       const std::function<int64_t(const NodeSet&)>& take);
