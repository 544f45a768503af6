// Few columns and dense rows: CVaR, Kelley's method, the least core and a minimax polynomial.
#pragma once

#include "family.hpp"

/// The portfolio of n assets with the least CVaR at 95 % over 2,000 scenarios, by Kuenzi-Bay and Mayer's aggregated
/// cut. Columns: the weights, the value at risk z, and the summed excess w. The objective is 100 times the CVaR.
struct Cvar : Family {
  static constexpr int kScenarios = 2000;
  int n;
  std::vector<std::vector<int>> loss;  // by asset and scenario, in basis points

  Cvar(int size, Random random) : n(size), loss(size) {
    word_bits = 36;
    std::vector<Int> market(kScenarios);
    for (Int& move : market) move = random.bell(200);
    for (int j = 0; j < n; ++j) {
      const Int mean = random.between(0, 100), beta = random.between(20, 150), spread = random.between(200, 600);
      for (Int move : market) loss[j].push_back(static_cast<int>(beta * move / 100 + random.bell(spread) - mean));
      add_column(0, 0, 1), equations.term(j, 1), inequalities.term(j, mean);
    }
    equations.at_least(1), inequalities.at_least(50);
    add_column(kScenarios / 20, -5000, 5000), add_column(1, 0, kInfinity);
  }

  template <class T>
  void cuts(const Point<T>& p, Rows& rows) const {
    std::vector<T> excess(kScenarios, -p.x[n]);
    for (int j = 0; j < n; ++j) {
      if (p.x[j] == 0) continue;
      for (int s = 0; s < kScenarios; ++s) excess[s] += loss[j][s] * p.x[j];
    }
    T sum = 0;
    std::vector<int> tail;
    for (int s = 0; s < kScenarios; ++s) {
      if (excess[s] > 0) sum += excess[s], tail.push_back(s);
    }
    if (sum - p.x[n + 1] <= 10000 * p.tolerance) return;
    for (int j = 0; j < n; ++j) {
      Int total = 0;
      for (int s : tail) total += loss[j][s];
      rows.term(j, -total);
    }
    rows.term(n, static_cast<Int>(tail.size())), rows.term(n + 1, 1);
    rows.at_least(0);
  }
};

/// L1 regression of 500 observations on n features by Kelley's method: one subgradient row a call.
struct Kelley : Family {
  static constexpr int kObservations = 500;
  int n;
  std::vector<std::vector<Int>> features;
  std::vector<Int> response;

  Kelley(int size, Random random) : n(size), features(kObservations) {
    word_bits = 36;
    std::vector<Int> truth;
    for (int j = 0; j < n; ++j) truth.push_back(random.between(-10, 10)), add_column(0, -100, 100);
    add_column(1, 0, kInfinity);
    for (auto& row : features) {
      for (int j = 0; j < n; ++j) row.push_back(random.between(-100, 100));
      response.push_back(std::inner_product(row.begin(), row.end(), truth.begin(), random.bell(200)));
    }
  }

  template <class T>
  void cuts(const Point<T>& p, Rows& rows) const {
    T sum = 0;
    std::vector<Int> slope(n);
    Int side = 0;
    for (int i = 0; i < kObservations; ++i) {
      T residual = response[i] * p.one;
      for (int j = 0; j < n; ++j) residual -= features[i][j] * p.x[j];
      const Int sign = residual < 0 ? -1 : 1;
      sum += sign * residual, side += sign * response[i];
      for (int j = 0; j < n; ++j) slope[j] += sign * features[i][j];
    }
    if (sum - p.x[n] <= 10000 * p.tolerance) return;
    for (int j = 0; j < n; ++j) rows.term(j, slope[j]);
    rows.term(n, 1);
    rows.at_least(side);
  }
};

/// The least core of a weighted majority game of n players: every winning coalition gets at least 1 - e.
struct LeastCore : Family {
  int n, quota = 0;
  std::vector<int> weight;

  LeastCore(int size, Random random) : n(size) {
    word_bits = 60;
    for (int j = 0; j < n; ++j) {
      weight.push_back(static_cast<int>(random.between(1, 40)));
      quota += weight[j];
      add_column(0, 0, 1), equations.term(j, 1);
    }
    quota = quota / 2 + 1;
    equations.at_least(1);
    add_column(1, 0, 1);
  }

  template <class T>
  void cuts(const Point<T>& p, Rows& rows) const {
    std::vector<T> least(quota + 1, 2 * p.one);  // the least payoff of a coalition of at least this weight
    std::vector<char> taken(static_cast<std::size_t>(n) * (quota + 1));
    least[0] = 0;
    for (int j = 0; j < n; ++j) {
      for (int w = quota; w > 0; --w) {
        T payoff = least[std::max(0, w - weight[j])] + p.x[j];
        if (payoff < least[w]) least[w] = std::move(payoff), taken[j * (quota + 1) + w] = 1;
      }
    }
    if (least[quota] + p.x[n] + p.tolerance >= p.one) return;
    std::vector<Int> member(n + 1, 1);
    for (int j = n - 1, w = quota; j >= 0; --j) {
      member[j] = taken[j * (quota + 1) + w];
      if (member[j]) w = std::max(0, w - weight[j]);
    }
    for (int j = 0; j <= n; ++j) rows.term(j, member[j]);
    rows.at_least(1);
  }
};

/// The polynomial of degree n nearest to a / (a + t), rounded to 120 bits, on the grid t = i / 2^14 in [0, 1]. Rows
/// hold exact powers of t, as in RLibm. A call adds the local peaks of the error. Columns: the coefficients, then the
/// error.
struct Minimax : Family {
  static constexpr int kGrid = 1 << 14;
  int n;
  olp::Rational unit = 0x1p120;
  std::vector<olp::Rational> target;  // times `unit`
  std::vector<double> rounded_target;

  Minimax(int size, Random random) : n(size) {
    for (int j = 0; j <= n; ++j) add_column(0, -kInfinity, kInfinity);
    add_column(1, 0, kInfinity);
    const Int a = random.between(kGrid / 4, kGrid / 2);
    for (int i = 0; i <= kGrid; ++i) {
      target.push_back(floor(unit * a / (a + i)));
      rounded_target.push_back(target[i].to_double());
    }
  }

  void cuts(const Point<Int>&, Rows&) const {}  // never called: `word_bits` is 0
  void cuts(const Point<double>& p, Rows& rows) const { peaks(p, rounded_target, unit.to_double(), rows); }
  void cuts(const Point<olp::Rational>& p, Rows& rows) const { peaks(p, target, unit, rows); }

  template <class T>
  void peaks(const Point<T>& p, const std::vector<T>& wanted, const T& scale, Rows& rows) const {
    // All is multiplied by scale * kGrid^n, so that Horner's rule runs in integers.
    std::vector<T> c(n + 1), error(kGrid + 1);
    T power = 1;
    for (int j = n; j >= 0; --j) {
      c[j] = p.x[j] * power * scale;
      if (j > 0) power *= kGrid;
    }
    const T allowed = (p.x[n + 1] + p.tolerance / 100) * power * scale, one = p.one * power;
    std::vector<int> sign(kGrid + 1);
    for (int i = 0; i <= kGrid; ++i) {
      const T at = i;
      T value = c[n];
      for (int j = n - 1; j >= 0; --j) value *= at, value += c[j];
      value -= wanted[i] * one;
      sign[i] = value < 0 ? 1 : -1;
      error[i] = sign[i] > 0 ? -value : value;
    }
    for (int i = 0, peak = 0; i <= kGrid; ++i) {  // one peak for each run of the same sign
      if (error[i] > error[peak]) peak = i;
      if (i < kGrid && sign[i + 1] == sign[i]) continue;
      if (error[peak] > allowed) add_row(peak, sign[peak], rows.wide);
      peak = i + 1;
    }
  }

  void add_row(int i, int sign, RowsOf<olp::Rational>& rows) const {
    olp::Rational power = sign;
    for (int j = 0; j <= n; ++j, power *= olp::Rational(i, kGrid)) rows.term(j, power);
    rows.term(n + 1, 1);
    rows.at_least(sign * target[i] / unit);
  }
};
