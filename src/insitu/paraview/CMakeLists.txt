# find_package(ParaView) fails on Debian, whose packages lack some of the targets that it imports.
set(version 5.11)
find_path(PARAVIEW_INCLUDE_DIR vtkInSituInitializationHelper.h PATH_SUFFIXES paraview-${version})
set(libraries)
foreach(name PVInSitu PVPythonCatalyst RemotingServerManager PVVTKExtensionsCore CommonExecutionModel CommonDataModel
    CommonCore sys)
  find_library(PARAVIEW_${name}_LIBRARY vtk${name}-pv${version})
  list(APPEND libraries ${PARAVIEW_${name}_LIBRARY})
endforeach()
# The system's Python, which ParaView was built with, whatever is first on PATH.
find_library(PARAVIEW_PYTHON_LIBRARY python3.11 NO_SYSTEM_ENVIRONMENT_PATH)

if(NOT PARAVIEW_INCLUDE_DIR OR NOT PARAVIEW_PYTHON_LIBRARY OR libraries MATCHES "NOTFOUND")
  message(STATUS "ParaView ${version} was not found: building without Catalyst")
  return()
endif()

enable_language(CXX)
add_library(augkwp_paraview MODULE module.cpp)
set_target_properties(augkwp_paraview PROPERTIES CXX_STANDARD 17 CXX_EXTENSIONS OFF)
target_compile_options(augkwp_paraview PRIVATE ${AUGKWP_WARNINGS})
target_include_directories(augkwp_paraview PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_include_directories(augkwp_paraview SYSTEM PRIVATE ${PARAVIEW_INCLUDE_DIR})
# Python's extension modules expect the interpreter's symbols to be loaded already.
target_link_libraries(augkwp_paraview PRIVATE ${libraries} -Wl,--no-as-needed ${PARAVIEW_PYTHON_LIBRARY})
