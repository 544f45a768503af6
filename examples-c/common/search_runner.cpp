#include "search_runner.hpp"

#include <algorithm>
#include <iostream>

#include "report.hpp"

std::vector<Option> search_options(std::vector<Option> own) {
  own.insert(own.begin(), {{"--threads", "N", "search on N threads (default 1)"},
                           {"--nodes", "N", "stop after N nodes, with the best proven bound"},
                           {"--certificate", "FILE", "write a VIPR proof of the whole search"}});
  return own;
}

SearchRunner::SearchRunner(const CommandLine& command, olp::Solver& lp) : command_(command) {
  if (const auto threads = command.number("--threads", 1, 256)) lp.set_option("threads", *threads);
  if (const auto nodes = command.number("--nodes", 0, INT64_MAX)) lp.set_option("node_limit", *nodes);
  if (command.has("--certificate")) lp.set_option("record_proof", "true");
  if (const std::string limit = lp.option("time_limit"); limit != "none") seconds_ = std::stod(limit);
}

template <class Engine>
void SearchRunner::limit_time(Engine& engine) const {
  if (std::isfinite(seconds_)) engine.set_option("time_limit", std::max(seconds_ - seconds_spent(), 0.0));
}

template <class Engine>
void SearchRunner::count(const Engine& engine) {
  for (const std::string& name : olp::Solver::statistic_names()) statistics_[name] += engine.statistic(name);
}

olp::Result SearchRunner::safe_bound(olp::Solver& lp) {
  limit_time(lp);
  olp::Result result = lp.safe_bound();
  count(lp);
  return result;
}

Outcome SearchRunner::run_root(olp::Search& search) {
  const std::string limit = search.option("node_limit");
  search.set_option("node_limit", 0);
  Outcome outcome = run(search);
  search.set_option("node_limit", limit);
  return outcome;
}

Outcome SearchRunner::run(olp::Search& search) {
  limit_time(search);
  const olp::Status status = search.run();
  count(search);
  const olp::SearchProgress progress = search.progress();
  return {status, progress.best_value, progress.bound, progress.nodes};
}

int SearchRunner::report(const Outcome& outcome) const {
  const bool stopped = outcome.status == olp::Status::stopped;
  std::cout << "status: " << outcome.status << '\n';
  if (outcome.status == olp::Status::optimal) print_value("objective", *outcome.best_value);
  if (stopped && outcome.best_value) print_value("incumbent", *outcome.best_value);
  if (stopped && outcome.bound) print_value("bound", *outcome.bound);
  std::cout << "nodes: " << outcome.nodes << '\n';
  const auto read = [&](const std::string& name) { return statistics_.at(name); };
  print_statistics(command_, read, "nodes");
  return stopped ? kExitStopped : kExitProven;
}
