// The names of a host's columns or rows. They stay out of the solver until a file is written, since hosts give names
// that are repeated or are no UTF-8, and a solve must not fail for that.
#ifndef ORACLELP_DROP_INS_NAMES_HPP
#define ORACLELP_DROP_INS_NAMES_HPP

#include <unordered_map>

#include "calls.hpp"

namespace olp::drop_in {

class Names {
 public:
  explicit Names(Kind kind) : kind_(kind) {}
  /// The names of a model that was read.
  Names(Kind kind, const Solver& solver) : kind_(kind) {
    const std::size_t count = kind == Kind::column ? solver.column_count() : solver.row_count();
    for (std::size_t k = 0; k < count; ++k) names_.push_back(solver.name({kind, static_cast<std::int64_t>(k)}));
  }

  std::size_t size() const { return names_.size(); }
  const std::string& operator[](std::size_t index) const { return names_[index]; }

  /// Runs `edit`, which adds `count` to the solver, and names them. Those without a name get x1, x2 or c1, c2.
  template <class Edit>
  void add(std::size_t count, const char* const* given, Edit edit) {
    const std::size_t first = size();
    try {
      for (std::size_t k = 0; k < count; ++k) {
        const char* const prefix = kind_ == Kind::column ? "x" : "c";
        names_.push_back(given && given[k] ? given[k] : prefix + std::to_string(first + k + 1));
      }
      edit();
    } catch (...) {
      names_.resize(first);
      throw;
    }
  }

  /// Deletes these columns or rows from the solver, with their names, and gives each old one's new number, or -1.
  std::vector<std::int32_t> remove(Solver& solver, std::size_t count, const int* list) {
    std::vector<std::int32_t> numbers(size());
    call(kind_ == Kind::column ? olp_delete_columns : olp_delete_rows, solver.handle(),
         static_cast<std::int64_t>(count), list, length_of(numbers), numbers.data());
    renumber(names_, numbers);
    index_.clear();
    return numbers;
  }

  /// Makes a list follow a deletion.
  template <class T>
  static void renumber(std::vector<T>& list, const std::vector<std::int32_t>& numbers) {
    std::size_t kept = 0;
    for (std::size_t k = 0; k < numbers.size(); ++k) {
      if (numbers[k] >= 0) std::swap(list[kept++], list[k]);
    }
    list.resize(kept);
  }

  /// Sets apart each name that repeats an earlier one, by a suffix.
  void make_distinct() {
    while (index_.size() < size()) {
      const std::size_t next = index_.size();
      std::string name = names_[next];
      for (int k = 1; index_.count(name) != 0; ++k) name = names_[next] + "_" + std::to_string(k);
      index_.emplace(name, static_cast<int>(next));
      names_[next] = std::move(name);
    }
  }

  /// The number that has this name, or -1.
  int find(const char* name) {
    make_distinct();
    const auto found = index_.find(name);
    return found == index_.end() ? -1 : found->second;
  }

  /// Hands the names to the solver, for a file.
  void publish(Solver& solver) const {
    Names distinct = *this;
    distinct.make_distinct();
    for (std::size_t k = 0; k < size(); ++k) solver.set_name({kind_, static_cast<std::int64_t>(k)}, distinct[k]);
  }

 private:
  Kind kind_;
  std::vector<std::string> names_;
  /// Covers the first names, as many as it has entries.
  std::unordered_map<std::string, int> index_;
};

}  // namespace olp::drop_in

#endif
