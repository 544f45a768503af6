// A QSopt LP in the host's numbers.
//
// `Field` has the type `Number`; a `List`, with `push`, `push_none` and `view`; `infinite_sign`, which is 0 for a
// finite number; `exact`, which gives a Rational; and `put`, `put_infinity`, `spread` and `put_duals`, which set the
// host's numbers.
#ifndef ORACLELP_DROP_INS_QSOPT_PROBLEM_HPP
#define ORACLELP_DROP_INS_QSOPT_PROBLEM_HPP

#include "model.hpp"

namespace olp::drop_in::qsopt {

template <class Field>
class Problem : public Model {
 public:
  using Number = typename Field::Number;

  /// QSopt's sparse lines, which may lie anywhere in their arrays.
  struct Lines {
    const int *counts, *starts, *indices;
    const Number* values;
  };

  void add_columns(int num, const Lines& lines, const Number* costs, const Number* lower, const Number* upper,
                   const char* const* names) {
    const std::size_t count = count_of(num, "num");
    Compressed matrix(count, &lines);
    columns.add(count, names, [&] {
      call(olp_add_columns_with_entries, solver.handle(), num, list_of(costs, "obj", count, 0).view(),
           list_of(lower, "lower", count, -1).view(), list_of(upper, "upper", count, 1).view(), matrix.starts.back(),
           matrix.starts.data(), matrix.indices.data(), matrix.values.view());
    });
  }

  /// Without `lines`, the rows are empty.
  void add_rows(int num, const Lines* lines, const Number* rhs, const char* sense, const char* const* names) {
    const std::size_t count = count_of(num, "num");
    Compressed matrix(count, lines);
    needed(rhs, "rhs", count), needed(sense, "sense", count);
    List lower, upper;
    for (std::size_t i = 0; i < count; ++i) {
      sides_of(sense[i], none);
      sense[i] == 'L' ? lower.push_none(-1) : push(lower, rhs + i, "rhs", -1);
      sense[i] == 'G' ? upper.push_none(1) : push(upper, rhs + i, "rhs", 1);
    }
    if (senses.capacity() < senses.size() + count) senses.reserve(2 * senses.size() + count);
    rows.add(count, names, [&] {
      call(olp_add_rows, solver.handle(), num, matrix.starts.back(), matrix.starts.data(), matrix.indices.data(),
           matrix.values.view(), lower.view(), upper.view());
    });
    senses.insert(senses.end(), sense, sense + count);
  }

  void change_cost(int column, const Number* cost) {
    call(olp_set_costs, solver.handle(), 1, &column, list_of(cost, "coef", 1, 0).view());
  }

  void change_coefficient(int row, int column, const Number* value) {
    call(olp_set_coefficient, solver.handle(), row, column, list_of(value, "coef", 1, 0).view());
  }

  void change_rhs(int row, const Number* value) {
    const char sense = senses[index_of(row, "rowindex", rows.size())];
    change_right_side(row, bound_of(value, "coef", sense == 'L' ? 1 : sense == 'G' ? -1 : 0));
  }

  void change_bounds(int num, const int* list, const char* lu, const Number* values) {
    const std::size_t count = count_of(num, "num");
    needed(list, "collist", count), needed(lu, "lu", count), needed(values, "bounds", count);
    if (count == 1 && (*lu == 'L' || *lu == 'U')) {
      return call(*lu == 'L' ? olp_set_lower_bounds : olp_set_upper_bounds, solver.handle(), 1, list,
                  list_of(values, "bound", 1, *lu == 'L' ? -1 : 1).view());
    }
    // A column may come twice, and all must change in one call.
    std::unordered_map<int, std::size_t> places;
    std::vector<int> changed;
    std::vector<std::optional<Rational>> lower, upper;
    for (std::size_t k = 0; k < count; ++k) {
      if (lu[k] != 'L' && lu[k] != 'U' && lu[k] != 'B') {
        refuse("lu", "the character " + std::to_string(lu[k]), "'L', 'U' or 'B'");
      }
      const auto [place, is_new] = places.emplace(list[k], changed.size());
      if (is_new) {
        const Bounds old = solver.bounds(list[k]);
        changed.push_back(list[k]), lower.push_back(old.lower), upper.push_back(old.upper);
      }
      if (lu[k] != 'U') lower[place->second] = bound_of(values + k, "bound", -1);
      if (lu[k] != 'L') upper[place->second] = bound_of(values + k, "bound", 1);
    }
    solver.set_bounds(changed, lower, upper);
  }

  void set_limit(int which, const Number* value) {
    parameters.set_limit(which, bound_of(value, "the value", Parameters::open_side(which)));
  }

  void get_limit(int which, Number* out) {
    put_bound(needed(out, "value"), parameters.limit(which), Parameters::open_side(which));
  }

  void get_costs(Number* out) const {
    for (std::size_t j = 0; j < columns.size(); ++j) Field::put(needed(out, "obj") + j, solver.cost(j));
  }

  void get_rhs(Number* out) const {
    for (int i = 0; i < length_of(rows); ++i)
      put_bound(needed(out, "rhs") + i, right_side(i), senses[i] == 'L' ? 1 : -1);
  }

  void get_bounds(Number* lower, Number* upper) const {
    for (std::size_t j = 0; j < columns.size(); ++j) {
      const Bounds bounds = solver.bounds(j);
      if (lower) put_bound(lower + j, bounds.lower, -1);
      if (upper) put_bound(upper + j, bounds.upper, 1);
    }
  }

  /// The best bound that is proven, rounded outwards. It is infinite for an infeasible LP, and the other infinity if
  /// there is none.
  void get_bound(Number* out) const {
    const int worse = worse_sign(solver);
    Rational bound;
    const std::int32_t code = olp_solution_bound(solver.handle(), bound.handle());
    if (code == OLP_OK) return Field::put(out, bound, worse > 0 ? Rounding::down : Rounding::up);
    if (code != OLP_ERROR_STATE) throw Error(code, olp_solver_error(solver.handle()));
    const bool is_infeasible = get<std::int32_t>(olp_solution_status, solver.handle()) == OLP_STATUS_INFEASIBLE;
    Field::put_infinity(out, is_infeasible ? worse : -worse);
  }

  /// Each output may be null. None is written unless the outcome has them all.
  void get_solution(Number* value, Number* x, Number* pi, Number* slack, Number* rc) {
    recover_optimum();
    if (x || pi || slack || rc) need_solution();
    const detail::Vector point;
    if (x || slack) call(olp_solution_point, solver.handle(), point.handle());
    if (pi || rc) Field::put_duals(solver, pi, rc);
    if (value) get_bound(value);
    if (x) Field::spread(x, columns.size(), point);
    for (int i = 0; slack && i < length_of(rows); ++i) {
      std::optional<Rational> gap = right_side(i);
      const Rational activity = detail::get_rational(olp_solution_value, solver.handle(), OLP_ROW, i);
      if (gap) gap = senses[i] == 'L' ? *gap - activity : activity - *gap;
      put_bound(slack + i, gap, 1);
    }
  }

  /// Where bounds cross, they alone are the proof, and every multiplier is 0.
  void get_farkas(Number* pi) const {
    if (status() != QS_LP_INFEASIBLE) throw Error(OLP_ERROR_STATE, "the LP is not proven infeasible");
    if (has_part(solver, OLP_HAS_DUALS)) return Field::put_duals(solver, pi, nullptr);
    Field::spread(pi, rows.size(), {});
  }

  /// `side` is -1 for a lower bound and 1 for an upper one, which may be infinite that way, and 0 for other numbers.
  static std::optional<Rational> bound_of(const Number* value, const char* name, int side) {
    if (is_none(needed(value, name), name, side)) return none;
    return Field::exact(value);
  }

 private:
  using List = typename Field::List;

  struct Compressed {
    Compressed(std::size_t count, const Lines* lines) : starts(count + 1) {
      for (std::size_t k = 0; lines && k < count; ++k) {
        const std::size_t length = count_of(needed(lines->counts, "the array of counts")[k], "a count");
        const std::size_t first =
            length == 0 ? 0 : count_of(needed(lines->starts, "the array of starts")[k], "a start");
        needed(lines->indices, "the array of indices", length), needed(lines->values, "the array of values", length);
        indices.insert(indices.end(), lines->indices + first, lines->indices + first + length);
        for (std::size_t entry = first; entry < first + length; ++entry) values.push(lines->values + entry);
        starts[k + 1] = length_of(indices);
      }
    }
    std::vector<std::int64_t> starts;
    std::vector<std::int32_t> indices;
    List values;
  };

  static bool is_none(const Number* value, const char* name, int side) {
    const int sign = Field::infinite_sign(value);
    if (sign == 0 || sign == side) return sign != 0;
    throw Error(OLP_ERROR_NUMBER, std::string(name) + " cannot be " + (sign > 0 ? "plus" : "minus") + " infinity here");
  }

  static void push(List& list, const Number* value, const char* name, int side) {
    side != 0 && is_none(value, name, side) ? list.push_none(side) : list.push(value);
  }

  static List list_of(const Number* values, const char* name, std::size_t count, int side) {
    List list;
    for (std::size_t k = 0; k < count; ++k) push(list, needed(values, name) + k, name, side);
    return list;
  }

  static void put_bound(Number* out, const std::optional<Rational>& bound, int side) {
    bound ? Field::put(out, *bound) : Field::put_infinity(out, side);
  }
};

}  // namespace olp::drop_in::qsopt

#endif
