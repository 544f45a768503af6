#include "report.hpp"

#include <iomanip>
#include <iostream>
#include <oraclelp/files.hpp>

olp::Solver make_solver(const CommandLine& command, const std::map<std::string, std::string>& defaults) {
  olp::Solver lp;
  for (const auto& [name, value] : defaults) lp.set_option(name, value);
  try {
    for (const auto& [name, value] : command.solver_options()) lp.set_option(name, value);
  } catch (const olp::Error& error) {
    throw BadInput(error.what());
  }
  if (command.has("--log")) lp.set_log([](const char* line) { std::cerr << line << '\n'; });
  return lp;
}

void load_model(const CommandLine& command, olp::Solver& lp) {
  try {
    for (const std::string& warning : olp::read_model(lp, command.file())) std::cerr << "warning: " << warning << '\n';
  } catch (const olp::Error& error) {
    throw BadInput(error.what());
  }
}

void print_value(const std::string& key, const olp::Rational& value) {
  std::cout << key << ": " << value << '\n';
  if (!value.is_integer()) std::cout << key << "_decimal: " << value.to_decimal(15) << '\n';
}

void print_statistics(const CommandLine& command, const std::function<double(const std::string&)>& read,
                      const std::string& left_out) {
  std::vector<std::string> names = {"oracle_calls", "solver_seconds", "oracle_seconds"};
  if (command.has("--statistics")) names = olp::Solver::statistic_names();
  for (const std::string& name : names) {
    if (name == left_out) continue;
    const double value = read(name);
    std::cout << name << ": " << std::fixed << std::setprecision(value == std::floor(value) ? 0 : 6) << value << '\n';
  }
}

int report(const CommandLine& command, const olp::Solver& lp, std::optional<olp::StopReason> reason) {
  const olp::Result result = lp.result();
  const bool stopped = result.status() == olp::Status::stopped;
  std::cout << "status: " << result.status() << '\n';
  if (stopped) std::cout << "reason: " << reason.value_or(result.stop_reason()) << '\n';
  if (result.has_objective()) {
    print_value("objective", result.objective());
  } else if (result.has_bound()) {
    print_value("bound", result.bound());
  }
  print_statistics(command, [&](const std::string& name) { return lp.total_statistic(name); });
  if (command.has("--statistics")) std::cout << "pool_bytes: " << lp.pool_bytes() << '\n';
  return stopped ? kExitStopped : kExitProven;
}

std::string listed(const NodeSet& nodes) {
  std::string text;
  for (const int node : nodes) text += ' ' + std::to_string(node + 1);
  return text;
}
