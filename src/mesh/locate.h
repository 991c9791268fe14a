#pragma once

#include "mesh/mesh.h"

// A point, and what the caller knows it by.
typedef struct {
    Vec3 position;
    int32_t label;
} Mark;

// Moves to the front the marks that lie in a cell and clear of the boundary, and returns their
// count. `mesh` is the whole mesh.
size_t keep_marks_in_gas(const Mesh *mesh, Mark *marks, size_t count);
