// An imported mesh in HDF5, which ranks read in slabs; docs/meshes.md has the layout. Both
// functions are collective.
#pragma once

#include "mesh/mesh.h"
#include "parallel/archive.h"

// `mesh` is this rank's slab, and its boundaries are still patches.
bool mesh_file_write(Team team, Mesh *mesh, const char *path, Error *error);

// Gives each rank an equal slab. Release `mesh` whether or not this succeeds.
bool mesh_file_read(Team team, const char *path, Mesh *mesh, Error *error);

// Makes a file that holds other things too a mesh file as well.
void mesh_file_store(Archive *archive, Mesh *mesh);
