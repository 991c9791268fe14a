cmake_minimum_required(VERSION 3.20)
project(augkwp VERSION 0.1.0 LANGUAGES C)

set(AUGKWP_ARCH native CACHE STRING "Processor to build for, as -march takes it; empty for any")
option(AUGKWP_WERROR "Treat compiler warnings as errors" OFF)
option(AUGKWP_PARAVIEW "Build the ParaView module if ParaView is found" ON)
option(AUGKWP_VECTORISE "Vectorise; off only to measure what it gains" ON)
option(AUGKWP_CONTRACT "Fuse multiplications and additions; OFF lets two versions be compared to the bit" ON)
option(AUGKWP_SANITISE "Build with AddressSanitizer and UBSan" OFF)
option(AUGKWP_FUZZ "Build the libFuzzer programs, with Clang" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Flags.cmake)
add_subdirectory(src)

include(cmake/Install.cmake)

include(CTest)
if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
