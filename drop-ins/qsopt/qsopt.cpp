// QSopt's interface: doubles, the two modes, and what a branch-and-cut code needs beyond the shared functions.
#include "qsopt.h"

#include <cstdlib>
#include <string_view>

#include "problem.hpp"

using namespace olp;
using namespace olp::drop_in;

namespace {

/// QSopt's own tolerance on rows and bounds, which its hosts allow for.
constexpr double primal_tolerance = 1e-6;

struct Field {
  using Number = double;

  class List {
   public:
    void push(const double* value) { values_.push_back(*value); }
    void push_none(int side) { values_.push_back(side * HUGE_VAL); }
    const olp_numbers* view() { return &(view_ = {OLP_DOUBLE, values_.data()}); }

   private:
    std::vector<double> values_;
    olp_numbers view_{};
  };

  static int infinite_sign(const double* value) { return (*value >= QS_MAXDOUBLE) - (*value <= -QS_MAXDOUBLE); }
  static Rational exact(const double* value) { return *value; }
  static void put(double* out, const Rational& value, Rounding rounding = Rounding::nearest) {
    *out = value.to_double(rounding);
  }
  static void put_infinity(double* out, int sign) { *out = sign * QS_MAXDOUBLE; }
  static void put_duals(const Solver& solver, double* rows, double* columns) {
    call(olp_solution_dual_doubles, solver.handle(), static_cast<std::int64_t>(solver.column_count()), columns,
         static_cast<std::int64_t>(solver.row_count()), rows, 0, nullptr);
  }
  static void spread(double* out, std::size_t count, const detail::Vector& vector) {
    const std::size_t size = detail::get_size(olp_vector_size, vector.handle());
    const auto indices = detail::get_array<std::int64_t>(size, olp_vector_indices, vector.handle());
    const auto values = detail::get_array<double>(size, olp_vector_doubles, vector.handle(), OLP_ROUND_NEAREST);
    std::fill_n(out, count, 0.0);
    for (std::size_t k = 0; k < size; ++k) out[indices[k]] = values[k];
  }
};

using Scalar = double;
using RightSide = double;
using Element = double;

const double* flat(const double& value) { return &value; }
const double* flat(const double* values) { return values; }
double* flat(double* values) { return values; }

}  // namespace

struct qsdata : qsopt::Problem<Field> {
  qsdata() {
    const char* const given = std::getenv("ORACLELP_QSOPT_MODE");
    const std::string_view mode = given && *given ? given : "certified";
    if (mode != "certified" && mode != "exact") refuse("ORACLELP_QSOPT_MODE", given, "certified or exact");
    if (mode == "certified") tolerance = primal_tolerance;
  }

  int integer(int which) {
    return which != QS_PARAM_OLP_MODE ? parameters.integer(which) : tolerance ? QS_OLP_CERTIFIED : QS_OLP_EXACT;
  }

  void set_integer(int which, int value) {
    if (which != QS_PARAM_OLP_MODE) return parameters.set_integer(which, value);
    if (value != QS_OLP_CERTIFIED && value != QS_OLP_EXACT) {
      refuse("the mode", std::to_string(value), "QS_OLP_CERTIFIED or QS_OLP_EXACT");
    }
    tolerance = value == QS_OLP_CERTIFIED ? std::optional(primal_tolerance) : none;
  }
};

using Lp = qsdata;
using Handle = qsdata;
#define QS(name) QS##name
#include "functions.hpp"

namespace {

/// Calls `visit` on the weight of each basic column and row, in that order, but on no more than there are rows.
template <class Visit>
void for_each_basic(const Statuses& basis, PerVariable<double>& weights, Visit visit) {
  std::size_t place = 0;
  const auto visit_all = [&](const std::vector<std::int32_t>& statuses, std::vector<double>& list) {
    for (std::size_t k = 0; k < list.size() && place < basis.rows.size(); ++k) {
      if (statuses[k] == OLP_BASIC) visit(place++, list[k]);
    }
  };
  visit_all(basis.columns, weights.columns);
  visit_all(basis.rows, weights.rows);
}

int pivot_in(const char* function, Handle* handle, std::int32_t kind, int count, const int* list) {
  return guard(function, handle, [&](Lp* p) {
    needed(list, "the list", count_of(count, "the count"));
    call(olp_pivot_in, p->solver.handle(), kind, count, std::vector<std::int64_t>(list, list + count).data());
  });
}

std::vector<double> optimal_values(Lp& p, const int* columns, std::size_t count) {
  for (std::size_t k = 0; k < count; ++k) index_of(columns[k], "a candidate", p.columns.size());
  if (status_of(p.solver) == 0) p.solve();
  const std::vector<double> point = p.solver.result().doubles();
  std::vector<double> values;
  for (std::size_t k = 0; k < count; ++k) values.push_back(point[columns[k]]);
  return values;
}

/// Gives each child's bound, or that of the parent where it is better, but none beyond `limit`.
void put_children(const Lp& p, const std::vector<std::int32_t>& outcomes, const detail::Vector& bounds, double limit,
                  double* out) {
  const int worse = worse_sign(p.solver);
  double parent = -worse * QS_MAXDOUBLE;
  if (status_of(p.solver) != 0) p.get_bound(&parent);
  const auto clamped = [&](double bound) {
    return worse * std::min(std::max(worse * bound, worse * parent), worse * limit);
  };
  for (std::size_t k = 0; k < outcomes.size(); ++k)
    out[k] = outcomes[k] == OLP_BRANCH_INFEASIBLE ? limit : clamped(parent);
  for_each_entry(bounds, [&](std::size_t k, const Rational& bound) {
    out[k] = clamped(bound.to_double(worse > 0 ? Rounding::down : Rounding::up));
  });
}

}  // namespace

int QSset_param_double(Handle* handle, int which, double value) {
  return guard(__func__, handle, [&](Lp* p) { p->set_limit(which, &value); });
}

int QSget_param_double(Handle* handle, int which, double* value) {
  return guard(__func__, handle, [&](Lp* p) { p->get_limit(which, value); });
}

int QStest_row_norms(Handle* handle) {
  return guard(__func__, handle, [](Lp*) {}) == 0;
}

int QScompute_row_norms(Handle* handle) {
  return guard(__func__, handle, [&](Lp* p) { edge_weights_of(p->solver); });
}

int QSget_basis_and_row_norms_array(Handle* handle, char* cstat, char* rstat, double* rownorms) {
  return guard(__func__, handle, [&](Lp* p) {
    needed(rownorms, "rownorms", p->rows.size());
    // First, since it completes the basis.
    PerVariable<double> weights = edge_weights_of(p->solver);
    const Statuses basis = basis_of(p->solver);
    p->get_basis(cstat, rstat);
    for_each_basic(basis, weights, [&](std::size_t place, double weight) { rownorms[place] = weight; });
  });
}

int QSload_basis_and_row_norms_array(Handle* handle, const char* cstat, const char* rstat, const double* rownorms) {
  return guard(__func__, handle, [&](Lp* p) {
    const Statuses basis = p->basis_from(cstat, rstat);
    PerVariable<double> weights(p->solver);
    for_each_basic(basis, weights, [&](std::size_t place, double& weight) {
      weight = needed(rownorms, "rownorms")[place];
      if (!(weight >= 0 && std::isfinite(weight)))
        refuse("a row norm", std::to_string(weight), "finite and at least 0");
    });
    set_basis(p->solver, basis);
    set_edge_weights(p->solver, weights);
  });
}

int QSopt_pivotin_row(Handle* handle, int rcnt, const int* rlist) {
  return pivot_in(__func__, handle, OLP_ROW, rcnt, rlist);
}

int QSopt_pivotin_col(Handle* handle, int ccnt, const int* clist) {
  return pivot_in(__func__, handle, OLP_COLUMN, ccnt, clist);
}

int QSopt_strongbranch(Handle* handle, int ncand, const int* candidatelist, const double* xlist, double* down_vals,
                       double* up_vals, int iterations, double objbound) {
  return guard(__func__, handle, [&](Lp* p) {
    const std::size_t count = count_of(ncand, "ncand");
    count_of(iterations, "iterations");
    needed(candidatelist, "candidatelist", count), needed(down_vals, "down_vals", count),
        needed(up_vals, "up_vals", count);
    const std::optional<Rational> cutoff = Lp::bound_of(&objbound, "objbound", worse_sign(p->solver));
    const std::vector<double> points =
        xlist ? std::vector(xlist, xlist + count) : optimal_values(*p, candidatelist, count);
    const olp_numbers values{OLP_DOUBLE, points.data()};
    std::vector<std::int32_t> down(count), up(count);
    const detail::Vector down_bounds, up_bounds;
    const auto branch = [&](auto function, auto... tolerance) {
      call(function, p->solver.handle(), tolerance..., ncand, candidatelist, &values, iterations, down.data(),
           up.data(), down_bounds.handle(), up_bounds.handle());
    };
    p->parameters.apply(p->solver);
    p->solver.set_cutoff(cutoff);
    p->tolerance ? branch(olp_strong_branch_within, *p->tolerance) : branch(olp_strong_branch);
    put_children(*p, down, down_bounds, objbound, down_vals);
    put_children(*p, up, up_bounds, objbound, up_vals);
  });
}
