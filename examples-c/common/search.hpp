// Branch-and-bound for a minimisation, in which every pruning and every fixing rests on a checked certificate.
#pragma once

#include <chrono>
#include <cmath>
#include <functional>
#include <map>
#include <oraclelp.hpp>

#include "command_line.hpp"

struct Incumbent {
  olp::Rational value;
  olp::SparseVector point;  // empty for a solution that the host found by itself
};

// What a host program tells the search beside its LP, which must be bounded.
struct SearchProblem {
  std::vector<int32_t> integer_columns;  // their bounds are integers
  olp::Rational granularity;             // the values of solutions differ by multiples of this; 0 if nothing is known
  int reliability = 4;                   // see Brancher
  // Solves a node's LP, on any thread, by safe_bound or, if `exactly`, by solve. A host sets its oracles here. Its
  // exact oracle must accept an integral point only if that is a solution.
  std::function<olp::Result(olp::Solver& lp, int depth, bool exactly)> solve = [](olp::Solver& lp, int, bool exactly) {
    return exactly ? lp.solve() : lp.safe_bound();
  };
};

// The options --threads and --nodes, followed by a program's own.
std::vector<Option> search_options(std::vector<Option> own);

class Search {
 public:
  // Starts the clock of the solver's time limit, which then covers the whole search.
  Search(const CommandLine& command, const olp::Solver& lp);

  // Looks for solutions better than the incumbent. Works on forks of `root`.
  void run(const olp::Solver& root, const SearchProblem& problem);

  // The objective value from which a node cannot hold anything better than the incumbent.
  std::optional<olp::Rational> cutoff(const olp::Rational& granularity) const;
  // Whether this share of the time limit has passed.
  bool has_spent(double share) const { return seconds_spent() >= share * seconds_; }
  // Gives a solver the time that is left.
  void limit_time(olp::Solver& lp) const;
  // Adds a solver's statistics to those of the search.
  void count(const olp::Solver& lp);
  // Prints the outcome, with values times `sign`, and the statistics. Gives the exit code.
  int report(const olp::Rational& granularity, int sign = 1) const;

  std::optional<Incumbent> incumbent;
  std::optional<olp::Rational> bound;  // on every solution better than the incumbent, if a limit stopped the search
  bool stopped = false;
  bool unbounded = false;  // set by a host which knows that any solution can be improved without end
  int64_t nodes = 0;
  int64_t node_limit;

 private:
  double seconds_spent() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

  const CommandLine& command_;
  int threads_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double seconds_ = HUGE_VAL;
  std::map<std::string, double> statistics_;
};
