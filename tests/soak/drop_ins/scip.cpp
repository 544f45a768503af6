// The edits and the solve, through SCIP's exact LP interface.
#include <lpiexact/lpiexact.h>
#include <scip/rational.h>

#include <cmath>

#include "host.hpp"

#define OKAY(call) DONE((call) == SCIP_OKAY)

namespace {

/// An array of SCIP's rationals.
class Exact {
 public:
  explicit Exact(const std::vector<double>& values) {
    for (const double value : values) {
      OKAY(SCIPrationalCreate(&values_.emplace_back()));
      if (std::isinf(value)) {
        SCIPrationalSetString(values_.back(), value > 0 ? "inf" : "-inf");
      } else {
        SCIPrationalSetReal(values_.back(), value);
      }
    }
  }
  explicit Exact(double value) : Exact(std::vector{value}) {}
  Exact(const Exact&) = delete;
  ~Exact() {
    for (SCIP_RATIONAL*& value : values_) SCIPrationalFree(&value);
  }
  operator SCIP_RATIONAL**() { return values_.data(); }
  std::vector<double> rounded() const {
    std::vector<double> values;
    for (SCIP_RATIONAL* value : values_) values.push_back(SCIPrationalGetReal(value));
    return values;
  }

 private:
  std::vector<SCIP_RATIONAL*> values_;
};

struct ScipHost : Host {
  ScipHost() {
    DONE(std::string(SCIPlpiExactGetSolverName()).find("oraclelp") == 0);
    OKAY(SCIPlpiExactCreate(&lpi, nullptr, "soak", SCIP_OBJSEN_MINIMIZE));
  }
  ~ScipHost() override { SCIPlpiExactFree(&lpi); }
  void add_column(const Line& line, double cost, Ends bounds) override {
    int start = 0;
    OKAY(SCIPlpiExactAddCols(lpi, 1, Exact(cost), Exact(bounds.lower), Exact(bounds.upper), nullptr, line.size(),
                             &start, std::vector(line.places).data(), Exact(line.values)));
  }
  void add_row(const Line& line, Ends sides) override {
    int start = 0;
    OKAY(SCIPlpiExactAddRows(lpi, 1, Exact(sides.lower), Exact(sides.upper), nullptr, line.size(), &start,
                             std::vector(line.places).data(), Exact(line.values)));
  }
  void remove_column(int column) override { OKAY(SCIPlpiExactDelCols(lpi, column, column)); }
  void remove_row(int row) override { OKAY(SCIPlpiExactDelRows(lpi, row, row)); }
  void set_bounds(int column, Ends bounds) override {
    OKAY(SCIPlpiExactChgBounds(lpi, 1, &column, Exact(bounds.lower), Exact(bounds.upper)));
  }
  void set_sides(int row, Ends sides) override {
    OKAY(SCIPlpiExactChgSides(lpi, 1, &row, Exact(sides.lower), Exact(sides.upper)));
  }
  void set_cost(int column, double cost) override { OKAY(SCIPlpiExactChgObj(lpi, 1, &column, Exact(cost))); }
  void set_sense(bool maximises) override {
    OKAY(SCIPlpiExactChgObjsen(lpi, maximises ? SCIP_OBJSEN_MAXIMIZE : SCIP_OBJSEN_MINIMIZE));
  }

  Answer solve(int columns, int rows) override {
    OKAY(SCIPlpiExactSolveDual(lpi));
    if (SCIPlpiExactIsPrimalInfeasible(lpi)) return {"infeasible"};
    if (SCIPlpiExactIsPrimalUnbounded(lpi)) return {"unbounded"};
    Exact value(0.0), x{std::vector<double>(columns)}, y{std::vector<double>(rows)};
    DONE(SCIPlpiExactIsOptimal(lpi));
    OKAY(SCIPlpiExactGetSol(lpi, *value, x, y, nullptr, nullptr));
    char text[1000];
    SCIPrationalToString(*value, text, sizeof text);
    return {"optimal", SCIPrationalGetReal(*value), x.rounded(), y.rounded(), text};
  }

  SCIP_LPIEXACT* lpi = nullptr;
};

}  // namespace

std::unique_ptr<Host> make_host(bool) { return std::make_unique<ScipHost>(); }
