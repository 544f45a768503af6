# The benchmarks, and the programs that they run on Clp and QSopt_ex.

.PHONY: bench
bench: examples $(patsubst %.cpp,build/%,$(wildcard benches/*.cpp)) ## [PARTS="subtour lp ..."] [DATA=FOLDER]: the figures of the docs
	python3 benches/bench.py $(if $(DATA),--data "$(DATA)") $(PARTS)

build/objects/benches/%: PEER_FLAGS = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags clp)) -fpermissive
build/benches/%: PEER_LIBS = $(shell pkg-config --libs clp) -lqsopt_ex -lgmpxx -lgmp
$(patsubst %,build/objects/%.o,$(wildcard benches/*.cpp)): | packages

build/benches/%: build/objects/benches/%.cpp.o $(COMMON) $(LIBRARY)
	$(link)

$(call objects_of,benches/families): | packages
build/benches/families: $(call objects_of,benches/families) $(LIBRARY)
	$(link)
