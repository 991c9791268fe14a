# Only CGAL's headers are used, with the libraries of its exact numbers. Its own CMake package would
# set flags for the whole project.
find_path(CGAL_INCLUDE_DIR CGAL/Constrained_Delaunay_triangulation_2.h)
find_path(BOOST_INCLUDE_DIR boost/config.hpp)
find_path(GMP_INCLUDE_DIR gmp.h)
find_path(MPFR_INCLUDE_DIR mpfr.h)
find_library(GMP_LIBRARY gmp)
find_library(MPFR_LIBRARY mpfr)
set(headers ${CGAL_INCLUDE_DIR} ${BOOST_INCLUDE_DIR} ${GMP_INCLUDE_DIR} ${MPFR_INCLUDE_DIR})
set(libraries ${MPFR_LIBRARY} ${GMP_LIBRARY})
if("${headers};${libraries}" MATCHES NOTFOUND)
  message(NOTICE "CGAL, Boost, GMP or MPFR was not found: building without 3D bodies (libcgal-dev)")
  return()
endif()

enable_language(CXX)
file(GLOB sources CONFIGURE_DEPENDS *.c)
set(base ${PROJECT_SOURCE_DIR}/src/base)
add_executable(augkwp_surface ${sources} exact.cpp ../exchange.c
  ${base}/error.c ${base}/memory.c ${base}/text.c)
set_target_properties(augkwp_surface PROPERTIES CXX_STANDARD 17 CXX_EXTENSIONS OFF
  INSTALL_RPATH_USE_LINK_PATH ON)
target_include_directories(augkwp_surface PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_include_directories(augkwp_surface SYSTEM PRIVATE ${headers})
target_compile_definitions(augkwp_surface PRIVATE _GNU_SOURCE CGAL_NDEBUG)
# It takes no flags of the solver's: no sanitisers, and nothing by which a mesh would depend on the
# processor. CGAL's intervals change the rounding mode.
target_compile_options(augkwp_surface PRIVATE ${AUGKWP_WARNINGS} -Wno-missing-field-initializers
  -ffp-contract=off
  "$<$<COMPILE_LANGUAGE:C>:-O2;-Wpedantic;-Wconversion;-fno-math-errno>"
  "$<$<COMPILE_LANGUAGE:CXX>:-O1;-frounding-math>")
target_link_libraries(augkwp_surface PRIVATE ${libraries} m)
