find_package(catalyst 2.0 QUIET)
if(NOT catalyst_FOUND)
  message(STATUS "libcatalyst was not found: building without the Catalyst 2 module")
  return()
endif()

# The program exports nothing, so the module has its own copy of the little that it uses.
set(shared base/error.c base/files.c base/memory.c base/text.c mesh/shape.c output/dataset.c)
list(TRANSFORM shared PREPEND ${PROJECT_SOURCE_DIR}/src/)
add_library(augkwp_catalyst2 MODULE module.c simplices.c ${shared})
target_link_libraries(augkwp_catalyst2 PRIVATE augkwp_flags catalyst::catalyst MPI::MPI_C)
set_target_properties(augkwp_catalyst2 PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON
  C_VISIBILITY_PRESET hidden)
