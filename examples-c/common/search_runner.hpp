// Runs an olp::Search as the command line says, and prints its answer as `key: value` lines.
#pragma once

#include <chrono>
#include <cmath>
#include <map>
#include <oraclelp.hpp>

#include "command_line.hpp"

// The options --threads, --nodes and --certificate, followed by a program's own.
std::vector<Option> search_options(std::vector<Option> own);

struct Outcome {
  olp::Status status;
  std::optional<olp::Rational> best_value, bound;
  int64_t nodes = 0;
};

// The library's limits and statistics are for one solve or run. Here the time limit and the statistics cover a program.
class SearchRunner {
 public:
  // Starts the clock of the solver's time limit, and gives the solver the options for the searches that are made of it.
  SearchRunner(const CommandLine& command, olp::Solver& lp);

  // Whether this share of the time limit has passed.
  bool has_spent(double share) const { return seconds_spent() >= share * seconds_; }

  olp::Result safe_bound(olp::Solver& lp);
  // Goes as far as the first branching.
  Outcome run_root(olp::Search& search);
  Outcome run(olp::Search& search);

  // Prints the outcome and the statistics. Gives the exit code.
  int report(const Outcome& outcome) const;

 private:
  template <class Engine>
  void limit_time(Engine& engine) const;
  template <class Engine>
  void count(const Engine& engine);
  double seconds_spent() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

  const CommandLine& command_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double seconds_ = HUGE_VAL;
  std::map<std::string, double> statistics_;
};
