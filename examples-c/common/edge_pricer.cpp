#include "edge_pricer.hpp"

#include <cmath>
#include <limits>

namespace {

// More edges a round save rounds, and slow each pivot.
constexpr size_t kEdgesPerCity = 3;
// What an edge must gain in doubles to be worth a pivot. The exact pricer finds the rest.
constexpr double kLeastGain = 1e-6;

// Whether `worth` is above `length * denominator`, a product that may not fit a machine word. Neither is negative.
bool exceeds(int64_t worth, int64_t length, int64_t denominator) {
  return worth > 0 && (denominator == 0 || (worth - 1) / denominator >= length);
}
bool exceeds(const olp::Rational& worth, int64_t length, const olp::Rational& denominator) {
  return worth > denominator * length;
}

}  // namespace

EdgePricer::EdgePricer(const CityTree& cities, const std::vector<Subtour>& subtours, const olp::Query& duals)
    : cities_(cities),
      duals_(duals),
      support_(duals.support()),
      is_ray_(duals.is_ray()),
      highest_(cities.box_count()),
      covers_(cities.box_count()),
      borders_(cities.size() + 1) {
  double additions = 16;
  for (const uint64_t tag : duals.tags(cities.size(), duals.column_count() - cities.size())) {
    const int set = int(sets_.size());
    sets_.push_back(&subtours[tag]);
    subtours[tag].set.for_each_run([&](int first, int end) {
      list_set(set, first, end, cities.root());
      borders_[first].push_back(set);
      borders_[end].push_back(set);
      additions += 4;
    });
  }
  const std::vector<double> values = duals.doubles();
  guess_ = prices_from(values);
  find_highest(cities.root());
  // No partial sum is above four times the duals' absolute sum, and each addition errs by a share of that.
  for (const double value : values) error_ += std::abs(value);
  error_ = 4 * (error_ + 1) * (additions + cities.size()) * std::numeric_limits<double>::epsilon();
}

// Given the degrees, a dual w on a cut is w on each city inside and a rebate of 2w.
template <class Number>
EdgePricer::Prices<Number> EdgePricer::prices_from(const std::vector<Number>& values) const {
  const int count = cities_.size();
  Prices<Number> prices{std::vector<Number>(count), std::vector<Number>(sets_.size())};
  std::vector<Number> steps(count + 1);
  for (size_t k = 0; k < support_.size(); k++) {
    const Number& dual = values[k];
    if (support_[k] < count) {
      prices.of_city[support_[k]] = dual;
      continue;
    }
    const Subtour& subtour = *sets_[support_[k] - count];
    prices.rebates[support_[k] - count] = subtour.is_cut ? dual + dual : -dual;
    if (subtour.is_cut) subtour.set.for_each_run([&](int first, int end) { steps[first] += dual, steps[end] -= dual; });
  }
  Number level(0);
  for (int city = 0; city < count; city++) prices.of_city[city] += level += steps[city];
  return prices;
}

double EdgePricer::find_highest(const CityTree::Box& box) {
  return highest_[box.index] =
             box.is_city() ? guess_.of_city[box.first] : std::max(find_highest(box.low()), find_highest(box.high()));
}

void EdgePricer::list_set(int set, int first, int end, const CityTree::Box& box) {
  if (first <= box.first && box.end <= end) return covers_[box.index].push_back(set);
  if (first < box.middle()) list_set(set, first, end, box.low());
  if (end > box.middle()) list_set(set, first, end, box.high());
}

// To be called for each city in turn.
void EdgePricer::move_to(int city) {
  if (city == 0) holds_city_.assign(sets_.size(), false);
  for (const int set : borders_[city]) holds_city_[set] ^= 1;
}

// Calls `visit(other, gain)` for each later city whose edge is outside the LP and seems to gain more than `bar`, which
// `visit` may raise. `worth` is the city's p less the rebates so far. No rebate is negative.
template <class Visit>
void EdgePricer::search(int city, const CityTree::Box& box, double worth, const double& bar, Visit visit) {
  if (box.end <= city + 1) return;
  const double length = is_ray_ || box.first <= city ? 0 : double(cities_.least_distance(city, box));
  if (worth + highest_[box.index] - length <= bar) return;
  const size_t depth = shared_.size();
  for (const int set : covers_[box.index]) {
    if (!holds_city_[set]) continue;
    shared_.push_back(set);
    worth -= guess_.rebates[set];
  }
  if (const double gain = worth + highest_[box.index] - length; !(gain <= bar)) {
    if (!box.is_city()) {
      search(city, box.low(), worth, bar, visit);
      search(city, box.high(), worth, bar, visit);
    } else if (!duals_.column_with_tag(edge_between(city, box.first))) {
      visit(box.first, gain);
    }
  }
  shared_.resize(depth);
}

// Calls `take(edge, gain)` for the `count` edges of each city that seem to gain most, if that is more than `least`.
template <class Take>
void EdgePricer::take_best(size_t count, double least, Take take) {
  std::vector<std::pair<double, int>> best;
  for (int city = 0; city < cities_.size(); city++) {
    move_to(city);
    double bar = least;
    search(city, cities_.root(), guess_.of_city[city], bar, [&](int other, double gain) {
      if (best.size() == count) best.pop_back();
      best.insert(std::upper_bound(best.begin(), best.end(), std::pair(-gain, other)), {-gain, other});
      if (best.size() == count) bar = -best.back().first;
    });
    for (const auto& [loss, other] : best) take(edge_between(city, other), -loss);
    best.clear();
  }
}

std::vector<EdgeTag> EdgePricer::most_wanted() {
  std::vector<EdgeTag> edges;
  take_best(kEdgesPerCity, kLeastGain, [&](EdgeTag edge, double) { edges.push_back(edge); });
  return edges;
}

// A city has two units of edges, so the best two of each bound what any point gains.
std::optional<double> EdgePricer::most_gain() {
  if (is_ray_ || !std::isfinite(error_)) return std::nullopt;
  double total = 2 * error_ * cities_.size();
  take_best(2, 0, [&](EdgeTag, double gain) { total = std::nextafter(total + gain, INFINITY); });
  return total;
}

template <class Number>
std::vector<EdgeTag> EdgePricer::exactly_wanted(const olp::Scaled<Number>& scaled) {
  const Prices<Number> exact = prices_from(scaled.numerators);
  std::vector<EdgeTag> edges;
  for (int city = 0; city < cities_.size(); city++) {
    move_to(city);
    // Duals past the range of doubles leave nothing to prune by.
    double bar = std::isfinite(error_) ? -error_ : std::numeric_limits<double>::quiet_NaN();
    const size_t enough = edges.size() + kEdgesPerCity;
    search(city, cities_.root(), guess_.of_city[city], bar, [&](int other, double) {
      Number worth = exact.of_city[city] + exact.of_city[other];
      for (const int set : shared_) worth -= exact.rebates[set];
      if (exceeds(worth, cities_.distance(city, other), scaled.denominator)) edges.push_back(edge_between(city, other));
      if (edges.size() == enough) bar = std::numeric_limits<double>::infinity();
    });
  }
  return edges;
}

std::vector<EdgeTag> EdgePricer::exactly_wanted() {
  const auto words = duals_.integers(60);  // a dual may count four times
  return words ? exactly_wanted(*words) : exactly_wanted(duals_.big_integers());
}
