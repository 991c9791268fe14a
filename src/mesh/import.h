// Reads a user's mesh whole, on one process.
#pragma once

#include "base/error.h"
#include "mesh/mesh.h"

typedef struct {
    const char *name;
    double value;
} MeshParameter;

typedef struct {
    const char *path;
    const MeshParameter *parameters; // handed to a .geo
    size_t parameter_count;
} MeshSource;

// The index of the first parameter that the file does not name, or their count. Gmsh would drop it
// in silence.
size_t mesh_stray_parameter(const MeshSource *source);

// The ending tells the format. A .geo is meshed by running Gmsh. Release `mesh` whether or not this
// succeeds.
bool mesh_import(const MeshSource *source, Mesh *mesh, Error *error);
