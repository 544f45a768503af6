# SCIP's exact LP interface. SCIP_PREFIX is where SCIP 10 is installed.

SCIP_PREFIX ?= $(patsubst %/include/lpiexact/lpiexact.h,%,$(firstword $(wildcard \
                 $(addsuffix /include/lpiexact/lpiexact.h,$(CONDA_PREFIX) /usr/local /usr $(CURDIR)/build/conda/scip))))
SCIP_FLAGS = $(if $(filter-out /usr,$(SCIP_PREFIX)),-isystem $(SCIP_PREFIX)/include)
# A SCIP from conda-forge brings the C++ library and the GMP that it needs, which must be found before the system's.
SCIP_LIBS = -L$(SCIP_PREFIX)/lib -Wl,-rpath,$(SCIP_PREFIX)/lib -lscip -lgmp

ifneq ($(wildcard $(SCIP_PREFIX:%=%/include/lpiexact/lpiexact.h)),)
DROP_INS += $(DROP_IN_LIB)/liblpiexact_olp.so
else
ABSENT_HOSTS += scip
ABSENT_scip := liblpiexact_olp.so. Install SCIP 10.1, and name its prefix in SCIP_PREFIX.
endif

build/objects/drop-ins/scip/%: HOST_FLAGS = $(SCIP_FLAGS) -fvisibility=hidden -fvisibility-inlines-hidden
$(DROP_IN_LIB)/liblpiexact_olp.so: HOST_LIBS = $(SCIP_LIBS)
$(DROP_IN_LIB)/liblpiexact_olp.so: $(call objects_of,drop-ins/scip) $(DROP_IN_LIB)/liboraclelp.so
	$(link_drop_in)

# A program that runs exact SCIP on a file, for the tests and the benchmark. It has SoPlex unless we are preloaded.
build/drop-in-programs/exact_scip: tests/drop_ins/exact_scip.c
	@mkdir -p $(@D)
	$(CC) -std=c11 $(WARNINGS) $(CFLAGS) $(SCIP_FLAGS) $< -rdynamic $(SCIP_LIBS) -ldl -o $@
