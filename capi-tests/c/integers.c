/* The search, on rings of five items worth 5, 6, 5, 6 and 4, of which no two neighbours may both be picked. The best of
 * a ring is 12, from its two sixes. Its LP has 13, from half of each item. Only the oracle knows the neighbours. */
#include <stdlib.h>
#include <string.h>

#include "values.h"

enum { RINGS = 4, ITEMS = 5 * RINGS };

struct calls {
  int count;
  int64_t deepest;
};

static int32_t neighbours(void *user, const olp_query *query, olp_cuts *cuts) {
  struct calls *calls = user;
  int64_t depth = -1;
  OK(olp_query_depth(query, &depth));
  ++calls->count;
  if (depth > calls->deepest) calls->deepest = depth;
  for (int32_t item = 0; item < ITEMS; ++item) {
    const int32_t pair[] = {item, item / 5 * 5 + (item + 1) % 5};
    int32_t is_violated = 0;
    OK(olp_query_violates(query, 2, pair, ONES, NULL, ONES, &is_violated));
    if (is_violated) OK(olp_cuts_add(cuts, 2, pair, ONES, NULL, ONES, (uint64_t)item, 0));
  }
  return olp_cuts_verdict(cuts);
}

static olp_solver *rings(struct calls *calls) {
  olp_solver *lp = olp_solver_new();
  OK(olp_set_sense(lp, OLP_MAXIMIZE));
  for (int ring = 0; ring < RINGS; ++ring) OK(olp_add_columns(lp, 5, INTS(5, 6, 5, 6, 4), ALL(0), ONES));
  for (int32_t item = 0; item < ITEMS; ++item) OK(olp_set_integer(lp, item, 1));
  OK(olp_set_exact_oracle(lp, neighbours, calls, 0));
  /* So that there is a tree. */
  OK(olp_set_option(lp, "cut_rounds", "0"));
  OK(olp_set_option(lp, "heuristics", "false"));
  OK(olp_set_option(lp, "reliability", "0"));
  return lp;
}

static olp_search *search_of_rings(struct calls *calls) {
  olp_solver *lp = rings(calls);
  olp_search *search = NULL;
  OK(olp_search_new(lp, &search));
  olp_solver_free(lp);
  return search;
}

static void finish(olp_search *search) {
  int32_t status = 0;
  OK(olp_search_set_option(search, "node_limit", "none"));
  OK(olp_search_run(search, &status));
  CHECK(status == OLP_STATUS_OPTIMAL);
  CHECK_NUMBER(olp_search_objective(search, number), "48");
  CHECK_VECTOR(olp_search_point(search, vector), "1:1 3:1 6:1 8:1 11:1 13:1 16:1 18:1");
  olp_search_free(search);
}

static void count_line(void *user, const char *line) { *(int *)user += line[0] != 0; }

TEST(a_search_has_the_oracle_and_the_log_of_its_solver_and_proves_its_optimum) {
  struct calls calls = {0, 0};
  int lines = 0;
  int32_t parts = 0, has_steps = 0;
  double values[ITEMS], nodes = 0, gap = 1;
  olp_solver *lp = rings(&calls);
  olp_search *search = NULL;
  olp_audit *audit = NULL;
  OK(olp_set_log(lp, count_line, &lines));
  OK(olp_search_new(lp, &search));
  OK(olp_search_set_option_int64(search, "record_proof", 1));
  CHECK_CODE(olp_search_point(search, vector), OLP_ERROR_STATE);
  OK(olp_search_run(search, NULL));
  CHECK(lines > 0 && calls.deepest >= 2);
  OK(olp_search_parts(search, &parts));
  CHECK(parts == OLP_HAS_OBJECTIVE + OLP_HAS_BOUND + OLP_HAS_POINT);
  CHECK_NUMBER(olp_search_bound(search, number), "48");
  CHECK_NUMBER(olp_search_best_value(search, number), "48");
  OK(olp_search_doubles(search, ITEMS, values));
  for (int item = 0; item < ITEMS; ++item) CHECK(values[item] == item % 5 % 2);
  OK(olp_search_get_statistic(search, "nodes", &nodes));
  OK(olp_search_get_progress(search, "gap", &gap));
  OK(olp_search_has_proof_steps(search, &has_steps));
  CHECK(nodes > 2 && gap == 0 && has_steps);
  CHECK_CODE(olp_search_write_proof(search, "no such folder/tree.vipr"), OLP_ERROR_IO);
  OK(olp_search_write_proof(search, "tree.vipr"));
  OK(olp_audit_vipr(lp, "tree.vipr", OLP_WITH_INTEGERS | OLP_TRUST_ORACLE, &audit));
  olp_audit_free(audit);
  olp_solver_free(lp);
  finish(search);
}

TEST(a_search_cannot_lose_the_oracle_of_its_solver) {
  struct calls first = {0, 0}, second = {0, 0};
  olp_search *search = search_of_rings(&first);
  OK(olp_search_set_exact_oracle(search, NULL, NULL, 0));
  CHECK_CODE(olp_search_run(search, NULL), OLP_ERROR_STATE);
  OK(olp_search_set_exact_oracle(search, neighbours, &second, 0));
  finish(search);
  CHECK(first.count == 0 && second.count > 0);
}

TEST(a_stopped_search_has_a_bound_and_goes_on_from_its_checkpoint) {
  struct calls calls = {0, 0};
  olp_search *search = search_of_rings(&calls), *other = search_of_rings(&calls);
  int32_t reason = 0;
  char warnings[200];
  OK(olp_search_interrupt(search));
  OK(olp_search_run(search, NULL));
  OK(olp_search_reason(search, &reason));
  CHECK(reason == OLP_REASON_INTERRUPT);
  OK(olp_search_add_start(search, 2, NULL, ONES));
  OK(olp_search_add_start(search, 2, INDICES(3, 0), ONES));
  CHECK_CODE(olp_search_add_start(search, ITEMS + 1, NULL, ONES), OLP_ERROR_INDEX);
  OK(olp_search_set_option_double(search, "node_limit", 0));
  OK(olp_search_set_checkpoint(search, "rings.checkpoint"));
  OK(olp_search_run(search, NULL));
  OK(olp_search_warnings(search, sizeof warnings, warnings, NULL));
  CHECK_MENTIONS(warnings, "the start solution is infeasible");
  CHECK_CODE(olp_search_objective(search, number), OLP_ERROR_STATE);
  olp_search_free(search);
  OK(olp_search_resume(other, "rings.checkpoint"));
  CHECK_NUMBER(olp_search_bound(other, number), "52");
  CHECK_NUMBER(olp_search_best_value(other, number), "11");
  finish(other);
}

static int32_t split_first(void *user, olp_search_node *node) {
  int32_t columns[ITEMS];
  double values[ITEMS];
  OK(olp_search_node_fractional_columns(node, ITEMS, columns));
  OK(olp_search_node_doubles(node, ITEMS, values));
  CHECK(values[columns[0]] == 0.5);
  if (++*(int *)user % 2) OK(olp_search_node_split_column(node, columns[0], DOUBLES(0.5)));
  if (*(int *)user % 2 == 0) OK(olp_search_node_split_row(node, 1, columns, ONES, ALL(0), 9));
  return OLP_CONTINUE;
}

static int32_t propose_sixes(void *user, olp_search_node *node) {
  (void)user;
  OK(olp_search_node_propose(node, 8, INDICES(1, 3, 6, 8, 11, 13, 16, 18), ONES));
  return OLP_CONTINUE;
}

static int32_t expect_the_best(void *user, const olp_vector *point, const olp_rational *value) {
  ++*(int *)user;
  CHECK_TEXT(text_of(value), "48");
  CHECK_TEXT(entries_of(point), "1:1 3:1 6:1 8:1 11:1 13:1 16:1 18:1");
  return OLP_CONTINUE;
}

TEST(the_callbacks_branch_propose_and_hear_of_solutions) {
  struct calls calls = {0, 0};
  int splits = 0, solutions = 0;
  olp_search *search = search_of_rings(&calls);
  OK(olp_search_set_branch(search, split_first, &splits));
  OK(olp_search_set_heuristic(search, propose_sixes, NULL));
  OK(olp_search_set_on_solution(search, expect_the_best, &solutions));
  finish(search);
  CHECK(splits >= 2 && solutions == 1);
}

static int32_t misbehave(void *user, olp_search_node *node) {
  const char *how = user;
  if (strcmp(how, "fail") == 0) return olp_search_node_fail(node, "no idea");
  if (strcmp(how, "propose") == 0) olp_search_node_propose(node, 0, NULL, NULL);
  if (strcmp(how, "twice") == 0) olp_search_node_split_column(node, 0, ALL(0));
  if (strcmp(how, "twice") == 0 || strcmp(how, "outside") == 0) olp_search_node_split_column(node, 0, ALL(5));
  return strcmp(how, "abandon") == 0 ? 0 : OLP_CONTINUE;
}

TEST(a_faulty_callback_fails_the_run_and_loses_nothing) {
  struct calls calls = {0, 0};
  struct {
    char how[8];
    int32_t code;
    const char *message;
  } faults[] = {{"fail", OLP_ERROR_CALLBACK, "no idea"},
                {"propose", OLP_ERROR_ORACLE, "only the heuristic"},
                {"twice", OLP_ERROR_ORACLE, "split already"},
                {"outside", OLP_ERROR_ARGUMENT, "does not split"},
                {"abandon", OLP_ERROR_ORACLE, "returned 0"}};
  olp_search *search = search_of_rings(&calls);
  for (size_t k = 0; k < sizeof faults / sizeof *faults; ++k) {
    OK(olp_search_set_branch(search, misbehave, faults[k].how));
    CHECK_CODE(olp_search_run(search, NULL), faults[k].code);
    CHECK_MENTIONS(olp_search_error(search), faults[k].message);
  }
  OK(olp_search_set_branch(search, NULL, NULL));
  finish(search);
}

static int32_t free_the_search(void *user, olp_search_node *node) {
  (void)node;
  olp_search_free(*(olp_search **)user);
  *(olp_search **)user = NULL;
  return OLP_CONTINUE;
}

TEST(a_callback_may_free_its_own_search) {
  struct calls calls = {0, 0};
  int32_t status = 0;
  olp_search *search = search_of_rings(&calls);
  OK(olp_search_set_branch(search, free_the_search, &search));
  OK(olp_search_run(search, &status));
  CHECK(search == NULL && status == OLP_STATUS_STOPPED);
}

TEST(each_thread_needs_its_own_oracle_and_calls_only_that) {
  struct calls calls[3] = {{0, 0}, {0, 0}, {0, 0}};
  olp_search *search = search_of_rings(&calls[0]);
  OK(olp_search_set_option(search, "threads", "2"));
  OK(olp_search_set_thread_callbacks(search, 1, neighbours, &calls[1], NULL, NULL, NULL, NULL, NULL, NULL));
  CHECK_CODE(olp_search_run(search, NULL), OLP_ERROR_STATE);
  CHECK_MENTIONS(olp_search_error(search), "thread 2 of 2 was given no callbacks");
  OK(olp_search_set_thread_callbacks(search, 2, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL));
  CHECK_CODE(olp_search_run(search, NULL), OLP_ERROR_STATE);
  CHECK_MENTIONS(olp_search_error(search), "thread 2 of 2 has no exact oracle");
  OK(olp_search_set_thread_callbacks(search, 2, neighbours, &calls[2], NULL, NULL, NULL, NULL, NULL, NULL));
  finish(search);
  CHECK(calls[1].count > 0 && calls[2].count > 0);
}

/* The caller frees the copy. */
static char *copy_of(const olp_bytes *bytes, int64_t *size) {
  OK(olp_bytes_size(bytes, size));
  char *content = malloc((size_t)*size + 1);
  OK(olp_bytes_copy(bytes, *size, content));
  return content;
}

TEST(another_search_does_all_the_work_on_subtrees) {
  struct calls calls = {0, 0};
  olp_search *search = search_of_rings(&calls), *worker = search_of_rings(&calls);
  olp_bytes *bytes = olp_bytes_new();
  int32_t status = 0, was_merged = 0;
  int64_t size = 0;
  OK(olp_search_set_option(search, "node_limit", "0"));
  OK(olp_search_run(search, &status));
  OK(olp_search_take_subtree(search, 4, 1, bytes));
  OK(olp_search_take_subtree(search, 4, 1, bytes));
  OK(olp_bytes_size(bytes, &size));
  CHECK(size == 0);
  OK(olp_search_recall_subtrees(search));
  for (int turn = 0; turn < 100 && status == OLP_STATUS_STOPPED; ++turn) {
    OK(olp_search_take_subtree(search, 4, 1, bytes));
    char *subtree = copy_of(bytes, &size);
    CHECK_CODE(olp_search_subtree(worker, size - 1, subtree, bytes), OLP_ERROR_STORED_DATA);
    OK(olp_search_subtree(worker, size, subtree, bytes));
    char *result = copy_of(bytes, &size);
    for (int is_first = 1; is_first >= 0; --is_first) {
      OK(olp_search_merge(search, size, result, &was_merged));
      CHECK(was_merged == is_first);
    }
    free(subtree);
    free(result);
    OK(olp_search_status(search, &status));
  }
  CHECK(status == OLP_STATUS_OPTIMAL);
  olp_bytes_free(bytes);
  olp_search_free(worker);
  finish(search);
}
