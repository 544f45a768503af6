// The basis of SCIP's exact LP: its statuses, its inverse, and saved states and norms.
#include "interface.hpp"

using namespace olp;
using namespace olp::drop_in;
using namespace olp::drop_in::scip;

namespace {

/// Ours, by SCIP_BASESTAT.
constexpr std::int32_t statuses[] = {OLP_AT_LOWER, OLP_BASIC, OLP_AT_UPPER, OLP_AT_ZERO};

void put_statuses(const std::vector<std::int32_t>& ours, int* out) {
  for (std::size_t k = 0; out && k < ours.size(); ++k) {
    out[k] = static_cast<int>(std::find(statuses, std::end(statuses), ours[k]) - statuses);
  }
}

void take_statuses(std::vector<std::int32_t>& ours, const int* given, const char* name) {
  needed(given, name, ours.size());
  for (std::size_t k = 0; k < ours.size(); ++k) ours[k] = statuses[index_of(given[k], name, std::size(statuses))];
}

/// What was saved of an LP that may have grown since.
template <class T>
PerVariable<T> extended(PerVariable<T> saved, const SCIP_LPIEXACT& lpi, T for_column, T for_row) {
  if (saved.columns.size() > lpi.columns.size() || saved.rows.size() > lpi.rows.size()) {
    throw Error(OLP_ERROR_ARGUMENT, "the LP has fewer columns or rows than when this was saved");
  }
  saved.columns.resize(lpi.columns.size(), for_column);
  saved.rows.resize(lpi.rows.size(), for_row);
  return saved;
}

Statuses basis_in(SCIP_LPISTATE* state, const SCIP_LPIEXACT& lpi) {
  return extended(*reinterpret_cast<Statuses*>(needed(state, "lpistate")), lpi, OLP_AT_LOWER, OLP_BASIC);
}

/// The basic columns, then the basic rows, numbered as by SCIPlpiExactGetBasisInd.
std::vector<int> basic_ones(const Solver& solver) {
  const Statuses basis = basis_of(solver);
  std::vector<int> basic;
  for (int j = 0; j < length_of(basis.columns); ++j) {
    if (basis.columns[j] == OLP_BASIC) basic.push_back(j);
  }
  for (int i = 0; i < length_of(basis.rows); ++i) {
    if (basis.rows[i] == OLP_BASIC) basic.push_back(-1 - i);
  }
  if (basic.size() != basis.rows.size()) throw Error(OLP_ERROR_STATE, "the basis is incomplete until the next solve");
  return basic;
}

void put_line(const std::vector<Entry>& entries, std::size_t count, SCIP_RATIONAL** coef, int* inds, int* ninds) {
  Writer writer;
  Writer::clear(coef, count);
  for (std::size_t k = 0; k < entries.size(); ++k) {
    writer.put(coef[entries[k].index], entries[k].value);
    if (inds) inds[k] = static_cast<int>(entries[k].index);
  }
  if (ninds) *ninds = inds ? static_cast<int>(entries.size()) : -1;
}

// SCIP's basis matrix has its columns from [A, I] and ours from [A, -I], so what belongs to a basic row is negated.

std::vector<Entry> tableau_row(const Solver& solver, int r, bool of_inverse) {
  const int basic = basic_ones(solver)[index_of(r, "r", solver.row_count())];
  const Key key = basic >= 0 ? Key::column(basic) : Key::row(-1 - basic);
  std::vector<Entry> entries;
  for (const auto& [index, value] : of_inverse ? solver.basis_inverse_row(key).rows : solver.tableau_row(key).columns) {
    entries.push_back({index, basic >= 0 ? value : -value});
  }
  return entries;
}

std::vector<Entry> tableau_column(const Solver& solver, decltype(olp_tableau_column)* function, std::int32_t kind,
                                  int index) {
  const detail::Vector of_columns, of_rows;
  call(function, solver.handle(), kind, index, of_columns.handle(), of_rows.handle(), nullptr);
  const SparseVector columns = of_columns.read(), rows = of_rows.read();
  const std::vector<int> basic = basic_ones(solver);
  std::vector<Entry> entries;
  for (std::int64_t r = 0; r < length_of(basic); ++r) {
    Rational value = basic[r] >= 0 ? columns[basic[r]] : -rows[-1 - basic[r]];
    if (!value.is_zero()) entries.push_back({r, std::move(value)});
  }
  return entries;
}

/// The bounds that a status rests on. One that names a missing bound means the other, as in olp_set_basis.
Bounds tight_part(Bounds bounds, std::int32_t status) {
  if (status == OLP_BASIC) return {};
  if (!bounds.lower || !bounds.upper || *bounds.lower == *bounds.upper) return bounds;
  (status == OLP_AT_UPPER ? bounds.lower : bounds.upper).reset();
  return bounds;
}

}  // namespace

SCIP_RETCODE SCIPlpiExactGetBase(SCIP_LPIEXACT* lpi, int* cstat, int* rstat) {
  return guard(__func__, lpi, [&] {
    const Statuses basis = basis_of(lpi->solver);
    put_statuses(basis.columns, cstat);
    put_statuses(basis.rows, rstat);
  });
}

SCIP_RETCODE SCIPlpiExactSetBase(SCIP_LPIEXACT* lpi, int* cstat, int* rstat) {
  return guard(__func__, lpi, [&] {
    Statuses basis(lpi->solver);
    take_statuses(basis.columns, cstat, "cstat");
    take_statuses(basis.rows, rstat, "rstat");
    set_basis(lpi->solver, basis);
    lpi->basis_is_given = true;
  });
}

SCIP_RETCODE SCIPlpiExactGetBasisInd(SCIP_LPIEXACT* lpi, int* bind) {
  return guard(__func__, lpi, [&] {
    const std::vector<int> basic = basic_ones(lpi->solver);
    std::copy(basic.begin(), basic.end(), needed(bind, "bind", basic.size()));
  });
}

SCIP_RETCODE SCIPlpiExactGetBInvRow(SCIP_LPIEXACT* lpi, int r, SCIP_RATIONAL** coef, int* inds, int* ninds) {
  return guard(__func__, lpi,
               [&] { put_line(tableau_row(lpi->solver, r, true), lpi->rows.size(), coef, inds, ninds); });
}

SCIP_RETCODE SCIPlpiExactGetBInvARow(SCIP_LPIEXACT* lpi, int r, SCIP_RATIONAL**, SCIP_RATIONAL** coef, int* inds,
                                     int* ninds) {
  return guard(__func__, lpi,
               [&] { put_line(tableau_row(lpi->solver, r, false), lpi->columns.size(), coef, inds, ninds); });
}

SCIP_RETCODE SCIPlpiExactGetBInvCol(SCIP_LPIEXACT* lpi, int c, SCIP_RATIONAL** coef, int* inds, int* ninds) {
  return guard(__func__, lpi, [&] {
    put_line(tableau_column(lpi->solver, olp_basis_inverse_column, OLP_ROW, c), lpi->rows.size(), coef, inds, ninds);
  });
}

SCIP_RETCODE SCIPlpiExactGetBInvACol(SCIP_LPIEXACT* lpi, int c, SCIP_RATIONAL** coef, int* inds, int* ninds) {
  return guard(__func__, lpi, [&] {
    put_line(tableau_column(lpi->solver, olp_tableau_column, OLP_COLUMN, c), lpi->rows.size(), coef, inds, ninds);
  });
}

SCIP_RETCODE SCIPlpiExactGetState(SCIP_LPIEXACT* lpi, BMS_BLKMEM*, SCIP_LPISTATE** lpistate) {
  return guard(__func__, lpi, [&] {
    needed(lpistate, "lpistate");
    *lpistate = reinterpret_cast<SCIP_LPISTATE*>(new Statuses(basis_of(lpi->solver)));
  });
}

SCIP_RETCODE SCIPlpiExactSetState(SCIP_LPIEXACT* lpi, BMS_BLKMEM*, SCIP_LPISTATE* lpistate) {
  return guard(__func__, lpi, [&] {
    if (!lpistate) return;  // SCIP's way to say that a node has no basis.
    set_basis(lpi->solver, basis_in(lpistate, *lpi));
    lpi->basis_is_given = true;
  });
}

SCIP_RETCODE SCIPlpiExactClearState(SCIP_LPIEXACT* lpi) {
  return guard(__func__, lpi, [&] { clear_basis(lpi->solver); });
}

SCIP_RETCODE SCIPlpiExactFreeState(SCIP_LPIEXACT* lpi, BMS_BLKMEM*, SCIP_LPISTATE** lpistate) {
  return guard(__func__, lpi,
               [&] { delete reinterpret_cast<Statuses*>(std::exchange(*needed(lpistate, "lpistate"), nullptr)); });
}

SCIP_Bool SCIPlpiExactHasStateBasis(SCIP_LPIEXACT*, SCIP_LPISTATE* lpistate) { return lpistate != nullptr; }

SCIP_RETCODE SCIPlpiExactReadState(SCIP_LPIEXACT* lpi, const char* fname) {
  const auto read = [&] {
    Solver named = named_copy(*lpi);
    call(olp_read_basis, named.handle(), needed(fname, "fname"));
    set_basis(lpi->solver, basis_of(named));
    lpi->basis_is_given = true;
  };
  return guard(__func__, lpi, read, SCIP_READERROR);
}

SCIP_RETCODE SCIPlpiExactWriteState(SCIP_LPIEXACT* lpi, const char* fname) {
  const auto write = [&] { call(olp_write_basis, named_copy(*lpi).handle(), needed(fname, "fname")); };
  return guard(__func__, lpi, write, SCIP_WRITEERROR);
}

// With only the bounds that a basis rests on, the LP has an optimum just if that basis is dual feasible.
SCIP_RETCODE SCIPlpiExactStateDualFeasible(SCIP_LPIEXACT* lpi, BMS_BLKMEM*, SCIP_LPISTATE* lpistate, SCIP_Bool,
                                           SCIP_Real*, SCIP_Real*, SCIP_Bool* result, SCIP_RATIONAL** dualobjval) {
  return guard(__func__, lpi, [&] {
    needed(result, "result");
    const Statuses basis = basis_in(lpistate, *lpi);
    Solver cone = copy_of(lpi->solver);
    for (int j = 0; j < length_of(basis.columns); ++j) {
      const Bounds bounds = tight_part(cone.bounds(j), basis.columns[j]);
      cone.set_bounds(j, bounds.lower, bounds.upper);
    }
    for (int i = 0; i < length_of(basis.rows); ++i) {
      const Bounds sides = tight_part(cone.sides(i), basis.rows[i]);
      cone.set_sides(i, sides.lower, sides.upper);
    }
    cone.set_cutoff(none);
    cone.set_option("iteration_limit", none);
    cone.set_option("time_limit", none);
    set_basis(cone, basis);
    const Result outcome = cone.solve();
    if (outcome.has_objective() && dualobjval) Writer().put(*dualobjval, outcome.objective());
    *result = outcome.has_objective();
  });
}

SCIP_RETCODE SCIPlpiExactGetNorms(SCIP_LPIEXACT* lpi, BMS_BLKMEM*, SCIP_LPINORMS** lpinorms) {
  return guard(__func__, lpi, [&] {
    needed(lpinorms, "lpinorms");
    *lpinorms = reinterpret_cast<SCIP_LPINORMS*>(new PerVariable<double>(edge_weights_of(lpi->solver)));
  });
}

SCIP_RETCODE SCIPlpiExactSetNorms(SCIP_LPIEXACT* lpi, BMS_BLKMEM*, const SCIP_LPINORMS* lpinorms) {
  return guard(__func__, lpi, [&] {
    const auto* const saved = reinterpret_cast<const PerVariable<double>*>(lpinorms);
    if (saved) set_edge_weights(lpi->solver, extended(*saved, *lpi, 0.0, 0.0));
  });
}

SCIP_RETCODE SCIPlpiExactFreeNorms(SCIP_LPIEXACT* lpi, BMS_BLKMEM*, SCIP_LPINORMS** lpinorms) {
  return guard(__func__, lpi, [&] {
    delete reinterpret_cast<PerVariable<double>*>(std::exchange(*needed(lpinorms, "lpinorms"), nullptr));
  });
}

static const char* const opaque_array = "not served: it takes arrays of SCIP_RATIONAL, whose size is private to SCIP";

SCIP_RETCODE SCIPlpiExactCreateFactor(SCIP_LPIEXACT*, int, int*, int*, int*, SCIP_RATIONAL*) {
  return report(__func__, opaque_array, SCIP_NOTIMPLEMENTED);
}

SCIP_RETCODE SCIPlpiExactFactorSolve(SCIP_LPIEXACT*, int, SCIP_RATIONAL*, SCIP_RATIONAL*) {
  return report(__func__, opaque_array, SCIP_NOTIMPLEMENTED);
}
