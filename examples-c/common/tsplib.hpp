// Cities and their distances, from a TSPLIB file or made at random.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "command_line.hpp"

struct Point {
  double x = 0, y = 0, z = 0;
};

// Cities are numbered from 0 here, and from 1 in files and in what the programs print.
struct Instance {
  // The complete graph on this many cities has 50 million edges.
  static constexpr int kMostCities = 10'000;
  // For a program that leaves most edges out, where the cities have coordinates.
  static constexpr int kMostPlacedCities = 1'000'000;

  int size = 0;
  bool directed = false;
  int64_t (*metric)(const Point&, const Point&) = nullptr;  // on `points`; without one, `matrix` holds the distances
  std::vector<Point> points;
  std::vector<int64_t> matrix;
  std::vector<Point> display;  // where to draw the cities; may be empty

  int64_t distance(int from, int to) const {
    return metric ? metric(points[from], points[to]) : matrix[size_t(from) * size + to];
  }

  // With a metric: the cities as points of a space in which `least_distance` grows with each coordinate's difference,
  // and is no more than the distance between two cities.
  std::vector<Point> places() const;
  int64_t least_distance(const Point& from, const Point& to) const;

  // Computes each distance once, for a program that asks again and again. A large instance stays as it is.
  void tabulate();
};

// Reads TSP and ATSP files: every explicit layout, and the EUC, MAN, MAX, CEIL_2D, GEO and ATT distances. Refuses one
// of fewer than `least` or more than `most` cities, and an ATSP file if it `must_be_symmetric`.
Instance read_tsplib(const std::string& path, int least, bool must_be_symmetric, int most = Instance::kMostCities);

// Uniform points in a square, the same on every platform.
Instance random_instance(int size, uint64_t seed);

// The options --random and --seed, followed by a program's own.
std::vector<Option> instance_options(std::vector<Option> own);

// The instance that the command line names, which must have from `least` to `most` cities.
Instance load_instance(const CommandLine& command, int least, bool must_be_symmetric = false,
                       int most = Instance::kMostCities);

// The same, for a program that needs symmetric distances.
Instance load_symmetric_instance(const CommandLine& command, int least);
