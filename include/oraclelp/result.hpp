// The checked answer of a solve.
#ifndef ORACLELP_RESULT_HPP
#define ORACLELP_RESULT_HPP

#include "oracle.hpp"

namespace olp {

/// The dual or Farkas multiplier of an oracle's row, with the tag that the oracle gave it.
struct OracleDual {
  std::int64_t id;
  std::uint64_t tag;
  Rational value;
};

/// A view of a solver's answer. Once the LP or an oracle is new, or it was solved again, every read throws: copy what
/// you need first. So does reading a part that the outcome does not have. It may outlive the Solver.
class Result {
 public:
  Status status() const { return static_cast<Status>(detail::get<std::int32_t>(olp_solution_status, handle())); }
  StopReason stop_reason() const {
    return static_cast<StopReason>(detail::get<std::int32_t>(olp_solution_reason, handle()));
  }

  bool has_objective() const { return has(OLP_HAS_OBJECTIVE); }
  bool has_bound() const { return has(OLP_HAS_BOUND); }
  bool has_point() const { return has(OLP_HAS_POINT); }
  bool has_ray() const { return has(OLP_HAS_RAY); }
  bool has_duals() const { return has(OLP_HAS_DUALS); }

  /// The optimum of an optimal or relaxation-optimal outcome.
  Rational objective() const { return detail::get_rational(olp_solution_objective, handle()); }
  /// The objective value that the duals prove no feasible point to beat.
  Rational bound() const { return detail::get_rational(olp_solution_bound, handle()); }

  /// The optimum, the start of the ray, or the best accepted point of a stopped solve.
  SparseVector point() const { return detail::get_vector(olp_solution_point, handle()); }
  /// Whether there is a point that is feasible for the whole LP, which the status `restricted_optimal` does not tell.
  bool is_point_accepted() const { return detail::get<std::int32_t>(olp_solution_is_point_accepted, handle()) != 0; }
  Rational point_objective() const { return detail::get_rational(olp_solution_point_objective, handle()); }
  Rational value(Index column) const { return value(Key::column(column)); }
  /// The value of a column, or of a row's `a x`, at the point.
  Rational value(Key key) const {
    return detail::get_rational(olp_solution_value, handle(), detail::code_of(key.kind), key.index);
  }
  /// Every column as a double: the point, or, after Solver::safe_bound, the unchecked float optimum.
  std::vector<double> doubles() const {
    return detail::get_array<double>(detail::get_size(olp_get_column_count, handle()), olp_solution_doubles, handle());
  }
  /// doubles(), and `a x` there for each row.
  Doubles value_doubles() const { return detail::get_doubles(olp_solution_value_doubles, handle()); }
  SparseVector ray() const { return detail::get_vector(olp_solution_ray, handle()); }

  /// The duals y of the explicit rows. With oracle_duals and reduced_costs z they satisfy `c = A'y + z` in both senses.
  /// For an infeasible LP the same calls give Farkas multipliers, with `A'y + z = 0`.
  SparseVector duals() const { return detail::get_vector(olp_solution_duals, handle(), OLP_ROW); }
  std::vector<OracleDual> oracle_duals() const {
    std::vector<OracleDual> duals;
    for (const auto& [id, value] : detail::get_vector(olp_solution_duals, handle(), OLP_ORACLE_ROW)) {
      duals.push_back({id, 0, value});
      detail::call(olp_get_pool_row, solver_.get(), id, &duals.back().tag, nullptr, nullptr);
    }
    return duals;
  }
  /// They belong to the duals that prove bound(), so they are safe for fixing columns.
  SparseVector reduced_costs() const { return detail::get_vector(olp_solution_duals, handle(), OLP_COLUMN); }
  /// Every reduced cost and dual as a double.
  Doubles dual_doubles() const { return detail::get_doubles(olp_solution_dual_doubles, handle()); }
  Rational dual(Index row) const { return dual(Key::row(row)); }
  Rational reduced_cost(Index column) const { return dual(Key::column(column)); }
  Rational dual(Key key) const {
    return detail::get_rational(olp_solution_dual, handle(), detail::code_of(key.kind), key.index);
  }

  /// The row or column whose sides cross, when that is the proof of infeasibility.
  std::optional<Key> crossed() const {
    if (!has(OLP_HAS_CROSSED)) return std::nullopt;
    std::int32_t kind = 0;
    const auto index = detail::get<std::int64_t>(olp_solution_crossed, handle(), &kind);
    return Key{static_cast<Kind>(kind), index};
  }

  /// Whether this is still the solver's answer.
  bool is_current() const { return detail::get<std::int64_t>(olp_get_revision, solver_.get()) == revision_; }

  /// The solver, for calls to the C ABI. Throws unless this is still its answer.
  const olp_solver* handle() const {
    if (!is_current())
      throw Error(OLP_ERROR_STATE, "this result is stale: the LP has changed, has a new oracle or was solved again");
    return solver_.get();
  }

 private:
  friend class Solver;

  explicit Result(std::shared_ptr<const olp_solver> solver)
      : solver_(std::move(solver)), revision_(detail::get<std::int64_t>(olp_get_revision, solver_.get())) {}

  bool has(std::int32_t part) const { return (detail::get<std::int32_t>(olp_solution_parts, handle()) & part) != 0; }

  std::shared_ptr<const olp_solver> solver_;
  std::int64_t revision_;
};

}  // namespace olp

#endif
