# Finds Rust, and adds the target oraclelp_cargo, which builds `cargo_archive` and `cargo_program`.
# `system_libraries` is what the archive needs at link time.

set(rust_advice "Install Rust from https://rustup.rs, or use a binary archive of oraclelp, which needs no Rust.")
find_program(ORACLELP_CARGO NAMES $ENV{CARGO} cargo PATHS "$ENV{HOME}/.cargo/bin" DOC "Rust's build tool")
if(NOT ORACLELP_CARGO)
  message(FATAL_ERROR "cargo was not found. ${rust_advice}")
endif()
get_filename_component(cargo_folder "${ORACLELP_CARGO}" DIRECTORY)
find_program(ORACLELP_RUSTC NAMES $ENV{RUSTC} rustc HINTS "${cargo_folder}" DOC "Rust's compiler")
if(NOT ORACLELP_RUSTC)
  message(FATAL_ERROR "rustc was not found. ${rust_advice}")
endif()
execute_process(COMMAND "${ORACLELP_CARGO}" --version RESULT_VARIABLE failure OUTPUT_QUIET ERROR_VARIABLE complaint)
if(failure)
  message(FATAL_ERROR "cargo does not run (${ORACLELP_CARGO}: ${failure}). ${rust_advice}\n${complaint}")
endif()

# Not the build type: a host is debugged as well against a fast solver, and a build with no type must not be slow.
set(ORACLELP_CARGO_PROFILE release CACHE STRING "The cargo profile")
set(ORACLELP_CARGO_TARGET "$ENV{CARGO_BUILD_TARGET}" CACHE STRING "Rust's name for the platform, if it is not this one")
set(ORACLELP_CARGO_TARGET_DIR "$ENV{CARGO_TARGET_DIR}" CACHE STRING "Where cargo builds, if not in the build folder")

if(ORACLELP_CARGO_TARGET)
  set(target_flags --target "${ORACLELP_CARGO_TARGET}")
elseif(CMAKE_CROSSCOMPILING)
  message(FATAL_ERROR "To cross-compile, set ORACLELP_CARGO_TARGET to Rust's name for the platform.")
else()
  set(target_flags)
endif()
if(ORACLELP_CARGO_TARGET_DIR)
  get_filename_component(target_dir "${ORACLELP_CARGO_TARGET_DIR}" ABSOLUTE BASE_DIR "${PROJECT_SOURCE_DIR}")
else()
  set(target_dir "${PROJECT_BINARY_DIR}/cargo")
endif()
string(REGEX REPLACE "^dev$" debug profile_folder "${ORACLELP_CARGO_PROFILE}")
get_filename_component(products "${target_dir}/${ORACLELP_CARGO_TARGET}/${profile_folder}" ABSOLUTE)
set(cargo_archive "${products}/${CMAKE_STATIC_LIBRARY_PREFIX}oraclelp${CMAKE_STATIC_LIBRARY_SUFFIX}")
set(cargo_program "${products}/oraclelp${CMAKE_EXECUTABLE_SUFFIX}")

# Only Rust's standard library needs anything from the system, so an empty crate tells what the archive needs.
set(probe "${PROJECT_BINARY_DIR}/probe")
file(WRITE "${probe}/empty.rs" "")
execute_process(
  COMMAND "${ORACLELP_RUSTC}" --color never --crate-type staticlib --print native-static-libs ${target_flags} empty.rs
  WORKING_DIRECTORY "${probe}" RESULT_VARIABLE failure ERROR_VARIABLE report)
file(REMOVE_RECURSE "${probe}")
if(failure OR NOT report MATCHES "native-static-libs: ([^\r\n]*)")
  message(FATAL_ERROR "rustc does not run (${ORACLELP_RUSTC}: ${failure}). ${rust_advice}\n${report}")
endif()
string(REGEX MATCHALL "-framework [^ ]+|[^ ]+" system_libraries "${CMAKE_MATCH_1}")
# The C compiler adds its own runtime, in the static or the shared form as the link demands.
list(FILTER system_libraries EXCLUDE REGEX "^(-lc|-lgcc_s|-lSystem|/defaultlib:.*)$")
list(REMOVE_DUPLICATES system_libraries)

# Cargo knows what changed, and leaves the files' dates alone if nothing did. The compiler is not named by the variable
# RUSTC, since a dependency is built anew whenever that differs from the last build's.
add_custom_target(oraclelp_cargo
  COMMAND "${ORACLELP_CARGO}" build --config "build.rustc='${ORACLELP_RUSTC}'" --locked
          --profile "${ORACLELP_CARGO_PROFILE}" --target-dir "${target_dir}" ${target_flags}
  BYPRODUCTS "${cargo_archive}" "${cargo_program}"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)
