// A client of QSopt_ex that makes the calls of TOPCOM, GAP's interface and python-qsoptex, and prints what it is told.
// It builds on QSopt_ex too, which must print the same. Every optimum here is unique, and so are its duals.
#include <qsopt_ex/QSopt_ex.h>

#define DONE(call) ((call) == 0 ? (void)0 : (printf("failed: %s\n", #call), exit(1)))
#define INTS(...) ((int[]){__VA_ARGS__})
#define INPUT(text) ((const mpq_t *)list(text))

// Up to sixteen rationals from text. The last sixteen lists stay valid.
static mpq_t *list(const char *text) {
  static mpq_t lists[16][16];
  static int next;
  mpq_t *values = lists[next % 16];
  char word[200];
  for (int k = 0, length; k < 16; k++) {
    if (next < 16) mpq_init(values[k]);
    if (sscanf(text, "%199s%n", word, &length) != 1) continue;
    text += length;
    if (strstr(word, "inf")) {
      mpq_set(values[k], *word == '-' ? mpq_ILL_MINDOUBLE : mpq_INFTY);
    } else {
      mpq_set_str(values[k], word, 10);
    }
  }
  next++;
  return values;
}

static void print(const char *name, mpq_t *values, int count) {
  printf("  %s:", name);
  for (int k = 0; k < count; k++) gmp_printf(" %Qd", values[k]);
  puts("");
}

static void solve(const char *title, mpq_QSprob p, QSbasis *basis) {
  const int columns = mpq_QSget_colcount(p), rows = mpq_QSget_rowcount(p);
  mpq_t *value = list(""), *x = list(""), *y = list(""), *slack = list(""), *rc = list("");
  int status, kept;
  // GAP resets this field, and passes 0 as the method.
  p->qstatus = QS_LP_UNSOLVED;
  DONE(QSexact_solver(p, x, y, basis, basis ? DUAL_SIMPLEX : 0, &status));
  printf("%s: %d columns, %d rows, status %d\n", title, columns, rows, status);
  if (status != QS_LP_OPTIMAL) return;
  print("x and slacks", x, columns + rows);
  print("y", y, rows);
  DONE(mpq_QSget_status(p, &kept) || kept != status || p->qstatus != status);
  DONE(mpq_QSget_solution(p, NULL, NULL, NULL, slack, rc));
  DONE(mpq_QSget_objval(p, value) || mpq_QSget_x_array(p, x = list("")) || mpq_QSget_pi_array(p, y = list("")));
  print("value", value, 1);
  print("x", x, columns);
  print("pi", y, rows);
  print("slack", slack, rows);
  print("rc", rc, columns);
  if (basis) printf("  basis: %.*s %.*s\n", basis->nstruct, basis->cstat, basis->nrows, basis->rstat);
}

static void count_message(const char *message, void *count) { *(int *)count += *message != 0; }

int main(void) {
  int messages = 0, index, value;
  QSexactStart();
  QSexact_set_precision(128);
  QSlog_set_handler(count_message, &messages);

  char senses[] = "GLL";
  mpq_QSprob p = mpq_QSload_prob("example", 2, 3, INTS(3, 3), INTS(0, 3), INTS(0, 1, 2, 0, 1, 2), list("1 1 1 1 -1 2"),
                                 QS_MIN, list("1/3 3"), list("4 1 20"), senses, list("0 -inf"), list("inf 100"),
                                 (const char *[]){"a", "b"}, NULL);
  QSbasis *basis = calloc(1, sizeof *basis);
  solve("loaded", p, basis);
  DONE(mpq_QSchange_coef(p, 1, 0,
                         *list("100000000000000000000000000000000000003/100000000000000000000000000000000000000")));
  solve("a long coefficient, from the basis", p, basis);
  DONE(mpq_QSadd_row(p, 1, INTS(0), INPUT("1"), INPUT("50"), 'L', NULL));
  solve("a loose row, from a basis without it", p, basis);
  mpq_QSfree_basis(basis);
  mpq_t *kept = list("");
  DONE(mpq_QSdelete_row(p, 3) || mpq_QSchange_objsense(p, QS_MIN) || mpq_QSget_status(p, NULL));
  DONE(mpq_QSget_status(p, &value) || mpq_QSget_x_array(p, kept));
  printf("without the loose row, unsolved: status %d\n", value);
  print("x", kept, 2);
  DONE(mpq_QSchange_objsense(p, QS_MAX));
  solve("maximised", p, NULL);

  DONE(mpq_QSnew_col(p, *list("2"), *list("-1/2"), *list("7"), "c"));
  DONE(mpq_QSadd_row(p, 2, INTS(2, 1), INPUT("1 1/7"), INPUT("5"), 'E', "tie"));
  solve("grown", p, NULL);
  DONE(mpq_QSget_row_index(p, "tie", &index) || mpq_QSchange_rhscoef(p, index, *list("20")));
  solve("infeasible", p, NULL);
  DONE(mpq_QSchange_sense(p, index, 'L') || mpq_QSchange_objcoef(p, 0, *list("5")));
  DONE(mpq_QSwrite_prob(p, "example.mps", "MPS"));
  FILE *file = fopen("example.lp", "w");
  DONE(mpq_QSwrite_prob_file(p, file, "LP") || fclose(file));
  mpq_QSfree_prob(p);
  p = mpq_QSread_prob("example.lp", "LP");
  solve("from an LP file", p, NULL);
  mpq_QSfree_prob(p);
  p = mpq_QSread_prob("example.mps", "MPS");
  DONE(mpq_QSget_column_index(p, "c", &index) || mpq_QSdelete_col(p, index) || mpq_QSdelete_row(p, 0));
  DONE(mpq_QSget_row_index(p, "tie", &index) || mpq_QSget_column_index(p, "c", &value));
  printf("tie is row %d, and c is column %d\n", index, value);
  solve("from an MPS file, shrunk", p, NULL);
  mpq_QSfree_prob(p);

  p = mpq_QScreate_prob("open", QS_MAX);
  DONE(mpq_QSnew_col(p, *list("1"), mpq_NINFTY, mpq_INFTY, NULL) ||
       mpq_QSadd_row(p, 1, INTS(0), INPUT("1"), INPUT("0"), 'G', NULL));
  solve("unbounded", p, NULL);
  DONE(mpq_QSset_param(p, QS_PARAM_SIMPLEX_MAX_ITERATIONS, 9) ||
       mpq_QSget_param(p, QS_PARAM_SIMPLEX_MAX_ITERATIONS, &value));
  messages = 0;
  const int failed = mpq_QSchange_objcoef(p, 1, *list("1")) != 0;
  printf("limit %d; a bad index fails: %d, with a message: %d\n", value, failed, messages > 0);
  mpq_QSfree_prob(p);
  QSexactClear();
  return 0;
}
