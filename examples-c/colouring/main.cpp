// The fractional chromatic number: the least total weight on stable sets that covers each vertex at least once.
//
// The LP has a column for every stable set, and a set is wanted if its vertices' duals sum to more than its cost of 1.
// With --integer the sets must partition the vertices, and branch-and-price finds the chromatic number itself.
#include <cmath>
#include <iostream>

#include "common/column_names.hpp"
#include "common/report.hpp"
#include "common/search_runner.hpp"
#include "dimacs.hpp"
#include "pairs.hpp"

namespace {

// Duals that are no machine words are scaled so that they sum to this, and rounded.
constexpr int64_t kScaledSum = int64_t{1} << 52;
// A set must gain this much in doubles to be worth a pivot. The exact pricer finds the rest.
constexpr double kLeastGain = 1e-7;

class Pricing {
 public:
  Pricing(const Neighbours& graph, bool is_integer) : graph_(graph), is_integer_(is_integer) {}

  // Loads a row for each vertex, and the sets of a greedy colouring, which make the LP feasible.
  void load(olp::Solver& lp) {
    for (size_t v = 0; v < graph_.size(); v++) is_integer_ ? lp.add_eq({}, 1) : lp.add_ge({}, 1);
    for (const NodeSet& colour : greedy_colouring(graph_)) {
      const NodeSet set = column_of(colour);
      const int32_t column = lp.add_column(1, 0, olp::none, set);
      lp.set_column_tags(column, {sets_.tag_of(set)});
      lp.set_integer(column, is_integer_);
    }
    lp.set_float_pricer([this](const olp::Query& duals, olp::Offer& offer) { guess(duals, offer); });
    lp.set_pricer([this](const olp::Query& duals, olp::Offer& offer) { price_exactly(duals, offer); });
  }

  void branch(olp::SearchNode& node) const {
    const std::vector<double> x = node.doubles();
    const auto tags = node.column_tags();
    std::vector<std::pair<NodeSet, double>> fractional;
    for (const int32_t column : node.fractional_columns()) fractional.emplace_back(sets_[*tags[column]], x[column]);
    const Pair pair = undecided_pair(fractional);
    std::vector<size_t> columns;
    for (size_t column = 0; column < tags.size(); column++) {
      if (pair.is_in(sets_[*tags[column]])) columns.push_back(column);
    }
    node.split_row(columns, olp::ones, 0, pair.tag());
  }

  // Puts the sets that were found after a branching into its row.
  void add_entries(olp::Entries& entries) const {
    const std::vector<uint64_t> pairs = entries.row_tags(), sets = entries.column_tags();
    std::vector<size_t> rows, columns;
    for (size_t i = 0; i < pairs.size(); i++) {
      for (size_t j = 0; j < sets.size(); j++) {
        if (Pair::with_tag(pairs[i]).is_in(sets_[sets[j]])) rows.push_back(i), columns.push_back(j);
      }
    }
    entries.add(rows, columns);
  }

  void print_set(uint64_t tag, const olp::Rational& weight) const {
    std::cout << "set " << weight << " of" << listed(sets_[tag]) << '\n';
  }

 private:
  void guess(const olp::Query& duals, olp::Offer& offer) {
    const BranchedGraph branched(graph_, duals);
    const std::vector<double> y = branched.weights(duals.dense_doubles());
    double sum = 1;
    for (const double dual : y) sum += std::abs(dual);
    const double scale = double(kScaledSum) / sum, cost = duals.is_ray() ? 0 : 1;
    Weights weights;
    for (const double dual : y) weights.push_back(int64_t(dual * scale));
    const auto threshold = int64_t((cost + kLeastGain) * scale);
    for (const NodeSet& set : guess_heavy_sets(branched.graph(), weights, threshold, random_)) {
      add(offer, branched.vertices_of(set));
    }
  }

  // The search runs in machine words. Duals that do not fit are rounded up, so that it misses no wanted set, and each
  // set that it finds is weighed exactly.
  void price_exactly(const olp::Query& duals, olp::Offer& offer) {
    const BranchedGraph branched(graph_, duals);
    Weights weights;
    olp::Rational scale;
    if (const auto words = duals.dense_integers()) {
      weights = branched.weights(words->numerators);
      scale = duals.is_ray() ? 1 : words->denominator;
    } else {
      const std::vector<olp::Rational> y = branched.weights(duals.values().dense(duals.column_count()));
      olp::Rational sum = 1;
      for (const olp::Rational& dual : y) sum += abs(dual);
      scale = kScaledSum / sum;
      for (const olp::Rational& dual : y) weights.push_back((dual * scale).ceil().to_int64());
    }
    olp::Rational heaviest = duals.is_ray() ? 0 : 1;
    const auto threshold = [&] { return (heaviest * scale).floor().to_int64(); };
    search_heavy_sets(branched.graph(), weights, threshold(), [&](const NodeSet& set) {
      if (const olp::Rational weight = duals.activity(branched.rows_of(set)); weight > heaviest) {
        heaviest = weight;
        add(offer, branched.vertices_of(set));
      }
      return threshold();
    });
    if (!duals.is_ray()) offer.state_factor(heaviest);
  }

  // A cover has no negative dual, so more vertices never hurt. A partition may have some.
  NodeSet column_of(NodeSet set) const {
    std::sort(set.begin(), set.end());
    return is_integer_ ? set : made_maximal(graph_, set);
  }

  void add(olp::Offer& offer, const NodeSet& found) {
    const NodeSet set = column_of(found);
    const auto mark = is_integer_ ? olp::Integrality::integer : olp::Integrality::continuous;
    offer.add(sets_.tag_of(set), 1, set, olp::ones, olp::none, mark);
  }

  const Neighbours& graph_;
  const bool is_integer_;
  ColumnNames<NodeSet> sets_;
  std::mt19937 random_;
};

int fractional_colouring(const CommandLine& command, olp::Solver& lp, const Pricing& pricing) {
  const olp::Result result = lp.solve();
  const int exit_code = report(command, lp);
  if (result.has_bound()) std::cout << "colours_at_least: " << result.bound().ceil() << '\n';
  if (command.has("--sets") && result.has_point()) {
    for (const auto& [column, weight] : result.point()) pricing.print_set(lp.pool_column(column)->tag, weight);
  }
  return exit_code;
}

int integer_colouring(const CommandLine& command, const olp::Solver& lp, const Pricing& pricing, SearchRunner& runner) {
  olp::Search search(lp);
  search.set_branch([&](olp::SearchNode& node) { pricing.branch(node); });
  search.set_entries([&](olp::Entries& entries) { pricing.add_entries(entries); });
  search.set_objective_step(1);
  search.add_start(olp::ones);  // the greedy colouring
  const Outcome outcome = runner.run(search);

  const int exit_code = runner.report(outcome);
  if (outcome.bound) std::cout << "colours_at_least: " << *outcome.bound << '\n';
  if (command.has("--sets") && search.has_point()) {
    const auto tags = search.column_tags();
    for (const auto& [column, weight] : search.point()) pricing.print_set(*tags[column], weight);
  }
  return exit_code;
}

int colouring(const CommandLine& command) {
  const bool is_integer = command.has("--integer");
  if (command.has("--nodes") && !is_integer) throw BadInput("--nodes needs --integer");
  const Neighbours graph = read_dimacs_graph(command.file());
  olp::Solver lp = make_solver(command);
  SearchRunner runner(command, lp);
  Pricing pricing(graph, is_integer);
  pricing.load(lp);
  std::cout << "vertices: " << graph.size() << '\n';
  return is_integer ? integer_colouring(command, lp, pricing, runner) : fractional_colouring(command, lp, pricing);
}

}  // namespace

int main(int argc, char** argv) {
  const Usage usage{"colouring",
                    "The exact fractional chromatic number of the graph in FILE, which is in DIMACS .col format.",
                    {{"--integer", "", "find the chromatic number itself, by branch-and-price"},
                     {"--nodes", "N", "with --integer: stop after N nodes, with the best proven bound"},
                     {"--sets", "", "print the stable sets of the colouring, with their weights"}}};
  return run_program(usage, argc, argv, colouring);
}
