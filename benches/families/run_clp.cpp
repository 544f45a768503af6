// The separator in a plain, warm-started and inexact loop around Clp's dual simplex method.
#include <ClpSimplex.hpp>
#include <iomanip>
#include <iostream>

#include "run.hpp"

namespace {

double to_double(const olp::Rational& value) { return value.to_double(); }
double to_double(Int value) {
  return value == kInfinity ? COIN_DBL_MAX : value == -kInfinity ? -COIN_DBL_MAX : static_cast<double>(value);
}

template <class Number>
std::vector<double> doubles(const std::vector<Number>& values) {
  std::vector<double> result;
  result.reserve(values.size());
  for (const Number& value : values) result.push_back(to_double(value));
  return result;
}

template <class Number>
void add_rows(ClpSimplex& lp, const RowsOf<Number>& rows, bool are_equations = false) {
  if (rows.size() == 0) return;
  const auto lower = doubles(rows.sides);
  const auto upper = are_equations ? lower : std::vector<double>(rows.size(), COIN_DBL_MAX);
  lp.addRows(rows.size(), lower.data(), upper.data(), rows.starts.data(), rows.columns.data(),
             doubles(rows.values).data());
}

/// Counts the rounds for which each cut has been slack, and drops those that reach `limit` if `may_drop`.
void purge(ClpSimplex& lp, int first_cut, std::vector<int>& ages, int limit, bool may_drop) {
  ages.resize(lp.numberRows() - first_cut);
  std::vector<int> dropped, kept_ages;
  for (int i = first_cut; i < lp.numberRows(); ++i) {
    const int age = lp.getRowStatus(i) == ClpSimplex::basic ? ages[i - first_cut] + 1 : 0;
    may_drop&& age >= limit ? dropped.push_back(i) : kept_ages.push_back(age);
  }
  ages = std::move(kept_ages);
  if (!dropped.empty()) lp.deleteRows(static_cast<int>(dropped.size()), dropped.data());
}

}  // namespace

void run_clp(const Family& family, const Settings& settings) {
  const double start = cpu_seconds();
  const int n = family.columns();
  ClpSimplex lp;
  lp.setLogLevel(0);
  const std::vector<CoinBigIndex> no_entries(n + 1);
  lp.loadProblem(n, 0, no_entries.data(), nullptr, nullptr, doubles(family.lower).data(), doubles(family.upper).data(),
                 doubles(family.cost).data(), nullptr, nullptr);
  add_rows(lp, family.equations, true), add_rows(lp, family.inequalities);
  lp.scaling(settings.clp_scaling);
  lp.setMaximumSeconds(settings.time_limit);

  const int first_cut = lp.numberRows();
  std::vector<int> ages;
  std::string status;
  long rounds = 0, iterations = 0;
  double oracle_seconds = 0, purged_at = -COIN_DBL_MAX;
  while (status.empty()) {
    lp.setPerturbation(settings.clp_perturbation);
    lp.dual();
    iterations += lp.numberIterations();
    if (cpu_seconds() - start >= settings.time_limit || lp.status() == 3) {
      status = "stopped";
    } else if (!lp.isProvenOptimal()) {
      status = "failed";
    } else if (rounds > 0 && lp.numberIterations() == 0) {
      status = "within_tolerance";  // Clp does not regard the last cuts as violated
    } else {
      const double* x = lp.primalColumnSolution();
      const Rows rows = timed_cuts(family, Point<double>{{x, x + n}, 1, settings.tolerance}, oracle_seconds);
      ++rounds;
      if (rows.empty()) {
        status = "optimal";
      } else {
        // Dropping rows only after the objective has risen rules out cycling.
        const bool has_risen = lp.objectiveValue() > purged_at + 1e-9 * (1 + std::abs(purged_at));
        if (settings.clp_purge > 0) purge(lp, first_cut, ages, settings.clp_purge, has_risen);
        if (has_risen) purged_at = lp.objectiveValue();
        add_rows(lp, rows), add_rows(lp, rows.wide);
      }
    }
  }
  std::cout << "clp_status: " << status << '\n'
            << std::setprecision(12) << "clp_objective: " << lp.objectiveValue() << '\n'
            << std::setprecision(8) << "clp_rounds: " << rounds << '\n'
            << "clp_iterations: " << iterations << '\n'
            << "clp_solver_seconds: " << cpu_seconds() - start - oracle_seconds << '\n'
            << "clp_oracle_seconds: " << oracle_seconds << std::endl;
}
