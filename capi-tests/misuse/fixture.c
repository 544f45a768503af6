/* Valid arguments for every function, chosen by each parameter's type and name. A new function that does not fit them
 * fails the test until it is given an exception here. */
#include <stdio.h>
#include <string.h>

#include "misuse.h"

int is(const char *text, const char *other) { return strcmp(text, other) == 0; }
int has(const char *text, const char *part) { return strstr(text, part) != NULL; }

static int is_one_of(const char *name, const char *const *names) {
  while (*names && !is(name, *names)) ++names;
  return *names != NULL;
}

#define ONE_OF(name, ...) is_one_of(name, (const char *const[]){__VA_ARGS__, NULL})

static void set_up_solver(struct fixture *fixture, const char *function) {
  olp_solver *lp = fixture->solver = quadrant();
  OK(olp_add_row(lp, 2, INDICES(0, 1), INTS(3, 1), NULL, ONES));
  OK(olp_add_pool_rows(lp, 1, 2, STARTS(0, 2), INDICES(0, 1), INTS(1, 3), NULL, INTS(2), NULL, NULL,
                       &fixture->pooled_id));
  if (ONE_OF(function, "olp_get_column_tags", "olp_get_pool_column", "olp_query_tags"))
    OK(olp_set_column_tags(lp, 1, INDICES(0), (const uint64_t[]){7}));
  if (is(function, "olp_solution_crossed")) OK(olp_set_upper_bounds(lp, 1, INDICES(0), INTS(-1)));
  if (ONE_OF(function, "olp_solution_ray", "olp_proof_ray")) {
    OK(olp_set_lower_bounds(lp, 1, INDICES(0), NULL));
    OK(olp_set_sense(lp, OLP_MINIMIZE));
  }
  if (is(function, "olp_solve_standard_form")) {
    OK(olp_load_standard_form(lp, 2, ONES, NULL));
    OK(olp_set_exact_oracle(lp, kite_oracle, NULL, OLP_TAKES_RAYS));
  }
  OK(olp_solve(lp, NULL));
  OK(olp_save_node(lp, &fixture->node));
  OK(olp_solution_proof(lp, &fixture->proof));
}

static void set_up_system(struct fixture *fixture, const char *function) {
  olp_system *cone = fixture->system = olp_system_new();
  OK(olp_system_reset(cone, 2));
  OK(olp_system_add_row(cone, 2, INDICES(0, 1), ONES, ALL(0), NULL, 0));
  if (is(function, "olp_answer_ray"))
    OK(olp_conic_validity(cone, INTS(1, 0), NULL));
  else if (is(function, "olp_answer_value"))
    OK(olp_conic_dual_feasibility(cone, ONES, NULL));
  else if (has(function, "olp_answer_"))
    OK(olp_conic_relative_interior(cone, NULL));
}

static void set_up_audit(struct fixture *fixture) {
  FILE *file = fopen("assumed.vipr", "w");
  fputs("VER 1.0 VAR 2 x y INT 0 OBJ max 2 0 1 1 1 CON 1 0 oracle_0_tag_0 L 0 OBJ RTP range -inf 0 SOL 0 DER 0", file);
  fclose(file);
  OK(olp_audit_vipr(fixture->solver, "assumed.vipr", OLP_TRUST_ORACLE, &fixture->audit));
}

/* The most of three items, no two of which go together. The LP has 1/2 of each. */
static void set_up_search(struct fixture *fixture, const char *function) {
  olp_solver *lp = olp_solver_new();
  OK(olp_set_sense(lp, OLP_MAXIMIZE));
  OK(olp_add_columns(lp, 3, ONES, ALL(0), ONES));
  OK(olp_add_rows(lp, 3, 6, STARTS(0, 2, 4, 6), INDICES(0, 1, 1, 2, 0, 2), ONES, NULL, ONES));
  for (int32_t column = 0; column < 3; ++column) OK(olp_set_integer(lp, column, 1));
  if (is(function, "olp_search_ray")) OK(olp_add_columns(lp, 1, ONES, ALL(0), NULL));
  OK(olp_set_column_tags(lp, 1, INDICES(0), (const uint64_t[]){7}));
  OK(olp_set_option(lp, "cut_rounds", "0"));
  OK(olp_set_option(lp, "heuristics", "false"));
  OK(olp_set_option_int64(lp, "record_proof", is(function, "olp_search_write_proof")));
  OK(olp_search_new(lp, &fixture->search));
  olp_solver_free(lp);
  fixture->bytes = olp_bytes_new();
}

void advance_search(struct fixture *fixture, const char *function) {
  const int needs_subtree = has(function, "olp_bytes_") || ONE_OF(function, "olp_search_subtree", "olp_search_merge");
  if (fixture->search == NULL || is(function, "olp_search_set_objective_step")) return;
  if (needs_subtree) OK(olp_search_set_option(fixture->search, "node_limit", "0"));
  OK(olp_search_run(fixture->search, NULL));
  if (!needs_subtree) return;
  OK(olp_search_take_subtree(fixture->search, 1, 1, fixture->bytes));
  for (int turn = 0; turn <= is(function, "olp_search_merge"); ++turn) {
    if (turn > 0) OK(olp_search_subtree(fixture->search, fixture->content_length, fixture->content, fixture->bytes));
    OK(olp_bytes_size(fixture->bytes, &fixture->content_length));
    OK(olp_bytes_copy(fixture->bytes, MOST_BYTES, fixture->content));
  }
}

void set_up(struct fixture *fixture, const char *function) {
  memset(fixture, 0, sizeof *fixture);
  set_up_solver(fixture, function);
  set_up_system(fixture, function);
  if (has(function, "olp_audit_")) set_up_audit(fixture);
  if (has(function, "olp_search_") || has(function, "olp_bytes_") || is(function, "olp_query_bounds"))
    set_up_search(fixture, function);
  fixture->rational = olp_rational_new();
  fixture->vector = olp_vector_new();
  OK(olp_rational_set_int64(fixture->rational, 22, 7));
  OK(olp_system_get_row(fixture->system, 0, fixture->vector, NULL, NULL));
}

void tear_down(struct fixture *fixture) {
  olp_solver_free(fixture->solver);
  olp_system_free(fixture->system);
  olp_search_free(fixture->search);
  olp_bytes_free(fixture->bytes);
  olp_node_free(fixture->node);
  olp_proof_free(fixture->proof);
  olp_audit_free(fixture->audit);
  olp_rational_free(fixture->rational);
  olp_vector_free(fixture->vector);
}

void write_files(void) {
  struct fixture fixture;
  set_up(&fixture, "olp_search_resume");
  OK(olp_write_model(fixture.solver, "in.lp", OLP_FORMAT_AUTO, 0));
  OK(olp_write_basis(fixture.solver, "in.bas"));
  OK(olp_write_vipr(fixture.solver, "in.vipr"));
  OK(olp_search_write_checkpoint(fixture.search, "in.checkpoint"));
  tear_down(&fixture);
}

static const char model_text[] = "min\n x\nst\n c: x >= 1\nend\n";

static int64_t valid_integer(const struct fixture *fixture, const char *function, const char *name) {
  if (has(name, "capacity")) return is(function, "olp_bytes_copy") ? MOST_BYTES : OUTPUT_WORDS;
  if (is(name, "length") && fixture->content_length > 0) return fixture->content_length;
  if (is(function, "olp_basis_inverse_column") && is(name, "kind")) return OLP_ROW;
  if (ONE_OF(name, "entering_kind", "leaving_kind")) return is(name, "leaving_kind") ? OLP_COLUMN : OLP_ROW;
  if (ONE_OF(name, "entering_index", "leaving_index")) return 0;
  if (is(name, "leaving_status")) return OLP_AT_LOWER;
  if (is(name, "kind")) return has(function, "tableau") || has(function, "inverse") ? OLP_COLUMN : OLP_ROW;
  if (is(name, "sense")) return OLP_MINIMIZE;
  if (is(name, "matrix")) return OLP_MATRIX_ROWS;
  if (is(name, "rounding")) return OLP_ROUND_UP;
  if (is(name, "bits")) return 63;
  if (is(name, "id")) return fixture->pooled_id;
  if (is(name, "flags") && ONE_OF(function, "olp_verify_vipr", "olp_audit_vipr")) return OLP_WITH_ORACLE_ROWS;
  if (is(name, "flags") && is(function, "olp_offer_add")) return OLP_INTEGER;
  if (is(name, "length") && is(function, "olp_read_model_bytes")) return sizeof model_text - 1;
  if (ONE_OF(name, "column_count", "dimension")) return 2;
  return ONE_OF(name, "index", "place", "row", "column", "first", "flags", "format", "max_bytes") ? 0 : 1;
}

static const char *valid_text(const char *function, const char *name) {
  if (is(name, "bytes")) return model_text;
  if (is(name, "path") && has(function, "write")) return "out.lp";
  if (is(name, "path") && is(function, "olp_search_resume")) return "in.checkpoint";
  if (is(name, "path")) return has(function, "basis") ? "in.bas" : has(function, "vipr") ? "in.vipr" : "in.lp";
  if (is(name, "name") && has(function, "search") && has(function, "progress")) return "nodes";
  if (is(name, "name")) return has(function, "option") ? "iteration_limit" : "iterations";
  return "5";
}

static const void *valid_input(const struct fixture *fixture, const char *function, const char *type,
                               const char *name) {
  static const int64_t ones[] = {1, 1}, starts[] = {0, 1};
  static const int32_t zeros[] = {0, 0}, statuses[] = {OLP_BASIC, OLP_AT_LOWER};
  static const olp_numbers numbers = {OLP_INT64, ones}, zero = {OLP_INT32, zeros};
  if (has(type, "olp_numbers")) return has(function, "_split_") && !is(name, "values") ? &zero : &numbers;
  if (is(name, "bytes") && fixture->content_length > 0) return fixture->content;
  if (has(type, "char")) return valid_text(function, name);
  if (has(name, "starts") || is(function, "olp_pivot_in")) return starts;
  if (has(name, "ids")) return &fixture->pooled_id;
  if (has(type, "int32_t")) return is(function, "olp_set_basis") ? statuses : zeros;
  return ones;
}

static const void *valid_pointer(struct fixture *fixture, const struct function *function, int place) {
  const char *type = function->parameters[place].type;
  if (has(type, "**")) return fixture->outputs[place];
  if (has(type, "olp_solver")) return fixture->solver;
  if (has(type, "olp_system")) return fixture->system;
  if (has(type, "olp_search_node")) return fixture->search_node;
  if (has(type, "olp_search_progress")) return fixture->search_progress;
  if (has(type, "olp_search")) return fixture->search;
  if (has(type, "olp_bytes")) return fixture->bytes;
  if (has(type, "olp_node")) return fixture->node;
  if (has(type, "olp_proof")) return fixture->proof;
  if (has(type, "olp_audit")) return fixture->audit;
  if (has(type, "olp_rational")) return fixture->rational;
  if (has(type, "olp_vector")) return fixture->vector;
  if (has(type, "olp_query")) return fixture->query;
  if (has(type, "olp_cuts")) return fixture->cuts;
  if (has(type, "olp_offer")) return fixture->offer;
  if (has(type, "olp_entries")) return fixture->entries;
  if (has(type, "olp_progress")) return fixture->progress;
  CHECK(!has(type, "olp_") || has(type, "olp_numbers"));
  if (!has(type, "const")) return fixture->outputs[place];
  return valid_input(fixture, function->name, type, function->parameters[place].name);
}

union argument valid_argument(struct fixture *fixture, const struct function *function, int place) {
  const struct parameter *parameter = &function->parameters[place];
  union argument argument;
  if (has(parameter->type, "*")) {
    argument.pointer = (void *)valid_pointer(fixture, function, place);
  } else if (has(parameter->type, "_fn")) {
    argument.function = NULL;
  } else if (is(parameter->type, "double")) {
    argument.real = 1;
  } else {
    argument.integer = valid_integer(fixture, function->name, parameter->name);
  }
  return argument;
}

int32_t valid_result(const char *function) {
  return has(function, "_verdict") ? OLP_ACCEPT : has(function, "_fail") ? OLP_ERROR_CALLBACK : OLP_OK;
}

int takes(const char *function, const char *name, int64_t value) {
  if (ONE_OF(name, "numerator", "denominator", "negative", "is_integer", "tag", "factor")) return 1;
  if (value < 0) return 0;
  if (is(function, "olp_vector_get")) return 1;
  return has(name, "capacity") || ONE_OF(name, "bits", "iteration_limit", "max_bytes", "value", "nodes", "ways");
}
