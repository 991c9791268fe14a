# The program finds its files from its own place, so an installation may move. In a build folder
# they are beside it.
set(data ${CMAKE_INSTALL_DATADIR}/augkwp)
set(modules ${CMAKE_INSTALL_LIBDIR}/augkwp)
file(RELATIVE_PATH to_data ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/augkwp)
file(RELATIVE_PATH to_modules ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/augkwp)
set_source_files_properties(src/base/files.c DIRECTORY src src/insitu/catalyst2 PROPERTIES
  COMPILE_DEFINITIONS "AUGKWP_TO_DATA=\"${to_data}\";AUGKWP_TO_MODULES=\"${to_modules}\"")
foreach(folder catalyst_scripts cases)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${PROJECT_BINARY_DIR}/${folder} SYMBOLIC)
endforeach()
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/data/gases ${PROJECT_BINARY_DIR}/gases SYMBOLIC)

# Libraries outside the system's folders, as conda's and Spack's are, stay found.
set_target_properties(augkwp PROPERTIES INSTALL_RPATH "$ORIGIN/${to_modules}"
  INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS augkwp)
foreach(module augkwp_paraview augkwp_catalyst2 augkwp_surface)
  if(TARGET ${module})
    install(TARGETS ${module} DESTINATION ${modules})
  endif()
endforeach()
install(DIRECTORY catalyst_scripts cases data/gases viz DESTINATION ${data} USE_SOURCE_PERMISSIONS
  PATTERN __pycache__ EXCLUDE)
install(FILES share/case.schema.json share/resubmit.slurm DESTINATION ${data})
install(FILES share/augkwp.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES share/completion.bash RENAME augkwp
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The augkwp project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Gas flow from continuum to free-molecular")
set(CPACK_PACKAGE_DESCRIPTION "The adaptive unified gas-kinetic wave-particle method on
unstructured meshes, with MPI and ParaView Catalyst.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, gmsh")
if(TARGET augkwp_paraview)
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", python3-paraview, python3-numpy, python3-matplotlib"
    ", xvfb, libgl1-mesa-dri, ffmpeg")
endif()
include(CPack)
