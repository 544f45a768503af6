// The fractional chromatic number: the least total weight on stable sets that covers each vertex at least once.
//
// The LP has a column for every stable set, and a set is wanted if its vertices' duals sum to more than its cost of 1.
#include <cmath>
#include <iostream>

#include "common/column_names.hpp"
#include "common/report.hpp"
#include "dimacs.hpp"

namespace {

// Duals that are no machine words are scaled so that they sum to this, and rounded.
constexpr int64_t kScaledSum = int64_t{1} << 52;
// A set must gain this much in doubles to be worth a pivot. The exact pricer finds the rest.
constexpr double kLeastGain = 1e-7;

class Pricing {
 public:
  explicit Pricing(const Neighbours& graph) : graph_(graph) {}

  // These columns make the LP feasible.
  void load_greedy_colouring(olp::Solver& lp) {
    for (const NodeSet& colour : greedy_colouring(graph_)) {
      const NodeSet set = made_maximal(graph_, colour);
      lp.set_column_tags(lp.add_column(1, 0, olp::none, set), {sets_.tag_of(set)});
    }
  }

  void guess(const olp::Query& duals, olp::Offer& offer) {
    const std::vector<double> y = duals.dense_doubles();
    double sum = 1;
    for (const double dual : y) sum += std::abs(dual);
    const double scale = double(kScaledSum) / sum, cost = duals.is_ray() ? 0 : 1;
    Weights weights;
    for (const double dual : y) weights.push_back(int64_t(dual * scale));
    for (const NodeSet& set : guess_heavy_sets(graph_, weights, int64_t((cost + kLeastGain) * scale), random_)) {
      add(offer, set);
    }
  }

  // The search runs in machine words. Duals that do not fit are rounded up, so that it misses no wanted set, and each
  // set that it finds is weighed exactly.
  void price_exactly(const olp::Query& duals, olp::Offer& offer) {
    Weights weights(graph_.size());
    olp::Rational scale;
    if (const auto words = duals.dense_integers()) {
      weights = words->numerators;
      scale = duals.is_ray() ? 1 : words->denominator;
    } else {
      const olp::SparseVector y = duals.values();
      olp::Rational sum = 1;
      for (const olp::Entry& dual : y) sum += abs(dual.value);
      scale = kScaledSum / sum;
      for (const olp::Entry& dual : y) weights[dual.index] = (dual.value * scale).ceil().to_int64();
    }
    olp::Rational heaviest = duals.is_ray() ? 0 : 1;
    const auto threshold = [&] { return (heaviest * scale).floor().to_int64(); };
    search_heavy_sets(graph_, weights, threshold(), [&](const NodeSet& set) {
      if (const olp::Rational weight = duals.activity(set); weight > heaviest) {
        heaviest = weight;
        add(offer, set);
      }
      return threshold();
    });
    if (!duals.is_ray()) offer.state_factor(heaviest);
  }

  const NodeSet& set_with_tag(uint64_t tag) const { return sets_[tag]; }

 private:
  // No dual is negative, so more vertices never hurt.
  void add(olp::Offer& offer, const NodeSet& found) {
    const NodeSet set = made_maximal(graph_, found);
    offer.add(sets_.tag_of(set), 1, set);
  }

  const Neighbours& graph_;
  ColumnNames<NodeSet> sets_;
  std::mt19937 random_;
};

int colouring(const CommandLine& command) {
  const Neighbours graph = read_dimacs_graph(command.file());
  olp::Solver lp = make_solver(command);
  for (size_t v = 0; v < graph.size(); v++) lp.add_ge({}, 1);
  Pricing pricing(graph);
  pricing.load_greedy_colouring(lp);
  lp.set_float_pricer([&](const olp::Query& duals, olp::Offer& offer) { pricing.guess(duals, offer); });
  lp.set_pricer([&](const olp::Query& duals, olp::Offer& offer) { pricing.price_exactly(duals, offer); });
  const olp::Result result = lp.solve();

  std::cout << "vertices: " << graph.size() << '\n';
  const int exit_code = report(command, lp);
  if (result.has_bound()) std::cout << "colours_at_least: " << result.bound().ceil() << '\n';
  if (command.has("--sets") && result.has_point()) {
    for (const auto& [column, weight] : result.point()) {
      std::cout << "set " << weight << " of" << listed(pricing.set_with_tag(lp.pool_column(column)->tag)) << '\n';
    }
  }
  return exit_code;
}

}  // namespace

int main(int argc, char** argv) {
  const Usage usage{"colouring",
                    "The exact fractional chromatic number of the graph in FILE, which is in DIMACS .col format.",
                    {{"--sets", "", "print the stable sets of the colouring, with their weights"}}};
  return run_program(usage, argc, argv, colouring);
}
