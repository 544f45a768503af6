// QSopt_ex's interface: GMP's rationals, always solved exactly.
#include "qsopt_ex/QSopt_ex.h"

#include <utility>

#include "common/mpq.hpp"
#include "problem.hpp"

using namespace olp;
using namespace olp::drop_in;

mpq_t mpq_ILL_MAXDOUBLE, mpq_ILL_MINDOUBLE;

namespace {

// Before any constructor of the host's, which may read them.
__attribute__((constructor(101))) void set_infinities() {
  mpq_inits(mpq_ILL_MAXDOUBLE, mpq_ILL_MINDOUBLE, nullptr);
  mpq_set_d(mpq_ILL_MAXDOUBLE, 1e150);
  mpq_neg(mpq_ILL_MINDOUBLE, mpq_ILL_MAXDOUBLE);
}

struct Field {
  using Number = std::remove_extent_t<mpq_t>;
  using List = MpqList;

  static int infinite_sign(mpq_srcptr value) {
    // GMP would divide by a zero denominator, which the library refuses by name.
    if (mpz_size(mpq_numref(value)) < mpz_size(mpq_numref(mpq_INFTY)) || mpz_sgn(mpq_denref(value)) <= 0) return 0;
    return (mpq_cmp(value, mpq_INFTY) >= 0) - (mpq_cmp(value, mpq_NINFTY) <= 0);
  }
  static Rational exact(mpq_srcptr value) { return rational_of(value); }
  static void put(mpq_ptr out, const Rational& value, Rounding = Rounding::nearest) { assign(out, value); }
  static void put_infinity(mpq_ptr out, int sign) { mpq_set(out, sign > 0 ? mpq_INFTY : mpq_NINFTY); }
  static void put_duals(const Solver& solver, mpq_ptr rows, mpq_ptr columns) {
    const detail::Vector duals, reduced_costs;
    if (rows) call(olp_solution_duals, solver.handle(), OLP_ROW, duals.handle());
    if (columns) call(olp_solution_duals, solver.handle(), OLP_COLUMN, reduced_costs.handle());
    if (rows) spread(rows, solver.row_count(), duals);
    if (columns) spread(columns, solver.column_count(), reduced_costs);
  }
  static void spread(mpq_ptr out, std::size_t count, const detail::Vector& vector) {
    for (std::size_t k = 0; k < count; ++k) mpq_set_ui(out + k, 0, 1);
    for_each_entry(vector, [&](std::size_t index, const Rational& value) { assign(out + index, value); });
  }
};

using Scalar = mpq_srcptr;
using RightSide = const mpq_t*;
using Element = mpq_t;

mpq_srcptr flat(mpq_srcptr value) { return value; }
mpq_srcptr flat(const mpq_t* values) { return reinterpret_cast<mpq_srcptr>(values); }
mpq_ptr flat(mpq_t* values) { return reinterpret_cast<mpq_ptr>(values); }

struct Lp : mpq_qsdata, qsopt::Problem<Field> {
  Lp() : mpq_qsdata{QS_LP_UNSOLVED} {}
  int solve() { return qstatus = Problem::solve(); }
  int integer(int which) { return parameters.integer(which); }
  void set_integer(int which, int value) { parameters.set_integer(which, value); }
};

}  // namespace

using Handle = mpq_qsdata;
#define QS(name) mpq_QS##name
#include "functions.hpp"

int mpq_QSset_param_EGlpNum(Handle* handle, int which, const mpq_t value) {
  return guard(__func__, handle, [&](Lp* p) { p->set_limit(which, value); });
}

int mpq_QSget_param_EGlpNum(Handle* handle, int which, mpq_t* value) {
  return guard(__func__, handle, [&](Lp* p) { p->get_limit(which, flat(value)); });
}

void QSexactStart() {}
void QSexactClear() {}
void QSexact_set_precision(unsigned) {}

void QSopt_ex_version() {
  guard(__func__, [] { qsopt::log.write((std::string("Using oraclelp ") + olp_version_text()).c_str()); });
}

void QSlog_set_handler(QSlog_func handler, void* data) { qsopt::log = {handler, data}; }

int QSexact_solver(Handle* handle, mpq_t* x, mpq_t* y, QSbasis* basis, int, int* status) {
  return guard(__func__, handle, [&](Lp* p) {
    const bool fits = basis && basis->nstruct == length_of(p->columns) && basis->nrows == length_of(p->rows);
    if (fits) set_basis(p->solver, p->basis_from(*basis));
    const int found = p->solve();
    if (found == QS_LP_INFEASIBLE && y) p->get_farkas(flat(y));
    if (found == QS_LP_OPTIMAL)
      p->get_solution(nullptr, flat(x), flat(y), x ? flat(x + p->columns.size()) : nullptr, nullptr);
    if (found == QS_LP_OPTIMAL && basis) {
      const QSbasis old = std::exchange(*basis, p->saved_basis());
      std::free(old.cstat), std::free(old.rstat);
    }
    if (status) *status = found;
  });
}
