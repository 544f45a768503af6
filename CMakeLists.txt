# Builds oraclelp with cargo, and gives the targets oraclelp::oraclelp, oraclelp::static and oraclelp::fortran.
# docs/install.md has the options.
cmake_minimum_required(VERSION 3.18...3.31)

if(CMAKE_CURRENT_SOURCE_DIR STREQUAL CMAKE_CURRENT_BINARY_DIR)
  message(FATAL_ERROR "Building among the sources would overwrite the Makefile. Use: cmake -S . -B build")
endif()

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Cargo.toml include/oraclelp.h)
file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(oraclelp VERSION ${version} LANGUAGES C DESCRIPTION "Exact linear programming with a separation oracle")

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)
option(ORACLELP_INSTALL "Install oraclelp with this project" ${top_level})

include(GNUInstallDirs)
include(cmake/cargo.cmake)
include(cmake/libraries.cmake)
include(cmake/oraclelp-fortran.cmake)
oraclelp_add_fortran("${PROJECT_SOURCE_DIR}/bindings/fortran")
include(cmake/drop-ins.cmake)
if(ORACLELP_INSTALL)
  include(cmake/install.cmake)
endif()
