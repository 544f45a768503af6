// The interface's bases, tableau and pivots.
//
// Osi's logical variable of a row has coefficient 1, so it is minus the row's activity, which is the library's. Here a
// variable is a column's number, or the number of columns plus a row's.
#include <CoinPackedVector.hpp>
#include <CoinWarmStartBasis.hpp>

#include "OsiOlpSolverInterface.hpp"
#include "session.hpp"

using namespace olp::osi;

namespace {

/// The ratio tests pass over smaller entries.
constexpr double least_pivot = 1e-7;

/// By Osi's codes, which CoinWarmStartBasis shares.
constexpr std::int32_t column_statuses[] = {OLP_AT_ZERO, OLP_BASIC, OLP_AT_UPPER, OLP_AT_LOWER};
constexpr std::int32_t row_statuses[] = {OLP_AT_ZERO, OLP_BASIC, OLP_AT_LOWER, OLP_AT_UPPER};

CoinWarmStartBasis::Status code_of(std::int32_t status, const std::int32_t (&statuses)[4]) {
  return static_cast<CoinWarmStartBasis::Status>((status == statuses[1]) + 2 * (status == statuses[2]) +
                                                 3 * (status == statuses[3]));
}

/// The present basis, with the library's signs.
class Tableau {
 public:
  explicit Tableau(Session& session) : session_(session), solver_(session.solver()) {
    // This repairs a singular basis, which must happen before its statuses are read.
    call(olp_get_edge_weights, solver_.handle(), 0, nullptr, 0, nullptr, 0, nullptr);
    FullBasis basis = session.backend.basis();
    if (!basis.ids.empty()) throw olp::Error(OLP_ERROR_STATE, "an oracle's row is tight, and Osi cannot name it");
    columns = basis.statuses.columns.size();
    statuses = joined(std::move(basis.statuses));
    for (std::size_t variable = 0; variable < statuses.size(); ++variable) {
      if (statuses[variable] == OLP_BASIC) basics.push_back(variable);
    }
  }

  std::vector<double> row(std::size_t basic) const { return line(olp_tableau_row_doubles, basic); }
  std::vector<double> column(std::size_t variable) const { return line(olp_tableau_column_doubles, variable); }
  /// What turns the library's variable into Osi's.
  double sign(std::size_t variable) const { return variable < columns ? 1 : -1; }

  /// From and to the numbers of the pivoting calls.
  std::size_t variable_of(int index, const char* name) const {
    return index >= 0 ? index_of(index, name, statuses.size())
                      : columns + index_of(-1 - index, "-1 - index", basics.size());
  }
  int index(std::size_t variable) const {
    return variable < columns ? static_cast<int>(variable) : -1 - static_cast<int>(variable - columns);
  }

  Range range(std::size_t variable) const {
    const Ranges& ranges = variable < columns ? session_.problem().bounds : session_.problem().sides;
    return {ranges.lower[key(variable).index], ranges.upper[key(variable).index]};
  }

  std::vector<double> values() const { return joined(basic_solution_of(solver_)); }

  void pivot(std::size_t entering, std::size_t leaving, int side) {
    solver_.pivot(key(entering), key(leaving), side > 0 ? olp::BasisStatus::upper : olp::BasisStatus::lower);
    session_.show_basis();
  }

  std::size_t columns;
  std::vector<std::int32_t> statuses;
  std::vector<std::size_t> basics;

 private:
  template <class T>
  static std::vector<T> joined(PerVariable<T> parts) {
    parts.columns.insert(parts.columns.end(), parts.rows.begin(), parts.rows.end());
    return std::move(parts.columns);
  }

  olp::Key key(std::size_t variable) const {
    return variable < columns ? olp::Key::column(variable) : olp::Key::row(variable - columns);
  }

  std::vector<double> line(decltype(olp_tableau_row_doubles)* getter, std::size_t variable) const {
    std::vector<double> entries(statuses.size());
    call(getter, solver_.handle(), static_cast<std::int32_t>(key(variable).kind), key(variable).index,
         static_cast<std::int64_t>(columns), entries.data(), length_of(basics), entries.data() + columns, 0, nullptr);
    return entries;
  }

  Session& session_;
  olp::Solver& solver_;
};

void put_column(const Tableau& tableau, std::size_t variable, double* vec) {
  needed(vec, "vec", tableau.basics.size());
  const std::vector<double> column = tableau.column(variable);
  for (const std::size_t basic : tableau.basics) *vec++ = column[basic] * tableau.sign(basic) * tableau.sign(variable);
}

int side_of(int side, const char* name) {
  if (side != 1 && side != -1) refuse(name, std::to_string(side), "1 or -1");
  return side;
}

/// The shortest step that was offered, and of those the one with the largest pivot.
struct RatioTest {
  void offer(std::size_t candidate, double room, double rate, int candidate_side) {
    const double ratio = std::max(room, 0.0) / std::abs(rate);
    if (std::abs(rate) < least_pivot || room >= least_infinity) return;
    if (ratio > step || (ratio == step && std::abs(rate) <= pivot)) return;
    *this = {candidate, ratio, std::abs(rate), candidate_side};
  }

  std::optional<std::size_t> variable;
  double step = infinity, pivot = 0;
  int side = 0;
};

}  // namespace

CoinWarmStart* OsiOlpSolverInterface::getWarmStart() const {
  const Statuses statuses = guarded("getWarmStart", [&] { return session_->backend.lend_basis(); });
  auto basis = std::make_unique<CoinWarmStartBasis>();
  basis->setSize(getNumCols(), getNumRows());
  int at = 0;
  for (const std::int32_t status : statuses.columns) basis->setStructStatus(at++, code_of(status, column_statuses));
  at = 0;
  for (const std::int32_t status : statuses.rows) basis->setArtifStatus(at++, code_of(status, row_statuses));
  return basis.release();
}

bool OsiOlpSolverInterface::setWarmStart(const CoinWarmStart* warmstart) {
  const auto* basis = dynamic_cast<const CoinWarmStartBasis*>(warmstart);
  // Osi's null asks for the solver's own basis to be kept.
  if (!basis) return warmstart == nullptr;
  guarded("setWarmStart", [&] {
    // A basis of another size is fitted as CoinWarmStartBasis::resize does it.
    Statuses statuses(session_->backend.solver);
    const int columns = basis->getNumStructural(), rows = basis->getNumArtificial();
    int at = 0;
    for (auto& status : statuses.columns)
      status = at < columns ? column_statuses[basis->getStructStatus(at++)] : OLP_AT_LOWER;
    at = 0;
    for (auto& status : statuses.rows) status = at < rows ? row_statuses[basis->getArtifStatus(at++)] : OLP_BASIC;
    session_->set_basis(std::move(statuses));
  });
  return true;
}

int OsiOlpSolverInterface::canDoSimplexInterface() const { return 2; }

// The factors are made when they are first needed, and kept.
void OsiOlpSolverInterface::enableFactorization() const {
  guarded("enableFactorization", [&] { Tableau{*session_}; });
}
void OsiOlpSolverInterface::disableFactorization() const {}

void OsiOlpSolverInterface::enableSimplexInterface(bool) {
  guarded("enableSimplexInterface", [&] {
    Tableau{*session_};
    if (!session_->outcome.is_basis_optimal) session_->show_basis();
  });
}
void OsiOlpSolverInterface::disableSimplexInterface() {}

bool OsiOlpSolverInterface::basisIsAvailable() const {
  const Backend& backend = session_->backend;
  return session_->outcome.is_basis_optimal &&
         guarded("basisIsAvailable", [&] { return backend.solver.pool_size() == 0 || backend.basis().ids.empty(); });
}

void OsiOlpSolverInterface::getBasisStatus(int* cstat, int* rstat) const {
  guarded("getBasisStatus", [&] {
    const Statuses statuses = session_->backend.lend_basis();
    needed(cstat, "cstat", statuses.columns.size());
    needed(rstat, "rstat", statuses.rows.size());
    for (const std::int32_t status : statuses.columns) *cstat++ = code_of(status, column_statuses);
    for (const std::int32_t status : statuses.rows) *rstat++ = code_of(status, row_statuses);
  });
}

int OsiOlpSolverInterface::setBasisStatus(const int* cstat, const int* rstat) {
  guarded("setBasisStatus", [&] {
    Statuses statuses(session_->solver());
    needed(cstat, "cstat", statuses.columns.size());
    needed(rstat, "rstat", statuses.rows.size());
    for (auto& status : statuses.columns) status = column_statuses[index_of(*cstat++, "a status", 4)];
    for (auto& status : statuses.rows) status = row_statuses[index_of(*rstat++, "a status", 4)];
    session_->set_basis(std::move(statuses));
    if (!session_->outcome.is_basis_optimal) session_->show_basis();
  });
  return 0;
}

void OsiOlpSolverInterface::getReducedGradient(double* columnReducedCosts, double* duals, const double* c) const {
  const olp_numbers costs{OLP_DOUBLE, c};
  guarded("getReducedGradient", [&] {
    call(olp_reduced_gradient_doubles, session_->solver().handle(), &costs, getNumCols(), columnReducedCosts,
         getNumRows(), duals, 0, nullptr);
  });
}

void OsiOlpSolverInterface::getBasics(int* index) const {
  guarded("getBasics", [&] {
    const Tableau tableau(*session_);
    needed(index, "index", tableau.basics.size());
    for (const std::size_t basic : tableau.basics) *index++ = static_cast<int>(basic);
  });
}

void OsiOlpSolverInterface::getBInvARow(int row, double* z, double* slack) const {
  guarded("getBInvARow", [&] {
    const Tableau tableau(*session_);
    const std::size_t basic = tableau.basics[index_of(row, "row", tableau.basics.size())];
    const std::vector<double> entries = tableau.row(basic);
    for (std::size_t variable = 0; variable < entries.size(); ++variable) {
      double* const out = variable < tableau.columns ? z : slack;
      const double entry = entries[variable] * tableau.sign(basic) * tableau.sign(variable);
      if (out) out[variable < tableau.columns ? variable : variable - tableau.columns] = entry;
    }
  });
}

void OsiOlpSolverInterface::getBInvRow(int row, double* z) const {
  getBInvARow(row, nullptr, guarded("getBInvRow", [&] { return needed(z, "z"); }));
}

void OsiOlpSolverInterface::getBInvACol(int col, double* vec) const {
  guarded("getBInvACol", [&] {
    const Tableau tableau(*session_);
    put_column(tableau, index_of(col, "col", tableau.statuses.size()), vec);
  });
}

void OsiOlpSolverInterface::getBInvCol(int col, double* vec) const {
  guarded("getBInvCol", [&] {
    const Tableau tableau(*session_);
    put_column(tableau, tableau.columns + index_of(col, "col", tableau.basics.size()), vec);
  });
}

int OsiOlpSolverInterface::pivot(int colIn, int colOut, int outStatus) {
  return guarded("pivot", [&] {
    Tableau tableau(*session_);
    const std::size_t entering = tableau.variable_of(colIn, "colIn"), leaving = tableau.variable_of(colOut, "colOut");
    const int side = side_of(outStatus, "outStatus");
    const bool is_exchange = tableau.statuses[entering] != OLP_BASIC && tableau.statuses[leaving] == OLP_BASIC;
    if (is_exchange && std::abs(tableau.column(entering)[leaving]) < least_pivot) return -1;
    tableau.pivot(entering, leaving, side);
    return 0;
  });
}

int OsiOlpSolverInterface::primalPivotResult(int colIn, int sign, int& colOut, int& outStatus, double& t,
                                             CoinPackedVector* dx) {
  return guarded("primalPivotResult", [&] {
    Tableau tableau(*session_);
    const std::size_t entering = tableau.variable_of(colIn, "colIn");
    if (tableau.statuses[entering] == OLP_BASIC) refuse("colIn", std::to_string(colIn), "outside the basis");
    const std::vector<double> values = tableau.values();
    std::vector<double> rates = tableau.column(entering);
    for (double& rate : rates) rate *= -side_of(sign, "sign");
    rates[entering] = sign;
    RatioTest test;
    for (std::size_t variable = 0; variable < rates.size(); ++variable) {
      const Range range = tableau.range(variable);
      const bool rises = rates[variable] > 0;
      const double room = rises ? range.upper - values[variable] : values[variable] - range.lower;
      test.offer(variable, room, rates[variable], rises ? 1 : -1);
    }
    if (dx) dx->setFullNonZero(static_cast<int>(tableau.columns), rates.data());
    if (!test.variable) return -1;
    tableau.pivot(entering, *test.variable, test.side);
    std::tie(colOut, outStatus, t) = std::tuple(tableau.index(*test.variable), test.side, test.step);
    return 0;
  });
}

int OsiOlpSolverInterface::dualPivotResult(int& colIn, int& sign, int colOut, int outStatus, double& t,
                                           CoinPackedVector* dx) {
  return guarded("dualPivotResult", [&] {
    Tableau tableau(*session_);
    const std::size_t leaving = tableau.variable_of(colOut, "colOut");
    const int side = side_of(outStatus, "outStatus");
    const std::vector<double> entries = tableau.row(leaving);
    std::vector<double> reduced(entries.size());
    getReducedGradient(reduced.data(), reduced.data() + tableau.columns, getObjCoefficients());
    RatioTest test;
    for (std::size_t variable = 0; variable < entries.size(); ++variable) {
      // The leaving one falls to its upper bound, or rises to its lower, as this one moves in this direction.
      const int direction = entries[variable] * side > 0 ? 1 : -1;
      const std::int32_t status = tableau.statuses[variable];
      const Range range = tableau.range(variable);
      if (status == OLP_BASIC || status == (direction > 0 ? OLP_AT_UPPER : OLP_AT_LOWER) || range.lower == range.upper)
        continue;
      test.offer(variable, getObjSense() * reduced[variable] * direction, entries[variable], direction);
    }
    if (dx) {
      std::vector<double> ray(entries.begin() + static_cast<std::ptrdiff_t>(tableau.columns), entries.end());
      for (double& rate : ray) rate *= -side * getObjSense();
      dx->setFullNonZero(getNumRows(), ray.data());
    }
    if (!test.variable) return -1;
    tableau.pivot(*test.variable, leaving, side);
    std::tie(colIn, sign, t) = std::tuple(tableau.index(*test.variable), test.side, test.step);
    return 0;
  });
}
