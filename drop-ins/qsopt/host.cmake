# oraclelp::qsopt, and oraclelp::qsopt_ex if GMP is installed. Each archive holds the whole library.

if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  message(FATAL_ERROR "The drop-in qsopt is built on Linux only.")
endif()
set(qsopt_folder "${CMAKE_CURRENT_LIST_DIR}")

# Makes lib`name`.a from `name`.cpp. The further arguments are the headers that only include `header`.
function(oraclelp_add_qsopt name header)
  set(objects oraclelp_${name}_objects)
  add_library(${objects} OBJECT "${qsopt_folder}/${name}.cpp" "${qsopt_folder}/model.cpp")
  set_target_properties(${objects} PROPERTIES CXX_STANDARD 17 POSITION_INDEPENDENT_CODE ON)
  target_include_directories(${objects} PRIVATE "${PROJECT_SOURCE_DIR}/include" "${PROJECT_SOURCE_DIR}/drop-ins")
  set(sealed "${PROJECT_BINARY_DIR}/${name}.sealed.o")
  add_custom_command(OUTPUT "${sealed}"
    COMMAND "${CMAKE_COMMAND}" -E env "CXX=${CMAKE_CXX_COMPILER}" "LD=${CMAKE_LINKER}" "OBJCOPY=${CMAKE_OBJCOPY}"
            "${qsopt_folder}/seal" "${sealed}" "${qsopt_folder}/${header}" "$<TARGET_OBJECTS:${objects}>"
    DEPENDS ${objects} "$<TARGET_OBJECTS:${objects}>" "${qsopt_folder}/seal" COMMAND_EXPAND_LISTS VERBATIM)
  add_library(oraclelp_${name} STATIC "${sealed}" "${PROJECT_BINARY_DIR}/oraclelp.o")
  add_dependencies(oraclelp_${name} oraclelp_code)
  set_target_properties(oraclelp_${name} PROPERTIES OUTPUT_NAME ${name} LINKER_LANGUAGE C)
  target_link_libraries(oraclelp_${name} INTERFACE ${system_libraries})
  target_include_directories(oraclelp_${name} INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
  oraclelp_add_drop_in(qsopt ${name} oraclelp_${name} ${header} ${ARGN})
endfunction()

oraclelp_add_qsopt(qsopt qsopt.h)

find_path(ORACLELP_GMP_INCLUDE gmp.h DOC "The header of GMP")
if(ORACLELP_GMP_INCLUDE)
  file(GLOB headers RELATIVE "${qsopt_folder}" "${qsopt_folder}/qsopt_ex/*.h")
  list(REMOVE_ITEM headers qsopt_ex/QSopt_ex.h)
  oraclelp_add_qsopt(qsopt_ex qsopt_ex/QSopt_ex.h ${headers})
  target_include_directories(oraclelp_qsopt_ex_objects SYSTEM PRIVATE "${ORACLELP_GMP_INCLUDE}")
  target_link_libraries(oraclelp_qsopt_ex INTERFACE gmp)
else()
  message(STATUS "oraclelp::qsopt_ex is not built, since gmp.h was not found.")
endif()
