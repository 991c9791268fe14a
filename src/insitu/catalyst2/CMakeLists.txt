find_package(catalyst 2.0 QUIET)
if(NOT catalyst_FOUND)
  message(STATUS "libcatalyst was not found: building without the Catalyst 2 module")
  return()
endif()

add_library(augkwp_catalyst2 MODULE module.c)
target_link_libraries(augkwp_catalyst2 PRIVATE augkwp_flags catalyst::catalyst)
set_target_properties(augkwp_catalyst2 PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
