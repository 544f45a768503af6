// Making, changing and freeing SCIP's exact LP.
#include <scip/pub_misc.h>

#include "interface.hpp"

using namespace olp;
using namespace olp::drop_in;
using namespace olp::drop_in::scip;

namespace {

Sense sense_of(SCIP_OBJSEN sense) {
  if (sense == SCIP_OBJSEN_MINIMIZE) return Sense::minimize;
  if (sense == SCIP_OBJSEN_MAXIMIZE) return Sense::maximize;
  refuse("objsen", std::to_string(sense), "SCIP_OBJSEN_MINIMIZE or SCIP_OBJSEN_MAXIMIZE");
}

/// SCIP leaves out the last start, and all of them if there are no entries.
std::vector<std::int64_t> starts_of(std::size_t count, int nnonz, const int* beg) {
  std::vector<std::int64_t> starts(count + 1);
  if (count_of(nnonz, "nnonz") != 0) std::copy_n(needed(beg, "beg"), count, starts.begin());
  starts[count] = nnonz;
  return starts;
}

void add_columns(SCIP_LPIEXACT& lpi, int ncols, SCIP_RATIONAL** obj, SCIP_RATIONAL** lb, SCIP_RATIONAL** ub,
                 char** names, int nnonz, int* beg, int* ind, SCIP_RATIONAL** val) {
  const std::size_t count = count_of(ncols, "ncols");
  const std::vector<std::int64_t> starts = starts_of(count, nnonz, beg);
  lpi.columns.add(count, names, [&] {
    call(olp_add_columns_with_entries, lpi.solver.handle(), ncols, list_of(obj, "obj", count).view(),
         list_of(lb, "lb", count, -1).view(), list_of(ub, "ub", count, 1).view(), nnonz, starts.data(), ind,
         list_of(val, "val", nnonz).view());
  });
}

void add_rows(SCIP_LPIEXACT& lpi, int nrows, SCIP_RATIONAL** lhs, SCIP_RATIONAL** rhs, char** names, int nnonz,
              int* beg, int* ind, SCIP_RATIONAL** val) {
  const std::size_t count = count_of(nrows, "nrows");
  const std::vector<std::int64_t> starts = starts_of(count, nnonz, beg);
  lpi.rows.add(count, names, [&] {
    call(olp_add_rows, lpi.solver.handle(), nrows, nnonz, starts.data(), ind, list_of(val, "val", nnonz).view(),
         list_of(lhs, "lhs", count, -1).view(), list_of(rhs, "rhs", count, 1).view());
  });
}

void delete_range(Solver& solver, Names& names, int first, int last) {
  const std::vector<int> doomed = range_of(first, last, names.size());
  names.remove(solver, doomed.size(), doomed.data());
}

void delete_set(Solver& solver, Names& names, int* dstat) {
  std::vector<int> doomed;
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (needed(dstat, "dstat")[k] != 0) doomed.push_back(static_cast<int>(k));
  }
  const std::vector<std::int32_t> numbers = names.remove(solver, doomed.size(), doomed.data());
  std::copy(numbers.begin(), numbers.end(), dstat);
}

Rational factor_of(SCIP_RATIONAL* scaleval) {
  Rational factor = finite(scaleval, "scaleval");
  if (factor.is_zero()) refuse("scaleval", "0", "nonzero", OLP_ERROR_NUMBER);
  return factor;
}

Bounds scaled(Bounds bounds, const Rational& factor) {
  if (bounds.lower) *bounds.lower *= factor;
  if (bounds.upper) *bounds.upper *= factor;
  if (factor.sign() < 0) std::swap(bounds.lower, bounds.upper);
  return bounds;
}

/// Makes an edit of several steps whole or not at all.
template <class Edit>
void as_one(Solver& solver, Edit edit) {
  Solver copy = copy_of(solver);
  edit(copy);
  solver = std::move(copy);
}

}  // namespace

SCIP_RETCODE SCIPlpiExactCreate(SCIP_LPIEXACT** lpi, SCIP_MESSAGEHDLR* messagehdlr, const char*, SCIP_OBJSEN objsen) {
  return guard(__func__, lpi, [&] {
    auto made = std::make_unique<SCIP_LPIEXACT>();
    made->solver.set_sense(sense_of(objsen));
    made->messages = messagehdlr;
    *lpi = made.release();
  });
}

SCIP_RETCODE SCIPlpiExactFree(SCIP_LPIEXACT** lpi) {
  return guard(__func__, lpi, [&] { delete std::exchange(*lpi, nullptr); });
}

SCIP_RETCODE SCIPlpiExactLoadColLP(SCIP_LPIEXACT* lpi, SCIP_OBJSEN objsen, int ncols, SCIP_RATIONAL** obj,
                                   SCIP_RATIONAL** lb, SCIP_RATIONAL** ub, char** colnames, int nrows,
                                   SCIP_RATIONAL** lhs, SCIP_RATIONAL** rhs, char** rownames, int nnonz, int* beg,
                                   int* ind, SCIP_RATIONAL** val) {
  return guard(__func__, lpi, [&] {
    SCIP_LPIEXACT loaded;
    loaded.parameters = lpi->parameters;
    loaded.messages = lpi->messages;
    loaded.solver.set_sense(sense_of(objsen));
    add_rows(loaded, nrows, lhs, rhs, rownames, 0, nullptr, nullptr, nullptr);
    add_columns(loaded, ncols, obj, lb, ub, colnames, nnonz, beg, ind, val);
    *lpi = std::move(loaded);
  });
}

SCIP_RETCODE SCIPlpiExactAddCols(SCIP_LPIEXACT* lpi, int ncols, SCIP_RATIONAL** obj, SCIP_RATIONAL** lb,
                                 SCIP_RATIONAL** ub, char** colnames, int nnonz, int* beg, int* ind,
                                 SCIP_RATIONAL** val) {
  return guard(__func__, lpi, [&] { add_columns(*lpi, ncols, obj, lb, ub, colnames, nnonz, beg, ind, val); });
}

SCIP_RETCODE SCIPlpiExactAddRows(SCIP_LPIEXACT* lpi, int nrows, SCIP_RATIONAL** lhs, SCIP_RATIONAL** rhs,
                                 char** rownames, int nnonz, int* beg, int* ind, SCIP_RATIONAL** val) {
  return guard(__func__, lpi, [&] { add_rows(*lpi, nrows, lhs, rhs, rownames, nnonz, beg, ind, val); });
}

SCIP_RETCODE SCIPlpiExactDelCols(SCIP_LPIEXACT* lpi, int firstcol, int lastcol) {
  return guard(__func__, lpi, [&] { delete_range(lpi->solver, lpi->columns, firstcol, lastcol); });
}

SCIP_RETCODE SCIPlpiExactDelRows(SCIP_LPIEXACT* lpi, int firstrow, int lastrow) {
  return guard(__func__, lpi, [&] { delete_range(lpi->solver, lpi->rows, firstrow, lastrow); });
}

SCIP_RETCODE SCIPlpiExactDelColset(SCIP_LPIEXACT* lpi, int* dstat) {
  return guard(__func__, lpi, [&] { delete_set(lpi->solver, lpi->columns, dstat); });
}

SCIP_RETCODE SCIPlpiExactDelRowset(SCIP_LPIEXACT* lpi, int* dstat) {
  return guard(__func__, lpi, [&] { delete_set(lpi->solver, lpi->rows, dstat); });
}

SCIP_RETCODE SCIPlpiExactClear(SCIP_LPIEXACT* lpi) {
  return guard(__func__, lpi, [&] {
    const Sense sense = lpi->solver.sense();
    lpi->solver.clear();
    lpi->columns = Names(Kind::column);
    lpi->rows = Names(Kind::row);
    lpi->solver.set_sense(sense);
  });
}

SCIP_RETCODE SCIPlpiExactChgBounds(SCIP_LPIEXACT* lpi, int ncols, int* ind, SCIP_RATIONAL** lb, SCIP_RATIONAL** ub) {
  return guard(__func__, lpi, [&] {
    const std::size_t count = count_of(ncols, "ncols");
    olp_solver* const solver = lpi->solver.handle();
    if (!lb && !ub) return;
    if (!ub) return call(olp_set_lower_bounds, solver, ncols, ind, list_of(lb, "lb", count, -1).view());
    if (!lb) return call(olp_set_upper_bounds, solver, ncols, ind, list_of(ub, "ub", count, 1).view());
    call(olp_set_bounds, solver, ncols, ind, list_of(lb, "lb", count, -1).view(), list_of(ub, "ub", count, 1).view());
  });
}

SCIP_RETCODE SCIPlpiExactChgSides(SCIP_LPIEXACT* lpi, int nrows, int* ind, SCIP_RATIONAL** lhs, SCIP_RATIONAL** rhs) {
  return guard(__func__, lpi, [&] {
    const std::size_t count = count_of(nrows, "nrows");
    call(olp_set_sides, lpi->solver.handle(), nrows, ind, list_of(lhs, "lhs", count, -1).view(),
         list_of(rhs, "rhs", count, 1).view());
  });
}

SCIP_RETCODE SCIPlpiExactChgCoef(SCIP_LPIEXACT* lpi, int row, int col, SCIP_RATIONAL* newval) {
  return guard(__func__, lpi, [&] { lpi->solver.set_coefficient(row, col, finite(newval, "newval")); });
}

SCIP_RETCODE SCIPlpiExactChgObjsen(SCIP_LPIEXACT* lpi, SCIP_OBJSEN objsen) {
  return guard(__func__, lpi, [&] { lpi->solver.set_sense(sense_of(objsen)); });
}

SCIP_RETCODE SCIPlpiExactChgObj(SCIP_LPIEXACT* lpi, int ncols, int* ind, SCIP_RATIONAL** obj) {
  return guard(__func__, lpi, [&] {
    call(olp_set_costs, lpi->solver.handle(), ncols, ind, list_of(obj, "obj", count_of(ncols, "ncols")).view());
  });
}

SCIP_RETCODE SCIPlpiExactScaleRow(SCIP_LPIEXACT* lpi, int row, SCIP_RATIONAL* scaleval) {
  return guard(__func__, lpi, [&] {
    const Rational factor = factor_of(scaleval);
    const Row old = lpi->solver.row(row);
    const Bounds sides = scaled({old.lower, old.upper}, factor);
    as_one(lpi->solver, [&](Solver& solver) {
      for (std::size_t k = 0; k < old.columns.size(); ++k) {
        solver.set_coefficient(row, old.columns[k], old.values[k] * factor);
      }
      solver.set_sides(row, sides.lower, sides.upper);
    });
  });
}

SCIP_RETCODE SCIPlpiExactScaleCol(SCIP_LPIEXACT* lpi, int col, SCIP_RATIONAL* scaleval) {
  return guard(__func__, lpi, [&] {
    const Rational factor = factor_of(scaleval);
    const Bounds bounds = scaled(lpi->solver.bounds(col), 1 / factor);
    as_one(lpi->solver, [&](Solver& solver) {
      for (const auto& [row, value] : solver.column(col)) solver.set_coefficient(row, col, value * factor);
      solver.set_cost(col, solver.cost(col) * factor);
      solver.set_bounds(col, bounds.lower, bounds.upper);
    });
  });
}

SCIP_RETCODE SCIPlpiExactReadLP(SCIP_LPIEXACT* lpi, const char* fname) {
  const auto read = [&] {
    Solver solver;
    call(olp_read_model, solver.handle(), needed(fname, "fname"), OLP_FORMAT_AUTO, 0, 0);
    Names columns(Kind::column, solver), rows(Kind::row, solver);
    lpi->solver = std::move(solver);
    lpi->columns = std::move(columns);
    lpi->rows = std::move(rows);
  };
  return guard(__func__, lpi, read, fname && SCIPfileExists(fname) ? SCIP_READERROR : SCIP_NOFILE);
}
