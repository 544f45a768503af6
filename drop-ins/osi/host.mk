# COIN-OR's Osi. The example and the test programs need Cbc too.

coin_flags = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(1) 2>/dev/null))
OSI_PROGRAM_LIBS = -L$(DROP_IN_LIB) -Wl,-rpath,'$$ORIGIN/../drop-ins/lib' -lOsiOlp -loraclelp

ifeq ($(shell pkg-config --exists osi 2>/dev/null && echo found),found)
DROP_INS += $(DROP_IN_INCLUDE)/OsiOlpSolverInterface.hpp $(DROP_IN_LIB)/libOsiOlp.so
DROP_INS += $(if $(shell pkg-config --exists cbc && echo found),build/examples/cbc_tsp)
else
ABSENT_HOSTS += osi
ABSENT_osi := libOsiOlp.so. Install Osi where pkg-config finds it, as the Debian package coinor-libosi-dev does.
endif

$(DROP_IN_INCLUDE)/OsiOlpSolverInterface.hpp: drop-ins/osi/OsiOlpSolverInterface.hpp
	$(copy)

build/objects/drop-ins/osi/%: HOST_FLAGS = $(call coin_flags,osi) -Idrop-ins/osi -Iexamples-c -fno-semantic-interposition
$(DROP_IN_LIB)/libOsiOlp.so: HOST_LIBS = $(shell pkg-config --libs osi)
$(DROP_IN_LIB)/libOsiOlp.so: $(call objects_of,drop-ins/osi) $(DROP_IN_LIB)/liboraclelp.so
	$(link_drop_in)

link_with_cbc = mkdir -p $(@D) && $(CXX) $(LDFLAGS) $(filter %.o,$^) $(filter %.a,$^) $(OSI_PROGRAM_LIBS) \
                  $(shell pkg-config --libs $(1) cbc) -o $@

build/examples/cbc_tsp: build/objects/drop-ins/osi/examples/cbc_tsp.cpp.o $(COMMON) $(DROP_IN_LIB)/libOsiOlp.so
	$(call link_with_cbc)

# cbc_solve runs Cbc on a file, on us or on Clp, for the tests and the benchmark.
OSI_PROGRAMS := $(addprefix build/drop-in-programs/,cbc_solve osi_common osi_calls)
$(OSI_PROGRAMS:build/drop-in-programs/%=build/objects/tests/drop_ins/%.cpp.o): \
  PEER_FLAGS = $(call coin_flags,cbc) -Idrop-ins/osi -Icapi-tests/support
$(OSI_PROGRAMS): build/drop-in-programs/%: build/objects/tests/drop_ins/%.cpp.o $(DROP_IN_LIB)/libOsiOlp.so
	$(call link_with_cbc,$(if $(filter osi_common,$*),osi-unittests))
build/drop-in-programs/osi_calls: build/objects/capi-tests/support/check.c.o
