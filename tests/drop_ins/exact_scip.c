// Usage: exact_scip FILE [SETTINGS]. Solves a MIP by exact SCIP, with every bound from an exact LP, and says which
// library solved those LPs, how many, and in what CPU time.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <lpiexact/lpiexact.h>
#include <scip/scip.h>
#include <scip/scipdefplugins.h>
#include <string.h>
#include <time.h>

static long solves, failures;
static double seconds;
static const char *served_by = "none";

// SCIP's calls pass through here, on their way to whichever library the loader put first.
SCIP_RETCODE SCIPlpiExactSolveDual(SCIP_LPIEXACT *lpi) {
  static SCIP_RETCODE (*solve)(SCIP_LPIEXACT *);
  if (!solve) {
    void *next = dlsym(RTLD_NEXT, "SCIPlpiExactSolveDual");
    Dl_info library;
    if (dladdr(next, &library)) served_by = basename(library.dli_fname);
    memcpy(&solve, &next, sizeof next);
  }
  const clock_t start = clock();
  const SCIP_RETCODE code = solve(lpi);
  seconds += (double)(clock() - start) / CLOCKS_PER_SEC;
  solves++;
  failures += code != SCIP_OKAY;
  return code;
}

static SCIP_RETCODE run(const char *model, const char *settings) {
  SCIP *scip = NULL;
  SCIP_CALL(SCIPcreate(&scip));
  SCIP_CALL(SCIPincludeDefaultPlugins(scip));
  SCIP_CALL(SCIPenableExactSolving(scip, TRUE));
  SCIP_CALL(SCIPsetCharParam(scip, "exact/safedbmethod", 'e'));
  SCIP_CALL(SCIPsetIntParam(scip, "display/verblevel", 0));
  SCIP_CALL(SCIPsetIntParam(scip, "timing/clocktype", SCIP_CLOCKTYPE_CPU));
  if (settings) SCIP_CALL(SCIPreadParams(scip, settings));
  SCIP_CALL(SCIPreadProb(scip, model, NULL));
  SCIP_CALL(SCIPsolve(scip));

  const SCIP_STATUS status = SCIPgetStatus(scip);
  printf("status: %s\n", status == SCIP_STATUS_OPTIMAL      ? "optimal"
                         : status == SCIP_STATUS_INFEASIBLE ? "infeasible"
                                                            : "stopped");
  if (status == SCIP_STATUS_OPTIMAL) {
    SCIP_RATIONAL *objective = NULL;
    static char text[100000];
    SCIP_CALL(SCIPrationalCreate(&objective));
    SCIPgetPrimalboundExact(scip, objective);
    SCIPrationalToString(objective, text, sizeof text);
    SCIPrationalFree(&objective);
    printf("objective: %s\n", text);
  }
  printf("solver: %s\nserved_by: %s\n", SCIPlpiExactGetSolverName(), served_by);
  printf("nodes: %lld\nexact_lps: %ld\nfailed_lps: %ld\n", SCIPgetNTotalNodes(scip), solves, failures);
  printf("exact_lp_seconds: %f\nseconds: %f\n", seconds, (double)clock() / CLOCKS_PER_SEC);
  return SCIPfree(&scip);
}

int main(int count, char **words) {
  if (count < 2 || count > 3) return fputs("usage: exact_scip FILE [SETTINGS]\n", stderr), 2;
  return run(words[1], count == 3 ? words[2] : NULL) == SCIP_OKAY ? 0 : 1;
}
