# The soak, whose parts tests/soak/soak.py lists. `make test` runs the first seeds of each.

SOAK = PYTHONPATH=tests CARGO="$(CARGO)" python3 tests/soak/soak.py
SOAK_OBJECTS := build/objects/tests/soak/drop_ins

.PHONY: soak test-soak

soak: packages cli ## a million seeded cases; PARTS="large pricing" and SEEDS=500..1000 choose some
	$(SOAK) $(PARTS) $(if $(SEEDS),--seeds $(SEEDS))

test-soak: packages cli ## the first seeds of the soak's parts that are not Rust tests
	$(SOAK) --sample

$(SOAK_OBJECTS)/osi.cpp.o: PEER_FLAGS = $(call coin_flags,osi) -Idrop-ins/osi
$(SOAK_OBJECTS)/qsopt.cpp.o $(SOAK_OBJECTS)/qsopt_ex.cpp.o: PEER_FLAGS = -Idrop-ins/qsopt
$(SOAK_OBJECTS)/scip.cpp.o: PEER_FLAGS = $(SCIP_FLAGS)

build/soak/osi: $(DROP_IN_LIB)/libOsiOlp.so
build/soak/osi: SOAK_LIBS = -lOsiOlp -loraclelp $(shell pkg-config --libs osi)
build/soak/qsopt: $(DROP_IN_LIB)/libqsopt.a
build/soak/qsopt: SOAK_LIBS = -lqsopt
build/soak/qsopt_ex: $(DROP_IN_LIB)/libqsopt_ex.a
build/soak/qsopt_ex: SOAK_LIBS = -lqsopt_ex -lgmp
build/soak/scip: $(DROP_IN_LIB)/liblpiexact_olp.so
build/soak/scip: SOAK_LIBS = -llpiexact_olp -loraclelp $(SCIP_LIBS)

$(addprefix build/soak/,osi qsopt qsopt_ex scip): build/soak/%: $(SOAK_OBJECTS)/%.cpp.o $(SOAK_OBJECTS)/sequence.cpp.o
	@mkdir -p $(@D)
	$(CXX) $(LDFLAGS) $(filter %.o,$^) -L$(DROP_IN_LIB) -Wl,-rpath,'$$ORIGIN/../drop-ins/lib' $(SOAK_LIBS) -o $@
