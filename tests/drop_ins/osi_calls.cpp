// What Osi's own tests do not hold OsiOlpSolverInterface to: the modes, oracles, limits, rays, pivots and bad input.
#include <CbcHeuristic.hpp>
#include <CbcModel.hpp>
#include <CglGomory.hpp>
#include <CoinPackedVector.hpp>
#include <OsiBranchingObject.hpp>
#include <OsiOlpSolverInterface.hpp>
#include <fstream>
#include <random>

#include "check.hpp"

namespace {

using Osi = OsiOlpSolverInterface;
using Values = std::vector<double>;
constexpr Osi::Mode modes[] = {Osi::Mode::certified, Osi::Mode::exact};
const double inf = COIN_DBL_MAX;

bool near(const double* found, const Values& wanted) {
  return std::equal(wanted.begin(), wanted.end(), found, [](double a, double b) { return std::abs(a - b) < 1e-9; });
}

void add_row(Osi& lp, const Values& values, double lower, double upper) {
  lp.addRow(CoinPackedVector(static_cast<int>(values.size()), values.data()), lower, upper);
}

Osi box(Osi::Mode mode, const Values& costs, double upper) {
  Osi lp(mode);
  lp.messageHandler()->setLogLevel(0);
  for (const double cost : costs) lp.addCol(CoinPackedVector(), 0, upper, cost);
  return lp;
}

/// min -x - y with 3x + y <= 1 and x + 3y <= 2. The optimum is -3/4, at (1/8, 5/8).
Osi kite(Osi::Mode mode = Osi::Mode::certified) {
  Osi lp = box(mode, {-1, -1}, inf);
  add_row(lp, {3, 1}, -inf, 1);
  add_row(lp, {1, 3}, -inf, 2);
  return lp;
}

template <class Work>
std::string refusal(Work work) {
  try {
    work();
  } catch (const CoinError& error) {
    return error.methodName() + ": " + error.message();
  }
  return "";
}

#define CHECK_REFUSES(part, ...) CHECK_MENTIONS(refusal([&] { __VA_ARGS__; }).c_str(), part)

/// Knapsack rows on ten binary columns, with the best value by trying every point.
struct Knapsacks {
  explicit Knapsacks(unsigned seed) {
    std::mt19937 random(seed);
    for (double& cost : costs) cost = -double(random() % 50 + 1);
    for (Values& row : rows) std::generate(row.begin(), row.end(), [&] { return double(random() % 40 + 1); });
    for (int set = 0; set < 1 << 10; ++set) {
      Values x;
      for (int j = 0; j < 10; ++j) x.push_back(set >> j & 1);
      if (allows(x.data())) best = std::min(best, std::inner_product(x.begin(), x.end(), costs.begin(), 0.0));
    }
  }

  bool allows(const double* x) const {
    const auto holds = [&](const Values& row) {
      return std::inner_product(row.begin(), row.end(), x, 0.0) < side + 0.5;
    };
    return std::all_of(rows.begin(), rows.end(), holds);
  }

  /// All but the first `shown` rows are behind an exact oracle.
  Osi solver(Osi::Mode mode, std::size_t shown) const {
    Osi lp = box(mode, costs, 1);
    for (int j = 0; j < 10; ++j) lp.setInteger(j);
    for (std::size_t i = 0; i < shown; ++i) add_row(lp, rows[i], -inf, side);
    if (shown == rows.size()) return lp;
    lp.setOracle([this, shown](const olp::Query& x, olp::Cuts& cuts) {
      const std::vector<int> all{0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
      for (std::size_t i = shown; i < rows.size(); ++i) {
        if (x.violates(all, rows[i], olp::none, side)) cuts.add_le(all, rows[i], side);
      }
      return cuts.verdict();
    });
    return lp;
  }

  Values costs = Values(10);
  std::vector<Values> rows{5, Values(10)};
  double side = 100, best = 0;
};

}  // namespace

TEST(only_the_exact_mode_takes_rounded_rows_at_their_word) {
  for (const Osi::Mode mode : modes) {
    Osi lp = box(mode, {1, 1}, 1);
    lp.setColLower(Values{0.1, 0.2}.data());
    add_row(lp, {1, 1}, -inf, 0.3);
    lp.initialSolve();
    CHECK(lp.isProvenPrimalInfeasible() == (mode == Osi::Mode::exact) &&
          lp.isProvenOptimal() != lp.isProvenPrimalInfeasible());
    lp.setRowUpper(0, 0.4);
    lp.setColUpper(0, 0.1 - 1e-9);
    lp.resolve();
    CHECK(lp.isProvenOptimal() == (mode == Osi::Mode::certified));
    lp.setColUpper(0, 0.1 - 1e-6);
    lp.resolve();
    CHECK(lp.isProvenPrimalInfeasible());
  }
}

TEST(the_value_is_the_checked_bound_rounded_outwards) {
  for (const Osi::Mode mode : modes) {
    for (const double sense : {1.0, -1.0}) {
      Osi lp = box(mode, {sense}, 1);
      lp.setObjSense(sense);
      add_row(lp, {3}, 1, inf);
      lp.initialSolve();
      CHECK(olp::Rational(sense * lp.getObjValue()) < olp::Rational(1, 3) &&
            sense * lp.getObjValue() > 1.0 / 3 - 1e-12);
      CHECK(mode == Osi::Mode::certified || lp.getResult().objective() == olp::Rational(int(sense), 3));
      lp.setColUpper(0, 2);
      CHECK_REFUSES("there is no solution", lp.getResult());
    }
  }
}

TEST(a_cutoff_needs_a_proof_that_survives_the_tolerance) {
  for (const Osi::Mode mode : modes) {
    for (const double gap : {1e-9, 1e-6}) {
      Osi lp = kite(mode);
      lp.setDblParam(OsiDualObjectiveLimit, -0.75 - gap);
      lp.resolve();
      const bool is_cut_off = mode == Osi::Mode::exact || gap > 1e-7;
      CHECK(lp.isDualObjectiveLimitReached() == is_cut_off && lp.isProvenOptimal() != is_cut_off);
      CHECK((lp.getObjValue() >= -0.75 - gap) == is_cut_off);  // Cbc asserts that the two agree.
      CHECK(lp.getObjValue() <= -0.75 && !lp.isProvenPrimalInfeasible());
    }
  }
}

TEST(a_hot_start_returns_to_its_basis_and_its_solution) {
  Osi lp = kite();
  lp.setColUpper(Values{5, 5}.data());
  lp.initialSolve();
  const double* x = lp.getColSolution();
  lp.markHotStart();
  lp.setColUpper(1, 0);
  lp.solveFromHotStart();
  CHECK(lp.isProvenOptimal() && lp.getIterationCount() == 1 && near(x, {1.0 / 3, 0}) &&
        near(lp.getRowPrice(), {-1.0 / 3, 0}));
  lp.setIntParam(OsiMaxNumIterationHotStart, 0);
  lp.solveFromHotStart();
  CHECK(lp.isIterationLimitReached() && !lp.isProvenOptimal() && std::abs(lp.getObjValue() + 0.75) < 1e-9);
  lp.setColUpper(1, 5);
  lp.unmarkHotStart();
  CHECK(lp.isProvenOptimal() && lp.basisIsAvailable() && near(x, {0.125, 0.625}));
  lp.resolve();
  CHECK(lp.getIterationCount() == 0 && x == lp.getColSolution());
  lp.setColUpper(1, 0.5);
  CHECK(!lp.basisIsAvailable());
}

TEST(rays_prove_what_they_are_for) {
  Osi lp = box(Osi::Mode::certified, {-1, 0}, inf);
  add_row(lp, {1, -2}, 0, 0);
  lp.initialSolve();
  const std::unique_ptr<double[]> ray(lp.getPrimalRays(1).at(0));
  CHECK(lp.isProvenDualInfeasible() && ray[1] > 0 && ray[0] == 2 * ray[1] && lp.getDualRays(1).empty());
  lp = kite();
  lp.setColLower(0, 1);
  lp.resolve();
  const std::unique_ptr<double[]> farkas(lp.getDualRays(1, true).at(0));
  CHECK(farkas[0] > 0 && near(farkas.get(), {farkas[0], 0, 3 * farkas[0], farkas[0]}));
}

TEST(pivots_by_hand_follow_the_ratio_tests) {
  Osi lp = kite();
  lp.enableSimplexInterface(true);
  int other = 0, side = 0;
  double step = 0;
  CoinPackedVector direction;
  CHECK(lp.primalPivotResult(1, 1, other, side, step, &direction) == 0 && other == -2 && side == 1);
  CHECK(near(&step, {2.0 / 3}) && near(lp.getColSolution(), {0, 2.0 / 3}) && direction[1] == 1);
  CHECK(lp.pivot(0, -1, 1) == 0 && near(lp.getColSolution(), {0.125, 0.625}) && near(lp.getRowPrice(), {-0.25, -0.25}));
  lp.setColUpper(1, 0);
  CHECK(lp.dualPivotResult(other, side, 1, 1, step, &direction) == 0 && other == -2 && side == -1);
  CHECK(near(lp.getRowPrice(), {-0.25 + step * direction[0], -0.25 + step * direction[1]}));
  CHECK(near(lp.getColSolution(), {1.0 / 3, 0}) && near(lp.getRowPrice(), {-1.0 / 3, 0}));
  CHECK_REFUSES("it is basic", lp.pivot(0, -2, 1));
  lp.disableSimplexInterface();
  lp.resolve();
  CHECK(lp.isProvenOptimal() && lp.getIterationCount() == 0);
}

TEST(a_pivot_takes_a_row_by_the_number_that_get_basics_gives) {
  Osi lp = kite();
  lp.enableSimplexInterface(true);
  int basics[2];
  lp.getBasics(basics);
  CHECK(basics[1] == 3 && lp.pivot(1, basics[1], 1) == 0 && near(lp.getColSolution(), {0, 2.0 / 3}));
  CHECK_REFUSES("colOut is 4", lp.pivot(0, 4, 1));
}

TEST(the_search_finds_the_best_point_and_leaves_the_bounds) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    const Knapsacks problem(seed);
    Osi lp = problem.solver(modes[seed % 2], seed % 4 < 2 ? 5 : 1);
    lp.branchAndBound();
    CHECK(lp.isProvenOptimal() && std::abs(lp.getObjValue() - problem.best) < 1e-7 &&
          problem.allows(lp.getColSolution()));
    CHECK(near(lp.getColLower(), Values(10, 0)) && near(lp.getColUpper(), Values(10, 1)));
    lp.setDblParam(OsiDualObjectiveLimit, problem.best - 0.5);
    lp.branchAndBound();
    CHECK(lp.isDualObjectiveLimitReached() && !lp.isProvenOptimal());
    lp.setDblParam(OsiDualObjectiveLimit, inf);
    add_row(lp, Values(10, 2), 3, 3);
    lp.branchAndBound();
    CHECK(lp.isProvenPrimalInfeasible() && lp.getDualRays(1).empty());
  }
}

TEST(the_search_takes_the_word_of_a_float_oracle_that_is_alone) {
  for (unsigned seed = 0; seed < 10; ++seed) {
    const Knapsacks problem(seed);
    Osi lp = problem.solver(modes[seed % 2], 1);
    lp.setOracle(nullptr);
    lp.setFloatOracle([&](const olp::Query& query, olp::Cuts& cuts) {
      const Values x = query.dense_doubles();
      for (const Values& row : problem.rows) {
        const bool is_violated = std::inner_product(row.begin(), row.end(), x.begin(), 0.0) > problem.side + 1e-6;
        if (is_violated) cuts.add_le({0, 1, 2, 3, 4, 5, 6, 7, 8, 9}, row, problem.side);
      }
      return cuts.empty() ? olp::Verdict::pass : olp::Verdict::separated;
    });
    lp.branchAndBound();
    CHECK(lp.isProvenOptimal() && lp.getObjValue() == problem.best && problem.allows(lp.getColSolution()));
  }
}

TEST(only_the_exact_search_takes_rounded_rows_at_their_word) {
  for (const Osi::Mode mode : modes) {
    Osi lp = box(mode, {-2, -3, -1}, 1);
    lp.setInteger(0);
    lp.setInteger(1);
    add_row(lp, {0.1, 0.2, 0}, -inf, 0.3);  // As doubles, the first two sum to more than the third.
    add_row(lp, {0, 0, 0.001}, -inf, 0.0005);
    lp.branchAndBound();
    const double first = mode == Osi::Mode::certified ? 1 : 0;
    CHECK(lp.isProvenOptimal() && near(lp.getColSolution(), {first, 1, 0.5}));
    CHECK(std::abs(lp.getObjValue() + 2 * first + 3.5) < 1e-9);
  }
}

TEST(the_search_gives_an_integer_ray_and_stops_at_its_limits) {
  Osi lp = box(Osi::Mode::certified, {-1, 0}, inf);
  lp.setInteger(0);
  lp.setInteger(1);
  add_row(lp, {2, -3}, 0, 0);
  lp.branchAndBound();
  const std::unique_ptr<double[]> ray(lp.getPrimalRays(1).at(0));
  CHECK(lp.isProvenDualInfeasible() && ray[1] > 0 && 2 * ray[0] == 3 * ray[1] && std::fmod(ray[0], 3) == 0);

  const Knapsacks problem(0);
  lp = problem.solver(Osi::Mode::certified, 5);
  for (const char* option : {"node_limit", "cut_rounds", "heuristics"}) lp.setOption(option, "0");
  lp.branchAndBound();
  CHECK(lp.isAbandoned() && lp.getObjValue() <= problem.best && lp.getObjValue() > -inf);
  lp.setOption("node_limit", "none");
  lp.setIntParam(OsiMaxNumIteration, 1);
  lp.branchAndBound();
  CHECK(lp.isIterationLimitReached());
}

TEST(cbc_takes_no_point_that_the_oracle_refuses_even_from_a_heuristic) {
  for (unsigned seed = 0; seed < 40; ++seed) {
    const Knapsacks problem(seed);
    CbcModel model(problem.solver(modes[seed % 2], seed % 4 < 2 ? 2 : 1));
    CglGomory gomory;
    CbcRounding rounding(model);
    model.addCutGenerator(&gomory, 1, "Gomory");
    model.addHeuristic(&rounding);
    model.setLogLevel(0);
    model.branchAndBound();
    CHECK(model.isProvenOptimal() && std::abs(model.getObjValue() - problem.best) < 1e-6);
    CHECK(model.bestSolution() && problem.allows(model.bestSolution()));
  }
}

TEST(cbc_and_the_search_maximise_with_an_offset) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    const Knapsacks problem(seed);
    Osi lp = problem.solver(modes[seed % 2], seed % 4 < 2 ? 5 : 1);
    for (int j = 0; j < 10; ++j) lp.setObjCoeff(j, -problem.costs[j]);
    lp.setObjSense(-1);
    lp.setDblParam(OsiObjOffset, 1000);
    CbcModel model(lp);
    CglGomory gomory;
    CbcRounding rounding(model);
    model.addCutGenerator(&gomory, 1, "Gomory");
    model.addHeuristic(&rounding);
    model.setLogLevel(0);
    model.branchAndBound();
    CHECK(model.isProvenOptimal() && std::abs(model.getObjValue() + problem.best + 1000) < 1e-6);
    lp.branchAndBound();
    CHECK(lp.isProvenOptimal() && std::abs(lp.getObjValue() + problem.best + 1000) < 1e-6);
    lp.setDblParam(OsiDualObjectiveLimit, -problem.best - 999.5);
    lp.branchAndBound();
    CHECK(lp.isDualObjectiveLimitReached() && !lp.isProvenOptimal());
  }
}

TEST(an_lp_file_keeps_its_sense) {
  std::ofstream("most.lp") << "Maximize\n obj: 2 x + y + 5\nSubject To\n c: x + y <= 3.5\nGenerals\n x\nEnd\n";
  std::ofstream("least.lp") << "Minimize\n obj: 2 x + y\nSubject To\n c: x + y >= 3\nEnd\n";
  Osi lp = kite();
  lp.setIntParam(OsiNameDiscipline, 1);
  CHECK(lp.readLp("absent.lp") == -1 && lp.getNumRows() == 2 && lp.readLp("most.lp") == 0);
  lp.initialSolve();
  CHECK(lp.getObjSense() == -1 && std::abs(lp.getObjValue() - 12) < 1e-9 && near(lp.getRowPrice(), {2}));
  CHECK(lp.isInteger(0) && !lp.isInteger(1) && lp.getRowName(0) == "c" && lp.readLp("least.lp") == 0);
  lp.initialSolve();
  CHECK(lp.getObjSense() == 1 && std::abs(lp.getObjValue() - 3) < 1e-9 && !lp.isInteger(0));
}

TEST(branching_objects_follow_deleted_columns) {
  Osi lp = Knapsacks(0).solver(Osi::Mode::certified, 5);
  lp.findIntegers(false);
  const int doomed[] = {3, 0, 10};
  CHECK_REFUSES("an index is 10", lp.deleteCols(3, doomed));
  CHECK(lp.numberObjects() == 10);
  lp.deleteCols(2, doomed);
  CHECK(lp.numberObjects() == 8 && lp.getNumIntegers() == 8 && lp.object(7)->columnNumber() == 7);
}

TEST(copied_parameters_are_heeded) {
  Osi lp = kite(), other = kite();
  other.setDblParam(OsiObjOffset, 10);
  lp.copyParameters(other);
  lp.initialSolve();
  CHECK(std::abs(lp.getObjValue() + 10.75) < 1e-9);
}

TEST(an_oracle_keeps_its_columns_and_never_ends_a_node_without_a_proof) {
  const Knapsacks problem(1);
  Osi lp = problem.solver(Osi::Mode::certified, 0);
  const int first = 0;
  CHECK_REFUSES("an oracle knows them by their numbers", lp.deleteCols(1, &first));
  CHECK_REFUSES("cannot be replaced", lp.loadProblem(CoinPackedMatrix(), nullptr, nullptr, nullptr, nullptr, nullptr));
  lp.initialSolve();
  CHECK(lp.isProvenOptimal() && !lp.basisIsAvailable());
  CHECK_REFUSES("an oracle's row is tight", lp.enableFactorization());

  lp.setOracle([](const olp::Query&, olp::Cuts&) { return olp::Verdict::stop; });
  CHECK(!lp.isProvenOptimal());
  lp.resolve();
  CHECK(lp.isAbandoned());
  CHECK_REFUSES("an LP of the search was stopped: oracle", CbcModel(lp).branchAndBound());
  lp.setOracle([](const olp::Query&, olp::Cuts&) -> olp::Verdict { throw CoinError("mine", "oracle", ""); });
  CHECK_REFUSES("oracle: mine", lp.resolve());
  lp.setOracle(nullptr);
  lp.deleteCols(1, &first);
  CHECK(lp.getNumCols() == 9);
}

TEST(bad_input_is_named_and_changes_nothing) {
  Osi lp = kite();
  lp.initialSolve();
  const int indices[] = {0, 2}, twice[] = {1, 1};
  const double values[] = {7, NAN}, ones[] = {1, 1, 1, 1};
  const CoinBigIndex starts[] = {0, 2};
  CHECK_REFUSES("setColLower: the column is 2", lp.setColLower(2, 0));
  CHECK_REFUSES("setColUpper: an upper bound is NaN", lp.setColUpper(values));
  CHECK_REFUSES("setObjective: a cost is", lp.setObjective(values));
  CHECK_REFUSES("setColSetBounds: an index is 2", lp.setColSetBounds(indices, indices + 2, ones));
  CHECK_REFUSES("must be E, L, G, R or N", lp.setRowType(0, 'Q', 1, 0));
  CHECK_REFUSES("out of range", lp.addRows(1, starts, indices, ones, ones, ones));
  CHECK_REFUSES("repeated", lp.addRows(1, starts, twice, ones, ones, ones));
  CHECK_REFUSES("addCols: ", lp.addCols(1, starts, indices, ones, ones, ones, ones));
  CHECK_REFUSES("loadProblem: ", lp.loadProblem(1, 3, starts, indices, values, ones, ones, ones, ones, ones));
  CHECK_REFUSES("deleteRows: an index is 2", lp.deleteRows(2, indices));
  CHECK_REFUSES("there is no option", lp.setOption("speed", "high"));
  CHECK_REFUSES("row is 2", lp.getBInvRow(2, Values(2).data()));
  CHECK(!lp.setDblParam(OsiPrimalTolerance, -1) && !lp.setIntParam(OsiMaxNumIteration, -1));
  CHECK(lp.getNumCols() == 2 && lp.getNumRows() == 2 && lp.getColUpper()[0] == inf && lp.getColLower()[0] == 0);
  CHECK(lp.getResult().bound() <= -0.75 && lp.getResult().bound() > -0.7501 && lp.basisIsAvailable());
}

TEST(a_cut_with_an_infinite_lower_side_makes_the_lp_infeasible) {
  Osi lp = kite();
  add_row(lp, {}, inf, 0);
  lp.initialSolve();
  CHECK(lp.isProvenPrimalInfeasible() && lp.isDualObjectiveLimitReached());
}

TEST(a_smaller_matrix_is_filled_with_zeros) {
  for (const bool by_column : {false, true}) {
    Osi lp = kite();
    lp.setColUpper(1, 4);
    const int zero = 0;
    const double two = 2;
    lp.replaceMatrix(CoinPackedMatrix(by_column, &zero, &zero, &two, 1));
    lp.initialSolve();
    CHECK(lp.getNumRows() == 2 && near(lp.getColSolution(), {0.5, 4}));
  }
}

TEST(a_replaced_matrix_keeps_the_rest_and_a_handler_hears_the_library) {
  struct Counter : CoinMessageHandler {
    int print() override { return ++lines; }
    int lines = 0;
  } counter;
  Osi lp = kite();
  CoinPackedMatrix matrix = *lp.getMatrixByCol();
  matrix.modifyCoefficient(0, 0, 1);
  lp.setInteger(1);
  lp.replaceMatrix(matrix);
  lp.passInMessageHandler(&counter);
  for (const int level : {0, 1, 3}) {
    counter.setLogLevel(level);
    counter.lines = 0;
    lp.initialSolve();
    CHECK(level == 3 ? counter.lines > 1 : counter.lines == level);
  }
  CHECK(std::abs(lp.getObjValue() + 1) < 1e-9 && lp.isInteger(1));
}
