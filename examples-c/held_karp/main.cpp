// The Held-Karp bound: the exact optimum of the subtour LP on the complete graph.
//
//   minimise c x   with 0 <= x <= 1,  degree 2 at each city,  x(E(S)) <= |S| - 1 for each proper set S of cities
#include <iostream>

#include "common/progress_line.hpp"
#include "common/report.hpp"
#include "common/svg.hpp"
#include "held_karp.hpp"

namespace {

// Up to this size, loading every edge is the quicker way.
constexpr int kMostCitiesByDefault = 1000;

bool leaves_edges_out(const CommandLine& command, const Instance& instance) {
  const bool can = instance.metric && !instance.directed;
  if (command.has("--implicit") && command.has("--all-edges"))
    throw BadInput("give --implicit or --all-edges, not both");
  if (command.has("--implicit") && !can) throw BadInput("--implicit needs a symmetric instance with coordinates");
  const bool leaves_out =
      command.has("--implicit") || (can && !command.has("--all-edges") && instance.size > kMostCitiesByDefault);
  if (!leaves_out && instance.size > Instance::kMostCities) {
    throw BadInput("all the edges are loaded for at most " + std::to_string(Instance::kMostCities) + " cities");
  }
  return leaves_out;
}

// With edges left out, a bound needs the pricer's word. A solve that may not pivot asks for that, and for little else.
void ask_for_bound(olp::Solver& lp) {
  for (const char* limit : {"time_limit", "oracle_call_limit"}) lp.set_option(limit, "none");
  lp.set_option("iteration_limit", 0);
  lp.solve();
}

int held_karp(const CommandLine& command) {
  const Instance instance = load_instance(command, 3, false, Instance::kMostPlacedCities);
  olp::Solver lp = make_solver(command);
  const bool is_implicit = leaves_edges_out(command, instance);
  const auto state = is_implicit ? state_with_implicit_edges : state_with_all_edges;
  const std::unique_ptr<SubtourLp> subtour_lp = state(lp, instance);
  const olp::StopReason reason = solve_showing_progress(lp, command).stop_reason();
  if (is_implicit && lp.result().status() == olp::Status::stopped) ask_for_bound(lp);
  const olp::Result result = lp.result();

  if (result.has_objective() && command.has("--svg")) {
    Graph<double> point{instance.size, {}};
    for (const auto& [column, value] : result.point()) {
      const auto [from, to] = subtour_lp->ends(int32_t(column));
      point.edges.push_back({from, to, value.to_double()});
    }
    write_svg(*command.text("--svg"), instance, point, "Held-Karp bound " + result.objective().to_string());
  }
  std::cout << "cities: " << instance.size << "\ncolumns: " << lp.column_count() << '\n';
  const int exit_code = report(command, lp, reason);
  if (result.has_objective() && command.has("--duals")) {
    subtour_lp->print_row_duals(result);
    // The multipliers of the bounds x <= 1 are the negative reduced costs, which only edges of the point can have.
    for (const auto& entry : result.point()) {
      const olp::Rational value = result.reduced_cost(entry.index);
      const auto [from, to] = subtour_lp->ends(int32_t(entry.index));
      const NodeSet ends = instance.directed || from < to ? NodeSet{from, to} : NodeSet{to, from};
      if (value.sign() < 0) std::cout << "dual " << value << " edge" << listed(ends) << '\n';
    }
  }
  return exit_code;
}

}  // namespace

int main(int argc, char** argv) {
  const Usage usage{"held_karp", "The exact subtour bound of a symmetric or asymmetric TSPLIB file.",
                    instance_options({{"--duals", "", "print the cities, sets and edges with their multipliers"},
                                      {"--svg", "FILE", "draw the fractional solution"},
                                      {"--implicit", "", "price the edges by an oracle; the default above 1000 cities"},
                                      {"--all-edges", "", "load every edge"}})};
  return run_program(usage, argc, argv, held_karp);
}
