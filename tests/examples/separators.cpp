// Holds the examples' separators and tour heuristic to enumeration, on small random graphs.
#include <random>

#include "common/complete_graph.hpp"
#include "common/min_cut.hpp"
#include "common/odd_cuts.hpp"
#include "common/sweep_cuts.hpp"
#include "common/tour.hpp"
#include "expect.hpp"

namespace {

int64_t cut_weight(const Graph<int64_t>& graph, unsigned set) {
  int64_t weight = 0;
  for (const auto& edge : graph.edges) weight += ((set >> edge.u ^ set >> edge.v) & 1) * edge.weight;
  return weight;
}

// Tries the thresholds on either side of the lightest cut among the sets that `counts` allows.
template <class Separate, class Counts>
void expect_exact_separation(const Graph<int64_t>& graph, Separate separate, Counts counts) {
  int64_t lightest = INT64_MAX;
  for (unsigned set = 1; set + 1 < 1u << graph.size; set++) {
    if (counts(__builtin_popcount(set))) lightest = std::min(lightest, cut_weight(graph, set));
  }
  if (lightest > 0) expect(separate(graph, lightest, 0).empty(), "no cut is found where there is none");
  const std::set<NodeSet> cuts = separate(graph, lightest + 1, 0);
  expect(!cuts.empty(), "a cut is found where there is one");
  for (const NodeSet& shore : cuts) {
    unsigned set = 0;
    for (const int v : shore) set |= 1u << v;
    expect(counts(int(shore.size())) && 2 * int(shore.size()) <= graph.size, "a cut comes as its smaller shore");
    expect(cut_weight(graph, set) == lightest, "every cut found is below the threshold");
  }
}

std::set<NodeSet> swept_cuts(const Graph<int64_t>& graph, int64_t threshold, int64_t tolerance) {
  std::set<NodeSet> cuts;
  for (const CityRanges& ranges : sweep_cuts(graph, threshold, tolerance)) {
    NodeSet set;
    ranges.for_each([&](int city) { set.push_back(city); });
    expect(int(set.size()) == ranges.size() && ranges.contains(set.back()), "ranges hold their cities");
    cuts.insert(set);
  }
  return cuts;
}

void separators_agree_with_enumeration(std::mt19937& random) {
  Graph<int64_t> graph{2 + 2 * int(random() % 5), {}};
  for (int count = int(random() % (5 * graph.size)); count > 0; count--) {
    const int u = int(random() % graph.size), v = int(random() % graph.size);
    if (u != v) graph.edges.push_back({u, v, 1 + int64_t(random() % 4)});
  }
  expect_exact_separation(graph, light_cuts<int64_t>, [](int size) { return size > 0; });
  expect_exact_separation(graph, swept_cuts, [](int size) { return size > 0; });
  expect_exact_separation(graph, light_odd_cuts<int64_t>, [](int size) { return size % 2 == 1; });
}

void columns_are_numbered_in_order(const CompleteGraph& graph) {
  int32_t next = 0;
  graph.for_each_edge(graph.nodes(), [&](int from, int to) {
    expect(graph.column(from, to) == next && graph.ends(next) == std::pair(from, to), "columns follow the edges");
    next++;
  });
  expect(next == graph.edge_count(), "every edge has a column");
}

void small_tours_are_optimal(uint64_t seed) {
  const Instance instance = random_instance(8, seed);
  int kicks = 500;
  const Tour found = find_good_tour(instance, [&] { return kicks-- > 0; });
  Tour tour = CompleteGraph{instance.size, false}.nodes();
  expect(std::is_permutation(found.begin(), found.end(), tour.begin(), tour.end()), "a tour visits each city once");
  int64_t shortest = INT64_MAX;
  do {
    shortest = std::min(shortest, tour_length(instance, tour));
  } while (std::next_permutation(tour.begin() + 1, tour.end()));
  expect(tour_length(instance, found) == shortest, "the heuristic finds the best tour of 8 cities");
}

}  // namespace

int main() {
  std::mt19937 random;
  for (int trial = 0; trial < 5000; trial++) separators_agree_with_enumeration(random);
  for (const bool directed : {false, true}) columns_are_numbered_in_order({2000, directed});
  for (uint64_t seed = 0; seed < 20; seed++) small_tours_are_optimal(seed);
}
