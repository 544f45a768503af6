/* Misuses every function of the header, whose list is generated from it: one argument or one circumstance at a time,
 * starting from a call that is shown to succeed. */
#include "misuse.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "functions.inc"

#define EACH_FUNCTION(f) for (const struct function *f = functions; f < functions + sizeof functions / sizeof *f; ++f)
#define EACH_PARAMETER(f, place) for (int place = 0; f->parameters[place].type; ++place)

enum moment {
  PLAINLY,
  /* The callbacks of a solver. */
  IN_ORACLE,
  IN_PRICER,
  IN_ENTRIES,
  IN_PROGRESS,
  IN_LOG,
  IN_SYSTEM_ORACLE,
  /* The callbacks of a search. */
  IN_SEARCH_ORACLE,
  IN_BRANCH,
  IN_HEURISTIC,
  IN_SEARCH_PROGRESS,
  /* The function's usual callback has returned. */
  AFTER_CALLBACK,
  AFTER_A_CHANGE
};

/* As an expected result: any code but OLP_OK. */
enum { ANY_ERROR = INT32_MAX, UNTOUCHED = 0x5a };

struct trial {
  const struct function *function;
  enum moment moment;
  /* The argument to replace, or -1. */
  int place;
  union argument argument;
  int32_t expected;
  struct fixture fixture;
  int was_made;
};

static const char *first_type(const struct function *f) { return f->parameters[0].type ? f->parameters[0].type : ""; }
static int returns_code(const struct function *f) { return is(f->result, "int32_t"); }

/* Where the function is meant to be called. */
static enum moment usual_moment(const struct function *f) {
  if (is(f->name, "olp_query_bounds")) return IN_SEARCH_ORACLE;
  if (has(first_type(f), "olp_search_node")) return has(f->name, "propose") ? IN_HEURISTIC : IN_BRANCH;
  if (has(first_type(f), "olp_search_progress")) return IN_SEARCH_PROGRESS;
  if (has(first_type(f), "olp_query") || has(first_type(f), "olp_cuts")) return IN_ORACLE;
  if (has(first_type(f), "olp_offer")) return IN_PRICER;
  if (has(first_type(f), "olp_entries")) return IN_ENTRIES;
  return has(first_type(f), "olp_progress") ? IN_PROGRESS : PLAINLY;
}

static int is_lent(const struct function *f) {
  const enum moment usual = usual_moment(f);
  return (usual >= IN_ORACLE && usual <= IN_ENTRIES) || (usual >= IN_SEARCH_ORACLE && usual <= IN_HEURISTIC);
}

static void expect(const struct trial *trial, int holds, const char *what, int32_t code) {
  char text[256];
  snprintf(text, sizeof text, "%s, moment %d, argument %s = %lld, result %d: \"%s\"", trial->function->name,
           (int)trial->moment, trial->place < 0 ? "none" : trial->function->parameters[trial->place].name,
           (long long)trial->argument.integer, code, what);
  check_that(holds, text, __FILE__, __LINE__);
}

/* NULL if the first argument is no handle. */
static const char *message_on(const char *type, const void *handle) {
  if (has(type, "olp_solver")) return olp_solver_error(handle);
  if (has(type, "olp_system")) return olp_system_error(handle);
  if (has(type, "olp_search_node")) return olp_search_node_error(handle);
  if (has(type, "olp_search *")) return olp_search_error(handle);
  if (has(type, "olp_bytes")) return olp_bytes_error(handle);
  if (has(type, "olp_proof")) return olp_proof_error(handle);
  if (has(type, "olp_audit")) return olp_audit_error(handle);
  if (has(type, "olp_rational")) return olp_rational_error(handle);
  if (has(type, "olp_vector")) return olp_vector_error(handle);
  if (has(type, "olp_query")) return olp_query_error(handle);
  if (has(type, "olp_offer")) return olp_offer_error(handle);
  if (has(type, "olp_entries")) return olp_entries_error(handle);
  return has(type, "olp_cuts") ? olp_cuts_error(handle) : NULL;
}

/* All that a failed call must leave alone, as far as it can be read at this moment. */
static void describe(const struct fixture *fixture, enum moment moment, char text[512]) {
  int64_t revision = 0, rows = 0, cuts = 0;
  if (moment < IN_ORACLE || moment > IN_LOG) OK(olp_get_revision(fixture->solver, &revision));
  if (moment != IN_SYSTEM_ORACLE) OK(olp_system_get_row_count(fixture->system, &rows));
  if (moment == IN_ORACLE) OK(olp_cuts_count(fixture->cuts, &cuts));
  if (moment == IN_PRICER) OK(olp_offer_count(fixture->offer, &cuts));
  snprintf(text, 256, "%d %d %d %s", (int)revision, (int)rows, (int)cuts, model_of(fixture->solver));
  strcat(text, text_of(fixture->rational));
  strcat(text, entries_of(fixture->vector));
}

static void free_new_handles(const struct trial *trial, const union argument *arguments) {
  EACH_PARAMETER(trial->function, place) {
    const char *type = trial->function->parameters[place].type;
    void *handle = NULL;
    if (has(type, "**")) memcpy(&handle, arguments[place].pointer, sizeof handle);
    if (is(type, "olp_solver **")) olp_solver_free(handle);
    if (is(type, "olp_system **")) olp_system_free(handle);
    if (is(type, "olp_search **")) olp_search_free(handle);
    if (is(type, "olp_proof **")) olp_proof_free(handle);
    if (is(type, "olp_audit **")) olp_audit_free(handle);
    if (is(type, "olp_node **")) olp_node_free(handle);
  }
}

static void make_call(struct trial *trial) {
  static unsigned char untouched[sizeof trial->fixture.outputs];
  const struct function *f = trial->function;
  union argument arguments[MOST_PARAMETERS] = {{0}};
  char before[512], after[512];
  if (trial->was_made++) return;
  EACH_PARAMETER(f, place)
  arguments[place] = place == trial->place ? trial->argument : valid_argument(&trial->fixture, f, place);
  memset(untouched, UNTOUCHED, sizeof untouched);
  memcpy(trial->fixture.outputs, untouched, sizeof untouched);
  describe(&trial->fixture, trial->moment, before);

  const int32_t code = f->call(arguments);
  expect(trial, trial->expected == ANY_ERROR ? code < 0 : code == trial->expected, "the result is the expected one",
         code);
  expect(trial, code != OLP_ERROR_PANIC && code != OLP_ERROR_INTERNAL, "the library blames the caller", code);
  if (code >= 0) {
    free_new_handles(trial, arguments);
    return;
  }
  const char *message = message_on(first_type(f), arguments[0].pointer);
  expect(trial, message == NULL || message[0] != 0, "there is a message", code);
  expect(trial, memcmp(trial->fixture.outputs, untouched, sizeof untouched) == 0, "the outputs are untouched", code);
  describe(&trial->fixture, trial->moment, after);
  expect(trial, is(before, after), "the handles are unchanged", code);
}

static int32_t in_oracle(void *user, const olp_query *query, olp_cuts *cuts) {
  struct trial *trial = user;
  trial->fixture.query = query;
  trial->fixture.cuts = cuts;
  if (trial->moment != AFTER_CALLBACK) make_call(trial);
  return OLP_STOP;
}

/* It is shown duals, never a ray. The column that it offers makes the solver ask for entries. */
static int32_t in_pricer(void *user, const olp_query *duals, olp_offer *offer) {
  struct trial *trial = user;
  trial->fixture.query = duals;
  trial->fixture.offer = offer;
  if (trial->moment == IN_PRICER) make_call(trial);
  if (trial->moment != IN_PRICER) OK(olp_offer_add(offer, 99, ALL(0), NULL, 0, NULL, NULL, 0));
  return OLP_STOP;
}

static int32_t in_entries(void *user, olp_entries *entries) {
  struct trial *trial = user;
  trial->fixture.entries = entries;
  if (trial->moment == IN_ENTRIES) make_call(trial);
  return OLP_CONTINUE;
}

static int32_t in_progress(void *user, const olp_progress *progress) {
  ((struct trial *)user)->fixture.progress = progress;
  make_call(user);
  return OLP_STOP;
}

static void in_log(void *user, const char *line) {
  (void)line;
  make_call(user);
}

static int32_t in_node(void *user, olp_search_node *node) {
  struct trial *trial = user;
  trial->fixture.search_node = node;
  if (trial->moment != AFTER_CALLBACK) make_call(trial);
  return OLP_CONTINUE;
}

static int32_t in_search_progress(void *user, const olp_search_progress *progress) {
  ((struct trial *)user)->fixture.search_progress = progress;
  make_call(user);
  return OLP_STOP;
}

static int32_t run_search(struct trial *trial, enum moment callback) {
  olp_search *search = trial->fixture.search;
  if (callback == IN_SEARCH_ORACLE) OK(olp_search_set_exact_oracle(search, in_oracle, trial, 0));
  if (callback == IN_BRANCH) OK(olp_search_set_branch(search, in_node, trial));
  if (callback == IN_HEURISTIC) OK(olp_search_set_heuristic(search, in_node, trial));
  if (callback == IN_SEARCH_PROGRESS) OK(olp_search_set_progress(search, in_search_progress, trial));
  OK(olp_search_set_option(search, "reliability", "0"));
  return olp_search_run(search, NULL);
}

static int32_t run_solver(struct trial *trial, enum moment callback) {
  olp_solver *lp = trial->fixture.solver;
  OK(olp_set_bounds(lp, 2, INDICES(0, 1), ALL(0), ONES));
  OK(olp_set_sense(lp, OLP_MAXIMIZE));
  if (callback == IN_PROGRESS) OK(olp_set_progress(lp, in_progress, trial));
  if (callback == IN_LOG) OK(olp_set_log(lp, in_log, trial));
  if (callback == IN_PRICER || callback == IN_ENTRIES) {
    OK(olp_set_float_pricer(lp, in_pricer, trial));
    OK(olp_set_entries(lp, in_entries, trial));
  } else {
    const int is_tried = callback == IN_ORACLE;
    OK(olp_set_exact_oracle(lp, is_tried ? in_oracle : kite_oracle, is_tried ? trial : NULL, 0));
  }
  return olp_solve(lp, NULL);
}

static void run(const struct function *f, enum moment moment, int place, union argument argument, int32_t expected) {
  static struct trial trial;
  trial = (struct trial){.function = f, .moment = moment, .place = place, .argument = argument, .expected = expected};
  set_up(&trial.fixture, f->name);
  olp_solver *lp = trial.fixture.solver;
  if (moment == IN_SYSTEM_ORACLE) {
    OK(olp_system_set_oracle(trial.fixture.system, in_oracle, &trial));
    OK(olp_conic_feasibility(trial.fixture.system, NULL));
  } else if (moment == AFTER_A_CHANGE) {
    OK(olp_set_constant(lp, ONES));
    OK(olp_system_add_row(trial.fixture.system, 1, INDICES(0), ONES, ALL(0), NULL, 0));
  } else if (moment == PLAINLY) {
    advance_search(&trial.fixture, f->name);
  } else {
    const enum moment callback = moment == AFTER_CALLBACK ? usual_moment(f) : moment;
    const int32_t code = callback >= IN_SEARCH_ORACLE ? run_search(&trial, callback) : run_solver(&trial, callback);
    const int is_on_its_handle = is_lent(f) && moment != AFTER_CALLBACK && place != 0;
    const int must_fail = is_on_its_handle && (expected < 0 || expected == ANY_ERROR);
    expect(&trial, (code != OLP_OK) == must_fail, "the solve fails just when a call on a lent handle did", code);
  }
  if (moment == PLAINLY || moment == AFTER_CALLBACK || moment == AFTER_A_CHANGE) make_call(&trial);
  expect(&trial, trial.was_made, "the callback was reached", 0);
  tear_down(&trial.fixture);
}

static void run_with(const struct function *f, int place, union argument argument, int32_t expected) {
  run(f, usual_moment(f), place, argument, returns_code(f) ? expected : OLP_OK);
}

static void run_at(const struct function *f, enum moment moment, int32_t expected) {
  run(f, moment, -1, (union argument){0}, returns_code(f) ? expected : OLP_OK);
}

static int frees(const struct function *f) { return has(f->name, "_free"); }

TEST(the_calls_that_are_misused_below_are_valid_as_they_stand) {
  write_files();
  EACH_FUNCTION(f) {
    if (!frees(f)) run_at(f, usual_moment(f), is(f->name, "olp_version") ? OLP_VERSION_NUMBER : valid_result(f->name));
  }
}

TEST(a_null_pointer_is_refused_unless_the_header_allows_it) {
  write_files();
  EACH_FUNCTION(f) EACH_PARAMETER(f, place) {
    const struct parameter *p = &f->parameters[place];
    const int is_text_output = is(p->name, "buffer") || (place > 0 && is(p[-1].name, "buffer"));
    const int is_allowed = p->may_be_null || is_text_output || is(p->name, "user");
    if (has(p->type, "_fn")) CHECK(p->may_be_null);
    if (has(p->type, "*"))
      run_with(f, place, (union argument){.pointer = NULL}, is_allowed ? valid_result(f->name) : OLP_ERROR_NULL);
  }
}

TEST(a_misaligned_array_is_refused) {
  static int64_t room[OUTPUT_WORDS + 1];
  write_files();
  EACH_FUNCTION(f) EACH_PARAMETER(f, place) {
    const char *type = f->parameters[place].type;
    if (is(f->name, "olp_answer_witness") && place == 2) continue; /* It is empty, so nothing is written. */
    if (has(type, "_t *") || has(type, "double *"))
      run_with(f, place, (union argument){.pointer = (char *)room + 1}, OLP_ERROR_ARGUMENT);
  }
}

TEST(bad_lengths_indices_and_constants_are_refused) {
  write_files();
  EACH_FUNCTION(f) EACH_PARAMETER(f, place) {
    const struct parameter *p = &f->parameters[place];
    const int is_wide = is(p->type, "int64_t");
    const int64_t values[] = {-1, is_wide ? INT64_MIN : INT32_MIN, is_wide ? INT64_MAX : INT32_MAX};
    for (int k = 0; k < 3 && (is_wide || is(p->type, "int32_t")); ++k) {
      run_with(f, place, (union argument){.integer = values[k]},
               takes(f->name, p->name, values[k]) ? OLP_OK : ANY_ERROR);
    }
    /* There is one case of nothing to write: the witness is empty. */
    if (has(p->name, "capacity") && !is(f->name, "olp_answer_witness")) {
      run_with(f, place, (union argument){.integer = 0}, OLP_ERROR_CAPACITY);
    }
  }
}

TEST(bad_entries_of_arrays_are_refused) {
  static int32_t narrow[][2] = {{-1, -1}, {9, 9}, {INT32_MAX, INT32_MAX}};
  static int64_t wide[][2] = {{-1, -1}, {9, 9}, {INT64_MAX, INT64_MAX}};
  EACH_FUNCTION(f) EACH_PARAMETER(f, place) for (int k = 0; k < 3; ++k) {
    const char *type = f->parameters[place].type;
    if (is(type, "const int32_t *")) run_with(f, place, (union argument){.pointer = narrow[k]}, ANY_ERROR);
    if (is(type, "const int64_t *")) run_with(f, place, (union argument){.pointer = wide[k]}, ANY_ERROR);
  }
}

TEST(bad_numbers_are_refused) {
  struct {
    olp_numbers view;
    int32_t code;
  } cases[] = {{{0, "x"}, OLP_ERROR_ARGUMENT},         {{OLP_DOUBLE, NULL}, OLP_ERROR_NULL},
               {*DOUBLES(NAN, NAN), OLP_ERROR_NUMBER}, {*FRACTIONS(0, 0, 0, 0), OLP_ERROR_NUMBER},
               {*TEXTS("1..2", ""), OLP_ERROR_NUMBER}, {*TEXTS("1e9999999", ""), OLP_ERROR_TOO_LARGE}};
  EACH_FUNCTION(f) EACH_PARAMETER(f, place) {
    const char *type = f->parameters[place].type;
    if (is(type, "double")) run_with(f, place, (union argument){.real = NAN}, ANY_ERROR);
    for (size_t k = 0; has(type, "olp_numbers") && k < sizeof cases / sizeof *cases; ++k) {
      run_with(f, place, (union argument){.pointer = &cases[k].view}, cases[k].code);
    }
  }
}

TEST(text_that_means_nothing_is_refused) {
  static char nonsense[MOST_BYTES] = "no such folder/\xff, and then some more bytes than any length";
  EACH_FUNCTION(f) EACH_PARAMETER(f, place) {
    if (is(f->name, "olp_search_set_checkpoint")) continue; /* The run opens the file. */
    if (is(f->parameters[place].type, "const char *"))
      run_with(f, place, (union argument){.pointer = nonsense}, ANY_ERROR);
  }
}

/* The calls that read the columns, explicit rows and objective. */
static int reads_the_model(const struct function *f) {
  static const char names[] =
      "column_count row_count nonzero_count sense constant cost bounds sides row column coefficient name integer ";
  char word[64];
  snprintf(word, sizeof word, "%s ", f->name + strlen("olp_get_"));
  return (has(f->name, "olp_get_") && has(names, word)) || has(f->name, "olp_delta_");
}

TEST(a_callback_may_only_interrupt_and_read_the_model_of_its_own_handle) {
  write_files();
  EACH_FUNCTION(f) {
    const int32_t expected = has(f->name, "interrupt") || reads_the_model(f) ? OLP_OK : OLP_ERROR_STATE;
    if (frees(f)) continue;
    if (has(first_type(f), "olp_system")) run_at(f, IN_SYSTEM_ORACLE, expected);
    if (has(first_type(f), "olp_search *")) run_at(f, IN_BRANCH, expected);
    if (!has(first_type(f), "olp_solver")) continue;
    run_at(f, IN_ORACLE, expected);
    run_at(f, IN_PRICER, expected);
    run_at(f, IN_ENTRIES, expected);
    run_at(f, IN_PROGRESS, expected);
    run_at(f, IN_LOG, expected);
  }
}

TEST(a_lent_handle_is_refused_once_its_call_has_ended) {
  EACH_FUNCTION(f) if (is_lent(f)) run_at(f, AFTER_CALLBACK, OLP_ERROR_STATE);
}

TEST(no_part_of_an_answer_can_be_read_after_a_change) {
  EACH_FUNCTION(f) {
    const int reads_answer = has(f->name, "olp_solution_") || (has(f->name, "olp_answer_") && !has(f->name, "witness"));
    const int is_exact_tableau = has(f->name, "inverse") || (has(f->name, "tableau") && !has(f->name, "doubles"));
    if (reads_answer || is_exact_tableau || is(f->name, "olp_write_vipr")) {
      run_at(f, AFTER_A_CHANGE, OLP_ERROR_STATE);
    }
  }
}
