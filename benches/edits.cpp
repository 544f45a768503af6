// Makes each edit and each getter n times on a solved LP of size n, and prints the processor time of each: edits N
//
// The calls go through the C++ wrapper and the C ABI, so a cost that grows with the LP shows from any of the layers.
#include <cstdlib>
#include <ctime>
#include <iostream>
#include <numeric>
#include <oraclelp.hpp>
#include <string>
#include <vector>

namespace {

constexpr int long_row = 0;
constexpr std::int64_t long_pool_row = 0;

/// Row 0 and pooled row 0 hold every column. Row k + 1 holds column k and is tight, and pooled row k + 1 is short.
olp::Solver solved_lp(int size) {
  olp::Solver lp;
  std::vector<int> all(size + 1);
  std::iota(all.begin(), all.end(), 0);
  lp.add_columns(all.size(), -1, 0, 1);
  lp.add_le(all, 2 * size);
  lp.add_pool_row(all, olp::ones, olp::none, 3 * size);
  for (int k = 0; k < size; ++k) {
    lp.add_le({k}, 2, 1);
    lp.add_pool_row({0}, olp::ones, olp::none, k + 2);
  }
  lp.solve();
  return lp;
}

class Timer {
 public:
  explicit Timer(int size) : size_(size), original_(solved_lp(size)) {}

  /// Calls `call(lp, k)` for each k below the size, on a fresh copy of the LP.
  template <class Call>
  void time(const char* name, Call call) const {
    olp::Solver lp = original_.fork();
    const std::clock_t start = std::clock();
    for (int k = 0; k < size_; ++k) call(lp, k);
    std::cout << name << ": " << static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC << std::endl;
  }

 private:
  int size_;
  olp::Solver original_;
};

void time_edits(const Timer& timer, int size) {
  using Lp = olp::Solver;
  const olp::Rational third(1, 3);
  const auto add_column = [](Lp& lp, int k) { return lp.add_column(1, 0, 1, {long_row, k + 1}, {2, 3}); };
  timer.time("add_column", add_column);
  timer.time("add_column_of_fractions", [&](Lp& lp, int) { lp.add_column(third, 0, third, {long_row}, third); });
  timer.time("add_column_keeping_pool", [](Lp& lp, int) {
    lp.add_columns(1, 0, 1, {0, 1}, {long_row}, 2, {0, 1}, {long_pool_row}, 2);
  });
  olp::Node root;
  timer.time("add_column_below_a_node", [&](Lp& lp, int k) {
    if (k == 0) root = lp.save();
    add_column(lp, k);
  });
  timer.time("add_and_read_column", [&](Lp& lp, int k) { lp.column(add_column(lp, k)); });
  timer.time("add_and_remove_column", [&](Lp& lp, int k) { lp.remove_columns(add_column(lp, k)); });
  timer.time("add_row", [&](Lp& lp, int k) { lp.add_le({size, k}, {2, 3}, 4); });
  timer.time("add_and_remove_row", [&](Lp& lp, int k) { lp.remove_rows(lp.add_le({k, size}, 4)); });
  timer.time("add_pool_row", [&](Lp& lp, int k) { lp.add_pool_row({k, size}, olp::ones, olp::none, 4); });
  timer.time("remove_last_column", [&](Lp& lp, int k) { lp.remove_columns(size - k); });
  timer.time("remove_last_row", [&](Lp& lp, int k) { lp.remove_rows(size - k); });
  timer.time("delete_last_pool_row", [&](Lp& lp, int k) { lp.delete_pool_rows({size - k}); });
  timer.time("set_coefficient", [](Lp& lp, int k) { lp.set_coefficient(long_row, k, k % 3); });
  timer.time("set_bounds", [](Lp& lp, int k) { lp.set_bounds(k, k % 3 - 1, 2); });
  timer.time("set_lower", [](Lp& lp, int k) { lp.set_lower(k, 1); });
  timer.time("set_upper", [&](Lp& lp, int k) { lp.set_upper(k, third); });
  timer.time("set_cost", [](Lp& lp, int k) { lp.set_cost(k, k); });
  timer.time("set_sides", [](Lp& lp, int k) { lp.set_sides(long_row, olp::none, k); });
  timer.time("set_sense", [](Lp& lp, int k) { lp.set_sense(k % 2 ? olp::Sense::minimize : olp::Sense::maximize); });
  timer.time("set_constant", [](Lp& lp, int k) { lp.set_constant(k); });
  timer.time("set_name", [](Lp& lp, int k) { lp.set_name(olp::Key::column(k), "x" + std::to_string(k)); });
  timer.time("set_integer", [](Lp& lp, int k) { lp.set_integer(k); });
}

void time_getters(const Timer& timer) {
  using Lp = const olp::Solver;
  timer.time("counts", [](Lp& lp, int) { return lp.column_count() + lp.row_count() + lp.nonzero_count(); });
  timer.time("pool_counts", [](Lp& lp, int) { return lp.pool_size() + lp.pool_bytes(); });
  timer.time("cost", [](Lp& lp, int k) { lp.cost(k); });
  timer.time("bounds", [](Lp& lp, int k) { lp.bounds(k); });
  timer.time("sides", [](Lp& lp, int k) { lp.sides(k); });
  timer.time("row", [](Lp& lp, int k) { lp.row(k + 1); });
  timer.time("column", [](Lp& lp, int k) { lp.column(k); });
  timer.time("coefficient", [](Lp& lp, int k) { lp.coefficient(long_row, k); });
  timer.time("name", [](Lp& lp, int k) { lp.name(olp::Key::row(k)); });
  timer.time("is_integer", [](Lp& lp, int k) { lp.is_integer(k); });
  timer.time("pool_row", [](Lp& lp, int k) { lp.pool_row(k); });
  timer.time("value", [](Lp& lp, int k) { lp.result().value(k); });
  timer.time("activity", [](Lp& lp, int k) { lp.result().value(olp::Key::row(k + 1)); });
  timer.time("dual", [](Lp& lp, int k) { lp.result().dual(k); });
  timer.time("reduced_cost", [](Lp& lp, int k) { lp.result().reduced_cost(k); });
}

}  // namespace

int main(int count, char** words) {
  const int size = count == 2 ? std::atoi(words[1]) : 0;
  if (size <= 0) {
    std::cerr << "usage: edits N, for a positive size N\n";
    return 2;
  }
  const Timer timer(size);
  time_edits(timer, size);
  time_getters(timer);
}
