#include "city_tree.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace {

constexpr double Point::*kAxes[] = {&Point::x, &Point::y, &Point::z};
// More edges at the start save rounds of pricing, and slow each pivot.
constexpr size_t kNearest = 4, kNearestInQuadrant = 1;

}  // namespace

CityTree::CityTree(const Instance& instance) : instance_(instance), originals_(instance.size), corners_(box_count()) {
  const std::vector<Point> places = instance.places();
  std::iota(originals_.begin(), originals_.end(), 0);
  build(root(), places);
  for (const int original : originals_) places_.push_back(places[original]);
}

void CityTree::build(const Box& box, const std::vector<Point>& places) {
  const auto first = originals_.begin() + box.first, end = originals_.begin() + box.end;
  auto& [low, high] = corners_[box.index] = {places[*first], places[*first]};
  auto widest = kAxes[0];
  for (const auto axis : kAxes) {
    const auto [least, most] =
        std::minmax_element(first, end, [&](int a, int b) { return places[a].*axis < places[b].*axis; });
    low.*axis = places[*least].*axis;
    high.*axis = places[*most].*axis;
    if (high.*axis - low.*axis > high.*widest - low.*widest) widest = axis;
  }
  if (box.is_city()) return;
  const auto key = [&](int city) { return std::tuple(places[city].*widest, places[city].x, places[city].y, city); };
  std::nth_element(first, originals_.begin() + box.middle(), end, [&](int a, int b) { return key(a) < key(b); });
  build(box.low(), places);
  build(box.high(), places);
}

int64_t CityTree::least_distance(int city, const Box& box) const {
  if (box.is_city()) return distance(city, box.first);
  const auto& [low, high] = corners_[box.index];
  const Point& place = places_[city];
  return instance_.least_distance(place, {std::clamp(place.x, low.x, high.x), std::clamp(place.y, low.y, high.y),
                                          std::clamp(place.z, low.z, high.z)});
}

// Keeps the `count` nearest cities in order.
template <class MayHold>
void CityTree::find_nearest(int city, const Box& box, MayHold may_hold, size_t count,
                            std::vector<std::pair<int64_t, int>>& nearest) const {
  if (!may_hold(corners_[box.index])) return;
  const std::pair candidate(least_distance(city, box), box.first);
  if (nearest.size() == count && candidate.first >= nearest.back().first) return;
  if (!box.is_city()) {
    auto [near, far] = box.halves(city);
    const bool holds_city = box.first <= city && city < box.end;
    if (!holds_city && least_distance(city, far) < least_distance(city, near)) std::swap(near, far);
    find_nearest(city, near, may_hold, count, nearest);
    find_nearest(city, far, may_hold, count, nearest);
  } else if (box.first != city) {
    if (nearest.size() == count) nearest.pop_back();
    nearest.insert(std::upper_bound(nearest.begin(), nearest.end(), candidate), candidate);
  }
}

std::vector<EdgeTag> CityTree::likely_edges() const {
  std::vector<EdgeTag> edges;
  std::vector<std::pair<int64_t, int>> nearest;
  for (int city = 0; city < size(); city++) {
    const auto add_nearest = [&](size_t count, auto may_hold) {
      nearest.clear();
      find_nearest(city, root(), may_hold, count, nearest);
      for (const auto& other : nearest) edges.push_back(edge_between(city, other.second));
    };
    const double x = places_[city].x, y = places_[city].y;
    edges.push_back(edge_between(city, (city + 1) % size()));
    add_nearest(kNearest, [](const Corners&) { return true; });
    add_nearest(kNearestInQuadrant, [&](const Corners& box) { return box.high.x > x && box.high.y >= y; });
    add_nearest(kNearestInQuadrant, [&](const Corners& box) { return box.low.x <= x && box.high.y > y; });
    add_nearest(kNearestInQuadrant, [&](const Corners& box) { return box.low.x < x && box.low.y <= y; });
    add_nearest(kNearestInQuadrant, [&](const Corners& box) { return box.high.x >= x && box.low.y < y; });
  }
  std::sort(edges.begin(), edges.end());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return edges;
}
