// Runs Gmsh as a program, on one thread and without the options in its home, so that a script
// always gives the same mesh. `name` is for messages. Release `elements` whether or not these
// succeed.
#pragma once

#include "mesh/elements.h"

// The script is written to a scratch folder, so the paths in it must be absolute.
bool gmsh_mesh(const char *name, const char *script_text, int dimension, Elements *elements,
               Error *error);

// For a script in a file. `options` are added to the command line; they end with null.
bool gmsh_mesh_file(const char *name, const char *path, int dimension, const char *const *options,
                    Elements *elements, Error *error);
