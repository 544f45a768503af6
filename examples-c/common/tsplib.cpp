#include "tsplib.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <random>
#include <set>

#include "text_file.hpp"

namespace {

// Keeps every distance exact in a double, and every tour length inside 63 bits.
constexpr int64_t kLargest = 100'000'000'000'000;
constexpr double kLargestCoordinate = kLargest / 10;

// The distances as Reinelt's "TSPLIB 95" defines them, roundings and value of pi included.
int64_t nearest(double value) { return int64_t(value + 0.5); }
double squared(const Point& p, const Point& q) {
  return (p.x - q.x) * (p.x - q.x) + (p.y - q.y) * (p.y - q.y) + (p.z - q.z) * (p.z - q.z);
}
int64_t euclidean(const Point& p, const Point& q) { return nearest(std::sqrt(squared(p, q))); }
int64_t ceiling(const Point& p, const Point& q) { return int64_t(std::ceil(std::sqrt(squared(p, q)))); }
int64_t pseudo_euclidean(const Point& p, const Point& q) { return int64_t(std::ceil(std::sqrt(squared(p, q) / 10))); }
int64_t manhattan(const Point& p, const Point& q) {
  return nearest(std::abs(p.x - q.x) + std::abs(p.y - q.y) + std::abs(p.z - q.z));
}
int64_t maximum(const Point& p, const Point& q) {
  return nearest(std::max({std::abs(p.x - q.x), std::abs(p.y - q.y), std::abs(p.z - q.z)}));
}
constexpr double kEarthRadius = 6378.388;
double radians(double angle) {  // written as degrees.minutes
  return 3.141592 * (std::trunc(angle) + 5 * (angle - std::trunc(angle)) / 3) / 180;
}
int64_t geographical(const Point& p, const Point& q) {
  const double across = std::cos(radians(p.y) - radians(q.y));
  const double apart = std::cos(radians(p.x) - radians(q.x)), together = std::cos(radians(p.x) + radians(q.x));
  const double cosine = 0.5 * ((1 + across) * apart - (1 - across) * together);
  return int64_t(kEarthRadius * std::acos(std::clamp(cosine, -1.0, 1.0)) + 1);
}

struct WeightType {
  int64_t (*metric)(const Point&, const Point&);
  bool has_z;
};
const std::map<std::string, WeightType> kWeightTypes = {
    {"EXPLICIT", {nullptr, false}},    {"EUC_2D", {euclidean, false}}, {"EUC_3D", {euclidean, true}},
    {"MAN_2D", {manhattan, false}},    {"MAN_3D", {manhattan, true}},  {"MAX_2D", {maximum, false}},
    {"MAX_3D", {maximum, true}},       {"CEIL_2D", {ceiling, false}},  {"GEO", {geographical, false}},
    {"ATT", {pseudo_euclidean, false}}};

// Which entries of each row are listed. One triangle by columns is the other by rows.
struct Layout {
  bool below, diagonal, above;
};
const std::map<std::string, Layout> kLayouts = {
    {"FULL_MATRIX", {true, true, true}},     {"FUNCTION", {false, false, false}},
    {"UPPER_ROW", {false, false, true}},     {"LOWER_COL", {false, false, true}},
    {"LOWER_ROW", {true, false, false}},     {"UPPER_COL", {true, false, false}},
    {"UPPER_DIAG_ROW", {false, true, true}}, {"LOWER_DIAG_COL", {false, true, true}},
    {"LOWER_DIAG_ROW", {true, true, false}}, {"UPPER_DIAG_COL", {true, true, false}}};

const std::map<std::string, bool> kIsDirected = {{"TSP", false}, {"ATSP", true}};
const std::map<std::string, bool> kHasZ = {{"NO_COORDS", false}, {"TWOD_COORDS", false}, {"THREED_COORDS", true}};

class Reader {
 public:
  Reader(const std::string& path, int least, int most, bool must_be_symmetric)
      : file_(path), least_(least), most_(most), must_be_symmetric_(must_be_symmetric) {}

  Instance read() {
    while (file_.has_more() && !seen_.count("EOF")) {
      const bool is_number = file_.at_number();
      const std::string key = file_.keyword();
      if (is_number) file_.fail("found " + TextFile::quoted(key) + " where a keyword should be; is DIMENSION right?");
      if (!seen_.insert(key).second && key != "COMMENT") file_.fail(key + " is given twice");
      read_entry(key);
    }
    if (file_.has_more()) file_.fail("found " + TextFile::quoted(file_.keyword()) + " after EOF");
    require("DIMENSION");
    require("EDGE_WEIGHT_TYPE");
    require(instance_.metric ? "NODE_COORD_SECTION" : "EDGE_WEIGHT_SECTION");
    if (instance_.display.empty()) {
      instance_.display = instance_.points;
      if (instance_.metric == geographical) {
        for (Point& point : instance_.display) std::swap(point.x, point.y);
      }
    }
    return std::move(instance_);
  }

 private:
  void read_entry(const std::string& key) {
    if (key == "NAME" || key == "COMMENT" || key == "DISPLAY_DATA_TYPE") {
      file_.rest_of_line();
    } else if (key == "TYPE") {
      instance_.directed = choice(key, kIsDirected);
      if (instance_.directed && must_be_symmetric_)
        file_.fail("TYPE is ATSP, but this program needs symmetric distances");
    } else if (key == "DIMENSION") {
      instance_.size = int(file_.integer("DIMENSION", least_, most_));
    } else if (key == "EDGE_WEIGHT_TYPE") {
      const WeightType type = choice(key, kWeightTypes);
      instance_.metric = type.metric;
      has_z_ = type.has_z;
    } else if (key == "EDGE_WEIGHT_FORMAT") {
      layout_ = choice(key, kLayouts);
    } else if (key == "NODE_COORD_TYPE") {
      lists_z_ = choice(key, kHasZ);
    } else if (key == "NODE_COORD_SECTION") {
      require("EDGE_WEIGHT_TYPE", key);
      if (lists_z_ && !has_z_ && instance_.metric) file_.fail("THREED_COORDS needs an EDGE_WEIGHT_TYPE in 3D");
      instance_.points = read_points(key, has_z_ || lists_z_);
    } else if (key == "DISPLAY_DATA_SECTION") {
      instance_.display = read_points(key, false);
    } else if (key == "EDGE_WEIGHT_SECTION") {
      for (const char* needed : {"TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"}) require(needed, key);
      read_matrix();
    } else if (key != "EOF") {
      file_.fail(TextFile::quoted(key) + " is not a keyword of the TSP and ATSP files that this program reads");
    }
  }

  void require(const std::string& key, const std::string& before = "the end of the file") const {
    if (!seen_.count(key)) file_.fail("there is no " + key + " before " + before);
  }

  template <class T>
  T choice(const std::string& key, const std::map<std::string, T>& table) {
    const std::string word = file_.keyword();
    file_.rest_of_line();  // some published files add a remark
    if (table.count(word)) return table.at(word);
    std::string known;
    for (const auto& entry : table) known += (known.empty() ? "" : ", ") + entry.first;
    file_.fail(key + " is " + TextFile::quoted(word) + ", but must be one of " + known);
  }

  double read_coordinate() {
    const double value = file_.real("a coordinate");
    if (std::abs(value) > kLargestCoordinate) file_.fail("a coordinate must be at most 1e13 in size");
    return value;
  }

  std::vector<Point> read_points(const std::string& section, bool has_z) {
    require("DIMENSION", section);
    std::vector<Point> points(instance_.size);
    std::vector<bool> listed(instance_.size);
    for (int k = 0; k < instance_.size; k++) {
      if (!file_.at_number()) {
        file_.keyword();
        file_.fail(section + " ends after " + std::to_string(k) + " of " + std::to_string(instance_.size) + " cities");
      }
      const int64_t city = file_.integer("a city's number", 1, instance_.size) - 1;
      if (listed[city]) file_.fail("city " + std::to_string(city + 1) + " is listed twice");
      listed[city] = true;
      points[city] = {read_coordinate(), read_coordinate(), has_z ? read_coordinate() : 0};
    }
    return points;
  }

  void read_matrix() {
    const size_t n = instance_.size;
    const bool is_full = layout_.below && layout_.above;
    if (instance_.metric) file_.fail("EDGE_WEIGHT_SECTION needs EDGE_WEIGHT_TYPE EXPLICIT");
    if (!layout_.below && !layout_.above) file_.fail("EDGE_WEIGHT_SECTION needs a matrix as EDGE_WEIGHT_FORMAT");
    if (instance_.directed && !is_full) file_.fail("TYPE ATSP needs EDGE_WEIGHT_FORMAT FULL_MATRIX");
    if (n > Instance::kMostCities)
      file_.fail("a matrix may have " + std::to_string(Instance::kMostCities) + " cities at most");
    std::vector<int64_t>& matrix = instance_.matrix;
    matrix.resize(n * n);
    for (size_t i = 0; i < n; i++) {
      for (size_t j = 0; j < n; j++) {
        if (i == j && layout_.diagonal) file_.real("a weight");
        if (i == j || !(j < i ? layout_.below : layout_.above)) continue;
        const int64_t weight = matrix[i * n + j] = file_.integer("a weight", -kLargest, kLargest);
        if (!is_full) matrix[j * n + i] = weight;
        if (!instance_.directed && j < i && matrix[j * n + i] != weight) {
          file_.fail("the weights between cities " + std::to_string(j + 1) + " and " + std::to_string(i + 1) +
                     " differ by direction, which needs TYPE ATSP");
        }
      }
    }
  }

  TextFile file_;
  const int least_, most_;
  const bool must_be_symmetric_;
  Instance instance_;
  std::set<std::string> seen_;
  Layout layout_{};
  bool has_z_ = false;    // by EDGE_WEIGHT_TYPE
  bool lists_z_ = false;  // by NODE_COORD_TYPE
};

}  // namespace

// On the globe, the straight line through it is shorter than the way over it.
std::vector<Point> Instance::places() const {
  if (metric != geographical) return points;
  std::vector<Point> places;
  for (const Point& point : points) {
    const double latitude = radians(point.x), longitude = radians(point.y), ring = kEarthRadius * std::cos(latitude);
    places.push_back({ring * std::cos(longitude), ring * std::sin(longitude), kEarthRadius * std::sin(latitude)});
  }
  return places;
}

// Every rounding in the other metrics keeps the order of its arguments.
int64_t Instance::least_distance(const Point& from, const Point& to) const {
  return metric == geographical ? std::max<int64_t>(euclidean(from, to) - 2, 0) : metric(from, to);
}

void Instance::tabulate() {
  constexpr int kMostTabulated = 1000;  // a larger table is slower to read than most distances are to compute
  if (!metric || size > kMostTabulated) return;
  for (const Point& from : points) {
    for (const Point& to : points) matrix.push_back(metric(from, to));
  }
  metric = nullptr;
}

Instance read_tsplib(const std::string& path, int least, bool must_be_symmetric, int most) {
  return Reader(path, least, most, must_be_symmetric).read();
}

Instance random_instance(int size, uint64_t seed) {
  constexpr uint64_t kSide = 10'000;
  std::mt19937_64 random(seed);
  Instance instance;
  instance.size = size;
  instance.metric = euclidean;
  for (int city = 0; city < size; city++) {
    instance.points.push_back({double(random() % kSide), double(random() % kSide), 0});
  }
  instance.display = instance.points;
  return instance;
}

std::vector<Option> instance_options(std::vector<Option> own) {
  own.insert(own.begin(), {{"--random", "N", "take N random cities in a square in place of a file"},
                           {"--seed", "N", "the seed for --random (default 1)"}});
  return own;
}

Instance load_instance(const CommandLine& command, int least, bool must_be_symmetric, int most) {
  if (const auto size = command.number("--random", least, most)) {
    if (command.has_file()) throw BadInput("give a file or --random, not both");
    return random_instance(int(*size), command.number("--seed", 0, INT64_MAX).value_or(1));
  }
  return read_tsplib(command.file(), least, must_be_symmetric, most);
}

Instance load_symmetric_instance(const CommandLine& command, int least) { return load_instance(command, least, true); }
