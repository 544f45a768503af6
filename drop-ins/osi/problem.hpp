// The host's LP as it gave it, in the arrays that Osi's getters return.
#ifndef ORACLELP_OSI_PROBLEM_HPP
#define ORACLELP_OSI_PROBLEM_HPP

#include <CoinFinite.hpp>
#include <CoinPackedMatrix.hpp>
#include <cfloat>

#include "failure.hpp"

namespace olp::osi {

constexpr double infinity = DBL_MAX;
/// Hosts write no bound as 1e30, 1e50 or 1e100, since Clp takes all from here on for none.
constexpr double least_infinity = 1e27;

/// A bound as it is stored. Throws for NaN.
inline double bound_of(double value, const char* name) {
  if (std::abs(value) < least_infinity) return value;
  if (std::isnan(value)) refuse(name, "NaN", "a number", OLP_ERROR_NUMBER);
  return std::copysign(infinity, value);
}

inline double finite(double value, const char* name) {
  if (!std::isfinite(value)) refuse(name, std::to_string(value), "finite", OLP_ERROR_NUMBER);
  return value;
}

/// Removes the entries at increasing `places`.
template <class T>
void erase_places(std::vector<T>& list, const std::vector<int>& places) {
  if (places.empty()) return;
  auto doomed = places.begin();
  std::size_t kept = static_cast<std::size_t>(*doomed);
  for (std::size_t k = kept; k < list.size(); ++k) {
    if (doomed != places.end() && static_cast<std::size_t>(*doomed) == k) {
      ++doomed;
    } else {
      list[kept++] = std::move(list[k]);
    }
  }
  list.resize(kept);
}

struct Range {
  double lower, upper;
};

/// The sides of a row that Osi states by its sense. Throws for an unknown one.
Range sides_of(char sense, double side, double range);

/// The bounds of columns, or the sides of rows.
struct Ranges {
  std::vector<double> lower, upper;

  /// A null array gives each entry its part of `usual`.
  static Ranges from(std::size_t count, const double* lower, const double* upper, Range usual);
  static Ranges from_senses(std::size_t count, const char* senses, const double* sides, const double* ranges);
  std::size_t size() const { return lower.size(); }
  void append(const Ranges& more);
  void erase(const std::vector<int>& places);
};

/// Rows or columns in compressed form, with no gaps.
struct Lines {
  std::vector<std::int64_t> starts{0};
  std::vector<int> indices;
  std::vector<double> values;

  static Lines from(std::size_t count, const CoinBigIndex* starts, const int* indices, const double* values);
  static Lines from(std::size_t count, const CoinPackedVectorBase* const* vectors);
  /// The matrix's major vectors.
  static Lines from(const CoinPackedMatrix& matrix);
  std::size_t size() const { return starts.size() - 1; }
  void add(std::size_t length, const int* line_indices, const double* line_values);
};

/// Its edits take input that has been checked.
class Problem {
 public:
  Problem() = default;
  Problem(const Problem& other);
  Problem& operator=(const Problem&) = delete;

  std::size_t column_count() const { return costs.size(); }
  std::size_t row_count() const { return rows_.size(); }
  std::size_t entry_count() const { return entry_count_; }

  void add_columns(const Lines& columns, const Ranges& new_bounds, const std::vector<double>& new_costs);
  void add_rows(const Lines& rows, const Ranges& new_sides);
  void delete_columns(const std::vector<int>& places);
  void delete_rows(const std::vector<int>& places);
  void set_sides(std::size_t row, Range range);

  /// Sets `activities` to A x.
  void multiply(const std::vector<double>& x, std::vector<double>& activities) const;
  /// Sets `reduced` to c - A'y.
  void reduce(const std::vector<double>& y, std::vector<double>& reduced) const;

  const CoinPackedMatrix& by_row() const;
  const CoinPackedMatrix& by_column() const;

  /// The rows in Osi's other form.
  struct Senses {
    std::vector<char> senses;
    std::vector<double> sides, ranges;
  };
  const Senses& senses() const;

  Ranges bounds, sides;
  std::vector<double> costs;
  std::vector<char> is_integer;
  /// 1 to minimise, -1 to maximise.
  double sense = 1;

 private:
  struct SparseRow {
    std::vector<int> columns;
    std::vector<double> values;
  };

  void matrix_changed() { has_by_row_ = has_by_column_ = false; }
  void put_sense(std::size_t row) const;

  std::vector<SparseRow> rows_;
  std::size_t entry_count_ = 0;
  // Hosts keep the addresses of these, so they are refilled and never replaced.
  mutable CoinPackedMatrix by_row_, by_column_;
  mutable Senses senses_;
  mutable bool has_by_row_ = false, has_by_column_ = false, has_senses_ = false;
};

}  // namespace olp::osi

#endif
