/* The library under a cap on the address space. */
#define _POSIX_C_SOURCE 200809L

#include "address_space.h"

#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

#include "values.h"

void cap_address_space(size_t room) {
  struct rlimit limit;
  unsigned long pages = 0;
  FILE *usage = fopen("/proc/self/statm", "r");
  CHECK(usage != NULL && fscanf(usage, "%lu", &pages) == 1 && fclose(usage) == 0);
  CHECK(getrlimit(RLIMIT_AS, &limit) == 0);
  limit.rlim_cur = pages * (unsigned long)sysconf(_SC_PAGESIZE) + room;
  CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
}

void lift_the_cap(void) {
  struct rlimit limit;
  CHECK(getrlimit(RLIMIT_AS, &limit) == 0);
  limit.rlim_cur = limit.rlim_max;
  CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
}

/* The smaller counts are refused only after some of their arrays were granted. */
TEST(huge_columns_are_refused_and_the_solver_still_solves) {
  for (int64_t count = 192000000; count >= 3000000; count /= 2) {
    olp_solver *lp = kite();
    cap_address_space((size_t)64 << 20);
    CHECK_CODE(olp_add_columns(lp, count, ONES, ALL(0), ONES), OLP_ERROR_MEMORY);
    CHECK_MENTIONS(olp_solver_error(lp), "memory");
    CHECK_TEXT(model_of(lp), "max 0 | 1 [0,] 1 [0,] | 0:3 1:1 [,1] | 0:1 1:3 [,2]");
    CHECK_TEXT(solved(lp), "optimal 3/4");
    OK(olp_add_columns(lp, 1, ONES, ALL(0), ONES));
    CHECK_TEXT(solved(lp), "optimal 7/4");
    lift_the_cap();
    olp_solver_free(lp);
  }
}
