# oraclelp::scip. CMAKE_PREFIX_PATH says where SCIP 10 is installed.

find_path(ORACLELP_SCIP_INCLUDE lpiexact/lpiexact.h REQUIRED DOC "The headers of SCIP 10")
find_library(ORACLELP_SCIP_LIBRARY scip HINTS "${ORACLELP_SCIP_INCLUDE}/../lib" REQUIRED)
find_library(ORACLELP_SCIP_GMP gmp HINTS "${ORACLELP_SCIP_INCLUDE}/../lib" REQUIRED DOC "The GMP that SCIP uses")

file(GLOB sources CONFIGURE_DEPENDS "${CMAKE_CURRENT_LIST_DIR}/*.cpp")
add_library(lpiexact_olp SHARED ${sources})
target_include_directories(lpiexact_olp SYSTEM PRIVATE "${ORACLELP_SCIP_INCLUDE}")
target_link_libraries(lpiexact_olp PUBLIC oraclelp PRIVATE "${ORACLELP_SCIP_LIBRARY}" "${ORACLELP_SCIP_GMP}")
# A host names none of its functions, so a linker would otherwise drop it.
target_link_options(lpiexact_olp INTERFACE LINKER:--no-as-needed)
set_target_properties(lpiexact_olp PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
oraclelp_add_drop_in(scip scip lpiexact_olp)
# A SCIP from conda-forge brings the C++ library and the GMP that it needs, which must be found before the system's.
get_filename_component(scip_libraries "${ORACLELP_SCIP_LIBRARY}" DIRECTORY)
set_property(TARGET lpiexact_olp APPEND PROPERTY INSTALL_RPATH "${scip_libraries}")
