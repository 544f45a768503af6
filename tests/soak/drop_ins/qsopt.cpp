// The edits and the solve, through QSopt's interface.
#include <qsopt.h>

#include <algorithm>

#include "qsopt_rows.hpp"

namespace {

double end(double value) { return std::clamp(value, -QS_MAXDOUBLE, QS_MAXDOUBLE); }

struct QsoptHost : Host {
  explicit QsoptHost(bool is_exact) {
    DONE(!QSset_param(p, QS_PARAM_OLP_MODE, is_exact ? QS_OLP_EXACT : QS_OLP_CERTIFIED));
  }
  ~QsoptHost() override { QSfree_prob(p); }
  void add_column(const Line& line, double cost, Ends bounds) override {
    DONE(!QSadd_col(p, line.size(), line.places.data(), line.values.data(), cost, end(bounds.lower), end(bounds.upper),
                    nullptr));
  }
  void add_row(const Line& line, Ends sides) override {
    DONE(!QSadd_row(p, line.size(), line.places.data(), line.values.data(), side_of(sides), sense_of(sides), nullptr));
  }
  void remove_column(int column) override { DONE(!QSdelete_col(p, column)); }
  void remove_row(int row) override { DONE(!QSdelete_row(p, row)); }
  void set_bounds(int column, Ends bounds) override {
    DONE(!QSchange_bound(p, column, 'L', end(bounds.lower)) && !QSchange_bound(p, column, 'U', end(bounds.upper)));
  }
  void set_sides(int row, Ends sides) override {
    DONE(!QSchange_sense(p, row, sense_of(sides)) && !QSchange_rhscoef(p, row, side_of(sides)));
  }
  void set_cost(int column, double cost) override { DONE(!QSchange_objcoef(p, column, cost)); }
  void set_sense(bool maximises) override { DONE(!QSchange_objsense(p, maximises ? QS_MAX : QS_MIN)); }

  Answer solve(int columns, int rows) override {
    int status = 0;
    DONE(!QSopt_dual(p, &status));
    if (status == QS_LP_INFEASIBLE) return {"infeasible"};
    if (status == QS_LP_UNBOUNDED) return {"unbounded"};
    Answer answer{"optimal", 0, std::vector<double>(columns), std::vector<double>(rows)};
    DONE(status == QS_LP_OPTIMAL);
    DONE(!QSget_solution(p, &answer.value, answer.point.data(), answer.duals.data(), nullptr, nullptr));
    return answer;
  }

  QSprob p = QScreate_prob("soak", QS_MIN);
};

}  // namespace

std::unique_ptr<Host> make_host(bool is_exact) { return std::make_unique<QsoptHost>(is_exact); }
