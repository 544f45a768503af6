// What SCIP reads of the solver and of its LP.
#include <cstring>

#include "interface.hpp"

using namespace olp;
using namespace olp::drop_in;
using namespace olp::drop_in::scip;

namespace {

void put_bounds(const Solver& solver, Kind kind, const std::vector<int>& range, SCIP_RATIONAL** lower,
                SCIP_RATIONAL** upper) {
  Writer writer;
  for (std::size_t k = 0; (lower || upper) && k < range.size(); ++k) {
    const Bounds bounds = solver.bounds(Key{kind, range[k]});
    if (lower) writer.put(lower[k], bounds.lower, -1);
    if (upper) writer.put(upper[k], bounds.upper, 1);
  }
}

void put_lines(const std::vector<std::vector<Entry>>& lines, int* nnonz, int* beg, int* ind, SCIP_RATIONAL** val) {
  needed(beg, "beg"), needed(ind, "ind"), needed(val, "val");
  Writer writer;
  *nnonz = 0;
  for (const std::vector<Entry>& line : lines) {
    *beg++ = *nnonz;
    for (const Entry& entry : line) {
      ind[*nnonz] = static_cast<int>(entry.index);
      writer.put(val[(*nnonz)++], entry.value);
    }
  }
}

void put_names(const Names& names, int first, int last, char** pointers, char* storage, int size, int* left) {
  const std::vector<int> range = range_of(first, last, names.size());
  std::int64_t room = static_cast<std::int64_t>(count_of(size, "namestoragesize"));
  for (const int k : range) room -= length_of(names[k]) + 1;
  if (room >= 0 && !range.empty()) {
    needed(pointers, "the array of names"), needed(storage, "namestorage");
    for (const int k : range) {
      *pointers++ = std::strcpy(storage, names[k].c_str());
      storage += names[k].size() + 1;
    }
  }
  if (left) *left = static_cast<int>(std::max<std::int64_t>(room, INT_MIN));
}

}  // namespace

#define OLP_TEXT_OF(major, minor, patch) #major "." #minor "." #patch
#define OLP_VERSION_OF(major, minor, patch) OLP_TEXT_OF(major, minor, patch)

const char* SCIPlpiExactGetSolverName() {
  return "oraclelp " OLP_VERSION_OF(OLP_VERSION_MAJOR, OLP_VERSION_MINOR, OLP_VERSION_PATCH);
}

const char* SCIPlpiExactGetSolverDesc() { return "Exact LP solver that checks a certificate of every answer"; }

const char* SCIPlpiExactGetExternalCodeName() {
  return "GMP " OLP_VERSION_OF(__GNU_MP_VERSION, __GNU_MP_VERSION_MINOR, __GNU_MP_VERSION_PATCHLEVEL);
}

const char* SCIPlpiExactGetExternalCodeDesc() { return "GNU multiple precision library, which holds SCIP's rationals"; }

void* SCIPlpiExactGetSolverPointer(SCIP_LPIEXACT* lpi) {
  return guard(__func__, lpi, [] {}) == SCIP_OKAY ? lpi->solver.handle() : nullptr;
}

void SCIPlpiExactPrintInfo(SCIP_LPIEXACT* lpi) {
  guard(__func__, lpi, [&] {
    for (const std::string& name : Solver::statistic_names()) {
      SCIPmessagePrintInfo(lpi->messages, "oraclelp %s: %g\n", name.c_str(), lpi->solver.total_statistic(name));
    }
  });
}

// The library has no global state to start or to end.
void SCIPlpiExactStart() {}
void SCIPlpiExactEnd() {}

SCIP_RETCODE SCIPlpiExactGetNRows(SCIP_LPIEXACT* lpi, int* nrows) {
  return guard(__func__, lpi, [&] { *needed(nrows, "nrows") = static_cast<int>(lpi->solver.row_count()); });
}

SCIP_RETCODE SCIPlpiExactGetNCols(SCIP_LPIEXACT* lpi, int* ncols) {
  return guard(__func__, lpi, [&] { *needed(ncols, "ncols") = static_cast<int>(lpi->solver.column_count()); });
}

SCIP_RETCODE SCIPlpiExactGetNNonz(SCIP_LPIEXACT* lpi, int* nnonz) {
  return guard(__func__, lpi, [&] { *needed(nnonz, "nnonz") = static_cast<int>(lpi->solver.nonzero_count()); });
}

SCIP_RETCODE SCIPlpiExactGetObjsen(SCIP_LPIEXACT* lpi, SCIP_OBJSEN* objsen) {
  return guard(__func__, lpi, [&] { *needed(objsen, "objsen") = static_cast<SCIP_OBJSEN>(worse_sign(lpi->solver)); });
}

SCIP_RETCODE SCIPlpiExactGetCols(SCIP_LPIEXACT* lpi, int firstcol, int lastcol, SCIP_RATIONAL** lb, SCIP_RATIONAL** ub,
                                 int* nnonz, int* beg, int* ind, SCIP_RATIONAL** val) {
  return guard(__func__, lpi, [&] {
    const std::vector<int> range = range_of(firstcol, lastcol, lpi->columns.size());
    if (nnonz) {
      std::vector<std::vector<Entry>> lines(range.size());
      const detail::Vector row;
      for (std::int64_t i = 0; i < length_of(lpi->rows); ++i) {
        call(olp_get_row, lpi->solver.handle(), OLP_ROW, i, row.handle());
        for_each_entry(row, [&](std::size_t j, const Rational& value) {
          if (j - firstcol < lines.size()) lines[j - firstcol].push_back({i, value});
        });
      }
      put_lines(lines, nnonz, beg, ind, val);
    }
    put_bounds(lpi->solver, Kind::column, range, lb, ub);
  });
}

SCIP_RETCODE SCIPlpiExactGetRows(SCIP_LPIEXACT* lpi, int firstrow, int lastrow, SCIP_RATIONAL** lhs,
                                 SCIP_RATIONAL** rhs, int* nnonz, int* beg, int* ind, SCIP_RATIONAL** val) {
  return guard(__func__, lpi, [&] {
    const std::vector<int> range = range_of(firstrow, lastrow, lpi->rows.size());
    if (nnonz) {
      std::vector<std::vector<Entry>> lines;
      for (const int i : range) {
        const SparseVector row = detail::get_vector(olp_get_row, lpi->solver.handle(), OLP_ROW, i);
        lines.emplace_back(row.begin(), row.end());
      }
      put_lines(lines, nnonz, beg, ind, val);
    }
    put_bounds(lpi->solver, Kind::row, range, lhs, rhs);
  });
}

SCIP_RETCODE SCIPlpiExactGetColNames(SCIP_LPIEXACT* lpi, int firstcol, int lastcol, char** colnames, char* namestorage,
                                     int namestoragesize, int* storageleft) {
  return guard(__func__, lpi, [&] {
    put_names(lpi->columns, firstcol, lastcol, colnames, namestorage, namestoragesize, storageleft);
  });
}

SCIP_RETCODE SCIPlpiExactGetRowNames(SCIP_LPIEXACT* lpi, int firstrow, int lastrow, char** rownames, char* namestorage,
                                     int namestoragesize, int* storageleft) {
  return guard(__func__, lpi,
               [&] { put_names(lpi->rows, firstrow, lastrow, rownames, namestorage, namestoragesize, storageleft); });
}

SCIP_RETCODE SCIPlpiExactGetObj(SCIP_LPIEXACT* lpi, int firstcol, int lastcol, SCIP_RATIONAL** vals) {
  return guard(__func__, lpi, [&] {
    Writer writer;
    for (const int j : range_of(firstcol, lastcol, lpi->columns.size())) {
      writer.put(needed(vals, "vals")[j - firstcol], lpi->solver.cost(j));
    }
  });
}

SCIP_RETCODE SCIPlpiExactGetBounds(SCIP_LPIEXACT* lpi, int firstcol, int lastcol, SCIP_RATIONAL** lbs,
                                   SCIP_RATIONAL** ubs) {
  return guard(__func__, lpi, [&] {
    put_bounds(lpi->solver, Kind::column, range_of(firstcol, lastcol, lpi->columns.size()), lbs, ubs);
  });
}

SCIP_RETCODE SCIPlpiExactGetSides(SCIP_LPIEXACT* lpi, int firstrow, int lastrow, SCIP_RATIONAL** lhss,
                                  SCIP_RATIONAL** rhss) {
  return guard(__func__, lpi,
               [&] { put_bounds(lpi->solver, Kind::row, range_of(firstrow, lastrow, lpi->rows.size()), lhss, rhss); });
}

SCIP_RETCODE SCIPlpiExactGetCoef(SCIP_LPIEXACT* lpi, int row, int col, SCIP_RATIONAL* val) {
  return guard(__func__, lpi, [&] { Writer().put(val, lpi->solver.coefficient(row, col)); });
}

SCIP_RETCODE SCIPlpiExactWriteLP(SCIP_LPIEXACT* lpi, const char* fname) {
  const auto write = [&] {
    const std::int32_t format = std::strstr(needed(fname, "fname"), ".mps") ? OLP_FORMAT_FREE_MPS : OLP_FORMAT_LP;
    call(olp_write_model, named_copy(*lpi).handle(), fname, format, 0);
  };
  return guard(__func__, lpi, write, SCIP_WRITEERROR);
}

void SCIPlpiExactPosInfinity(SCIP_LPIEXACT* lpi, SCIP_RATIONAL* infval) {
  guard(__func__, lpi, [&] { Writer::put_infinity(infval, 1); });
}

void SCIPlpiExactNegInfinity(SCIP_LPIEXACT* lpi, SCIP_RATIONAL* infval) {
  guard(__func__, lpi, [&] { Writer::put_infinity(infval, -1); });
}

SCIP_Bool SCIPlpiExactIsPosInfinity(SCIP_LPIEXACT* lpi, SCIP_RATIONAL* val) {
  return holds(__func__, lpi, [&] { return SCIPrationalIsInfinity(needed(val, "val")); });
}

SCIP_Bool SCIPlpiExactIsNegInfinity(SCIP_LPIEXACT* lpi, SCIP_RATIONAL* val) {
  return holds(__func__, lpi, [&] { return SCIPrationalIsNegInfinity(needed(val, "val")); });
}

SCIP_Real SCIPlpiExactInfinity(SCIP_LPIEXACT*) { return infinity; }

SCIP_Bool SCIPlpiExactIsInfinity(SCIP_LPIEXACT*, SCIP_Real val) { return val >= infinity; }
