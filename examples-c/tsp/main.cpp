// A proven optimal tour by branch-and-cut, with subtour, blossom, comb and path rows.
//
// A heuristic gives a tour. The root LP on the complete graph then rules out most edges by their reduced costs, and
// the library's search looks for a shorter tour on those that are left.
#include <oraclelp/files.hpp>

#include "common/search_runner.hpp"
#include "common/svg.hpp"
#include "common/tour.hpp"
#include "sparse_graph.hpp"
#include "tour_oracles.hpp"

namespace {

constexpr int kKicksPerCity = 50, kMostKicks = 50'000;

// 1 for each edge of the tour, and 0 for the others.
std::vector<int32_t> point_of(const Tour& tour, const CompleteGraph& complete) {
  std::vector<int32_t> point(complete.edge_count());
  for (size_t k = 0; k < tour.size(); k++) point[complete.column(tour[k], tour[(k + 1) % tour.size()])] = 1;
  return point;
}

Tour tour_of(const olp::SparseVector& point, const SparseGraph& graph) {
  std::vector<NodeSet> next(graph.size);
  for (const auto& entry : point) {
    const auto [from, to] = graph.ends(int32_t(entry.index));
    next[from].push_back(to);
    if (!graph.directed) next[to].push_back(from);
  }
  Tour tour = {0, next[0][0]};
  while (int(tour.size()) < graph.size) {
    const NodeSet& onward = next[tour.back()];
    tour.push_back(onward.front() != tour.end()[-2] ? onward.front() : onward.back());
  }
  return tour;
}

// Proves `tour` optimal, or replaces it by one that is.
Outcome branch_and_cut(const CommandLine& command, const Instance& instance, olp::Solver& lp, SearchRunner& runner,
                       Tour& tour) {
  const bool has_combs = !command.has("--no-combs");
  const olp::Rational length = tour_length(instance, tour);
  const CompleteGraph complete{instance.size, instance.directed};
  add_edges(lp, instance, complete, 2, 1);
  std::vector<int32_t> start = point_of(tour, complete), dropped;
  std::optional<olp::Rational> bound;

  // A proof must hold for every edge, so it can rest on nothing that was found before the search.
  if (!command.has("--certificate") && !command.has("--model")) {
    set_tour_oracles(lp, TourSeparator(instance, complete, has_combs));
    lp.set_cutoff(length - olp::Rational(999, 1000));  // a shorter tour is shorter by 1
    const olp::Result root = runner.safe_bound(lp);
    if (root.has_bound()) bound = root.bound().ceil();
    if (bound >= length) return {olp::Status::optimal, length, length};
    const bool is_stopped = root.status() == olp::Status::stopped && root.stop_reason() != olp::StopReason::bound_only;
    if (is_stopped || !bound) return {olp::Status::stopped, length, bound};
    const olp::Rational gap = length - 1 - root.bound();
    for (int32_t column = 0; column < complete.edge_count(); column++) {
      if (!start[column] && root.reduced_cost(column) > gap) dropped.push_back(column);
    }
    lp.set_cutoff(olp::none);
    lp.remove_columns(dropped);  // the rows that were found stay
  }

  SparseGraph graph(instance.size, instance.directed);
  for (int32_t column = 0; column < complete.edge_count(); column++) {
    if (std::binary_search(dropped.begin(), dropped.end(), column)) continue;
    start[graph.edge_count()] = start[column];
    lp.set_integer(graph.edge_count());
    graph.add_edge(complete.ends(column));
  }
  start.resize(graph.edge_count());
  if (const auto path = command.text("--model")) olp::write_model(lp, *path);

  const TourSeparator separator(instance, graph, has_combs);
  olp::Search search(lp);
  set_tour_oracles(search, separator);
  search.set_per_thread([&](olp::SearchThread& thread) { set_tour_oracles(thread, separator); });
  search.add_start(start);
  Outcome outcome = runner.run(search);
  if (search.has_point()) tour = tour_of(search.point(), graph);
  if (const auto path = command.text("--certificate")) search.write_proof(*path);
  outcome.best_value = tour_length(instance, tour);
  outcome.bound = std::max(outcome.bound, bound);
  return outcome;
}

int tsp(const CommandLine& command) {
  Instance instance = load_instance(command, 3);
  instance.tabulate();
  // The oracle's rows and the first tour stand in for the library's cuts and heuristics.
  olp::Solver lp = make_solver(command, {{"lazy_rows", "exact"}, {"cut_rounds", "0"}, {"heuristics", "false"}});
  SearchRunner runner(command, lp);
  const int usual_kicks = std::min(kKicksPerCity * instance.size, kMostKicks);
  int64_t kicks = command.number("--kicks", 0, INT64_MAX).value_or(usual_kicks);
  Tour tour = find_good_tour(instance, [&] { return kicks-- > 0 && !runner.has_spent(0.5); });
  const Outcome outcome = branch_and_cut(command, instance, lp, runner, tour);

  std::rotate(tour.begin(), std::min_element(tour.begin(), tour.end()), tour.end());
  if (const auto path = command.text("--svg")) {
    Graph<double> drawn{instance.size, {}};
    for (int k = 0; k < instance.size; k++) drawn.edges.push_back({tour[k], tour[(k + 1) % instance.size], 1});
    const char* caption = outcome.status == olp::Status::optimal ? "Optimal tour " : "Tour ";
    write_svg(*path, instance, drawn, caption + outcome.best_value->to_string());
  }
  std::cout << "cities: " << instance.size << '\n';
  const int exit_code = runner.report(outcome);
  std::cout << "tour:" << listed(tour) << '\n';
  return exit_code;
}

}  // namespace

int main(int argc, char** argv) {
  const Usage usage{
      "tsp", "A proven optimal tour of a symmetric or asymmetric TSPLIB file, by branch-and-cut.",
      instance_options(search_options({{"--kicks", "N", "the effort of the tour heuristic (default 50 a city)"},
                                       {"--model", "FILE", "write the model that --certificate is about"},
                                       {"--no-combs", "", "separate subtours alone"},
                                       {"--svg", "FILE", "draw the tour"}}))};
  return run_program(usage, argc, argv, tsp);
}
