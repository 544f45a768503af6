/* QSopt's C interface, on oraclelp. SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * A function that returns `int` gives 0 on success, unless it gives a count. One that fails gives 1 or NULL, writes its
 * cause on standard error, and changes nothing. */
#ifndef ORACLELP_QSOPT_H
#define ORACLELP_QSOPT_H

#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

/* QSopt_ex.h has the same, since each header must serve when it is copied alone. */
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

/* A bound or a right-hand side of this size or more is infinite. */
#define QS_MAXDOUBLE 1e30

/* oraclelp's own parameter, and its values. The environment variable ORACLELP_QSOPT_MODE, "certified" or "exact", sets
 * the mode of each new LP. */
#define QS_PARAM_OLP_MODE 1000
#define QS_OLP_CERTIFIED 0
#define QS_OLP_EXACT 1

typedef struct qsdata QSdata, *QSprob;

/* Making and freeing. `filetype` is "LP" or "MPS". Names may be NULL. */
QSprob QScreate_prob(const char *name, int objsense);
QSprob QSload_prob(const char *name, int ncols, int nrows, const int *cmatcnt, const int *cmatbeg, const int *cmatind,
                   const double *cmatval, int objsense, const double *obj, const double *rhs, const char *sense,
                   const double *lower, const double *upper, const char **colnames, const char **rownames);
QSprob QSread_prob(const char *filename, const char *filetype);
QSprob QScopy_prob(QSprob p, const char *name);
void QSfree_prob(QSprob p);
int QSwrite_prob(QSprob p, const char *filename, const char *filetype);
int QSwrite_prob_file(QSprob p, FILE *file, const char *filetype);

/* Changing. A row's sense is 'L', 'G' or 'E', and `lu` is 'L', 'U' or 'B' for both. */
int QSnew_col(QSprob p, double obj, double lower, double upper, const char *name);
int QSadd_col(QSprob p, int cnt, const int *cmatind, const double *cmatval, double obj, double lower, double upper,
              const char *name);
int QSadd_cols(QSprob p, int num, const int *cmatcnt, const int *cmatbeg, const int *cmatind, const double *cmatval,
               const double *obj, const double *lower, const double *upper, const char **names);
int QSnew_row(QSprob p, double rhs, int sense, const char *name);
int QSadd_row(QSprob p, int cnt, const int *rmatind, const double *rmatval, double rhs, int sense, const char *name);
int QSadd_rows(QSprob p, int num, const int *rmatcnt, const int *rmatbeg, const int *rmatind, const double *rmatval,
               const double *rhs, const char *sense, const char **names);
int QSdelete_col(QSprob p, int colindex);
int QSdelete_cols(QSprob p, int num, const int *dellist);
int QSdelete_row(QSprob p, int rowindex);
int QSdelete_rows(QSprob p, int num, const int *dellist);
int QSchange_objsense(QSprob p, int objsense);
int QSchange_objcoef(QSprob p, int colindex, double coef);
int QSchange_coef(QSprob p, int rowindex, int colindex, double coef);
int QSchange_rhscoef(QSprob p, int rowindex, double coef);
int QSchange_sense(QSprob p, int rowindex, int sense);
int QSchange_bound(QSprob p, int colindex, int lu, double bound);
int QSchange_bounds(QSprob p, int num, const int *collist, const char *lu, const double *bounds);

/* Reading the LP. The counts are 0 on failure, and the index of an unknown name is -1. */
int QSget_colcount(QSprob p);
int QSget_rowcount(QSprob p);
int QSget_nzcount(QSprob p);
int QSget_objsense(QSprob p, int *objsense);
int QSget_obj(QSprob p, double *obj);
int QSget_rhs(QSprob p, double *rhs);
int QSget_senses(QSprob p, char *senses);
int QSget_bounds(QSprob p, double *lower, double *upper);
int QSget_coef(QSprob p, int rowindex, int colindex, double *coef);
int QSget_column_index(QSprob p, const char *name, int *colindex);
int QSget_row_index(QSprob p, const char *name, int *rowindex);

/* Parameters. The time and the cutoffs are numbers, and the others integers. */
int QSset_param(QSprob p, int which, int value);
int QSget_param(QSprob p, int which, int *value);
int QSset_param_double(QSprob p, int which, double value);
int QSget_param_double(QSprob p, int which, double *value);

/* Solving. The solver chooses its method by the basis. `status` may be NULL. */
int QSopt_primal(QSprob p, int *status);
int QSopt_dual(QSprob p, int *status);

/* The outcome. Duals satisfy obj = A'pi + rc in both senses. Each output of the first call may be NULL. */
int QSget_solution(QSprob p, double *value, double *x, double *pi, double *slack, double *rc);
int QSget_status(QSprob p, int *status);
int QSget_objval(QSprob p, double *value);
int QSget_x_array(QSprob p, double *x);
int QSget_pi_array(QSprob p, double *pi);
int QSget_slack_array(QSprob p, double *slack);
int QSget_rc_array(QSprob p, double *rc);
int QSget_infeas_array(QSprob p, double *pi);

/* Bases. Without `basis`, the LP's own is written. */
int QSget_basis_array(QSprob p, char *cstat, char *rstat);
int QSload_basis_array(QSprob p, const char *cstat, const char *rstat);
QSbas QSget_basis(QSprob p);
int QSload_basis(QSprob p, QSbas basis);
void QSfree_basis(QSbas basis);
int QSwrite_basis(QSprob p, QSbas basis, const char *filename);
int QSread_and_load_basis(QSprob p, const char *filename);

/* oraclelp's own: the solver, for the exact result and its certificate. It lives as long as `p`. */
const struct olp_solver *QSget_olp_solver(QSprob p);

/* Steepest-edge weights: one for each basic column, then one for each basic row. They are always at hand, so
 * QStest_row_norms gives 1, or 0 on failure. */
int QStest_row_norms(QSprob p);
int QScompute_row_norms(QSprob p);
int QSget_basis_and_row_norms_array(QSprob p, char *cstat, char *rstat, double *rownorms);
int QSload_basis_and_row_norms_array(QSprob p, const char *cstat, const char *rstat, const double *rownorms);

/* Makes these rows or columns basic. */
int QSopt_pivotin_row(QSprob p, int rcnt, const int *rlist);
int QSopt_pivotin_col(QSprob p, int ccnt, const int *clist);

/* Gives a proven bound for both children of each candidate, no worse than `objbound`, which an infeasible child gets.
 * Without `xlist`, the candidates' values are those of the optimum. */
int QSopt_strongbranch(QSprob p, int ncand, const int *candidatelist, const double *xlist, double *down_vals,
                       double *up_vals, int iterations, double objbound);

#ifdef __cplusplus
}
#endif

#endif
