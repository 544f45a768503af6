// A shortest tour, by Cbc on oraclelp. Cbc sees the degree equations alone. The subtour rows are lazy: they come from
// an oracle inside each LP solve, so Cbc is never shown a point that breaks one.
#include <CbcModel.hpp>
#include <OsiOlpSolverInterface.hpp>
#include <chrono>

#include "common/edge_lp.hpp"
#include "common/min_cut.hpp"

namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) { return std::chrono::duration<double>(Clock::now() - start).count(); }

// Hands oracles to the interface, and counts their work. Cbc solves on clones, each with statistics of its own.
struct CountedOracles {
  OsiOlpSolverInterface& lp;
  double calls = 0, seconds = 0;

  template <class Oracle>
  OsiOlpSolverInterface::Oracle counted(Oracle oracle) {
    return [this, oracle](const olp::Query& x, olp::Cuts& cuts) mutable {
      const Clock::time_point start = Clock::now();
      oracle(x, cuts);
      calls += 1, seconds += seconds_since(start);
      return cuts.verdict();
    };
  }
  template <class Oracle>
  void set_oracle(Oracle oracle) {
    lp.setOracle(counted(oracle));
  }
  template <class Oracle>
  void set_float_oracle(Oracle oracle) {
    lp.setFloatOracle(counted(oracle));
  }
};

void add_degree_equations(OsiSolverInterface& lp, const Instance& instance, const CompleteGraph& graph) {
  const std::vector<double> degrees(graph.size, 2);
  const double both_ends[] = {1, 1};
  lp.addRows(graph.size, nullptr, nullptr, nullptr, degrees.data(), degrees.data());
  for (int32_t column = 0; column < graph.edge_count(); column++) {
    const auto [from, to] = graph.ends(column);
    const int cities[] = {from, to};
    lp.addCol(2, cities, both_ends, 0, 1, double(instance.distance(from, to)));
    lp.setInteger(column);
  }
}

NodeSet tour_of(const double* solution, const CompleteGraph& graph) {
  NodeSet tour{0};
  for (int previous = 0; int(tour.size()) < graph.size;) {
    const int here = tour.back();
    int next = 0;
    while (next == here || next == previous || solution[graph.column(here, next)] < 0.5) next++;
    previous = here;
    tour.push_back(next);
  }
  return tour;
}

int cbc_tsp(const CommandLine& command) {
  const Instance instance = load_symmetric_instance(command, 3);
  const CompleteGraph graph{instance.size, false};
  make_solver(command);  // It refuses a bad option.
  OsiOlpSolverInterface lp(OsiOlpSolverInterface::Mode::exact);
  add_degree_equations(lp, instance, graph);
  CountedOracles oracles{lp};
  set_edge_oracles(oracles, graph, [&](const auto& x, const auto& one, const auto& tolerance, olp::Cuts& cuts) {
    for (const NodeSet& set : light_cuts(x, one + one, tolerance)) cuts.add_le(graph.edges_inside(set), set.size() - 1);
  });

  CbcModel model(lp);
  auto& solver = dynamic_cast<OsiOlpSolverInterface&>(*model.solver());
  for (const auto& [name, value] : command.solver_options()) {
    name == "time_limit" && value != "none" ? void(model.setMaximumSeconds(std::stod(value)))
                                            : solver.setOption(name, value);
  }
  model.setLogLevel(command.has("--log") ? 1 : 0);
  model.messageHandler()->setFilePointer(stderr);
  solver.messageHandler()->setLogLevel(0);
  const Clock::time_point start = Clock::now();
  model.branchAndBound();

  std::cout << "cities: " << graph.size << "\nstatus: " << (model.isProvenOptimal() ? "optimal" : "stopped") << '\n';
  if (model.bestSolution()) {
    const NodeSet tour = tour_of(model.bestSolution(), graph);
    int64_t length = 0;
    for (int k = 0; k < graph.size; k++) length += instance.distance(tour[k], tour[(k + 1) % graph.size]);
    std::cout << (model.isProvenOptimal() ? "objective: " : "best: ") << length << "\ntour:" << listed(tour) << '\n';
  }
  std::cout << "nodes: " << model.getNodeCount() << '\n';
  const auto read = [&](const std::string& name) {
    if (name == "solver_seconds") return seconds_since(start) - oracles.seconds;
    if (name == "oracle_calls" || name == "oracle_seconds")
      return name == "oracle_calls" ? oracles.calls : oracles.seconds;
    return dynamic_cast<OsiOlpSolverInterface&>(*model.solver()).getSolver().total_statistic(name);
  };
  print_statistics(command, read, "nodes");
  return model.isProvenOptimal() ? kExitProven : kExitStopped;
}

}  // namespace

int main(int argc, char** argv) {
  const Usage usage{"cbc_tsp", "A shortest tour of a symmetric TSPLIB file, by Cbc with subtours as lazy rows.",
                    instance_options({})};
  return run_program(usage, argc, argv, [](const CommandLine& command) {
    try {
      return cbc_tsp(command);
    } catch (const CoinError& error) {
      throw std::runtime_error(error.message());
    }
  });
}
