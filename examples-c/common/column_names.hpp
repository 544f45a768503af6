// Tags for implicit columns that have no number of their own, such as patterns or sets.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

// A column that is found again gets its old tag, by which the solver knows that it is loaded.
template <class Column>
class ColumnNames {
 public:
  uint64_t tag_of(const Column& column) {
    const auto [entry, is_new] = tags_.try_emplace(column, columns_.size());
    if (is_new) columns_.push_back(&entry->first);
    return entry->second;
  }
  const Column& operator[](uint64_t tag) const { return *columns_.at(tag); }

 private:
  std::map<Column, uint64_t> tags_;
  std::vector<const Column*> columns_;
};
