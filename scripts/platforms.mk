# Builds with another Rust and for another processor. Each compiles all anew, so `make test` runs neither.

OPT_LEVEL ?= 0
MINIMUM_RUST = $(shell sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
# conda-forge has the standard library for AArch64 in this version.
AARCH64_RUST := 1.94
AARCH64 := aarch64-unknown-linux-gnu

# $(call other_cargo,NAME,PACKAGES): conda-forge's cargo, which builds in build/NAME.
other_cargo = prefix=$$(scripts/conda-env $(1) $(2)) && env MAKEFLAGS= RUSTC="$$prefix/bin/rustc" \
  CARGO_TARGET_DIR=build/$(1) CARGO_INCREMENTAL=0 CARGO_PROFILE_RELEASE_OPT_LEVEL=$(OPT_LEVEL) \
  CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc "$$prefix/bin/cargo"

.PHONY: test-minimum-rust test-aarch64

test-minimum-rust: ## build with the oldest Rust that Cargo.toml allows, and run the C tests on that library
	$(call other_cargo,minimum-rust,rust=$(MINIMUM_RUST)) build --release --locked
	build/minimum-rust/release/oraclelp solve tests/files/bakery.lp
	scripts/c-tests build/minimum-rust/release "$(CC)" "$(CXX)"

test-aarch64: ## build the library for AArch64, and run the C tests under qemu-user
	scripts/install-packages g++-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
	$(call other_cargo,aarch64,rust=$(AARCH64_RUST) rust-std-$(AARCH64)=$(AARCH64_RUST)) build --release --locked \
	  --lib --target $(AARCH64)
	scripts/c-tests build/aarch64/$(AARCH64)/release aarch64-linux-gnu-gcc aarch64-linux-gnu-g++ \
	  qemu-aarch64 -L /usr/aarch64-linux-gnu
