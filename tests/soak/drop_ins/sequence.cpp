// Usage: PROGRAM FIRST END. For each seed, edits and solves an LP through a drop-in. Each answer is held against that
// of the plain library on a fresh copy. Prints the counts, and the seeds that fail.
#include <cmath>
#include <iostream>
#include <map>
#include <oraclelp.hpp>
#include <random>
#include <sstream>

#include "host.hpp"

namespace {

constexpr int steps = 60;
constexpr double tolerance = 1e-6;

bool near(double found, double wanted) { return std::abs(found - wanted) <= tolerance * (1 + std::abs(wanted)); }

bool holds(double value, Ends ends) { return ends.lower - tolerance <= value && value <= ends.upper + tolerance; }

class Sequence {
 public:
  explicit Sequence(unsigned seed) : random_(seed), host_(make_host(seed % 2)) {
    for (int left = between(2, 12); left > 0; --left) add_column();
    for (int left = between(1, 8); left > 0; --left) add_row();
  }

  void step(std::map<std::string, long>& counts) {
    const int j = between(0, width() - 1), i = between(0, height() - 1);
    switch (between(0, 11)) {
      case 0:
        return add_column();
      case 1:
        return add_row();
      case 2:
        return width() > 1 ? remove_column(j) : add_column();
      case 3:
        return height() > 1 ? remove_row(i) : add_row();
      case 4:
        return host_->set_bounds(j, columns_[j].bounds = bounds_around(columns_[j].centre));
      case 5:
        return host_->set_sides(i, rows_[i].sides = sides_of(rows_[i].values));
      case 6:
        return host_->set_cost(j, columns_[j].cost = number());
      case 7:
        return host_->set_sense(maximises_ = !maximises_);
      default:
        ++counts["solves that end as " + solve()];
    }
  }

 private:
  /// Most ends admit the centre, so that most LPs are feasible.
  struct Column {
    double centre, cost;
    Ends bounds;
  };
  struct Row {
    std::vector<double> values;
    Ends sides;
  };

  int width() const { return static_cast<int>(columns_.size()); }
  int height() const { return static_cast<int>(rows_.size()); }
  int between(int least, int most) { return least + static_cast<int>(random_() % (most - least + 1)); }
  double number() { return between(-20, 20) / 4.0; }
  double entry() { return between(0, 1) ? number() : 0; }

  Ends bounds_around(double centre) {
    const auto room = [&] { return between(0, 7) ? between(0, 12) / 4.0 : INFINITY; };
    return {centre - room(), centre + room()};
  }

  Ends sides_of(const std::vector<double>& values) {
    double activity = 0;
    for (int j = 0; j < width(); ++j) activity += values[j] * columns_[j].centre;
    const int kind = between(0, 6), room = between(-1, 6);
    return kind == 0  ? Ends{activity, activity}
           : kind < 4 ? Ends{activity - room, INFINITY}
                      : Ends{-INFINITY, activity + room};
  }

  static Line line_of(const std::vector<double>& values) {
    Line line;
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (values[k] != 0) line.places.push_back(static_cast<int>(k)), line.values.push_back(values[k]);
    }
    return line;
  }

  void add_column() {
    const double centre = rows_.empty() ? between(-2, 2) : 0;
    columns_.push_back({centre, number(), bounds_around(centre)});
    std::vector<double> values;
    for (Row& row : rows_) values.push_back(row.values.emplace_back(entry()));
    host_->add_column(line_of(values), columns_.back().cost, columns_.back().bounds);
  }

  void add_row() {
    std::vector<double> values(columns_.size());
    for (double& value : values) value = entry();
    rows_.push_back({values, sides_of(values)});
    host_->add_row(line_of(values), rows_.back().sides);
  }

  void remove_column(int j) {
    columns_.erase(columns_.begin() + j);
    for (Row& row : rows_) row.values.erase(row.values.begin() + j);
    host_->remove_column(j);
  }

  void remove_row(int i) {
    rows_.erase(rows_.begin() + i);
    host_->remove_row(i);
  }

  /// The end that a multiplier weighs, times the multiplier.
  double weighed(double multiplier, Ends ends) const {
    return near(multiplier, 0) ? 0 : multiplier * ((multiplier > 0) != maximises_ ? ends.lower : ends.upper);
  }

  void confirm_vectors(const Answer& answer) const {
    double primal = 0, dual = 0;
    for (int j = 0; j < width(); ++j) {
      double reduced_cost = columns_[j].cost;
      for (int i = 0; i < height(); ++i) reduced_cost -= answer.duals[i] * rows_[i].values[j];
      DONE(holds(answer.point[j], columns_[j].bounds));
      primal += columns_[j].cost * answer.point[j];
      dual += weighed(reduced_cost, columns_[j].bounds);
    }
    for (int i = 0; i < height(); ++i) {
      double activity = 0;
      for (int j = 0; j < width(); ++j) activity += rows_[i].values[j] * answer.point[j];
      DONE(holds(activity, rows_[i].sides));
      dual += weighed(answer.duals[i], rows_[i].sides);
    }
    DONE(near(primal, answer.value) && near(dual, answer.value));
  }

  std::string solve() {
    olp::Solver fresh;
    fresh.set_sense(maximises_ ? olp::Sense::maximize : olp::Sense::minimize);
    for (const Column& column : columns_) fresh.add_column(column.cost, column.bounds.lower, column.bounds.upper);
    for (const Row& row : rows_) {
      const Line line = line_of(row.values);
      fresh.add_row(line.places, line.values, row.sides.lower, row.sides.upper);
    }
    const olp::Result truth = fresh.solve();
    const Answer answer = host_->solve(width(), height());
    DONE(answer.status == olp_status_name(static_cast<int>(truth.status())));
    if (truth.has_objective()) {
      std::ostringstream exact;
      exact << truth.objective();
      DONE(near(answer.value, truth.objective().to_double()) && (answer.exact.empty() || answer.exact == exact.str()));
      confirm_vectors(answer);
    }
    return answer.status;
  }

  std::mt19937 random_;
  std::unique_ptr<Host> host_;
  std::vector<Column> columns_;
  std::vector<Row> rows_;
  bool maximises_ = false;
};

}  // namespace

int main(int count, char** words) {
  if (count != 3) return std::cerr << "usage: " << words[0] << " FIRST END\n", 2;
  std::map<std::string, long> counts;
  for (unsigned long seed = std::stoul(words[1]); seed < std::stoul(words[2]); ++seed) {
    try {
      Sequence sequence(static_cast<unsigned>(seed));
      for (int step = 0; step < steps; ++step) sequence.step(counts);
    } catch (const std::exception& error) {
      std::cout << "seed " << seed << " fails: " << error.what() << '\n';
      ++counts["failed"];
    }
  }
  for (const auto& [name, total] : counts) std::cout << total << "  " << name << '\n';
  return counts.count("failed") ? 1 : 0;
}
