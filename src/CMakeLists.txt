# One library a layer. Each links the one before it, and so sees only those above it.
set(previous augkwp_flags)
foreach(layer base gas kinetic mesh parallel linear solver adapt case audit output insitu)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*.c)
  list(FILTER sources EXCLUDE REGEX "/catalyst2/module.c$") # loaded at run time
  list(FILTER sources EXCLUDE REGEX "/mesh/body/surface/[^/]*$") # a program apart
  add_library(augkwp_${layer} STATIC ${sources})
  target_link_libraries(augkwp_${layer} PUBLIC ${previous})
  set(previous augkwp_${layer})
endforeach()

target_include_directories(augkwp_base SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_link_libraries(augkwp_parallel PUBLIC MPI::MPI_C HDF5::HDF5 ZLIB::ZLIB)
target_link_libraries(augkwp_case PUBLIC PkgConfig::JANSSON PRIVATE PkgConfig::YAML PkgConfig::MUPARSER)
target_link_libraries(augkwp_insitu PRIVATE ${CMAKE_DL_LIBS} Threads::Threads)
if(CGNS_INCLUDE_DIR AND CGNS_LIBRARY)
  target_compile_definitions(augkwp_mesh PRIVATE AUGKWP_HAVE_CGNS)
  target_include_directories(augkwp_mesh SYSTEM PRIVATE ${CGNS_INCLUDE_DIR})
  target_link_libraries(augkwp_mesh PRIVATE ${CGNS_LIBRARY})
  # Later releases drop this call for one that names the type, which early ones have only for HDF5.
  check_library_exists(${CGNS_LIBRARY} cgio_read_all_data "" HAS_CGIO_READ_ALL_DATA)
  if(HAS_CGIO_READ_ALL_DATA)
    target_compile_definitions(augkwp_mesh PRIVATE AUGKWP_HAVE_CGIO_READ_ALL_DATA)
  endif()
else()
  message(STATUS "The CGNS library was not found: building without that format")
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS app/*.c)
add_executable(augkwp ${sources})
target_link_libraries(augkwp PRIVATE augkwp_insitu)

if(NOT AUGKWP_FUZZ)
  add_subdirectory(mesh/body/surface)
endif()
if(TARGET augkwp_surface)
  add_dependencies(augkwp augkwp_surface)
endif()

if(AUGKWP_PARAVIEW)
  add_subdirectory(insitu/paraview)
endif()
add_subdirectory(insitu/catalyst2)
