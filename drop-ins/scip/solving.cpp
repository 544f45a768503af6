// Solving SCIP's exact LP under its parameters, and what it reads of the outcome.
#include <cmath>

#include "interface.hpp"

using namespace olp;
using namespace olp::drop_in;
using namespace olp::drop_in::scip;

namespace {

/// Each sense has its own, so that a limit from above never cuts a maximisation off from below.
double& objective_limit(SCIP_LPIEXACT& lpi) {
  return worse_sign(lpi.solver) > 0 ? lpi.parameters.upper_limit : lpi.parameters.lower_limit;
}

void apply_parameters(SCIP_LPIEXACT& lpi) {
  const Parameters& given = lpi.parameters;
  olp_solver* const solver = lpi.solver.handle();
  const olp_numbers cutoff{OLP_DOUBLE, &objective_limit(lpi)};
  call(olp_set_cutoff, solver, std::fabs(objective_limit(lpi)) < infinity ? &cutoff : nullptr);
  call(olp_set_option_double, solver, "time_limit", given.time_limit < infinity ? given.time_limit : HUGE_VAL);
  const bool is_limited = given.iteration_limit >= 0 && given.iteration_limit < INT_MAX;
  call(olp_set_option_double, solver, "iteration_limit", is_limited ? given.iteration_limit : HUGE_VAL);
  call(olp_set_option_int64, solver, "threads", std::max(given.threads, 1));
  const olp_log_fn log = [](void* messages, const char* line) {
    SCIPmessagePrintInfo(static_cast<SCIP_MESSAGEHDLR*>(messages), "%s\n", line);
  };
  call(olp_set_log, solver, given.lp_info ? log : nullptr, lpi.messages);
}

int iterations_of(const Solver& solver) {
  return static_cast<int>(std::min<double>(get<double>(olp_get_statistic, solver.handle(), "iterations"), INT_MAX));
}

SCIP_RETCODE solve(const char* function, SCIP_LPIEXACT* lpi) {
  const auto run = [&] {
    apply_parameters(*lpi);
    if (lpi->parameters.from_scratch && !lpi->basis_is_given) clear_basis(lpi->solver);
    lpi->basis_is_given = false;
    call(olp_solve, lpi->solver.handle(), nullptr);
    lpi->iterations = iterations_of(lpi->solver);
  };
  return guard(function, lpi, run, SCIP_LPERROR);
}

/// After a dive SCIP puts back the LP and its basis, and reads the old outcome with no solve. That outcome is found
/// again, free of the dive's limits. An infeasible LP that `needs_duals` must have ended at the objective limit.
void recover_outcome(SCIP_LPIEXACT& lpi, bool needs_duals) {
  if (!lpi.basis_is_given || status_of(lpi.solver) != 0) return;
  const Statuses basis = basis_of(lpi.solver);
  lpi.solver.set_cutoff(none);
  lpi.solver.set_option("iteration_limit", none);
  lpi.solver.set_option("time_limit", none);
  if (lpi.solver.solve().status() != Status::infeasible || !needs_duals) return;
  if (std::fabs(objective_limit(lpi)) >= infinity) return;
  set_basis(lpi.solver, basis);
  lpi.solver.set_cutoff(objective_limit(lpi));
  lpi.solver.solve();
}

SCIP_Bool ended_as(const char* function, SCIP_LPIEXACT* lpi, std::int32_t status) {
  return holds(function, lpi, [&] { return status_of(lpi->solver) == status; });
}

SCIP_Bool stopped_by(const char* function, SCIP_LPIEXACT* lpi, std::int32_t reason) {
  return holds(function, lpi, [&] {
    return status_of(lpi->solver) != 0 && get<std::int32_t>(olp_solution_reason, lpi->solver.handle()) == reason;
  });
}

SCIP_Bool has(const char* function, SCIP_LPIEXACT* lpi, std::int32_t part) {
  return holds(function, lpi, [&] { return has_part(lpi->solver, part); });
}

/// The best bound that is proven, which is infinite for an infeasible LP, and the other infinity if there is none.
void put_bound(const Solver& solver, SCIP_RATIONAL* out) {
  const bool is_infeasible = get<std::int32_t>(olp_solution_status, solver.handle()) == OLP_STATUS_INFEASIBLE;
  if (has_part(solver, OLP_HAS_BOUND)) return Writer().put(out, solver.result().bound());
  Writer::put_infinity(out, is_infeasible ? worse_sign(solver) : -worse_sign(solver));
}

void put_point(SCIP_LPIEXACT& lpi, SCIP_RATIONAL** primsol, SCIP_RATIONAL** activity) {
  Writer writer;
  if (!has_part(lpi.solver, OLP_HAS_POINT)) {
    // SCIP asks for a point after a cutoff too, and then uses the duals alone.
    const PerVariable<double> values = basic_solution_of(lpi.solver);
    const auto put = [](SCIP_RATIONAL** out, const std::vector<double>& list) {
      if (out) Writer::clear(out, list.size());
      for (std::size_t k = 0; out && k < list.size(); ++k) {
        if (list[k] != 0 && std::isfinite(list[k])) SCIPrationalSetReal(out[k], list[k]);
      }
    };
    return put(primsol, values.columns), put(activity, values.rows);
  }
  if (primsol) {
    const detail::Vector point;
    call(olp_solution_point, lpi.solver.handle(), point.handle());
    writer.spread(primsol, lpi.columns.size(), point);
  }
  if (!activity) return;
  Writer::clear(activity, lpi.rows.size());
  Rational value;
  for (std::int64_t i = 0; i < length_of(lpi.rows); ++i) {
    call(olp_solution_value, lpi.solver.handle(), OLP_ROW, i, value.handle());
    if (!value.is_zero()) writer.put(activity[i], value);
  }
}

void put_duals(const Solver& solver, std::int32_t kind, SCIP_RATIONAL** out, std::size_t count) {
  const detail::Vector duals;
  call(olp_solution_duals, solver.handle(), kind, duals.handle());
  Writer().spread(out, count, duals);
}

int* integer_parameter(SCIP_LPIEXACT& lpi, SCIP_LPPARAM type) {
  Parameters& parameters = lpi.parameters;
  return type == SCIP_LPPAR_FROMSCRATCH ? &parameters.from_scratch
         : type == SCIP_LPPAR_LPINFO    ? &parameters.lp_info
         : type == SCIP_LPPAR_LPITLIM   ? &parameters.iteration_limit
         : type == SCIP_LPPAR_THREADS   ? &parameters.threads
                                        : nullptr;
}

double* real_parameter(SCIP_LPIEXACT& lpi, SCIP_LPPARAM type) {
  return type == SCIP_LPPAR_OBJLIM    ? &objective_limit(lpi)
         : type == SCIP_LPPAR_LPTILIM ? &lpi.parameters.time_limit
                                      : nullptr;
}

/// SCIP tries parameters that a solver may lack, and takes SCIP_PARAMETERUNKNOWN for an answer, so that is not
/// reported.
template <class Find, class Use>
SCIP_RETCODE with_parameter(const char* function, SCIP_LPIEXACT* lpi, Find find, SCIP_LPPARAM type, Use use) {
  if (lpi && !find(*lpi, type)) return SCIP_PARAMETERUNKNOWN;
  return guard(
      function, lpi, [&] { use(*find(*lpi, type)); }, SCIP_PARAMETERWRONGVAL);
}

}  // namespace

// The library chooses between the primal and the dual method by the basis, and always ends at one.
SCIP_RETCODE SCIPlpiExactSolvePrimal(SCIP_LPIEXACT* lpi) { return solve(__func__, lpi); }
SCIP_RETCODE SCIPlpiExactSolveDual(SCIP_LPIEXACT* lpi) { return solve(__func__, lpi); }
SCIP_RETCODE SCIPlpiExactSolveBarrier(SCIP_LPIEXACT* lpi, SCIP_Bool) { return solve(__func__, lpi); }

// Strong branching leaves the solver as it was, so there is nothing to save or to restore.
SCIP_RETCODE SCIPlpiExactStartStrongbranch(SCIP_LPIEXACT* lpi) {
  return guard(__func__, lpi, [] {});
}
SCIP_RETCODE SCIPlpiExactEndStrongbranch(SCIP_LPIEXACT* lpi) {
  return guard(__func__, lpi, [] {});
}

SCIP_RETCODE SCIPlpiExactStrongbranch(SCIP_LPIEXACT* lpi, int col, const SCIP_RATIONAL* psol, int itlim,
                                      SCIP_RATIONAL* down, SCIP_RATIONAL* up, SCIP_Bool* downvalid, SCIP_Bool* upvalid,
                                      int* iter) {
  return guard(__func__, lpi, [&] {
    needed(down, "down"), needed(up, "up"), needed(downvalid, "downvalid"), needed(upvalid, "upvalid");
    // Both children of an integral value leave it out, so its lower child is that of the integer below.
    std::vector<Rational> values{finite(psol, "psol")};
    if (values[0].is_integer()) values.push_back(values[0] - 1);
    apply_parameters(*lpi);
    const auto branches = lpi->solver.strong_branch(std::vector<int>(values.size(), col), values, itlim);
    const auto put = [&](const auto& child, SCIP_RATIONAL* bound, SCIP_Bool* valid) {
      const int worse = worse_sign(lpi->solver);
      Writer().put(bound, child.bound, child.outcome == BranchOutcome::infeasible ? worse : -worse);
      *valid = child.outcome != BranchOutcome::unknown;
    };
    put(branches.back().down, down, downvalid);
    put(branches.front().up, up, upvalid);
    if (iter) *iter = iterations_of(lpi->solver);
  });
}

SCIP_Bool SCIPlpiExactWasSolved(SCIP_LPIEXACT* lpi) {
  return holds(__func__, lpi, [&] { return status_of(lpi->solver) != 0; });
}
SCIP_Bool SCIPlpiExactIsStable(SCIP_LPIEXACT* lpi) { return SCIPlpiExactWasSolved(lpi); }
SCIP_Bool SCIPlpiExactIsOptimal(SCIP_LPIEXACT* lpi) { return ended_as(__func__, lpi, OLP_STATUS_OPTIMAL); }
SCIP_Bool SCIPlpiExactIsObjlimExc(SCIP_LPIEXACT* lpi) { return ended_as(__func__, lpi, OLP_STATUS_CUTOFF); }
SCIP_Bool SCIPlpiExactIsIterlimExc(SCIP_LPIEXACT* lpi) { return stopped_by(__func__, lpi, OLP_REASON_ITERATION_LIMIT); }
SCIP_Bool SCIPlpiExactIsTimelimExc(SCIP_LPIEXACT* lpi) { return stopped_by(__func__, lpi, OLP_REASON_TIME_LIMIT); }
SCIP_Bool SCIPlpiExactIsPrimalFeasible(SCIP_LPIEXACT* lpi) { return has(__func__, lpi, OLP_HAS_POINT); }
SCIP_Bool SCIPlpiExactIsDualFeasible(SCIP_LPIEXACT* lpi) { return has(__func__, lpi, OLP_HAS_BOUND); }
SCIP_Bool SCIPlpiExactExistsPrimalRay(SCIP_LPIEXACT* lpi) { return has(__func__, lpi, OLP_HAS_RAY); }
SCIP_Bool SCIPlpiExactHasPrimalRay(SCIP_LPIEXACT* lpi) {
  return holds(__func__, lpi, [&] { return recover_outcome(*lpi, false), has_part(lpi->solver, OLP_HAS_RAY); });
}
SCIP_Bool SCIPlpiExactIsDualInfeasible(SCIP_LPIEXACT* lpi) { return has(__func__, lpi, OLP_HAS_RAY); }
SCIP_Bool SCIPlpiExactIsPrimalUnbounded(SCIP_LPIEXACT* lpi) { return ended_as(__func__, lpi, OLP_STATUS_UNBOUNDED); }
SCIP_Bool SCIPlpiExactIsPrimalInfeasible(SCIP_LPIEXACT* lpi) { return ended_as(__func__, lpi, OLP_STATUS_INFEASIBLE); }
SCIP_Bool SCIPlpiExactExistsDualRay(SCIP_LPIEXACT* lpi) { return ended_as(__func__, lpi, OLP_STATUS_INFEASIBLE); }

SCIP_Bool SCIPlpiExactHasDualRay(SCIP_LPIEXACT* lpi) {
  return ended_as(__func__, lpi, OLP_STATUS_INFEASIBLE) && has(__func__, lpi, OLP_HAS_DUALS);
}

// This takes a dual ray and a dual solution, and a proof of infeasibility comes without the latter.
SCIP_Bool SCIPlpiExactIsDualUnbounded(SCIP_LPIEXACT* lpi) {
  return ended_as(__func__, lpi, OLP_STATUS_INFEASIBLE) && has(__func__, lpi, OLP_HAS_BOUND);
}

SCIP_RETCODE SCIPlpiExactGetSolFeasibility(SCIP_LPIEXACT* lpi, SCIP_Bool* primalfeasible, SCIP_Bool* dualfeasible) {
  return guard(__func__, lpi, [&] {
    needed(primalfeasible, "primalfeasible"), needed(dualfeasible, "dualfeasible");
    *primalfeasible = has_part(lpi->solver, OLP_HAS_POINT);
    *dualfeasible = has_part(lpi->solver, OLP_HAS_BOUND);
  });
}

int SCIPlpiExactGetInternalStatus(SCIP_LPIEXACT* lpi) {
  return guard(__func__, lpi, [] {}) == SCIP_OKAY ? status_of(lpi->solver) : 0;
}

// No outcome is unstable, so there is never one to ignore.
SCIP_RETCODE SCIPlpiExactIgnoreInstability(SCIP_LPIEXACT* lpi, SCIP_Bool* success) {
  return guard(__func__, lpi, [&] { *needed(success, "success") = FALSE; });
}

SCIP_RETCODE SCIPlpiExactGetObjval(SCIP_LPIEXACT* lpi, SCIP_RATIONAL* objval) {
  return guard(__func__, lpi, [&] { put_bound(lpi->solver, objval); });
}

SCIP_RETCODE SCIPlpiExactGetSol(SCIP_LPIEXACT* lpi, SCIP_RATIONAL* objval, SCIP_RATIONAL** primsol,
                                SCIP_RATIONAL** dualsol, SCIP_RATIONAL** activity, SCIP_RATIONAL** redcost) {
  return guard(__func__, lpi, [&] {
    recover_outcome(*lpi, true);
    if (get<std::int32_t>(olp_solution_status, lpi->solver.handle()) == OLP_STATUS_INFEASIBLE) {
      throw Error(OLP_ERROR_STATE, "the LP is infeasible, and has no solution");
    }
    if (dualsol) put_duals(lpi->solver, OLP_ROW, dualsol, lpi->rows.size());
    if (redcost) put_duals(lpi->solver, OLP_COLUMN, redcost, lpi->columns.size());
    if (objval) put_bound(lpi->solver, objval);
    if (primsol || activity) put_point(*lpi, primsol, activity);
  });
}

SCIP_RETCODE SCIPlpiExactGetPrimalRay(SCIP_LPIEXACT* lpi, SCIP_RATIONAL** ray) {
  return guard(__func__, lpi, [&] {
    const detail::Vector found;
    call(olp_solution_ray, lpi->solver.handle(), found.handle());
    Writer().spread(ray, lpi->columns.size(), found);
  });
}

SCIP_RETCODE SCIPlpiExactGetDualfarkas(SCIP_LPIEXACT* lpi, SCIP_RATIONAL** dualfarkas) {
  return guard(__func__, lpi, [&] {
    recover_outcome(*lpi, false);
    if (status_of(lpi->solver) != OLP_STATUS_INFEASIBLE)
      throw Error(OLP_ERROR_STATE, "the LP is not proven infeasible");
    put_duals(lpi->solver, OLP_ROW, dualfarkas, lpi->rows.size());
  });
}

SCIP_RETCODE SCIPlpiExactGetIterations(SCIP_LPIEXACT* lpi, int* iterations) {
  return guard(__func__, lpi, [&] { *needed(iterations, "iterations") = lpi->iterations; });
}

SCIP_RETCODE SCIPlpiExactGetIntpar(SCIP_LPIEXACT* lpi, SCIP_LPPARAM type, int* ival) {
  return with_parameter(__func__, lpi, integer_parameter, type, [&](int value) { *needed(ival, "ival") = value; });
}

SCIP_RETCODE SCIPlpiExactGetRealpar(SCIP_LPIEXACT* lpi, SCIP_LPPARAM type, SCIP_Real* dval) {
  return with_parameter(__func__, lpi, real_parameter, type, [&](double value) { *needed(dval, "dval") = value; });
}

SCIP_RETCODE SCIPlpiExactSetIntpar(SCIP_LPIEXACT* lpi, SCIP_LPPARAM type, int ival) {
  return with_parameter(__func__, lpi, integer_parameter, type, [&](int& value) {
    if (type == SCIP_LPPAR_LPITLIM && ival < -1) refuse("ival", std::to_string(ival), "at least -1");
    if (type == SCIP_LPPAR_THREADS) lpi->solver.set_option("threads", ival == 0 ? 1 : ival);
    value = ival;
  });
}

SCIP_RETCODE SCIPlpiExactSetRealpar(SCIP_LPIEXACT* lpi, SCIP_LPPARAM type, SCIP_Real dval) {
  return with_parameter(__func__, lpi, real_parameter, type, [&](double& value) {
    if (std::isnan(dval)) refuse("dval", "NaN", "a number");
    if (type == SCIP_LPPAR_LPTILIM && dval < 0) refuse("dval", std::to_string(dval), "at least 0");
    value = dval;
  });
}
