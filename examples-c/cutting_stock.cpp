// The Gilmore-Gomory bound for cutting stock: the fewest rolls, in fractions, that meet the demand for each width.
//
// The LP has a column for every way to cut a roll, and its pricing oracle is a knapsack routine. The best pattern's
// worth is Farley's factor, so a solve that is stopped early still has a proven bound.
#include <algorithm>
#include <iostream>
#include <numeric>
#include <random>

#include "common/column_names.hpp"
#include "common/report.hpp"
#include "common/text_file.hpp"

namespace {

// The knapsack table takes widths times capacity steps a call.
constexpr int64_t kMostWidths = 2000, kMostCapacity = 1000000, kMostDemand = int64_t{1} << 50;
// A pattern has under 2^20 pieces, so with prices below 2^42 in sum its worth fits a machine word.
constexpr int kPriceBits = 42;
// A pattern must gain this much in doubles to be worth a pivot. The exact pricer finds the rest.
constexpr double kLeastGain = 1e-9;

struct Order {
  int64_t capacity = 0;
  std::vector<int64_t> widths, demands;
};

// How many pieces are cut from one roll, by the number of their width.
using Pattern = std::map<int, int64_t>;

// The format of BPPLIB: the number of widths, the width of a roll, then each width with its demand.
Order read_order(const std::string& path) {
  TextFile file(path);
  const int64_t count = file.integer("the number of widths", 1, kMostWidths);
  Order order{file.integer("the width of a roll", 1, kMostCapacity), {}, {}};
  for (int64_t k = 0; k < count; k++) {
    order.widths.push_back(file.integer("a width", 1, order.capacity));
    order.demands.push_back(file.integer("a demand", 0, kMostDemand));
  }
  if (file.has_more()) file.fail("there is more than the " + std::to_string(count) + " widths announced");
  return order;
}

Order random_order(int64_t count, uint64_t seed) {
  std::mt19937_64 random(seed);
  Order order{1000, {}, {}};
  for (int64_t k = 0; k < count; k++) {
    order.widths.push_back(int64_t(50 + random() % 450));
    order.demands.push_back(int64_t(1 + random() % 100));
  }
  return order;
}

// The pattern of greatest worth under the prices, with that worth.
template <class Number>
std::pair<Pattern, Number> best_pattern(const Order& order, const std::vector<Number>& prices) {
  std::vector<Number> worth(order.capacity + 1);
  std::vector<int> last_piece(order.capacity + 1, -1);
  std::vector<size_t> pieces(prices.size());
  std::iota(pieces.begin(), pieces.end(), 0);
  std::stable_sort(pieces.begin(), pieces.end(), [&](size_t a, size_t b) { return order.widths[a] < order.widths[b]; });
  for (const size_t piece : pieces) {
    if (prices[piece] <= worth[order.widths[piece]]) continue;  // narrower pieces fill its place as well
    for (int64_t room = order.widths[piece]; room <= order.capacity; room++) {
      Number with_piece = worth[room - order.widths[piece]] + prices[piece];
      if (with_piece <= worth[room]) continue;
      worth[room] = std::move(with_piece);
      last_piece[room] = int(piece);
    }
  }
  Pattern pattern;
  for (int64_t room = order.capacity; last_piece[room] >= 0; room -= order.widths[last_piece[room]]) {
    pattern[last_piece[room]]++;
  }
  return {pattern, worth.back()};
}

// `cost` is that of a roll in the units of the prices: their denominator, which is 0 for a ray.
template <class Number>
void price(const Order& order, const std::vector<Number>& prices, const Number& cost, ColumnNames<Pattern>& patterns,
           olp::Offer& offer) {
  const auto [pattern, worth] = best_pattern(order, prices);
  if (cost > Number(0) && worth > Number(0)) offer.state_factor(olp::Rational(worth) / olp::Rational(cost));
  if (worth <= cost) return;
  std::vector<int64_t> rows, counts;
  for (const auto& [piece, count] : pattern) rows.push_back(piece), counts.push_back(count);
  offer.add(patterns.tag_of(pattern), 1, rows, counts);
}

int cutting_stock(const CommandLine& command) {
  const auto random_count = command.number("--random", 1, kMostWidths);
  if (random_count && command.has_file()) throw BadInput("give a file or --random, not both");
  const Order order = random_count ? random_order(*random_count, command.number("--seed", 0, INT64_MAX).value_or(1))
                                   : read_order(command.file());

  olp::Solver lp = make_solver(command);
  ColumnNames<Pattern> patterns;
  for (size_t piece = 0; piece < order.widths.size(); piece++) {
    // The patterns of one width make the LP feasible. Without them the solver would ask for some, with rays.
    const int64_t count = order.capacity / order.widths[piece];
    lp.add_ge({}, order.demands[piece]);
    lp.set_column_tags(lp.add_column(1, 0, olp::none, {piece}, count), {patterns.tag_of({{int(piece), count}})});
  }
  lp.set_float_pricer([&](const olp::Query& prices, olp::Offer& offer) {
    price(order, prices.dense_doubles(), prices.is_ray() ? 0.0 : 1 + kLeastGain, patterns, offer);
  });
  lp.set_pricer([&](const olp::Query& prices, olp::Offer& offer) {
    if (const auto words = prices.dense_integers(kPriceBits)) {
      price(order, words->numerators, words->denominator, patterns, offer);
    } else {
      const olp::Scaled<olp::Rational> big = prices.big_integers();
      std::vector<olp::Rational> dense(order.widths.size());
      size_t place = 0;
      for (const int32_t piece : prices.support()) dense[piece] = big.numerators[place++];
      price(order, dense, big.denominator, patterns, offer);
    }
  });
  const olp::Result result = lp.solve();

  std::cout << "widths: " << order.widths.size() << '\n';
  const int exit_code = report(command, lp);
  if (result.has_bound()) std::cout << "rolls_at_least: " << result.bound().ceil() << '\n';
  for (const auto& [column, amount] : result.has_point() ? result.point() : olp::SparseVector()) {
    std::cout << "pattern " << amount << " cuts";
    for (const auto& [piece, count] : patterns[lp.pool_column(column)->tag]) {
      std::cout << ' ' << count << 'x' << order.widths[piece];
    }
    std::cout << '\n';
  }
  return exit_code;
}

}  // namespace

int main(int argc, char** argv) {
  const Usage usage{
      "cutting_stock",
      "The exact LP bound of a cutting stock problem, with its patterns. FILE holds the number of widths,\n"
      "the width of a roll, and each width with its demand.",
      {{"--random", "N", "take N random widths in place of a file"},
       {"--seed", "N", "the seed for --random (default 1)"}}};
  return run_program(usage, argc, argv, cutting_stock);
}
