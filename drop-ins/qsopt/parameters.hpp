// The parameters of a QSopt LP, and what they mean to the solver.
#ifndef ORACLELP_DROP_INS_QSOPT_PARAMETERS_HPP
#define ORACLELP_DROP_INS_QSOPT_PARAMETERS_HPP

#include <climits>
#include <cmath>

#include "common/calls.hpp"
#include "log.hpp"
#include "qsopt.h"

namespace olp::drop_in::qsopt {

class Parameters {
 public:
  int integer(int which) { return *find_integer(which).value; }

  void set_integer(int which, int value) {
    const auto [place, least, most] = find_integer(which);
    if (value < least || value > most) {
      refuse("the value", std::to_string(value), "from " + std::to_string(least) + " to " + std::to_string(most));
    }
    *place = value;
    is_applied_ = false;
  }

  /// A limit, or nothing if there is none.
  const std::optional<Rational>& limit(int which) { return find_limit(which); }

  void set_limit(int which, std::optional<Rational> value) {
    if (which == QS_PARAM_SIMPLEX_MAX_TIME && value && value->sign() < 0) {
      refuse("the time", value->to_decimal(), "at least 0");
    }
    find_limit(which) = std::move(value);
    is_applied_ = false;
  }

  /// The sign of the infinity that stands for no such limit.
  static int open_side(int which) { return which == QS_PARAM_OBJLLIM ? -1 : 1; }

  /// A host may solve millions of tiny LPs, so the options are set only after a change.
  void apply(Solver& solver) {
    solver.set_cutoff(solver.sense() == Sense::minimize ? upper_limit_ : lower_limit_);
    if (is_applied_) return;
    olp_solver* const handle = solver.handle();
    call(olp_set_option_double, handle, "iteration_limit", iterations_ == INT_MAX ? HUGE_VAL : iterations_);
    call(olp_set_option_double, handle, "time_limit", seconds_ ? seconds_->to_double() : HUGE_VAL);
    const olp_log_fn write = [](void*, const char* line) { log.write(line); };
    call(olp_set_log, handle, display_ != 0 ? write : nullptr, nullptr);
    is_applied_ = true;
  }

  /// For a copy of the solver, which has no log.
  void forget_solver() { is_applied_ = false; }

 private:
  struct Integer {
    int* value;
    int least, most;
  };

  Integer find_integer(int which) {
    if (which == QS_PARAM_PRIMAL_PRICING) return {&primal_pricing_, QS_PRICE_PDANTZIG, QS_PRICE_PMULTPARTIAL};
    if (which == QS_PARAM_DUAL_PRICING) return {&dual_pricing_, QS_PRICE_DDANTZIG, QS_PRICE_DDEVEX};
    if (which == QS_PARAM_SIMPLEX_DISPLAY) return {&display_, 0, 3};
    if (which == QS_PARAM_SIMPLEX_MAX_ITERATIONS) return {&iterations_, 0, INT_MAX};
    if (which == QS_PARAM_SIMPLEX_SCALING) return {&scaling_, 0, 1};
    refuse("the parameter", std::to_string(which), "one that is an integer");
  }

  std::optional<Rational>& find_limit(int which) {
    if (which == QS_PARAM_SIMPLEX_MAX_TIME) return seconds_;
    if (which == QS_PARAM_OBJULIM) return upper_limit_;
    if (which == QS_PARAM_OBJLLIM) return lower_limit_;
    refuse("the parameter", std::to_string(which), "one that is a number");
  }

  bool is_applied_ = false;
  int primal_pricing_ = QS_PRICE_PDEVEX, dual_pricing_ = QS_PRICE_DSTEEP, scaling_ = 1;
  int display_ = 0, iterations_ = INT_MAX;
  std::optional<Rational> seconds_, upper_limit_, lower_limit_;
};

}  // namespace olp::drop_in::qsopt

#endif
