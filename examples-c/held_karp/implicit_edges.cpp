// The subtour LP with rows and columns both behind oracles. Cities have the numbers of a CityTree here, an edge's tag
// holds its two ends, and a subtour row's tag is its place in a list.
#include <iostream>

#include "common/edge_lp.hpp"
#include "common/edge_pricer.hpp"
#include "common/sweep_cuts.hpp"
#include "held_karp.hpp"

namespace {

class ImplicitEdges : public SubtourLp {
 public:
  ImplicitEdges(olp::Solver& lp, const Instance& instance) : cities_(instance), loaded_(instance.size, {}) {
    load_first_edges(lp);
    set_edge_oracles(lp, loaded_, [this](const auto& x, const auto& one, const auto& tolerance, olp::Cuts& cuts) {
      for (CityRanges& set : sweep_cuts(x, one + one, tolerance)) add_subtour(std::move(set), cuts);
    });
    lp.set_float_pricer([this](const olp::Query& duals, olp::Offer& offer) {
      add_edges(EdgePricer(cities_, subtours_, duals).most_wanted(), offer);
    });
    lp.set_pricer([this](const olp::Query& duals, olp::Offer& offer) {
      EdgePricer pricer(cities_, subtours_, duals);
      const std::vector<EdgeTag> edges = pricer.exactly_wanted();
      add_edges(edges, offer);
      if (const auto gain = edges.empty() ? std::nullopt : pricer.most_gain()) offer.state_gain(*gain);
    });
    lp.set_entries([this](olp::Entries& entries) { fill(entries); });
  }

  std::pair<int, int> ends(int32_t column) const override {
    const auto [from, to] = loaded_.ends(column);
    return {cities_.original(from), cities_.original(to)};
  }

  // A dual w on x(δ(S)) >= 2 is the same as w on each city of S, and -2w on x(E(S)) <= |S| - 1.
  void print_row_duals(const olp::Result& result) const override {
    std::vector<olp::Rational> of_city(cities_.size());
    for (const auto& [city, value] : result.duals()) of_city[cities_.original(int(city))] = value;
    for (const olp::OracleDual& dual : result.oracle_duals()) {
      const Subtour& subtour = subtours_[dual.tag];
      NodeSet set;
      subtour.set.for_each([&](int city) { set.push_back(cities_.original(city)); });
      std::sort(set.begin(), set.end());
      for (const int city : set) of_city[city] += subtour.is_cut ? dual.value : 0;
      std::cout << "dual " << dual.value * (subtour.is_cut ? -2 : 1) << " set" << listed(set) << '\n';
    }
    for (int city = 0; city < cities_.size(); city++) {
      if (!of_city[city].is_zero()) std::cout << "dual " << of_city[city] << " city " << city + 1 << '\n';
    }
  }

 private:
  std::vector<int64_t> costs(const std::vector<EdgeTag>& edges) const {
    std::vector<int64_t> costs;
    for (const EdgeTag edge : edges) costs.push_back(cities_.distance(ends_of(edge).first, ends_of(edge).second));
    return costs;
  }

  void load_first_edges(olp::Solver& lp) {
    const std::vector<EdgeTag> edges = cities_.likely_edges();
    std::vector<int32_t> columns(edges.size());
    std::iota(columns.begin(), columns.end(), 0);
    lp.add_columns(costs(edges), 0, 1);
    lp.set_column_tags(columns, edges);
    loaded_ = EdgeList(cities_.size(), edges);
    for (int city = 0; city < cities_.size(); city++) lp.add_eq(loaded_.edges_at(city), 2);
  }

  // Given the degrees, the row can be written on the edges inside the set or on those that leave it.
  void add_subtour(CityRanges set, olp::Cuts& cuts) {
    const auto [inside, leaving] = loaded_.split(set);
    const bool is_cut = leaving.size() < inside.size();
    if (is_cut) {
      cuts.add_ge(leaving, 2, olp::Tag(subtours_.size()));
    } else {
      cuts.add_le(inside, set.size() - 1, olp::Tag(subtours_.size()));
    }
    subtours_.push_back({std::move(set), is_cut});
  }

  void add_edges(const std::vector<EdgeTag>& edges, olp::Offer& offer) const {
    for (const EdgeTag edge : edges) {
      const auto [from, to] = ends_of(edge);
      offer.add(edge, cities_.distance(from, to), std::vector<int32_t>{from, to}, olp::ones, 1);
    }
  }

  void fill(olp::Entries& entries) const {
    const EdgeList edges(cities_.size(), entries.column_tags());
    int32_t row = 0;
    for (const uint64_t tag : entries.row_tags()) {
      const auto [inside, leaving] = edges.split(subtours_[tag].set);
      const std::vector<int32_t>& columns = subtours_[tag].is_cut ? leaving : inside;
      if (!columns.empty()) entries.add(std::vector<int32_t>(columns.size(), row), columns);
      row++;
    }
  }

  const CityTree cities_;
  EdgeList loaded_;
  std::vector<Subtour> subtours_;  // by tag
};

}  // namespace

std::unique_ptr<SubtourLp> state_with_implicit_edges(olp::Solver& lp, const Instance& instance) {
  return std::make_unique<ImplicitEdges>(lp, instance);
}
