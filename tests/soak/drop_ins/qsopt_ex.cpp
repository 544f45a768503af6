// The edits and the solve, through QSopt_ex's interface.
#include <gmpxx.h>
#include <qsopt_ex/QSopt_ex.h>

#include "qsopt_rows.hpp"

namespace {

/// An array of GMP's rationals.
class Exact {
 public:
  explicit Exact(const std::vector<double>& values) : size_(values.size()), values_(new mpq_t[size_]) {
    for (std::size_t k = 0; k < size_; ++k) {
      mpq_init(values_[k]);
      std::isinf(values[k]) ? mpq_set(values_[k], values[k] > 0 ? mpq_INFTY : mpq_NINFTY)
                            : mpq_set_d(values_[k], values[k]);
    }
  }
  explicit Exact(double value) : Exact(std::vector{value}) {}
  ~Exact() {
    for (std::size_t k = 0; k < size_; ++k) mpq_clear(values_[k]);
  }
  operator mpq_t*() const { return values_.get(); }
  std::vector<double> rounded() const {
    std::vector<double> values;
    for (std::size_t k = 0; k < size_; ++k) values.push_back(mpq_get_d(values_[k]));
    return values;
  }

 private:
  std::size_t size_;
  std::unique_ptr<mpq_t[]> values_;
};

struct QsoptExHost : Host {
  ~QsoptExHost() override { mpq_QSfree_prob(p); }
  void add_column(const Line& line, double cost, Ends bounds) override {
    DONE(!mpq_QSadd_col(p, line.size(), line.places.data(), Exact(line.values), *Exact(cost), *Exact(bounds.lower),
                        *Exact(bounds.upper), nullptr));
  }
  void add_row(const Line& line, Ends sides) override {
    DONE(!mpq_QSadd_row(p, line.size(), line.places.data(), Exact(line.values), Exact(side_of(sides)), sense_of(sides),
                        nullptr));
  }
  void remove_column(int column) override { DONE(!mpq_QSdelete_col(p, column)); }
  void remove_row(int row) override { DONE(!mpq_QSdelete_row(p, row)); }
  void set_bounds(int column, Ends bounds) override {
    const int twice[] = {column, column};
    DONE(!mpq_QSchange_bounds(p, 2, twice, "LU", Exact(std::vector{bounds.lower, bounds.upper})));
  }
  void set_sides(int row, Ends sides) override {
    DONE(!mpq_QSchange_rhscoef(p, row, *Exact(side_of(sides))) && !mpq_QSchange_sense(p, row, sense_of(sides)));
  }
  void set_cost(int column, double cost) override { DONE(!mpq_QSchange_objcoef(p, column, *Exact(cost))); }
  void set_sense(bool maximises) override { DONE(!mpq_QSchange_objsense(p, maximises ? QS_MAX : QS_MIN)); }

  Answer solve(int columns, int rows) override {
    int status = 0;
    DONE(!QSexact_solver(p, nullptr, nullptr, nullptr, DUAL_SIMPLEX, &status));
    if (status == QS_LP_INFEASIBLE) return {"infeasible"};
    if (status == QS_LP_UNBOUNDED) return {"unbounded"};
    const Exact value(0.0), x{std::vector<double>(columns)}, y{std::vector<double>(rows)};
    DONE(status == QS_LP_OPTIMAL && !mpq_QSget_solution(p, value, x, y, nullptr, nullptr));
    return {"optimal", mpq_get_d(*value), x.rounded(), y.rounded(), mpq_class(*value).get_str()};
  }

  mpq_QSprob p = mpq_QScreate_prob("soak", QS_MIN);
};

}  // namespace

std::unique_ptr<Host> make_host(bool) {
  QSexactStart();
  return std::make_unique<QsoptExHost>();
}
