// What drop-ins behind a C interface share: checks of the host's arguments, and thin calls to the C ABI.
#ifndef ORACLELP_DROP_INS_CALLS_HPP
#define ORACLELP_DROP_INS_CALLS_HPP

#include <oraclelp.hpp>

namespace olp::drop_in {

using detail::call;
using detail::get;
using detail::length_of;

template <class T>
T* needed(T* pointer, const char* name) {
  if (pointer == nullptr) throw Error(OLP_ERROR_NULL, std::string(name) + " is NULL");
  return pointer;
}

/// An array of no entries may be null.
template <class T>
T* needed(T* array, const char* name, std::size_t count) {
  return count == 0 ? array : needed(array, name);
}

[[noreturn]] inline void refuse(const char* name, const std::string& value, const std::string& rule,
                                std::int32_t code = OLP_ERROR_ARGUMENT) {
  throw Error(code, std::string(name) + " is " + value + ", but must be " + rule);
}

inline std::size_t count_of(int count, const char* name) {
  if (count < 0) refuse(name, std::to_string(count), "at least 0");
  return static_cast<std::size_t>(count);
}

inline std::size_t index_of(int index, const char* name, std::size_t count) {
  if (index < 0 || static_cast<std::size_t>(index) >= count) {
    refuse(name, std::to_string(index), "at least 0 and below " + std::to_string(count), OLP_ERROR_INDEX);
  }
  return static_cast<std::size_t>(index);
}

/// The status of the solution, or 0 if there is none.
inline std::int32_t status_of(const Solver& solver) {
  std::int32_t status = 0;
  olp_solution_status(solver.handle(), &status);
  return status;
}

/// Whether there is a solution that has this OLP_HAS_ part.
inline bool has_part(const Solver& solver, std::int32_t part) {
  std::int32_t parts = 0;
  olp_solution_parts(solver.handle(), &parts);
  return (parts & part) != 0;
}

/// The direction, 1 or -1, in which the objective gets worse.
inline int worse_sign(const Solver& solver) { return solver.sense() == Sense::minimize ? 1 : -1; }

/// Calls `visit(index, value)` for each entry. One Rational serves them all.
template <class Visit>
void for_each_entry(const detail::Vector& vector, Visit visit) {
  Rational value;
  const std::int64_t size = get<std::int64_t>(olp_vector_size, vector.handle());
  for (std::int64_t place = 0, index = 0; place < size; ++place) {
    call(olp_vector_entry, vector.handle(), place, &index, value.handle());
    visit(static_cast<std::size_t>(index), value);
  }
}

/// A value for each column and each explicit row.
template <class T>
struct PerVariable {
  explicit PerVariable(const Solver& solver) : columns(solver.column_count()), rows(solver.row_count()) {}
  /// Fills both from a C function whose last arguments are the three arrays of olp_get_basis.
  template <class Function, class Handle>
  void fill(Function function, Handle* handle) {
    call(function, handle, length_of(columns), columns.data(), length_of(rows), rows.data(), 0, nullptr);
  }
  std::vector<T> columns, rows;
};

using Statuses = PerVariable<std::int32_t>;

inline Statuses basis_of(const Solver& solver) {
  Statuses basis(solver);
  basis.fill(olp_get_basis, solver.handle());
  return basis;
}

inline void set_basis(Solver& solver, const Statuses& basis) {
  call(olp_set_basis, solver.handle(), length_of(basis.columns), basis.columns.data(), length_of(basis.rows),
       basis.rows.data(), 0, nullptr, nullptr);
}

inline PerVariable<double> edge_weights_of(Solver& solver) {
  PerVariable<double> weights(solver);
  weights.fill(olp_get_edge_weights, solver.handle());
  return weights;
}

inline void set_edge_weights(Solver& solver, const PerVariable<double>& weights) {
  call(olp_set_edge_weights, solver.handle(), length_of(weights.columns), weights.columns.data(),
       length_of(weights.rows), weights.rows.data(), 0, nullptr);
}

/// The point of the basis in unchecked doubles, for the outcomes that have no point of their own.
inline PerVariable<double> basic_solution_of(Solver& solver) {
  PerVariable<double> values(solver);
  values.fill(olp_basic_solution_doubles, solver.handle());
  return values;
}

/// A copy with the same LP, options and basis.
inline Solver copy_of(const Solver& solver) { return Solver(get<olp_solver*>(olp_solver_fork, solver.handle())); }

}  // namespace olp::drop_in

#endif
