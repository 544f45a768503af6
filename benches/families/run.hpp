// The two cut loops. Each prints its own `name: value` lines. All times are CPU seconds.
#pragma once

#include <ctime>
#include <string>

#include "family.hpp"

struct Settings {
  std::string method = "auto";
  double time_limit = 30;
  double tolerance = 1e-7;    // of the float separator, which scales it to its rows
  bool exact_only = false;    // give oraclelp no float oracle
  bool statistics = false;    // print all of oraclelp's statistics
  int clp_purge = 0;          // Clp drops a cut that was slack for this many rounds; 0 is never
  int clp_scaling = 0;        // the mode of ClpModel::scaling
  int clp_perturbation = 50;  // 50 perturbs at once, and 100 after a stall
};

/// The thread's clock: the process's moves in whole ticks under `ulimit -t`. Both solvers use one thread.
inline double cpu_seconds() {
  timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

/// Runs the separator and adds its time to `seconds`. Handing the rows over counts as the solver's time.
template <class T>
Rows timed_cuts(const Family& family, const Point<T>& point, double& seconds) {
  const double start = cpu_seconds();
  Rows rows;
  family.separate(point, rows);
  seconds += cpu_seconds() - start;
  return rows;
}

void run_ours(const Family& family, const Settings& settings);
void run_clp(const Family& family, const Settings& settings);
