#include "edge_list.hpp"

#include <numeric>

void EdgeList::append(const std::vector<EdgeTag>& edges) {
  edges_.insert(edges_.end(), edges.begin(), edges.end());
  starts_.assign(size + 1, 0);
  for (const EdgeTag edge : edges_) starts_[ends_of(edge).first]++, starts_[ends_of(edge).second]++;
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  links_.resize(2 * edges_.size());
  for (int32_t edge = edge_count() - 1; edge >= 0; edge--) {
    const auto [from, to] = ends(edge);
    links_[--starts_[from]] = {to, edge};
    links_[--starts_[to]] = {from, edge};
  }
}

std::vector<int32_t> EdgeList::edges_at(int city) const {
  std::vector<int32_t> edges;
  for (int link = starts_[city]; link < starts_[city + 1]; link++) edges.push_back(links_[link].edge);
  return edges;
}

std::pair<std::vector<int32_t>, std::vector<int32_t>> EdgeList::split(const CityRanges& set) const {
  std::vector<int32_t> inside, leaving;
  set.for_each_run([&](int first, int end) {
    for (int link = starts_[first]; link < starts_[end]; link++) {
      const auto [to, edge] = links_[link];
      if ((to < first || to >= end) && !set.contains(to)) {
        leaving.push_back(edge);
      } else if (to == ends(edge).second) {
        inside.push_back(edge);
      }
    }
  });
  return {std::move(inside), std::move(leaving)};
}
