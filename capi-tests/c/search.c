/* What a branch-and-cut code calls: bases, nodes, the pool, cutoffs, strong branching and the tableau. */
#include <math.h>

#include "values.h"

static double iterations_of(const olp_solver *lp) {
  double iterations = -1;
  OK(olp_get_statistic(lp, "iterations", &iterations));
  return iterations;
}

static int64_t pool_size(const olp_solver *lp) {
  int64_t size = -1;
  OK(olp_get_pool_size(lp, &size));
  return size;
}

TEST(an_optimal_basis_solves_another_solver_with_no_pivot) {
  olp_solver *lp = kite(), *other = kite();
  int32_t columns[2], rows[2];
  OK(olp_solve(lp, NULL));
  OK(olp_get_basis(lp, 2, columns, 2, rows, 0, NULL));
  CHECK(columns[0] == OLP_BASIC && columns[1] == OLP_BASIC && rows[0] == OLP_AT_UPPER && rows[1] == OLP_AT_UPPER);
  OK(olp_set_basis(other, 2, columns, 2, rows, 0, NULL, NULL));
  CHECK_TEXT(solved(other), "optimal 3/4");
  CHECK(iterations_of(other) == 0);
  olp_solver_free(lp);
  olp_solver_free(other);
}

TEST(a_singular_basis_is_repaired) {
  olp_solver *lp = quadrant();
  OK(olp_add_rows(lp, 2, 4, STARTS(0, 2, 4), INDICES(0, 1, 0, 1), INTS(1, 1, 2, 2), NULL, INTS(5, 6)));
  OK(olp_set_basis(lp, 2, INDICES(OLP_BASIC, OLP_BASIC), 2, INDICES(OLP_AT_UPPER, OLP_AT_LOWER), 0, NULL, NULL));
  CHECK_TEXT(solved(lp), "optimal 3");
  olp_solver_free(lp);
}

TEST(deleting_a_slack_row_costs_no_pivot) {
  olp_solver *lp = quadrant();
  OK(olp_add_rows(lp, 3, 6, STARTS(0, 2, 4, 6), INDICES(0, 1, 0, 1, 0, 1), INTS(1, 1, 3, 1, 1, 3), NULL,
                  INTS(9, 1, 2)));
  OK(olp_solve(lp, NULL));
  OK(olp_delete_rows(lp, 1, INDICES(0), 0, NULL));
  CHECK_TEXT(solved(lp), "optimal 3/4");
  CHECK(iterations_of(lp) == 0);
  olp_solver_free(lp);
}

TEST(nodes_restore_in_any_order_and_on_a_clone_that_outlives_the_original) {
  olp_solver *lp = kite(), *clone = NULL;
  olp_node *root = NULL, *left = NULL;
  OK(olp_solve(lp, NULL));
  OK(olp_save_node(lp, &root));
  CHECK_NUMBER(olp_solution_objective(lp, number), "3/4");
  OK(olp_set_upper_bounds(lp, 1, INDICES(0), INTS(0)));
  OK(olp_save_node(lp, &left));
  OK(olp_restore_node(lp, root));
  OK(olp_add_row(lp, 1, INDICES(1), ONES, NULL, INTS(0)));
  CHECK_TEXT(solved(lp), "optimal 1/3");
  OK(olp_solver_clone(lp, &clone));
  olp_solver_free(lp);
  CHECK_NUMBER(olp_solution_objective(clone, number), "1/3");
  OK(olp_restore_node(clone, left));
  CHECK_TEXT(solved(clone), "optimal 2/3");
  OK(olp_restore_node(clone, root));
  CHECK_TEXT(solved(clone), "optimal 3/4");
  olp_solver_free(clone);
  olp_node_free(root);
  olp_node_free(left);
}

TEST(a_clone_has_the_pool_and_no_callbacks) {
  olp_solver *lp = quadrant(), *clone = NULL;
  OK(olp_set_exact_oracle(lp, kite_oracle, NULL, 0));
  OK(olp_solve(lp, NULL));
  OK(olp_solver_clone(lp, &clone));
  CHECK_TEXT(solved(clone), "optimal 3/4");
  OK(olp_clear_pool(clone));
  CHECK_TEXT(solved(clone), "unbounded");
  olp_solver_free(lp);
  olp_solver_free(clone);
}

TEST(a_local_row_stays_in_its_subtree) {
  olp_solver *lp = quadrant();
  olp_node *root = NULL, *child = NULL;
  int32_t flags = OLP_LOCAL;
  OK(olp_set_upper_bounds(lp, 2, INDICES(0, 1), ALL(5)));
  OK(olp_save_node(lp, &root));
  OK(olp_set_upper_bounds(lp, 1, INDICES(0), ONES));
  OK(olp_set_exact_oracle(lp, kite_oracle, &flags, 0));
  CHECK_TEXT(solved(lp), "optimal 3/4");
  OK(olp_save_node(lp, &child));
  OK(olp_set_exact_oracle(lp, NULL, NULL, 0));
  OK(olp_restore_node(lp, root));
  CHECK_TEXT(solved(lp), "optimal 10");
  OK(olp_restore_node(lp, child));
  CHECK_TEXT(solved(lp), "optimal 3/4");
  olp_node_free(root);
  olp_node_free(child);
  olp_solver_free(lp);
}

/* The kite's rows and a slack one, all pooled. */
static olp_solver *pooled_kite(int64_t ids[3]) {
  olp_solver *lp = quadrant();
  OK(olp_add_pool_rows(lp, 3, 6, STARTS(0, 2, 4, 6), INDICES(0, 1, 0, 1, 0, 1), INTS(3, 1, 1, 3, 1, 1), NULL,
                       INTS(1, 2, 9), (uint64_t[]){1, 2, UINT64_MAX}, INDICES(0, 0, OLP_LOCAL), ids));
  return lp;
}

TEST(the_pool_is_listed_aged_and_capped) {
  int64_t ids[3], listed[3], age = 0, bytes = 0;
  olp_solver *lp = pooled_kite(ids);
  uint64_t tag = 0;
  int32_t flags = 0, statuses[3];
  CHECK_TEXT(solved(lp), "optimal 3/4");
  CHECK(olp_get_pool_ids(lp, 3, listed) == OLP_OK && listed[0] == ids[0] && listed[2] == ids[2]);
  CHECK(olp_get_pool_row(lp, ids[2], &tag, &flags, &age) == OLP_OK && tag == UINT64_MAX && flags == OLP_LOCAL &&
        age == 1);
  CHECK(olp_get_pool_bytes(lp, &bytes) == OLP_OK && bytes > 0);
  OK(olp_get_basis(lp, 0, NULL, 0, NULL, 3, statuses));
  CHECK(statuses[0] == OLP_AT_UPPER && statuses[1] == OLP_AT_UPPER && statuses[2] == OLP_BASIC);
  CHECK_NUMBER(olp_solution_value(lp, OLP_ORACLE_ROW, ids[2], number), "3/4");
  OK(olp_set_option_int64(lp, "pool_max_age", 0));
  CHECK_TEXT(solved(lp), "optimal 3/4");
  CHECK(pool_size(lp) == 2);
  OK(olp_delete_pool_rows(lp, 1, ids));
  CHECK_TEXT(solved(lp), "optimal 2");
  olp_solver_free(lp);
}

TEST(a_new_column_states_its_pooled_coefficients_or_the_pool_goes) {
  int64_t ids[3];
  olp_solver *lp = pooled_kite(ids);
  /* The column (1, 1) at cost 1 fills the first row alone. */
  OK(olp_add_columns_keeping_pool(lp, 1, ONES, ALL(0), NULL, 0, NULL, NULL, NULL, 2, STARTS(0, 2), ids, ONES));
  CHECK_VECTOR(olp_get_row(lp, OLP_ORACLE_ROW, ids[0], vector), "0:3 1:1 2:1");
  CHECK_TEXT(solved(lp), "optimal 1");
  OK(olp_add_columns(lp, 1, ONES, ALL(0), ONES));
  CHECK(pool_size(lp) == 0);
  olp_solver_free(lp);
}

/* Whether `number` lies between two numbers given as text. */
static int number_is_between(const char *lower, const char *upper) {
  olp_rational *limit = olp_rational_new();
  int32_t below = 0, above = 0;
  OK(olp_rational_set_text(limit, lower));
  OK(olp_rational_compare(number, limit, &below));
  OK(olp_rational_set_text(limit, upper));
  OK(olp_rational_compare(number, limit, &above));
  olp_rational_free(limit);
  return below >= 0 && above <= 0;
}

TEST(a_cutoff_is_proven_only_when_it_is_true) {
  olp_solver *lp = kite();
  int32_t has_cutoff = 0;
  OK(olp_set_cutoff(lp, TEXTS("0.8")));
  CHECK_NUMBER(olp_get_cutoff(lp, &has_cutoff, number), "4/5");
  CHECK_TEXT(solved(lp), "cutoff");
  CHECK(olp_solution_bound(lp, number) == OLP_OK && number_is_between("3/4", "4/5"));
  OK(olp_set_cutoff(lp, TEXTS("0.74999999999999999999999")));
  CHECK_TEXT(solved(lp), "optimal 3/4");
  OK(olp_set_cutoff(lp, NULL));
  CHECK(olp_get_cutoff(lp, &has_cutoff, NULL) == OLP_OK && has_cutoff == 0);
  olp_solver_free(lp);
}

TEST(a_safe_bound_is_true_and_close) {
  olp_solver *lp = kite();
  int32_t status = 0, reason = 0;
  double point[2];
  OK(olp_set_upper_bounds(lp, 2, INDICES(0, 1), ONES));
  OK(olp_set_costs(lp, 2, INDICES(0, 1), TEXTS("1/3", "1/3")));
  CHECK(olp_safe_bound(lp, &status) == OLP_OK && status == OLP_STATUS_STOPPED);
  CHECK(olp_solution_reason(lp, &reason) == OLP_OK && reason == OLP_REASON_BOUND_ONLY);
  CHECK(olp_solution_bound(lp, number) == OLP_OK && number_is_between("1/4", "0.250001"));
  CHECK(olp_solution_doubles(lp, 2, point) == OLP_OK && fabs(point[1] - 0.625) < 1e-9);
  olp_solver_free(lp);
}

TEST(strong_branching_bounds_both_children_and_leaves_the_solution) {
  olp_solver *lp = kite();
  olp_vector *up_bounds = olp_vector_new();
  int32_t down[2], up[2];
  OK(olp_solve(lp, NULL));
  OK(olp_set_cutoff(lp, TEXTS("1/2")));
  OK(olp_strong_branch(lp, 2, INDICES(0, 1), TEXTS("1/8", "5/8"), 100, down, up, vector, up_bounds));
  CHECK(down[0] == OLP_BRANCH_BOUND && down[1] == OLP_BRANCH_CUTOFF);
  CHECK(olp_vector_get(vector, 0, number) == OLP_OK && number_is_between("2/3", "0.666667"));
  CHECK(olp_vector_get(vector, 1, number) == OLP_OK && number_is_between("1/3", "1/2"));
  /* An empty child may be cut off before it is found empty. */
  for (int k = 0; k < 2; ++k) CHECK(up[k] == OLP_BRANCH_INFEASIBLE || up[k] == OLP_BRANCH_CUTOFF);
  CHECK_NUMBER(olp_solution_objective(lp, number), "3/4");
  olp_vector_free(up_bounds);
  olp_solver_free(lp);
}

TEST(tableau_rows_are_exact) {
  olp_solver *lp = kite();
  olp_vector *rows = olp_vector_new();
  CHECK_CODE(olp_tableau_row(lp, OLP_COLUMN, 0, vector, rows, NULL), OLP_ERROR_STATE);
  OK(olp_solve(lp, NULL));
  /* From r0 = 3x + y and r1 = x + 3y: x = 3/8 r0 - 1/8 r1. */
  CHECK_VECTOR(olp_tableau_row(lp, OLP_COLUMN, 0, vector, rows, NULL), "0:1");
  CHECK_TEXT(entries_of(rows), "0:-3/8 1:1/8");
  CHECK_VECTOR(olp_basis_inverse_row(lp, OLP_COLUMN, 0, vector, NULL), "0:3/8 1:-1/8");
  CHECK_CODE(olp_tableau_row(lp, OLP_ROW, 0, vector, rows, NULL), OLP_ERROR_ARGUMENT);
  olp_vector_free(rows);
  olp_solver_free(lp);
}

TEST(the_infinity_that_every_value_beats_is_no_cutoff_in_any_format) {
  const olp_numbers *plus[] = {DOUBLES(HUGE_VAL), TEXTS("inf"), FRACTIONS(1, 0)};
  const olp_numbers *minus[] = {DOUBLES(-HUGE_VAL), TEXTS("-inf"), FRACTIONS(-1, 0)};
  olp_solver *lp = kite();
  int32_t has_cutoff = 0;
  for (int k = 0; k < 6; ++k) {
    const int maximizes = k % 2;
    OK(olp_set_sense(lp, maximizes ? OLP_MAXIMIZE : OLP_MINIMIZE));
    OK(olp_set_cutoff(lp, ALL(maximizes ? 1 : -1)));
    CHECK_CODE(olp_set_cutoff(lp, (maximizes ? plus : minus)[k / 2]), OLP_ERROR_NUMBER);
    CHECK_MENTIONS(olp_solver_error(lp), "would cut off everything");
    CHECK_TEXT(solved(lp), "cutoff");
    OK(olp_set_cutoff(lp, (maximizes ? minus : plus)[k / 2]));
    CHECK(olp_get_cutoff(lp, &has_cutoff, NULL) == OLP_OK && !has_cutoff);
    CHECK_TEXT(solved(lp), maximizes ? "optimal 3/4" : "optimal 0");
  }
  CHECK_CODE(olp_set_cutoff(lp, DOUBLES(NAN)), OLP_ERROR_NUMBER);
  olp_solver_free(lp);
}
