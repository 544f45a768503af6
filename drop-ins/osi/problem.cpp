#include "problem.hpp"

#include <CoinPackedVectorBase.hpp>
#include <numeric>

namespace olp::osi {

Range sides_of(char sense, double side, double range) {
  if (sense == 'N') return {-infinity, infinity};
  side = bound_of(side, "a right-hand side");
  if (sense == 'E') return {side, side};
  if (sense == 'L') return {-infinity, side};
  if (sense == 'G') return {side, infinity};
  if (sense != 'R') refuse("a row's sense", "character " + std::to_string(sense), "E, L, G, R or N");
  return {bound_of(side - range, "a range"), side};
}

Ranges Ranges::from(std::size_t count, const double* lower, const double* upper, Range usual) {
  Ranges ranges{std::vector<double>(count, usual.lower), std::vector<double>(count, usual.upper)};
  for (std::size_t k = 0; k < count; ++k) {
    if (lower) ranges.lower[k] = bound_of(lower[k], "a lower bound");
    if (upper) ranges.upper[k] = bound_of(upper[k], "an upper bound");
  }
  return ranges;
}

Ranges Ranges::from_senses(std::size_t count, const char* senses, const double* sides, const double* ranges) {
  Ranges all;
  for (std::size_t k = 0; k < count; ++k) {
    const Range one = sides_of(senses ? senses[k] : 'G', sides ? sides[k] : 0, ranges ? ranges[k] : 0);
    all.lower.push_back(one.lower);
    all.upper.push_back(one.upper);
  }
  return all;
}

void Ranges::append(const Ranges& more) {
  lower.insert(lower.end(), more.lower.begin(), more.lower.end());
  upper.insert(upper.end(), more.upper.begin(), more.upper.end());
}

void Ranges::erase(const std::vector<int>& places) {
  erase_places(lower, places);
  erase_places(upper, places);
}

void Lines::add(std::size_t length, const int* line_indices, const double* line_values) {
  needed(line_indices, "an array of indices", length);
  needed(line_values, "an array of elements", length);
  indices.insert(indices.end(), line_indices, line_indices + length);
  values.insert(values.end(), line_values, line_values + length);
  starts.push_back(length_of(indices));
}

Lines Lines::from(std::size_t count, const CoinBigIndex* starts, const int* indices, const double* values) {
  Lines lines;
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t first = starts ? count_of(starts[k], "a start") : 0;
    const std::size_t length = starts ? count_of(starts[k + 1] - starts[k], "the step between two starts") : 0;
    lines.add(length, indices ? indices + first : nullptr, values ? values + first : nullptr);
  }
  return lines;
}

Lines Lines::from(std::size_t count, const CoinPackedVectorBase* const* vectors) {
  Lines lines;
  for (std::size_t k = 0; k < count; ++k) {
    const CoinPackedVectorBase& line = *needed(needed(vectors, "the array of vectors")[k], "a vector");
    lines.add(count_of(line.getNumElements(), "a length"), line.getIndices(), line.getElements());
  }
  return lines;
}

Lines Lines::from(const CoinPackedMatrix& matrix) {
  Lines lines;
  for (int k = 0; k < matrix.getMajorDim(); ++k) {
    const CoinBigIndex first = matrix.getVectorFirst(k);
    lines.add(count_of(matrix.getVectorSize(k), "a length"), matrix.getIndices() + first, matrix.getElements() + first);
  }
  return lines;
}

Problem::Problem(const Problem& other)
    : bounds(other.bounds),
      sides(other.sides),
      costs(other.costs),
      is_integer(other.is_integer),
      sense(other.sense),
      rows_(other.rows_),
      entry_count_(other.entry_count_) {}

void Problem::add_columns(const Lines& columns, const Ranges& new_bounds, const std::vector<double>& new_costs) {
  for (std::size_t k = 0; k < columns.size(); ++k) {
    for (auto at = columns.starts[k]; at < columns.starts[k + 1]; ++at) {
      SparseRow& row = rows_[columns.indices[at]];
      row.columns.push_back(static_cast<int>(column_count() + k));
      row.values.push_back(columns.values[at]);
    }
  }
  bounds.append(new_bounds);
  costs.insert(costs.end(), new_costs.begin(), new_costs.end());
  is_integer.resize(costs.size());
  entry_count_ += columns.values.size();
  matrix_changed();
}

void Problem::add_rows(const Lines& rows, const Ranges& new_sides) {
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const auto first = rows.starts[k], end = rows.starts[k + 1];
    rows_.push_back({{rows.indices.begin() + first, rows.indices.begin() + end},
                     {rows.values.begin() + first, rows.values.begin() + end}});
  }
  sides.append(new_sides);
  entry_count_ += rows.values.size();
  has_senses_ = false;
  matrix_changed();
}

void Problem::delete_columns(const std::vector<int>& places) {
  std::vector<int> numbers(column_count());
  for (const int place : places) numbers[place] = -1;
  int next = 0;
  for (int& number : numbers) number = number < 0 ? -1 : next++;
  entry_count_ = 0;
  for (SparseRow& row : rows_) {
    std::size_t kept = 0;
    for (std::size_t at = 0; at < row.columns.size(); ++at) {
      row.values[kept] = row.values[at];
      row.columns[kept] = numbers[row.columns[at]];
      kept += row.columns[kept] >= 0;
    }
    row.columns.resize(kept);
    row.values.resize(kept);
    entry_count_ += kept;
  }
  bounds.erase(places);
  erase_places(costs, places);
  erase_places(is_integer, places);
  matrix_changed();
}

void Problem::delete_rows(const std::vector<int>& places) {
  for (const int place : places) entry_count_ -= rows_[place].columns.size();
  erase_places(rows_, places);
  sides.erase(places);
  has_senses_ = false;
  matrix_changed();
}

void Problem::set_sides(std::size_t row, Range range) {
  sides.lower[row] = range.lower;
  sides.upper[row] = range.upper;
  if (has_senses_) put_sense(row);
}

void Problem::multiply(const std::vector<double>& x, std::vector<double>& activities) const {
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    double sum = 0;
    for (std::size_t at = 0; at < rows_[i].columns.size(); ++at) sum += rows_[i].values[at] * x[rows_[i].columns[at]];
    activities[i] = sum;
  }
}

void Problem::reduce(const std::vector<double>& y, std::vector<double>& reduced) const {
  std::copy(costs.begin(), costs.end(), reduced.begin());
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const SparseRow& row = rows_[i];
    for (std::size_t at = 0; at < row.columns.size(); ++at) reduced[row.columns[at]] -= y[i] * row.values[at];
  }
}

namespace {

/// The arrays of a CoinPackedMatrix with no gaps, on their way to it.
struct Packing {
  Packing(std::size_t line_count, std::size_t entry_count)
      : lines(static_cast<int>(line_count)),
        entries(static_cast<CoinBigIndex>(entry_count)),
        values(new double[entry_count]),
        indices(new int[entry_count]),
        starts(new CoinBigIndex[line_count + 1]()),
        lengths(new int[line_count]()) {}

  void hand_to(CoinPackedMatrix& matrix, bool by_column, std::size_t minor) {
    double* given_values = values.release();
    int *given_indices = indices.release(), *given_lengths = lengths.release();
    CoinBigIndex* given_starts = starts.release();
    matrix.assignMatrix(by_column, static_cast<int>(minor), lines, entries, given_values, given_indices, given_starts,
                        given_lengths);
  }

  int lines;
  CoinBigIndex entries;
  std::unique_ptr<double[]> values;
  std::unique_ptr<int[]> indices;
  std::unique_ptr<CoinBigIndex[]> starts;
  std::unique_ptr<int[]> lengths;
};

}  // namespace

const CoinPackedMatrix& Problem::by_row() const {
  if (has_by_row_) return by_row_;
  Packing packing(row_count(), entry_count_);
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    std::copy(rows_[i].columns.begin(), rows_[i].columns.end(), packing.indices.get() + packing.starts[i]);
    std::copy(rows_[i].values.begin(), rows_[i].values.end(), packing.values.get() + packing.starts[i]);
    packing.lengths[i] = static_cast<int>(rows_[i].columns.size());
    packing.starts[i + 1] = packing.starts[i] + packing.lengths[i];
  }
  packing.hand_to(by_row_, false, column_count());
  has_by_row_ = true;
  return by_row_;
}

const CoinPackedMatrix& Problem::by_column() const {
  if (has_by_column_) return by_column_;
  Packing packing(column_count(), entry_count_);
  for (const SparseRow& row : rows_) {
    for (const int column : row.columns) ++packing.starts[column + 1];
  }
  std::partial_sum(packing.starts.get(), packing.starts.get() + column_count() + 1, packing.starts.get());
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    for (std::size_t at = 0; at < rows_[i].columns.size(); ++at) {
      const int column = rows_[i].columns[at];
      const CoinBigIndex place = packing.starts[column] + packing.lengths[column]++;
      packing.indices[place] = static_cast<int>(i);
      packing.values[place] = rows_[i].values[at];
    }
  }
  packing.hand_to(by_column_, true, row_count());
  has_by_column_ = true;
  return by_column_;
}

void Problem::put_sense(std::size_t row) const {
  const double lower = sides.lower[row], upper = sides.upper[row];
  const bool has_lower = lower > -infinity, has_upper = upper < infinity;
  const char sense_of_row = has_lower && has_upper ? (lower == upper ? 'E' : 'R')
                            : has_lower            ? 'G'
                            : has_upper            ? 'L'
                                                   : 'N';
  senses_.senses[row] = sense_of_row;
  senses_.sides[row] = has_upper ? upper : has_lower ? lower : 0;
  senses_.ranges[row] = sense_of_row == 'R' ? upper - lower : 0;
}

const Problem::Senses& Problem::senses() const {
  if (has_senses_) return senses_;
  senses_.senses.resize(row_count());
  senses_.sides.resize(row_count());
  senses_.ranges.resize(row_count());
  for (std::size_t row = 0; row < row_count(); ++row) put_sense(row);
  has_senses_ = true;
  return senses_;
}

}  // namespace olp::osi
