# A prefix that brings ParaView with a serial HDF5, as a conda environment does, is no place for the
# solver's libraries: the search would stop at that HDF5, and the rest would mix with the system's.
# So it is taken off the prefix path, into PARAVIEW_ONLY_PREFIXES.

function(is_serial_hdf5 wrapper result)
  execute_process(COMMAND ${wrapper} -showconfig OUTPUT_VARIABLE settings ERROR_QUIET)
  string(REGEX MATCH "Parallel HDF5: (no|OFF)" match "${settings}")
  set(${result} "${match}" PARENT_SCOPE)
endfunction()

string(REPLACE ":" ";" inherited "$ENV{CMAKE_PREFIX_PATH}")
foreach(prefix ${CMAKE_PREFIX_PATH} ${inherited})
  file(GLOB paraview ${prefix}/include/paraview*)
  is_serial_hdf5(${prefix}/bin/h5cc serial)
  if(paraview AND serial)
    message(STATUS "The HDF5 in ${prefix} is serial: taking only ParaView from there")
    list(APPEND PARAVIEW_ONLY_PREFIXES ${prefix})
    list(REMOVE_ITEM CMAKE_PREFIX_PATH ${prefix})
    list(REMOVE_ITEM inherited ${prefix})
  endif()
endforeach()
string(REPLACE ";" ":" inherited "${inherited}")
set(ENV{CMAKE_PREFIX_PATH} "${inherited}")

# Such an HDF5 may also come first on PATH. Then the first parallel one is named.
find_program(HDF5_FIRST_WRAPPER NAMES h5pcc h5cc NAMES_PER_DIR)
is_serial_hdf5(${HDF5_FIRST_WRAPPER} serial)
if(serial AND NOT HDF5_ROOT AND NOT DEFINED ENV{HDF5_ROOT})
  find_program(HDF5_C_COMPILER_EXECUTABLE h5pcc)
  set(HDF5_NO_FIND_PACKAGE_CONFIG_FILE ON)
endif()
