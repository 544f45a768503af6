/* QSopt_ex's interface for rationals, on oraclelp. SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * A function that returns `int` gives 0 on success, unless it gives a count. One that fails gives 1 or NULL, writes its
 * cause on standard error, and changes nothing. */
#ifndef ORACLELP_QSOPT_EX_H
#define ORACLELP_QSOPT_EX_H

/* Clients count on getting these from here. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* After stdio.h, so that it declares its functions on files. */
#include <gmp.h>

#ifdef __cplusplus
extern "C" {
#endif

/* qsopt.h has the same, since each header must serve when it is copied alone. */
#ifndef ORACLELP_QS_CONSTANTS
#define ORACLELP_QS_CONSTANTS

/* Objective senses. */
#define QS_MIN 1
#define QS_MAX (-1)

/* Statuses of an LP. */
#define QS_LP_OPTIMAL 1
#define QS_LP_INFEASIBLE 2
#define QS_LP_UNBOUNDED 3
#define QS_LP_ITER_LIMIT 4
#define QS_LP_TIME_LIMIT 5
#define QS_LP_UNSOLVED 6
#define QS_LP_ABORTED 7
#define QS_LP_NUMERR 8 /* never given */
#define QS_LP_OBJ_LIMIT 9
#define QS_LP_MODIFIED 100
#define QS_LP_CHANGE_PREC 1024 /* never given */

/* Basis statuses. A row's is that of its slack, so LOWER means tight, and only a range can be UPPER. */
#define QS_COL_BSTAT_LOWER '0'
#define QS_COL_BSTAT_BASIC '1'
#define QS_COL_BSTAT_UPPER '2'
#define QS_COL_BSTAT_FREE '3'
#define QS_ROW_BSTAT_LOWER '0'
#define QS_ROW_BSTAT_BASIC '1'
#define QS_ROW_BSTAT_UPPER '2'

/* Parameters. Those for pricing and scaling are kept and given back, and the solver makes its own choice. */
#define QS_PARAM_PRIMAL_PRICING 0
#define QS_PARAM_DUAL_PRICING 2
#define QS_PARAM_SIMPLEX_DISPLAY 4
#define QS_PARAM_SIMPLEX_MAX_ITERATIONS 5
#define QS_PARAM_SIMPLEX_MAX_TIME 6
#define QS_PARAM_SIMPLEX_SCALING 7
#define QS_PARAM_OBJULIM 8 /* the cutoff when minimising */
#define QS_PARAM_OBJLLIM 9 /* the cutoff when maximising */

#define QS_PRICE_PDANTZIG 1
#define QS_PRICE_PDEVEX 2
#define QS_PRICE_PSTEEP 3
#define QS_PRICE_PMULTPARTIAL 4
#define QS_PRICE_DDANTZIG 6
#define QS_PRICE_DSTEEP 7
#define QS_PRICE_DMULTPARTIAL 8
#define QS_PRICE_DDEVEX 9

typedef struct qsbasis {
  int nstruct;
  int nrows;
  char *cstat;
  char *rstat;
} QSbasis, *QSbas;

struct olp_solver;

#endif

/* Methods. Any number will do, since the solver makes its own choice. */
#define PRIMAL_SIMPLEX 1
#define DUAL_SIMPLEX 2
#define PRIMAL_OR_DUAL 3

/* 1e150 and its negative. A bound or a right-hand side of this size or more is infinite. */
extern mpq_t mpq_ILL_MAXDOUBLE;
extern mpq_t mpq_ILL_MINDOUBLE;
#define mpq_INFTY mpq_ILL_MAXDOUBLE
#define mpq_NINFTY mpq_ILL_MINDOUBLE

/* The rest of an LP is private. */
typedef struct mpq_qsdata {
  int qstatus; /* That of the last solve. Clients reset it after a change, which is not needed here. */
} mpq_QSdata, *mpq_QSprob;

/* Nothing needs starting or clearing, and the solver raises its precision by itself. */
void QSexactStart(void);
void QSexactClear(void);
void QSexact_set_precision(unsigned precision);

/* Logs the solver's name and version. */
void QSopt_ex_version(void);

/* Sends every message of the process to `handler`, or with NULL to standard error again. */
typedef void (*QSlog_func)(const char *message, void *data);
void QSlog_set_handler(QSlog_func handler, void *data);

/* Solves. At an optimum, `x` gets the columns and then the rows' slacks, and `y` the duals; for an infeasible LP, `y`
 * gets Farkas multipliers. `basis` is the start if it has the LP's size, and is replaced by the optimal one, in arrays
 * from malloc. `x`, `y`, `basis` and `status` may be NULL. */
int QSexact_solver(mpq_QSprob p, mpq_t *x, mpq_t *y, QSbasis *basis, int method, int *status);

/* Making and freeing. `filetype` is "LP" or "MPS". Names may be NULL. */
mpq_QSprob mpq_QScreate_prob(const char *name, int objsense);
mpq_QSprob mpq_QSload_prob(const char *name, int ncols, int nrows, const int *cmatcnt, const int *cmatbeg,
                           const int *cmatind, const mpq_t *cmatval, int objsense, const mpq_t *obj, const mpq_t *rhs,
                           const char *sense, const mpq_t *lower, const mpq_t *upper, const char **colnames,
                           const char **rownames);
mpq_QSprob mpq_QSread_prob(const char *filename, const char *filetype);
mpq_QSprob mpq_QScopy_prob(mpq_QSprob p, const char *name);
void mpq_QSfree_prob(mpq_QSprob p);
int mpq_QSwrite_prob(mpq_QSprob p, const char *filename, const char *filetype);
int mpq_QSwrite_prob_file(mpq_QSprob p, FILE *file, const char *filetype);

/* Changing. A row's sense is 'L', 'G' or 'E', and `lu` is 'L', 'U' or 'B' for both. */
int mpq_QSnew_col(mpq_QSprob p, const mpq_t obj, const mpq_t lower, const mpq_t upper, const char *name);
int mpq_QSadd_col(mpq_QSprob p, int cnt, const int *cmatind, const mpq_t *cmatval, const mpq_t obj, const mpq_t lower,
                  const mpq_t upper, const char *name);
int mpq_QSadd_cols(mpq_QSprob p, int num, const int *cmatcnt, const int *cmatbeg, const int *cmatind,
                   const mpq_t *cmatval, const mpq_t *obj, const mpq_t *lower, const mpq_t *upper, const char **names);
int mpq_QSnew_row(mpq_QSprob p, const mpq_t rhs, int sense, const char *name);
int mpq_QSadd_row(mpq_QSprob p, int cnt, const int *rmatind, const mpq_t *rmatval, const mpq_t *rhs, int sense,
                  const char *name);
int mpq_QSadd_rows(mpq_QSprob p, int num, const int *rmatcnt, const int *rmatbeg, const int *rmatind,
                   const mpq_t *rmatval, const mpq_t *rhs, const char *sense, const char **names);
int mpq_QSdelete_col(mpq_QSprob p, int colindex);
int mpq_QSdelete_cols(mpq_QSprob p, int num, const int *dellist);
int mpq_QSdelete_row(mpq_QSprob p, int rowindex);
int mpq_QSdelete_rows(mpq_QSprob p, int num, const int *dellist);
int mpq_QSchange_objsense(mpq_QSprob p, int objsense);
int mpq_QSchange_objcoef(mpq_QSprob p, int colindex, const mpq_t coef);
int mpq_QSchange_coef(mpq_QSprob p, int rowindex, int colindex, const mpq_t coef);
int mpq_QSchange_rhscoef(mpq_QSprob p, int rowindex, const mpq_t coef);
int mpq_QSchange_sense(mpq_QSprob p, int rowindex, int sense);
int mpq_QSchange_bound(mpq_QSprob p, int colindex, int lu, const mpq_t bound);
int mpq_QSchange_bounds(mpq_QSprob p, int num, const int *collist, const char *lu, const mpq_t *bounds);

/* Reading the LP. The counts are 0 on failure, and the index of an unknown name is -1. */
int mpq_QSget_colcount(mpq_QSprob p);
int mpq_QSget_rowcount(mpq_QSprob p);
int mpq_QSget_nzcount(mpq_QSprob p);
int mpq_QSget_objsense(mpq_QSprob p, int *objsense);
int mpq_QSget_obj(mpq_QSprob p, mpq_t *obj);
int mpq_QSget_rhs(mpq_QSprob p, mpq_t *rhs);
int mpq_QSget_senses(mpq_QSprob p, char *senses);
int mpq_QSget_bounds(mpq_QSprob p, mpq_t *lower, mpq_t *upper);
int mpq_QSget_coef(mpq_QSprob p, int rowindex, int colindex, mpq_t *coef);
int mpq_QSget_column_index(mpq_QSprob p, const char *name, int *colindex);
int mpq_QSget_row_index(mpq_QSprob p, const char *name, int *rowindex);

/* Parameters. The time and the cutoffs are numbers, and the others integers. */
int mpq_QSset_param(mpq_QSprob p, int which, int value);
int mpq_QSget_param(mpq_QSprob p, int which, int *value);
int mpq_QSset_param_EGlpNum(mpq_QSprob p, int which, const mpq_t value);
int mpq_QSget_param_EGlpNum(mpq_QSprob p, int which, mpq_t *value);

/* Solving. The solver chooses its method by the basis. `status` may be NULL. */
int mpq_QSopt_primal(mpq_QSprob p, int *status);
int mpq_QSopt_dual(mpq_QSprob p, int *status);

/* The outcome. Duals satisfy obj = A'pi + rc in both senses. Each output of the first call may be NULL. */
int mpq_QSget_solution(mpq_QSprob p, mpq_t *value, mpq_t *x, mpq_t *pi, mpq_t *slack, mpq_t *rc);
int mpq_QSget_status(mpq_QSprob p, int *status);
int mpq_QSget_objval(mpq_QSprob p, mpq_t *value);
int mpq_QSget_x_array(mpq_QSprob p, mpq_t *x);
int mpq_QSget_pi_array(mpq_QSprob p, mpq_t *pi);
int mpq_QSget_slack_array(mpq_QSprob p, mpq_t *slack);
int mpq_QSget_rc_array(mpq_QSprob p, mpq_t *rc);
int mpq_QSget_infeas_array(mpq_QSprob p, mpq_t *pi);

/* Bases. Without `basis`, the LP's own is written. */
int mpq_QSget_basis_array(mpq_QSprob p, char *cstat, char *rstat);
int mpq_QSload_basis_array(mpq_QSprob p, const char *cstat, const char *rstat);
QSbas mpq_QSget_basis(mpq_QSprob p);
int mpq_QSload_basis(mpq_QSprob p, QSbas basis);
void mpq_QSfree_basis(QSbas basis);
int mpq_QSwrite_basis(mpq_QSprob p, QSbas basis, const char *filename);
int mpq_QSread_and_load_basis(mpq_QSprob p, const char *filename);

/* oraclelp's own: the solver, for the exact result and its certificate. It lives as long as `p`. */
const struct olp_solver *mpq_QSget_olp_solver(mpq_QSprob p);

#ifdef __cplusplus
}
#endif

#endif
