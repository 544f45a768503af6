# The linters and the tests, with the tools that they need.

VENV := build/venv
C_SOURCES = $(filter-out include/oraclelp.h,$(shell find $(wildcard include drop-ins examples-c capi-tests benches tests) \
              -name '*.[ch]' -o -name '*.[ch]pp'))
PYTHON_SOURCES = $(shell find $(wildcard benches bindings scripts tests) -name '*.py' -not -path '*/_native/*')

.PHONY: test lint format test-rust test-released test-peers test-examples tools

test: tools ## install missing test tools, run the linters, then all tests
	$(MAKE) lint
	$(MAKE) test-rust
	$(MAKE) test-released
	$(MAKE) test-peers
	$(MAKE) test-examples
	$(MAKE) test-drop-ins
	$(MAKE) test-soak
	$(MAKE) test-python
	$(MAKE) test-install

tools: $(VENV)/installed

$(VENV)/installed: scripts/requirements.txt | packages
	python3 -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --disable-pip-version-check --requirement $<
	touch $@

.PHONY: packages
packages:
	@scripts/install-packages

lint: tools ## rustfmt, clippy, clang-format, ruff and mypy
	$(CARGO) fmt --check
	$(VENV)/bin/clang-format --dry-run --Werror $(C_SOURCES)
	$(VENV)/bin/ruff format --check $(PYTHON_SOURCES)
	$(VENV)/bin/ruff check $(PYTHON_SOURCES)
	$(VENV)/bin/mypy $(PYTHON_SOURCES)
	$(CARGO) clippy --release --all-targets -- -D warnings

format: tools ## format all sources
	$(CARGO) fmt
	$(VENV)/bin/clang-format -i $(C_SOURCES)
	$(VENV)/bin/ruff format $(PYTHON_SOURCES)

# Some of these tests run Python tools, and find them on the path.
test-rust: tools $(LIBRARY) ## the tests of the library, the C interface and the command line
	PATH="$(abspath $(VENV))/bin:$$PATH" MAKEFLAGS= $(CARGO) test --release

# Without git history they are skipped. With CI set, that fails.
test-released: tools $(LIBRARY) ## the tests of each release, on today's library and headers
	PATH="$(abspath $(VENV))/bin:$$PATH" MAKEFLAGS= python3 tests/released/run.py --cargo $(CARGO) \
	  $(if $(CI),--require-history)

test-peers: tools cli ## other programs write models for us, and read ours
	$(VENV)/bin/pytest -q -rs tests/peers

test-examples: WARNINGS += -Werror
test-examples: tools examples ## the tests of the examples, the benchmarks and the porting guide
	$(VENV)/bin/pytest -q tests/examples

build/tests/%: build/objects/tests/examples/%.cpp.o $(COMMON) $(LIBRARY)
	$(link)
