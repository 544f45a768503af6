#include "stable_sets.hpp"

#include <algorithm>
#include <climits>

namespace {

// The moves of the tabu search for each vertex: after its first find, and in all. More find more, but cost more a call.
constexpr size_t kMovesAfterFind = 2, kMostMoves = 40;
// A vertex that has left the set stays out for this many moves, and up to as many again.
constexpr size_t kTenure = 5;

class Bits {
 public:
  explicit Bits(size_t size) : words_((size + 63) / 64) {}

  void add(int k) { words_[k / 64] |= uint64_t{1} << k % 64; }
  void remove(int k) { words_[k / 64] &= ~(uint64_t{1} << k % 64); }
  void keep(const Bits& other) {
    for (size_t w = 0; w < words_.size(); w++) words_[w] &= other.words_[w];
  }
  void remove(const Bits& other) {
    for (size_t w = 0; w < words_.size(); w++) words_[w] &= ~other.words_[w];
  }
  // -1 if there is none.
  int first() const {
    for (size_t w = 0; w < words_.size(); w++) {
      if (words_[w]) return int(64 * w) + __builtin_ctzll(words_[w]);
    }
    return -1;
  }

 private:
  std::vector<uint64_t> words_;
};

// The vertices of positive weight, each with the fewest neighbours among the rest, and of those the lightest
// neighbours. Covering in this order is exact on forests, and leaves the vertices that shut out most to be branched on.
NodeSet covering_order(const Neighbours& graph, const Weights& weights) {
  NodeSet order;
  std::vector<std::pair<int, int64_t>> shut_out(graph.size());
  for (int v = 0; v < int(graph.size()); v++) {
    if (weights[v] <= 0) continue;
    order.push_back(v);
    for (const int u : graph[v]) shut_out[u].first++, shut_out[u].second += weights[v];
  }
  for (auto next = order.begin(); next != order.end(); ++next) {
    std::iter_swap(next, std::min_element(next, order.end(), [&](int u, int v) { return shut_out[u] < shut_out[v]; }));
    for (const int u : graph[*next]) shut_out[u].first--, shut_out[u].second -= weights[*next];
  }
  return order;
}

// Branch and bound on the vertices of positive weight, renumbered. A stable set meets a clique at most once, so cliques
// with shares that cover each vertex's weight bound it by the sum of the shares.
class Search {
 public:
  Search(const Neighbours& graph, const Weights& weights, int64_t threshold,
         const std::function<int64_t(const NodeSet&)>& take)
      : threshold_(threshold),
        take_(take),
        vertices_(covering_order(graph, weights)),
        clique_candidates_(graph.size()) {
    std::vector<int> place(graph.size(), -1);
    for (size_t k = 0; k < vertices_.size(); k++) place[vertices_[k]] = int(k);
    for (const int v : vertices_) {
      weights_.push_back(weights[v]);
      neighbours_.emplace_back(vertices_.size());
      for (const int u : graph[v]) {
        if (place[u] >= 0) neighbours_.back().add(place[u]);
      }
    }
  }

  void run() {
    Bits all(vertices_.size());
    for (size_t k = 0; k < vertices_.size(); k++) all.add(int(k));
    extend(all, 0);
  }

 private:
  struct Branch {
    int vertex;
    int64_t bound;  // on a stable set of this vertex and the candidates that were covered before it
  };

  // The candidates that are not yet covered once the shares pass `slack`, in the order of their covering.
  std::vector<Branch> branches(Bits uncovered, int64_t slack) {
    std::vector<Branch> found;
    left_ = weights_;
    for (int64_t shares = 0; uncovered.first() >= 0;) {
      clique_.clear();
      clique_candidates_ = uncovered;
      int64_t share = INT64_MAX;
      for (int v; (v = clique_candidates_.first()) >= 0; clique_candidates_.keep(neighbours_[v])) {
        clique_.push_back(v);
        share = std::min(share, left_[v]);
      }
      shares += share;
      for (const int v : clique_) {
        if ((left_[v] -= share) > 0) continue;
        uncovered.remove(v);
        if (shares > slack) found.push_back({v, shares});
      }
    }
    return found;
  }

  void extend(Bits candidates, int64_t weight) {
    if (candidates.first() < 0 && weight > threshold_) threshold_ = take_(chosen_);
    const std::vector<Branch> order = branches(candidates, threshold_ - weight);
    for (auto branch = order.rbegin(); branch != order.rend() && weight + branch->bound > threshold_; ++branch) {
      candidates.remove(branch->vertex);
      Bits rest = candidates;
      rest.remove(neighbours_[branch->vertex]);
      chosen_.push_back(vertices_[branch->vertex]);
      extend(std::move(rest), weight + weights_[branch->vertex]);
      chosen_.pop_back();
    }
  }

  int64_t threshold_;
  const std::function<int64_t(const NodeSet&)>& take_;
  NodeSet vertices_, chosen_;  // in the caller's numbers
  Weights weights_;
  std::vector<Bits> neighbours_;
  // Room for branches().
  Weights left_;
  NodeSet clique_;
  Bits clique_candidates_;
};

}  // namespace

NodeSet made_maximal(const Neighbours& graph, NodeSet set) {
  std::vector<bool> is_barred(graph.size());
  const auto bar = [&](int v) {
    is_barred[v] = true;
    for (const int u : graph[v]) is_barred[u] = true;
  };
  std::for_each(set.begin(), set.end(), bar);
  for (int v = 0; v < int(graph.size()); v++) {
    if (is_barred[v]) continue;
    set.push_back(v);
    bar(v);
  }
  std::sort(set.begin(), set.end());
  return set;
}

// The next vertex is the one that sees the most colours, and of those the one with the most neighbours.
std::vector<NodeSet> greedy_colouring(const Neighbours& graph) {
  std::vector<NodeSet> colours;
  std::vector<std::vector<bool>> is_seen;  // by colour and vertex
  std::vector<std::pair<int, size_t>> urgency;
  for (const NodeSet& neighbours : graph) urgency.emplace_back(0, neighbours.size());
  for (size_t turn = 0; turn < graph.size(); turn++) {
    const int v = int(std::max_element(urgency.begin(), urgency.end()) - urgency.begin());
    size_t colour = 0;
    while (colour < colours.size() && is_seen[colour][v]) colour++;
    if (colour == colours.size()) colours.emplace_back(), is_seen.emplace_back(graph.size());
    colours[colour].push_back(v);
    urgency[v].first = INT_MIN;
    for (const int u : graph[v]) {
      urgency[u].first += !is_seen[colour][u];
      is_seen[colour][u] = true;
    }
  }
  return colours;
}

// Each move brings in the vertex that gains most, and drops its neighbours.
std::vector<NodeSet> guess_heavy_sets(const Neighbours& graph, const Weights& weights, int64_t threshold,
                                      std::mt19937& random) {
  NodeSet vertices;
  for (int v = 0; v < int(graph.size()); v++) {
    if (weights[v] > 0) vertices.push_back(v);
  }
  Weights gain = weights;
  std::vector<char> is_in(graph.size());
  std::vector<size_t> barred_until(graph.size());
  int64_t weight = 0;
  const auto flip = [&](int v) {
    const int64_t change = (is_in[v] ^= 1) ? weights[v] : -weights[v];
    weight += change;
    for (const int u : graph[v]) gain[u] -= change;
  };

  std::vector<NodeSet> found;
  for (size_t move = 0, end = kMostMoves * vertices.size(); move < end; move++) {
    int best = -1;
    for (const int v : vertices) {
      if (!is_in[v] && barred_until[v] <= move && (best < 0 || gain[v] > gain[best])) best = v;
    }
    if ((best < 0 || gain[best] <= 0) && weight > threshold) {
      if (found.empty()) end = move + kMovesAfterFind * vertices.size();
      found.emplace_back();
      std::copy_if(vertices.begin(), vertices.end(), std::back_inserter(found.back()), [&](int v) { return is_in[v]; });
      threshold = weight;
    }
    // A random vertex, at the start and now and then, leads to other parts of the graph.
    if (best < 0 || move == 0 || (gain[best] <= 0 && random() % 10 == 0)) best = vertices[random() % vertices.size()];
    if (is_in[best]) continue;
    for (const int u : graph[best]) {
      if (!is_in[u]) continue;
      flip(u);
      barred_until[u] = move + kTenure + random() % (kTenure + 1);
    }
    flip(best);
  }
  return found;
}

void search_heavy_sets(const Neighbours& graph, const Weights& weights, int64_t threshold,
                       const std::function<int64_t(const NodeSet&)>& take) {
  Search(graph, weights, threshold, take).run();
}
