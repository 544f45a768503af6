find_package(PkgConfig REQUIRED)
if(NOT TARGET PkgConfig::ORACLELP_OSI)
  pkg_check_modules(ORACLELP_OSI REQUIRED IMPORTED_TARGET GLOBAL osi)
endif()
