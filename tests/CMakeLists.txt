pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

# As in tests/harness/program.py, which gives the reasons.
set(mpi_environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_pml=ob1
  OMPI_MCA_btl=self,vader OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_ess_singleton_isolated=1
  HWLOC_COMPONENTS=-gl ASAN_OPTIONS=detect_leaks=0)

# tests/unit/LAYER/NAME.c tests that layer, and links no more than it.
file(GLOB unit_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/unit unit/*/*.c)
foreach(source ${unit_tests})
  cmake_path(GET source PARENT_PATH layer)
  cmake_path(GET source STEM name)
  add_executable(test_${layer}_${name} unit/${source})
  set_target_properties(test_${layer}_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_include_directories(test_${layer}_${name} PRIVATE unit)
  target_link_libraries(test_${layer}_${name} PRIVATE augkwp_${layer} PkgConfig::CMOCKA)
  add_test(NAME ${layer}/${name} COMMAND test_${layer}_${name})
  file(STRINGS unit/${source} is_parallel REGEX "^RUN_PARALLEL_TESTS")
  if(is_parallel)
    add_test(NAME ${layer}/${name}/3-ranks
      COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 3 $<TARGET_FILE:test_${layer}_${name}>)
    set_tests_properties(${layer}/${name} ${layer}/${name}/3-ranks PROPERTIES
      ENVIRONMENT "${mpi_environment}" TIMEOUT 300)
  endif()
endforeach()

file(CREATE_LINK ${PROJECT_SOURCE_DIR}/data/gases ${CMAKE_CURRENT_BINARY_DIR}/gases SYMBOLIC)

target_compile_definitions(test_case_mixture PRIVATE SAMPLES="${CMAKE_CURRENT_SOURCE_DIR}/unit/case/sparta")

# A program looks for augkwp_surface beside itself.
if(TARGET augkwp_surface)
  file(CREATE_LINK ${PROJECT_BINARY_DIR}/augkwp_surface ${CMAKE_CURRENT_BINARY_DIR}/augkwp_surface SYMBOLIC)
  add_dependencies(test_mesh_surface augkwp_surface)
else()
  set_tests_properties(mesh/surface PROPERTIES DISABLED ON)
endif()

# Without libFuzzer these are only compiled, which keeps them up to date and linted.
foreach(reader mesh cgns body case gas checkpoint)
  if(AUGKWP_FUZZ)
    add_executable(fuzz_${reader} fuzz/${reader}.c)
    target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz_${reader} OBJECT fuzz/${reader}.c)
  endif()
  if(reader MATCHES "mesh|cgns|body")
    target_link_libraries(fuzz_${reader} PRIVATE augkwp_mesh)
  else()
    target_link_libraries(fuzz_${reader} PRIVATE augkwp_output)
  endif()
endforeach()

# The Jacobian of the wave's step, for the stability checks.
add_executable(linearise stability/linearise.c)
target_link_libraries(linearise PRIVATE augkwp_case)

# The program with a step that can be made to diverge.
file(GLOB_RECURSE app_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/app/*.c)
add_executable(augkwp_faulty faults/faulty_step.c ${app_sources})
target_compile_definitions(augkwp_faulty PRIVATE schedule_step=faulty_step)
target_link_libraries(augkwp_faulty PRIVATE augkwp_insitu)
