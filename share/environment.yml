# What building and running need, for a machine without root. docs/install.md has the commands, and
# adds ParaView to it.
name: augkwp
channels: [conda-forge, nodefaults]
dependencies:
  - c-compiler
  - cxx-compiler
  - cmake
  - ninja
  - pkg-config
  - openmpi
  - hdf5=1.14=mpi_openmpi_* # the series that ParaView 6.0 is built with
  - yaml
  - jansson
  - muparser
  - zlib
  - sleef
  - cgal-cpp
  - gmsh
  - ffmpeg>=6
  - mesalib # OpenGL without a graphics card
  - xorg-xvfb-server
  - python=3.13
  - matplotlib-base
  - pyyaml
  - scipy
