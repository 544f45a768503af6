/* The pricing oracle, on the fractional colouring of a pentagon. Column j, with tag 100 + j, covers the vertices j and
 * j + 2 at cost 1. Half of each is optimal, since a column covers only two of the five. */
#include "values.h"

#define TAGS(...) ((const uint64_t[]){__VA_ARGS__})

static int covers(uint64_t tag, uint64_t vertex) { return tag - 100 == vertex || (tag - 98) % 5 == vertex; }

/* The first `stated` vertices have explicit rows. */
static olp_solver *pentagon(int stated) {
  olp_solver *lp = olp_solver_new();
  OK(olp_add_rows(lp, stated, 0, NULL, NULL, NULL, ONES, NULL));
  return lp;
}

/* Offers the best column that is not loaded, with Farley's factor. Counts its calls in `user`, if there is one. */
static int32_t price(void *user, const olp_query *duals, olp_offer *offer) {
  int64_t count = 0, stated = 0, y[16], d = 0, best = 0;
  uint64_t vertices[16] = {0, 1, 2, 3, 4}, best_tag = 0;
  if (user) ++*(int *)user;
  OK(olp_query_column_count(duals, &count));
  OK(olp_offer_row_count(offer, &stated));
  OK(olp_query_dense_int64(duals, 62, 16, y, &d));
  OK(olp_query_tags(duals, (int32_t)stated, count - stated, vertices + stated, NULL));
  for (uint64_t tag = 100; tag < 105; ++tag) {
    int64_t worth = 0;
    int32_t loaded = 0;
    OK(olp_query_column_with_tag(duals, tag, &loaded));
    for (int k = 0; k < count; ++k) worth += covers(tag, vertices[k]) * y[k];
    if (loaded < 0 && worth > best) best = worth, best_tag = tag;
  }
  if (best <= d) return OLP_ACCEPT;
  int32_t rows[2], length = 0;
  for (int32_t row = 0; row < stated; ++row) {
    if (covers(best_tag, (uint64_t)row)) rows[length++] = row;
  }
  OK(olp_offer_add(offer, best_tag, ONES, NULL, length, rows, ONES, OLP_INTEGER));
  if (d > 0) OK(olp_offer_state_factor(offer, FRACTIONS(best, d)));
  return olp_offer_verdict(offer);
}

/* Knows the row of each vertex, under its number. */
static int32_t separate(void *user, const olp_query *query, olp_cuts *cuts) {
  int64_t count = 0;
  uint64_t tags[5];
  OK(olp_query_column_count(query, &count));
  OK(olp_query_tags(query, 0, count, tags, NULL));
  for (uint64_t vertex = 0; vertex < 5; ++vertex) {
    int32_t columns[2], length = 0, violated = 0;
    for (int32_t j = 0; j < count; ++j) {
      if (covers(tags[j], vertex)) columns[length++] = j;
    }
    OK(olp_query_violates(query, length, columns, ONES, ONES, NULL, &violated));
    if (violated) OK(olp_cuts_add(cuts, length, columns, ONES, ONES, NULL, vertex, 0));
  }
  return (void)user, olp_cuts_verdict(cuts);
}

static int32_t fill(void *user, olp_entries *entries) {
  int64_t rows = 0, columns = 0, indices[5];
  uint64_t row_tags[5], column_tags[5];
  int32_t kinds[5];
  if (user) ++*(int *)user;
  OK(olp_entries_row_count(entries, &rows));
  OK(olp_entries_column_count(entries, &columns));
  OK(olp_entries_rows(entries, 5, row_tags, kinds, indices));
  OK(olp_entries_column_tags(entries, 5, column_tags));
  for (int32_t i = 0; i < rows; ++i) {
    for (int32_t j = 0; j < columns; ++j) {
      const uint64_t vertex = kinds[i] == OLP_ROW ? (uint64_t)indices[i] : row_tags[i];
      if (covers(column_tags[j], vertex)) OK(olp_entries_add(entries, 1, &i, &j, ONES));
    }
  }
  return OLP_CONTINUE;
}

TEST(a_pricer_starts_from_no_columns_and_its_columns_keep_their_tags) {
  olp_solver *lp = pentagon(5);
  uint64_t tags[5], tag = 0;
  int32_t column = 0, yes = 0;
  int64_t age = 7;
  OK(olp_set_exact_pricer(lp, price, NULL));
  CHECK_TEXT(solved(lp), "optimal 5/2");
  CHECK(olp_solution_is_point_accepted(lp, &yes) == OLP_OK && yes == 1);
  OK(olp_get_column_tags(lp, 0, 5, tags, NULL));
  OK(olp_get_column_with_tag(lp, 103, &column));
  OK(olp_get_pool_column(lp, column, &yes, NULL, &tag, &age));
  CHECK(yes == 1 && tag == 103 && tags[column] == 103 && age == 0);
  CHECK(olp_get_integer(lp, column, &yes) == OLP_OK && yes == 1);
  CHECK_VECTOR(olp_get_column(lp, column, vector), "0:1 3:1");
  CHECK(olp_get_column_with_tag(lp, 7, &column) == OLP_OK && column == -1);
  olp_solver_free(lp);
}

TEST(a_float_pricer_alone_proves_no_bound) {
  olp_solver *lp = pentagon(5);
  int32_t status = 0;
  OK(olp_set_float_pricer(lp, price, NULL));
  CHECK(olp_solve(lp, &status) == OLP_OK && status == OLP_STATUS_RESTRICTED_OPTIMAL);
  CHECK_NUMBER(olp_solution_point_objective(lp, number), "5/2");
  CHECK_CODE(olp_solution_bound(lp, number), OLP_ERROR_STATE);
  olp_solver_free(lp);
}

TEST(rows_and_columns_are_both_implicit_given_the_callback_for_entries) {
  for (int stated = 0; stated < 3; ++stated) {
    olp_solver *lp = pentagon(stated);
    OK(olp_set_exact_pricer(lp, price, NULL));
    OK(olp_set_exact_oracle(lp, separate, NULL, 0));
    CHECK_CODE(olp_solve(lp, NULL), OLP_ERROR_STATE);
    CHECK_MENTIONS(olp_solver_error(lp), "callback for entries");
    OK(olp_set_entries(lp, fill, NULL));
    CHECK_TEXT(solved(lp), "optimal 5/2");
    olp_solver_free(lp);
  }
}

TEST(a_fork_waits_for_its_pricers_or_carries_them) {
  olp_solver *lp = pentagon(1), *waiting = NULL, *ready = NULL;
  int original = 0, exact = 0, floating = 0, entries = 0;
  OK(olp_set_exact_pricer(lp, price, &original));
  OK(olp_set_float_pricer(lp, price, &original));
  OK(olp_set_entries(lp, fill, &original));
  OK(olp_set_exact_oracle(lp, separate, NULL, 0));
  OK(olp_solver_fork(lp, &waiting));
  OK(olp_solver_fork_with_oracles(lp, NULL, NULL, &exact, &floating, &entries, &ready));
  olp_solver_free(lp);
  OK(olp_set_exact_oracle(waiting, separate, NULL, 0));
  CHECK_CODE(olp_solve(waiting, NULL), OLP_ERROR_STATE);
  CHECK_MENTIONS(olp_solver_error(waiting), "exact pricing oracle");
  CHECK_TEXT(solved(ready), "optimal 5/2");
  CHECK(original == 0 && exact > 0 && floating > 0 && entries > 0);
  olp_solver_free(waiting);
  olp_solver_free(ready);
}

static int32_t read_tags_alone(void *user, olp_entries *entries) {
  olp_entries_rows(entries, 5, user, NULL, NULL);
  return OLP_CONTINUE;
}

TEST(restoring_asks_for_the_entries_of_a_row_that_was_away) {
  olp_solver *lp = pentagon(5);
  olp_node *all_rows = NULL;
  uint64_t tags[5];
  OK(olp_set_exact_pricer(lp, price, NULL));
  OK(olp_save_node(lp, &all_rows));
  OK(olp_delete_rows(lp, 1, INDICES(4), 0, NULL));
  CHECK_TEXT(solved(lp), "optimal 2");
  CHECK_CODE(olp_restore_node(lp, all_rows), OLP_ERROR_ARGUMENT);
  OK(olp_set_entries(lp, read_tags_alone, tags));
  CHECK_CODE(olp_restore_node(lp, all_rows), OLP_ERROR_ORACLE);
  CHECK_MENTIONS(olp_solver_error(lp), "has no tag");
  OK(olp_set_entries(lp, fill, NULL));
  OK(olp_restore_node(lp, all_rows));
  CHECK_TEXT(solved(lp), "optimal 5/2");
  olp_node_free(all_rows);
  olp_solver_free(lp);
}

TEST(strong_branching_prices_in_the_children) {
  olp_solver *lp = pentagon(5);
  int32_t down = 0, up = 0;
  /* Three columns that colour with 3. Without the first, the other two are infeasible, but four are not. */
  OK(olp_add_columns_with_entries(lp, 3, ONES, ALL(0), NULL, 6, STARTS(0, 2, 4, 6), INDICES(0, 2, 1, 3, 2, 4), ONES));
  OK(olp_set_column_tags(lp, 3, INDICES(0, 1, 2), TAGS(100, 101, 102)));
  OK(olp_set_exact_pricer(lp, price, NULL));
  OK(olp_strong_branch(lp, 1, INDICES(0), FRACTIONS(1, 2), 1000, &down, &up, vector, NULL));
  CHECK(down == OLP_BRANCH_BOUND && up == OLP_BRANCH_BOUND);
  olp_rational *three = olp_rational_new();
  double bound = 0;
  OK(olp_vector_get(vector, 0, three));
  OK(olp_rational_to_double(three, OLP_ROUND_UP, &bound));
  CHECK(bound > 2.99 && bound <= 3);
  olp_rational_free(three);
  olp_solver_free(lp);
}

TEST(a_certificate_that_rests_on_a_pricer_needs_trust) {
  olp_solver *lp = pentagon(5);
  int32_t has_lower = 1, has_upper = 0;
  olp_rational *upper = olp_rational_new();
  OK(olp_set_exact_pricer(lp, price, NULL));
  OK(olp_solve(lp, NULL));
  OK(olp_write_vipr(lp, "priced.vipr"));
  OK(olp_verify_vipr(lp, "priced.vipr", 0, NULL, &has_lower, number, &has_upper, upper));
  CHECK(has_lower == 0 && has_upper == 1);
  CHECK_NUMBER(olp_verify_vipr(lp, "priced.vipr", OLP_TRUST_PRICER, NULL, &has_lower, number, &has_upper, upper),
               "5/2");
  CHECK(has_lower == 1);
  olp_rational_free(upper);
  olp_solver_free(lp);
}

enum fault { NO_SUCH_ROW, REPEATED_ROW, NEGATIVE_UPPER, NOT_WANTED, FACTOR_OF_A_RAY, GIVES_UP, RETURNS_ZERO, AS_CUTS };

/* It overlooks the failure of its own call. */
static int32_t price_badly(void *user, const olp_query *duals, olp_offer *offer) {
  int64_t count = 0;
  int32_t loaded = 0;
  OK(olp_query_column_with_tag(duals, 100, &loaded));
  if (loaded < 0) return olp_offer_add(offer, 100, ONES, NULL, 2, INDICES(0, 2), ONES, 0) + OLP_PASS;
  switch (*(enum fault *)user) {
    case NO_SUCH_ROW:
      olp_offer_add_columns(offer, 2, TAGS(7, 8), ONES, NULL, 2, STARTS(0, 1, 2), INDICES(0, 5), ONES, NULL);
      break;
    case REPEATED_ROW:
      olp_offer_add(offer, 7, ONES, NULL, 2, INDICES(1, 1), ONES, 0);
      break;
    case NEGATIVE_UPPER:
      olp_offer_add(offer, 7, ONES, INTS(-1), 1, INDICES(1), ONES, 0);
      break;
    case NOT_WANTED:
      OK(olp_offer_add(offer, 7, ONES, NULL, 0, NULL, NULL, 0));
      return OLP_SEPARATED;
    case FACTOR_OF_A_RAY:
      olp_offer_state_factor(offer, INTS(2));
      break;
    case GIVES_UP:
      olp_offer_fail(offer, "no licence");
      break;
    case RETURNS_ZERO:
      return 0;
    case AS_CUTS:
      olp_cuts_count((olp_cuts *)offer, &count);
  }
  return OLP_ACCEPT;
}

TEST(a_faulty_pricer_fails_the_solve_and_leaves_no_column) {
  const char *messages[] = {"tag 8: rows[1] is 5", "rows[1] is 1, which is repeated",
                            "upper bound -1",      "tag 7 has the reduced cost 0",
                            "for a ray",           "no licence",
                            "returned 0",          "not cuts"};
  for (enum fault fault = NO_SUCH_ROW; fault <= AS_CUTS; ++fault) {
    olp_solver *lp = pentagon(5);
    int64_t columns = 7;
    OK(olp_set_exact_pricer(lp, price_badly, &fault));
    CHECK_CODE(olp_solve(lp, NULL), fault == GIVES_UP ? OLP_ERROR_CALLBACK : OLP_ERROR_ORACLE);
    CHECK_MENTIONS(olp_solver_error(lp), messages[fault]);
    CHECK(olp_get_column_count(lp, &columns) == OLP_OK && columns == 0);
    OK(olp_set_exact_pricer(lp, price, NULL));
    CHECK_TEXT(solved(lp), "optimal 5/2");
    olp_solver_free(lp);
  }
}

static int32_t fill_nothing(void *user, olp_entries *entries) { return (void)user, (void)entries, 0; }

TEST(a_callback_for_entries_that_returns_zero_gives_no_zeros) {
  olp_solver *lp = pentagon(0);
  OK(olp_set_exact_pricer(lp, price, NULL));
  OK(olp_set_exact_oracle(lp, separate, NULL, 0));
  OK(olp_set_entries(lp, fill_nothing, NULL));
  CHECK_CODE(olp_solve(lp, NULL), OLP_ERROR_ORACLE);
  CHECK_MENTIONS(olp_solver_error(lp), "not OLP_CONTINUE");
  olp_solver_free(lp);
}

TEST(a_column_without_a_tag_is_told_or_refused) {
  olp_solver *lp = quadrant();
  uint64_t tags[2] = {9, 9};
  int32_t has_tags[2];
  OK(olp_set_column_tags(lp, 1, INDICES(1), TAGS(UINT64_MAX)));
  CHECK_CODE(olp_set_column_tags(lp, 1, INDICES(0), TAGS(UINT64_MAX)), OLP_ERROR_ARGUMENT);
  CHECK_CODE(olp_get_column_tags(lp, 0, 2, tags, NULL), OLP_ERROR_ARGUMENT);
  CHECK_MENTIONS(olp_solver_error(lp), "column 0 has no tag");
  CHECK_CODE(olp_get_column_tags(lp, 1, 2, tags, has_tags), OLP_ERROR_INDEX);
  CHECK(tags[0] == 9 && tags[1] == 9);
  OK(olp_get_column_tags(lp, 0, 2, tags, has_tags));
  CHECK(!has_tags[0] && has_tags[1] && tags[1] == UINT64_MAX);
  olp_solver_free(lp);
}
