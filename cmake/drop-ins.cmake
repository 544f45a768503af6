# The drop-ins that ORACLELP_DROP_INS names. None is built unasked: installed, some would hide their host's own solver.

set(ORACLELP_DROP_INS "" CACHE STRING "The drop-ins to build, as a list: osi, qsopt, scip")

# Gives `target` the name oraclelp::`name`, and installs it with the drop-in `component`. Each further argument is a
# header, by its path from the component's folder, which is also its path from the installed include folder.
function(oraclelp_add_drop_in component name target)
  set(folder "${PROJECT_SOURCE_DIR}/drop-ins/${component}")
  add_library(oraclelp::${name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} CXX_STANDARD 17 INSTALL_RPATH "$ORIGIN")
  target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}/drop-ins"
    PUBLIC "$<BUILD_INTERFACE:${folder}>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
  if(ORACLELP_INSTALL)
    install(TARGETS ${target} EXPORT oraclelp-${component}-targets)
    foreach(header IN LISTS ARGN)
      get_filename_component(place "${header}" DIRECTORY)
      install(FILES "${folder}/${header}" DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/${place}")
    endforeach()
  endif()
endfunction()

foreach(component IN LISTS ORACLELP_DROP_INS)
  set(folder "${PROJECT_SOURCE_DIR}/drop-ins/${component}")
  if(NOT EXISTS "${folder}/host.cmake")
    message(FATAL_ERROR "ORACLELP_DROP_INS names \"${component}\", which is no drop-in. See docs/drop-ins.md.")
  endif()
  enable_language(CXX)
  include("${folder}/host.cmake")
  if(ORACLELP_INSTALL)
    set(place "${CMAKE_INSTALL_LIBDIR}/cmake/oraclelp")
    install(EXPORT oraclelp-${component}-targets NAMESPACE oraclelp:: DESTINATION "${place}")
    # Finds, for the user's project, the libraries of the host that the component's targets name.
    install(FILES "${folder}/find-host.cmake" RENAME oraclelp-${component}-host.cmake DESTINATION "${place}" OPTIONAL)
  endif()
endforeach()
