// The mesh that a case with a `body` starts on.
#pragma once

#include "case/case.h"

typedef struct {
    Mesh mesh;
    Primitive *states; // of its cells; null if they are to start as the case says
    Makeup *makeups;   // likewise, of a real gas
} NewMesh;

static inline void new_mesh_release(NewMesh *made) {
    mesh_release(&made->mesh);
    free(made->states);
    free(made->makeups);
    made->states = NULL;
    made->makeups = NULL;
}

// Reads the body, begins the course, and leaves the mesh whole on rank 0. A run of the same body
// that is given as `initial` lends its flow, and in a like stream its fineness and its mesh error.
// Collective, but only rank 0 may know of a failure to mesh.
bool first_mesh(Case *c, Team team, NewMesh *made, Error *error);
