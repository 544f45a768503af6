# oraclelp::osi. pkg-config says where COIN-OR's Osi is installed.

include("${CMAKE_CURRENT_LIST_DIR}/find-host.cmake")

file(GLOB sources CONFIGURE_DEPENDS "${CMAKE_CURRENT_LIST_DIR}/*.cpp")
add_library(OsiOlp SHARED ${sources})
target_link_libraries(OsiOlp PUBLIC oraclelp PkgConfig::ORACLELP_OSI)
oraclelp_add_drop_in(osi osi OsiOlp OsiOlpSolverInterface.hpp)
