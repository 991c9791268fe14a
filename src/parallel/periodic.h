#pragma once

#include "mesh/mesh.h"
#include "parallel/team.h"

// Why two boundaries are not a periodic pair.
typedef struct {
    Vec3 at;     // a face that has no partner
    double turn; // degrees, if they have the same area and are turned against each other; or 0
} Mismatch;

// Makes the faces of two boundaries each other's neighbours. One must be a translation of the
// other; if it is not, returns false on every rank. Collective; `mesh` is this rank's slab.
bool periodic_join(Team team, Mesh *mesh, int boundary, int partner, Mismatch *mismatch);
