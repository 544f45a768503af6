# Installing, the binary archive, the generated bindings, and their tests. CMake knows what is installed.

CMAKE ?= cmake
PREFIX ?= /usr/local
LIBDIR ?= lib
CMAKE_BUILD ?= build/cmake
DIST_DIR ?= build/dist
VERSION = $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml | head -n 1)
DIST_NAME = oraclelp-$(VERSION)-$(shell uname -m)-$(shell uname -s | tr A-Z a-z)

.PHONY: libraries install dist bindings julia test-install

libraries: ## the shared and the static library as they are installed, in build/cmake/
	@$(call need,$(CARGO),install Rust from https://rustup.rs)
	@$(call need,$(CMAKE),install CMake 3.18 or later)
	$(CMAKE) -S . -B "$(CMAKE_BUILD)" -DCMAKE_INSTALL_LIBDIR:STRING="$(LIBDIR)" \
	  -DORACLELP_CARGO="$$(command -v $(CARGO))" -DORACLELP_CARGO_TARGET_DIR="$(or $(CARGO_TARGET_DIR),target)"
	MAKEFLAGS=--no-print-directory $(CMAKE) --build "$(CMAKE_BUILD)"

install: libraries ## [PREFIX=/usr/local] [DESTDIR=FOLDER]: install the libraries, the headers and the command line
	DESTDIR="$(DESTDIR)" $(CMAKE) --install "$(CMAKE_BUILD)" --prefix "$(PREFIX)"

dist: libraries ## a binary archive that needs no Rust, in build/dist/
	rm -rf "$(DIST_DIR)/$(DIST_NAME)"
	DESTDIR= $(CMAKE) --install "$(CMAKE_BUILD)" --strip --prefix "$(DIST_DIR)/$(DIST_NAME)"
	python3 scripts/notices.py "$(DIST_DIR)/$(DIST_NAME)/share/doc/oraclelp"
	cp -R docs/. "$(DIST_DIR)/$(DIST_NAME)/share/doc/oraclelp"
	tar -C "$(DIST_DIR)" -czf "$(DIST_DIR)/$(DIST_NAME).tar.gz" $(DIST_NAME)
	rm -rf "$(DIST_DIR)/$(DIST_NAME)"

bindings: ## write the Fortran and Julia bindings from the header, and add what is new to the ABI baseline
	python3 scripts/bindings/write_bindings.py

julia:
	@if command -v julia >/dev/null || [ -x build/julia/bin/julia ]; then :; \
	elif command -v micromamba >/dev/null; then micromamba create --yes --quiet -p "$(abspath build/julia)" -c conda-forge julia=1.12; \
	else echo "Neither julia nor micromamba was found: the Julia package will not be run." >&2; [ -z "$$CI" ]; fi

test-install: tools julia ## the tests of installing, of the ABI and of the bindings
	$(VENV)/bin/pytest -q tests/install tests/bindings
