/* Models, bases and certificates as files. The programs run in a folder of their own. */
#include <stdio.h>
#include <string.h>

#include "values.h"

static const char KITE[] = "max 0 | 1 [0,] 1 [0,] | 0:3 1:1 [,1] | 0:1 1:3 [,2]";

static int32_t parse(olp_solver *lp, const char *text, int32_t flags) {
  return olp_read_model_bytes(lp, (int64_t)strlen(text), text, OLP_FORMAT_AUTO, flags, 0);
}

TEST(a_model_is_read_exactly_with_its_marks_and_warnings) {
  const char *text = "Minimize\n 0.1 x\nSubject To\n x >= 1/3\nBounds\n x <= 1e30\nGeneral\n x\nEnd";
  olp_solver *lp = olp_solver_new();
  char warnings[200];
  int32_t is_integer = 0;
  OK(parse(lp, text, 0));
  CHECK_TEXT(model_of(lp), "min 0 | 1/10 [0,] | 0:1 [1/3,]");
  OK(olp_get_integer(lp, 0, &is_integer));
  CHECK(is_integer);
  OK(olp_get_read_warnings(lp, sizeof warnings, warnings, NULL));
  CHECK_MENTIONS(warnings, "line 6: a bound or side of 1e30");
  OK(parse(lp, text, OLP_NO_CONVENTIONAL_INFINITY));
  CHECK_MENTIONS(model_of(lp), "[0,1000000000000000000000000000000]");
  OK(olp_get_read_warnings(lp, sizeof warnings, warnings, NULL));
  CHECK_TEXT(warnings, "");
  olp_solver_free(lp);
}

TEST(a_bad_file_changes_nothing) {
  olp_solver *lp = kite();
  CHECK_CODE(parse(lp, "Minimize\n x + [ x ^ 2 ]\nEnd", 0), OLP_ERROR_FILE);
  CHECK_MENTIONS(olp_solver_error(lp), "line 2: quadratic terms");
  CHECK_CODE(olp_read_model(lp, "missing.mps", OLP_FORMAT_AUTO, 0, 0), OLP_ERROR_IO);
  CHECK_CODE(olp_read_model_bytes(lp, 9, "min x end", OLP_FORMAT_LP, 0, 8), OLP_ERROR_FILE);
  CHECK_CODE(parse(lp, "min x end", OLP_WITH_ORACLE_ROWS), OLP_ERROR_ARGUMENT);
  CHECK_CODE(olp_write_model(lp, "kite.txt", OLP_FORMAT_AUTO, 0), OLP_ERROR_ARGUMENT);
  CHECK_CODE(olp_write_model(lp, "missing/kite.lp", OLP_FORMAT_AUTO, 0), OLP_ERROR_IO);
  CHECK_CODE(olp_write_vipr(lp, "kite.vipr"), OLP_ERROR_STATE);
  CHECK_TEXT(model_of(lp), KITE);
  olp_solver_free(lp);
}

TEST(oracle_rows_reach_another_solver_with_their_basis_and_their_proof) {
  olp_solver *hidden = quadrant(), *reader = olp_solver_new();
  int32_t is_infeasible = 1, has_lower = 0, has_upper = 0;
  OK(olp_set_exact_oracle(hidden, kite_oracle, NULL, 0));
  CHECK_TEXT(solved(hidden), "optimal 3/4");
  OK(olp_write_model(hidden, "kite.mps", OLP_FORMAT_FIXED_MPS, OLP_WITH_ORACLE_ROWS));
  OK(olp_write_basis(hidden, "kite.bas"));
  OK(olp_write_vipr(hidden, "kite.vipr"));

  OK(olp_read_model(reader, "kite.mps", OLP_FORMAT_AUTO, 0, 0));
  CHECK_NUMBER(olp_verify_vipr(reader, "kite.vipr", 0, &is_infeasible, &has_lower, NULL, &has_upper, number), "3/4");
  CHECK(!is_infeasible && has_lower && has_upper);
  OK(olp_read_basis(reader, "kite.bas"));
  OK(olp_set_option(reader, "iteration_limit", "0"));
  CHECK_TEXT(solved(reader), "optimal 3/4");

  CHECK_CODE(olp_verify_vipr(hidden, "kite.vipr", 0, NULL, &has_lower, NULL, &has_upper, NULL), OLP_ERROR_NOT_PROVEN);
  OK(olp_verify_vipr(hidden, "kite.vipr", OLP_WITH_ORACLE_ROWS, NULL, &has_lower, NULL, &has_upper, NULL));
  olp_solver_free(hidden);
  olp_solver_free(reader);
}

TEST(a_proof_outlives_its_solver) {
  olp_solver *lp = quadrant();
  olp_proof *proof = NULL;
  int32_t status = 0, has_lower = 0, has_upper = 0;
  CHECK_CODE(olp_solution_proof(lp, &proof), OLP_ERROR_STATE);
  OK(olp_set_exact_oracle(lp, kite_oracle, NULL, 0));
  CHECK_TEXT(solved(lp), "optimal 3/4");
  OK(olp_solution_proof(lp, &proof));
  OK(olp_set_upper_bounds(lp, 1, INDICES(1), INTS(0)));
  CHECK_TEXT(solved(lp), "optimal 1/3");
  olp_solver_free(lp);

  OK(olp_proof_status(proof, &status));
  CHECK(status == OLP_STATUS_OPTIMAL);
  CHECK_NUMBER(olp_proof_bound(proof, number), "3/4");
  CHECK_VECTOR(olp_proof_point(proof, vector), "0:1/8 1:5/8");
  CHECK_CODE(olp_proof_ray(proof, vector), OLP_ERROR_STATE);
  CHECK_MENTIONS(olp_proof_error(proof), "has no ray");
  OK(olp_proof_write_model(proof, "kept.lp", OLP_FORMAT_AUTO, OLP_WITH_ORACLE_ROWS));
  OK(olp_proof_write_vipr(proof, "kept.vipr"));
  olp_proof_free(proof);

  lp = olp_solver_new();
  OK(olp_read_model(lp, "kept.lp", OLP_FORMAT_AUTO, 0, 0));
  CHECK_NUMBER(olp_verify_vipr(lp, "kept.vipr", 0, NULL, &has_lower, NULL, &has_upper, number), "3/4");
  CHECK(has_lower && has_upper);
  olp_solver_free(lp);
}

TEST(a_proof_about_integers_is_verified_and_its_oracle_row_comes_back) {
  olp_solver *lp = olp_solver_new();
  olp_audit *audit = NULL;
  int32_t is_infeasible = 1, has_lower = 0, has_upper = 0;
  int64_t count = 0;
  uint64_t id = 0, tag = 0;
  FILE *file = fopen("lazy.vipr", "w");
  fputs("VER 1.1 VAR 1 x INT 1 0 OBJ max 1 0 1 CON 1 0 oracle_7_tag_3 L 5 1 0 2 RTP range 2 2\n", file);
  fputs("SOL 1 best 1 0 2 DER 1 cut L 2 OBJ { rnd 1 0 1/2 } -1\n", file);
  fclose(file);
  OK(parse(lp, "max x\nst\n 2 x <= 5\ngeneral\n x\nend", 0));
  CHECK_CODE(olp_verify_vipr(lp, "lazy.vipr", 0, NULL, &has_lower, NULL, &has_upper, NULL), OLP_ERROR_FILE);
  CHECK_NUMBER(olp_verify_vipr(lp, "lazy.vipr", OLP_WITH_INTEGERS, NULL, &has_lower, NULL, &has_upper, number), "2");

  OK(parse(lp, "max x\ngeneral\n x\nend", 0));
  CHECK_CODE(olp_audit_vipr(lp, "lazy.vipr", OLP_WITH_INTEGERS, &audit), OLP_ERROR_NOT_PROVEN);
  OK(olp_audit_vipr(lp, "lazy.vipr", OLP_WITH_INTEGERS | OLP_TRUST_ORACLE, &audit));
  olp_solver_free(lp);
  CHECK_NUMBER(olp_audit_claim(audit, &is_infeasible, &has_lower, NULL, &has_upper, number), "2");
  CHECK(!is_infeasible && has_lower && has_upper);
  OK(olp_audit_row_count(audit, &count));
  CHECK_NUMBER(olp_audit_row(audit, 0, &id, &tag, vector, &has_lower, NULL, &has_upper, number), "5");
  CHECK_TEXT(entries_of(vector), "0:2");
  CHECK(count == 1 && id == 7 && tag == 3 && !has_lower && has_upper);
  CHECK_CODE(olp_audit_row(audit, 1, NULL, NULL, NULL, &has_lower, NULL, &has_upper, NULL), OLP_ERROR_INDEX);
  olp_audit_free(audit);
}
