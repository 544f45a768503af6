// Masters of decompositions: Benders, Bertsimas-Sim and Gilmore-Gomory.
#pragma once

#include "family.hpp"

/// The multi-cut Benders master of uncapacitated facility location, with n sites and n clients. Costs are uniform in
/// [1000, 2000], as in Koerkel and Ghosh's class B. Columns: each site's opening y, then each client's service cost w.
struct Benders : Family {
  int n;
  std::vector<std::vector<std::pair<Int, int>>> offers;  // for each client, (cost, site) by increasing cost

  Benders(int size, Random random) : n(size), offers(size) {
    word_bits = 48;
    for (int i = 0; i < n; ++i) add_column(random.between(1000, 2000), 0, 1), inequalities.term(i, 1);
    inequalities.at_least(1);
    for (auto& list : offers) {
      for (int i = 0; i < n; ++i) list.emplace_back(random.between(1000, 2000), i);
      std::sort(list.begin(), list.end());
      add_column(1, list[0].first, kInfinity);
    }
  }

  template <class T>
  void cuts(const Point<T>& p, Rows& rows) const {
    for (int j = 0; j < n; ++j) {
      const auto& list = offers[j];
      int k = 0;  // the site that completes the client's demand
      T left = p.one, paid = 0;
      for (; k + 1 < n && p.x[list[k].second] + p.tolerance < left; ++k) {
        left -= p.x[list[k].second];
        paid += list[k].first * p.x[list[k].second];
      }
      if (paid + list[k].first * left - p.x[n + j] <= 100 * p.tolerance) continue;
      for (int i = 0; i < k; ++i) rows.term(list[i].second, list[k].first - list[i].first);
      rows.term(n + j, 1);
      rows.at_least(list[k].first);
    }
  }
};

/// A packing LP with n columns and n/4 rows of about 50 entries. In each row, any 8 entries may grow by their
/// deviation.
struct Robust : Family {
  static constexpr std::size_t kBudget = 8;
  struct Entry {
    int column;
    Int nominal, deviation;
  };
  std::vector<std::vector<Entry>> matrix;
  std::vector<Int> capacity;

  Robust(int n, Random random) : matrix(n / 4) {
    word_bits = 46;
    for (int j = 0; j < n; ++j) add_column(-random.between(50, 150), 0, 1);
    for (auto& row : matrix) {
      Int sum = 0;
      for (int j = 0; j < n; ++j) {
        if (random.between(1, n) > 50) continue;
        const Int nominal = random.between(20, 100);
        row.push_back({j, nominal, random.between(1, nominal / 2)});
        sum += nominal;
        inequalities.term(j, -nominal);
      }
      capacity.push_back(sum / 3);
      inequalities.at_least(-capacity.back());
    }
  }

  template <class T>
  void cuts(const Point<T>& p, Rows& rows) const {
    std::vector<std::pair<T, int>> growth;
    for (std::size_t i = 0; i < matrix.size(); ++i) {
      T load = 0;
      growth.clear();
      for (const Entry& e : matrix[i]) {
        load += e.nominal * p.x[e.column];
        growth.emplace_back(e.deviation * p.x[e.column], static_cast<int>(growth.size()));
      }
      keep_largest(growth, kBudget);
      for (const auto& g : growth) load += g.first;
      if (load - capacity[i] * p.one <= 100 * p.tolerance) continue;
      std::vector<Entry> worst = matrix[i];
      for (const auto& g : growth) worst[g.second].nominal += worst[g.second].deviation;
      for (const Entry& e : worst) rows.term(e.column, -e.nominal);
      rows.at_least(-capacity[i]);
    }
  }
};

/// The dual of the cutting-stock LP with n widths: no pattern may be worth more than 1. One knapsack, one row a call.
struct CuttingStock : Family {
  static constexpr int kRoll = 2000;
  std::vector<int> width;

  CuttingStock(int n, Random random) {
    word_bits = 56;
    for (int j = 0; j < n; ++j) {
      width.push_back(static_cast<int>(random.between(kRoll / 20, kRoll / 2)));
      add_column(-random.between(1, 100), 0, 1);
      inequalities.term(j, -(kRoll / width[j]));
      inequalities.at_least(-1);
    }
  }

  template <class T>
  void cuts(const Point<T>& p, Rows& rows) const {
    std::vector<T> best(kRoll + 1, T(0));
    std::vector<int> last(kRoll + 1, -1);
    for (int j = 0; j < columns(); ++j) {
      if (p.x[j] <= best[width[j]]) continue;  // dominated
      for (int room = width[j]; room <= kRoll; ++room) {
        T value = best[room - width[j]] + p.x[j];
        if (value > best[room]) best[room] = std::move(value), last[room] = j;
      }
    }
    if (best[kRoll] <= p.one + p.tolerance) return;
    std::vector<Int> copies(columns());
    for (int room = kRoll; last[room] >= 0; room -= width[last[room]]) ++copies[last[room]];
    for (int j = 0; j < columns(); ++j) rows.term(j, -copies[j]);
    rows.at_least(-1);
  }
};
