# QSopt's and QSopt_ex's interfaces. Each archive holds the whole library, so that it is all that a host links.

DROP_INS += $(DROP_IN_INCLUDE)/qsopt.h $(DROP_IN_LIB)/libqsopt.a $(DROP_IN_LIB)/qsopt/qsopt.h $(DROP_IN_LIB)/qsopt/qsopt.a

ifeq ($(shell $(CXX) $(CXXFLAGS) -include gmp.h -E -x c++ /dev/null >/dev/null 2>&1 && echo yes),yes)
DROP_INS += $(patsubst drop-ins/qsopt/%,$(DROP_IN_INCLUDE)/%,$(wildcard drop-ins/qsopt/qsopt_ex/*.h)) $(DROP_IN_LIB)/libqsopt_ex.a
else
ABSENT_HOSTS += qsopt_ex
ABSENT_qsopt_ex := libqsopt_ex.a. Install the headers of GMP.
endif

$(DROP_IN_INCLUDE)/qsopt%: drop-ins/qsopt/qsopt%
	$(copy)

$(DROP_IN_INCLUDE)/qsopt_ex/%: drop-ins/qsopt/qsopt_ex/%
	$(copy)

QSOPT_OBJECTS := build/objects/drop-ins/qsopt
seal = mkdir -p $(@D) && CXX="$(CXX)" drop-ins/qsopt/seal $@ $(1) $(filter %.o %.a,$^)

$(QSOPT_OBJECTS)/oraclelp.o: $(LIBRARY) drop-ins/qsopt/seal
	$(call seal,include/oraclelp.h)

$(QSOPT_OBJECTS)/qsopt.o: $(QSOPT_OBJECTS)/qsopt.cpp.o $(QSOPT_OBJECTS)/model.cpp.o drop-ins/qsopt/seal
	$(call seal,drop-ins/qsopt/qsopt.h)

$(QSOPT_OBJECTS)/qsopt_ex.o: $(QSOPT_OBJECTS)/qsopt_ex.cpp.o $(QSOPT_OBJECTS)/model.cpp.o drop-ins/qsopt/seal
	$(call seal,drop-ins/qsopt/qsopt_ex/QSopt_ex.h)

$(DROP_IN_LIB)/libqsopt.a $(DROP_IN_LIB)/libqsopt_ex.a: $(DROP_IN_LIB)/lib%.a: $(QSOPT_OBJECTS)/%.o $(QSOPT_OBJECTS)/oraclelp.o
	mkdir -p $(@D) && rm -f $@
	$(AR) rcs $@ $^

# Concorde wants both in one folder, under these names.
$(DROP_IN_LIB)/qsopt/qsopt.h: drop-ins/qsopt/qsopt.h
	$(copy)

$(DROP_IN_LIB)/qsopt/qsopt.a: $(DROP_IN_LIB)/libqsopt.a
	mkdir -p $(@D) && ln -sf ../libqsopt.a $@
