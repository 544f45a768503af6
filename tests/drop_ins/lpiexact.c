// SCIP's exact LP interface, call by call. The LP is min x + 3y under x + y >= 4, x - y <= 1, x + 2y <= 20 and
// 0 <= x, y <= 100, whose optimum is 7 at (5/2, 3/2). The expected values are worked out from that basis.
#include <lpiexact/lpiexact.h>
#include <scip/pub_message.h>
#include <scip/rational.h>
#include <string.h>

#include "check.h"

#define DONE(call) CHECK((call) == SCIP_OKAY)
#define REFUSED(call, code, cause) (*message = 0, CHECK((call) == (code)), CHECK_MENTIONS(message, cause))
#define INTS(...) ((int[]){__VA_ARGS__})
#define TINY "1/100000000000000000000000000000000000000003"

static char message[1000];

static void keep_message(void *data, FILE *file, const char *text) {
  (void)data, (void)file;
  if (text) snprintf(message, sizeof message, "%s", text);
}

// Up to eight rationals from text. The last sixteen lists stay valid.
static SCIP_RATIONAL **list(const char *text) {
  static SCIP_RATIONAL *lists[16][8];
  static int next;
  SCIP_RATIONAL **values = lists[next++ % 16];
  char word[200];
  for (int k = 0, length; k < 8; k++) {
    if (!values[k]) DONE(SCIPrationalCreate(&values[k]));
    const int is_given = sscanf(text, "%199s%n", word, &length) == 1;
    SCIPrationalSetString(values[k], is_given ? word : "77");
    if (is_given) text += length;
  }
  return values;
}

static int equal(SCIP_RATIONAL **values, const char *text) {
  SCIP_RATIONAL **expected = list(text);
  for (int k = 0; k < 8; k++) {
    if (!SCIPrationalIsEQ(values[k], expected[k])) return 0;
  }
  return 1;
}

static SCIP_LPIEXACT *example(void) {
  SCIP_LPIEXACT *lpi = NULL;
  SCIPmessageSetErrorPrinting(keep_message, NULL);
  DONE(SCIPlpiExactCreate(&lpi, NULL, "example", SCIP_OBJSEN_MAXIMIZE));
  DONE(SCIPlpiExactLoadColLP(lpi, SCIP_OBJSEN_MINIMIZE, 2, list("1 3"), list("0 0"), list("100 100"),
                             (char *[]){"x", "why"}, 3, list("4 -inf -inf"), list("inf 1 20"),
                             (char *[]){"cut", "cut", "far"}, 6, INTS(0, 3), INTS(0, 1, 2, 0, 1, 2),
                             list("1 1 1 1 -1 2")));
  return lpi;
}

static int has_optimum(SCIP_LPIEXACT *lpi, const char *text) {
  SCIP_RATIONAL **value = list("");
  return SCIPlpiExactSolveDual(lpi) == SCIP_OKAY && SCIPlpiExactIsOptimal(lpi) &&
         SCIPlpiExactGetObjval(lpi, *value) == SCIP_OKAY && equal(value, text);
}

static int iterations(SCIP_LPIEXACT *lpi) {
  int count = -1;
  DONE(SCIPlpiExactGetIterations(lpi, &count));
  return count;
}

TEST(the_solution_has_the_signs_of_scip_in_both_senses) {
  SCIP_LPIEXACT *lpi = example();
  CHECK(strncmp(SCIPlpiExactGetSolverName(), "oraclelp", 8) == 0 && !SCIPlpiExactWasSolved(lpi));
  CHECK(has_optimum(lpi, "7") && SCIPlpiExactIsPrimalFeasible(lpi) && SCIPlpiExactIsDualFeasible(lpi));
  SCIP_RATIONAL **x = list(""), **y = list(""), **activity = list(""), **z = list("");
  DONE(SCIPlpiExactGetSol(lpi, NULL, x, y, activity, z));
  CHECK(equal(x, "5/2 3/2") && equal(y, "2 -1 0") && equal(activity, "4 1 11/2") && equal(z, "0 0"));
  DONE(SCIPlpiExactChgObjsen(lpi, SCIP_OBJSEN_MAXIMIZE));
  CHECK(!SCIPlpiExactWasSolved(lpi) && has_optimum(lpi, "30"));
  DONE(SCIPlpiExactGetSol(lpi, NULL, x, y, NULL, z));
  CHECK(equal(x, "0 10") && equal(y, "0 0 3/2") && equal(z, "-1/2 0"));
  DONE(SCIPlpiExactFree(&lpi));
}

TEST(long_fractions_pass_both_ways_beside_short_and_infinite_ones) {
  SCIP_LPIEXACT *lpi = example();
  DONE(SCIPlpiExactChgBounds(lpi, 2, INTS(1, 0), list("-inf -" TINY), list(TINY " 9")));
  DONE(SCIPlpiExactChgBounds(lpi, 1, INTS(0), NULL, NULL));
  SCIP_RATIONAL **lower = list(""), **upper = list("");
  DONE(SCIPlpiExactGetBounds(lpi, 0, 1, lower, upper));
  CHECK(equal(lower, "-" TINY " -inf") && equal(upper, "9 " TINY));
  DONE(SCIPlpiExactFree(&lpi));
}

TEST(rays_prove_infeasible_and_unbounded) {
  SCIP_LPIEXACT *lpi = example();
  DONE(SCIPlpiExactChgSides(lpi, 1, INTS(1), list("-inf"), list("-101")));
  DONE(SCIPlpiExactDelRows(lpi, 2, 2));
  DONE(SCIPlpiExactSolvePrimal(lpi));
  CHECK(SCIPlpiExactIsPrimalInfeasible(lpi) && SCIPlpiExactHasDualRay(lpi) && !SCIPlpiExactIsPrimalFeasible(lpi));
  SCIP_RATIONAL **ray = list("");
  DONE(SCIPlpiExactGetDualfarkas(lpi, ray));
  CHECK(!SCIPrationalIsNegative(ray[0]) && SCIPrationalIsNegative(ray[1]));
  REFUSED(SCIPlpiExactGetSol(lpi, NULL, ray, NULL, NULL, NULL), SCIP_INVALIDCALL, "infeasible");
  DONE(SCIPlpiExactAddCols(lpi, 1, list("-1"), list("0"), list("inf"), NULL, 1, INTS(0), INTS(1), list("-1")));
  DONE(SCIPlpiExactSolveBarrier(lpi, TRUE));
  CHECK(SCIPlpiExactIsPrimalUnbounded(lpi) && SCIPlpiExactHasPrimalRay(lpi) && SCIPlpiExactIsDualInfeasible(lpi));
  DONE(SCIPlpiExactGetPrimalRay(lpi, ray));
  CHECK(SCIPrationalIsZero(ray[0]) && SCIPrationalIsZero(ray[1]) && SCIPrationalIsPositive(ray[2]));
  DONE(SCIPlpiExactFree(&lpi));
}

TEST(limits_stop_a_solve) {
  SCIP_LPIEXACT *lpi = example();
  DONE(SCIPlpiExactSetIntpar(lpi, SCIP_LPPAR_LPITLIM, 0));
  DONE(SCIPlpiExactSolveDual(lpi));
  CHECK(SCIPlpiExactIsIterlimExc(lpi) && !SCIPlpiExactIsOptimal(lpi) && !SCIPlpiExactIsTimelimExc(lpi));
  DONE(SCIPlpiExactSetIntpar(lpi, SCIP_LPPAR_LPITLIM, -1));
  DONE(SCIPlpiExactSetRealpar(lpi, SCIP_LPPAR_LPTILIM, 0));
  DONE(SCIPlpiExactSolveDual(lpi));
  CHECK(SCIPlpiExactIsTimelimExc(lpi));
  DONE(SCIPlpiExactSetRealpar(lpi, SCIP_LPPAR_LPTILIM, SCIPlpiExactInfinity(lpi)));
  DONE(SCIPlpiExactSetRealpar(lpi, SCIP_LPPAR_OBJLIM, 2));
  DONE(SCIPlpiExactSolveDual(lpi));
  SCIP_RATIONAL *bound = *list("");
  DONE(SCIPlpiExactGetSol(lpi, bound, list(""), list(""), list(""), list("")));
  CHECK(SCIPlpiExactIsObjlimExc(lpi) && SCIPrationalIsGEReal(bound, 2) && SCIPrationalIsLEReal(bound, 7));
  CHECK(SCIPlpiExactSetIntpar(lpi, SCIP_LPPAR_SCALING, 1) == SCIP_PARAMETERUNKNOWN);
  DONE(SCIPlpiExactFree(&lpi));
}

TEST(each_sense_has_its_own_objective_limit) {
  SCIP_LPIEXACT *lpi = example();
  double limit = 0;
  DONE(SCIPlpiExactSetRealpar(lpi, SCIP_LPPAR_OBJLIM, 1000));
  DONE(SCIPlpiExactChgObjsen(lpi, SCIP_OBJSEN_MAXIMIZE));
  DONE(SCIPlpiExactGetRealpar(lpi, SCIP_LPPAR_OBJLIM, &limit));
  CHECK(has_optimum(lpi, "30") && SCIPlpiExactIsInfinity(lpi, -limit));
  DONE(SCIPlpiExactSetRealpar(lpi, SCIP_LPPAR_OBJLIM, 31));
  DONE(SCIPlpiExactSolveDual(lpi));
  CHECK(SCIPlpiExactIsObjlimExc(lpi));
  DONE(SCIPlpiExactChgObjsen(lpi, SCIP_OBJSEN_MINIMIZE));
  DONE(SCIPlpiExactGetRealpar(lpi, SCIP_LPPAR_OBJLIM, &limit));
  CHECK(limit == 1000 && has_optimum(lpi, "7"));
  DONE(SCIPlpiExactFree(&lpi));
}

TEST(edits_are_read_back) {
  SCIP_LPIEXACT *lpi = example();
  DONE(SCIPlpiExactScaleRow(lpi, 0, *list("-1/2")));
  DONE(SCIPlpiExactScaleCol(lpi, 1, *list("-2")));
  CHECK(has_optimum(lpi, "7"));
  int count, starts[2], indices[8], doomed[] = {0, 1, 0};
  SCIP_RATIONAL **lower = list(""), **upper = list(""), **values = list("");
  DONE(SCIPlpiExactGetCols(lpi, 1, 1, lower, upper, &count, starts, indices, values));
  CHECK(count == 3 && indices[2] == 2 && equal(values, "1 2 -4") && equal(lower, "-50") && equal(upper, "0"));
  DONE(SCIPlpiExactDelRowset(lpi, doomed));
  CHECK(doomed[0] == 0 && doomed[1] == -1 && doomed[2] == 1);
  DONE(SCIPlpiExactChgCoef(lpi, 1, 0, *list("1/3")));
  DONE(SCIPlpiExactGetRows(lpi, 0, 1, lower, upper, &count, starts, indices, values));
  CHECK(count == 4 && starts[1] == 2 && equal(values, "-1/2 1 1/3 -4") && equal(lower, "-inf -inf") &&
        equal(upper, "-2 20"));
  char *names[2], storage[8];
  DONE(SCIPlpiExactGetRowNames(lpi, 0, 1, NULL, NULL, 0, &count));
  CHECK(count == -8);
  DONE(SCIPlpiExactGetRowNames(lpi, 0, 1, names, storage, 8, &count));
  CHECK_TEXT(names[1], "far");
  DONE(SCIPlpiExactClear(lpi));
  DONE(SCIPlpiExactDelCols(lpi, 0, -1));
  CHECK(has_optimum(lpi, "0"));
  DONE(SCIPlpiExactFree(&lpi));
}

TEST(the_inverse_is_that_of_a_basis_with_positive_slacks) {
  SCIP_LPIEXACT *lpi = example();
  DONE(SCIPlpiExactAddCols(lpi, 1, list("9"), list("0"), list("1"), NULL, 2, INTS(0), INTS(0, 2), list("2 5")));
  CHECK(has_optimum(lpi, "7"));
  int basic[3], nonzeros[3], count;
  DONE(SCIPlpiExactGetBasisInd(lpi, basic));
  CHECK(basic[0] == 0 && basic[1] == 1 && basic[2] == -3);
  SCIP_RATIONAL **line = list("");
  DONE(SCIPlpiExactGetBInvRow(lpi, 1, line, nonzeros, &count));
  CHECK(equal(line, "1/2 -1/2 0") && count == 2 && nonzeros[1] == 1);
  DONE(SCIPlpiExactGetBInvRow(lpi, 2, line, NULL, NULL));
  CHECK(equal(line, "-3/2 1/2 1"));
  DONE(SCIPlpiExactGetBInvCol(lpi, 0, line, NULL, NULL));
  CHECK(equal(line, "1/2 1/2 -3/2"));
  DONE(SCIPlpiExactGetBInvARow(lpi, 2, NULL, line, NULL, NULL));
  CHECK(equal(line, "0 0 2"));
  DONE(SCIPlpiExactGetBInvACol(lpi, 2, line, NULL, NULL));
  CHECK(equal(line, "1 1 2"));
  DONE(SCIPlpiExactFree(&lpi));
}

TEST(a_state_restores_the_basis_of_a_grown_lp) {
  SCIP_LPIEXACT *lpi = example();
  SCIP_LPISTATE *state = NULL;
  SCIP_LPINORMS *norms = NULL;
  CHECK(has_optimum(lpi, "7"));
  DONE(SCIPlpiExactGetState(lpi, NULL, &state));
  DONE(SCIPlpiExactGetNorms(lpi, NULL, &norms));
  DONE(SCIPlpiExactAddRows(lpi, 1, list("-inf"), list("50"), NULL, 1, INTS(0), INTS(1), list("1")));
  DONE(SCIPlpiExactSetIntpar(lpi, SCIP_LPPAR_FROMSCRATCH, TRUE));
  CHECK(has_optimum(lpi, "7") && iterations(lpi) > 0);
  DONE(SCIPlpiExactClearState(lpi));
  DONE(SCIPlpiExactSetState(lpi, NULL, state));
  DONE(SCIPlpiExactSetNorms(lpi, NULL, norms));
  CHECK(has_optimum(lpi, "7") && iterations(lpi) == 0);

  SCIP_Bool is_feasible = FALSE;
  SCIP_RATIONAL **bound = list("");
  DONE(SCIPlpiExactChgBounds(lpi, 1, INTS(0), NULL, list("1")));
  DONE(SCIPlpiExactStateDualFeasible(lpi, NULL, state, FALSE, NULL, NULL, &is_feasible, bound));
  CHECK(is_feasible && equal(bound, "7"));
  DONE(SCIPlpiExactChgObj(lpi, 1, INTS(0), list("4")));
  DONE(SCIPlpiExactStateDualFeasible(lpi, NULL, state, FALSE, NULL, NULL, &is_feasible, bound));
  CHECK(!is_feasible);
  DONE(SCIPlpiExactDelCols(lpi, 0, 0));
  REFUSED(SCIPlpiExactSetState(lpi, NULL, state), SCIP_INVALIDDATA, "fewer columns");
  DONE(SCIPlpiExactFreeState(lpi, NULL, &state));
  DONE(SCIPlpiExactFreeNorms(lpi, NULL, &norms));
  DONE(SCIPlpiExactFree(&lpi));
}

TEST(the_solution_can_be_read_after_a_dive_is_undone) {
  SCIP_LPIEXACT *lpi = example();
  SCIP_LPISTATE *state = NULL;
  CHECK(has_optimum(lpi, "7"));
  DONE(SCIPlpiExactGetState(lpi, NULL, &state));
  DONE(SCIPlpiExactChgBounds(lpi, 1, INTS(0), NULL, list("2")));
  CHECK(has_optimum(lpi, "8"));
  DONE(SCIPlpiExactChgBounds(lpi, 1, INTS(0), NULL, list("100")));
  DONE(SCIPlpiExactSetState(lpi, NULL, state));
  SCIP_RATIONAL **x = list("");
  DONE(SCIPlpiExactGetSol(lpi, NULL, x, NULL, NULL, NULL));
  CHECK(equal(x, "5/2 3/2"));
  DONE(SCIPlpiExactFreeState(lpi, NULL, &state));
  DONE(SCIPlpiExactFree(&lpi));
}

TEST(strong_branching_bounds_both_children) {
  SCIP_LPIEXACT *lpi = example();
  CHECK(has_optimum(lpi, "7"));
  SCIP_RATIONAL *down = *list(""), *up = *list("");
  SCIP_Bool down_holds, up_holds;
  DONE(SCIPlpiExactStrongbranch(lpi, 0, *list("5/2"), 10, down, up, &down_holds, &up_holds, NULL));
  CHECK(down_holds && SCIPrationalIsGTReal(down, 7.999) && SCIPrationalIsLEReal(down, 8));
  CHECK(up_holds && SCIPrationalIsGTReal(up, 8.999) && SCIPrationalIsLEReal(up, 9));
  DONE(SCIPlpiExactStrongbranch(lpi, 0, *list("0"), 10, down, up, &down_holds, &up_holds, NULL));
  CHECK(down_holds && SCIPrationalIsInfinity(down) && SCIPrationalIsLEReal(up, 7) && SCIPlpiExactIsOptimal(lpi));
  DONE(SCIPlpiExactFree(&lpi));
}

TEST(files_carry_the_lp_and_its_basis_despite_repeated_names) {
  SCIP_LPIEXACT *lpi = example(), *other = NULL;
  CHECK(has_optimum(lpi, "7"));
  DONE(SCIPlpiExactWriteLP(lpi, "example.lp"));
  DONE(SCIPlpiExactWriteState(lpi, "example.bas"));
  DONE(SCIPlpiExactCreate(&other, NULL, "other", SCIP_OBJSEN_MAXIMIZE));
  DONE(SCIPlpiExactReadLP(other, "example.lp"));
  DONE(SCIPlpiExactReadState(other, "example.bas"));
  CHECK(has_optimum(other, "7") && iterations(other) == 0);
  DONE(SCIPlpiExactFree(&other));
  DONE(SCIPlpiExactFree(&lpi));
}

TEST(bad_input_is_named_and_changes_nothing) {
  SCIP_LPIEXACT *lpi = example();
  REFUSED(SCIPlpiExactGetObjval(lpi, *list("")), SCIP_INVALIDCALL, "oraclelp: SCIPlpiExactGetObjval");
  CHECK(has_optimum(lpi, "7"));
  REFUSED(SCIPlpiExactSolveDual(NULL), SCIP_INVALIDCALL, "lpi is NULL");
  REFUSED(SCIPlpiExactAddRows(lpi, 1, list("0"), list("1"), NULL, 1, INTS(0), INTS(2), list("1")), SCIP_INVALIDDATA,
          "2");
  REFUSED(SCIPlpiExactAddCols(lpi, -1, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL), SCIP_INVALIDDATA, "ncols is -1");
  REFUSED(SCIPlpiExactChgBounds(lpi, 2, INTS(0, 1), list("3 inf"), NULL), SCIP_INVALIDDATA, "lb[1] cannot be plus");
  REFUSED(SCIPlpiExactLoadColLP(lpi, SCIP_OBJSEN_MAXIMIZE, 1, list("inf"), list("0"), list("1"), NULL, 0, NULL, NULL,
                                NULL, 0, NULL, NULL, NULL),
          SCIP_INVALIDDATA, "obj[0]");
  REFUSED(SCIPlpiExactDelRows(lpi, 1, 3), SCIP_INVALIDDATA, "1 to 3");
  REFUSED(SCIPlpiExactScaleRow(lpi, 0, *list("0")), SCIP_INVALIDDATA, "scaleval is 0");
  REFUSED(SCIPlpiExactSetBase(lpi, INTS(1, 4), INTS(0, 1, 1)), SCIP_INVALIDDATA, "cstat is 4");
  REFUSED(SCIPlpiExactSetRealpar(lpi, SCIP_LPPAR_LPTILIM, -1), SCIP_PARAMETERWRONGVAL, "at least 0");
  REFUSED(SCIPlpiExactReadLP(lpi, "absent.lp"), SCIP_NOFILE, "absent.lp");
  REFUSED(SCIPlpiExactGetDualfarkas(lpi, list("")), SCIP_INVALIDCALL, "not proven infeasible");
  REFUSED(SCIPlpiExactFactorSolve(lpi, 0, NULL, NULL), SCIP_NOTIMPLEMENTED, "not served");
  CHECK(SCIPlpiExactIsOptimal(lpi) && has_optimum(lpi, "7"));
  REFUSED(SCIPlpiExactGetRowNames(lpi, 3, 3, NULL, NULL, 0, NULL), SCIP_INVALIDDATA, "below 3");
  DONE(SCIPlpiExactFree(&lpi));
}
