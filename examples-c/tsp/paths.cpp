#include "paths.hpp"

#include <deque>
#include <utility>

namespace {

// Teeth that grow along lighter edges give more handles, but less violation for each.
constexpr double kLeastWeights[] = {0.999, 0.7, 0.499};

}  // namespace

PathRow::PathRow(const Comb& comb, const Graph<double>& x, double least) : depth_(x.size), tooth_(x.size, -1) {
  std::vector<bool> in_handle(x.size);
  for (const int city : comb.handle) in_handle[city] = true;
  std::vector<std::deque<NodeSet>> paths;  // each tooth in parts, from inside the handle to outside
  for (const NodeSet& tooth : comb.teeth) {
    std::deque<NodeSet> parts(2);
    for (const int city : tooth) parts[!in_handle[city]].push_back(city), tooth_[city] = int(paths.size());
    paths.push_back(std::move(parts));
  }
  std::vector<NodeSet> links(x.size);
  std::vector<double> across(paths.size());
  for (const auto& [u, v, weight] : x.edges) {
    if (weight > least) links[u].push_back(v), links[v].push_back(u);
    if (tooth_[u] >= 0 && tooth_[u] == tooth_[v] && in_handle[u] != in_handle[v]) across[tooth_[u]] += weight;
  }

  const auto grow = [&](int tooth, bool inwards) {
    std::deque<NodeSet>& parts = paths[tooth];
    for (const int city : inwards ? parts.front() : parts.back()) {
      for (const int next : links[city]) {
        if (tooth_[next] >= 0 || in_handle[next] != inwards) continue;
        tooth_[next] = tooth;
        parts.insert(inwards ? parts.begin() : parts.end(), NodeSet{next});
        return true;
      }
    }
    return false;
  };
  // They take turns, since two teeth may lie on one path.
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (int tooth = 0; tooth < int(paths.size()); tooth++) {
      for (const bool inwards : {false, true}) has_grown |= across[tooth] > least && grow(tooth, inwards);
    }
  }

  // The row is valid whatever the teeth have taken: the handles differ only inside them.
  for (const auto& parts : paths) handles_ = std::max(handles_, int(parts.size()) - 1);
  for (const int city : comb.handle) depth_[city] = handles_;
  for (const auto& parts : paths) {
    const int steps = int(parts.size()) - 1;
    NodeSet cities;
    for (int step = 0; step <= steps; step++) {
      for (const int city : parts[step]) depth_[city] = handles_ - step * handles_ / steps, cities.push_back(city);
    }
    std::sort(cities.begin(), cities.end());
    teeth_.push_back(std::move(cities));
    weights_.push_back((handles_ + steps - 1) / steps);
  }
}

NodeSet PathRow::largest_handle() const {
  NodeSet cities;
  for (int city = 0; city < int(depth_.size()); city++) {
    if (is_in_handle(city)) cities.push_back(city);
  }
  return cities;
}

int PathRow::right_side() const {
  int side = std::accumulate(depth_.begin(), depth_.end(), 0) - handles_ * int(teeth_.size() + 1) / 2;
  for (size_t k = 0; k < teeth_.size(); k++) side += weights_[k] * int(teeth_[k].size() - 1);
  return side;
}

std::vector<PathRow> best_path_rows(const std::set<Comb>& combs, const Graph<double>& x, size_t most) {
  std::set<std::pair<double, PathRow>> by_slack;
  for (const Comb& comb : combs) {
    std::set<std::pair<double, PathRow>> choices;
    for (const double least : kLeastWeights) {
      PathRow row(comb, x, least);
      double slack = row.right_side();
      for (const auto& [u, v, weight] : x.edges) slack -= weight * row.coefficient(u, v);
      if (slack < 0) choices.emplace(slack, std::move(row));
    }
    if (!choices.empty()) by_slack.insert(*choices.begin());
  }
  std::vector<PathRow> rows;
  for (const auto& entry : by_slack) {
    if (rows.size() < most) rows.push_back(entry.second);
  }
  return rows;
}
