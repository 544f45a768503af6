#include "pairs.hpp"

#include <map>

namespace {

// Above a half, the search tries the same colour first, which leads to colourings. Nearer 1, the other side gains more
// and this one less.
constexpr double kBestShare = 0.6;

}  // namespace

Pair undecided_pair(const std::vector<std::pair<NodeSet, double>>& weighted_sets) {
  std::map<uint64_t, double> shares;
  for (const auto& [set, weight] : weighted_sets) {
    for (size_t k = 0; k < set.size(); k++) {
      for (size_t l = 0; l < k; l++) shares[Pair{set[l], set[k]}.tag()] += weight;
    }
  }
  const auto merit = [](double share) { return std::min(share / kBestShare, (1 - share) / (1 - kBestShare)); };
  const auto is_worse = [&](const auto& a, const auto& b) { return merit(a.second) < merit(b.second); };
  return Pair::with_tag(std::max_element(shares.begin(), shares.end(), is_worse)->first);
}

BranchedGraph::BranchedGraph(const Neighbours& graph, const olp::Query& duals) : original_size_(int(graph.size())) {
  Graph<int> same{original_size_, {}};  // an edge's weight is its row
  std::vector<Pair> different;
  for (const int32_t row : duals.support()) {
    if (row < original_size_) continue;
    const Pair pair = Pair::with_tag(*duals.tag(row));
    if (duals[row].sign() > 0) same.edges.push_back({pair.u, pair.v, row});  // a lower side has a positive dual
    if (duals[row].sign() < 0) different.push_back(pair);
  }
  rows_ = components(same);
  std::vector<int> merged(graph.size());
  for (size_t k = 0; k < rows_.size(); k++) {
    for (const int v : rows_[k]) merged[v] = int(k);
  }
  for (const auto& [u, v, row] : same.edges) rows_[merged[u]].push_back(row);

  // No edge becomes a loop, since a pair is branched on only while some allowed set holds it.
  graph_.resize(rows_.size());
  for (int v = 0; v < original_size_; v++) {
    for (const int u : graph[v]) graph_[merged[v]].push_back(merged[u]);
  }
  for (const auto& [u, v] : different) graph_[merged[u]].push_back(merged[v]), graph_[merged[v]].push_back(merged[u]);
  if (same.edges.empty() && different.empty()) return;
  for (NodeSet& neighbours : graph_) {
    std::sort(neighbours.begin(), neighbours.end());
    neighbours.erase(std::unique(neighbours.begin(), neighbours.end()), neighbours.end());
  }
}

std::vector<int> BranchedGraph::rows_of(const NodeSet& set) const {
  std::vector<int> rows;
  for (const int v : set) rows.insert(rows.end(), rows_[v].begin(), rows_[v].end());
  std::sort(rows.begin(), rows.end());
  return rows;
}

NodeSet BranchedGraph::vertices_of(const NodeSet& set) const {
  NodeSet rows = rows_of(set);
  rows.erase(std::lower_bound(rows.begin(), rows.end(), original_size_), rows.end());
  return rows;
}
