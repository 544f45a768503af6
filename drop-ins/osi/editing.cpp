// The interface's problem: reading it, changing it and loading it.
#include <CoinPackedVector.hpp>
#include <OsiColCut.hpp>
#include <OsiRowCut.hpp>

#include "OsiOlpSolverInterface.hpp"
#include "session.hpp"

using namespace olp::osi;

namespace {

constexpr Range usual_bounds{0, infinity}, usual_sides{-infinity, infinity};

std::size_t column_of(Session& session, int index) {
  return index_of(index, "the column", session.problem().column_count());
}

std::size_t row_of(Session& session, int index) { return index_of(index, "the row", session.problem().row_count()); }

Range range_of(double lower, double upper) {
  return {bound_of(lower, "a lower bound"), bound_of(upper, "an upper bound")};
}

/// Checks `value(k)` for each listed index, and only then gives them all to `put(index, value)`.
template <class Value, class Put>
void set_listed(const int* first, const int* last, std::size_t size, Value value, Put put) {
  const std::size_t count = count_of(static_cast<int>(last - first), "indexLast - indexFirst");
  for (std::size_t k = 0; k < count; ++k) {
    index_of(needed(first, "indexFirst")[k], "an index", size);
    value(k);
  }
  for (std::size_t k = 0; k < count; ++k) put(static_cast<std::size_t>(first[k]), value(k));
}

void set_cost(Session& session, std::size_t column, double cost) {
  double& present = session.problem().costs[column];
  if (present != cost) session.outcome.is_basis_optimal = false;
  present = cost;
}

template <class Cut>
void add_cuts(Session& session, int count, const void* cuts, Cut cut) {
  Lines rows;
  Ranges sides;
  needed(cuts, "cuts", count_of(count, "numberCuts"));
  for (int k = 0; k < count; ++k) {
    const OsiRowCut& one = cut(k);
    rows.add(count_of(one.row().getNumElements(), "a length"), one.row().getIndices(), one.row().getElements());
    const Range range = range_of(one.lb(), one.ub());
    sides.lower.push_back(range.lower);
    sides.upper.push_back(range.upper);
  }
  session.add_rows(rows, sides);
}

template <class... Arrays>
void free_arrays(Arrays*&... arrays) {
  ((delete[] arrays, arrays = nullptr), ...);
}

}  // namespace

int OsiOlpSolverInterface::getNumCols() const { return static_cast<int>(session_->problem().column_count()); }
int OsiOlpSolverInterface::getNumRows() const { return static_cast<int>(session_->problem().row_count()); }

CoinBigIndex OsiOlpSolverInterface::getNumElements() const {
  return static_cast<CoinBigIndex>(session_->problem().entry_count());
}

const double* OsiOlpSolverInterface::getColLower() const { return session_->problem().bounds.lower.data(); }
const double* OsiOlpSolverInterface::getColUpper() const { return session_->problem().bounds.upper.data(); }
const double* OsiOlpSolverInterface::getRowLower() const { return session_->problem().sides.lower.data(); }
const double* OsiOlpSolverInterface::getRowUpper() const { return session_->problem().sides.upper.data(); }
const char* OsiOlpSolverInterface::getRowSense() const { return session_->problem().senses().senses.data(); }
const double* OsiOlpSolverInterface::getRightHandSide() const { return session_->problem().senses().sides.data(); }
const double* OsiOlpSolverInterface::getRowRange() const { return session_->problem().senses().ranges.data(); }
const double* OsiOlpSolverInterface::getObjCoefficients() const { return session_->problem().costs.data(); }
double OsiOlpSolverInterface::getObjSense() const { return session_->problem().sense; }
const CoinPackedMatrix* OsiOlpSolverInterface::getMatrixByRow() const { return &session_->problem().by_row(); }
const CoinPackedMatrix* OsiOlpSolverInterface::getMatrixByCol() const { return &session_->problem().by_column(); }
double OsiOlpSolverInterface::getInfinity() const { return infinity; }

bool OsiOlpSolverInterface::isContinuous(int colIndex) const {
  return guarded("isContinuous", [&] { return session_->problem().is_integer[column_of(*session_, colIndex)] == 0; });
}

void OsiOlpSolverInterface::setContinuous(int index) {
  guarded("setContinuous", [&] { session_->problem().is_integer[column_of(*session_, index)] = 0; });
  forgetColumnTypes();
}

void OsiOlpSolverInterface::setInteger(int index) {
  guarded("setInteger", [&] { session_->problem().is_integer[column_of(*session_, index)] = 1; });
  forgetColumnTypes();
}

void OsiOlpSolverInterface::forgetColumnTypes() { free_arrays(columnType_); }

void OsiOlpSolverInterface::setObjCoeff(int elementIndex, double elementValue) {
  guarded("setObjCoeff",
          [&] { set_cost(*session_, column_of(*session_, elementIndex), finite(elementValue, "a cost")); });
}

void OsiOlpSolverInterface::setObjCoeffSet(const int* indexFirst, const int* indexLast, const double* coeffList) {
  guarded("setObjCoeffSet", [&] {
    set_listed(
        indexFirst, indexLast, session_->problem().column_count(),
        [&](std::size_t k) { return finite(needed(coeffList, "coeffList")[k], "a cost"); },
        [&](std::size_t column, double cost) { set_cost(*session_, column, cost); });
  });
}

void OsiOlpSolverInterface::setObjective(const double* array) {
  guarded("setObjective", [&] {
    const std::size_t count = session_->problem().column_count();
    for (std::size_t j = 0; j < count; ++j) finite(needed(array, "array")[j], "a cost");
    for (std::size_t j = 0; j < count; ++j) set_cost(*session_, j, array[j]);
  });
}

void OsiOlpSolverInterface::setObjSense(double s) {
  guarded("setObjSense", [&] {
    if (s != 1 && s != -1) refuse("the sense", std::to_string(s), "1 or -1");
  });
  if (s == getObjSense()) return;
  session_->outcome.is_basis_optimal = false;
  session_->problem().sense = s;
  // Cbc takes the sense times the dual limit for its cutoff, so no limit must be minus infinity in a maximisation.
  for (const OsiDblParam key : {OsiDualObjectiveLimit, OsiPrimalObjectiveLimit}) {
    double limit = 0;
    getDblParam(key, limit);
    setDblParam(key, -limit);
  }
}

void OsiOlpSolverInterface::setColLower(int elementIndex, double elementValue) {
  guarded("setColLower", [&] {
    const std::size_t j = column_of(*session_, elementIndex);
    session_->set_bounds(j, {bound_of(elementValue, "a lower bound"), session_->problem().bounds.upper[j]});
  });
}

void OsiOlpSolverInterface::setColUpper(int elementIndex, double elementValue) {
  guarded("setColUpper", [&] {
    const std::size_t j = column_of(*session_, elementIndex);
    session_->set_bounds(j, {session_->problem().bounds.lower[j], bound_of(elementValue, "an upper bound")});
  });
}

void OsiOlpSolverInterface::setColLower(const double* array) {
  const Ranges& bounds = session_->problem().bounds;
  guarded("setColLower", [&] {
    for (std::size_t j = 0; j < bounds.size(); ++j) bound_of(needed(array, "array")[j], "a lower bound");
    for (std::size_t j = 0; j < bounds.size(); ++j) session_->set_bounds(j, range_of(array[j], bounds.upper[j]));
  });
}

void OsiOlpSolverInterface::setColUpper(const double* array) {
  const Ranges& bounds = session_->problem().bounds;
  guarded("setColUpper", [&] {
    for (std::size_t j = 0; j < bounds.size(); ++j) bound_of(needed(array, "array")[j], "an upper bound");
    for (std::size_t j = 0; j < bounds.size(); ++j) session_->set_bounds(j, range_of(bounds.lower[j], array[j]));
  });
}

void OsiOlpSolverInterface::setColBounds(int elementIndex, double lower, double upper) {
  guarded("setColBounds", [&] { session_->set_bounds(column_of(*session_, elementIndex), range_of(lower, upper)); });
}

void OsiOlpSolverInterface::setColSetBounds(const int* indexFirst, const int* indexLast, const double* boundList) {
  guarded("setColSetBounds", [&] {
    set_listed(
        indexFirst, indexLast, session_->problem().column_count(),
        [&](std::size_t k) { return needed(boundList, "boundList"), range_of(boundList[2 * k], boundList[2 * k + 1]); },
        [&](std::size_t column, Range range) { session_->set_bounds(column, range); });
  });
}

void OsiOlpSolverInterface::setRowLower(int elementIndex, double elementValue) {
  guarded("setRowLower", [&] {
    const std::size_t i = row_of(*session_, elementIndex);
    session_->set_sides(i, range_of(elementValue, getRowUpper()[i]));
  });
}

void OsiOlpSolverInterface::setRowUpper(int elementIndex, double elementValue) {
  guarded("setRowUpper", [&] {
    const std::size_t i = row_of(*session_, elementIndex);
    session_->set_sides(i, range_of(getRowLower()[i], elementValue));
  });
}

void OsiOlpSolverInterface::setRowBounds(int elementIndex, double lower, double upper) {
  guarded("setRowBounds", [&] { session_->set_sides(row_of(*session_, elementIndex), range_of(lower, upper)); });
}

void OsiOlpSolverInterface::setRowSetBounds(const int* indexFirst, const int* indexLast, const double* boundList) {
  guarded("setRowSetBounds", [&] {
    set_listed(
        indexFirst, indexLast, session_->problem().row_count(),
        [&](std::size_t k) { return needed(boundList, "boundList"), range_of(boundList[2 * k], boundList[2 * k + 1]); },
        [&](std::size_t row, Range range) { session_->set_sides(row, range); });
  });
}

void OsiOlpSolverInterface::setRowType(int index, char sense, double rightHandSide, double range) {
  guarded("setRowType", [&] { session_->set_sides(row_of(*session_, index), sides_of(sense, rightHandSide, range)); });
}

void OsiOlpSolverInterface::setRowSetTypes(const int* indexFirst, const int* indexLast, const char* senseList,
                                           const double* rhsList, const double* rangeList) {
  const auto sides = [&](std::size_t k) {
    return sides_of(needed(senseList, "senseList")[k], needed(rhsList, "rhsList")[k], rangeList ? rangeList[k] : 0);
  };
  guarded("setRowSetTypes", [&] {
    set_listed(indexFirst, indexLast, session_->problem().row_count(), sides,
               [&](std::size_t row, Range range) { session_->set_sides(row, range); });
  });
}

void OsiOlpSolverInterface::addCol(const CoinPackedVectorBase& vec, double collb, double colub, double obj) {
  const CoinPackedVectorBase* const column = &vec;
  addCols(1, &column, &collb, &colub, &obj);
}

void OsiOlpSolverInterface::addCols(int numcols, const CoinPackedVectorBase* const* cols, const double* collb,
                                    const double* colub, const double* obj) {
  guarded("addCols", [&] {
    const std::size_t count = count_of(numcols, "numcols");
    session_->add_columns(Lines::from(count, cols), Ranges::from(count, collb, colub, usual_bounds), obj);
  });
  forgetColumnTypes();
}

void OsiOlpSolverInterface::addCols(int numcols, const CoinBigIndex* columnStarts, const int* rows,
                                    const double* elements, const double* collb, const double* colub,
                                    const double* obj) {
  guarded("addCols", [&] {
    const std::size_t count = count_of(numcols, "numcols");
    const Ranges bounds = Ranges::from(count, collb, colub, usual_bounds);
    session_->add_columns(Lines::from(count, columnStarts, rows, elements), bounds, obj);
  });
  forgetColumnTypes();
}

void OsiOlpSolverInterface::deleteCols(int num, const int* colIndices) {
  const std::vector<int> places = guarded("deleteCols", [&] { return session_->deletable_columns(num, colIndices); });
  deleteBranchingInfo(static_cast<int>(places.size()), places.data());
  guarded("deleteCols", [&] { session_->delete_columns(places); });
  std::for_each(places.rbegin(), places.rend(), [&](int place) { deleteColNames(place, 1); });
  forgetColumnTypes();
}

void OsiOlpSolverInterface::addRow(const CoinPackedVectorBase& vec, double rowlb, double rowub) {
  const CoinPackedVectorBase* const row = &vec;
  addRows(1, &row, &rowlb, &rowub);
}

void OsiOlpSolverInterface::addRow(const CoinPackedVectorBase& vec, char rowsen, double rowrhs, double rowrng) {
  const CoinPackedVectorBase* const row = &vec;
  addRows(1, &row, &rowsen, &rowrhs, &rowrng);
}

void OsiOlpSolverInterface::addRows(int numrows, const CoinPackedVectorBase* const* rows, const double* rowlb,
                                    const double* rowub) {
  guarded("addRows", [&] {
    const std::size_t count = count_of(numrows, "numrows");
    session_->add_rows(Lines::from(count, rows), Ranges::from(count, rowlb, rowub, usual_sides));
  });
}

void OsiOlpSolverInterface::addRows(int numrows, const CoinPackedVectorBase* const* rows, const char* rowsen,
                                    const double* rowrhs, const double* rowrng) {
  guarded("addRows", [&] {
    const std::size_t count = count_of(numrows, "numrows");
    session_->add_rows(Lines::from(count, rows), Ranges::from_senses(count, rowsen, rowrhs, rowrng));
  });
}

void OsiOlpSolverInterface::addRows(int numrows, const CoinBigIndex* rowStarts, const int* columns,
                                    const double* element, const double* rowlb, const double* rowub) {
  guarded("addRows", [&] {
    const std::size_t count = count_of(numrows, "numrows");
    session_->add_rows(Lines::from(count, rowStarts, columns, element), Ranges::from(count, rowlb, rowub, usual_sides));
  });
}

void OsiOlpSolverInterface::applyRowCut(const OsiRowCut& rc) { applyRowCuts(1, &rc); }

void OsiOlpSolverInterface::applyRowCuts(int numberCuts, const OsiRowCut* cuts) {
  guarded("applyRowCuts", [&] {
    add_cuts(
        *session_, numberCuts, cuts, [&](int k) -> auto& { return cuts[k]; });
  });
}

void OsiOlpSolverInterface::applyRowCuts(int numberCuts, const OsiRowCut** cuts) {
  const auto cut = [&](int k) -> auto& { return *needed(cuts[k], "a cut"); };
  guarded("applyRowCuts", [&] { add_cuts(*session_, numberCuts, cuts, cut); });
}

void OsiOlpSolverInterface::applyColCut(const OsiColCut& cc) {
  for (int k = 0; k < cc.lbs().getNumElements(); ++k) {
    const int column = cc.lbs().getIndices()[k];
    setColLower(column, std::max(cc.lbs().getElements()[k], getColLower()[column]));
  }
  for (int k = 0; k < cc.ubs().getNumElements(); ++k) {
    const int column = cc.ubs().getIndices()[k];
    setColUpper(column, std::min(cc.ubs().getElements()[k], getColUpper()[column]));
  }
}

void OsiOlpSolverInterface::deleteRows(int num, const int* rowIndices) {
  const std::vector<int> places = guarded("deleteRows", [&] { return session_->delete_rows(num, rowIndices); });
  std::for_each(places.rbegin(), places.rend(), [&](int place) { deleteRowNames(place, 1); });
}

void OsiOlpSolverInterface::replaceMatrix(const CoinPackedMatrix& matrix) {
  guarded("replaceMatrix", [&] {
    if (matrix.getNumCols() > getNumCols() || matrix.getNumRows() > getNumRows()) {
      throw olp::Error(OLP_ERROR_ARGUMENT, "the matrix has more rows or columns than the problem");
    }
    Lines lines = Lines::from(matrix);
    while (length_of(lines) < (matrix.isColOrdered() ? getNumCols() : getNumRows())) lines.add(0, nullptr, nullptr);
    const Problem old(session_->problem());
    Statuses basis = basis_of(session_->solver());
    session_->load(lines, matrix.isColOrdered(), old.bounds, old.costs.data(), old.sides);
    session_->problem().is_integer = old.is_integer;
    session_->set_basis(std::move(basis));
  });
}

void OsiOlpSolverInterface::load(const Lines& lines, bool byColumn, int numcols, const double* collb,
                                 const double* colub, const double* obj, const Ranges& sides) {
  const int oldColumns = getNumCols(), oldRows = getNumRows();
  session_->load(lines, byColumn, Ranges::from(count_of(numcols, "numcols"), collb, colub, usual_bounds), obj, sides);
  deleteColNames(0, oldColumns);
  deleteRowNames(0, oldRows);
  forgetColumnTypes();
}

void OsiOlpSolverInterface::loadProblem(const CoinPackedMatrix& matrix, const double* collb, const double* colub,
                                        const double* obj, const double* rowlb, const double* rowub) {
  guarded("loadProblem", [&] {
    const Ranges sides = Ranges::from(count_of(matrix.getNumRows(), "numrows"), rowlb, rowub, usual_sides);
    load(Lines::from(matrix), matrix.isColOrdered(), matrix.getNumCols(), collb, colub, obj, sides);
  });
}

void OsiOlpSolverInterface::loadProblem(const CoinPackedMatrix& matrix, const double* collb, const double* colub,
                                        const double* obj, const char* rowsen, const double* rowrhs,
                                        const double* rowrng) {
  guarded("loadProblem", [&] {
    const Ranges sides = Ranges::from_senses(count_of(matrix.getNumRows(), "numrows"), rowsen, rowrhs, rowrng);
    load(Lines::from(matrix), matrix.isColOrdered(), matrix.getNumCols(), collb, colub, obj, sides);
  });
}

void OsiOlpSolverInterface::loadProblem(int numcols, int numrows, const CoinBigIndex* start, const int* index,
                                        const double* value, const double* collb, const double* colub,
                                        const double* obj, const double* rowlb, const double* rowub) {
  guarded("loadProblem", [&] {
    const Ranges sides = Ranges::from(count_of(numrows, "numrows"), rowlb, rowub, usual_sides);
    load(Lines::from(count_of(numcols, "numcols"), start, index, value), true, numcols, collb, colub, obj, sides);
  });
}

void OsiOlpSolverInterface::loadProblem(int numcols, int numrows, const CoinBigIndex* start, const int* index,
                                        const double* value, const double* collb, const double* colub,
                                        const double* obj, const char* rowsen, const double* rowrhs,
                                        const double* rowrng) {
  guarded("loadProblem", [&] {
    const Ranges sides = Ranges::from_senses(count_of(numrows, "numrows"), rowsen, rowrhs, rowrng);
    load(Lines::from(count_of(numcols, "numcols"), start, index, value), true, numcols, collb, colub, obj, sides);
  });
}

void OsiOlpSolverInterface::assignProblem(CoinPackedMatrix*& matrix, double*& collb, double*& colub, double*& obj,
                                          double*& rowlb, double*& rowub) {
  loadProblem(*guarded("assignProblem", [&] { return needed(matrix, "matrix"); }), collb, colub, obj, rowlb, rowub);
  delete std::exchange(matrix, nullptr);
  free_arrays(collb, colub, obj, rowlb, rowub);
}

void OsiOlpSolverInterface::assignProblem(CoinPackedMatrix*& matrix, double*& collb, double*& colub, double*& obj,
                                          char*& rowsen, double*& rowrhs, double*& rowrng) {
  const CoinPackedMatrix& given = *guarded("assignProblem", [&] { return needed(matrix, "matrix"); });
  loadProblem(given, collb, colub, obj, rowsen, rowrhs, rowrng);
  delete std::exchange(matrix, nullptr);
  free_arrays(collb, colub, obj, rowsen, rowrhs, rowrng);
}
