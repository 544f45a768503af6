// The edits and the solve that every drop-in has, each made through that drop-in's own interface.
#pragma once
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#define DONE(is_so) ((is_so) ? (void)0 : throw std::runtime_error(#is_so))

/// A missing end is an infinity. All numbers are multiples of 1/4.
struct Ends {
  double lower, upper;
};

struct Line {
  std::vector<int> places;
  std::vector<double> values;
  int size() const { return static_cast<int>(places.size()); }
};

struct Answer {
  std::string status;
  double value = 0;
  std::vector<double> point = {}, duals = {};
  /// The value as a fraction, from a drop-in that has one.
  std::string exact = {};
};

/// A row has one side, or is an equation.
struct Host {
  virtual ~Host() = default;
  virtual void add_column(const Line& entries, double cost, Ends bounds) = 0;
  virtual void add_row(const Line& entries, Ends sides) = 0;
  virtual void remove_column(int column) = 0;
  virtual void remove_row(int row) = 0;
  virtual void set_bounds(int column, Ends bounds) = 0;
  virtual void set_sides(int row, Ends sides) = 0;
  virtual void set_cost(int column, double cost) = 0;
  virtual void set_sense(bool maximises) = 0;
  virtual Answer solve(int columns, int rows) = 0;
};

/// An empty minimisation. `is_exact` chooses the mode of a drop-in that has two.
std::unique_ptr<Host> make_host(bool is_exact);
