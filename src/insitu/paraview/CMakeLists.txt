include(${PROJECT_SOURCE_DIR}/cmake/ParaView.cmake)
if(NOT PARAVIEW_LIBRARIES)
  message(STATUS "No ParaView with headers and Python was found: building without its module")
  return()
endif()
message(STATUS "Found ParaView: ${PARAVIEW_INCLUDE_DIRS}")

enable_language(CXX)
add_library(augkwp_paraview MODULE module.cpp)
set_target_properties(augkwp_paraview PROPERTIES CXX_STANDARD 17 CXX_EXTENSIONS OFF
  INSTALL_RPATH_USE_LINK_PATH ON)
target_compile_options(augkwp_paraview PRIVATE ${AUGKWP_WARNINGS})
target_include_directories(augkwp_paraview PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_include_directories(augkwp_paraview SYSTEM PRIVATE ${PARAVIEW_INCLUDE_DIRS})
# Python's extension modules expect the interpreter's symbols to be loaded already.
target_link_libraries(augkwp_paraview PRIVATE -Wl,--no-as-needed ${PARAVIEW_LIBRARIES})

# A ParaView may bring a later C++ library than the compiler's, as conda's does. The program must
# start with that one, since muParser loads one long before the module does. It is linked from a
# folder of its own, so that the prefix's other libraries do not come with it.
execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libstdc++.so.6
  OUTPUT_VARIABLE ours OUTPUT_STRIP_TRAILING_WHITESPACE)
set(theirs ${PARAVIEW_LIBRARY_DIR}/libstdc++.so.6)
foreach(library ours theirs)
  file(REAL_PATH ${${library}} file)
  string(REGEX MATCH "[0-9][0-9.]*$" ${library}_version ${file})
endforeach()
if(EXISTS ${theirs} AND theirs_version VERSION_GREATER ours_version)
  set(link ${PROJECT_BINARY_DIR}/runtime/libstdc++.so.6)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/runtime)
  file(CREATE_LINK ${theirs} ${link} SYMBOLIC)
  target_link_libraries(augkwp PRIVATE -Wl,--push-state,--no-as-needed ${link} -Wl,--pop-state)
  install(FILES ${link} DESTINATION ${CMAKE_INSTALL_LIBDIR}/augkwp)
endif()
