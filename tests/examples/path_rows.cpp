// Holds tsp's path inequalities to every tour of a few cities, whatever point their teeth grew along.
#include "expect.hpp"
#include "tsp/paths.cpp"

namespace {

// Tooth k is the edge from 2k to 2k + 1. Most other cities prolong one of them, at either end.
Graph<double> random_paths(int size, int teeth, std::mt19937& random) {
  Graph<double> x{size, {}};
  std::vector<int> ends(2 * teeth);
  std::iota(ends.begin(), ends.end(), 0);
  for (int tooth = 0; tooth < teeth; tooth++) x.edges.push_back({2 * tooth, 2 * tooth + 1, random() % 8 ? 1 : 0.5});
  for (int city = 2 * teeth; city < size; city++) {
    if (random() % 8) x.edges.push_back({std::exchange(ends[random() % ends.size()], city), city, 1});
  }
  return x;
}

// By dynamic programming over the paths from city 0.
int heaviest_tour(const PathRow& row, int size) {
  std::vector<std::vector<int>> best(size_t{1} << size, std::vector<int>(size, -1));
  best[1][0] = 0;
  int heaviest = 0;
  for (size_t seen = 1; seen < best.size(); seen += 2) {
    for (int last = 0; last < size; last++) {
      if (best[seen][last] < 0) continue;
      if (seen + 1 == best.size()) heaviest = std::max(heaviest, best[seen][last] + row.coefficient(last, 0));
      for (int next = 0; next < size; next++) {
        if (seen >> next & 1) continue;
        int& longer = best[seen | size_t{1} << next][next];
        longer = std::max(longer, best[seen][last] + row.coefficient(last, next));
      }
    }
  }
  return heaviest;
}

}  // namespace

int main() {
  std::mt19937 random;
  int nested = 0;
  for (int trial = 0; trial < 300; trial++) {
    const int teeth = trial % 10 ? 3 : 5, size = teeth == 3 ? 6 + trial % 7 : 14;
    const Graph<double> x = random_paths(size, teeth, random);
    Comb comb;
    for (int tooth = 0; tooth < teeth; tooth++) comb.teeth.insert({2 * tooth, 2 * tooth + 1});
    for (int city = 0; city < size; city++) {
      if ((city < 2 * teeth ? city : random()) % 2 == 0) comb.handle.push_back(city);
    }
    const PathRow row(comb, x, trial % 2 ? 0.9 : 0.4);
    expect(heaviest_tour(row, size) == row.right_side(), "no tour violates the row, and one meets it");
    nested += row.largest_handle() != comb.handle;
  }
  expect(nested > 50, "many rows have several handles");
}
