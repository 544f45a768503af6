// Holds the searches for heavy stable sets to enumeration, on random graphs with ties, zeros and negative weights.
#include "colouring/stable_sets.cpp"

#include "expect.hpp"

namespace {

int64_t weight_of(const Neighbours& graph, const Weights& weights, const NodeSet& set) {
  int64_t weight = 0;
  for (const int v : set) {
    weight += weights[v];
    expect(std::count(set.begin(), set.end(), v) == 1, "a set has each vertex once");
    for (const int u : graph[v]) expect(!std::count(set.begin(), set.end(), u), "a set is stable");
  }
  return weight;
}

// Every stable set of positive weights that holds `set` and otherwise only vertices from `next` on.
void enumerate(const Neighbours& graph, const Weights& weights, NodeSet set, int next, std::vector<NodeSet>& all) {
  all.push_back(set);
  for (int v = next; v < int(graph.size()); v++) {
    const auto& near = graph[v];
    if (weights[v] <= 0 || std::find_first_of(set.begin(), set.end(), near.begin(), near.end()) != set.end()) continue;
    set.push_back(v);
    enumerate(graph, weights, set, v + 1, all);
    set.pop_back();
  }
}

}  // namespace

int main() {
  std::mt19937 random(1);
  int guessed = 0;
  for (int round = 0; round < 300; round++) {
    const int size = round % 10 ? int(random() % 14) : 90, density = size > 14 ? 7 : int(random() % 10);
    Neighbours graph(size);
    Weights weights;
    for (int v = 0; v < size; v++) {
      weights.push_back(int64_t(random() % (round % 2 ? 6 : 100)) - 1);
      for (int u = 0; u < v; u++) {
        if (int(random() % 10) < density) graph[u].push_back(v), graph[v].push_back(u);
      }
    }
    std::vector<NodeSet> all, shown;
    enumerate(graph, weights, {}, 0, all);
    int64_t most = 0, found = 0;
    for (const NodeSet& set : all) most = std::max(most, weight_of(graph, weights, set));

    search_heavy_sets(graph, weights, 0, [&](const NodeSet& set) { return found = weight_of(graph, weights, set); });
    expect(found == most, "a rising threshold ends at the greatest weight");

    const int64_t threshold = most * 3 / 4;
    search_heavy_sets(graph, weights, threshold, [&](const NodeSet& set) {
      expect(weight_of(graph, weights, set) > threshold, "only heavy sets are shown");
      shown.push_back(made_maximal(graph, set));
      weight_of(graph, weights, shown.back());
      return threshold;
    });
    for (const NodeSet& set : all) {
      const auto holds = [&](const NodeSet& big) {
        return std::includes(big.begin(), big.end(), set.begin(), set.end());
      };
      const bool is_heavy = weight_of(graph, weights, set) > threshold;
      expect(!is_heavy || std::any_of(shown.begin(), shown.end(), holds), "each heavy set is inside one that is shown");
    }
    for (const NodeSet& set : guess_heavy_sets(graph, weights, threshold, random)) {
      expect(weight_of(graph, weights, set) > threshold, "a guess is heavy");
      guessed++;
    }
  }
  expect(guessed > 200, "the tabu search finds most");
}
