/* Copies of a solver or a system, and what becomes of the oracles. */
#include <string.h>

#include "values.h"

/* The kite's oracle, which counts its calls in `user`. */
static int32_t counted(void *user, const olp_query *query, olp_cuts *cuts) {
  ++*(int *)user;
  return kite_oracle(NULL, query, cuts);
}

static void count_warnings(void *user, const char *line) {
  *(int *)user += strstr(line, "warning") && strstr(line, "clone");
}

TEST(a_fork_does_not_solve_until_each_oracle_is_set_again) {
  olp_solver *lp = quadrant(), *copy = NULL, *second = NULL;
  OK(olp_set_exact_oracle(lp, kite_oracle, NULL, 0));
  OK(olp_set_float_oracle(lp, kite_oracle, NULL, 0));
  OK(olp_solver_fork(lp, &copy));
  CHECK_CODE(olp_solve(copy, NULL), OLP_ERROR_STATE);
  CHECK_MENTIONS(olp_solver_error(copy), "exact oracle");
  OK(olp_set_exact_oracle(copy, kite_oracle, NULL, 0));
  CHECK_CODE(olp_safe_bound(copy, NULL), OLP_ERROR_STATE);
  CHECK_MENTIONS(olp_solver_error(copy), "float oracle");

  OK(olp_solver_fork_with_oracles(copy, NULL, NULL, NULL, NULL, NULL, &second));
  CHECK_CODE(olp_solve(second, NULL), OLP_ERROR_STATE);
  OK(olp_set_float_oracle(copy, NULL, NULL, 0));
  CHECK_TEXT(solved(copy), "optimal 3/4");
  olp_solver_free(lp);
  olp_solver_free(copy);
  olp_solver_free(second);
}

TEST(a_fork_of_a_solver_without_oracles_solves_at_once) {
  olp_solver *lp = kite(), *copy = NULL;
  OK(olp_solver_fork(lp, &copy));
  CHECK_TEXT(solved(copy), "optimal 3/4");
  olp_solver_free(lp);
  olp_solver_free(copy);
}

TEST(a_fork_with_oracles_gives_them_their_own_user_or_the_originals) {
  olp_solver *lp = quadrant(), *own = NULL, *shared = NULL;
  int original = 0, exact = 0, floating = 0;
  OK(olp_set_exact_oracle(lp, counted, &original, OLP_TAKES_RAYS));
  OK(olp_set_float_oracle(lp, counted, &original, 0));
  OK(olp_solver_fork_with_oracles(lp, &exact, &floating, NULL, NULL, NULL, &own));
  OK(olp_solver_fork_with_oracles(lp, NULL, NULL, NULL, NULL, NULL, &shared));
  olp_solver_free(lp);
  CHECK_TEXT(solved(own), "optimal 3/4");
  CHECK(original == 0 && exact > 0 && floating > 0);
  CHECK_TEXT(solved(shared), "optimal 3/4");
  CHECK(original == exact + floating);
  olp_solver_free(own);
  olp_solver_free(shared);
}

TEST(a_clone_that_loses_an_oracle_warns_both_logs_once) {
  olp_solver *lp = quadrant(), *clones[3];
  int original = 0, lost = 0, kept = 0;
  OK(olp_set_log(lp, count_warnings, &original));
  OK(olp_solver_clone(lp, &clones[0]));
  CHECK(original == 0);
  OK(olp_set_exact_oracle(lp, kite_oracle, NULL, 0));
  OK(olp_solver_clone(lp, &clones[1]));
  OK(olp_solver_clone(lp, &clones[2]));
  OK(olp_set_log(clones[1], count_warnings, &lost));
  OK(olp_set_log(clones[2], count_warnings, &kept));
  OK(olp_set_exact_oracle(clones[2], kite_oracle, NULL, 0));
  for (int round = 0; round < 2; ++round) {
    CHECK_TEXT(solved(clones[1]), "unbounded");
    CHECK_TEXT(solved(clones[2]), "optimal 3/4");
  }
  CHECK(original == 1 && lost == 1 && kept == 0);
  for (int k = 0; k < 3; ++k) olp_solver_free(clones[k]);
  olp_solver_free(lp);
}

TEST(a_new_oracle_ends_the_solution_and_removing_one_does_not) {
  olp_solver *lp = kite();
  for (int is_exact = 0; is_exact < 2; ++is_exact) {
    int32_t (*set)(olp_solver *, olp_oracle_fn, void *, int32_t) =
        is_exact ? olp_set_exact_oracle : olp_set_float_oracle;
    OK(olp_solve(lp, NULL));
    CHECK_CODE(set(lp, kite_oracle, NULL, 99), OLP_ERROR_ARGUMENT);
    CHECK_NUMBER(olp_solution_objective(lp, number), "3/4");
    OK(set(lp, kite_oracle, NULL, 0));
    CHECK_CODE(olp_solution_objective(lp, number), OLP_ERROR_STATE);
    OK(olp_solve(lp, NULL));
    OK(set(lp, NULL, NULL, 0));
    CHECK_NUMBER(olp_solution_objective(lp, number), "3/4");
  }
  olp_solver_free(lp);
}

TEST(a_system_forks_as_a_solver_does) {
  olp_system *system = olp_system_new(), *waiting = NULL, *ready = NULL;
  int original = 0, own = 0;
  int32_t outcome = 0;
  OK(olp_system_reset(system, 2));
  OK(olp_system_add_row(system, 2, INDICES(0, 1), ONES, ONES, NULL, 0)); /* The kite has x + y <= 3/4. */
  CHECK(olp_conic_feasibility(system, &outcome) == OLP_OK && outcome == OLP_OUTCOME_FEASIBLE);
  OK(olp_system_set_oracle(system, counted, &original));
  CHECK_CODE(olp_answer_outcome(system, &outcome, NULL, NULL), OLP_ERROR_STATE);
  OK(olp_system_fork(system, &waiting));
  OK(olp_system_fork_with_oracle(system, &own, &ready));
  CHECK_CODE(olp_conic_feasibility(waiting, NULL), OLP_ERROR_STATE);
  OK(olp_system_set_oracle(waiting, NULL, NULL));
  CHECK(olp_conic_feasibility(waiting, &outcome) == OLP_OK && outcome == OLP_OUTCOME_FEASIBLE);
  CHECK(olp_conic_feasibility(ready, &outcome) == OLP_OK && outcome == OLP_OUTCOME_INFEASIBLE);
  CHECK(original == 0 && own > 0);
  olp_system_free(system);
  olp_system_free(waiting);
  olp_system_free(ready);
}
