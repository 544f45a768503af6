/* A description of any function of the header, and a valid call of it on a fresh set of handles. */
#ifndef MISUSE_H
#define MISUSE_H

#include "values.h"

enum { MOST_PARAMETERS = 16, OUTPUT_WORDS = 64, MOST_BYTES = 8 * OUTPUT_WORDS };

union argument {
  int64_t integer;
  double real;
  void *pointer;
  void (*function)(void);
};

struct parameter {
  /* NULL after the last one. */
  const char *type;
  const char *name;
  /* What the header's comment says. */
  int may_be_null;
};

struct function {
  const char *name;
  const char *result;
  /* Gives the function's code, or OLP_OK if it returns none. */
  int32_t (*call)(const union argument *arguments);
  struct parameter parameters[MOST_PARAMETERS];
};

struct fixture {
  olp_solver *solver;
  olp_system *system;
  olp_node *node;
  olp_proof *proof;
  olp_audit *audit;
  olp_rational *rational;
  olp_vector *vector;
  int64_t pooled_id;
  /* Only for the functions that need a search. The bytes are a subtree, or its result if that is to be merged. */
  olp_search *search;
  olp_bytes *bytes;
  char content[MOST_BYTES];
  int64_t content_length;
  /* Set while a callback runs, and left behind by it. */
  const olp_query *query;
  olp_cuts *cuts;
  olp_offer *offer;
  olp_entries *entries;
  const olp_progress *progress;
  olp_search_node *search_node;
  const olp_search_progress *search_progress;
  /* Room for each plain output. */
  int64_t outputs[MOST_PARAMETERS][OUTPUT_WORDS];
};

int is(const char *text, const char *other);
int has(const char *text, const char *part);

/* Writes the files that the reading functions are given. */
void write_files(void);
/* Handles in a state in which `function` succeeds. */
void set_up(struct fixture *fixture, const char *function);
/* Runs the search as far as `function` needs. */
void advance_search(struct fixture *fixture, const char *function);
void tear_down(struct fixture *fixture);
union argument valid_argument(struct fixture *fixture, const struct function *function, int place);
/* What the call with valid arguments returns. */
int32_t valid_result(const char *function);
/* Whether an integer parameter takes this value, which most would refuse. */
int takes(const char *function, const char *name, int64_t value);

#endif
