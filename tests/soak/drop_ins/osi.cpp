// The edits and the solve, through Osi.
#include <CoinPackedVector.hpp>
#include <OsiOlpSolverInterface.hpp>
#include <algorithm>

#include "host.hpp"

namespace {

using Osi = OsiOlpSolverInterface;

double end(double value) { return std::clamp(value, -COIN_DBL_MAX, COIN_DBL_MAX); }
CoinPackedVector packed(const Line& line) { return {line.size(), line.places.data(), line.values.data()}; }

struct OsiHost : Host {
  explicit OsiHost(bool is_exact) : lp(is_exact ? Osi::Mode::exact : Osi::Mode::certified) {
    lp.messageHandler()->setLogLevel(0);
  }
  void add_column(const Line& entries, double cost, Ends bounds) override {
    lp.addCol(packed(entries), end(bounds.lower), end(bounds.upper), cost);
  }
  void add_row(const Line& entries, Ends sides) override {
    lp.addRow(packed(entries), end(sides.lower), end(sides.upper));
  }
  void remove_column(int column) override { lp.deleteCols(1, &column); }
  void remove_row(int row) override { lp.deleteRows(1, &row); }
  void set_bounds(int column, Ends bounds) override { lp.setColBounds(column, end(bounds.lower), end(bounds.upper)); }
  void set_sides(int row, Ends sides) override { lp.setRowBounds(row, end(sides.lower), end(sides.upper)); }
  void set_cost(int column, double cost) override { lp.setObjCoeff(column, cost); }
  void set_sense(bool maximises) override { lp.setObjSense(maximises ? -1 : 1); }

  Answer solve(int columns, int rows) override {
    solves++ % 8 == 0 ? lp.initialSolve() : lp.resolve();
    if (lp.isProvenPrimalInfeasible()) return {"infeasible"};
    if (lp.isProvenDualInfeasible()) return {"unbounded"};
    DONE(lp.isProvenOptimal());
    const double *x = lp.getColSolution(), *y = lp.getRowPrice();
    return {"optimal", lp.getObjValue(), {x, x + columns}, {y, y + rows}};
  }

  Osi lp;
  int solves = 0;
};

}  // namespace

std::unique_ptr<Host> make_host(bool is_exact) { return std::make_unique<OsiHost>(is_exact); }
