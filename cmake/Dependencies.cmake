include(${CMAKE_CURRENT_LIST_DIR}/SerialHDF5.cmake)

find_package(MPI REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(YAML REQUIRED IMPORTED_TARGET yaml-0.1)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(MUPARSER REQUIRED IMPORTED_TARGET muparser)

# Optional, since base/threefry.h stands in for it. The system's folders are left to the compiler:
# one with a root of its own, as conda's has, must not be sent to /usr/include.
find_path(RANDOM123_PATH Random123/threefry.h NO_CMAKE_SYSTEM_PATH)
if(RANDOM123_PATH AND NOT RANDOM123_INCLUDE_DIR)
  set(RANDOM123_INCLUDE_DIR ${RANDOM123_PATH})
endif()

# Only the low-level calls of cgns_io.h are used.
find_path(CGNS_INCLUDE_DIR cgns_io.h)
find_library(CGNS_LIBRARY cgns)

set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 COMPONENTS C)
if(NOT HDF5_FOUND OR NOT HDF5_IS_PARALLEL)
  message(FATAL_ERROR "Checkpoints need an HDF5 that is built with MPI, and none was found. "
    "Install one (apt install libhdf5-openmpi-dev), or point HDF5_ROOT at it.")
endif()
