# Makes the shared and the static library from cargo's archive. CMake links the shared one, and so gives it the
# platform's versioned name; a SONAME set in a build.rs would leak into every Rust library that depends on this crate.

file(STRINGS include/oraclelp.h exports REGEX "^[a-z][^(]*[ *]olp_[a-z0-9_]+\\(")
list(TRANSFORM exports REPLACE "^[^(]*[ *](olp_[a-z0-9_]+)\\(.*" "\\1")

# Writes a line for each exported function, and leaves the file alone if it has them.
function(oraclelp_list_exports path head prefix)
  list(JOIN exports "\n${prefix}" lines)
  file(GENERATE OUTPUT "${path}" CONTENT "${head}${prefix}${lines}\n")
endfunction()

if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  # One object in which only olp_* is global, so that our copy of Rust's standard library cannot meet another's.
  # Section groups go too: the linker would drop one of ours, now local, for another library's of the same name.
  # So do unused symbols, but for the names that a profiler shows: ld turns a weak reference from code that it has
  # dropped into a strong one, which would break another library's weak reference to a function that libc lacks.
  foreach(tool LINKER OBJCOPY)
    if(NOT CMAKE_${tool})
      message(FATAL_ERROR "ld or objcopy was not found (CMAKE_${tool}). Install binutils.")
    endif()
  endforeach()
  set(source "${PROJECT_BINARY_DIR}/oraclelp.o")
  oraclelp_list_exports("${PROJECT_BINARY_DIR}/roots.txt" "" "--undefined=")
  oraclelp_list_exports("${PROJECT_BINARY_DIR}/exports.txt" "" "")
  add_custom_command(OUTPUT "${source}"
    COMMAND "${CMAKE_LINKER}" -r --gc-sections @roots.txt "${cargo_archive}" -o merged.o
    COMMAND "${CMAKE_OBJCOPY}" --keep-global-symbols=exports.txt -R .group -R .llvmbc -R .llvmcmd -R .llvm_addrsig
            --wildcard --strip-unneeded-symbol=* --keep-symbol=olp_* --keep-symbol=_ZN* --keep-symbol=_R*
            $<$<STREQUAL:${ORACLELP_CARGO_PROFILE},release>:--strip-debug> merged.o "${source}"
    COMMAND "${CMAKE_COMMAND}" -E rm merged.o
    DEPENDS "${cargo_archive}" "${PROJECT_BINARY_DIR}/roots.txt" "${PROJECT_BINARY_DIR}/exports.txt"
    COMMAND_EXPAND_LISTS VERBATIM)
  # Both libraries wait for this target, so that a parallel build makes the object once.
  add_custom_target(oraclelp_code DEPENDS "${source}")
  add_library(oraclelp SHARED "${source}")
  add_library(oraclelp_static STATIC "${source}")
  target_link_options(oraclelp PRIVATE LINKER:--no-undefined LINKER:-z,relro,-z,now)
else()
  # The static library is cargo's archive as it is. CMake wants a source for each library, and gets an empty one.
  set(source "${PROJECT_BINARY_DIR}/empty.c")
  file(GENERATE OUTPUT "${source}" CONTENT "typedef int oraclelp_empty;\n")
  set_source_files_properties("${source}" PROPERTIES OBJECT_DEPENDS "${cargo_archive}")
  add_custom_target(oraclelp_code)
  add_library(oraclelp SHARED "${source}")
  add_library(oraclelp_static STATIC "${source}")
  add_custom_command(TARGET oraclelp_static POST_BUILD
    COMMAND "${CMAKE_COMMAND}" -E copy "${cargo_archive}" "$<TARGET_FILE:oraclelp_static>" VERBATIM)
  target_link_libraries(oraclelp PRIVATE "${cargo_archive}")
  if(WIN32)
    oraclelp_list_exports("${PROJECT_BINARY_DIR}/exports.def" "EXPORTS\n" "  ")
    target_sources(oraclelp PRIVATE "${PROJECT_BINARY_DIR}/exports.def")
  elseif(APPLE)
    oraclelp_list_exports("${PROJECT_BINARY_DIR}/exports.txt" "" "_")
    target_link_options(oraclelp PRIVATE "LINKER:-exported_symbols_list,${PROJECT_BINARY_DIR}/exports.txt" LINKER:-dead_strip)
  else()
    oraclelp_list_exports("${PROJECT_BINARY_DIR}/roots.txt" "" "--undefined=")
    file(GENERATE OUTPUT "${PROJECT_BINARY_DIR}/exports.map" CONTENT "{ global: olp_*; local: *; };\n")
    target_link_options(oraclelp PRIVATE "LINKER:@${PROJECT_BINARY_DIR}/roots.txt" LINKER:--gc-sections
                                         "LINKER:--version-script=${PROJECT_BINARY_DIR}/exports.map")
  endif()
endif()
add_dependencies(oraclelp_code oraclelp_cargo)

foreach(library oraclelp oraclelp_static)
  add_dependencies(${library} oraclelp_code)
  set_target_properties(${library} PROPERTIES LINKER_LANGUAGE C)
  # Only where there is a C++ compiler: a project in C or Fortran would be refused a feature of another language.
  target_compile_features(${library} INTERFACE "$<$<BOOL:$<CXX_COMPILER_ID>>:cxx_std_17>")
  target_include_directories(${library} INTERFACE
    "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
endforeach()
target_link_libraries(oraclelp PRIVATE ${system_libraries})
target_link_libraries(oraclelp_static INTERFACE ${system_libraries})

# The ABI only grows within a major version, 0 included.
set_target_properties(oraclelp PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
set_target_properties(oraclelp_static PROPERTIES EXPORT_NAME static)
if(NOT MSVC)  # There oraclelp.lib is the DLL's import library.
  set_target_properties(oraclelp_static PROPERTIES OUTPUT_NAME oraclelp)
endif()
add_library(oraclelp::oraclelp ALIAS oraclelp)
add_library(oraclelp::static ALIAS oraclelp_static)
