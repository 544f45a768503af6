// Osi models and Cgl generators, with Clp as the reference.
#include <CglClique.hpp>
#include <CglGomory.hpp>
#include <CglKnapsackCover.hpp>
#include <OsiClpSolverInterface.hpp>
#include <oraclelp/coin.hpp>
#include <random>

#include "check.hpp"

namespace {

void add_row(OsiSolverInterface& osi, const std::vector<int>& columns, const std::vector<double>& values, double lower,
             double upper) {
  osi.addRow(static_cast<int>(columns.size()), columns.data(), values.data(), lower, upper);
}

// Maximises the sum of `count` binary columns.
OsiClpSolverInterface binaries(int count) {
  OsiClpSolverInterface osi;
  osi.messageHandler()->setLogLevel(0);
  osi.setObjSense(-1);
  for (int j = 0; j < count; ++j) {
    osi.addCol(0, nullptr, nullptr, 0, 1, 1);
    osi.setInteger(j);
  }
  return osi;
}

// No two of the four items fit together, but the LP packs 9/5. Cgl passes over a row of equal weights.
OsiClpSolverInterface knapsack() {
  OsiClpSolverInterface osi = binaries(4);
  add_row(osi, {0, 1, 2, 3}, {5, 5, 6, 6}, -osi.getInfinity(), 9);
  return osi;
}

bool all_pooled_rows_are(const olp::Solver& lp, olp::Scope scope) {
  const std::vector<std::int64_t> ids = lp.pool_ids();
  return !ids.empty() && std::all_of(ids.begin(), ids.end(), [&](auto id) { return lp.pool_row(id).scope == scope; });
}

}  // namespace

TEST(an_osi_model_comes_with_its_optimal_basis) {
  OsiClpSolverInterface osi = binaries(4);
  osi.setIntParam(OsiNameDiscipline, 1);
  osi.setContinuous(0);
  osi.setColBounds(0, -osi.getInfinity(), osi.getInfinity());
  osi.setColName(1, "y");
  osi.setDblParam(OsiObjOffset, 10);
  // Ranged rows, one tight above and one below, so that a status on the wrong side would cost a pivot.
  add_row(osi, {0, 1}, {3, 1}, -5, 1);
  add_row(osi, {0, 1}, {-1, -3}, -2, 7);
  add_row(osi, {2, 3}, {1, 1}, 0, osi.getInfinity());
  osi.initialSolve();

  olp::Solver lp = olp::from_osi(osi);
  CHECK(lp.basis().rows == std::vector{olp::BasisStatus::upper, olp::BasisStatus::lower, olp::BasisStatus::basic});
  CHECK_PRINTS(lp.solve().objective(), "-29/4");
  CHECK(std::abs(osi.getObjValue() + 7.25) < 1e-9 && lp.statistic("iterations") == 0);
  CHECK_PRINTS(printed(lp.bounds(0)) + printed(lp.sides(2)), "[,][0,]");
  CHECK(!lp.is_integer(0) && lp.is_integer(1) && lp.name(olp::Key::column(1)) == "y");
}

TEST(an_empty_or_unsolved_osi_model_loads) {
  CHECK(olp::from_osi(OsiClpSolverInterface()).solve().objective() == 0);
  CHECK(olp::from_osi(binaries(2)).solve().objective() == 2);
  CHECK_PRINTS(olp::from_osi(knapsack()).solve().objective(), "9/5");
}

TEST(knapsack_covers_tighten_the_bound_and_stay_in_their_subtree) {
  const OsiClpSolverInterface osi = knapsack();
  olp::Solver lp = olp::from_osi(osi);
  const olp::Node root = lp.save();
  lp.set_upper(2, 0);
  lp.set_float_oracle(olp::CglOracle(CglKnapsackCover(), osi, lp));
  CHECK(lp.solve().status() == olp::Status::relaxation_optimal && lp.result().bound() == 1);
  CHECK(all_pooled_rows_are(lp, olp::Scope::local));
  lp.restore(root);
  CHECK(lp.pool_size() == 0);
}

namespace {

constexpr int items = 8;

// The best 0/1 point whose `fixed` bits have these `values`, by enumeration, or -1 if there is none.
int best_packing(const OsiSolverInterface& osi, unsigned fixed, unsigned values) {
  int best = -1;
  for (unsigned chosen = 0; chosen < 1u << items; ++chosen) {
    bool fits = (chosen & fixed) == (values & fixed);
    double point[items], profit = 0;
    for (int j = 0; j < items; ++j) profit += osi.getObjCoefficients()[j] * (point[j] = chosen >> j & 1);
    for (int i = 0; fits && i < osi.getNumRows(); ++i) {
      fits = osi.getMatrixByRow()->getVector(i).dotProduct(point) <= osi.getRowUpper()[i];
    }
    if (fits) best = std::max(best, static_cast<int>(profit));
  }
  return best;
}

}  // namespace

TEST(covers_from_one_node_never_cut_off_the_best_packing_of_another) {
  std::mt19937 random(1);
  const auto draw = [&] { return static_cast<double>(1 + random() % 20); };
  int tightened = 0;
  for (int instance = 0; instance < 3; ++instance) {
    OsiClpSolverInterface osi = binaries(items);
    for (int j = 0; j < items; ++j) osi.setObjCoeff(j, draw());
    for (int i = 0; i < 2; ++i) {
      std::vector<double> weights(items);
      std::generate(weights.begin(), weights.end(), draw);
      add_row(osi, {0, 1, 2, 3, 4, 5, 6, 7}, weights, -osi.getInfinity(), 41);
    }
    olp::Solver lp = olp::from_osi(osi), plain = lp.fork();
    lp.set_float_oracle(olp::CglOracle(CglKnapsackCover(), osi, lp));
    CHECK_THROWS(OLP_ERROR_STATE, lp.fork_with_oracles());
    for (int node = 0; node < 10; ++node) {
      const auto fixed = static_cast<unsigned>(random() & random()), values = static_cast<unsigned>(random());
      for (int j = 0; j < items; ++j) {
        for (olp::Solver* each : {&lp, &plain})
          each->set_bounds(j, (fixed & values) >> j & 1, (~fixed | values) >> j & 1);
      }
      const int best = best_packing(osi, fixed, values);
      const olp::Result result = lp.solve();
      CHECK(result.status() == olp::Status::infeasible ? best < 0 : result.bound() >= best);
      tightened += result.has_bound() && result.bound() < plain.solve().objective();
    }
  }
  CHECK(tightened > 5);
}

TEST(cliques_that_are_declared_global_stay_everywhere) {
  OsiClpSolverInterface osi = binaries(3);
  for (int j = 0; j < 3; ++j) add_row(osi, {j, (j + 1) % 3}, {1, 1}, -osi.getInfinity(), 1);
  CglClique cliques;
  cliques.setStarCliqueReport(false);
  cliques.setRowCliqueReport(false);
  olp::Solver lp = olp::from_osi(osi);
  const olp::Node root = lp.save();
  CHECK(lp.solve().objective() == 1.5);
  lp.set_float_oracle(olp::CglOracle(cliques, osi, lp, olp::Scope::global));
  CHECK(lp.solve().bound() == 1);
  lp.restore(root);
  CHECK(all_pooled_rows_are(lp, olp::Scope::global));
}

namespace {

// Fixes column 0 at 0 by a column cut, and finds the node empty once the bounds force column 1 to 1.
struct Fixer : CglCutGenerator {
  void generateCuts(const OsiSolverInterface& osi, OsiCuts& cuts, const CglTreeInfo) override {
    double cutoff = 0;
    CHECK(osi.getDblParam(OsiDualObjectiveLimit, cutoff) && cutoff == -COIN_DBL_MAX);
    const int column = 0;
    const double zero = 0;
    OsiColCut fixing;
    fixing.setUbs(1, &column, &zero);
    cuts.insert(fixing);
    OsiRowCut empty;
    empty.setLb(COIN_DBL_MAX);
    empty.setUb(0);
    if (osi.getColLower()[1] == 1) cuts.insert(empty);
  }
  CglCutGenerator* clone() const override { return new Fixer; }
};

}  // namespace

TEST(a_generator_sees_the_nodes_bounds_and_may_fix_columns_or_find_the_node_empty) {
  const OsiClpSolverInterface osi = binaries(2);
  olp::Solver lp = olp::from_osi(osi);
  lp.set_float_oracle(olp::CglOracle(Fixer(), osi, lp));
  CHECK(lp.solve().bound() == 1);
  lp.set_lower(1, 1);
  CHECK(lp.solve().status() == olp::Status::infeasible);
  lp.set_lower(1, 0);
  CHECK(lp.solve().bound() == 1);
}

TEST(a_margin_loosens_the_cuts_and_no_generator_sees_the_cutoff_of_the_osi_model) {
  OsiClpSolverInterface osi = binaries(2);
  osi.setDblParam(OsiDualObjectiveLimit, 1);
  olp::Solver lp = olp::from_osi(osi);
  lp.set_float_oracle(olp::CglOracle(Fixer(), osi, lp, olp::Scope::local, 0.25));
  CHECK_PRINTS(lp.solve().bound(), "5/4");
  CHECK_THROWS(OLP_ERROR_ARGUMENT, olp::CglOracle(Fixer(), osi, lp, olp::Scope::local, -1));
}

TEST(a_generator_that_needs_a_basis_or_other_columns_is_refused) {
  const OsiClpSolverInterface osi = knapsack();
  const olp::Solver lp = olp::from_osi(osi);
  CHECK_THROWS(OLP_ERROR_ARGUMENT, olp::CglOracle(CglGomory(), osi, lp));
  CHECK_THROWS(OLP_ERROR_ARGUMENT, olp::CglOracle(CglKnapsackCover(), binaries(2), lp));
}
