// A client of QSopt that makes the calls of a branch-and-cut code. Most tests use min x + 3y under x + y >= 4,
// x - y <= 1, x + 2y <= 20 and 0 <= x, y <= 100, whose optimum is 7 at (2.5, 1.5).
#define _POSIX_C_SOURCE 200809L
#include <math.h>
#include <qsopt.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "check.h"

#define DONE(call) CHECK((call) == 0)
#define INTS(...) ((int[]){__VA_ARGS__})
#define REALS(...) ((double[]){__VA_ARGS__})
#define NEAR(values, ...) near(values, REALS(__VA_ARGS__), sizeof REALS(__VA_ARGS__) / sizeof(double))
#define REFUSED(call, cause)                                \
  do {                                                      \
    FILE *errors = tmpfile();                               \
    const int saved = dup(2);                               \
    char message[1000] = "";                                \
    dup2(fileno(errors), 2);                                \
    const int failed = (call);                              \
    dup2(saved, 2), close(saved);                           \
    rewind(errors);                                         \
    CHECK(failed &&fgets(message, sizeof message, errors)); \
    CHECK_MENTIONS(message, cause);                         \
    fclose(errors);                                         \
  } while (0)

static int near(const double *values, const double *expected, size_t count) {
  for (size_t k = 0; k < count; k++) {
    if (!(fabs(values[k] - expected[k]) < 1e-7)) return 0;
  }
  return 1;
}

static QSprob example(void) {
  // The columns lie out of order, with a gap between them.
  return QSload_prob("example", 2, 3, INTS(3, 3), INTS(4, 0), INTS(0, 1, 2, -5, 0, 1, 2), REALS(1, -1, 2, NAN, 1, 1, 1),
                     QS_MIN, REALS(1, 3), REALS(4, 1, 20), "GLL", REALS(0, 0), REALS(100, 100), NULL, NULL);
}

static int solved(QSprob p) {
  int status = 0;
  DONE(QSopt_dual(p, &status));
  return status;
}

// The value reported is a bound, so it may miss the optimum on one side only.
static int has_optimum(QSprob p, double optimum) {
  double value;
  int sense;
  return solved(p) == QS_LP_OPTIMAL && !QSget_objval(p, &value) && !QSget_objsense(p, &sense) &&
         NEAR(&value, optimum) && sense * value <= sense * optimum;
}

static double iterations(QSprob p) {
  double count = -1;
  OK(olp_get_statistic(QSget_olp_solver(p), "iterations", &count));
  return count;
}

TEST(the_solution_has_the_signs_of_qsopt_in_both_senses) {
  QSprob p = example();
  double x[2], pi[3], slack[3], rc[2];
  char cstat[3] = "", rstat[4] = "";
  int status;
  CHECK(!QSget_status(p, &status) && status == QS_LP_UNSOLVED && has_optimum(p, 7));
  DONE(QSget_solution(p, NULL, x, pi, slack, rc) || QSget_basis_array(p, cstat, rstat));
  CHECK(NEAR(x, 2.5, 1.5) && NEAR(pi, 2, -1, 0) && NEAR(slack, 0, 0, 14.5) && NEAR(rc, 0, 0));
  CHECK(!strcmp(cstat, "11") && !strcmp(rstat, "001"));
  DONE(QSchange_objsense(p, QS_MAX));
  CHECK(!QSget_status(p, &status) && status == QS_LP_MODIFIED && has_optimum(p, 30));
  DONE(QSget_x_array(p, x) || QSget_pi_array(p, pi) || QSget_slack_array(p, slack) || QSget_rc_array(p, rc));
  CHECK(NEAR(x, 0, 10) && NEAR(pi, 0, 0, 1.5) && NEAR(slack, 6, 11, 0) && NEAR(rc, -0.5, 0));
  QSfree_prob(p);
}

TEST(rounded_rows_are_feasible_in_the_certified_mode_alone) {
  QSprob p = QScreate_prob("rounded", QS_MIN);
  DONE(QSnew_row(p, 0.3, 'E', NULL));
  DONE(QSadd_cols(p, 2, INTS(1, 1), INTS(0, 1), INTS(0, 0), REALS(0.1, 0.2), REALS(1, 1), REALS(1, 1), REALS(1, 1),
                  NULL));
  int mode;
  DONE(QSget_param(p, QS_PARAM_OLP_MODE, &mode));
  CHECK(mode == (getenv("ORACLELP_QSOPT_MODE") ? QS_OLP_EXACT : QS_OLP_CERTIFIED));
  DONE(QSset_param(p, QS_PARAM_OLP_MODE, QS_OLP_CERTIFIED));
  CHECK(solved(p) == QS_LP_OPTIMAL);
  DONE(QSset_param(p, QS_PARAM_OLP_MODE, QS_OLP_EXACT));
  CHECK(solved(p) == QS_LP_INFEASIBLE);
  QSfree_prob(p);
}

TEST(the_value_is_rounded_outwards) {
  for (int sense = QS_MAX; sense <= QS_MIN; sense += 2) {
    QSprob p = QScreate_prob("tenth", sense);
    DONE(QSnew_col(p, 1, -QS_MAXDOUBLE, QS_MAXDOUBLE, NULL) || QSadd_row(p, 1, INTS(0), REALS(10), 1, 'E', NULL));
    // The double 0.1 is above a tenth, and the one before it is below.
    CHECK(has_optimum(p, sense == QS_MIN ? nextafter(0.1, 0) : 0.1));
    QSfree_prob(p);
  }
}

TEST(farkas_multipliers_prove_infeasibility) {
  QSprob p = example();
  double pi[3];
  DONE(QSchange_bounds(p, 3, INTS(0, 1, 0), "UUL", REALS(2, 1, 1)));
  CHECK(solved(p) == QS_LP_INFEASIBLE);
  DONE(QSget_infeas_array(p, pi));
  const double of_x = pi[0] + pi[1] + pi[2], of_y = pi[0] - pi[1] + 2 * pi[2];
  CHECK(pi[0] >= 0 && pi[1] <= 0 && pi[2] <= 0);
  CHECK(fmax(of_x, 2 * of_x) + fmax(0, of_y) < 4 * pi[0] + pi[1] + 20 * pi[2]);
  REFUSED(QSget_pi_array(p, pi), "infeasible");
  DONE(QSchange_sense(p, 0, 'L'));
  CHECK(has_optimum(p, 1));
  DONE(QSnew_col(p, -1, 0, QS_MAXDOUBLE, NULL));
  CHECK(solved(p) == QS_LP_UNBOUNDED);
  QSfree_prob(p);
}

TEST(a_trial_cut_is_undone_by_the_saved_basis_and_norms) {
  QSprob p = example();
  char cstat[2], rstat[3];
  double norms[3], again[3], bound;
  CHECK(has_optimum(p, 7) && QStest_row_norms(p) && !QScompute_row_norms(p));
  DONE(QSget_basis_and_row_norms_array(p, cstat, rstat, norms));
  DONE(QSadd_rows(p, 1, INTS(1), INTS(0), INTS(1), REALS(1), REALS(3), "G", NULL));
  DONE(QSset_param(p, QS_PARAM_SIMPLEX_MAX_ITERATIONS, 0));
  CHECK(solved(p) == QS_LP_ITER_LIMIT && !QSget_objval(p, &bound) && bound > 6.999 && bound <= 10);
  DONE(QSset_param(p, QS_PARAM_SIMPLEX_MAX_ITERATIONS, 100));
  CHECK(has_optimum(p, 10));
  DONE(QSopt_pivotin_row(p, 1, INTS(3)));
  char with_cut[4];
  CHECK(!QSget_basis_array(p, (char[2]){0}, with_cut) && with_cut[3] == QS_ROW_BSTAT_BASIC);
  DONE(QSdelete_rows(p, 1, INTS(3)));
  norms[1] *= 3;
  DONE(QSload_basis_and_row_norms_array(p, cstat, rstat, norms) ||
       QSget_basis_and_row_norms_array(p, cstat, rstat, again));
  CHECK(near(norms, again, 3) && has_optimum(p, 7) && iterations(p) == 0);
  QSfree_prob(p);
}

TEST(strong_branching_bounds_both_children) {
  QSprob p = example();
  double down[2], up[2];
  DONE(QSopt_strongbranch(p, 2, INTS(0, 1), NULL, down, up, 10, 1000));
  CHECK(NEAR(down, 8, 1000) && NEAR(up, 9, 8));
  DONE(QSopt_strongbranch(p, 1, INTS(0), REALS(2.5), down, up, 10, 8.5));
  CHECK(NEAR(down, 8) && NEAR(up, 8.5));
  DONE(QSchange_rhscoef(p, 0, 8));
  CHECK(has_optimum(p, 15));
  DONE(QSset_param_double(p, QS_PARAM_OBJULIM, 10));
  CHECK(solved(p) == QS_LP_OBJ_LIMIT);
  QSfree_prob(p);
}

TEST(an_optimum_outlives_the_deletion_of_basic_rows_alone) {
  QSprob p = example();
  double value, pi[2];
  int status;
  CHECK(has_optimum(p, 7) && !QSdelete_row(p, 2) && !QSget_status(p, &status) && status == QS_LP_OPTIMAL);
  CHECK(!QSget_objval(p, &value) && !QSget_pi_array(p, pi) && NEAR(&value, 7) && NEAR(pi, 2, -1));
  CHECK(!QSdelete_row(p, 1) && !QSget_status(p, &status) && status == QS_LP_MODIFIED);
  CHECK(!QSnew_row(p, 1, 'L', NULL) && has_optimum(p, 4) && !QSdelete_row(p, 1) && !QSchange_objcoef(p, 0, 2));
  CHECK(!QSget_status(p, &status) && status == QS_LP_MODIFIED);
  QSfree_prob(p);
}

TEST(without_a_name_the_lp_goes_to_standard_output) {
  QSprob p = example();
  FILE *file = fopen("printed.lp", "w");
  fflush(stdout);
  const int saved = dup(1);
  dup2(fileno(file), 1);
  const int failed = QSwrite_prob(p, NULL, "LP");
  fflush(stdout), dup2(saved, 1), close(saved), fclose(file);
  QSprob read = QSread_prob("printed.lp", "LP");
  CHECK(!failed && has_optimum(read, 7));
  QSfree_prob(p), QSfree_prob(read);
}

TEST(files_and_copies_carry_the_lp_and_its_basis) {
  QSprob p = example();
  CHECK(has_optimum(p, 7));
  DONE(QSwrite_prob(p, "example.mps", "MPS") || QSwrite_basis(p, NULL, "example.bas"));
  QSprob read = QSread_prob("example.mps", "MPS"), copy = QScopy_prob(p, "copy");
  QSfree_prob(p);
  char senses[4] = "";
  DONE(QSread_and_load_basis(read, "example.bas") || QSget_senses(read, senses));
  CHECK(has_optimum(read, 7) && iterations(read) == 0 && !strcmp(senses, "GLL"));
  int index;
  DONE(QSdelete_cols(copy, 1, INTS(0)) || QSget_column_index(copy, "x2", &index));
  CHECK(index == 0 && QSget_nzcount(copy) == 3 && has_optimum(copy, 12));
  QSfree_prob(read), QSfree_prob(copy);
}

TEST(bad_input_is_named_and_changes_nothing) {
  QSprob p = example();
  double values[3];
  int status;
  REFUSED(QSget_x_array(p, values), "oraclelp: QSget_x_array");
  CHECK(has_optimum(p, 7));
  REFUSED(QSopt_dual(NULL, NULL), "p is NULL");
  REFUSED(!QScreate_prob("bad", 0), "objsense is 0");
  REFUSED(!QSread_prob("absent.lp", "LP"), "absent.lp");
  REFUSED(QSadd_rows(p, 2, INTS(1, 1), INTS(0, 1), INTS(0, 2), REALS(1, 1), REALS(9, 9), "GG", NULL), "2");
  REFUSED(QSadd_rows(p, 1, INTS(-1), INTS(0), INTS(0), REALS(1), REALS(9), "G", NULL), "count is -1");
  REFUSED(QSnew_row(p, 1, 'Q', NULL), "'L', 'G' or 'E'");
  REFUSED(QSnew_row(p, QS_MAXDOUBLE, 'E', NULL), "infinity");
  REFUSED(QSnew_col(p, NAN, 0, 1, NULL), "NaN");
  REFUSED(QSchange_bounds(p, 2, INTS(0, 5), "LL", REALS(3, 3)), "5");
  REFUSED(QSchange_sense(p, 3, 'E'), "3");
  REFUSED(QSdelete_rows(p, 2, INTS(0, -1)), "-1");
  REFUSED(QSload_basis_array(p, "1x", "001"), "cstat[1]");
  REFUSED(QSload_basis_and_row_norms_array(p, "00", "111", REALS(1, -1, 1)), "row norm");
  REFUSED(QSset_param(p, QS_PARAM_DUAL_PRICING, 99), "99");
  REFUSED(QSset_param(p, 77, 0), "77");
  REFUSED(QSwrite_prob(p, "example.xml", "XML"), "LP or MPS");
  REFUSED(QSopt_strongbranch(p, 1, INTS(2), NULL, values, values, 1, 9), "candidate is 2");
  REFUSED(QSget_infeas_array(p, values), "not proven infeasible");
  CHECK(!QSget_status(p, &status) && status == QS_LP_OPTIMAL && QSget_rowcount(p) == 3 && QSget_colcount(p) == 2);
  CHECK(has_optimum(p, 7) && iterations(p) == 0);
  QSfree_prob(p);
}
