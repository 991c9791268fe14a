# One library a layer. Each links the one before it, and so sees only those above it.
set(previous augkwp_flags)
foreach(layer base kinetic mesh parallel solver case output insitu)
  file(GLOB sources CONFIGURE_DEPENDS ${layer}/*.c)
  add_library(augkwp_${layer} STATIC ${sources})
  target_link_libraries(augkwp_${layer} PUBLIC ${previous})
  set(previous augkwp_${layer})
endforeach()

target_include_directories(augkwp_base SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_link_libraries(augkwp_parallel PUBLIC MPI::MPI_C)
target_link_libraries(augkwp_case PRIVATE PkgConfig::YAML PkgConfig::MUPARSER)
target_link_libraries(augkwp_output PUBLIC PkgConfig::JANSSON ZLIB::ZLIB HDF5::HDF5)
target_link_libraries(augkwp_insitu PRIVATE ${CMAKE_DL_LIBS})

file(GLOB sources CONFIGURE_DEPENDS app/*.c)
add_executable(augkwp ${sources})
target_link_libraries(augkwp PRIVATE augkwp_insitu)

if(AUGKWP_PARAVIEW)
  add_subdirectory(insitu/paraview)
endif()
